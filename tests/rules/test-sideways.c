/* Magic sets, the semi-joins of Yannakakis, and predicate transfer. */

#include "tests/support/support.h"

#define DANGLING "a# r hub; hub s b#; c# s centre; centre t d#"
#define SMALL "1 a 2; 2 a 3; 3 a 1; 3 a 4; 1 b 2; 2 b 4; 4 b 4; 2 c 3; 4 c 1"

static guint
fires (const char *strategy, const char *rule, const char *query)
{
  test_agrees (test_graph (SMALL), strategy, query, 20);
  return test_fires (test_graph (SMALL), strategy, query, rule);
}

TEST (bindings_pass_into_closures_only)
{
  g_assert_cmpuint (fires ("magic-sets", "sideways", "?x b ?y . ?y a+ ?z"), ==, 1);
  g_assert_cmpuint (fires ("magic-sets", "sideways", "?x b ?y . ?x a* ?y"), ==, 2);
  g_assert_cmpuint (fires ("magic-sets", "sideways", "r(?s, ?t) :- ?s c ?m . ?m a+ ?t ; ?x b ?y . ?y r ?z"), ==, 1);
  g_assert_cmpuint (fires ("magic-sets", "sideways", "?x b ?y . ?y a ?z"), ==, 0);
  g_assert_cmpuint (fires ("magic-sets", "magic-set", "1 a+ 2"), ==, 2);
  g_assert_cmpuint (fires ("magic-sets", "magic-set", "?x a+ ?y"), ==, 0);
}

/* The ancestors of john. Under the right-linear rule, those of his three ancestors are derived too, and no others. */
TEST (magic_sets_restrict_the_ancestor_rules)
{
  const PlanariumGraph *graph = test_graph ("john par ann; ann par bob; bob par cy; di par ed; ed par fay; fay par gil;"
                                            "gil par hal; hal par ida; ida par bob");
  const char *query = "john par+ ?y", *right_linear = "magic-sets magic-set.left-linear=false -closure";

  g_assert_cmpstr (test_rows (graph, right_linear, query), ==, "ann; bob; cy");
  g_assert_cmpuint (test_walks (graph, "magic-sets", query), ==, 3);

  /* The magic set, the facts for its members, and the answers among those. */
  g_assert_cmpuint (test_walks (graph, right_linear, query), ==, 3 + (3 + 2 + 1) + 3);
  g_assert_cmpuint (test_walks (graph, right_linear, "?x par+ fay"), ==, 2);
  g_assert_cmpuint (test_walks (graph, "alpha-ra", query), >, 30);
}

TEST (each_atom_may_be_the_root_of_the_join_tree)
{
  static const char *const strategies[] = { "yannakakis", "predicate-transfer" };

  for (gsize i = 0; i < G_N_ELEMENTS (strategies); i++)
    {
      g_assert_cmpuint (fires (strategies[i], strategies[i], "?x b ?y . ?y a+ ?z . ?z c ?w . FILTER(?x != ?w)"), ==, 3);
      g_assert_cmpuint (fires (strategies[i], strategies[i], "q(?x) :- ?x b ?y . ?y a* ?z . ?z c ?x . ?z a ?w"), ==, 4);
      g_assert_cmpuint (fires (strategies[i], strategies[i], "?x b ?y . ?z a+ ?w"), ==, 0);
      g_assert_cmpuint (fires (strategies[i], strategies[i], "?x a+ ?y"), ==, 0);
    }
  g_assert_cmpuint (fires ("yannakakis", "reducer", "q(?x) :- ?x a+ ?y"), ==, 1);
  g_assert_cmpuint (fires ("yannakakis", "reducer", "?x a+ ?y"), ==, 0);
}

/* A graph with these @edges for each number below @n, which stands wherever they have a #. */
static const PlanariumGraph *
repeated (const char *once, const char *edges, guint n)
{
  g_autoptr (GString) triples = g_string_new (once);
  g_auto (GStrv) pieces = g_strsplit (edges, "#", -1);

  for (guint i = 0; i < n; i++)
    {
      g_autofree char *number = g_strdup_printf ("%u", i), *copy = g_strjoinv (number, pieces);

      g_string_append_printf (triples, "; %s", copy);
    }
  return test_graph (triples->str);
}

/* Either pair of neighbours joins to n² rows, of which none has a partner in the third atom. */
TEST (semi_joins_remove_the_dangling_rows_that_every_join_order_meets)
{
  const PlanariumGraph *graph = repeated ("1 r 2; 2 s 3; 3 t 4", DANGLING, 40);
  const char *query = "?w r ?x . ?x s ?y . ?y t ?z";

  g_assert_cmpstr (test_rows (graph, "yannakakis", query), ==, "1 2 3 4");
  g_assert_cmpuint (test_walks (graph, "alpha-ra", query), >, 40 * 40);
  g_assert_cmpuint (test_walks (graph, "yannakakis", query), <, 4 * 40);
  g_assert_cmpuint (test_walks (graph, "predicate-transfer", query), <, 8 * 40);
}

TEST (default_turns_to_semi_joins_where_few_walks_lead_through)
{
  const PlanariumGraph *graph = repeated ("1 r 2; 5 u 2; 2 s 3; 3 t 4", DANGLING, 600);
  const char *const queries[] = { "?w r ?x . ?x s ?y . ?y t ?z", "?w r/s/t ?z", "?z ^t/^s/(^r|^u) ?w",
                                  "SELECT ?w ?z { ?w <r> ?x . ?x <s> ?y . ?y <t> ?z FILTER (?w != ?z) }" };

  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    {
      g_assert_cmpstr (test_rows (graph, "default", queries[i]), ==, test_rows (graph, "yannakakis", queries[i]));
      g_assert_cmpuint (test_walks (graph, "default", queries[i]), <, 10 * 600);
    }
  g_assert_cmpuint (test_walks (graph, "default adaptive.reduce=false", queries[0]), >, 600 * 600);
}

TEST (default_keeps_its_plan_where_the_answer_is_large)
{
  const PlanariumGraph *graph = repeated ("1 r 2", "a# r hub; hub s b#; b# t end", 1200);
  const char *query = "?w r/s/t ?z";

  g_assert_cmpuint (test_walks (graph, "default", query), ==,
                    test_walks (graph, "default adaptive.reduce=false", query));
}

TEST (a_semi_join_through_a_closure_walks_each_edge_once)
{
  const PlanariumGraph *graph = repeated ("1 a 2; 2 a 3; 3 a 4; 4 b 5", "s# a 1", 50);

  g_assert_cmpuint (test_walks (graph, "yannakakis +estimator:exact", "q(?x) :- ?x a+ ?y . ?y b ?z"), ==, 1 + 53);
}

/* The join graph of TPC-H's Q5, which has a cycle: the customer and the supplier are of one nation. */
TEST (predicates_transfer_across_a_cyclic_join_graph)
{
  const PlanariumGraph *graph = repeated (
      "japan region asia; peru region america; s nation japan; c home japan; o customer c; l order o; l supplier s",
      "s# nation peru; c# home peru; o# customer c#; l# order o#; l# supplier s#", 100);
  const char *query = "q(?l, ?n) :- ?n region asia . ?s nation ?n . ?c home ?n . ?o customer ?c . ?l order ?o"
                      " . ?l supplier ?s";

  g_assert_cmpstr (test_rows (graph, "predicate-transfer", query), ==, "l japan");
  g_assert_cmpuint (test_walks (graph, "predicate-transfer", query), <, 60);

  /* A filter that is too small passes many rows, and the joins remove them. */
  const char *wide = "?s nation ?n . ?l supplier ?s . ?l order ?o";
  test_agrees (graph, "predicate-transfer predicate-transfer.bits-per-row=1", wide, 0);
  g_assert_cmpuint (test_walks (graph, "predicate-transfer predicate-transfer.bits-per-row=1", wide), >,
                    test_walks (graph, "predicate-transfer predicate-transfer.bits-per-row=64", wide));
}
