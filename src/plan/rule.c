#include "plan/rule.h"

#include "base/getter.h"

const PlanariumKind planarium_kind_rewrite = { .name = "rewrite" };

PLM_GETTER (const PlanariumQuery *, planarium_expansion_root, PlanariumExpansion, memo->root->query)
PLM_GETTER (gboolean, planarium_expansion_is_narrow, PlanariumExpansion, memo->narrow)
PLM_GETTER (PlanariumAtomSet, planarium_expansion_reversed, PlanariumExpansion, reversed)
PLM_GETTER (const GPtrArray *, planarium_expansion_kernels, PlanariumExpansion, memo->kernels)

PLM_GETTER (const PlanariumQuery *, planarium_plan_scope, PlanariumPlan, scope)
PLM_GETTER (PlanariumAtomSet, planarium_plan_covers, PlanariumPlan, covers)
PLM_GETTER (guint, planarium_plan_n_columns, PlanariumPlan, n_columns)
PLM_GETTER (const PlanariumArg *, planarium_plan_columns, PlanariumPlan, columns)

gboolean
planarium_plan_has_column (const PlanariumPlan *plan, PlanariumArg arg)
{
  return plan != NULL && planarium_args_find (plan->columns, plan->n_columns, arg) >= 0;
}

const PlanariumPlan *
planarium_plan_by_kernel (const PlanariumPlan *plan, const PlanariumModule *kernel)
{
  return plm_kernel_applies ((const PlmOperator *) kernel, plan) ? plm_op_derive (plan, (const PlmOperator *) kernel)
                                                                 : NULL;
}

PlanariumContext *
planarium_expansion_context (PlanariumExpansion *expansion)
{
  return expansion->memo->evaluator->context;
}

void
planarium_decline (PlanariumExpansion *expansion, const char *reason)
{
  expansion->refusal = reason;
}

const GPtrArray *
plm_rules_with (PlanariumContext *context, const PlanariumRuleModule *extra)
{
  GPtrArray *rules = planarium_arena_list (context->arena);

  g_ptr_array_extend (rules, (GPtrArray *) plm_strategy_modules (context->strategy, &planarium_kind_rule), NULL, NULL);
  g_ptr_array_add (rules, (gpointer) extra);
  return rules;
}

gboolean
plm_expansion_insist (PlanariumExpansion *expansion, gboolean condition, const char *complaint)
{
  if (!condition)
    planarium_limits_stop (expansion->memo->evaluator->context->limits, PLANARIUM_ERROR_CHECK, "the rule `%s` %s",
                           expansion->rule->module.name, complaint);
  return condition;
}

gboolean
plm_expansion_add (PlanariumExpansion *expansion, const PlmOp *root)
{
  PlanariumMemo *memo = expansion->memo;

  memo->exceeded |= memo->alternatives->len >= memo->budget;
  if (memo->exceeded)
    return FALSE;

  PlanariumAlternative *alternative =
      plm_alternative_new (expansion->proposer != NULL ? expansion->proposer : expansion->rule, expansion->group, root);
  alternative->maker = expansion->rule;
  alternative->id = memo->alternatives->len;
  g_ptr_array_add (memo->alternatives, alternative);
  return alternative->id % 1024 != 1023 || planarium_limits_poll (memo->evaluator->context->limits);
}

double
planarium_expansion_option (const PlanariumExpansion *expansion, const char *option)
{
  return planarium_strategy_number (expansion->memo->evaluator->context->strategy, &expansion->rule->module, option);
}

static gint
only_of (PlanariumExpansion *expansion, const PlanariumQuery *query, PlanariumAtomSet binders, PlanariumAtomKind kind)
{
  static const char *const reasons[] = {
    [PLANARIUM_ATOM_PATH] = "this is not a single path",
    [PLANARIUM_ATOM_EDGE] = "this is not a single E atom",
    [PLANARIUM_ATOM_PROPERTY] = "this is not a single P atom",
    [PLANARIUM_ATOM_CALL] = "this is not a single call of a rule",
    [PLANARIUM_ATOM_VALUES] = "this is not a single table of values",
    [PLANARIUM_ATOM_VIEW] = "this is not a single view",
    [PLANARIUM_ATOM_OUTER] = "this is not a single outer join",
  };
  const char *reason =
      kind < G_N_ELEMENTS (reasons) && reasons[kind] != NULL ? reasons[kind] : "this is not a single atom of its kind";
  guint first = planarium_atoms_first (binders);

  return planarium_require (expansion, planarium_atoms_count (binders) == 1 && query->atoms[first].kind == kind, reason)
             ? (gint) first
             : -1;
}

gint
planarium_only_atom (PlanariumExpansion *expansion, const PlanariumQuery *query, PlanariumAtomKind kind)
{
  return only_of (expansion, query, planarium_query_binders (query), kind);
}

gint
planarium_only_atom_but_seed (PlanariumExpansion *expansion, const PlanariumQuery *query, PlanariumAtomKind kind)
{
  return only_of (expansion, query,
                  planarium_query_binders (query) & ~planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_VIEW), kind);
}
