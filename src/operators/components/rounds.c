/* Tarjan's algorithm on the product graph, with one more state that stands between two rounds: it has the moves of the
 * initial states, and each move into a final state also leads there. Of a large product, it gets only what is left
 * once the giant component is taken out and the rest is trimmed. */

#include "operators/components/rounds.h"

#include "base/memory/bitset.h"
#include "operators/components/giant.h"
#include "operators/components/stack.h"
#include "operators/components/trim.h"
#include "operators/wavefront/search/move.h"

/* Until then, a place's mark is its position on the stack plus 1, or 0. */
#define FINISHED G_MAXUINT32

typedef struct
{
  guint32 state;
  PlanariumTerm term;
} Place;

typedef struct
{
  gsize first_successor;
  guint32 position, low;
  gboolean loops; /* the place is its own successor */
} Frame;

typedef struct
{
  const PlmMatcher *matcher; /* of the rounds, with that state */
  PlanariumArena *arena;
  gboolean any;
  guint between;
  guint32 **marks; /* by state and term; NULL for a state that no move leads to */
  guint64 **gone;  /* likewise: the places whose components are known beforehand */
  PlmStack frames, places, successors;
  guint to; /* the state of the successors that are being listed */
  guint64 walks, n_places, most_places;

  guint32 *of_node, *sizes;
  PlanariumTerm *members;
  guint32 n_members;
} Search;

/* Moves into a state that leads nowhere are left out. */
static void
add_moves (GArray *moves, const PlmMatcher *round, guint state)
{
  for (guint m = round->first_move[state]; m < round->first_move[state + 1]; m++)
    {
      PlmMove move = round->moves[m];

      if (round->first_move[move.to] < round->first_move[move.to + 1])
        g_array_append_val (moves, move);
      if (!planarium_automaton_state (round->automaton, move.to)->final)
        continue;
      move.to = round->n_states;
      g_array_append_val (moves, move);
    }
}

static gboolean
is_entered (const PlmMatcher *matcher, guint state)
{
  for (guint m = 0; m < matcher->first_move[matcher->n_states]; m++)
    if (matcher->moves[m].to == state)
      return TRUE;
  return FALSE;
}

/* The matcher of rounds in a row. It has no automaton. */
static const PlmMatcher *
join_rounds (PlanariumArena *arena, const PlmMatcher *round)
{
  PlmMatcher *rounds = planarium_arena_copy (arena, PlmMatcher, round, 1);
  GArray *moves = planarium_arena_array (arena, sizeof (PlmMove));
  guint *first_move = planarium_arena_make (arena, guint, round->n_states + 2);

  for (guint s = 0; s < round->n_states; first_move[++s] = moves->len)
    if (is_entered (round, s))
      add_moves (moves, round, s);
  for (guint s = 0; s < round->n_states; s++)
    if (planarium_automaton_state (round->automaton, s)->initial)
      add_moves (moves, round, s);
  first_move[++rounds->n_states] = moves->len;
  rounds->automaton = NULL;
  rounds->first_move = first_move;
  rounds->moves = (const PlmMove *) moves->data;
  return rounds;
}

static inline void
add_successor (gpointer data, PlanariumTerm term)
{
  Search *search = data;

  if (plm_bitset_has (search->gone[search->to], term))
    return;
  __builtin_prefetch (&search->marks[search->to][term]);
  *(Place *) plm_stack_push (&search->successors, sizeof (Place)) = (Place){ .state = search->to, .term = term };
}

static Frame
enter (Search *search, Place place)
{
  const PlmMatcher *matcher = search->matcher;
  Frame frame = { .first_successor = search->successors.n };

  *(Place *) plm_stack_push (&search->places, sizeof place) = place;
  frame.position = frame.low = search->marks[place.state][place.term] = (guint32) search->places.n;
  for (guint m = matcher->first_move[place.state]; m < matcher->first_move[place.state + 1]; m++)
    {
      search->to = matcher->moves[m].to;
      search->walks += plm_move_follow (matcher->graph, &matcher->moves[m], place.term, add_successor, search);
    }
  return frame;
}

static void
finish_component (Search *search, Frame root)
{
  const Place *places = search->places.items;
  gboolean has_cycle = root.loops || search->places.n > root.position;
  guint32 first = search->n_members;

  for (gsize i = root.position - 1; i < search->places.n; i++)
    {
      search->marks[places[i].state][places[i].term] = FINISHED;
      if (!has_cycle || places[i].state != search->between)
        continue;
      search->of_node[places[i].term] = first;
      search->members[search->n_members++] = places[i].term;
    }
  search->sizes[first] = search->n_members - first;
  search->places.n = root.position - 1;
}

static inline gboolean
may_go_on (Search *search, PlanariumLimits *limits)
{
  return ++search->n_places % 4096 != 0 || (search->n_places < search->most_places && planarium_limits_poll (limits));
}

/* Returns FALSE at a limit, or once it has a cycle and any will do. The frame at hand stays out of the stack. */
static gboolean
explore (Search *search, Place from, PlanariumLimits *limits)
{
  for (Frame frame = enter (search, from);;)
    if (search->successors.n > frame.first_successor)
      {
        Place next = ((const Place *) search->successors.items)[--search->successors.n];
        guint32 mark = search->marks[next.state][next.term];

        if (search->any && mark != 0 && mark != FINISHED && next.state == search->between)
          {
            search->members[0] = next.term;
            search->n_members = 1;
            return FALSE;
          }
        if (mark != 0)
          {
            frame.low = MIN (frame.low, mark);
            frame.loops |= mark == frame.position;
            continue;
          }
        if (!may_go_on (search, limits))
          return FALSE;
        *(Frame *) plm_stack_push (&search->frames, sizeof frame) = frame;
        frame = enter (search, next);
      }
    else
      {
        guint32 low = frame.low;

        if (low == frame.position)
          finish_component (search, frame);
        if (search->frames.n == 0)
          return may_go_on (search, limits);
        frame = ((const Frame *) search->frames.items)[--search->frames.n];
        frame.low = MIN (frame.low, low);
      }
}

static guint32 *
new_array (PlanariumArena *arena, const PlmMatcher *matcher)
{
  return planarium_arena_adopt (arena, g_new0 (guint32, (gsize) matcher->domain + 1), g_free);
}

static void
prepare_states (Search *search)
{
  const PlmMatcher *matcher = search->matcher;

  search->marks = planarium_arena_make (search->arena, guint32 *, matcher->n_states);
  search->gone = planarium_arena_make (search->arena, guint64 *, matcher->n_states);
  for (guint s = 0; s < matcher->n_states; s++)
    if (s == search->between || is_entered (matcher, s))
      {
        search->marks[s] = new_array (search->arena, matcher);
        search->gone[s] = planarium_arena_make (search->arena, guint64, plm_bitset_words (matcher->domain));
      }
}

static void
take_out (Search *search, PlmGiant giant)
{
  PlmTermList nodes = giant.members[search->between];

  for (guint s = 0; s < search->matcher->n_states; s++)
    for (guint32 i = 0; i < giant.members[s].n; i++)
      plm_bitset_add (search->gone[s], giant.members[s].terms[i]);
  for (guint32 i = 0; i < nodes.n; i++)
    search->of_node[search->members[i] = nodes.terms[i]] = 0;
  search->sizes[0] = search->n_members = nodes.n;
}

/* Returns the starts that are left. */
static PlmTermList
shrink (Search *search, PlmExecution *execution, PlmTermList starts)
{
  PlmGiant giant = plm_giant_find (execution, search->arena, search->matcher, search->between, starts, &search->walks);

  if (giant.members != NULL)
    take_out (search, giant);
  search->walks += plm_trim (execution, search->matcher, search->gone);
  return plm_trim_list_left (search->arena, search->gone[search->between], search->matcher->domain);
}

/* Returns whether it has been through all. */
static gboolean
explore_all (Search *search, PlmTermList starts, guint64 most_places, PlanariumLimits *limits)
{
  search->most_places = most_places;
  for (guint32 i = 0; i < starts.n; i++)
    if (search->marks[search->between][starts.terms[i]] == 0
        && !explore (search, (Place){ .state = search->between, .term = starts.terms[i] }, limits))
      return FALSE;
  return TRUE;
}

static void
take_back_stack (Search *search)
{
  for (const Place *place = search->places.items; search->places.n > 0; place++, search->places.n--)
    search->marks[place->state][place->term] = 0;
  search->frames.n = search->successors.n = 0;
}

/* Where there are cycles, one is usually near. So a search for any has a first look before the product is shrunk. */
static void
find_components (Search *search, PlmExecution *execution, PlmTermList starts)
{
  enum
  {
    FIRST_LOOK = 4096 /* places */
  };
  PlanariumLimits *limits = execution->context->limits;

  if (plm_product_is_large (search->matcher))
    {
      if (search->any && (explore_all (search, starts, FIRST_LOOK, limits) || search->n_members > 0))
        return;
      take_back_stack (search);
      starts = shrink (search, execution, starts);
    }
  if (!search->any || search->n_members == 0)
    explore_all (search, starts, G_MAXUINT64, limits);
}

PlmCycles
plm_cycles_find (PlmExecution *execution, const PlmMatcher *matcher, gboolean any, guint64 *walks)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  PlmTermList starts = plm_matcher_list_starts (execution, matcher);
  Search search = { .matcher = join_rounds (arena, matcher),
                    .arena = arena,
                    .any = any,
                    .between = matcher->n_states,
                    .of_node = memset (new_array (execution->arena, matcher), 0xff, matcher->domain * sizeof (guint32)),
                    .sizes = new_array (execution->arena, matcher),
                    .members = new_array (execution->arena, matcher) };

  prepare_states (&search);
  find_components (&search, execution, starts);
  g_free (search.frames.items);
  g_free (search.places.items);
  g_free (search.successors.items);
  *walks += search.walks;
  plm_execution_count (execution, (PlmWork){ .adjacency_entries = search.walks,
                                             .hash_probes = search.walks,
                                             .hash_inserts = search.n_places,
                                             .bytes_kept = sizeof (guint32) * matcher->domain * 3 });
  return (PlmCycles){ .n_nodes = matcher->domain,
                      .of_node = search.of_node,
                      .sizes = search.sizes,
                      .members = { search.members, search.n_members } };
}
