/* Reads SPARQL's groups of patterns, and SELECT with all that follows it. */

#include "query/dialects/sparql/sparql.h"

static const char *
name_of (const PlmSparql *sparql, PlanariumArg variable)
{
  GHashTableIter iterator;
  gpointer name, number;

  for (g_hash_table_iter_init (&iterator, sparql->names); g_hash_table_iter_next (&iterator, &name, &number);)
    if (GPOINTER_TO_INT (number) == variable + 1)
      return name;
  return "count";
}

static void
read_row (PlmSparql *sparql, PlmSparqlValues *values)
{
  for (guint i = 0; i < values->variables->len && sparql->scanner->error == NULL; i++)
    {
      PlanariumArg cell = plm_sparql_null (sparql);

      if (!plm_sparql_constant (sparql, &cell) && !plm_sparql_keyword (sparql, "UNDEF"))
        plm_scanner_expected (sparql->scanner, "an IRI, a literal or UNDEF for each variable");
      g_array_append_val (values->cells, cell);
    }
  values->n_rows++;
}

static const PlmSparqlValues *
read_values (PlmSparql *sparql)
{
  PlmScanner *scanner = sparql->scanner;
  PlmSparqlValues values = { .variables = plm_args_new (sparql->translation),
                             .cells = plm_args_new (sparql->translation) };
  gboolean bracketed = plm_scanner_accept (scanner, "(");
  PlanariumArg variable;

  for (const char *where;
       where = scanner->at, (bracketed || values.variables->len == 0) && plm_sparql_variable (sparql, &variable);
       g_array_append_val (values.variables, variable))
    if (planarium_args_find (plm_args_of (values.variables), values.variables->len, variable) >= 0)
      plm_scanner_fail (scanner, where, "this variable stands twice in one VALUES; remove one");
  if (bracketed ? !plm_scanner_accept (scanner, ")") : values.variables->len == 0)
    plm_scanner_expected (scanner, "a variable");
  plm_sparql_expect (sparql, "{");
  while (scanner->error == NULL && !plm_scanner_accept (scanner, "}"))
    {
      plm_sparql_expect (sparql, bracketed ? "(" : "");
      read_row (sparql, &values);
      plm_sparql_expect (sparql, bracketed ? ")" : "");
    }
  return planarium_arena_copy (sparql->pool->arena, PlmSparqlValues, &values, 1);
}

static void
add_variables (PlmVariables *variables, const PlmSparqlValues *values)
{
  for (guint i = 0; values != NULL && i < values->variables->len; i++)
    plm_variables_add (variables, plm_args_of (values->variables)[i]);
}

void
plm_sparql_add_part (PlmSparql *sparql, PlmSparqlGroup *group, PlmSparqlPart part)
{
  PlmVariables *in_scope = &group->in_scope;

  g_ptr_array_add (group->parts, planarium_arena_copy (sparql->pool->arena, PlmSparqlPart, &part, 1));
  if (part.kind == PLM_SPARQL_TRIPLE)
    {
      plm_variables_add (in_scope, part.subject);
      plm_variables_add (in_scope, part.path == NULL ? part.predicate : PLM_NO_VARIABLE);
      plm_variables_add (in_scope, part.object);
    }
  if (part.kind == PLM_SPARQL_BIND)
    plm_variables_add (in_scope, part.binding.variable);
  add_variables (in_scope, part.values);
  for (guint i = 0; part.groups != NULL && part.kind != PLM_SPARQL_MINUS && i < part.groups->len; i++)
    *in_scope = plm_variables_or (*in_scope, ((const PlmSparqlGroup *) part.groups->pdata[i])->in_scope);
  for (guint i = 0; part.select != NULL && i < part.select->columns->len; i++)
    plm_variables_add (in_scope, g_array_index (part.select->columns, PlmSparqlItem, i).variable);
  group->mentioned = plm_variables_or (group->mentioned, *in_scope);
}

/* `(expression AS ?variable)`, after its bracket. A key may leave the variable out. */
static PlmSparqlItem
read_binding (PlmSparql *sparql, gboolean needs_name)
{
  PlmSparqlItem item = { .value = plm_sparql_read_expression (sparql), .variable = PLM_NO_VARIABLE };
  gboolean has_name = plm_sparql_keyword (sparql, "AS");

  item.where = sparql->scanner->at;
  if (has_name ? !plm_sparql_variable (sparql, &item.variable) : needs_name)
    plm_sparql_unexpected (sparql, has_name ? "a variable" : "AS and a variable");
  plm_sparql_expect (sparql, ")");
  return item;
}

static void
refuse_rebinding (PlmSparql *sparql, PlmSparqlItem item, const PlmVariables *in_scope)
{
  if (item.value != NULL && plm_variables_have (in_scope, item.variable))
    plm_scanner_fail (sparql->scanner, item.where, "?%s is in use already; AS and BIND take a new variable",
                      name_of (sparql, item.variable));
}

static PlmSparqlPart
read_groups (PlmSparql *sparql, PlmSparqlPartKind kind)
{
  PlmSparqlPart part = { .kind = kind, .groups = planarium_arena_list (sparql->pool->arena) };

  do
    {
      g_ptr_array_add (part.groups, plm_sparql_read_group (sparql, TRUE));
      if (part.groups->len > PLM_SPARQL_MAX_BRANCHES)
        plm_scanner_exceed (sparql->scanner, sparql->scanner->at, PLM_SPARQL_MAX_BRANCHES, "branches in a union");
    }
  while (kind == PLM_SPARQL_UNION && plm_sparql_keyword (sparql, "UNION"));
  return part;
}

static const PlanariumExpression *
read_condition (PlmSparql *sparql, const PlanariumExpression *earlier)
{
  const PlanariumExpression *constraint = plm_sparql_read_constraint (sparql);

  if (constraint != NULL)
    return plm_sparql_and (sparql, earlier, constraint);
  plm_sparql_unexpected (sparql, "a condition in brackets, or a call");
  return earlier;
}

/* Returns FALSE if triples stand at the cursor. */
static gboolean
read_other_part (PlmSparql *sparql, PlmSparqlGroup *group)
{
  PlmSparqlPart part = { .kind = PLM_SPARQL_VALUES };

  if (plm_sparql_keyword (sparql, "FILTER"))
    {
      group->filter = read_condition (sparql, group->filter);
      return TRUE;
    }
  if (plm_sparql_keyword (sparql, "OPTIONAL"))
    part = read_groups (sparql, PLM_SPARQL_OPTIONAL);
  else if (plm_sparql_keyword (sparql, "MINUS"))
    part = read_groups (sparql, PLM_SPARQL_MINUS);
  else if (*sparql->scanner->at == '{')
    part = read_groups (sparql, PLM_SPARQL_UNION);
  else if (plm_sparql_keyword (sparql, "VALUES"))
    part.values = read_values (sparql);
  else if (plm_sparql_keyword (sparql, "BIND"))
    {
      plm_sparql_expect (sparql, "(");
      part = (PlmSparqlPart){ .kind = PLM_SPARQL_BIND, .binding = read_binding (sparql, TRUE) };
      refuse_rebinding (sparql, part.binding, &group->in_scope);
    }
  else
    return FALSE;
  plm_sparql_add_part (sparql, group, part);
  return TRUE;
}

static void
read_parts (PlmSparql *sparql, PlmSparqlGroup *group, gboolean braced)
{
  PlmScanner *scanner = sparql->scanner;
  guint run = ++sparql->n_runs;

  for (gboolean needs_dot = FALSE; scanner->error == NULL && *scanner->at != (braced ? '}' : '\0');)
    {
      guint n_parts = group->parts->len;
      gboolean triples = !read_other_part (sparql, group);

      sparql->run = run = group->parts->len > n_parts ? ++sparql->n_runs : run;
      if (triples && needs_dot)
        plm_sparql_unexpected (sparql, "`.` or `}`");
      else if (triples)
        plm_sparql_read_triples (sparql, group);
      needs_dot = !plm_scanner_accept (scanner, ".") && triples;
      if (group->parts->len > PLM_MAX_WRITTEN_ATOMS)
        plm_scanner_exceed (scanner, scanner->at, PLM_MAX_WRITTEN_ATOMS, "atoms in a pattern");
    }
}

PlmSparqlGroup *
plm_sparql_read_group (PlmSparql *sparql, gboolean braced)
{
  PlmSparqlGroup *group = planarium_arena_make (sparql->pool->arena, PlmSparqlGroup, 1);
  PlmVariables *around = sparql->mentioned, within_select = { { 0 } };
  GArray *aggregates = g_steal_pointer (&sparql->aggregates);

  group->parts = planarium_arena_list (sparql->pool->arena);
  plm_sparql_expect (sparql, braced ? "{" : "");
  if (plm_scanner_enter (sparql->scanner) && plm_sparql_keyword (sparql, "SELECT"))
    {
      sparql->mentioned = &within_select;
      plm_sparql_add_part (
          sparql, group,
          (PlmSparqlPart){ .kind = PLM_SPARQL_SELECT, .select = plm_sparql_read_select (sparql, FALSE) });
    }
  else
    {
      sparql->mentioned = &group->mentioned;
      read_parts (sparql, group, braced);
    }
  plm_scanner_leave (sparql->scanner);
  plm_sparql_expect (sparql, braced ? "}" : "");
  *around = plm_variables_or (*around, group->mentioned);
  sparql->mentioned = around;
  sparql->aggregates = aggregates;
  return group;
}

/* An item for a key or a column that has no name: the variable itself if it is one, or else a hidden one. */
static void
add_item (PlmSparql *sparql, GArray *items, PlmSparqlItem item)
{
  if (item.variable == PLM_NO_VARIABLE && item.value->kind == PLANARIUM_EXPRESSION_SLOT)
    item.variable = (PlanariumArg) g_steal_pointer (&item.value)->slot;
  if (item.variable == PLM_NO_VARIABLE)
    item.variable = plm_sparql_hidden (sparql, NULL);
  if (g_array_append_val (items, item)->len > PLM_MAX_VARIABLES)
    plm_scanner_exceed (sparql->scanner, sparql->scanner->at, PLM_MAX_VARIABLES, "columns or keys");
}

/* A variable, or what FILTER takes. */
static gboolean
read_key (PlmSparql *sparql, PlmSparqlItem *item)
{
  *item = (PlmSparqlItem){ .where = sparql->scanner->at, .variable = PLM_NO_VARIABLE };
  return plm_sparql_variable (sparql, &item->variable) || (item->value = plm_sparql_read_constraint (sparql)) != NULL;
}

static gboolean
read_column (PlmSparql *sparql, PlmSparqlSelect *select)
{
  PlmSparqlItem item = { .where = sparql->scanner->at };
  guint n_aggregates = select->aggregates->len;

  if (plm_scanner_accept (sparql->scanner, "("))
    item = read_binding (sparql, TRUE);
  else if (g_ascii_strncasecmp (item.where, "COUNT", strlen ("COUNT")) == 0 && read_key (sparql, &item))
    item.variable = plm_sparql_keyword (sparql, "AS") && plm_sparql_variable (sparql, &item.variable) ? item.variable
                                                                                                      : PLM_NO_VARIABLE;
  else if (!plm_sparql_variable (sparql, &item.variable))
    return FALSE;

  /* A lone aggregate is computed straight into its column. */
  if (item.variable != PLM_NO_VARIABLE && select->aggregates->len > n_aggregates
      && item.value->kind == PLANARIUM_EXPRESSION_SLOT)
    {
      g_array_index (select->aggregates, PlmBagAggregate, n_aggregates).result = item.variable;
      item.is_aggregate = TRUE;
    }
  add_item (sparql, select->columns, item);
  return TRUE;
}

static void
read_grouping (PlmSparql *sparql, PlmSparqlSelect *select)
{
  PlmSparqlItem item;

  if (!plm_sparql_keyword (sparql, "BY"))
    plm_scanner_expected (sparql->scanner, "BY");
  while (sparql->scanner->error == NULL)
    {
      if (plm_scanner_accept (sparql->scanner, "("))
        refuse_rebinding (sparql, item = read_binding (sparql, FALSE), &select->where->in_scope);
      else if (!read_key (sparql, &item))
        break;
      add_item (sparql, select->keys, item);
    }
  if (select->keys->len == 0)
    plm_sparql_unexpected (sparql, "a variable or an expression in brackets");
}

static void
read_order (PlmSparql *sparql, PlmSparqlSelect *select)
{
  PlmSparqlItem item;

  if (!plm_sparql_keyword (sparql, "BY"))
    plm_scanner_expected (sparql->scanner, "BY");
  while (sparql->scanner->error == NULL)
    {
      gboolean descending = plm_sparql_keyword (sparql, "DESC");

      if ((descending || plm_sparql_keyword (sparql, "ASC")) && *sparql->scanner->at != '(')
        plm_sparql_expect (sparql, "(");
      if (!read_key (sparql, &item))
        break;
      item.descending = descending;
      add_item (sparql, select->order, item);
    }
  if (select->order->len == 0)
    plm_sparql_unexpected (sparql, "a variable or an expression in brackets");
}

static gboolean
read_count (PlmSparql *sparql, const char *keyword, guint64 *count)
{
  if (!plm_sparql_keyword (sparql, keyword))
    return FALSE;
  if (!g_ascii_isdigit (*sparql->scanner->at))
    plm_scanner_expected (sparql->scanner, "a number of rows");
  *count = g_ascii_strtoull (sparql->scanner->at, NULL, 10);
  plm_scanner_move (sparql->scanner, plm_digits_end (sparql->scanner->at));
  return TRUE;
}

static void
read_modifiers (PlmSparql *sparql, PlmSparqlSelect *select)
{
  sparql->aggregates = NULL;
  if (plm_sparql_keyword (sparql, "GROUP"))
    read_grouping (sparql, select);
  sparql->aggregates = select->aggregates;
  if (plm_sparql_keyword (sparql, "HAVING"))
    select->having = read_condition (sparql, NULL);
  for (const PlanariumExpression *more; select->having != NULL && (more = plm_sparql_read_constraint (sparql)) != NULL;)
    select->having = plm_sparql_and (sparql, select->having, more);
  if (plm_sparql_keyword (sparql, "ORDER"))
    read_order (sparql, select);
  sparql->aggregates = NULL;

  gboolean limited = read_count (sparql, "LIMIT", &select->limit);
  if (read_count (sparql, "OFFSET", &select->offset) && !limited)
    read_count (sparql, "LIMIT", &select->limit);
  if (plm_sparql_keyword (sparql, "VALUES"))
    select->values = read_values (sparql);
  select->groups = select->keys->len > 0 || select->aggregates->len > 0;
}

static PlmSparqlSelect *
new_select (PlmSparql *sparql)
{
  PlanariumArena *arena = sparql->pool->arena;
  PlmSparqlSelect select = { .columns = planarium_arena_array (arena, sizeof (PlmSparqlItem)),
                             .keys = planarium_arena_array (arena, sizeof (PlmSparqlItem)),
                             .order = planarium_arena_array (arena, sizeof (PlmSparqlItem)),
                             .aggregates = planarium_arena_array (arena, sizeof (PlmBagAggregate)),
                             .limit = PLANARIUM_NO_LIMIT };

  return planarium_arena_copy (arena, PlmSparqlSelect, &select, 1);
}

/* The variables that the user wrote and the pattern may bind, in order of appearance. */
static GArray *
list_all (PlmSparql *sparql, const PlmSparqlSelect *select)
{
  PlmVariables in_scope = select->where->in_scope;

  add_variables (&in_scope, select->values);
  return plm_variables_list (sparql->translation, plm_variables_and (in_scope, sparql->written));
}

static void
select_all (PlmSparql *sparql, PlmSparqlSelect *select)
{
  const GArray *all = list_all (sparql, select);

  for (guint i = 0; i < all->len; i++)
    add_item (sparql, select->columns,
              (PlmSparqlItem){ .variable = plm_args_of (all)[i], .name = name_of (sparql, plm_args_of (all)[i]) });
}

PlmSparqlSelect *
plm_sparql_select_all (PlmSparql *sparql, PlmSparqlGroup *group)
{
  PlmSparqlSelect *select = new_select (sparql);

  select->where = group;
  select->distinct = TRUE;
  select_all (sparql, select);
  return select;
}

/* COUNT(DISTINCT *) counts the lists of all variables or, where it stands alone, the rows that differ in them. */
static void
complete_aggregates (PlmSparql *sparql, PlmSparqlSelect *select)
{
  const GArray *all = list_all (sparql, select);
  g_autoptr (GPtrArray) values = g_ptr_array_new ();

  for (guint i = 0; i < all->len; i++)
    g_ptr_array_add (values, (gpointer) planarium_expression_of_slot (sparql->pool, (guint) plm_args_of (all)[i]));
  for (guint i = 0; i < select->aggregates->len; i++)
    {
      PlmBagAggregate *count = &g_array_index (select->aggregates, PlmBagAggregate, i);

      if (count->aggregate.column != PLM_NO_VARIABLE || !count->aggregate.distinct)
        continue;
      if (select->aggregates->len == 1)
        {
          count->aggregate.distinct = FALSE;
          select->different = all;
          return;
        }
      count->aggregate.column = plm_sparql_hidden (sparql, NULL);
      count->operand = plm_translation_list (sparql->translation, values);
    }
}

/* Names the columns. Where rows are grouped, one may speak only of keys, aggregates and earlier columns. */
static void
check_columns (PlmSparql *sparql, const PlmSparqlSelect *select)
{
  PlmVariables known = select->groups ? (PlmVariables){ { 0 } } : select->where->in_scope;

  add_variables (&known, select->values);
  for (guint i = 0; i < select->keys->len; i++)
    plm_variables_add (&known, g_array_index (select->keys, PlmSparqlItem, i).variable);
  for (guint i = 0; i < select->columns->len; i++)
    {
      PlmSparqlItem *column = &g_array_index (select->columns, PlmSparqlItem, i);
      GArray *read = plm_args_new (sparql->translation);

      refuse_rebinding (sparql, *column, &known);
      refuse_rebinding (sparql, *column, column->is_aggregate ? &select->where->in_scope : &known);
      planarium_expression_arguments (
          column->value != NULL ? column->value : planarium_expression_of_slot (sparql->pool, (guint) column->variable),
          NULL, read);
      for (guint j = 0; j < read->len && select->groups; j++)
        if (plm_variables_have (&sparql->written, plm_args_of (read)[j])
            && !plm_variables_have (&known, plm_args_of (read)[j]))
          plm_scanner_fail (sparql->scanner, column->where, "?%s is neither in GROUP BY nor within an aggregate",
                            name_of (sparql, plm_args_of (read)[j]));
      plm_variables_add (&known, column->variable);
      column->name = name_of (sparql, column->variable);
      column->value = column->is_aggregate ? NULL : column->value;
    }
}

PlmSparqlSelect *
plm_sparql_read_select (PlmSparql *sparql, gboolean asks)
{
  PlmSparqlSelect *select = new_select (sparql);
  const char *where = sparql->scanner->at;

  select->asks = asks;
  select->distinct = !asks && (plm_sparql_keyword (sparql, "DISTINCT") || plm_sparql_keyword (sparql, "REDUCED"));

  gboolean all = !asks && plm_scanner_accept (sparql->scanner, "*");
  sparql->aggregates = select->aggregates;
  while (!asks && !all && sparql->scanner->error == NULL && read_column (sparql, select))
    continue;
  if (!asks && !all && select->columns->len == 0)
    plm_sparql_unexpected (sparql, "variables, `*` or (… AS ?name)");
  plm_sparql_keyword (sparql, "WHERE");
  select->where = plm_sparql_read_group (sparql, TRUE);
  read_modifiers (sparql, select);
  if (all && select->groups)
    plm_scanner_fail (sparql->scanner, where, "SELECT * cannot stand with GROUP BY or an aggregate; name the columns");
  if (all)
    select_all (sparql, select);
  complete_aggregates (sparql, select);
  check_columns (sparql, select);
  return select;
}
