/* Rows with weights, to which all threads add. Each has a table of its own, and sorting brings them together.
 *
 * A multiset may keep several weights for a row, one in each of its channels. */
#pragma once

#include "runtime/relations/relation.h"
#include "runtime/row-table.h"

typedef struct
{
  PlmExecution *execution;
  guint width;
  guint channel; /* to which rows are added now */

  /*< private >*/
  GArray *sheets;
  guint32 *first_entries; /* by sheet, and one more */
  const PlmRelation *sorted;
} PlmMultiset;

/* It lives as long as the execution. */
PlmMultiset *plm_multiset_new (PlmExecution *execution, guint width);

/* A table for one thread to add to, until it is handed back. These two are for a stage's start and finish. */
PlmRowTable plm_multiset_lend (PlmMultiset *multiset);
void plm_multiset_take_back (PlmMultiset *multiset, PlmRowTable table);

/* The source of a stream over a multiset. Its struct begins with this one. */
typedef struct PlmMultisetScan PlmMultisetScan;

struct PlmMultisetScan
{
  PlmStage stage;
  const PlmMultiset *multiset;
  guint n_keys;
  void (*visit) (PlmMultisetScan *scan, PlmRange entries); /* all those that agree in the first @n_keys columns */
};

/* Sorts the entries of @multiset, to which nothing may be added any more. Without keys there is one visit, even if
 * there is no entry. The stream has no columns yet. */
PlmStream *plm_multiset_scan (PlmMultiset *multiset, PlmMultisetScan *scan, gsize size);

static inline PlanariumTerm
plm_multiset_cell (const PlmMultiset *multiset, guint32 entry, guint column)
{
  return multiset->sorted->columns[column][entry];
}

/* A weight of any size: the sum of its two parts. The second must be initialized. */
typedef struct
{
  PlmRowWeight part;
  mpz_t excess;
} PlmMultisetWeight;

/* Adds the weights of the first of some @entries, and of those that have the same row, to the @weights of their
 * channels. Returns where they end. */
guint32 plm_multiset_weigh (const PlmMultiset *multiset, PlmRange entries, PlmMultisetWeight *weights);

/* Moves all of @weight to its excess, and returns that. */
mpz_srcptr plm_multiset_weight_number (PlmMultisetWeight *weight);

/* For a @weight that is not negative: itself, but at most G_MAXUINT64. */
static inline guint64
plm_multiset_weight_clamp (PlmMultisetWeight *weight)
{
  if (mpz_sgn (weight->excess) == 0)
    return (guint64) MIN (weight->part, G_MAXUINT64);
  return mpz_fits_ulong_p (plm_multiset_weight_number (weight)) ? mpz_get_ui (weight->excess) : G_MAXUINT64;
}

static inline void
plm_multiset_weight_reset (PlmMultisetWeight *weight)
{
  weight->part = 0;
  if (mpz_sgn (weight->excess) != 0)
    mpz_set_ui (weight->excess, 0);
}

/* A weight of 0 for each of @n channels, which lives in @arena. */
PlmMultisetWeight *plm_multiset_weights_new (PlanariumArena *arena, guint n);
