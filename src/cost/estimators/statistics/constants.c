#include "cost/estimators/statistics/constants.h"

#include "graph/statistics/closures.h"
#include "query/values/terms.h"

static PlmReach
look_along (const PlanariumGraph *graph, PlanariumTerm node, PlmSide side, gboolean repeats)
{
  const PlmAdjacency *edges = plm_side_adjacency (graph, side);

  if (!repeats)
    return (PlmReach){ plm_index_count (&edges->index, node) };

  PlmReach own = plm_reach_of_node (edges, node);
  if (!own.at_least)
    return own;

  /* Too large to search from here, but searches towards it may have come by. */
  const PlmHubs *hubs = plm_statistics_hubs (graph, side);
  own.size = MAX (own.size, plm_index_count (&hubs->visits, node) * hubs->weight);
  return own;
}

static double
weigh (PlmFanouts *fanouts, PlanariumArg constant, const PlanariumPath *first)
{
  const PlanariumGraph *graph = fanouts->evaluator->graph;
  const PlanariumPath *step = planarium_path_is_closure (first) ? first->parts[0] : first;
  PlmSide side;

  if (step->condition != NULL || !plm_path_side (graph, step, &side))
    return 1;

  PlanariumTerm node = plm_terms_constant ((PlmTerms){ graph, fanouts->evaluator->pool }, constant);
  PlmReach own = look_along (graph, node, side, step != first);
  PlmMix sources = plm_fanouts_sources (fanouts, first);
  double average = plm_fanouts_along (fanouts, &sources, first).total;
  double weight = average > 0 ? (own.size + (first->nullable ? 1 : 0)) / average : 1;

  return own.at_least ? MAX (weight, 1) : weight;
}

double
plm_constant_weight (PlmFanouts *fanouts, PlanariumArg constant, const PlanariumPath *path)
{
  const PlanariumPath *first = path->kind == PLANARIUM_PATH_SEQUENCE ? path->parts[0] : path;
  gpointer key = GSIZE_TO_POINTER (planarium_pack ((guint32) constant, first->id ^ (guint32) constant << 16));
  double *weight = g_hash_table_lookup (fanouts->constants, key);

  if (weight == NULL)
    {
      weight = planarium_arena_copy (fanouts->evaluator->pool->arena, double,
                                     (double[]){ weigh (fanouts, constant, first) }, 1);
      g_hash_table_insert (fanouts->constants, key, weight);
    }
  return *weight;
}
