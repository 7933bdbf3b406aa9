/* A join on equalities between values. The second input is stored under the keys of its operands, and the first streams
 * by. Where `=` is the identity of terms, the key is the term. Otherwise it is a hash, and the filter itself decides
 * what matches, once for all the stored rows whose operands compare alike.
 *
 * Where nothing needs the stored columns, the first match is enough. Its edge walks are those of a join. */

#include "operators/join/join.h"
#include "query/values/hash.h"

#include <planarium/equality.h>

/* Whether @operand can be evaluated on the rows of @input, and tells them apart by a column that @other lacks. */
static gboolean
belongs_to (const PlanariumExpression *operand, const PlanariumAtom *filter, const PlmOp *input, const PlmOp *other)
{
  g_autoptr (GArray) args = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));
  gboolean is_own = FALSE;

  planarium_expression_arguments (operand, filter->args, args);
  for (guint i = 0; i < args->len; i++)
    {
      PlanariumArg arg = g_array_index (args, PlanariumArg, i);

      if (planarium_is_variable (arg) && !planarium_plan_has_column (input, arg))
        return FALSE;
      is_own |= planarium_is_variable (arg) && !planarium_plan_has_column (other, arg);
    }
  return is_own;
}

/* The side of an equality that @input has, if @other has the opposite one. Otherwise NULL. */
static const PlanariumExpression *
operand_of (const PlanariumAtom *filter, const PlmOp *input, const PlmOp *other)
{
  const PlanariumExpression *sides[] = { filter->condition->left, filter->condition->right };

  for (guint i = 0; i < 2 && planarium_expression_is_equality (filter->condition); i++)
    if (belongs_to (sides[i], filter, input, other) && belongs_to (sides[!i], filter, other, input))
      return sides[i];
  return NULL;
}

static PlanariumAtomSet
equalities_of (const PlmOp *op)
{
  return op->covers & ~op->inputs[0]->covers & ~op->inputs[1]->covers;
}

/* A stage that adds the keys of each row: one set for each choice among the values of its operands. */
typedef struct
{
  PlmStage stage;
  guint n_operands, n_hashed; /* those that are hashed come first */
  const PlmCondition **operands;
  guint *term_registers; /* by operand */
  guint hash_register;
  GArray *keys; /* a stack of PlmKey */
} Keyer;

static void
start_keyer (PlmStage *stage)
{
  ((Keyer *) stage)->keys = planarium_arena_array (stage->worker->arena, sizeof (PlmKey));
}

static void hash_from (Keyer *keyer, guint operand, guint32 hash);

static void
take_key (Keyer *keyer, guint operand, guint32 hash, PlmKey key)
{
  keyer->stage.worker->row[keyer->term_registers[operand]] = key.term;
  hash_from (keyer, operand + 1, operand == 0 ? key.hash : plm_hash_pair (hash, key.hash));
}

static void
hash_from (Keyer *keyer, guint operand, guint32 hash)
{
  PlmWorker *worker = keyer->stage.worker;
  guint first = keyer->keys->len;
  PlmKey key;

  if (operand == keyer->n_hashed)
    {
      worker->row[keyer->hash_register] = hash;
      plm_stage_emit_row (&keyer->stage);
    }
  else if (plm_operand_has_several (keyer->operands[operand]))
    {
      plm_operand_list_keys (keyer->operands[operand], worker->row, keyer->keys);
      for (guint i = first; i < keyer->keys->len && plm_worker_tick (worker, 8); i++)
        take_key (keyer, operand, hash, g_array_index (keyer->keys, PlmKey, i));
      g_array_set_size (keyer->keys, first);
    }
  else if (plm_operand_key (keyer->operands[operand], worker->row, &key))
    take_key (keyer, operand, hash, key);
}

static void
add_keys (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Keyer *keyer = (Keyer *) stage;
  PlanariumTerm *row = stage->worker->row;

  for (guint32 i = 0; i < n && plm_worker_tick (stage->worker, 8); i++)
    {
      guint operand = keyer->n_hashed;

      row[stage->open] = values[i];
      while (operand < keyer->n_operands
             && (row[keyer->term_registers[operand]] = plm_operand_term (keyer->operands[operand], row))
                    != PLANARIUM_NONE)
        operand++;
      if (operand == keyer->n_operands)
        hash_from (keyer, 0, 0);
    }
}

/* The register of each slot of @filter that @stream has. */
static const guint *
bind_slots (PlmStream *stream, const PlanariumAtom *filter)
{
  guint *registers = planarium_arena_make (stream->execution->arena, guint, filter->n_args);

  for (guint i = 0; i < filter->n_args; i++)
    registers[i] = plm_stream_binds (stream, filter->args[i]) ? plm_stream_register (stream, filter->args[i]) : 0;
  return registers;
}

/* The table's keys are the hash, the terms of the identities, and the columns that the inputs share. Then come the
 * terms of the hashed operands, and the other columns. */
typedef struct
{
  PlmProbe probe;
  guint first_own; /* of those last columns */
  guint n_equalities, n_hashed;
  const PlanariumAtom **filters; /* those that are hashed come first */
  const PlmCondition **conditions;
  gboolean is_semi, may_repeat, matched;
} Join;

static void
list_filters (Join *join, const PlmExecution *execution, const PlmOp *op)
{
  guint last = join->n_equalities = planarium_atoms_count (equalities_of (op));

  join->filters = planarium_arena_make (execution->arena, const PlanariumAtom *, last);
  PLANARIUM_FOR_EACH_ATOM (i, equalities_of (op))
    join->filters[plm_equality_is_identity (execution->graph, op->scope->atoms[i].condition) ? --last
                                                                                             : join->n_hashed++] =
        &op->scope->atoms[i];
}

/* The columns of the keys are numbered past the variables of the scope: one for each equality, and then the hash. */
static PlanariumArg
key_column (const PlmOp *op, guint key)
{
  return (PlanariumArg) (op->scope->n_variables + key);
}

/* The rows of the input @side, with their keys. */
static PlmStream *
open_keyed (Join *join, PlmExecution *execution, PlmNode node, guint side)
{
  const PlmOp *op = node.op;
  PlmStream *stream = plm_execute (execution, plm_node_input (node, side), PLM_ANY_COLUMN);
  Keyer keyer = { .stage = { .push = add_keys, .start = start_keyer },
                  .n_operands = join->n_equalities,
                  .n_hashed = join->n_hashed,
                  .operands = planarium_arena_make (execution->arena, const PlmCondition *, join->n_equalities),
                  .term_registers = planarium_arena_make (execution->arena, guint, join->n_equalities) };

  for (guint i = 0; i < join->n_equalities; i++)
    {
      keyer.operands[i] = plm_operand_new (
          execution->arena, plm_execution_terms (execution), join->filters[i]->condition,
          operand_of (join->filters[i], op->inputs[side], op->inputs[!side]), bind_slots (stream, join->filters[i]));
      keyer.term_registers[i] = plm_stream_add_column (stream, key_column (op, i));
      join->may_repeat |= plm_operand_has_several (keyer.operands[i]);
    }
  keyer.hash_register = plm_stream_add_column (stream, key_column (op, join->n_equalities));
  plm_stream_add (stream, &keyer.stage, sizeof keyer);
  stream->open = PLM_NO_REGISTER;
  return stream;
}

static void
store (Join *join, PlmExecution *execution, PlmNode node, guint side)
{
  const PlmOp *op = node.op, *input = op->inputs[side];
  PlmJoinTable *table = &join->probe.table;
  PlanariumArg *columns =
      planarium_arena_make (execution->arena, PlanariumArg, 1 + join->n_equalities + input->n_columns);
  guint n = 0;

  if (join->n_hashed > 0)
    columns[n++] = key_column (op, join->n_equalities);
  for (guint i = join->n_hashed; i < join->n_equalities; i++)
    columns[n++] = key_column (op, i);
  for (guint c = 0; c < input->n_columns; c++)
    if (planarium_plan_has_column (op->inputs[!side], input->columns[c]))
      columns[n++] = input->columns[c];
  *table = (PlmJoinTable){ .n_keys = n, .columns = columns };
  for (guint i = 0; i < join->n_hashed; i++)
    columns[n++] = key_column (op, i);
  join->first_own = n;
  for (guint c = 0; c < input->n_columns && !(join->is_semi && join->n_hashed == 0); c++)
    if (!planarium_plan_has_column (op->inputs[!side], input->columns[c]))
      columns[n++] = input->columns[c];
  table->relation = plm_relation_store (open_keyed (join, execution, node, side), columns, n);
  table->index = &plm_relation_adjacency (execution, table->relation)->index;
}

/* Where those of the @rows end that have the same operands as the first. */
static guint32
end_of_run (const Join *join, PlmRange rows)
{
  for (guint c = join->probe.table.n_keys; c < join->first_own; c++)
    {
      const PlanariumTerm *terms = join->probe.table.relation->columns[c];

      if (terms[rows.begin] == PLANARIUM_NONE)
        return rows.begin + 1;
      rows.end = (guint32) plm_lower_bound (terms, rows.begin, rows.end, terms[rows.begin] + 1);
    }
  return rows.end;
}

static gboolean
matches (const Join *join, guint32 stored)
{
  const PlmRelation *relation = join->probe.table.relation;
  PlanariumTerm *row = join->probe.stage.worker->row;

  for (guint c = join->first_own; c < relation->n_columns; c++)
    row[join->probe.table.registers[c]] = relation->columns[c][stored];
  for (guint i = 0; i < join->n_hashed; i++)
    if (!plm_condition_holds (join->conditions[i], row))
      return FALSE;
  return TRUE;
}

static void
emit_matches (Join *join, PlmRange rows)
{
  PlmStage *stage = &join->probe.stage;

  for (PlmRange run; rows.begin < rows.end && !join->matched && plm_worker_tick (stage->worker, 8);
       rows.begin = run.end)
    {
      run = (PlmRange){ rows.begin, end_of_run (join, rows) };
      if (!matches (join, run.begin))
        continue;
      join->matched = join->is_semi;
      stage->walks += join->is_semi ? 1 : run.end - run.begin;
      if (join->is_semi)
        plm_stage_emit_row (stage);
      else if (plm_worker_tick (stage->worker, run.end - run.begin))
        plm_relation_emit (join->probe.table.relation, run, join->first_own, join->probe.table.registers, stage);
    }
}

static void
try_hash (Join *join, guint32 hash)
{
  PlanariumTerm *row = join->probe.stage.worker->row;

  row[join->probe.table.registers[0]] = hash;
  emit_matches (join, plm_join_table_find (&join->probe.table, row));
}

static void
visit (PlmProbe *probe, PlmRange rows)
{
  Join *join = (Join *) probe;
  const PlmRelation *relation = probe->table.relation;

  join->matched = FALSE;
  if (join->n_hashed > 0 && probe->stage.worker->row[probe->table.registers[0]] == PLM_HASH_ANY)
    {
      for (guint32 row = 0; row < relation->n_rows && plm_worker_tick (probe->stage.worker, 1);
           row = plm_index_find (probe->table.index, relation->columns[0][row]).end)
        try_hash (join, relation->columns[0][row]);
      return;
    }
  emit_matches (join, rows);
  if (join->n_hashed > 0 && relation->n_rows > 0 && relation->columns[0][relation->n_rows - 1] == PLM_HASH_ANY)
    try_hash (join, PLM_HASH_ANY);
}

/* Whether the operator gives only the columns of its input @side. */
static gboolean
keeps_only (const PlmOp *op, guint side)
{
  for (guint c = 0; c < op->n_columns; c++)
    if (!planarium_plan_has_column (op->inputs[side], op->columns[c]))
      return FALSE;
  return TRUE;
}

static PlmStream *
open_value_join (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  const PlmOp *op = node.op;
  guint streamed = keeps_only (op, 1);
  Join join = { .probe.visit = visit, .is_semi = keeps_only (op, streamed) };

  list_filters (&join, execution, op);
  store (&join, execution, node, !streamed);

  PlmStream *stream = open_keyed (&join, execution, node, streamed);
  plm_join_table_bind (&join.probe.table, stream);
  join.conditions = planarium_arena_make (execution->arena, const PlmCondition *, join.n_hashed);
  for (guint i = 0; i < join.n_hashed; i++)
    join.conditions[i] = plm_condition_new (execution->arena, plm_execution_terms (execution),
                                            join.filters[i]->condition, bind_slots (stream, join.filters[i]));
  plm_stream_probe (stream, &join.probe, sizeof join);
  stream->open = join.is_semi ? PLM_NO_REGISTER : stream->open;
  stream->grouping = join.is_semi || join.n_hashed == 0 ? PLM_GROUPED : PLM_GROUPED_NOT;

  /* Two rows that have several values in common meet once for each. */
  return join.may_repeat ? plm_stream_regroup (stream, op->columns, op->n_columns, wish) : stream;
}

static guint
side_to_store (PlmEvaluator *evaluator, const PlmOp *op)
{
  if (keeps_only (op, 0) || keeps_only (op, 1))
    return keeps_only (op, 0);
  return op->settled || plm_op_input_rows (evaluator, op, 0) >= plm_op_input_rows (evaluator, op, 1);
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  enum
  {
    PROBES_PER_HASH = 6
  };
  guint stored = side_to_store (evaluator, op);
  double n_stored = plm_op_input_rows (evaluator, op, stored), n_streamed = plm_op_input_rows (evaluator, op, !stored);
  gboolean hashes = FALSE;

  PLANARIUM_FOR_EACH_ATOM (i, equalities_of (op))
    hashes |= !plm_equality_is_identity (evaluator->graph, op->scope->atoms[i].condition);
  work[PLM_WORK_STORE] += (1 + hashes) * plm_store_work (op->inputs[stored], n_stored) + n_stored;
  work[PLM_WORK_PROBE] += (hashes ? PROBES_PER_HASH : 1) * (n_stored + 2 * n_streamed);
  work[PLM_WORK_COPY] += plm_op_rows (evaluator, op);
}

static void
settle (PlmEvaluator *evaluator, PlmOp *op)
{
  if (side_to_store (evaluator, op) == 0)
    op->inputs = planarium_arena_copy (evaluator->pool->arena, const PlmOp *,
                                       ((const PlmOp *[]){ op->inputs[1], op->inputs[0] }), 2);
}

static char *
describe (const PlmOp *op)
{
  return plm_with_verb (keeps_only (op, 0) || keeps_only (op, 1) ? "value semi-join" : "value join",
                        planarium_print_body (planarium_query_draft (op->scope, equalities_of (op)), ", "));
}

static PlmSqlTable
write_sql (PlmSql *sql, PlmNode node)
{
  PlmSelect select = plm_select_inputs (sql, node);

  PLANARIUM_FOR_EACH_ATOM (i, equalities_of (node.op))
    plm_select_filter (&select, &node.op->scope->atoms[i]);
  return plm_select_finish (&select, node.op);
}

static const PlmOperator plm_operator_value_join = {
  .module = { .kind = &planarium_kind_operator,
              .name = "hash-values",
              .summary = "Store the second input under the hashes of some values, and stream the first by" },
  .commutes = TRUE,
  .walks = plm_op_rows,
  .work = add_work,
  .settle = settle,
  .open = open_value_join,
  .describe = describe,
  .sql = write_sql,
};
PLANARIUM_MODULE (plm_operator_value_join);

static gboolean
is_needed_for_own_columns (const PlmOp *op, guint side)
{
  for (guint c = 0; c < op->inputs[side]->n_columns; c++)
    if (!planarium_plan_has_column (op->inputs[!side], op->inputs[side]->columns[c])
        && planarium_query_needs (op->scope, op->covers, op->inputs[side]->columns[c]))
      return TRUE;
  return FALSE;
}

const PlmOp *
planarium_plan_by_values (const PlmOp *join)
{
  PlmOp op = *join;

  if (join->type != &plm_operator_join || join->inputs[0]->scope != join->inputs[1]->scope)
    return NULL;
  op.type = &plm_operator_value_join;
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (op.scope, PLANARIUM_ATOM_FILTER) & ~join->covers)
    if (operand_of (&op.scope->atoms[i], op.inputs[0], op.inputs[1]) != NULL)
      op.covers |= planarium_atom_bit (i);
  if (op.covers == join->covers)
    return NULL;

  guint kept = is_needed_for_own_columns (&op, 1);
  if (!is_needed_for_own_columns (&op, !kept))
    {
      op.columns = op.inputs[kept]->columns;
      op.n_columns = op.inputs[kept]->n_columns;
    }
  return plm_op_new (&op);
}
