/* Grouping. Each thread counts how often it sees each combination of the keys and the aggregated columns, so rows are
 * never stored, and a slice whose open column is none of those costs one step. */

#include "operators/derived/derived.h"
#include "operators/derived/groups.h"
#include "runtime/chunk.h"

typedef struct
{
  PlmStage stage;
  const guint *registers;
  gboolean reads_open;
  guint64 n_rows; /* that it has seen, if it reads no column */
  PlmMultiset *multiset;
  PlmRowTable own;
} Counter;

static void
count_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Counter *counter = (Counter *) stage;
  PlanariumTerm *registers = stage->worker->row, *row = g_newa (PlanariumTerm, counter->own.width + 1);

  for (guint32 i = 0; i < (counter->reads_open ? n : 1) && plm_worker_tick (stage->worker, 4); i++)
    {
      registers[stage->open] = values[i];
      for (guint c = 0; c < counter->own.width; c++)
        row[c] = registers[counter->registers[c]];
      plm_row_table_add (&counter->own, row, counter->reads_open ? 1 : n);
      stage->work.hash_probes++;
    }
}

static void
add_slice (PlmStage *stage, const PlanariumTerm *values G_GNUC_UNUSED, guint32 n)
{
  ((Counter *) stage)->n_rows += n;
}

static void
add_chunk (PlmStage *stage, const PlmChunk *chunk)
{
  ((Counter *) stage)->n_rows += chunk->n;
}

static void
start_counter (PlmStage *stage)
{
  ((Counter *) stage)->own = plm_multiset_lend (((Counter *) stage)->multiset);
}

static void
hand_over (PlmStage *stage)
{
  Counter *counter = (Counter *) stage;

  stage->work.hash_inserts += counter->own.n_rows;
  if (counter->n_rows > 0)
    plm_row_table_add (&counter->own, &(PlanariumTerm){ 0 }, counter->n_rows);
  plm_multiset_take_back (counter->multiset, counter->own);
}

/* It counts the columns of the body up to the last that is read. Those that are not read count as one constant. */
static PlmStream *
open_aggregate (PlmExecution *execution, PlmNode node, PlanariumArg wish G_GNUC_UNUSED)
{
  const PlanariumDerived *derived = node.op->atom->derived;
  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), PLM_ANY_COLUMN);
  guint *registers = plm_derived_op_registers (node.op, stream, derived->body->n_head), width = 0;
  Counter counter = { .registers = registers };

  for (guint c = 0; c < derived->body->n_head; c++)
    if (planarium_derived_reads (derived, c))
      {
        width = c + 1;
        counter.reads_open |= registers[c] == stream->open;
      }
    else
      registers[c] =
          plm_stream_register (stream, planarium_pool_constant (execution->pool, PLANARIUM_VALUE_NULL, NULL));
  counter.stage = (PlmStage){ .push = width > 0 ? count_slice : add_slice,
                              .push_chunk = width > 0 ? NULL : add_chunk,
                              .start = start_counter,
                              .finish = hand_over };
  counter.multiset = plm_multiset_new (execution, width);
  plm_stream_run (stream, &counter.stage, sizeof counter);
  return plm_stream_groups (counter.multiset, node.op->atom, NULL);
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  const PlanariumDerived *derived = op->atom->derived;

  if (derived->body->n_head > 0 && planarium_derived_reads (derived, 0))
    work[PLM_WORK_PROBE] += 2 * plm_op_input_rows (evaluator, op, 0);
  work[PLM_WORK_STORE] += plm_store_work (op, plm_op_rows (evaluator, op));
}

static PlmSqlTable
write_sql (PlmSql *sql, PlmNode node)
{
  const PlanariumAtom *atom = node.op->atom;
  const PlanariumDerived *derived = atom->derived;
  PlmSqlTable input = plm_sql_node (sql, plm_node_input (node, 0));
  PlmSelect select = plm_select_new (sql);
  g_autoptr (GString) list = g_string_new (NULL), grouping = g_string_new (NULL);

  plm_select_join (&select, input);
  for (guint c = 0; c < derived->n_keys; c++)
    {
      g_string_append_printf (list, "%s AS c%u, ", plm_select_get (&select, plm_derived_op_head (node.op)[c]), c);
      g_string_append_printf (grouping, "%s%u", c > 0 ? ", " : " GROUP BY ", c + 1);
    }
  for (guint a = 0; a < derived->n_aggregates; a++)
    {
      const PlanariumAggregate *aggregate = &derived->aggregates[a];
      const char *counted =
          aggregate->column == PLANARIUM_NO_COLUMN
              ? "*"
              : plm_sql_printf (sql, "%sNULLIF(%s, " PLM_SQL_NULL ")", aggregate->distinct ? "DISTINCT " : "",
                                plm_select_get (&select, plm_derived_op_head (node.op)[aggregate->column]));

      if (aggregate->function != PLANARIUM_AGGREGATE_COUNT)
        sql->refusal = "has an aggregate other than a count";
      g_string_append_printf (list, PLM_SQL_NUMBER " || CAST(count(%s) AS TEXT) AS c%u, ", counted,
                              derived->n_keys + a);
    }
  sql->has_values = TRUE;
  g_string_append (list, "count(*) AS size");
  plm_sql_remark (sql, node.op);
  return (PlmSqlTable){ plm_sql_define (
                            sql, plm_sql_printf (sql, "%s%s", plm_select_text (&select, list->str), grouping->str)),
                        atom->n_args, atom->args };
}

const PlmOperator plm_operator_aggregate = {
  .module = { .kind = &planarium_kind_operator,
              .name = "aggregate",
              .summary = "Group rows, and count, add or collect them" },
  .size = sizeof (PlmDerivedOp),
  .work = add_work,
  .open = open_aggregate,
  .describe = plm_derived_op_describe,
  .sql = write_sql,
};
PLANARIUM_MODULE (plm_operator_aggregate);
