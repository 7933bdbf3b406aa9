#include "runtime/answer/checksum.h"

#include "base/memory/blocks.h"
#include "base/memory/simd.h"
#include "runtime/window.h"

#include <string.h>

guint64
plm_hash_other_term (PlmTerms terms, PlanariumTerm term)
{
  guint32 value = term - plm_graph_first_value (terms.graph);

  if (value < terms.graph->values.count)
    return terms.graph->values.hashes[value];
  if (term == PLANARIUM_NONE)
    return 1;

  /* As the graph would hash it, if it had it. */
  PlanariumValueKind kind = plm_terms_spell (terms, term).kind;
  char tag[] = { kind == PLANARIUM_VALUE_NUMBER ? PLM_TAG_NUMBER
                 : kind == PLANARIUM_VALUE_TEXT ? PLM_TAG_TEXT
                                                : '\0',
                 '\0' };
  g_autofree char *name = plm_terms_name (terms, term);
  g_autofree char *text = g_strconcat (tag, name, NULL);
  return plm_hash_text (text, strlen (text));
}

enum
{
  CACHED_NODES = 1 << 18,
  BLOCK = 256
};

/* Whether all @n @values are nodes. In a large graph, their hashes are then asked for together. */
static inline gboolean
are_nodes (const PlanariumGraph *graph, const PlanariumTerm *values, gsize n)
{
  PlmWindow others = { 0 };
  gsize i = 0;

#pragma GCC unroll 4
  for (; i + PLM_WINDOW <= n; i += PLM_WINDOW)
    others |= (PlmWindow) (*(const PlmWindow *) (values + i) >= graph->n_nodes);
  for (; i < n; i++)
    others[0] |= values[i] >= graph->n_nodes;
  if ((others[0] | others[1] | others[2] | others[3]) != 0)
    return FALSE;
  for (i = 0; graph->n_nodes > CACHED_NODES && i < n; i++)
    __builtin_prefetch (&graph->names.hashes[values[i]]);
  return TRUE;
}

/* Rows on their way into the sum. */
typedef struct
{
  guint64 weight, base, sum;
  const guint64 *bases;
  const guint32 *owners;
  guint64 *partial_sums;
} Rows;

/* Calls @take with the weighted hash of each of the @n @values. Both are inlined. */
static PLM_ALWAYS_INLINE void
weigh (PlmTerms terms, const PlanariumTerm *values, gsize n, Rows *rows,
       void (*take) (Rows *rows, gsize i, guint64 hash))
{
  const guint64 *of_nodes = terms.graph->names.hashes;

  for (gsize i = 0, end; (end = MIN (n, i + BLOCK)) > i;)
    if (end - i >= PLM_SHORT_SLICE && are_nodes (terms.graph, values + i, end - i))
#pragma GCC unroll 4
      for (; i < end; i++)
        take (rows, i, rows->weight * of_nodes[values[i]]);
    else
      for (; i < end; i++)
        take (rows, i, rows->weight * plm_hash_term (terms, values[i]));
}

static inline void
add_to_base (Rows *rows, gsize i G_GNUC_UNUSED, guint64 hash)
{
  rows->sum += plm_mix_row (rows->base + hash);
}

static inline void
add_to_owner (Rows *rows, gsize i, guint64 hash)
{
  rows->sum += plm_mix_row (rows->bases[rows->owners[i]] + hash);
}

static inline void
add_to_partial_sum (Rows *rows, gsize i, guint64 hash)
{
  rows->partial_sums[i] += hash;
}

static inline void
remember (Rows *rows, gsize i, guint64 hash)
{
  rows->partial_sums[i] = hash;
}

guint64
plm_checksum_slice (PlmTerms terms, guint64 base, guint64 weight, const PlanariumTerm *values, guint32 n)
{
  Rows rows = { .weight = weight, .base = base };

  weigh (terms, values, n, &rows, add_to_base);
  return rows.sum;
}

guint64
plm_checksum_rows (PlmTerms terms, const guint64 *bases, const guint32 *owners, guint64 weight,
                   const PlanariumTerm *values, guint32 n)
{
  Rows rows = { .weight = weight, .bases = bases, .owners = owners };

  weigh (terms, values, n, &rows, add_to_owner);
  return rows.sum;
}

void
plm_checksum_add_column (PlmTerms terms, guint64 weight, const PlanariumTerm *values, guint32 n, guint64 *bases)
{
  Rows rows = { .weight = weight };

  rows.partial_sums = bases;
  weigh (terms, values, n, &rows, add_to_partial_sum);
}

void
plm_hash_cache_init (PlmHashCache *cache, PlanariumArena *arena)
{
  *cache = (PlmHashCache){ .arena = arena, .avx2 = plm_has_avx2 () };
}

static guint64
sum_rows (guint64 base, const guint64 *hashes, guint32 n)
{
  guint64 sum = 0;

  for (guint32 i = 0; i < n; i++)
    sum += plm_mix_row (base + hashes[i]);
  return sum;
}

PLM_AVX2 static guint64
sum_rows_with_avx2 (guint64 base, const guint64 *hashes, guint32 n)
{
  PlmVector sums = { 0 };
  guint32 i = 0;

#ifdef __x86_64__
#pragma GCC unroll 4
  for (; i < (n & ~(PLM_LANES - 1U)); i += PLM_LANES)
    {
      PlmVector rows = *(const PlmVector *) (hashes + i) + base;

      sums += (PlmVector) _mm256_mul_epu32 ((__m256i) rows, (__m256i) (rows >> 32)) ^ rows;
    }
#endif
  return sums[0] + sums[1] + sums[2] + sums[3] + sum_rows (base, hashes + i, n - i);
}

#ifdef __x86_64__
PLM_AVX512 static guint64
sum_blocks (guint64 base, const guint64 *hashes, guint32 n)
{
  __m512i sums = _mm512_setzero_si512 (), bases = _mm512_set1_epi64 ((gint64) base);

#pragma GCC unroll 4
  for (guint32 i = 0; i < n; i += sizeof sums / sizeof *hashes)
    {
      __m512i rows = _mm512_add_epi64 (_mm512_loadu_si512 (hashes + i), bases);

      sums = _mm512_add_epi64 (sums, _mm512_mul_epu32 (rows, _mm512_srli_epi64 (rows, 32)) ^ rows);
    }

  guint64 lanes[sizeof sums / sizeof *hashes], sum = 0;
  _mm512_storeu_si512 (lanes, sums);
  for (gsize i = 0; i < G_N_ELEMENTS (lanes); i++)
    sum += lanes[i];
  return sum;
}
#endif

static guint64
sum_cached (const PlmHashCache *cache, guint64 base)
{
  guint32 done = cache->avx2 ? plm_blocks_of (cache->n) : 0;
  guint64 sum = (cache->avx2 ? sum_rows_with_avx2 : sum_rows) (base, cache->hashes + done, cache->n - done);

#ifdef __x86_64__
  if (done > 0)
    sum += sum_blocks (base, cache->hashes, done);
#endif
  return sum;
}

/* How many values the two lists have in common at their start, to within a block. */
static guint32
common_prefix (const PlanariumTerm *a, const PlanariumTerm *b, guint32 n)
{
  guint32 same = 0;

  for (guint32 block = 1024; block >= 16; block /= 8)
    while (same + block <= n && memcmp (a + same, b + same, block * sizeof *a) == 0)
      same += block;
  return same;
}

/* It forgets what it had. Loads that straddle two cache lines would take twice as long. */
static void
make_room (PlmHashCache *cache, guint32 n)
{
  enum
  {
    CACHE_LINE = 64
  };

  cache->capacity = MAX (n, 2 * cache->capacity);
  cache->values = planarium_arena_adopt (cache->arena, g_new (PlanariumTerm, cache->capacity), g_free);
  cache->hashes = planarium_arena_adopt (cache->arena, g_aligned_alloc (cache->capacity, sizeof (guint64), CACHE_LINE),
                                         g_aligned_free);
  cache->n = 0;
}

guint64
plm_checksum_long_slice (PlmHashCache *cache, PlmTerms terms, guint64 base, guint64 weight, const PlanariumTerm *values,
                         guint32 n)
{
  if (cache->capacity < n)
    make_room (cache, n);

  guint32 same = common_prefix (values, cache->values, MIN (n, cache->n));

  /* A list that shares nothing is remembered only now and then, and only if it is about as long as the last. */
  if (same == 0 && cache->n > 0 && (n < cache->n / 8 || base % 16 != 0))
    return plm_checksum_slice (terms, base, weight, values, n);

  Rows rows = { .weight = weight, .partial_sums = cache->hashes + same };
  memcpy (cache->values + same, values + same, (n - same) * sizeof *values);
  weigh (terms, values + same, n - same, &rows, remember);
  cache->n = n;
  return sum_cached (cache, base);
}
