/* What the rules and rewrites of derived tables share. */
#pragma once

#include "rules/rules.h"

/* They come first of all, so that the rewrites of patterns find each filter beside its atoms. */
enum
{
  PLM_ORDER_UNREAD_ORDER = -250,
  PLM_ORDER_EARLY_FILTER,
  PLM_ORDER_EARLY_LIMIT
};

/* The first columns of a derived table, by which its rows may be chosen before it is computed as well as after. Those
 * of a sorting without keys have positions that depend on all the other rows. */
static inline guint
plm_derived_n_transparent (const PlanariumDerived *derived)
{
  return derived->kind <= PLANARIUM_DERIVED_EXTEND ? planarium_derived_n_passed (derived) : derived->n_keys;
}

/* Whether its arguments are variables, and all different. */
static inline gboolean
plm_atom_is_plain (const PlanariumAtom *atom)
{
  for (guint i = 0; i < atom->n_args; i++)
    if (!planarium_is_variable (atom->args[i]) || planarium_args_find (atom->args, i, atom->args[i]) >= 0)
      return FALSE;
  return TRUE;
}

/* The derived table of @atom, over another @body with the same columns. */
static inline PlanariumAtom
plm_atom_with_body (PlanariumAtom atom, const PlanariumQuery *body)
{
  PlanariumDerived derived = *atom.derived;

  derived.body = body;
  atom.derived = planarium_derived_new (derived);
  return atom;
}

/* A PlanariumBodyFunction that puts the body of each extension by nothing in its place. */
static inline const PlanariumQuery *
plm_open_idle_tables (const PlanariumQuery *query, gpointer unused)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_DERIVED))
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);
      const PlanariumDerived *derived = atom->derived;

      if (derived->kind != PLANARIUM_DERIVED_EXTEND || derived->n_values > 0
          || planarium_query_n_atoms (query) + planarium_query_n_atoms (derived->body) > PLANARIUM_MAX_ATOMS)
        continue;

      PlanariumQuery *draft = planarium_query_draft (query, ~planarium_atom_bit (i));
      planarium_query_inline (draft, derived->body, atom->args);
      return plm_open_idle_tables (planarium_query_intern (draft), unused);
    }
  return query;
}

/* @query with its conjunctions replaced, if it has an atom of @kind and @function sets the gboolean that its data
 * points to. Otherwise @query itself. */
static inline const PlanariumQuery *
plm_map_if_applied (const PlanariumQuery *query, PlanariumAtomKind kind, PlanariumConjunctionFunction function)
{
  gboolean applied = FALSE;
  const PlanariumQuery *mapped =
      planarium_query_rests_on (query, kind) ? planarium_query_map_conjunctions (query, function, &applied) : query;

  return applied ? planarium_query_map_bodies (mapped, plm_open_idle_tables, NULL) : query;
}
