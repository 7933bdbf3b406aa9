/* What the kernels for wavefronts share. */
#pragma once

#include "operators/class.h"
#include "operators/wavefront/estimate.h"
#include "operators/wavefront/search/search.h"

/* Whether its automaton is small, sets out from state 0 and has no ε. If it must be @plain, each move also follows an
 * adjacency without a condition: that of a label, or of a stored letter. */
gboolean plm_wavefront_is_small (const PlmWavefront *wave, gboolean plain);

/* The edges that all searches together touch: no more than they walk, and no more than there are. */
double plm_load_touched (const PlmWaveLoad *load);
