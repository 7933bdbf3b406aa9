/* The ways to run a wavefront operator. */
#pragma once

#include "operators/wavefront/search/walker.h"

/* The rows that a wavefront's node starts from. If it shares searches, each slice holds the starts of one. */
PlmStream *plm_wavefront_seed (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher);

/* The same for a kernel that must know the @starts before it runs. They ascend. The start is a variable. */
PlmStream *plm_wavefront_seed_ahead (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher,
                                     PlmTermList *starts);

/* Runs a wavefront's node with @walker. Rows of the seed that differ only in a start that is dropped share a search. */
PlmStream *plm_wavefront_open_with (PlmExecution *execution, PlmNode node, const PlmWalker *walker);

/* The same from the rows of @stream, which must be grouped as plm_wavefront_seed() groups them. */
PlmStream *plm_wavefront_extend (PlmStream *stream, PlmNode node, const PlmWalker *walker);

/* Runs a node for which plm_wavefront_is_probe() holds. */
PlmStream *plm_open_probe (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher, PlanariumArg wish);

/* The plain wavefront for many rows at once. Both give NULL for a node that they do not suit. */
PlmStream *plm_open_step (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher);
PlmStream *plm_open_lockstep (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher);
