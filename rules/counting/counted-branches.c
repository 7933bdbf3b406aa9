/* Counted branches: count each branch of a union, and add the counts up.
 *
 *   □(γ k: count {B₁ ∪ B₂})  ⇒  □(γ k: sum(n) {(γ k: n = count {B₁}) ∪ (γ k: n = count {B₂})})
 *
 * No row may be in two branches. So it is in a bag, where one column has the number of the branch. */

#include "rules/counting/counting.h"

/* Whether the head of @body has a column of @call in which each branch has a constant of its own. */
static gboolean
tells_branches_apart (const PlanariumQuery *body, const PlanariumAtom *call)
{
  guint n = planarium_definition_n_branches (call->definition);
  PlanariumArg *tags = g_newa (PlanariumArg, n + 1);

  for (guint c = 0; c < call->n_args; c++)
    {
      guint b = 0;

      for (; b < n; b++)
        {
          tags[b] = planarium_query_head (planarium_definition_branch (call->definition, b))[c];
          if (planarium_is_variable (tags[b]) || planarium_args_find (tags, b, tags[b]) >= 0)
            break;
        }
      if (b == n
          && planarium_args_find (planarium_query_head (body), planarium_query_n_head (body), call->args[c]) >= 0)
        return TRUE;
    }
  return FALSE;
}

/* The union that is all of the body of @grouping, if one of its branches is a join. Otherwise NULL. */
static const PlanariumAtom *
find_union (const PlanariumDerived *grouping)
{
  const PlanariumAtom *call = planarium_query_atom (grouping->body, 0);
  gboolean joins = FALSE;

  if (planarium_query_n_atoms (grouping->body) != 1 || call->kind != PLANARIUM_ATOM_CALL
      || planarium_definition_n_branches (call->definition) < 2)
    return NULL;
  for (guint c = 0; c < call->n_args; c++)
    if (!planarium_is_variable (call->args[c]) || planarium_args_find (call->args, c, call->args[c]) >= 0)
      return NULL;
  for (guint b = 0; b < planarium_definition_n_branches (call->definition); b++)
    joins |= planarium_atoms_count (planarium_query_binders (planarium_definition_branch (call->definition, b))) > 1;
  return joins && tells_branches_apart (grouping->body, call) ? call : NULL;
}

/* A draft whose one atom is of this @kind and @object, and whose head is its @n arguments. */
static PlanariumQuery *
query_of (PlanariumPool *pool, PlanariumAtomKind kind, gconstpointer object, guint n)
{
  PlanariumQuery *query = planarium_query_new (pool);
  PlanariumArg *args = g_newa (PlanariumArg, n + 1);

  for (guint c = 0; c < n; c++)
    args[c] = planarium_query_add_variable (query, "c");
  planarium_query_add_atom (query, (PlanariumAtom){ .kind = kind, .n_args = n, .args = args, .object = object });
  planarium_query_set_head (query, args, n);
  return query;
}

/* The keys and counts of one branch of @call, and its number. */
static const PlanariumQuery *
count_branch (const PlanariumAtom *grouping, const PlanariumAtom *call, guint number)
{
  PlanariumDerived own = *grouping->derived;
  const PlanariumQuery *branch = planarium_definition_branch (call->definition, number);
  PlanariumPool *pool = planarium_query_pool (branch);
  PlanariumQuery *body = planarium_query_draft (branch, planarium_query_all (branch));
  guint width = planarium_query_n_head (own.body);
  PlanariumArg *head = g_newa (PlanariumArg, MAX (width, grouping->n_args) + 1);
  g_autofree char *tag = g_strdup_printf ("%u", number + 1);

  for (guint c = 0; c < width; c++)
    {
      head[c] = planarium_query_head (own.body)[c];
      if (planarium_is_variable (head[c]))
        head[c] = planarium_query_head (branch)[planarium_args_find (call->args, call->n_args, head[c])];
    }
  planarium_query_set_head (body, head, width);
  own.body = body;

  PlanariumQuery *counts = query_of (pool, PLANARIUM_ATOM_DERIVED, planarium_derived_new (own), grouping->n_args);
  memcpy (head, planarium_query_head (counts), grouping->n_args * sizeof *head);
  head[grouping->n_args] = planarium_pool_constant (pool, PLANARIUM_VALUE_NUMBER, tag);
  planarium_query_set_head (counts, head, grouping->n_args + 1);
  return planarium_query_intern (counts);
}

static void
count_branches (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  gint position = plm_only_grouping (expansion, query);

  if (position < 0)
    return;

  PlanariumPool *pool = planarium_query_pool (query);
  PlanariumAtom atom = *planarium_query_atom (query, (guint) position);
  PlanariumDerived total = *atom.derived;
  const PlanariumAtom *call = find_union (&total);
  PlanariumAggregate *sums = g_newa (PlanariumAggregate, total.n_aggregates + 1);
  gboolean only_counts = total.n_aggregates > 0;
  for (guint a = 0; a < total.n_aggregates; a++)
    {
      only_counts &= total.aggregates[a].function == PLANARIUM_AGGREGATE_COUNT && !total.aggregates[a].distinct;
      sums[a] = (PlanariumAggregate){ .function = PLANARIUM_AGGREGATE_SUM,
                                      .column = (gint) (total.n_keys + a),
                                      .position = PLANARIUM_NO_COLUMN };
    }
  if (!planarium_require (expansion, only_counts && call != NULL, "this is no count of a union of joins"))
    return;

  guint n = planarium_definition_n_branches (call->definition);
  const PlanariumQuery **branches = g_newa (const PlanariumQuery *, n);
  for (guint b = 0; b < n; b++)
    branches[b] = count_branch (&atom, call, b);
  total.body =
      query_of (pool, PLANARIUM_ATOM_CALL, planarium_definition_new (pool, "counts", branches, n), atom.n_args + 1);
  total.aggregates = sums;
  atom.derived = planarium_derived_new (total);

  PlanariumQuery *draft = planarium_query_draft (query, ~planarium_atom_bit ((guint) position));
  planarium_offer (expansion, planarium_plan_derive (expansion, draft, planarium_query_add_atom (draft, atom)));
}

const PlanariumRuleModule plm_rule_counted_branches = {
  .module = { .kind = &planarium_kind_rule,
              .name = "counted-branches",
              .summary = "Count each branch of a union, and add the counts up" },
  .pays_below = TRUE,
  .expand = count_branches,
};
PLANARIUM_MODULE (plm_rule_counted_branches);
