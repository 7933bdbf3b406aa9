/* Counts along tree decompositions, and by subtraction. */

#include "tests/support/support.h"

#include "base/memory/intersect.h"
#include "verify/random/random.h"

#include <gmp.h>

extern const PlmGenerator plm_generator_counts;

static const char *printed (const char *format, ...) G_GNUC_PRINTF (1, 2);

static const char *
printed (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return planarium_arena_adopt (test_arena (), text, g_free);
}

/* @pattern for 0 up to @n − 1, with @between them. In it, # is that number and + the next. */
static const char *
repeated (const char *pattern, const char *between, guint n)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < n; i++)
    {
      g_string_append (text, i > 0 ? between : "");
      for (const char *at = pattern; *at != '\0'; at++)
        if (*at == '#' || *at == '+')
          g_string_append_printf (text, "%u", i + (*at == '+'));
        else
          g_string_append_c (text, *at);
    }
  return planarium_arena_adopt (test_arena (), g_string_free (text, FALSE), g_free);
}

static const char *
count_of (const char *pattern)
{
  return printed ("SELECT (COUNT(*) AS ?n) { %s }", pattern);
}

/* Every node has an edge to every other. */
static const PlanariumGraph *
clique (guint n)
{
  g_autoptr (GString) triples = g_string_new (NULL);

  for (guint i = 0; i < n * n; i++)
    if (i / n != i % n)
      g_string_append_printf (triples, "%sn%u a n%u", triples->len > 0 ? "; " : "", i / n, i % n);
  return test_graph (triples->str);
}

/* @factor × @base ^ @exponent + @more. */
static const char *
power (gulong factor, gulong base, gulong exponent, gulong more)
{
  mpz_t number;

  mpz_init (number);
  mpz_ui_pow_ui (number, base, exponent);
  mpz_mul_ui (number, number, factor);
  mpz_add_ui (number, number, more);

  const char *digits = mpz_get_str (planarium_arena_alloc (test_arena (), mpz_sizeinbase (number, 10) + 2), 10, number);
  mpz_clear (number);
  return digits;
}

typedef struct
{
  PlanariumMemo *memo;
  const char *rule;
  gboolean fired;
} Preference;

static const PlanariumAlternative *
prefer_rule (PlanariumGroup *group, gpointer data)
{
  Preference *preference = data;

  g_assert_true (planarium_memo_expand (preference->memo, group));
  for (guint i = 0; i < group->n_alternatives; i++)
    if (g_str_equal (group->alternatives[i]->rule->module.name, preference->rule))
      {
        preference->fired = TRUE;
        return group->alternatives[i];
      }
  return group->alternatives[0];
}

/* A job whose plan takes @rule wherever that offers one, or NULL if it offers none. */
static PlmJob *
job_by_rule (const PlanariumGraph *graph, const char *strategy, const char *query, const char *rule)
{
  PlmJob *job = test_job (graph, strategy, query);

  plm_job_rewrite (job);
  job->memo = plm_memo_new (&job->evaluator, job->query, G_MAXUINT);
  job->memo->narrow = TRUE;

  Preference preference = { .memo = job->memo, .rule = rule };
  plm_job_set_plan (job, planarium_memo_extract (job->memo, job->memo->root, prefer_rule, &preference));
  return preference.fired ? job : NULL;
}

static gboolean
fires (const PlanariumGraph *graph, const char *query, const char *rule)
{
  PlmJob *job = job_by_rule (graph, "default", query, rule);

  if (job != NULL)
    g_assert_cmpstr (test_execute (job), ==, test_rows (graph, "reference", query));
  return job != NULL;
}

TEST (random_counts_agree_with_the_reference_under_every_switch)
{
  static const char *const rules[] = { "factorization", "subtraction", "separate-aggregates", "counted-branches" };
  static const char *const switches[] = { "effort=8000", "fold=false", "semi-joins=false", "cache=false",
                                          "bit-vectors=false" };
  guint n_seeds = g_test_thorough () ? 20000 : 400, fired[G_N_ELEMENTS (rules)] = { 0 };

  for (guint32 seed = 0; seed < n_seeds; seed++, test_arena_reset ())
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      const PlanariumGraph *graph =
          planarium_arena_adopt (test_arena (), plm_random_graph (random), (GDestroyNotify) planarium_graph_free);
      g_autofree char *query = plm_generator_counts.query (random);
      const char *expected = test_rows (graph, "reference", query);

      for (gsize r = 0; r < G_N_ELEMENTS (rules); r++)
        {
          const char *strategy = printed ("%s +%s %s.%s", seed % 2 == 0 ? "default" : "waveguide +factorization",
                                          rules[r], rules[r == 1], switches[seed % G_N_ELEMENTS (switches)]);
          PlmJob *job = job_by_rule (graph, strategy, query, rules[r]);

          fired[r] += job != NULL;
          if (job != NULL && !g_str_equal (test_execute (job), expected))
            g_error ("seed %u: `%s` under %s:\n     got %s\nexpected %s", seed, query, strategy, test_execute (job),
                     expected);
        }
    }
  g_assert_cmpuint (fired[0], >, n_seeds / 2);
  g_assert_cmpuint (fired[1], >, n_seeds / 12);
  g_assert_cmpuint (MIN (fired[2], fired[3]), >, n_seeds / 50);
}

TEST (factorization_fires_on_groupings_of_joins_in_every_dialect)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 1 a 3; 2 a 3; 3 b 1; 3 b 4");

  g_assert_true (fires (graph, count_of ("?x <a> ?y . ?y <b> ?z"), "factorization"));
  g_assert_true (fires (graph, count_of ("?x <a>+ ?y . ?x <a>+ ?z"), "factorization"));
  g_assert_true (fires (graph, "MATCH (x)-[:a]->(y)-[:b]->(z) RETURN y, count(*)", "factorization"));
  g_assert_true (fires (graph, "MATCH (x)-[:a]->(y)-[:b LEFT]->(z) SELECT COUNT(*)", "factorization"));
  g_assert_false (fires (graph, "?x a ?y . ?y b ?z", "factorization"));
  g_assert_false (fires (graph, count_of ("?x <a>+ ?y"), "factorization"));
  g_assert_false (fires (graph, "MATCH (x)-[:a|b]-(y), (x)-[:a]-(z) RETURN count(*)", "factorization"));
}

TEST (subtraction_fires_where_a_condition_ties_far_ends)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 1 a 3; 2 a 3; 3 b 1; 3 b 4");

  g_assert_true (fires (graph, count_of ("?x <a> ?y . ?y <b> ?z FILTER (?x != ?z)"), "subtraction"));
  g_assert_true (fires (graph, count_of ("?x <a> ?y . ?y <a> ?z FILTER NOT EXISTS { ?x <a> ?z }"), "subtraction"));
  g_assert_true (fires (graph, "MATCH (x)-[:a]->(y), (x)-[:a]-(z) RETURN x, count(*)", "subtraction"));
  g_assert_false (fires (graph, count_of ("?x <a> ?y . ?y <b> ?z"), "subtraction"));
  g_assert_false (fires (graph, count_of ("?x <a> ?y . ?y <b> ?z FILTER (?x != ?y)"), "subtraction"));
  g_assert_false (fires (graph, count_of ("?x <a> ?y FILTER NOT EXISTS { ?y <b> ?z }"), "subtraction"));
}

TEST (a_count_is_split_by_its_columns_and_by_the_branches_of_a_union)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 1 a 3; 2 a 3; 3 b 1; 3 b 4");
  const char *star = "?x <a> ?y . ?x <a> ?z";

  g_assert_true (fires (graph, printed ("SELECT (MIN(?y) AS ?m) (MAX(?z) AS ?n) { %s }", star), "separate-aggregates"));
  g_assert_false (
      fires (graph, printed ("SELECT (MIN(?y) AS ?m) (COUNT(?z) AS ?n) { %s }", star), "separate-aggregates"));
  g_assert_true (fires (graph, count_of (printed ("{ %s } UNION { %s }", star, star)), "counted-branches"));
  g_assert_false (fires (graph, count_of ("{ ?x <a> ?y } UNION { ?x <b> ?y }"), "counted-branches"));
  g_assert_false (fires (graph, printed ("SELECT (COUNT(DISTINCT ?y) AS ?n) { { %s } UNION { %s } }", star, star),
                         "counted-branches"));
}

/* Each node of a clique of 12 has 11 edges, of which a Cypher star takes each once. */
TEST (stars_of_different_edges_take_a_few_terms)
{
  const PlanariumGraph *graph = clique (12);
  const char *star = repeated ("(x#)-[:a]->(y)", ", ", 10), *rows = "479001600";
  const char *queries[][2] = {
    { printed ("MATCH %s RETURN count(*)", star), rows },
    { printed ("MATCH %s, (x10)-[:a]->(y)-[:a]->() RETURN count(*) / 11", star), rows },
    { printed ("MATCH (y) OPTIONAL MATCH %s RETURN count(x3)", star), rows },
    { printed ("MATCH %s WITH x0, count(*) AS n RETURN sum(n)", star), rows },
    { printed ("MATCH %s, (x10)-[:a]->(y), ()-[:a]->(y) RETURN DISTINCT y", star), "" },
    { printed ("MATCH %s RETURN count(*)", repeated ("(x#)-[:a]-(y)", ", ", 22)), "13488008733331292160000" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      g_assert_cmpstr (test_rows (graph, "default", queries[i][0]), ==, queries[i][1]);
      g_assert_cmpuint (test_walks (graph, "default", queries[i][0]), <, 2000);
    }
}

TEST (a_count_of_equal_values_lists_no_pairs)
{
  const PlanariumGraph *graph = test_load ((const char *[]){ "generate:nodes=2000,edges=10,node-values=1", NULL });
  const char *query = "MATCH (a), (b) WHERE a.value = b.value AND a <> b RETURN count(*)";

  g_assert_cmpstr (test_rows (graph, "default", query), ==, "3998000");
  g_assert_cmpuint (test_walks (graph, "default", query), <, 20000);
}

TEST (values_that_are_equal_terms_or_not_are_counted_alike)
{
  const PlanariumGraph *graph =
      test_load ((const char *[]){ test_file ("g.ttl", "<s> <p> 1, 1.0, 2, 'a' . <t> <p> 1, 3 ."), NULL });

  g_assert_true (fires (graph, count_of ("?s <p> ?x . ?t <p> ?y FILTER (?x = ?y)"), "factorization"));
  g_assert_true (fires (graph, count_of ("?s <p> ?x . ?t <p> ?y FILTER (?x + 1 = ?y)"), "factorization"));
}

TEST (literals_of_one_value_are_not_subtracted_as_different_terms)
{
  const PlanariumGraph *graph = test_load ((const char *[]){ test_file ("g.ttl", "<s> <p> 1, 1.0, 2 ."), NULL });
  const char *query = count_of ("?s <p> ?x . ?s <p> ?y FILTER (?x != ?y)");

  g_assert_false (fires (graph, query, "subtraction"));
  g_assert_true (fires (graph, query, "factorization"));
  g_assert_cmpstr (test_rows (graph, "default", query), ==, "4");
}

TEST (a_star_takes_walks_in_proportion_to_its_edges)
{
  const PlanariumGraph *graph = clique (30);
  const char *star = count_of (repeated ("?x# <a> ?y", " . ", 4));
  const char *unequal = "MATCH (x)-[:a]->(y)-[:a]->(z)-[:a]->(w) WHERE x <> z RETURN count(*)";

  g_assert_cmpstr (test_rows (graph, "default", star), ==, power (30, 29, 4, 0));
  g_assert_cmpuint (test_walks (graph, "default", star), <=, 4 * 30);
  g_assert_cmpuint (test_walks (graph, "default", unequal) * 4, <, test_walks (graph, "default -subtraction", unequal));
}

/* Closed walks of length n in a clique of k nodes: (k − 1)^n + (k − 1) for an even n. */
TEST (counts_past_64_bits_are_exact)
{
  const PlanariumGraph *graph = clique (12);
  const char *star = repeated ("?x# <a> ?y", " . ", 40);

  g_assert_cmpstr (test_rows (graph, "default", count_of (star)), ==, power (12, 11, 40, 0));
  g_assert_cmpstr (
      test_rows (graph, "default", count_of (printed ("%s . ?v59 <a> ?v0", repeated ("?v# <a> ?v+", " . ", 59)))), ==,
      power (1, 11, 60, 11));
  g_assert_cmpstr (test_rows (graph, "default", count_of (printed ("%s FILTER (?x0 != ?x1)", star))), ==,
                   power (12 * 10, 11, 39, 0));
  g_assert_cmpstr (test_rows (graph, "default", count_of (printed ("%s FILTER NOT EXISTS { ?y <a> [] }", star))), ==,
                   "0");
  g_assert_true (
      g_str_has_prefix (test_rows (graph, "default", printed ("SELECT ?y (COUNT(*) AS ?n) { %s } GROUP BY ?y", star)),
                        printed ("n0 %s; n1 ", power (1, 11, 40, 0))));
}

/* The count is 12 × 11²⁰ = 8072999939190720110412. */
TEST (cypher_calculates_exactly_with_a_count_past_64_bits)
{
  static const char *const cases[][2] = { { "n % 1000", "412" },
                                          { "n + 1", "8072999939190720110413" },
                                          { "-n", "-8072999939190720110412" },
                                          { "n * 2 / 5", "3229199975676288044164" },
                                          { "n - 1 < n", "true" } };
  const char *star = repeated ("(x#)-[:a]->(y)", ", ", 20);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpstr (
        test_rows (clique (12), "default",
                   printed ("MATCH REPEATABLE ELEMENTS %s WITH count(*) AS n RETURN %s", star, cases[i][0])),
        ==, cases[i][1]);
}

TEST (a_sum_over_more_than_64_bits_of_rows_is_an_error)
{
  PlmJob *job = test_job (clique (12), "default",
                          printed ("SELECT (SUM(?w) AS ?n) { %s BIND (1 AS ?w) }", repeated ("?x# <a> ?y", " . ", 40)));
  g_autoptr (GError) error = NULL;

  g_assert_true (plm_job_optimize (job, NULL));
  g_assert_false (plm_job_execute (job, &(PlmAnswer){ 0 }, &error));
  g_assert_error (error, PLANARIUM_ERROR, PLANARIUM_ERROR_LIMIT);
}

TEST (queries_may_have_a_thousand_atoms)
{
  const PlanariumGraph *ring = test_graph ("1 a 2; 2 a 3; 3 a 1; 1 b 1");
  const char *chain = repeated ("?v# <a> ?v+", " . ", 1000);
  PlmJob *job = test_job (ring, "default", "?x a ?y");
  g_autoptr (GError) error = NULL;

  g_assert_cmpstr (test_rows (clique (3), "default", count_of (chain)), ==, power (3, 2, 1000, 0));
  g_assert_cmpstr (test_rows (ring, "default", printed ("q(?v0, ?v1000) :- %s", chain)), ==, "1 2; 2 3; 3 1");
  g_assert_false (plm_job_parse (job, count_of (printed ("%s . ?v0 <b> ?v0", chain)), (PlmPlace){ 0 }, &error));
  assert_contains (error->message, "limit of 1,000 atoms");
}

TEST (long_queries_agree_with_the_reference_in_every_dialect)
{
  const PlanariumGraph *ring = test_graph ("1 a 2; 2 a 3; 3 a 1; 1 b 1");
  const char *chain = repeated ("?v# <a> ?v+", " . ", 110);
  const char *queries[][2] = {
    { printed ("SELECT ?v0 ?v110 { %s FILTER (?v0 != <2>) }", chain), "1 3; 3 2" },
    { printed ("SELECT ?v110 { ?v0 <a> ?w OPTIONAL { ?v0 <b> ?v0 . %s } }", chain), "3; null; null" },
    { count_of (printed ("%s %s", chain, repeated ("OPTIONAL { ?v# <b> ?w# }", " ", 60))), "3" },
    { printed ("MATCH %s SELECT v0, v110", repeated ("(v#)-[:a]->(v+)", ", ", 110)), "1 3; 2 1; 3 2" },
    { printed ("%s RETURN count(*)", repeated ("MATCH (v#)-[:a]->(v+)", " ", 110)), "3" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      g_assert_cmpstr (test_rows (ring, "default", queries[i][0]), ==, queries[i][1]);
      g_assert_cmpstr (test_rows (ring, "reference", queries[i][0]), ==, queries[i][1]);
    }
}

TEST (threads_change_neither_the_count_nor_the_walks)
{
  const PlanariumGraph *graph = test_load ((const char *[]){ "generate:nodes=1500,edges=9000,labels=1,seed=3", NULL });
  const char *label = planarium_graph_label (graph, 0);
  const char *query = count_of (
      repeated (printed ("?v# <%1$s> ?v+ . ?v# <%1$s> ?w# . ?v+ <%1$s> ?u# . ?w# <%1$s> ?u#", label), " . ", 3));
  PlmJob *jobs[2];

  for (guint i = 0; i < 2; i++)
    {
      jobs[i] = job_by_rule (graph, "default", query, "factorization");
      jobs[i]->evaluator.context->threads = 1 + 3 * i;
    }
  g_assert_cmpstr (test_execute (jobs[0]), ==, test_execute (jobs[1]));
  g_assert_cmpuint (jobs[0]->edge_walks, >, 20000);
  g_assert_cmpuint (jobs[0]->edge_walks, ==, jobs[1]->edge_walks);
}

TEST (lists_are_intersected_alike_with_and_without_vectors)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  PlmIntersect functions[2] = { plm_intersect_function () };

  g_setenv ("PLANARIUM_PORTABLE", "1", TRUE);
  functions[1] = plm_intersect_function ();
  g_unsetenv ("PLANARIUM_PORTABLE");
  for (guint round = 0; round < 2000; round++)
    {
      guint32 range = 1 + round % 400, n[3] = { 0 }, lists[3][400], common[400];
      double shares[] = { g_rand_double (random) / (1 + round % 3 * 20), g_rand_double (random) };

      for (guint32 item = 0; item < range; item++)
        {
          gboolean is_in[] = { g_rand_double (random) < shares[0], g_rand_double (random) < shares[1] };

          for (guint i = 0; i < 3; i++)
            if (i < 2 ? is_in[i] : is_in[0] && is_in[1])
              lists[i][n[i]++] = item;
        }

      g_autofree guint32 *many = g_memdup2 (lists[1], n[1] * sizeof *many);
      guint32 n_common = functions[round % 2](lists[0], n[0], many, n[1], common);
      g_assert_cmpmem (common, n_common * sizeof *common, lists[2], n[2] * sizeof *common);
    }
}

TEST (undirected_steps_of_cypher_need_no_input)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 1 a 3; 2 a 3; 3 a 4; 4 b 5");
  const char *query = "MATCH (x)-[:a]-(y)-[:a]-(z)-[:b]->() WHERE NOT (x)-[:a]-(z) AND x <> z RETURN count(*)";
  PlmJob *job = job_by_rule (graph, "default", query, "subtraction");

  g_assert_cmpuint (job->plan->alternative->n_inputs, ==, 0);
  g_assert_cmpstr (test_execute (job), ==, "2");
}

TEST (a_greedy_search_tries_few_joins_of_a_long_conjunction)
{
  PlmJob *job = test_job (test_graph ("1 a 2; 1 b 1"), "default", repeated ("?x a ?v# . ?v# ^b? ?w#", " . ", 40));

  g_assert_true (plm_job_optimize (job, NULL));
  g_assert_cmpuint (job->memo->alternatives->len, <, 1500);
  g_assert_true (plm_job_execute (job, &(PlmAnswer){ 0 }, NULL));
}

TEST (a_computed_value_may_read_a_column_that_became_a_constant)
{
  const char *query = "SELECT (SUM(IF(BOUND(?z), 1, 2)) AS ?t) { ?x <a> ?z FILTER (?z = <2>) }";

  g_assert_cmpstr (test_rows (test_graph ("1 a 2; 3 a 2; 1 a 3"), "default", query), ==, "2");
}

/* Enough rows for several slabs and buckets, and for a join's rows to wait in blocks. */
TEST (large_groupings_and_value_joins_agree_on_any_number_of_threads)
{
  const PlanariumGraph *graph =
      test_load ((const char *[]){ "generate:nodes=70000,edges=70000,labels=1,node-values=50000", NULL });
  const char *alike[] = {
    "MATCH (a), (b) WHERE a.value = b.value RETURN count(*)",
    "MATCH (a), (b) WHERE a.value + 0 = b.value RETURN count(*)",
    "MATCH (a) WITH a.value AS value, count(*) AS n RETURN sum(n * n)",
    "MATCH (a)-[]-(b) RETURN count(*)",
    "MATCH (a)-[]-(b) WITH a, count(*) AS n RETURN sum(n)",
  };
  const char *rows[G_N_ELEMENTS (alike)];

  for (guint i = 0; i < G_N_ELEMENTS (alike); i++)
    {
      PlmJob *job = test_job (graph, i == 0 ? "default -factorization" : "default", alike[i]);

      job->evaluator.context->threads = i == 3 ? 1 : 3;
      g_assert_true (plm_job_optimize (job, NULL));
      rows[i] = test_execute (job);
      g_assert_cmpstr (rows[i], ==, rows[i < 3 ? 0 : 3]);
    }
  g_assert_cmpuint (g_ascii_strtoull (rows[0], NULL, 10), >, graph->n_nodes);
  g_assert_cmpuint (g_ascii_strtoull (rows[3], NULL, 10), ==, 2 * (guint64) graph->n_edges);
}
