#include "plan/rule.h"

static void
count_ops (PlmAlternative *alternative, const PlmOp *op)
{
  for (guint i = 0; i < op->n_inputs; i++)
    count_ops (alternative, op->inputs[i]);
  if (alternative->ops != NULL)
    alternative->ops[alternative->n_ops] = op;
  if (alternative->ops != NULL && op->kind == PLM_OP_GROUP)
    alternative->inputs[alternative->n_inputs] = op;
  alternative->n_ops++;
  alternative->n_inputs += op->kind == PLM_OP_GROUP;
}

gboolean
plm_expansion_offer (PlmExpansion *expansion, const PlmOp *op)
{
  PlmMemo *memo = expansion->memo;
  const PlmQuery *scope = op->scope;
  PlmArena *arena = scope->pool->arena;

  memo->exceeded |= memo->alternatives->len >= memo->budget;
  if (memo->exceeded)
    return FALSE;

  PlmAlternative *alternative = plm_arena_make (arena, PlmAlternative, 1), sizes = { 0 };
  const PlmOp *root = plm_op_project (plm_op_select (op, plm_query_all (scope)), scope->head, scope->n_head);

  count_ops (&sizes, root);
  *alternative = (PlmAlternative){ memo->alternatives->len,
                                   expansion->rule,
                                   expansion->group,
                                   root,
                                   .ops = plm_arena_make (arena, const PlmOp *, sizes.n_ops),
                                   .inputs = plm_arena_make (arena, const PlmOp *, sizes.n_inputs) };
  count_ops (alternative, root);
  g_ptr_array_add (memo->alternatives, alternative);
  return alternative->id % 1024 != 1023 || plm_limits_poll (memo->evaluator->context->limits);
}

double
plm_expansion_option (const PlmExpansion *expansion, const char *option)
{
  return plm_strategy_number (expansion->memo->evaluator->context->strategy, &expansion->rule->module, option);
}

gboolean
plm_expansion_uses (const PlmExpansion *expansion, const PlmRule *rule)
{
  return plm_strategy_has (expansion->memo->evaluator->context->strategy, &rule->module);
}

PlmOp *
plm_expansion_group (PlmExpansion *expansion, const PlmQuery *scope, PlmAtomSet atoms, const PlmArg *columns, guint n)
{
  return plm_op_new ((PlmOp){ PLM_OP_GROUP, scope, atoms, n, columns,
                              .group = plm_memo_group (expansion->memo, plm_query_part (scope, atoms, columns, n)) });
}

PlmOp *
plm_expansion_part (PlmExpansion *expansion, const PlmQuery *scope, PlmAtomSet binders)
{
  PlmAtomSet atoms = binders | plm_query_filters_within (scope, binders);
  PlmArg *columns = g_newa (PlmArg, scope->n_variables + 1);

  return plm_expansion_group (expansion, scope, atoms, columns, plm_query_needed (scope, atoms, columns));
}

PlmOp *
plm_expansion_whole (PlmExpansion *expansion, const PlmQuery *query)
{
  return plm_expansion_group (expansion, query, plm_query_all (query), query->head, query->n_head);
}

static guint
list_wave_columns (const PlmOp *op, const PlmWave *wave, PlmArg *columns)
{
  gboolean keeps_start =
      wave->keeps_start || op->start == op->end || plm_query_needs (op->scope, op->covers, op->start);
  guint n = 0;

  for (guint i = 0; wave->seed != NULL && i < wave->seed->n_columns; i++)
    if (keeps_start || wave->seed->columns[i] != op->start)
      columns[n++] = wave->seed->columns[i];
  if (wave->seed == NULL && keeps_start && plm_is_variable (op->start))
    columns[n++] = op->start;
  if (plm_is_variable (op->end) && plm_args_find (columns, n, op->end) < 0)
    columns[n++] = op->end;
  return n;
}

PlmOp *
plm_expansion_wavefront (PlmExpansion *expansion, PlmWave wave)
{
  PlmPool *pool = wave.scope->pool;
  const PlmAtom *atom = &wave.scope->atoms[wave.atom];
  const PlmPath *path = wave.path != NULL ? wave.path : atom->path;
  PlmArg *columns = g_newa (PlmArg, wave.scope->n_variables + 1);
  PlmOp op = { PLM_OP_WAVEFRONT,
               wave.scope,
               plm_atom_bit (wave.atom) | (wave.seed != NULL ? wave.seed->covers : 0),
               .columns = columns,
               .atom = atom,
               .path = wave.direction == PLM_FORWARD ? path : plm_path_inverse (pool, path),
               .direction = wave.direction,
               .start = atom->args[wave.direction],
               .end = atom->args[plm_opposite (wave.direction)] };
  g_autoptr (GPtrArray) letters = g_ptr_array_new ();

  plm_path_letters (op.path, letters);

  g_autofree const PlmOp **inputs = g_new0 (const PlmOp *, letters->len + 1);
  if (wave.seed != NULL)
    inputs[op.n_inputs++] = wave.seed;
  for (guint i = 0; i < letters->len; i++)
    {
      const PlmQuery *stored = plm_letter_query (pool, letters->pdata[i]);

      if (stored == NULL)
        continue;
      letters->pdata[op.n_stored++] = letters->pdata[i];
      inputs[op.n_inputs++] = plm_expansion_whole (expansion, stored);
    }
  op.inputs = inputs;
  op.stored = plm_arena_copy (pool->arena, const PlmPath *, letters->pdata, op.n_stored);
  op.n_columns = list_wave_columns (&op, &wave, columns);
  return plm_op_new (op);
}
