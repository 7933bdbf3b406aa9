#include "operators/components/trim.h"

#include "base/memory/bitset.h"
#include "base/memory/pages.h"
#include "operators/wavefront/search/sweep.h"
#include "runtime/lists.h"

enum
{
  PEELED_AT_ONCE = 256,
  WORTH_A_PASS = 8 /* it goes on while a pass takes away one in so many places */
};

PlmTermList
plm_trim_list_left (PlanariumArena *arena, const guint64 *gone, PlanariumTerm domain)
{
  PlanariumTerm *terms = planarium_arena_adopt (arena, g_new (PlanariumTerm, (gsize) domain + PLM_BLOCK), g_free);
  guint32 n = 0;

  for (PlanariumTerm term = 0; term < domain; term++)
    {
      terms[n] = term;
      n += !plm_bitset_has (gone, term);
    }
  return (PlmTermList){ terms, n };
}

typedef struct
{
  const PlmMatcher *matcher;
  PlmSweep *sweep;
  PlmTermList *left; /* by state */
  guint64 *scratch, walks;
} Trimming;

/* Keeps those places of @state to which a place that is left leads. */
static void
trim_state (Trimming *trimming, guint state, guint64 *gone)
{
  const PlmMatcher *matcher = trimming->matcher;
  gsize n_words = plm_bitset_words (matcher->domain);

  for (guint from = 0; from < matcher->n_states; from++)
    for (guint m = matcher->first_move[from], n; m < matcher->first_move[from + 1]; m += MAX (n, 1))
      {
        for (n = 0; m + n < matcher->first_move[from + 1] && matcher->moves[m + n].to == state;)
          n++;
        if (n > 0)
          trimming->walks += plm_sweep_mark (trimming->sweep, matcher->moves + m, n, trimming->left[from]);
      }
  memcpy (trimming->scratch, gone, n_words * sizeof *gone);
  trimming->left[state].n =
      plm_sweep_collect (trimming->sweep, trimming->scratch, (PlanariumTerm *) trimming->left[state].terms);
  for (gsize w = 0; w < n_words; w++)
    gone[w] |= ~trimming->scratch[w];
}

static guint64
count_left (const Trimming *trimming)
{
  guint64 n = 0;

  for (guint s = 0; s < trimming->matcher->n_states; s++)
    n += trimming->left[s].n;
  return n;
}

static gboolean
can_sweep (const PlmMatcher *matcher)
{
  for (guint m = 0; m < matcher->first_move[matcher->n_states]; m++)
    if (plm_move_n_lists (&matcher->moves[m]) == 0)
      return FALSE;
  return TRUE;
}

/* Adds @change to the count of each target of the @terms of @state. Appends those that come to 0 to @queue, and returns
 * how many they are. */
static guint32
count_targets (Trimming *trimming, guint state, PlmTermList terms, guint32 *counts, gint change, PlanariumTerm *queue)
{
  const PlmMatcher *matcher = trimming->matcher;
  guint32 room[3 * PEELED_AT_ONCE], n_queued = 0;

  for (const PlmMove *move = matcher->moves + matcher->first_move[state];
       move < matcher->moves + matcher->first_move[state + 1]; move++)
    for (guint l = 0; l < plm_move_n_lists (move); l++)
      {
        PlmLists lists = plm_lists_find (plm_move_list (move, l), terms.terms, terms.n, room);

        trimming->walks += plm_lists_prefetch (&lists);
        for (const PlmRange *list = lists.ranges; list < lists.ranges + lists.n; list++)
          for (guint32 at = list->begin; at < list->end; at++)
            __builtin_prefetch (&counts[lists.entries[at]]);
        for (const PlmRange *list = lists.ranges; list < lists.ranges + lists.n; list++)
          for (guint32 at = list->begin; at < list->end; at++)
            {
              queue[n_queued] = lists.entries[at];
              n_queued += (counts[lists.entries[at]] += (guint32) change) == 0;
            }
      }
  return n_queued;
}

/* Passes take few nodes each from a deep acyclic graph. Where there is one @state, a topological sort takes them all.
 */
static void
peel (Trimming *trimming, guint state, guint64 *gone, PlmWorker *worker)
{
  PlanariumTerm domain = trimming->matcher->domain;
  PlmTermList left = trimming->left[state];
  guint32 *counts = plm_arena_scattered (worker->arena, ((gsize) domain + 1) * sizeof *counts), n = 0;
  PlanariumTerm *queue = planarium_arena_make (worker->arena, PlanariumTerm, (gsize) domain + 1);

  /* What is gone never comes to 0. */
  for (PlanariumTerm term = 0; term < domain; term++)
    counts[term] = plm_bitset_has (gone, term) != FALSE;
  for (guint32 done = 0; done < left.n && plm_worker_tick (worker, PEELED_AT_ONCE); done += PEELED_AT_ONCE)
    count_targets (trimming, state, (PlmTermList){ left.terms + done, MIN (left.n - done, PEELED_AT_ONCE) }, counts, 1,
                   queue);
  for (guint32 i = 0; i < left.n && !worker->stopped; i++)
    {
      queue[n] = left.terms[i];
      n += counts[left.terms[i]] == 0;
    }
  for (guint32 done = 0, size; done < n && plm_worker_tick (worker, size = MIN (n - done, PEELED_AT_ONCE));
       done += size)
    n += count_targets (trimming, state, (PlmTermList){ queue + done, size }, counts, -1, queue + n);
  for (guint32 i = 0; i < n; i++)
    plm_bitset_add (gone, queue[i]);
}

guint64
plm_trim (PlmExecution *execution, const PlmMatcher *matcher, guint64 *const *gone)
{
  if (!can_sweep (matcher))
    return 0;

  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  PlmWorker worker = { .execution = execution, .arena = arena };
  Trimming trimming = { .matcher = matcher,
                        .sweep = plm_sweep_new (&worker, matcher->domain, execution->context->threads),
                        .left = planarium_arena_make (arena, PlmTermList, matcher->n_states),
                        .scratch = planarium_arena_make (arena, guint64, plm_bitset_words (matcher->domain)) };

  for (guint s = 0; s < matcher->n_states; s++)
    trimming.left[s] = gone[s] != NULL ? plm_trim_list_left (arena, gone[s], matcher->domain) : (PlmTermList){ 0 };
  for (guint64 before = G_MAXUINT64, now; (now = count_left (&trimming)) > plm_sweep_threshold (matcher->domain)
                                          && now < before - before / WORTH_A_PASS && plm_worker_poll (&worker);
       before = now)
    for (guint s = 0; s < matcher->n_states; s++)
      if (gone[s] != NULL)
        trim_state (&trimming, s, gone[s]);

  guint n_states = 0, last = 0;
  for (guint s = 0; s < matcher->n_states; s++)
    if (gone[s] != NULL)
      {
        n_states++;
        last = s;
      }
  if (n_states == 1 && count_left (&trimming) > plm_sweep_threshold (matcher->domain))
    peel (&trimming, last, gone[last], &worker);
  return trimming.walks;
}
