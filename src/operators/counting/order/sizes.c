#include "operators/counting/order/sizes.h"

#include "graph/statistics/node-labels.h"
#include "operators/counting/run/reduce.h"
#include "plan/work.h"

#include <math.h>

/* The share that a test is taken to leave where the estimator cannot be asked. */
static const double TEST_SHARE = 1.0 / 3;

/* See skew_of() and set_share(). */
static const double SKEW_EXPONENT = 0.5, CLUSTERING_EXPONENT = 0.5;

/* Steps for: merging a pair into lists, a word of a bitmap, and setting up the passes over a link. */
static const double MERGE_STEPS = 5, WORD_STEPS = 0.5, LINK_STEPS = 800;

/* Measuring is given up past so many edge walks, or past a share of them if many terms share the effort. */
enum
{
  MEASURING_WALKS = 300000,
  MEASURING_WALKS_PER_LINK = 6000,
  FULL_EFFORT = 4000
};

typedef struct
{
  PlmEvaluator *evaluator;
  const GPtrArray *inputs;
  const PlmFactors *factors;
  PlmTermSizes sizes;
} Estimation;

static double
input_keys (const Estimation *estimation, const PlmFactorLink *link, gint column)
{
  const PlanariumQuery *query = estimation->inputs->pdata[link->input];

  return plm_estimate (estimation->evaluator,
                       column == PLM_ROW_NUMBER
                           ? planarium_query_intern (query)
                           : planarium_query_part (query, planarium_query_all (query), &query->head[column], 1));
}

static gboolean
is_first_of_its_lists (const Estimation *estimation, const PlmFactorLink *link)
{
  for (const PlmFactorLink *other = plm_factor_link (estimation->factors, 0); other < link; other++)
    if (link->input == PLM_NO_INPUT && other->input == PLM_NO_INPUT && plm_steps_equal (link->steps, other->steps))
      return FALSE;
  return TRUE;
}

/* A search comes to a node the more often, the more edges it has. So the lists that it finds lie between the @mean
 * length and the mean that their entries see, which is @squares over @sum. */
static double
skew_of (double mean, double sum, double squares)
{
  return sum > 0 ? pow (fmax (squares / sum / mean, 1), SKEW_EXPONENT) : 1;
}

static double
sum_squared_degrees (const PlanariumGraph *graph, PlmSteps steps, guint end)
{
  double sum = 0;

  for (guint a = 0; a < steps.n_sides && steps.n_sides <= 2; a++)
    for (guint b = 0; b < steps.n_sides; b++)
      sum += (double) plm_statistics_pair (graph, plm_side_inverse (steps.sides[a] ^ end), steps.sides[b] ^ end).walks;
  return sum;
}

static void
estimate_link (Estimation *estimation, const PlmFactorLink *link, PlmLinkSize *ends)
{
  const PlanariumGraph *graph = estimation->evaluator->graph;
  double pairs = link->input != PLM_NO_INPUT ? input_keys (estimation, link, PLM_ROW_NUMBER) : 0;

  for (guint s = 0; s < link->steps.n_sides; s++)
    pairs += plm_side_edges (graph, link->steps.sides[s]);
  if (!plm_link_is_stored (graph, link) && is_first_of_its_lists (estimation, link))
    plm_count_work_add (&estimation->sizes.merging, (PlmCountWork){ .steps = 2 * MERGE_STEPS * pairs,
                                                                    .probes = link->steps.test != NULL ? 4 * pairs : 0,
                                                                    .walks = link->input == PLM_NO_INPUT ? pairs : 0 });
  pairs *= link->steps.test != NULL ? TEST_SHARE : 1;
  for (guint end = 0; end < 2; end++)
    {
      PlanariumArg constant = plm_factor_variable (estimation->factors, link->ends[end])->constant;
      PlmTerms terms = { .graph = graph, .pool = estimation->evaluator->pool };
      double keys = link->input != PLM_NO_INPUT ? input_keys (estimation, link, link->columns[end]) : 0, own = 0;

      for (guint s = 0; s < link->steps.n_sides; s++)
        {
          const PlmIndex *index = &plm_side_adjacency (graph, link->steps.sides[s] ^ end)->index;

          keys = fmin (keys + index->n_keys, graph->n_nodes);
          own += planarium_is_variable (constant) ? 0 : plm_index_count (index, plm_terms_constant (terms, constant));
        }
      keys = fmax (fmin (keys, pairs), 1);
      ends[end] = (PlmLinkSize){ .keys = keys, .degree = planarium_is_variable (constant) ? pairs / keys : own };
      ends[end].skew = planarium_is_variable (constant)
                           ? skew_of (pairs / keys, pairs, sum_squared_degrees (graph, link->steps, end))
                           : 1;
      estimation->sizes.candidates[link->ends[end]] =
          fmin (estimation->sizes.candidates[link->ends[end]], planarium_is_variable (constant) ? keys : 1);
      estimation->sizes.preparation.steps += LINK_STEPS / 2 + WORD_STEPS * fmin (graph->n_nodes / 32.0, 8 * keys);
    }
}

static double
test_share (const Estimation *estimation, const PlmFactorTest *test)
{
  PlanariumQuery *draft = planarium_query_new (estimation->evaluator->pool);
  PlanariumArg node = planarium_query_add_variable (draft, "x");

  if (!test->is_on_nodes)
    return TEST_SHARE;
  planarium_query_add_nodes (draft, node, test->condition);
  planarium_query_set_head (draft, &node, 1);
  return plm_estimate (estimation->evaluator, planarium_query_intern (draft))
         / MAX (estimation->evaluator->graph->n_nodes, 1);
}

static void
estimate_tests (Estimation *estimation)
{
  double *candidates = estimation->sizes.candidates;

  PLM_FOR_EACH_TEST (test, estimation->factors)
  if (plm_factor_test_label (test) != NULL)
    candidates[test->args[0]] =
        fmin (candidates[test->args[0]],
              plm_statistics_nodes_with (estimation->evaluator->graph, plm_factor_test_label (test))->n_keys);
  PLM_FOR_EACH_TEST (test, estimation->factors)
  if (test->n_args == 1 && test->condition != NULL && plm_factor_test_label (test) == NULL)
    {
      estimation->sizes.preparation.probes += 2 * candidates[test->args[0]];
      candidates[test->args[0]] *= test_share (estimation, test);
    }
}

/* As the semi-joins go: from the variables with the fewest candidates outwards. */
static void
spread (Estimation *estimation, const PlmPeeling *peeling)
{
  const PlmFactors *factors = estimation->factors;
  PlmTermSizes *sizes = &estimation->sizes;
  guint n = factors->variables->len;
  g_autofree gboolean *done = g_new0 (gboolean, n);

  for (guint i = 0, v; i < n; i++, done[v] = TRUE)
    {
      for (v = 0; done[v]; v++)
        continue;
      for (guint other = v; other < n; other++)
        v = !done[other] && sizes->candidates[other] < sizes->candidates[v] ? other : v;
      for (const guint *at = peeling->links[v]; at < peeling->links[v + 1]; at++)
        {
          const PlmFactorLink *link = plm_factor_link (factors, *at);
          PlmLinkSize *own = &sizes->links[*at][link->ends[0] != v], *back = &sizes->links[*at][link->ends[0] == v];
          double *reached = &sizes->candidates[plm_link_other_end (link, v)],
                 walks = sizes->candidates[v] * own->degree;

          if (done[plm_link_other_end (link, v)])
            continue;
          own->fanout = own->degree * fmin (*reached / back->keys, 1);
          back->fanout = back->degree * fmin (sizes->candidates[v] / own->keys, 1);
          if (walks >= *reached * back->degree * PLM_NARROWING_SHARE)
            continue;
          plm_count_work_add (&sizes->preparation,
                              (PlmCountWork){ .steps = sizes->candidates[v] + walks, .walks = walks });
          *reached = fmin (*reached, fmax (sizes->candidates[v] * own->fanout, 1));
          back->fanout = fmax (back->fanout, 1);
        }
      for (guint copy = v + 1; peeling->n_holds[v] > 0 && copy < n; copy++)
        if (plm_factor_variable (factors, copy)->original == v)
          sizes->candidates[copy] = fmin (sizes->candidates[copy], sizes->candidates[v]);
    }
}

/* Graphs are clustered: the neighbours of nodes that lie close together coincide far more often than by chance. */
static void
set_share (PlmLinkSize *size, double candidates)
{
  size->fanout = fmin (size->fanout * size->skew, candidates);
  size->share = pow (size->fanout / fmax (candidates, 1), CLUSTERING_EXPONENT);
}

PlmTermSizes
plm_term_sizes_estimate (PlanariumArena *arena, PlmEvaluator *evaluator, const GPtrArray *inputs,
                         const PlmPeeling *peeling)
{
  const PlmFactors *factors = peeling->factors;
  Estimation estimation = { .evaluator = evaluator,
                            .inputs = inputs,
                            .factors = factors,
                            .sizes = { .candidates = planarium_arena_make (arena, double, factors->variables->len),
                                       .links = planarium_arena_alloc (arena, factors->links->len
                                                                                  * sizeof (PlmLinkSize[2])) } };
  PlmTermSizes *sizes = &estimation.sizes;

  for (guint v = 0; v < factors->variables->len; v++)
    sizes->candidates[v] = planarium_is_variable (plm_factor_variable (factors, v)->constant) ? G_MAXUINT32 : 1;
  PLM_FOR_EACH_TEST (test, factors)
  if (test->is_on_nodes)
    sizes->candidates[test->args[0]] = fmin (sizes->candidates[test->args[0]], evaluator->graph->n_nodes);
  for (guint i = 0; i < factors->links->len; i++)
    estimate_link (&estimation, plm_factor_link (factors, i), sizes->links[i]);
  for (guint v = factors->variables->len; v-- > 0;)
    {
      const PlmFactorVariable *copy = plm_factor_variable (factors, v);

      if (copy->original != PLANARIUM_NONE && plm_part_is_required (plm_factor_part (factors, copy->part)))
        sizes->candidates[copy->original] = fmin (sizes->candidates[copy->original], sizes->candidates[v]);
    }
  estimate_tests (&estimation);
  spread (&estimation, peeling);
  for (guint i = 0; i < factors->links->len; i++)
    for (guint end = 0; end < 2; end++)
      set_share (&sizes->links[i][end], sizes->candidates[plm_factor_link (factors, i)->ends[!end]]);
  return *sizes;
}

static void
set_fanout (PlmLinkSize *size, const guint32 *lengths, guint32 n, guint32 n_reached)
{
  double sum = 0, squares = 0;

  for (guint32 i = 0; i < n; i++)
    {
      sum += lengths[i];
      squares += (double) lengths[i] * lengths[i];
    }
  size->fanout = sum / MAX (n, 1);
  size->skew = skew_of (size->fanout, sum, squares);
  set_share (size, n_reached);
}

static void
measure_link (PlmReduction *reduction, const PlmFactorLink *link, PlmLinkSize *ends)
{
  PlmCandidates *from = &reduction->candidates[link->ends[0]], *to = &reduction->candidates[link->ends[1]];
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  PlmRankedLists lists =
      plm_rank_lists (reduction->counting, arena, from, plm_counting_lists (reduction->counting, link, 0), to);
  guint32 *leaving = planarium_arena_make (arena, guint32, from->n),
          *arriving = planarium_arena_make (arena, guint32, to->n);

  for (guint32 i = 0; i < from->n && !plm_counting_stopped (reduction->counting); i++)
    for (PlmRange at = lists.ranges[i]; at.begin < at.end; at.begin++)
      {
        leaving[i]++;
        arriving[lists.entries[at.begin]]++;
      }
  set_fanout (&ends[0], leaving, from->n, to->n);
  set_fanout (&ends[1], arriving, to->n, from->n);
}

gboolean
plm_term_sizes_measure (PlmTermSizes *sizes, PlmEvaluator *evaluator, PlanariumCountOptions options,
                        const PlmFactors *factors, const guint *order, guint n_core)
{
  g_autoptr (PlmExecution) execution = plm_execution_new (evaluator);
  PlmCounting counting = plm_counting_start (execution, options, NULL);

  execution->max_walks = (MEASURING_WALKS + MEASURING_WALKS_PER_LINK * (guint64) factors->links->len)
                         * CLAMP (options.effort, 1, FULL_EFFORT) / FULL_EFFORT;

  g_autoptr (PlmReduction) reduction = plm_reduce (&counting, factors, order, n_core);
  if (reduction->is_over)
    return execution->enough;
  execution->max_walks = 0;
  for (guint place = 0; place < n_core; place++)
    sizes->candidates[order[place]] = reduction->candidates[order[place]].n;
  for (guint i = 0; i < factors->links->len; i++)
    {
      const guint *ends = plm_factor_link (factors, i)->ends;

      if (!reduction->peeling.is_folded[ends[0]] && !reduction->peeling.is_folded[ends[1]])
        measure_link (reduction, plm_factor_link (factors, i), sizes->links[i]);
    }
  return TRUE;
}
