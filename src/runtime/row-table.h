/* A hash table from rows to their weights: how often each was seen. */
#pragma once

#include "base/limits.h"

#include <gmp.h>
#include <planarium/graph.h>

__extension__ typedef __int128 PlmRowWeight;

/* It starts as all zero, but for the first two. */
typedef struct
{
  PlanariumLimits *limits;
  guint width;
  guint32 n_rows, capacity;
  PlanariumTerm *cells; /* row by row, in the order in which they came */
  PlmRowWeight *weights;
  GArray *excess; /* of mpz_t: what the first rows weigh beyond that; may be NULL */
  guint32 *slots; /* twice the capacity; one more than a row, or 0. NULL until a row is looked for */
} PlmRowTable;

/* Leaves it empty. */
void plm_row_table_clear (PlmRowTable *table);

/* Returns the number of the row. If memory is short, this stops the limits, adds nothing and returns PLANARIUM_NONE. */
guint32 plm_row_table_add (PlmRowTable *table, const PlanariumTerm *row, PlmRowWeight weight);

/* The same without a look for the row, which then may stand twice. */
guint32 plm_row_table_append (PlmRowTable *table, const PlanariumTerm *row, PlmRowWeight weight);

/* To be added to. */
mpz_ptr plm_row_table_excess (PlmRowTable *table, guint32 row);

static inline PlanariumTerm *
plm_row_table_row (const PlmRowTable *table, guint32 row)
{
  return table->cells + (gsize) row * table->width;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (PlmRowTable, plm_row_table_clear)
