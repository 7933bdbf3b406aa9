/* The inner loops of searches in lockstep. */
#pragma once

#include "runtime/lists.h"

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

/* Writes a visit for each entry of the @lists, whose owners are positions among the @visits. Their searches have so
 * many
 * @bits. @next needs room for PLM_BLOCK more. */
void plm_visits_follow (const PlmVisit *visits, guint bits, const PlmLists *lists, PlmVisit *next);
