/* The output-sensitive search, OSPG. It goes backwards through the product from each accepted node, and a place takes
 * at most Δ = ⌊√edges⌋ + 1 of them. A start that got fewer is light, and has all its answers. One that is heavy has at
 * least Δ answers, which pay for the plain search from it.
 *
 * Edge walks: each edge on the way back, those of the plain searches, and each match of a seed's row with a list. */

#include "base/memory/bitset.h"
#include "operators/wavefront/kernels/kernels.h"

static guint32
degree_bound (double n_edges)
{
  return (guint32) sqrt (n_edges) + 1;
}

/* A pair of a state and a term. */
typedef struct
{
  guint32 n_targets;
  guint32 latest; /* one more than the last of them */
} Place;

/* A move, seen from the state that it enters. */
typedef struct
{
  const PlmAdjacency *inverse;
  guint from;
} Arrival;

typedef struct
{
  const PlmMatcher *matcher;
  GArray **arrivals; /* by state */
  Place **places;    /* by state and term */
  guint32 bound;
  const guint64 *starts;
  PlmCollector *lists; /* pairs of a start and a target */
  GArray *pending;     /* places, packed */
  guint64 walks;
} Sweep;

/* The search stops at a place that is full: all that lead to it are full too. */
static inline void
visit (Sweep *sweep, guint state, PlanariumTerm term, PlanariumTerm target)
{
  Place *place = &sweep->places[state][term];

  if (place->latest > target || place->n_targets == sweep->bound)
    return;
  *place = (Place){ .n_targets = place->n_targets + 1, .latest = target + 1 };
  g_array_append_vals (sweep->pending, &(guint64){ planarium_pack (state, term) }, 1);
  if (state == 0 && plm_bitset_has (sweep->starts, term))
    plm_collector_add ((PlanariumTerm[]){ term, target }, sweep->lists);
}

static void
spread (Sweep *sweep, PlanariumTerm target)
{
  for (guint s = 0; s < sweep->matcher->n_states; s++)
    if (planarium_automaton_state (sweep->matcher->automaton, s)->final)
      visit (sweep, s, target, target);
  while (sweep->pending->len > 0)
    {
      guint64 place = g_array_index (sweep->pending, guint64, --sweep->pending->len);
      const GArray *arrivals = sweep->arrivals[planarium_high (place)];

      for (guint i = 0; i < arrivals->len; i++)
        {
          Arrival arrival = g_array_index (arrivals, Arrival, i);
          PlmRange edges = plm_index_find (&arrival.inverse->index, planarium_low (place));

          sweep->walks += edges.end - edges.begin;
          for (guint32 at = edges.begin; at < edges.end; at++)
            visit (sweep, arrival.from, arrival.inverse->targets[at], target);
        }
    }
}

static Sweep
new_sweep (PlmExecution *execution, const PlmMatcher *matcher, PlmTermList starts)
{
  PlanariumArena *arena = execution->arena;
  guint64 *is_start = planarium_arena_make (arena, guint64, plm_bitset_words (matcher->domain));
  Sweep sweep = { .matcher = matcher,
                  .arrivals = planarium_arena_make (arena, GArray *, matcher->n_states),
                  .places = planarium_arena_make (arena, Place *, matcher->n_states),
                  .starts = is_start,
                  .lists = plm_collector_new (execution, 2),
                  .pending = planarium_arena_array (arena, sizeof (guint64)) };
  double n_edges = 0;

  for (guint32 i = 0; i < starts.n; i++)
    plm_bitset_add (is_start, starts.terms[i]);
  for (guint s = 0; s < matcher->n_states; s++)
    {
      sweep.arrivals[s] = planarium_arena_array (arena, sizeof (Arrival));
      sweep.places[s] = planarium_arena_adopt (arena, g_new0 (Place, (gsize) matcher->domain + 1), g_free);
    }
  for (guint s = 0; s < matcher->n_states; s++)
    for (const PlmMove *move = matcher->moves + matcher->first_move[s];
         move < matcher->moves + matcher->first_move[s + 1]; move++)
      {
        g_array_append_vals (sweep.arrivals[move->to], &(Arrival){ .inverse = move->inverse, .from = s }, 1);
        n_edges += move->adjacency->index.n_entries;
      }
  sweep.bound = degree_bound (n_edges);
  return sweep;
}

typedef struct
{
  PlmWalker walker;
  gboolean is_seeded;
  const PlmAdjacency *lists;
  guint32 bound;
  PlmWalker *plain;
} Reader;

/* Returns the walker to go on with. */
static const PlmWalker *
prepare (const PlmWalker *walker, PlmExecution *execution, PlmTermList starts, PlmFigures *figures)
{
  enum
  {
    WORK_PER_POLL = 1 << 16
  };
  PlanariumLimits *limits = execution->context->limits;
  const PlmMatcher *matcher = walker->matcher;
  Reader *reader = planarium_arena_copy (execution->arena, Reader, walker, 1);
  gsize bytes = sizeof (Place) * matcher->n_states * matcher->domain;

  reader->plain = (PlmWalker *) plm_walker_new (execution, matcher);
  if (!plm_limits_reserve (limits, bytes))
    return reader->plain;

  Sweep sweep = new_sweep (execution, matcher, starts);
  for (guint64 target = 0, next_poll = 0; target < matcher->domain; target++)
    {
      if (sweep.walks + target >= next_poll)
        {
          if (!planarium_limits_poll (limits))
            break;
          next_poll = sweep.walks + target + WORK_PER_POLL;
        }
      spread (&sweep, (PlanariumTerm) target);
    }
  figures->walks += sweep.walks;
  execution->walks += sweep.walks;
  plm_execution_count (execution,
                       (PlmWork){ .adjacency_entries = sweep.walks, .hash_probes = sweep.walks, .bytes_kept = bytes });
  reader->bound = sweep.bound;
  reader->lists = plm_relation_adjacency (execution, plm_collector_finish (sweep.lists));
  return &reader->walker;
}

static void
start (PlmWalker *walker)
{
  ((Reader *) walker)->plain = plm_walker_start (((Reader *) walker)->plain, walker->stage);
}

static PlmTermList
reach (PlmWalker *walker, PlmTermList starts)
{
  Reader *reader = (Reader *) walker;
  PlmRange list = plm_index_find (&reader->lists->index, starts.terms[0]);

  if (list.end - list.begin == reader->bound)
    return reader->plain->reach (reader->plain, starts);
  walker->stage->walks += reader->is_seeded ? list.end - list.begin : 0;
  return (PlmTermList){ .terms = reader->lists->targets + list.begin, .n = list.end - list.begin };
}

static PlmStream *
open_output_sensitive (PlmExecution *execution, PlmNode node, PlanariumArg wish G_GNUC_UNUSED)
{
  Reader model = {
    .walker = { .size = sizeof model, .matcher = plm_matcher_new (execution, node), .start = start, .reach = reach },
    .is_seeded = plm_op_seed (node.op) != NULL
  };
  PlmTermList starts;
  PlmStream *seed = plm_wavefront_seed_ahead (execution, node, model.walker.matcher, &starts);

  return plm_wavefront_extend (seed, node, prepare (&model.walker, execution, starts, plm_node_figures (node)));
}

static gboolean
applies (const PlmOp *op)
{
  const PlmWavefront *wave = plm_wavefront (op);

  return plm_wavefront_is_small (wave, TRUE) && op->n_stored == 0 && !planarium_path_is_letter (wave->path)
         && plm_wavefront_has_many_searches (wave) && !plm_wavefront_shares_searches (wave)
         && !plm_wavefront_end_is_bound (wave);
}

/* The way back is the plain search from the other end, as far as the bound lets it go. */
static double
walks_back (PlmEvaluator *evaluator, const PlmWavefront *wave, const PlmWaveLoad *load)
{
  PlmWavefront back = { .op = { .scope = wave->op.scope, .n_columns = 2, .columns = wave->op.atom->args },
                        .path = planarium_path_inverse (evaluator->pool, wave->path),
                        .start = wave->end,
                        .end = wave->start };

  return fmin (plm_wavefront_walks (evaluator, &back.op), load->edges * degree_bound (load->edges));
}

/* At most so many of the starts can be heavy. */
static double
heavy_share (const PlmWaveLoad *load)
{
  return fmin (load->rows / degree_bound (load->edges) / fmax (load->searches, 1), 1);
}

static double
walks (PlmEvaluator *evaluator, const PlmOp *op)
{
  PlmWaveLoad load = plm_wavefront_load (evaluator, op, NULL);

  return walks_back (evaluator, plm_wavefront (op), &load) + heavy_share (&load) * load.walks
         + (plm_op_seed (op) != NULL ? (1 - heavy_share (&load)) * load.rows : 0);
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  PlmWaveLoad load = plm_wavefront_load (evaluator, op, work);

  work[PLM_WORK_PROBE] += evaluator->graph->n_nodes + walks_back (evaluator, plm_wavefront (op), &load) + load.searches;
  work[PLM_WORK_STORE] += fmin (load.rows, load.searches * degree_bound (load.edges));
  work[PLM_WORK_WALK] += heavy_share (&load) * load.walks;
  work[PLM_WORK_SLICE] += fmin (load.searches, load.rows);
}

static const PlmOperator plm_kernel_output_sensitive = {
  .module = { .kind = &plm_kind_kernel,
              .name = "output-sensitive",
              .summary = "List a few answers for each start backwards, and search only from those that have more",
              .source = "Output-Sensitive Evaluation of Regular Path Queries" },
  .base = &plm_kernel_wavefront,
  .applies = applies,
  .walks = walks,
  .work = add_work,
  .open = open_output_sensitive,
};
PLANARIUM_MODULE (plm_kernel_output_sensitive);
