/* WITH and RETURN, with their grouping, DISTINCT, ORDER BY, SKIP and LIMIT. */

#include "query/dialects/cypher/cypher.h"

typedef struct
{
  PlmBinding binding; /* as later clauses see it */
  const PlanariumExpression *value;
  PlanariumArg variable;
  const PlanariumExpression *alias; /* what its name stood for while the clause was read */
  gboolean aggregates;
} Item;

typedef struct
{
  const PlanariumExpression *value;
  gboolean descending;
} SortItem;

typedef struct
{
  PlmCypher *cypher;
  PlmReturned *returned;
  GArray *items, *sort_items, *aggregates;
  gboolean distinct;
  gboolean reduces; /* it groups, or is DISTINCT, so only its columns go on */
  guint64 skip, limit;
} Projection;

static Item *
item_at (const Projection *projection, guint i)
{
  return &g_array_index (projection->items, Item, i);
}

static gboolean
reads_aggregate (const Projection *projection, const PlanariumExpression *value)
{
  GArray *read = plm_args_new (projection->cypher->translation);

  planarium_expression_arguments (value, NULL, read);
  for (guint i = 0; i < projection->aggregates->len; i++)
    if (planarium_args_find (plm_args_of (read), read->len,
                             g_array_index (projection->aggregates, PlmBagAggregate, i).result)
        >= 0)
      return TRUE;
  return FALSE;
}

static void
add_item (Projection *projection, const char *where, PlmBinding binding)
{
  PlmCypher *cypher = projection->cypher;
  Item item = { .binding = binding, .value = binding.value, .aggregates = reads_aggregate (projection, binding.value) };

  for (guint i = 0; i < projection->items->len; i++)
    if (item_at (projection, i)->binding.name == binding.name)
      plm_scanner_fail (cypher->scanner, where, "two columns are called `%s`; give one another name with AS",
                        binding.name);
  if (projection->items->len == PLM_MAX_VARIABLES)
    plm_scanner_exceed (cypher->scanner, where, PLM_MAX_VARIABLES, "columns");
  item.variable = item.value->kind == PLANARIUM_EXPRESSION_SLOT ? (PlanariumArg) item.value->slot
                                                                : plm_bag_variable (cypher->bag, binding.name);
  if (item.aggregates && item.value->kind == PLANARIUM_EXPRESSION_SLOT && *plm_name_end (binding.name, FALSE) == '\0')
    plm_translation_rename (cypher->translation, item.variable, binding.name);
  if (plm_cypher_may_hold_edge (cypher, item.value))
    plm_variables_add (&cypher->translation->edges, item.variable);

  /* What is cheap to repeat stands in for its name, so that a later filter needs no computed column. */
  if (item.value->left != NULL ? !planarium_expression_calls (item.value, PLANARIUM_FUNCTION_PATH)
                               : item.value == planarium_expression_null (cypher->pool))
    item.binding.value = planarium_expression_of_slot (cypher->pool, (guint) item.variable);
  item.alias = item.binding.value;
  g_array_append_val (projection->items, item);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (((const Item *) a)->binding.name, ((const Item *) b)->binding.name);
}

static void
add_all_variables (Projection *projection, const char *where)
{
  PlmCypher *cypher = projection->cypher;

  for (guint i = 0; i < cypher->scope->len; i++)
    {
      const PlmBinding *binding = &g_array_index (cypher->scope, PlmBinding, i);

      if (binding->repeat != NULL && (projection->returned != NULL || projection->distinct))
        plm_scanner_fail (cypher->scanner, where,
                          "`*` includes `%s`, a group variable of a repeat; using it outside is not supported",
                          binding->name);
      if (binding->repeat == NULL && binding == plm_cypher_find (cypher, binding->name))
        add_item (projection, where, *binding);
    }
  if (projection->items->len == 0 && projection->returned != NULL && cypher->bag->outer == NULL)
    plm_scanner_fail (cypher->scanner, where, "RETURN * needs a variable, and there is none");
  g_array_sort (projection->items, compare_names);
}

static void
read_item (Projection *projection)
{
  PlmCypher *cypher = projection->cypher;
  PlmScanner *scanner = cypher->scanner;
  const char *where = scanner->at, *first = plm_cypher_name (scanner), *first_end = scanner->end;

  plm_scanner_move (scanner, where);

  PlmBinding binding = { .value = plm_cypher_expression (cypher) };
  g_autofree char *text = g_strndup (where, scanner->error == NULL ? (gsize) (scanner->end - where) : 0);
  gboolean is_name = first != NULL && first_end == scanner->end;
  binding.type = plm_cypher_type (cypher, binding.value);
  binding.name = is_name ? first : plm_pool_text (cypher->pool, text);
  if (plm_cypher_keyword (scanner, "AS") ? (binding.name = plm_cypher_name (scanner)) == NULL
                                         : !is_name && projection->returned == NULL)
    plm_scanner_expected (scanner, binding.name == NULL ? "a name for the column"
                                                        : "AS and a name, which an expression in WITH needs");
  if (scanner->error == NULL)
    add_item (projection, where, binding);
}

static void
read_items (Projection *projection)
{
  PlmScanner *scanner = projection->cypher->scanner;
  const char *where = scanner->at;
  gboolean all = plm_scanner_accept (scanner, "*");

  if (all)
    add_all_variables (projection, where);
  for (gboolean more = !all || plm_scanner_accept (scanner, ","); more; more = plm_scanner_accept (scanner, ","))
    read_item (projection);
}

static void
read_order (Projection *projection)
{
  PlmScanner *scanner = projection->cypher->scanner;

  plm_cypher_expect_keyword (scanner, "BY");
  do
    {
      SortItem item = { .value = plm_cypher_expression (projection->cypher) };

      item.descending = plm_cypher_keyword (scanner, "DESC") || plm_cypher_keyword (scanner, "DESCENDING");
      if (!item.descending && !plm_cypher_keyword (scanner, "ASC"))
        plm_cypher_keyword (scanner, "ASCENDING");
      g_array_append_val (projection->sort_items, item);
    }
  while (plm_scanner_accept (scanner, ","));
}

static guint64
read_count (PlmCypher *cypher, const char *keyword, guint64 otherwise)
{
  if (!plm_cypher_keyword (cypher->scanner, keyword))
    return otherwise;

  const char *where = cypher->scanner->at;
  const PlanariumExpression *count = plm_cypher_expression (cypher);
  PlanariumConstant constant = count->kind == PLANARIUM_EXPRESSION_CONSTANT
                                   ? planarium_pool_get_constant (cypher->pool, count->constant)
                                   : (PlanariumConstant){ 0 };
  if (constant.kind != PLANARIUM_VALUE_NUMBER
      || !g_ascii_string_to_unsigned (constant.text, 10, 0, G_MAXINT64, &otherwise, NULL))
    plm_scanner_fail (cypher->scanner, where,
                      "%s takes a whole number from 0 up, or a parameter that is one; an expression is not supported",
                      keyword);
  return otherwise;
}

/* @value, for the rows that are left once the projection has reduced them: it reads their columns where it can. */
static const PlanariumExpression *
in_columns (const Projection *projection, const PlanariumExpression *value, gboolean only_keys)
{
  if (value == NULL || !projection->reduces)
    return value;
  for (guint i = 0; i < projection->items->len; i++)
    if ((item_at (projection, i)->value == value || item_at (projection, i)->alias == value)
        && !(only_keys && item_at (projection, i)->aggregates))
      return planarium_expression_of_slot (projection->cypher->pool, (guint) item_at (projection, i)->variable);
  if (value->left == NULL)
    return value;

  PlanariumExpression model = *value;
  model.left = in_columns (projection, model.left, only_keys);
  model.right = in_columns (projection, model.right, only_keys);
  return plm_expression_new (projection->cypher->pool, model);
}

/* Returns the variables of the items that aggregate, or of the others. */
static GArray *
define_items (const Projection *projection, gboolean aggregating)
{
  GArray *variables = plm_args_new (projection->cypher->translation);

  for (guint i = 0; i < projection->items->len; i++)
    {
      const Item *item = item_at (projection, i);

      if (item->aggregates != aggregating)
        continue;
      if (item->value->kind != PLANARIUM_EXPRESSION_SLOT)
        plm_cypher_define (projection->cypher, item->variable,
                           aggregating ? in_columns (projection, item->value, TRUE) : item->value);
      plm_args_add (variables, item->variable);
    }
  return variables;
}

/* Adds the least value of @variable to the aggregates, and returns the variable for that. */
static PlanariumArg
hold_least (Projection *projection, PlanariumArg variable)
{
  PlmCypher *cypher = projection->cypher;
  PlmBagAggregate least = {
    .aggregate = { .function = PLANARIUM_AGGREGATE_MIN, .column = variable, .position = PLM_NO_VARIABLE },
    .result = plm_bag_variable (cypher->bag, cypher->translation->variables->names[variable])
  };

  g_array_append_val (projection->aggregates, least);
  plm_cypher_note_numbers (cypher, least.result, PLM_CYPHER_ANY_NUMBERS);
  if (plm_variables_have (&cypher->translation->edges, variable))
    plm_variables_add (&cypher->translation->edges, least.result);
  return least.result;
}

/* Where a key may be 1 or 1.0, rows are grouped by what those have in common, and show one of them. */
static void
merge_equal_numbers (Projection *projection, GArray *keys)
{
  PlmCypher *cypher = projection->cypher;

  for (guint k = 0; k < keys->len; k++)
    {
      PlanariumArg key = plm_args_of (keys)[k];

      if (plm_cypher_numbers (cypher, planarium_expression_of_slot (cypher->pool, (guint) key))
          != PLM_CYPHER_ANY_NUMBERS)
        continue;

      PlanariumArg shown = hold_least (projection, key);
      g_array_index (keys, PlanariumArg, k) = plm_cypher_key (cypher, key);
      for (guint i = 0; i < projection->items->len; i++)
        if (item_at (projection, i)->variable == key)
          item_at (projection, i)->variable = shown;
    }
}

static void
reduce (Projection *projection)
{
  PlmCypher *cypher = projection->cypher;
  GArray *keys = define_items (projection, FALSE);
  PlanariumArg position =
      projection->sort_items->len == 0 && projection->aggregates->len == 0 ? cypher->position : PLM_NO_VARIABLE;

  if (projection->reduces)
    merge_equal_numbers (projection, keys);
  if (projection->aggregates->len > 0)
    {
      cypher->position = position != PLM_NO_VARIABLE ? hold_least (projection, position) : position;
      plm_bag_group (cypher->bag, keys, projection->aggregates);
      plm_bag_need (cypher->bag, define_items (projection, TRUE));
    }
  else if (projection->distinct)
    cypher->position = plm_bag_distinct (cypher->bag, keys, position);
  for (guint i = 0; i < projection->items->len && projection->reduces; i++)
    item_at (projection, i)->binding.value =
        planarium_expression_of_slot (cypher->pool, (guint) item_at (projection, i)->variable);
}

/* Ties are broken by the columns, so that every plan gives the same rows. */
static void
sort (Projection *projection)
{
  PlmCypher *cypher = projection->cypher;
  g_autoptr (GArray) keys = g_array_new (FALSE, FALSE, sizeof (PlanariumSortKey));

  for (guint i = 0; i < projection->sort_items->len; i++)
    {
      SortItem item = g_array_index (projection->sort_items, SortItem, i);
      const PlanariumExpression *value = item.value;

      for (guint j = 0; j < projection->items->len; j++)
        if (item_at (projection, j)->value == item.value)
          value = planarium_expression_of_slot (cypher->pool, (guint) item_at (projection, j)->variable);
      plm_sort_keys_add (keys, plm_cypher_variable (cypher, in_columns (projection, value, FALSE)), item.descending);
    }
  if (keys->len == 0 && cypher->position != PLM_NO_VARIABLE)
    plm_sort_keys_add (keys, cypher->position, FALSE);
  for (guint i = 0; i < projection->items->len; i++)
    plm_sort_keys_add (keys, item_at (projection, i)->variable, FALSE);
  cypher->position = plm_bag_order (cypher->bag, NULL,
                                    (PlanariumDerived){ .n_sort_keys = keys->len,
                                                        .sort_keys = (const PlanariumSortKey *) keys->data,
                                                        .skip = projection->skip,
                                                        .limit = projection->limit });
  cypher->has_ties = FALSE;
}

/* Until the clause ends, its names hide the earlier ones, and the others can still be read. */
static void
show_items (const Projection *projection, guint n_earlier)
{
  g_array_set_size (projection->cypher->scope, n_earlier);
  for (guint i = 0; i < projection->items->len; i++)
    g_array_append_val (projection->cypher->scope, item_at (projection, i)->binding);
}

static void
list_returned (const Projection *projection, PlmReturned *returned)
{
  PlmCypher *cypher = projection->cypher;

  returned->names = planarium_arena_list (cypher->pool->arena);
  returned->variables = plm_args_new (cypher->translation);
  for (guint i = 0; i < projection->items->len; i++)
    {
      const Item *item = item_at (projection, i);
      const PlanariumExpression *value = planarium_expression_of_slot (cypher->pool, (guint) item->variable);

      if (plm_cypher_may_hold_edge (cypher, value))
        value = plm_translation_call (cypher->translation, PLANARIUM_FUNCTION_SHOWN, value, NULL);
      g_ptr_array_add (returned->names, (gpointer) item->binding.name);
      g_array_append_vals (returned->variables, &(PlanariumArg){ plm_cypher_variable (cypher, value) }, 1);
    }
}

static gboolean
at_end (const PlmScanner *scanner)
{
  return *scanner->at == '\0' || *scanner->at == ';';
}

void
plm_cypher_projection (PlmCypher *cypher, PlmReturned *returned)
{
  PlmScanner *scanner = cypher->scanner;
  PlanariumArena *arena = cypher->pool->arena;
  guint n_earlier = cypher->scope->len;
  Projection projection = { .cypher = cypher,
                            .returned = returned,
                            .items = planarium_arena_array (arena, sizeof (Item)),
                            .sort_items = planarium_arena_array (arena, sizeof (SortItem)),
                            .aggregates = planarium_arena_array (arena, sizeof (PlmBagAggregate)),
                            .distinct = plm_cypher_keyword (scanner, "DISTINCT") };

  cypher->aggregates = projection.aggregates;
  read_items (&projection);
  projection.reduces = projection.distinct || projection.aggregates->len > 0;
  cypher->aggregates = projection.aggregates->len > 0 ? projection.aggregates : NULL;
  show_items (&projection, n_earlier);
  if (plm_cypher_keyword (scanner, "ORDER"))
    read_order (&projection);
  cypher->aggregates = NULL;
  projection.skip = read_count (cypher, "SKIP", 0);
  projection.limit = read_count (cypher, "LIMIT", PLANARIUM_NO_LIMIT);
  reduce (&projection);

  /* A last slice of rows in no order is left to the statement, which stops the run as soon as it has them. */
  gboolean sorts = projection.sort_items->len > 0;
  if (returned != NULL && returned->may_limit && at_end (scanner) && !sorts && cypher->position == PLM_NO_VARIABLE)
    {
      returned->skip = projection.skip;
      returned->limit = projection.limit;
    }
  else if (sorts || projection.skip > 0 || projection.limit != PLANARIUM_NO_LIMIT
           || (returned != NULL && returned->may_limit && cypher->position != PLM_NO_VARIABLE && cypher->has_ties))
    sort (&projection);
  show_items (&projection, n_earlier);
  if (returned != NULL)
    list_returned (&projection, returned);
  else if (plm_cypher_keyword (scanner, "WHERE"))
    plm_cypher_filter (cypher, in_columns (&projection, plm_cypher_expression (cypher), FALSE));
  show_items (&projection, cypher->n_imported);
}
