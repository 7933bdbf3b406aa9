/* The tree decomposition that an order of the variables gives.
 *
 * From the end of the order, variables that hang by one link are folded into their neighbours. The rest is the core.
 * There, each variable depends on some earlier ones, its separator, and hangs below the last of them. A variable and
 * its separator are a bag; a run of variables whose bags only grow is one worst-case optimal join. */
#pragma once

#include "base/memory/bitset.h"
#include "operators/counting/factors/factors.h"

/* Which variables are left, as they are folded one by one. */
typedef struct
{
  const PlmFactors *factors;
  guint **links;     /* by variable, and one more: where its links to others begin, folded or not */
  guint *n_links;    /* by variable: those that are left */
  guint *n_holds;    /* by variable: the keys, copies and tests on several variables that need its value */
  guint *part_sizes; /* by part: the variables that are left in it and in the parts within it */
  gboolean *is_folded;
} PlmPeeling;

PlmPeeling plm_peeling_new (PlanariumArena *arena, const PlmFactors *factors);
gboolean plm_peeling_can_fold (const PlmPeeling *peeling, guint variable);

/* The link by which such a variable hangs, or PLANARIUM_NONE for a copy, which hangs by its original. */
guint plm_peeling_stem (const PlmPeeling *peeling, guint variable);
void plm_peeling_fold (PlmPeeling *peeling, guint variable);

/* Whether what is left has more links than variables, and more than four of those. */
gboolean plm_peeling_has_several_cycles (const PlmPeeling *peeling);

/* A variable of the core, at its place in the order. */
typedef struct
{
  guint variable;
  guint parent; /* a place; 0 for the root too */
  guint n_separating;
  gboolean is_head;   /* the first of its part */
  gboolean is_listed; /* the root, or on the way to a key: its values are gone through, not summed over */
  gboolean has_children;
  gboolean repeats; /* its separator may have the same values again */
} PlmTreeNode;

typedef struct
{
  const PlmFactors *factors;
  guint n, n_words;
  PlmTreeNode *nodes;  /* by place */
  guint *places;       /* by variable; PLANARIUM_NONE outside the core */
  guint64 *separators; /* by place, a set of places */

  /*< private >*/
  GArray *ties; /* pairs of variables that must share a bag */
  guint *heads;
} PlmDecomposition;

/* For the variables that @peeling has left. It has no order yet. */
PlmDecomposition plm_decomposition_new (PlanariumArena *arena, const PlmPeeling *peeling);

/* @order has the variables of the core, with their parts ascending. O(links + variables² / 64). */
void plm_decomposition_set_order (PlmDecomposition *decomposition, const guint *order);

static inline guint64 *
plm_separator (const PlmDecomposition *decomposition, guint place)
{
  return decomposition->separators + (gsize) place * decomposition->n_words;
}

/* Folds as many of the last variables of @order as can be, unless @fold is off, and decomposes the rest. */
PlmDecomposition plm_decompose (PlanariumArena *arena, const PlmFactors *factors, const guint *order, gboolean fold);

/* Whether @order, which has each variable once, leaves a core whose parts ascend. */
gboolean plm_order_is_valid (const PlmFactors *factors, const guint *order, gboolean fold);
