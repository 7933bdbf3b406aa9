/* Disjunction: plan each equality of an OR apart, so that each can be a join or a seed.
 *
 *   □(B, e₁ or e₂)  ⇒  □(B, e₁) ∪ □(B, e₂)        □(B, x in (y, z))  ⇒  □(B, x = y) ∪ □(B, x = z)
 *
 * A row passes if either is true, in three-valued logic too. Answers are sets, so a row that passes both is one. */

#include "rules/equalities/identities.h"

/* Each is a search of its own. */
enum
{
  MAX_BRANCHES = 4
};

static void
list_items (PlanariumPool *pool, const PlanariumExpression *in, const PlanariumExpression *items, GPtrArray *branches)
{
  if (branches->len > MAX_BRANCHES)
    return;
  if (!planarium_expression_calls (items, PLANARIUM_FUNCTION_PAIR))
    {
      g_ptr_array_add (branches, (gpointer) planarium_expression_operate (pool, planarium_expression_semantics (in),
                                                                          PLANARIUM_EXPRESSION_EQUAL,
                                                                          planarium_expression_left (in), items));
      return;
    }
  list_items (pool, in, planarium_expression_left (items), branches);
  list_items (pool, in, planarium_expression_right (items), branches);
}

/* It stops once there are too many. */
static void
list_branches (PlanariumPool *pool, const PlanariumExpression *condition, GPtrArray *branches)
{
  const PlanariumExpression *right = planarium_expression_right (condition);

  if (branches->len > MAX_BRANCHES)
    return;
  if (planarium_expression_kind (condition) == PLANARIUM_EXPRESSION_OR)
    {
      list_branches (pool, planarium_expression_left (condition), branches);
      list_branches (pool, right, branches);
    }
  else if (planarium_expression_calls (condition, PLANARIUM_FUNCTION_IN)
           && planarium_expression_calls (right, PLANARIUM_FUNCTION_LIST))
    list_items (pool, condition, planarium_expression_left (right), branches);
  else
    g_ptr_array_add (branches, (gpointer) condition);
}

/* Whether each conjunct of @condition reads one slot at most. */
static gboolean
is_separable (const PlanariumExpression *condition)
{
  g_autoptr (GArray) read = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));

  if (planarium_expression_kind (condition) == PLANARIUM_EXPRESSION_AND)
    return is_separable (planarium_expression_left (condition))
           && is_separable (planarium_expression_right (condition));
  planarium_expression_arguments (condition, NULL, read);
  return read->len <= 1;
}

/* No branch may need a test on every pair. */
static gboolean
are_worth_splitting (const GPtrArray *branches)
{
  gboolean has_equality = FALSE;

  if (branches->len <= 1 || branches->len > MAX_BRANCHES)
    return FALSE;
  for (guint b = 0; b < branches->len; b++)
    if (plm_has_equality (branches->pdata[b]))
      has_equality = TRUE;
    else if (!is_separable (branches->pdata[b]))
      return FALSE;
  return has_equality;
}

static const PlanariumPlan *
plan_branch (PlanariumExpansion *expansion, const PlanariumQuery *query, guint filter,
             const PlanariumExpression *condition)
{
  PlanariumQuery *branch = planarium_query_draft (query, ~planarium_atom_bit (filter));
  guint room = PLANARIUM_MAX_ATOMS - MIN (planarium_query_n_atoms (query), PLANARIUM_MAX_ATOMS);

  planarium_query_add_filter (branch, condition, planarium_query_atom (query, filter)->args);
  return planarium_plan_whole (expansion,
                               plm_resolve_equalities (planarium_expansion_context (expansion), branch, FALSE, &room));
}

static void
split_disjunction (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  planarium_decline (expansion, "no filter on several variables is a disjunction with a few equalities");
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_FILTER))
    {
      g_autoptr (GPtrArray) conditions = g_ptr_array_new ();
      const PlanariumPlan *branches[MAX_BRANCHES];

      if (planarium_query_atom (query, i)->n_args > 1)
        list_branches (planarium_query_pool (query), planarium_query_atom (query, i)->condition, conditions);
      if (!are_worth_splitting (conditions))
        continue;
      for (guint b = 0; b < conditions->len; b++)
        branches[b] = plan_branch (expansion, query, i, conditions->pdata[b]);
      planarium_offer (expansion, planarium_plan_union (query, branches, conditions->len));
      return;
    }
}

const PlanariumRuleModule plm_rule_disjunction = {
  .module = { .kind = &planarium_kind_rule,
              .name = "disjunction",
              .summary = "Plan each equality of an OR apart",
              .of_graph = TRUE },
  .expand = split_disjunction,
};
PLANARIUM_MODULE (plm_rule_disjunction);
