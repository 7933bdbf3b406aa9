/* Idle loops: a loop whose body cannot follow itself in this graph runs at most once.
 *
 *   p+ ⇒ p    and    p* ⇒ p?      if no edge that ends p leads to one that begins it
 *
 * The statistics on pairs of labels are exact, so the answer is the same. */

#include "graph/statistics.h"
#include "rules/rules.h"

/* A longer body would ask for too many pairs. */
enum
{
  MAX_LETTERS = 4
};

/* Whether a walk along @before may go on along @after. Where the labels do not tell, it may. */
static gboolean
may_follow (const PlmGraph *graph, const PlmPath *before, const PlmPath *after)
{
  const PlmPath *ends[] = { before, after };
  PlmSide sides[2];

  for (guint e = 0; e < 2; e++)
    {
      const PlmPath *path = ends[e];
      gboolean follows = path->nullable || path->kind != PLM_PATH_CHOICE;

      if (plm_path_side (graph, path, &sides[e]))
        continue;
      if (path->kind == PLM_PATH_SEQUENCE)
        {
          ends[e] = path->parts[e == 0 ? path->n_parts - 1 : 0];
          return may_follow (graph, ends[0], ends[1]);
        }
      for (guint i = 0; !follows && i < path->n_parts; i++)
        {
          ends[e] = path->parts[i];
          follows = may_follow (graph, ends[0], ends[1]);
        }
      return follows;
    }
  return plm_statistics_pair (graph, sides[0], sides[1]).walks > 0;
}

static const PlmPath *
drop_idle (PlmPool *pool, const PlmPath *path, gpointer graph)
{
  if (plm_path_is_letter (path) && path->kind != PLM_PATH_EXISTS)
    return path;
  path = plm_path_map (pool, path, drop_idle, graph);
  if (path->kind != PLM_PATH_REPEAT || path->min > 1 || path->max <= 1 || path->parts[0]->size > MAX_LETTERS
      || may_follow (graph, path->parts[0], path->parts[0]))
    return path;
  return plm_path_repeat (pool, path->parts[0], path->min, 1);
}

static const PlmQuery *
drop_idle_loops (PlmEvaluator *evaluator, const PlmQuery *query)
{
  return plm_query_map_paths (query, drop_idle, (gpointer) evaluator->graph);
}

const PlmRewrite plm_rewrite_idle_loops = {
  .module = { &plm_kind_rewrite, "idle-loops", "Drop a loop that the graph's labels cannot repeat" },
  .order = 1,
  .rewrite = drop_idle_loops,
};
PLM_BUILTIN (plm_rewrite_idle_loops);
