#include "plan/operator.h"

#include "query/form/print.h"

#include <string.h>

const PlanariumKind planarium_kind_operator = { .name = "operator", .serves = "switch the rules that offer it" };
const PlanariumKind plm_kind_kernel = { .name = "kernel" };

static gsize
size_of (const PlmOperator *type)
{
  return type == NULL ? sizeof (PlmOp) : type->size > 0 ? type->size : size_of (type->base);
}

PlmOp *
plm_op_new (const PlmOp *model)
{
  PlanariumArena *arena = model->scope->pool->arena;
  PlmOp *op = planarium_arena_memdup (arena, model, size_of (model->type));

  op->columns = planarium_arena_copy (arena, PlanariumArg, model->columns, model->n_columns);
  op->inputs = planarium_arena_copy (arena, const PlmOp *, model->inputs, model->n_inputs);
  return op;
}

PlmOp *
plm_op_extend (const PlmOp *model, const PlanariumArg *more, guint n_more)
{
  const PlmOp *seed = plm_op_seed (model);
  PlmOp *op = plm_op_new (model);
  PlanariumArg *columns =
      planarium_arena_make (op->scope->pool->arena, PlanariumArg, (seed != NULL ? seed->n_columns : 0) + n_more);
  gboolean *is_column = g_newa0 (gboolean, op->scope->n_variables + 1); /* the last is for constants */

  op->n_columns = 0;
  for (guint i = 0; seed != NULL && i < seed->n_columns; i++)
    is_column[MIN ((guint) seed->columns[i], op->scope->n_variables)] = TRUE;
  for (guint i = 0; seed != NULL && i < seed->n_columns; i++)
    columns[op->n_columns++] = seed->columns[i];
  for (guint i = 0; i < n_more; i++)
    if (planarium_is_variable (more[i]) && !is_column[more[i]]++)
      columns[op->n_columns++] = more[i];
  op->columns = columns;
  op->covers |= seed != NULL ? seed->covers : 0;
  return op;
}

PlmOp *
plm_op_derive (const PlmOp *op, const PlmOperator *type)
{
  PlmOp *derived = planarium_arena_alloc (op->scope->pool->arena, size_of (type));

  memcpy (derived, op, MIN (size_of (op->type), size_of (type)));
  derived->type = type;
  derived->forced = FALSE;
  return derived;
}

void
plm_op_settle (PlmEvaluator *evaluator, const PlmOp *op)
{
  if (!op->settled && PLM_METHOD (op, settle) != NULL)
    PLM_METHOD (op, settle) (evaluator, (PlmOp *) op);
  ((PlmOp *) op)->settled = TRUE;
}

char *
plm_describe_op (const PlmOp *op)
{
  return PLM_METHOD (op, describe) (op);
}

char *
plm_with_verb (const char *verb, char *object)
{
  g_autofree char *taken = object;

  return g_strdup_printf ("%s  %s", verb, taken);
}

char *
plm_print_join_keys (const PlmOp *op, guint *n)
{
  PlanariumArg *keys = g_newa0 (PlanariumArg, op->n_columns + 1);

  *n = 0;
  for (guint i = 0; i < op->n_columns; i++)
    if (planarium_plan_has_column (op->inputs[0], op->columns[i])
        && planarium_plan_has_column (op->inputs[1], op->columns[i]))
      keys[(*n)++] = op->columns[i];
  return plm_print_args (op->scope, keys, *n);
}
