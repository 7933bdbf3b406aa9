/* Binds variables once they are needed: by their definitions, by a test, or from the bag that a correlated one lies in.
 */

#include "query/dialects/bags/parts.h"

void
plm_bag_close_over (PlmBag *bag)
{
  plm_bag_need (bag, plm_bag_outer_variables (bag));
}

static const PlanariumExpression *
value_of (const PlmBag *bag, PlanariumArg variable)
{
  return g_hash_table_lookup (bag->translation->values, GINT_TO_POINTER (variable));
}

static void
compute (PlmBag *bag, const GArray *variables)
{
  PlmTranslation *translation = bag->translation;
  GArray *operands = plm_args_new (translation);
  g_autoptr (GPtrArray) values = g_ptr_array_new ();

  for (guint i = 0; i < variables->len; i++)
    planarium_expression_arguments (value_of (bag, plm_args_of (variables)[i]), NULL, operands);
  if (plm_scanner_enter (translation->scanner))
    plm_bag_need (bag, operands);
  plm_scanner_leave (translation->scanner);
  plm_bag_close_over (bag);

  GArray *head = plm_bag_list (bag, NULL, &bag->bound, FALSE), *args = plm_bag_list (bag, head, &bag->bound, FALSE);
  for (const PlanariumArg *v = plm_args_of (variables);
       v < plm_args_of (variables) + variables->len && !plm_bag_has_failed (bag); v++)
    if (!plm_variables_have (&bag->bound, *v))
      {
        g_array_append_val (args, *v);
        g_ptr_array_add (values, (gpointer) planarium_expression_onto (translation->pool, value_of (bag, *v), NULL,
                                                                       plm_args_of (head), head->len));
      }
  if (values->len > 0)
    plm_bag_derive (bag,
                    (PlanariumDerived){ .kind = PLANARIUM_DERIVED_EXTEND,
                                        .n_values = values->len,
                                        .values = (const PlanariumExpression **) values->pdata },
                    head, args);
}

PlmBag *
plm_bag_test_of (const PlmBag *bag, PlanariumArg variable)
{
  return plm_bag_is_foreign (bag, variable) ? NULL
                                            : g_hash_table_lookup (bag->translation->tests, GINT_TO_POINTER (variable));
}

/* A mark join. */
static void
mark (PlmBag *bag, PlanariumArg variable)
{
  PlmBag *test = plm_bag_copy (plm_bag_test_of (bag, variable));

  plm_bag_close_over (test);
  test->bound = plm_variables_of (plm_bag_list (test, NULL, &test->bound, TRUE));
  plm_variables_add (&test->own, variable);
  plm_bag_add_truth (test, &variable, 1);
  test->identity = (PlmVariables){ { 0 } };
  plm_bag_join (bag, test, PLM_BAG_OPTIONAL);
}

/* The values that the outer bag has for the @variables, and for those that this one shares with it already. */
static void
add_domain (PlmBag *bag, const GArray *variables)
{
  GArray *shared = plm_bag_list (bag, variables, &bag->bound, TRUE);
  const PlanariumQuery *domain = plm_bag_query (bag->outer, shared, FALSE);

  plm_bag_make_room (bag, 0, bag->outer->depth + 1);
  plm_bag_add_call (bag, "outer", &domain, 1, shared);
}

PlmBag *
plm_bag_domain (PlmBag *bag, const GArray *variables)
{
  PlmBag *domain = plm_bag_new (bag->translation, bag);

  add_domain (domain, variables);
  domain->outer = NULL;
  return domain;
}

/* A node or an edge of a pattern that is still being read may be any. */
static void
add_any (PlmBag *bag, PlanariumArg variable)
{
  PlmTranslation *translation = bag->translation;

  if (!plm_variables_have (&translation->nodes, variable) && !plm_variables_have (&translation->edges, variable))
    plm_scanner_fail (translation->scanner, translation->scanner->end, "`%s` has no value yet where it is used",
                      translation->variables->names[variable]);
  else if (plm_variables_have (&translation->nodes, variable))
    plm_bag_add (bag, (PlanariumAtom){ .kind = PLANARIUM_ATOM_PATH,
                                       .n_args = 2,
                                       .args = (PlanariumArg[]){ variable, variable },
                                       .path = planarium_path_epsilon (translation->pool) });
  else
    plm_bag_add (bag, (PlanariumAtom){ .kind = PLANARIUM_ATOM_EDGE,
                                       .n_args = 3,
                                       .args = (PlanariumArg[]){ plm_bag_variable (bag, NULL), variable,
                                                                 plm_bag_variable (bag, NULL) } });
}

void
plm_bag_bind (PlmBag *bag, const GArray *variables, gboolean eagerly)
{
  PlmTranslation *translation = bag->translation;
  g_autoptr (GArray) foreign = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));
  g_autoptr (GArray) computed = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));

  for (guint i = 0; i < variables->len && !plm_bag_has_failed (bag); i++)
    {
      PlanariumArg v = plm_args_of (variables)[i];

      if (!planarium_is_variable (v) || plm_variables_have (&bag->bound, v))
        continue;
      if (plm_variables_have (&bag->lost, v))
        plm_scanner_fail (
            translation->scanner, translation->scanner->end,
            "`%s` is neither grouped by nor aggregated, so DISTINCT or an aggregate leaves no value for it",
            translation->variables->names[v]);
      else if (plm_bag_is_foreign (bag, v) || value_of (bag, v) != NULL)
        plm_args_add (plm_bag_is_foreign (bag, v) ? foreign : computed, v);
      else if (plm_bag_test_of (bag, v) != NULL)
        mark (bag, v);
      else if (eagerly)
        add_any (bag, v);
    }
  if (foreign->len > 0 && eagerly)
    add_domain (bag, foreign);
  if (computed->len > 0)
    compute (bag, computed);
}

void
plm_bag_need (PlmBag *bag, const GArray *variables)
{
  plm_bag_bind (bag, variables, TRUE);
}

const PlanariumExpression *
plm_bag_test (PlmBag *bag, PlmBag *other)
{
  PlanariumArg variable = plm_bag_variable (bag, "exists");

  g_hash_table_insert (bag->translation->tests, GINT_TO_POINTER (variable), other);
  return planarium_expression_of_slot (bag->translation->pool, (guint) variable);
}
