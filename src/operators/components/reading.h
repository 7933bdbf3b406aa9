/* The stages that answer the rows of a wavefront's @seed from what is @known of its closure. */
#pragma once

#include "operators/components/tarjan.h"

/* For an end that is unbound. */
PlmStream *plm_components_list (PlmStream *seed, PlmNode node, const PlmMatcher *matcher, PlmComponents known);

/* For an end that is bound. Every start must be settled. */
PlmStream *plm_components_check (PlmStream *seed, PlmNode node, const PlmMatcher *matcher, PlmComponents known);
