#include "plan/rule.h"

const PlmKind plm_kind_rewrite = { .name = "rewrite" };
const PlmKind plm_kind_rule = { .name = "rule" };

static int
compare_rules (gconstpointer a, gconstpointer b)
{
  return (*(const PlmRule *const *) a)->last - (*(const PlmRule *const *) b)->last;
}

PlmMemo *
plm_memo_new (PlmEvaluator *evaluator, const PlmQuery *query, guint budget)
{
  PlmArena *arena = evaluator->pool->arena;
  const PlmStrategy *strategy = evaluator->context->strategy;
  const GPtrArray *modules = plm_registry_modules (plm_strategy_registry (strategy));
  PlmMemo *memo = plm_arena_make (arena, PlmMemo, 1);

  *memo = (PlmMemo){ evaluator,
                     NULL,
                     plm_arena_list (arena),
                     plm_arena_list (arena),
                     budget,
                     .kernels = plm_arena_list (arena),
                     .rules = plm_arena_list (arena),
                     .fallbacks = plm_arena_list (arena),
                     .by_query = plm_arena_table (arena) };
  for (guint i = 0; i < modules->len; i++)
    {
      const PlmModule *module = modules->pdata[i];

      if (g_str_equal (module->kind->name, "kernel") && plm_strategy_has (strategy, module))
        g_ptr_array_add (memo->kernels, (gpointer) module);
      if (module->kind != &plm_kind_rule)
        continue;
      if (plm_strategy_has (strategy, module))
        g_ptr_array_add (memo->rules, (gpointer) module);
      else if (((const PlmRule *) module)->essential)
        g_ptr_array_add (memo->fallbacks, (gpointer) module);
    }
  g_ptr_array_sort (memo->rules, compare_rules);
  memo->root = plm_memo_group (memo, query);
  return memo;
}

PlmGroup *
plm_memo_group (PlmMemo *memo, const PlmQuery *query)
{
  PlmGroup *group = g_hash_table_lookup (memo->by_query, query);

  if (group == NULL)
    {
      group = plm_arena_make (query->pool->arena, PlmGroup, 1);
      *group = (PlmGroup){ .id = memo->groups->len, .query = query };
      g_ptr_array_add (memo->groups, group);
      g_hash_table_insert (memo->by_query, (gpointer) query, group);
    }
  return group;
}

static void
record_refusal (PlmGroup *group, PlmRefusal refusal)
{
  if (group->refusals == NULL)
    group->refusals = plm_arena_array (group->query->pool->arena, sizeof refusal);
  g_array_append_val (group->refusals, refusal);
}

static void
apply_rules (PlmMemo *memo, PlmGroup *group, const GPtrArray *rules)
{
  PlmContext *context = memo->evaluator->context;

  for (guint i = 0; i < rules->len && !memo->exceeded; i++)
    {
      PlmExpansion expansion = { memo, group, rules->pdata[i], "it finds nothing to add here" };
      g_auto (PlmCall) call = plm_call_begin (context, &expansion.rule->module);
      guint before = memo->alternatives->len;

      expansion.rule->expand (&expansion, group->query);
      if (context->trace != NULL && memo->alternatives->len == before)
        record_refusal (group, (PlmRefusal){ expansion.rule, expansion.refusal });
    }
}

gboolean
plm_memo_expand (PlmMemo *memo, PlmGroup *group)
{
  PlmLimits *limits = memo->evaluator->context->limits;
  guint first = memo->alternatives->len;

  if (!group->expanded)
    {
      apply_rules (memo, group, memo->rules);
      if (memo->alternatives->len == first)
        apply_rules (memo, group, memo->fallbacks);
      group->expanded = TRUE;
      group->n_alternatives = memo->alternatives->len - first;
      if (group->n_alternatives > 0)
        group->alternatives = plm_arena_copy (group->query->pool->arena, PlmAlternative *,
                                              memo->alternatives->pdata + first, group->n_alternatives);
      else if (!memo->exceeded)
        plm_limits_stop (limits, PLM_ERROR_UNSUPPORTED,
                         "no rule has a plan for a part of this query; try `-s reference`");
      if (group->id % 64 == 63)
        plm_limits_poll (limits);
    }
  return !memo->exceeded && !plm_limits_reached (limits);
}

gboolean
plm_memo_fill (PlmMemo *memo)
{
  for (guint i = 0; i < memo->groups->len; i++)
    if (!plm_memo_expand (memo, memo->groups->pdata[i]))
      return FALSE;
  return TRUE;
}

const PlmQuery *
plm_op_query (const PlmOp *op)
{
  return op->kind == PLM_OP_GROUP ? op->group->query
                                  : plm_query_part (op->scope, op->covers, op->columns, op->n_columns);
}
