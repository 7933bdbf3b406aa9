/* Sets of terms that share their common parts. Each set is its parent and some terms more, so a thousand nodes that
 * lead into one large component store its terms once. A cursor spells a set out, and moves on to a related one by
 * changing only the difference.
 *
 * Small sets are flat: they have all their terms, and no children, since copying those is faster than going up. */
#pragma once

#include "operators/wavefront/matcher.h"

typedef struct
{
  guint32 parent, size;
  guint32 begin;         /* of its own terms, which are as many as it is larger than its parent */
  PlanariumTerm witness; /* a term whose presence in any set of the tree implies all of this one, or PLANARIUM_NONE */
} PlmSet;

enum
{
  PLM_EMPTY_SET = 0
};

/* What the threads that add to one tree have taken of its arrays. */
typedef struct
{
  guint32 n_sets, n_terms;
} PlmSetShares;

typedef struct
{
  PlmSet *sets;
  PlanariumTerm *terms;
  guint32 n_sets, n_terms, largest;
  guint32 most_flat; /* the size of a flat set */
  gsize set_capacity, term_capacity;
  gboolean is_shuffled; /* threads have made it: a set may come before its parent, and some are empty */

  /*< private >*/
  gsize set_end, term_end; /* of the room that this copy may fill */
  PlmSetShares *shares;
} PlmSetTree;

/* With just the empty set, of at most @n_sets. It dies with @arena. */
PlmSetTree *plm_set_tree_new (PlanariumArena *arena, gsize n_sets);

/* Makes room for threads, which each add to a copy of @tree: so many more sets and terms in all. Returns FALSE if the
 * system has no such room. */
gboolean plm_set_tree_share (PlmSetTree *tree, PlmSetShares *shares, gsize n_sets, gsize n_terms, guint n_threads);

/* Has @tree take in what one of those copies has added. */
void plm_set_tree_merge (PlmSetTree *tree, const PlmSetTree *copy);

static inline PlmTermList
plm_set_own_terms (const PlmSetTree *tree, guint32 set)
{
  const PlmSet *own = &tree->sets[set];

  return (PlmTermList){ tree->terms + own->begin, own->size - tree->sets[own->parent].size };
}

/* Adds the set of @parent and the @more terms, none of which @parent may have. */
guint32 plm_set_tree_add (PlmSetTree *tree, guint32 parent, PlmTermList more, PlanariumTerm witness);

/* Each thread has its own. */
typedef struct
{
  const PlmSetTree *tree;
  PlanariumTerm *terms; /* the set at hand, with those of its ancestors first */
  guint32 *owners;      /* by position from 1: the set that added the term there, or PLANARIUM_NONE */
  guint64 *marks;       /* of the first @n_marked terms */
  guint32 n, n_marked;
  guint32 *stamps; /* by set: the last union that took it in */
  gsize n_stamps;
  guint32 epoch;
} PlmCursor;

/* One for small and one for large sets, so that a small set does not evict a large one. */
typedef struct
{
  PlmCursor by_size[2];
} PlmCursors;

void plm_cursors_init (PlmCursors *cursors, PlanariumArena *arena, const PlmSetTree *tree, PlanariumTerm domain);

/* Returns the cursor that now has @set at hand. */
PlmCursor *plm_cursors_move (PlmCursors *cursors, guint32 set);

/* Of the @n @sets, the first with the most terms. */
static inline guint32
plm_set_tree_largest (const PlmSetTree *tree, const guint32 *sets, guint32 n)
{
  guint32 largest = n > 0 ? sets[0] : PLM_EMPTY_SET;

  for (guint32 i = 1; i < n; i++)
    if (tree->sets[sets[i]].size > tree->sets[largest].size)
      largest = sets[i];
  return largest;
}

/* Adds the terms of the @n @sets to those at hand. Returns how many terms it looked at. */
guint64 plm_cursor_absorb (PlmCursor *cursor, const guint32 *sets, guint32 n);
void plm_cursor_add (PlmCursor *cursor, PlanariumTerm term);

/* Stores the terms at hand, which extend @parent, as a set of @tree. */
guint32 plm_cursor_commit (PlmCursor *cursor, PlmSetTree *tree, guint32 parent, PlanariumTerm witness);
