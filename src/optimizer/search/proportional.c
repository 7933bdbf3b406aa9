/* The proportional search: planning gets about as much effort as the query itself is going to take.
 *
 * Branch and bound goes on while it can save more than it spends. Where that passes a small budget, a greedy plan says
 * what is at stake, and that sets the budget for an exhaustive search. */

#include "cost/models/time.h"
#include "optimizer/search/search.h"

#include <math.h>
#include <planarium/derived.h>

static const PlanariumOption options[] = {
  { .name = "floor",
    .type = PLANARIUM_OPTION_INTEGER,
    .initial = "500",
    .min = 1,
    .max = 1e9,
    .summary = "The budget of the first search, in alternatives" },
  { .name = "price",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "4000",
    .min = 0,
    .max = 1e18,
    .summary = "So many nanoseconds of a plan pay for a look at one more alternative" },
  PLM_OPTION_SEARCH_BUDGET,
  { NULL },
};

/* The exhaustive search prices fewer than one in so many of its alternatives. */
enum
{
  FILLING_RATIO = 3
};

/* In the order of the options. */
enum
{
  FLOOR,
  PRICE,
  BUDGET
};

/* From so many atoms on, an alternative takes longer, and the whole space is seldom within reach. The budget is then
 * divided by their number. Where one conjunction has more still, or all have twice that, the search begins with the
 * greedy one. */
enum
{
  MANY_ATOMS = 16,
  LONG_CONJUNCTION = 20,
  MOST_ATOMS = 100
};

/* Of a query and the bodies within it, until it has MOST_ATOMS binders. */
typedef struct
{
  guint n_binders;
  guint n_written; /* with the filters, and with each part of a sequence */
  guint widest;    /* the most binders of one conjunction */
} Length;

static void
measure (const PlanariumQuery *query, Length *length)
{
  length->widest = MAX (length->widest, planarium_atoms_count (planarium_query_binders (query)));
  for (const PlanariumAtom *atom = query->atoms; atom < query->atoms + query->n_atoms && length->n_binders < MOST_ATOMS;
       atom++)
    {
      const PlanariumQuery *body = atom->kind == PLANARIUM_ATOM_OUTER     ? atom->outer->body
                                   : atom->kind == PLANARIUM_ATOM_DERIVED ? atom->derived->body
                                   : atom->kind == PLANARIUM_ATOM_CALL    ? atom->definition->branches[0]
                                                                          : NULL;

      if (body != NULL)
        measure (body, length);
      length->n_binders += body == NULL && atom->kind != PLANARIUM_ATOM_FILTER;
      length->n_written += atom->kind == PLANARIUM_ATOM_PATH && atom->path->kind == PLANARIUM_PATH_SEQUENCE
                               ? atom->path->n_parts
                               : body == NULL;
    }
}

guint
plm_search_count_atoms (const PlanariumQuery *query)
{
  Length length = { 0 };

  measure (query, &length);
  return length.n_binders;
}

extern const PlanariumSearchModule plm_search_proportional;

static double
option (const PlanariumCosting *costing, guint which)
{
  return plm_strategy_value (costing->evaluator->context->strategy, &options[which]);
}

/* Under another cost model, planning time is not what is being saved. */
double
plm_search_price (const PlanariumCosting *costing)
{
  return costing->model == &plm_cost_model_time
                 && plm_strategy_one (costing->evaluator->context->strategy, &planarium_kind_search)
                        == &plm_search_proportional
             ? option (costing, PRICE)
             : 0;
}

static guint
count_binders (const PlanariumMemo *memo, guint group)
{
  return planarium_atoms_count (planarium_query_binders (((const PlanariumGroup *) memo->groups->pdata[group])->query));
}

/* Fills @memo, but gives up as soon as it is clear that its budget will not do. A group has about as many alternatives
 * as binders, or more, and each of its splits leads to groups with all of them. */
static gboolean
fill_if_feasible (PlanariumMemo *memo)
{
  guint budget = memo->budget, n_foreseen = 0, n_seen = 1;

  for (guint i = 0; i < memo->groups->len; i++)
    {
      memo->budget = MIN (budget, memo->alternatives->len + budget / MAX (count_binders (memo, i) / 2, 1));
      if (!planarium_memo_expand (memo, memo->groups->pdata[i]))
        return FALSE;
      n_foreseen -= i > 0 ? count_binders (memo, i) : 0;
      while (n_seen < memo->groups->len)
        n_foreseen += count_binders (memo, n_seen++);
      if (memo->alternatives->len + n_foreseen > budget)
        return FALSE;
    }
  memo->budget = budget;
  return TRUE;
}

static PlmPlan *
search (PlanariumCosting *costing, PlanariumMemo **memo)
{
  PlanariumContext *context = costing->evaluator->context;
  double most = option (costing, BUDGET), least = MIN (option (costing, FLOOR), most),
         price = plm_search_price (costing);
  Length length = { 0 };

  measure ((*memo)->root->query, &length);
  (*memo)->budget = (guint) least;
  most /= price > 0 && length.n_written >= MANY_ATOMS ? length.n_written : 1;

  gboolean is_long = length.widest >= LONG_CONJUNCTION || length.n_binders >= 2 * LONG_CONJUNCTION;
  PlmPlan *plan = price == 0 ? plm_search_exhaustively (costing, *memo)
                  : !is_long ? plm_search_at_price (costing, *memo, price)
                             : NULL;
  if (plan != NULL || plm_limits_reached (context->limits) || (plan = plm_search_greedily (costing, memo)) == NULL)
    return plan;

  double budget = price > 0 ? fmin (plm_costing_plan (costing, plan) / price * FILLING_RATIO, most) : most;
  PlanariumMemo *whole = plm_memo_new (costing->evaluator, (*memo)->root->query, (guint) budget);
  PlmPlan *best =
      budget > 2 * least && (price == 0 || fill_if_feasible (whole)) ? plm_search_exhaustively (costing, whole) : NULL;

  if (best != NULL)
    {
      *memo = whole;
      return best;
    }

  /* For a cheap query with a middling space, this is the search working as it should. `explain` still tells. */
  if (budget == most || (*memo)->alternatives->len > least)
    planarium_context_warn (
        context,
        "the search turned greedy past %.0f alternatives; `--with exhaustive --set exhaustive.budget=N` "
        "searches further",
        fmax (budget, least));
  return plan;
}

const PlanariumSearchModule plm_search_proportional = {
  .module = { .kind = &planarium_kind_search,
              .name = "proportional",
              .summary = "Search as far as the query's cost warrants",
              .options = options },
  .search = search,
};
PLANARIUM_MODULE (plm_search_proportional);
