/* Translates SELECT and ASK: grouping, the columns, ORDER BY, DISTINCT, OFFSET and LIMIT, in the standard's order. */

#include "query/dialects/sparql/sparql.h"

static PlmSparqlItem
item_at (const GArray *items, guint i)
{
  return g_array_index (items, PlmSparqlItem, i);
}

static PlmVariables
variables_of (const GArray *items)
{
  PlmVariables variables = { { 0 } };

  for (guint i = 0; i < items->len; i++)
    plm_variables_add (&variables, item_at (items, i).variable);
  return variables;
}

static PlmSparqlPattern *
bind_all (PlmSparql *sparql, PlmSparqlPattern *pattern, const GArray *items)
{
  for (guint i = 0; i < items->len; i++)
    pattern = plm_sparql_bind (sparql, pattern, item_at (items, i));
  return pattern;
}

/* Binds as null those of the @variables that @bag leaves unbound. */
static void
bind_nulls (PlmSparql *sparql, PlmBag *bag, const GArray *variables)
{
  for (guint i = 0; i < variables->len; i++)
    if (!plm_variables_have (&bag->bound, plm_args_of (variables)[i]))
      plm_sparql_bind (
          sparql, plm_sparql_pattern (sparql, bag),
          (PlmSparqlItem){ .variable = plm_args_of (variables)[i], .value = planarium_expression_null (sparql->pool) });
}

static PlmSparqlPattern *
group (PlmSparql *sparql, PlmSparqlPattern *pattern, const PlmSparqlSelect *select)
{
  PlmVariables keys = variables_of (select->keys), read = keys, kept = keys;

  pattern = bind_all (sparql, pattern, select->keys);
  for (guint i = 0; i < select->aggregates->len; i++)
    {
      const PlmBagAggregate *aggregate = &g_array_index (select->aggregates, PlmBagAggregate, i);

      plm_variables_add (&read, aggregate->aggregate.column);
      plm_variables_add (&kept, aggregate->result);
      pattern = plm_sparql_bind (
          sparql, pattern, (PlmSparqlItem){ .variable = aggregate->aggregate.column, .value = aggregate->operand });
    }
  for (guint i = 0; select->different != NULL && i < select->different->len; i++)
    plm_variables_add (&read, plm_args_of (select->different)[i]);

  PlmBag *bag = plm_sparql_unite (sparql, pattern, &read);
  bind_nulls (sparql, bag, plm_variables_list (sparql->translation, read));
  if (select->different != NULL)
    plm_bag_distinct (bag, plm_variables_list (sparql->translation, read), PLM_NO_VARIABLE);
  plm_bag_group (bag, plm_variables_list (sparql->translation, keys), select->aggregates);
  pattern = plm_sparql_pattern (sparql, bag);
  plm_sparql_hide (sparql, pattern, &kept);
  return pattern;
}

static gboolean
is_sliced (const PlmSparqlSelect *select)
{
  return select->offset > 0 || select->limit != PLANARIUM_NO_LIMIT;
}

/* The solutions with their columns, before they are sorted. It sets whether duplicates count among them. */
static PlmSparqlPattern *
solve (PlmSparql *sparql, const PlmSparqlSelect *select)
{
  gboolean keeps_duplicates = sparql->bags && !select->distinct && (sparql->bag || is_sliced (select));

  sparql->bag = select->groups ? sparql->bags : keeps_duplicates;

  PlmSparqlPattern *pattern = plm_sparql_group (sparql, select->where);
  if (select->groups)
    pattern = group (sparql, pattern, select);
  sparql->bag = keeps_duplicates;
  pattern = plm_sparql_filter (sparql, pattern, select->having);
  if (select->values != NULL)
    pattern = plm_sparql_join (sparql, pattern, plm_sparql_values (sparql, select->values));
  return bind_all (sparql, pattern, select->columns);
}

/* Sorts by @position or else by the keys of @select. Ties are broken by the @columns, so that every plan gives the same
 * rows. */
static PlanariumArg
sort (PlmBag *bag, const PlmSparqlSelect *select, PlanariumArg position, const GArray *columns, gboolean slices)
{
  g_autoptr (GArray) keys = g_array_new (FALSE, FALSE, sizeof (PlanariumSortKey));

  if (position != PLM_NO_VARIABLE)
    plm_sort_keys_add (keys, position, FALSE);
  for (guint i = 0; i < select->order->len && position == PLM_NO_VARIABLE; i++)
    if (plm_variables_have (&bag->bound, item_at (select->order, i).variable))
      plm_sort_keys_add (keys, item_at (select->order, i).variable, item_at (select->order, i).descending);
  for (guint i = 0; i < columns->len && position == PLM_NO_VARIABLE; i++)
    plm_sort_keys_add (keys, plm_args_of (columns)[i], FALSE);
  return plm_bag_order (bag, NULL,
                        (PlanariumDerived){ .n_sort_keys = keys->len,
                                            .sort_keys = (const PlanariumSortKey *) keys->data,
                                            .skip = slices ? select->offset : 0,
                                            .limit = slices ? select->limit : PLANARIUM_NO_LIMIT });
}

/* One bag with the rows that @select keeps. If it @sorts, *@position is the variable for their order. */
static PlmBag *
modify (PlmSparql *sparql, PlmSparqlPattern *pattern, const PlmSparqlSelect *select, gboolean sorts,
        PlanariumArg *position)
{
  PlmVariables shown = variables_of (select->columns),
               read = sorts ? plm_variables_or (shown, variables_of (select->order)) : shown;
  PlmBag *bag = plm_sparql_unite (sparql, sorts ? bind_all (sparql, pattern, select->order) : pattern, &read);
  GArray *columns = plm_args_new (sparql->translation);

  for (guint i = 0; i < select->columns->len; i++)
    if (plm_variables_have (&bag->bound, item_at (select->columns, i).variable))
      plm_args_add (columns, item_at (select->columns, i).variable);

  /* Of equal rows, DISTINCT keeps the first, which matters if they are sorted by what is not shown. */
  gboolean sorts_first = !sparql->bag && !plm_variables_equal (read, shown);
  *position = sorts_first ? sort (bag, select, PLM_NO_VARIABLE, columns, FALSE) : PLM_NO_VARIABLE;
  if (!sparql->bag)
    *position = plm_bag_distinct (bag, columns, *position);
  if (sorts && (!sorts_first || is_sliced (select)))
    *position = sort (bag, select, *position, columns, TRUE);
  return bag;
}

PlmSparqlPattern *
plm_sparql_subselect (PlmSparql *sparql, const PlmSparqlSelect *select)
{
  PlmVariables shown = variables_of (select->columns);
  PlmSparql within = *sparql;
  PlanariumArg position;

  within.context = NULL;

  PlmSparqlPattern *pattern = solve (&within, select);
  if (is_sliced (select) || (select->distinct && sparql->bag))
    pattern = plm_sparql_pattern (sparql, modify (&within, pattern, select, is_sliced (select), &position));
  plm_sparql_hide (sparql, pattern, &shown);
  return pattern;
}

PlmStatement *
plm_sparql_statement (PlmSparql *sparql, const PlmSparqlSelect *select)
{
  gboolean sorts = select->asks ? select->offset > 0 : select->order->len > 0;
  PlmSparqlSelect whole = *select;
  const char **names = planarium_arena_make (sparql->pool->arena, const char *, select->columns->len);
  GArray *columns = plm_args_new (sparql->translation);
  PlanariumArg position;

  /* A slice of rows in no order is left to the statement, which stops the run as soon as it has them. */
  whole.limit = sorts ? select->limit : PLANARIUM_NO_LIMIT;
  whole.offset = sorts ? select->offset : 0;
  sparql->bag = !select->asks;

  PlmBag *bag = modify (sparql, solve (sparql, &whole), &whole, sorts, &position);
  if (select->asks)
    position = plm_bag_distinct (bag, columns, PLM_NO_VARIABLE);
  for (guint i = 0; i < select->columns->len; i++)
    {
      PlanariumArg variable = item_at (select->columns, i).variable;

      names[i] = item_at (select->columns, i).name;
      g_array_append_vals (
          columns, &(PlanariumArg){ plm_variables_have (&bag->bound, variable) ? variable : plm_sparql_null (sparql) },
          1);
    }

  PlmStatement *statement = plm_bag_finish (bag, columns, position);
  statement->columns = names;
  statement->asks = select->asks;
  statement->limited = !sorts && is_sliced (select);
  statement->skip = select->offset - whole.offset;
  statement->limit = select->limit;
  return statement;
}
