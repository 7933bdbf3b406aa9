/* Queries with equalities, cycles of closures and limits. */

#include "verify/random/random.h"

/* $P and $Q stand for paths, $S for a label, and $N for a digit. */
static const char *const forms[] = {
  "?x $P ?y . ?z $Q ?u . FILTER(?y = ?z)",
  "?x $P ?y . ?z $Q ?u . FILTER(?y = ?z and ?u = \"n$N\")",
  "?x $P ?y . P(?z, \"w\", ?v) . P(?x, \"w\", ?u) . FILTER(?v + $N = ?u)",
  "r(?x, ?y) :- P(?x, \"w\", ?v) . P(?y, \"w\", ?v)",
  "?x [w = $N]/($P) ?y",
  "?x ($P)+ ?y . FILTER(?x < \"n$N\")",
  "?x ($P)+ ?x",
  "?x ($P)* ?y . ?y ($P)+ ?x . ?y $Q ?z",
  "r(?x, ?y) :- ?y $P ?x ; ?u $S/r+ ?v",
  "MATCH (x:A), (y)-[:$S]->(z) WHERE x.w = y.w OR x = z SELECT x, y",
  "MATCH (x)-[:$S*]->(y) WHERE x = y RETURN x",
  "MATCH (x)-[:$S]->(y) WHERE x.w IN [$N, $N] RETURN x, y LIMIT 10000",
  "SELECT * { ?x <$S>+ ?y OPTIONAL { ?z <$S> ?u FILTER(?z = ?y) } } LIMIT 10000",
  "ASK { ?x <$S>+ ?y . ?y <$S> ?z . ?z <$S>* ?x }",
  "r(?x) :- ?x ($P)+ ?y . ?y ($Q)+ ?x",
  "?x $S+ ?y . ?y $S/$S* ?z . ?x ^$S+ ?z",
  "r(?x) :- ?x ($P)+ ?y . FILTER(?x < ?y)",
  "?x $S+ ?y . P(?x, \"w\", ?u) . P(?y, \"w\", ?v) . FILTER(?u - ?v = $N)",
  "MATCH (x)-[:$S+]->(y) WHERE x.w <= y.w AND NOT (x.w <> y.w OR x = y) SELECT x, y",
  "MATCH (x)-[:$S*]->(y)-[:$S]->(x) WITH x, x.w + $N AS k, y WHERE k IN [y.w, $N] RETURN x, count(DISTINCT y)",
  "MATCH p = shortestPath((x)-[:$S*]-(y)) RETURN x, count(*)",
  "SELECT * { ?x <$S>* ?y BIND(?y AS ?z) FILTER(STR(?x) = STR(?z) || !(?z != <n$N>)) }",
  "SELECT * { ?x <$S> ?y FILTER NOT EXISTS { ?z <$S>+ ?u FILTER(?z = ?y && ?u != ?x) } }",
  "SELECT * { ?x <$S>+ ?y OPTIONAL { ?y <$S> ?z } } ORDER BY DESC(?y) LIMIT 1$N OFFSET $N",
  "MATCH (x)-[:$S]->(y) WITH x, y ORDER BY y.w LIMIT $N MATCH (y)-->(z) RETURN x, z",
};

static gboolean
fill (const GMatchInfo *match, GString *text, gpointer data)
{
  gpointer *parts = data;
  g_autofree char *letter = g_match_info_fetch (match, 1);

  if (*letter == 'P' || *letter == 'Q')
    g_string_append (text, parts[*letter == 'P' ? 1 : 2]);
  else
    g_string_append_c (text, (char) ((*letter == 'S' ? 'a' : '0') + g_rand_int_range (parts[0], 0, 3)));
  return FALSE;
}

static char *
random_shortcut (GRand *random)
{
  g_autoptr (GRegex) placeholders = g_regex_new ("\\$(.)", 0, 0, NULL);
  g_autofree char *first = plm_random_path (random, 2, TRUE);
  g_autofree char *second = plm_random_path (random, 1, TRUE);

  return g_regex_replace_eval (placeholders, forms[g_rand_int_range (random, 0, G_N_ELEMENTS (forms))], -1, 0, 0, fill,
                               (gpointer[]){ random, first, second }, NULL);
}

const PlmGenerator plm_generator_shortcuts = {
  .module = { .kind = &plm_kind_generator,
              .name = "random-shortcuts",
              .summary = "Equalities, cycles of closures and limits" },
  .graph = plm_random_graph,
  .query = random_shortcut,
};
PLANARIUM_MODULE (plm_generator_shortcuts);
