#include "operators/counting/run/counting.h"

PlmCounting
plm_counting_start (PlmExecution *execution, PlanariumCountOptions options, const PlmRelation *const *inputs)
{
  return (PlmCounting){ .execution = execution,
                        .options = options,
                        .inputs = inputs,
                        .end = plm_terms_end (plm_execution_terms (execution)),
                        .merged = planarium_arena_list (execution->arena) };
}

void
plm_counting_scan (PlmCounting *counting, const PlmStage *stage, gsize size, guint32 n_items, guint32 chunk)
{
  PlmStream *stream = plm_stream_new (counting->execution, stage, size, n_items);

  stream->chunk = chunk;
  plm_stream_run (stream, &(PlmStage){ .push = plm_stage_discard }, sizeof (PlmStage));
}

void
plm_counting_walk (PlmCounting *counting, guint64 walks)
{
  PlmExecution *execution = counting->execution;

  execution->walks += walks;
  if (execution->figures != NULL)
    execution->figures->walks += walks;
  plm_execution_count (execution, (PlmWork){ .adjacency_entries = walks });
  planarium_limits_poll (execution->context->limits);
}
