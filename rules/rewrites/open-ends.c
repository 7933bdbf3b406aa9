/* Open ends: where nothing needs the end of a path, it matters only that the path leads somewhere.
 *
 *   r/p* ⇒ r    and    r/p+ ⇒ r/p      at the end of a nested condition, or at a variable that stands only once */

#include "rules/rules.h"

/* A path that leads somewhere from the same nodes. */
static const PlanariumPath *
trim_end (PlanariumPool *pool, const PlanariumPath *path, gpointer unused)
{
  guint n = planarium_path_n_parts (path);

  if (planarium_path_leaves_nodes (path))
    return path;
  if (planarium_path_is_nullable (path))
    return planarium_path_epsilon (pool);
  if (planarium_path_is (path, PLANARIUM_PATH_CHOICE))
    return planarium_path_map (pool, path, trim_end, unused);
  if (planarium_path_is (path, PLANARIUM_PATH_REPEAT))
    return planarium_path_concat (pool,
                                  planarium_path_iterate (pool, planarium_path_part (path, 0),
                                                          planarium_path_min (path) - 1, planarium_path_min (path) - 1),
                                  trim_end (pool, planarium_path_part (path, 0), unused));
  if (!planarium_path_is (path, PLANARIUM_PATH_SEQUENCE))
    return path;
  while (planarium_path_is_nullable (planarium_path_part (path, n - 1)))
    n--;
  return planarium_path_concat (pool, planarium_path_slice (pool, path, 0, n - 1),
                                trim_end (pool, planarium_path_part (path, n - 1), unused));
}

static const PlanariumPath *
trim_conditions (PlanariumPool *pool, const PlanariumPath *path, gpointer unused)
{
  path = planarium_path_map (pool, path, trim_conditions, unused);
  return planarium_path_is (path, PLANARIUM_PATH_EXISTS)
             ? planarium_path_exists (pool, trim_end (pool, planarium_path_nested (path), NULL))
             : path;
}

static gboolean
is_open (const PlanariumQuery *body, guint i, guint end)
{
  const PlanariumArg *args = planarium_query_atom (body, i)->args;

  return planarium_is_variable (args[end]) && args[0] != args[1]
         && !planarium_query_needs (body, planarium_atom_bit (i), args[end]);
}

static const PlanariumQuery *
trim_atoms (const PlanariumQuery *body, gpointer unused)
{
  PlanariumPool *pool = planarium_query_pool (body);
  PlanariumQuery *draft = NULL;

  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (body, PLANARIUM_ATOM_PATH))
    {
      const PlanariumAtom *atom = planarium_query_atom (body, i);
      const PlanariumPath *path = atom->path;

      if (is_open (body, i, 1))
        path = trim_end (pool, path, unused);
      if (is_open (body, i, 0))
        path = planarium_path_inverse (pool, trim_end (pool, planarium_path_inverse (pool, path), unused));
      if (path == atom->path)
        continue;
      draft = draft != NULL ? draft : planarium_query_draft (body, planarium_query_all (body));
      planarium_query_set_path (draft, i, atom->args[0], path, atom->args[1]);
    }
  return draft != NULL ? planarium_query_intern (draft) : body;
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return planarium_query_map_bodies (planarium_query_map_paths (query, trim_conditions, NULL), trim_atoms, NULL);
}

const PlanariumRewriteModule plm_rewrite_open_ends = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "open-ends",
              .summary = "Cut a path short where nothing needs its end" },
  .order = 2,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_open_ends);
