/* Cypher's queries: clauses that each change the bag of the rows so far, sub-queries, and UNION. */

#include "query/dialects/cypher/cypher.h"

/* A state for a part of the query whose rows are joined with those of @cypher later. */
static PlmCypher
correlate (const PlmCypher *cypher)
{
  PlmCypher inner = *cypher;

  inner.bag = plm_bag_new (cypher->translation, cypher->bag);
  inner.aggregates = NULL;
  return inner;
}

/* Returns whether the edges must differ. */
static gboolean
read_match_mode (PlmScanner *scanner)
{
  const char *where = scanner->at;
  gboolean repeatable = plm_cypher_keyword (scanner, "REPEATABLE");
  static const char *const nouns[][4] = { { "EDGES", "EDGE", "RELATIONSHIPS", "RELATIONSHIP" },
                                          { "ELEMENTS", "ELEMENT" } };

  if (!repeatable && !plm_cypher_keyword (scanner, "DIFFERENT"))
    return TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (*nouns) && nouns[repeatable][i] != NULL; i++)
    if (plm_cypher_keyword (scanner, nouns[repeatable][i]))
      {
        plm_cypher_keyword (scanner, "BINDINGS");
        return !repeatable;
      }
  plm_scanner_move (scanner, where);
  return TRUE;
}

/* An optional path is computed with its match, or it would not be null without one. */
static void
name_path (PlmCypher *cypher, const PlmPathPattern *pattern, gboolean optional)
{
  PlmBinding binding = { .name = pattern->name,
                         .value = plm_cypher_path (cypher, pattern->elements),
                         .type = PLM_CYPHER_PATH };

  if (plm_cypher_find (cypher, pattern->name) != NULL)
    plm_scanner_fail (cypher->scanner, pattern->where, "`%s` is defined already, and cannot name a path too",
                      pattern->name);
  if (optional)
    {
      GArray *path = plm_args_new (cypher->translation);

      plm_args_add (path, plm_cypher_variable (cypher, binding.value));
      plm_bag_need (cypher->bag, path);
      binding.value = planarium_expression_of_slot (cypher->pool, (guint) plm_args_of (path)[0]);
    }
  g_array_append_val (cypher->scope, binding);
}

static void
refuse_condition_on_path (PlmCypher *cypher, const char *where, const PlmPathPattern *pattern,
                          const PlanariumExpression *condition)
{
  GArray *read = plm_args_new (cypher->translation);
  const PlmBinding *path = pattern->name != NULL ? plm_cypher_find (cypher, pattern->name) : NULL;
  gboolean reads_path = FALSE;

  planarium_expression_arguments (condition, NULL, read);
  for (guint i = 1; i + 1 < pattern->elements->len; i++)
    reads_path |=
        planarium_args_find (plm_args_of (read), read->len, ((PlmElement *) pattern->elements->pdata[i])->variable)
        >= 0;
  if (path != NULL && path->value->kind == PLANARIUM_EXPRESSION_SLOT)
    reads_path |= planarium_args_find (plm_args_of (read), read->len, (PlanariumArg) path->value->slot) >= 0;
  if (reads_path)
    plm_scanner_fail (
        cypher->scanner, where,
        "a WHERE about the path of shortestPath() or allShortestPaths() is not supported, since engines differ "
        "on it; write the selector ANY SHORTEST or ALL SHORTEST, after which WHERE applies");
}

static void
read_match (PlmCypher *cypher, gboolean optional)
{
  PlmScanner *scanner = cypher->scanner;
  PlmCypher inner = correlate (cypher);
  gboolean different_edges = read_match_mode (scanner);
  g_autoptr (GPtrArray) patterns = g_ptr_array_new ();

  do
    g_ptr_array_add (patterns, plm_cypher_path_pattern (&inner, TRUE));
  while (plm_scanner_accept (scanner, ","));
  for (guint i = 0; i < patterns->len; i++)
    plm_cypher_read_conditions (&inner, patterns->pdata[i]);
  plm_cypher_add_patterns (&inner, patterns, different_edges);
  for (guint i = 0; i < patterns->len; i++)
    if (((const PlmPathPattern *) patterns->pdata[i])->name != NULL)
      name_path (&inner, patterns->pdata[i], optional);
  if (!optional)
    plm_bag_join (cypher->bag, inner.bag, PLM_BAG_INNER);

  const char *where = scanner->at;
  const PlanariumExpression *condition =
      plm_cypher_keyword (scanner, "WHERE")
          ? plm_cypher_condition (cypher, where, plm_cypher_expression (optional ? &inner : cypher))
          : NULL;
  if (((const PlmPathPattern *) patterns->pdata[0])->is_function)
    refuse_condition_on_path (cypher, where, patterns->pdata[0], condition);
  plm_cypher_filter (optional ? &inner : cypher, condition);
  if (optional)
    plm_bag_join (cypher->bag, inner.bag, PLM_BAG_OPTIONAL);
  cypher->has_ties = TRUE;
}

/* Returns whether they end in RETURN. */
static gboolean
read_clauses (PlmCypher *cypher, PlmReturned *returned)
{
  PlmScanner *scanner = cypher->scanner;

  while (!plm_cypher_keyword (scanner, "RETURN"))
    {
      gboolean optional = plm_cypher_keyword (scanner, "OPTIONAL");

      if (optional)
        plm_cypher_expect_keyword (scanner, "MATCH");
      if (optional || plm_cypher_keyword (scanner, "MATCH"))
        read_match (cypher, optional);
      else if (plm_cypher_keyword (scanner, "WITH"))
        plm_cypher_projection (cypher, NULL);
      else
        return FALSE;
    }
  plm_cypher_projection (cypher, returned);
  return TRUE;
}

static gboolean
at_clause (PlmScanner *scanner)
{
  const char *where = scanner->at;
  gboolean is_word = plm_cypher_name (scanner) != NULL && *scanner->at != '=';

  plm_scanner_move (scanner, where);
  is_word = is_word
            && (plm_cypher_keyword (scanner, "MATCH") || plm_cypher_keyword (scanner, "OPTIONAL")
                || plm_cypher_keyword (scanner, "WITH") || plm_cypher_keyword (scanner, "RETURN"));
  plm_scanner_move (scanner, where);
  return is_word;
}

static const PlanariumExpression *
read_subquery (PlmCypher *cypher, gboolean braced)
{
  PlmCypher inner = correlate (cypher);

  inner.scope = g_array_append_vals (planarium_arena_array (cypher->pool->arena, sizeof (PlmBinding)),
                                     cypher->scope->data, cypher->scope->len);
  inner.n_imported = inner.scope->len;
  inner.position = PLM_NO_VARIABLE;
  if (braced && at_clause (cypher->scanner))
    read_clauses (&inner, &(PlmReturned){ 0 });
  else if (braced)
    read_match (&inner, FALSE);
  else
    {
      g_autoptr (GPtrArray) patterns = g_ptr_array_new ();

      g_ptr_array_add (patterns, plm_cypher_path_pattern (&inner, FALSE));
      plm_cypher_read_conditions (&inner, patterns->pdata[0]);
      plm_cypher_add_patterns (&inner, patterns, TRUE);
    }
  return plm_translation_is_null (cypher->translation, plm_bag_test (cypher->bag, inner.bag), FALSE);
}

const PlanariumExpression *
plm_cypher_exists (PlmCypher *cypher, gboolean braced)
{
  plm_scanner_expect (cypher->scanner, braced ? "{" : "");

  const PlanariumExpression *any = read_subquery (cypher, braced);
  while (braced && plm_cypher_keyword (cypher->scanner, "UNION"))
    {
      plm_cypher_keyword (cypher->scanner, "ALL");
      any = plm_translation_apply (cypher->translation, PLANARIUM_EXPRESSION_OR, any, read_subquery (cypher, TRUE));
    }
  if (braced && !plm_scanner_accept (cypher->scanner, "}"))
    plm_cypher_unexpected (cypher->scanner, "`}`");
  return any;
}

static PlmCypher
read_query (PlmTranslation *translation, PlmReturned *returned)
{
  PlmCypher cypher = { .translation = translation,
                       .scanner = translation->scanner,
                       .pool = translation->pool,
                       .bag = plm_bag_new (translation, NULL),
                       .scope = planarium_arena_array (translation->pool->arena, sizeof (PlmBinding)),
                       .position = PLM_NO_VARIABLE };

  returned->limit = PLANARIUM_NO_LIMIT;
  if (!read_clauses (&cypher, returned))
    plm_cypher_unexpected (cypher.scanner, "a clause such as WHERE, MATCH, WITH or RETURN");
  return cypher;
}

/* The variables of @later, in the order of the columns of @first. */
static GArray *
align_columns (PlmTranslation *translation, const char *where, const PlmReturned *first, const PlmReturned *later)
{
  GArray *variables = plm_args_new (translation);

  for (guint i = 0, column; i < first->names->len; i++)
    if (g_ptr_array_find (later->names, first->names->pdata[i], &column))
      g_array_append_val (variables, plm_args_of (later->variables)[column]);
  if (variables->len != first->names->len || variables->len != later->names->len)
    plm_scanner_fail (translation->scanner, where, "the parts of a UNION must return columns of the same names");
  return variables;
}

/* UNION takes 1.0 for 1, and both are shown alike. */
static GArray *
as_keys (PlmCypher *cypher, GArray *variables)
{
  for (guint i = 0; i < variables->len; i++)
    {
      PlanariumArg *variable = &g_array_index (variables, PlanariumArg, i);

      if ((plm_cypher_numbers (cypher, planarium_expression_of_slot (cypher->pool, (guint) *variable))
           & PLM_CYPHER_WHOLE_FLOATS)
          != 0)
        *variable = plm_cypher_key (cypher, *variable);
    }
  return variables;
}

/* After its first UNION. */
static void
read_union (PlmCypher *cypher, PlmReturned *returned)
{
  PlmScanner *scanner = cypher->scanner;
  g_autoptr (GPtrArray) bags = g_ptr_array_new ();
  g_autoptr (GPtrArray) columns = g_ptr_array_new ();
  gboolean all = FALSE;

  g_ptr_array_add (bags, cypher->bag);
  g_ptr_array_add (columns, as_keys (cypher, returned->variables));
  do
    {
      const char *where = scanner->at;
      gboolean keeps_all = plm_cypher_keyword (scanner, "ALL");
      PlmReturned later = { 0 };

      if (bags->len > 1 && keeps_all != all)
        plm_scanner_fail (scanner, where, "one query cannot have both UNION and UNION ALL");
      if (!(all = keeps_all))
        plm_cypher_keyword (scanner, "DISTINCT");

      PlmCypher part = read_query (cypher->translation, &later);
      if (scanner->error != NULL)
        return;
      g_ptr_array_add (bags, part.bag);
      g_ptr_array_add (columns, as_keys (&part, align_columns (cypher->translation, where, returned, &later)));
    }
  while (plm_cypher_keyword (scanner, "UNION"));
  returned->variables = plm_args_new (cypher->translation);
  for (guint i = 0; i < returned->names->len; i++)
    plm_args_add (returned->variables, plm_translation_variable (cypher->translation, returned->names->pdata[i]));
  if (scanner->error == NULL)
    cypher->bag = plm_bag_unite (bags, columns, returned->variables, all);
  cypher->position = PLM_NO_VARIABLE;
}

static const PlmStatement *
parse (PlmScanner *scanner)
{
  PlmTranslation translation = plm_translation_start (scanner, PLANARIUM_SEMANTICS_CYPHER);
  PlmReturned returned = { .may_limit = TRUE };

  scanner->slashes = TRUE;
  plm_scanner_move (scanner, scanner->at);

  PlmCypher cypher = read_query (&translation, &returned);
  if (plm_cypher_keyword (scanner, "UNION"))
    read_union (&cypher, &returned);
  plm_scanner_accept (scanner, ";");
  if (*scanner->at != '\0')
    plm_cypher_unexpected (scanner, "the end of the query");
  if (scanner->error != NULL)
    return NULL;

  PlmStatement *statement = plm_bag_finish (cypher.bag, returned.variables, cypher.position);
  statement->columns = (const char *const *) returned.names->pdata;
  statement->limited = returned.skip > 0 || returned.limit != PLANARIUM_NO_LIMIT;
  statement->skip = returned.skip;
  statement->limit = returned.limit;
  return statement;
}

const PlmDialect plm_dialect_cypher = {
  .module = { .kind = &plm_kind_dialect,
              .name = "cypher",
              .summary = "A fragment of openCypher, with GQL's path modes and selectors" },
  .recognizes = plm_cypher_recognizes,
  .parse = parse,
};
PLANARIUM_MODULE (plm_dialect_cypher);
