/* Where a graph's statistics are kept. For the files of this folder alone. */
#pragma once

#include "graph/graph.h"

struct PlmStatistics
{
  GMutex lock;
  PlanariumArena *arena;
  GHashTable *pairs, *closures, *numbers, *hubs, *owners, *scans;
  GHashTable *nodes_with; /* by label; NULL until one is asked for */
  GPtrArray *summaries;
  guint32 *max_degrees; /* by side; 0 until known */
  PlmAdjacency *labels_at[2], *keys_at;
  double ms;
};
