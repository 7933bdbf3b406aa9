#include "tests/support/support.h"

#define OWN "{\"name\": \"Q1\", \"query\": \"?x own/transfer/invest ?y\", \"count\": 4}\n"
#define WORK "{\"name\": \"Q2\", \"query\": \"?x work_at/transfer/invest ?y\"}\n"

static void
write_files (const char *workload)
{
  test_file ("g.csv",
             "p1,own,c1\np2,own,c2\np3,work_at,c1\np4,work_at,c2\nc1,transfer,b1\nc1,transfer,b2\nc2,transfer,b3\n"
             "b1,invest,f1\nb2,invest,f2\nb3,invest,f3\nb3,invest,f4\n");
  test_file ("w.jsonl", workload);
}

#define RUN_BATCH(...) RUN ("batch", "-g", "g.csv", "-w", "w.jsonl", "-s", "tasweet", __VA_ARGS__)

static JsonObject *
element (JsonObject *object, const char *key, guint i)
{
  return json_array_get_object_element (json_object_get_array_member (object, key), i);
}

static gint64
edge_walks (JsonObject *object)
{
  return json_object_get_int_member (json_object_get_object_member (object, "stats"), "edge_walks");
}

TEST (json_has_the_queries_the_views_and_the_whole)
{
  write_files (OWN WORK);

  TestRun run = RUN_BATCH ("--json", "--count");
  JsonObject *result = test_json (run.out),
             *alone = test_json (RUN ("query", "-g", "g.csv", "-w", "w.jsonl", "--json", "--count").out);
  g_assert_cmpint (run.status, ==, 0);
  g_assert_cmpint (edge_walks (result), ==, 15);
  g_assert_cmpint (edge_walks (element (result, "queries", 1)), ==, 4);
  g_assert_cmpstr (json_object_get_string_member (element (result, "queries", 0), "checksum"), ==,
                   json_object_get_string_member (alone, "checksum"));
  assert_contains (run.out, "\"shared\": [{\"path\": \"transfer/invest\", \"used_by\": [\"Q1\", \"Q2\"]");
  assert_contains (RUN_BATCH ("--json").out, "[\"p3\", \"f1\"]");
}

TEST (the_report_sets_alone_against_shared)
{
  write_files (OWN WORK);

  const char *out = RUN_BATCH ("--count").out;
  g_assert_true (
      g_regex_match_simple ("Q1 +4 +9 +4 +5 +view 1\n.*\nview 1 +4 +0 +7 +-7\ntotal +18 +15 +3\n", out, 0, 0));
  assert_contains (RUN_BATCH ("--count", "--with", "alone").out, "no      transfer/invest");
}

TEST (with_exact_means_the_policy)
{
  write_files (OWN WORK);
  assert_contains (RUN ("batch", "-g", "g.csv", "-w", "w.jsonl", "-s", "waveguide", "--with", "subexpressions",
                        "--with", "exact", "--json")
                       .out,
                   "\"used_by\"");
}

TEST (a_union_has_each_row_once)
{
  write_files (OWN WORK "{\"name\": \"Q3\", \"query\": \"?a own/transfer/invest ?b . FILTER(?b = 'f1')\"}\n");

  JsonObject *result = test_json (RUN_BATCH ("--json", "--count", "--union").out);
  JsonObject *choice =
      test_json (RUN ("query", "-g", "g.csv", "--json", "--count", "?x (own|work_at)/transfer/invest ?y").out);
  g_assert_cmpint (json_object_get_int_member (result, "count"), ==, 8);
  g_assert_cmpstr (json_object_get_string_member (result, "checksum"), ==,
                   json_object_get_string_member (choice, "checksum"));
  assert_contains (RUN_BATCH ("--union").out, "The union has 8 rows");
}

TEST (a_union_needs_equal_widths)
{
  write_files (OWN "{\"name\": \"Q2\", \"query\": \"p1 own ?y\"}\n");

  TestRun run = RUN_BATCH ("--union");
  g_assert_cmpint (run.status, ==, 2);
  assert_contains (run.err, "w.jsonl:2:");
  assert_contains (run.err, "`Q1` has 2 and `Q2` has 1");
}

TEST (the_rest_go_on_after_a_failure)
{
  write_files (OWN "{\"name\": \"bad\", \"query\": \"?x own/ ?y\"}\n" WORK);

  TestRun run = RUN_BATCH ("--json");
  JsonObject *result = test_json (run.out);
  g_assert_cmpint (run.status, ==, 2);
  g_assert_true (json_object_has_member (element (result, "queries", 1), "error"));
  g_assert_cmpint (edge_walks (result), ==, 15);
  assert_contains (RUN_BATCH ("--count").out, "(failed)");
}

TEST (a_union_reports_a_query_that_does_not_parse)
{
  write_files ("{\"name\": \"bad\", \"query\": \"?x own/ ?y\"}\n" OWN);

  TestRun run = RUN_BATCH ("--union", "--json");
  JsonObject *result = test_json (run.out);
  g_assert_cmpint (run.status, ==, 2);
  g_assert_true (json_object_has_member (element (result, "queries", 0), "error"));
  g_assert_cmpint (json_object_get_int_member (element (result, "queries", 1), "count"), ==, 4);
  assert_contains (json_object_get_string_member (result, "error"), "`bad` has none");

  write_files ("{\"name\": \"bad\", \"query\": \"?x own/ ?y\"}\n");
  g_assert_true (json_object_has_member (test_json (RUN_BATCH ("--union", "--json").out), "error"));
}

TEST (expected_counts_are_checked)
{
  write_files (WORK "{\"name\": \"Q1\", \"query\": \"?x own/transfer/invest ?y\", \"count\": 5}\n");
  g_assert_cmpint (RUN_BATCH ("--count").status, ==, 1);
}

TEST (each_stage_is_drawn)
{
  static const char *const titles[] = { "minimization",    "self-loop",
                                        "how they touch",  "product of two line graphs",
                                        "Maximal cliques", "common sub-automaton",
                                        "The global plan", "What sharing saves" };
  g_autofree char *page = NULL;

  write_files (OWN WORK);
  g_assert_cmpint (RUN_BATCH ("--count", "-o", "steps").status, ==, 0);
  g_assert_true (g_file_get_contents (test_file ("steps/index.html", NULL), &page, NULL, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (titles); i++)
    assert_contains (page, titles[i]);
}

TEST (the_stages_are_constructions)
{
  TestRun run = RUN ("automaton", "a/b+", "--other", "c/a/b+", "--json", "--steps",
                     "minimize,unroll,line-graph,line-product,cliques,common");

  assert_contains (run.out, "\"name\": \"unroll\", \"states\": 4, \"transitions\": 4");
  assert_contains (run.out, "nodes: 4, edges: 5");
  assert_contains (run.out, "nodes: 10, ");
  assert_contains (run.out, "the largest connected clique has 4 nodes");
  assert_contains (run.out, "\"remark\": \"a/b+\"");
}

TEST (an_experiment_divides_a_view_among_its_users)
{
  g_autofree char *results = NULL;

  write_files (OWN WORK);
  test_file ("e.yaml", "title: Figure 1\ngraph: g.csv\nworkload: w.jsonl\nmeasure: batch\nstrategies: [tasweet]\n");
  g_assert_cmpint (RUN ("run", "e.yaml", "-o", "out").status, ==, 0);
  g_assert_true (g_file_get_contents (test_file ("out/results.csv", NULL), &results, NULL, NULL));
  g_assert_true (g_regex_match_simple ("Q1,tasweet,ok,4,\\w+,8,.*\n.*Q2,tasweet,ok,4,\\w+,7,", results, 0, 0));
}
