/* Unfolding: within a path, a rule that is itself a path stands for that path.
 *
 *   r(x, y) :- x p y ; r(x, y) :- y q x ; … r+ …  ⇒  … (p|^q)+ …
 *
 * A wavefront then walks only what it reaches, where it would have stored all the pairs of the rule. `loop-cache` can
 * still store them. An atom that calls one closure becomes that closure, so that cycles through it are seen. */

#include "rules/rules.h"

/* Rules that each use the one before twice would double the path. */
enum
{
  MAX_LETTERS = 32
};

/* From the first column of @rule to its second, or NULL. */
static const PlanariumPath *
path_of_rule (const PlanariumQuery *rule)
{
  const PlanariumPath *path = planarium_query_n_atoms (rule) == 1 ? planarium_query_path (rule, 0) : NULL;
  const PlanariumArg *head = planarium_query_head (rule);
  g_autoptr (GPtrArray) called = planarium_query_definitions (rule);

  /* A rule that was too long to unfold is stored once, and copying its calls would undo that. */
  if (path == NULL || called->len > 0 || planarium_path_leaves_nodes (path) || head[0] == head[1]
      || !planarium_is_variable (MIN (head[0], head[1])))
    return NULL;
  return head[0] == planarium_query_end (rule, 0, 0) ? path
                                                     : planarium_path_inverse (planarium_query_pool (rule), path);
}

static const PlanariumPath *
unfold (PlanariumPool *pool, const PlanariumPath *path, gpointer unused)
{
  if (!planarium_path_is (path, PLANARIUM_PATH_CALL))
    return planarium_path_map (pool, path, unfold, unused);

  const PlanariumDefinition *definition = planarium_path_definition (path);
  const PlanariumPath *all = planarium_path_empty (pool);
  for (guint i = 0; i < planarium_definition_n_branches (definition); i++)
    {
      const PlanariumPath *own = path_of_rule (planarium_definition_branch (definition, i));

      if (own == NULL || planarium_path_size (all) + planarium_path_size (own) > MAX_LETTERS)
        return path;
      all = planarium_path_either (pool, all, own);
    }
  return planarium_path_is_inverse (path) ? planarium_path_inverse (pool, all) : all;
}

static const PlanariumPath *
unfold_within_limit (PlanariumPool *pool, const PlanariumPath *path, gpointer unused)
{
  return planarium_path_size (path) <= MAX_LETTERS ? unfold (pool, path, unused) : path;
}

static const PlanariumQuery *
unfold_closures (const PlanariumQuery *body, gpointer unused G_GNUC_UNUSED)
{
  PlanariumQuery *draft = planarium_query_draft (body, 0);

  for (guint i = 0; i < planarium_query_n_atoms (body); i++)
    {
      const PlanariumAtom *atom = planarium_query_atom (body, i);
      const PlanariumPath *path = atom->kind == PLANARIUM_ATOM_CALL && atom->n_args == 2
                                          && planarium_atom_has_closure (atom)
                                          && planarium_definition_n_branches (atom->definition) == 1
                                      ? path_of_rule (planarium_definition_branch (atom->definition, 0))
                                      : NULL;

      if (path != NULL)
        planarium_query_add_path (draft, atom->args[0], path, atom->args[1]);
      else
        planarium_query_add_atom (draft, *atom);
    }
  return planarium_query_intern (draft);
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return planarium_query_is_flat (query)
             ? query
             : planarium_query_map_bodies (planarium_query_map_paths (query, unfold_within_limit, NULL),
                                           unfold_closures, NULL);
}

const PlanariumRewriteModule plm_rewrite_unfolding = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "unfolding",
              .summary = "Within a path, write out a rule that is itself a path" },
  .order = 1,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_unfolding);
