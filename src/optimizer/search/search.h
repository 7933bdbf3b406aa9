/* Plan searches: they expand the memo as far as they need, and choose a plan from it. */
#pragma once

#include "cost/costing.h"

/* The cost of an alternative's own operators. */
typedef double (*PlmPricer) (const PlanariumAlternative *alternative, gpointer data);

typedef struct
{
  PlanariumMemo *memo;
  double *costs;                     /* by group, of its cheapest plan */
  const PlanariumAlternative **best; /* by group; NULL for those that the root does not reach */
} PlmOptimum;

/* The cheapest plans of a filled memo. Of two that cost the same, the earlier alternative wins. O(alternatives). */
PlmOptimum plm_optimum_find (PlanariumMemo *memo, PlmPricer price, gpointer data);
PlmPlan *plm_optimum_plan (PlmOptimum *optimum, PlanariumGroup *group);

/* A PlanariumChooser whose data is a GRand. Every alternative is as likely as its siblings, which reaches the rare ones
 * more often than a uniform sample of plans does. */
const PlanariumAlternative *plm_choose_at_random (PlanariumGroup *group, gpointer random);

/* A PlmPricer whose data is a PlanariumCosting. */
double plm_price_by_estimate (const PlanariumAlternative *alternative, gpointer costing);

/* What the inputs of an alternative are likely to cost, before they have plans. */
double plm_search_inputs_outlook (PlanariumCosting *costing, const PlanariumAlternative *alternative);

/* Expands @group, and gives the alternative with the best outlook. NULL past the memo's budget, or at a limit. */
const PlanariumAlternative *plm_search_most_promising (PlanariumCosting *costing, PlanariumMemo *memo,
                                                       PlanariumGroup *group);

#define PLM_OPTION_SEARCH_BUDGET                                                                                       \
  {                                                                                                                    \
    "budget", PLANARIUM_OPTION_INTEGER, "40000", 1, 1e9,                                                               \
        "The most alternatives in the memo; past it, the search turns greedy"                                          \
  }

/* Has @attempt search within the budget of @module. If that runs out, it warns and searches greedily. */
PlmPlan *plm_search_within_budget (PlanariumCosting *costing, PlanariumMemo **memo, const PlanariumModule *module,
                                   PlmPlan *(*attempt) (PlanariumCosting *costing, PlanariumMemo *memo));

/* Fills @memo, and gives its cheapest plan. NULL past the memo's budget, or at a limit. */
PlmPlan *plm_search_exhaustively (PlanariumCosting *costing, PlanariumMemo *memo);

PlmPlan *plm_search_greedily (PlanariumCosting *costing, PlanariumMemo **memo);

/* The binders of @query and of the bodies within it, up to a hundred. */
guint plm_search_count_atoms (const PlanariumQuery *query);

/* The most that an input has, if @group is a derived table; else 0. */
guint plm_search_atoms_below (const PlanariumGroup *group);

/* A whole plan for a derived table rests on the graph's own counts, and one that lists the rows of its body on
 * estimates of joins, which are often far too low. Where time is at stake, the latter must promise to be so many times
 * cheaper. */
#define PLM_SEARCH_DOUBT 4

/* What the strategy's search charges itself for an alternative, in nanoseconds. 0 unless it counts its own time. */
double plm_search_price (const PlanariumCosting *costing);

/* Branch and bound that charges itself @price for each alternative that it looks at. NULL as above. */
PlmPlan *plm_search_at_price (PlanariumCosting *costing, PlanariumMemo *memo, double price);
