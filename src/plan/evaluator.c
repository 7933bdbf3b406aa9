/* What <planarium/context.h> lets a module ask about the graph. */

#include "plan/evaluator.h"

#include "base/getter.h"
#include "graph/statistics/closures.h"
#include "query/values/terms.h"

PLM_GETTER (const PlanariumGraph *, planarium_context_graph, PlanariumContext, evaluator->graph)
PLM_GETTER (PlanariumPool *, planarium_context_pool, PlanariumContext, evaluator->pool)

gboolean
planarium_is_worth (PlanariumContext *context, double nanoseconds)
{
  PlmEvaluator *evaluator = context->evaluator;

  if (!evaluator->weighs || nanoseconds <= evaluator->stake)
    return TRUE;
  evaluator->refused = evaluator->refused > 0 ? MIN (evaluator->refused, nanoseconds) : nanoseconds;
  return FALSE;
}

double
planarium_estimate (PlanariumContext *context, const PlanariumQuery *query)
{
  return context->evaluator->estimate (context->evaluator, query);
}

gint64
planarium_evaluate (PlanariumContext *context, const PlanariumGraph *graph, const PlanariumQuery *query,
                    PlanariumRowVisitor visit, gpointer data)
{
  return context->evaluator->evaluate (context->evaluator, graph, query, visit, data);
}

double
planarium_count_nodes (PlanariumContext *context)
{
  return context->evaluator->graph->n_nodes;
}

static double
count (const PlanariumGraph *graph, const PlanariumPath *step, guint32 (*figure) (const PlanariumGraph *, PlmSide))
{
  PlmSide side;

  if (!planarium_path_is (step, PLANARIUM_PATH_LABEL))
    return -1;
  return plm_path_side (graph, step, &side) ? figure (graph, side) : 0;
}

double
planarium_count_edges (PlanariumContext *context, const PlanariumPath *step)
{
  return count (context->evaluator->graph, step, plm_side_edges);
}

double
planarium_count_sources (PlanariumContext *context, const PlanariumPath *step)
{
  return count (context->evaluator->graph, step, plm_side_sources);
}

double
planarium_count_targets (PlanariumContext *context, const PlanariumPath *step)
{
  return count (context->evaluator->graph, step, plm_side_targets);
}

double
planarium_count_walks (PlanariumContext *context, const PlanariumPath *first, const PlanariumPath *second)
{
  const PlanariumGraph *graph = context->evaluator->graph;
  PlmSide a, b;

  if (!planarium_path_is (first, PLANARIUM_PATH_LABEL) || !planarium_path_is (second, PLANARIUM_PATH_LABEL))
    return -1;
  return plm_path_side (graph, first, &a) && plm_path_side (graph, second, &b)
             ? (double) plm_statistics_pair (graph, a, b).walks
             : 0;
}

gboolean
planarium_is_root_of_all (PlanariumContext *context, PlanariumArg arg)
{
  PlmTerms terms = { .graph = context->evaluator->graph, .pool = context->evaluator->pool };

  return !planarium_is_variable (arg) && terms.graph->root != PLANARIUM_NONE
         && plm_terms_constant (terms, arg) == terms.graph->root
         && plm_statistics_below_root (terms.graph) + 1 == terms.graph->n_nodes;
}

const PlanariumPath *
planarium_path_then (PlanariumContext *context, const PlanariumPath *first, const PlanariumPath *second)
{
  return first != NULL && second != NULL ? planarium_path_concat (context->evaluator->pool, first, second) : NULL;
}

const PlanariumPath *
planarium_path_or (PlanariumContext *context, const PlanariumPath *first, const PlanariumPath *second)
{
  return first != NULL && second != NULL ? planarium_path_either (context->evaluator->pool, first, second) : NULL;
}

const PlanariumPath *
planarium_path_repeat (PlanariumContext *context, const PlanariumPath *path, guint min, guint max)
{
  return path != NULL && min <= max ? planarium_path_iterate (context->evaluator->pool, path, min, max) : NULL;
}
