/* Runs that plan again. */

#include "graph/generate.h"
#include "optimizer/sizes/cardinalities.h"
#include "tests/support/support.h"

static guint64
counter (const PlmJob *job, const char *name)
{
  const GArray *counters = job->evaluator.context->counters;

  for (guint i = 0; i < counters->len; i++)
    if (g_str_equal (g_array_index (counters, PlmCounter, i).name, name))
      return g_array_index (counters, PlmCounter, i).value;
  return 0;
}

/* A chain of 400 a-edges, which has 80,000 pairs. Two b-edges lead into its last nodes. */
static const char *
chain_file (void)
{
  g_autoptr (GString) edges = g_string_new ("source\tlabel\ttarget\ns\tb\tn390\nt\tb\tn395\n");

  for (guint i = 0; i < 400; i++)
    g_string_append_printf (edges, "n%u\ta\tn%u\n", i, i + 1);
  return test_file ("chain.tsv", edges->str);
}

static const PlanariumGraph *
chain (void)
{
  return test_load ((const char *const[]){ chain_file (), NULL });
}

/* The closure looks small from everywhere, and the b-edges many. */
#define MISLEADING                                                                                                     \
  "{\"query\": \"?x b ?y\", \"rows\": 1e9}\n"                                                                          \
  "{\"query\": \"?x a+ ?y\", \"rows\": 400}\n"                                                                         \
  "{\"query\": \"?x a* ?y . ?y a ?z\", \"rows\": 400}\n"                                                               \
  "{\"query\": \"?x a ?y . ?y a* ?z\", \"rows\": 400}\n"
#define INTO_THE_CLOSURE "?x b/a+ ?z"

static PlmJob *
misled_job (const PlanariumGraph *graph, const char *strategy, const char *query, const char *sizes)
{
  PlmSizes *believed = planarium_arena_adopt (test_arena (), plm_sizes_new (), (GDestroyNotify) plm_sizes_free);
  PlmJob *job = test_job (graph, strategy, query);

  g_assert_true (plm_sizes_parse (believed, &(PlmSetup){ .graph = graph, .strategy = test_strategy (strategy) },
                                  "sizes", sizes, NULL, NULL));
  job->costing->sizes = believed;
  g_assert_true (plm_job_optimize (job, NULL));
  return job;
}

TEST (it_turns_back_in_the_middle_of_a_closure)
{
  const PlanariumGraph *graph = chain ();
  PlmJob *plain = misled_job (graph, "waveguide", INTO_THE_CLOSURE, MISLEADING);
  PlmJob *job = misled_job (graph, "waveguide +adaptive adaptive.audit=false", INTO_THE_CLOSURE, MISLEADING);

  g_assert_cmpstr (test_execute (job), ==, test_execute (plain));
  g_assert_cmpuint (plain->edge_walks, >, 80000);
  g_assert_cmpuint (job->edge_walks, <, plain->edge_walks / 4);
  g_assert_cmpuint (counter (job, "replans"), >, 0);
  g_assert_cmpuint (counter (job, "abandoned_walks"), >, 1000);
  g_assert_cmpuint (job->edge_walks, ==,
                    plm_plan_total (job->plan).walks + counter (job, "abandoned_walks")
                        + counter (job, "sampled_walks"));
}

TEST (a_wrong_count_of_a_label_has_the_plan_reviewed_before_it_starts)
{
  PlmJob *job = misled_job (chain (), "waveguide +adaptive", INTO_THE_CLOSURE, MISLEADING);

  test_execute (job);
  g_assert_cmpuint (counter (job, "replans"), ==, 1);
  g_assert_cmpuint (counter (job, "abandoned_walks"), ==, 0);
  g_assert_cmpuint (job->edge_walks, <, 200);
}

TEST (good_estimates_leave_the_run_as_it_is)
{
  const PlanariumGraph *graph = chain ();
  PlmJob *job = misled_job (graph, "default +adaptive", INTO_THE_CLOSURE, "");

  test_execute (job);
  g_assert_cmpuint (counter (job, "replans"), ==, 0);
  g_assert_cmpuint (job->edge_walks, ==, test_walks (graph, "default -adaptive", INTO_THE_CLOSURE));
}

TEST (a_plan_that_was_asked_for_is_never_given_up)
{
  PlmJob *job = misled_job (chain (), "waveguide +adaptive", INTO_THE_CLOSURE, MISLEADING);

  g_assert_true (plm_job_force (job, plm_job_plan_id (job), NULL));
  test_execute (job);
  g_assert_cmpuint (job->edge_walks, >, 80000);
}

TEST (default_waits_until_a_review_pays_unless_it_is_asked_for)
{
  const PlanariumModule *module = planarium_registry_find (test_registry (), NULL, "adaptive", NULL);

  g_assert_cmpfloat (planarium_strategy_number (test_strategy ("default"), module, "price"), >, 0);
  g_assert_cmpfloat (planarium_strategy_number (test_strategy ("default +adaptive"), module, "price"), ==, 0);
  g_assert_cmpfloat (planarium_strategy_number (test_strategy ("default adaptive.price=7 +adaptive"), module, "price"),
                     ==, 7);
}

TEST (the_last_plan_is_saved_and_runs_alone)
{
  const char *sizes = test_file ("sizes.jsonl", MISLEADING), *graph = chain_file ();
  TestRun run = RUN ("explain", "--analyze", "-g", graph, "-s", "waveguide", "--with", "adaptive", "--set",
                     "adaptive.audit=false", "--cardinalities", sizes, "--save-plan", "plan.json", INTO_THE_CLOSURE);

  assert_contains (run.out, "This plan is given up");
  run = RUN ("query", "--count", "--json", "-g", graph, "--plan-file", "plan.json", INTO_THE_CLOSURE);
  g_assert_cmpint (json_object_get_int_member (test_json (run.out), "count"), ==, 15);
  g_assert_cmpint (
      json_object_get_int_member (json_object_get_object_member (test_json (run.out), "stats"), "edge_walks"), <, 100);
}

TEST (a_member_of_a_batch_that_reads_no_view_is_reviewed_too)
{
  const char *sizes = test_file ("sizes.jsonl", MISLEADING);
  TestRun run = RUN ("batch", "--count", "--json", "-g", chain_file (), "-s", "waveguide", "--with", "adaptive",
                     "--cardinalities", sizes, INTO_THE_CLOSURE);
  JsonObject *stats = json_object_get_object_member (test_json (run.out), "stats");

  g_assert_cmpint (json_object_get_int_member (stats, "replans"), >, 0);
  g_assert_cmpint (json_object_get_int_member (stats, "edge_walks"), <, 10000);
}

static void
see_row (const PlanariumTerm *row G_GNUC_UNUSED, gpointer n)
{
  ++*(guint64 *) n;
}

typedef struct
{
  guint abandoned, reused;
} Tally;

static void
check_distorted (const PlanariumGraph *graph, const char *query, const PlmAnswer *right, guint seed, Tally *tally)
{
  static const char *const bases[] = { "default", "seeding", "waveguide" };
  const char *strategy = planarium_arena_printf (
      test_arena (),
      "%s +adaptive adaptive.audit=false adaptive.rounds=6 +distortion distortion.factor=1000 distortion.seed=%u",
      bases[seed % 3], seed);
  PlmJob *job = test_job (graph, strategy, query);
  guint64 n_seen = 0;
  PlmAnswer answer = { .visit = seed % 2 == 0 ? see_row : NULL, .data = &n_seen };

  job->evaluator.context->threads = 1 + seed / 2 % 2;
  g_assert_true (plm_job_optimize (job, NULL) && plm_job_execute (job, &answer, NULL));
  if (answer.count != right->count || answer.checksum != right->checksum
      || (answer.visit != NULL && n_seen != right->count))
    g_error ("`%s` is wrong under %s", query, strategy);
  tally->abandoned += counter (job, "abandoned_walks") > 0;
  tally->reused += counter (job, "reused") > 0;
}

TEST (each_row_comes_once_whatever_is_given_up)
{
  static const char *const queries[] = {
    "?x a/b/c ?y",
    "?x d/a+ ?y",
    "?x a+ ?y . ?x b ?z . ?z c ?y",
    "?x b+ ?y . ?x c+ ?y",
    "?x a ?y . ?y b+ ?z . ?z d ?w",
    "SELECT ?x ?z { ?x <d> ?y . ?y <b>+ ?z FILTER NOT EXISTS { ?x <a>/<a> ?z } }",
    "SELECT ?x (COUNT(*) AS ?n) { ?x <c> ?y . ?y <a>+ ?z . ?z <d> ?w } GROUP BY ?x ORDER BY ?n ?x",
    "MATCH (x)-[:d]->(y)-[:a]->(z) OPTIONAL MATCH (z)-[:b]->()-[:c]->(w) RETURN x, w",
  };
  PlmRecipe recipe = PLM_RECIPE_INIT;
  Tally tally = { 0 };

  recipe.nodes = 1500;
  recipe.edges = 4500;

  g_autoptr (PlanariumGraph) graph = plm_graph_generate (&recipe, NULL, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      PlmJob *plain = test_job (graph, "alpha-ra", queries[i]);
      PlmAnswer right = { 0 };

      g_assert_true (plm_job_optimize (plain, NULL) && plm_job_execute (plain, &right, NULL));
      for (guint seed = 0; seed < (g_test_thorough () ? 600 : 12); seed++)
        check_distorted (graph, queries[i], &right, seed, &tally);
      test_arena_reset ();
    }
  g_test_message ("%u runs gave a plan up, and %u read what it had stored", tally.abandoned, tally.reused);
  g_assert_cmpuint (tally.abandoned, >, 5);
  g_assert_cmpuint (tally.reused, >, 0);
}
