/* Selection, and the filtering stage that other operators share. */

#include "exec/execute.h"

static void
start_filter (PlmStage *stage)
{
  ((PlmFilter *) stage)->kept = plm_arena_array (stage->worker->arena, sizeof (PlmTerm));
}

static void
filter_batch (PlmStage *stage, const PlmTerm *values, guint32 n)
{
  PlmFilter *filter = (PlmFilter *) stage;
  PlmTerm *row = stage->worker->row;
  guint32 n_kept = 0;

  if (!plm_worker_tick (stage->worker, n))
    return;
  if (!filter->reads_open)
    n_kept = filter->keeps (filter, row) ? n : 0;
  else
    {
      if (filter->kept->len < n)
        g_array_set_size (filter->kept, n);

      PlmTerm *kept = (PlmTerm *) filter->kept->data;
      for (guint32 i = 0; i < n; i++)
        {
          kept[n_kept] = row[stage->open] = values[i];
          n_kept += filter->keeps (filter, row) != FALSE;
        }
      values = kept;
    }
  stage->walks += filter->counts ? n_kept : 0;
  plm_stage_emit (stage, values, n_kept);
}

void
plm_stream_filter (PlmStream *stream, PlmFilter *filter, gsize size, const guint *registers, guint n)
{
  filter->stage.start = start_filter;
  filter->stage.push = filter_batch;
  for (guint i = 0; i < n; i++)
    filter->reads_open |= registers[i] == stream->open;
  plm_stream_add (stream, &filter->stage, size);
}

typedef struct
{
  PlmFilter filter;
  const PlmCondition *condition;
} Selection;

static gboolean
meets_condition (PlmFilter *filter, const PlmTerm *row)
{
  return plm_condition_holds (((Selection *) filter)->condition, row);
}

void
plm_stream_select (PlmStream *stream, const PlmAtom *filter)
{
  PlmExecution *execution = stream->execution;
  guint *registers = plm_arena_make (execution->arena, guint, filter->n_args);

  g_assert (filter->kind == PLM_ATOM_FILTER);
  for (guint j = 0; j < filter->n_args; j++)
    registers[j] = plm_stream_register (stream, filter->args[j]);

  Selection selection = { { .keeps = meets_condition },
                          plm_condition_new (execution->arena, plm_execution_terms (execution), filter->condition,
                                             registers) };
  plm_stream_filter (stream, &selection.filter, sizeof selection, registers, filter->n_args);
}

PlmStream *
plm_open_select (PlmExecution *execution, PlmNode node, PlmArg wish)
{
  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), wish);

  PLM_FOR_EACH_ATOM (i, node.op->covers & ~node.op->inputs[0]->covers)
    plm_stream_select (stream, &node.op->scope->atoms[i]);
  return stream;
}
