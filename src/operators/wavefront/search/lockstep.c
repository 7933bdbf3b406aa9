/* Many small searches in lockstep. A search that finds three nodes spends its time on mispredicted branches and on
 * waiting for memory. Here the visits of a thousand searches go through the same few loops, which hardly branch, and a
 * small hash table tells which are new. Searches that turn out large go to the plain walker, with the same walks. */

#include "operators/wavefront/search/visits.h"
#include "runtime/lists.h"

#include <string.h>

enum
{
  MAX_STATES = 32,
  FIRST_WIDTH = 32,
  MIN_WIDTH = 8,     /* so that threads can share out a few large searches */
  GROWTH = 8,        /* of the width, since a few searches say little about the next */
  GOOD_WALKS = 2048, /* of a bundle whose tables stay in the nearest caches */
  PATIENCE = 16,     /* past so many times those, a bundle is given up */
  SLOTS_PER_VISIT = 4,

  /* In a larger graph, each step waits for memory, and had better be so much longer. */
  CACHED_NODES = 1 << 20,
  UNCACHED_WALKS = 8
};

typedef struct
{
  PlmBuffer terms, searches;
} VisitBuffer;

/* The visits in one state. They enter the table only once others must be compared with them. */
typedef struct
{
  VisitBuffer visits;
  guint32 n, done;
  gboolean hashed;
  PlmBuffer slots;
  PlmVisitSet set; /* its size is kept from bundle to bundle, as the next is likely to need as many */
} Front;

typedef struct
{
  PlmBundle bundle;
  PlmWalker *walker;
  guint scale;    /* of the walks of a bundle, and of a small search */
  gboolean large; /* the last bundle's searches were */
  gboolean given_up;
  Front *fronts; /* by state */
  VisitBuffer candidates, copies;
  PlmBuffer lists;
} Lockstep;

static inline PlmVisits
visits_from (const VisitBuffer *buffer, gsize first)
{
  return (PlmVisits){ buffer->terms.terms + first, buffer->searches.terms + first };
}

/* Room for @n visits after the @kept. */
static inline PlmVisits
reserve (Lockstep *lockstep, VisitBuffer *buffer, gsize kept, gsize n)
{
  plm_buffer_reserve (&buffer->terms, lockstep->bundle.stage.worker, kept + n + PLM_BLOCK, kept);
  plm_buffer_reserve (&buffer->searches, lockstep->bundle.stage.worker, kept + n + PLM_BLOCK, kept);
  return visits_from (buffer, kept);
}

static inline PlmVisits
copy_visits (PlmVisits to, PlmVisits from, gsize n)
{
  memcpy (to.terms, from.terms, n * sizeof *to.terms);
  memcpy (to.searches, from.searches, n * sizeof *to.searches);
  return to;
}

static void
start (PlmBundle *bundle)
{
  Lockstep *lockstep = (Lockstep *) bundle;

  lockstep->walker = plm_walker_start (lockstep->walker, &bundle->stage);
  lockstep->fronts = planarium_arena_make (bundle->stage.worker->arena, Front, bundle->matcher->n_states);
  for (guint s = 0; s < bundle->matcher->n_states; s++)
    lockstep->fronts[s].set = plm_visit_set_for (bundle->matcher->domain);
}

static guint32
insert (Lockstep *lockstep, const Front *front, PlmVisits visits, guint32 n, PlmVisits fresh)
{
  guint32 n_fresh = plm_visits_insert (front->set, visits, n, fresh);

  lockstep->given_up |= n_fresh == PLANARIUM_NONE;
  n_fresh = n_fresh != PLANARIUM_NONE ? n_fresh : 0;
  lockstep->bundle.stage.work.hash_inserts += n_fresh;
  return n_fresh;
}

/* Readies the table for @more visits. */
static void
hash_front (Lockstep *lockstep, Front *front, guint32 more)
{
  guint needed = g_bit_storage ((gulong) (front->n + more) * SLOTS_PER_VISIT);

  if (front->hashed && needed <= front->set.bits + 1)
    return;
  front->hashed = TRUE;
  front->set.bits = MAX (front->set.bits, needed);
  front->set.slots = plm_buffer_reserve (&front->slots, lockstep->bundle.stage.worker, (gsize) 1 << front->set.bits, 0);
  memset (front->set.slots, 0xff, sizeof *front->set.slots << front->set.bits);
  if (front->n == 0)
    return;

  PlmVisits copies = reserve (lockstep, &lockstep->copies, 0, 2 * (gsize) front->n);
  insert (lockstep, front, copy_visits (copies, visits_from (&front->visits, 0), front->n), front->n,
          visits_from (&lockstep->copies, front->n));
}

/* Adds those of the @n @visits that are new to @front. If they are @distinct and the first, that takes no look. */
static void
admit (Lockstep *lockstep, Front *front, VisitBuffer *visits, guint32 n, gboolean distinct)
{
  if (n == 0)
    return;
  if (distinct && front->n == 0)
    {
      VisitBuffer empty = front->visits;

      front->visits = *visits;
      front->n = n;
      *visits = empty;
      return;
    }
  hash_front (lockstep, front, n);
  lockstep->bundle.stage.work.hash_probes += n;
  front->n += insert (lockstep, front, visits_from (visits, 0), n, reserve (lockstep, &front->visits, front->n, n));
}

/* Returns how many edges leave the @n @visits. Unless they are more than @most, their ends become the candidates. */
static guint64
follow (Lockstep *lockstep, const PlmAdjacency *adjacency, PlmVisits visits, guint32 n, guint64 most)
{
  guint32 *room = plm_buffer_reserve (&lockstep->lists, lockstep->bundle.stage.worker, 3 * (gsize) n, 0);
  PlmLists lists = plm_lists_find (adjacency, visits.terms, n, room);
  guint64 n_edges = plm_lists_prefetch (&lists);

  lockstep->given_up |= n_edges > most;
  if (lockstep->given_up)
    return 0;

  PlmVisits ends = reserve (lockstep, &lockstep->candidates, 0, n_edges);
#pragma GCC unroll 4
  for (gsize i = 0; i < lists.n; i++)
    room[i] = visits.searches[room[i]];
  plm_lists_join (&lists, 0, ends.terms, ends.searches);
  lockstep->bundle.stage.work.adjacency_entries += n_edges;
  return n_edges;
}

static void
begin (Lockstep *lockstep, guint32 n_starts)
{
  const PlmBundle *bundle = &lockstep->bundle;
  PlmVisits visits = reserve (lockstep, &lockstep->fronts->visits, 0, n_starts);

  for (Front *front = lockstep->fronts; front < lockstep->fronts + bundle->matcher->n_states; front++)
    {
      front->n = front->done = 0;
      front->hashed = FALSE;
    }
  lockstep->fronts->n = plm_bundle_list_starts (bundle, (PlmRange){ 0, bundle->n }, visits.terms, visits.searches);
}

/* Returns the walks. */
static guint64
saturate (Lockstep *lockstep, guint64 most)
{
  const PlmMatcher *matcher = lockstep->bundle.matcher;
  guint64 walks = 0;

  for (guint s = 0, next; s < matcher->n_states && !lockstep->given_up; s = next)
    {
      Front *front = &lockstep->fronts[s];
      guint32 first = front->done, n = front->n - first;
      gboolean from_single_starts = s == 0 && first == 0 && !lockstep->bundle.shares;

      front->done = front->n;
      next = s + 1;
      for (guint m = matcher->first_move[s]; n > 0 && m < matcher->first_move[s + 1]; m++)
        for (guint i = 0, to = matcher->moves[m].to; i < plm_move_n_lists (&matcher->moves[m]); i++)
          {
            const PlmAdjacency *adjacency = plm_move_list (&matcher->moves[m], i);
            guint64 found = follow (lockstep, adjacency, visits_from (&front->visits, first), n, most - walks);

            walks += found;
            admit (lockstep, &lockstep->fronts[to], &lockstep->candidates, (guint32) found,
                   from_single_starts && !adjacency->has_parallel);
            next = MIN (next, to);
          }
    }
  return walks;
}

/* The fullest front of a final state, once those of the others are merged into it. NULL if there is no final state. */
static const Front *
accepted (Lockstep *lockstep)
{
  const PlmMatcher *matcher = lockstep->bundle.matcher;
  Front *result = NULL;

  for (guint s = 0; s < matcher->n_states; s++)
    {
      Front *front = &lockstep->fronts[s];

      if (!planarium_automaton_state (matcher->automaton, s)->final)
        continue;

      Front *lesser = result != NULL && result->n >= front->n ? front : result;
      result = lesser == front ? result : front;
      if (lesser != NULL)
        admit (lockstep, result, &lesser->visits, lesser->n, TRUE);
    }
  return result;
}

static void
emit (Lockstep *lockstep, PlmVisits visits, guint32 n)
{
  PlmChunk chunk = plm_bundle_chunk (&lockstep->bundle, (PlmRange){ 0, lockstep->bundle.n });

  chunk.n = n;
  chunk.owners = visits.searches;
  chunk.values = visits.terms;
  plm_stage_emit_chunk (&lockstep->bundle.stage, &chunk);
}

/* Keeps those of the @n @visits that are at the @ends of their searches, and returns how many they are. */
static guint32
keep_ends (PlmVisits visits, guint32 n, const PlanariumTerm *ends)
{
  guint32 n_kept = 0;

  for (guint32 i = 0; i < n; i++)
    {
      guint32 term = visits.terms[n_kept] = visits.terms[i], search = visits.searches[n_kept] = visits.searches[i];

      n_kept += term == ends[search];
    }
  return n_kept;
}

static gboolean
run_together (Lockstep *lockstep)
{
  PlmStage *stage = &lockstep->bundle.stage;
  guint32 most = lockstep->scale * GOOD_WALKS * PATIENCE, n_starts = plm_bundle_n_starts (&lockstep->bundle);

  if (n_starts > most)
    return FALSE;
  lockstep->given_up = FALSE;
  begin (lockstep, n_starts);

  guint64 walks = saturate (lockstep, most);
  const Front *result = lockstep->given_up ? NULL : accepted (lockstep);
  if (lockstep->given_up)
    return FALSE;
  stage->walks += walks;
  if (!plm_worker_tick (stage->worker, walks + lockstep->bundle.n) || result == NULL || result->n == 0)
    return TRUE;

  PlmVisits visits = visits_from (&result->visits, 0);
  emit (lockstep, visits,
        lockstep->bundle.ends != NULL ? keep_ends (visits, result->n, lockstep->bundle.ends) : result->n);
  return TRUE;
}

static void
run_one_by_one (Lockstep *lockstep)
{
  PlmBundle *bundle = &lockstep->bundle;

  for (guint search = 0; search < bundle->n; search++)
    {
      PlmTermList reached = plm_walker_reach (lockstep->walker, plm_bundle_starts (bundle, search));

      if (!plm_worker_tick (bundle->stage.worker, reached.n / 8 + 1))
        return;
      plm_bundle_emit (bundle, search, reached);
    }
}

static void
check_one_by_one (Lockstep *lockstep)
{
  PlmBundle *bundle = &lockstep->bundle;
  PlmVisits met = reserve (lockstep, &lockstep->candidates, 0, bundle->n);
  guint32 n = 0;

  for (guint search = 0; search < bundle->n && plm_worker_tick (bundle->stage.worker, 1); search++)
    {
      met.terms[n] = bundle->ends[search];
      met.searches[n] = search;
      n += lockstep->walker->meets (lockstep->walker, plm_bundle_starts (bundle, search), met.terms[n]) != FALSE;
    }
  emit (lockstep, met, bundle->stage.worker->stopped ? 0 : n);
}

/* One by one, rows in turn with the same start share a search. */
static gboolean
checks_repeat (const PlmBundle *bundle)
{
  enum
  {
    LONG_RUN = 4
  };
  guint n_runs = 1;

  if (bundle->ends == NULL || bundle->shares)
    return FALSE;
  for (guint search = 1; search < bundle->n; search++)
    n_runs += bundle->starts[search] != bundle->starts[search - 1];
  return n_runs * LONG_RUN < bundle->n;
}

static void
run (PlmBundle *bundle)
{
  Lockstep *lockstep = (Lockstep *) bundle;
  guint64 before = bundle->stage.walks;

  if (lockstep->large || checks_repeat (bundle) || !run_together (lockstep))
    (bundle->ends != NULL ? check_one_by_one : run_one_by_one) (lockstep);

  guint64 walks = bundle->stage.walks - before + (bundle->shares ? plm_bundle_n_starts (bundle) : 1);
  lockstep->large = walks > (guint64) bundle->n * lockstep->scale * PLM_SMALL_SEARCH;
  bundle->width = (guint) CLAMP ((guint64) bundle->n * lockstep->scale * GOOD_WALKS / walks, MIN_WIDTH,
                                 MIN (GROWTH * bundle->width, PLM_MAX_BUNDLE));
}

static gboolean
suits (const PlmWavefront *wave, const PlmMatcher *matcher)
{
  if (wave->sorts_seed || !plm_wavefront_has_many_searches (wave) || matcher->n_states == 0
      || matcher->n_states > MAX_STATES)
    return FALSE;
  for (guint s = 0; s < matcher->n_states; s++)
    if (planarium_automaton_state (matcher->automaton, s)->initial != (s == 0))
      return FALSE;
  for (guint m = 0; m < matcher->first_move[matcher->n_states]; m++)
    if (plm_move_n_lists (&matcher->moves[m]) == 0)
      return FALSE;
  return TRUE;
}

PlmStream *
plm_open_lockstep (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher)
{
  if (!suits (plm_wavefront (node.op), matcher))
    return NULL;

  Lockstep lockstep = { .bundle = { .matcher = matcher, .width = FIRST_WIDTH, .start = start, .run = run },
                        .walker = (PlmWalker *) plm_walker_new (execution, matcher),
                        .scale = matcher->graph->n_nodes > CACHED_NODES ? UNCACHED_WALKS : 1 };
  return plm_bundle_open (execution, node, &lockstep.bundle, sizeof lockstep);
}
