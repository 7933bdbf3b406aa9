#include "cost/costing.h"

const PlmKind plm_kind_estimator = { .name = "estimator", .exclusive = TRUE };
const PlmKind plm_kind_cost_model = { .name = "cost model", .exclusive = TRUE };

PlmCosting *
plm_costing_new (PlmEvaluator *evaluator)
{
  PlmArena *arena = evaluator->pool->arena;
  const PlmStrategy *strategy = evaluator->context->strategy;
  PlmCosting costing = { evaluator, plm_strategy_one (strategy, &plm_kind_estimator),
                         plm_strategy_one (strategy, &plm_kind_cost_model),
                         .rows = plm_arena_array (arena, sizeof (double)) };

  return plm_arena_copy (arena, PlmCosting, &costing, 1);
}

double
plm_costing_query_rows (PlmCosting *costing, const PlmQuery *query)
{
  if (query->id >= costing->rows->len)
    g_array_set_size (costing->rows, query->id * 2 + 1);
  if (g_array_index (costing->rows, double, query->id) == 0)
    {
      g_auto (PlmCall) call = plm_call_begin (costing->evaluator->context, &costing->estimator->module);

      if (costing->state == NULL)
        costing->state = costing->estimator->start (costing->evaluator);

      double rows = costing->estimator->rows (costing->state, query);
      g_array_index (costing->rows, double, query->id) = 1 + (rows >= 0 ? MIN (rows, PLM_MAX_ESTIMATE) : 0);
    }
  return g_array_index (costing->rows, double, query->id) - 1;
}

/* The order of columns does not change a size, so one order serves for all. */
static double
rows_of (PlmCosting *costing, const PlmQuery *scope, PlmAtomSet atoms, const PlmOp *columns_of, const PlmArg *more,
         guint n_more)
{
  PlmArg *head = g_newa (PlmArg, scope->n_variables + 1);
  guint n = 0;

  for (PlmArg v = 0; v < (PlmArg) scope->n_variables; v++)
    if (plm_op_has_column (columns_of, v) || plm_args_find (more, n_more, v) >= 0)
      head[n++] = v;
  return plm_costing_query_rows (costing, plm_query_part (scope, atoms, head, n));
}

double
plm_costing_rows (PlmCosting *costing, const PlmOp *op)
{
  return op->kind == PLM_OP_GROUP ? plm_costing_query_rows (costing, op->group->query)
                                  : rows_of (costing, op->scope, op->covers, op, NULL, 0);
}

static const PlmPath *
without_views (PlmPool *pool, const PlmPath *path, gpointer unused)
{
  if (path->kind != PLM_PATH_VIEW)
    return plm_path_map (pool, path, without_views, unused);
  return path->inverse ? plm_path_inverse (pool, path->parts[0]) : path->parts[0];
}

/* Past this many letters of one wavefront, the others are taken to cost as much as those did on average. */
enum
{
  MAX_LETTERS = 48
};

typedef struct
{
  PlmCosting *costing;
  const PlmOp *op;
  PlmQuery *draft; /* the seed's atoms, and two more variables */
  PlmArg head[2];  /* the ends of the step at hand */
  guint n_letters;
} Wave;

/* The matches of @letter from where @prefix leads, for each group of the seed's rows. */
static double
step_walks (Wave *wave, const PlmPath *prefix, const PlmPath *letter)
{
  PlmQuery *draft = wave->draft;
  PlmPool *pool = draft->pool;
  guint n_atoms = draft->n_atoms, n_head = 0;
  PlmArg from = prefix->kind == PLM_PATH_EPSILON ? wave->op->start : wave->head[0];
  PlmArg *head = g_newa (PlmArg, draft->n_variables);

  if (from != wave->op->start)
    plm_query_add_path (draft, wave->op->start, prefix, from);
  plm_query_add_path (draft, from, without_views (pool, letter, NULL), wave->head[1]);
  for (PlmArg v = 0; v < (PlmArg) draft->n_variables; v++)
    if (v == from || v == wave->head[1]
        || (plm_op_has_column (wave->op, v) && (v == wave->op->start || plm_op_has_column (plm_op_seed (wave->op), v))))
      head[n_head++] = v;

  const PlmQuery *matches = plm_query_part (draft, plm_query_all (draft), head, n_head);
  draft->n_atoms = n_atoms;
  return plm_costing_query_rows (wave->costing, matches);
}

static double
path_walks (Wave *wave, const PlmPath *prefix, const PlmPath *path)
{
  PlmPool *pool = wave->draft->pool;
  double walks = 0;

  if (plm_path_is_letter (path))
    {
      wave->n_letters++;
      return path->kind != PLM_PATH_TEST ? step_walks (wave, prefix, path) : 0;
    }
  if (path->kind == PLM_PATH_REPEAT)
    {
      const PlmPath *body = without_views (pool, path->parts[0], NULL);

      prefix = plm_path_then (
          pool, prefix, plm_path_repeat (pool, body, 0, path->max == PLM_UNBOUNDED ? PLM_UNBOUNDED : path->max - 1));
    }
  for (guint i = 0; i < path->n_parts; i++)
    {
      if (i > 0 && wave->n_letters >= MAX_LETTERS)
        return walks / i * path->n_parts;
      if (i > 0 && path->kind == PLM_PATH_SEQUENCE)
        prefix = plm_path_then (pool, prefix, without_views (pool, path->parts[i - 1], NULL));
      walks += path_walks (wave, prefix, path->parts[i]);
    }
  return walks;
}

static double
wavefront_walks (PlmCosting *costing, const PlmOp *op)
{
  const PlmOp *seed = plm_op_seed (op);
  gboolean one_step = plm_path_is_letter (op->path) && op->path->kind != PLM_PATH_TEST;

  if (plm_op_is_probe (op) || (one_step && !plm_op_end_is_bound (op)))
    return rows_of (costing, op->scope, op->covers, seed, op->atom->args, 2);

  Wave wave = { costing, op, plm_query_draft (op->scope, seed != NULL ? seed->covers : 0) };
  wave.head[0] = plm_query_add_variable (wave.draft, "from");
  wave.head[1] = plm_query_add_variable (wave.draft, "to");
  return path_walks (&wave, plm_path_epsilon (op->scope->pool), op->path);
}

double
plm_costing_plain_walks (PlmCosting *costing, const PlmOp *op)
{
  if (op->kind == PLM_OP_WAVEFRONT)
    return wavefront_walks (costing, op);
  return op->kind == PLM_OP_JOIN || (op->kind == PLM_OP_LOOKUP && op->atom->kind == PLM_ATOM_EDGE)
             ? plm_costing_rows (costing, op)
             : 0;
}

double
plm_costing_walks (PlmCosting *costing, const PlmOp *op)
{
  return op->kernel != NULL && op->kernel->walks != NULL ? op->kernel->walks (costing, op)
                                                         : plm_costing_plain_walks (costing, op);
}

double
plm_costing_alternative (PlmCosting *costing, const PlmAlternative *alternative)
{
  g_auto (PlmCall) call = plm_call_begin (costing->evaluator->context, &costing->model->module);
  double cost = 0;

  for (guint i = 0; i < alternative->n_ops; i++)
    if (alternative->ops[i]->kind != PLM_OP_GROUP)
      cost += costing->model->cost (costing, alternative->ops[i]);
  return cost;
}

double
plm_costing_plan (PlmCosting *costing, const PlmPlan *plan)
{
  double cost = plm_costing_alternative (costing, plan->alternative);

  for (guint i = 0; i < plan->alternative->n_inputs; i++)
    cost += plm_costing_plan (costing, plan->inputs[i]);
  return cost;
}

void
plm_costing_annotate (PlmCosting *costing, PlmPlan *plan)
{
  const PlmAlternative *alternative = plan->alternative;

  for (guint i = 0; i < alternative->n_ops; i++)
    {
      plan->figures[i].estimated_rows = plm_costing_rows (costing, alternative->ops[i]);
      plan->figures[i].estimated_walks = plm_costing_walks (costing, alternative->ops[i]);
    }
  for (guint i = 0; i < alternative->n_inputs; i++)
    plm_costing_annotate (costing, plan->inputs[i]);
}
