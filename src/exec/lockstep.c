/* Many small searches in lockstep. A search that finds three nodes spends its time on mispredicted branches and on
 * waiting for memory. Here the places of a hundred searches go through the same few loops, which hardly branch, and
 * one small hash table tells which are new. Searches that turn out large go to the plain walker, with the same walks.
 */

#include "exec/bundle.h"

#include <string.h>

enum
{
  WIDTH = 128,
  SLOT_BITS = 13,
  MAX_PLACES = 3072,
  SMALL_SEARCH = MAX_PLACES / WIDTH * 2 / 3
};

/* A place is a term in the low half, and above it the search. Its key also has the state and the bundle's epoch. */
enum
{
  STATE_SHIFT = 40,
  EPOCH_SHIFT = 48
};

typedef struct
{
  guint64 *places;
  guint32 n, done;
} Front;

typedef struct
{
  PlmBundle bundle;
  PlmWalker *walker;
  gboolean large;    /* the last bundle's searches were */
  gboolean reenters; /* a move leads back into the initial state */
  Front *fronts;     /* by state, and one more for the answers */
  guint64 *slots, *candidates, epoch;
  guint32 n_places;
  PlmTerm *answers;
} Lockstep;

static void
start (PlmBundle *bundle)
{
  Lockstep *lockstep = (Lockstep *) bundle;
  PlmArena *arena = bundle->stage.worker->arena;
  guint n = bundle->machine->n_states + 1;
  guint64 *places = plm_arena_adopt (arena, g_new (guint64, (gsize) (n + 2) * (MAX_PLACES + 1)), g_free);

  lockstep->walker = plm_walker_start (lockstep->walker, &bundle->stage);
  lockstep->fronts = plm_arena_make (arena, Front, n);
  for (guint s = 0; s < n; s++)
    lockstep->fronts[s].places = places + (gsize) s * (MAX_PLACES + 1);
  lockstep->candidates = places + (gsize) n * (MAX_PLACES + 1);
  lockstep->answers = (PlmTerm *) (lockstep->candidates + MAX_PLACES + 1);
  lockstep->slots = plm_arena_make (arena, guint64, 1 << SLOT_BITS);
}

/* Adds the @n places that are new to the front of @state. Returns FALSE if there may be too many. */
static gboolean
admit (Lockstep *lockstep, guint state, const guint64 *places, guint32 n)
{
  Front *front = &lockstep->fronts[state];
  guint64 tag = lockstep->epoch << EPOCH_SHIFT | (guint64) state << STATE_SHIFT, epoch = lockstep->epoch;
  guint64 *slots = lockstep->slots, *out = front->places + front->n;
  guint32 n_new = 0;

  if (lockstep->n_places + n > MAX_PLACES)
    return FALSE;
  for (guint32 i = 0; i < n; i++)
    {
      guint64 key = tag | places[i], slot = key * 0x9e3779b97f4a7c15U >> (64 - SLOT_BITS);

      while (G_UNLIKELY ((slots[slot] >> EPOCH_SHIFT == epoch) & (slots[slot] != key)))
        slot = (slot + 1) % (1 << SLOT_BITS);
      out[n_new] = places[i];
      n_new += slots[slot] != key;
      slots[slot] = key;
    }
  front->n += n_new;
  lockstep->n_places += n_new;
  return TRUE;
}

/* Writes where the @n places lead, and returns how many those are: more than MAX_PLACES if they do not fit. */
static guint32
follow (const PlmAdjacency *adjacency, const guint64 *places, guint32 n, guint64 *out)
{
  const PlmIndex index = adjacency->index;
  const PlmTerm *targets = adjacency->targets;
  guint32 n_out = 0;

  for (guint32 i = 0; i < n && index.n_entries > 0; i++)
    {
      PlmRange edges = plm_index_find (&index, plm_low (places[i]));
      guint32 degree = edges.end - edges.begin, search = plm_high (places[i]);

      if (G_UNLIKELY (degree > MAX_PLACES - n_out))
        return MAX_PLACES + 1;
      out[n_out] = plm_pack (search, targets[MIN (edges.begin, index.n_entries - 1)]);
      for (guint32 e = 1; e < degree; e++)
        out[n_out + e] = plm_pack (search, targets[edges.begin + e]);
      n_out += degree;
    }
  return n_out;
}

static gboolean
begin (Lockstep *lockstep)
{
  const PlmBundle *bundle = &lockstep->bundle;
  guint64 *places = lockstep->reenters ? lockstep->candidates : lockstep->fronts[0].places;
  guint32 n = 0;

  if (bundle->first_start[bundle->n] > MAX_PLACES)
    return FALSE;
  if (++lockstep->epoch >> (64 - EPOCH_SHIFT) != 0)
    {
      memset (lockstep->slots, 0, sizeof (guint64) << SLOT_BITS);
      lockstep->epoch = 1;
    }
  for (guint s = 0; s <= bundle->machine->n_states; s++)
    lockstep->fronts[s].n = lockstep->fronts[s].done = 0;
  for (guint search = 0; search < bundle->n; search++)
    for (guint32 i = bundle->first_start[search]; i < bundle->first_start[search + 1]; i++)
      {
        places[n] = plm_pack (search, bundle->starts[i]);
        n += bundle->starts[i] < bundle->machine->domain;
      }
  lockstep->n_places = 0;
  lockstep->fronts[0].n = lockstep->reenters ? 0 : n;
  return !lockstep->reenters || admit (lockstep, 0, places, n);
}

static gboolean
saturate (Lockstep *lockstep, guint64 *walks)
{
  const PlmMachine *machine = lockstep->bundle.machine;

  for (guint s = 0; s < machine->n_states;)
    {
      Front *front = &lockstep->fronts[s];
      guint32 first = front->done, n = front->n - first;
      guint next = s + 1;

      front->done = front->n;
      for (guint m = machine->first_move[s]; n > 0 && m < machine->first_move[s + 1]; m++)
        {
          guint32 found = follow (machine->moves[m].adjacency, front->places + first, n, lockstep->candidates);

          if (!admit (lockstep, machine->moves[m].to, lockstep->candidates, found))
            return FALSE;
          *walks += found;
          next = MIN (next, machine->moves[m].to);
        }
      s = next;
    }
  return TRUE;
}

/* NULL if the final states' places are too many to unite. */
static const Front *
accepted (Lockstep *lockstep)
{
  const PlmMachine *machine = lockstep->bundle.machine;
  guint n_finals = 0, last = machine->n_states;

  for (guint s = 0; s < machine->n_states; s++)
    if (plm_automaton_state (machine->automaton, s)->final && n_finals++ == 0)
      last = s;
  for (guint s = 0; n_finals > 1 && s < machine->n_states; s++)
    if (plm_automaton_state (machine->automaton, s)->final
        && !admit (lockstep, machine->n_states, lockstep->fronts[s].places, lockstep->fronts[s].n))
      return NULL;
  return &lockstep->fronts[n_finals > 1 ? machine->n_states : last];
}

/* A counting sort brings each search's answers together. */
static void
emit (Lockstep *lockstep, const Front *result)
{
  guint32 ends[WIDTH + 1] = { 0 }, fruitful[WIDTH + 1] = { 0 }, n_fruitful = 0, begin = 0;

  for (guint32 i = 0; i < result->n; i++)
    ends[plm_high (result->places[i]) + 1]++;
  for (guint search = 0; search < lockstep->bundle.n; search++)
    {
      fruitful[n_fruitful] = search;
      n_fruitful += ends[search + 1] > 0;
      ends[search + 1] += ends[search];
    }
  for (guint32 i = 0; i < result->n; i++)
    lockstep->answers[ends[plm_high (result->places[i])]++] = plm_low (result->places[i]);
  for (guint32 i = 0; i < n_fruitful; begin = ends[fruitful[i++]])
    plm_bundle_emit (&lockstep->bundle, fruitful[i],
                     (PlmTermList){ lockstep->answers + begin, ends[fruitful[i]] - begin });
}

static void
run (PlmBundle *bundle)
{
  Lockstep *lockstep = (Lockstep *) bundle;
  guint64 walks = 0, before = bundle->stage.walks;
  const Front *result =
      !lockstep->large && begin (lockstep) && saturate (lockstep, &walks) ? accepted (lockstep) : NULL;

  if (result != NULL)
    {
      bundle->stage.walks += walks;
      if (plm_worker_tick (bundle->stage.worker, walks))
        emit (lockstep, result);
      return;
    }
  for (guint search = 0; search < bundle->n && !bundle->stage.worker->stopped; search++)
    plm_bundle_emit (bundle, search, lockstep->walker->reach (lockstep->walker, plm_bundle_starts (bundle, search)));
  lockstep->large = bundle->stage.walks - before > (guint64) bundle->n * SMALL_SEARCH;
}

PlmStream *
plm_open_lockstep (PlmExecution *execution, PlmNode node, const PlmMachine *machine)
{
  Lockstep lockstep = { { .machine = machine, .width = WIDTH, .start = start, .run = run },
                        (PlmWalker *) plm_walker_new (execution, machine) };

  for (guint m = 0; m < machine->first_move[machine->n_states]; m++)
    lockstep.reenters |= machine->moves[m].to == 0;
  return plm_bundle_open (execution, node, &lockstep.bundle, sizeof lockstep);
}
