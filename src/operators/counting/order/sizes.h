/* How many candidates and pairs a term is expected to have, and what counting it takes. */
#pragma once

#include "operators/counting/factors/decomposition.h"
#include "plan/evaluator.h"

#include <planarium/counting.h>

/* A step is a row's worth of work in a loop without branches; a probe waits for memory or takes a branch. */
typedef struct
{
  double steps, probes, walks;
} PlmCountWork;

static inline void
plm_count_work_add (PlmCountWork *sum, PlmCountWork more)
{
  *sum = (PlmCountWork){ .steps = sum->steps + more.steps,
                         .probes = sum->probes + more.probes,
                         .walks = sum->walks + more.walks };
}

/* In steps. */
static inline double
plm_count_work_cost (PlmCountWork work)
{
  return work.steps + 4 * work.probes;
}

/* Of a link, seen from one end. */
typedef struct
{
  double keys, degree; /* in all its pairs */
  double skew;         /* how much longer the lists are that a search comes to */
  double fanout;       /* the candidates at the other end that a candidate leads to */
  double share;        /* how likely it is to lead to one that another link leads to */
} PlmLinkSize;

typedef struct
{
  double *candidates;       /* by variable, after the semi-joins */
  PlmLinkSize (*links)[2];  /* by link and end */
  PlmCountWork merging;     /* of the lists that the graph lacks, which all terms share */
  PlmCountWork preparation; /* the rest of the work up to there */
} PlmTermSizes;

/* From the graph's statistics, and from the estimator for the @inputs and the tests. */
PlmTermSizes plm_term_sizes_estimate (PlanariumArena *arena, PlmEvaluator *evaluator, const GPtrArray *inputs,
                                      const PlmPeeling *peeling);

/* Replaces those of the core by the true ones, unless the semi-joins and folds of a run, which that takes, turn out
 * to be long. The term has no inputs. Returns FALSE if it turns out to have no rows. */
gboolean plm_term_sizes_measure (PlmTermSizes *sizes, PlmEvaluator *evaluator, PlanariumCountOptions options,
                                 const PlmFactors *factors, const guint *order, guint n_core);
