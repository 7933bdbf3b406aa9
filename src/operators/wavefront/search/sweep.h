/* A step from a large frontier. Each thread marks the ends of its share of the edges in a bitmap of its own. What is
 * new then comes out in ascending order, whoever found it, and the next step reads the graph from front to back. */
#pragma once

#include "operators/wavefront/matcher.h"

typedef struct PlmSweep PlmSweep;

/* It dies with the arena of @worker. */
PlmSweep *plm_sweep_new (PlmWorker *worker, PlanariumTerm domain, guint n_threads);

/* The least frontier that is worth a pass over the bitmaps. */
static inline guint32
plm_sweep_threshold (PlanariumTerm domain)
{
  return 4096 + domain / 128;
}

/* Marks where the lists of the @n @moves lead from the terms @from. Returns the edge walks. */
guint64 plm_sweep_mark (PlmSweep *sweep, const PlmMove *moves, guint n, PlmTermList from);

/* Adds the marked terms to @seen and writes those that are new to @fresh, which needs room for PLM_BLOCK more. Returns
 * how many they are. */
guint32 plm_sweep_collect (PlmSweep *sweep, guint64 *seen, PlanariumTerm *fresh);
