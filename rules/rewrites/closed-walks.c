/* Closed walks: a path pattern that ends where it starts can start only at a node that lies on a cycle.
 *
 *   TRAIL (x [a+] x)  ⇒  x a+ x . TRAIL (x [a+] x)
 *
 * So for a pattern whose ends other atoms connect: it gets the path that joins them.
 *
 * The new atom changes no row. It is answered without listing walks, and then seeds the search for them. */

#include "rules/rules.h"

/* Whether other atoms of @body, or equalities, lead from one end of its atom @i to the other. */
static gboolean
closes_cycle (const PlanariumQuery *body, guint i, PlanariumArg first, PlanariumArg last)
{
  PlanariumAtomSet usable = planarium_query_binders (body);

  PLANARIUM_FOR_EACH_ATOM (f, planarium_query_atoms_of_kind (body, PLANARIUM_ATOM_FILTER))
    if (planarium_expression_is_equality (planarium_query_atom (body, f)->condition))
      usable |= planarium_atom_bit (f);
  usable &= ~planarium_atom_bit (i);

  PlanariumAtomSet reached = planarium_query_atoms_with (body, first) & usable;
  for (PlanariumAtomSet done = 0; done != reached;)
    PLANARIUM_FOR_EACH_ATOM (j, reached & ~done)
      {
        const PlanariumAtom *atom = planarium_query_atom (body, j);

        done |= planarium_atom_bit (j);
        for (guint a = 0; a < atom->n_args; a++)
          reached |= planarium_query_atoms_with (body, atom->args[a]) & usable;
      }
  return (reached & planarium_query_atoms_with (body, last)) != 0;
}

static const PlanariumQuery *
add_cycles (const PlanariumQuery *body, gpointer unused G_GNUC_UNUSED)
{
  PlanariumQuery *draft = NULL;

  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (body, PLANARIUM_ATOM_WALKS))
    {
      const PlanariumAtom *atom = planarium_query_atom (body, i);
      PlanariumArg first = atom->args[0], last = atom->args[planarium_walks_last (atom->walks)];
      const PlanariumPath *path =
          first == last || (atom->walks->selector == PLANARIUM_SELECTOR_ALL && closes_cycle (body, i, first, last))
              ? planarium_walks_path (planarium_query_pool (body), atom->walks)
              : NULL;

      if (path == NULL || !planarium_path_has_closure (path) || (first == last && planarium_path_is_nullable (path))
          || planarium_query_n_atoms (draft != NULL ? draft : body) >= PLANARIUM_MAX_ATOMS)
        continue;
      draft = draft != NULL ? draft : planarium_query_draft (body, planarium_query_all (body));
      planarium_query_add_path (draft, first, path, last);
    }
  return draft != NULL ? planarium_query_intern (draft) : body;
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return planarium_query_map_bodies (query, add_cycles, NULL);
}

const PlanariumRewriteModule plm_rewrite_closed_walks = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "closed-walks",
              .summary = "Start a pattern that returns to its start only from the nodes on a cycle" },
  .order = -40,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_closed_walks);
