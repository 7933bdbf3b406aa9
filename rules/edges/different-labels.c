/* Different labels: an edge has one label, so edges and paths whose labels differ never coincide.
 *
 *   E(x, e, y), e:a, E(y, f, z), f:b, e <> f  ⇒  E(x, e, y), e:a, E(y, f, z), f:b
 *
 * Cypher asks that of every two edges of one MATCH. With a|b against b, or an edge of any label, the test stays. */

#include "rules/edges/edges.h"

static gboolean add_steps_of_link (GPtrArray *steps, const PlanariumQuery *query, PlanariumArg link);

static gboolean
add_steps_of_leg (GPtrArray *steps, const PlanariumWalks *walks, const PlanariumLeg *leg)
{
  gboolean known = TRUE;

  if (leg->step != NULL)
    plm_add_steps (steps, leg->step);
  for (guint i = 0; leg->round != NULL && i < planarium_leg_length (walks, leg); i++)
    known &= add_steps_of_link (steps, leg->round, planarium_query_head (leg->round)[planarium_walks_link (i)]);
  return known;
}

/* Appends steps that allow every edge of @link, an edge or a path. Returns FALSE if nothing here tells them. */
static gboolean
add_steps_of_link (GPtrArray *steps, const PlanariumQuery *query, PlanariumArg link)
{
  PlmNamedEdge edge;

  if (plm_named_edge_find (&edge, query, link))
    {
      plm_add_steps (steps, edge.path);
      return TRUE;
    }
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_WALKS))
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);

      for (guint leg = 0; atom->walks->yield == PLANARIUM_YIELD_PATHS && leg < atom->walks->n_legs; leg++)
        if (atom->args[planarium_walks_link (leg)] == link)
          return add_steps_of_leg (steps, atom->walks, &atom->walks->legs[leg]);
    }
  return FALSE;
}

static gboolean
add_own_steps (GPtrArray *steps, const PlmSeparation *separation, guint i)
{
  const PlmNamedEdge *edge = plm_separation_edge (separation, separation->links[i]);

  if (edge != NULL)
    plm_add_steps (steps, edge->path);
  return edge != NULL || add_steps_of_link (steps, separation->query, separation->links[i]);
}

static const char *
drop_separation (PlmSeparation *separation)
{
  g_autoptr (GPtrArray) first = g_ptr_array_new (), second = g_ptr_array_new ();

  if (!add_own_steps (first, separation, 0) || !add_own_steps (second, separation, 1))
    return "their labels are not known here";
  for (guint i = 0; i < first->len; i++)
    for (guint j = 0; j < second->len; j++)
      if (planarium_path_is_negated (first->pdata[i])
          || planarium_path_allows (second->pdata[j], planarium_path_labels (first->pdata[i])[0]))
        return "they may have the same label";
  separation->condition = NULL;
  return "they have no label in common";
}

static const PlanariumQuery *
rewrite (PlanariumContext *context, const PlanariumQuery *query)
{
  return plm_rewrite_separations (context, query, drop_separation);
}

const PlanariumRewriteModule plm_rewrite_different_labels = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "different-labels",
              .summary = "Drop the test that two edges differ, where their labels do" },
  .order = PLM_ORDER_DIFFERENT_LABELS,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_different_labels);
