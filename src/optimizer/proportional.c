/* The proportional search: planning gets about as much effort as the query itself is going to take.
 *
 * A small space is searched whole. Otherwise a greedy plan says what is at stake, and that sets the budget. */

#include "cost/time.h"
#include "optimizer/search.h"

#include <math.h>

static const PlmOption options[] = {
  { "floor", PLM_OPTION_INTEGER, "500", 1, 1e9, "A space of up to so many alternatives is always searched whole" },
  { "price", PLM_OPTION_NUMBER, "1500", 0, 1e18,
    "So many nanoseconds of the greedy plan pay for one more alternative" },
  PLM_OPTION_SEARCH_BUDGET,
  { NULL },
};

extern const PlmSearch plm_search_proportional;

static double
option (const PlmCosting *costing, const char *name)
{
  return plm_strategy_number (costing->evaluator->context->strategy, &plm_search_proportional.module, name);
}

static PlmPlan *
search_whole (PlmCosting *costing, PlmMemo *memo, double budget)
{
  memo->budget = (guint) budget;
  return plm_search_exhaustively (costing, memo);
}

static PlmPlan *
search (PlmCosting *costing, PlmMemo **memo)
{
  PlmContext *context = costing->evaluator->context;
  double most = option (costing, "budget"), least = MIN (option (costing, "floor"), most);
  PlmPlan *plan = search_whole (costing, *memo, least);

  if (plan != NULL || plm_limits_reached (context->limits) || (plan = plm_search_greedily (costing, memo)) == NULL)
    return plan;

  /* Under another cost model, planning time is not what is being saved. */
  double budget = costing->model == &plm_cost_model_time
                      ? fmin (plm_costing_plan (costing, plan) / option (costing, "price"), most)
                      : most;
  PlmMemo *whole = plm_memo_new (costing->evaluator, (*memo)->root->query, 0);
  PlmPlan *best = budget > 2 * least ? search_whole (costing, whole, budget) : NULL;

  if (best != NULL)
    {
      *memo = whole;
      return best;
    }

  /* For a cheap query with a middling space, this is the search working as it should. `explain` still tells. */
  if (budget == most || (*memo)->alternatives->len > least)
    plm_context_warn (context,
                      "the search turned greedy past %.0f alternatives; `--with exhaustive --set exhaustive.budget=N` "
                      "searches further",
                      fmax (budget, least));
  return plan;
}

const PlmSearch plm_search_proportional = {
  .module = { &plm_kind_search, "proportional", "Search as far as the query's cost warrants", NULL, options },
  .search = search,
};
PLM_BUILTIN (plm_search_proportional);
