/* What the strategy's choice loses against the best plan of its own space, and which estimates are to blame. */

#include "optimizer/sizes/culprits.h"
#include "query/form/print.h"
#include "query/form/standalone.h"
#include "study/measures/measure.h"

#include <math.h>

static const PlanariumOption options[] = {
  { .name = "runs",
    .type = PLANARIUM_OPTION_INTEGER,
    .initial = "3",
    .min = 1,
    .max = 1000,
    .summary = "Each plan's time is the least of so many runs" },
  { NULL },
};

extern const PlmMeasure plm_measure_regret;

static guint
n_runs (const PlmTrial *trial)
{
  return (guint) planarium_strategy_number (trial->setup.strategy, &plm_measure_regret.module, "runs");
}

typedef struct
{
  guint64 walks;
  double ms;
} Outcome;

/* As `query` would run it, new plans on the way included, but to its end. */
static gboolean
run_strategy (const PlmTrial *trial, Outcome *outcome, GError **error)
{
  *outcome = (Outcome){ .ms = INFINITY };
  for (guint i = 0; i < n_runs (trial); i++)
    {
      g_autoptr (PlmJob) job = plm_job_new (&trial->setup);
      PlmAnswer answer = { 0 };

      if (!plm_job_parse (job, trial->items->text, trial->items->place, error))
        return FALSE;
      plm_job_lift_limit (job);
      if (!plm_job_optimize (job, error) || !plm_job_execute (job, &answer, error))
        return FALSE;
      *outcome = (Outcome){ job->edge_walks, fmin (outcome->ms, job->execute_ms) };
    }
  return TRUE;
}

/* The strategy's own time stands for the chosen plan's, so that a plan never loses against itself by chance. */
static double
time_plan (const PlmTrial *trial, PlmPlanSpace *space, const PlmPlanTrial *contender)
{
  double least = INFINITY;

  for (guint i = 0; contender != NULL && contender != space->chosen && i < n_runs (trial); i++)
    {
      PlmPlanTrial again = { .plan = contender->plan };

      plm_plan_trial_run (&again, space->job, space->budget, &space->allowance);
      if (again.walks.known != PLM_KNOWN_EXACTLY)
        break;
      least = fmin (least, space->job->execute_ms);
    }
  return least;
}

static void
record_blame (PlmTrial *trial, const PlmPlanSpace *space, PlmBlame blame)
{
  guint n = blame.culprits != NULL ? blame.culprits->len : 0;

  plm_table_setf (trial->rows, 0, "culprits", "%u", n);
  for (guint i = 0; i < n; i++)
    {
      const PlmCulprit *culprit = &g_array_index (blame.culprits, PlmCulprit, i);
      g_autofree char *text = plm_print_query (plm_query_standalone (culprit->query));
      guint row = plm_trial_add_detail (trial, 0, "culprits");

      plm_table_set (trial->rows, row, "sub_query", text);
      plm_table_setf (trial->rows, row, "estimated_rows", "%.6g", culprit->estimate);
      plm_table_setf (trial->rows, row, "true_rows", "%.0f", culprit->rows);
      plm_table_setf (trial->rows, row, "mended_regret", "%.4f",
                      (double) MAX (blame.mended->walks.walks, 1) / (double) MAX (space->best->walks.walks, 1));
    }
}

static gboolean
compare_with_best (PlmTrial *trial, GError **error)
{
  static const double CLOCK_MS = 1e-3;
  Outcome own;

  if (!run_strategy (trial, &own, error))
    return FALSE;

  g_autoptr (PlmJob) job = plm_job_new (&trial->setup);
  job->in_full_space = TRUE;

  PlmPlanSpace *space =
      plm_job_parse (job, trial->items->text, trial->items->place, error) && plm_job_optimize (job, error)
          ? plm_plan_space_new (job, error)
          : NULL;
  if (space == NULL)
    return FALSE;
  if (plm_plan_space_find_optimum (space) == NULL)
    return plm_limits_check (&job->limits, error)
           && plm_fail (error, PLANARIUM_ERROR_LIMIT,
                        "no plan of the space ends within %" G_GUINT64_FORMAT " edge walks", space->budget);

  guint64 best = space->best->walks.walks;
  double fastest = fmin (own.ms, time_plan (trial, space, space->best));
  PlmBlame blame = plm_find_culprits (space);
  if (blame.mended != space->best)
    fastest = fmin (fastest, time_plan (trial, space, blame.mended));
  plm_table_setf (trial->rows, 0, "best_edge_walks", "%" G_GUINT64_FORMAT, best);
  plm_table_setf (trial->rows, 0, "regret", "%.4f", (double) MAX (own.walks, 1) / (double) MAX (best, 1));
  plm_table_setf (trial->rows, 0, "best_ms", "%.3f", fastest);
  plm_table_setf (trial->rows, 0, "time_regret", "%.4f", fmax (own.ms, CLOCK_MS) / fmax (fastest, CLOCK_MS));
  if (!plm_limits_reached (&job->limits))
    record_blame (trial, space, blame);
  return plm_limits_check (&job->limits, error);
}

/* The query has its answer even if its best plan cannot be found, so that is only said. */
static gboolean
run (PlmTrial *trial, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (!plm_measure_planarium.run (trial, error))
    return FALSE;
  if (trial->folder != NULL || compare_with_best (trial, &cause))
    return TRUE;
  if (g_error_matches (cause, PLANARIUM_ERROR, PLANARIUM_ERROR_INTERRUPTED)
      || g_error_matches (cause, PLANARIUM_ERROR, PLANARIUM_ERROR_CRASH))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  plm_table_setf (trial->rows, 0, "message", "the regret is incomplete: %s", cause->message);
  return TRUE;
}

const PlmMeasure plm_measure_regret = {
  .module = { .kind = &plm_kind_measure,
              .name = "regret",
              .summary = "Answer each query, and compare its plan with the best of the strategy's space",
              .source = "How Good Are Query Optimizers, Really?",
              .options = options },
  .run = run,
};
PLANARIUM_MODULE (plm_measure_regret);
