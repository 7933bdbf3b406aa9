#include "operators/wavefront/search/sweep.h"

#include "base/memory/bitset.h"
#include "runtime/lists.h"
#include "runtime/tasks.h"

enum
{
  TERMS_PER_TURN = 512,
  TERMS_PER_THREAD = 1 << 12, /* fewer are not worth calling one */
  MOST_JOINED = 8 * TERMS_PER_TURN
};

typedef struct
{
  PlmSweep *sweep;
  guint64 *marks; /* all zero between steps */
  guint64 walks;
} Hand;

struct PlmSweep
{
  const PlmExecution *execution;
  gsize n_words;
  Hand *hands;
  guint n_hands;
  guint n_busy; /* those that may have marks */

  /* The step at hand: */
  const PlmMove *moves;
  guint n_moves;
  PlmTermList from;
  guint32 next;
};

PlmSweep *
plm_sweep_new (PlmWorker *worker, PlanariumTerm domain, guint n_threads)
{
  PlmSweep *sweep = planarium_arena_make (worker->arena, PlmSweep, 1);

  *sweep = (PlmSweep){ .execution = worker->execution,
                       .n_words = plm_bitset_words (domain),
                       .hands = planarium_arena_make (worker->arena, Hand, n_threads),
                       .n_hands = n_threads };
  for (guint i = 0; i < n_threads; i++)
    sweep->hands[i] = (Hand){ .sweep = sweep, .marks = planarium_arena_make (worker->arena, guint64, sweep->n_words) };
  return sweep;
}

static inline void
mark_all (guint64 *marks, const PlanariumTerm *terms, gsize n)
{
#pragma GCC unroll 4
  for (gsize i = 0; i < n; i++)
    plm_bitset_add (marks, terms[i]);
}

static guint64
mark_lists (guint64 *marks, const PlmAdjacency *adjacency, PlmTermList from)
{
  guint32 room[3 * TERMS_PER_TURN], ends[MOST_JOINED + PLM_BLOCK], owners[MOST_JOINED + PLM_BLOCK];
  PlmLists lists = plm_lists_find (adjacency, from.terms, from.n, room);
  guint64 n_edges = plm_lists_prefetch (&lists);

  if (n_edges <= MOST_JOINED)
    {
      plm_lists_join (&lists, 0, ends, owners);
      mark_all (marks, ends, n_edges);
      return n_edges;
    }
  for (const PlmRange *list = lists.ranges; list < lists.ranges + lists.n; list++)
    mark_all (marks, lists.entries + list->begin, list->end - list->begin);
  return n_edges;
}

static gpointer
work (gpointer data)
{
  Hand *hand = data;
  PlmSweep *sweep = hand->sweep;
  guint64 walks = 0;

  for (guint32 first; (first = __atomic_fetch_add (&sweep->next, TERMS_PER_TURN, __ATOMIC_RELAXED)) < sweep->from.n
                      && (first % TERMS_PER_THREAD != 0 || planarium_limits_poll (sweep->execution->context->limits));)
    for (const PlmMove *move = sweep->moves; move < sweep->moves + sweep->n_moves; move++)
      for (guint i = 0; i < plm_move_n_lists (move); i++)
        walks += mark_lists (hand->marks, plm_move_list (move, i),
                             (PlmTermList){ sweep->from.terms + first, MIN (sweep->from.n - first, TERMS_PER_TURN) });
  hand->walks = walks;
  return NULL;
}

guint64
plm_sweep_mark (PlmSweep *sweep, const PlmMove *moves, guint n, PlmTermList from)
{
  guint n_busy = CLAMP (from.n / TERMS_PER_THREAD, 1, sweep->n_hands);
  guint64 walks = 0;

  sweep->moves = moves;
  sweep->n_moves = n;
  sweep->from = from;
  sweep->next = 0;
  sweep->n_busy = MAX (sweep->n_busy, n_busy);
  plm_run_parts (sweep->execution, work, sweep->hands, sizeof *sweep->hands, n_busy);
  for (guint i = 0; i < n_busy; i++)
    walks += sweep->hands[i].walks;
  return walks;
}

/* The terms of word @w that are marked and new. */
static inline guint64
take_word (const PlmSweep *sweep, guint64 *seen, gsize w)
{
  guint64 word = 0;

  for (const Hand *hand = sweep->hands; hand < sweep->hands + sweep->n_busy; hand++)
    {
      word |= hand->marks[w];
      hand->marks[w] = 0;
    }
  word &= ~seen[w];
  seen[w] |= word;
  return word;
}

#ifdef __x86_64__
PLM_AVX512 static guint32
collect_blocks (PlmSweep sweep, guint64 *seen, gsize n_words, PlanariumTerm *fresh)
{
  guint32 n = 0;

  for (gsize w = 0; w < n_words; w++)
    {
      guint64 word = take_word (&sweep, seen, w);

      if (word == 0)
        continue;
#pragma GCC unroll 4
      for (guint bit = 0; bit < 64; bit += PLM_BLOCK)
        n += plm_block_compress (fresh + n, plm_block_count_from ((guint32) w * 64 + bit), (guint16) (word >> bit));
    }
  return n;
}
#endif

guint32
plm_sweep_collect (PlmSweep *sweep, guint64 *seen, PlanariumTerm *fresh)
{
  gsize w = plm_blocks_of ((guint32) sweep->n_words);
  guint32 n = 0;

#ifdef __x86_64__
  if (w > 0)
    n = collect_blocks (*sweep, seen, w, fresh);
#endif
  for (; w < sweep->n_words; w++)
    for (guint64 word = take_word (sweep, seen, w); word != 0; word &= word - 1)
      fresh[n++] = (guint32) w * 64 + (guint32) __builtin_ctzll (word);
  sweep->n_busy = 0;
  return n;
}
