#include "operators/counting/run/reduce.h"

#include "graph/statistics/node-labels.h"

/* In a core of several cycles, semi-joins are repeated, for as long as one leaves less than this share of the
 * candidates. */
static const double WORTHWHILE_SHRINKING = 0.9;

static PlmCandidates *
candidates_of (const PlmReduction *reduction, guint variable)
{
  return &reduction->candidates[variable];
}

/* Returns whether to go on. */
static gboolean
check (PlmReduction *reduction, guint variable)
{
  const PlmCandidates *own = candidates_of (reduction, variable);

  reduction->is_over |=
      plm_counting_stopped (reduction->counting)
      || (own->n == 0 && own->words != NULL && plm_factor_variable (reduction->factors, variable)->part == 0);
  return !reduction->is_over;
}

static gboolean
is_quick (const PlmFactorTest *test)
{
  return test->condition == NULL || plm_factor_test_label (test) != NULL;
}

/* What bitmaps alone can tell. Constants come first, since they leave the others a short range. */
static void
meet_bitmaps (PlmReduction *reduction)
{
  const PlmFactors *factors = reduction->factors;
  PlmCounting *counting = reduction->counting;
  const PlanariumGraph *graph = counting->execution->graph;

  for (guint v = 0; v < factors->variables->len; v++)
    if (!planarium_is_variable (plm_factor_variable (factors, v)->constant))
      {
        PlanariumTerm term =
            plm_counting_encode (counting, plm_terms_constant (plm_execution_terms (counting->execution),
                                                               plm_factor_variable (factors, v)->constant));

        plm_candidates_meet_terms (candidates_of (reduction, v), &term, 1);
      }
  PLM_FOR_EACH_TEST (test, factors)
  if (plm_factor_test_label (test) != NULL)
    plm_candidates_meet_keys (candidates_of (reduction, test->args[0]),
                              plm_statistics_nodes_with (graph, plm_factor_test_label (test)));
  PLM_FOR_EACH_LINK (link, factors)
  for (guint end = 0; end < 2 && planarium_limits_poll (counting->execution->context->limits); end++)
    plm_candidates_meet_keys (candidates_of (reduction, link->ends[end]),
                              &plm_counting_lists (counting, link, end)->index);
  PLM_FOR_EACH_TEST (test, factors)
  if (test->condition == NULL)
    plm_candidates_meet_range (candidates_of (reduction, test->args[0]), graph->n_nodes);
  else if (test->n_args == 1 && !is_quick (test))
    reduction->is_tested[test->args[0]] = FALSE;
}

/* A copy comes after its original. That may have nothing but a semi-join to bind it. */
static void
meet_copies (PlmReduction *reduction)
{
  const PlmFactors *factors = reduction->factors;

  for (guint v = factors->variables->len; v-- > 0;)
    if (plm_factor_variable (factors, v)->original != PLANARIUM_NONE
        && plm_part_is_required (plm_factor_part (factors, plm_factor_variable (factors, v)->part)))
      plm_candidates_meet (candidates_of (reduction, plm_factor_variable (factors, v)->original),
                           candidates_of (reduction, v));
  for (guint v = 0; v < factors->variables->len && check (reduction, v); v++)
    if (plm_factor_variable (factors, v)->original != PLANARIUM_NONE)
      plm_candidates_meet (candidates_of (reduction, v),
                           candidates_of (reduction, plm_factor_variable (factors, v)->original));
}

static void
apply_tests (PlmReduction *reduction, guint variable)
{
  if (reduction->is_tested[variable])
    return;
  reduction->is_tested[variable] = TRUE;
  PLM_FOR_EACH_TEST (test, reduction->factors)
  if (test->n_args == 1 && test->args[0] == variable && !is_quick (test))
    plm_fold_test (reduction->counting, candidates_of (reduction, variable), test->condition);
}

/* About how many pairs of @link the candidates of its end @variable have. */
static double
pairs_at (const PlmReduction *reduction, const PlmFactorLink *link, guint variable)
{
  const PlmIndex *index = &plm_reduction_lists (reduction, link, variable)->index;

  return (double) candidates_of (reduction, variable)->n * index->n_entries / MAX (index->n_keys, 1);
}

static void
narrow (PlmReduction *reduction, const PlmFactorLink *link, guint from)
{
  guint to = plm_link_other_end (link, from);

  plm_narrow (reduction->counting, candidates_of (reduction, from), plm_reduction_lists (reduction, link, from),
              candidates_of (reduction, to));
  check (reduction, to);
}

static gboolean
pays_to_narrow (const PlmReduction *reduction, const PlmFactorLink *link, guint from)
{
  return reduction->counting->options.semi_joins
         && pairs_at (reduction, link, from)
                <= PLM_NARROWING_SHARE * pairs_at (reduction, link, plm_link_other_end (link, from));
}

/* The variable that is not @done and has the fewest candidates. A test is taken to leave few. */
static guint
find_smallest (const PlmReduction *reduction, const gboolean *done)
{
  guint best = PLANARIUM_NONE;
  guint64 least = G_MAXUINT64;

  for (guint v = 0; v < reduction->factors->variables->len; v++)
    {
      guint64 size = (guint64) candidates_of (reduction, v)->n * (reduction->is_tested[v] ? 8 : 1);

      if (!done[v] && size < least)
        {
          best = v;
          least = size;
        }
    }
  return best;
}

/* From the variables with the fewest candidates outwards. A bare leaf is left whole: its fold reads no list. */
static void
spread (PlmReduction *reduction)
{
  const PlmFactors *factors = reduction->factors;
  const PlmPeeling *peeling = &reduction->peeling;
  gboolean *done = planarium_arena_make (reduction->arena, gboolean, factors->variables->len);

  for (guint v; !reduction->is_over && (v = find_smallest (reduction, done)) != PLANARIUM_NONE;)
    {
      done[v] = TRUE;
      apply_tests (reduction, v);
      for (const guint *at = peeling->links[v]; check (reduction, v) && at < peeling->links[v + 1]; at++)
        {
          const PlmFactorLink *link = plm_factor_link (factors, *at);
          guint to = plm_link_other_end (link, v);

          if (!done[to] && !(plm_peeling_can_fold (peeling, to) && reduction->is_tested[to])
              && pays_to_narrow (reduction, link, v))
            {
              narrow (reduction, link, v);
              reduction->has_narrowed[*at] = v + 1;
            }
        }
      if (plm_factor_variable (factors, v)->original != PLANARIUM_NONE
          && plm_part_is_required (plm_factor_part (factors, plm_factor_variable (factors, v)->part)))
        plm_candidates_meet (candidates_of (reduction, plm_factor_variable (factors, v)->original),
                             candidates_of (reduction, v));
      for (guint copy = v + 1; peeling->n_holds[v] > 0 && copy < factors->variables->len; copy++)
        if (plm_factor_variable (factors, copy)->original == v)
          plm_candidates_meet (candidates_of (reduction, copy), candidates_of (reduction, v));
    }
}

static void
fold_link (PlmReduction *reduction, guint stem, guint leaf)
{
  const PlmFactorLink *link = plm_factor_link (reduction->factors, stem);
  guint parent = plm_link_other_end (link, leaf);
  const PlmCandidates *own = candidates_of (reduction, leaf);
  const PlmAdjacency *back = plm_reduction_lists (reduction, link, leaf);
  gboolean is_whole = own->n == back->index.n_keys;
  gboolean is_constant = !planarium_is_variable (plm_factor_variable (reduction->factors, leaf)->constant);
  gboolean is_narrowed = reduction->has_narrowed[stem] == leaf + 1;

  if (!is_narrowed && !is_whole && (is_narrowed = pays_to_narrow (reduction, link, leaf)))
    narrow (reduction, link, leaf);
  if (!(is_narrowed && is_constant && own->n == 1 && own->weights == NULL && !back->has_parallel))
    plm_fold_lists (reduction->counting, candidates_of (reduction, parent),
                    plm_reduction_lists (reduction, link, parent), own, is_whole);
  check (reduction, parent);
}

static void
fold (PlmReduction *reduction, guint leaf)
{
  const PlmFactorVariable *own = plm_factor_variable (reduction->factors, leaf);
  guint stem = plm_peeling_stem (&reduction->peeling, leaf);

  if (stem != PLANARIUM_NONE)
    fold_link (reduction, stem, leaf);
  else
    {
      plm_fold_part (reduction->counting, candidates_of (reduction, own->original),
                     plm_factor_part (reduction->factors, own->part), candidates_of (reduction, leaf));
      check (reduction, own->original);
    }
  plm_peeling_fold (&reduction->peeling, leaf);
  plm_candidates_clear (candidates_of (reduction, leaf));
}

/* Arc consistency. A search for first rows caches nothing, and so needs all of it. */
static void
reduce_core (PlmReduction *reduction)
{
  const PlmPeeling *peeling = &reduction->peeling;
  guint n = reduction->factors->variables->len;
  gboolean *done = planarium_arena_copy (reduction->arena, gboolean, peeling->is_folded, n);

  for (guint v; !reduction->is_over && (v = find_smallest (reduction, done)) != PLANARIUM_NONE;)
    {
      done[v] = TRUE;
      for (const guint *at = peeling->links[v]; !reduction->is_over && at < peeling->links[v + 1]; at++)
        {
          const PlmFactorLink *link = plm_factor_link (reduction->factors, *at);
          guint to = plm_link_other_end (link, v), before = candidates_of (reduction, to)->n;

          if (peeling->is_folded[to])
            continue;
          narrow (reduction, link, v);
          done[to] &=
              candidates_of (reduction, to)->n >= (reduction->counting->wanted > 0 ? 1 : WORTHWHILE_SHRINKING) * before;
        }
    }
}

PlmReduction *
plm_reduce (PlmCounting *counting, const PlmFactors *factors, const guint *order, guint n_core)
{
  PlanariumArena *arena = planarium_arena_new ();
  PlmReduction *reduction = planarium_arena_make (arena, PlmReduction, 1);
  guint n = factors->variables->len;

  *reduction = (PlmReduction){ .counting = counting,
                               .arena = arena,
                               .factors = factors,
                               .peeling = plm_peeling_new (arena, factors),
                               .candidates = planarium_arena_make (arena, PlmCandidates, n),
                               .is_tested = planarium_arena_make (arena, gboolean, n),
                               .has_narrowed = planarium_arena_make (arena, guint, factors->links->len) };
  for (guint v = 0; v < n; v++)
    reduction->is_tested[v] = TRUE;
  meet_bitmaps (reduction);
  meet_copies (reduction);
  spread (reduction);
  PLM_FOR_EACH_LINK (link, factors)
  if (link->ends[0] == link->ends[1] && check (reduction, link->ends[0]))
    plm_fold_loops (counting, candidates_of (reduction, link->ends[0]), plm_counting_lists (counting, link, 0));
  for (guint place = n; place-- > n_core && !reduction->is_over;)
    fold (reduction, order[place]);
  if (counting->options.semi_joins && (counting->wanted > 0 || plm_peeling_has_several_cycles (&reduction->peeling)))
    reduce_core (reduction);
  for (guint place = 0; place < n_core; place++)
    check (reduction, order[place]);
  return reduction;
}

void
plm_reduction_free (PlmReduction *reduction)
{
  for (guint v = 0; v < reduction->factors->variables->len; v++)
    plm_candidates_clear (candidates_of (reduction, v));
  planarium_arena_free (reduction->arena);
}
