#include "cost/constants.h"

#include "exec/terms.h"

static PlmReach
look_along (const PlmGraph *graph, PlmTerm node, PlmSide side, gboolean repeats)
{
  const PlmAdjacency *edges = plm_side_adjacency (graph, side);

  return repeats ? plm_reach_of_node (edges, node, graph->n_nodes)
                 : (PlmReach){ plm_index_count (&edges->index, node) };
}

static double
weigh (PlmFlows *flows, PlmArg constant, const PlmPath *first)
{
  const PlmGraph *graph = flows->evaluator->graph;
  const PlmPath *step = plm_path_is_closure (first) ? first->parts[0] : first;
  PlmSide side;

  if (step->condition != NULL || !plm_path_side (graph, step, &side))
    return 1;

  PlmTerm node = plm_terms_constant ((PlmTerms){ graph, flows->evaluator->pool }, constant);
  PlmReach own = look_along (graph, node, side, step != first);
  PlmMix sources = plm_flows_sources (flows, first);
  double average = plm_flows_along (flows, &sources, first).total;
  double weight = average > 0 ? (own.size + (first->nullable ? 1 : 0)) / average : 1;

  return own.at_least ? MAX (weight, 1) : weight;
}

double
plm_constant_weight (PlmFlows *flows, PlmArg constant, const PlmPath *path)
{
  const PlmPath *first = path->kind == PLM_PATH_SEQUENCE ? path->parts[0] : path;
  gpointer key = GSIZE_TO_POINTER (plm_pack ((guint32) constant, first->id ^ (guint32) constant << 16));
  double *weight = g_hash_table_lookup (flows->constants, key);

  if (weight == NULL)
    {
      weight = plm_arena_copy (flows->evaluator->pool->arena, double, (double[]){ weigh (flows, constant, first) }, 1);
      g_hash_table_insert (flows->constants, key, weight);
    }
  return *weight;
}
