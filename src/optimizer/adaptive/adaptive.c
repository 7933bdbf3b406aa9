/* Adaptive runs. A run that takes far more edge walks than were estimated is suspended, wherever it is, and reviewed.
 * It then goes on, or another plan takes over. Rows are held back while that may happen, so none is given twice. */

#include "cost/estimators/sampling/estimate.h"
#include "cost/models/edge-walks.h"
#include "optimizer/adaptive/audit.h"
#include "optimizer/adaptive/reduction.h"
#include "optimizer/adaptive/review.h"
#include "plan/describe/describe.h"
#include "runtime/monitor.h"

#include <math.h>

enum
{
  MAX_HELD_ROWS = 1 << 16,
  MIN_ALARM = 256,
  TOO_HIGH = 100,       /* times a stored size */
  MIN_ALTERNATIVES = 64 /* a review costs as much as a search over so many, however small the memo is */
};

/* Labels are counted exactly, so an estimator has no excuse for more. */
static const double AUDIT_TOLERANCE = 1.25;

/* Of a plan whose sizes were sampled. Another look at it costs little, since most samples serve again. */
static const double SAMPLED_TOLERANCE = 1.5;

/* Where time counts, a plan that has stood a review walks so many times as far before the next. */
static const double RESPITE = 4;

static const PlanariumOption options[] = {
  { .name = "tolerance",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "3",
    .min = 1,
    .max = 1e9,
    .summary = "A run is reviewed once it has so many times the edge walks that were estimated" },
  { .name = "price",
    .type = PLANARIUM_OPTION_NUMBER,
    .initial = "0",
    .max = 1e12,
    .summary = "So many edge walks of a run pay for a look at one alternative, in a review" },
  { .name = "rounds",
    .type = PLANARIUM_OPTION_INTEGER,
    .initial = "32",
    .min = 1,
    .max = 1000,
    .summary = "The most searches in one review" },
  { .name = "audit",
    .type = PLANARIUM_OPTION_BOOLEAN,
    .initial = "true",
    .summary = "Whether a wrong estimate of one label's edges has the plan reviewed before it starts" },
  { .name = "walks",
    .type = PLANARIUM_OPTION_BOOLEAN,
    .initial = "true",
    .summary = "Whether a review ranks plans by their edge walks, whatever the cost model" },
  { .name = "reduce",
    .type = PLANARIUM_OPTION_BOOLEAN,
    .initial = "false",
    .summary = "Whether a run that walks much and finds little may turn to a plan that begins with semi-joins" },
  { NULL },
};

extern const PlmSupervisor plm_supervisor_adaptive;

typedef struct
{
  PlmMonitor monitor;
  PlmJob *job;
  PlmExecution *execution; /* of the plan that is running, or NULL */
  GPtrArray *executions;   /* the earlier ones keep what they have computed */
  PlmStoredGroups computed;
  PlmBeliefs *beliefs; /* NULL until the first review */
  PlmVerdict next;
  double tolerance, price;
  guint64 review_at, reduce_at; /* the alarm rings at the earlier of these walks */
  gboolean may_reduce, is_reduced;
  guint64 patience;  /* the walks that pay for a review */
  guint64 abandoned; /* the walks of the earlier plans */
} Run;

static double
option (const PlmJob *job, const char *name)
{
  return planarium_strategy_number (job->evaluator.context->strategy, &plm_supervisor_adaptive.module, name);
}

static void
set_alarm (Run *run, double walks, double least)
{
  run->review_at = run->is_reduced ? PLM_NO_ALARM : (guint64) fmin (fmax (walks, least), 1e18);
  run->monitor.alarm = MIN (run->review_at, run->reduce_at);
}

static void
consider_reduction (Run *run, double expected)
{
  double walks = run->may_reduce ? plm_reduction_patience (run->job, expected) : INFINITY;

  run->reduce_at = isfinite (walks) ? (guint64) walks : PLM_NO_ALARM;
  run->monitor.punctual |= run->reduce_at != PLM_NO_ALARM;
}

static void
narrate (const Run *run, const char *cause)
{
  g_autofree char *given_up = plm_describe_plan (run->job->plan, run->execution != NULL);
  g_autofree char *text = g_strdup_printf (
      "%s %s\n%s", cause,
      run->next.plan != NULL ? run->execution != NULL ? "This plan is given up:" : "The plan is chosen anew. It was:"
                             : "No plan beats the rest of this one:",
      given_up);

  planarium_narrate (run->job->evaluator.context, "execute", plm_supervisor_adaptive.module.name, NULL, text, NULL);
}

/* Under other estimates, other samples are drawn. */
static PlmBeliefs *
start_beliefs (const PlmJob *job)
{
  double estimated_walks = plm_plan_total (job->plan).estimated_walks;

  return plm_beliefs_new (job->costing, option (job, "walks") != 0 ? &plm_cost_model_edge_walks : job->costing->model,
                          g_double_hash (&estimated_walks));
}

/* Sets the next plan, unless the running one is still the best. */
static void
plan_again (Run *run, double doubt, const char *cause)
{
  PlmJob *job = run->job;
  guint64 walks = run->execution != NULL ? run->execution->walks : 0;

  if (run->beliefs == NULL)
    run->beliefs = start_beliefs (job);
  plm_beliefs_doubt (run->beliefs, doubt);
  run->tolerance = fmin (run->tolerance, SAMPLED_TOLERANCE);
  run->monitor.punctual = TRUE;
  run->next = plm_review (&(PlmReview){ .job = job,
                                        .beliefs = run->beliefs,
                                        .computed = &run->computed,
                                        .walked = (double) (run->abandoned + walks),
                                        .started = run->execution != NULL,
                                        .rounds = (guint) option (job, "rounds"),
                                        .price = run->price });
  planarium_context_count (job->evaluator.context, "replans", 1);
  if (job->evaluator.context->trace != NULL)
    narrate (run, cause);
}

/* With so many rows, it is too late. That holds also where they could be taken back, so that counting an answer takes
 * the same edge walks as printing it. */
static gboolean
has_given_rows (const Run *run)
{
  return plm_plan_total (run->job->plan).rows > MAX_HELD_ROWS;
}

/* One closure from a constant walks each edge about once, and has no parts from which another plan could start. */
static gboolean
is_one_search (const PlanariumQuery *query)
{
  const PlanariumAtom *atom = query->atoms;

  return query->n_atoms == 1 && atom->kind == PLANARIUM_ATOM_PATH && atom->path->kind == PLANARIUM_PATH_REPEAT
         && planarium_is_variable (atom->args[0]) != planarium_is_variable (atom->args[1]);
}

static void
try_reduction (Run *run)
{
  PlmJob *job = run->job;

  run->may_reduce = FALSE;
  run->reduce_at = PLM_NO_ALARM;
  run->monitor.alarm = run->review_at;
  run->next = (PlmVerdict){ .plan = plm_reduction_plan (
                                job, fmax (run->next.walks, plm_plan_total (job->plan).estimated_walks)) };
  run->is_reduced = run->next.plan != NULL;
  if (!run->is_reduced)
    return;
  planarium_context_count (job->evaluator.context, "replans", 1);
  if (job->evaluator.context->trace != NULL)
    narrate (run, "Few rows lead to an answer, so semi-joins will remove the others first.");
}

static void
review (PlmMonitor *monitor)
{
  Run *run = (Run *) monitor;
  double walks = (double) run->execution->walks;

  if (has_given_rows (run) || !plm_sampler_is_faithful (run->job->query)
      || (run->price > 0 && is_one_search (run->job->query)))
    {
      monitor->alarm = PLM_NO_ALARM;
      return;
    }
  if (run->execution->walks >= run->reduce_at)
    try_reduction (run);
  else
    {
      plan_again (run, 1, "The run belies its estimates.");
      consider_reduction (run, fmax (run->next.walks, walks));
      set_alarm (run, (run->price > 0 ? RESPITE : run->tolerance) * walks,
                 fmax (run->next.walks, walks + (double) run->patience));
    }
  if (run->next.plan != NULL)
    g_atomic_int_set (&run->execution->enough, TRUE);
}

/* A size that is far too high leads to no excess of walks, but may have hidden a plan that starts from those rows. */
static void
note_stored (PlmMonitor *monitor, PlmNode node, const PlanariumArg *columns, const PlmRelation *rows)
{
  Run *run = (Run *) monitor;
  double excess = plm_node_figures (node)->estimated_rows - TOO_HIGH * (rows->n_rows + 1.0);

  plm_computed_add (&run->computed, node, columns, rows);
  if (excess > 0 && run->beliefs == NULL && !run->is_reduced
      && plm_plan_total (run->job->plan).estimated_walks
             > run->tolerance * (double) (run->execution->walks + run->patience))
    monitor->alarm = run->review_at = 0;
}

static void
audit (Run *run)
{
  double error = plm_audit_estimates (run->job->costing, run->job->query);

  if (error > AUDIT_TOLERANCE && plm_sampler_is_faithful (run->job->query))
    plan_again (run, error, "The counts of the labels belie the estimates.");
}

static void
take_next_plan (Run *run)
{
  run->job->plan = g_steal_pointer (&run->next.plan);
  run->job->memo = run->next.memo;
}

/* Rows that are only counted and summed can be taken back. Under a LIMIT, the first ones must not wait, unless the
 * last ones may need semi-joins. */
static void
hold_back (const Run *run, PlmStream *stream, const PlmAnswer *answer)
{
  gboolean sorts = answer->statement->n_sort_keys > 0;

  if (answer->statement->limited && !sorts)
    plm_stream_hold_back (stream,
                          run->reduce_at != PLM_NO_ALARM ? MIN (run->job->evaluator.limit - 1, MAX_HELD_ROWS) : 0);
  else if (sorts || answer->visit != NULL || answer->consume != NULL)
    plm_stream_hold_back (stream, MAX_HELD_ROWS);
}

static void
attempt (Run *run, PlmAnswer *answer)
{
  PlmJob *job = run->job;

  g_ptr_array_add (run->executions, run->execution = plm_execution_new (&job->evaluator));
  plm_computed_supply (&run->computed, job->plan, run->execution);
  set_alarm (run, run->tolerance * plm_plan_total (job->plan).estimated_walks,
             (double) MAX (run->patience, run->abandoned));
  run->execution->monitor = &run->monitor;

  PlmStream *stream = plm_execute (run->execution, plm_plan_root (job->plan), PLM_ANY_COLUMN);
  hold_back (run, stream, answer);
  if (run->next.plan == NULL)
    plm_answer_drain (answer, stream);
  plm_work_add (&job->work, plm_plan_total (job->plan).work);
}

static void
report (Run *run)
{
  PlmJob *job = run->job;
  guint64 sampled = run->beliefs != NULL ? plm_beliefs_walks (run->beliefs) : 0;

  job->edge_walks = run->execution->walks + run->abandoned + sampled;
  job->work.adjacency_entries += sampled;
  job->partial = run->execution->enough;
  job->plan = plm_computed_graft (&run->computed, job->plan);
  planarium_context_count (job->evaluator.context, "replans", 0);
  if (run->beliefs == NULL && !run->is_reduced)
    return;
  planarium_context_count (job->evaluator.context, "sampled_walks", sampled);
  planarium_context_count (job->evaluator.context, "abandoned_walks",
                           job->edge_walks - sampled
                               - MIN (plm_plan_total (job->plan).walks, job->edge_walks - sampled));
}

static void
run_adaptively (PlmJob *job, PlmAnswer *answer)
{
  g_autoptr (GPtrArray) executions = g_ptr_array_new_with_free_func ((GDestroyNotify) plm_execution_free);
  const PlmAnswer empty = *answer;
  Run run = { .monitor = { .review = review, .stored = note_stored },
              .job = job,
              .executions = executions,
              .tolerance = option (job, "tolerance"),
              .price = option (job, "price"),
              .may_reduce = option (job, "reduce") != 0 };

  run.patience = (guint64) fmax (MIN_ALARM, run.price * MAX (job->memo->alternatives->len, MIN_ALTERNATIVES));
  plm_computed_init (&run.computed);
  job->work = (PlmWork){ 0 };
  if (option (job, "audit") != 0)
    audit (&run);
  consider_reduction (&run, plm_plan_total (job->plan).estimated_walks);
  if (run.reduce_at == 0 && run.next.plan == NULL)
    try_reduction (&run);
  do
    {
      run.abandoned += run.execution != NULL ? run.execution->walks : 0;
      if (run.next.plan != NULL)
        take_next_plan (&run);
      *answer = empty;
      attempt (&run, answer);
    }
  while (run.next.plan != NULL && !plm_limits_reached (job->evaluator.context->limits));
  report (&run);
  plm_computed_clear (&run.computed);
}

const PlmSupervisor plm_supervisor_adaptive = {
  .module = { .kind = &plm_kind_supervisor,
              .name = "adaptive",
              .summary = "Plan again when a run's sizes belie the estimates",
              .options = options },
  .run = run_adaptively,
};
PLANARIUM_MODULE (plm_supervisor_adaptive);
