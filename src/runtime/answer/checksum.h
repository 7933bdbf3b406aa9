/* The checksum of an answer. Each term's hash is weighted by its column, the row's sum is mixed, and the rows are
 * added up. Stored results hold checksums, so none of this may ever change. */
#pragma once

#include "query/values/terms.h"

guint64 plm_hash_other_term (PlmTerms terms, PlanariumTerm term) G_GNUC_PURE;

static inline guint64
plm_hash_term (PlmTerms terms, PlanariumTerm term)
{
  const guint64 *of_nodes = terms.graph->names.hashes;

  return G_LIKELY (term < terms.graph->n_nodes) ? of_nodes[term] : plm_hash_other_term (terms, term);
}

/* Odd, so that no bit of a hash is lost. */
static inline guint64
plm_column_weight (guint column)
{
  return (2 * (guint64) column + 1) * 0x9e3779b97f4a7c15U;
}

/* Where a row's sum begins, so that the row without columns counts too. */
#define PLM_ROW_SEED 0x2545f4914f6cdd1dU

/* Not linear, so that rows which swap values between them change the sum. Vector units have this multiplication. */
static inline guint64
plm_mix_row (guint64 sum)
{
  return ((guint64) planarium_low (sum) * planarium_high (sum)) ^ sum;
}

/* Remembers the weighted hashes of a long slice. Sources in one component have the same targets, or nearly, and their
 * rows are then summed without looking the names up again. One for each thread. */
typedef struct
{
  PlanariumArena *arena;
  PlanariumTerm *values;
  guint64 *hashes;
  gsize capacity;
  guint32 n;
  gboolean avx2;
} PlmHashCache;

enum
{
  PLM_SHORT_SLICE = 8, /* up to so many values, a call takes longer than their sum */
  PLM_LONG_SLICE = 64
};

void plm_hash_cache_init (PlmHashCache *cache, PlanariumArena *arena);

/* As plm_checksum_slice(), for a long slice. @weight must be the same in every call. */
guint64 plm_checksum_long_slice (PlmHashCache *cache, PlmTerms terms, guint64 base, guint64 weight,
                                 const PlanariumTerm *values, guint32 n);

/* The sum over a slice: rows with the partial sum @base, and each of @values under @weight. */
guint64 plm_checksum_slice (PlmTerms terms, guint64 base, guint64 weight, const PlanariumTerm *values, guint32 n);

/* The same for rows that each have the partial sum of their owner. */
guint64 plm_checksum_rows (PlmTerms terms, const guint64 *bases, const guint32 *owners, guint64 weight,
                           const PlanariumTerm *values, guint32 n);

/* Adds each of @values under @weight to its own partial sum. */
void plm_checksum_add_column (PlmTerms terms, guint64 weight, const PlanariumTerm *values, guint32 n, guint64 *bases);
