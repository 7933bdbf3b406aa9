#include "plan/memo.h"

#include "base/getter.h"

#include <string.h>

const PlanariumKind planarium_kind_rule = { .name = "rule" };

/* No built-in rule comes near it. Searches recurse this deep. */
enum
{
  MAX_DEPTH = 4000
};

PLM_GETTER (PlanariumContext *, planarium_memo_context, PlanariumMemo, evaluator->context)
PLM_GETTER (PlanariumGroup *, planarium_memo_root, PlanariumMemo, root)
PLM_GETTER (const PlanariumQuery *, planarium_group_query, PlanariumGroup, query)

const PlanariumAlternative *
planarium_group_alternative (const PlanariumGroup *group, guint i)
{
  return i < group->n_alternatives ? group->alternatives[i] : NULL;
}

PlanariumGroup *
planarium_alternative_input (const PlanariumAlternative *alternative, guint i)
{
  return i < alternative->n_inputs ? alternative->inputs[i]->group : NULL;
}

static const PlmOperator *
forced_kernel (PlanariumContext *context)
{
  const PlanariumRegistry *registry = plm_strategy_registry (context->strategy);
  const char *name = planarium_strategy_text (
      context->strategy, planarium_registry_find (registry, &plm_kind_kernel, "wavefront", NULL), "force");
  g_autoptr (GError) error = NULL;
  const PlanariumModule *kernel =
      g_str_equal (name, "none") ? NULL : planarium_registry_find (registry, &plm_kind_kernel, name, &error);

  if (error != NULL)
    planarium_limits_stop (context->limits, PLANARIUM_ERROR_INPUT, "%s", error->message);
  return (const PlmOperator *) kernel;
}

PlanariumMemo *
plm_memo_new (PlmEvaluator *evaluator, const PlanariumQuery *query, guint budget)
{
  PlanariumArena *arena = evaluator->pool->arena;
  const PlanariumStrategy *strategy = evaluator->context->strategy;
  PlanariumMemo *memo = planarium_arena_make (arena, PlanariumMemo, 1);

  *memo = (PlanariumMemo){ evaluator,
                           NULL,
                           planarium_arena_list (arena),
                           planarium_arena_list (arena),
                           budget,
                           .kernels = plm_strategy_modules (strategy, &plm_kind_kernel),
                           .rules = evaluator->rules != NULL ? evaluator->rules
                                                             : plm_strategy_modules (strategy, &planarium_kind_rule),
                           .by_query = planarium_arena_table (arena) };
  memo->forced = forced_kernel (evaluator->context);
  memo->root = plm_memo_group (memo, query);

  /* Its first rows are not the group of all its rows, which a plan for them may use. */
  if (query == evaluator->limited && query->n_head > 0)
    g_hash_table_remove (memo->by_query, query);
  return memo;
}

void
plm_memo_leave_out (PlanariumMemo *memo, const PlanariumRuleModule *rule)
{
  GPtrArray *others = planarium_arena_list (memo->evaluator->pool->arena);

  for (guint i = 0; i < memo->rules->len; i++)
    if (memo->rules->pdata[i] != rule)
      g_ptr_array_add (others, memo->rules->pdata[i]);
  memo->rules = others;
}

PlanariumGroup *
plm_memo_group (PlanariumMemo *memo, const PlanariumQuery *query)
{
  PlanariumGroup *group = g_hash_table_lookup (memo->by_query, query);

  if (group == NULL)
    {
      group = planarium_arena_make (query->pool->arena, PlanariumGroup, 1);
      *group = (PlanariumGroup){ .id = memo->groups->len, .query = query };
      g_ptr_array_add (memo->groups, group);
      g_hash_table_insert (memo->by_query, (gpointer) query, group);
    }
  return group;
}

static void
count_ops (PlanariumAlternative *alternative, const PlmOp *op)
{
  for (guint i = 0; i < op->n_inputs; i++)
    count_ops (alternative, op->inputs[i]);
  if (alternative->ops != NULL)
    alternative->ops[alternative->n_ops] = op;
  if (alternative->ops != NULL && op->group != NULL)
    alternative->inputs[alternative->n_inputs] = op;
  alternative->n_ops++;
  alternative->n_inputs += op->group != NULL;
}

PlanariumAlternative *
plm_alternative_new (const PlanariumRuleModule *rule, PlanariumGroup *group, const PlmOp *root)
{
  PlanariumArena *arena = root->scope->pool->arena;
  PlanariumAlternative *alternative = planarium_arena_make (arena, PlanariumAlternative, 1), sizes = { 0 };

  count_ops (&sizes, root);
  *alternative = (PlanariumAlternative){ .rule = rule,
                                         .group = group,
                                         .root = root,
                                         .ops = planarium_arena_make (arena, const PlmOp *, sizes.n_ops),
                                         .inputs = planarium_arena_make (arena, const PlmOp *, sizes.n_inputs) };
  count_ops (alternative, root);
  return alternative;
}

static void
record_refusal (PlanariumGroup *group, PlmRefusal refusal)
{
  if (group->refusals == NULL)
    group->refusals = planarium_arena_array (group->query->pool->arena, sizeof refusal);
  g_array_append_val (group->refusals, refusal);
}

static void
apply_rule (PlanariumExpansion expansion, const PlanariumRuleModule *rule, const PlanariumQuery *query)
{
  PlanariumMemo *memo = expansion.memo;
  guint before = memo->alternatives->len;

  if (memo->exceeded || rule == expansion.proposer)
    return;

  g_auto (PlmCall) call = plm_call_begin (memo->evaluator->context, &rule->module);
  expansion.rule = rule;
  expansion.refusal = "it finds nothing to add here";
  rule->expand (&expansion, query);
  if (call.context->trace != NULL && memo->alternatives->len == before && expansion.proposer == NULL)
    record_refusal (expansion.group, (PlmRefusal){ .rule = rule, .reason = expansion.refusal });
}

static void
apply_own_rules (PlanariumExpansion expansion, const PlanariumQuery *query, gboolean last)
{
  const GPtrArray *rules = expansion.memo->rules;

  for (guint i = 0; i < rules->len; i++)
    if (((const PlanariumRuleModule *) rules->pdata[i])->last == last)
      apply_rule (expansion, rules->pdata[i], query);
}

static void
apply_essential_rules (PlanariumExpansion expansion, const PlanariumQuery *query)
{
  const PlanariumStrategy *strategy = expansion.memo->evaluator->context->strategy;
  const GPtrArray *modules = plm_registry_of_kind (plm_strategy_registry (strategy), &planarium_kind_rule);

  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumRuleModule *rule = modules->pdata[i];

      if (rule->essential && !g_ptr_array_find ((GPtrArray *) expansion.memo->rules, rule, NULL))
        apply_rule (expansion, rule, query);
    }
}

static void
apply_rules (PlanariumExpansion expansion, const PlanariumQuery *query)
{
  const GPtrArray *alternatives = expansion.memo->alternatives;

  expansion.first = alternatives->len;
  apply_own_rules (expansion, query, FALSE);
  expansion.n_offered = alternatives->len - expansion.first;
  if (expansion.proposer == NULL)
    apply_own_rules (expansion, query, TRUE);
  if (alternatives->len == expansion.first)
    apply_essential_rules (expansion, query);
}

void
planarium_offer_form (PlanariumExpansion *expansion, const PlanariumQuery *form)
{
  if (expansion->proposer == NULL)
    apply_rules (
        (PlanariumExpansion){ .memo = expansion->memo, .group = expansion->group, .proposer = expansion->rule },
        planarium_query_intern (form));
}

void
planarium_offer_reversed (PlanariumExpansion *expansion, const PlanariumQuery *query, PlanariumAtomSet atoms)
{
  const GPtrArray *rules = expansion->memo->rules;
  PlanariumExpansion reversed = *expansion;

  reversed.proposer = expansion->proposer != NULL ? expansion->proposer : expansion->rule;
  reversed.reversed = atoms;
  for (guint i = 0; i < rules->len; i++)
    if (((const PlanariumRuleModule *) rules->pdata[i])->reversible)
      apply_rule (reversed, rules->pdata[i], query);
}

/* Puts each input of @alternative deeper than its group, and so on down. If that comes back to @origin, the memo has a
 * cycle; if it never ends, the rules make ever new queries. */
static gboolean
sink_inputs (const PlanariumAlternative *alternative, const PlanariumGroup *origin)
{
  for (guint i = 0; i < alternative->n_inputs; i++)
    {
      PlanariumGroup *input = alternative->inputs[i]->group;

      if (input->depth > alternative->group->depth)
        continue;
      input->depth = alternative->group->depth + 1;
      if (input == origin || input->depth > MAX_DEPTH)
        return FALSE;
      for (guint j = 0; j < input->n_alternatives; j++)
        if (!sink_inputs (input->alternatives[j], origin))
          return FALSE;
    }
  return TRUE;
}

/* Whether @alternative rests on @origin. If so, the rules on the way there are added to @names. */
static gboolean
name_cycle (const PlanariumAlternative *alternative, const PlanariumGroup *origin, GHashTable *seen, GString *names)
{
  gboolean leads_back = FALSE;

  for (guint i = 0; i < alternative->n_inputs && !leads_back; i++)
    {
      const PlanariumGroup *input = alternative->inputs[i]->group;
      guint n = g_hash_table_add (seen, (gpointer) input) ? input->n_alternatives : 0;

      leads_back = input == origin;
      for (guint j = 0; j < n && !leads_back; j++)
        leads_back = name_cycle (input->alternatives[j], origin, seen, names);
    }

  g_autofree char *name = g_strdup_printf (" with `%s`", alternative->rule->module.name);
  if (leads_back && alternative->group != origin && strstr (names->str, name + strlen (" with ")) == NULL)
    g_string_append (names, name);
  return leads_back;
}

static void
refuse_cycle (PlanariumLimits *limits, const PlanariumAlternative *alternative)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  g_autoptr (GString) names = g_string_new (NULL);

  g_string_printf (names, "`%s`", alternative->rule->module.name);

  gboolean closes = name_cycle (alternative, alternative->group, seen, names);
  planarium_limits_stop (limits, PLANARIUM_ERROR_CHECK,
                         "the rule %s plans a query by %s; a rule's sub-queries must be simpler", names->str,
                         closes ? "one that rests on it" : "ever new ones");
}

gboolean
planarium_memo_expand (PlanariumMemo *memo, PlanariumGroup *group)
{
  PlanariumLimits *limits = memo->evaluator->context->limits;
  guint first = memo->alternatives->len;

  if (!group->expanded && !plm_limits_reached (limits))
    {
      apply_rules ((PlanariumExpansion){ .memo = memo, .group = group }, group->query);
      group->expanded = TRUE;
      group->n_alternatives = memo->alternatives->len - first;
      if (group->n_alternatives > 0)
        group->alternatives = planarium_arena_copy (group->query->pool->arena, PlanariumAlternative *,
                                                    memo->alternatives->pdata + first, group->n_alternatives);
      else if (!memo->exceeded)
        planarium_limits_stop (limits, PLANARIUM_ERROR_UNSUPPORTED,
                               "no rule has a plan for a part of this query; try `-s reference`");
      for (guint i = 0; i < group->n_alternatives && !plm_limits_reached (limits); i++)
        if (!sink_inputs (group->alternatives[i], group))
          refuse_cycle (limits, group->alternatives[i]);
      if (group->id % 64 == 63)
        planarium_limits_poll (limits);
    }
  return !memo->exceeded && !plm_limits_reached (limits);
}

gboolean
plm_memo_fill (PlanariumMemo *memo)
{
  for (guint i = 0; i < memo->groups->len; i++)
    if (!planarium_memo_expand (memo, memo->groups->pdata[i]))
      return FALSE;
  return TRUE;
}

const PlanariumQuery *
planarium_plan_query (const PlmOp *op)
{
  return op->group != NULL ? op->group->query
                           : planarium_query_part (op->scope, op->covers, op->columns, op->n_columns);
}
