/* Projection, which removes the duplicates that it makes. */

#include "operators/class.h"
#include "operators/operators.h"

#include <planarium/derived.h>
#include <string.h>

static void
drop_values (PlmStage *stage, const PlanariumTerm *values G_GNUC_UNUSED, guint32 n G_GNUC_UNUSED)
{
  plm_stage_emit_row (stage);
}

static gboolean
keeps_register (const PlmOp *op, const PlmStream *stream, guint kept)
{
  for (guint i = 0; i < stream->n_columns; i++)
    if (stream->registers[i] == kept && planarium_plan_has_column (op, stream->columns[i]))
      return TRUE;
  return FALSE;
}

static gboolean
keeps_all (const PlmOp *op, const PlanariumArg *args, guint n)
{
  for (guint i = 0; i < n; i++)
    if (planarium_is_variable (args[i]) && !planarium_plan_has_column (op, args[i]))
      return FALSE;
  return TRUE;
}

static gboolean
is_computed_from_kept (const PlmOp *op, const PlanariumAtom *extension, PlanariumArg column)
{
  gint made =
      planarium_args_find (extension->args, extension->n_args, column) - (gint) extension->derived->body->n_head;
  g_autoptr (GArray) read = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));

  if (made >= 0)
    planarium_expression_arguments (extension->derived->values[made], extension->args, read);
  return made >= 0 && keeps_all (op, (const PlanariumArg *) read->data, read->len);
}

static gboolean
determines (const PlanariumGraph *graph, const PlmOp *op, const PlanariumAtom *atom, PlanariumArg column)
{
  if (atom->kind == PLANARIUM_ATOM_EDGE)
    return keeps_all (op, atom->args + 1, 1);
  if (atom->kind == PLANARIUM_ATOM_DERIVED)
    return atom->derived->kind == PLANARIUM_DERIVED_EXTEND && is_computed_from_kept (op, atom, column);
  return atom->kind == PLANARIUM_ATOM_PROPERTY && !planarium_is_variable (atom->args[1])
         && keeps_all (op, atom->args, 1)
         && !plm_graph_has_several (
             graph,
             planarium_graph_find_key (graph, planarium_pool_get_constant (op->scope->pool, atom->args[1]).text));
}

/* Whether @column follows from those that are kept, as the one value of a property does. No two rows then become one.
 */
static gboolean
is_determined (const PlanariumGraph *graph, const PlmOp *op, PlanariumArg column)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (op->scope, column) & op->covers)
    if (determines (graph, op, &op->scope->atoms[i], column))
      return TRUE;
  return FALSE;
}

static PlmStream *
open_project (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  const PlmOp *op = node.op, *input = op->inputs[0];
  PlanariumArg dropped = PLM_ANY_COLUMN;

  for (guint i = 0; i < input->n_columns; i++)
    if (!planarium_plan_has_column (op, input->columns[i]) && !is_determined (execution->graph, op, input->columns[i]))
      dropped = input->columns[i];

  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), dropped != PLM_ANY_COLUMN ? dropped : wish);
  gboolean drops_open = FALSE, drops_other = FALSE;
  for (guint i = 0; i < stream->n_columns; i++)
    if (keeps_register (op, stream, stream->registers[i]))
      continue;
    else if (stream->registers[i] == stream->open)
      drops_open = TRUE;
    else if (is_determined (execution->graph, op, stream->columns[i]))
      stream->grouping = PLM_GROUPED_NOT;
    else
      drops_other = TRUE;
  if (drops_open && input->type == &plm_operator_select)
    plm_stream_select_any (stream, plm_node_figures (plm_node_input (node, 0)));
  if (drops_other || (drops_open && !plm_stream_claim_groups (stream)))
    return plm_stream_regroup (stream, op->columns, op->n_columns, wish);
  if (drops_open)
    {
      plm_stream_add (stream, &(PlmStage){ .push = drop_values }, sizeof (PlmStage));
      stream->open = PLM_NO_REGISTER;
      stream->grouping = PLM_GROUPED;
    }
  return stream;
}

static gboolean
only_reorders (const PlmOp *op)
{
  for (guint i = 0; i < op->inputs[0]->n_columns; i++)
    if (!planarium_plan_has_column (op, op->inputs[0]->columns[i]))
      return FALSE;
  for (guint i = 0; i < op->n_columns; i++)
    if (!planarium_is_variable (op->columns[i]))
      return FALSE;
  return TRUE;
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  work[PLM_WORK_OPERATOR] -= 0.9; /* most only rename registers */
  if (op->n_columns < op->inputs[0]->n_columns)
    work[PLM_WORK_STORE] += plm_store_work (op, plm_op_input_rows (evaluator, op, 0));
}

static char *
describe (const PlmOp *op)
{
  return plm_with_verb ("project", op->n_columns > 0 ? plm_print_args (op->scope, op->columns, op->n_columns)
                                                     : g_strdup ("no column"));
}

const PlmOperator plm_operator_project = {
  .module = { .kind = &planarium_kind_operator, .name = "project", .summary = "Keep some columns, and each row once" },
  .is_idle = only_reorders,
  .work = add_work,
  .open = open_project,
  .describe = describe,
  .arguments = plm_no_arguments,
  .sql = plm_sql_of_inputs,
};
PLANARIUM_MODULE (plm_operator_project);

const PlmOp *
planarium_plan_project (const PlmOp *input, const PlanariumArg *columns, guint n)
{
  if (n == input->n_columns && (n == 0 || memcmp (columns, input->columns, n * sizeof *columns) == 0))
    return input;
  return plm_op_new (&(PlmOp){ .type = &plm_operator_project,
                               .scope = input->scope,
                               .covers = input->covers,
                               .n_columns = n,
                               .columns = columns,
                               .n_inputs = 1,
                               .inputs = &input });
}

const PlmOp *
planarium_plan_narrow (const PlmOp *input)
{
  PlanariumArg *columns = g_newa (PlanariumArg, input->scope->n_variables + 1);
  const PlmOp *selected = planarium_plan_select (input, planarium_query_filters_within (input->scope, input->covers));
  guint n = planarium_query_needed (input->scope, selected->covers, columns);

  return n < selected->n_columns ? planarium_plan_project (selected, columns, n) : selected;
}
