/* One query's way through the engine: parse, rewrite, enumerate, choose, execute. */
#pragma once

#include "optimizer/search/search.h"
#include "plan/numbering/numbering.h"
#include "runtime/answer/answer.h"

/* Of a memo. At some 700 bytes each, they fit a laptop. */
enum
{
  PLM_MAX_ALTERNATIVES = 1000000
};

/* All of it must outlive the job. */
typedef struct
{
  const PlanariumGraph *graph;
  const PlanariumStrategy *strategy;
  double timeout; /* in seconds, from plm_job_new() on; 0 for none */
  gsize memory;   /* in bytes; 0 for most of what the system allows */
  guint threads;
  PlmTrace *trace;               /* may be NULL */
  PlanariumLimits *within;       /* of the work that the job is part of, through which it is cancelled; may be NULL */
  const PlmSizes *sizes;         /* for the optimizer to believe; may be NULL */
  const char *const *parameters; /* values for Cypher, each as NAME=JSON, ending in NULL; may be NULL */
} PlmSetup;

/* The limits that @setup names, not yet started. */
static inline PlanariumLimits
plm_setup_limits (const PlmSetup *setup)
{
  return (PlanariumLimits){ .timeout = setup->timeout, .memory = setup->memory, .parent = setup->within };
}

typedef struct
{
  PlmEvaluator evaluator; /* with the job's context, pool and graph */
  PlanariumLimits limits;
  PlanariumCosting *costing;
  const char *const *parameters;
  const PlmStatement *statement;
  const PlanariumQuery *query; /* the statement's, once rewritten */
  PlanariumMemo *memo;
  PlmPlan *plan;                       /* stays NULL under `reference` */
  const PlanariumStrategy *derivation; /* whose rules derive a plan that was loaded from a file; otherwise NULL */

  const PlmPlan *choice; /* the search's, unless the job is part of another. A supervisor may give only this one up */

  gboolean in_full_space; /* a caller may set it: the plan must be one of that space, so all is worth its time */

  GHashTable *views; /* a caller may set it: query → PlmRelation, for the views that are stored already */
  guint64 max_walks; /* a caller may set it: a run stops, as partial, once it has more */
  guint64 edge_walks;
  PlmWork work;
  gboolean partial; /* the run was cut short, by LIMIT or by @max_walks */
  double optimize_ms, execute_ms;
  double
      statistics_ms; /* what the graph's statistics took on first use; it belongs to loading, and to neither of those */
} PlmJob;

/* Runs the plan that the search chose, and may turn to another on the way. It leaves the last one in the job. */
typedef struct
{
  PlanariumModule module;
  void (*run) (PlmJob *job, PlmAnswer *answer);
} PlmSupervisor;

extern const PlanariumKind plm_kind_supervisor;

PlmJob *plm_job_new (const PlmSetup *setup);
void plm_job_free (PlmJob *job);

/* A job for one more query, which lives as long as @whole. It shares that job's pool, estimates, limits, views and
 * warnings, has figures of its own, and adds nothing to the trace. */
PlmJob *plm_job_new_part (PlmJob *whole);

gboolean plm_job_parse (PlmJob *job, const char *text, PlmPlace place, GError **error);

/* In place of parsing: answer a query from the job's pool. */
void plm_job_set_query (PlmJob *job, const PlanariumQuery *query);

/* Applies the strategy's rewrites, unless that is done. */
void plm_job_rewrite (PlmJob *job);

/* Rewrites the query, and has the strategy's search choose a plan. */
gboolean plm_job_optimize (PlmJob *job, GError **error);

/* Rewrites the query, and fills the memo with the full space of the strategy's rules, whatever its search. */
gboolean plm_job_expand (PlmJob *job, GError **error);

/* Expands, and takes the plan with that number. */
gboolean plm_job_force (PlmJob *job, const char *id, GError **error);

/* Takes @plan, which may answer any group of the memo, and estimates its figures. */
void plm_job_set_plan (PlmJob *job, PlmPlan *plan);

/* Runs the plan into @answer. A job may run many plans, one after another. */
gboolean plm_job_execute (PlmJob *job, PlmAnswer *answer, GError **error);

/* One run for that, with no supervisor. Returns FALSE, and gives no row, if the operators are stopped for walking more
 * than @budget edges before the last stream starts. A @budget of 0 is none. */
gboolean plm_job_execute_within (PlmJob *job, PlmAnswer *answer, guint64 budget);

/* Whether the class of one of its operators bets on first rows. */
gboolean plm_plan_bets (const PlmPlan *plan);

/* Runs such a plan, and returns whether it has answered. If not, the job now has the plan for all rows. Adds the edge
 * walks of the runs that it gave up to @abandoned. */
gboolean plm_bet_on_first_rows (PlmJob *job, PlmAnswer *answer, guint64 *abandoned);

/* The plan's number, or NULL if the search did not expand a large space, or if some work was not worth its time. */
const char *plm_job_plan_id (PlmJob *job);

/* The job's steps, for its trace. These do nothing without one. */
void plm_narrate_search (PlmJob *job);
void plm_narrate_plan (PlmJob *job, gboolean ran);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PlmJob, plm_job_free)
