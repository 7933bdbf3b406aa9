/* The rules that move filters, limits, sorting, grouping and anti-joins. */

#include "plan/rule.h"
#include "tests/support/support.h"

static const PlanariumGraph *
graph (void)
{
  return test_load ((const char *[]){
      test_file ("n.csv", ":ID,w:int,f:float\n1,3,\n2,1,\n3,,1\n4,2,\n5,1,\n"),
      test_file ("e.csv", ":START_ID,:END_ID,:TYPE\n1,2,a\n1,3,a\n2,3,a\n3,4,a\n3,1,a\n4,5,a\n2,1,b\n3,5,b\n2,4,b\n"),
      NULL });
}

static gboolean
applies (const char *rewrite, const char *query)
{
  return test_rewrites (graph (), "default", query, rewrite);
}

/* In any group of the memo. */
static gboolean
fires (const char *rule, const char *query)
{
  PlmJob *job = test_job (graph (), "default", query);
  gboolean found = FALSE;

  test_agrees (graph (), "default", query, 20);
  g_assert_true (plm_job_expand (job, NULL));
  for (guint g = 0; g < job->memo->groups->len; g++)
    {
      const PlanariumGroup *group = job->memo->groups->pdata[g];

      for (guint i = 0; i < group->n_alternatives; i++)
        found |= g_str_equal (group->alternatives[i]->rule->module.name, rule);
    }
  return found;
}

#define COUNTED "MATCH (x)-[:a]->(y) WITH x, count(*) AS n "

TEST (early_filter)
{
  g_assert_true (applies ("early-filter", COUNTED "WHERE x.w > 1 RETURN x, n"));
  g_assert_true (applies ("early-filter", "MATCH (x) WITH x ORDER BY x.w WHERE x.w > 1 RETURN x"));
  g_assert_true (applies ("early-filter", "SELECT * { ?x <a> ?y BIND (STR(?x) AS ?s) FILTER (?x != ?y) }"));
  g_assert_false (applies ("early-filter", COUNTED "WHERE n > x.w RETURN x, n"));
  g_assert_false (applies ("early-filter", "MATCH (x) WITH x ORDER BY x.w LIMIT 3 WHERE x.w > 1 RETURN x"));
}

TEST (negations)
{
  g_assert_true (applies ("negations", "SELECT * { ?x <a> ?y OPTIONAL { ?y <b> ?z } FILTER (!BOUND(?z)) }"));
  g_assert_true (applies ("negations", "MATCH (x) WHERE NOT (x.w <> 1 AND x.f <> 1) RETURN x"));
  g_assert_false (applies ("negations", "MATCH (x) WHERE NOT (x.w <> 1 AND x.f < 1) RETURN x"));
  g_assert_false (applies ("negations", "MATCH (x) WHERE NOT x.w <> 1 SELECT x"));
}

TEST (plain_counts)
{
  g_assert_true (applies ("plain-counts", "SELECT ?x (COUNT(DISTINCT ?y) AS ?n) { ?x <a>/<a>+ ?y } GROUP BY ?x"));
  g_assert_true (applies ("plain-counts", "MATCH (x)-[:a*]->(y) RETURN count(DISTINCT y), max(y)"));
  g_assert_false (applies ("plain-counts", "MATCH (x)-[:a]->(y) RETURN count(DISTINCT y), count(DISTINCT x)"));
  g_assert_false (applies ("plain-counts", "MATCH (x) OPTIONAL MATCH (x)-[:b]->(y) RETURN x, count(DISTINCT y)"));
}

TEST (implied_calls)
{
  g_assert_true (applies ("implied-calls", "SELECT * { ?x <a> ?y OPTIONAL { ?y <a>+ ?z FILTER (?z = ?x) } }"));
  g_assert_true (applies ("implied-calls", "r(?x) :- ?x a ?y ; ?u a ?v . r(?u)"));
  g_assert_false (applies ("implied-calls", "r(?x) :- ?x a ?y ; ?u a ?v . r(?v)"));
  g_assert_false (applies ("implied-calls", "SELECT * { ?x <a> ?y OPTIONAL { ?y <a>+ ?z FILTER (?z != ?x) } }"));
}

TEST (unread_order)
{
  g_assert_true (applies ("unread-order", "MATCH (x) WITH x ORDER BY x.w MATCH (x)-[:a]->(y) RETURN y, count(*)"));
  g_assert_false (applies ("unread-order", "MATCH (x) WITH x ORDER BY x.w RETURN collect(x)"));
  g_assert_false (applies ("unread-order", "MATCH (x) WITH x ORDER BY x.w SKIP 1 RETURN count(*)"));
  g_assert_false (applies ("unread-order", "MATCH (x) WITH x ORDER BY x.w RETURN x"));
}

#define OPTIONAL "MATCH (x) OPTIONAL MATCH (x)-[:a]->(y) "

TEST (early_limit)
{
  g_assert_true (applies ("early-limit", OPTIONAL "RETURN x, y ORDER BY x.w DESC, y SKIP 1 LIMIT 2"));
  g_assert_true (applies ("early-limit", OPTIONAL "RETURN x, count(y) ORDER BY x.w LIMIT 1"));
  g_assert_true (applies ("early-limit", OPTIONAL "RETURN x, y ORDER BY coalesce(x.f, x.w), y DESC LIMIT 1"));
  g_assert_false (applies ("early-limit", OPTIONAL "RETURN x, y ORDER BY y.w LIMIT 2"));
  g_assert_false (applies ("early-limit", OPTIONAL "RETURN x, count(y) AS n ORDER BY n LIMIT 2"));
  g_assert_false (applies ("early-limit", OPTIONAL "WITH * WHERE coalesce(y.w, 0) = 0 RETURN x ORDER BY x.w LIMIT 2"));
  g_assert_false (applies ("early-limit", "MATCH (x)-[:b]->(y) RETURN x, y ORDER BY x.w LIMIT 2"));
}

TEST (late_derive)
{
  g_assert_true (fires ("late-derive", COUNTED "MATCH (x)-[:b]->(z) WHERE n > z.w RETURN z, n"));
  g_assert_true (fires ("late-derive", "SELECT * { ?x <a> ?y BIND (STR(?x) AS ?s) ?y <b> ?z }"));
  g_assert_false (fires ("late-derive", "MATCH (x) WITH count(*) AS n MATCH (y)-[:b]->(z) RETURN z, n"));
  g_assert_false (fires ("late-derive", "MATCH (x)-[:a]->(y) WITH x, min(y) AS m MATCH (m)-[:b]->(z) RETURN x, z"));
  g_assert_false (fires ("late-derive", "MATCH (x) WITH x ORDER BY x.w LIMIT 2 MATCH (x)-[:b]->(z) RETURN z"));
}

TEST (early_anti_join)
{
  g_assert_true (fires ("early-anti-join", "SELECT * { ?x <a> ?y . ?y <a> ?z FILTER NOT EXISTS { ?y <b> ?x } }"));
  g_assert_false (fires ("early-anti-join", "SELECT * { ?x <a> ?y . ?y <a> ?z FILTER NOT EXISTS { ?x <b> ?z } }"));
  g_assert_false (fires ("early-anti-join", "SELECT * { ?x <a> ?y . ?y <a> ?z OPTIONAL { ?y <b> ?u } }"));
}

TEST (only_strict_conditions_make_an_optional_part_inner)
{
  static const char *const lenient[] = { "coalesce(y.w, 2) > 1",      "CASE WHEN y.w > 1 THEN false ELSE true END",
                                         "(y IS NULL) XOR (x.w > 1)", "x.w IN [y.w, 1]",
                                         "NOT (y.w IN [])",           "(y.w > 1 OR x.w = 1) = true" };

  g_assert_true (applies ("outer-to-inner", OPTIONAL "WITH * WHERE y.w % 2 = 1 RETURN x, y"));
  g_assert_true (applies ("outer-to-inner", "SELECT * { ?x <a> ?y OPTIONAL { ?y <b> ?z } FILTER (BOUND(?z)) }"));
  g_assert_false (
      applies ("outer-to-inner", "SELECT * { ?x <a> ?y OPTIONAL { ?y <b> ?z } FILTER (IF(BOUND(?z), 0, 1)) }"));
  for (gsize i = 0; i < G_N_ELEMENTS (lenient); i++)
    g_assert_false (applies (
        "outer-to-inner", planarium_arena_printf (test_arena (), OPTIONAL "WITH * WHERE %s RETURN x, y", lenient[i])));
}
