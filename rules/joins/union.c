/* Union: a call becomes the union of the rules that define it.
 *
 *   □(Q ← B₁; …; Q ← Bₙ)  ⇒  □(Q ← B₁) ∪ … ∪ □(Q ← Bₙ)
 *
 * The call's constants, its filters and its seed go into every branch, which is how they reach nested closures. */

#include "rules/rules.h"

/* A call that stands alone has room for whatever rewrites have made of its rules. */
static gboolean
has_room (const PlanariumQuery *query, const PlanariumDefinition *definition)
{
  for (guint i = 0; planarium_query_n_atoms (query) > 1 && i < planarium_definition_n_branches (definition); i++)
    if (planarium_query_n_atoms (query) + planarium_query_n_atoms (planarium_definition_branch (definition, i))
        > PLANARIUM_MAX_ATOMS + 1)
      return FALSE;
  return TRUE;
}

static void
unfold_call (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  gint atom = planarium_only_atom_but_seed (expansion, query, PLANARIUM_ATOM_CALL);

  if (atom < 0)
    return;

  const PlanariumAtom *call = planarium_query_atom (query, atom);
  if (!has_room (query, call->definition))
    {
      if (planarium_query_n_atoms (query) > 1 && planarium_query_binders (query) == planarium_atom_bit (atom))
        planarium_offer (expansion, planarium_plan_subset (expansion, query, planarium_atom_bit (atom)));
      return;
    }

  guint n = planarium_definition_n_branches (call->definition);
  g_autofree const PlanariumPlan **branches = g_new0 (const PlanariumPlan *, n);
  for (guint i = 0; i < n; i++)
    {
      PlanariumQuery *branch = planarium_query_draft (query, ~planarium_atom_bit (atom));

      planarium_query_inline (branch, planarium_definition_branch (call->definition, i), call->args);
      branches[i] = planarium_plan_whole (expansion, branch);
    }
  planarium_offer (expansion, n > 1 ? planarium_plan_union (query, branches, n) : branches[0]);
}

const PlanariumRuleModule plm_rule_union = {
  .module = { .kind = &planarium_kind_rule,
              .name = "union",
              .summary = "Plan each rule of a head apart",
              .source = PLM_PAPER_NAVIGATIONAL ", appendix §4" },
  .essential = TRUE,
  .expand = unfold_call,
};
PLANARIUM_MODULE (plm_rule_union);
