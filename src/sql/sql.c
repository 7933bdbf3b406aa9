#include "sql/sql.h"

#include "sql/names.h"

const char *const plm_sql_dialects[] = { "postgres", "duckdb", NULL };

static void
append_heading (GString *out, const char *name)
{
  g_string_append (out, " AS \"");
  for (const char *at = *name != '\0' ? name : "column"; *at != '\0'; at++)
    g_string_append_c (out, *at == '"' || g_ascii_iscntrl (*at) ? '_' : *at);
  g_string_append_c (out, '"');
}

/* As ours does: null, then numbers, then texts; and where the keys tie, by the columns. */
static void
append_order (PlmSql *sql, const PlmStatement *statement, GString *out)
{
  if (statement->n_sort_keys > 0 && sql->evaluator->graph->has_literals)
    sql->refusal = "sorts RDF terms";
  for (guint i = 0; statement->n_sort_keys > 0 && i < statement->n_sort_keys + statement->n_columns; i++)
    {
      PlanariumSortKey key = i < statement->n_sort_keys ? statement->sort_keys[i]
                                                        : (PlanariumSortKey){ i - statement->n_sort_keys, FALSE };
      const char *term = plm_sql_printf (sql, "answer.c%u", key.column),
                 *way = key.descending ? "DESC NULLS LAST" : "NULLS FIRST";

      g_string_append_printf (out, "%s%s %s, %s %s", i > 0 ? ", " : "\nORDER BY ", plm_sql_as_text (sql, term), way,
                              plm_sql_as_number (sql, term), way);
    }
}

static void
append_answer (PlmSql *sql, const PlmStatement *statement, const char *table, GString *out)
{
  g_string_append (out, statement->n_columns == 0 ? "\nSELECT TRUE" : "\nSELECT ");
  if (statement->n_columns == 0)
    append_heading (out, "answer");
  for (guint i = 0; i < statement->n_columns; i++)
    {
      g_string_append_printf (out,
                              sql->has_values ? "%sregexp_replace(NULLIF(c%u, " PLM_SQL_NULL
                                                "), '^[' || " PLM_SQL_NUMBER " || " PLM_SQL_TEXT " || ']', '')"
                                              : "%sc%u",
                              i > 0 ? ", " : "", i);
      g_string_append (out, plm_statement_counted (statement) != NULL ? "::BIGINT" : "");
      append_heading (out, statement->columns[i]);
    }
  g_string_append_printf (out, " FROM %s answer", table);
  append_order (sql, statement, out);
  if (statement->limited)
    g_string_append_printf (out, " LIMIT %" G_GUINT64_FORMAT, MIN (statement->limit, G_MAXINT64 / 4));
  if (statement->skip > 0)
    g_string_append_printf (out, " OFFSET %" G_GUINT64_FORMAT, MIN (statement->skip, G_MAXINT64 / 4));
}

/* Where two terms would be one text, the answer could be wrong. */
static void
check_names (PlmSql *sql, const char *statement)
{
  const PlanariumGraph *graph = sql->evaluator->graph;
  gboolean names_edges = strstr (statement, ".id") != NULL || strstr (statement, "FROM properties") != NULL;

  if ((sql->has_values || sql->reads_marks) && plm_sql_has_marked_name (graph))
    sql->refusal = "tells values from a node whose name begins with a control character";
  else if (names_edges && plm_sql_has_ambiguous_edge (graph))
    sql->refusal = "tells apart an edge and another edge or node of the same name";
}

char *
plm_sql_from_plan (PlmEvaluator *evaluator, const PlmStatement *statement, PlmPlan *plan, PlmSqlDialect dialect,
                   GError **error)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  g_autoptr (GString) out = g_string_new (NULL);
  PlmSql sql = { evaluator, arena, dialect, out, .views = planarium_arena_table (arena) };

  if (plan == NULL)
    {
      plm_fail (error, PLANARIUM_ERROR_UNSUPPORTED,
                "the naive evaluator has no plan to export; choose another strategy");
      return NULL;
    }
  append_answer (&sql, statement, plm_sql_node (&sql, plm_plan_root (plan)).name, out);
  check_names (&sql, out->str);
  if (sql.refusal == NULL)
    return g_string_free (g_steal_pointer (&out), FALSE);
  plm_fail (error, PLANARIUM_ERROR_UNSUPPORTED, "this plan %s, which SQL cannot say; answer it with `planarium query`",
            sql.refusal);
  return NULL;
}
