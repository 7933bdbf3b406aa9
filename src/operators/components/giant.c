#include "operators/components/giant.h"

#include "base/memory/bitset.h"
#include "operators/wavefront/search/walker.h"

enum
{
  MIN_PLACES = 1 << 14,
  PIVOTS = 24,       /* of which most lead to little, and cost nothing */
  LARGE_PIVOTS = 2,  /* the others */
  BACKWARD_SHARE = 4 /* the way back may take so many times the walks of the way there */
};

gboolean
plm_product_is_large (const PlmMatcher *matcher)
{
  guint64 edges = 0;
  gboolean branches = FALSE;

  for (guint s = 0; s < matcher->n_states; s++)
    for (const PlmMove *move = matcher->moves + matcher->first_move[s];
         move < matcher->moves + matcher->first_move[s + 1]; move++)
      for (guint i = 0; i < plm_move_n_lists (move); i++)
        {
          const PlmIndex *index = &plm_move_list (move, i)->index;

          edges += index->n_entries;
          branches |= index->n_entries - index->n_keys > index->n_keys / 16;
        }
  return edges >= PLM_LARGE_PRODUCT && branches;
}

/* NULL if some letter is stored in one direction only. */
static const PlmMatcher *
turn_round (PlmExecution *execution, PlanariumArena *arena, const PlmMatcher *matcher)
{
  guint n_moves = matcher->first_move[matcher->n_states], n = 0;
  guint *first_move = planarium_arena_make (arena, guint, matcher->n_states + 1);
  PlmMove *moves = planarium_arena_make (arena, PlmMove, n_moves);
  PlmMatcher *turned = planarium_arena_copy (arena, PlmMatcher, matcher, 1);

  for (guint to = 0; to < matcher->n_states; first_move[++to] = n)
    for (guint from = 0; from < matcher->n_states; from++)
      for (const PlmMove *move = matcher->moves + matcher->first_move[from];
           move < matcher->moves + matcher->first_move[from + 1]; move++)
        {
          if (move->to != to)
            continue;
          if (move->letter != NULL
              && (move->letter->kind == PLANARIUM_PATH_VIEW || move->letter->kind == PLANARIUM_PATH_CALL))
            return NULL;
          moves[n] = plm_move_reverse (execution, move);
          moves[n++].to = from;
        }
  turned->first_move = first_move;
  turned->moves = moves;
  return turned;
}

typedef struct
{
  PlanariumArena *arena;
  PlmStage stage;
  PlmWalker *forward, *backward;
} Hunt;

static PlmWalker *
start_walker (Hunt *hunt, const PlmMatcher *matcher)
{
  PlmExecution *execution = hunt->stage.worker->execution;
  PlmWalker *walker = plm_walker_start (plm_walker_new (execution, matcher), &hunt->stage);

  walker->n_threads = execution->context->threads;
  return walker;
}

/* The state in which the last search has found the most terms. */
static guint
fullest_state (const PlmWalker *walker)
{
  guint fullest = 0;

  for (guint s = 1; s < walker->matcher->n_states; s++)
    if (plm_walker_visited (walker, s).terms.n > plm_walker_visited (walker, fullest).terms.n)
      fullest = s;
  return fullest;
}

/* The places that both searches have found, if they are many. */
static PlmGiant
intersect (Hunt *hunt)
{
  guint n_states = hunt->forward->matcher->n_states;
  PlmTermList *members = planarium_arena_make (hunt->arena, PlmTermList, n_states),
              *reached = planarium_arena_make (hunt->arena, PlmTermList, n_states);
  gsize n_members = 0;

  for (guint s = 0; s < n_states; s++)
    {
      PlmVisited below = plm_walker_visited (hunt->forward, s), above = plm_walker_visited (hunt->backward, s);
      PlanariumTerm *terms = planarium_arena_make (hunt->arena, PlanariumTerm, MIN (below.terms.n, above.terms.n) + 1);
      guint32 n = 0;

      for (guint32 i = 0; above.terms.n > 0 && i < below.terms.n; i++)
        {
          terms[n] = below.terms.terms[i];
          n += plm_bitset_has (above.seen, terms[n]);
        }
      members[s] = (PlmTermList){ terms, n };
      reached[s] = below.terms;
      n_members += n;
    }
  return n_members >= MIN_PLACES ? (PlmGiant){ .members = members, .reached = reached } : (PlmGiant){ 0 };
}

static PlanariumTerm
draw_pivot (PlmTermList terms, guint i)
{
  return terms.terms[(guint64) (i + 1) * 0x9e3779b1U % terms.n];
}

/* Searches from a place, within a @budget unless that is 0. Returns whether it leads to many. */
static gboolean
leads_far (Hunt *hunt, guint state, PlanariumTerm term, guint64 budget)
{
  PlmWalker *walker = hunt->forward;

  walker->budget = budget;
  plm_walker_explore (walker, state, term);
  return walker->stopped_short || plm_walker_visited (walker, fullest_state (walker)).terms.n >= MIN_PLACES;
}

/* A start may lie above the component. Few of the places do that a large search finds late. */
static PlmTermList
find_pivots (Hunt *hunt, guint *state, PlmTermList starts)
{
  for (guint i = 0; i < PIVOTS && plm_worker_poll (hunt->stage.worker); i++)
    if (leads_far (hunt, *state, draw_pivot (starts, i), MIN_PLACES))
      {
        PlmTermList found = plm_walker_visited (hunt->forward, *state = fullest_state (hunt->forward)).terms;
        guint32 n = (found.n + 1) / 2;

        return (PlmTermList){ planarium_arena_copy (hunt->arena, PlanariumTerm, found.terms + found.n - n, n), n };
      }
  return (PlmTermList){ 0 };
}

static PlmGiant
try_pivots (Hunt *hunt, guint state, PlmTermList starts)
{
  PlmTermList pivots = find_pivots (hunt, &state, starts);
  PlmGiant giant = { 0 };

  for (guint i = 0, n_large = 0; pivots.n > 0 && i < PIVOTS && n_large < LARGE_PIVOTS && giant.members == NULL; i++)
    {
      guint64 before = hunt->stage.walks;

      if (!leads_far (hunt, state, draw_pivot (pivots, i), 0))
        continue;
      n_large++;
      hunt->backward->budget = BACKWARD_SHARE * (hunt->stage.walks - before);
      plm_walker_explore (hunt->backward, state, draw_pivot (pivots, i));
      if (hunt->backward->stopped_short || !plm_worker_poll (hunt->stage.worker))
        break;
      giant = intersect (hunt);
    }
  return giant;
}

PlmGiant
plm_giant_find (PlmExecution *execution, PlanariumArena *arena, const PlmMatcher *matcher, guint state,
                PlmTermList terms, guint64 *walks)
{
  const PlmMatcher *turned =
      terms.n > 0 && plm_product_is_large (matcher) ? turn_round (execution, arena, matcher) : NULL;
  PlmWorker worker = { .execution = execution, .arena = arena };
  Hunt hunt = { .arena = arena, .stage.worker = &worker };

  if (turned == NULL)
    return (PlmGiant){ 0 };
  hunt.forward = start_walker (&hunt, matcher);
  hunt.backward = start_walker (&hunt, turned);

  PlmGiant giant = try_pivots (&hunt, state, terms);
  *walks += hunt.stage.walks;
  plm_execution_count (execution, hunt.stage.work);
  return giant;
}
