/* What one search has found in one state, and the ways of following an adjacency from there. Each returns the edge
 * walks.
 */
#pragma once

#include "base/memory/bitset.h"
#include "operators/wavefront/matcher.h"

typedef struct
{
  guint64 *seen;        /* NULL until the state is first entered */
  PlanariumTerm *queue; /* it ends up listing those */
  guint32 n, done;
  gboolean touched, waiting, final;
} PlmFront;

static inline void
plm_front_visit (PlmFront *front, PlanariumTerm term)
{
  front->queue[front->n] = term;
  front->n += plm_bitset_add (front->seen, term);
}

guint64 plm_front_follow (const PlmAdjacency *adjacency, PlmTermList from, PlmFront *to);

/* Reads the queue of @front as it grows, until none is left or at least @most are. */
guint64 plm_front_loop (const PlmAdjacency *adjacency, PlmFront *front, guint32 most);

/* Pushes or pulls, by the share of the label's edges that leave the @fresh terms. Either way those are the walks. It
 * adds those for which it read no entry to @spared. */
guint64 plm_front_push_or_pull (const PlmMove *move, const PlmFront *from, PlmTermList fresh, PlmFront *to,
                                guint64 *spared);
