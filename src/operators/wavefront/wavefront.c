/* The plain wavefront, which is the base of every kernel. */

#include "operators/wavefront/wave.h"

#include "operators/class.h"
#include "operators/wavefront/estimate.h"
#include "operators/wavefront/search/bundle.h"
#include "runtime/relations/spool.h"

enum
{
  MAX_STATES = 1000000
};

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  PlmWaveLoad load = plm_wavefront_load (evaluator, op, work);

  plm_wavefront_plain_work (plm_wavefront (op), &load, work);
}

/* Rows in turn with the same start share a search. For a check whose searches are large, that is worth a sort. */
static void
settle (PlmEvaluator *evaluator, PlmOp *op)
{
  enum
  {
    MAX_ROWS = 1 << 24
  };
  PlmWavefront *wave = (PlmWavefront *) op;

  if (plm_op_seed (op) == NULL || !plm_wavefront_end_is_bound (wave) || plm_wavefront_shares_searches (wave))
    return;

  double rows = plm_op_input_rows (evaluator, op, 0);
  wave->sorts_seed = rows <= MAX_ROWS && plm_op_walks (evaluator, op) > rows * PLM_SMALL_CHECK;
}

static PlmStream *
sort_seed (PlmStream *seed, const PlmWavefront *wave)
{
  if (!wave->sorts_seed || plm_wavefront_shares_searches (wave) || seed->n_columns < 2
      || seed->open != plm_stream_register (seed, wave->start))
    return seed;

  PlanariumArg *columns = planarium_arena_copy (seed->execution->arena, PlanariumArg, seed->columns, seed->n_columns);
  columns[planarium_args_find (columns, seed->n_columns, wave->start)] = columns[0];
  columns[0] = wave->start;
  return plm_stream_regroup (seed, columns, seed->n_columns, wave->end != wave->start ? wave->end : PLM_ANY_COLUMN);
}

static void
turn_round (PlmWavefront *wave)
{
  wave->path = planarium_path_inverse (wave->op.scope->pool, wave->path);
  wave->direction = planarium_opposite (wave->direction);
  wave->start = wave->op.atom->args[wave->direction];
  wave->end = wave->op.atom->args[planarium_opposite (wave->direction)];
}

/* A scan of one label walks the same edges from either end, so it takes the end that suits its consumer. */
static PlmNode
suit_consumer (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  const PlmWavefront *wave = plm_wavefront (node.op);

  if (wave->path->kind != PLANARIUM_PATH_STEP || node.op->n_inputs > 0 || wave->automaton != NULL
      || node.op->n_columns != 2 || wish != wave->start)
    return node;

  PlmOp *turned = plm_op_new (node.op);
  PlmPlan alone = { .alternative = plm_alternative_new (NULL, NULL, turned), .figures = plm_node_figures (node) };
  turn_round ((PlmWavefront *) turned);
  return plm_plan_root (planarium_arena_copy (execution->arena, PlmPlan, &alone, 1));
}

static PlmStream *
open_wavefront (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  node = suit_consumer (execution, node, wish);

  const PlmWavefront *wave = plm_wavefront (node.op);
  const PlmMatcher *matcher = plm_matcher_new (execution, node);
  if (plm_wavefront_is_probe (wave))
    return plm_open_probe (execution, node, matcher, wish);

  PlmStream *stream = wave->options.lockstep ? plm_open_step (execution, node, matcher) : NULL;
  if (stream == NULL && wave->options.lockstep)
    stream = plm_open_lockstep (execution, node, matcher);
  if (stream == NULL)
    stream = plm_wavefront_extend (sort_seed (plm_wavefront_seed (execution, node, matcher), wave), node,
                                   plm_walker_new (execution, matcher));
  plm_stream_keep (stream, node.op->columns, node.op->n_columns);
  return plm_stream_share_out (stream);
}

static char *
describe (const PlmOp *op)
{
  const PlmWavefront *wave = plm_wavefront (op);
  PlanariumPool *pool = op->scope->pool;
  gboolean forward = wave->direction == PLANARIUM_FORWARD;
  g_autofree char *path = planarium_print_path (pool, forward ? wave->path : planarium_path_inverse (pool, wave->path));
  g_autofree char *source = plm_print_arg (op->scope, op->atom->args[0]);
  g_autofree char *target = plm_print_arg (op->scope, op->atom->args[1]);
  const char *verb = forward ? "forward" : "backward";

  if (plm_wavefront_is_probe (wave))
    verb = "check";
  else if (plm_op_seed (op) != NULL)
    verb = forward ? "append" : "prepend";
  else if (wave->path->kind == PLANARIUM_PATH_STEP)
    verb = "scan";
  if (op->type != &plm_kernel_wavefront)
    return g_strdup_printf ("%s by %s  %s %s %s", verb, op->type->module.name, source, path, target);
  return g_strdup_printf ("%s  %s %s %s", verb, source, path, target);
}

static void
draw (PlmEvaluator *evaluator G_GNUC_UNUSED, const PlmOp *op)
{
  plm_wavefront_trace_chain (plm_wavefront (op));
}

static void
list_chain (PlmArguments *arguments, PlmWaveOptions *options)
{
  const char *chain = plm_setting_text (arguments, "automaton", options->chain);
  g_autoptr (GError) error = NULL;

  if (chain != options->chain && !plm_wave_options_set_chain (options, chain, &error))
    plm_arguments_refuse (arguments, "automaton",
                          planarium_arena_printf (options->context->arena, "is wrong: %s", error->message));
  plm_setting_number (arguments, "max-states", &options->max_states, 1, MAX_STATES);
}

void
plm_wavefront_list_chain (PlmArguments *arguments, PlmWavefront *wave)
{
  if (wave->automaton != NULL)
    plm_argument (arguments, "automaton", g_strdup (wave->options.chain));
  else if (!planarium_path_is_letter (wave->path))
    list_chain (arguments, &wave->options);
}

/* The path is written from its source to its target, so that one word turns it round. */
static void
list_arguments (PlmArguments *arguments, PlmOp *op)
{
  PlmWavefront *wave = (PlmWavefront *) op;
  PlanariumPool *pool = op->scope->pool;
  gboolean forward = wave->direction == PLANARIUM_FORWARD;

  plm_argument (arguments, "path",
                planarium_print_path (pool, forward ? wave->path : planarium_path_inverse (pool, wave->path)));
  plm_argument (arguments, "source", plm_print_arg (op->scope, op->atom->args[0]));
  plm_argument (arguments, "target", plm_print_arg (op->scope, op->atom->args[1]));
  plm_argument (arguments, "direction", g_strdup (forward ? "forward" : "backward"));
  plm_wavefront_list_chain (arguments, wave);
  plm_setting_flag (arguments, "lockstep", &wave->options.lockstep);
  plm_setting_flag (arguments, "pull", &wave->options.pull);
  if (op->n_inputs > op->n_stored)
    plm_setting_flag (arguments, "sort-seed", &wave->sorts_seed);
}

static const PlanariumOption options[] = {
  { .name = "automaton",
    .type = PLANARIUM_OPTION_TEXT,
    .initial = PLM_MINIMAL_DFA,
    .summary = "The constructions that make each search's automaton" },
  { .name = "max-states",
    .type = PLANARIUM_OPTION_INTEGER,
    .initial = "1000",
    .min = 1,
    .max = MAX_STATES,
    .summary = "The largest automaton that a link may make; past it, the chain ends" },
  { .name = "lockstep",
    .type = PLANARIUM_OPTION_BOOLEAN,
    .initial = "true",
    .summary = "Whether steps and small searches run many at a time" },
  { .name = "pull",
    .type = PLANARIUM_OPTION_BOOLEAN,
    .initial = "true",
    .summary = "Whether a dense frontier is met from the nodes not yet seen" },
  { .name = "force",
    .type = PLANARIUM_OPTION_TEXT,
    .initial = "none",
    .summary = "A kernel that takes over every plain wavefront which it can run" },
  { NULL },
};

const PlmOperator plm_kernel_wavefront = {
  .module = { .kind = &plm_kind_kernel,
              .name = "wavefront",
              .summary = "Semi-naive search guided by an automaton",
              .source = "Query Planning for Evaluating SPARQL Property Paths",
              .options = options,
              .required = TRUE },
  .size = sizeof (PlmWavefront),
  .walks = plm_wavefront_walks,
  .work = add_work,
  .settle = settle,
  .open = open_wavefront,
  .describe = describe,
  .draw = draw,
  .arguments = list_arguments,
  .sql = plm_sql_wavefront,
};
PLANARIUM_MODULE (plm_kernel_wavefront);

/* The plain search knows nothing of parameters, so those take the first kernel that does. */
static const PlmOperator *
kernel_for (const PlanariumMemo *memo, const PlmOp *op)
{
  if (memo->forced != NULL && plm_kernel_applies (memo->forced, op))
    return memo->forced;
  if (!plm_wavefront (op)->path->has_parameters)
    return op->type;
  for (guint i = 0; i < memo->kernels->len; i++)
    if (plm_kernel_applies (memo->kernels->pdata[i], op))
      return memo->kernels->pdata[i];
  planarium_limits_stop (memo->evaluator->context->limits, PLANARIUM_ERROR_UNSUPPORTED,
                         "this strategy has no kernel for parameters");
  return op->type;
}

static PlmWaveOptions
options_for (PlanariumMemo *memo)
{
  if (memo->wave_options == NULL)
    {
      PlmWaveOptions read = plm_wave_options (memo->evaluator->context);

      memo->wave_options = planarium_arena_copy (memo->evaluator->pool->arena, PlmWaveOptions, &read, 1);
    }
  return *memo->wave_options;
}

static guint
list_columns (const PlmWavefront *wave, PlanariumWave asked, PlanariumArg *columns)
{
  gboolean keeps_start = asked.keeps_start || wave->start == wave->end
                         || planarium_query_needs (wave->op.scope, wave->op.covers, wave->start);
  guint n = 0;

  for (guint i = 0; asked.seed != NULL && i < asked.seed->n_columns; i++)
    if (keeps_start || asked.seed->columns[i] != wave->start)
      columns[n++] = asked.seed->columns[i];
  if (asked.seed == NULL && keeps_start && planarium_is_variable (wave->start))
    columns[n++] = wave->start;
  if (planarium_is_variable (wave->end) && planarium_args_find (columns, n, wave->end) < 0)
    columns[n++] = wave->end;
  return n;
}

PlmOp *
planarium_plan_wavefront (PlanariumExpansion *expansion, PlanariumWave asked)
{
  PlanariumPool *pool = asked.scope->pool;
  const PlanariumAtom *atom = &asked.scope->atoms[asked.atom];
  PlanariumArg *columns = g_newa (PlanariumArg, asked.scope->n_variables + 1);
  PlmWavefront wave = {
    .op = { .type = &plm_kernel_wavefront,
            .scope = asked.scope,
            .covers = planarium_atom_bit (asked.atom) | (asked.seed != NULL ? asked.seed->covers : 0),
            .columns = columns,
            .atom = atom },
    .path = asked.path != NULL ? asked.path : atom->path,
    .direction = PLANARIUM_FORWARD,
    .start = atom->args[0],
    .end = atom->args[1],
    .options = options_for (expansion->memo),
  };
  g_autoptr (GPtrArray) letters = g_ptr_array_new ();

  if (asked.direction == PLANARIUM_BACKWARD)
    turn_round (&wave);
  plm_path_letters (wave.path, letters);

  g_autofree const PlmOp **inputs = g_new0 (const PlmOp *, letters->len + 1);
  if (asked.seed != NULL)
    inputs[wave.op.n_inputs++] = asked.seed;
  for (guint i = 0; i < letters->len; i++)
    {
      const PlanariumQuery *stored = plm_letter_query (pool, letters->pdata[i]);

      if (stored == NULL)
        continue;
      letters->pdata[wave.op.n_stored++] = letters->pdata[i];
      inputs[wave.op.n_inputs++] = planarium_plan_whole (expansion, stored);
    }
  wave.op.inputs = inputs;
  wave.stored = planarium_arena_copy (pool->arena, const PlanariumPath *, letters->pdata, wave.op.n_stored);
  wave.op.n_columns = list_columns (&wave, asked, columns);

  PlmOp *op = plm_op_new (&wave.op);
  const PlmOperator *kernel = kernel_for (expansion->memo, op);
  if (kernel != op->type)
    {
      op = plm_op_derive (op, kernel);
      op->forced = !wave.path->has_parameters;
    }
  return op;
}
