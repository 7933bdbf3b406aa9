/* Early filter: a condition on what a derived table passes on is tested in its body.
 *
 *   σ(c) γ {B}  ⇒  γ {B, c}      if c reads only the keys of γ
 *
 * It passes a grouping by its keys, and an extension by the columns that it does not compute. It passes a sorting only
 * if that keeps all its rows: tested before a LIMIT, it would let other rows in.
 *
 * A filter on computed values is restated in the body, with their expressions, if it may become a join there. */

#include "rules/derived/derived.h"

static guint
n_filterable (const PlanariumDerived *derived)
{
  gboolean keeps_all =
      derived->kind == PLANARIUM_DERIVED_ORDER && derived->skip == 0 && derived->limit == PLANARIUM_NO_LIMIT;

  return keeps_all ? planarium_derived_n_passed (derived) : plm_derived_n_transparent (derived);
}

/* Adds @filter to the @body of @table, if that has all it reads. */
static gboolean
move_filter (PlanariumQuery *body, const PlanariumAtom *table, const PlanariumAtom *filter)
{
  g_autofree PlanariumArg *args = g_new0 (PlanariumArg, filter->n_args + 1);

  for (guint i = 0; i < filter->n_args; i++)
    {
      gint column = planarium_args_find (table->args, n_filterable (table->derived), filter->args[i]);

      if (column < 0 || !planarium_is_variable (args[i] = planarium_query_head (body)[column]))
        return FALSE;
    }
  if (filter->n_args == 0 || planarium_query_n_atoms (body) >= PLANARIUM_MAX_ATOMS)
    return FALSE;
  planarium_query_add_filter (body, filter->condition, args);
  return TRUE;
}

/* Whether @expression is or has a comparison for equality. */
static gboolean
equates (const PlanariumExpression *expression)
{
  return expression != NULL
         && (planarium_expression_is_equality (expression)
             || planarium_expression_calls (expression, PLANARIUM_FUNCTION_IN)
             || equates (planarium_expression_left (expression)) || equates (planarium_expression_right (expression)));
}

/* A double that is read from a column compares exactly with an integer, and one just computed does not. So such a value
 * may be equal in more rows. */
static gboolean
may_be_rounded (const PlanariumExpression *value)
{
  return planarium_expression_left (value) != NULL && !planarium_expression_is_equality (value);
}

/* Returns whether the new filter can replace @filter. */
static gboolean
restate_filter (PlanariumQuery *body, const PlanariumAtom *table, const PlanariumAtom *filter)
{
  PlanariumPool *pool = planarium_query_pool (body);
  guint n_passed = planarium_derived_n_passed (table->derived);
  g_autofree const PlanariumExpression **values = g_new0 (const PlanariumExpression *, filter->n_args + 1);
  gboolean is_exact = TRUE;

  if (table->derived->kind != PLANARIUM_DERIVED_EXTEND || filter->n_args == 0
      || planarium_query_n_atoms (body) >= PLANARIUM_MAX_ATOMS)
    return FALSE;
  for (guint i = 0; i < filter->n_args; i++)
    {
      gint column = planarium_args_find (table->args, table->n_args, filter->args[i]);

      if (column < 0)
        return FALSE;
      values[i] = (guint) column < n_passed ? planarium_expression_of_slot (pool, (guint) column)
                                            : table->derived->values[(guint) column - n_passed];
      is_exact &= !may_be_rounded (values[i]);
    }

  const PlanariumExpression *condition = planarium_expression_substitute (pool, filter->condition, values);
  if (condition == NULL || !(is_exact ? equates (condition) : planarium_expression_is_equality (filter->condition)))
    return FALSE;
  planarium_query_add_filter (body, condition, planarium_query_head (body));
  return is_exact;
}

/* The bodies are visited afterwards, so a filter sinks as far as it can. */
static const PlanariumQuery *
move_filters (const PlanariumQuery *query, const PlanariumUse *uses G_GNUC_UNUSED, gpointer applied)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);
  PlanariumAtomSet filters = planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_FILTER), moved = 0;

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      PlanariumAtom atom = *planarium_query_atom (query, i);

      if (atom.kind == PLANARIUM_ATOM_DERIVED)
        {
          PlanariumQuery *body = planarium_query_draft (atom.derived->body, planarium_query_all (atom.derived->body));

          PLANARIUM_FOR_EACH_ATOM (f, filters & ~moved)
            if (move_filter (body, &atom, planarium_query_atom (query, f))
                || restate_filter (body, &atom, planarium_query_atom (query, f)))
              moved |= planarium_atom_bit (f);
          *(gboolean *) applied |= planarium_query_n_atoms (body) > planarium_query_n_atoms (atom.derived->body);
          atom = plm_atom_with_body (atom, body);
        }
      planarium_query_add_atom (draft, atom);
    }
  return planarium_query_draft (draft, ~moved);
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return plm_map_if_applied (query, PLANARIUM_ATOM_DERIVED, move_filters);
}

const PlanariumRewriteModule plm_rewrite_early_filter = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "early-filter",
              .summary = "Filter before grouping, sorting or computing values" },
  .order = PLM_ORDER_EARLY_FILTER,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_early_filter);
