/* Random counts, in the three dialects that have them: patterns with cycles, and the conditions that are subtracted. */

#include "verify/random/random.h"

enum
{
  MAX_NODES = 5,
  MAX_EXTRA_EDGES = 3
};

typedef struct
{
  GRand *random;
  GString *text;
  int n_nodes; /* of the pattern so far */
} Writer;

static int
below (const Writer *writer, int n)
{
  return g_rand_int_range (writer->random, 0, n);
}

/* Writes one of the @choices, which `;` parts. In it, %X and %Y are two nodes of the pattern, %N is a new one that
 * later choices may speak of, and %L is a label. */
static void
put (Writer *writer, const char *choices)
{
  g_auto (GStrv) all = g_strsplit (choices, ";", -1);
  int x = below (writer, writer->n_nodes), y = below (writer, writer->n_nodes), fresh = writer->n_nodes;

  for (const char *at = all[below (writer, (int) g_strv_length (all))]; *at != '\0'; at++)
    if (*at != '%')
      g_string_append_c (writer->text, *at);
    else if (*++at == 'L')
      g_string_append_c (writer->text, "aaabc"[below (writer, 5)]);
    else
      {
        g_string_append_printf (writer->text, "v%d", *at == 'X' ? x : *at == 'Y' ? y : fresh);
        writer->n_nodes = *at == 'N' ? fresh + 1 : writer->n_nodes;
      }
}

static void
put_some (Writer *writer, int least, int most, const char *choices)
{
  for (int left = least + below (writer, most - least + 1); left > 0; left--)
    put (writer, choices);
}

/* Up to four leaves that hang alike from one node, by one of the @edges. Returns the first. */
static int
put_twins (Writer *writer, const char *edges)
{
  g_auto (GStrv) all = g_strsplit (edges, ";", -1);
  g_autoptr (GString) edge = g_string_new (all[below (writer, (int) g_strv_length (all))]);
  g_autofree char *centre = g_strdup_printf ("v%d", below (writer, writer->n_nodes));
  int first = writer->n_nodes;

  g_string_replace (edge, "%X", centre, 0);
  for (int left = 2 + below (writer, 3); left > 0 && writer->n_nodes <= MAX_NODES; left--)
    put (writer, edge->str);
  return first;
}

/* Writes each pair of the nodes from @first on. */
static void
put_pairs (Writer *writer, int first, const char *before, const char *between, const char *after)
{
  for (int i = first; i < writer->n_nodes; i++)
    for (int j = first; j < i; j++)
      g_string_append_printf (writer->text, "%sv%d%sv%d%s", before, j, between, i, after);
}

static void
write_cypher_star (Writer *writer)
{
  put (writer, "MATCH (v0);MATCH (v0:A);MATCH REPEATABLE ELEMENTS (v0);MATCH (v0) OPTIONAL MATCH (v0)");
  put_some (writer, 0, 1, ", (v0)-[:a]->(%N);, (v0)-[:a]-(%N);, (v0)<-[:a|b]-(%N)");

  int first = put_twins (writer, ", (%X)-[:a]->(%N);, (%X)<-[:a]-(%N);, (%X)-[:a]-(%N);, (%X)-[:a|b]->(%N:A);"
                                 ", (%X)-[{w: 1}]-(%N)");
  put_some (writer, 0, 1, ", (%X)-[:a]->();, (%X)-[:%L]-(%Y);, ()-[:a]->(v0), ()-[:a]->(v0)");
  put (writer, " WHERE true; WHERE true; WHERE v0.w = v1.w");
  put_pairs (writer, below (writer, 2) == 0 ? writer->n_nodes : first - below (writer, 2), " AND ", " <> ", "");
  put (writer, " RETURN count(*); RETURN count(%X), count(*); RETURN v0, count(%X); RETURN %X.w, count(*);"
               " RETURN DISTINCT v0; RETURN count(DISTINCT %X) AS x, count(DISTINCT %Y)");
}

static void
write_sparql_star (Writer *writer)
{
  put (writer, "SELECT (COUNT(*) AS ?n);SELECT (COUNT(?v2) AS ?n) (COUNT(?v1) AS ?m);SELECT (COUNT(DISTINCT *) AS ?n)");
  put (writer, " { ?v0 <a> ?%N");
  put (writer, " {; {; OPTIONAL {; OPTIONAL {; FILTER EXISTS {; FILTER NOT EXISTS {");

  int first = put_twins (writer, " ?%X <a> ?%N .; ?%N <a> ?%X .; ?%X <a>+ ?%N .; ?%X !<b> ?%N .");
  put_pairs (writer, below (writer, 2) == 0 ? writer->n_nodes : first, " FILTER (?", " != ?", ")");
  put (writer, " } }; } } GROUP BY ?v0; } FILTER (?v1 != ?v2 && ?v1 != ?v3) }; } { ?v0 <b> ?u } UNION { ?v0 <a> ?u . "
               "?u <a> ?w } }");
}

static void
write_union (Writer *writer)
{
  put (writer, "SELECT (COUNT(*) AS ?n);SELECT (COUNT(?v1) AS ?n) (COUNT(*) AS ?m);"
               "SELECT (COUNT(DISTINCT ?v1) AS ?n) (MAX(?v2) AS ?m)");
  put (writer, " { { ?v0 <%L> ?v1 . ?v0 <%L> ?v2 }");
  put_some (writer, 1, 2,
            " UNION { ?v0 <%L> ?v2 }; UNION { ?v2 <%L> ?v1 . ?v2 <a> ?v3 }; UNION { ?v0 <a> ?v1 . ?v0 <a> ?v2 }");
  put (writer, " }; } GROUP BY ?v0; } GROUP BY ?v3 ?v0");
}

static void
write_values (Writer *writer)
{
  put (writer, "MATCH (v0), (%N);MATCH (v0:A), (%N)-[:%L]->();MATCH (v0)-[:a]->()<-[:b]-(%N);"
               "MATCH (v0) OPTIONAL MATCH (%N:A)");
  put (writer, " WHERE v0.w = v1.w; WHERE v0.w = v1.w AND v0 <> v1; WHERE v0.w + 0 = v1.w");
  put (writer, " RETURN count(*); RETURN v0.w, count(v1); RETURN count(DISTINCT v1); RETURN v1, count(*)");
}

static void
write_cypher (Writer *writer)
{
  put (writer, "MATCH (v0);MATCH (v0:A);MATCH REPEATABLE ELEMENTS (v0)");
  put_some (writer, 1, MAX_NODES - 2,
            ", (%X)-[:%L]->(%N);, (%X)<-[:%L]-(%N:B);, (%X)-[:%L]-(%N);, (%X)-[:a|b]->(%N);, (%X)--(%N);"
            ", (%X)-[:%L {w: 1}]-(%N); MATCH (%X)-[:%L]->(%N); MATCH (%X)-[:%L*1..2]->(%N)");
  put_some (writer, 0, MAX_EXTRA_EDGES - 1, ", (%X)-[:%L]->(%Y);, (%X)-[:%L]-(%Y); MATCH (%X)-->(%Y)");
  put (writer, " WHERE true");
  put_some (writer, 0, 2,
            " AND %X <> %Y; AND v0 <> v1; AND NOT (%X)-[:%L]->(%Y); AND NOT (%X)-[:%L]-(%Y); AND %X.w < 3;"
            " AND %X.w <= %Y.w; AND (%X)-[:%L]->(); AND NOT (%X)<-[:%L]-(:A); AND NOT (%X)-[:a]->()-[:b]->(%Y)");
  put (writer, ";;; OPTIONAL MATCH (%X)-[:%L]->(); OPTIONAL MATCH (%X)-[:a]->(o)-[:b]->(%Y);"
               " OPTIONAL MATCH (%X)-[:%L]-(o:A) OPTIONAL MATCH (%Y)<-[:%L]-(p); OPTIONAL MATCH (%X)-[:%L]->(%N)");
  put (writer, " RETURN count(*); RETURN count(*); RETURN count(%X); RETURN %X, count(*); RETURN %X.w, count(*);"
               " RETURN %X AS x, %Y AS y, count(*); RETURN sum(CASE WHEN %X.w < 9 THEN %X.w END), count(%Y.w); RETURN "
               "count(DISTINCT %X);"
               " RETURN %X AS x, max(%Y.w); WITH DISTINCT %X AS x, %Y.w AS w RETURN count(*)");
}

static void
write_sparql (Writer *writer)
{
  put (writer,
       "SELECT (COUNT(*) AS ?n);SELECT (COUNT(*) AS ?n);SELECT (COUNT(?v0) AS ?n);SELECT (COUNT(DISTINCT ?v0) AS ?n)");
  put (writer, " { ?v0 <%L> ?%N");
  put_some (writer, 0, MAX_NODES - 1,
            " . ?%X <%L> ?%N; . ?%N <%L> ?%X; . ?%X !<%L> ?%N; . ?%X <%L>+ ?%N; . ?%X <%L>|^<%L> ?%N;"
            " . { ?%X <a> ?%N } UNION { ?%N <b> ?%X }");
  put_some (writer, 0, MAX_EXTRA_EDGES,
            " . ?%X <%L> ?%Y; . ?%X !<c> ?%Y; . ?%X <%L>* ?%Y; . ?%X !<b> <n1>; . ?%X <a>/<%L> ?%Y");
  put_some (writer, 0, 2,
            " FILTER (?%X != ?%Y); FILTER NOT EXISTS { ?%X <%L> ?%Y }; FILTER EXISTS { ?%X <%L> ?e . ?e <%L> ?%Y };"
            " OPTIONAL { ?%X <%L> [] }; OPTIONAL { ?%X <%L> ?o OPTIONAL { ?o <%L> ?%Y } }; MINUS { ?%X <%L> <n2> };"
            " VALUES ?%X { <n0> <n1> <n9> }; { SELECT DISTINCT ?%X { ?%X <%L> ?h } }");
  put (writer, " }; }; } GROUP BY ?%X; } GROUP BY ?v0 ?v1");
}

static void
write_traversal (Writer *writer)
{
  put (writer, "MATCH (v0);MATCH (v0:A)");
  put_some (writer, 1, MAX_NODES - 1,
            ", (%X)-[:%L]->(%N);, (%X)<-[:%L]-(%N:A);, (%X)-[:%L LEFT]->(%N);, (%X)-[e%N:%L]->(%N);"
            ", (%X)-[:%L RIGHT]->(%N);, (%X)-[:%L+]->(%N)");
  put_some (writer, 0, 1, ", (%X)-[:%L]->(%Y)");
  put (writer, ";; WHERE %X.w < 2; WHERE %X.w = %Y.w; WHERE %X IS NULL");
  put (writer, " SELECT COUNT(*)");
}

static char *
random_count (GRand *random)
{
  static void (*const dialects[]) (
      Writer *) = { write_cypher,      write_cypher,      write_sparql,      write_sparql, write_traversal,
                    write_cypher_star, write_cypher_star, write_sparql_star, write_union,  write_values };
  Writer writer = { .random = random, .text = g_string_new (NULL), .n_nodes = 1 };

  dialects[below (&writer, G_N_ELEMENTS (dialects))](&writer);
  return g_string_free (writer.text, FALSE);
}

const PlmGenerator plm_generator_counts = {
  .module = { .kind = &plm_kind_generator,
              .name = "counts",
              .summary = "Counts and groupings of patterns with cycles" },
  .graph = plm_random_graph,
  .query = random_count,
};
PLANARIUM_MODULE (plm_generator_counts);
