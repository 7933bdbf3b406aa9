/* Where each rewrite of paths must and must not fire. */

#include "query/form/print.h"
#include "tests/support/support.h"
#include "verify/random/random.h"

static const char *
rewritten (const PlanariumGraph *graph, const char *strategy, const char *query)
{
  PlmJob *job = test_job (graph, strategy, query);

  plm_job_rewrite (job);
  return planarium_arena_adopt (test_arena (), plm_print_query (job->query), g_free);
}

TEST (simplify_drops_only_a_path_that_stands_twice)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 a 1; 2 a 3");

  g_assert_cmpstr (rewritten (graph, "fa +simplify", "?x a+ ?y . ?x a/a* ?y"), ==, rewritten (graph, "fa", "?x a+ ?y"));
  g_assert_cmpstr (rewritten (graph, "fa +simplify", "?x a+ ?y . ?y a+ ?x"), ==,
                   rewritten (graph, "fa", "?x a+ ?y . ?y a+ ?x"));
}

TEST (a_loop_goes_only_if_its_body_cannot_follow_itself)
{
  static const char *const cases[][2] = {
    { "a+", "a" },
    { "a*", "a?" },
    { "(a/b)+/c", "a/b/c" },
    { "(a|c)+", "a|c" },
    { "b[a+]", "b[a]" },
    { "a{1,3}", "a" },
    { "b+", "b+" },
    { "(a|b)+", "(a|b)+" },
    { "(a/^a)+", "(a/^a)+" },
    { "(a|^a)+", "(a|^a)+" },
    { "(b?/a)+", "(b?/a)+" },
    { "_+", "_+" },
    { "a{2,3}", "a{2,3}" },
  };
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 b 3; 3 b 4; 4 c 5");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_assert_cmpstr (rewritten (graph, "fa +idle-loops", cases[i][0]), ==, rewritten (graph, "fa", cases[i][1]));
      test_agrees (graph, "fa +idle-loops", cases[i][0], 0);
    }
}

/* A query, and what it becomes; NULL if it stays. */
typedef const char *Rewriting[2];

static void
check_rewritings (const char *strategy, const Rewriting *cases, gsize n)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 b 3; 3 b 4; 4 c 5; 1 c 4; 2 a 3; 4 a 1");

  for (gsize i = 0; i < n; i++)
    {
      g_assert_cmpstr (rewritten (graph, strategy, cases[i][0]), ==,
                       rewritten (graph, "fa", cases[i][cases[i][1] != NULL]));
      test_agrees (graph, strategy, cases[i][0], 0);
    }
}

TEST (paths_fuse_only_at_a_hidden_variable_outside_cycles)
{
  static const Rewriting cases[] = {
    { "r(?x, ?z) :- ?x a ?y . ?y b+ ?z", "r(?x, ?z) :- ?x a/b+ ?z" },
    { "r(?x, ?z) :- ?y a ?x . ?z b/c ?y", "r(?x, ?z) :- ?z b/c/a ?x" },
    { "r(?w) :- 1 a ?x . ?x b ?y . ?y b ?w", "r(?w) :- 1 a/b/b ?w" },
    { "r(?x, ?z) :- ?x a ?y . ?y b ?z ; ?u r+ ?v", "r(?x, ?z) :- ?x a/b ?z ; ?u r+ ?v" },
    { "?x a ?y . ?y b ?z" },
    { "r(?x, ?z) :- ?x a ?y . ?y b ?z . ?y a ?w" },
    { "r(?x, ?z) :- ?x a ?y . ?y b ?z . FILTER(?y != \"2\")" },
    { "r(?x, ?z) :- ?x a ?y . ?y b+ ?z . ?x c ?z" },
    { "r(?x) :- ?x a ?y . ?y b ?x" },
    { "r(?x) :- ?x a ?y . ?z a ?y . FILTER(?x != ?z)" },
    { "r(?x) :- ?x a ?y . ?y b+ ?y" },
    { "r(?x, ?z) :- ?x a{$p < 1} ?y . ?y b{$p > 2} ?z" },
  };

  check_rewritings ("fa +fusion", cases, G_N_ELEMENTS (cases));
}

TEST (a_path_is_cut_short_only_at_an_end_that_nothing_needs)
{
  static const Rewriting cases[] = {
    { "r(?x) :- ?x a/b+ ?y", "r(?x) :- ?x a/b ?y" },
    { "r(?x) :- ?x a+/b*/c? ?y", "r(?x) :- ?x a ?y" },
    { "r(?y) :- ?x (a+|c{2,5})/b+ ?y", "r(?y) :- ?x (a|c/c)/b+ ?y" },
    { "r(?x) :- ?x (a/b+){2,} ?y", "r(?x) :- ?x a/b+/a/b ?y" },
    { "?x a[b+/c*] ?y", "?x a[b] ?y" },
    { "?x a/b+ ?y" },
    { "r(?x) :- ?x b+ 4" },
    { "r(?x) :- ?x b+/c ?y" },
    { "r(?x) :- ?x b+ ?y . ?y c ?z" },
    { "r(?x) :- ?x c ?z . ?y a+ ?y" },
  };

  check_rewritings ("fa +open-ends", cases, G_N_ELEMENTS (cases));
}

TEST (only_a_rule_that_is_a_path_is_written_out)
{
  static const Rewriting cases[] = {
    { "r(?x, ?y) :- ?x a/b ?y ; 1 r+ ?z", "1 (a/b)+ ?z" },
    { "r(?x, ?y) :- ?x a ?y ; r(?x, ?y) :- ?y c ?x ; ?u ^r/b ?v", "?u (^a|c)/b ?v" },
    { "r(?x, ?y) :- ?x a ?y . ?x c ?z ; 1 r+ ?z" },
    { "r(?x, ?x) :- ?x a ?y ; 1 r+ ?z" },
    { "r(?x, ?y) :- ?x a{$p < 1} ?y ; 1 r+ ?z" },
  };

  check_rewritings ("fa +unfolding", cases, G_N_ELEMENTS (cases));
}

static char *
random_chain (GRand *random)
{
  GString *text = g_string_new (NULL);
  int n = g_rand_int_range (random, 1, 5);

  g_string_printf (text, "r(?v%d, ?v%d) :- ", g_rand_int_range (random, 0, n + 1), g_rand_int_range (random, 0, n + 1));
  for (int i = 0; i < n; i++)
    {
      g_autofree char *path = plm_random_path (random, 2, TRUE);
      int turned = g_rand_boolean (random);

      g_string_append_printf (text, "?v%d %s ?v%d . ", i + turned, path, i + !turned);
    }
  return g_string_free (text, FALSE);
}

TEST (random_chains_keep_their_answers) { test_agrees_at_random ("fa +fusion +open-ends", random_chain, 300, 0); }

TEST (a_search_of_the_whole_document_starts_anywhere)
{
  const char *document = test_file ("d.xml", "<a><b><c/></b><c><b/></c></a>");
  const PlanariumGraph *alone = test_load ((const char *const[]){ document, NULL });
  const PlanariumGraph *joined = test_load ((const char *const[]){ document, test_file ("e.tsv", "x\tc\ty\n"), NULL });

  g_assert_true (test_rewrites (alone, "fa +descendants", "//b//c", "descendants"));
  g_assert_true (test_rewrites (alone, "fa +descendants", "//b | //c[b]", "descendants"));
  g_assert_true (test_rewrites (alone, "fa +descendants", "_*/c?", "descendants"));
  g_assert_false (test_rewrites (alone, "fa +descendants", "/a//c", "descendants"));
  g_assert_false (test_rewrites (alone, "fa +descendants", "_+/a", "descendants"));
  g_assert_false (test_rewrites (alone, "fa +descendants", "(!b)*/c", "descendants"));
  g_assert_false (test_rewrites (alone, "fa +descendants", "?x _*/c ?y", "descendants"));
  g_assert_false (test_rewrites (joined, "fa +descendants", "//c", "descendants"));
  g_assert_cmpuint (test_walks (alone, "default", "//c"), ==, 2);
}

static const char *
cypher_chain (const char *match, guint n)
{
  GString *text = g_string_new (match);

  g_string_append (text, " (v0)");
  for (guint i = 1; i <= n; i++)
    g_string_append_printf (text, "-[:a]->(v%u)", i);
  return planarium_arena_adopt (test_arena (), g_string_free (g_string_append (text, " RETURN DISTINCT v0"), FALSE),
                                g_free);
}

TEST (the_parts_of_a_long_query_become_one_where_they_fit)
{
  const PlanariumGraph *graph = test_graph ("1 a 2; 2 a 1; 3 a 1; 4 a 5");
  const char *fits = cypher_chain ("MATCH REPEATABLE ELEMENTS", 60);

  g_assert_null (strstr (rewritten (graph, "default", fits), "part("));
  g_assert_nonnull (strstr (rewritten (graph, "default -unnesting", fits), "part("));
  g_assert_nonnull (strstr (rewritten (graph, "default", cypher_chain ("MATCH", 40)), "part("));
  g_assert_cmpstr (test_rows (graph, "default", fits), ==, "1; 2; 3");
}

TEST (the_parts_leave_room_for_the_scans_of_their_tests)
{
  const PlanariumGraph *graph = test_load ((const char *const[]){
      test_file ("e.tsv", "source\tlabel\ttarget\nn\ta\tn\n"), test_file ("n.csv", "id,k\nn,1\n"), NULL });
  g_autoptr (GString) query = g_string_new ("MATCH REPEATABLE ELEMENTS (v0)");

  for (guint i = 1; i <= 70; i++)
    g_string_append_printf (query, "-[:a]->(v%u {k: 1})", i);
  g_assert_cmpstr (test_rows (graph, "default", g_string_append (query, " RETURN DISTINCT v0")->str), ==, "n");
}
