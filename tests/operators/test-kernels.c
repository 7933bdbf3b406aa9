/* The kernels and threads, on graphs large enough to fill their bundles and to have large components. */

#include "graph/generate.h"
#include "optimizer/calibration.h"
#include "tests/support/support.h"

static const char *const queries[] = {
  "?x a+ ?y",
  "?x (a|^b)+ ?y",
  "?x a/b*/c ?y",
  "?x a+/b? ?y",
  "?x a/b/c ?y",
  "?x (!a)/_/(!^b)? ?y",
  "?x a* ?x",
  "?x b ?y . ?y a+ ?z",
  "?x b ?y . ?x a+ ?y",
  "?x a ?y . ?y a ?z . ?x a ?z",
  "q(?x, ?z) :- ?x b ?y . ?y (a/c)+ ?z",
  "r(?x, ?y) :- ?x a ?m . ?y b ?m ; ?x r+ ?y",
  "3 (a|b)+ 7",
  "?x (a|^c)+ ?x",
  "?x b ?y . ?x ((!b)[a])+ ?y",
};

static const PlanariumGraph *
graph_of (guint32 seed, gint n_nodes, gint n_edges)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) triples = g_string_new (NULL);

  for (gint i = 0; i < n_edges; i++)
    {
      gint source = g_rand_int_range (random, 0, n_nodes), label = g_rand_int_range (random, 0, 4);

      g_string_append_printf (triples, "%s%d %c %d", i > 0 ? ";" : "", source, "aabc"[label],
                              g_rand_int_range (random, 0, n_nodes));
    }
  return test_graph (triples->str);
}

typedef struct
{
  guint64 count, checksum, walks;
} Outcome;

static Outcome
outcome_of (const PlanariumGraph *graph, const char *strategy, const char *query, guint threads)
{
  g_autoptr (PlmJob) job = plm_job_new (&(PlmSetup){ graph, test_strategy (strategy), .threads = threads });
  PlmAnswer answer = { 0 };

  g_assert_true (test_job_run (job, query, (PlmPlace){ 0 }, &answer, NULL));
  return (Outcome){ answer.count, answer.checksum, job->edge_walks };
}

static const char *
forcing (const char *kernel)
{
  return planarium_arena_printf (test_arena (), "waveguide +seeding +%s wavefront.force=%s", kernel, kernel);
}

static void
assert_kernel (const char *kernel, gboolean same_walks)
{
  const PlmOperator *type =
      (const PlmOperator *) planarium_registry_find (test_registry (), &plm_kind_kernel, kernel, NULL);

  for (gint density = 1; density <= 3; density++)
    {
      const PlanariumGraph *graph = graph_of ((guint32) density, 400, 400 * density + 100);
      guint n_ran = 0;

      for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
        {
          Outcome plain = outcome_of (graph, forcing ("wavefront"), queries[i], 1);
          PlmJob *job = test_job (graph, forcing (kernel), queries[i]);
          PlmAnswer answer = { 0 };

          g_assert_true (plm_job_optimize (job, NULL) && plm_job_execute (job, &answer, NULL));
          g_assert_cmpuint (answer.count, ==, plain.count);
          g_assert_cmpuint (answer.checksum, ==, plain.checksum);
          g_assert_true (!same_walks || job->edge_walks == plain.walks);
          n_ran += plm_plan_has (job->plan, type) != FALSE;
        }
      g_assert_cmpuint (n_ran, >=, 3);
    }
}

TEST (the_plain_search_agrees_with_the_reference_on_small_and_large_searches)
{
  for (gint density = 1; density <= 2; density++)
    {
      const PlanariumGraph *graph = graph_of (7, 300, 400 * density);

      for (gsize i = 0; i < G_N_ELEMENTS (queries) - 1; i++)
        g_assert_cmpuint (outcome_of (graph, "fa", queries[i], 1).checksum, ==,
                          outcome_of (graph, "reference", queries[i], 1).checksum);
    }
}

TEST (lockstep_and_pulling_change_neither_answers_nor_walks)
{
  for (gint n_edges = 400; n_edges <= 8000; n_edges *= 20)
    {
      const PlanariumGraph *graph = graph_of (9, 200, n_edges);

      for (gsize i = 0; i < 9; i++)
        {
          Outcome with = outcome_of (graph, "fa", queries[i], 1),
                  without = outcome_of (graph, "fa wavefront.lockstep=false wavefront.pull=false", queries[i], 1);

          g_assert_cmpmem (&with, sizeof with, &without, sizeof without);
        }
    }
}

/* Some nodes have lists longer than a window, than a chunk takes, and than a whole bundle may walk. */
static const PlanariumGraph *
graph_with_hubs (void)
{
  g_autoptr (GString) triples = g_string_new ("0 a 1");

  for (guint i = 2; i < 2500; i++)
    {
      g_string_append_printf (triples, ";%u a %u;%u b %u;%u c %u", i / 3, i, i, i % 7 == 0 ? 1 : i * i % 2500,
                              i % 5 == 0 ? i % 40 : i, i * 31 % 2500);
    }
  return test_graph (triples->str);
}

TEST (chunks_reach_every_kind_of_stage)
{
  static const char *const chains[] = {
    "?x b/a+ ?y",
    "?x ^b/c ?y",
    "q(?x, ?z) :- ?x c ?y . ?y b/a ?z",
    "?x c ?y . ?y ^b ?z . ?z a ?u",
    "?x c/b ?y . ?x b ?z . ?z c ?y",
    "?x c/a ?y . FILTER(?x < ?y)",
    "?x c/a ?y . ?y b 1",
    "?x c ?y . ?x ^a+ ?y . ?y b ?z",
    "?x ^c ?y . ?y b/b? ?x",
    "q(?x) :- ?x c ?y . ?y b/^a* ?x",
    "q(?x) :- ?x c/a ?y",
  };
  const PlanariumGraph *graph = graph_with_hubs ();

  for (gsize i = 0; i < G_N_ELEMENTS (chains); i++)
    {
      Outcome with = outcome_of (graph, "waveguide +seeding", chains[i], 1),
              without = outcome_of (graph, "waveguide +seeding wavefront.lockstep=false", chains[i], 1);

      g_assert_cmpmem (&with, sizeof with, &without, sizeof without);
      g_assert_cmpuint (with.checksum, ==, outcome_of (graph, "fa wavefront.lockstep=false", chains[i], 1).checksum);
    }
}

TEST (components_give_the_same_answers) { assert_kernel ("components", FALSE); }

TEST (both_ends_give_the_same_answers) { assert_kernel ("both-ends", FALSE); }

TEST (bit_vectors_count_as_the_plain_search_does) { assert_kernel ("bit-vectors", TRUE); }

TEST (the_portable_loops_agree)
{
  const PlanariumGraph *graph = graph_of (3, 400, 1300);
  Outcome fast = outcome_of (graph, forcing ("components"), queries[0], 1);

  g_setenv ("PLANARIUM_PORTABLE", "1", TRUE);
  g_assert_cmpuint (outcome_of (graph, forcing ("bit-vectors"), queries[0], 1).checksum, ==, fast.checksum);
  g_assert_cmpuint (outcome_of (graph, forcing ("components"), queries[0], 1).checksum, ==, fast.checksum);
  g_unsetenv ("PLANARIUM_PORTABLE");
}

TEST (threads_change_neither_answers_nor_walks)
{
  static const char *const kernels[] = { "wavefront", "components", "bit-vectors", "both-ends" };
  const PlanariumGraph *graph = graph_of (5, 1200, 2600);

  for (gsize k = 0; k < G_N_ELEMENTS (kernels); k++)
    for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
      {
        Outcome one = outcome_of (graph, forcing (kernels[k]), queries[i], 1),
                three = outcome_of (graph, forcing (kernels[k]), queries[i], 3);

        g_assert_cmpmem (&one, sizeof one, &three, sizeof three);
      }
}

/* Its frontiers are large enough for sweeps on several threads. */
static const PlanariumGraph *
wide_graph (void)
{
  PlmRecipe recipe = {
    .nodes = 40000, .edges = 140000, .labels = 3, .skew = 0.5, .cycles = 0.5, .edge_values = 1, .seed = 1
  };

  static const PlanariumGraph *graph;

  return graph != NULL ? graph : (graph = plm_graph_generate (&recipe, NULL, NULL));
}

/* Every weight is 0, and a step with a condition is taken term by term. */
TEST (a_lone_search_sweeps_on_threads_as_it_would_walk)
{
  static const char *const searches[] = { "n0 (a#|b#|c#)+ ?y", "n0 a#+ ?y", "r(?y) :- ?x a#/(^a#|b#)*/c# ?y",
                                          "n1 (_#|^_#)+ ?y", "n0 (a#|^b#)+ ?y . ?y c/b ?z" };
  const PlanariumGraph *graph = wide_graph ();

  for (gsize i = 0; i < G_N_ELEMENTS (searches); i++)
    {
      g_autoptr (GString) plain = g_string_new (searches[i]), tested = g_string_new (searches[i]);

      g_string_replace (plain, "#", "", 0);
      g_string_replace (tested, "#", "{weight = 0}", 0);

      Outcome walked = outcome_of (graph, "fa", tested->str, 1), swept = outcome_of (graph, "fa", plain->str, 1),
              shared = outcome_of (graph, "fa", plain->str, 3);
      g_assert_cmpuint (walked.count, >, 10000);
      g_assert_cmpmem (&walked, sizeof walked, &swept, sizeof swept);
      g_assert_cmpmem (&walked, sizeof walked, &shared, sizeof shared);
    }
}

/* With these labels the product is large enough to look for one. Rules are stored in one direction, so over them all
 * components are left to Tarjan's algorithm. */
TEST (threads_find_the_giant_component_that_tarjan_does)
{
  static const char *const closures[] = { "?x (a|b|c)+ ?x", "?x c ?y . ?y (a/(a|b))+ ?x . ?x (a/(a|b))+ ?y",
                                          "?x c/c ?y . ?x (a|b)+/a? ?y", "?x c/c ?y . ?y (a|^b|c)* ?x" };
  const char *strategy = "default -unfolding";

  for (gsize i = 0; i < G_N_ELEMENTS (closures); i++)
    {
      g_autoptr (GString) stored = g_string_new (closures[i]);

      g_string_replace (stored, "b", "r", 0);
      g_string_prepend (stored, "r(?s, ?t) :- ?s b ?t ; ");

      Outcome one = outcome_of (wide_graph (), strategy, closures[i], 1),
              two = outcome_of (wide_graph (), strategy, closures[i], 2);
      g_assert_cmpmem (&one, sizeof one, &two, sizeof two);
      g_assert_cmpuint (one.count, >, 1000);

      Outcome by_tarjan = outcome_of (wide_graph (), strategy, stored->str, 1);
      g_assert_cmpuint (one.checksum, ==, by_tarjan.checksum);
      g_assert_cmpuint (one.walks, !=, by_tarjan.walks);
    }
}

/* Each side takes two steps into a full ternary tree, and then knows that four will not do. */
TEST (both_ends_stop_where_a_bounded_repeat_cannot_reach)
{
  g_autoptr (GString) triples = g_string_new ("x1 b y1");

  for (guint i = 1; i < 364; i++)
    g_string_append_printf (triples, ";x%u a x%u;y%u a y%u", (i - 1) / 3, i, i, (i - 1) / 3);

  Outcome outcome = outcome_of (test_graph (triples->str), forcing ("both-ends"), "x0 a{1,4} y0", 1);
  g_assert_cmpuint (outcome.count, ==, 0);
  g_assert_cmpuint (outcome.walks, ==, 2 * (3 + 9));
}

/* Along a chain, sets pass from flat to large. Shortcuts make unions of either kind, and of both. */
TEST (sets_of_components_are_right_on_both_sides_of_the_flat_size)
{
  static const char *const closures[] = { "?x a+ ?y", "?x b ?y . ?x a* ?y", "r(?x, ?z) :- ?x b ?y . ?y (a|c)+ ?z",
                                          "r(?x) :- ?x b ?y . ?x c ?z . ?y a+ ?z" };
  g_autoptr (GString) triples = g_string_new ("1 a 0");

  for (guint i = 2; i < 120; i++)
    g_string_append_printf (triples, ";%u a %u;%u b %u;%u b %u;%u c %u", i, i - 1 - i % 3 / 2, i, i * 7 % 120, i, i / 2,
                            i, i / 3);
  for (gsize i = 0; i < G_N_ELEMENTS (closures); i++)
    g_assert_cmpuint (outcome_of (test_graph (triples->str), forcing ("components"), closures[i], 1).checksum, ==,
                      outcome_of (test_graph (triples->str), "reference", closures[i], 1).checksum);
}

/* Enough starts for two threads, and a component in which they meet. */
TEST (threads_condense_together)
{
  static const char *const closures[] = { "?x (a|b|c)+ ?y . ?x b ?y", "?x (a|b|c)+ ?y" };
  const PlanariumGraph *graph = graph_of (7, 60000, 63000);

  for (gsize i = 0; i < G_N_ELEMENTS (closures); i++)
    {
      Outcome one = outcome_of (graph, forcing ("components"), closures[i], 1),
              two = outcome_of (graph, forcing ("components"), closures[i], 2);

      g_assert_cmpmem (&one, sizeof one, &two, sizeof two);
    }
}

TEST (rows_with_the_same_start_pay_for_condensing_once)
{
  g_autoptr (GString) triples = g_string_new ("0 a 1");

  for (guint i = 1; i < 100; i++)
    g_string_append_printf (triples, ";%u a %u;s%u b 0", i, i + 1, i);

  /* The scan, the chain's edges, and a hundred results for each row. */
  g_assert_cmpuint (outcome_of (test_graph (triples->str), forcing ("components"), "?x b ?y . ?y a+ ?z", 1).walks, <=,
                    99 + 2 * 100 + 99 * 100);
}

TEST (a_check_with_large_searches_agrees_whichever_way_its_seed_comes)
{
  test_agrees (graph_of (6, 40, 200), "waveguide +seeding", "?x a+ ?y . ?x b+ ?y", 30);
}

TEST (threads_sort_a_large_view_as_one_does)
{
  const PlanariumGraph *graph = graph_of (5, 500, 2000);
  const char *query = "r(?x, ?y) :- ?x a+ ?y ; r(?x, ?y) :- ?x b+ ?y";
  Outcome one = outcome_of (graph, "fa", query, 1), three = outcome_of (graph, "fa", query, 3);

  g_assert_cmpuint (one.count, >, 100000);
  g_assert_cmpmem (&one, sizeof one, &three, sizeof three);
}

TEST (kernels_are_offered_only_where_they_apply)
{
  const PlanariumGraph *graph = graph_of (1, 10, 30);

  g_assert_cmpuint (test_fires (graph, "fa +kernels +components +bit-vectors +both-ends", "?x a+ ?y", "kernels"), ==,
                    2);
  g_assert_cmpuint (test_fires (graph, "fa +kernels +components +bit-vectors +both-ends", "1 a+ 2", "kernels"), ==, 1);
  g_assert_cmpuint (test_fires (graph, "fa +kernels +components +bit-vectors +both-ends", "1 a+ ?y", "kernels"), ==, 0);
  g_assert_cmpuint (test_fires (graph, "fa +kernels +components", "?x a/b ?y", "kernels"), ==, 0);
  g_assert_cmpuint (test_fires (graph, "fa +kernels +components", "?x (a[:A])+ ?y", "kernels"), ==, 1);
}

TEST (intersection_closes_cycles_of_single_steps)
{
  const PlanariumGraph *graph = graph_of (2, 12, 150);

  g_assert_cmpuint (test_fires (graph, "fa +intersection", "?x a ?y . ?y b ?z . ?z c ?x", "intersection"), ==, 3);
  g_assert_cmpuint (test_fires (graph, "fa +intersection", "?x a ?y . ?y b ?z . ?z c ?u", "intersection"), ==, 0);
  g_assert_cmpuint (test_fires (graph, "fa +intersection", "?x a+ ?y . ?y b+ ?z . ?z c ?x", "intersection"), ==, 0);
  test_agrees (graph, "fa +intersection", "?x a ?y . ?y b ?z . ?z c ?x . ?u a ?x . ?u a ?y . ?z b ?u", 40);
}

TEST (a_closure_between_two_constants_stops_when_it_meets)
{
  const PlanariumGraph *graph = graph_of (3, 400, 2400);

  g_assert_cmpuint (outcome_of (graph, "default", "1 a+ 2", 1).walks * 4, <,
                    outcome_of (graph, "fa", "1 a+ 2", 1).walks);
}

TEST (a_time_out_stops_every_kernel)
{
  static const char *const kernels[] = { "wavefront", "components", "bit-vectors" };
  const PlanariumGraph *graph = graph_of (5, 500, 2000);

  for (gsize k = 0; k < G_N_ELEMENTS (kernels); k++)
    {
      PlmJob *job = test_job (graph, forcing (kernels[k]), "?x a+ ?y . ?y a+ ?z . ?z a+ ?u . ?u a+ ?v");
      g_autoptr (GError) error = NULL;

      g_assert_true (plm_job_optimize (job, NULL));
      job->limits.timeout = 0.02;
      plm_limits_start (&job->limits);
      g_assert_false (plm_job_execute (job, &(PlmAnswer){ 0 }, &error));
      g_assert_error (error, PLANARIUM_ERROR, PLANARIUM_ERROR_TIMEOUT);
    }
}

TEST (fitting_recovers_the_prices_behind_timings)
{
  g_autoptr (GArray) timings = g_array_new (FALSE, TRUE, sizeof (PlmObservation));
  double prices[PLM_N_WORKS] = { [PLM_WORK_WALK] = 1, [PLM_WORK_STORE] = 1, [PLM_WORK_PROBE] = 7 };

  for (guint i = 1; i < 20; i++)
    {
      PlmObservation timing = { .work = { [PLM_WORK_WALK] = 1e4 * i * i, [PLM_WORK_STORE] = 1e4 * (20 - i) } };

      timing.nanoseconds = 3 * timing.work[PLM_WORK_WALK] + 40 * timing.work[PLM_WORK_STORE];
      g_array_append_val (timings, timing);
    }
  plm_fit_prices (timings, prices);
  g_assert_cmpfloat_with_epsilon (prices[PLM_WORK_WALK], 3, 0.1);
  g_assert_cmpfloat_with_epsilon (prices[PLM_WORK_STORE], 40, 1);
  g_assert_cmpfloat (prices[PLM_WORK_PROBE], ==, 7);
}

TEST (a_column_that_a_head_repeats_can_be_dropped_under_one_name)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 1 a 3; 2 a 3; 3 b 1; 2 b 1; 3 b 2; 1 b 1");

  test_agrees (graph, "waveguide", "r(?m, ?x, ?x) :- ?m a ?x ; q(?k, ?u, ?w) :- r(?k, ?u, ?v) . ?v b ?w", 10);
}

TEST (a_nested_path_that_starts_at_edges_gives_no_starts_beyond_the_nodes)
{
  const PlanariumGraph *graph = graph_of (4, 6, 400);

  test_agrees (graph, "fa", "r(?e, ?t) :- E(?s, ?e, ?t) ; r(?x, ?y) :- ?x a ?y ; ?x ([r]/b)|c ?y", 10);
}

TEST (no_strategy_goes_without_the_plain_wavefront)
{
  g_autoptr (PlanariumStrategy) strategy = plm_strategy_copy (test_strategy ("default"));
  g_autoptr (GError) error = NULL;

  g_assert_true (planarium_strategy_without (strategy, "components", NULL));
  g_assert_false (planarium_strategy_without (strategy, "wavefront", &error));
  assert_contains (error->message, "every strategy needs the kernel `wavefront`");
}
