/* Filters and joins. */

#include "query/dialects/bags/parts.h"

#include "query/form/nest.h"
#include <planarium/outer-join.h>

/* Joins with the test that @condition is about, if it only asks whether that has a row. */
static gboolean
join_test (PlmBag *bag, const PlanariumExpression *condition)
{
  gboolean is_null = TRUE;

  for (; condition->kind == PLANARIUM_EXPRESSION_NOT; condition = condition->left)
    is_null = !is_null;
  if (condition->kind != PLANARIUM_EXPRESSION_IS_NULL || condition->left->kind != PLANARIUM_EXPRESSION_SLOT)
    return FALSE;

  PlanariumArg variable = (PlanariumArg) condition->left->slot;
  if (plm_bag_test_of (bag, variable) == NULL || plm_variables_have (&bag->bound, variable))
    return FALSE;
  plm_bag_join (bag, plm_bag_copy (plm_bag_test_of (bag, variable)), is_null ? PLM_BAG_ANTI : PLM_BAG_SEMI);
  return TRUE;
}

static gboolean
is_plain (const PlmBag *bag, const GArray *variables)
{
  for (guint i = 0; i < variables->len; i++)
    if (!plm_variables_have (&bag->bound, plm_args_of (variables)[i])
        && !plm_bag_is_foreign (bag, plm_args_of (variables)[i]))
      return FALSE;
  return TRUE;
}

void
plm_bag_filter_whole (PlmBag *bag, const PlanariumExpression *condition)
{
  GArray *args = plm_args_new (bag->translation);

  planarium_expression_arguments (condition, NULL, args);
  plm_bag_bind (bag, args, FALSE);
  if (plm_bag_make_room (bag, 1, 0))
    planarium_query_add_atom (
        bag->atoms, (PlanariumAtom){ .kind = PLANARIUM_ATOM_FILTER,
                                     .n_args = args->len,
                                     .args = plm_args_of (args),
                                     .condition = planarium_expression_onto (bag->translation->pool, condition, NULL,
                                                                             plm_args_of (args), args->len) });
}

void
plm_bag_filter (PlmBag *bag, const PlanariumExpression *condition)
{
  g_autoptr (GPtrArray) conjuncts = g_ptr_array_new ();

  planarium_expression_conjuncts (condition, conjuncts);

  /* Those that need no other operator come first, and so stay below those operators. */
  for (gboolean plain = TRUE; plain >= FALSE; plain--)
    for (guint i = 0; i < conjuncts->len && !plm_bag_has_failed (bag); i++)
      {
        const PlanariumExpression *conjunct = conjuncts->pdata[i];
        GArray *args = plm_args_new (bag->translation);

        planarium_expression_arguments (conjunct, NULL, args);
        if (conjunct == NULL || (plain && !is_plain (bag, args)))
          continue;
        conjuncts->pdata[i] = NULL;
        if (!join_test (bag, conjunct))
          plm_bag_filter_whole (bag, conjunct);
      }
}

static gboolean
has_binder (const PlanariumQuery *draft)
{
  for (guint i = 0; i < draft->n_atoms; i++)
    if (draft->atoms[i].kind != PLANARIUM_ATOM_FILTER)
      return TRUE;
  return FALSE;
}

static void
join_outer (PlmBag *bag, PlmBag *other, gboolean anti)
{
  PlmBag *sides[] = { bag, other };

  for (gsize i = 0; i < G_N_ELEMENTS (sides); i++)
    {
      plm_bag_close_over (sides[i]);
      if (!has_binder (sides[i]->atoms))
        plm_bag_add_truth (sides[i], NULL, 0);
    }
  if (!plm_bag_make_room (bag, other->size, other->depth))
    return;

  PlanariumJoinParts parts = { .sides = { plm_bag_atoms (bag), NULL, plm_bag_atoms (other) }, .anti = anti };
  while (plm_query_weight (parts.sides[PLANARIUM_LEFT]) + plm_query_weight (parts.sides[PLANARIUM_OPTIONAL])
         >= PLANARIUM_MAX_ATOMS)
    {
      PlanariumJoinSide larger = plm_query_weight (parts.sides[PLANARIUM_LEFT]) > PLANARIUM_MAX_ATOMS / 2 - 1
                                     ? PLANARIUM_LEFT
                                     : PLANARIUM_OPTIONAL;

      parts.sides[larger] = plm_query_wrap (parts.sides[larger]);
    }
  bag->atoms = planarium_query_new (bag->translation->pool);
  planarium_query_add_join (plm_bag_atoms (bag), &parts);
}

void
plm_bag_join (PlmBag *bag, PlmBag *other, PlmBagJoin kind)
{
  gboolean is_outer = kind == PLM_BAG_OPTIONAL || kind == PLM_BAG_ANTI;
  GArray *shared = plm_bag_outer_variables (other);

  plm_bag_bind (bag, shared, is_outer);
  if (is_outer)
    join_outer (bag, other, kind == PLM_BAG_ANTI);
  else if (plm_bag_make_room (bag, other->size, other->depth))
    planarium_query_append (bag->atoms, other->atoms);
  bag->own = plm_variables_or (bag->own, other->own);
  if (kind == PLM_BAG_SEMI)
    other->bound = other->identity = plm_variables_of (plm_bag_list (other, NULL, &other->bound, TRUE));
  if (kind == PLM_BAG_ANTI)
    return;
  bag->bound = plm_variables_or (bag->bound, other->bound);
  bag->identity = plm_variables_or (bag->identity, other->identity);
}
