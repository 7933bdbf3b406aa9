/* Closures that lie on a cycle of the query: they hold where all their ends share a strongly connected component.
 * The ends that the seed binds are checked, and each other one ranges over that component, if anything needs it.
 * Its struct is that of a wavefront whose path is one round.
 *
 * Edge walks: those of finding the components, and each row that it checks or extends. A component is passed on
 * where it lies. */

#include "operators/components/rounds.h"
#include "operators/wavefront/kernels/kernels.h"

static PlanariumAtomSet
closures_of (const PlmOp *op)
{
  return op->covers & ~(plm_op_seed (op) != NULL ? plm_op_seed (op)->covers : 0);
}

/* Without one, a node that lies on no cycle is a component too. */
static gboolean
takes_a_round (const PlmOp *op)
{
  PLANARIUM_FOR_EACH_ATOM (i, closures_of (op))
    if (op->scope->atoms[i].path->min > 0)
      return TRUE;
  return FALSE;
}

static GArray *
list_ends (const PlmOp *op)
{
  GArray *ends = planarium_arena_array (op->scope->pool->arena, sizeof (PlanariumArg));

  PLANARIUM_FOR_EACH_ATOM (i, closures_of (op))
    for (guint j = 0; j < 2; j++)
      if (planarium_args_find ((const PlanariumArg *) ends->data, ends->len, op->scope->atoms[i].args[j]) < 0)
        g_array_append_val (ends, op->scope->atoms[i].args[j]);
  return ends;
}

/* Whether all that matters is that there is a cycle. */
static gboolean
only_asks (const PlmOp *op)
{
  PLANARIUM_FOR_EACH_ATOM (i, closures_of (op))
    if (!planarium_is_variable (MIN (op->scope->atoms[i].args[0], op->scope->atoms[i].args[1])))
      return FALSE;
  return op->n_columns == 0 && plm_op_seed (op) == NULL;
}

typedef struct
{
  PlmFilter filter;
  PlmCycles cycles;
  gboolean needs_cycle;
  guint anchor; /* the register of an end that is bound */
} Stage;

static gboolean
share_component (PlmFilter *filter, const PlanariumTerm *row)
{
  const Stage *stage = (const Stage *) filter;
  PlanariumTerm anchor = row[stage->anchor];
  PlmTermList fellows = plm_cycles_fellows (&stage->cycles, anchor);

  filter->stage.walks++;
  if (fellows.n == 0 && (stage->needs_cycle || anchor >= stage->cycles.n_nodes))
    return FALSE;
  for (guint i = 0; i < filter->n_registers; i++)
    if (fellows.n > 0 ? plm_cycles_fellows (&stage->cycles, row[filter->registers[i]]).terms != fellows.terms
                      : row[filter->registers[i]] != anchor)
      return FALSE;
  return TRUE;
}

static void
list_fellows (PlmStage *base, const PlanariumTerm *values, guint32 n)
{
  const Stage *stage = (const Stage *) base;
  PlanariumTerm *row = base->worker->row;

  for (guint32 i = 0; i < n; i++)
    {
      row[base->open] = values[i];

      PlanariumTerm anchor = row[stage->anchor];
      PlmTermList fellows = plm_cycles_fellows (&stage->cycles, anchor);
      if (fellows.n == 0)
        fellows = (PlmTermList){ &anchor, 1 };
      base->walks++;
      if (!plm_worker_tick (base->worker, 1 + fellows.n / 8))
        return;
      plm_stage_emit (base, fellows.terms, fellows.n);
    }
}

/* The values of one end, where none is bound. If nothing needs any, one value stands for all. */
static PlmStream *
open_first_end (PlmExecution *execution, const PlmOp *op, const Stage *stage, PlanariumArg end)
{
  guint32 most = op->n_columns > 0 ? G_MAXUINT32 : 1;

  return stage->needs_cycle
             ? plm_stream_list (execution, end, stage->cycles.members.terms, MIN (stage->cycles.members.n, most))
             : plm_stream_range (execution, end, (PlmRange){ 0, MIN (stage->cycles.n_nodes, most) });
}

static void
add_end (PlmStream *stream, Stage stage, PlanariumArg end)
{
  stage.filter.stage.push = list_fellows;
  plm_stream_add (stream, &stage.filter.stage, sizeof stage);
  stream->open = plm_stream_add_column (stream, end);
  stream->grouping = PLM_GROUPED;
}

static PlmStream *
open_cycles (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  const PlmOp *op = node.op;
  const GArray *ends = list_ends (op);
  const PlanariumArg *end = (const PlanariumArg *) ends->data;
  guint *bound = g_newa (guint, ends->len + 1), n_bound = 0;
  guint64 walks = 0;
  Stage stage = { .filter = { .keeps = share_component, .probes = 1 },
                  .cycles = plm_cycles_find (execution, plm_matcher_new (execution, node), only_asks (op), &walks),
                  .needs_cycle = takes_a_round (op) };

  plm_node_figures (node)->walks += walks;
  execution->walks += walks;

  PlmStream *stream = plm_op_seed (op) != NULL ? plm_execute (execution, plm_node_input (node, 0), PLM_ANY_COLUMN)
                                               : plm_stream_unit (execution);
  for (guint i = 0; i < ends->len; i++)
    if (plm_stream_binds (stream, end[i]))
      stage.anchor = bound[n_bound++] = plm_stream_register (stream, end[i]);
  if (n_bound > 0)
    plm_stream_filter (stream, &stage.filter, sizeof stage, bound, n_bound);
  else
    {
      stream = open_first_end (execution, op, &stage,
                               op->n_columns == 0 ? end[0] : op->columns[op->n_columns > 1 && op->columns[0] == wish]);
      stage.anchor = stream->open;
    }
  stage.filter = (PlmFilter){ 0 };
  for (guint c = 0; c < op->n_columns; c++)
    if (!plm_stream_binds (stream, op->columns[c]) && op->columns[c] != wish)
      add_end (stream, stage, op->columns[c]);
  if (planarium_plan_has_column (op, wish) && !plm_stream_binds (stream, wish))
    add_end (stream, stage, wish);
  return stream;
}

static double
count_walks (PlmEvaluator *evaluator, const PlmOp *op)
{
  return plm_wavefront_edges (evaluator, op).edges + fmin (plm_op_rows (evaluator, op), evaluator->graph->n_nodes)
         + (plm_op_seed (op) != NULL ? plm_op_input_rows (evaluator, op, 0) : 0);
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  PlmWaveLoad load = plm_wavefront_edges (evaluator, op);

  work[PLM_WORK_CONDENSE] += load.sources;
  work[PLM_WORK_WALK] += load.edges;
  work[PLM_WORK_PROBE] += load.tests + (plm_op_seed (op) != NULL ? plm_op_input_rows (evaluator, op, 0) : 0);
  work[PLM_WORK_COPY] += plm_op_rows (evaluator, op) + 8.0 * evaluator->graph->n_nodes;
}

static char *
describe (const PlmOp *op)
{
  return plm_with_verb ("same component",
                        planarium_print_body (planarium_query_draft (op->scope, closures_of (op)), " . "));
}

static void
draw (PlmEvaluator *evaluator G_GNUC_UNUSED, const PlmOp *op)
{
  plm_wavefront_trace_chain (plm_wavefront (op));
}

static void
list_arguments (PlmArguments *arguments, PlmOp *op)
{
  plm_argument (arguments, "closures",
                planarium_print_body (planarium_query_draft (op->scope, closures_of (op)), " . "));
  plm_wavefront_list_chain (arguments, (PlmWavefront *) op);
}

/* The pairs of @closure, from a wavefront over the rounds, which steps over the same stored letters. */
static PlmSqlTable
write_closure (PlmSql *sql, PlmNode node, const PlanariumAtom *closure)
{
  PlmWavefront whole = *plm_wavefront (node.op);
  gboolean is_inverse = closure->path->parts[0] != whole.path;
  const PlanariumArg *ends = closure->args;

  whole.path = planarium_path_iterate (node.op->scope->pool, whole.path, closure->path->min, PLANARIUM_UNBOUNDED);
  whole.op.scope = planarium_query_of_path (node.op->scope->pool, whole.path, TRUE);
  whole.op.type = &plm_kernel_wavefront;
  whole.op.atom = whole.op.scope->atoms;
  whole.op.columns = whole.op.scope->head;
  whole.op.n_columns = 2;
  whole.op.inputs += whole.op.n_inputs - whole.op.n_stored;
  whole.op.n_inputs = whole.op.n_stored;
  whole.start = whole.op.columns[0];
  whole.end = whole.op.columns[1];
  return (PlmSqlTable){ .name = plm_sql_wavefront (sql, (PlmNode){ node.plan, &whole.op }).name,
                        .n_columns = 2,
                        .columns = planarium_arena_copy (
                            sql->arena, PlanariumArg, ((PlanariumArg[]){ ends[is_inverse], ends[!is_inverse] }), 2) };
}

/* SQL has no components, so it joins the closures. */
static PlmSqlTable
write_sql (PlmSql *sql, PlmNode node)
{
  PlmSelect select = plm_select_new (sql);

  if (plm_op_seed (node.op) != NULL)
    plm_select_join (&select, plm_sql_node (sql, plm_node_input (node, 0)));
  PLANARIUM_FOR_EACH_ATOM (i, closures_of (node.op))
    plm_select_join (&select, write_closure (sql, node, &node.op->scope->atoms[i]));
  return plm_select_finish (&select, node.op);
}

static const PlmOperator plm_operator_same_component = {
  .module = { .kind = &planarium_kind_operator,
              .name = "same-component",
              .summary = "Answer closures on a cycle from the strongly connected components" },
  .size = sizeof (PlmWavefront),
  .free_rows = TRUE,
  .walks = count_walks,
  .work = add_work,
  .open = open_cycles,
  .describe = describe,
  .draw = draw,
  .arguments = list_arguments,
  .sql = write_sql,
};
PLANARIUM_MODULE (plm_operator_same_component);

PlmOp *
planarium_plan_same_component (PlanariumExpansion *expansion, const PlanariumQuery *scope, PlanariumAtomSet closures,
                               const PlmOp *seed)
{
  guint first = planarium_atoms_first (closures);
  PlanariumWave wave = { .scope = scope, .atom = first, .seed = seed, .path = scope->atoms[first].path->parts[0] };
  PlmOp *op = plm_op_derive (planarium_plan_wavefront (expansion, wave), &plm_operator_same_component);

  op->covers |= closures;
  op->atom = NULL;

  GArray *needed = list_ends (op);
  for (guint i = needed->len; i-- > 0;)
    if (!planarium_query_needs (scope, op->covers, g_array_index (needed, PlanariumArg, i)))
      g_array_remove_index (needed, i);
  return plm_op_extend (op, (const PlanariumArg *) needed->data, needed->len);
}
