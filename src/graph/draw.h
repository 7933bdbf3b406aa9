/* Pictures of a graph. Each shows the larger part of it, and its caption says what it leaves out. */
#pragma once

#include "base/diagram.h"
#include "graph/graph.h"

/* Which labels of edges link which labels of nodes or, where nodes have none, which labels follow which. O(edges). */
PlmDiagram *plm_draw_schema (const PlmGraph *graph);

/* The nodes within @radius steps of @centre, in either direction. */
PlmDiagram *plm_draw_neighbourhood (const PlmGraph *graph, PlmTerm centre, guint radius);

/* The labels, those with the most edges first. A new array. */
guint32 *plm_labels_by_size (const PlmGraph *graph);
