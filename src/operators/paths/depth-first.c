#include "operators/paths/depth-first.h"

#include "base/memory/bitset.h"

/* The fewest fruitless edge walks after which the search asks whether it is lost. */
enum
{
  PATIENCE = 256,
  MAX_UNGUIDED = 3 /* the first steps of a bounded walk, for which the guide may be missing */
};

typedef struct
{
  PlmPosition at;
  guint32 length;
  guint32 next, end; /* its rounds that are left, among the search's */
  guint32 cut;       /* no walk through it that was too long is shorter than this */
  gboolean turned;   /* the next leg has been tried */
} Frame;

/* What the selector has left for one end. */
typedef struct
{
  guint64 room;
  guint32 length; /* of the latest walk */
} Share;

struct PlmDepthFirst
{
  PlmDepthFirstSetup setup;
  PlanariumPathMode mode;
  PlanariumTerm goal;
  guint32 bound;
  GArray *frames, *rounds, *terms;
  guint32 *starts;
  guint64 *used; /* the nodes and edges of the walk that its mode forbids to repeat */
  PlmBreadthFirst *guide, *scout;
  gboolean is_guide_partial; /* a scout would then cost what that has saved */
  GHashTable *shares;        /* under a selector: by end, for those that a walk may reach */
  GArray *ends;              /* their keys, in order */
  guint n_scouted;           /* the first frames, from which an end is known to be within reach */
  guint64 patience, last_progress;
};

static gboolean
selects (const PlmDepthFirst *search)
{
  return search->setup.pattern->walks->selector != PLANARIUM_SELECTOR_ALL;
}

static PlanariumTerm *
term_at (const PlmDepthFirst *search, guint i)
{
  return &g_array_index (search->terms, PlanariumTerm, i);
}

/* Terms with odd positions are edges. */
static gboolean
must_not_repeat (const PlmDepthFirst *search, guint position)
{
  return (search->mode & (position % 2 == 1 ? PLANARIUM_MODE_TRAIL : PLANARIUM_MODE_ACYCLIC | PLANARIUM_MODE_SIMPLE))
         != 0;
}

static gboolean
closes_simply (const PlmDepthFirst *search, PlanariumTerm node)
{
  return (search->mode & (PLANARIUM_MODE_SIMPLE | PLANARIUM_MODE_ACYCLIC)) == PLANARIUM_MODE_SIMPLE
         && node == *term_at (search, 0);
}

static gboolean
may_come_at (const PlmDepthFirst *search, guint position, PlanariumTerm before, PlanariumTerm term)
{
  if (position > 1 && closes_simply (search, before))
    return FALSE;
  return !must_not_repeat (search, position) || !plm_bitset_has (search->used, term) || closes_simply (search, term);
}

static void
mark (PlmDepthFirst *search, guint begin, guint end)
{
  for (guint i = begin; i < end; i++)
    if (must_not_repeat (search, i) && (i == 0 || !closes_simply (search, *term_at (search, i))))
      search->used[*term_at (search, i) / 64] ^= (guint64) 1 << *term_at (search, i) % 64;
}

/* Marking twice clears. */
static void
shorten (PlmDepthFirst *search, guint n_terms)
{
  mark (search, n_terms, search->terms->len);
  search->terms->len = n_terms;
}

/* Appends @round to the walk, if the mode allows it. */
static gboolean
lengthen (PlmDepthFirst *search, guint leg, PlmRound round)
{
  guint begin = search->terms->len, end = begin + planarium_walks_node (search->setup.pattern->legs[leg].length);

  g_array_set_size (search->terms, end);
  plm_pattern_write_round (search->setup.pattern, leg, round, term_at (search, begin));
  for (guint i = begin; i < end; i++)
    {
      if (!may_come_at (search, i, *term_at (search, i - 1), *term_at (search, i)))
        {
          search->terms->len = i;
          shorten (search, begin);
          return FALSE;
        }
      mark (search, i, i + 1);
    }
  return TRUE;
}

/* The scout keeps clear of the walk so far, but not of its own steps. */
static gboolean
avoids_walk (gpointer data, PlmPosition from, PlmRound round)
{
  const PlmDepthFirst *search = data;
  guint n = planarium_walks_node (search->setup.pattern->legs[from.leg].length);
  PlanariumTerm *terms = g_newa (PlanariumTerm, n + 1);

  terms[0] = from.node;
  plm_pattern_write_round (search->setup.pattern, from.leg, round, terms + 1);
  for (guint i = 1; i <= n; i++)
    if (!may_come_at (search, i + 2, terms[i - 1], terms[i]))
      return FALSE;
  return TRUE;
}

static PlmBreadthFirst *
new_distances (const PlmDepthFirst *search, const PlmPattern *pattern)
{
  return plm_breadth_first_new ((PlmBreadthFirst){ .stage = search->setup.stage,
                                                   .pattern = pattern,
                                                   .context = search->setup.context,
                                                   .selector = PLANARIUM_SELECTOR_SHORTEST,
                                                   .k = 1,
                                                   .data = (gpointer) search });
}

PlmDepthFirst *
plm_depth_first_new (PlmDepthFirstSetup setup)
{
  PlanariumArena *arena = setup.stage->worker->arena;
  PlmDepthFirst *search = planarium_arena_make (arena, PlmDepthFirst, 1);

  *search = (PlmDepthFirst){
    .setup = setup,
    .mode = setup.pattern->walks->mode,
    .frames = planarium_arena_array (arena, sizeof (Frame)),
    .rounds = planarium_arena_array (arena, sizeof (PlmRound)),
    .terms = planarium_arena_array (arena, sizeof (PlanariumTerm)),
    .starts = planarium_arena_make (arena, guint32, setup.pattern->n_legs + 1),
    .used = planarium_arena_adopt (arena, plm_bitset_new (plm_graph_first_value (setup.pattern->graph)), g_free),
    .shares = planarium_arena_adopt (arena, g_hash_table_new_full (NULL, NULL, NULL, g_free),
                                     (GDestroyNotify) g_hash_table_unref),
    .ends = planarium_arena_array (arena, sizeof (PlanariumTerm)),
  };
  if (setup.reversed != NULL)
    {
      search->guide = new_distances (search, setup.reversed);
      search->scout = new_distances (search, setup.pattern);
    }
  return search;
}

static Share *
share_of (const PlmDepthFirst *search, PlanariumTerm end)
{
  return g_hash_table_lookup (search->shares, GUINT_TO_POINTER (end));
}

/* A group that has been begun takes all walks of its length. */
static gboolean
is_wanted (const PlmDepthFirst *search, PlanariumTerm end)
{
  if (!selects (search))
    return search->goal == PLANARIUM_NONE || end == search->goal;

  const Share *share = share_of (search, end);
  return share != NULL
         && (share->room > 0
             || (search->setup.pattern->walks->selector == PLANARIUM_SELECTOR_GROUPS
                 && share->length == search->bound));
}

/* Under a selector, the shorter walks were found in earlier iterations. */
static void
finish_walk (PlmDepthFirst *search, PlanariumTerm end, guint32 length)
{
  if (!is_wanted (search, end) || (selects (search) && length < search->bound))
    return;
  if (selects (search))
    {
      Share *share = share_of (search, end);

      share->room -= search->setup.pattern->walks->selector == PLANARIUM_SELECTOR_SHORTEST || share->length != length;
      share->length = length;
    }
  search->setup.found (search->setup.data, (PlmWalk){ .terms = term_at (search, 0), .starts = search->starts });
  search->last_progress = search->setup.stage->walks;
}

static Frame *
top (const PlmDepthFirst *search)
{
  return &g_array_index (search->frames, Frame, search->frames->len - 1);
}

/* Returns how long a walk through @at must be, if that is too long to go on; otherwise PLM_NO_LENGTH. */
static guint32
enter (PlmDepthFirst *search, PlmPosition at, guint32 length)
{
  const PlmPattern *pattern = search->setup.pattern;
  guint64 least = (guint64) length + (search->guide != NULL ? plm_breadth_first_distance (search->guide, at) : 0);
  Frame frame = { .at = at, .length = length, .next = search->rounds->len, .cut = PLM_NO_LENGTH };

  if (least > search->bound)
    return (guint32) MIN (least, PLM_NO_LENGTH);
  if (at.leg == pattern->n_legs)
    {
      finish_walk (search, at.node, length);
      return PLM_NO_LENGTH;
    }
  if (length + (guint64) pattern->legs[at.leg].length <= pattern->max_length)
    {
      guint64 walks = plm_pattern_rounds (pattern, at, search->setup.context, search->rounds);

      search->setup.stage->walks += walks;
      search->setup.stage->work.adjacency_entries += walks;
    }
  frame.end = search->rounds->len;
  g_array_append_val (search->frames, frame);
  return PLM_NO_LENGTH;
}

/* Drops the frames from @depth on. Returns @cut, for the frame below them. */
static guint32
leave (PlmDepthFirst *search, guint depth, guint32 cut)
{
  search->frames->len = depth;
  search->rounds->len = depth > 0 ? top (search)->end : 0;
  search->n_scouted = MIN (search->n_scouted, depth);
  return cut;
}

/* The length of the shortest way on to a wanted end, that keeps clear of the walk up to @frame. */
static guint32
scout_from (PlmDepthFirst *search, const Frame *frame)
{
  PlmBreadthFirst *scout = search->scout;
  guint n_terms = planarium_walks_node (frame->length) + 1;
  guint32 distance = PLM_NO_LENGTH;

  mark (search, n_terms, search->terms->len);
  plm_breadth_first_reset (scout);
  scout->admits = avoids_walk;
  plm_breadth_first_start_at (scout, frame->at);
  while (distance == PLM_NO_LENGTH && plm_breadth_first_advance (scout))
    for (guint32 i = scout->whole; i < scout->visits->len; i++)
      if (is_wanted (search, plm_visit (scout, i)->at.node))
        distance = plm_visit (scout, i)->length;
  mark (search, n_terms, search->terms->len);
  return distance;
}

/* The guide does not know that the walk may have cut itself off. Finding that out costs a search, so it is done for one
 * frame whenever as much has been walked in vain. */
static guint32
turn_back_if_lost (PlmDepthFirst *search)
{
  guint depth = search->n_scouted++;
  const Frame *frame = &g_array_index (search->frames, Frame, depth);
  guint64 before = search->setup.stage->walks;
  guint64 least = frame->length > 0 ? (guint64) frame->length + scout_from (search, frame) : 0;

  search->last_progress = search->setup.stage->walks;
  search->patience = MAX (search->last_progress - before, PATIENCE);
  return least > search->bound ? leave (search, depth, (guint32) MIN (least, PLM_NO_LENGTH)) : PLM_NO_LENGTH;
}

/* A round that makes the walk as long as it may be must end at the goal. */
static void
skip_to_goal (const PlmDepthFirst *search, Frame *frame)
{
  if (selects (search) || search->goal == PLANARIUM_NONE
      || (guint64) frame->length + search->setup.pattern->legs[frame->at.leg].length != search->bound)
    return;
  while (frame->next < frame->end && g_array_index (search->rounds, PlmRound, frame->next).target != search->goal)
    frame->next++;
}

/* Returns a cut for the frame that is then on top. */
static guint32
step (PlmDepthFirst *search)
{
  const PlmPattern *pattern = search->setup.pattern;
  Frame *frame = top (search);

  shorten (search, planarium_walks_node (frame->length) + 1);
  if (search->scout != NULL && !search->is_guide_partial && search->n_scouted < search->frames->len
      && search->setup.stage->walks - search->last_progress > search->patience)
    return turn_back_if_lost (search);
  if (!frame->turned)
    {
      frame->turned = TRUE;
      search->starts[frame->at.leg + 1] = frame->length;
      return plm_pattern_may_turn (pattern, frame->at) ? enter (search, plm_pattern_turn (frame->at), frame->length)
                                                       : PLM_NO_LENGTH;
    }
  skip_to_goal (search, frame);
  if (frame->next == frame->end)
    return leave (search, search->frames->len - 1, frame->cut);

  PlmRound round = g_array_index (search->rounds, PlmRound, frame->next++);
  return lengthen (search, frame->at.leg, round) ? enter (search, plm_pattern_after (pattern, frame->at, round),
                                                          frame->length + pattern->legs[frame->at.leg].length)
                                                 : PLM_NO_LENGTH;
}

/* Finds the walks up to the bound, and returns the least length that one of the others may have. */
static guint32
descend (PlmDepthFirst *search, PlanariumTerm start)
{
  g_array_append_val (search->terms, start);
  mark (search, 0, 1);
  search->patience = PATIENCE;
  search->last_progress = search->setup.stage->walks;

  guint32 cut = enter (search, (PlmPosition){ .node = start }, 0);
  while (search->frames->len > 0 && plm_worker_tick (search->setup.stage->worker, 2))
    {
      top (search)->cut = MIN (top (search)->cut, cut);
      cut = step (search);
    }
  shorten (search, 0);
  return leave (search, 0, cut);
}

/* The last lengths of the guide cost the most. So for a short pattern it goes half way, and the walk meets it there. */
static gboolean
is_guide_enough (const PlmDepthFirst *search)
{
  guint32 longest = search->setup.pattern->max_length, radius = search->guide->n_lengths - 1;

  return !selects (search) && search->goal != PLANARIUM_NONE
         && longest - MIN (radius, longest) <= MIN (radius, MAX_UNGUIDED);
}

static void
lay_guide (PlmDepthFirst *search)
{
  plm_breadth_first_reset (search->guide);
  for (guint i = 0; i < search->ends->len; i++)
    plm_breadth_first_start (search->guide, g_array_index (search->ends, PlanariumTerm, i));
  search->is_guide_partial = FALSE;
  while (!search->is_guide_partial && plm_breadth_first_advance (search->guide))
    search->is_guide_partial = is_guide_enough (search);
}

static void
list_ends (PlmDepthFirst *search, PlanariumTerm start)
{
  PlmBreadthFirst *scout = search->scout;

  search->ends->len = 0;
  if (search->goal != PLANARIUM_NONE)
    {
      g_array_append_val (search->ends, search->goal);
      return;
    }
  plm_breadth_first_reset (scout);
  scout->admits = NULL;
  plm_breadth_first_start (scout, start);
  while (plm_breadth_first_advance (scout))
    for (guint32 i = scout->whole; i < scout->visits->len; i++)
      g_array_append_val (search->ends, plm_visit (scout, i)->at.node);
}

/* Returns whether any was dropped. */
static gboolean
drop_served_ends (PlmDepthFirst *search)
{
  guint n = search->ends->len;

  search->ends->len = 0;
  for (guint i = 0; i < n; i++)
    {
      PlanariumTerm end = g_array_index (search->ends, PlanariumTerm, i);

      if (share_of (search, end)->room > 0)
        g_array_index (search->ends, PlanariumTerm, search->ends->len++) = end;
    }
  return search->ends->len < n;
}

static void
deepen (PlmDepthFirst *search, PlanariumTerm start)
{
  Share whole = { .room = search->setup.pattern->walks->k, .length = PLM_NO_LENGTH };

  g_hash_table_remove_all (search->shares);
  for (guint i = 0; i < search->ends->len; i++)
    g_hash_table_insert (search->shares, GUINT_TO_POINTER (g_array_index (search->ends, PlanariumTerm, i)),
                         g_memdup2 (&whole, sizeof whole));
  for (search->bound = 0; search->bound <= search->setup.pattern->max_length && search->ends->len > 0
                          && !search->setup.stage->worker->stopped;)
    {
      search->bound = descend (search, start);
      if (drop_served_ends (search))
        lay_guide (search);
    }
}

void
plm_depth_first_run (PlmDepthFirst *search, PlanariumTerm start, PlanariumTerm goal)
{
  if (!plm_pattern_may_begin (search->setup.pattern, 0, start))
    return;
  search->goal = goal;
  search->bound = search->setup.pattern->max_length;
  if (search->guide != NULL)
    {
      list_ends (search, start);
      lay_guide (search);
    }
  if (selects (search))
    deepen (search, start);
  else
    descend (search, start);
}
