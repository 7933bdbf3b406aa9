/* Fanouts promise that some walks of a closure come back to their start, also on a hierarchy or a chain. */
#pragma once

#include "cost/estimators/statistics/model.h"

/* Whether @query has no row, as it leads from the end of a closure back to its start, over the steps of that closure,
 * and those form no cycle in the graph. */
gboolean plm_ring_is_impossible (const PlmFanouts *fanouts, const PlanariumQuery *query);
