/* Two estimators that differ only in whether they know how labels follow each other.
 *
 * `synopsis` is WaveGuide's: extending r/a by b multiplies the size by two(a, b) / targets(a). `independence` is the
 * textbook's: a join keeps one pair of rows in max(distinct values on either side), whatever the labels. */

#include "cost/estimators/statistics/profile.h"

#define ROUNDS                                                                                                         \
  {                                                                                                                    \
    .name = "rounds", .type = PLANARIUM_OPTION_INTEGER, .initial = "6", .min = 1, .max = 1000,                         \
    .summary = "How many rounds of a closure are summed"                                                               \
  }

static const PlanariumOption synopsis_options[] = { ROUNDS, { NULL } }, independence_options[] = { ROUNDS, { NULL } };

static gpointer
start_synopsis (PlmEvaluator *evaluator)
{
  return plm_profiler_new (evaluator, TRUE,
                           (guint) plm_strategy_value (evaluator->context->strategy, synopsis_options));
}

static gpointer
start_independence (PlmEvaluator *evaluator)
{
  return plm_profiler_new (evaluator, FALSE,
                           (guint) plm_strategy_value (evaluator->context->strategy, independence_options));
}

const PlmEstimator plm_estimator_synopsis = {
  .module = { .kind = &plm_kind_estimator,
              .name = "synopsis",
              .summary = "Estimate from statistics on pairs of labels",
              .source = "Query Planning for Evaluating SPARQL Property Paths",
              .options = synopsis_options },
  .start = start_synopsis,
  .rows = plm_profile_rows,
};
PLANARIUM_MODULE (plm_estimator_synopsis);

const PlmEstimator plm_estimator_independence = {
  .module = { .kind = &plm_kind_estimator,
              .name = "independence",
              .summary = "Estimate from each label's counts alone",
              .source = "Access Path Selection in a Relational Database Management System",
              .options = independence_options },
  .start = start_independence,
  .rows = plm_profile_rows,
};
PLANARIUM_MODULE (plm_estimator_independence);
