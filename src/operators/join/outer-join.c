/* The outer join. The optional side is stored, and the kept side streams by. */

#include "operators/join/outer-join.h"

#include "base/memory/bitset.h"
#include "operators/join/join.h"

/* Notes which nodes of a FULL join's right side pass by. The last thread to run dry then emits the others. */
typedef struct
{
  PlmStage stage;
  const PlmRelation *right;
  guint64 *matched;
  int *n_threads; /* that still run */
  guint node, n_columns;
  const guint *registers;
} Completer;

static void
start_completer (PlmStage *stage)
{
  g_atomic_int_inc (((Completer *) stage)->n_threads);
}

static void
note_matches (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  const Completer *completer = (const Completer *) stage;
  gboolean is_open = completer->node == stage->open;

  for (guint32 i = 0; i < (is_open ? n : 1); i++)
    {
      PlanariumTerm node = is_open ? values[i] : stage->worker->row[completer->node];

      if (node != PLANARIUM_NONE)
        __atomic_fetch_or (&completer->matched[node / 64], (guint64) 1 << (node % 64), __ATOMIC_RELAXED);
    }
  plm_stage_emit (stage, values, n);
}

static void
emit_unmatched (PlmStage *stage)
{
  const Completer *completer = (const Completer *) stage;
  const PlanariumTerm *nodes = completer->right->columns[0];
  PlanariumTerm *row = stage->worker->row;

  if (!g_atomic_int_dec_and_test (completer->n_threads) || !plm_worker_poll (stage->worker))
    return;
  for (guint c = 0; c < completer->n_columns; c++)
    row[completer->registers[c]] = PLANARIUM_NONE;
  for (guint32 i = 0; i < completer->right->n_rows && plm_worker_tick (stage->worker, 1); i++)
    if (!plm_bitset_has (completer->matched, nodes[i]))
      {
        stage->walks++;
        row[completer->node] = nodes[i];
        plm_stage_emit (stage, &(PlanariumTerm){ row[stage->open] }, 1);
      }
}

PlmStream *
plm_stream_add_unmatched (PlmStream *stream, PlmNode node)
{
  PlmExecution *execution = stream->execution;
  PlmNode right = plm_node_input (node, node.op->n_inputs - 1);
  Completer completer = {
    { .push = note_matches, .start = start_completer, .flush = emit_unmatched, .figures = plm_node_figures (node) },
    plm_execute_stored (execution, right),
    NULL,
    planarium_arena_make (execution->arena, int, 1),
    plm_stream_register (stream, right.op->columns[0]),
    stream->n_columns,
    stream->registers
  };

  completer.matched = planarium_arena_make (execution->arena, guint64, plm_bitset_words (execution->graph->n_nodes));
  plm_stream_add (stream, &completer.stage, sizeof completer);
  stream->grouping = PLM_GROUPED_NOT;
  return stream;
}

typedef struct
{
  PlmFilter filter;
  PlmJoinTable table;
} Join;

static gboolean
has_no_match (PlmFilter *filter, const PlanariumTerm *row)
{
  PlmRange matches = plm_join_table_find (&((Join *) filter)->table, row);

  return matches.begin >= matches.end;
}

static gboolean
always (PlmFilter *filter G_GNUC_UNUSED, const PlanariumTerm *row G_GNUC_UNUSED)
{
  return TRUE;
}

static PlmStream *
open_outer_join (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  const PlmOp *op = node.op;
  PlmJoinTable table = plm_join_table_new (execution, plm_node_input (node, 1), op->inputs[0], wish);
  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), wish);

  plm_join_table_bind (&table, stream);

  Join join = { { { .figures = plm_node_figures (node) },
                  .keeps = op->atom->outer->anti ? has_no_match : always,
                  .counts = TRUE,
                  .probes = op->atom->outer->anti && table.n_keys > 0 },
                table };
  if (table.n_keys < table.relation->n_columns)
    plm_stream_probe (stream, &(PlmProbe){ .stage.figures = plm_node_figures (node), .table = table, .pads = TRUE },
                      sizeof (PlmProbe));
  else
    plm_stream_filter (stream, &join.filter, sizeof join, table.registers, table.n_keys);

  /* An anti-join's other columns stay null. */
  for (guint c = 0; c < op->n_columns; c++)
    if (!plm_stream_binds (stream, op->columns[c]))
      plm_stream_add_column (stream, op->columns[c]);
  return op->n_inputs > 2 ? plm_stream_add_unmatched (stream, node) : stream;
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  double kept = plm_op_input_rows (evaluator, op, 0);

  work[PLM_WORK_STORE] += plm_op_input_rows (evaluator, op, 1) * op->inputs[1]->n_columns / 2;
  work[PLM_WORK_PROBE] += kept;
  work[PLM_WORK_SLICE] += fmin (plm_op_rows (evaluator, op), kept);
}

static PlanariumJoinKind
kind_of (const PlmOp *op)
{
  return op->atom->outer->anti ? PLANARIUM_JOIN_ANTI : op->n_inputs > 2 ? PLANARIUM_JOIN_FULL : PLANARIUM_JOIN_LEFT;
}

static char *
describe (const PlmOp *op)
{
  PlanariumJoinKind kind = kind_of (op);
  guint n;
  g_autofree char *keys = plm_print_join_keys (op, &n);

  return g_strdup_printf ("%s%s%s",
                          kind == PLANARIUM_JOIN_ANTI   ? "anti-join"
                          : kind == PLANARIUM_JOIN_FULL ? "full join"
                                                        : "left join",
                          n > 0 ? " on " : "", keys);
}

static GArray *
list_columns (PlmSql *sql, PlmSqlTable a, PlmSqlTable b)
{
  GArray *columns =
      g_array_append_vals (planarium_arena_array (sql->arena, sizeof (PlanariumArg)), a.columns, a.n_columns);

  for (guint i = 0; i < b.n_columns; i++)
    if (planarium_args_find (a.columns, a.n_columns, b.columns[i]) < 0)
      g_array_append_vals (columns, &b.columns[i], 1);
  return columns;
}

/* The rows of @kept that agree with none of @matches, with nulls in the other columns. */
static const char *
pad (PlmSql *sql, PlmSqlTable kept, PlmSqlTable matches)
{
  PlmSelect all = plm_select_new (sql), matched = plm_select_new (sql), padded = plm_select_new (sql);

  plm_select_join (&all, kept);
  plm_select_join (&matched, matches);
  kept.name = plm_sql_printf (sql, "(%s EXCEPT %s)", plm_select_columns (&all, kept.columns, kept.n_columns),
                              plm_select_columns (&matched, kept.columns, kept.n_columns));
  plm_select_join (&padded, kept);
  return plm_select_columns (&padded, matches.columns, matches.n_columns);
}

PlmSqlTable
plm_sql_join (PlmSql *sql, PlanariumJoinKind kind, PlmSqlTable left, PlmSqlTable optional, PlmSqlTable right)
{
  const GArray *columns = list_columns (sql, left, optional);
  PlmSelect select = plm_select_new (sql);

  plm_select_join (&select, left);
  plm_select_join (&select, optional);

  PlmSqlTable matches = plm_select_define (&select, (const PlanariumArg *) columns->data, columns->len);
  if (kind == PLANARIUM_JOIN_INNER)
    return matches;

  const char *body =
      kind == PLANARIUM_JOIN_ANTI ? pad (sql, left, matches) : plm_sql_printf (sql, "SELECT * FROM %s", matches.name);
  for (guint side = PLANARIUM_LEFT; kind != PLANARIUM_JOIN_ANTI && side <= PLANARIUM_RIGHT; side++)
    if (kind >> side & 1)
      body =
          plm_sql_printf (sql, "%s\n  UNION ALL %s", body, pad (sql, side == PLANARIUM_LEFT ? left : right, matches));
  matches.name = plm_sql_define (sql, body);
  return matches;
}

static PlmSqlTable
write_sql (PlmSql *sql, PlmNode node)
{
  const PlmOp *op = node.op;
  PlmSqlTable inputs[3] = { { NULL } };
  PlmSelect select = plm_select_new (sql);

  for (guint i = 0; i < op->n_inputs; i++)
    inputs[i] = plm_sql_node (sql, plm_node_input (node, i));
  plm_sql_remark (sql, op);
  plm_select_join (&select, plm_sql_join (sql, kind_of (op), inputs[0], inputs[1], inputs[2]));
  return plm_select_define (&select, op->columns, op->n_columns);
}

const PlmOperator plm_operator_outer_join = {
  .module = { .kind = &planarium_kind_operator,
              .name = "outer-join",
              .summary = "Store the optional side, and stream the kept side by" },
  .walks = plm_op_rows,
  .work = add_work,
  .open = open_outer_join,
  .describe = describe,
  .sql = write_sql,
};
PLANARIUM_MODULE (plm_operator_outer_join);

PlanariumPlan *
planarium_plan_outer_join (const PlanariumQuery *scope, guint atom, const PlanariumPlan *kept,
                           const PlanariumPlan *optional, const PlanariumPlan *other)
{
  const PlanariumQuery *body = kept->scope;
  PlanariumArg *columns = g_newa (PlanariumArg, body->n_variables + 1);
  guint n = 0;

  for (PlanariumArg v = 0; v < (PlanariumArg) body->n_variables; v++)
    if (planarium_plan_has_column (kept, v) || planarium_plan_has_column (optional, v)
        || planarium_args_find (body->head, body->n_head, v) >= 0)
      columns[n++] = v;
  return plm_op_new (&(PlmOp){ .type = &plm_operator_outer_join,
                               .scope = scope,
                               .covers = planarium_atom_bit (atom),
                               .n_columns = n,
                               .columns = columns,
                               .n_inputs = other != NULL ? 3 : 2,
                               .inputs = (const PlmOp *[]){ kept, optional, other },
                               .atom = &scope->atoms[atom] });
}
