/* Paths with parameters, under each choice of modules. */

#include "tests/support/contents.h"
#include "verify/random/parameters.h"

#define WINDOW "[$p <= age and age <= $q and $q - $p <= 5]"

static const char *const propagators[] = { "per-form", "closed" }, *const subsumptions[] = { "equality", "entailment" },
                         *const orders[] = { "breadth-first", "depth-first", "loosest-first" },
                         *const solvers[] = { "cheapest-solver", "intervals", "difference-bounds", "z3" };

enum
{
  N_COMBINATIONS = 2 * 2 * 3 * 4,
  N_WITHOUT_Z3 = 2 * 2 * 3 * 3
};

static const char *
combination (const char *base, guint i)
{
  return planarium_arena_printf (test_arena (), "%s +%s +%s +%s +%s", base, propagators[i % 2], subsumptions[i / 2 % 2],
                                 orders[i / 4 % 3], solvers[i / 12]);
}

/* From "a 5,b 10" and "a r b,b r c". */
static const PlanariumGraph *
aged (const char *ages, const char *triples)
{
  g_autofree char *nodes = g_strdelimit (g_strdelimit (g_strconcat ("id age,", ages, ",", NULL), ",", '\n'), " ", '\t');
  g_autofree char *edges = g_strdelimit (g_strdelimit (g_strconcat (triples, ",", NULL), ",", '\n'), " ", '\t');

  return test_load ((const char *const[]){ test_file ("nodes.tsv", nodes), test_file ("edges.tsv", edges), NULL });
}

/* The short way reaches m with tighter bounds than the long one, and only the long one goes on to t. */
static const PlanariumGraph *
two_ways (void)
{
  return aged ("a 5,b 10,c 10,m 10,t 15", "s r a,a r m,s r b,b r c,c r m,m r t");
}

static guint64
counted (const PlanariumGraph *graph, const char *strategy, const char *query, const char *counter)
{
  PlmJob *job = test_job (graph, strategy, query);
  const GArray *counters = job->evaluator.context->counters;

  g_assert_true (plm_job_optimize (job, NULL));
  test_execute (job);
  for (guint i = 0; i < counters->len; i++)
    if (g_str_equal (g_array_index (counters, PlmCounter, i).name, counter))
      return g_array_index (counters, PlmCounter, i).value;
  g_assert_not_reached ();
}

TEST (cases_under_every_strategy)
{
  static const char *const strategies[] = { "reference", "fa", "alpha-ra", "waveguide", "seeding", "default", NULL };

  test_cases ("parameters", strategies);
  test_cases ("parameter-examples", strategies);
}

/* Starting Z3 for each case is slow, so only `-m slow` crosses every solver with every case. */
TEST (cases_under_every_combination)
{
  const char *strategies[N_COMBINATIONS + 1] = { NULL };

  for (guint i = 0; i < N_COMBINATIONS; i++)
    strategies[i] = combination ("fa", i);
  if (!g_test_slow ())
    strategies[N_WITHOUT_Z3 + 1] = NULL;
  test_cases ("parameter-examples", strategies);
  if (!g_test_slow ())
    strategies[N_COMBINATIONS / G_N_ELEMENTS (solvers)] = NULL;
  test_cases ("parameters", strategies);
}

TEST (cases_with_a_derived_meta_level)
{
  test_cases_under ("parameters", "derive:dataguide", (const char *const[]){ "meta", NULL });
}

TEST (random_queries_agree_with_the_reference)
{
  for (guint seed = 0; seed < (g_test_slow () ? 6000 : 120); seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autoptr (PlanariumGraph) graph = plm_random_graph (random);
      g_autofree char *query = plm_random_parameter_query (random);
      g_autoptr (PlmJob) job = plm_job_new (&(PlmSetup){ .graph = graph, .strategy = test_strategy ("fa") });
      g_autoptr (GError) error = NULL;

      if (!plm_job_parse (job, query, (PlmPlace){ "query" }, &error))
        {
          assert_contains (error->message, "holds only texts");
          continue;
        }
      test_agrees (graph, "default +live-states", query, 3);
      test_agrees (graph, combination ("fa", seed % (seed % 8 == 0 ? N_COMBINATIONS : N_WITHOUT_Z3)), query, 0);
      test_arena_reset ();
    }
}

TEST (first_arrival_loses_answers)
{
  g_assert_cmpstr (test_rows (two_ways (), "fa +breadth-first", "s (r" WINDOW ")+ ?y"), ==, "a; b; c; m; t");
  g_assert_cmpstr (test_rows (two_ways (), "fa +breadth-first +first-arrival-wins", "s (r" WINDOW ")+ ?y"), ==,
                   "a; b; c; m");
  g_assert_true (planarium_registry_find (test_registry (), NULL, "first-arrival-wins", NULL)->unsound);
}

TEST (better_modules_do_less_work)
{
  const char *query = "s (r" WINDOW ")+ ?y";

  /* Only breadth first expands the tight state at m before the loose one displaces it. */
  g_assert_cmpuint (test_walks (two_ways (), "fa +breadth-first", query), ==, 7);
  g_assert_cmpuint (test_walks (two_ways (), "fa +loosest-first", query), ==, 6);

  /* Depth first takes the long way first, and the state of the short one is then entailed. */
  g_assert_cmpuint (counted (two_ways (), "fa +depth-first", query, "macro_states"), ==, 6);
  g_assert_cmpuint (counted (two_ways (), "fa +depth-first +equality", query, "macro_states"), ==, 7);

  /* Both ways imply q ≤ 3, but say so through different forms. */
  const PlanariumGraph *graph = aged ("m 0", "s a m,s b m");
  query = "s a{$q <= 3}|b{$p <= 1 and $q - $p <= 2} ?y";
  g_assert_cmpuint (counted (graph, "fa +closed", query, "macro_states"), ==, 2);
  g_assert_cmpuint (counted (graph, "fa +per-form", query, "macro_states"), ==, 3);
}

TEST (proportional_comparisons_bound_one_form)
{
  const PlanariumGraph *graph = aged ("m 0", "s a m,s b m");

  g_assert_cmpuint (counted (graph, "fa +per-form", "s a{$p < 3}|b{2 * $p <= 4} ?y", "macro_states"), ==, 2);
  g_assert_cmpuint (counted (graph, "fa +equality", "s a{$p - $q <= 1}|b{3 * $q + 3 >= 3 * $p} ?y", "macro_states"), ==,
                    2);
}

TEST (z3_is_asked_only_when_needed)
{
  const char *window = "s (r" WINDOW ")+ ?y", *sum = "s (r[$p + $q >= age and $p <= 6 and $q <= 6])+ ?y";

  g_assert_cmpuint (counted (two_ways (), "fa", window, "solver_calls"), ==, 0);
  g_assert_cmpuint (counted (two_ways (), "fa +per-form +intervals", window, "solver_calls"), ==, 0);
  g_assert_cmpuint (counted (two_ways (), "fa", sum, "solver_calls"), ==, 0);
  g_assert_cmpuint (counted (two_ways (), "fa +per-form", sum, "solver_calls"), >, 0);
  g_assert_cmpuint (counted (two_ways (), "fa", "s (r[age * $p + $q = 1])+ ?y", "solver_calls"), >, 0);

  /* Of the seven states, those at b, c and m have the same bounds, and the cache answers for the last two. */
  g_assert_cmpuint (counted (two_ways (), "fa +z3", window, "solver_calls"), ==, 5);
}

TEST (numbers_beyond_64_bits)
{
  const PlanariumGraph *graph = aged ("a 100000000000000000000000000001,b 100000000000000000000000000006,c "
                                      "100000000000000000000000000006.000000000000000000001,d 1e-40,e 0",
                                      "s r a,a r b,a r c,s r d,d r e");

  g_assert_cmpstr (test_rows (graph, "default", "s (r" WINDOW ")+ ?y"), ==, "a; b; d; e");
  g_assert_cmpstr (test_rows (graph, "default", "s (r[3 * $p = age])+ ?y"), ==, "a; d");
  g_assert_cmpstr (test_rows (graph, "default", "s r[7 * $p < age]/r[$p > age] ?y"), ==, "e");
}

/* Backwards, every node would set out, and with parameters that are still free. */
TEST (default_starts_at_the_node_that_fixes_the_parameters)
{
  const char *query =
      "?x [age = 3 and $p = age]/(r[age - $p <= 4 and $p - age <= 4 and age + $p >= 0 and $p <= 2 * age])+ ?y";
  g_autoptr (GString) ages = g_string_new ("0 0"), triples = g_string_new ("0 r 1");

  for (guint i = 1; i < 400; i++)
    {
      g_string_append_printf (ages, ",%u %u", i, i);
      g_string_append_printf (triples, ",%u r %u,%u r %u", i, (i + 1) % 400, i, (i + 2) % 400);
    }

  const PlanariumGraph *graph = aged (ages->str, triples->str);
  g_assert_cmpuint (test_walks (graph, "default", query), ==, test_walks (graph, "fa", query));
}

/* So many forms that their derivations are not listed. */
TEST (many_parameters)
{
  g_autoptr (GString) query = g_string_new ("s (r[$p0 <= age and age <= $p30");

  for (guint p = 0; p < 30; p++)
    g_string_append_printf (query, " and $p%u - $p%u <= %u", p + 1, p, p < 5);
  g_assert_cmpstr (test_rows (two_ways (), "default", g_string_append (query, "])+ ?y")->str), ==, "a; b; c; m; t");
}

/* A ladder has 2^30 walks, and no two exclude the same ages. */
TEST (excluded_values_do_not_multiply)
{
  g_autoptr (GString) ages = g_string_new ("s 0");
  g_autoptr (GString) edges = g_string_new ("s r a0,s r b0");

  for (guint i = 0; i <= 30; i++)
    {
      g_string_append_printf (ages, ",a%u %u,b%u %u", i, 2 * i, i, 2 * i + 1);
      for (guint j = 0; j < 4 && i < 30; j++)
        g_string_append_printf (edges, ",%c%u r %c%u", "ab"[j / 2], i, "ab"[j % 2], i + 1);
    }
  g_assert_cmpuint (counted (aged (ages->str, edges->str), "fa", "s (r[$p != age])+ ?y", "macro_states"), <, 2000);
}

TEST (live_states_skip_dead_ends)
{
  const PlanariumGraph *graph = aged ("a 1,b 2,c 3,d 4,t 5", "s r a,a r b,b r c,s r d,d e t");
  const char *query = "s (r" WINDOW ")+/e ?y";

  g_assert_cmpuint (test_fires (graph, "fa +live-states", query, "live-states"), ==, 2);
  g_assert_cmpuint (test_fires (graph, "fa +live-states", "s (r[age < 3])+/e ?y", "live-states"), ==, 0);
  g_assert_cmpuint (test_fires (graph, "fa +live-states", "s r{$p < 1} ?y", "live-states"), ==, 0);
  g_assert_cmpuint (counted (graph, "fa", query, "macro_states"), ==, 6);
  g_assert_cmpuint (counted (graph, "fa -forward +live-states", query, "macro_states"), ==, 3);
  test_agrees (graph, "fa -forward +live-states", query, 4);
}

TEST (too_many_states)
{
  two_ways ();

  TestRun run =
      RUN ("query", "-g", "nodes.tsv", "-g", "edges.tsv", "--set", "macro-states.limit=3", "s (r[$p <= age])+ ?y");
  g_assert_cmpint (run.status, ==, 3);
  assert_contains (run.err, "limit of 3 macro states; raise it with --set macro-states.limit=N");
}

TEST (too_many_parameters)
{
  g_autoptr (GString) query = g_string_new ("s r[$p = 0");

  for (guint p = 0; p < 100; p++)
    g_string_append_printf (query, " and $p%u = 0", p);
  two_ways ();

  TestRun run = RUN ("query", "-g", "edges.tsv", g_string_append (query, "] ?y")->str);
  g_assert_cmpint (run.status, ==, 3);
  assert_contains (run.err, "limit of 100 parameters");
}

TEST (every_strategy_reports_the_figures)
{
  two_ways ();
  assert_contains (RUN ("query", "-g", "edges.tsv", "-s", "reference", "--json", "s r[$p < 1] ?y").out,
                   "\"macro_states\": 0, \"solver_calls\": 0");
  g_assert_null (strstr (RUN ("query", "-g", "edges.tsv", "--json", "s r ?y").out, "macro_states"));
}

TEST (a_product_of_parameters_is_refused)
{
  two_ways ();

  TestRun run = RUN ("query", "-g", "edges.tsv", "s r[$p * $q <= 1] ?y");
  g_assert_cmpint (run.status, ==, 2);
  assert_contains (run.err, "not linear");
}

TEST (air_routes)
{
  const char *nodes = test_shared ("data/air-routes/air-routes-latest-nodes.csv.gz");

  if (nodes == NULL)
    return;

  TestRun run = RUN ("query", "-g", nodes, "-g", test_shared ("data/air-routes/air-routes-latest-edges.csv.gz"), "-w",
                     test_shared ("workloads/air-routes.jsonl"), "--with", "breadth-first", "--count", "--json");
  g_auto (GStrv) lines = g_strsplit (run.out, "\n", -1);

  g_assert_cmpint (run.status, ==, 0);
  g_assert_cmpuint (g_strv_length (lines), ==, 11);
  for (char **line = lines; **line != '\0'; line++)
    {
      JsonObject *stats = json_object_get_object_member (test_json (*line), "stats");

      g_assert_cmpint (json_object_get_int_member_with_default (stats, "solver_calls", 0), ==, 0);
      g_assert_cmpint (json_object_get_int_member_with_default (stats, "macro_states", 0), <=, 41000);
    }
}

static const PlanariumDiagram *
picture (const PlmTrace *trace, const char *title)
{
  for (guint i = 0; i < trace->steps->len; i++)
    if (g_str_equal (((const PlmStep *) trace->steps->pdata[i])->title, title))
      return ((const PlmStep *) trace->steps->pdata[i])->diagram;
  return NULL;
}

static const char *
texts_of (const PlanariumDiagram *diagram)
{
  g_autoptr (GString) texts = g_string_new (NULL);

  for (guint i = 0; i < diagram->nodes->len; i++)
    {
      const PlanariumDiagramNode *node = diagram->nodes->pdata[i];

      g_string_append_printf (texts, "%s: %s\n", node->title, node->details != NULL ? node->details : "");
    }
  return planarium_arena_strdup (test_arena (), texts->str);
}

static const PlmTrace *
traced (const char *query)
{
  PlmTrace *trace = planarium_arena_adopt (test_arena (), plm_trace_new (), (GDestroyNotify) plm_trace_free);
  g_autoptr (PlmJob) job =
      plm_job_new (&(PlmSetup){ two_ways (), test_strategy ("fa +breadth-first"), .trace = trace });

  g_assert_true (test_job_run (job, query, (PlmPlace){ "query", 1, 1 }, &(PlmAnswer){ 0 }, NULL));
  g_assert_cmpuint (job->edge_walks, >, 0);
  return trace;
}

TEST (pictures)
{
  const PlmTrace *trace = traced ("s (r[2 * $p <= 2 * age and age <= $q and $q - $p <= 5])+ ?y");
  const char *tree = texts_of (picture (trace, "The tree of macro states"));
  const GArray *marks = picture (trace, "The feasible regions")->marks;
  guint n_triangles = 0;

  assert_contains (texts_of (picture (trace, "The parameterized automaton")), "φ1\n$p ≤ age\n$q ≥ age\n$q − $p ≤ 5");
  assert_contains (tree, "#1 at a, state 2: 0 ≤ $p ≤ 5\n5 ≤ $q ≤ 10\n0 ≤ $q − $p ≤ 5");
  assert_contains (tree, "#3 at m, state 2\nsubsumed later by #6: $p = 5\n$q = 10");
  assert_contains (tree, "#5 at t, state 2\ninfeasible");
  for (guint i = 0; i < marks->len; i++)
    n_triangles +=
        g_array_index (marks, PlanariumMark, i).filled && g_array_index (marks, PlanariumMark, i).n_points == 3;
  g_assert_cmpuint (n_triangles, ==, 4);

  trace = traced ("s (r[3 * $p != age and $q + $r > 0.25])+ ?y");
  assert_contains (texts_of (picture (trace, "The tree of macro states")), "$q + $r > 0.25\n$p ≠ 5/3");
  g_assert_null (picture (trace, "The feasible regions"));
}

TEST (pictures_say_what_a_numbered_node_is)
{
  test_file ("edges.csv", "source,label,target\n1,r,2\n");
  test_file ("nodes.csv", "id,label,kind,age,code\n2,Port,Port,5,KEF\n");
  RUN ("query", "-g", "edges.csv", "-g", "nodes.csv", "-s", "fa", "-o", "out", "1 r[$p < age] ?y");
  assert_contains (test_contents ("out/index.html"), "#1 at 2 (KEF), state");
}
