/* Tells whether a set of a tree has a term, however deep the tree is. Numbered in preorder, the sets that inherit a
 * term from the one that added it form an interval, and the intervals of one term do not overlap. */
#pragma once

#include "operators/components/set-tree.h"
#include "runtime/window.h"

typedef struct
{
  PlmSetTree tree;

  /* For the sets that are not flat: */
  const guint32 *numbers;     /* by set */
  const guint32 *ends;        /* by number: the first that is no descendant */
  const guint32 *first_owner; /* by term, and one more */
  const guint32 *owners;      /* the numbers of the sets that add each term, ascending */
} PlmSetIndex;

/* For terms below @domain. It dies with @arena. O(domain + the tree's terms). */
PlmSetIndex plm_set_index_new (const PlmSetTree *tree, PlanariumArena *arena, PlanariumTerm domain);

/* O(log of the sets that add @term). */
static inline gboolean
plm_set_index_has (const PlmSetIndex *index, guint32 set, PlanariumTerm term)
{
  const PlmSet *own = &index->tree.sets[set];

  if (own->size <= index->tree.most_flat)
    return plm_list_has (index->tree.terms, index->tree.n_terms, (PlmRange){ own->begin, own->begin + own->size },
                         term);

  guint32 number = index->numbers[set], first = index->first_owner[term];
  gsize after = plm_lower_bound (index->owners, first, index->first_owner[term + 1], number + 1);
  return (after > first) & (number < index->ends[index->owners[after - (after > 0)]]);
}
