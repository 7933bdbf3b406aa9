/* Pruning, description queries, and the plans that follow a meta-level. */

#include "tests/meta/described.h"

static const char *
prune (const char *query)
{
  TestRun run = RUN ("prune", "--json", "--meta", cars ("design.xml"), query);
  JsonObject *result = test_json (run.out);

  g_assert_cmpstr (run.err, ==, "");
  return json_object_get_boolean_member (result, "empty") ? "empty" : json_object_get_string_member (result, "query");
}

TEST (example_4_8)
{
  g_assert_cmpstr (prune ("part*[prop[name=\"engine_id\"]]"), ==, "part.part[prop[name=\"engine_id\"]]");
  g_assert_cmpstr (prune ("part*[prop[name=\"wings\"]]"), ==, "empty");
}

TEST (an_attribute_that_the_meta_level_lacks_prunes_nothing)
{
  g_assert_cmpstr (prune ("//prop[@value = \"red\"]"), ==, "part.part.prop[value=\"red\"]");
  g_assert_cmpstr (prune ("part.part[name = \"x\"]"), ==, "part.part[name=\"x\"]");
  g_assert_cmpstr (prune ("part[name = \"x\"]"), ==, "empty");
}

TEST (inverses_negated_sets_and_comparisons)
{
  g_assert_cmpstr (prune ("?x [:prop]/(^_)+[category = \"car\"]/^part ?y"), ==,
                   "?x [:prop]/^prop/^part[category = \"car\"]/^part ?y");
  g_assert_cmpstr (prune ("?x !part ?y"), ==, "?x prop ?y");
  g_assert_cmpstr (prune ("part+[category > \"d\"]"), ==, "part.part[category > \"d\"]");
  g_assert_cmpstr (prune ("part+[category < \"b\"]"), ==, "empty");
}

TEST (nested_paths_and_rules_are_pruned)
{
  g_assert_cmpstr (prune ("part[_+[name = \"color\"]/^prop]"), ==, "part[part.prop[name=\"color\"].^prop]");
  g_assert_cmpstr (prune ("r(?x, ?y) :- ?x part/part ?y ; ?x r+ ?y"), ==, "r(?x, ?y) :- ?x part/part ?y ; r(?x, ?y)");
}

/* Turning a product into a path simplifies the first of these into the second. */
TEST (nested_paths_that_look_alike_keep_their_places)
{
  test_agrees (load_cars (), "meta", "_[(part+)+]|_._[part+|prop]|_._._[(_*)*]", 0);
  g_assert_cmpstr (test_rows (load_cars (), "meta", "_[(part+)+]"), ==, "car");
}

TEST (a_description_query_narrows_each_path)
{
  g_assert_cmpstr (prune ("?x _ ?y . ?y prop ?z"), ==, "?x part ?y . ?y prop ?z");
  g_assert_cmpstr (prune ("?x part ?y . ?x prop ?z"), ==, "empty");
  g_assert_cmpstr (prune ("?x prop ?y . P(?y, \"name\", ?n) . FILTER(?n > \"n\")"), ==, "empty");
}

TEST (patterns_of_cypher_are_described)
{
  g_assert_cmpstr (prune ("MATCH (x)-[:prop]->()-[:part]->(y) RETURN x"), ==, "empty");
  g_assert_cmpstr (prune ("MATCH (x)-[:prop]->()-[:part|prop*]->(y) RETURN x, count(*) ORDER BY x"), ==, "empty");
  g_assert_cmpstr (prune ("MATCH (x)-[:part]->()-[:prop]->(y) RETURN x"), !=, "empty");
  g_assert_cmpstr (prune ("MATCH (x)-[:prop]->()-[:part*0..]->(y) RETURN x"), !=, "empty");
  g_assert_cmpstr (prune ("MATCH (x)-[:prop]->(y) OPTIONAL MATCH (y)-[:part]->(z) RETURN x, z"), !=, "empty");
  g_assert_cmpstr (test_rows (load_cars (), "meta", "MATCH (x)-[:prop]->()-[:part]->(y) RETURN count(*)"), ==, "0");
}

TEST (an_empty_description_touches_no_edge)
{
  const PlanariumGraph *graph = load_cars ();
  const char *query = "?x part ?y . ?x prop ?z . E(?a, ?e, ?x)";

  g_assert_cmpuint (test_walks (graph, "fa", query), >, 0);
  g_assert_cmpuint (test_walks (graph, "fa +description", query), ==, 0);
}

/* One order has no subpart, though its meta node has. */
TEST (example_3_7)
{
  const PlanariumGraph *graph = load (
      (PlanariumSources){ LIST (test_file ("i.xml", "<part id='bare' meta='o1'/>")), LIST (cars ("design.xml")) });

  g_assert_cmpstr (test_rows (graph, "meta", "MATCH (a:part)-[:part LEFT]->(b) WHERE b IS NULL SELECT a"), ==, "bare");
  g_assert_cmpstr (test_rows (graph, "meta", "MATCH (a:part)-[:prop LEFT]->(b) SELECT a, b"), ==, "bare null");
}

TEST (the_steps_are_constructions)
{
  TestRun run = RUN ("automaton", "--meta", cars ("design.xml"), "--steps", "fsa-graph,fsa-query,semijoin,rpq",
                     "--json", "part*[prop[name=\"engine_id\"]]");
  JsonArray *steps = json_object_get_array_member (test_json (run.out), "steps");
  const int states[] = { 8, 2, 4, 4 };

  for (guint i = 0; i < G_N_ELEMENTS (states); i++)
    g_assert_cmpint (json_object_get_int_member (json_array_get_object_element (steps, i), "states"), ==, states[i]);
  assert_contains (run.out, "part.part[prop[name=\\\"engine_id\\\"]]");
}

TEST (guided_skips_the_steps_that_lead_nowhere)
{
  const PlanariumGraph *graph = load_cars ();
  const char *query = "_*[name = \"color\" and :prop]";

  g_assert_cmpuint (test_fires (graph, "fa +guided", query, "guided"), ==, 1);
  g_assert_cmpuint (test_walks (graph, "fa", query), ==, 7);
  g_assert_cmpuint (test_walks (graph, "fa +guided", query), ==, 5);
  g_assert_cmpuint (test_fires (graph, "fa +guided", "?x part/part ?y", "guided"), ==, 2);
  g_assert_cmpuint (test_fires (graph, "fa +guided guided.backward=false", "?x part/part ?y", "guided"), ==, 1);
  g_assert_cmpuint (test_fires (graph, "fa +guided prune.plain-edges=3", "?x part/part ?y", "guided"), ==, 0);
  g_assert_cmpuint (test_fires (graph, "fa +guided", "_*", "guided"), ==, 0);
  g_assert_cmpuint (test_fires (test_graph ("a p b"), "meta", "?x p/q ?y", "guided"), ==, 0);
}

TEST (extents_pass_on_what_another_atom_needs)
{
  const PlanariumGraph *graph = load_cars ();
  const char *query = "?x prop ?y . P(?y, \"name\", \"color\")";

  g_assert_cmpuint (test_fires (graph, "meta", query, "extents"), ==, 1);
  g_assert_cmpuint (test_walks (graph, "meta", query), <, test_walks (graph, "meta -extents", query));
  g_assert_cmpuint (test_fires (graph, "meta", "?x prop ?y . ?x prop ?z", "extents"), ==, 0);
  g_assert_cmpuint (test_fires (graph, "meta", "?x part/prop ?y", "extents"), ==, 0);
}

TEST (default_asks_the_meta_level_only_where_that_may_pay)
{
  const char *large = "generate:nodes=10000,edges=30000,labels=2";
  TestRun cheap = RUN ("explain", "-g", large, "--meta", "derive:labels", "n1 _/a ?y");

  g_assert_null (strstr (cheap.out, "M(Q)"));
  assert_contains (cheap.out, "(unnumbered)");
  assert_contains (RUN ("explain", "-g", large, "--meta", "derive:labels", "--with", "exhaustive", "n1 _/a ?y").out,
                   "M(Q)");
  assert_contains (RUN ("explain", "-g", large, "--meta", "derive:labels", "?x _+/a ?y").out, "M(Q)");
  assert_contains (
      RUN ("explain", "-g", "generate:nodes=20,edges=60,labels=2", "--meta", "derive:labels", "n1 _/a ?y").out, "M(Q)");
}
