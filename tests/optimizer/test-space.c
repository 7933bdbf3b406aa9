#include "optimizer/plan-space/space.h"
#include "plan/rule.h"
#include "tests/support/support.h"
#include "verify/random/random.h"

#include <math.h>
#include <string.h>

/* Figure 1 of Tasweet's paper. */
#define TRANSFERS                                                                                                      \
  "p1 own c1; p2 own c2; c1 transfer b1; c1 transfer b2; c2 transfer b3; b1 invest f1; b2 invest f2; b3 invest f3; "   \
  "b3 invest f4"
#define CHAIN "?x own/transfer/invest ?y"

static PlmPlanSpace *
space_of (const PlanariumGraph *graph, const char *strategy, const char *query)
{
  PlmJob *job = test_job (graph, strategy, query);

  g_assert_true (plm_job_optimize (job, NULL));
  return plm_job_try_to_expand (job, 3000) ? plm_plan_space_new (job, NULL) : NULL;
}

static guint64
fewest_of_runs (const PlmPlanSpace *space)
{
  guint64 fewest = G_MAXUINT64;

  for (guint i = 0; i < space->runs->len; i++)
    fewest = MIN (fewest, ((const PlmPlanTrial *) space->runs->pdata[i])->walks.walks);
  return fewest;
}

static guint
count_runs (const PlmPlanSpace *space, PlmKnown known, guint64 walks)
{
  guint n = 0;

  for (guint i = 0; i < space->runs->len; i++)
    {
      const PlmPlanTrial *run = space->runs->pdata[i];

      n += run->walks.known == known && run->walks.walks == walks;
    }
  return n;
}

TEST (holds_the_plans_of_the_paper)
{
  PlmPlanSpace *space = space_of (test_graph (TRANSFERS), "waveguide", CHAIN);

  g_assert_true (plm_plan_space_find_best (space, NULL) && plm_plan_space_run_sample (space, 1000, 1, NULL));
  g_assert_cmpuint (count_runs (space, PLM_KNOWN_EXACTLY, 9), >, 0);
  g_assert_cmpuint (count_runs (space, PLM_KNOWN_EXACTLY, 11), >, 0);
  g_assert_cmpuint (count_runs (space, PLM_KNOWN_EXACTLY, 12), >, 0);
  g_assert_cmpuint (space->best->walks.walks, ==, 9);
}

static void
assert_best_is_least (PlmPlanSpace *space)
{
  g_assert_nonnull (plm_plan_space_find_optimum (space));
  g_assert_cmpuint (plm_truth_n_runs (space->truth), <=, space->job->memo->alternatives->len);
  g_assert_true (plm_plan_space_find_best (space, NULL) && plm_plan_space_run_sample (space, 1000, 1, NULL));
  g_assert_cmpuint (space->best->walks.walks, ==, fewest_of_runs (space));
  g_assert_cmpfloat_with_epsilon (space->losses[0] * space->losses[1] * space->losses[2], space->regret, 1e-9);
  for (guint i = 0; i < space->runs->len; i++)
    g_assert_cmphex (((const PlmPlanTrial *) space->runs->pdata[i])->checksum, ==, space->best->checksum);
}

static guint64
listed_optimum_without (const PlmPlanSpace *space, const PlanariumRuleModule *rule)
{
  for (guint i = 0; i < space->gains->len; i++)
    {
      PlmGain gain = g_array_index (space->gains, PlmGain, i);

      g_assert_cmpuint (gain.without.walks, >, space->best->walks.walks);
      if (gain.rule == rule)
        return gain.without.walks;
    }
  return space->best->walks.walks;
}

TEST (a_rule_is_worth_what_the_strategy_loses_without_it)
{
  guint n_gains = 0;

  for (guint seed = 0; seed < (g_test_slow () ? 1000 : 40); seed++, test_arena_reset ())
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      const PlanariumGraph *graph =
          planarium_arena_adopt (test_arena (), plm_random_graph (random), (GDestroyNotify) planarium_graph_free);
      g_autofree char *query = plm_random_query (random);
      PlmPlanSpace *space = space_of (graph, "default", query);

      if (space == NULL || space->job->memo->alternatives->len > 300)
        continue;
      g_assert_true (plm_plan_space_find_best (space, NULL));
      n_gains += space->gains->len;

      const GPtrArray *rules = plm_strategy_modules (space->job->evaluator.context->strategy, &planarium_kind_rule);
      for (guint i = 0; i < rules->len; i++)
        {
          const PlanariumRuleModule *rule = rules->pdata[i];
          g_autofree char *strategy = g_strconcat ("default -rule:", rule->module.name, NULL);
          guint64 fewest = plm_plan_space_find_optimum (space_of (graph, strategy, query))->walks.walks;

          g_assert_cmpuint (listed_optimum_without (space, rule), ==, MAX (fewest, space->best->walks.walks));
        }
    }
  g_assert_cmpuint (n_gains, >, 10);
}

TEST (the_best_plan_is_the_least_of_all_runs)
{
  static const char *const strategies[] = { "default", "waveguide", "seeding", "default +search:greedy" };
  guint n = 0, n_regrets = 0;

  for (guint seed = 0; seed < (g_test_slow () ? 5000 : 200); seed++, test_arena_reset ())
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      const PlanariumGraph *graph =
          planarium_arena_adopt (test_arena (), plm_random_graph (random), (GDestroyNotify) planarium_graph_free);
      g_autofree char *query = plm_random_query (random);
      PlmPlanSpace *space = space_of (graph, strategies[seed % G_N_ELEMENTS (strategies)], query);

      if (space == NULL || plm_numbering_exceeds (space->numbering, 300))
        continue;
      g_test_message ("seed %u: %s", seed, query);
      assert_best_is_least (space);
      n++;
      n_regrets += space->regret > 1;
    }
  g_assert_cmpuint (n, >, 80);
  g_assert_cmpuint (n_regrets, >, 10);
}

TEST (a_run_past_the_budget_is_a_bound)
{
  PlmPlanSpace *space = space_of (test_graph (TRANSFERS), "waveguide", CHAIN);

  space->budget = 9;
  g_assert_true (plm_plan_space_run_sample (space, 1000, 1, NULL));
  g_assert_cmpuint (count_runs (space, PLM_KNOWN_EXACTLY, 9), ==, 3);
  g_assert_cmpuint (count_runs (space, PLM_KNOWN_EXCEEDS, 9), ==, space->runs->len - 3);
}

TEST (a_spent_allowance_claims_no_optimum)
{
  PlmPlanSpace *space = space_of (test_graph (TRANSFERS), "waveguide", CHAIN);

  space->allowance.left = 5000;
  g_assert_true (plm_plan_space_find_best (space, NULL));
  g_assert_null (space->best);
  g_assert_true (isnan (space->regret));
}

TEST (samples_are_uniform_and_repeat_no_plan)
{
  PlmNumbering *numbering = space_of (test_graph (TRANSFERS), "waveguide", CHAIN)->numbering;
  guint hits[18] = { 0 };
  double chi_square = 0;

  g_assert_cmpstr (plm_numbering_total (numbering), ==, "18");
  for (guint seed = 0; seed < 300; seed++)
    {
      const GPtrArray *plans = plm_numbering_sample (numbering, 6, seed);
      gint64 last = -1;

      g_assert_cmpuint (plans->len, ==, 6);
      for (guint i = 0; i < plans->len; i++)
        {
          gint64 id = g_ascii_strtoll (plm_numbering_id (numbering, plans->pdata[i]), NULL, 10);

          g_assert_cmpint (id, >, last);
          hits[last = id]++;
        }
    }
  for (guint i = 0; i < G_N_ELEMENTS (hits); i++)
    chi_square += pow (hits[i] - 100.0, 2) / 100;
  g_assert_cmpfloat (chi_square, <, 40);
}

TEST (numbers_go_beyond_64_bits)
{
  g_autoptr (GString) query = g_string_new ("?x l0");

  for (guint i = 1; i < 30; i++)
    g_string_append_printf (query, "/l%u", i);

  PlmJob *job = test_job (test_graph (TRANSFERS), "waveguide", g_string_append (query, " ?y")->str);
  g_assert_true (plm_job_force (job, "18446744073709551617", NULL));
  g_assert_cmpstr (plm_job_plan_id (job), ==, "18446744073709551617");
}

static JsonObject *
space_json (const char *query, const char *const *options)
{
  const char *graph =
      test_file ("g.tsv", "p1\ta\tc1\np2\ta\tc2\np3\ta\tc3\np4\ta\tc3\nc1\tb\td1\nd1\tc\te1\nd2\tc\te1\n");
  TestRun run = RUN ("space", "--json", "-g", graph, "-s", "waveguide", query, options[0], options[1], options[2]);

  g_assert_cmpint (run.status, ==, 0);
  return test_json (run.out);
}

TEST (the_command_reports_regret_and_runs)
{
  JsonObject *best =
      space_json ("?x a/b/c ?y", (const char *[]){ "--best", "--without=backward", "--without=prepend" });
  JsonObject *runs = space_json ("?x a/b ?y", (const char *[]){ "--run=2", "--budget=1", NULL });
  JsonArray *sample = json_object_get_array_member (runs, "runs");

  g_assert_cmpfloat (json_object_get_double_member (best, "regret"), ==, 1);
  g_assert_cmpint (json_object_get_int_member (json_object_get_object_member (best, "best"), "edge_walks"), ==, 6);
  g_assert_cmpuint (json_array_get_length (sample), ==, 2);
  g_assert_cmpint (json_object_get_int_member (json_array_get_object_element (sample, 0), "more_than"), ==, 1);
}

TEST (the_command_refuses_bad_options)
{
  static const char *const cases[][2] = {
    { "--run=some", "--run takes" }, { "--budget=-1", "--budget takes" },        { "--plan=99", "no plan `99`" },
    { "--vary=a", "twice" },         { "--strategy=reference", "has no plans" },
  };
  const char *graph = test_file ("g.tsv", "p\ta\tq\n");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      TestRun run = RUN ("space", "-g", graph, cases[i][0], "?x a ?y");

      g_assert_cmpint (run.status, ==, 2);
      assert_contains (run.err, cases[i][1]);
    }
}
