/* Closures on a cycle of the query, and checks from both ends. */

#include "tests/support/support.h"
#include "verify/random/random.h"

TEST (only_a_closure_with_a_way_back_is_condensed)
{
  static const char *const condensed[] = {
    "?x a+ ?x",
    "?x (!b)* ?x",
    "?x (a/b*){2,} ?x",
    "1 a+ 1",
    "?x a+/a+ ?x",
    "?x b/(a|b)+/a ?x",
    "?x a+ ?y . ?y a+ ?x",
    "?x a* ?y . ?x ^a* ?y",
    "r(?y) :- ?x a+ ?y . ?y a* ?z . ?z a+ ?x",
    "?x (a|b)+ ?y . ?y a/b? ?x",
    "?x (!b)+ ?y . ?y a ?x . ?y b ?z",
    "?x (a|^a)+ ?y",
    "1 a+ ?y . ?y a+ 1",
    "ASK { ?x <a>+ ?y . ?y <a>+ ?x }",
  };
  static const char *const searched[] = {
    "?x a+ ?y", "?x a{1,3} ?x", "?x a+ ?y . ?x a+ ?y", "?x a+ ?y . ?y b+ ?x", "?x (a/b)+ ?y . ?y a ?x", "?x a+/b ?x",
  };
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 a 3; 3 a 1; 3 a 4; 4 b 3; 5 a 5; 4 a 6; 6 b 6; 6 b 7; 7 a 4");

  for (gsize i = 0; i < G_N_ELEMENTS (condensed); i++)
    {
      g_assert_cmpuint (test_fires (graph, "fa +cycles", condensed[i], "cycles"), ==, 1);
      test_agrees (graph, "fa +cycles", condensed[i], 50);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (searched); i++)
    g_assert_cmpuint (test_fires (graph, "fa +cycles", searched[i], "cycles"), ==, 0);
}

TEST (a_ring_of_closures_has_plans_of_its_own)
{
  static const struct
  {
    const char *query;
    guint n_plans;
  } cases[] = {
    { "r(?x) :- ?x a+ ?y . ?y b+ ?x", 4 },
    { "?x a+ ?y . ?z b+ ?y . ?z a/b ?x", 0 },
    { "?x a+ ?y . ?y b* ?z . ?z a ?x", 2 },
    { "r(?y) :- ?x a+ ?y . ?x (a|b)+ ?y", 2 },
    { "?x a+ ?y . ?y b ?x", 0 },
    { "?x a+ ?y . ?y b+ ?z", 0 },
    { "?x a* ?y . ?y b* ?x", 0 },
  };
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 a 3; 3 a 1; 3 a 4; 4 b 3; 5 a 5; 4 a 6; 6 b 6; 6 b 7; 7 a 4");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_assert_cmpuint (test_fires (graph, "fa +rings", cases[i].query, "rings"), ==, cases[i].n_plans);
      test_agrees (graph, "fa +rings", cases[i].query, 20);
    }
}

TEST (a_closed_pattern_starts_only_on_a_cycle)
{
  static const char *const queries[] = {
    "MATCH p = (x)-[:a*]->(x) RETURN p",
    "MATCH (x)-[:a*]->(y) WHERE x = y RETURN x",
  };
  g_autoptr (GString) edges = g_string_new ("0 a 1; 1 a 0; 1 b 0");

  for (guint i = 1; i < 300; i++)
    g_string_append_printf (edges, "; %u a %u", i + 1, i);

  const PlanariumGraph *graph = test_graph (edges->str);
  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      g_assert_cmpstr (test_rows (graph, "default", queries[i]), ==, test_rows (graph, "fa", queries[i]));
      g_assert_cmpuint (test_walks (graph, "default", queries[i]), <, 1000);
    }
}

TEST (a_search_for_any_cycle_goes_on_after_its_first_look)
{
  g_autoptr (GString) edges = g_string_new ("0 a 1; 69999 b 69998; 1 c 1");

  for (guint i = 1; i < 70000; i++)
    g_string_append_printf (edges, "; %u a %u; %u a %u", i, i + 1, i, i + 2);

  const PlanariumGraph *graph = test_graph (edges->str);
  g_assert_cmpstr (test_rows (graph, "default", "SELECT ?y { <0> <a> ?y FILTER EXISTS { ?x <a>+ ?x } }"), ==, "");
  g_assert_cmpstr (test_rows (graph, "fa +cycles", "SELECT ?y { <0> <a> ?y FILTER EXISTS { ?x (<a>|<b>)+ ?x } }"), ==,
                   "1");
  g_assert_cmpstr (test_rows (graph, "fa +cycles", "SELECT ?y { <0> <a> ?y FILTER EXISTS { ?x (<a>|<c>)+ ?x } }"), ==,
                   "1");
}

TEST (a_chain_is_walked_once_for_its_cycles)
{
  g_autoptr (GString) chain = g_string_new ("0 a 1");

  for (guint i = 1; i < 2000; i++)
    g_string_append_printf (chain, "; %u a %u", i, i + 1);

  const PlanariumGraph *graph = test_graph (chain->str);
  g_assert_cmpuint (test_walks (graph, "default", "?a a+ ?b . ?c a+ ?d . FILTER(?b = ?c and ?a = ?d)"), ==, 2000);
  g_assert_cmpuint (test_walks (graph, "default", "SELECT (COUNT(*) AS ?n) { ?x <a>+ ?y . ?y <a>+ ?x }"), ==, 2000);
  g_assert_cmpuint (test_walks (graph, "default", "SELECT ?r { ?n <a>+ ?r FILTER(?n = ?r) }"), ==, 2000);

  static const char *const spellings[] = {
    "MATCH (a)-[:a*]->(b), (c)-[:a*]->(d) WHERE b = c AND a = d RETURN count(*)",
    "MATCH (a)-[:a]->(b)-[:a*]->(a) RETURN a",
    "reach(?x, ?y) :- ?x a+ ?y ; reach(?x, ?y) . reach(?y, ?x)",
    "?x a+ ?y . ?y (a/a)+ ?x",
  };
  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++)
    g_assert_cmpuint (test_walks (graph, "default", spellings[i]), <, 20000);
}

static char *
random_cycle (GRand *random)
{
  static const char *const repeats[] = { "+", "*", "{2,}", "", "?" };
  g_autofree char *round = plm_random_path (random, 2, TRUE);
  GString *text = g_string_new (NULL);
  int n = g_rand_int_range (random, 1, 4);

  g_string_printf (text, "r(?v0, ?v%d) :- ", g_rand_int_range (random, 0, n));
  for (int i = 0; i < n; i++)
    {
      const char *repeat = repeats[g_rand_int_range (random, 0, i > 0 ? 5 : 3)];

      if (g_rand_boolean (random))
        g_string_append_printf (text, "?v%d (%s)%s ?v%d . ", i, round, repeat, (i + 1) % n);
      else
        g_string_append_printf (text, "?v%d (^(%s))%s ?v%d . ", (i + 1) % n, round, repeat, i);
    }
  return g_string_free (text, FALSE);
}

TEST (random_cycles_keep_their_answers)
{
  test_agrees_at_random ("fa +cycles", random_cycle, 100, 6);
  test_agrees_at_random ("fa +cycles wavefront.automaton=thompson", random_cycle, 30, 6);
}

static char *
random_check (GRand *random)
{
  g_autofree char *path = plm_random_path (random, 3, TRUE);

  return g_strdup_printf ("?x _ ?y . ?x %s ?y", path);
}

TEST (any_path_is_checked_from_both_ends)
{
  test_agrees_at_random ("seeding -concatenation -alternation -closure wavefront.force=both-ends", random_check, 100,
                         6);
}
