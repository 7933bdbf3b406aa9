/* Pictures of a graph. A caption says what one leaves out. */
#pragma once

#include "base/diagram.h"
#include "graph/graph.h"

/* Which labels of edges link which labels of nodes or, where nodes have none, which labels follow which. O(edges). */
PlmDiagram *plm_draw_schema (const PlmGraph *graph);

/* The nodes within @radius steps of @centre, in either direction. */
PlmDiagram *plm_draw_neighbourhood (const PlmGraph *graph, PlmTerm centre, guint radius);

/* All of a small graph. Keys follow the terms: n3 for a node, e12 for an edge. */
PlmDiagram *plm_draw_graph (const PlmGraph *graph, gboolean with_properties);

/* The labels, those with the most edges first. A new array. */
guint32 *plm_labels_by_size (const PlmGraph *graph);
