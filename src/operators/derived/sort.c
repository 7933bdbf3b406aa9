/* Sorting, with SKIP and LIMIT. A stream has no order, so each row gets its position as a column. */

#include "operators/derived/derived.h"

#include <math.h>

static gboolean
have_same_keys (const PlanariumTerm *a, const PlanariumTerm *b, guint n_keys)
{
  return memcmp (a, b, n_keys * sizeof *a) == 0;
}

/* Different terms may tie, as 1 and 1.0 do. */
static gboolean
tie (PlmTerms terms, PlmOrder order, const PlanariumTerm *a, const PlanariumTerm *b)
{
  g_auto (PlmScratch) scratch = { .terms = terms };

  for (const PlanariumSortKey *key = order.keys; key < order.keys + order.n_keys; key++)
    if (a[key->column] != b[key->column])
      {
        PlmValue x = plm_value_of_term (&scratch, a[key->column]), y = plm_value_of_term (&scratch, b[key->column]);

        if (plm_value_order (order.semantics, &x, &y) != 0)
          return FALSE;
      }
  return TRUE;
}

/* The positions of the @rows in the order of their first key, as a new array. NULL at a limit. */
static guint32 *
order_by_first_key (const PlmCollector *rows, PlmOrder order, PlmRowArray array)
{
  order.n_keys = 1;
  return plm_order_rows (plm_execution_terms (rows->execution), order, array, rows->execution->context->limits);
}

/* Drops the rows whose first key comes after that of row @last. */
static void
keep_up_to (PlmCollector *rows, PlmOrder order, gsize last)
{
  PlmTerms terms = plm_execution_terms (rows->execution);
  g_auto (PlmScratch) lasting = { .terms = terms };
  PlanariumSortKey key = order.keys[0];
  PlanariumTerm bound = rows->cells[last * rows->width + key.column];
  PlmValue bound_value = plm_value_of_term (&lasting, bound);
  gsize n = 0;

  for (gsize i = 0; i < rows->n_rows && (i % 4096 != 0 || planarium_limits_poll (rows->execution->context->limits));
       i++)
    {
      const PlanariumTerm *row = rows->cells + i * rows->width;
      g_auto (PlmScratch) scratch = { .terms = terms };
      PlmValue value = plm_value_of_term (&scratch, row[key.column]);
      int sign = row[key.column] == bound ? 0 : plm_value_order (order.semantics, &value, &bound_value);

      if (key.descending ? sign >= 0 : sign <= 0)
        memmove (rows->cells + n++ * rows->width, row, rows->width * sizeof *row);
    }
  rows->n_rows = n;
}

/* The n-th row of a sample comes no earlier than that of all rows, so most of those are compared just once. */
void
plm_keep_first_rows (PlmCollector *rows, PlmOrder order, guint64 n)
{
  if (n == 0 || n >= rows->n_rows || plm_is_position (rows->cells[order.keys->column]))
    return;

  guint strides[] = { (guint) sqrt ((double) rows->n_rows / (double) n), 1 };
  for (gsize i = strides[0] < 2; i < G_N_ELEMENTS (strides); i++)
    {
      PlmRowArray sample = { .cells = rows->cells,
                             .n_rows = (guint32) (rows->n_rows / strides[i]),
                             .width = rows->width * strides[i] };
      g_autofree guint32 *sorted = order_by_first_key (rows, order, sample);

      if (sorted == NULL)
        return;
      keep_up_to (rows, order, (gsize) sorted[n - 1] * strides[i]);
    }
}

static void
number_rows (PlmCollector *numbered, const PlanariumDerived *derived, PlmCollector *rows, PlmOrder order)
{
  PlanariumLimits *limits = numbered->execution->context->limits;
  PlmTerms terms = plm_execution_terms (numbered->execution);

  if (derived->n_keys == 0 && !derived->ties && order.n_keys > 0
      && MAX (derived->skip, derived->limit) < rows->n_rows / 4)
    plm_keep_first_rows (rows, order, derived->skip + derived->limit);

  PlmRowArray array = { .cells = rows->cells, .n_rows = (guint32) rows->n_rows, .width = rows->width };
  g_autofree guint32 *sorted = plm_order_rows (terms, order, array, limits);
  const PlanariumTerm *previous = NULL;
  guint64 position = 0;

  for (guint32 i = 0; sorted != NULL && i < array.n_rows; i++)
    {
      const PlanariumTerm *row = array.cells + (gsize) sorted[i] * array.width;

      if (previous == NULL || !have_same_keys (previous, row, derived->n_keys))
        position = 0;
      else
        position += !derived->ties || !tie (terms, order, previous, row);
      previous = row;
      if (position < derived->skip || position - derived->skip >= derived->limit)
        continue;
      if (!plm_is_position ((PlanariumTerm) (PLM_FIRST_POSITION + position)))
        planarium_limits_stop (limits, PLANARIUM_ERROR_MEMORY, "a sorted result exceeds the limit of 2³⁰ rows");

      PlanariumTerm *cells = plm_collector_extend (numbered, 1);
      if (cells == NULL)
        return;
      memcpy (cells, row, rows->n_columns * sizeof *row);
      cells[rows->n_columns] = (PlanariumTerm) (PLM_FIRST_POSITION + position);
    }
}

static PlmStream *
open_sort (PlmExecution *execution, PlmNode node, PlanariumArg wish G_GNUC_UNUSED)
{
  const PlanariumAtom *atom = node.op->atom;
  const PlanariumDerived *derived = atom->derived;
  PlmCollector *rows = plm_collector_new (execution, derived->body->n_head);
  PlmCollector *numbered = plm_collector_new (execution, atom->n_args);

  if (derived->limit == 0)
    return plm_collector_scan (numbered, atom->args, -1);

  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), PLM_ANY_COLUMN);
  g_autoptr (GArray) keys = g_array_new (FALSE, FALSE, sizeof (PlanariumSortKey));

  for (guint c = 0; c < derived->n_keys; c++)
    g_array_append_vals (keys, &(PlanariumSortKey){ .column = c }, 1);
  g_array_append_vals (keys, derived->sort_keys, derived->n_sort_keys);
  plm_collector_run (rows, stream, plm_derived_op_registers (node.op, stream, derived->body->n_head));
  number_rows (numbered, derived, rows,
               (PlmOrder){ .semantics = derived->semantics,
                           .n_keys = keys->len,
                           .keys = (const PlanariumSortKey *) keys->data });
  g_clear_pointer (&rows->cells, g_free);
  return plm_relation_scan (execution, plm_collector_finish (numbered), atom->args);
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  work[PLM_WORK_STORE] += plm_op_input_rows (evaluator, op, 0) * (1 + op->atom->derived->n_sort_keys)
                          + plm_store_work (op, plm_op_rows (evaluator, op));
}

/* SQL has the order of the MATCH dialect, which is SPARQL's where there are only nodes and counts. */
static PlmSqlTable
write_sql (PlmSql *sql, PlmNode node)
{
  const PlanariumAtom *atom = node.op->atom;
  const PlanariumDerived *derived = atom->derived;
  PlmSelect select = plm_derived_op_select (sql, node);
  g_autoptr (GString) list = g_string_new (NULL), order = g_string_new (NULL);

  if (derived->semantics != PLANARIUM_SEMANTICS_SPARQL || derived->n_keys > 0 || derived->ties
      || sql->evaluator->graph->has_literals)
    sql->refusal = derived->semantics == PLANARIUM_SEMANTICS_SPARQL ? "sorts RDF terms" : "sorts as Cypher does";
  for (guint c = 0; c + 1 < atom->n_args; c++)
    g_string_append_printf (list, "%s AS c%u, ", plm_select_get (&select, atom->args[c]), c);
  for (guint k = 0; k < derived->n_sort_keys; k++)
    {
      const char *term = plm_select_get (&select, atom->args[derived->sort_keys[k].column]);
      const char *way = derived->sort_keys[k].descending ? "DESC NULLS LAST" : "NULLS FIRST";

      g_string_append_printf (order, "%s%s %s, %s %s", k > 0 ? ", " : "ORDER BY ", plm_sql_as_text (sql, term), way,
                              plm_sql_as_number (sql, term), way);
    }
  g_string_append_printf (list, PLM_SQL_NUMBER " || CAST(row_number() OVER (%s) AS TEXT) AS c%u", order->str,
                          atom->n_args - 1);
  plm_sql_remark (sql, node.op);
  return (PlmSqlTable){
    plm_sql_define (sql, plm_sql_printf (sql, "%s %s LIMIT %" G_GUINT64_FORMAT " OFFSET %" G_GUINT64_FORMAT,
                                         plm_select_text (&select, list->str), order->str,
                                         MIN (derived->limit, G_MAXINT64 / 4), MIN (derived->skip, G_MAXINT64 / 4))),
    atom->n_args, atom->args
  };
}

const PlmOperator plm_operator_sort = {
  .module = { .kind = &planarium_kind_operator,
              .name = "sort",
              .summary = "Sort rows, and keep those within SKIP and LIMIT" },
  .size = sizeof (PlmDerivedOp),
  .work = add_work,
  .open = open_sort,
  .describe = plm_derived_op_describe,
  .sql = write_sql,
};
PLANARIUM_MODULE (plm_operator_sort);
