/* Equalities: where `=` means the same term, it is a join or a constant, and no test on every pair.
 *
 *   □(B, x = y)  ⇒  □(B[x/y])        □(B, x = c)  ⇒  □(B[c/x])        □(B, x in (c, d))  ⇒  □(B, values(x))
 *
 * An outer join, a derived table or a pattern of walks needs some variables to stay. Those are tied to their equals by
 * an atom: `x ε y`, or a table of one constant. What the dialect does not call identity is left to `value-join`.
 * An equality that the filters only imply, as `not (a != b)` does, is first added to them. */

#include "rules/equalities/identities.h"

/* Those of @query and of its outer joins: all, or only the @filters. */
static guint
count_atoms (const PlanariumQuery *query, gboolean filters)
{
  guint n = 0;

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);

      n += atom->kind == PLANARIUM_ATOM_OUTER ? count_atoms (atom->outer->body, filters)
                                              : !filters || atom->kind == PLANARIUM_ATOM_FILTER;
    }
  return n;
}

static PlanariumQuery *
rewrite_conjunction (PlanariumContext *context, const PlanariumQuery *query, gboolean is_side, guint *room)
{
  const PlanariumQuery *own = plm_resolve_equalities (context, query, is_side, room);
  PlanariumQuery *draft = planarium_query_draft (own, 0);

  for (guint i = 0; i < planarium_query_n_atoms (own); i++)
    {
      const PlanariumAtom *atom = planarium_query_atom (own, i);

      if (!planarium_atom_has_parts (atom) || planarium_outer_join_kind (atom->outer) == PLANARIUM_JOIN_FULL
          || count_atoms (atom->outer->body, TRUE) == 0)
        {
          planarium_query_add_atom (draft, *atom);
          continue;
        }

      PlanariumJoinParts parts = planarium_join_parts (own, atom);
      for (PlanariumJoinSide side = PLANARIUM_LEFT; side <= PLANARIUM_OPTIONAL; side++)
        parts.sides[side] = rewrite_conjunction (context, parts.sides[side], TRUE, room);
      planarium_query_add_join (draft, &parts);
    }
  return draft;
}

static const PlanariumQuery *
rewrite_body (const PlanariumQuery *body, gpointer context)
{
  guint room = PLANARIUM_MAX_ATOMS - MIN (count_atoms (body, FALSE), PLANARIUM_MAX_ATOMS);

  return count_atoms (body, TRUE) > 0 ? planarium_query_intern (rewrite_conjunction (context, body, FALSE, &room))
                                      : body;
}

static const PlanariumQuery *
rewrite (PlanariumContext *context, const PlanariumQuery *query)
{
  return planarium_query_map_bodies (query, rewrite_body, context);
}

const PlanariumRewriteModule plm_rewrite_equalities = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "equalities",
              .summary = "Turn equalities into joins and constants",
              .of_graph = TRUE },
  .order = -50,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_equalities);
