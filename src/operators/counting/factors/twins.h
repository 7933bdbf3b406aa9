/* Twins are leaves that hang by the same steps from one variable, and have the same tests. If one has d values, k of
 * them have dᵏ or, where they must all differ, d (d − 1) ⋯ (d − k + 1). So one part can stand for them all. */
#pragma once

#include "operators/counting/factors/factors.h"

typedef struct
{
  GArray *leaves;
  GArray *links;  /* by leaf */
  GArray *rivals; /* the other links from whose edges all of theirs must differ. No two of those take the same edge */
  gboolean differ;
} PlmTwins;

/* Returns an array of PlmTwins. It takes the conditions that they answer for out of @factors, whose tests are then in
 * no part, and out of the @different_edges. So it does with edges that cannot be the same anyway. Twins have rivals
 * only if it may @subtract. */
GArray *plm_find_twins (const PlanariumGraph *graph, PlanariumPool *pool, PlmFactors *factors, GArray *different_edges,
                        gboolean subtract);

/* Of those @twins whose links are still in a part, puts one in a part of its own, and the others in none. The rest have
 * taken the edges of rivals. */
void plm_merge_twins (PlmFactors *factors, const PlmTwins *twins);
