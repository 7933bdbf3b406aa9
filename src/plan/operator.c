#include "plan/operator.h"

#include <string.h>

PlmOp *
plm_op_new (PlmOp model)
{
  PlmArena *arena = model.scope->pool->arena;

  model.columns = plm_arena_copy (arena, PlmArg, model.columns, model.n_columns);
  model.inputs = plm_arena_copy (arena, const PlmOp *, model.inputs, model.n_inputs);
  return plm_arena_copy (arena, PlmOp, &model, 1);
}

const PlmQuery *
plm_letter_query (PlmPool *pool, const PlmPath *letter)
{
  switch (letter->kind)
    {
    case PLM_PATH_CALL:
      return plm_query_of_definition (pool, letter->definition);
    case PLM_PATH_VIEW:
      return plm_query_of_path (pool, letter->parts[0], TRUE);
    case PLM_PATH_EXISTS:
      return plm_query_of_path (pool, letter->parts[0], FALSE);
    default:
      return NULL;
    }
}

PlmOp *
plm_op_unit (const PlmQuery *scope)
{
  return plm_op_new ((PlmOp){ .kind = PLM_OP_UNIT, .scope = scope });
}

/* Gives @op the columns of @input (which may be NULL), and then the variables among @more that are new. */
static PlmOp *
extend (PlmOp op, const PlmOp *input, const PlmArg *more, guint n_more)
{
  PlmArg *columns = g_newa (PlmArg, op.scope->n_variables + 1);

  for (guint i = 0; input != NULL && i < input->n_columns; i++)
    columns[op.n_columns++] = input->columns[i];
  for (guint i = 0; i < n_more; i++)
    if (plm_is_variable (more[i]) && plm_args_find (columns, op.n_columns, more[i]) < 0)
      columns[op.n_columns++] = more[i];
  op.columns = columns;
  op.covers |= input != NULL ? input->covers : 0;
  return plm_op_new (op);
}

PlmOp *
plm_op_lookup (const PlmQuery *scope, guint atom, const PlmOp *seed)
{
  PlmOp op = { PLM_OP_LOOKUP,       scope,
               plm_atom_bit (atom), .n_inputs = seed != NULL,
               .inputs = &seed,     .atom = &scope->atoms[atom] };

  return extend (op, seed, op.atom->args, op.atom->n_args);
}

PlmOp *
plm_op_join (const PlmOp *left, const PlmOp *right)
{
  const PlmOp *inputs[] = { left, right };

  return extend ((PlmOp){ PLM_OP_JOIN, left->scope, right->covers, .n_inputs = 2, .inputs = inputs }, left,
                 right->columns, right->n_columns);
}

PlmOp *
plm_op_union (const PlmQuery *query, const PlmOp *const *inputs, guint n)
{
  return plm_op_new ((PlmOp){ PLM_OP_UNION, query, plm_query_all (query), query->n_head, query->head, n, inputs });
}

PlmOp *
plm_op_let (const PlmOp *view, const PlmOp *body)
{
  const PlmOp *inputs[] = { view, body };

  return plm_op_new ((PlmOp){ PLM_OP_LET, body->scope, body->covers, body->n_columns, body->columns, 2, inputs,
                              .view = plm_op_query (view) });
}

const PlmOp *
plm_op_select (const PlmOp *input, PlmAtomSet filters)
{
  if ((filters & ~input->covers) == 0)
    return input;
  return plm_op_new (
      (PlmOp){ PLM_OP_SELECT, input->scope, input->covers | filters, input->n_columns, input->columns, 1, &input });
}

const PlmOp *
plm_op_project (const PlmOp *input, const PlmArg *columns, guint n)
{
  if (n == input->n_columns && (n == 0 || memcmp (columns, input->columns, n * sizeof *columns) == 0))
    return input;
  return plm_op_new ((PlmOp){ PLM_OP_PROJECT, input->scope, input->covers, n, columns, 1, &input });
}

const PlmOp *
plm_op_narrow (const PlmOp *input)
{
  PlmArg *columns = g_newa (PlmArg, input->scope->n_variables + 1);
  const PlmOp *selected = plm_op_select (input, plm_query_filters_within (input->scope, input->covers));
  guint n = plm_query_needed (input->scope, selected->covers, columns);

  return n < selected->n_columns ? plm_op_project (selected, columns, n) : selected;
}
