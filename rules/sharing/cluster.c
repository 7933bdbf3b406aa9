/* Clustering: each path joins the cluster whose first path has the most similar letters, or starts a new one. A
 * detector that compares paths in pairs then does work in proportion to their number, not to its square. */

#include "plan/sharing.h"

static const PlmOption options[] = {
  { "size", PLM_OPTION_INTEGER, "12", 2, 1e9, "The most paths in one cluster" },
  { NULL },
};

extern const PlmClustering plm_clustering_cluster;

/* Jaccard's. */
static double
similarity (const PlmSite *a, const PlmSite *b)
{
  return (double) __builtin_popcountll (a->signature & b->signature)
         / MAX (__builtin_popcountll (a->signature | b->signature), 1);
}

static void
cluster (PlmSharing *sharing)
{
  static const double LEAST_SIMILARITY = 0.25;
  double size = plm_strategy_number (sharing->evaluator->context->strategy, &plm_clustering_cluster.module, "size");

  if (sharing->paths->len <= size)
    {
      g_ptr_array_add (sharing->clusters, sharing->paths);
      return;
    }
  for (guint i = 0; i < sharing->paths->len; i++)
    {
      GPtrArray *nearest = NULL;
      double most = LEAST_SIMILARITY;

      for (guint c = 0; c < sharing->clusters->len; c++)
        {
          GPtrArray *other = sharing->clusters->pdata[c];

          if (other->len >= size || similarity (other->pdata[0], sharing->paths->pdata[i]) <= most)
            continue;
          nearest = other;
          most = similarity (other->pdata[0], sharing->paths->pdata[i]);
        }
      if (nearest == NULL)
        g_ptr_array_add (sharing->clusters, nearest = plm_arena_list (sharing->evaluator->pool->arena));
      g_ptr_array_add (nearest, sharing->paths->pdata[i]);
    }
}

const PlmClustering plm_clustering_cluster = {
  .module = { &plm_kind_clustering, "cluster", "Compare only paths with similar letters", NULL, options },
  .cluster = cluster,
};
PLM_BUILTIN (plm_clustering_cluster);
