#include "cost/costing.h"

const PlanariumKind plm_kind_estimator = { .name = "estimator", .exclusive = TRUE };
const PlanariumKind plm_kind_estimate_filter = { .name = "estimate filter" };
const PlanariumKind plm_kind_cost_model = { .name = "cost model", .exclusive = TRUE };

PlanariumCosting *
plm_costing_new (PlmEvaluator *evaluator)
{
  PlanariumArena *arena = evaluator->pool->arena;
  const PlanariumStrategy *strategy = evaluator->context->strategy;
  PlanariumCosting costing = { evaluator,
                               plm_strategy_one (strategy, &plm_kind_estimator),
                               plm_strategy_one (strategy, &plm_kind_cost_model),
                               .filters = plm_strategy_modules (strategy, &plm_kind_estimate_filter),
                               .steps = planarium_arena_list (arena),
                               .rows = planarium_arena_array (arena, sizeof (double)) };

  return planarium_arena_copy (arena, PlanariumCosting, &costing, 1);
}

PlanariumCosting *
plm_costing_revise (PlanariumCosting *original, PlmReviser revise, gpointer data)
{
  PlanariumCosting *costing = plm_costing_new (original->evaluator);

  costing->original = original;
  costing->revise = revise;
  costing->revise_data = data;
  return costing;
}

PlanariumCosting *
plm_costing_share (const PlanariumCosting *original, PlmEvaluator *evaluator)
{
  PlanariumCosting *costing = planarium_arena_copy (evaluator->pool->arena, PlanariumCosting, original, 1);

  costing->evaluator = evaluator;
  return costing;
}

static double
estimate (PlanariumCosting *costing, const PlanariumQuery *query)
{
  g_auto (PlmCall) call = plm_call_begin (costing->evaluator->context, &costing->estimator->module);

  if (costing->state == NULL)
    costing->state = costing->estimator->start (costing->evaluator);
  return costing->estimator->rows (costing->state, query);
}

static double
find_rows (PlanariumCosting *costing, const PlanariumQuery *query)
{
  PlanariumContext *context = costing->evaluator->context;
  double rows = 1;

  if (query->n_atoms == 0)
    return rows;
  if (costing->asked != NULL)
    g_ptr_array_add (costing->asked, (gpointer) query);
  if (costing->original != NULL)
    return costing->revise (costing->revise_data, query, plm_costing_query_rows (costing->original, query));

  if (query->n_atoms == 1 && query->atoms->kind == PLANARIUM_ATOM_PATH
      && query->atoms->path->kind == PLANARIUM_PATH_STEP)
    g_ptr_array_add (costing->steps, (gpointer) query);

  gboolean injected = costing->sizes != NULL && plm_sizes_find (costing->sizes, plm_size_key (query), &rows);
  planarium_context_count (context, "injected", injected);
  planarium_context_count (context, "estimated", !injected);
  if (!injected)
    rows = estimate (costing, query);
  for (guint i = 0; i < costing->filters->len; i++)
    {
      const PlmEstimateFilter *module = costing->filters->pdata[i];
      g_auto (PlmCall) call = plm_call_begin (context, &module->module);

      rows = module->filter (costing->evaluator, query, rows);
    }
  return rows;
}

double
plm_costing_query_rows (PlanariumCosting *costing, const PlanariumQuery *query)
{
  if (query->id >= costing->rows->len)
    g_array_set_size (costing->rows, query->id * 2 + 1);
  if (g_array_index (costing->rows, double, query->id) == 0)
    {
      double rows = find_rows (costing, query);

      g_array_index (costing->rows, double, query->id) = 1 + (rows >= 0 ? MIN (rows, PLM_MAX_ESTIMATE) : 0);
    }
  return g_array_index (costing->rows, double, query->id) - 1;
}

double
plm_costing_rows (PlanariumCosting *costing, const PlmOp *op)
{
  return plm_op_rows (costing->evaluator, op);
}

double
planarium_costing_alternative (PlanariumCosting *costing, const PlanariumAlternative *alternative)
{
  g_auto (PlmCall) call = plm_call_begin (costing->evaluator->context, &costing->model->module);
  double cost = 0;

  for (guint i = 0; i < alternative->n_ops; i++)
    if (alternative->ops[i]->group == NULL)
      cost += costing->model->cost (costing, alternative->ops[i]);
  return cost;
}

double
plm_costing_plan (PlanariumCosting *costing, const PlmPlan *plan)
{
  double cost = planarium_costing_alternative (costing, plan->alternative);

  for (guint i = 0; i < plan->alternative->n_inputs; i++)
    cost += plm_costing_plan (costing, plan->inputs[i]);
  return cost;
}

void
plm_costing_annotate (PlanariumCosting *costing, PlmPlan *plan)
{
  const PlanariumAlternative *alternative = plan->alternative;

  for (guint i = 0; i < alternative->n_ops; i++)
    {
      plm_op_settle (costing->evaluator, alternative->ops[i]);
      plan->figures[i].estimated_rows = plm_costing_rows (costing, alternative->ops[i]);
      plan->figures[i].estimated_walks = plm_op_walks (costing->evaluator, alternative->ops[i]);
    }
  for (guint i = 0; i < alternative->n_inputs; i++)
    plm_costing_annotate (costing, plan->inputs[i]);
}
