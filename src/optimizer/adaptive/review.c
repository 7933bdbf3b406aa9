/* The search hopes for the best of each size that is not known, and samples then test the plan that it chooses. That
 * goes on until no plan can hope to beat the best one that was tested. */

#include "optimizer/adaptive/review.h"

#include "plan/rule.h"

#include <math.h>

/* A plan must promise to cost at most this share of its rival, since samples err too. */
static const double MARGIN = 0.8;

/* An operator that has outrun its samples is taken to be half way. */
static const double OUTRUN = 2;

/* A cost is far off at so many times another. */
static const double FAR = 4;

/* A sample takes about so many times as long for an edge as a plan does. */
static const double SAMPLE_PRICE = 32;

/* In walks of a plan. Where searches are free, only walks count, and no time. */
static double
price_of_sampled_walk (const PlmReview *review)
{
  return review->price > 0 ? SAMPLE_PRICE : 1;
}

static void
set_stake (const PlmReview *review, double walks)
{
  plm_beliefs_stake (review->beliefs, walks / price_of_sampled_walk (review));
}

/* Operators ask the job for their sizes. */
static PlanariumCosting *
believe (PlmJob *job, PlanariumCosting *costing)
{
  return job->costing = costing;
}

static double
expected_walks (PlmEvaluator *evaluator, const PlmPlan *plan)
{
  double walks = 0;

  for (guint i = 0; i < plan->alternative->n_ops; i++)
    walks += plm_op_walks (evaluator, plan->alternative->ops[i]);
  for (guint i = 0; i < plan->alternative->n_inputs; i++)
    walks += expected_walks (evaluator, plan->inputs[i]);
  return walks;
}

static void
learn_rows (const PlmReview *review, const PlmPlan *plan, gboolean complete)
{
  const PlanariumAlternative *alternative = plan->alternative;

  complete |= plm_computed_has (review->computed, plan);
  for (guint i = 0; i < alternative->n_ops; i++)
    if (complete || plan->figures[i].rows > 0)
      plm_beliefs_learn (review->beliefs, planarium_plan_query (alternative->ops[i]), (double) plan->figures[i].rows,
                         complete);
  for (guint i = 0; i < alternative->n_inputs; i++)
    learn_rows (review, plan->inputs[i], complete);
}

/* At most this share of its seed has reached an operator. */
static double
progress (PlanariumCosting *costing, PlmNode node)
{
  double given = plm_op_seed (node.op) != NULL ? (double) plm_node_figures (plm_node_input (node, 0))->rows : 0;

  return given > 0 ? given / fmax (plm_costing_rows (costing, plm_op_seed (node.op)), given) : 1;
}

/* The walks of an operator are a sum of sizes, such as the steps of a closure. If it has walked more, they are larger.
 */
static void
learn_walks (const PlmReview *review, PlmNode node)
{
  PlanariumCosting *costing = believe (review->job, plm_beliefs_careful (review->beliefs));
  g_autoptr (GPtrArray) sizes = costing->asked = g_ptr_array_new ();
  double expected = plm_op_walks (&review->job->evaluator, node.op), walked = (double) plm_node_figures (node)->walks;

  costing->asked = NULL;

  double projected = walked / progress (costing, node);
  if (expected < walked)
    projected = fmax (projected, OUTRUN * walked);
  for (guint i = 0; expected < projected && i < sizes->len; i++)
    {
      double share = expected > 0 ? plm_costing_query_rows (costing, sizes->pdata[i]) / expected : 1.0 / sizes->len;

      plm_beliefs_learn (review->beliefs, sizes->pdata[i], projected * share, FALSE);
    }
}

/* What it would cost to finish a plan that is running. */
static double
price_rest (const PlmReview *review, PlmPlan *plan)
{
  const PlanariumAlternative *alternative = plan->alternative;
  double cost = 0;

  if (plm_computed_has (review->computed, plan))
    return 0;
  for (guint i = 0; i < alternative->n_inputs; i++)
    cost += price_rest (review, plan->inputs[i]);
  for (guint i = 0; i < alternative->n_ops; i++)
    {
      const PlmOp *op = alternative->ops[i];
      double walked = (double) plan->figures[i].walks;

      if (op->group != NULL)
        continue;
      if (walked > 0)
        learn_walks (review, (PlmNode){ .plan = plan, .op = op });

      PlanariumCosting *costing = believe (review->job, plm_beliefs_careful (review->beliefs));
      cost +=
          costing->model->cost (costing, op) * (1 - walked / fmax (plm_op_walks (costing->evaluator, op), walked + 1));
    }
  return cost;
}

/* The cost of @plan, from its inputs up. It stops at @ceiling, which spares the samples for the rest. */
static double
price_up_to (PlanariumCosting *costing, const PlmPlan *plan, double ceiling)
{
  double cost = 0;

  for (guint i = 0; i < plan->alternative->n_inputs && cost < ceiling; i++)
    cost += price_up_to (costing, plan->inputs[i], ceiling - cost);
  for (guint i = 0; i < plan->alternative->n_ops && cost < ceiling; i++)
    if (plan->alternative->ops[i]->group == NULL)
      cost += costing->model->cost (costing, plan->alternative->ops[i]);
  return cost;
}

/* A memo serves again, unless a search has narrowed it or filled it to the brim. */
static PlmPlan *
search_again (const PlmReview *review, PlanariumMemo **memo)
{
  PlmJob *job = review->job;
  const PlanariumSearchModule *search = plm_strategy_one (job->evaluator.context->strategy, &planarium_kind_search);

  if (*memo == NULL || (*memo)->narrow || (*memo)->exceeded)
    *memo = plm_memo_new (&job->evaluator, job->query, PLM_MAX_ALTERNATIVES);
  return search->search (believe (job, plm_beliefs_hopeful (review->beliefs)), memo);
}

typedef struct
{
  const PlmReview *review;
  PlanariumMemo *memo;
  PlmVerdict best;
  double to_beat;        /* the cost of the best plan so far */
  double stake;          /* no plan seems to take fewer walks */
  double sampled_before; /* by earlier reviews */
  guint n_rounds;
} Contest;

/* A review may take as many walks as the best plan so far or, where time counts, far fewer. */
static gboolean
can_afford_round (const Contest *contest)
{
  const PlmReview *review = contest->review;
  double searched =
      contest->memo != NULL ? review->price * (contest->n_rounds + 1) * contest->memo->alternatives->len : 0;
  double spent =
      ((double) plm_beliefs_walks (review->beliefs) - contest->sampled_before) * price_of_sampled_walk (review)
      + searched;

  return contest->n_rounds < review->rounds && spent < contest->best.walks / (review->price > 0 ? FAR : 1);
}

static void
raise_stake (Contest *contest, double walks)
{
  contest->stake = fmax (contest->stake, walks);
  set_stake (contest->review, contest->stake);
}

/* Tests a plan that hopes to cost @hope. If it misses that by far, the rest of it waits until it is chosen again. */
static void
try_plan (Contest *contest, PlmPlan *plan, double hope)
{
  PlmJob *job = contest->review->job;
  double ceiling = (contest->best.plan != NULL ? 1 : MARGIN) * contest->to_beat;

  raise_stake (contest, expected_walks (&job->evaluator, plan));
  if (can_afford_round (contest) && contest->review->price == 0)
    ceiling = fmin (ceiling, FAR * fmax (hope, 1));

  double cost = price_up_to (believe (job, plm_beliefs_careful (contest->review->beliefs)), plan, ceiling);
  if (cost >= ceiling)
    return;
  contest->best = (PlmVerdict){ .plan = plan, .memo = contest->memo, .walks = expected_walks (&job->evaluator, plan) };
  contest->to_beat = cost;
}

/* Where no plan beats the best, but that is far above the stake, larger samples are worth another look. */
static PlmVerdict
find_better (const PlmReview *review, double to_beat, double its_walks)
{
  Contest contest = { .review = review,
                      .best.walks = its_walks,
                      .to_beat = to_beat,
                      .stake = fmax (review->walked, 1),
                      .sampled_before = (double) plm_beliefs_walks (review->beliefs) };

  while (can_afford_round (&contest))
    {
      PlmPlan *plan = search_again (review, &contest.memo);
      double hope = plan != NULL ? plm_costing_plan (review->job->costing, plan) : INFINITY;

      contest.n_rounds++;
      if (hope < MARGIN * contest.to_beat)
        try_plan (&contest, plan, hope);
      else if (plan != NULL && FAR * contest.stake < contest.best.walks)
        raise_stake (&contest, FAR * contest.stake);
      else
        break;
    }
  return contest.best;
}

PlmVerdict
plm_review (const PlmReview *review)
{
  PlmJob *job = review->job;
  PlanariumContext *context = job->evaluator.context;
  PlanariumCosting *original = job->costing;
  PlmTrace *trace = g_steal_pointer (&context->trace);
  guint n_warnings = context->warnings->len;
  guint64 limit = job->evaluator.limit;
  double rest = INFINITY, walks = INFINITY;

  job->evaluator.limit = 0; /* no more bets on the first rows */
  if (review->started)
    {
      set_stake (review, review->walked);
      learn_rows (review, job->plan, FALSE);
      rest = price_rest (review, job->plan);
      walks = expected_walks (&job->evaluator, job->plan);
    }
  job->evaluator.rules = review->computed->results != NULL ? plm_rules_with (context, &review->computed->rule) : NULL;

  PlmVerdict verdict = find_better (review, rest, walks);
  if (verdict.plan != NULL)
    plm_costing_annotate (believe (job, plm_beliefs_trusting (review->beliefs)), verdict.plan);

  /* A memo with other rules numbers its plans in another way. */
  verdict.memo = job->evaluator.rules == NULL && job->evaluator.limited == NULL ? verdict.memo : NULL;
  job->evaluator.rules = NULL;
  job->evaluator.limit = limit;
  g_ptr_array_set_size (context->warnings, (gint) n_warnings);
  context->trace = trace;
  believe (job, original);
  return verdict;
}
