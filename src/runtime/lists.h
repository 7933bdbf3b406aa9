/* Many short lists at once, such as the adjacency lists of a chunk's nodes. */
#pragma once

#include "base/memory/blocks.h"
#include "graph/index.h"

typedef struct
{
  const guint32 *entries; /* the array in which they lie */
  gsize end;              /* of that */
  guint32 n;
  const PlmRange *ranges;
  const guint32 *owners; /* a number for each */
} PlmLists;

/* The lists of those of the @n @nodes that have edges. Their owners are their positions among the @nodes. They lie in
 * @room, which has 3 * @n cells, and begins with the owners. */
static inline PlmLists
plm_lists_find (const PlmAdjacency *adjacency, const guint32 *nodes, guint32 n, guint32 *room)
{
  return (PlmLists){ .entries = adjacency->targets,
                     .end = adjacency->index.n_entries,
                     .n = plm_index_find_all (&adjacency->index, nodes, n, room, (PlmRange *) (room + n)),
                     .ranges = (const PlmRange *) (room + n),
                     .owners = room };
}

/* Returns how many entries the @lists have, and asks for the first of each, so that all wait for memory together. */
guint64 plm_lists_prefetch (const PlmLists *lists);

/* Writes the entries one after another to @values, and the owner of each plus @offset to @owners. Both need room for
 * PLM_BLOCK more. */
void plm_lists_join (const PlmLists *lists, guint32 offset, guint32 *values, guint32 *owners);
