/* An equality of values that is tested ties two variables into one bag, and so takes time for each pair of theirs. As
 * atoms that can be folded, it takes time for each value. */
#pragma once

#include "operators/counting/factors/flat.h"

/* Replaces such filters of @flat, each of which is one conjunct. */
void plm_flat_join_values (const PlanariumGraph *graph, PlmFlat *flat);
