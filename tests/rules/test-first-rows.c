/* LIMIT, ASK and EXISTS stop at their first rows. */

#include "tests/support/support.h"
#include "verify/random/random.h"

/* Each node has two a-edges, and the last a b-edge. Closures are large, and no a-edge has a c-edge beside it. */
static const PlanariumGraph *
web (guint n)
{
  g_autoptr (GString) edges = g_string_new ("0 b 1");

  for (guint i = 0; i < n; i++)
    g_string_append_printf (edges, "; %u a %u; %u a %u; %u c %u", i, i / 2, i, i / 3, i / 2, i + 1);
  return test_graph (edges->str);
}

static PlmJob *
run (const PlanariumGraph *graph, const char *strategy, const char *query, guint64 n_rows)
{
  PlmJob *job = test_job (graph, strategy, query);
  PlmAnswer answer = { 0 };

  g_assert_true (plm_job_optimize (job, NULL) && plm_job_execute (job, &answer, NULL));
  g_assert_cmpuint (answer.count, ==, n_rows);
  return job;
}

TEST (it_applies_only_where_any_rows_will_do)
{
  static const char *const served[] = {
    "SELECT * { ?x <a>+ ?y } LIMIT 300",
    "SELECT DISTINCT ?x { ?x <a> ?y . ?y <c> ?z } LIMIT 300",
    "SELECT * { ?x <a> ?y OPTIONAL { ?y <b>+ ?z } } LIMIT 300",
    "SELECT * { { ?x <a> ?y } UNION { ?x <b> ?y } } LIMIT 300",
    "ASK { ?x <a>+ ?y . ?y <b> ?x }",
    "MATCH (x)-[:a*1..2]->(y) RETURN x, y.k LIMIT 300",
    "MATCH (x)-[:a]->(y) RETURN x, count(*) LIMIT 300",
    "SELECT * { ?x <a>+ ?y } ORDER BY DESC(?y) LIMIT 5 OFFSET 9",
    "SELECT ?y (COUNT(*) AS ?n) { ?x <a>+ ?y } GROUP BY ?y ORDER BY ?y LIMIT 3",
  };
  static const char *const unserved[] = {
    "?x a+ ?y",
    "SELECT * { ?x <a>+ ?y } ORDER BY ?y",
    "SELECT * { ?x <a>+ ?y } ORDER BY STRLEN(STR(?y)) LIMIT 3",
    "SELECT (COUNT(*) AS ?n) { ?x <a>+ ?y } LIMIT 300",
    "MATCH (x)-[:a]->(y) RETURN x, count(*) AS n ORDER BY n LIMIT 3",
    "ASK { <1> <a>+ <0> }",
  };
  const PlanariumGraph *graph = web (12);

  for (gsize i = 0; i < G_N_ELEMENTS (served); i++)
    {
      g_assert_cmpuint (test_fires (graph, "default", served[i], "first-rows"), >, 0);
      test_agrees (graph, "default", served[i], 30);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (unserved); i++)
    g_assert_cmpuint (test_fires (graph, "default", unserved[i], "first-rows"), ==, 0);
}

TEST (few_rows_take_few_walks)
{
  static const struct
  {
    const char *query;
    guint64 n_rows;
  } cases[] = {
    { "SELECT DISTINCT ?x ?z { ?x <a>+ ?y . ?y <c> ?z } LIMIT 10", 10 },
    { "SELECT * { ?x <a> ?y FILTER NOT EXISTS { ?y <a>+ ?x } } LIMIT 10", 10 },
    { "SELECT * { ?x <a>+ ?y } LIMIT 10 OFFSET 20", 10 },
    { "MATCH (x)-[:a*]->(y) RETURN x, y SKIP 20 LIMIT 10", 10 },
    { "SELECT * { ?x <a>+ ?y } LIMIT 0", 0 },
    { "SELECT * { ?x <a>+ ?y } ORDER BY STR(?y) LIMIT 0", 0 },
    { "SELECT * { ?x <a>+ ?y } ORDER BY DESC(?x) LIMIT 10", 10 },
    { "SELECT ?x { { SELECT * { ?x <a>+ ?y } LIMIT 10 } ?y <a>{0} ?z }", 10 },
    { "SELECT * { <0> <c>+ ?y } LIMIT 100", 100 },
    { "SELECT DISTINCT ?x ?z { ?x <a>+ ?y . ?y <c>+ ?z } LIMIT 10", 10 },
    { "SELECT ?x { ?x <a>+ ?y . ?y <c>+ ?z . ?z <a>+ ?w } LIMIT 1", 1 },
    { "ASK { ?x <a>+ ?y . ?y <c> ?z . ?z <a> ?y }", 1 },
    { "SELECT * { <0> <b> ?w FILTER EXISTS { ?x <a>+ ?y . ?y <c> ?z . ?z <a> ?y } }", 1 },
  };
  const PlanariumGraph *graph = web (20000);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      PlmJob *job = run (graph, "default", cases[i].query, cases[i].n_rows);

      g_assert_cmpuint (job->edge_walks, <, 3000);
      g_assert_cmpuint (plm_plan_total (job->plan).walks, ==, job->edge_walks);
    }
}

/* The limits are never reached, so every search and every batch must come to its end. */
TEST (searches_that_stop_short_lose_no_row)
{
  static const char *const queries[] = {
    "SELECT * { <0> <c>+ ?y } LIMIT 100000",
    "SELECT DISTINCT ?z { <0> <c>+/<a>* ?y . ?y <a>+ ?z } LIMIT 100000",
    "SELECT * { ?x <c>+ ?y . ?y <c>+ ?z FILTER(STRLEN(STR(?z)) > 2 && STR(?x) < '1') } LIMIT 100000",
    "SELECT * { ?x <a> ?y FILTER NOT EXISTS { ?y <c>+ ?z . ?z <c>+ <99> } } LIMIT 100000",
    "ASK { ?x <c>+ ?y FILTER(STRLEN(STR(?y)) = STRLEN(STR(?x)) + 2) }",
    "SELECT * { ?x <c>+ ?y FILTER(STRLEN(STR(?y)) > 2) } ORDER BY DESC(?x) LIMIT 40",
    "SELECT * { { SELECT * { ?x <a>+ ?y } LIMIT 7 } ?y <c> ?z }",
    "MATCH (x)-[:a]->(y) RETURN x, y ORDER BY y DESC LIMIT 3",
  };
  const PlanariumGraph *graph = web (110);

  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    test_agrees (graph, "default", queries[i], 12);
}

TEST (an_offset_leaves_out_so_many_rows)
{
  const PlanariumGraph *graph = web (12);

  run (graph, "default", "SELECT * { ?x <c> ?y } OFFSET 5", 7);
  run (graph, "default", "SELECT * { ?x <c> ?y } OFFSET 10 LIMIT 5", 2);
  run (graph, "reference", "MATCH (x)-[:c]->(y) RETURN x SKIP 11", 1);
  run (graph, "default", "MATCH (x)-[:c]->(y) RETURN count(*) SKIP 1", 0);
  run (graph, "default", "ASK { ?x <c> ?y } LIMIT 0", 0);
}

/* No estimator sees through the filter. */
TEST (a_lost_bet_makes_way_for_the_whole_plan)
{
  static const char query[] = "SELECT DISTINCT ?y { ?x <a>+ ?y . ?x <c> ?z FILTER(STRLEN(STR(?z)) > 9) } LIMIT 10";
  const PlanariumGraph *graph = web (20000);
  guint64 whole = run (graph, "default -first-rows", query, 0)->edge_walks;

  g_assert_cmpuint (run (graph, "default", query, 0)->edge_walks, <, 3 * whole + 300000);
}

TEST (no_bet_is_made_without_a_way_out)
{
  static const char *const queries[] = { "ASK { ?x <a>+ ?y . ?y <a>+ ?x }",
                                         "SELECT * { <1> <a> ?z FILTER EXISTS { ?x <a>+ ?y . ?y <a>+ ?x } }" };
  g_autoptr (GString) chain = g_string_new ("1 a 0");

  for (guint i = 1; i < 100000; i++)
    g_string_append_printf (chain, "; %u a %u", i + 1, i);

  const PlanariumGraph *graph = test_graph (chain->str);
  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    g_assert_cmpuint (run (graph, "default", queries[i], 0)->edge_walks, <, 1000000);
}

static char *
random_question (GRand *random)
{
  g_autofree char *first = plm_random_path (random, 2, TRUE), *second = plm_random_path (random, 2, TRUE);

  return g_strdup_printf ("r(?u) :- ?u a ?w . ?x %s ?y . ?y %s ?%c", first, second,
                          g_rand_boolean (random) ? 'x' : 'z');
}

TEST (random_existence_tests_keep_their_answers)
{
  test_agrees_at_random ("seeding +first-rows", random_question, 40, 8);
}
