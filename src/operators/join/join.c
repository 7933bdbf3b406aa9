/* The join. Its second input is stored, sorted by the shared columns, and the first streams by. */

#include "operators/join/join.h"

typedef struct
{
  PlmFilter filter;
  PlmJoinTable table;
} SemiJoin;

static gboolean
has_match (PlmFilter *filter, const PlanariumTerm *row)
{
  PlmRange matches = plm_join_table_find (&((SemiJoin *) filter)->table, row);

  return matches.begin < matches.end;
}

static PlmStream *
open_join (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  PlmJoinTable table = plm_join_table_new (execution, plm_node_input (node, 1), node.op->inputs[0], wish);
  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), wish);

  plm_join_table_bind (&table, stream);
  if (table.n_keys == table.relation->n_columns)
    {
      SemiJoin semi = {
        { .stage.figures = plm_node_figures (node), .keeps = has_match, .counts = TRUE, .probes = table.n_keys > 0 },
        table
      };

      plm_stream_filter (stream, &semi.filter, sizeof semi, table.registers, table.n_keys);
      return stream;
    }

  plm_stream_probe (stream, &(PlmProbe){ .stage.figures = plm_node_figures (node), .table = table }, sizeof (PlmProbe));
  return stream;
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  double rows = plm_op_rows (evaluator, op);
  double inputs[] = { plm_op_input_rows (evaluator, op, 0), plm_op_input_rows (evaluator, op, 1) };
  guint stored = op->settled || inputs[0] >= inputs[1];

  work[PLM_WORK_STORE] += plm_store_work (op->inputs[stored], inputs[stored]);
  work[PLM_WORK_PROBE] +=
      inputs[!stored] * MAX (1, op->inputs[0]->n_columns + op->inputs[1]->n_columns - op->n_columns);
  work[PLM_WORK_SLICE] += op->n_columns > op->inputs[!stored]->n_columns + 1 ? rows : MIN (rows, inputs[!stored]);
  work[PLM_WORK_COPY] += rows;
}

static void
store_smaller (PlmEvaluator *evaluator, PlmOp *op)
{
  if (plm_op_input_rows (evaluator, op, 0) < plm_op_input_rows (evaluator, op, 1))
    op->inputs = planarium_arena_copy (evaluator->pool->arena, const PlmOp *,
                                       ((const PlmOp *[]){ op->inputs[1], op->inputs[0] }), 2);
}

static char *
describe (const PlmOp *op)
{
  guint n;
  g_autofree char *keys = plm_print_join_keys (op, &n);

  if (n == 0)
    return g_strdup ("cross product");
  return g_strdup_printf ("%s on %s",
                          n == MIN (op->inputs[0]->n_columns, op->inputs[1]->n_columns) ? "semi-join" : "join", keys);
}

const PlmOperator plm_operator_join = {
  .module = { .kind = &planarium_kind_operator,
              .name = "join",
              .summary = "Store the second input, and stream the first by" },
  .commutes = TRUE,
  .walks = plm_op_rows,
  .work = add_work,
  .settle = store_smaller,
  .open = open_join,
  .describe = describe,
  .arguments = plm_no_arguments,
  .sql = plm_sql_of_inputs,
};
PLANARIUM_MODULE (plm_operator_join);

PlmOp *
planarium_plan_natural_join (const PlmOp *left, const PlmOp *right)
{
  return plm_op_extend (&(PlmOp){ .type = &plm_operator_join,
                                  .scope = left->scope,
                                  .covers = right->covers,
                                  .n_inputs = 2,
                                  .inputs = (const PlmOp *[]){ left, right } },
                        right->columns, right->n_columns);
}
