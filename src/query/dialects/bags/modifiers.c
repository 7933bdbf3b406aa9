/* What changes the rows as a whole: DISTINCT, grouping, sorting, union, and the statement. */

#include "query/dialects/bags/parts.h"

/* The @keys, and the variables of the outer bag on which this one depends. */
static GArray *
correlate (PlmBag *bag, const GArray *keys)
{
  GArray *distinct = plm_args_new (bag->translation);

  for (guint i = 0; keys != NULL && i < keys->len; i++)
    plm_args_add (distinct, plm_args_of (keys)[i]);
  plm_bag_need (bag, distinct);
  plm_bag_close_over (bag);
  return plm_bag_list (bag, distinct, &bag->bound, TRUE);
}

static void
lose (PlmBag *bag, const PlmVariables *once_bound)
{
  for (gsize i = 0; i < G_N_ELEMENTS (bag->lost.bits); i++)
    bag->lost.bits[i] |= once_bound->bits[i] & ~bag->bound.bits[i];
}

PlanariumArg
plm_bag_distinct (PlmBag *bag, const GArray *keys, PlanariumArg position)
{
  if (position != PLM_NO_VARIABLE)
    {
      g_autoptr (GArray) first = g_array_new (FALSE, FALSE, sizeof (PlmBagAggregate));
      PlmBagAggregate least = {
        .aggregate = { .function = PLANARIUM_AGGREGATE_MIN, .column = position, .position = PLM_NO_VARIABLE },
        .result = plm_bag_variable (bag, "position")
      };

      plm_bag_group (bag, keys, g_array_append_val (first, least));
      if (keys->len == 0)
        plm_bag_filter (bag, plm_translation_is_null (
                                 bag->translation,
                                 planarium_expression_of_slot (bag->translation->pool, (guint) least.result), FALSE));
      return least.result;
    }

  const GArray *all_keys = correlate (bag, keys);
  PlmVariables before = bag->bound;
  bag->bound = bag->identity = plm_variables_of (all_keys);
  lose (bag, &before);
  return PLM_NO_VARIABLE;
}

/* Appends @variable to @head if it is new there, and returns its column. */
static gint
column_of (GArray *head, PlanariumArg variable)
{
  if (variable == PLM_NO_VARIABLE)
    return PLANARIUM_NO_COLUMN;
  plm_args_add (head, variable);
  return planarium_args_find (plm_args_of (head), head->len, variable);
}

/* Without keys there is a group for each row of the outer bag, also where this one has no row. The aggregates that are
 * not null there go through variables of their own. */
static PlanariumArg
hold_result (PlmBag *bag, const PlmBagAggregate *aggregate)
{
  PlmTranslation *translation = bag->translation;
  PlanariumAggregateFunction function = aggregate->aggregate.function;

  if (function != PLANARIUM_AGGREGATE_COUNT && function != PLANARIUM_AGGREGATE_SUM
      && function != PLANARIUM_AGGREGATE_COLLECT)
    return aggregate->result;

  PlanariumArg held = plm_bag_variable (bag, NULL);
  plm_bag_define (
      bag, aggregate->result,
      plm_translation_call (translation, PLANARIUM_FUNCTION_COALESCE,
                            planarium_expression_of_slot (translation->pool, (guint) held),
                            function == PLANARIUM_AGGREGATE_COLLECT
                                ? planarium_expression_constant (translation->pool, PLANARIUM_VALUE_LIST, "")
                                : planarium_expression_constant (translation->pool, PLANARIUM_VALUE_NUMBER, "0")));
  return held;
}

static void
add_empty_groups (PlmBag *bag, const GArray *keys)
{
  PlmBag *groups = plm_bag_copy (bag);

  bag->atoms = planarium_query_new (bag->translation->pool);
  bag->bound = (PlmVariables){ { 0 } };
  bag->size = 0;
  plm_bag_need (bag, keys);
  plm_bag_join (bag, groups, PLM_BAG_OPTIONAL);
}

void
plm_bag_group (PlmBag *bag, const GArray *keys, const GArray *aggregates)
{
  const PlmBagAggregate *all = (const PlmBagAggregate *) aggregates->data;
  g_autofree PlanariumAggregate *columns = g_new0 (PlanariumAggregate, aggregates->len + 1);
  GArray *read = plm_bag_list (bag, keys, &(PlmVariables){ { 0 } }, FALSE);

  for (guint i = 0; i < aggregates->len; i++)
    column_of (read, all[i].aggregate.column);
  plm_bag_need (bag, read);

  GArray *all_keys = correlate (bag, keys), *head = correlate (bag, keys), *args = correlate (bag, keys);
  PlanariumDerived group = {
    .kind = PLANARIUM_DERIVED_GROUP, .n_keys = all_keys->len, .n_aggregates = aggregates->len, .aggregates = columns
  };
  gboolean pads = keys->len == 0 && all_keys->len > 0;
  for (guint i = 0; i < aggregates->len; i++)
    {
      columns[i] = all[i].aggregate;
      columns[i].column = column_of (head, columns[i].column);
      columns[i].position = column_of (head, columns[i].position);
      g_array_append_vals (args, &(PlanariumArg){ pads ? hold_result (bag, &all[i]) : all[i].result }, 1);
    }
  if (planarium_derived_counts_rows (&group))
    head = plm_bag_list (bag, head, &bag->identity, FALSE);

  PlmVariables before = bag->bound;
  plm_bag_derive (bag, group, head, args);
  lose (bag, &before);
  bag->identity = plm_variables_of (all_keys);
  if (pads)
    add_empty_groups (bag, all_keys);
}

PlanariumArg
plm_bag_order (PlmBag *bag, const GArray *keys, PlanariumDerived order)
{
  g_autofree PlanariumSortKey *sort_keys = g_new0 (PlanariumSortKey, order.n_sort_keys + 1);
  GArray *read = plm_args_new (bag->translation);

  for (guint i = 0; i < order.n_sort_keys; i++)
    plm_args_add (read, (PlanariumArg) order.sort_keys[i].column);
  plm_bag_need (bag, read);

  GArray *all_keys = correlate (bag, keys), *head = plm_bag_list (bag, all_keys, &bag->bound, FALSE);
  GArray *args = plm_bag_list (bag, head, &bag->bound, FALSE);
  PlanariumArg position = plm_bag_variable (bag, "position");
  for (guint i = 0; i < order.n_sort_keys; i++)
    sort_keys[i] = (PlanariumSortKey){ .column = (guint) column_of (head, (PlanariumArg) order.sort_keys[i].column),
                                       .descending = order.sort_keys[i].descending };
  order.kind = PLANARIUM_DERIVED_ORDER;
  order.n_keys = all_keys->len;
  order.sort_keys = sort_keys;
  plm_bag_derive (bag, order, head, g_array_append_val (args, position));
  return position;
}

/* The hidden columns of the branches overlap, since the branch's number parts them. */
PlmBag *
plm_bag_unite (const GPtrArray *bags, const GPtrArray *columns, const GArray *variables, gboolean all)
{
  PlmTranslation *translation = ((const PlmBag *) bags->pdata[0])->translation;
  PlmBag *united = plm_bag_new (translation, NULL);
  g_autofree const PlanariumQuery **branches = g_new0 (const PlanariumQuery *, bags->len);
  g_autofree GArray **heads = g_new0 (GArray *, bags->len);
  GArray *args = plm_bag_list (united, variables, &united->bound, FALSE);
  PlanariumArg null = planarium_pool_constant (translation->pool, PLANARIUM_VALUE_NULL, NULL);
  gboolean numbered = all || variables->len == 0;
  guint width = 0;

  for (guint i = 0; i < bags->len; i++)
    {
      PlmBag *bag = bags->pdata[i];

      plm_bag_need (bag, columns->pdata[i]);
      heads[i] = plm_bag_list (bag, columns->pdata[i], all ? &bag->identity : &united->bound, FALSE);
      width = MAX (width, heads[i]->len);
      plm_bag_make_room (united, 0, bag->depth + 1);
    }
  for (guint i = 0; i < bags->len && !plm_bag_has_failed (united); i++)
    {
      g_autofree char *number = g_strdup_printf ("%u", all ? i + 1 : 0);

      while (heads[i]->len < width)
        g_array_append_val (heads[i], null);
      g_array_append_vals (
          heads[i], &(PlanariumArg){ planarium_pool_constant (translation->pool, PLANARIUM_VALUE_NUMBER, number) },
          (guint) numbered);
      branches[i] = plm_bag_query (bags->pdata[i], heads[i], FALSE);
    }
  while (args->len < width + (guint) numbered)
    g_array_append_vals (args, &(PlanariumArg){ plm_bag_variable (united, NULL) }, 1);
  plm_bag_add_call (united, "union", branches, bags->len, args);
  return united;
}

PlmStatement *
plm_bag_finish (PlmBag *bag, const GArray *columns, PlanariumArg position)
{
  PlanariumArena *arena = bag->translation->pool->arena;
  PlmStatement *statement = planarium_arena_make (arena, PlmStatement, 1);
  GArray *head = plm_bag_list (bag, columns, &(PlmVariables){ { 0 } }, FALSE);

  statement->n_columns = columns->len;
  if (position != PLM_NO_VARIABLE)
    {
      statement->sorted = TRUE;
      statement->n_sort_keys = 1;
      statement->sort_keys =
          planarium_arena_copy (arena, PlanariumSortKey, &(PlanariumSortKey){ .column = head->len }, 1);
      g_array_append_val (head, position);
    }
  plm_bag_need (bag, head);

  /* Cypher's rows differ in their edges and paths, which a rewrite may do without if it knows that none is shown. */
  GArray *shown = bag->translation->semantics == PLANARIUM_SEMANTICS_CYPHER ? correlate (bag, head) : NULL;
  GArray *all = shown != NULL ? plm_bag_list (bag, shown, &bag->identity, FALSE) : NULL;
  if (all != NULL && all->len > shown->len)
    plm_bag_derive (bag, (PlanariumDerived){ .kind = PLANARIUM_DERIVED_BAG, .n_keys = shown->len }, all, all);
  statement->query = plm_bag_query (bag, head, TRUE);
  return statement;
}
