/* Parts of a graph, and pictures of small ones. */
#pragma once

#include "base/diagram.h"
#include "base/limits.h"
#include "graph/graph.h"

/* A copy without the nodes and edges in the bit set @dropped, the edges at those nodes, and the properties whose keys
 * are in @dropped_keys, which may be NULL. It shares the meta-level of @graph. O(size). */
PlmGraph *plm_subgraph (const PlmGraph *graph, const guint64 *dropped, const guint64 *dropped_keys, PlmLimits *limits,
                        GError **error);

/* Keys follow the terms: n3 for a node, e12 for an edge. */
PlmDiagram *plm_draw_graph (const PlmGraph *graph, gboolean with_properties);
