#include "cost/models/time.h"

/* In the order of PlmWorkKind. */
static const PlanariumOption options[] = {
  { .name = "operator",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "8000",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds to set up an operator" },
  { .name = "batch",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "13",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds to pass on a batch of rows" },
  { .name = "row",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "2.5",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds for a row that travels in a chunk" },
  { .name = "search",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "28",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds to begin a search" },
  { .name = "place",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "3.5",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds for each pair of a state and a node that a search finds" },
  { .name = "walk",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "4",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds for each edge that a search walks" },
  { .name = "store",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "13",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds to store and sort a row of two columns" },
  { .name = "probe",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "9",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds to look a row up, or to test it" },
  { .name = "copy",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "0.15",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds for each row of a list that is there already" },
  { .name = "condense",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "15",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds for each place of a graph that is condensed" },
  { .name = "vector",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "0.8",
    .min = 0,
    .max = 1e9,
    .summary = "Nanoseconds to send a bit vector along an edge" },
  { NULL },
};

G_STATIC_ASSERT (G_N_ELEMENTS (options) == PLM_N_WORKS + 1);

static double
cost (PlanariumCosting *costing, const PlmOp *op)
{
  double *prices = costing->model_state, work[PLM_N_WORKS] = { 0 }, nanoseconds = 0;

  if (prices == NULL)
    {
      costing->model_state = prices = planarium_arena_make (costing->evaluator->pool->arena, double, PLM_N_WORKS);
      for (guint kind = 0; kind < PLM_N_WORKS; kind++)
        prices[kind] = plm_strategy_value (costing->evaluator->context->strategy, &options[kind]);
    }
  plm_op_work (costing->evaluator, op, work);
  for (guint kind = 0; kind < PLM_N_WORKS; kind++)
    nanoseconds += prices[kind] * work[kind];
  return nanoseconds;
}

const PlmCostModel plm_cost_model_time = {
  .module = { .kind = &plm_kind_cost_model,
              .name = "time",
              .summary = "Predict nanoseconds from each kind of work",
              .options = options },
  .cost = cost,
  .of_row = 8,
};
PLANARIUM_MODULE (plm_cost_model_time);
