/* The starts are settled in a fixed number of rounds. Whether the sets outgrow their room in a round does not depend on
 * the order within it, so the same rounds count under any number of threads. */

#include "operators/components/condensation.h"

#include "base/memory/bitset.h"
#include "base/memory/pages.h"
#include "operators/components/giant.h"
#include "runtime/tasks.h"

enum
{
  /* Sets that share too little would take as much memory as the answer. Past this many terms, it gives up. */
  TERMS_ANYWAY = 1 << 23,
  TERMS_PER_EDGE = 4,

  ROUNDS = 8,
  STARTS_PER_TURN = 256,
  STARTS_PER_THREAD = 1 << 15, /* fewer are not worth starting one */
  CACHE_LINE = 64
};

typedef struct
{
  PlmTermList starts;
  guint32 next;
} Round;

typedef struct
{
  PlmTarjan tarjan;
  PlmSetTree tree; /* its copy, if it is one of several */
  Round *round;
  char apart[CACHE_LINE];
} Hand;

static gpointer
work (gpointer data)
{
  Hand *hand = data;
  PlmTermList starts = hand->round->starts;

  for (guint32 first; (first = __atomic_fetch_add (&hand->round->next, STARTS_PER_TURN, __ATOMIC_RELAXED)) < starts.n;)
    if (!plm_tarjan_settle (&hand->tarjan,
                            (PlmTermList){ starts.terms + first, MIN (starts.n - first, STARTS_PER_TURN) }))
      return NULL;
  plm_tarjan_report (&hand->tarjan);
  return NULL;
}

/* Returns how many places have marks. */
static gsize
prepare (PlmCondensation *shared, PlmExecution *execution, guint32 n_starts, gboolean repeat)
{
  const PlmMatcher *matcher = shared->matcher;
  PlmComponents *result = &shared->result;
  gboolean is_dense = n_starts > matcher->domain / 64;
  guint n_finals = 0;
  gsize n_places = 0;

  result->marks = planarium_arena_make (execution->arena, guint32 *, matcher->n_states);
  result->transient = !repeat && !planarium_automaton_state (matcher->automaton, 0)->final;
  for (guint m = 0; m < matcher->first_move[matcher->n_states]; m++)
    result->transient &= matcher->moves[m].to != 0;
  for (guint s = 0; s < matcher->n_states; s++)
    {
      n_finals += planarium_automaton_state (matcher->automaton, s)->final != FALSE;
      if (s == 0 && result->transient)
        continue;
      result->marks[s] = (is_dense ? plm_arena_scattered : planarium_arena_alloc) (execution->arena,
                                                                                   matcher->domain * sizeof (guint32));
      n_places += matcher->domain;
    }
  shared->one_final = n_finals == 1;
  return n_places;
}

/* The terms of the final states. */
static PlmTermList
list_accepted (PlanariumArena *arena, const PlmMatcher *matcher, const PlmTermList *by_state)
{
  g_autofree guint64 *seen = plm_bitset_new (matcher->domain);
  PlanariumTerm *terms = planarium_arena_adopt (arena, g_new (PlanariumTerm, (gsize) matcher->domain + 1), g_free);
  guint32 n = 0;

  for (guint s = 0; s < matcher->n_states; s++)
    for (guint32 i = 0; planarium_automaton_state (matcher->automaton, s)->final && i < by_state[s].n; i++)
      {
        terms[n] = by_state[s].terms[i];
        n += plm_bitset_add (seen, terms[n]);
      }
  return (PlmTermList){ terms, n };
}

/* Settles the giant component, in which the threads would only wait for each other. Returns the edge walks. */
static guint64
settle_giant (PlmCondensation *shared, PlmExecution *execution, PlmSetTree *tree, PlmTermList starts)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  const PlmMatcher *matcher = shared->matcher;
  guint64 walks = 0;
  PlmGiant giant = plm_giant_find (execution, arena, matcher, 0, starts, &walks);
  PlanariumTerm witness = PLANARIUM_NONE;

  if (giant.members == NULL)
    return walks;
  for (guint s = 0; shared->one_final && s < matcher->n_states; s++)
    if (planarium_automaton_state (matcher->automaton, s)->final && giant.members[s].n > 0)
      witness = giant.members[s].terms[0];

  guint32 set = plm_set_tree_add (tree, PLM_EMPTY_SET, list_accepted (arena, matcher, giant.reached), witness);
  for (guint s = 0; s < matcher->n_states; s++)
    for (guint32 i = 0; i < giant.members[s].n; i++)
      shared->result.marks[s][giant.members[s].terms[i]] = PLM_SETTLED + set;
  return walks;
}

/* Between two reports, a thread may add one set of all terms. A mark must hold a position and a rank. */
static guint
share_tree (PlmCondensation *shared, PlmSetTree *tree, PlmSetShares *shares, gsize n_places, guint wanted)
{
  gsize n_terms = shared->most_terms + (gsize) 2 * wanted * (PLM_TERMS_PER_REPORT + shared->matcher->domain);
  guint bits = wanted > 1 ? g_bit_storage (wanted - 1) : 0;

  if (wanted <= 1 || n_places >= PLM_SETTLED >> (bits + 1)
      || !plm_set_tree_share (tree, shares, n_places, n_terms, wanted))
    return 1;
  shared->rank_bits = bits;
  return wanted;
}

/* Returns the edge walks. The round in which it gives up counts as the terms that were left to add. */
static guint64
run_rounds (PlmCondensation *shared, const PlmExecution *execution, Hand *hands, guint n_hands, PlmTermList starts)
{
  guint64 walks = 0;

  for (guint32 done = 0, size = starts.n / ROUNDS + STARTS_PER_TURN; done < starts.n; done += size)
    {
      Round round = { .starts = { starts.terms + done, MIN (size, starts.n - done) } };
      guint64 terms_left = shared->most_terms - shared->n_terms;

      for (guint i = 0; i < n_hands; i++)
        hands[i].round = &round;
      plm_run_parts (execution, work, hands, sizeof *hands, n_hands);
      if (shared->failed)
        {
          shared->result.settled = starts.terms[done];
          return walks + terms_left;
        }
      walks = 0;
      for (guint i = 0; i < n_hands; i++)
        walks += hands[i].tarjan.walks;
    }
  return walks;
}

PlmComponents
plm_condense (PlmExecution *execution, const PlmMatcher *matcher, PlmTermList starts, gboolean repeat, guint64 *walks)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  PlmCondensation shared = { .matcher = matcher,
                             .limits = execution->context->limits,
                             .result = { .settled = PLANARIUM_NONE },
                             .most_terms = MIN (TERMS_ANYWAY + (guint64) matcher->graph->n_edges * TERMS_PER_EDGE,
                                                PLM_SETTLED / 2) };
  gsize n_places = prepare (&shared, execution, starts.n, repeat);
  PlmSetTree *tree = plm_set_tree_new (execution->arena, n_places);

  *walks += settle_giant (&shared, execution, tree, starts);

  guint n_hands = share_tree (&shared, tree, planarium_arena_make (execution->arena, PlmSetShares, 1), n_places,
                              MIN (execution->context->threads, 1 + starts.n / STARTS_PER_THREAD));
  Hand *hands = planarium_arena_make (arena, Hand, n_hands);

  shared.result.tree = tree;
  for (guint i = 0; i < n_hands; i++)
    {
      hands[i].tree = *tree;
      hands[i].tarjan = (PlmTarjan){ .shared = &shared, .rank = i, .tree = n_hands > 1 ? &hands[i].tree : tree };
      hands[i].tarjan.found = (PlmStack){ .items = g_new (guint32, 1), .capacity = 1 };
      plm_cursors_init (&hands[i].tarjan.cursors, arena, hands[i].tarjan.tree, matcher->domain);
    }
  *walks += run_rounds (&shared, execution, hands, n_hands, starts);
  for (Hand *hand = hands; hand < hands + n_hands; hand++)
    {
      if (n_hands > 1)
        plm_set_tree_merge (tree, &hand->tree);
      hand->tarjan.work.hash_probes += hand->tarjan.work.adjacency_entries;
      plm_execution_count (execution, hand->tarjan.work);
      g_free (hand->tarjan.frames.items);
      g_free (hand->tarjan.places.items);
      g_free (hand->tarjan.found.items);
    }
  plm_execution_count (execution, (PlmWork){ .bytes_kept = (n_places + tree->n_terms) * sizeof (guint32)
                                                           + tree->n_sets * sizeof (PlmSet) });
  return shared.result;
}
