#include "verify/verify.h"

enum
{
  MAX_ALTERNATIVES = 200000
};

static void
judge (PlmFindings *findings, const PlmPlanTrial *trial, const PlmAnswer *right)
{
  gboolean ended = trial->walks.known == PLM_KNOWN_EXACTLY;

  findings->checked += ended;
  findings->stopped += !ended;
  if (!ended || (trial->count == right->count && trial->checksum == right->checksum))
    return;
  if (findings->mismatches++ == 0)
    findings->wrong = trial;
}

static gboolean
verify_chosen (PlmJob *job, PlmFindings *findings, const PlmAnswer *right, GError **error)
{
  PlmPlanTrial *trial = plm_arena_copy (job->evaluator.pool->arena, PlmPlanTrial, (&(PlmPlanTrial){ job->plan }), 1);

  plm_plan_trial_run (trial, job, G_MAXINT64, &(PlmAllowance){ G_MAXUINT64 });
  judge (findings, trial, right);
  return plm_limits_check (&job->limits, error);
}

gboolean
plm_verify (const PlmCheck *check, PlmJob *job, PlmFindings *findings, GError **error)
{
  PlmAnswer right = { 0 };

  /* A job that has no plan yet answers by the reference evaluator. */
  plm_job_lift_limit (job);
  if (!plm_job_execute (job, &right, error) || !plm_job_optimize (job, error))
    return FALSE;
  *findings = (PlmFindings){ .count = right.count };
  if (job->plan != NULL && !plm_job_try_to_expand (job, MAX_ALTERNATIVES))
    return verify_chosen (job, findings, &right, error);

  PlmPlanSpace *space = plm_plan_space_new (job, error);
  if (space == NULL || !plm_plan_space_run_sample (space, check->max_plans, check->seed, error))
    return FALSE;
  findings->total = plm_numbering_total (space->numbering);
  judge (findings, space->chosen, &right);
  for (guint i = 0; i < space->runs->len; i++)
    if (space->runs->pdata[i] != space->chosen)
      judge (findings, space->runs->pdata[i], &right);
  return TRUE;
}

gboolean
plm_verify_fails (const PlmCheck *check, const PlmGraph *graph, const char *text)
{
  PlmSetup setup = check->setup;
  PlmFindings findings;

  setup.graph = graph;
  setup.trace = NULL;

  g_autoptr (PlmJob) job = plm_job_new (&setup);
  return plm_job_parse (job, text, (PlmPlace){ 0 }, NULL) && plm_verify (check, job, &findings, NULL)
         && findings.mismatches > 0;
}
