/* Where the closure of one label converges. Each fact is computed when first asked for, like the other statistics. */
#pragma once

#include "graph/statistics/statistics.h"

/* The nodes that b+ reaches from all the targets of @a together; for PLANARIUM_NONE, from anywhere. The first time,
 * O(edges).
 */
double plm_statistics_span (const PlanariumGraph *graph, PlmSide a, PlmSide b);

/* The other nodes that the root of a document reaches along any labels. The first time, O(edges). */
double plm_statistics_below_root (const PlanariumGraph *graph);

/* The nodes from which b+ reaches many others, as a sample of searches towards them finds. */
typedef struct
{
  PlmIndex visits;   /* an entry for each time that a search came by */
  double weight;     /* how many searches one of the sample stands for; 0 if the sample tells nothing */
  double pairs;      /* of b+ */
  double collisions; /* the pairs of those that start at the same node: the sum of the squares of each node's reach */
} PlmHubs;

/* The first time, O(nodes of @b). */
const PlmHubs *plm_statistics_hubs (const PlanariumGraph *graph, PlmSide b);
