/* Fusion: two paths that meet at a variable which nothing else needs are one path.
 *
 *   □(x p m, m q y, B)  ⇒  □(x p/q y, B)      if neither the head nor B has m
 *
 * One wavefront then finds the answers without listing the m between them. Paths on a cycle stay apart, since their
 * joins can be ordered and intersected with the rest of it. So does a step to any other node. */

#include "rules/rules.h"

/* A longer path would have more waveplans than are worth a search. */
enum
{
  MAX_LETTERS = 16
};

/* Parameters are independent between atoms. */
static gboolean
is_fusible (const PlanariumAtom *atom)
{
  return atom->kind == PLANARIUM_ATOM_PATH && atom->args[0] != atom->args[1]
         && !planarium_path_has_parameters (atom->path) && !planarium_path_leaves_nodes (atom->path);
}

/* The end of a path other than @variable. */
static PlanariumArg
far_end (const PlanariumAtom *atom, PlanariumArg variable)
{
  return atom->args[atom->args[0] == variable];
}

/* Whether something other than @middle connects the atoms @first and @second. */
static gboolean
lie_on_cycle (const PlanariumQuery *body, guint first, guint second, PlanariumArg middle)
{
  PlanariumJoinGraph graph;

  planarium_join_graph_init (&graph, body);
  graph.neighbours[first] &= ~planarium_atom_bit (second);
  graph.neighbours[second] &= ~planarium_atom_bit (first);

  PlanariumAtomSet reached = planarium_atom_bit (first);
  for (PlanariumAtomSet more; (more = planarium_join_graph_around (&graph, reached)) != 0;)
    reached |= more;
  return (reached & planarium_atom_bit (second)) != 0
         || far_end (planarium_query_atom (body, first), middle)
                == far_end (planarium_query_atom (body, second), middle);
}

/* Whether atom @i is one step to a node that need only differ from another. The first few of its list settle that. */
static gboolean
seeks_any_other (const PlanariumQuery *body, guint i, PlanariumArg middle)
{
  PlanariumArg end = far_end (planarium_query_atom (body, i), middle);
  PlanariumAtomSet others = planarium_query_atoms_with (body, end) & ~planarium_atom_bit (i);
  const PlanariumAtom *filter =
      planarium_atoms_count (others) == 1 ? planarium_query_atom (body, planarium_atoms_first (others)) : NULL;

  return filter != NULL && filter->kind == PLANARIUM_ATOM_FILTER
         && planarium_expression_kind (filter->condition) == PLANARIUM_EXPRESSION_UNEQUAL
         && planarium_path_is (planarium_query_atom (body, i)->path, PLANARIUM_PATH_LABEL)
         && !planarium_query_needs (body, others | planarium_atom_bit (i), end);
}

static const PlanariumPath *
path_from (PlanariumPool *pool, const PlanariumAtom *atom, PlanariumArg start)
{
  return atom->args[0] == start ? atom->path : planarium_path_inverse (pool, atom->path);
}

/* @body without the variable @middle, or NULL if that must stay. */
static const PlanariumQuery *
fuse_at (const PlanariumQuery *body, PlanariumArg middle)
{
  PlanariumAtomSet pair = planarium_query_atoms_with (body, middle);

  if (planarium_atoms_count (pair) != 2 || planarium_query_needs (body, pair, middle))
    return NULL;

  guint i = planarium_atoms_first (pair), j = planarium_atoms_first (planarium_atoms_after (pair, i));
  gboolean swaps = planarium_query_atom (body, i)->args[1] != middle; /* so that a chain keeps its direction */
  const PlanariumAtom *first = planarium_query_atom (body, swaps ? j : i),
                      *second = planarium_query_atom (body, swaps ? i : j);
  if (!is_fusible (first) || !is_fusible (second)
      || planarium_path_size (first->path) + planarium_path_size (second->path) > MAX_LETTERS
      || lie_on_cycle (body, i, j, middle) || seeks_any_other (body, i, middle) || seeks_any_other (body, j, middle))
    return NULL;

  PlanariumQuery *draft = planarium_query_draft (body, ~pair);
  PlanariumArg source = far_end (first, middle);
  planarium_query_add_path (draft, source,
                            planarium_path_concat (planarium_query_pool (body),
                                                   path_from (planarium_query_pool (body), first, source),
                                                   path_from (planarium_query_pool (body), second, middle)),
                            far_end (second, middle));
  return planarium_query_intern (draft);
}

static const PlanariumQuery *
fuse_chains (const PlanariumQuery *body, gpointer unused)
{
  for (PlanariumArg variable = 0; variable < (PlanariumArg) planarium_query_n_variables (body); variable++)
    {
      const PlanariumQuery *fused = fuse_at (body, variable);

      if (fused != NULL)
        return fuse_chains (fused, unused);
    }
  return body;
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return planarium_query_map_bodies (query, fuse_chains, NULL);
}

const PlanariumRewriteModule plm_rewrite_fusion = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "fusion",
              .summary = "Make one path of two that meet at a hidden variable" },
  .order = -1,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_fusion);
