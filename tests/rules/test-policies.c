#include "tests/support/support.h"
#include <planarium/sharing-policy.h>

#include <math.h>

extern const PlanariumPolicyModule plm_policy_exact, plm_policy_greedy;

static PlanariumSharingProblem
new_problem (const double *view_costs, guint n_views, guint n_queries)
{
  GArray **ways = planarium_arena_make (test_arena (), GArray *, n_queries);

  for (guint q = 0; q < n_queries; q++)
    ways[q] = planarium_arena_array (test_arena (), sizeof (PlanariumWay));
  return (PlanariumSharingProblem){ n_views, n_queries,
                                    planarium_arena_copy (test_arena (), double, view_costs, n_views),
                                    planarium_arena_make (test_arena (), guint, n_views), ways };
}

/* @views has one bit for each. */
static void
add_way (PlanariumSharingProblem *problem, guint query, double cost, guint views)
{
  guint *list = planarium_arena_make (test_arena (), guint, problem->n_views), n = 0;

  for (guint v = 0; v < problem->n_views; v++)
    if ((views >> v & 1) != 0)
      ((guint *) problem->n_users)[list[n++] = v]++;
  g_array_append_vals (problem->ways[query], &(PlanariumWay){ cost, n, list }, 1);
}

typedef struct
{
  double cost, gap;
  guint n_warnings;
} Outcome;

static Outcome
solve (const PlanariumPolicyModule *policy, const char *strategy, const PlanariumSharingProblem *problem)
{
  g_auto (PlanariumLimits) limits = { 0 };
  g_autoptr (PlanariumContext) context = plm_context_new (test_strategy (strategy), &limits, NULL);
  guint *chosen = planarium_arena_make (test_arena (), guint, problem->n_queries);

  plm_limits_start (&limits);

  g_auto (PlmCall) call = plm_call_begin (context, &policy->module);
  double gap = policy->choose (context, problem, chosen);
  return (Outcome){ planarium_problem_cost (problem, chosen), gap, context->warnings->len };
}

/* Tries every way of each query from @query on. */
static double
brute_force (const PlanariumSharingProblem *problem, guint *chosen, guint query)
{
  double least = INFINITY;

  if (query == problem->n_queries)
    return planarium_problem_cost (problem, chosen);
  for (chosen[query] = 0; chosen[query] < problem->ways[query]->len; chosen[query]++)
    least = fmin (least, brute_force (problem, chosen, query + 1));
  return least;
}

TEST (exact_equals_brute_force)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint n_greedy_losses = 0;

  for (guint round = 0; round < 300; round++)
    {
      double scale = pow (10, g_rand_int_range (random, -3, 40)), costs[6];
      guint chosen[6];

      for (guint v = 0; v < G_N_ELEMENTS (costs); v++)
        costs[v] = scale * g_rand_double_range (random, 0, 100);

      PlanariumSharingProblem problem = new_problem (costs, G_N_ELEMENTS (costs), G_N_ELEMENTS (chosen));
      for (guint q = 0; q < problem.n_queries; q++)
        {
          add_way (&problem, q, scale * g_rand_double_range (random, 20, 100), 0);
          for (gint w = g_rand_int_range (random, 0, 4); w > 0; w--)
            add_way (&problem, q, scale * g_rand_double_range (random, 0, 50),
                     1U << g_rand_int_range (random, 0, 6)
                         | (g_rand_boolean (random) ? 0 : 1U << g_rand_int_range (random, 0, 6)));
        }

      double least = brute_force (&problem, chosen, 0);
      Outcome exact = solve (&plm_policy_exact, "default", &problem);
      g_assert_cmpfloat_with_epsilon (exact.cost / least, 1, 1e-9);
      g_assert_cmpfloat (exact.gap, ==, 0);
      n_greedy_losses += solve (&plm_policy_greedy, "default", &problem).cost > least * 1.001;
    }
  g_assert_cmpuint (n_greedy_losses, >, 0);
}

TEST (greedy_counts_on_users_that_stay_away)
{
  PlanariumSharingProblem problem = new_problem ((double[]){ 150 }, 1, 2);

  add_way (&problem, 0, 100, 0);
  add_way (&problem, 0, 10, 1);
  add_way (&problem, 1, 20, 0);
  add_way (&problem, 1, 10, 1);
  g_assert_cmpfloat (solve (&plm_policy_greedy, "default", &problem).cost, ==, 150 + 10 + 20);
  g_assert_cmpfloat (solve (&plm_policy_exact, "default", &problem).cost, ==, 100 + 20);
}

/* Each of three queries can read two of three views. Half of each view would do, so the proof needs a branching. */
TEST (exact_reports_its_gap)
{
  PlanariumSharingProblem problem = new_problem ((double[]){ 10, 10, 10 }, 3, 3);

  for (guint q = 0; q < 3; q++)
    {
      add_way (&problem, q, 100, 0);
      add_way (&problem, q, 0, 1U << q);
      add_way (&problem, q, 0, 1U << (q + 1) % 3);
    }

  Outcome cut = solve (&plm_policy_exact, "default sharing-policy:exact.budget=0", &problem),
          full = solve (&plm_policy_exact, "default", &problem);
  g_assert_cmpfloat (cut.cost, ==, 20);
  g_assert_cmpfloat_with_epsilon (cut.gap, 5, 1e-3);
  g_assert_cmpuint (cut.n_warnings, ==, 1);
  g_assert_cmpfloat (full.cost, ==, 20);
  g_assert_cmpfloat (full.gap, ==, 0);
  g_assert_cmpuint (full.n_warnings, ==, 0);
}
