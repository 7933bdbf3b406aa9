#include "operators/join/join.h"

enum
{
  CACHED_ROWS = 1 << 16,
  BLOCK = 128
};

PlmJoinTable
plm_join_table_new (PlmExecution *execution, PlmNode stored, const PlmOp *other, PlanariumArg last)
{
  const PlmOp *op = stored.op;
  PlanariumArg *columns = planarium_arena_make (execution->arena, PlanariumArg, op->n_columns);
  PlmJoinTable table = { .columns = columns };

  for (guint i = 0; i < op->n_columns; i++)
    if (planarium_plan_has_column (other, op->columns[i]))
      columns[table.n_keys++] = op->columns[i];
  for (guint i = 0, n = table.n_keys; i < op->n_columns; i++)
    if (!planarium_plan_has_column (other, op->columns[i]))
      columns[op->columns[i] == last ? op->n_columns - 1 : n++] = op->columns[i];
  table.relation = plm_execute_stored_as (execution, stored, columns);
  if (table.n_keys > 0)
    table.index = &plm_relation_adjacency (execution, table.relation)->index;
  return table;
}

void
plm_join_table_bind (PlmJoinTable *table, PlmStream *stream)
{
  guint *registers = planarium_arena_make (stream->execution->arena, guint, table->relation->n_columns);

  for (guint c = 0; c < table->relation->n_columns; c++)
    registers[c] = c < table->n_keys ? plm_stream_register (stream, table->columns[c])
                                     : plm_stream_add_column (stream, table->columns[c]);
  table->registers = registers;
}

static inline void
visit (PlmProbe *probe, PlmRange matches)
{
  const PlmJoinTable *table = &probe->table;
  PlmStage *stage = &probe->stage;
  guint32 n_matches = matches.end - matches.begin;

  if (probe->visit != NULL)
    probe->visit (probe, matches);
  else if (n_matches > 0)
    {
      stage->walks += n_matches;
      if (plm_worker_tick (stage->worker, n_matches))
        plm_relation_emit (table->relation, matches, table->n_keys, table->registers, stage);
    }
  else if (probe->pads)
    {
      stage->walks++;
      for (guint c = table->n_keys; c < table->relation->n_columns; c++)
        stage->worker->row[table->registers[c]] = PLANARIUM_NONE;
      plm_stage_emit (stage, &(PlanariumTerm){ PLANARIUM_NONE }, 1);
    }
}

static void
probe_at_once (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  PlmProbe *probe = (PlmProbe *) stage;

  stage->work.hash_probes += probe->table.n_keys > 0 ? n : 0;
  for (guint32 i = 0; i < n && plm_worker_tick (stage->worker, 1); i++)
    {
      stage->worker->row[stage->open] = values[i];
      visit (probe, plm_join_table_find (&probe->table, stage->worker->row));
    }
}

/* The row that came last is visited last, so the stages before find their registers as they left them. */
static void
probe_waiting (PlmStage *stage)
{
  PlmProbe *probe = (PlmProbe *) stage;
  const PlmJoinTable *table = &probe->table;
  const PlanariumTerm *waiting = probe->waiting.terms;
  PlanariumTerm *row = stage->worker->row;
  guint32 n = probe->n_waiting, found[BLOCK];
  PlmRange ranges[BLOCK];

  if (n == 0)
    return;

  guint32 n_found = plm_index_find_all (table->index, waiting + (gsize) table->registers[0] * BLOCK, n, found, ranges);
  for (guint c = 1; c < table->relation->n_columns; c++)
    for (guint32 i = 0; i < n_found; i++)
      __builtin_prefetch (table->relation->columns[c] + (ranges[i].begin + (gsize) ranges[i].end) / 2);
  stage->work.hash_probes += n;
  probe->n_waiting = 0;
  for (guint32 i = 0, next = 0; i < n && plm_worker_tick (stage->worker, 1); i++)
    {
      for (gsize r = 0; r < probe->n_registers; r++)
        row[r] = waiting[r * BLOCK + i];
      visit (probe,
             next < n_found && found[next] == i ? plm_join_table_narrow (table, row, ranges[next++]) : (PlmRange){ 0 });
    }
}

static void
probe_in_blocks (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  PlmProbe *probe = (PlmProbe *) stage;
  PlanariumTerm *waiting = plm_buffer_reserve (&probe->waiting, stage->worker, (gsize) probe->n_registers * BLOCK, 0);
  PlanariumTerm *row = stage->worker->row;

  for (guint32 i = 0; i < n && !stage->worker->stopped; i++)
    {
      row[stage->open] = values[i];
      for (gsize r = 0; r < probe->n_registers; r++)
        waiting[r * BLOCK + probe->n_waiting] = row[r];
      if (++probe->n_waiting == BLOCK)
        probe_waiting (stage);
    }
}

void
plm_stream_probe (PlmStream *stream, PlmProbe *probe, gsize size)
{
  const PlmJoinTable *table = &probe->table;
  gboolean waits = table->n_keys > 0 && table->relation->n_rows > CACHED_ROWS;

  probe->stage.push = waits ? probe_in_blocks : probe_at_once;
  probe->stage.flush = waits ? probe_waiting : NULL;
  probe->n_registers = stream->row->len;
  plm_stream_add (stream, &probe->stage, size);
  stream->open = table->registers[table->relation->n_columns - 1];
  stream->grouping = PLM_GROUPED;
}
