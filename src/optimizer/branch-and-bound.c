/* Branch and bound: search each group under a ceiling, the cost of the best rival so far. An alternative whose own
 * operators reach the ceiling is dropped before its inputs are expanded. The plan is as cheap as the exhaustive one. */

#include "optimizer/search.h"

#include <math.h>

typedef struct
{
  const PlmAlternative *best; /* NULL until it is known */
  double cost;                /* of that; until then, no plan costs less */
} Bound;

typedef struct
{
  PlmCosting *costing;
  PlmMemo *memo;
  GArray *bounds; /* by group */
} Search;

typedef struct
{
  const PlmAlternative *alternative;
  double outlook;
} Branch;

static Bound *
bound_of (Search *search, const PlmGroup *group)
{
  g_array_set_size (search->bounds, search->memo->groups->len);
  return &g_array_index (search->bounds, Bound, group->id);
}

static int
compare_branches (gconstpointer a, gconstpointer b)
{
  double difference = ((const Branch *) a)->outlook - ((const Branch *) b)->outlook;

  return (difference > 0) - (difference < 0);
}

static double search_group (Search *search, PlmGroup *group, double ceiling);

/* These two return the exact cost if that is below @ceiling, and otherwise a lower bound that is not. */
static double
search_alternative (Search *search, const PlmAlternative *alternative, double ceiling)
{
  double cost = plm_costing_alternative (search->costing, alternative), rest = 0;

  for (guint i = 0; i < alternative->n_inputs; i++)
    rest += bound_of (search, alternative->inputs[i]->group)->cost;
  if (cost + rest >= ceiling)
    return cost + rest;
  for (guint i = 0; i < alternative->n_inputs && cost < ceiling; i++)
    {
      PlmGroup *input = alternative->inputs[i]->group;

      cost += search_group (search, input, ceiling - cost);
      if (bound_of (search, input)->best == NULL)
        return MAX (cost, ceiling);
    }
  return cost;
}

static double
search_group (Search *search, PlmGroup *group, double ceiling)
{
  Bound found = { NULL, INFINITY };

  if (bound_of (search, group)->best != NULL || bound_of (search, group)->cost >= ceiling)
    return bound_of (search, group)->cost;
  if (!plm_memo_expand (search->memo, group) || !plm_limits_poll (search->memo->evaluator->context->limits))
    return INFINITY;

  /* A good plan early makes for a low ceiling. */
  g_autoptr (GArray) branches = g_array_new (FALSE, FALSE, sizeof (Branch));
  for (guint i = 0; i < group->n_alternatives; i++)
    g_array_append_vals (
        branches, &(Branch){ group->alternatives[i], plm_search_outlook (search->costing, group->alternatives[i]) }, 1);
  g_array_sort (branches, compare_branches);
  for (guint i = 0; i < branches->len && !search->memo->exceeded; i++)
    {
      const PlmAlternative *alternative = g_array_index (branches, Branch, i).alternative;
      double cost = search_alternative (search, alternative, ceiling);

      found.cost = MIN (found.cost, cost);
      if (cost >= ceiling)
        continue;
      found.best = alternative;
      ceiling = cost;
    }
  *bound_of (search, group) = found;
  return found.cost;
}

static const PlmAlternative *
choose_best (PlmGroup *group, gpointer search)
{
  return bound_of (search, group)->best;
}

static PlmPlan *
bound_and_choose (PlmCosting *costing, PlmMemo *memo)
{
  Search search = { costing, memo, plm_arena_array (memo->evaluator->pool->arena, sizeof (Bound)) };

  search_group (&search, memo->root, INFINITY);
  return plm_plan_build (memo, memo->root, choose_best, &search);
}

static const PlmOption options[] = { PLM_OPTION_SEARCH_BUDGET, { NULL } };

extern const PlmSearch plm_search_branch_and_bound;

static PlmPlan *
search (PlmCosting *costing, PlmMemo **memo)
{
  return plm_search_within_budget (costing, memo, &plm_search_branch_and_bound.module, bound_and_choose);
}

const PlmSearch plm_search_branch_and_bound = {
  .module = { &plm_kind_search, "branch-and-bound", "Expand only what may beat the best plan so far",
              "Exploiting Upper and Lower Bounds in Top-Down Query Optimization", options },
  .search = search,
};
PLM_BUILTIN (plm_search_branch_and_bound);
