/* Planning each query of a batch alone, and running the batch. view-selection.c has what lies between. */

#include "optimizer/multi-query/batch.h"

#include "graph/statistics/statistics.h"

/* A clock that leaves out the graph's statistics, which belong to loading. */
static double
now_ms (const PlmBatch *batch)
{
  return plm_now_ms () - plm_statistics_ms (batch->job->evaluator.graph);
}

static PlmPlanned
planned_by (PlmJob *job)
{
  return (PlmPlanned){ job->query, job->memo, job->plan,
                       job->plan != NULL ? plm_costing_plan (job->costing, job->plan) : 0 };
}

gboolean
plm_batch_plan (PlmBatch *batch, const PlanariumQuery *query, PlmPlanned *planned)
{
  PlmJob *job = plm_job_new_part (batch->job);

  job->query = query;
  if (!plm_job_optimize (job, NULL))
    return FALSE;
  *planned = planned_by (job);
  return TRUE;
}

static void
plan_alone (PlmBatch *batch, PlmMember *member, const PlmWorkItem *item)
{
  PlmJob *job = plm_job_new_part (batch->job);

  *member = (PlmMember){ .item = item, .job = job, .reads = planarium_arena_list (job->evaluator.pool->arena) };
  plm_limits_start (&batch->job->limits);
  if (plm_limits_check (&batch->job->limits, &member->error)
      && plm_job_parse (job, item->text, item->place, &member->error) && plm_job_optimize (job, &member->error))
    member->alone = member->chosen = planned_by (job);
  else
    job->statement = NULL;
}

/* The plans share the memory that is left to run them in. */
static void
give_up (PlmBatch *batch, const GError *error)
{
  for (guint m = 0; m < batch->n_members; m++)
    if (batch->members[m].error == NULL)
      batch->members[m].error = g_error_copy (error);
}

PlmBatch *
plm_batch_new (const PlmSetup *setup, const PlmWorkItem *items, guint n)
{
  PlmJob *job = plm_job_new (setup);
  PlanariumContext *context = job->evaluator.context;
  PlmBatch *batch = g_new0 (PlmBatch, 1);
  g_autoptr (GError) error = NULL;

  *batch = (PlmBatch){ .job = job,
                       .n_members = n,
                       .members = planarium_arena_make (context->arena, PlmMember, n),
                       .candidates = planarium_arena_list (context->arena),
                       .shared = planarium_arena_list (context->arena) };
  batch->execution = plm_execution_new (&job->evaluator);
  batch->execution->shared_views = job->views = planarium_arena_table (batch->execution->arena);

  double start = now_ms (batch);
  for (guint i = 0; i < n; i++)
    plan_alone (batch, &batch->members[i], &items[i]);
  plm_limits_start (&batch->job->limits);
  if (!plm_limits_check (&job->limits, &error))
    give_up (batch, error);
  else if (!plm_batch_choose (batch) && !plm_limits_check (&job->limits, &error)
           && !plm_limits_cancelled (&job->limits))
    planarium_context_warn (context, "the queries run alone, because the search for shared views stopped: %s",
                            error->message);
  batch->job->optimize_ms = now_ms (batch) - start;
  return batch;
}

void
plm_batch_free (PlmBatch *batch)
{
  for (guint i = 0; i < batch->n_members; i++)
    g_clear_error (&batch->members[i].error);
  plm_execution_free (batch->execution);
  plm_job_free (batch->job);
  g_free (batch);
}

static gboolean
store (PlmBatch *batch, PlmShared *shared, GError **error)
{
  PlmExecution *execution = batch->execution;
  guint64 before = execution->walks;
  double start = now_ms (batch);

  plm_limits_start (&batch->job->limits);
  for (guint i = 0; i < shared->stored->len; i++)
    {
      const PlmStoredPlan *stored = &g_array_index (shared->stored, PlmStoredPlan, i);
      const PlmRelation *rows = plm_execute_stored (execution, plm_plan_root (stored->planned.plan));

      if (!plm_limits_check (&batch->job->limits, error))
        {
          /* Whatever it stored on its way is cut short too. */
          g_hash_table_remove_all (execution->views);
          return FALSE;
        }
      g_hash_table_insert (batch->job->views, (gpointer) stored->view, (gpointer) rows);
      plm_work_add (&shared->work, plm_plan_total (stored->planned.plan).work);
      if (i == 0)
        shared->rows = rows->n_rows;
    }
  shared->edge_walks = execution->walks - before;
  shared->execute_ms = now_ms (batch) - start;
  plm_work_add (&batch->job->work, shared->work);
  return TRUE;
}

static void
go_back_to_own_plans (PlmBatch *batch, const PlmShared *failed)
{
  for (guint u = 0; u < failed->users->len; u++)
    {
      guint position = g_array_index (failed->users, guint, u);
      PlmMember *member = &batch->members[position];

      for (guint i = 0; i < member->reads->len; i++)
        {
          GArray *users = ((PlmShared *) member->reads->pdata[i])->users;

          if (users != failed->users)
            g_array_remove_index (users,
                                  (guint) plm_lower_bound (&g_array_index (users, guint, 0), 0, users->len, position));
        }
      g_ptr_array_set_size (member->reads, 0);
      member->chosen = member->alone;
    }
}

void
plm_batch_store (PlmBatch *batch)
{
  PlanariumContext *context = batch->job->evaluator.context;
  double start = now_ms (batch);

  for (guint i = 0; i < batch->shared->len;)
    {
      PlmShared *shared = batch->shared->pdata[i];
      g_autoptr (GError) error = NULL;

      if (store (batch, shared, &error))
        {
          i++;
          continue;
        }

      g_autofree char *name = planarium_print_candidate (shared->candidate);
      planarium_context_warn (context, "the users of the view `%s` run alone, because it stopped: %s", name,
                              error->message);
      go_back_to_own_plans (batch, shared);
      g_ptr_array_remove_index (batch->shared, i);
    }
  batch->job->edge_walks = batch->execution->walks;
  batch->job->execute_ms = now_ms (batch) - start;
}

typedef struct
{
  PlmCollector *rows;
  PlanariumRowVisitor visit;
  gpointer data;
} Tee;

static void
keep_and_visit (const PlanariumTerm *row, gpointer data)
{
  const Tee *tee = data;

  plm_collector_add (row, tee->rows);
  if (tee->visit != NULL)
    tee->visit (row, tee->data);
}

static void
add_figures (PlmJob *whole, const PlmJob *part)
{
  const GArray *counters = part->evaluator.context->counters;

  whole->edge_walks += part->edge_walks;
  whole->execute_ms += part->execute_ms;
  whole->partial |= part->partial;
  plm_work_add (&whole->work, part->work);
  for (guint i = 0; i < counters->len; i++)
    planarium_context_count (whole->evaluator.context, g_array_index (counters, PlmCounter, i).name,
                             g_array_index (counters, PlmCounter, i).value);
}

/* A member that reads no view runs as it would alone, under the supervisor. That revises its job's own estimates. */
static void
set_free (PlmJob *job)
{
  job->views = NULL;
  job->choice = job->plan;
  job->costing = plm_costing_share (job->costing, &job->evaluator);
}

gboolean
plm_batch_execute (PlmBatch *batch, PlmMember *member, PlmAnswer *answer, GError **error)
{
  PlmJob *job = member->job;
  Tee tee = { batch->rows, answer->visit, answer->data };

  if (member->error == NULL)
    {
      job->plan = member->chosen.plan;
      job->memo =
          member->chosen.query == member->alone.query ? member->chosen.memo : NULL; /* only that numbers its plans */
      job->views = batch->job->views;
      if (job->plan != NULL && job->plan == member->alone.plan)
        set_free (job);
      job->evaluator.context->trace = batch->job->evaluator.context->trace;
      if (batch->rows != NULL)
        *answer = (PlmAnswer){ keep_and_visit, &tee };
      plm_limits_start (&batch->job->limits);
      batch->job->partial |= !plm_job_execute (job, answer, &member->error);
      answer->visit = tee.visit;
      answer->data = tee.data;
      member->count = answer->count;
      add_figures (batch->job, job);
    }
  if (member->error != NULL)
    g_propagate_error (error, g_error_copy (member->error));
  return member->error == NULL;
}

/* The first query that has parsed, which gives the union its columns, or NULL. */
static const PlmMember *
first_parsed (const PlmBatch *batch)
{
  for (guint m = 0; m < batch->n_members; m++)
    if (batch->members[m].job->statement != NULL)
      return &batch->members[m];
  return NULL;
}

gboolean
plm_batch_begin_union (PlmBatch *batch, GError **error)
{
  const PlmMember *first = first_parsed (batch);

  if (first == NULL)
    return TRUE;
  for (const PlmMember *member = first; member < batch->members + batch->n_members; member++)
    if (member->job->statement != NULL && member->job->statement->n_columns != first->job->statement->n_columns)
      return plm_fail_at (error, member->item->place,
                          "the queries of a union need the same number of columns, but `%s` has %u and `%s` has %u; "
                          "choose them with a head, as in `answer(?x) :- …`",
                          first->item->name, first->job->statement->n_columns, member->item->name,
                          member->job->statement->n_columns);
  batch->job->statement = planarium_arena_copy (batch->execution->arena, PlmStatement,
                                                (&(PlmStatement){ .query = first->job->statement->query,
                                                                  .n_columns = first->job->statement->n_columns,
                                                                  .columns = first->job->statement->columns }),
                                                1);
  batch->rows = plm_collector_new (batch->execution, first->job->statement->n_columns);
  return TRUE;
}

gboolean
plm_batch_execute_union (PlmBatch *batch, PlmAnswer *answer, GError **error)
{
  const PlmStatement *statement = batch->job->statement;
  double start = now_ms (batch);

  for (guint m = 0; m < batch->n_members; m++)
    if (batch->members[m].error != NULL)
      return plm_fail (error, batch->members[m].error->code, "the union has no answer, because `%s` has none",
                       batch->members[m].item->name);

  plm_limits_start (&batch->job->limits);

  PlanariumArg *columns = planarium_arena_make (batch->execution->arena, PlanariumArg, statement->n_columns);
  for (guint c = 0; c < statement->n_columns; c++)
    columns[c] = (PlanariumArg) c;
  plm_answer_begin (answer, statement, &batch->job->evaluator);
  plm_answer_drain (answer, plm_relation_scan (batch->execution, plm_collector_finish (batch->rows), columns));
  plm_answer_end (answer);
  batch->job->execute_ms += now_ms (batch) - start;
  return plm_limits_check (&batch->job->limits, error);
}

double
plm_batch_estimate (const PlmBatch *batch, gboolean alone)
{
  double cost = 0;

  for (guint m = 0; m < batch->n_members; m++)
    cost += alone ? batch->members[m].alone.cost : batch->members[m].chosen.cost;
  for (guint i = 0; i < batch->shared->len && !alone; i++)
    cost += ((const PlmShared *) batch->shared->pdata[i])->cost;
  return cost;
}

gboolean
plm_batch_walks_alone (PlmBatch *batch, PlmMember *member, guint64 *edge_walks, GError **error)
{
  PlmJob *alone = plm_job_new_part (batch->job);

  alone->statement = member->job->statement;
  alone->plan = member->alone.plan;
  alone->views = NULL;
  plm_limits_start (&batch->job->limits);

  gboolean done = member->reads->len == 0 || plm_job_execute (alone, &(PlmAnswer){ 0 }, error);
  *edge_walks = (member->reads->len == 0 ? member->job : alone)->edge_walks;
  return done;
}
