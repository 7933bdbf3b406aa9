/* Maximal cliques, by igraph's Bron–Kerbosch search. */
#pragma once

#include "base/limits.h"

/* Gets the @n vertices of a clique, and returns whether to go on. It must not call igraph. */
typedef gboolean (*PlmCliqueVisitor) (const guint *vertices, guint n, gpointer data);

/* Visits the maximal cliques of the graph whose edges are the cells of the symmetric @n × @n matrix @adjacent that are
 * not 0. Returns whether it visited all. O(3^(n/3)). */
gboolean plm_maximal_cliques (const guint8 *adjacent, guint n, PlmLimits *limits, PlmCliqueVisitor visit,
                              gpointer data);
