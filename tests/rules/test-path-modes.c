/* Path modes and selectors: their searches, and the rewrites that spare them. */

#include "plan/rule.h"
#include "tests/support/support.h"

#define SEARCHES "fa +adjacency +paths-forward +paths-backward +paths-pruned +paths-both-ends"
#define REWRITES " +distinct-ends +simple-shortest +acyclic-labels +unlisted-paths +counted-paths"

/* Each node has its name as the property `id`. */
static const PlanariumGraph *
named (const char *triples)
{
  g_autofree char *edges = g_strdelimit (g_strdelimit (g_strconcat (triples, ";", NULL), ";", '\n'), " ", '\t');
  g_auto (GStrv) words = g_strsplit_set (triples, "; ", -1);
  g_autoptr (GString) nodes = g_string_new ("id\n");
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; words[i] != NULL; i++)
    if (i % 3 != 1 && g_hash_table_add (seen, words[i]))
      g_string_append_printf (nodes, "%s\n", words[i]);
  return test_load ((const char *const[]){
      test_file ("nodes.tsv", nodes->str),
      test_file ("edges.tsv", planarium_arena_printf (test_arena (), "source\tlabel\ttarget\n%s", edges)), NULL });
}

static const PlanariumGraph *
diamonds (guint n, const char *more)
{
  g_autoptr (GString) triples = g_string_new (more);

  for (guint i = 0; i < n; i++)
    g_string_append_printf (triples, "%sn%u r u%u;n%u r d%u;u%u r n%u;d%u r n%u", triples->len > 0 ? ";" : "", i, i, i,
                            i, i, i + 1, i, i + 1);
  return named (triples->str);
}

static const char *
pick (GRand *random, const char *const *choices)
{
  return choices[g_rand_int_range (random, 0, (gint32) g_strv_length ((char **) choices))];
}
#define PICK(...) pick (random, (const char *const[]){ __VA_ARGS__, NULL })

static const char *
random_leg (GRand *random, gboolean bounded)
{
  const char *edge =
      PICK ("-[:a]->", "<-[:a]-", "-[:b]-", "-[:a|c]->", "<-[:b|c]-", "-[:c]-", " (()-[:a]->()<-[:b]-())");
  const char *repeat = bounded ? PICK ("{0,2}", "{1,3}", "{2}", "{1}") : PICK ("+", "*", "{2,}", "{1,3}");

  return planarium_arena_printf (test_arena (), "%s%s", edge, repeat);
}

/* Which of equally long paths a selector keeps is up to the plan, so only their lengths are shown. */
static char *
random_pattern_query (GRand *random)
{
  const char *selector = PICK ("", "", "ALL SHORTEST", "SHORTEST 2 GROUPS", "ANY SHORTEST", "SHORTEST 3");
  const char *mode = PICK ("WALK", "TRAIL", "ACYCLIC", "SIMPLE"), *elements = PICK ("", "REPEATABLE ELEMENTS");
  gboolean bounded = *selector == '\0' && g_str_equal (mode, "WALK");
  gboolean is_settled = *selector == '\0' || strstr ("ALL SHORTEST 2 GROUPS", selector) != NULL;
  const char *before = PICK ("", "", "MATCH (x)-[:b]->(y)", "MATCH (y)-[:c]->()"), *leg = random_leg (random, bounded);
  const char *more = g_rand_int_range (random, 0, 4) == 0 ? random_leg (random, TRUE) : NULL;
  const char *last = PICK ("y", "y", "y", "x");
  const char *shown = PICK ("DISTINCT x, %", "x, %", "%, length(p)", "DISTINCT x, length(p)", "count(*)",
                            "%, count(p), max(length(p))", "length(p), count(*)", is_settled ? "p" : "%");
  g_autoptr (GString) columns = g_string_new (shown);

  g_string_replace (columns, "%", *last == 'x' ? "x AS z" : "y", 0);
  return g_strdup_printf ("%s MATCH %s p = %s %s (x)%s%s%s(%s) RETURN %s", before, elements, selector, mode, leg,
                          more != NULL ? "()" : "", more != NULL ? more : "", last, columns->str);
}

static const PlanariumGraph *
sparse_graph (GRand *random)
{
  g_autoptr (GString) triples = g_string_new ("0 a 1;1 b 2;2 c 0");

  for (gint i = g_rand_int_range (random, 3, 8); i > 0; i--)
    {
      gint source = g_rand_int_range (random, 0, 5), label = g_rand_int_range (random, 0, 4);

      g_string_append_printf (triples, ";%d %c %d", source, "aabc"[label], g_rand_int_range (random, 0, 5));
    }
  return test_graph (triples->str);
}

TEST (every_plan_agrees_with_the_reference)
{
  for (guint32 seed = 0; seed < (g_test_thorough () ? 10000 : 300); seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      const PlanariumGraph *graph = sparse_graph (random);
      g_autofree char *query = random_pattern_query (random);

      test_agrees (graph, seed % 3 == 0 ? SEARCHES : seed % 3 == 1 ? SEARCHES REWRITES : "default", query, 6);
      test_arena_reset ();
    }
}

TEST (shortest_paths_are_counted_without_being_listed)
{
  static const char *const queries[] = {
    "MATCH p = ALL SHORTEST ({id: 'n0'})-[:r]->+({id: 'n50'}) RETURN count(*)",
    "MATCH p = allShortestPaths((a {id: 'n0'})-[:r*]->(b {id: 'n50'})) RETURN count(p)",
    "MATCH (a {id: 'n0'}), (b {id: 'n50'}) MATCH p = ALL SHORTEST ACYCLIC (a)-[:r]->+(b) RETURN count(*)",
  };
  const PlanariumGraph *graph = diamonds (50, "n50 r n0");

  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      g_assert_cmpstr (test_rows (graph, "default", queries[i]), ==, "1125899906842624");
      g_assert_cmpuint (test_walks (graph, "default", queries[i]), <, 5000);
    }
  g_assert_cmpstr (test_rows (diamonds (50, ""), "default",
                              "MATCH p = ({id: 'n0'})-[:r*]->({id: 'n50'}) RETURN length(p) + 1, count(*)"),
                   ==, "101 1125899906842624");
}

TEST (a_count_never_wraps)
{
  g_autoptr (GError) error = NULL;
  PlmJob *job = test_job (diamonds (70, ""), "default", "MATCH ({id: 'n0'})-[:r*]->({id: 'n70'}) RETURN count(*)");

  g_assert_false (plm_job_optimize (job, &error) && plm_job_execute (job, &(PlmAnswer){ 0 }, &error));
  assert_contains (error->message, "2⁶⁴ paths");
}

/* The end hangs on the start, so each of the 2⁴⁰ ways round the diamonds is in vain. */
TEST (a_search_sees_that_it_has_cut_itself_off)
{
  const PlanariumGraph *graph = diamonds (40, "s r n0;n40 r s;s r t");

  g_assert_cmpstr (
      test_rows (graph, "default", "MATCH p = SHORTEST 2 ACYCLIC ({id: 's'})-[:r]->+({id: 't'}) RETURN length(p)"), ==,
      "1");
  g_assert_cmpstr (
      test_rows (graph, "fa +paths-pruned", "MATCH p = ACYCLIC ({id: 's'})-[:r]->+({id: 't'}) RETURN length(p)"), ==,
      "1");
}

static gboolean
is_offered (const PlanariumGraph *graph, const char *query, const char *rule)
{
  PlmJob *job = test_job (graph, SEARCHES, query);

  g_assert_true (plm_job_expand (job, NULL));
  for (guint i = 0; i < job->memo->alternatives->len; i++)
    if (g_str_equal (((const PlanariumAlternative *) job->memo->alternatives->pdata[i])->rule->module.name, rule))
      return TRUE;
  return FALSE;
}

TEST (guides_need_both_ends)
{
  const PlanariumGraph *graph = diamonds (2, "");
  const char *both = "MATCH ALL SHORTEST (x {id: 'n0'})-[:r]->+(y {id: 'n2'}) RETURN x";
  const char *one = "MATCH ALL SHORTEST (x {id: 'n0'})-[:r]->+(y) RETURN x";
  const char *all = "MATCH (x {id: 'n0'})-[:r]->+(y {id: 'n2'}) RETURN x";

  g_assert_true (is_offered (graph, both, "paths-both-ends"));
  g_assert_false (is_offered (graph, one, "paths-both-ends"));
  g_assert_false (is_offered (graph, all, "paths-both-ends"));
  g_assert_true (is_offered (graph, all, "paths-pruned"));
  g_assert_true (is_offered (graph, "MATCH SHORTEST 3 ({id: 'n0'})-[:r]->+({id: 'n2'}) RETURN 1", "paths-pruned"));
  g_assert_false (is_offered (graph, one, "paths-pruned"));
  g_assert_true (is_offered (graph, one, "paths-backward"));
  g_assert_false (is_offered (graph, "MATCH (x)-[:r]->(y) RETURN x", "paths-backward"));
}

TEST (rewrites_apply_only_where_they_may)
{
  static const struct
  {
    const char *rewrites, *query, *has, *lacks;
  } cases[] = {
    { "+distinct-ends", "MATCH (x)-[:a*]->(y) RETURN DISTINCT x, y", "a+", "TRAIL" },
    { "+distinct-ends", "MATCH (x)-[:a*]->(y) RETURN x, y", "TRAIL", "SHORTEST" },
    { "+distinct-ends", "MATCH (x)-[:a*2..]->(y) RETURN DISTINCT x, y", "ANY SHORTEST TRAIL", "WALK" },
    { "+distinct-ends", "MATCH (x)-[:a*]-(y) RETURN DISTINCT x, y", "ANY SHORTEST TRAIL", "WALK" },
    { "+distinct-ends", "MATCH p = shortestPath((x)-[:a*]->(y)) RETURN x, count(*)", "a+", "SHORTEST" },
    { "+distinct-ends", "MATCH p = allShortestPaths((x)-[:a*]->(y)) RETURN x, count(*)", "SHORTEST", "ANY" },
    { "+simple-shortest", "MATCH ALL SHORTEST (x)-[:a]->+(y) RETURN x, y", "WALK", "TRAIL" },
    { "+simple-shortest", "MATCH ALL SHORTEST (x)-[:a]-+(y) RETURN x, y", "TRAIL", "WALK" },
    { "+simple-shortest", "MATCH SHORTEST 2 (x)-[:a]->+(y) RETURN x, y", "TRAIL", "WALK" },
    { "+acyclic-labels", "MATCH (x)-[:b*]->(y) RETURN x, y", "WALK", "TRAIL" },
    { "+acyclic-labels", "MATCH (x)-[:b*]-(y) RETURN x, y", "TRAIL", "WALK" },
    { "+acyclic-labels", "MATCH (x)-[:b|c*]->(y) RETURN x, y", "TRAIL", "WALK" },
    { "+unlisted-paths", "MATCH p = (x)-[:a*]->(y) RETURN x, length(p)", "ordinal", "count" },
    { "+unlisted-paths", "MATCH p = (x)-[:a*]->(y) RETURN nodes(p)", "TRAIL", "ordinal" },
    { "+unlisted-paths +counted-paths", "MATCH (x)-[:a*]->(y) RETURN x, count(*)", "sum(", "ordinal" },
    { "+unlisted-paths +counted-paths", "MATCH p = (x)-[:a*]->(y) RETURN count(*), avg(length(p))", "ordinal", "sum(" },
  };
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 a 1; 2 a 3; 1 b 2; 2 b 3; 3 c 1");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const char *strategy = planarium_arena_printf (test_arena (), "fa %s", cases[i].rewrites);
      PlmJob *job = test_job (graph, strategy, cases[i].query);

      plm_job_rewrite (job);
      assert_contains (planarium_query_text (job->query), cases[i].has);
      g_assert_null (strstr (planarium_query_text (job->query), cases[i].lacks));
      test_agrees (graph, strategy, cases[i].query, 2);
    }
}

/* The inputs of a grouping and of a search have other variables than their users. */
TEST (a_plan_is_shown_with_the_names_of_its_query)
{
  const char *edges = test_file ("e.tsv", "source\tlabel\ttarget\n1\tr\t2\n");
  const char *query = "MATCH (a {k: 1}), (b {k: 2}) MATCH p = ALL SHORTEST ACYCLIC (a)-[:r]->+(b) RETURN count(*)";

  assert_contains (strstr (RUN ("explain", "-g", edges, query).out, "The chosen plan"), "(?a [r]+ ?b count");
}

TEST (a_search_under_a_mode_is_not_sampled)
{
  const char *graph = "generate:nodes=30,edges=120,labels=1";
  const char *query = "MATCH p = ACYCLIC (x)-[:a]->{1,5}(y) RETURN count(*)";

  assert_contains (RUN ("query", "-g", graph, "--with", "adaptive", "--with", "distortion", "--json", query).out,
                   "\"replans\": 0");
}
