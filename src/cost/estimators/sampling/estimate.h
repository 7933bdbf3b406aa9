/* Chooses between the two ways to sample a query. */
#pragma once

#include "cost/estimators/sampling/sample.h"

/* The rows of a flat query without outer joins. Where a search is too large, the sampler's fanouts answer. The result
 * depends on @seed, and not on earlier calls. */
double plm_sampler_estimate (PlmSampler *sampler, const PlanariumQuery *flat, guint32 seed);

typedef struct
{
  double rows;
  gboolean finished; /* if not, a search was too large or an atom cannot be sampled, and @rows is about the least */
  double thinning;   /* for about how many rows one of the sample stands; 1 if it left nothing out */
} PlmGlimpse;

/* What one small sample shows of a flat query, with no help from statistics. It takes at most about @most_walks, and
 * goes on from the state of the sampler's random numbers. */
PlmGlimpse plm_sampler_glimpse (PlmSampler *sampler, const PlanariumQuery *flat, guint64 most_walks);

/* Whether samples say what the searches of @query walk. They take each condition on a parameter for true, and enter no
 * path pattern with a mode. So for those, every plan but the one that is running would look cheap. */
gboolean plm_sampler_is_faithful (const PlanariumQuery *query);
