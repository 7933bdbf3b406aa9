/* Selection, by the filters that the operator covers and its input does not. */

#include "operators/class.h"

static PlanariumAtomSet
filters_of (const PlmOp *op)
{
  return op->covers & ~op->inputs[0]->covers;
}

/* Where nothing needs the column that the input adds last, the tests of a slice end at the first value that passes. */
static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  double tests = plm_op_input_rows (evaluator, op, 0);

  if (op->inputs[0]->group == NULL && op->n_columns > 1
      && !planarium_query_needs (op->scope, op->covers, op->columns[op->n_columns - 1]))
    tests =
        fmin (tests, plm_atoms_rows (evaluator, op->scope, op->inputs[0]->covers, NULL, op->columns, op->n_columns - 1)
                         * (1 + tests / fmax (plm_op_rows (evaluator, op), 1)));
  work[PLM_WORK_PROBE] += 2 * tests;
}

static PlmStream *
open_select (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), wish);

  PLANARIUM_FOR_EACH_ATOM (i, filters_of (node.op))
    plm_stream_select (stream, &node.op->scope->atoms[i]);
  return stream;
}

static char *
describe (const PlmOp *op)
{
  return plm_with_verb ("select", planarium_print_body (planarium_query_draft (op->scope, filters_of (op)), ", "));
}

static PlmSqlTable
write_sql (PlmSql *sql, PlmNode node)
{
  PlmSelect select = plm_select_inputs (sql, node);

  PLANARIUM_FOR_EACH_ATOM (i, filters_of (node.op))
    plm_select_filter (&select, &node.op->scope->atoms[i]);
  return plm_select_finish (&select, node.op);
}

const PlmOperator plm_operator_select = {
  .module = { .kind = &planarium_kind_operator, .name = "select", .summary = "Keep the rows that pass some filters" },
  .work = add_work,
  .open = open_select,
  .describe = describe,
  .sql = write_sql,
};
PLANARIUM_MODULE (plm_operator_select);

const PlmOp *
planarium_plan_select (const PlmOp *input, PlanariumAtomSet filters)
{
  if ((filters & ~input->covers) == 0)
    return input;
  return plm_op_extend (
      &(PlmOp){
          .type = &plm_operator_select, .scope = input->scope, .covers = filters, .n_inputs = 1, .inputs = &input },
      NULL, 0);
}
