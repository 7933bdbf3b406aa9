/* Many small searches in lockstep. A search that finds three nodes spends its time on mispredicted branches and on
 * waiting for memory. Here the places of a thousand searches go through the same few loops, which hardly branch, and a
 * small hash table tells which are new. Searches that turn out large go to the plain walker, with the same walks. */

#include "operators/wavefront/search/bundle.h"
#include "operators/wavefront/search/visits.h"
#include "runtime/window.h"

#include <string.h>

enum
{
  MAX_STATES = 32,
  MIN_WIDTH_BITS = 5,
  FIRST_WIDTH = 1 << MIN_WIDTH_BITS,
  MIN_WIDTH = 8,       /* so that threads can share out a few large searches */
  GROWTH = 8,          /* of the width, since a few searches say little about the next */
  GOOD_WALKS = 4096,   /* of a bundle whose tables stay in the cache */
  MAX_WALKS = 1 << 15, /* past these, a bundle is given up */

  SLOTS_PER_PLACE = 4,
};

/* The places in one state. They enter the table only once others must be compared with them. */
typedef struct
{
  PlmBuffer places, slots;
  guint32 n, done;
  gboolean hashed;
  guint slot_bits; /* kept from bundle to bundle, as the next is likely to need as many */
} Front;

typedef struct
{
  PlmBundle bundle;
  PlmWalker *walker;
  guint search_bits;
  gboolean large; /* the last bundle's searches were */
  Front *fronts;  /* by state */
  PlmBuffer candidates, spare;
} Lockstep;

static inline PlmVisit *
reserve (Lockstep *lockstep, PlmBuffer *buffer, gsize n, gsize kept)
{
  return plm_buffer_reserve (buffer, lockstep->bundle.stage.worker, n + PLM_BLOCK, kept);
}

static void
start (PlmBundle *bundle)
{
  Lockstep *lockstep = (Lockstep *) bundle;

  lockstep->walker = plm_walker_start (lockstep->walker, &bundle->stage);
  lockstep->fronts = planarium_arena_make (bundle->stage.worker->arena, Front, bundle->matcher->n_states);
}

/* Readies the table for @more places. */
static void
hash_front (Lockstep *lockstep, Front *front, guint32 more)
{
  guint needed = g_bit_storage ((gulong) (front->n + more) * SLOTS_PER_PLACE);

  if (front->hashed && needed <= front->slot_bits + 1)
    return;
  front->slot_bits = MAX (front->slot_bits, needed);
  front->hashed = TRUE;
  memset (reserve (lockstep, &front->slots, (gsize) 1 << front->slot_bits, 0), 0xff,
          sizeof (PlmVisit) << front->slot_bits);
  if (front->n == 0)
    return;

  lockstep->bundle.stage.work.hash_inserts += front->n;

  PlmVisit *copy = reserve (lockstep, &lockstep->spare, 2 * (gsize) front->n, 0);
  plm_visits_insert ((PlmVisitSet){ front->slots.terms, front->slot_bits },
                     memcpy (copy, front->places.terms, front->n * sizeof *copy), front->n, copy + front->n);
}

/* Adds those of the @n @places that are new to @front. If they are @distinct and the first, that takes no look. */
static void
admit (Lockstep *lockstep, Front *front, PlmVisit *places, guint32 n, gboolean distinct)
{
  if (n == 0)
    return;

  PlmVisit *fresh = reserve (lockstep, &front->places, (gsize) front->n + n, front->n) + front->n;
  if (distinct && front->n == 0)
    memcpy (fresh, places, n * sizeof *fresh);
  else
    {
      hash_front (lockstep, front, n);
      lockstep->bundle.stage.work.hash_probes += n;
      n = plm_visits_insert ((PlmVisitSet){ front->slots.terms, front->slot_bits }, places, n, fresh);
      lockstep->bundle.stage.work.hash_inserts += n;
    }
  front->n += n;
}

/* Returns how many edges leave the @n @places. Unless they are more than @most, their ends become the candidates. */
static guint64
follow (Lockstep *lockstep, const PlmAdjacency *adjacency, const PlmVisit *places, guint32 n, guint64 most)
{
  PlmLists lists = plm_lists_find (adjacency, places, n, lockstep->search_bits,
                                   reserve (lockstep, &lockstep->spare, 3 * (gsize) n, 0));
  guint64 n_edges = plm_lists_prefetch (&lists);

  lockstep->bundle.stage.work.adjacency_entries += n_edges <= most ? n_edges : 0;
  if (n_edges <= most)
    plm_visits_follow (places, lockstep->search_bits, &lists, reserve (lockstep, &lockstep->candidates, n_edges, 0));
  return n_edges;
}

/* These two return how many of the starts lie in the domain. */
static guint32
place_single_starts (const PlmBundle *bundle, guint bits, PlmVisit *places)
{
  const PlanariumTerm *starts = bundle->starts;
  guint32 domain = bundle->matcher->domain, n = 0;

#pragma GCC unroll 4
  for (guint32 search = 0, end = bundle->n; search < end; search++)
    {
      places[n] = starts[search] << bits | search;
      n += starts[search] < domain;
    }
  return n;
}

static guint32
place_shared_starts (const PlmBundle *bundle, guint bits, PlmVisit *places)
{
  const PlanariumTerm *starts = bundle->starts;
  guint32 domain = bundle->matcher->domain, n_starts = bundle->first_start[bundle->n], n = 0;

  /* First a 1 at the last start of each search. */
  memset (places, 0, n_starts * sizeof *places);
  for (guint32 search = 0; search < bundle->n; search++)
    places[bundle->first_start[search + 1] - 1] = 1;
  for (guint32 i = 0, search = 0; i < n_starts; i++)
    {
      guint32 is_last = places[i];

      places[n] = starts[i] << bits | search;
      n += starts[i] < domain;
      search += is_last;
    }
  return n;
}

static gboolean
begin (Lockstep *lockstep)
{
  const PlmBundle *bundle = &lockstep->bundle;
  guint32 n_starts = bundle->shares ? bundle->first_start[bundle->n] : bundle->n;

  if (n_starts > MAX_WALKS)
    return FALSE;
  for (Front *front = lockstep->fronts; front < lockstep->fronts + bundle->matcher->n_states; front++)
    {
      front->n = front->done = 0;
      front->hashed = FALSE;
    }
  lockstep->fronts->n = (bundle->shares ? place_shared_starts : place_single_starts) (
      bundle, lockstep->search_bits, reserve (lockstep, &lockstep->fronts->places, n_starts, 0));
  return TRUE;
}

/* Returns the walks, or more than MAX_WALKS if it gave up. */
static guint64
saturate (Lockstep *lockstep)
{
  const PlmMatcher *matcher = lockstep->bundle.matcher;
  guint64 walks = 0;

  for (guint s = 0, next; s < matcher->n_states; s = next)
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
            guint64 found = follow (lockstep, adjacency, front->places.terms + first, n, MAX_WALKS - walks);

            if ((walks += found) > MAX_WALKS)
              return walks;
            admit (lockstep, &lockstep->fronts[to], lockstep->candidates.terms, (guint32) found,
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
        admit (lockstep, result, lesser->places.terms, lesser->n, TRUE);
    }
  return result;
}

static void
emit (Lockstep *lockstep, const Front *result)
{
  PlmChunk chunk = plm_bundle_chunk (&lockstep->bundle, (PlmRange){ 0, lockstep->bundle.n });
  guint32 bits = lockstep->search_bits, n = result->n;
  guint32 *owners = result->places.terms, *values = reserve (lockstep, &lockstep->candidates, n, 0);

  for (guint32 i = 0; i < n; i += PLM_WINDOW)
    {
      PlmWindow places = *(const PlmWindow *) (owners + i);

      plm_window_store (values + i, places >> bits);
      plm_window_store (owners + i, places & ((1U << bits) - 1));
    }
  chunk.n = n;
  chunk.owners = owners;
  chunk.values = values;
  plm_stage_emit_chunk (&lockstep->bundle.stage, &chunk);
}

static gboolean
run_together (Lockstep *lockstep)
{
  PlmStage *stage = &lockstep->bundle.stage;
  guint64 walks = begin (lockstep) ? saturate (lockstep) : MAX_WALKS + 1;

  if (walks > MAX_WALKS)
    return FALSE;

  const Front *result = accepted (lockstep);
  stage->walks += walks;
  if (plm_worker_tick (stage->worker, walks + lockstep->bundle.n) && result != NULL)
    emit (lockstep, result);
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
run (PlmBundle *bundle)
{
  Lockstep *lockstep = (Lockstep *) bundle;
  guint64 before = bundle->stage.walks;

  if (lockstep->large || !run_together (lockstep))
    run_one_by_one (lockstep);

  guint64 walks = bundle->stage.walks - before + (bundle->shares ? bundle->first_start[bundle->n] : 1);
  lockstep->large = walks > (guint64) bundle->n * PLM_SMALL_SEARCH;
  bundle->width = (guint) CLAMP ((guint64) bundle->n * GOOD_WALKS / walks, MIN_WIDTH,
                                 MIN (GROWTH * bundle->width, 1U << lockstep->search_bits));
}

static gboolean
suits (const PlmWavefront *wave, const PlmMatcher *matcher)
{
  if (plm_wavefront_end_is_bound (wave) || wave->op.n_columns < 2 || matcher->n_states == 0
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
  guint bits = MIN (32 - g_bit_storage (matcher->domain), PLM_MAX_BUNDLE_BITS);

  if (bits < MIN_WIDTH_BITS || !suits (plm_wavefront (node.op), matcher))
    return NULL;

  Lockstep lockstep = { { .matcher = matcher, .width = FIRST_WIDTH, .start = start, .run = run },
                        (PlmWalker *) plm_walker_new (execution, matcher),
                        bits };
  return plm_bundle_open (execution, node, &lockstep.bundle, sizeof lockstep);
}
