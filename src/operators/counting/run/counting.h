/* One run of a count, and the lists of its links. */
#pragma once

#include "operators/counting/factors/factors.h"
#include "runtime/execute.h"

#include <planarium/counting.h>

typedef struct
{
  PlmExecution *execution;
  PlanariumCountOptions options;
  const PlmRelation *const *inputs;
  guint64 wanted, found; /* a caller may set the first: the search stops once it has so many values of the keys */

  /*< private >*/
  PlanariumTerm end; /* of the terms that there were once the inputs had run */
  GPtrArray *merged;
} PlmCounting;

PlmCounting plm_counting_start (PlmExecution *execution, PlanariumCountOptions options,
                                const PlmRelation *const *inputs);

/* After a limit, or past the budget of edge walks, what the last step left is unfinished. */
static inline gboolean
plm_counting_stopped (const PlmCounting *counting)
{
  return plm_limits_reached (counting->execution->context->limits) || g_atomic_int_get (&counting->execution->enough);
}

/* Null and the positions of sorted rows are far from all other terms. Candidates hold them just after those. */
static inline PlanariumTerm
plm_counting_encode (const PlmCounting *counting, PlanariumTerm term)
{
  return term == PLANARIUM_NONE   ? counting->end
         : plm_is_position (term) ? counting->end + 1 + (term - PLM_FIRST_POSITION)
                                  : term;
}

static inline PlanariumTerm
plm_counting_decode (const PlmCounting *counting, PlanariumTerm term)
{
  return term < counting->end    ? term
         : term == counting->end ? PLANARIUM_NONE
                                 : term - counting->end - 1 + PLM_FIRST_POSITION;
}

/* The pairs of @link, from one of its ends. A pair is there as often as it counts. Unless the graph has just those
 * lists, they are merged once for the run. */
const PlmAdjacency *plm_counting_lists (PlmCounting *counting, const PlmFactorLink *link, guint end);

/* Whether the graph has just those lists. */
gboolean plm_link_is_stored (const PlanariumGraph *graph, const PlmFactorLink *link);

/* Has the threads scan @n_items with copies of @stage, in ranges of at most @chunk, or of any length for 0. */
void plm_counting_scan (PlmCounting *counting, const PlmStage *stage, gsize size, guint32 n_items, guint32 chunk);

/* Accounts for edges that are walked outside a stage. */
void plm_counting_walk (PlmCounting *counting, guint64 walks);
