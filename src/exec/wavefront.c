/* The wavefront operator: it brings the seed's rows into groups, and has a walker search once for each. */

#include "base/bitset.h"
#include "exec/bundle.h"
#include "exec/spool.h"

typedef struct
{
  PlmStage stage;
  PlmWalker *walker;
  const PlmAdjacency *step; /* if the path is one plain step, which needs no walker */
  guint start, end;         /* registers */
  gboolean checks_end;

  /* Rows in turn often have the same start. They share the last search, but each counts its walks. */
  PlmTerm last_start;
  PlmTermList last_reached;
  guint64 last_walks;
  GArray *kept;
} Wavefront;

PlmWalker *
plm_walker_start (const PlmWalker *model, PlmStage *stage)
{
  PlmWalker *walker = plm_arena_memdup (stage->worker->arena, model, model->size);

  walker->stage = stage;
  if (walker->start != NULL)
    walker->start (walker);
  return walker;
}

static void
start_walker (PlmStage *stage)
{
  Wavefront *wavefront = (Wavefront *) stage;

  wavefront->walker = plm_walker_start (wavefront->walker, stage);
  wavefront->last_start = PLM_NONE;
  wavefront->kept = plm_arena_array (stage->worker->arena, sizeof (PlmTerm));
}

static void
finish_walker (PlmStage *stage)
{
  PlmWalker *walker = ((Wavefront *) stage)->walker;

  if (walker->finish != NULL)
    walker->finish (walker);
}

static inline void
emit_reached (Wavefront *wavefront, PlmTermList reached)
{
  PlmTerm end = wavefront->stage.worker->row[wavefront->end];
  gboolean found = FALSE;

  if (!wavefront->checks_end)
    plm_stage_emit (&wavefront->stage, reached.terms, reached.n);
  for (guint32 i = 0; wavefront->checks_end && i < reached.n; i++)
    found |= reached.terms[i] == end;
  if (found)
    plm_stage_emit_row (&wavefront->stage);
}

static void
search_per_batch (PlmStage *stage, const PlmTerm *values, guint32 n)
{
  Wavefront *wavefront = (Wavefront *) stage;

  PlmWalker *walker = wavefront->walker;

  if (!wavefront->checks_end || walker->meets == NULL)
    emit_reached (wavefront, walker->reach (walker, (PlmTermList){ values, n }));
  else if (walker->meets (walker, (PlmTermList){ values, n }, stage->worker->row[wavefront->end]))
    plm_stage_emit_row (stage);
}

static inline PlmTermList
reach_from (Wavefront *wavefront, PlmTerm start)
{
  guint64 before = wavefront->stage.walks;

  if (start == wavefront->last_start)
    wavefront->stage.walks += wavefront->last_walks;
  else
    {
      wavefront->last_start = start;
      wavefront->last_reached =
          wavefront->walker->reach (wavefront->walker, (PlmTermList){ &wavefront->last_start, 1 });
      wavefront->last_walks = wavefront->stage.walks - before;
    }
  return wavefront->last_reached;
}

static void
search_per_row (PlmStage *stage, const PlmTerm *values, guint32 n)
{
  Wavefront *wavefront = (Wavefront *) stage;
  PlmTerm *row = stage->worker->row;

  for (guint32 i = 0; i < n && plm_worker_tick (stage->worker, wavefront->last_reached.n / 8 + 1); i++)
    {
      row[stage->open] = values[i];
      emit_reached (wavefront, reach_from (wavefront, row[wavefront->start]));
    }
}

/* A check only removes rows, so the batch stays one. */
static void
check_per_row (PlmStage *stage, const PlmTerm *values, guint32 n)
{
  Wavefront *wavefront = (Wavefront *) stage;
  PlmWalker *walker = wavefront->walker;
  PlmTerm *row = stage->worker->row;
  PlmTerm *kept =
      (PlmTerm *) (wavefront->kept->len < n ? g_array_set_size (wavefront->kept, n) : wavefront->kept)->data;
  guint32 n_kept = 0;

  for (guint32 i = 0; i < n && !stage->worker->stopped; i++)
    {
      kept[n_kept] = row[stage->open] = values[i];
      n_kept += walker->meets (walker, (PlmTermList){ &row[wavefront->start], 1 }, row[wavefront->end]) != FALSE;
    }
  if (plm_worker_tick (stage->worker, n))
    plm_stage_emit (stage, kept, n_kept);
}

static void
step_per_row (PlmStage *stage, const PlmTerm *values, guint32 n)
{
  Wavefront *wavefront = (Wavefront *) stage;
  PlmTerm *row = stage->worker->row;

  for (guint32 i = 0; i < n; i++)
    {
      row[stage->open] = values[i];

      PlmRange edges = plm_index_find (&wavefront->step->index, row[wavefront->start]);
      guint32 degree = edges.end - edges.begin;
      stage->walks += degree;
      if (!plm_worker_tick (stage->worker, degree + 1))
        return;
      if (degree > 0)
        emit_reached (wavefront, (PlmTermList){ wavefront->step->targets + edges.begin, degree });
    }
}

/* The adjacency of a machine that takes one step and meets no pair twice, or NULL. */
static const PlmAdjacency *
single_step (const PlmOp *op, const PlmMachine *machine)
{
  const PlmMove *move = machine->moves;

  if (!plm_path_is_letter (op->path) || op->automaton != NULL || op->path->condition != NULL
      || move->kind != PLM_MOVE_ADJACENCY)
    return NULL;
  return move->adjacency->has_parallel ? NULL : move->adjacency;
}

PlmStream *
plm_wavefront_seed (PlmExecution *execution, PlmNode node, const PlmMachine *machine)
{
  const PlmOp *op = node.op;
  gboolean shares = plm_op_shares_searches (op);
  PlmStream *seed = plm_op_seed (op) != NULL      ? plm_execute (execution, plm_node_input (node, 0),
                                                            shares                 ? op->start
                                                                 : op->end != op->start ? op->end
                                                                                        : PLM_ANY_COLUMN)
                    : plm_is_variable (op->start) ? plm_machine_starts (execution, machine, op->start)
                                                  : plm_stream_unit (execution);

  if (!shares || (seed->open == plm_stream_register (seed, op->start) && plm_stream_claim_groups (seed)))
    return seed;
  seed = plm_stream_regroup (seed, seed->columns, seed->n_columns, op->start);
  plm_stream_claim_groups (seed);
  return seed;
}

static PlmStream *
spool_seed (PlmExecution *execution, PlmNode node, const PlmMachine *machine, PlmTermList *starts)
{
  g_autofree guint64 *seen = plm_bitset_new (machine->domain);
  PlmStream *seed =
      plm_stream_spool (plm_wavefront_seed (execution, node, machine), node.op->start, seen, machine->domain);
  PlmTerm *terms = plm_arena_adopt (execution->arena, g_new (PlmTerm, (gsize) machine->domain + 1), g_free);

  *starts = (PlmTermList){ terms, (guint32) plm_bitset_list (seen, machine->domain, terms) };
  return seed;
}

/* The seed of a walker that must know every start before it runs. The start is a variable. */
static PlmStream *
prepare_walker (PlmExecution *execution, PlmNode node, const PlmWalker **walker)
{
  const PlmOp *op = node.op;
  PlmTermList starts =
      plm_op_seed (op) == NULL ? plm_machine_list_starts (execution, (*walker)->machine) : (PlmTermList){ 0 };
  PlmStream *seed = plm_op_seed (op) == NULL ? plm_stream_list (execution, op->start, starts.terms, starts.n)
                                             : spool_seed (execution, node, (*walker)->machine, &starts);
  guint64 walks = 0;

  *walker = (*walker)->prepare (*walker, execution, starts, &walks);
  plm_node_figures (node)->walks += walks;
  execution->walks += walks;
  if (plm_op_shares_searches (op))
    plm_stream_claim_groups (seed);
  return seed;
}

PlmStream *
plm_wavefront_open_with (PlmExecution *execution, PlmNode node, const PlmWalker *walker)
{
  PlmStream *seed = walker->prepare != NULL ? prepare_walker (execution, node, &walker)
                                            : plm_wavefront_seed (execution, node, walker->machine);

  return plm_wavefront_extend (seed, node, walker);
}

PlmStream *
plm_wavefront_extend (PlmStream *stream, PlmNode node, const PlmWalker *walker)
{
  const PlmOp *op = node.op;
  Wavefront wavefront = { { .start = start_walker, .finish = finish_walker, .figures = plm_node_figures (node) },
                          (PlmWalker *) walker,
                          single_step (op, walker->machine),
                          plm_stream_register (stream, op->start),
                          .checks_end = plm_op_end_is_bound (op) };

  wavefront.stage.push = plm_op_shares_searches (op) ? search_per_batch
                         : wavefront.step != NULL    ? step_per_row
                                                     : search_per_row;
  wavefront.end =
      wavefront.checks_end ? plm_stream_register (stream, op->end) : plm_stream_add_column (stream, op->end);
  if (wavefront.stage.push == search_per_row && wavefront.checks_end && walker->meets != NULL)
    wavefront.stage.push = check_per_row;
  plm_stream_add (stream, &wavefront.stage, sizeof wavefront);
  if (wavefront.stage.push == check_per_row)
    return stream;
  stream->open = wavefront.checks_end ? PLM_NO_REGISTER : wavefront.end;
  stream->grouping = PLM_GROUPED;
  return stream;
}

typedef struct
{
  PlmFilter filter;
  const PlmAdjacency *adjacency;
  guint ends[2];
} Probe;

static gboolean
has_edge (PlmFilter *filter, const PlmTerm *row)
{
  const Probe *probe = (const Probe *) filter;
  PlmRange edges = plm_adjacency_between (probe->adjacency, row[probe->ends[0]], row[probe->ends[1]]);

  filter->stage.walks += edges.end - edges.begin;
  return edges.begin < edges.end;
}

static PlmStream *
open_probe (PlmExecution *execution, PlmNode node, const PlmMachine *machine, PlmArg wish)
{
  const PlmOp *op = node.op;
  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), wish);
  Probe probe = { { .stage.figures = plm_node_figures (node), .keeps = has_edge, .reads_open = TRUE },
                  machine->moves->adjacency,
                  { plm_stream_register (stream, op->start), plm_stream_register (stream, op->end) } };

  plm_stream_filter (stream, &probe.filter, sizeof probe, probe.ends, 2);
  return op->n_columns < stream->n_columns ? plm_stream_regroup (stream, op->columns, op->n_columns, wish) : stream;
}

/* A scan of one label walks the same edges from either end, so it takes the end that suits its consumer. */
static PlmStream *
open_turned (PlmExecution *execution, PlmNode node)
{
  PlmOp *turned = plm_op_new (*node.op);
  PlmAlternative *alone = plm_arena_make (execution->arena, PlmAlternative, 1);
  PlmPlan *plan = plm_arena_copy (execution->arena, PlmPlan, (&(PlmPlan){ alone, NULL, plm_node_figures (node) }), 1);

  turned->path = plm_path_inverse (execution->pool, turned->path);
  turned->start = node.op->end;
  turned->end = node.op->start;
  *alone = (PlmAlternative){ .root = turned,
                             .n_ops = 1,
                             .ops = plm_arena_copy (execution->arena, const PlmOp *, &turned, 1) };
  return plm_open_wavefront (execution, plm_plan_root (plan), PLM_ANY_COLUMN);
}

static gboolean
suits_lockstep (const PlmOp *op, const PlmMachine *machine)
{
  enum
  {
    MAX_STATES = 32
  };

  if (plm_op_end_is_bound (op) || op->n_columns < 2 || op->automaton != NULL || machine->n_states > MAX_STATES
      || (single_step (op, machine) != NULL && !plm_op_shares_searches (op)))
    return FALSE;
  for (guint m = 0; m < machine->first_move[machine->n_states]; m++)
    if (machine->moves[m].kind != PLM_MOVE_ADJACENCY || machine->moves[m].condition != NULL)
      return FALSE;
  return TRUE;
}

PlmStream *
plm_open_wavefront (PlmExecution *execution, PlmNode node, PlmArg wish)
{
  const PlmOp *op = node.op;

  if (op->path->has_parameters)
    plm_limits_stop (execution->context->limits, PLM_ERROR_UNSUPPORTED, "this strategy has no kernel for parameters");
  if (op->path->kind == PLM_PATH_STEP && op->n_inputs == 0 && op->automaton == NULL && op->n_columns == 2
      && wish == op->start)
    return open_turned (execution, node);

  const PlmMachine *machine = plm_machine_new (execution, node);
  if (suits_lockstep (op, machine)
      && plm_strategy_number (execution->context->strategy, &plm_kernel_wavefront.module, "lockstep") != 0)
    return plm_open_lockstep (execution, node, machine);
  return plm_op_is_probe (op) ? open_probe (execution, node, machine, wish)
                              : plm_wavefront_open_with (execution, node, plm_walker_new (execution, machine));
}
