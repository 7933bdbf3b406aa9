/* How far the closure of one label leads, from a sample of searches. Sizes of label pairs cannot tell: on a hierarchy
 * they promise growth in every round, and they know nothing of its depth. */
#pragma once

#include "graph/index.h"

typedef struct
{
  double size;
  double arrivals;   /* the edges that a search walks for each node that it reaches */
  gboolean at_least; /* the searches were too large to finish enough of them */
} PlmReach;

/* How many nodes, all below @n_nodes, the searches along @edges from each of the @n @starts would reach together. With
 * @weights, a node counts once for each entry that it has there. O(1), apart from an empty bitmap. */
PlmReach plm_sample_reach (const PlmAdjacency *edges, const guint32 *starts, guint32 n, const PlmIndex *weights,
                           guint32 n_nodes);

/* The same sample. It appends each node that a search reaches to @visits, as a guint64, and returns how many starts one
 * search stands for: 0 if the searches were too large to finish enough of them. */
double plm_sample_visits (const PlmAdjacency *edges, const guint32 *starts, guint32 n, guint32 n_nodes, GArray *visits);

/* The reach of one @node, by a search of a few edges. */
PlmReach plm_reach_of_node (const PlmAdjacency *edges, guint32 node);
