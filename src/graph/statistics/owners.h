/* The index of a property. Like the other statistics, it is built on demand, and kept. Thread-safe. */
#pragma once

#include "graph/graph.h"

/* Leads from each value of @key to the nodes and edges that have it in their column.
 * Building it costs as much as a few dozen scans of the column, so the first calls for a key give NULL. */
const PlmAdjacency *plm_statistics_owners (const PlanariumGraph *graph, guint32 key);
