/* Estimators say how many rows a query has. Cost models say what an operator costs, given those sizes. */
#pragma once

#include "cost/sizes.h"
#include "plan/work.h"
#include "runtime/execute.h"

typedef struct PlanariumCosting PlanariumCosting;

typedef struct
{
  PlanariumModule module;
  /* Makes the state for one query's estimates, in the pool's arena. */
  gpointer (*start) (PlmEvaluator *evaluator);
  /* The rows of an interned query. It is asked once for each. */
  double (*rows) (gpointer state, const PlanariumQuery *query);
} PlmEstimator;

typedef struct
{
  PlanariumModule module;
  /* Of the operator alone, without its inputs. Never negative. */
  double (*cost) (PlanariumCosting *costing, const PlmOp *op);
  double of_row; /* about what it costs to find a row; 0 stands for 1 */
} PlmCostModel;

/* Changes each size on its way to the optimizer, whether it was estimated or injected. */
typedef struct
{
  PlanariumModule module;
  double (*filter) (PlmEvaluator *evaluator, const PlanariumQuery *query, double rows);
} PlmEstimateFilter;

extern const PlanariumKind plm_kind_estimator, plm_kind_estimate_filter, plm_kind_cost_model;

/* Gives the size to believe in place of @estimate. It is asked once for each query. */
typedef double (*PlmReviser) (gpointer data, const PlanariumQuery *query, double estimate);

struct PlanariumCosting
{
  PlmEvaluator *evaluator;
  const PlmEstimator *estimator;
  const PlmCostModel *model;
  gpointer model_state; /* the cost model's own; NULL at first */

  const PlmSizes *sizes; /* a caller may set them: they are believed, and the estimator answers for the rest */
  GPtrArray *asked;      /* a caller may set it: it gets each query that is asked for the first time */
  GPtrArray *steps;      /* those of the queries so far that are one step */

  /*< private >*/
  const GPtrArray *filters;
  PlanariumCosting *original; /* of one that revises it */
  PlmReviser revise;
  gpointer revise_data;
  gpointer state;
  GArray *rows; /* by query: one more than its estimate, or 0 */
};

/* Estimates saturate here, so that sums and products of them stay finite. */
#define PLM_MAX_ESTIMATE 1e100

/* For the estimator and cost model of the evaluator's strategy. It lives in the pool's arena. */
PlanariumCosting *plm_costing_new (PlmEvaluator *evaluator);

/* A costing with the sizes of @original, as @revise changes them. Operators ask their evaluator for sizes, so it must
 * be the job's while it prices. */
PlanariumCosting *plm_costing_revise (PlanariumCosting *original, PlmReviser revise, gpointer data);

/* For another @evaluator of the same pool: a costing that shares the estimates of @original, which has made some. */
PlanariumCosting *plm_costing_share (const PlanariumCosting *original, PlmEvaluator *evaluator);

double plm_costing_query_rows (PlanariumCosting *costing, const PlanariumQuery *query);
double plm_costing_rows (PlanariumCosting *costing, const PlmOp *op);

/* The cost of an alternative's own operators, and of a whole plan. */
double planarium_costing_alternative (PlanariumCosting *costing, const PlanariumAlternative *alternative);
double plm_costing_plan (PlanariumCosting *costing, const PlmPlan *plan);

/* Settles every operator, as a plan needs to run, and fills in its estimated figures. */
void plm_costing_annotate (PlanariumCosting *costing, PlmPlan *plan);
