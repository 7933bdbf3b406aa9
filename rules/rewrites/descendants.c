/* Descendants: the root of a document reaches every node, so a path that first goes anywhere may start anywhere.
 *
 *   root _* / p y  ⇒  x p y      for a new variable x
 *
 * XPath's //city is then a scan of one label. The statistics tell whether other files have added nodes elsewhere. */

#include "rules/rules.h"

static gboolean
goes_anywhere (const PlanariumPath *path)
{
  const PlanariumPath *step = planarium_path_part (path, 0);

  return planarium_path_is_closure (path) && planarium_path_min (path) == 0
         && planarium_path_is (step, PLANARIUM_PATH_STEP) && planarium_path_is_negated (step)
         && planarium_path_n_labels (step) == 0 && !planarium_path_is_inverse (step)
         && planarium_path_condition (step) == NULL;
}

/* What follows the _* with which each branch of @path begins, or NULL. */
static const PlanariumPath *
rest_of (PlanariumPool *pool, const PlanariumPath *path)
{
  guint n = planarium_path_n_parts (path);

  if (planarium_path_is (path, PLANARIUM_PATH_SEQUENCE))
    return goes_anywhere (planarium_path_part (path, 0)) ? planarium_path_slice (pool, path, 1, n) : NULL;
  if (!planarium_path_is (path, PLANARIUM_PATH_CHOICE))
    return NULL;

  g_autofree const PlanariumPath **rests = g_new (const PlanariumPath *, n);
  for (guint i = 0; i < n; i++)
    if ((rests[i] = rest_of (pool, planarium_path_part (path, i))) == NULL)
      return NULL;
  return planarium_path_choice (pool, rests, n);
}

static const PlanariumQuery *
start_anywhere (const PlanariumQuery *body, gpointer context)
{
  PlanariumQuery *draft = planarium_query_draft (body, planarium_query_all (body));

  for (guint i = 0; i < planarium_query_n_atoms (body); i++)
    {
      const PlanariumPath *path = planarium_query_path (body, i);
      const PlanariumPath *rest =
          path != NULL && !planarium_path_leaves_nodes (path) ? rest_of (planarium_query_pool (body), path) : NULL;

      if (rest != NULL && planarium_is_root_of_all (context, planarium_query_end (body, i, 0)))
        planarium_query_set_path (draft, i, planarium_query_add_variable (draft, "any"), rest,
                                  planarium_query_end (body, i, 1));
    }
  return planarium_query_intern (draft);
}

static const PlanariumQuery *
rewrite (PlanariumContext *context, const PlanariumQuery *query)
{
  return planarium_graph_root (planarium_context_graph (context)) != PLANARIUM_NONE
             ? planarium_query_map_bodies (query, start_anywhere, context)
             : query;
}

const PlanariumRewriteModule plm_rewrite_descendants = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "descendants",
              .summary = "Start anywhere, in place of a search of the whole document",
              .of_graph = TRUE },
  .order = 1,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_descendants);
