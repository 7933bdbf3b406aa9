/* Listing by the operator that counts, and the turn to it. */

#include "tests/support/support.h"

#define ALONE "fa -join -adjacency -selection +trie-join"

static const char *
take_text (GString *text)
{
  return planarium_arena_adopt (test_arena (), g_string_free (text, FALSE), g_free);
}

TEST (it_lists_a_whole_join)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 a 3; 3 a 1; 3 b 4");

  g_assert_cmpuint (test_fires (graph, "fa +trie-join", "?x a ?y . ?y b ?z", "trie-join"), ==, 1);
  g_assert_cmpuint (test_fires (graph, "fa +trie-join", "?x a+ ?y", "trie-join"), ==, 0);
  g_assert_cmpuint (test_fires (graph, "fa +trie-join", "1 a 2 . 3 b 4", "trie-join"), ==, 0);
  g_assert_cmpstr (test_rows (graph, ALONE, "q(?z, ?x, ?x) :- ?x a ?y . ?y b ?z"), ==, "4 2 2");
  g_assert_cmpstr (test_rows (graph, ALONE, "SELECT ?y { ?x <a> ?y . ?y <b> ?z . ?z <b> ?w }"), ==, "");
  test_agrees (graph, ALONE, "ASK { ?x <a> ?y . ?y <b> ?z . ?z <b> ?w }", 0);
  test_agrees (graph, ALONE, "ASK { ?x <a> ?y . ?y <b> ?z }", 0);
}

static const char *
random_pattern (GRand *random)
{
  static const char *const heads[] = { "*", "?v0", "DISTINCT ?v1", "DISTINCT ?v0 ?v4" };
  GString *text = g_string_new (NULL);

  g_string_printf (text, "SELECT %s {", heads[g_rand_int_range (random, 0, G_N_ELEMENTS (heads))]);
  for (gint32 i = 1, n = g_rand_int_range (random, 6, 9); i < n; i++)
    g_string_append_printf (text, " ?v%d <%c> ?v%d .", g_rand_int_range (random, 0, MIN (i, 6)),
                            g_rand_boolean (random) ? 'a' : 'b', i < 6 ? i : g_rand_int_range (random, 0, 6));
  return take_text (g_string_append (text, g_rand_boolean (random) ? " FILTER (?v1 != ?v5) }" : " }"));
}

TEST (it_stops_at_its_first_rows_and_jumps_over_none)
{
  for (guint32 seed = 0; seed < 60; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      GString *edges = g_string_new ("0 a 1; 1 b 0");

      for (guint i = 0; i < 18; i++)
        g_string_append_printf (edges, "; %d %c %d", g_rand_int_range (random, 0, 6), "ab"[i % 2],
                                g_rand_int_range (random, 0, 6));

      const PlanariumGraph *graph = test_graph (take_text (edges));
      const char *query = random_pattern (random), *all = test_rows (graph, "reference", query);
      g_auto (GStrv) rows = g_strsplit (all, "; ", -1);
      g_autofree char *every = g_strconcat (query, " LIMIT 100000", NULL), *few = g_strconcat (query, " LIMIT 3", NULL);
      g_auto (GStrv) first = g_strsplit (test_rows (graph, ALONE, few), "; ", -1);

      g_assert_cmpstr (test_rows (graph, ALONE, every), ==, all);
      g_assert_cmpuint (g_strv_length (first), ==, MIN (g_strv_length (rows), 3));
      for (char **row = first; *row != NULL; row++)
        g_assert_true (g_strv_contains ((const char *const *) rows, *row));
    }
}

/* Every walk from a c-edge into the clique is a dead end, which shows only after twelve steps. */
TEST (default_turns_to_it_where_a_long_pattern_meets_dead_ends)
{
  GString *edges = g_string_new ("s c p0; p12 b end"), *query = g_string_new ("SELECT * { ?s <c> ?v0 . ?v12 <b> ?e");

  for (guint i = 0; i < 12; i++)
    {
      g_string_append_printf (edges, "; p%u a p%u; s%u c k%u; l%u b e%u", i, i + 1, i, i % 6, i % 6, i);
      g_string_append_printf (query, " . ?v%u <a> ?v%u", i, i + 1);
    }
  for (guint i = 0; i < 36; i++)
    g_string_append_printf (edges, "; k%u a k%u; l%u a l%u", i / 6, i % 6, i / 6, i % 6);

  const PlanariumGraph *graph = test_graph (take_text (edges));
  const char *text = take_text (g_string_append (query, " } LIMIT 2"));
  g_assert_cmpstr (test_rows (graph, "default", text), ==, "s p0 p12 end p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11");
  g_assert_cmpuint (test_walks (graph, "default", text), <, 1000000);
}
