/* The giant component of a product graph, if it has one. A depth-first search would take it on one thread, and wait for
 * memory at each edge. Here it is what one of its places both leads to and is reached from, which takes two sweeping
 * searches. */
#pragma once

#include "operators/wavefront/matcher.h"

enum
{
  PLM_LARGE_PRODUCT = 1 << 17 /* edges */
};

/* Both are by state, and NULL if none was found. */
typedef struct
{
  const PlmTermList *members;
  const PlmTermList *reached; /* what the members lead to, themselves included */
} PlmGiant;

/* Whether the product has so many edges that passes over all of it pay, and more than chains have. */
gboolean plm_product_is_large (const PlmMatcher *matcher);

/* Looks among what the places of @state and the @terms lead to. It adds its edge walks to @walks. The result dies with
 * @arena. O(the product graph). */
PlmGiant plm_giant_find (PlmExecution *execution, PlanariumArena *arena, const PlmMatcher *matcher, guint state,
                         PlmTermList terms, guint64 *walks);
