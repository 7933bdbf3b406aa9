/* What is sorted is each table's rows with their numbers, as one more column. The weights stay where they are. */

#include "runtime/relations/multiset.h"

#include "runtime/tasks.h"

enum
{
  ENTRIES_PER_TASK = 1 << 15,
  AHEAD = 16 /* the weight of the entry so far on is prefetched */
};

typedef struct
{
  PlmRowTable table;
  guint channel;
} Sheet;

static Sheet *
sheet_at (const PlmMultiset *multiset, guint i)
{
  return &g_array_index (multiset->sheets, Sheet, i);
}

static void
clear_sheets (gpointer multiset)
{
  for (guint i = 0; i < ((PlmMultiset *) multiset)->sheets->len; i++)
    plm_row_table_clear (&sheet_at (multiset, i)->table);
}

PlmMultiset *
plm_multiset_new (PlmExecution *execution, guint width)
{
  PlmMultiset multiset = { .execution = execution,
                           .width = width,
                           .sheets = planarium_arena_array (execution->arena, sizeof (Sheet)) };

  return planarium_arena_adopt (execution->arena, planarium_arena_copy (execution->arena, PlmMultiset, &multiset, 1),
                                clear_sheets);
}

PlmRowTable
plm_multiset_lend (PlmMultiset *multiset)
{
  guint n = multiset->sheets->len;

  if (n == 0 || sheet_at (multiset, n - 1)->channel != multiset->channel)
    return (PlmRowTable){ .limits = multiset->execution->context->limits, .width = multiset->width };

  PlmRowTable table = sheet_at (multiset, n - 1)->table;
  g_array_set_size (multiset->sheets, n - 1);
  return table;
}

void
plm_multiset_take_back (PlmMultiset *multiset, PlmRowTable table)
{
  g_array_append_vals (multiset->sheets, &(Sheet){ .table = table, .channel = multiset->channel }, 1);
}

static guint
sheet_of (const PlmMultiset *multiset, guint32 number)
{
  return (guint) plm_lower_bound (multiset->first_entries, 1, multiset->sheets->len, number + 1) - 1;
}

typedef struct
{
  const PlmMultiset *multiset;
  PlmCollector *entries;
} Numbering;

static void
number_entries (gpointer data, guint task)
{
  const PlmMultiset *multiset = ((Numbering *) data)->multiset;
  const PlmCollector *entries = ((Numbering *) data)->entries;
  guint32 number = task * ENTRIES_PER_TASK, end = (guint32) MIN (entries->n_rows, (gsize) number + ENTRIES_PER_TASK);
  PlanariumTerm *cells = entries->cells + (gsize) number * entries->width;

  for (guint sheet = sheet_of (multiset, number); number < end; sheet++)
    for (guint32 first = multiset->first_entries[sheet]; number < MIN (end, multiset->first_entries[sheet + 1]);
         number++)
      {
        const PlanariumTerm *row = plm_row_table_row (&sheet_at (multiset, sheet)->table, number - first);

        for (guint c = 0; c < multiset->width; c++)
          *cells++ = row[c];
        *cells++ = number;
      }
}

static void
sort_entries (PlmMultiset *multiset)
{
  Numbering numbering = { .multiset = multiset,
                          .entries = plm_collector_new (multiset->execution, multiset->width + 1) };
  gsize n = 0;

  multiset->first_entries = planarium_arena_make (multiset->execution->arena, guint32, multiset->sheets->len + 1);
  for (guint i = 0; i < multiset->sheets->len; i++)
    multiset->first_entries[i + 1] = (guint32) (n += sheet_at (multiset, i)->table.n_rows);
  if (n > 0 && plm_collector_extend (numbering.entries, n) != NULL)
    plm_run_tasks (multiset->execution, (guint) ((n - 1) / ENTRIES_PER_TASK + 1), number_entries, &numbering);
  multiset->sorted = plm_collector_finish (numbering.entries);
}

static inline gboolean
agree (const PlmRelation *sorted, guint n_columns, guint32 first, guint32 second)
{
  for (guint c = 0; c < n_columns; c++)
    if (sorted->columns[c][first] != sorted->columns[c][second])
      return FALSE;
  return TRUE;
}

guint32
plm_multiset_weigh (const PlmMultiset *multiset, PlmRange entries, PlmMultisetWeight *weights)
{
  guint32 entry = entries.begin;

  if (multiset->sorted->n_rows - entry > AHEAD)
    {
      guint32 later = plm_multiset_cell (multiset, entry + AHEAD, multiset->width);
      guint sheet = sheet_of (multiset, later);

      __builtin_prefetch (&sheet_at (multiset, sheet)->table.weights[later - multiset->first_entries[sheet]]);
    }
  for (; entry < entries.end && agree (multiset->sorted, multiset->width, entries.begin, entry); entry++)
    {
      guint32 number = plm_multiset_cell (multiset, entry, multiset->width);
      guint sheet = sheet_of (multiset, number);
      const PlmRowTable *table = &sheet_at (multiset, sheet)->table;
      PlmMultisetWeight *weight = &weights[sheet_at (multiset, sheet)->channel];
      guint32 row = number - multiset->first_entries[sheet];

      weight->part += table->weights[row];
      if (table->excess != NULL && row < table->excess->len)
        mpz_add (weight->excess, weight->excess, g_array_index (table->excess, mpz_t, row));
    }
  return entry;
}

mpz_srcptr
plm_multiset_weight_number (PlmMultisetWeight *weight)
{
  PlmRowWeight size = ABS (weight->part);
  mpz_t part;

  mpz_init (part);
  mpz_import (part, 1, 1, sizeof size, 0, 0, &size);
  (weight->part < 0 ? mpz_sub : mpz_add) (weight->excess, weight->excess, part);
  mpz_clear (part);
  weight->part = 0;
  return weight->excess;
}

static void
clear_weight (gpointer weight)
{
  mpz_clear (((PlmMultisetWeight *) weight)->excess);
}

PlmMultisetWeight *
plm_multiset_weights_new (PlanariumArena *arena, guint n)
{
  PlmMultisetWeight *weights = planarium_arena_make (arena, PlmMultisetWeight, n);

  for (guint i = 0; i < n; i++)
    mpz_init (((PlmMultisetWeight *) planarium_arena_adopt (arena, &weights[i], clear_weight))->excess);
  return weights;
}

/* A group belongs to the range in which it begins. */
static void
scan_groups (PlmStage *stage, guint32 begin, guint32 end)
{
  PlmMultisetScan *scan = (PlmMultisetScan *) stage;
  const PlmRelation *sorted = scan->multiset->sorted;

  while (begin > 0 && begin < end && agree (sorted, scan->n_keys, begin - 1, begin))
    begin++;
  for (guint32 stop = begin + 1; begin < end; begin = stop++)
    {
      while (stop < sorted->n_rows && agree (sorted, scan->n_keys, begin, stop))
        stop++;
      if (!plm_worker_tick (stage->worker, 8 * (guint64) (stop - begin)))
        return;
      scan->visit (scan, (PlmRange){ .begin = begin, .end = stop });
    }
}

static void
scan_whole (PlmStage *stage, guint32 begin G_GNUC_UNUSED, guint32 end G_GNUC_UNUSED)
{
  PlmMultisetScan *scan = (PlmMultisetScan *) stage;

  scan->visit (scan, (PlmRange){ .end = scan->multiset->sorted->n_rows });
}

PlmStream *
plm_multiset_scan (PlmMultiset *multiset, PlmMultisetScan *scan, gsize size)
{
  sort_entries (multiset);
  scan->multiset = multiset;
  scan->stage.scan = scan->n_keys > 0 ? scan_groups : scan_whole;
  return plm_stream_new (multiset->execution, &scan->stage, size, scan->n_keys > 0 ? multiset->sorted->n_rows : 1);
}
