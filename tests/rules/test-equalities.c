/* Equalities as joins and constants, value joins and the index: where they fire, and that `=` keeps its meaning. */

#include "query/form/print.h"
#include "tests/support/support.h"

#include <planarium/equality.h>

#define WITH_ALL "waveguide +nodes +equalities +value-join +index +disjunction"

static const char *
rewritten (const PlanariumGraph *graph, const char *query)
{
  PlmJob *job = test_job (graph, "fa +equalities", query);

  plm_job_rewrite (job);
  test_agrees (graph, "fa +equalities", query, 0);
  test_agrees (graph, "default", query, 4);
  return planarium_arena_adopt (test_arena (), plm_print_query (job->query), g_free);
}

/* The names 1 and x are also values of k. */
static const PlanariumGraph *
things (void)
{
  return test_load ((const char *const[]){
      test_file ("nodes.csv", "id:ID,:LABEL,k,n:double,many:string[],t:boolean\n"
                              "1,N,1,1,a;b,true\n2,N,x,2.5,b;c,false\nx,N,true,-0.0,a;b;c,true\n4,M,x,0,,\n"
                              "5,M,,9007199254740993,d,false\n6,N,1,9007199254740992,x,\n"),
      test_file ("edges.csv", "source,label,target,k\n1,p,2,1\n2,p,x,x\nx,p,1,\nx,q,4,1\n4,p,5,2\n6,q,6,x\n"), NULL });
}

static const PlanariumGraph *
literals (void)
{
  return test_load ((const char *const[]){
      test_file (
          "values.ttl",
          "@prefix : <http://e/> . @prefix x: <http://www.w3.org/2001/XMLSchema#> .\n"
          ":a :v 1, 01, 1.0, 1e0, '1', '1'@en, 0.1, '0.1'^^x:float, 0.1e0, 'NaN'^^x:double, true, '1'^^x:boolean .\n"
          ":b :v 16777217, '16777216'^^x:float, 16777216, '-0'^^x:double, 0, 'INF'^^x:double, 'INF', 'z'^^:t .\n"
          ":c :v '2020-01-01T01:00:00+01:00'^^x:dateTime, '2020-01-01T00:00:00Z'^^x:dateTime, :a, 'http://e/a',\n"
          "  '2020-01-01Z'^^x:date, '2020-01-01Z', 'P1Y'^^x:duration, 'P12M'^^x:yearMonthDuration,\n"
          "  'P400Y'^^x:duration, 'P146097D'^^x:duration . :a :p :b . :b :p :c ."),
      NULL });
}

TEST (an_equality_of_nodes_leaves_no_filter)
{
  static const char *const queries[] = {
    "?a p+ ?b . ?c p+ ?d . FILTER(?b = ?c and ?a = ?d)",
    "?a p+ ?b . FILTER(?a = \"1\")",
    "?a p* ?b . FILTER(\"absent\" = ?a)",
    "P(?a, \"k\", ?v) . P(?b, \"many\", ?w) . FILTER(?v = ?w)",
    "P(?a, \"n\", ?v) . FILTER(?v = 1.0)",
    "SELECT ?r { ?n <p>+ ?r FILTER(?n = <2>) }",
    "SELECT ?r { ?n <p>+ ?r FILTER(?n = ?r) }",
    "SELECT ?r { ?n <p>+ ?r FILTER(?n IN (<2>, <x>, <2>, <absent>) && (?r = <1> || sameTerm(?r, <5>))) }",
    "SELECT * { ?a <p> ?b OPTIONAL { ?c <q> ?d FILTER(?c = ?b) } }",
    "SELECT * { ?a <p> ?b FILTER NOT EXISTS { ?c <p>+ ?d FILTER(?c = ?b && ?d = <1>) } }",
    "SELECT * { { SELECT ?a (COUNT(*) AS ?n) { ?a <p>+ ?b } GROUP BY ?a } ?c <q> ?d FILTER(?a = ?c) }",
    "MATCH (a)-[:p]->(b), (c)-[:q]->(d) WHERE b = c AND a = '2' SELECT d",
    "MATCH (a), (b) WHERE a = b RETURN count(*)",
    "MATCH (a)-[*1..3]->(b) WHERE a = b RETURN count(*)",
  };
  const PlanariumGraph *graph = things ();

  for (gsize i = 0; i < G_N_ELEMENTS (queries); i++)
    g_assert_cmpstr (strstr (rewritten (graph, queries[i]), "FILTER"), ==, NULL);
}

TEST (an_equality_that_is_no_identity_stays)
{
  const PlanariumGraph *graph = things (), *rdf = literals ();

  assert_contains (rewritten (graph, "?a p ?b . P(?c, \"k\", ?v) . FILTER(?a = ?v)"), "FILTER");
  assert_contains (rewritten (graph, "?a p ?b . FILTER(?a = 1)"), "FILTER");
  assert_contains (rewritten (graph, "SELECT * { ?a <p> ?b FILTER(?a = <1> || ?b = <1>) }"), "FILTER");
  assert_contains (
      rewritten (graph, "SELECT * { ?a <p> ?b OPTIONAL { ?a <q> ?c } OPTIONAL { ?b <q> ?d } FILTER(?c = ?d) }"),
      "FILTER");
  assert_contains (rewritten (rdf, "SELECT * { ?a <http://e/v> ?x . ?b <http://e/v> ?y FILTER(?x = ?y) }"), "FILTER");
  assert_contains (rewritten (rdf, "SELECT * { ?a <http://e/v> ?x FILTER(?x = 1) }"), "FILTER");
  assert_contains (rewritten (rdf, "?a v ?x . ?b p ?c . FILTER(?x = ?b)"), "FILTER");
  g_assert_null (strstr (rewritten (rdf, "?a p+ ?x . ?b p ?c . FILTER(?x = ?c)"), "FILTER"));
  g_assert_null (
      strstr (rewritten (rdf, "SELECT * { ?a <http://e/v> ?x . ?b <http://e/p> ?c FILTER(?x = ?b) }"), "FILTER"));
  g_assert_null (strstr (rewritten (rdf, "SELECT * { ?a <http://e/v> ?x FILTER(?x IN ('1', '1'@en)) }"), "FILTER"));
}

static guint
count_equalities (const PlanariumGraph *graph, const char *query)
{
  PlmJob *job = test_job (graph, "fa +early-filter +negations +equalities", query);
  guint n = 0;

  plm_job_rewrite (job);
  test_agrees (graph, "default", query, 4);

  const PlanariumQuery *body = job->query;
  while (planarium_query_atoms_of_kind (body, PLANARIUM_ATOM_DERIVED) != 0)
    body =
        body->atoms[planarium_atoms_first (planarium_query_atoms_of_kind (body, PLANARIUM_ATOM_DERIVED))].derived->body;
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (body, PLANARIUM_ATOM_FILTER))
    n += planarium_expression_is_equality (body->atoms[i].condition) != FALSE;
  return n;
}

TEST (an_implied_equality_is_stated)
{
  static const char *const implying[] = {
    "MATCH (a), (b) WHERE NOT a.k <> b.k RETURN a, b",
    "MATCH (a), (b) WHERE NOT a.many <> b.many SELECT a, b",
    "MATCH (a), (b) WHERE NOT (a.k <> b.k OR a.n > 1) SELECT a, b",
    "MATCH (a), (b) WHERE a.n <= b.n AND a.n >= b.n RETURN a, b",
    "MATCH (a), (b) WHERE a.k <= b.k AND b.k <= a.k SELECT a, b",
    "MATCH (a), (b) WHERE a.k IN [b.k] RETURN a, b",
    "MATCH (a), (b) WHERE (a.k = b.k AND a.t) OR (b.k = a.k AND b.n > 2) RETURN a, b",
    "MATCH (a), (b) WITH a, b, a.k = b.k AS same WHERE same RETURN a, b",
    "MATCH (a), (b) WITH a.n + 1.5 AS x, b WHERE x = b.n RETURN b",
  };
  static const char *const others[] = {
    "MATCH (a), (b) WHERE a.many <= b.many AND a.many >= b.many SELECT a, b",
    "MATCH (a), (b) WHERE NOT a.n < b.n AND NOT a.n > b.n RETURN a, b",
    "MATCH (a), (b) WHERE NOT (a.k <> b.k AND a.n > 1) RETURN a, b",
    "MATCH (a), (b) WHERE a.k = b.k OR a.n > 1 RETURN a, b",
  };
  const PlanariumGraph *graph = things (), *rdf = literals ();

  for (gsize i = 0; i < G_N_ELEMENTS (implying); i++)
    g_assert_cmpuint (count_equalities (graph, implying[i]), ==, 1);
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    g_assert_cmpuint (count_equalities (graph, others[i]), ==, 0);

  g_assert_cmpuint (count_equalities (graph, "MATCH (a), (b) WHERE a.n - b.n = 1.5 SELECT a, b"), ==, 2);

  /* 2⁵³ + 1 less the double 2⁵³ is 0, though the two are not equal. */
  g_assert_cmpuint (count_equalities (graph, "MATCH (a), (b) WHERE a.n - b.n = 0 RETURN a, b"), ==, 2);
  g_assert_cmpuint (count_equalities (rdf, "SELECT * { ?a <http://e/v> ?x . ?b <http://e/v> ?y FILTER(?x - ?y = 0) }"),
                    ==, 2);
}

TEST (a_name_identifies_a_resource_but_no_literal)
{
  assert_contains (rewritten (things (), "SELECT * { ?a <p>+ ?b FILTER(STR(?a) = STR(?b)) }"), "?a p+ ?a");
  assert_contains (rewritten (things (), "SELECT * { ?a <p>+ ?b FILTER('x' = STR(?a)) }"), "x p+ ?b");
  assert_contains (rewritten (literals (), "SELECT * { ?a <http://e/v> ?x FILTER(STR(?x) = 'http://e/a') }"), " ?x . ");
}

static void
check_rule (const PlanariumGraph *graph, const char *rule, const char *query, gboolean fires)
{
  PlmJob *job = test_job (graph, WITH_ALL " -equalities", query);
  guint n = 0;

  g_assert_true (plm_job_expand (job, NULL));
  for (guint i = 0; i < job->memo->alternatives->len; i++)
    n += g_str_equal (((const PlanariumAlternative *) job->memo->alternatives->pdata[i])->rule->module.name, rule);
  if ((n > 0) != fires)
    g_test_fail_printf ("`%s` offers %u plans for %s", rule, n, query);
  test_agrees (graph, WITH_ALL " -equalities", query, 40);
}

TEST (a_value_join_keeps_the_meaning_of_each_dialect)
{
  static const char *const on_things[] = {
    "MATCH (a:N), (b) WHERE a.k = b.k SELECT a, b",
    "MATCH (a), (b) WHERE a.many = b.many SELECT a, b",
    "MATCH (a), (b) WHERE a.k = b SELECT a, b",
    "MATCH (a), (b) WHERE a.n = b.n AND a.t = b.t RETURN a, b",
    "MATCH (a), (b) WHERE a.k = b.t RETURN a, b",
    "MATCH (a), (b) WHERE a.n + 1.5 = b.n RETURN a, b",
    "MATCH (a), (b) WHERE [a.k, 1] = [b.k, 1.0] RETURN a, b",
    "MATCH (a), (b), (c) WHERE a.k = c.k AND b.t = c.t RETURN a, b, c",
    "MATCH (a)-[:p]->(h), (b)-[:p|q]-(h) WHERE a.t = b.t RETURN a, b",
    "MATCH (a) WHERE EXISTS { MATCH (b:M) WHERE b.k = a.k } RETURN a",
    "r(?a) :- ?a p ?b . P(?c, \"k\", ?v) . FILTER(?b = ?v)",
  };
  static const char *const on_literals[] = {
    "SELECT * { ?a <http://e/v> ?x . ?b <http://e/v> ?y FILTER(?x = ?y) }",
    "SELECT * { ?a <http://e/v> ?x . ?a <http://e/v> ?y FILTER(?x * 1 = ?y) }",
    "SELECT * { ?a <http://e/v> ?x . ?b <http://e/v> ?y FILTER(sameTerm(?x, ?y)) }",
    "SELECT * { ?a <http://e/v> ?x . ?b <http://e/v> ?y FILTER(STR(?x) = ?y) }",
    "?a v ?x . ?b v ?y . FILTER(?x = ?y)",
    "MATCH (a)-->(x), (b)-->(y) WHERE x = y RETURN x, y",
  };
  const PlanariumGraph *graph = things (), *rdf = literals ();

  for (gsize i = 0; i < G_N_ELEMENTS (on_things); i++)
    check_rule (graph, "value-join", on_things[i], TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (on_literals); i++)
    check_rule (rdf, "value-join", on_literals[i], TRUE);
  check_rule (graph, "value-join", "MATCH (a), (b) WHERE a.k < b.k SELECT a, b", FALSE);
  check_rule (graph, "value-join", "MATCH (a), (b) WHERE a.n + b.n = 1 SELECT a, b", FALSE);
}

TEST (only_a_disjunction_of_equalities_is_split)
{
  const PlanariumGraph *graph = things ();

  check_rule (graph, "disjunction", "MATCH (a), (b) WHERE a.k = b.k OR a.n = b.n SELECT a, b", TRUE);
  check_rule (graph, "disjunction", "MATCH (a), (b) WHERE a.k = b.k OR a = b OR a.t = true RETURN a.k, count(*)", TRUE);
  check_rule (graph, "disjunction", "SELECT ?b { ?a <p>+ ?b FILTER(?a = <x> || ?b = <1>) }", TRUE);
  check_rule (graph, "disjunction", "MATCH (a), (b) WHERE a.k IN [b.k, b.n] RETURN a, b", TRUE);
  check_rule (graph, "disjunction", "MATCH (a), (b) WHERE a.k = b.k OR (a.k IS NULL AND b.k IS NULL) RETURN a, b",
              TRUE);
  check_rule (graph, "disjunction", "SELECT * { ?a <p>* ?b FILTER(?a = ?b || ?a = <absent>) }", TRUE);
  check_rule (graph, "disjunction", "MATCH (a), (b) WHERE a.k = b.k OR a.n < b.n SELECT a, b", FALSE);
  check_rule (graph, "disjunction", "MATCH (a) WHERE a.k = 'x' OR a.n = 1 SELECT a", FALSE);
}

TEST (the_index_serves_a_value_that_is_known_first)
{
  static const char *const served[] = {
    "P(?a, \"k\", \"x\")",
    "r(?a, ?b) :- P(?a, \"k\", ?v) . P(?b, \"k\", ?v)",
    "r(?a, ?b) :- P(?a, \"many\", ?v) . P(?b, \"many\", ?v)",
    "P(?a, \"absent\", 1)",
    "P(?a, \"k\", ?v) . P(?b, \"many\", ?v)",
    "?a [many = \"b\"]/p+ ?b",
    "?a p+[k = \"x\"] ?b",
    "MATCH (a:N) WHERE a.n = 0 SELECT a",
    "MATCH (a {t: true}) RETURN a",
    "MATCH (a {k: true}) RETURN a",
    "MATCH (a {n: 1.0})-->(b) RETURN b",
    "MATCH (a)-[e {k: 'x'}]->(b) RETURN a, b",
    "MATCH (a) WHERE a.k IN ['x', '1', 1] RETURN a",
    "MATCH (a) WHERE a.many = 'a' OR a.many = 'b' SELECT a",
  };
  static const char *const unserved[] = {
    "P(?a, \"k\", ?v)",
    "P(?a, \"label\", \"p\")",
    "MATCH (a) WHERE a.n > 1 SELECT a",
    "MATCH (a) WHERE a.k = 'x' OR a.n = 1 SELECT a",
  };
  const PlanariumGraph *graph = things ();

  for (gsize i = 0; i < G_N_ELEMENTS (served); i++)
    check_rule (graph, "index", served[i], TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (unserved); i++)
    check_rule (graph, "index", unserved[i], FALSE);
}

TEST (a_closure_grows_from_the_nodes_that_pass_a_filter_on_one_end)
{
  static const char *const served[] = { "SELECT * { ?a <p>+ ?b FILTER(STR(?a) = 'x') }",
                                        "?a p*/q ?b . FILTER(?a > \"1\") . FILTER(?b != \"6\")" };
  static const char equated[] = "SELECT * { ?a <p>+ ?b FILTER(STRLEN(STR(?a)) = STRLEN(STR(?b))) }";
  const PlanariumGraph *graph = things ();

  for (gsize i = 0; i < G_N_ELEMENTS (served); i++)
    {
      g_assert_cmpuint (test_fires (graph, "fa +tested-ends", served[i], "tested-ends"), ==, i + 1);
      test_agrees (graph, "fa +tested-ends", served[i], 10);
    }
  g_assert_cmpuint (test_fires (graph, "fa +tested-ends", equated, "tested-ends"), ==, 1);
  test_agrees (graph, "default", equated, 30);

  static const char apart[] = "?a p+ ?b . P(?a, \"n\", ?u) . P(?b, \"n\", ?v) . FILTER(?u = ?v + 1)";
  g_assert_cmpuint (test_fires (graph, "fa +tested-ends", apart, "tested-ends"), ==, 1);
  test_agrees (graph, "default", apart, 30);
  g_assert_cmpuint (test_fires (graph, "fa +tested-ends", "?a p+ ?b . FILTER(?a < ?b)", "tested-ends"), ==, 0);
  g_assert_cmpuint (test_fires (graph, "fa +tested-ends", "?a p/q ?b . FILTER(?a < \"2\")", "tested-ends"), ==, 0);
}

static char *
random_equalities (GRand *random)
{
  static const char *const paths[] = { "<a>", "<b>+", "<a>*", "^<b>/<a>?" }, *const terms[] = { "?v0", "?v1", "?v2",
                                                                                                "?v3", "?v4", "<1>" };
  static const char *const groups[] = { "{", "OPTIONAL {", "FILTER EXISTS {", "FILTER NOT EXISTS {", "MINUS {" };
  GString *text = g_string_new ("SELECT * { ");

#define ANY(array) (array)[g_rand_int_range (random, 0, G_N_ELEMENTS (array))]
  for (guint i = 0; i < 3; i++)
    {
      g_string_append_printf (text, "%s ?v%u ", i > 0 ? ANY (groups) : "", g_rand_int_range (random, 0, 5));
      g_string_append (text, ANY (paths));
      g_string_append_printf (text, " %s ", ANY (terms));
      if (i > 0 && g_rand_boolean (random))
        g_string_append (text, "} ");
      else if (i > 0)
        g_string_append_printf (text, "FILTER(?v%u = %s) } ", i, ANY (terms));
    }
  g_string_append_printf (text, "FILTER(?v0 = %s) }", ANY (terms));
  return g_string_free (text, FALSE);
}

TEST (random_equalities_keep_their_answers) { test_agrees_at_random ("default", random_equalities, 80, 3); }
