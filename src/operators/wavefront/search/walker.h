/* Walkers: the algorithms that answer one search of a wavefront at a time. */
#pragma once

#include "operators/wavefront/matcher.h"

typedef struct PlmWalker PlmWalker;

/* A search over the product of a matcher and its graph. It heads a struct of which each thread gets a copy. */
struct PlmWalker
{
  gsize size;
  const PlmMatcher *matcher;
  void (*start) (PlmWalker *walker); /* may be NULL */
  /* The distinct terms that are reached from any of the @starts. The list is valid until the next call.
   * The walks that it counts may be charged again, for a row with the same start. */
  PlmTermList (*reach) (PlmWalker *walker, PlmTermList starts);
  void (*finish) (PlmWalker *walker); /* as a stage's; may be NULL */
  PlmStage *stage;                    /* set before @start: it has the worker, and takes the walks */
  /* Whether @end is among the terms that are reached. NULL to look for it in what @reach gives. */
  gboolean (*meets) (PlmWalker *walker, PlmTermList starts, PlanariumTerm end);

  guint n_threads;        /* that one search may take; 0 for just its own */
  guint64 budget;         /* the walks after which @reach may give just what it has so far; 0 for no such budget */
  gboolean stopped_short; /* the last @reach did */

  /*< private >*/
  PlanariumTerm last_start;
  PlmTermList last_reached;
  guint64 last_walks;
};

/* A thread's own copy of @model, started for @stage. */
PlmWalker *plm_walker_start (const PlmWalker *model, PlmStage *stage);

/* Calls @walker's reach(). Rows in turn often have the same start: they share the last search, but each counts its
 * walks. */
static inline PlmTermList
plm_walker_reach (PlmWalker *walker, PlmTermList starts)
{
  guint64 before = walker->stage->walks;

  if (starts.n == 1 && starts.terms[0] == walker->last_start && walker->last_start != PLANARIUM_NONE)
    {
      walker->stage->walks += walker->last_walks;
      plm_worker_tick (walker->stage->worker, walker->last_walks / 16); /* for those who watch the walks */
      return walker->last_reached;
    }
  walker->last_start = starts.n == 1 ? starts.terms[0] : PLANARIUM_NONE;
  walker->last_reached = walker->reach (walker, starts);
  walker->last_walks = walker->stage->walks - before;
  return walker->last_reached;
}

/* The semi-naive search: each pair of a state and a term is expanded once. */
const PlmWalker *plm_walker_new (PlmExecution *execution, const PlmMatcher *matcher);

/* These two take only such a walker, whose matcher then needs no automaton. */

/* Searches from one place of the product. */
void plm_walker_explore (PlmWalker *walker, guint state, PlanariumTerm term);

typedef struct
{
  PlmTermList terms;
  const guint64 *seen; /* the same as a bitmap, unless there are none */
} PlmVisited;

/* What the last search has found in @state. */
PlmVisited plm_walker_visited (const PlmWalker *walker, guint state);
