/* A count as a sum of terms, by inclusion and exclusion: the rows that meet a condition are all rows, less those that
 * break it. Breaking an inequality makes two variables or two edges one, and breaking an anti-join adds its links. */
#pragma once

#include "operators/counting/factors/factors.h"

typedef struct
{
  gint coefficient;
  guint channel;      /* of the flat body: the count that it adds to */
  PlmFactors factors; /* closed */
} PlmCountTerm;

/* An array of PlmCountTerm in the pool's arena, channel by channel, or NULL if one takes more than @most. Terms that
 * the graph's statistics show to be 0 are left out, and equal ones are merged. Inequalities of edges are always
 * subtracted; those of nodes and anti-joins only with @all, and only where they tie variables together that no link
 * does.
 * *@subtracts says whether it needed @all, or more than one term. */
GArray *plm_count_terms (const PlanariumGraph *graph, const PlmCountedBody *body, gboolean all, guint most,
                         gboolean *subtracts);
