/* From what the detectors find to the views that a batch stores: price each view and each query's ways with them, and
 * let the policy choose. */

#include "optimizer/multi-query/batch.h"

#include "cost/models/time.h"
#include "operators/operators.h"

#include <math.h>

/* Each way takes a plan search. A query is tried with its most promising views, and with as many sets of those that
 * help it. A large batch has fewer tries for each. */
enum
{
  TRIES_PER_BATCH = 1500,
  MIN_TRIES = 3,
  MAX_TRIES = 16,
  FEW_MEMBERS = 32,
  EXAMPLE_EDGES = 1000
};

/* Under the cost model `time`, the search for views must not make the batch slower. It may spend a share of what the
 * queries would take alone, and half of what it has found that it can save. */
static const double SEARCH_SHARE = 0.02, NS_PER_PLAN = 100000;

/* Edge walks put no price on storing, so a larger view is left out whatever it would save. */
static const double MAX_VIEW_CELLS = 4e7;

/* What the policy does not see of a way. */
typedef struct
{
  PlmMember *member;
  GArray *ways;     /* of PlanariumWay */
  GArray *planned;  /* of PlmPlanned, as the ways */
  guint n_tried[2]; /* whole views, and seeded ones */
} Options;

typedef struct
{
  PlmBatch *batch;
  PlanariumArena *arena;
  Options *options; /* by member */
  GPtrArray *views; /* of PlmShared, with all who could read them as their users */
  GArray *view_costs, *n_users;
  guint tries;      /* for each member */
  double allowance; /* what is left to spend, in nanoseconds */
} Choice;

/* A candidate, before any member is tried with it. */
typedef struct
{
  PlanariumCandidate *candidate;
  PlmShared *whole; /* NULL for a seeded one */
  double promise;
} Prospect;

/* A member with one view. */
typedef struct
{
  guint member;
  PlmPlanned planned;
  double worth; /* what it saves for each row that it asks for */
} Use;

static double
storing_cost (PlanariumCosting *costing, const PlmPlanned *planned)
{
  const PlanariumQuery *query = planned->query;
  PlmOp rows = { .scope = query, .n_columns = query->n_head, .group = planned->memo->root };

  return costing->model->cost (costing, planarium_plan_let (&rows, planarium_plan_unit (query)));
}

static gboolean
plan (Choice *choice, const PlanariumQuery *query, PlmPlanned *planned)
{
  choice->allowance -= NS_PER_PLAN;
  return plm_batch_plan (choice->batch, query, planned);
}

static gboolean
may_go_on (const Choice *choice)
{
  return choice->allowance >= NS_PER_PLAN && planarium_limits_poll (&choice->batch->job->limits);
}

/* Plans what must be stored for the members @users. NULL at a limit. */
static PlmShared *
plan_view (Choice *choice, PlanariumCandidate *candidate, GArray *users)
{
  g_autofree const PlanariumQuery **queries = g_new0 (const PlanariumQuery *, users->len + 1);
  PlmShared shared = { candidate, users, planarium_arena_array (choice->arena, sizeof (PlmStoredPlan)) };

  for (guint i = 0; i < users->len; i++)
    queries[i] = choice->batch->members[g_array_index (users, guint, i)].alone.query;

  const GArray *stored = planarium_candidate_define (candidate, queries, users->len);
  for (guint i = 0; i < stored->len; i++)
    {
      PlmStoredPlan part = { g_array_index (stored, PlanariumStored, i).view };

      if (!plan (choice, g_array_index (stored, PlanariumStored, i).query, &part.planned))
        return NULL;
      shared.cost += part.planned.cost + storing_cost (choice->batch->job->costing, &part.planned);
      g_array_append_val (shared.stored, part);
    }
  return planarium_arena_copy (choice->arena, PlmShared, &shared, 1);
}

static gboolean
is_too_large (const Choice *choice, const PlmShared *shared)
{
  const PlanariumQuery *query = g_array_index (shared->stored, PlmStoredPlan, 0).planned.query;

  return plm_costing_query_rows (choice->batch->job->costing, query) * query->n_head > MAX_VIEW_CELLS;
}

static void
add_way (Choice *choice, Options *options, const PlmPlanned *planned, const guint *views, guint n)
{
  g_array_append_vals (options->ways,
                       &(PlanariumWay){ planned->cost, n, planarium_arena_copy (choice->arena, guint, views, n) }, 1);
  g_array_append_vals (options->planned, planned, 1);
}

static double
saving (const Choice *choice, const Use *use)
{
  return choice->batch->members[use->member].alone.cost - use->planned.cost;
}

/* Appends a Use for each member that @candidate would help if it were free. */
static gboolean
find_uses (Choice *choice, PlanariumCandidate *candidate, GArray *uses)
{
  for (guint i = 0; i < candidate->members->len; i++)
    {
      Use use = { g_array_index (candidate->members, guint, i) };
      Options *options = &choice->options[use.member];

      if (options->n_tried[candidate->define != NULL] == choice->tries)
        continue;

      const PlanariumQuery *query = planarium_candidate_apply (candidate, options->member->alone.query);
      if (query == options->member->alone.query)
        continue;
      options->n_tried[candidate->define != NULL]++;
      if (!plan (choice, query, &use.planned))
        return FALSE;
      if (saving (choice, &use) > 0)
        g_array_append_val (uses, use);
    }
  return TRUE;
}

static int
compare_worth (gconstpointer a, gconstpointer b)
{
  return (((const Use *) a)->worth < ((const Use *) b)->worth) - (((const Use *) a)->worth > ((const Use *) b)->worth);
}

static GArray *
members_of (Choice *choice, const Use *uses, guint n)
{
  GArray *members = planarium_arena_array (choice->arena, sizeof (guint));

  for (guint i = 0; i < n; i++)
    g_array_append_val (members, uses[i].member);
  return members;
}

/* A seeded view grows with its users, and one with a vast frontier would spoil it for the rest. So those who save the
 * least for what they ask are left out, a quarter at a time, for as long as the rest could gain more. */
static PlmShared *
plan_seeded_view (Choice *choice, PlanariumCandidate *candidate, GArray *uses)
{
  Use *all = &g_array_index (uses, Use, 0);
  PlmShared *best = NULL;
  double most = 0;

  for (guint i = 0; i < uses->len; i++)
    {
      const GArray *own = planarium_candidate_define (candidate, &choice->batch->members[all[i].member].alone.query, 1);
      double rows = plm_costing_query_rows (choice->batch->job->costing, g_array_index (own, PlanariumStored, 0).query);

      all[i].worth = saving (choice, &all[i]) / (1 + rows);
    }
  g_array_sort (uses, compare_worth);
  for (guint n = uses->len; n > 1; n = n * 3 / 4)
    {
      double savings = 0;

      for (guint i = 0; i < n; i++)
        savings += saving (choice, &all[i]);

      PlmShared *shared = savings > most ? plan_view (choice, candidate, members_of (choice, all, n)) : NULL;
      if (shared == NULL || (best != NULL && savings - shared->cost <= most))
        break;
      if (is_too_large (choice, shared))
        continue;
      if (savings > shared->cost)
        best = shared;
      most = MAX (most, savings - shared->cost);
    }
  g_array_set_size (uses, best != NULL ? best->users->len : 0);
  return best;
}

/* A member saves no more than it costs, and hardly more than the view does, which it could compute for itself. So this
 * is about the most that a view of that @cost can gain. */
static double
promise_of (const Choice *choice, const PlanariumCandidate *candidate, double cost)
{
  double savings = 0;

  for (guint i = 0; i < candidate->members->len; i++)
    savings += MIN (choice->batch->members[g_array_index (candidate->members, guint, i)].alone.cost, cost);
  return savings - cost;
}

/* Whether a view costs more, even in equal shares, than the dearest of its members does alone. */
static gboolean
is_hopeless (const Choice *choice, const PlmShared *whole)
{
  for (guint i = 0; i < whole->users->len; i++)
    if (whole->cost / whole->users->len < choice->batch->members[g_array_index (whole->users, guint, i)].alone.cost)
      return FALSE;
  return TRUE;
}

static int
compare_prospects (gconstpointer a, gconstpointer b)
{
  double first = ((const Prospect *) a)->promise, second = ((const Prospect *) b)->promise;

  return (first < second) - (first > second);
}

/* What its members cost, but for the dearest, which leaves that much to the view. */
static double
stake_of (const PlmBatch *batch, const PlanariumCandidate *candidate)
{
  double sum = 0, most = 0;

  for (guint i = 0; i < candidate->members->len; i++)
    {
      double cost = batch->members[g_array_index (candidate->members, guint, i)].alone.cost;

      sum += cost;
      most = MAX (most, cost);
    }
  return sum - most;
}

static int
compare_stakes (gconstpointer a, gconstpointer b, gpointer batch)
{
  double first = stake_of (batch, *(const PlanariumCandidate *const *) a),
         second = stake_of (batch, *(const PlanariumCandidate *const *) b);

  return (first < second) - (first > second);
}

/* The most promising first. What a seeded view costs is not known yet, and is taken to be what a member does. */
static GArray *
list_prospects (Choice *choice)
{
  const PlmBatch *batch = choice->batch;
  GArray *prospects = g_array_new (FALSE, FALSE, sizeof (Prospect));
  g_autoptr (GPtrArray) candidates = g_ptr_array_new ();
  double reserve = choice->allowance / 2; /* for trying the members */

  g_ptr_array_extend (candidates, batch->candidates, NULL, NULL);
  if (isfinite (reserve))
    g_ptr_array_sort_with_data (candidates, compare_stakes, (gpointer) batch);
  for (guint c = 0; c < candidates->len && choice->allowance >= reserve && may_go_on (choice); c++)
    {
      PlanariumCandidate *candidate = candidates->pdata[c];
      PlmShared *whole = candidate->define == NULL ? plan_view (choice, candidate, candidate->members) : NULL;
      double cost = whole != NULL ? whole->cost : 0;

      for (guint i = 0; whole == NULL && i < candidate->members->len; i++)
        cost = MAX (cost, batch->members[g_array_index (candidate->members, guint, i)].alone.cost);
      if (whole == NULL || !(is_hopeless (choice, whole) || is_too_large (choice, whole)))
        g_array_append_vals (prospects, &(Prospect){ candidate, whole, promise_of (choice, candidate, cost) }, 1);
    }
  g_array_sort (prospects, compare_prospects);
  return prospects;
}

static gboolean
has_room (const Choice *choice, const PlanariumCandidate *candidate)
{
  guint n = 0;

  for (guint i = 0; i < candidate->members->len; i++)
    n += choice->options[g_array_index (candidate->members, guint, i)].n_tried[candidate->define != NULL]
         < choice->tries;
  return n > 1;
}

static void
consider (Choice *choice, const Prospect *prospect)
{
  g_autoptr (GArray) uses = g_array_new (FALSE, FALSE, sizeof (Use));

  if (!has_room (choice, prospect->candidate) || !find_uses (choice, prospect->candidate, uses) || uses->len == 0)
    return;

  PlmShared *shared = prospect->whole != NULL ? prospect->whole : plan_seeded_view (choice, prospect->candidate, uses);
  if (shared == NULL)
    return;

  double gain = -shared->cost;
  for (guint i = 0; i < uses->len; i++)
    {
      const Use *use = &g_array_index (uses, Use, i);

      gain += saving (choice, use);
      add_way (choice, &choice->options[use->member], &use->planned, &choice->views->len, 1);
    }
  choice->allowance += MAX (gain, 0) / 2;
  g_ptr_array_add (choice->views, shared);
  g_array_append_val (choice->view_costs, shared->cost);
  g_array_append_val (choice->n_users, shared->users->len);
}

static PlanariumCandidate *
candidate_at (const Choice *choice, guint view)
{
  return ((const PlmShared *) choice->views->pdata[view])->candidate;
}

/* Extends each way by the later views that still find something to replace. A seeded view stands alone, since its
 * frontier would change with the others. */
static void
combine_views (Choice *choice, Options *options)
{
  guint n_single = options->ways->len, tries = choice->tries;

  for (guint w = 1; w < options->ways->len; w++)
    for (guint single = 1; single < n_single && tries > 0; single++)
      {
        PlanariumWay way = g_array_index (options->ways, PlanariumWay, w);
        const PlanariumQuery *before = g_array_index (options->planned, PlmPlanned, w).query;
        guint view = g_array_index (options->ways, PlanariumWay, single).views[0], views[2 * MAX_TRIES];
        PlmPlanned planned;

        if (view <= way.views[way.n_views - 1] || candidate_at (choice, view)->define != NULL
            || candidate_at (choice, way.views[0])->define != NULL)
          continue;

        const PlanariumQuery *query = planarium_candidate_apply (candidate_at (choice, view), before);
        tries -= query != before;
        if (query == before || !plan (choice, query, &planned) || planned.cost >= way.cost)
          continue;
        memcpy (views, way.views, way.n_views * sizeof *views);
        views[way.n_views] = view;
        add_way (choice, options, &planned, views, way.n_views + 1);
      }
}

static void
pose_problem (Choice *choice)
{
  PlmBatch *batch = choice->batch;
  GArray **ways = planarium_arena_make (choice->arena, GArray *, batch->n_members);
  g_autoptr (GArray) prospects = list_prospects (choice);

  for (guint m = 0; m < batch->n_members; m++)
    {
      ways[m] = planarium_arena_array (choice->arena, sizeof (PlanariumWay));
      choice->options[m] =
          (Options){ &batch->members[m], ways[m], planarium_arena_array (choice->arena, sizeof (PlmPlanned)) };
      add_way (choice, &choice->options[m], &batch->members[m].alone, NULL, 0);
    }
  for (guint i = 0; i < prospects->len && may_go_on (choice); i++)
    consider (choice, &g_array_index (prospects, Prospect, i));
  for (guint m = 0; m < batch->n_members && may_go_on (choice); m++)
    combine_views (choice, &choice->options[m]);
  batch->problem = (PlanariumSharingProblem){ choice->views->len, batch->n_members,
                                              (const double *) (gpointer) choice->view_costs->data,
                                              (const guint *) (gpointer) choice->n_users->data, ways };
}

static gboolean
way_reads (const PlanariumWay *way, guint view)
{
  for (guint i = 0; i < way->n_views; i++)
    if (way->views[i] == view)
      return TRUE;
  return FALSE;
}

/* Gives each view the users that chose it, for whom a seeded one is planned again. */
static gboolean
adopt (Choice *choice, const guint *chosen)
{
  PlmBatch *batch = choice->batch;
  g_autoptr (GPtrArray) stored = g_ptr_array_new ();

  for (guint v = 0; v < choice->views->len; v++)
    {
      PlmShared *shared = choice->views->pdata[v];
      GArray *users = planarium_arena_array (choice->arena, sizeof (guint));

      for (guint m = 0; m < batch->n_members; m++)
        if (way_reads (planarium_problem_way (&batch->problem, m, chosen[m]), v))
          g_array_append_val (users, m);
      if (users->len == 0)
        continue;
      if (shared->candidate->define != NULL && (shared = plan_view (choice, shared->candidate, users)) == NULL)
        return FALSE;
      shared->users = users;
      g_ptr_array_add (stored, shared);
    }
  g_ptr_array_extend (batch->shared, stored, NULL, NULL);
  for (guint i = 0; i < stored->len; i++)
    {
      PlmShared *shared = stored->pdata[i];

      for (guint u = 0; u < shared->users->len; u++)
        g_ptr_array_add (batch->members[g_array_index (shared->users, guint, u)].reads, shared);
    }
  for (guint m = 0; m < batch->n_members; m++)
    batch->members[m].chosen = g_array_index (choice->options[m].planned, PlmPlanned, chosen[m]);
  return TRUE;
}

/* Under a LIMIT a query stops early, and would pay for a view that it hardly reads. */
static gboolean
may_share (const PlmMember *member)
{
  const PlmStatement *statement = member->job->statement;

  return member->alone.plan != NULL && (!statement->limited || statement->n_sort_keys > 0);
}

static gboolean
is_timed (const PlmBatch *batch)
{
  return batch->job->costing->model == &plm_cost_model_time;
}

/* The detectors take about as long for a query as a search does, and more among many, since they compare pairs. They
 * get the queries whose share pays for that, and of a few also the others, if the whole batch's share does. */
static gboolean
is_worth_a_look (const PlmBatch *batch, const PlmMember *member, double allowance)
{
  return member->alone.cost * SEARCH_SHARE >= NS_PER_PLAN || !is_timed (batch)
         || (batch->n_members <= FEW_MEMBERS
             && (allowance >= batch->n_members * NS_PER_PLAN || batch->job->evaluator.graph->n_edges <= EXAMPLE_EDGES));
}

static void
find_candidates (Choice *choice)
{
  PlmBatch *batch = choice->batch;
  PlmEvaluator *evaluator = &batch->job->evaluator;
  guint n = 0;
  g_autofree const PlanariumQuery **queries = g_new0 (const PlanariumQuery *, batch->n_members + 1);
  g_autofree const char **names = g_new0 (const char *, batch->n_members + 1);
  const PlanariumQuery *nothing = planarium_query_intern (planarium_query_new (evaluator->pool));

  for (guint m = 0; m < batch->n_members; m++)
    {
      queries[m] = may_share (&batch->members[m]) && is_worth_a_look (batch, &batch->members[m], choice->allowance)
                       ? batch->members[m].alone.query
                       : nothing;
      names[m] = batch->members[m].item->name;
      n += queries[m] != nothing;
    }
  if (n > 1 || !is_timed (batch))
    batch->candidates = planarium_find_candidates (evaluator->context, queries, batch->n_members, names);
}

gboolean
plm_batch_choose (PlmBatch *batch)
{
  PlanariumContext *context = batch->job->evaluator.context;
  PlanariumArena *arena = context->arena;
  const PlanariumPolicyModule *policy = plm_strategy_one (context->strategy, &planarium_kind_policy);
  Choice choice = { batch,
                    arena,
                    planarium_arena_make (arena, Options, batch->n_members),
                    planarium_arena_list (arena),
                    planarium_arena_array (arena, sizeof (double)),
                    planarium_arena_array (arena, sizeof (guint)),
                    CLAMP (TRIES_PER_BATCH / MAX (batch->n_members, 1), MIN_TRIES, MAX_TRIES),
                    .allowance = is_timed (batch) ? SEARCH_SHARE * plm_batch_estimate (batch, TRUE) : INFINITY };
  guint *chosen = planarium_arena_make (arena, guint, batch->n_members);

  find_candidates (&choice);
  if (policy == NULL || policy->choose == NULL)
    return !plm_limits_reached (context->limits);

  /* What the searches say is mostly about plans that will never run. */
  PlmTrace *trace = g_steal_pointer (&context->trace);
  guint n_warnings = context->warnings->len;
  pose_problem (&choice);
  g_ptr_array_set_size (context->warnings, (gint) n_warnings);
  if (!plm_limits_reached (context->limits))
    {
      g_auto (PlmCall) call = plm_call_begin (context, &policy->module);

      batch->gap = policy->choose (context, &batch->problem, chosen);
    }

  gboolean done = !plm_limits_reached (context->limits) && adopt (&choice, chosen);
  context->trace = trace;
  return done;
}
