#include "cost/estimators/sampling/estimate.h"

#include "cost/estimators/sampling/domain.h"
#include "cost/estimators/sampling/matches.h"
#include "cost/estimators/sampling/stage.h"

#include <math.h>
#include <planarium/uses.h>

enum
{
  PATIENCE = 64, /* times the budget; then one search has been too large */
  WORK_PER_WALK = 16,
  FEW_ROWS = 4, /* a sample that ends with fewer is taken again, and larger */
  GROWTH = 3
};

/* A sample that starts outside the head counts some answers twice. */
static double
most_rows (PlmSampler *sampler, const PlanariumQuery *query)
{
  double product = 1;

  for (guint c = 0; c < query->n_head; c++)
    if (planarium_is_variable (query->head[c]))
      product *= plm_domain_of (sampler, query, query->head[c]).size;
  return product;
}

static double
walk_at_random (PlmSampler *sampler, const PlanariumQuery *flat, guint64 limit, double *thinning)
{
  sampler->work = 0;
  sampler->limit = limit;
  return plm_sampler_count (sampler, flat, thinning);
}

double
plm_sampler_estimate (PlmSampler *sampler, const PlanariumQuery *flat, guint32 seed)
{
  double rows, thinning;

  g_rand_set_seed (sampler->random, seed);
  if (!plm_sampler_count_matches (sampler, flat, &rows, &thinning))
    rows = walk_at_random (sampler, flat, sampler->budget * (PATIENCE + flat->n_atoms), &thinning);
  if (!plm_sampler_spend (sampler, 0))
    return plm_profile_rows (sampler->fanouts, flat);

  /* An empty sample shows only that there are fewer rows than one of its own would stand for. */
  if (rows == 0 && thinning > 1)
    return fmin (thinning / 2, plm_profile_rows (sampler->fanouts, flat));
  return fmin (rows, most_rows (sampler, flat));
}

static PlmGlimpse
glimpse_once (PlmSampler *sampler, const PlanariumQuery *flat, guint64 most_work, gboolean *is_thin)
{
  guint64 before = sampler->walks;
  double thinning, rows = walk_at_random (sampler, flat, most_work, &thinning);

  *is_thin = thinning > 1 && rows < FEW_ROWS * thinning;
  if (!plm_sampler_spend (sampler, 0))
    return (PlmGlimpse){ .rows = (double) (sampler->walks - before) * thinning, .thinning = thinning };
  rows = rows == 0 && thinning > 1 ? thinning / 2 : rows;
  return (PlmGlimpse){ .rows = fmin (rows, most_rows (sampler, flat)), .finished = TRUE, .thinning = thinning };
}

PlmGlimpse
plm_sampler_glimpse (PlmSampler *sampler, const PlanariumQuery *flat, guint64 most_walks)
{
  guint64 budget = sampler->budget, before = sampler->walks, most_work = most_walks * WORK_PER_WALK;
  gboolean is_thin;

  sampler->most_walks = before + most_walks;

  PlmGlimpse glimpse = glimpse_once (sampler, flat, most_work, &is_thin), closer = glimpse;
  while (closer.finished && sampler->budget < most_work && is_thin
         && (sampler->walks - before) * (GROWTH + 1) <= most_walks && sampler->work * GROWTH <= most_work)
    {
      sampler->budget = MAX (sampler->budget, 4 * PLM_MIN_FAN) * GROWTH;
      closer = glimpse_once (sampler, flat, most_work, &is_thin);
      glimpse = closer.finished ? closer : glimpse;
    }
  sampler->budget = budget;
  return glimpse;
}

static const PlanariumPath *
note_parameters (PlanariumPool *pool G_GNUC_UNUSED, const PlanariumPath *path, gpointer found)
{
  *(gboolean *) found |= path->has_parameters;
  return path;
}

gboolean
plm_sampler_is_faithful (const PlanariumQuery *query)
{
  gboolean has_parameters = FALSE;

  planarium_query_map_paths (query, note_parameters, &has_parameters);
  return !has_parameters && !planarium_query_rests_on (query, PLANARIUM_ATOM_WALKS);
}
