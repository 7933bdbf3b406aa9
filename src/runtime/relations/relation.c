#include "runtime/relations/relation.h"

#include "runtime/tasks.h"

const PlmRelation *
plm_relation_store (PlmStream *stream, const PlanariumArg *columns, guint n)
{
  PlmCollector *collector = plm_collector_new (stream->execution, n);

  plm_stream_keep (stream, columns, n);
  plm_collector_gather (collector, stream, -1);
  return plm_collector_finish (collector);
}

typedef struct
{
  PlmIndex *index;
  const guint32 *keys;
  guint32 *cuts, *ranks; /* by task, and one more: its first entry, and the keys before that */
} Indexing;

static void
count_keys (gpointer data, guint task)
{
  const Indexing *indexing = data;

  indexing->ranks[task + 1] =
      plm_index_count_keys (indexing->keys, (PlmRange){ indexing->cuts[task], indexing->cuts[task + 1] });
}

static void
fill_index (gpointer data, guint task)
{
  const Indexing *indexing = data;

  plm_index_fill (indexing->index, indexing->keys, (PlmRange){ indexing->cuts[task], indexing->cuts[task + 1] },
                  (PlmRange){ indexing->ranks[task], indexing->ranks[task + 1] });
}

void
plm_execution_index (PlmExecution *execution, PlmIndex *index, const guint32 *keys, guint32 n, gsize budget)
{
  enum
  {
    ENTRIES_PER_TASK = 1 << 17
  };
  guint n_tasks = n / ENTRIES_PER_TASK + 1;
  g_autofree guint32 *cuts = g_new0 (guint32, n_tasks + 1), *ranks = g_new0 (guint32, n_tasks + 1);
  Indexing indexing = { .index = index, .keys = keys, .cuts = cuts, .ranks = ranks };

  for (guint task = 1; task < n_tasks; task++)
    cuts[task] = (guint32) plm_lower_bound (keys, 0, n, keys[task * ENTRIES_PER_TASK - 1] / 32 * 32);
  cuts[n_tasks] = n;
  plm_run_tasks (execution, n_tasks, count_keys, &indexing);
  for (guint task = 0; task < n_tasks; task++)
    ranks[task + 1] += ranks[task];
  if (plm_limits_reached (execution->context->limits)
      || (plm_index_prepare (index, execution->arena, keys, n, ranks[n_tasks], budget)
          && !plm_run_tasks (execution, n_tasks, fill_index, &indexing)))
    *index = (PlmIndex){ 0 };
}

const PlmAdjacency *
plm_relation_adjacency (PlmExecution *execution, const PlmRelation *relation)
{
  enum
  {
    BITMAP_BYTES_PER_ROW = 256,
    BITMAP_BYTES_ANYWAY = 1 << 15
  };
  PlmAdjacency *adjacency = planarium_arena_make (execution->arena, PlmAdjacency, 1);

  plm_execution_index (execution, &adjacency->index, relation->columns[0], relation->n_rows,
                       BITMAP_BYTES_ANYWAY + (gsize) relation->n_rows * BITMAP_BYTES_PER_ROW);
  plm_execution_count (execution, (PlmWork){ .hash_inserts = relation->n_rows });
  adjacency->targets = relation->columns[MAX (relation->n_columns, 1) - 1];
  return adjacency;
}

void
plm_relation_emit (const PlmRelation *relation, PlmRange rows, guint first, const guint *registers, PlmStage *stage)
{
  guint last = MAX (relation->n_columns, 1) - 1;

  if (first >= last)
    {
      plm_stage_emit (stage, relation->columns[last] + rows.begin, rows.end - rows.begin);
      return;
    }
  for (guint32 row = rows.begin, end; row < rows.end; row = end)
    {
      const PlanariumTerm *column = relation->columns[first];

      for (end = row + 1; end < rows.end && column[end] == column[row];)
        end++;
      if (!plm_worker_tick (stage->worker, end - row))
        return;
      stage->worker->row[registers[first]] = column[row];
      plm_relation_emit (relation, (PlmRange){ row, end }, first + 1, registers, stage);
    }
}

typedef struct
{
  PlmStage stage;
  const PlmRelation *relation;
  const guint *registers;
} Scan;

/* A group belongs to the range in which it begins. */
static guint32
align (const PlmRelation *relation, guint32 row)
{
  if (row == 0 || relation->n_columns < 2)
    return row;

  guint32 end = relation->n_rows;
  for (guint c = 0; c + 1 < relation->n_columns; c++)
    {
      PlanariumTerm term = relation->columns[c][row - 1];

      if (term != PLANARIUM_NONE)
        end = (guint32) plm_lower_bound (relation->columns[c], row, end, term + 1);
    }
  return end;
}

static void
scan_rows (PlmStage *stage, guint32 begin, guint32 end)
{
  const Scan *scan = (const Scan *) stage;

  plm_relation_emit (scan->relation, (PlmRange){ align (scan->relation, begin), align (scan->relation, end) }, 0,
                     scan->registers, stage);
}

PlmStream *
plm_relation_scan (PlmExecution *execution, const PlmRelation *relation, const PlanariumArg *columns)
{
  guint *registers = planarium_arena_make (execution->arena, guint, relation->n_columns);
  Scan scan = { { .scan = scan_rows }, relation, registers };
  PlmStream *stream = plm_stream_new (execution, &scan.stage, sizeof scan, relation->n_rows);

  for (guint c = 0; c < relation->n_columns; c++)
    stream->open = registers[c] = plm_stream_add_column (stream, columns[c]);
  stream->grouping = relation->n_columns == 1 ? PLM_GROUPED_UNLESS_SPLIT : PLM_GROUPED;
  return stream;
}

PlmStream *
plm_stream_regroup (PlmStream *stream, const PlanariumArg *columns, guint n, PlanariumArg open)
{
  PlmCollector *collector = plm_collector_new (stream->execution, n);

  plm_stream_keep (stream, columns, n);
  plm_collector_gather (collector, stream, planarium_args_find (columns, n, open));
  return plm_collector_scan (collector, columns, planarium_args_find (columns, n, open));
}
