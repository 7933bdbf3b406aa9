/* The semi-naive search. Each state has a front, and those with terms still to expand take turns. */

#include "operators/wavefront/search/walker.h"
#include "base/memory/blocks.h"
#include "operators/wavefront/search/front.h"
#include "operators/wavefront/search/move.h"
#include "operators/wavefront/search/sweep.h"

typedef struct
{
  PlmWalker walker;
  PlmFront *fronts; /* by state */
  guint *initial, *touched, *waiting;
  guint n_initial, n_touched, n_waiting;

  PlmSweep *sweep;        /* NULL until a frontier is large */
  const PlmFront *result; /* of the last search */
  guint64 spared;         /* the walks for which it read no entry, as it pulled; modulo 2⁶⁴ */
} Search;

static void
start_search (PlmWalker *walker)
{
  Search *search = (Search *) walker;
  PlanariumArena *arena = walker->stage->worker->arena;
  guint n = walker->matcher->n_states;

  search->fronts = planarium_arena_make (arena, PlmFront, n);
  search->initial = planarium_arena_make (arena, guint, n);
  search->touched = planarium_arena_make (arena, guint, n);
  search->waiting = planarium_arena_make (arena, guint, n);
  for (guint s = 0; s < n && walker->matcher->automaton != NULL; s++)
    {
      const PlanariumState *state = planarium_automaton_state (walker->matcher->automaton, s);

      search->fronts[s].final = state->final;
      if (state->initial)
        search->initial[search->n_initial++] = s;
    }
}

static gboolean
allocate (Search *search, PlmFront *front)
{
  PlmWorker *worker = search->walker.stage->worker;
  gsize domain = search->walker.matcher->domain;

  front->queue = planarium_arena_adopt (worker->arena, g_try_new (PlanariumTerm, domain + PLM_BLOCK), g_free);
  front->seen = front->queue != NULL
                    ? planarium_arena_adopt (worker->arena, g_try_new0 (guint64, plm_bitset_words (domain)), g_free)
                    : NULL;
  search->walker.stage->work.bytes_kept += domain * sizeof (PlanariumTerm) + domain / 8;
  if (front->seen != NULL)
    return TRUE;
  planarium_limits_stop (worker->execution->context->limits, PLANARIUM_ERROR_MEMORY,
                         "the system has no more memory to give");
  return plm_worker_poll (worker);
}

/* The front of @state, ready for terms. NULL if memory is short. */
static inline PlmFront *
enter (Search *search, guint state)
{
  PlmFront *front = &search->fronts[state];

  if (G_UNLIKELY (front->seen == NULL) && !allocate (search, front))
    return NULL;
  if (!front->touched)
    search->touched[search->n_touched++] = state;
  front->touched = TRUE;
  return front;
}

static inline void
schedule (Search *search, guint state)
{
  PlmFront *front = &search->fronts[state];

  if (front->waiting || front->done == front->n)
    return;
  front->waiting = TRUE;
  search->waiting[search->n_waiting++] = state;
}

/* Pulling pays only where a node has many edges, of which it can then skip most. */
static gboolean
may_pull (const Search *search, const PlmMove *move)
{
  enum
  {
    PULL_DEGREE = 6
  };
  const PlmIndex *arriving = move->inverse != NULL ? &move->inverse->index : NULL;

  return search->walker.matcher->pulls && arriving != NULL && arriving->n_words > 0
         && arriving->n_entries / PULL_DEGREE >= arriving->n_keys;
}

static inline void
visit_front (gpointer front, PlanariumTerm term)
{
  plm_front_visit (front, term);
}

static guint64
move_each (Search *search, const PlmMove *move, PlmTermList from, PlmFront *to)
{
  guint64 walks = 0;

  for (guint32 i = 0; i < from.n; i++)
    walks += plm_move_follow (search->walker.matcher->graph, move, from.terms[i], visit_front, to);
  search->walker.stage->work.property_reads += (move->kind == PLM_MOVE_TEST ? from.n : walks) * move->n_properties;
  return walks;
}

static gboolean
is_plain (const PlmMove *move)
{
  return move->kind == PLM_MOVE_ADJACENCY && move->condition == NULL;
}

static guint64
take_move (Search *search, const PlmMove *move, const PlmFront *from, PlmTermList fresh, PlmFront *to)
{
  enum
  {
    WORTH_EACH_LABEL = 32
  };
  guint64 walks = 0;

  if (is_plain (move))
    return may_pull (search, move) ? plm_front_push_or_pull (move, from, fresh, to, &search->spared)
                                   : plm_front_follow (move->adjacency, fresh, to);
  if (plm_move_n_lists (move) == 0 || fresh.n < WORTH_EACH_LABEL)
    return move_each (search, move, fresh, to);
  for (guint i = 0; i < plm_move_n_lists (move); i++)
    walks += plm_front_follow (plm_move_list (move, i), fresh, to);
  return walks;
}

/* How many of the moves from @first up to @end one sweep can take. */
static guint
count_swept (const Search *search, const PlmMove *first, const PlmMove *end)
{
  const PlmMove *move = first;

  while (move < end && move->to == first->to && plm_move_n_lists (move) > 0 && !may_pull (search, move))
    move++;
  return (guint) (move - first);
}

static guint64
sweep (Search *search, const PlmMove *moves, guint n, PlmTermList fresh, PlmFront *to)
{
  const PlmWalker *walker = &search->walker;

  if (search->sweep == NULL)
    search->sweep = plm_sweep_new (walker->stage->worker, walker->matcher->domain, MAX (walker->n_threads, 1));

  guint64 walks = plm_sweep_mark (search->sweep, moves, n, fresh);
  to->n += plm_sweep_collect (search->sweep, to->seen, to->queue + to->n);
  return walks;
}

static guint64
expand (Search *search, guint state)
{
  const PlmMatcher *matcher = search->walker.matcher;
  const PlmMove *move = matcher->moves + matcher->first_move[state],
                *end = matcher->moves + matcher->first_move[state + 1];
  PlmFront *front = &search->fronts[state], *to;
  PlmTermList fresh = { front->queue + front->done, front->n - front->done };
  guint32 large = plm_sweep_threshold (matcher->domain);
  guint64 walks = 0;

  front->waiting = FALSE;
  if (end - move == 1 && move->to == state && is_plain (move) && !may_pull (search, move) && search->walker.budget == 0
      && fresh.n < large)
    {
      walks = plm_front_loop (move->adjacency, front, large);
      schedule (search, state);
      return walks;
    }
  front->done = front->n;
  while (move < end && (to = enter (search, move->to)) != NULL)
    {
      guint n_swept = fresh.n >= large ? count_swept (search, move, end) : 0;

      walks += n_swept > 0 ? sweep (search, move, n_swept, fresh, to) : take_move (search, move, front, fresh, to);
      schedule (search, move->to);
      move += MAX (n_swept, 1);
    }
  return walks;
}

static void
forget (Search *search)
{
  for (guint i = 0; i < search->n_touched; i++)
    {
      PlmFront *front = &search->fronts[search->touched[i]];
      gsize n_words = plm_bitset_words (search->walker.matcher->domain);

      if (front->n > n_words / 4)
        memset (front->seen, 0, n_words * sizeof *front->seen);
      else
        for (guint32 j = 0; j < front->n; j++)
          front->seen[front->queue[j] / 64] = 0;
      front->n = front->done = 0;
      front->touched = front->waiting = FALSE;
    }
  search->n_touched = search->n_waiting = 0;
}

static const PlmFront *
accepted (Search *search)
{
  PlmFront *result = NULL;

  for (guint i = 0; i < search->n_touched; i++)
    {
      PlmFront *front = &search->fronts[search->touched[i]];

      search->walker.stage->work.hash_inserts += front->n;
      if (!front->final || front->n == 0)
        continue;
      if (result == NULL)
        result = front;
      else
        for (guint32 j = 0; j < front->n; j++)
          plm_front_visit (result, front->queue[j]);
    }
  return result;
}

static inline void
set_out (Search *search, guint state, PlmTermList starts)
{
  PlmFront *front = enter (search, state);

  for (guint32 i = 0; front != NULL && i < starts.n; i++)
    if (starts.terms[i] < search->walker.matcher->domain)
      plm_front_visit (front, starts.terms[i]);
  schedule (search, state);
}

/* Returns FALSE if it must stop. */
static inline gboolean
saturate (Search *search)
{
  PlmWalker *walker = &search->walker;

  for (guint64 last = walker->budget > 0 ? walker->stage->walks + walker->budget : G_MAXUINT64;
       search->n_waiting > 0 && walker->stage->walks < last;)
    {
      guint64 walks = expand (search, search->waiting[--search->n_waiting]);
      guint64 entries = walks - search->spared;

      search->spared = 0;
      walker->stage->walks += walks;
      walker->stage->work.adjacency_entries += entries;
      walker->stage->work.hash_probes += entries;
      if (!plm_worker_tick (walker->stage->worker, walks + 1))
        return FALSE;
    }
  walker->stopped_short = search->n_waiting > 0;
  return TRUE;
}

/* The front that has the terms which are reached, or NULL if there are none. */
static inline const PlmFront *
run (PlmWalker *walker, PlmTermList starts)
{
  Search *search = (Search *) walker;

  forget (search);
  for (guint i = 0; i < search->n_initial; i++)
    set_out (search, search->initial[i], starts);
  return saturate (search) ? accepted (search) : NULL;
}

void
plm_walker_explore (PlmWalker *walker, guint state, PlanariumTerm term)
{
  forget ((Search *) walker);
  set_out ((Search *) walker, state, (PlmTermList){ &term, 1 });
  saturate ((Search *) walker);
}

PlmVisited
plm_walker_visited (const PlmWalker *walker, guint state)
{
  const PlmFront *front = &((const Search *) walker)->fronts[state];

  return (PlmVisited){ .terms = { front->queue, front->n }, .seen = front->seen };
}

static PlmTermList
reach (PlmWalker *walker, PlmTermList starts)
{
  const PlmFront *result = ((Search *) walker)->result = run (walker, starts);

  return result != NULL ? (PlmTermList){ result->queue, result->n } : (PlmTermList){ 0 };
}

static gboolean
meets (PlmWalker *walker, PlmTermList starts, PlanariumTerm end)
{
  return plm_walker_reach (walker, starts).n > 0 && end < walker->matcher->domain
         && plm_bitset_has (((Search *) walker)->result->seen, end);
}

PlmWalker *
plm_walker_start (const PlmWalker *model, PlmStage *stage)
{
  PlmWalker *walker = planarium_arena_memdup (stage->worker->arena, model, model->size);

  walker->stage = stage;
  walker->last_start = PLANARIUM_NONE;
  if (walker->start != NULL)
    walker->start (walker);
  return walker;
}

const PlmWalker *
plm_walker_new (PlmExecution *execution, const PlmMatcher *matcher)
{
  Search search = { { sizeof search, matcher, start_search, reach, .meets = meets,
                      .budget = execution->search_budget } };

  return &planarium_arena_copy (execution->arena, Search, &search, 1)->walker;
}
