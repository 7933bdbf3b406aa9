/* The inner loops of searches in lockstep. */
#pragma once

#include "graph/index.h"

/* A term, and in the low bits the search that has reached it. */
typedef guint32 PlmVisit;

/* A hash set. Its 2^@bits slots start out with all bits set. */
typedef struct
{
  PlmVisit *slots;
  guint bits;
} PlmVisitSet;

/* Enters the @n @visits, which it overwrites, and writes those that are new to @fresh. Returns how many those are. */
guint32 plm_visits_insert (PlmVisitSet set, PlmVisit *visits, guint32 n, PlmVisit *fresh);

/* The lists that some visits lead to, as plm_index_find_all() gives them. */
typedef struct
{
  const PlmAdjacency *adjacency;
  const PlmVisit *visits;
  guint search_bits;
  guint32 n;
  const guint32 *found;
  const PlmRange *ranges;
} PlmVisitLists;

/* Writes a visit for each of their entries. @next needs room for PLM_BLOCK more. */
void plm_visits_follow (const PlmVisitLists *lists, PlmVisit *next);
