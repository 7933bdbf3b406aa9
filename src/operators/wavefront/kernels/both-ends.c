/* A check from both ends: the side with the smaller frontier takes the next round, until one steps on a place of the
 * other, or the automaton has no way from the one frontier to the other. All the states in which a round finds a term
 * go on from it together, since the search from the end of `p{1,6}` is in six at once. Its edge walks are those that it
 * takes. */

#include "operators/wavefront/kernels/kernels.h"
#include "operators/wavefront/search/move.h"

typedef guint64 States;

enum
{
  MAX_STATES = 64,
  FEW_LETTERS = 5 /* no DFA of these has too many states */
};

/* The transitions on one letter, as one side takes them. */
typedef struct
{
  PlmMove move;
  States from;
  States to[MAX_STATES]; /* by state */
} Letter;

typedef struct
{
  PlanariumTerm term;
  States states;
} Place;

typedef struct
{
  GArray *letters;
  States first;   /* those in which it sets out */
  States *seen;   /* by term */
  GArray *places; /* in order of discovery */
  guint done;
  States waiting; /* those of the places that are not done */
} Side;

typedef struct
{
  PlmWalker walker;
  Side sides[2];            /* by PlanariumDirection */
  States later[MAX_STATES]; /* by state: those that it leads to, in one step or more */

  /* Of the step at hand: */
  PlanariumDirection direction;
  States states;
  gboolean met;
} Meeting;

static void
start (PlmWalker *walker)
{
  PlanariumArena *arena = walker->stage->worker->arena;

  for (Side *side = ((Meeting *) walker)->sides; side < ((Meeting *) walker)->sides + 2; side++)
    {
      side->seen = planarium_arena_adopt (arena, g_new0 (States, (gsize) walker->matcher->domain + 1), g_free);
      side->places = planarium_arena_array (arena, sizeof (Place));
      walker->stage->work.bytes_kept += walker->matcher->domain * sizeof (States);
    }
}

static inline void
visit (gpointer data, PlanariumTerm term)
{
  Meeting *meeting = data;
  Side *side = &meeting->sides[meeting->direction];
  Place fresh = { .term = term, .states = meeting->states & ~side->seen[term] };

  if (fresh.states == 0)
    return;
  side->seen[term] |= fresh.states;
  side->waiting |= fresh.states;
  g_array_append_val (side->places, fresh);
  meeting->met |= (meeting->sides[planarium_opposite (meeting->direction)].seen[term] & fresh.states) != 0;
}

/* Returns the edge walks. */
static guint64
expand (Meeting *meeting, const GArray *letters, Place place)
{
  guint64 walks = 0;

  for (const Letter *letter = (const Letter *) letters->data;
       letter < (const Letter *) letters->data + letters->len && !meeting->met; letter++)
    {
      meeting->states = 0;
      for (States from = place.states & letter->from; from != 0; from &= from - 1)
        meeting->states |= letter->to[__builtin_ctzll (from)];
      if (meeting->states != 0)
        walks += plm_move_follow (meeting->walker.matcher->graph, &letter->move, place.term, visit, meeting);
    }
  return walks;
}

static guint
waiting (const Side *side)
{
  return side->places->len - side->done;
}

/* Where the frontiers are alike, as on a chain, the sides take turns: the one that runs dry first settles it. */
static PlanariumDirection
next_direction (const Side *sides)
{
  gint64 lead = (gint64) waiting (&sides[PLANARIUM_FORWARD]) - waiting (&sides[PLANARIUM_BACKWARD]);

  return lead < 0 || (lead == 0 && sides[PLANARIUM_FORWARD].done <= sides[PLANARIUM_BACKWARD].done)
             ? PLANARIUM_FORWARD
             : PLANARIUM_BACKWARD;
}

/* A walk that is yet to be found passes through both frontiers. */
static gboolean
may_meet (const Meeting *meeting)
{
  States ahead = 0;

  for (States from = meeting->sides[PLANARIUM_FORWARD].waiting; from != 0; from &= from - 1)
    ahead |= meeting->later[__builtin_ctzll (from)];
  return (ahead & meeting->sides[PLANARIUM_BACKWARD].waiting) != 0;
}

static void
search (Meeting *meeting)
{
  PlmStage *stage = meeting->walker.stage;

  while (!meeting->met && may_meet (meeting))
    {
      meeting->direction = next_direction (meeting->sides);

      Side *side = &meeting->sides[meeting->direction];
      side->waiting = 0;
      for (guint end = side->places->len; side->done < end && !meeting->met;)
        {
          guint64 walks = expand (meeting, side->letters, g_array_index (side->places, Place, side->done++));

          stage->walks += walks;
          stage->work.adjacency_entries += walks;
          stage->work.hash_probes += walks;
          if (!plm_worker_tick (stage->worker, walks + 1))
            return;
        }
    }
}

static void
set_out (Meeting *meeting, PlanariumDirection direction, PlmTermList terms)
{
  meeting->direction = direction;
  meeting->states = meeting->sides[direction].first;
  for (guint32 i = 0; i < terms.n; i++)
    if (terms.terms[i] < meeting->walker.matcher->domain)
      visit (meeting, terms.terms[i]);
}

static gboolean
meets (PlmWalker *walker, PlmTermList starts, PlanariumTerm end)
{
  Meeting *meeting = (Meeting *) walker;

  meeting->met = FALSE;
  set_out (meeting, PLANARIUM_FORWARD, starts);
  set_out (meeting, PLANARIUM_BACKWARD, (PlmTermList){ &end, 1 });
  search (meeting);
  for (Side *side = meeting->sides; side < meeting->sides + 2; side++)
    {
      walker->stage->work.hash_inserts += side->places->len;
      for (guint i = 0; i < side->places->len; i++)
        side->seen[g_array_index (side->places, Place, i).term] = 0;
      g_array_set_size (side->places, side->done = 0);
      side->waiting = 0;
    }
  return meeting->met;
}

static void
add_transition (Meeting *meeting, PlmExecution *execution, guint from, const PlmMove *move)
{
  const GArray *known = meeting->sides[PLANARIUM_FORWARD].letters;
  guint i = 0, ends[] = { from, move->to };

  meeting->later[from] |= (States) 1 << move->to;
  while (i < known->len && g_array_index (known, Letter, i).move.letter != move->letter)
    i++;
  for (PlanariumDirection direction = PLANARIUM_FORWARD; direction <= PLANARIUM_BACKWARD; direction++)
    {
      GArray *letters = meeting->sides[direction].letters;

      if (i == letters->len)
        g_array_append_vals (
            letters, &(Letter){ .move = direction == PLANARIUM_FORWARD ? *move : plm_move_reverse (execution, move) },
            1);
      g_array_index (letters, Letter, i).from |= (States) 1 << ends[direction];
      g_array_index (letters, Letter, i).to[ends[direction]] |= (States) 1 << ends[planarium_opposite (direction)];
    }
}

static PlmStream *
open_both_ends (PlmExecution *execution, PlmNode node, PlanariumArg wish G_GNUC_UNUSED)
{
  const PlmMatcher *matcher = plm_matcher_new (execution, node);
  Meeting *meeting = planarium_arena_make (execution->arena, Meeting, 1);

  meeting->walker = (PlmWalker){ .size = sizeof *meeting, .matcher = matcher, .start = start, .meets = meets };
  for (guint i = 0; i < 2; i++)
    meeting->sides[i].letters = planarium_arena_array (execution->arena, sizeof (Letter));
  for (guint s = 0; s < matcher->n_states; s++)
    {
      const PlanariumState *state = planarium_automaton_state (matcher->automaton, s);

      meeting->sides[PLANARIUM_FORWARD].first |= (States) (state->initial != FALSE) << s;
      meeting->sides[PLANARIUM_BACKWARD].first |= (States) (state->final != FALSE) << s;
      for (guint m = matcher->first_move[s]; m < matcher->first_move[s + 1]; m++)
        add_transition (meeting, execution, s, &matcher->moves[m]);
    }
  for (guint via = 0; via < matcher->n_states; via++)
    for (guint s = 0; s < matcher->n_states; s++)
      meeting->later[s] |= meeting->later[s] >> via & 1 ? meeting->later[via] : 0;
  return plm_wavefront_open_with (execution, node, &meeting->walker);
}

static gboolean
can_go_backwards (const PlmWavefront *wave)
{
  for (guint i = 0; i < wave->op.n_stored; i++)
    if (wave->stored[i]->kind != PLANARIUM_PATH_EXISTS)
      return FALSE;
  return !wave->path->has_parameters;
}

static gboolean
applies (const PlmOp *op)
{
  const PlmWavefront *wave = plm_wavefront (op);

  if (!plm_wavefront_end_is_bound (wave) || planarium_path_is_letter (wave->path) || !can_go_backwards (wave)
      || wave->path->size > MAX_STATES * FEW_LETTERS)
    return FALSE;
  return (wave->path->size <= FEW_LETTERS && g_strcmp0 (wave->options.chain, PLM_MINIMAL_DFA) == 0)
         || plm_wavefront_automaton (wave, wave->path)->states->len <= MAX_STATES;
}

/* Where searches branch, two of half the depth walk about the square root each. */
static double
meeting_walks (const PlmWaveLoad *load)
{
  double each = load->walks / MAX (load->searches, 1);

  return load->searches * MIN (each * 1.5, 8 * sqrt (each));
}

static double
walks (PlmEvaluator *evaluator, const PlmOp *op)
{
  PlmWaveLoad load = plm_wavefront_load (evaluator, op, NULL);

  return meeting_walks (&load);
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  enum
  {
    CACHED_NODES = 200000,
    DEAREST_MISS = 8
  };
  PlmWaveLoad load = plm_wavefront_load (evaluator, op, work);

  /* It takes one place at a time, and waits for each cache miss. */
  work[PLM_WORK_SEARCH] += 3 * load.searches;
  work[PLM_WORK_PLACE] +=
      2 * CLAMP ((double) evaluator->graph->n_nodes / CACHED_NODES, 1, DEAREST_MISS) * meeting_walks (&load);
}

static const PlmOperator plm_kernel_both_ends = {
  .module = { .kind = &plm_kind_kernel,
              .name = "both-ends",
              .summary = "Check a pair by searching from both its ends",
              .source = "Bi-directional Search" },
  .base = &plm_kernel_wavefront,
  .applies = applies,
  .walks = walks,
  .work = add_work,
  .open = open_both_ends,
};
PLANARIUM_MODULE (plm_kernel_both_ends);
