#include "tests/support/support.h"
#include "verify/random/random.h"

static double
cost_of (PlmJob *job, const PlmPlan *plan)
{
  double cost = planarium_costing_alternative (job->costing, plan->alternative);

  for (guint i = 0; i < plan->alternative->n_inputs; i++)
    cost += cost_of (job, plan->inputs[i]);
  return cost;
}

/* With the same job, so that both searches see the same estimates. */
static double
search (PlmJob *job, const char *name, guint *n_alternatives)
{
  const PlanariumSearchModule *module =
      (const PlanariumSearchModule *) planarium_registry_find (test_registry (), &planarium_kind_search, name, NULL);
  PlanariumMemo *memo = plm_memo_new (&job->evaluator, job->statement->query, G_MAXUINT);
  PlmPlan *plan = module->search (job->costing, &memo);

  g_assert_false (memo->narrow);
  *n_alternatives += memo->alternatives->len;
  return cost_of (job, plan);
}

TEST (bounds_lose_nothing_and_annealing_improves)
{
  guint n_full = 0, n_bounded = 0, n_other = 0, n_improved = 0;

  for (guint seed = 0; seed < 60; seed++, test_arena_reset ())
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      const PlanariumGraph *graph =
          planarium_arena_adopt (test_arena (), plm_random_graph (random), (GDestroyNotify) planarium_graph_free);
      g_autofree char *query = plm_random_query (random);
      PlmJob *job = test_job (graph, "waveguide", query);
      double least = search (job, "exhaustive", &n_full), annealed = search (job, "randomized", &n_other);
      double start = search (test_job (graph, "waveguide randomized.moves=0", query), "randomized", &n_other);

      g_assert_cmpfloat_with_epsilon (search (job, "branch-and-bound", &n_bounded), least, least * 1e-9);
      g_assert_cmpfloat (annealed, >=, least * (1 - 1e-9));
      g_assert_cmpfloat (annealed, <=, start * (1 + 1e-9));
      n_improved += annealed < start * 0.99;
      test_agrees (graph, seed % 2 == 0 ? "default +branch-and-bound" : "default +randomized", query, 0);
    }
  g_assert_cmpuint (n_bounded, <, n_full);
  g_assert_cmpuint (n_improved, >, 0);
}

TEST (each_turns_greedy_past_its_budget)
{
  static const char *const strategies[] = { "waveguide +branch-and-bound branch-and-bound.budget=5",
                                            "waveguide +randomized randomized.budget=5" };

  for (gsize i = 0; i < G_N_ELEMENTS (strategies); i++)
    {
      PlmJob *job =
          test_job (test_graph ("p a q; p b r; p c s"), strategies[i], "?x a ?p . ?x b ?q . ?x c ?r . ?x _ ?p");

      g_assert_true (plm_job_optimize (job, NULL));
      g_assert_cmpuint (job->evaluator.context->warnings->len, ==, 1);
      assert_contains ((const char *) job->evaluator.context->warnings->pdata[0], "turned greedy");
      g_assert_cmpstr (test_execute (job), ==, "p q r s");
    }
}

static guint
expanded_groups (const PlmJob *job)
{
  guint n = 0;

  for (guint i = 0; i < job->memo->groups->len; i++)
    n += ((const PlanariumGroup *) job->memo->groups->pdata[i])->expanded;
  return n;
}

TEST (effort_follows_the_price_of_planning_and_a_small_space_still_has_numbers)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 a 3; 3 b 4; 4 c 5; 5 b 3");
  const char *query = "?x a+/b/c ?y";
  PlmJob *thrifty = test_job (graph, "default", query),
         *thorough = test_job (graph, "default proportional.price=0", query);

  g_assert_true (plm_job_optimize (thrifty, NULL) && plm_job_optimize (thorough, NULL));
  g_assert_cmpuint (expanded_groups (thrifty), ==, 1);
  g_assert_cmpuint (expanded_groups (thorough), ==, 6);

  PlmJob *forced = test_job (graph, "default", query);
  g_assert_true (plm_job_force (forced, plm_job_plan_id (thrifty), NULL));
  g_assert_cmpuint (forced->plan->alternative->id, ==, thrifty->plan->alternative->id);
}

/* Joined one atom at a time, its sub-queries have a column for each node of a level. */
TEST (a_long_tree_with_one_column_is_answered_in_linear_time)
{
  g_autoptr (GString) edges = g_string_new ("0 a 0"), query = g_string_new ("q(?v0) :- ?v0 a ?v1");

  for (guint i = 0; i < 100; i++)
    g_string_append_printf (edges, "; %u a %u", i / 10, i % 10);
  for (guint i = 1; i < 40; i++)
    g_string_append_printf (query, " . ?v%u a ?v%u", i / 3, i + 1);

  const PlanariumGraph *graph = test_graph (edges->str);
  g_assert_cmpstr (test_rows (graph, "default", query->str), ==, "0; 1; 2; 3; 4; 5; 6; 7; 8; 9");
  g_assert_cmpuint (test_walks (graph, "default", query->str), <, 40 * 200);
}

static char *
random_tree (GRand *random)
{
  static const char *const paths[] = { "a", "^a", "b", "^b", "a+", "b*", "(a|b)" };
  GString *query = g_string_new (g_rand_boolean (random) ? "q(?v0) :- ?v0 a ?v1" : "q(?v0, ?v2) :- ?v0 b ?v1");

  for (gint32 i = 2; i < 7; i++)
    g_string_append_printf (query, " . ?v%d %s ?v%d", g_rand_int_range (random, 0, i),
                            paths[g_rand_int_range (random, 0, G_N_ELEMENTS (paths))], i);
  if (g_rand_boolean (random))
    g_string_append_printf (query, " . FILTER(?v%d != ?v6)", g_rand_int_range (random, 0, 6));
  return g_string_free (query, FALSE);
}

TEST (branches_keep_their_answers) { test_agrees_at_random ("default +search:greedy -fusion", random_tree, 40, 0); }
