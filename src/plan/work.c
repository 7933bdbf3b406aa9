#include "plan/work.h"

#include "plan/memo.h"

/* The order of columns does not change a size, so one order serves for all. Constants are noted past the variables. */
double
plm_atoms_rows (PlmEvaluator *evaluator, const PlanariumQuery *scope, PlanariumAtomSet atoms, const PlmOp *op,
                const PlanariumArg *more, guint n_more)
{
  PlanariumArg *head = g_newa (PlanariumArg, scope->n_variables + 1);
  gboolean *is_column = g_newa0 (gboolean, scope->n_variables + 1);
  guint n = 0;

  for (guint c = 0; op != NULL && c < op->n_columns; c++)
    is_column[MIN ((guint) op->columns[c], scope->n_variables)] = TRUE;
  for (guint c = 0; c < n_more; c++)
    is_column[MIN ((guint) more[c], scope->n_variables)] = TRUE;
  for (PlanariumArg v = 0; v < (PlanariumArg) scope->n_variables; v++)
    if (is_column[v])
      head[n++] = v;
  return plm_estimate (evaluator, planarium_query_part (scope, atoms, head, n));
}

double
plm_op_rows (PlmEvaluator *evaluator, const PlmOp *op)
{
  return op->group != NULL ? plm_estimate (evaluator, op->group->query)
                           : plm_atoms_rows (evaluator, op->scope, op->covers, op, NULL, 0);
}

double
plm_op_input_rows (PlmEvaluator *evaluator, const PlmOp *op, guint i)
{
  return i < op->n_inputs ? plm_op_rows (evaluator, op->inputs[i]) : 0;
}

static PlmOp
priced_as (const PlmOp *op)
{
  return (PlmOp){ .type = op->forced ? op->type->base : op->type };
}

double
plm_op_walks (PlmEvaluator *evaluator, const PlmOp *op)
{
  PlmOp priced = priced_as (op);

  return PLM_METHOD (&priced, walks) != NULL ? PLM_METHOD (&priced, walks) (evaluator, op) : 0;
}

void
plm_op_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  PlmOp priced = priced_as (op);

  work[PLM_WORK_OPERATOR] += op->group == NULL;
  for (guint i = op->n_inputs - op->n_stored; i < op->n_inputs; i++)
    work[PLM_WORK_STORE] += plm_op_rows (evaluator, op->inputs[i]);
  if (PLM_METHOD (&priced, work) != NULL)
    PLM_METHOD (&priced, work) (evaluator, op, work);
}
