/* From the weighed rows of a grouping's body to its groups. */
#pragma once

#include "runtime/relations/multiset.h"

#include <planarium/derived.h>

/* The groups of the grouping @atom. The rows of @multiset have the columns of its body up to the last that it reads,
 * and its first channel says how often each is there. Aggregate a, if it counts rows, takes the channel @channels[a]
 * instead, unless those are NULL. None is above the number of aggregates. */
PlmStream *plm_stream_groups (PlmMultiset *multiset, const PlanariumAtom *atom, const guint *channels);
