/* Sorts a collector's rows into a relation. They fall into buckets by their first column, and each bucket is sorted on
 * its own, within the cache. There they are brought together by their first column, which often they are already, and
 * each run is sorted in turn. Threads share out first the slabs of rows, and then the buckets. */

#include "base/memory/bitset.h"
#include "runtime/relations/relation.h"
#include "runtime/tasks.h"

#include <string.h>

enum
{
  FEW = 16,
  SLAB_ROWS = 1 << 16,
  BUCKET_ROWS = 1 << 13,
  MAX_BUCKETS = 1 << 10,
  SAMPLE = 256
};

typedef struct
{
  PlmRelation *relation;
  gsize width;
  guint64 *keys, *bitmap; /* scratch; the bitmap is all zero between uses */
  gsize n_keys, n_words;
} Sorter;

static guint32
sort_few (const PlanariumTerm *cells, gsize stride, gsize n, PlanariumTerm *sorted)
{
  guint32 kept = 1;

  for (gsize i = 0; i < n; i++)
    {
      gsize at = i;

      for (; at > 0 && sorted[at - 1] > cells[i * stride]; at--)
        sorted[at] = sorted[at - 1];
      sorted[at] = cells[i * stride];
    }
  for (gsize i = 1; i < n; i++)
    {
      sorted[kept] = sorted[i];
      kept += sorted[i] != sorted[kept - 1];
    }
  return kept;
}

/* A bitmap sorts faster than any comparison, unless the terms lie far apart. Returns 0 if they do. */
static guint32
sort_by_bitmap (Sorter *sorter, const PlanariumTerm *cells, gsize n, PlanariumTerm *sorted)
{
  PlanariumTerm low = PLANARIUM_NONE, high = 0;
  guint32 kept = 0;

  for (gsize i = 0; i < n; i++)
    {
      low = MIN (low, cells[i * sorter->width]);
      high = MAX (high, cells[i * sorter->width]);
    }
  if ((high - low) / 512 > n)
    return 0;
  if (sorter->n_words < plm_bitset_words (high - low))
    {
      g_free (sorter->bitmap);
      sorter->bitmap = g_new0 (guint64, sorter->n_words = MAX (2 * sorter->n_words, plm_bitset_words (high - low)));
    }
  for (gsize i = 0; i < n; i++)
    plm_bitset_add (sorter->bitmap, cells[i * sorter->width] - low);
  for (guint32 w = 0; w <= (high - low) / 64; w++)
    {
      for (guint64 word = sorter->bitmap[w]; word != 0; word &= word - 1)
        sorted[kept++] = low + w * 64 + (guint32) __builtin_ctzll (word);
      sorter->bitmap[w] = 0;
    }
  return kept;
}

/* Sorts by the columns from @first on, pair by pair from the last. Gives the rows' order if there are more than two of
 * them, and leaves the first two in the keys. */
static guint32 *
sort_by_keys (Sorter *sorter, const PlanariumTerm *rows, gsize n, gsize first)
{
  gsize width = sorter->width;
  guint32 *order = width - first > 2 ? g_new (guint32, n) : NULL;

  if (sorter->n_keys < n)
    {
      g_free (sorter->keys);
      sorter->keys = g_new (guint64, sorter->n_keys = MAX (2 * sorter->n_keys, n));
    }
  for (gsize i = 0; order != NULL && i < n; i++)
    order[i] = (guint32) i;
  for (gsize pair = (width - first + 1) / 2; pair-- > 0;)
    {
      gsize column = first + 2 * pair;

      for (gsize i = 0; i < n; i++)
        {
          const PlanariumTerm *cells = rows + (order != NULL ? order[i] : i) * width + column;

          sorter->keys[i] = planarium_pack (cells[0], column + 1 < width ? cells[1] : 0);
        }
      planarium_sort (sorter->keys, order, n);
    }
  return order;
}

static guint32
sort_any (Sorter *sorter, const PlanariumTerm *rows, gsize n, gsize first)
{
  g_autofree guint32 *order = sort_by_keys (sorter, rows, n, first);
  PlanariumTerm **columns = sorter->relation->columns;
  guint32 at = sorter->relation->n_rows;

  for (gsize i = 0; i < n; i++)
    {
      gboolean is_new = i == 0 || sorter->keys[i] != sorter->keys[i - 1];

      columns[first][at] = planarium_high (sorter->keys[i]);
      if (first + 1 < sorter->width)
        columns[first + 1][at] = planarium_low (sorter->keys[i]);
      for (gsize c = first + 2; order != NULL && c < sorter->width; c++)
        {
          columns[c][at] = rows[order[i] * sorter->width + c];
          is_new = is_new || columns[c][at] != columns[c][at - 1];
        }
      at += is_new;
    }
  return at - sorter->relation->n_rows;
}

/* Appends @n rows that agree in the columns before @first, which is 0 or 1. */
static void
append_sorted (Sorter *sorter, const PlanariumTerm *rows, gsize n, gsize first)
{
  PlmRelation *relation = sorter->relation;
  PlanariumTerm *last = relation->columns[first] + relation->n_rows;
  guint32 kept = 0;

  if (first + 1 == sorter->width)
    kept = n <= FEW ? sort_few (rows + first, sorter->width, n, last) : sort_by_bitmap (sorter, rows + first, n, last);
  if (kept == 0)
    kept = sort_any (sorter, rows, n, first);
  for (guint32 i = 0; first > 0 && i < kept; i++)
    relation->columns[0][relation->n_rows + i] = rows[0];
  relation->n_rows += kept;
}

static inline void
copy_row (PlanariumTerm *to, const PlanariumTerm *from, gsize width)
{
  to[0] = from[0];
  if (width > 1)
    to[1] = from[1];
  for (gsize c = 2; c < width; c++)
    to[c] = from[c];
}

/* Rows that lie one after another. */
typedef struct
{
  PlanariumTerm *cells;
  gsize n;
} Slab;

/* A counting sort by the first column, whose terms are from @low to @high. */
static void
distribute (const Slab *slabs, guint n_slabs, gsize width, PlanariumTerm low, PlanariumTerm high, PlanariumTerm *rows)
{
  g_autofree guint32 *next = g_new0 (guint32, (gsize) (high - low) + 2);

  for (const Slab *slab = slabs; slab < slabs + n_slabs; slab++)
    for (gsize i = 0; i < slab->n; i++)
      next[slab->cells[i * width] - low + 1]++;
  for (gsize term = 1; term <= high - low; term++)
    next[term] += next[term - 1];
  for (const Slab *slab = slabs; slab < slabs + n_slabs; slab++)
    for (const PlanariumTerm *row = slab->cells; row < slab->cells + slab->n * width; row += width)
      copy_row (rows + next[row[0] - low]++ * width, row, width);
}

/* Appends the @n rows of the @slabs. */
static void
fill (Sorter *sorter, const Slab *slabs, guint n_slabs, gsize n)
{
  enum
  {
    MAX_TERMS_PER_ROW = 32,
    MAX_TERMS = 1 << 21
  };
  gsize width = sorter->width;
  PlanariumTerm low = PLANARIUM_NONE, high = 0;
  gboolean ascending = TRUE;

  for (const Slab *slab = slabs; width > 1 && slab < slabs + n_slabs; slab++)
    for (gsize i = 0; i < slab->n; i++)
      {
        ascending &= slab->cells[i * width] >= high;
        low = MIN (low, slab->cells[i * width]);
        high = MAX (high, slab->cells[i * width]);
      }

  gboolean distributes = !ascending && high - low < MIN (n * MAX_TERMS_PER_ROW, MAX_TERMS);
  g_autofree PlanariumTerm *copy = distributes || n_slabs > 1 ? g_new (PlanariumTerm, n * width) : NULL;
  const PlanariumTerm *rows = copy != NULL ? copy : slabs->cells;
  if (distributes)
    distribute (slabs, n_slabs, width, low, high, copy);
  else
    for (gsize s = 0, at = 0; copy != NULL && s < n_slabs; at += slabs[s++].n)
      memcpy (copy + at * width, slabs[s].cells, slabs[s].n * width * sizeof *copy);
  if (width == 1 || !(ascending || distributes))
    append_sorted (sorter, rows, n, 0);
  else
    for (gsize begin = 0, stop = 1; begin < n; begin = stop++)
      {
        while (stop < n && rows[stop * width] == rows[begin * width])
          stop++;
        append_sorted (sorter, rows + begin * width, stop - begin, 1);
      }
}

typedef struct
{
  PlanariumLimits *limits;
  PlmRelation *relation;
  gsize width;
  guint n_slabs, n_buckets, shift;
  PlanariumTerm low;
  const Slab *slabs;
  guint32 *starts; /* by slab, and by bucket and one more: where its rows begin */
  PlmRange *rows;  /* by bucket: its place in the relation */
} Buckets;

static inline guint
bucket_of (const Buckets *buckets, PlanariumTerm term)
{
  return MIN ((MAX (term, buckets->low) - buckets->low) >> buckets->shift, buckets->n_buckets - 1);
}

static guint32 *
starts_in (const Buckets *buckets, guint slab)
{
  return buckets->starts + (gsize) slab * (buckets->n_buckets + 1);
}

/* Spreads the buckets over the terms of a sample, but for nulls. The outer ones take what lies beyond. */
static void
choose_buckets (Buckets *buckets, gsize n_rows)
{
  guint most = (guint) CLAMP (n_rows / BUCKET_ROWS, 1, MAX_BUCKETS);
  PlanariumTerm low = PLANARIUM_NONE, high = 0;

  for (gsize i = 0; most > 1 && i < SAMPLE; i++)
    {
      const Slab *slab = &buckets->slabs[i * buckets->n_slabs / SAMPLE];
      PlanariumTerm term = slab->cells[i * buckets->n_slabs % SAMPLE * slab->n / SAMPLE * buckets->width];

      low = MIN (low, term);
      high = term != PLANARIUM_NONE ? MAX (high, term) : high;
    }
  buckets->low = low = MIN (low, high);
  while ((high - low) >> buckets->shift >= most)
    buckets->shift++;
  buckets->n_buckets = ((high - low) >> buckets->shift) + 1;
}

/* Orders the rows of a slab by their buckets. */
static void
order_slab (gpointer data, guint task)
{
  const Buckets buckets = *(const Buckets *) data;
  const Slab slab = buckets.slabs[task];
  guint32 *starts = starts_in (&buckets, task), next[MAX_BUCKETS + 1];
  gsize width = buckets.width, n_ordered = buckets.n_buckets > 1 ? 0 : slab.n;
  guint last = 0;

  for (guint bucket; n_ordered < slab.n && (bucket = bucket_of (&buckets, slab.cells[n_ordered * width])) >= last;
       n_ordered++)
    while (last < bucket)
      starts[++last] = (guint32) n_ordered;
  while (last < buckets.n_buckets)
    starts[++last] = (guint32) n_ordered;
  if (n_ordered == slab.n)
    return;

  g_autofree PlanariumTerm *rows = g_memdup2 (slab.cells, slab.n * width * sizeof *rows);
  memset (next, 0, sizeof next);
  for (gsize i = 0; i < slab.n; i++)
    next[bucket_of (&buckets, rows[i * width]) + 1]++;
  for (guint bucket = 1; bucket <= buckets.n_buckets; bucket++)
    starts[bucket] = next[bucket] += next[bucket - 1];
  for (const PlanariumTerm *row = rows; row < rows + slab.n * width; row += width)
    copy_row (slab.cells + next[bucket_of (&buckets, row[0])]++ * width, row, width);
}

static void
sort_bucket (gpointer data, guint bucket)
{
  const Buckets *buckets = data;
  PlmRange *rows = &buckets->rows[bucket];
  gsize n = rows->end - rows->begin;
  PlmRelation own = { .n_rows = rows->begin, .columns = buckets->relation->columns };
  Sorter sorter = { .relation = &own, .width = buckets->width };
  g_autofree Slab *slabs = g_new0 (Slab, buckets->n_slabs);
  guint n_slabs = 0;

  for (guint s = 0; s < buckets->n_slabs; s++)
    {
      const guint32 *starts = starts_in (buckets, s) + bucket;

      slabs[n_slabs] =
          (Slab){ .cells = buckets->slabs[s].cells + starts[0] * sorter.width, .n = starts[1] - starts[0] };
      n_slabs += starts[1] > starts[0];
    }
  if (n > 0 && plm_limits_reserve (buckets->limits, n * (sorter.width * sizeof (PlanariumTerm) + 2 * sizeof (guint64))))
    fill (&sorter, slabs, n_slabs, n);
  rows->end = own.n_rows;
  g_free (sorter.keys);
  g_free (sorter.bitmap);
}

void
plm_relation_fill (PlmRelation *relation, const PlmCollector *collector, gsize n_rows)
{
  g_autoptr (GArray) slabs = g_array_new (FALSE, FALSE, sizeof (Slab));
  gsize slab_rows = MAX (SLAB_ROWS, n_rows / MAX_BUCKETS);

  for (const PlmCollector *piece = collector; piece != NULL; piece = piece->more)
    for (gsize row = 0; row < piece->n_rows; row += slab_rows)
      g_array_append_vals (
          slabs, &(Slab){ .cells = piece->cells + row * piece->width, .n = MIN (slab_rows, piece->n_rows - row) }, 1);

  Buckets buckets = { .limits = collector->execution->context->limits,
                      .relation = relation,
                      .width = collector->width,
                      .n_slabs = slabs->len,
                      .slabs = (const Slab *) slabs->data };
  choose_buckets (&buckets, n_rows);

  g_autofree guint32 *starts = buckets.starts = g_new0 (guint32, (gsize) slabs->len * (buckets.n_buckets + 1));
  g_autofree PlmRange *rows = buckets.rows = g_new0 (PlmRange, buckets.n_buckets);
  if (!plm_run_tasks (collector->execution, slabs->len, order_slab, &buckets))
    return;
  for (guint bucket = 0; bucket < buckets.n_buckets; bucket++)
    for (guint s = 0; s < slabs->len; s++)
      {
        rows[bucket].begin += starts_in (&buckets, s)[bucket];
        rows[bucket].end += starts_in (&buckets, s)[bucket + 1];
      }
  if (!plm_run_tasks (collector->execution, buckets.n_buckets, sort_bucket, &buckets))
    return;
  for (guint c = 0; c < collector->width; c++)
    relation->n_rows = plm_close_gaps (relation->columns[c], rows, buckets.n_buckets);
}
