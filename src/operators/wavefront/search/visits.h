/* The hash set of searches in lockstep. A visit is a term, and the search that has reached it. */
#pragma once

#include "operators/wavefront/search/bundle.h"

typedef struct
{
  PlanariumTerm *terms;
  guint32 *searches;
} PlmVisits;

/* A slot holds the term and as many bits of the search as fit. The other bits choose between slots that lie far apart.
 */
typedef struct
{
  guint32 *slots; /* they start out with all bits set */
  guint bits;     /* of their number */
  guint search_bits;
} PlmVisitSet;

/* A set without slots, for terms below @domain. It needs no fewer bits than it has. */
PlmVisitSet plm_visit_set_for (PlanariumTerm domain);

/* Enters the @n @visits, which it overwrites, and writes those that are new to @fresh. Returns how many those are, or
 * PLANARIUM_NONE if so many collide that it cannot tell. */
guint32 plm_visits_insert (PlmVisitSet set, PlmVisits visits, guint32 n, PlmVisits fresh);
