/* Closures by condensation: a start's answer is the set of its component. Where the sets would share too little, the
 * plain search takes over.
 *
 * Edge walks: those of listing the pairs of each test or negated set, those of the search for a giant component, each
 * other edge of the product once, each term that a union adds, and each match of a start. */

#include "operators/components/condensation.h"
#include "operators/components/flatten.h"
#include "operators/components/giant.h"
#include "operators/components/reading.h"
#include "operators/wavefront/kernels/kernels.h"

static PlmStream *
open_components (PlmExecution *execution, PlmNode node, PlanariumArg wish)
{
  /* Searches that stop short need no condensation. */
  if (execution->search_budget > 0)
    return plm_kernel_wavefront.open (execution, node, wish);

  gboolean checks = plm_wavefront_end_is_bound (plm_wavefront (node.op));
  guint64 walks = 0;
  const PlmMatcher *matcher = plm_matcher_flatten (execution, plm_matcher_new (execution, node), &walks);
  PlmTermList starts;
  PlmStream *seed = plm_wavefront_seed_ahead (execution, node, matcher, &starts);
  PlmComponents known = plm_condense (execution, matcher, starts, checks || plm_op_seed (node.op) != NULL, &walks);

  plm_node_figures (node)->walks += walks;
  execution->walks += walks;
  if (!checks)
    return plm_components_list (seed, node, matcher, known);
  return known.settled == PLANARIUM_NONE ? plm_components_check (seed, node, matcher, known)
                                         : plm_wavefront_extend (seed, node, plm_walker_new (execution, matcher));
}

static gboolean
applies (const PlmOp *op)
{
  const PlmWavefront *wave = plm_wavefront (op);

  return plm_wavefront_is_small (wave, FALSE) && wave->path->has_closure && !planarium_path_is_letter (wave->path)
         && plm_wavefront_has_many_searches (wave);
}

/* What is condensed is what one search from all the starts would walk. That takes more estimates than a small one is
 * worth. */
static double
condensed (PlmEvaluator *evaluator, const PlmWavefront *wave, const PlmWaveLoad *load)
{
  enum
  {
    SMALL = 10000
  };
  PlmWavefront together = *wave;

  together.op.n_columns = 0;
  return plm_load_touched (load) < SMALL
             ? plm_load_touched (load)
             : fmin (plm_load_touched (load), plm_wavefront_walks (evaluator, &together.op));
}

/* The terms that unions look at. Without branching there are none, and within a component few. Where each search
 * covers a good share of the edges, one component has most of them. */
static double
merged (const PlmWaveLoad *load, double n_condensed)
{
  enum
  {
    DEPTH = 8,
    OVERLAP = 256
  };
  double edges = MAX (load->edges, 1), covered = load->walks / MAX (load->searches, 1) / edges;

  return MIN (load->walks, DEPTH * n_condensed) * MAX (0, 1 - load->sources / edges) / (1 + OVERLAP * covered);
}

/* The nodes and edges that plm_matcher_flatten() looks at. */
static double
flattened (const PlanariumGraph *graph, const PlanariumPath *path)
{
  double n = 0;
  PlmSide side;

  for (guint i = 0; !planarium_path_is_letter (path) && i < path->n_parts; i++)
    n += flattened (graph, path->parts[i]);
  if (path->kind == PLANARIUM_PATH_EXISTS || path->condition != NULL || path->negated)
    n += graph->n_nodes
         + (plm_path_side (graph, path, &side) ? plm_side_edges (graph, side)
            : path->negated                    ? (double) graph->n_edges
                                               : 0);
  return n;
}

/* The searches for a giant component walk its edges twice, and what lies below it once more. */
static double
swept (const PlmWaveLoad *load, double n_condensed)
{
  return load->edges >= PLM_LARGE_PRODUCT && n_condensed > load->edges / 8 ? n_condensed : 0;
}

static double
walks (PlmEvaluator *evaluator, const PlmOp *op)
{
  const PlmWavefront *wave = plm_wavefront (op);
  PlmWaveLoad load = plm_wavefront_load (evaluator, op, NULL);

  double n_condensed = condensed (evaluator, wave, &load);

  return flattened (evaluator->graph, wave->path) + swept (&load, n_condensed) + n_condensed
         + merged (&load, n_condensed) + load.seed
         + (plm_wavefront_end_is_bound (wave) ? load.searches : load.searches + load.rows);
}

/* The places that get a set: the ends of the condensed edges, and the starts unless they are transient. */
static double
places (const PlmWavefront *wave, const PlmWaveLoad *load, double n_condensed)
{
  double targets = wave->op.n_stored > 0 ? load->edges : load->targets;
  gboolean is_transient = plm_op_seed (&wave->op) == NULL && !wave->path->nullable;

  /* Between edges that are drawn at random, and edges that meet as often as all do. */
  double scattered = -targets * expm1 (-n_condensed / MAX (targets, 1)),
         meeting = n_condensed * targets / MAX (load->edges, 1);

  return sqrt (scattered * MIN (meeting, scattered)) + (is_transient ? 0 : MIN (load->starts, n_condensed) / 2);
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  enum
  {
    CACHED_PLACES = 40000,
    DEAREST_MISS = 6,
    LARGE_SET = 64,
    SPELT_OUT = 16 /* terms of a large set, which differs little from the last */
  };
  const PlmWavefront *wave = plm_wavefront (op);
  PlmWaveLoad load = plm_wavefront_load (evaluator, op, work);
  double n_condensed = condensed (evaluator, wave, &load), n_places = places (wave, &load, n_condensed);

  /* Searches overlap their cache misses. Going depth first and from set to set, it waits for each. */
  double misses = CLAMP (n_places / CACHED_PLACES, 1, DEAREST_MISS);

  work[PLM_WORK_CONDENSE] += 2.5 * misses * n_places;
  work[PLM_WORK_WALK] += n_condensed;
  work[PLM_WORK_PROBE] += flattened (evaluator->graph, wave->path) + load.tests;
  work[PLM_WORK_PROBE] += 1.5 * misses * merged (&load, n_condensed);
  work[PLM_WORK_ROW] += 2 * (load.searches + load.seed);
  work[PLM_WORK_COPY] += load.rows + (double) evaluator->graph->n_nodes * wave->path->size / 2;
  if (plm_wavefront_end_is_bound (wave))
    return;

  double n_large = load.searches * pow (MIN (load.rows / MAX (load.searches, 1) / LARGE_SET, 1), 2);
  work[PLM_WORK_SEARCH] += n_large;
  work[PLM_WORK_SLICE] += n_large;
  work[PLM_WORK_WALK] += misses * (SPELT_OUT * n_large + MIN (load.rows, SPELT_OUT * load.searches) / 2);
}

static const PlmOperator plm_kernel_components = {
  .module = { .kind = &plm_kind_kernel,
              .name = "components",
              .summary = "Condense the strongly connected components, and sweep the rest",
              .source = "Efficient Transitive Closure Computation in Large Digraphs" },
  .base = &plm_kernel_wavefront,
  .applies = applies,
  .walks = walks,
  .work = add_work,
  .open = open_components,
};
PLANARIUM_MODULE (plm_kernel_components);
