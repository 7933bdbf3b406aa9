/* Closures by condensation. Tarjan's algorithm finds the components of the part of the product graph that the starts
 * reach. It finishes each after its successors, so a component's terms are theirs and its own.
 *
 * Edge walks: each edge of the product once, each term that a union looks at, and each match of a start. */

#include "exec/kernels.h"
#include "exec/set-tree.h"

/* A place is a pair of a state and a term. Its mark is 0, its position on the stack plus 1, or DONE and its set. */
#define DONE 0x80000000U

/* Sets that share too little would take as much memory as the answer. Past this many terms, the plain search takes
 * over. */
enum
{
  TERMS_ANYWAY = 1 << 23,
  TERMS_PER_EDGE = 4
};

enum
{
  STREAK = 32
};

typedef struct
{
  guint32 state;
  PlmTerm term;
} Place;

typedef struct
{
  const PlmMove *move, *end_move;
  PlmTerm term;
  PlmRange edges;
  guint32 position, low, first_found;
} Frame;

typedef struct
{
  gpointer items;
  guint32 n, capacity;
} Stack;

static inline gpointer
push (Stack *stack, gsize size)
{
  if (G_UNLIKELY (stack->n == stack->capacity))
    stack->items = g_realloc_n (stack->items, stack->capacity = stack->capacity * 2 + 256, size);
  return (char *) stack->items + stack->n++ * size;
}

typedef struct
{
  PlmWalker walker;
  guint32 **marks; /* by state and term */
  PlmSetTree *tree;
  guint initial;
  gboolean transient; /* no place of the initial state is met twice, so none needs a set */
  gboolean checks;
  gboolean one_final; /* then a component's own terms are new to its successors */

  Stack frames, places, found; /* the last has the sets of the finished successors */
  PlmCursor cursors[2];        /* for small and for large sets, so that a small one does not evict a large one */
  PlmCursor *last;
  guint32 last_set, streak; /* how many checks in a row asked that set */
} Condensation;

static inline void
note (Condensation *condensation, guint32 mark)
{
  if (mark != DONE + PLM_EMPTY_SET)
    *(guint32 *) push (&condensation->found, sizeof mark) = mark - DONE;
}

static inline gboolean
is_final (const Condensation *condensation, guint state)
{
  return plm_automaton_state (condensation->walker.machine->automaton, state)->final;
}

static PlmCursor *
cursor_at (Condensation *condensation, guint32 set)
{
  PlmCursor *cursor = &condensation->cursors[condensation->tree->sets[set].size > condensation->tree->largest / 8 + 64];

  plm_cursor_move (cursor, set);
  return cursor;
}

static guint32
unite (Condensation *condensation, const guint32 *sets, guint32 n_sets, const Place *members, guint32 n, guint64 *walks)
{
  guint32 parent = plm_set_tree_largest (condensation->tree, sets, n_sets);
  PlmTerm witness = PLM_NONE;

  if (n == 1 && n_sets <= 1 && !is_final (condensation, members->state))
    return parent;
  if (n == 1 && n_sets <= 1 && condensation->one_final)
    return plm_set_tree_add (condensation->tree, parent, (PlmTermList){ &members->term, 1 }, members->term);

  PlmCursor *cursor = cursor_at (condensation, parent);
  *walks += plm_cursor_absorb (cursor, sets, n_sets);
  for (guint32 i = 0; i < n; i++)
    if (is_final (condensation, members[i].state))
      plm_cursor_add (cursor, witness = members[i].term);
  return plm_cursor_commit (cursor, condensation->tree, parent, condensation->one_final ? witness : PLM_NONE);
}

static inline void
finish_component (Condensation *condensation, const Frame *root, guint64 *walks)
{
  const Place *members = (const Place *) condensation->places.items + root->position - 1;
  guint32 n = condensation->places.n - root->position + 1;
  guint32 mark = DONE
                 + unite (condensation, (const guint32 *) condensation->found.items + root->first_found,
                          condensation->found.n - root->first_found, members, n, walks);

  for (guint32 i = 0; i < n; i++)
    condensation->marks[members[i].state][members[i].term] = mark;
  condensation->places.n -= n;
  condensation->found.n = root->first_found;
  note (condensation, mark);
}

static inline Frame
enter (Condensation *condensation, Place place)
{
  const PlmMachine *machine = condensation->walker.machine;

  *(Place *) push (&condensation->places, sizeof place) = place;
  condensation->marks[place.state][place.term] = condensation->places.n;
  return (Frame){ machine->moves + machine->first_move[place.state],
                  machine->moves + machine->first_move[place.state + 1],
                  place.term,
                  { 0, 0 },
                  condensation->places.n,
                  condensation->places.n,
                  condensation->found.n };
}

static gboolean
may_go_on (const Condensation *condensation, PlmLimits *limits)
{
  const PlmSetTree *tree = condensation->tree;

  return tree->n_terms
             < MIN (TERMS_ANYWAY + (guint64) condensation->walker.machine->graph->n_edges * TERMS_PER_EDGE, DONE / 2)
         && (tree->n_sets % 4096 != 0 || plm_limits_poll (limits));
}

/* Depth first from a place without a mark. The frame at hand stays out of the stack. */
static gboolean
explore (Condensation *condensation, Place from, guint64 *walks, PlmLimits *limits)
{
  Frame frame = enter (condensation, from);

  for (;;)
    if (frame.edges.begin < frame.edges.end)
      {
        Place next = { frame.move[-1].to, frame.move[-1].adjacency->targets[frame.edges.begin++] };
        guint32 mark = condensation->marks[next.state][next.term];

        if (mark >= DONE)
          note (condensation, mark);
        else if (mark != 0)
          frame.low = MIN (frame.low, mark);
        else
          {
            *(Frame *) push (&condensation->frames, sizeof frame) = frame;
            frame = enter (condensation, next);
          }
      }
    else if (frame.move < frame.end_move)
      {
        frame.edges = plm_index_find (&frame.move++->adjacency->index, frame.term);
        *walks += frame.edges.end - frame.edges.begin;
      }
    else
      {
        guint32 low = frame.low;

        if (low == frame.position)
          finish_component (condensation, &frame, walks);
        if (!may_go_on (condensation, limits))
          return FALSE;
        if (condensation->frames.n == 0)
          return TRUE;
        frame = ((Frame *) condensation->frames.items)[--condensation->frames.n];
        frame.low = MIN (frame.low, low);
      }
}

static inline gboolean
settle (Condensation *condensation, Place place, guint64 *walks, PlmLimits *limits)
{
  condensation->found.n = 0;
  return condensation->marks[place.state][place.term] != 0 || explore (condensation, place, walks, limits);
}

static gboolean
settle_start (Condensation *condensation, PlmTerm start, guint64 *walks, PlmLimits *limits)
{
  const PlmMachine *machine = condensation->walker.machine;

  if (!condensation->transient)
    return start >= machine->domain || settle (condensation, (Place){ condensation->initial, start }, walks, limits);
  for (guint m = machine->first_move[condensation->initial]; m < machine->first_move[condensation->initial + 1]; m++)
    {
      const PlmMove *move = &machine->moves[m];
      PlmRange edges = plm_index_find (&move->adjacency->index, start);

      for (guint32 at = edges.begin; at < edges.end; at++)
        if (!settle (condensation, (Place){ move->to, move->adjacency->targets[at] }, walks, limits))
          return FALSE;
    }
  return TRUE;
}

static void
equip (Condensation *condensation, PlmArena *arena)
{
  condensation->frames = condensation->places = condensation->found = (Stack){ 0 };
  condensation->last = NULL;
  condensation->found.items = g_new (guint32, condensation->found.capacity = 1);
  for (gsize i = 0; i < G_N_ELEMENTS (condensation->cursors); i++)
    plm_cursor_init (&condensation->cursors[i], arena, condensation->tree, condensation->walker.machine->domain);
}

static void
finish (PlmWalker *walker)
{
  g_free (((Condensation *) walker)->frames.items);
  g_free (((Condensation *) walker)->places.items);
  g_free (((Condensation *) walker)->found.items);
}

static const PlmWalker *
prepare (const PlmWalker *walker, PlmExecution *execution, PlmTermList starts, guint64 *walks)
{
  const PlmMachine *machine = walker->machine;
  Condensation *condensation = plm_arena_copy (execution->arena, Condensation, walker, 1);
  g_autoptr (PlmArena) scratch = plm_arena_new ();
  gboolean fits = TRUE;

  condensation->tree = plm_set_tree_new (execution->arena);
  condensation->marks = plm_arena_make (execution->arena, guint32 *, machine->n_states);
  for (guint s = 0; s < machine->n_states; s++)
    if (s != condensation->initial || !condensation->transient)
      condensation->marks[s] = plm_arena_make (execution->arena, guint32, machine->domain);
  equip (condensation, scratch);
  for (guint32 i = 0; i < starts.n && fits; i++)
    fits = settle_start (condensation, starts.terms[i], walks, execution->context->limits);
  finish (&condensation->walker);
  if (fits && condensation->checks)
    plm_set_tree_sort (condensation->tree, machine->domain);
  return fits ? &condensation->walker : plm_walker_new (execution, machine);
}

static void
start (PlmWalker *walker)
{
  equip ((Condensation *) walker, walker->stage->worker->arena);
}

/* Puts the sets of @start on the stack of those found, and returns the edges that this walks. */
static inline guint64
find_sets (Condensation *condensation, PlmTerm start)
{
  const PlmMachine *machine = condensation->walker.machine;
  guint64 walks = 0;

  if (!condensation->transient && start < machine->domain)
    note (condensation, condensation->marks[condensation->initial][start]);
  for (guint m = machine->first_move[condensation->initial];
       condensation->transient && m < machine->first_move[condensation->initial + 1]; m++)
    {
      const PlmMove *move = &machine->moves[m];
      PlmRange edges = plm_index_find (&move->adjacency->index, start);

      walks += edges.end - edges.begin;
      for (guint32 at = edges.begin; at < edges.end; at++)
        note (condensation, condensation->marks[move->to][move->adjacency->targets[at]]);
    }
  return walks;
}

static PlmCursor *
spell (Condensation *condensation, PlmTermList starts, guint64 *walks)
{
  condensation->found.n = 0;
  for (guint32 i = 0; i < starts.n; i++)
    *walks += find_sets (condensation, starts.terms[i]);

  const guint32 *sets = condensation->found.items;
  PlmCursor *cursor = cursor_at (condensation, plm_set_tree_largest (condensation->tree, sets, condensation->found.n));
  if (condensation->found.n > 1)
    plm_cursor_absorb (cursor, sets, condensation->found.n);
  return cursor;
}

static PlmTermList
reach (PlmWalker *walker, PlmTermList starts)
{
  const PlmCursor *cursor = spell ((Condensation *) walker, starts, &walker->stage->walks);

  walker->stage->walks += cursor->n;
  return (PlmTermList){ cursor->terms, plm_worker_tick (walker->stage->worker, cursor->n / 8 + 1) ? cursor->n : 0 };
}

static gboolean
meets (PlmWalker *walker, PlmTermList starts, PlmTerm end)
{
  Condensation *condensation = (Condensation *) walker;
  gboolean met = FALSE;

  for (guint32 i = 0; i < starts.n && end < walker->machine->domain && !met; i++)
    {
      if (starts.terms[i] >= walker->machine->domain)
        continue;

      /* A set that is asked often is worth spelling out. */
      guint32 set = condensation->marks[condensation->initial][starts.terms[i]] - DONE;
      condensation->streak = set == condensation->last_set ? condensation->streak + 1 : 0;
      condensation->last_set = set;
      if (condensation->streak == STREAK)
        condensation->last = cursor_at (condensation, set);
      met = condensation->streak >= STREAK ? plm_cursor_has (condensation->last, end)
                                           : plm_set_tree_has (condensation->tree, set, end);
    }
  walker->stage->walks += starts.n;
  return met;
}

PlmStream *
plm_open_components (PlmExecution *execution, PlmNode node, PlmArg wish G_GNUC_UNUSED)
{
  const PlmMachine *machine = plm_machine_new (execution, node);
  Condensation model = { { sizeof model, machine, start, reach, finish, .meets = meets, .prepare = prepare } };
  guint n_finals = 0;

  for (guint s = 0; s < machine->n_states; s++)
    n_finals += is_final (&model, s) != FALSE;
  model.one_final = n_finals == 1;
  model.checks = plm_op_end_is_bound (node.op);
  model.transient = plm_op_seed (node.op) == NULL && !model.checks && !is_final (&model, model.initial);
  for (guint m = 0; m < machine->first_move[machine->n_states]; m++)
    model.transient &= machine->moves[m].to != model.initial;
  return plm_wavefront_open_with (execution, node, &plm_arena_copy (execution->arena, Condensation, &model, 1)->walker);
}
