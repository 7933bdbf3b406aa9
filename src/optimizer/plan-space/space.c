#include "optimizer/plan-space/space.h"

#include "base/json/json.h"
#include "base/process/progress.h"
#include "base/text/text.h"
#include "plan/rule.h"

#include <math.h>

/* Unless a budget is given, a run may take about a second, or this many times the chosen plan's walks. */
enum
{
  LEAST_BUDGET = 50000000,
  BUDGET_FACTOR = 10
};

/* More than any run takes, with room to add to it. */
static const guint64 ENDLESS = G_MAXUINT64 / 16;

extern const PlmCostModel plm_cost_model_edge_walks;

static PlmPlanTrial *
new_trial (PlmPlanSpace *space, PlmPlan *plan, const char *id)
{
  plm_costing_annotate (space->job->costing, plan);
  return planarium_arena_copy (space->job->evaluator.pool->arena, PlmPlanTrial,
                               (&(PlmPlanTrial){ plan, id, plm_plan_total (plan).estimated_walks }), 1);
}

PlmPlanTrial *
plm_plan_space_trial (PlmPlanSpace *space, PlmPlan *plan)
{
  if (space->numbering == NULL)
    return new_trial (space, plan, NULL);

  const char *id = plm_numbering_id (space->numbering, plan);
  if (!g_hash_table_contains (space->trials, id))
    g_hash_table_insert (space->trials, (gpointer) id, new_trial (space, plan, id));
  return g_hash_table_lookup (space->trials, id);
}

void
plm_job_lift_limit (PlmJob *job)
{
  PlmStatement *whole = planarium_arena_copy (job->evaluator.pool->arena, PlmStatement, job->statement, 1);

  whole->limited = FALSE;
  whole->skip = 0;
  whole->n_sort_keys = 0;
  job->statement = whole;
  job->evaluator.runs_to_end = TRUE;
}

gboolean
plm_job_try_to_expand (PlmJob *job, guint max_alternatives)
{
  if (plm_job_plan_id (job) != NULL)
    return TRUE;

  /* The groups keep their numbers, by which the steps of the search call them. */
  PlanariumMemo *memo = plm_memo_new (&job->evaluator, job->query, max_alternatives);
  for (guint i = 0; i < job->memo->groups->len; i++)
    plm_memo_group (memo, ((const PlanariumGroup *) job->memo->groups->pdata[i])->query);
  if (!plm_memo_fill (memo))
    return FALSE;
  job->memo = memo;
  return TRUE;
}

PlmPlanSpace *
plm_plan_space_new_unnumbered (PlmJob *job)
{
  PlanariumArena *arena = job->evaluator.pool->arena;
  PlmPlanSpace *space = planarium_arena_make (arena, PlmPlanSpace, 1);

  plm_job_lift_limit (job);
  *space = (PlmPlanSpace){ .job = job,
                           .allowance = { G_MAXUINT64 },
                           .runs = planarium_arena_list (arena),
                           .regret = NAN,
                           .losses = { NAN, NAN, NAN },
                           .gains = planarium_arena_array (arena, sizeof (PlmGain)),
                           .trials = planarium_arena_adopt (arena, g_hash_table_new (g_str_hash, g_str_equal),
                                                            (GDestroyNotify) g_hash_table_unref) };
  space->chosen = new_trial (space, job->plan, NULL);
  return space;
}

PlmPlanSpace *
plm_plan_space_new (PlmJob *job, GError **error)
{
  if (!plm_job_expand (job, error))
    return NULL;

  PlmPlanSpace *space = plm_plan_space_new_unnumbered (job);
  space->numbering = plm_numbering_new (job->memo);

  PlmPlan *chosen = job->plan->alternative->group == job->memo->root
                        ? job->plan
                        : plm_numbering_translate (space->numbering, job->plan);
  if (chosen != NULL)
    space->chosen = plm_plan_space_trial (space, chosen);
  job->plan = space->chosen->plan;
  return space;
}

void
plm_plan_trial_run (PlmPlanTrial *trial, PlmJob *job, guint64 budget, PlmAllowance *allowance)
{
  PlmPlan *chosen = job->plan;
  PlmAnswer answer = { 0 };

  if (trial->walks.known != PLM_KNOWN_NOT || allowance->spent || plm_limits_reached (&job->limits))
    return;
  job->plan = trial->plan;
  job->max_walks = plm_allowance_grant (allowance, budget) + 1;
  if (plm_job_execute (job, &answer, NULL) && plm_allowance_charge (allowance, budget, job->edge_walks))
    trial->walks = (PlmMeasurement){ job->edge_walks > budget ? PLM_KNOWN_EXCEEDS : PLM_KNOWN_EXACTLY,
                                     MIN (job->edge_walks, budget) };
  trial->count = answer.count;
  trial->checksum = answer.checksum;
  job->plan = chosen;
}

void
plm_plan_space_run (PlmPlanSpace *space, PlmPlanTrial *trial)
{
  if (space->budget == 0)
    {
      plm_plan_trial_run (space->chosen, space->job, ENDLESS, &space->allowance);
      space->budget = MAX (LEAST_BUDGET, BUDGET_FACTOR * space->chosen->walks.walks);
    }
  plm_plan_trial_run (trial, space->job, space->budget, &space->allowance);
}

gboolean
plm_plan_space_run_sample (PlmPlanSpace *space, guint n, guint seed, GError **error)
{
  const GPtrArray *plans = plm_numbering_sample (space->numbering, n, seed);
  g_autoptr (GPtrArray) waiting = g_ptr_array_new ();
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_auto (PlmProgress) progress = { .limits = &space->job->limits };

  for (guint i = 0; i < plans->len && planarium_limits_poll (&space->job->limits); i++)
    g_ptr_array_add (space->runs, plm_plan_space_trial (space, plans->pdata[i]));
  g_ptr_array_extend (waiting, space->runs, NULL, NULL);
  plm_plan_space_run (space, space->chosen);

  /* In random order, so that those which the allowance suffices for are a fair sample too. */
  while (waiting->len > 0 && !space->allowance.spent && planarium_limits_poll (&space->job->limits))
    {
      plm_progress_show (&progress, "Ran %u of %u plans", plans->len - waiting->len, plans->len);
      plm_plan_space_run (space,
                          g_ptr_array_remove_index_fast (waiting, g_rand_int_range (random, 0, (gint32) waiting->len)));
    }
  return plm_limits_check (&space->job->limits, error);
}

/* A plan that walks nothing counts as one walk, so that every ratio is finite. */
static double
ratio (const PlmPlanTrial *a, const PlmPlanTrial *b)
{
  if (a == NULL || b == NULL || a->walks.known != PLM_KNOWN_EXACTLY || b->walks.known != PLM_KNOWN_EXACTLY)
    return NAN;
  return (double) MAX (a->walks.walks, 1) / (double) MAX (b->walks.walks, 1);
}

PlmPlanTrial *
plm_plan_space_optimum_by (PlmPlanSpace *space, const PlmCostModel *model)
{
  PlanariumCosting costing = *space->job->costing;

  costing.model = model;

  PlmOptimum optimum = plm_optimum_find (space->job->memo, plm_price_by_estimate, &costing);
  PlmPlan *plan = plm_optimum_plan (&optimum, space->job->memo->root);
  return plan != NULL ? plm_plan_space_trial (space, plan) : NULL;
}

static void
split_regret (PlmPlanSpace *space)
{
  PlmPlanTrial *stages[] = { space->chosen, plm_plan_space_optimum_by (space, space->job->costing->model),
                             plm_plan_space_optimum_by (space, &plm_cost_model_edge_walks), space->best };

  space->regret = ratio (space->chosen, space->best);
  for (guint i = 0; i < PLM_N_LOSSES; i++)
    {
      if (stages[i + 1] != NULL)
        plm_plan_space_run (space, stages[i + 1]);
      space->losses[i] = ratio (stages[i], stages[i + 1]);
    }
}

/* Rules are independent, so only those that had a hand in @plan can be missed. One that runs last varies any of the
 * others in its group. */
static void
collect_rules (const PlmPlan *plan, GHashTable *rules)
{
  const PlanariumAlternative *alternative = plan->alternative;

  for (guint i = 0; i < alternative->group->n_alternatives; i++)
    {
      const PlanariumAlternative *other = alternative->group->alternatives[i];

      if (other != alternative && !alternative->rule->last)
        continue;
      g_hash_table_add (rules, (gpointer) other->rule);
      g_hash_table_add (rules, (gpointer) other->maker);
    }
  for (guint i = 0; i < alternative->n_inputs; i++)
    collect_rules (plan->inputs[i], rules);
}

/* The optimum of the space that the strategy has without @rule. */
static PlmMeasurement
optimum_without (PlmPlanSpace *space, const PlanariumRuleModule *rule)
{
  PlmJob *job = space->job;
  PlanariumMemo *memo = plm_memo_new (&job->evaluator, job->query, G_MAXUINT);

  plm_memo_leave_out (memo, rule);
  if (!plm_memo_fill (memo))
    return (PlmMeasurement){ PLM_KNOWN_NOT };

  /* A low ceiling is quick and mostly enough. */
  PlmTruth *truth = plm_truth_new (job, memo, &space->allowance, space->truth);
  for (guint64 ceiling = 4 * space->best->walks.walks + 1; TRUE; ceiling *= 16)
    {
      PlmMeasurement fewest = plm_truth_optimum (truth, MIN (ceiling, space->budget), NULL);

      if (fewest.known != PLM_KNOWN_EXCEEDS || ceiling >= space->budget)
        return fewest;
    }
}

static void
weigh_rules (PlmPlanSpace *space)
{
  const GPtrArray *rules = plm_strategy_modules (space->job->evaluator.context->strategy, &planarium_kind_rule);
  g_autoptr (GHashTable) used = g_hash_table_new (NULL, NULL);

  collect_rules (space->best->plan, used);
  for (guint i = 0; i < rules->len && !space->allowance.spent; i++)
    if (g_hash_table_contains (used, rules->pdata[i]))
      {
        PlmGain gain = { .rule = rules->pdata[i], .without = optimum_without (space, rules->pdata[i]) };

        if (gain.without.known == PLM_KNOWN_EXCEEDS || gain.without.walks > space->best->walks.walks)
          g_array_append_val (space->gains, gain);
      }
}

static int
compare_gains (gconstpointer a, gconstpointer b)
{
  guint64 first = ((const PlmGain *) a)->without.walks, second = ((const PlmGain *) b)->without.walks;

  return (first < second) - (first > second);
}

PlmPlanTrial *
plm_plan_space_find_optimum (PlmPlanSpace *space)
{
  const PlmPlanTrial *chosen = space->chosen;
  PlmPlan *plan = NULL;

  plm_plan_space_run (space, space->chosen);
  space->truth = plm_truth_new (space->job, space->job->memo, &space->allowance, NULL);

  gboolean contends = chosen->id != NULL && chosen->walks.known == PLM_KNOWN_EXACTLY;
  PlmMeasurement fewest = plm_truth_optimum (space->truth, contends ? chosen->walks.walks : space->budget, &plan);
  if (plan == NULL)
    return NULL;
  space->best = contends && chosen->walks.walks == fewest.walks ? space->chosen : plm_plan_space_trial (space, plan);
  plm_plan_space_run (space, space->best);
  return space->best;
}

gboolean
plm_plan_space_find_best (PlmPlanSpace *space, GError **error)
{
  if (plm_plan_space_find_optimum (space) != NULL)
    {
      split_regret (space);
      weigh_rules (space);
      g_array_sort (space->gains, compare_gains);
    }
  return plm_limits_check (&space->job->limits, error);
}

char *
plm_format_measurement (PlmMeasurement walks)
{
  g_autofree char *count = plm_format_count ((double) walks.walks);

  return walks.known == PLM_KNOWN_NOT ? g_strdup ("–")
                                      : g_strconcat (walks.known == PLM_KNOWN_EXCEEDS ? "more than " : "", count, NULL);
}

void
plm_json_measurement (GString *json, PlmMeasurement walks)
{
  if (walks.known == PLM_KNOWN_EXCEEDS)
    plm_json_string (json, "edge_walks", NULL);
  if (walks.known != PLM_KNOWN_NOT)
    plm_json_integer (json, walks.known == PLM_KNOWN_EXACTLY ? "edge_walks" : "more_than", walks.walks);
}

void
plm_json_trial (GString *json, const PlmPlanTrial *trial)
{
  g_autofree char *checksum = plm_format_checksum (trial->checksum);

  plm_json_string (json, "plan", trial->id);
  plm_json_number (json, "estimate", trial->estimate);
  plm_json_measurement (json, trial->walks);
  if (trial->walks.known != PLM_KNOWN_EXACTLY)
    return;
  plm_json_integer (json, "count", trial->count);
  plm_json_string (json, "checksum", checksum);
}

/* With all its digits, so that the losses multiply to the regret. */
static void
json_ratio (GString *json, const char *key, double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  plm_json_literal (json, key, isnan (value) ? "null" : g_ascii_formatd (text, sizeof text, "%.15g", value));
}

void
plm_json_regret (GString *json, const PlmPlanSpace *space)
{
  static const char *const keys[] = { "search", "cost_model", "estimator" };

  json_ratio (json, "regret", space->regret);
  plm_json_open (json, "losses", '{');
  for (guint i = 0; i < PLM_N_LOSSES; i++)
    json_ratio (json, keys[i], space->losses[i]);
  plm_json_close (json, '}');
  plm_json_open (json, "rules", '[');
  for (guint i = 0; i < space->gains->len; i++)
    {
      const PlmGain *gain = &g_array_index (space->gains, PlmGain, i);

      plm_json_open (json, NULL, '{');
      plm_json_string (json, "without", gain->rule->module.name);
      plm_json_measurement (json, gain->without);
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
}
