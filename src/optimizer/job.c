#include "optimizer/job.h"

#include "automata/chain.h"
#include "base/modules/module.h"
#include "graph/statistics/statistics.h"
#include "plan/numbering/magnitude.h"
#include "plan/rule.h"
#include "query/form/print.h"
#include "reference/reference.h"

enum
{
  SMALL_SPACE = 500
};

const PlanariumKind plm_kind_supervisor = { .name = "supervisor", .renews = TRUE };

const PlanariumSearchModule plm_search_naive = {
  .module = { .kind = &planarium_kind_search,
              .name = "naive",
              .summary = "Make no plan, and use the reference evaluator" },
};
PLANARIUM_MODULE (plm_search_naive);

static double
estimate (PlmEvaluator *evaluator, const PlanariumQuery *query)
{
  return plm_costing_query_rows (((PlmJob *) evaluator)->costing, query);
}

static gint64 evaluate (PlmEvaluator *outer, const PlanariumGraph *graph, const PlanariumQuery *query,
                        PlanariumRowVisitor visit, gpointer data);

static void
equip (PlmJob *job, PlanariumContext *context, PlanariumPool *pool, const PlanariumGraph *graph)
{
  job->evaluator = (PlmEvaluator){ context, pool, graph, estimate, evaluate };
  context->evaluator = &job->evaluator;
  job->costing = plm_costing_new (&job->evaluator);
}

/* The module that asks takes no part, or it would ask again. */
static gint64
evaluate (PlmEvaluator *outer, const PlanariumGraph *graph, const PlanariumQuery *query, PlanariumRowVisitor visit,
          gpointer data)
{
  g_autoptr (PlanariumStrategy) strategy =
      plm_strategy_copy_without (outer->context->strategy, outer->context->at_work);
  g_autoptr (PlanariumContext) context = plm_context_new (strategy, outer->context->limits, NULL);
  PlmAnswer answer = { .visit = visit, .data = data };
  PlmJob job = { 0 };

  /* The strategy's chain may need a meta-level, and that has none of its own. */
  if (graph->meta == NULL && outer->graph->meta != NULL)
    planarium_strategy_set (strategy, "wavefront.automaton=" PLM_MINIMAL_DFA, NULL);
  context->threads = outer->context->threads;
  equip (&job, context, outer->pool, graph);
  plm_job_set_query (&job, query);

  /* A failure stops the limits, which the outer job shares. */
  return plm_job_optimize (&job, NULL) && plm_job_execute (&job, &answer, NULL) ? (gint64) answer.count : -1;
}

PlmJob *
plm_job_new (const PlmSetup *setup)
{
  PlmJob *job = g_new0 (PlmJob, 1);
  PlanariumContext *context = plm_context_new (setup->strategy, &job->limits, setup->trace);

  context->threads = MAX (setup->threads, 1);
  job->limits = plm_setup_limits (setup);
  plm_limits_start (&job->limits);
  equip (job, context, plm_pool_new (context->arena), setup->graph);
  job->costing->sizes = setup->sizes;
  job->parameters = setup->parameters;
  return job;
}

PlmJob *
plm_job_new_part (PlmJob *whole)
{
  PlanariumArena *arena = whole->evaluator.context->arena;
  PlanariumContext *context = planarium_arena_copy (arena, PlanariumContext, whole->evaluator.context, 1);
  PlmJob *job = planarium_arena_make (arena, PlmJob, 1);

  *job = (PlmJob){
    .evaluator = whole->evaluator, .costing = whole->costing, .parameters = whole->parameters, .views = whole->views
  };
  job->evaluator.context = context;
  context->evaluator = &job->evaluator;
  context->counters = planarium_arena_array (arena, sizeof (PlmCounter));
  context->trace = NULL;
  return job;
}

void
plm_job_free (PlmJob *job)
{
  plm_context_free (job->evaluator.context);
  plm_limits_clear (&job->limits);
  g_free (job);
}

/* Adds the time until the variable goes out of scope to @total. */
typedef struct
{
  PlmJob *job;
  double *total;
  double start_ms, statistics_ms;
} Stopwatch;

static Stopwatch
start_stopwatch (PlmJob *job, double *total)
{
  return (Stopwatch){ job, total, plm_now_ms (), plm_statistics_ms (job->evaluator.graph) };
}

static void
stop_stopwatch (Stopwatch *watch)
{
  double statistics_ms = plm_statistics_ms (watch->job->evaluator.graph) - watch->statistics_ms;

  *watch->total += plm_now_ms () - watch->start_ms - statistics_ms;
  watch->job->statistics_ms += statistics_ms;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Stopwatch, stop_stopwatch)

gboolean
plm_job_parse (PlmJob *job, const char *text, PlmPlace place, GError **error)
{
  g_auto (Stopwatch) watch = start_stopwatch (job, &job->optimize_ms);
  PlanariumContext *context = job->evaluator.context;

  job->statement = plm_parse (
      &(PlmSource){ context, job->evaluator.pool, job->evaluator.graph, text, place, job->parameters }, error);
  if (job->statement != NULL && context->trace != NULL)
    {
      g_autofree char *printed = plm_print_query (job->statement->query);

      plm_trace_add (context->trace,
                     (PlmStep){ "parse", NULL, "The query", printed, planarium_draw_query (job->statement->query) });
    }
  return job->statement != NULL;
}

void
plm_job_set_query (PlmJob *job, const PlanariumQuery *query)
{
  job->statement = plm_statement_new (query);
  job->query = NULL;
  job->memo = NULL;
  job->evaluator.stake = job->evaluator.refused = 0;
  job->evaluator.weighs = FALSE;
}

/* By their orders, and otherwise as they come. */
static void
sort_rewrites (const GPtrArray *rewrites, const PlanariumRewriteModule **sorted)
{
  for (guint i = 0, at; i < rewrites->len; i++)
    {
      const PlanariumRewriteModule *module = rewrites->pdata[i];

      for (at = i; at > 0 && sorted[at - 1]->order > module->order; at--)
        sorted[at] = sorted[at - 1];
      sorted[at] = module;
    }
}

void
plm_job_rewrite (PlmJob *job)
{
  PlanariumContext *context = job->evaluator.context;

  if (job->query != NULL)
    return;

  const GPtrArray *rewrites = plm_strategy_modules (context->strategy, &planarium_kind_rewrite);
  const PlanariumRewriteModule **sorted = g_newa (const PlanariumRewriteModule *, rewrites->len + 1);

  sort_rewrites (rewrites, sorted);
  job->query = job->statement->query;
  for (guint i = 0; i < rewrites->len && !plm_limits_reached (context->limits); i++)
    {
      const PlanariumRewriteModule *module = sorted[i];
      g_auto (PlmCall) call = plm_call_begin (context, &module->module);
      const PlanariumQuery *before = job->query;

      job->query = module->rewrite (context, before);
      if (job->query == NULL)
        {
          planarium_limits_stop (context->limits, PLANARIUM_ERROR_CHECK, "the rewrite `%s` gives no query",
                                 module->module.name);
          job->query = before;
        }
      if (job->query != before)
        g_ptr_array_add (context->rewrites, (gpointer) module);
      if (context->trace != NULL && job->query != before)
        {
          g_autofree char *printed = plm_print_query (job->query);

          plm_call_trace (&call, "rewrite", printed, planarium_draw_query (job->query));
        }
    }
  job->evaluator.limited = plm_statement_wanted (job->statement) != PLANARIUM_NO_LIMIT ? job->query : NULL;
  job->evaluator.limit = MAX (plm_statement_wanted (job->statement), 1);
}

void
plm_job_set_plan (PlmJob *job, PlmPlan *plan)
{
  job->plan = plan;
  if (plan != NULL)
    plm_costing_annotate (job->costing, plan);
}

/* A thrifty search may never expand the group that closes a plug-in's cycle. This is no part of planning's time. */
static void
look_for_cycles (PlanariumMemo *memo, Stopwatch *watch)
{
  const PlanariumRegistry *registry = plm_strategy_registry (memo->evaluator->context->strategy);

  for (guint i = 0; i < MIN (memo->alternatives->len, SMALL_SPACE); i++)
    {
      const PlanariumAlternative *alternative = memo->alternatives->pdata[i];

      for (guint j = 0; plm_registry_is_outside (registry, &alternative->rule->module) && j < alternative->n_inputs;
           j++)
        {
          watch->start_ms -= plm_now_ms ();
          planarium_memo_expand (memo, alternative->inputs[j]->group);
          watch->start_ms += plm_now_ms ();
        }
    }
}

static void
rewrite_and_search (PlmJob *job, const PlanariumSearchModule *search)
{
  plm_job_rewrite (job);

  g_auto (PlmCall) call = plm_call_begin (job->evaluator.context, &search->module);
  job->memo = plm_memo_new (&job->evaluator, job->query, PLM_MAX_ALTERNATIVES);
  plm_job_set_plan (job, search->search (job->costing, &job->memo));
}

/* Plans without the work that may not pay, and again if that plan's price warrants some. */
static void
plan_thriftily (PlmJob *job, const PlanariumSearchModule *search)
{
  PlmEvaluator *evaluator = &job->evaluator;
  PlanariumContext *context = evaluator->context;
  const PlanariumQuery *given = job->query;
  guint n_rewrites = context->rewrites->len, n_steps = context->trace != NULL ? context->trace->steps->len : 0;

  evaluator->weighs = TRUE;
  rewrite_and_search (job, search);
  if (evaluator->refused == 0 || job->plan == NULL)
    return;
  evaluator->stake = plm_costing_plan (job->costing, job->plan);
  if (evaluator->stake < evaluator->refused)
    return;
  evaluator->refused = 0;
  job->query = given;
  g_ptr_array_set_size (context->rewrites, (gint) n_rewrites);
  if (context->trace != NULL)
    g_ptr_array_set_size (context->trace->steps, (gint) n_steps);
  rewrite_and_search (job, search);
}

gboolean
plm_job_optimize (PlmJob *job, GError **error)
{
  PlanariumContext *context = job->evaluator.context;
  const PlanariumSearchModule *search = plm_strategy_one (context->strategy, &planarium_kind_search);
  g_auto (Stopwatch) watch = start_stopwatch (job, &job->optimize_ms);

  if (search->search == NULL)
    return TRUE;
  if (job->memo == NULL && !job->in_full_space && !job->evaluator.runs_to_end && plm_search_price (job->costing) > 0)
    plan_thriftily (job, search);
  else
    rewrite_and_search (job, search);
  look_for_cycles (job->memo, &watch);
  job->choice = job->costing->evaluator == &job->evaluator ? job->plan : NULL;
  if (job->plan == NULL || job->plan->alternative->group != job->memo->root)
    planarium_limits_stop (context->limits, job->memo->exceeded ? PLANARIUM_ERROR_LIMIT : PLANARIUM_ERROR_CHECK,
                           "the search `%s` found no plan for the query%s", search->module.name,
                           job->memo->exceeded ? " before the memo was full" : "");
  if (job->plan != NULL && job->memo->forced != NULL && !plm_plan_has (job->plan, job->memo->forced))
    planarium_context_warn (context, "warning: the forced kernel `%s` can run no operator of this plan",
                            job->memo->forced->module.name);
  return plm_limits_check (context->limits, error);
}

static gboolean
is_full_space (const PlanariumMemo *memo)
{
  for (guint i = 0; memo != NULL && i < memo->groups->len; i++)
    if (!((const PlanariumGroup *) memo->groups->pdata[i])->expanded)
      return FALSE;
  return memo != NULL && !memo->narrow && !memo->exceeded;
}

static gboolean
check_countable (const PlanariumMemo *memo, GError **error)
{
  return plm_memo_is_countable (memo)
         || plm_fail (error, PLANARIUM_ERROR_LIMIT,
                      "the number of plans has more than the limit of 100,000 digits, or too many sub-queries come "
                      "near it; nest the rules less");
}

gboolean
plm_job_expand (PlmJob *job, GError **error)
{
  PlanariumContext *context = job->evaluator.context;
  g_auto (Stopwatch) watch = start_stopwatch (job, &job->optimize_ms);

  if (plm_strategy_has (context->strategy, &plm_search_naive.module))
    return plm_fail (error, PLANARIUM_ERROR_INPUT, "the naive evaluator has no plans; choose another strategy with -s");
  if (is_full_space (job->memo))
    return check_countable (job->memo, error);
  plm_job_rewrite (job);
  job->memo = plm_memo_new (&job->evaluator, job->query, PLM_MAX_ALTERNATIVES);
  if (!plm_memo_fill (job->memo) && job->memo->exceeded)
    return plm_fail (error, PLANARIUM_ERROR_LIMIT,
                     "the plan space exceeds the limit of %d alternatives; switch rules off with --without",
                     PLM_MAX_ALTERNATIVES);
  return plm_limits_check (context->limits, error) && check_countable (job->memo, error);
}

gboolean
plm_job_force (PlmJob *job, const char *id, GError **error)
{
  if (!plm_job_expand (job, error))
    return FALSE;
  plm_job_set_plan (job, plm_numbering_find (plm_numbering_new (job->memo), id, error));
  return job->plan != NULL;
}

const char *
plm_job_plan_id (PlmJob *job)
{
  /* A search that stopped early in a small space has left little to expand. */
  if (job->plan != NULL && job->memo != NULL && !job->memo->narrow && job->memo->budget <= SMALL_SPACE
      && !is_full_space (job->memo) && !plm_memo_fill (job->memo))
    return NULL;

  return job->plan != NULL && job->evaluator.refused == 0 && is_full_space (job->memo)
                 && plm_memo_is_countable (job->memo)
             ? plm_numbering_id (plm_numbering_new (job->memo), job->plan)
             : NULL;
}

gboolean
plm_job_execute_within (PlmJob *job, PlmAnswer *answer, guint64 budget)
{
  g_autoptr (PlmExecution) execution = plm_execution_new (&job->evaluator);

  execution->max_walks = budget > 0 ? budget : job->max_walks;
  execution->shared_views = job->views;

  PlmStream *stream = plm_execute (execution, plm_plan_root (job->plan), PLM_ANY_COLUMN);
  gboolean fits = budget == 0 || !execution->enough;
  execution->max_walks = job->max_walks;
  if (fits)
    plm_answer_drain (answer, stream);
  job->edge_walks = execution->walks;
  job->work = plm_plan_total (job->plan).work;
  job->partial = execution->enough;
  return fits;
}

static void
execute_plan (PlmJob *job, PlmAnswer *answer)
{
  plm_job_execute_within (job, answer, 0);
}

gboolean
plm_job_execute (PlmJob *job, PlmAnswer *answer, GError **error)
{
  PlmEvaluator *evaluator = &job->evaluator;
  gboolean may_replan = job->plan != NULL && job->plan == job->choice && job->max_walks == 0 && job->views == NULL;
  gboolean is_forced = job->views == NULL ? !may_replan : job->plan == NULL || job->query == NULL;
  gboolean bets = !is_forced && !evaluator->runs_to_end && plm_plan_bets (job->plan);
  const PlmSupervisor *supervisor =
      may_replan ? plm_strategy_one (evaluator->context->strategy, &plm_kind_supervisor) : NULL;
  guint64 abandoned = 0;

  job->execute_ms = 0;

  g_auto (Stopwatch) watch = start_stopwatch (job, &job->execute_ms);
  plm_answer_begin (answer, job->statement, evaluator);
  if (job->statement->limited && job->statement->limit == 0)
    {
      job->edge_walks = 0;
      job->partial = TRUE;
    }
  else if (job->plan == NULL)
    plm_reference_evaluate (evaluator->graph, job->statement->query, evaluator->context->limits, plm_answer_add, answer,
                            NULL);
  else if (!bets || !plm_bet_on_first_rows (job, answer, &abandoned))
    (supervisor != NULL ? supervisor->run : execute_plan) (job, answer);
  job->edge_walks += abandoned;
  plm_answer_end (answer);
  return !plm_limits_reached (evaluator->context->limits) || plm_limits_check (evaluator->context->limits, error);
}
