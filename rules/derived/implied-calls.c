/* Implied calls: a correlated sub-query calls a copy of the pattern around it, for the values that its filters read.
 * That copy is needless once it stands beside the pattern, and other atoms bind those variables.
 *
 *   B, outer(x), O  ⇒  B, O        B LEFT {outer(x), O}  ⇒  B LEFT {O}        if outer(x) ← a part of B
 *
 * An estimator would take the copy for a condition of its own. */

#include "rules/rules.h"

enum
{
  MAX_TRIES = 2000,
  UNMAPPED = G_MININT32
};

/* A homomorphism from the body of a rule to the atoms of a conjunction. */
typedef struct
{
  const PlanariumQuery *body, *target;
  guint n_tries;
} Search;

static gboolean
map_arguments (PlanariumArg *images, const PlanariumArg *args, const PlanariumArg *wanted, guint n)
{
  for (guint i = 0; i < n; i++)
    {
      if (planarium_is_variable (args[i]) && images[args[i]] == UNMAPPED)
        images[args[i]] = wanted[i];
      if ((planarium_is_variable (args[i]) ? images[args[i]] : args[i]) != wanted[i])
        return FALSE;
    }
  return TRUE;
}

static gboolean
maps_from (Search *search, guint position, const PlanariumArg *images)
{
  const PlanariumAtom *atom = planarium_query_atom (search->body, position);

  for (guint i = 0; atom != NULL && i < planarium_query_n_atoms (search->target); i++)
    {
      const PlanariumAtom *other = planarium_query_atom (search->target, i);

      if (other->kind != atom->kind || other->object != atom->object || other->n_args != atom->n_args
          || search->n_tries++ >= MAX_TRIES)
        continue;

      g_autofree PlanariumArg *more =
          g_memdup2 (images, (planarium_query_n_variables (search->body) + 1) * sizeof *images);
      if (map_arguments (more, atom->args, other->args, atom->n_args) && maps_from (search, position + 1, more))
        return TRUE;
    }
  return atom == NULL;
}

static gboolean
is_implied (const PlanariumAtom *call, const PlanariumQuery *by)
{
  const PlanariumQuery *body = planarium_definition_branch (call->definition, 0);
  g_autofree PlanariumArg *images = g_new (PlanariumArg, planarium_query_n_variables (body) + 1);

  for (guint v = 0; v <= planarium_query_n_variables (body); v++)
    images[v] = UNMAPPED;
  return map_arguments (images, planarium_query_head (body), call->args, call->n_args)
         && maps_from (&(Search){ .body = body, .target = by }, 0, images);
}

static gboolean
binds_all (const PlanariumQuery *query, const PlanariumAtom *call)
{
  for (guint i = 0; i < call->n_args; i++)
    if (planarium_is_variable (call->args[i])
        && (planarium_query_atoms_with (query, call->args[i]) & planarium_query_binders (query)) == 0)
      return FALSE;
  return planarium_query_binders (query) != 0;
}

/* @kept, which may be NULL, is the other side of the outer join whose optional side @query is. */
static PlanariumQuery *
drop_calls (const PlanariumQuery *query, const PlanariumQuery *kept)
{
  PlanariumAtomSet left = planarium_query_all (query);

  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_CALL))
    {
      const PlanariumAtom *call = planarium_query_atom (query, i);
      const PlanariumQuery *rest = planarium_query_draft (query, left & ~planarium_atom_bit (i));

      if (binds_all (rest, call) && is_implied (call, kept != NULL ? kept : rest))
        left &= ~planarium_atom_bit (i);
    }

  PlanariumQuery *draft = planarium_query_draft (query, 0);
  PLANARIUM_FOR_EACH_ATOM (i, left)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);

      if (!planarium_atom_has_parts (atom) || atom->outer->kept[PLANARIUM_RIGHT] != 0
          || !planarium_query_rests_on (atom->outer->body, PLANARIUM_ATOM_CALL))
        {
          planarium_query_add_atom (draft, *atom);
          continue;
        }

      PlanariumJoinParts parts = planarium_join_parts (query, atom);
      parts.sides[PLANARIUM_OPTIONAL] = drop_calls (parts.sides[PLANARIUM_OPTIONAL], parts.sides[PLANARIUM_LEFT]);
      parts.sides[PLANARIUM_LEFT] = drop_calls (parts.sides[PLANARIUM_LEFT], NULL);
      planarium_query_add_join (draft, &parts);
    }
  return draft;
}

static const PlanariumQuery *
rewrite_body (const PlanariumQuery *body, gpointer unused G_GNUC_UNUSED)
{
  return planarium_query_intern (drop_calls (body, NULL));
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return planarium_query_rests_on (query, PLANARIUM_ATOM_CALL) ? planarium_query_map_bodies (query, rewrite_body, NULL)
                                                               : query;
}

const PlanariumRewriteModule plm_rewrite_implied_calls = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "implied-calls",
              .summary = "Drop the call of a rule that the atoms around it imply" },
  .order = -45,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_implied_calls);
