/* A plan for the first rows is a bet that there are many. It may walk as far as the best plan for all rows is expected
 * to, and then makes way for that. */

#include "optimizer/adaptive/reduction.h"

#include <math.h>

gboolean
plm_plan_bets (const PlmPlan *plan)
{
  gboolean bets = FALSE;

  for (guint i = 0; i < plan->alternative->n_ops; i++)
    bets |= plan->alternative->ops[i]->type->bets;
  for (guint i = 0; i < plan->alternative->n_inputs && !bets; i++)
    bets = plm_plan_bets (plan->inputs[i]);
  return bets;
}

static gboolean
ends_within (PlmJob *job, PlmAnswer *answer, double budget, guint64 *abandoned)
{
  if (plm_job_execute_within (job, answer, (guint64) MIN (budget, 1e18))
      || plm_limits_reached (job->evaluator.context->limits))
    return TRUE;
  *abandoned += job->edge_walks;
  return FALSE;
}

gboolean
plm_bet_on_first_rows (PlmJob *job, PlmAnswer *answer, guint64 *abandoned)
{
  enum
  {
    WALKS_UNASKED = 50000
  };
  PlanariumContext *context = job->evaluator.context;
  const PlanariumSearchModule *search = plm_strategy_one (context->strategy, &planarium_kind_search);

  if (ends_within (job, answer, WALKS_UNASKED, abandoned))
    return TRUE;

  guint64 limit = job->evaluator.limit;
  job->evaluator.limit = 0;

  PlanariumMemo *memo = plm_memo_new (&job->evaluator, job->query, PLM_MAX_ALTERNATIVES);
  PlmPlan *whole = search->search (job->costing, &memo);
  job->evaluator.limit = limit;
  if (whole == NULL)
    return plm_limits_reached (context->limits);
  plm_costing_annotate (job->costing, whole);

  /* The supervisor may know a way out for both. */
  double budget = fmin (plm_plan_total (whole).estimated_walks, plm_reduction_patience (job, 0));
  if (budget > WALKS_UNASKED && ends_within (job, answer, budget, abandoned))
    return TRUE;
  planarium_context_count (context, "replans", 1);
  memo->narrow = TRUE; /* it lacks the first plan, so its numbers are not those of the space */
  job->memo = memo;
  job->choice = job->plan = whole;
  return FALSE;
}
