#include "runtime/execute.h"

#include "runtime/chunk.h"
#include "runtime/crew.h"
#include "runtime/monitor.h"

PlmExecution *
plm_execution_new (PlmEvaluator *evaluator)
{
  PlanariumArena *arena = planarium_arena_new ();
  PlmExecution execution = { .evaluator = evaluator,
                             .context = evaluator->context,
                             .pool = evaluator->pool,
                             .graph = evaluator->graph,
                             .arena = arena,
                             .crew = plm_crew_new (arena, MAX (evaluator->context->threads, 1) - 1),
                             .views = planarium_arena_table (arena) };

  return planarium_arena_copy (arena, PlmExecution, &execution, 1);
}

void
plm_execution_free (PlmExecution *execution)
{
  planarium_arena_free (execution->arena);
}

/* It follows an operator's last stage. The time that is not spent beyond it belongs to the operator and its inputs. */
typedef struct
{
  PlmStage stage;
  double beyond_ms;
} Clock;

static void
time_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  double start_ms = plm_now_ms ();

  plm_stage_emit (stage, values, n);
  ((Clock *) stage)->beyond_ms += plm_now_ms () - start_ms;
}

static void
time_chunk (PlmStage *stage, const PlmChunk *chunk)
{
  double start_ms = plm_now_ms ();

  plm_stage_emit_chunk (stage, chunk);
  ((Clock *) stage)->beyond_ms += plm_now_ms () - start_ms;
}

static void
report_time (PlmStage *stage)
{
  stage->figures->ms += stage->worker->busy_ms - ((Clock *) stage)->beyond_ms;
}

PlmStream *
plm_execute (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  g_auto (PlmCall) call = plm_call_begin (execution->context, &node.op->type->module);
  PlmFigures *figures = plm_node_figures (node), *consumer = execution->figures;
  gboolean is_shown = node.op->group == NULL && !plm_op_is_idle (node.op);

  *figures = (PlmFigures){ .estimated_rows = figures->estimated_rows, .estimated_walks = figures->estimated_walks };
  execution->figures = is_shown || consumer == NULL ? figures : consumer;

  PlmStream *stream = PLM_METHOD (node.op, open) (execution, node, wish);
  plm_stream_keep (stream, node.op->columns, node.op->n_columns);
  plm_stream_count_rows (stream, figures);
  if (execution->context->trace != NULL && is_shown)
    {
      figures->ms = plm_now_ms () - call.start_ms;
      plm_stream_add (
          stream, &(Clock){ .stage = { .push = time_slice, .push_chunk = time_chunk, .finish = report_time } }.stage,
          sizeof (Clock));
    }
  execution->figures = consumer;
  return stream;
}

const PlmRelation *
plm_execute_stored_as (PlmExecution *execution, PlmNode node, const PlanariumArg *columns)
{
  guint n = node.op->n_columns;
  const PlmRelation *rows =
      plm_relation_store (plm_execute (execution, node, n > 0 ? columns[n - 1] : PLM_ANY_COLUMN), columns, n);

  if (execution->monitor != NULL && !execution->enough && !plm_limits_reached (execution->context->limits))
    execution->monitor->stored (execution->monitor, node, columns, rows);
  return rows;
}

const PlmRelation *
plm_execute_stored (PlmExecution *execution, PlmNode node)
{
  return plm_execute_stored_as (execution, node, node.op->columns);
}
