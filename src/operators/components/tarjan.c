/* Tarjan's algorithm finishes each component after its successors, so a component's terms are theirs and its own.
 * Until then a place's mark is 0 or, in the high bits, its position on a stack plus 1. The initial state is state 0.
 *
 * The low bits name the thread whose stack that is. Where two threads meet, the one of the lower rank waits, and the
 * other takes its stack back and tries again. So each component is finished once, and by one thread. */

#include "operators/components/tarjan.h"

#include "runtime/lists.h"

enum
{
  BLOCK = 256
};

typedef struct
{
  guint32 state;
  PlanariumTerm term;
} Place;

typedef struct
{
  Place place;
  guint32 walks; /* from it; they count once its component is finished */
} Member;

typedef struct
{
  const PlmMove *move, *end_move;
  PlanariumTerm term;
  PlmRange edges;
  guint32 mark, low, first_found;
} Frame;

typedef enum
{
  SETTLED,
  YIELDED,
  FAILED
} Outcome;

static inline guint32 *
mark_of (const PlmTarjan *tarjan, Place place)
{
  return &tarjan->shared->result.marks[place.state][place.term];
}

static inline guint
rank_of (const PlmTarjan *tarjan, guint32 mark)
{
  return mark & ((1U << tarjan->shared->rank_bits) - 1);
}

static inline Member *
member_of (const PlmTarjan *tarjan, guint32 mark)
{
  return (Member *) tarjan->places.items + (mark >> tarjan->shared->rank_bits) - 1;
}

static inline void
note (PlmTarjan *tarjan, guint32 mark)
{
  if (mark != PLM_SETTLED + PLM_EMPTY_SET)
    *(guint32 *) plm_stack_push (&tarjan->found, sizeof mark) = mark - PLM_SETTLED;
}

static inline gboolean
is_final (const PlmTarjan *tarjan, guint state)
{
  return planarium_automaton_state (tarjan->shared->matcher->automaton, state)->final;
}

static guint32
unite (PlmTarjan *tarjan, const guint32 *sets, guint32 n_sets, const Member *members, guint32 n)
{
  guint32 parent = plm_set_tree_largest (tarjan->tree, sets, n_sets);
  PlanariumTerm witness = PLANARIUM_NONE;

  if (n == 1 && n_sets <= 1 && !is_final (tarjan, members->place.state))
    return parent;
  if (n == 1 && n_sets <= 1 && tarjan->shared->one_final)
    {
      tarjan->n_terms++;
      return plm_set_tree_add (tarjan->tree, parent, (PlmTermList){ &members->place.term, 1 }, members->place.term);
    }

  PlmCursor *cursor = plm_cursors_move (&tarjan->cursors, parent);
  guint32 inherited = cursor->n;
  tarjan->work.hash_probes += plm_cursor_absorb (cursor, sets, n_sets);
  tarjan->walks += cursor->n - inherited;
  for (guint32 i = 0; i < n; i++)
    if (is_final (tarjan, members[i].place.state))
      plm_cursor_add (cursor, witness = members[i].place.term);
  tarjan->n_terms += cursor->n - inherited;
  return plm_cursor_commit (cursor, tarjan->tree, parent, tarjan->shared->one_final ? witness : PLANARIUM_NONE);
}

static inline void
finish_component (PlmTarjan *tarjan, const Frame *root)
{
  const Member *members = member_of (tarjan, root->mark);
  guint32 n = (guint32) ((const Member *) tarjan->places.items + tarjan->places.n - members);
  guint32 mark = PLM_SETTLED
                 + unite (tarjan, (const guint32 *) tarjan->found.items + root->first_found,
                          (guint32) tarjan->found.n - root->first_found, members, n);

  for (guint32 i = 0; i < n; i++)
    {
      __atomic_store_n (mark_of (tarjan, members[i].place), mark, __ATOMIC_RELEASE);
      tarjan->walks += members[i].walks;
      tarjan->work.adjacency_entries += members[i].walks;
    }
  tarjan->places.n -= n;
  tarjan->found.n = root->first_found;
  note (tarjan, mark);
}

/* Returns the mark that @place has. If that is 0, the place is now this thread's, and has its @frame. */
static inline guint32
enter (PlmTarjan *tarjan, Place place, Frame *frame)
{
  const PlmMatcher *matcher = tarjan->shared->matcher;
  guint32 *mark = mark_of (tarjan, place), old = __atomic_load_n (mark, __ATOMIC_ACQUIRE);
  guint32 own = (guint32) (tarjan->places.n + 1) << tarjan->shared->rank_bits | tarjan->rank;

  if (old != 0)
    return old;
  if (tarjan->shared->rank_bits == 0)
    *mark = own;
  else if (!__atomic_compare_exchange_n (mark, &old, own, FALSE, __ATOMIC_ACQUIRE, __ATOMIC_ACQUIRE))
    return old;
  *(Member *) plm_stack_push (&tarjan->places, sizeof (Member)) = (Member){ .place = place };
  *(Frame *) plm_stack_push (&tarjan->frames, sizeof *frame) = *frame;
  *frame = (Frame){ .move = matcher->moves + matcher->first_move[place.state],
                    .end_move = matcher->moves + matcher->first_move[place.state + 1],
                    .term = place.term,
                    .mark = own,
                    .low = own,
                    .first_found = (guint32) tarjan->found.n };
  return 0;
}

gboolean
plm_tarjan_report (PlmTarjan *tarjan)
{
  PlmCondensation *shared = tarjan->shared;

  if (__atomic_add_fetch (&shared->n_terms, tarjan->n_terms, __ATOMIC_RELAXED) > shared->most_terms
      || !planarium_limits_poll (shared->limits))
    g_atomic_int_set (&shared->failed, TRUE);
  tarjan->n_terms = 0;
  return !g_atomic_int_get (&shared->failed);
}

/* Another thread has @place on its stack, with this @mark. */
static Outcome
meet (PlmTarjan *tarjan, Place place, guint32 mark)
{
  enum
  {
    SPINS = 200,
    PAUSE_US = 50
  };
  gboolean yields = tarjan->places.n > 0 && tarjan->rank > rank_of (tarjan, mark);

  for (; yields && tarjan->places.n > 0; tarjan->places.n--)
    __atomic_store_n (mark_of (tarjan, ((const Member *) tarjan->places.items)[tarjan->places.n - 1].place), 0,
                      __ATOMIC_RELEASE);
  for (guint i = 0; __atomic_load_n (mark_of (tarjan, place), __ATOMIC_RELAXED) == mark; i++)
    if (g_atomic_int_get (&tarjan->shared->failed))
      return FAILED;
    else if (i < SPINS)
      g_thread_yield ();
    else
      g_usleep (PAUSE_US);
  return yields ? YIELDED : SETTLED;
}

/* Goes to @place from the @frame at hand. SETTLED means that it may go on. */
static inline Outcome
step (PlmTarjan *tarjan, Place place, Frame *frame)
{
  for (guint32 mark; (mark = enter (tarjan, place, frame)) != 0;)
    {
      if (mark >= PLM_SETTLED)
        note (tarjan, mark);
      else if (G_LIKELY (rank_of (tarjan, mark) == tarjan->rank))
        frame->low = MIN (frame->low, mark);
      else
        {
          Outcome outcome = meet (tarjan, place, mark);

          if (outcome == SETTLED)
            continue;
          return outcome;
        }
      break;
    }
  return SETTLED;
}

static inline void
take_next_move (PlmTarjan *tarjan, Frame *frame)
{
  enum
  {
    AHEAD = 8
  };
  const PlmMove *move = frame->move++;

  frame->edges = plm_index_find (&move->adjacency->index, frame->term);
  member_of (tarjan, frame->mark)->walks += frame->edges.end - frame->edges.begin;
  for (guint32 at = frame->edges.begin + 1; at < MIN (frame->edges.end, frame->edges.begin + AHEAD); at++)
    __builtin_prefetch (mark_of (tarjan, (Place){ .state = move->to, .term = move->adjacency->targets[at] }));
}

/* Depth first. The frame at hand stays out of the stack, at whose bottom lies one for no place. */
static Outcome
explore (PlmTarjan *tarjan, Place from)
{
  Frame frame = { 0 };

  tarjan->frames.n = tarjan->found.n = 0;
  for (Place next = from;;)
    {
      Outcome outcome = step (tarjan, next, &frame);

      if (G_UNLIKELY (outcome != SETTLED))
        return outcome;
      while (frame.edges.begin == frame.edges.end)
        if (frame.move != frame.end_move)
          take_next_move (tarjan, &frame);
        else if (tarjan->frames.n == 0)
          return SETTLED;
        else
          {
            guint32 low = frame.low;

            if (low == frame.mark)
              finish_component (tarjan, &frame);
            if (G_UNLIKELY (++tarjan->work.hash_inserts % 4096 == 0 || tarjan->n_terms > PLM_TERMS_PER_REPORT)
                && !plm_tarjan_report (tarjan))
              return FAILED;
            frame = ((const Frame *) tarjan->frames.items)[--tarjan->frames.n];
            frame.low = MIN (frame.low, low);
          }
      next = (Place){ .state = frame.move[-1].to, .term = frame.move[-1].adjacency->targets[frame.edges.begin++] };
    }
}

static inline gboolean
settle (PlmTarjan *tarjan, Place place)
{
  Outcome outcome = __atomic_load_n (mark_of (tarjan, place), __ATOMIC_RELAXED) >= PLM_SETTLED ? SETTLED : YIELDED;

  while (outcome == YIELDED)
    outcome = explore (tarjan, place);
  return outcome == SETTLED;
}

/* Going depth first waits for each cache miss in turn. So the edges of a block of places, and the marks at their ends,
 * are first asked for together. */
static void
scout (const PlmTarjan *tarjan, guint state, PlmTermList terms)
{
  const PlmMatcher *matcher = tarjan->shared->matcher;
  guint32 room[3 * BLOCK];

  for (guint m = matcher->first_move[state]; m < matcher->first_move[state + 1]; m++)
    {
      PlmLists lists = plm_lists_find (matcher->moves[m].adjacency, terms.terms, terms.n, room);
      const guint32 *marks = tarjan->shared->result.marks[matcher->moves[m].to];

      for (guint32 i = 0; i < lists.n; i++)
        __builtin_prefetch (&marks[lists.entries[lists.ranges[i].begin]]);
    }
}

/* Most have been settled on the way, and a block's marks are fetched together to pick the others. */
static gboolean
settle_all (PlmTarjan *tarjan, guint state, PlmTermList terms)
{
  const guint32 *marks = tarjan->shared->result.marks[state];
  PlanariumTerm open[BLOCK];

  for (guint32 done = 0; done < terms.n;)
    {
      guint32 n = 0;

      for (guint32 end = done + MIN (terms.n - done, BLOCK); done < end; done++)
        {
          open[n] = terms.terms[done];
          n += __atomic_load_n (&marks[open[n]], __ATOMIC_RELAXED) < PLM_SETTLED;
        }
      scout (tarjan, state, (PlmTermList){ open, n });
      for (guint32 i = 0; i < n; i++)
        if (!settle (tarjan, (Place){ .state = state, .term = open[i] }))
          return FALSE;
    }
  return TRUE;
}

gboolean
plm_tarjan_settle (PlmTarjan *tarjan, PlmTermList starts)
{
  const PlmMatcher *matcher = tarjan->shared->matcher;

  if (!tarjan->shared->result.transient)
    return settle_all (tarjan, 0, starts);
  for (const PlmMove *move = matcher->moves; move < matcher->moves + matcher->first_move[1]; move++)
    {
      PlmRange edges = plm_index_span (&move->adjacency->index, starts.terms[0], starts.terms[starts.n - 1]);

      if (edges.begin < edges.end
          && !settle_all (tarjan, move->to,
                          (PlmTermList){ move->adjacency->targets + edges.begin, edges.end - edges.begin }))
        return FALSE;
    }
  return TRUE;
}
