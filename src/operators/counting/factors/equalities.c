#include "operators/counting/factors/equalities.h"

#include "runtime/filter.h"

#include <planarium/equality.h>

/* The first atom of @part that binds @variable, and @other too unless that is a constant. */
static const PlanariumAtom *
find_binder (const PlmFlat *flat, guint part, PlanariumArg variable, PlanariumArg other)
{
  for (const PlmFlatAtom *at = plm_flat_atom (flat, 0); at < plm_flat_atom (flat, flat->atoms->len); at++)
    if (at->part == part && at->atom.kind != PLANARIUM_ATOM_FILTER && planarium_atom_mentions (&at->atom, variable)
        && (!planarium_is_variable (other) || planarium_atom_mentions (&at->atom, other)))
      return &at->atom;
  return NULL;
}

/* a.k = b.l  ⇒  P(a, "k", v), P(b, "l", v). Each owner has one value at most, so the rows are as many as before. */
static void
share_value (PlmFlat *flat, guint filter)
{
  PlanariumPool *pool = flat->names->pool;
  PlmFlatAtom at = *plm_flat_atom (flat, filter);
  const PlanariumExpression *sides[] = { at.atom.condition->left, at.atom.condition->right };
  PlanariumArg value = planarium_query_add_variable (flat->names, "value");
  PlmFlatVariable variable = { .mentions = 2, .part = at.part };

  for (guint i = 0; i < 2; i++)
    {
      PlanariumArg args[] = { at.atom.args[sides[i]->slot],
                              planarium_pool_constant (pool, PLANARIUM_VALUE_TEXT, sides[i]->name), value };
      PlmFlatAtom property = { .atom = { .kind = PLANARIUM_ATOM_PROPERTY,
                                         .n_args = 3,
                                         .args = planarium_arena_copy (pool->arena, PlanariumArg, args, 3) },
                               .part = at.part };

      variable.is_counted |= plm_flat_variable (flat, args[0])->is_counted;
      if (i == 0)
        *plm_flat_atom (flat, filter) = property;
      else
        g_array_append_val (flat->atoms, property);
    }
  g_array_append_val (flat->variables, variable);
}

/* f(x) = g(y)  ⇒  equal(x, y), whose rule joins the values that a step to x and a step to y give. */
static void
pair_values (PlmFlat *flat, PlmFlatAtom *filter)
{
  PlanariumQuery *rule = planarium_query_draft (flat->names, 0);

  for (guint i = 0; i < 2; i++)
    {
      const PlanariumAtom *binder = find_binder (flat, filter->part, filter->atom.args[i], ~0);

      if (binder == NULL || binder->kind != PLANARIUM_ATOM_PATH || binder->path->kind != PLANARIUM_PATH_STEP)
        return;
      planarium_query_add_atom (rule, *binder);
    }
  planarium_query_add_atom (rule, filter->atom);
  planarium_query_set_head (rule, filter->atom.args, 2);
  filter->atom.kind = PLANARIUM_ATOM_CALL;
  filter->atom.definition = planarium_definition_new (flat->names->pool, "equal",
                                                      (const PlanariumQuery *[]){ planarium_query_intern (rule) }, 1);
}

static gboolean
has_one_variable (const PlanariumExpression *side, const PlanariumAtom *filter)
{
  g_autoptr (GArray) args = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));

  planarium_expression_arguments (side, filter->args, args);
  return args->len == 1;
}

static guint
leader_of (guint *leaders, guint variable)
{
  while (leaders[variable] != variable)
    variable = leaders[variable] = leaders[leaders[variable]];
  return variable;
}

/* A new array that leads each variable to one of those with which atoms join it. */
static guint *
find_components (const PlmFlat *flat)
{
  guint *leaders = g_new (guint, flat->variables->len + 1);

  for (guint v = 0; v < flat->variables->len; v++)
    leaders[v] = v;
  for (guint i = 0; i < flat->atoms->len; i++)
    {
      const PlanariumAtom *atom = &plm_flat_atom (flat, i)->atom;
      guint first = PLANARIUM_NONE;

      for (guint c = 0; c < atom->n_args && atom->kind != PLANARIUM_ATOM_FILTER; c++)
        if (planarium_is_variable (atom->args[c]))
          {
            first = first != PLANARIUM_NONE ? first : leader_of (leaders, (guint) atom->args[c]);
            leaders[leader_of (leaders, (guint) atom->args[c])] = first;
          }
    }
  return leaders;
}

/* Pairs of values cost more to find, and pay only between parts that nothing else joins. */
void
plm_flat_join_values (const PlanariumGraph *graph, PlmFlat *flat)
{
  g_autofree guint *leaders = find_components (flat);

  for (guint i = 0, n = flat->atoms->len; i < n; i++)
    {
      PlmFlatAtom *at = plm_flat_atom (flat, i);
      const PlanariumArg *args = at->atom.args;

      if (at->atom.kind != PLANARIUM_ATOM_FILTER || !planarium_expression_is_equality (at->atom.condition)
          || at->atom.n_args != 2 || !planarium_is_variable (MIN (args[0], args[1])) || args[0] == args[1]
          || !has_one_variable (at->atom.condition->left, &at->atom)
          || !has_one_variable (at->atom.condition->right, &at->atom)
          || find_binder (flat, at->part, args[0], args[1]) != NULL)
        continue;
      if (plm_equality_is_identity (graph, at->atom.condition))
        share_value (flat, i);
      else if (plm_count_properties (at->atom.condition) == 0
               && leader_of (leaders, (guint) args[0]) != leader_of (leaders, (guint) args[1]))
        pair_values (flat, at);
    }
}
