/* One plain step from each row. It meets no pair twice, and so needs no search. */

#include "operators/wavefront/search/bundle.h"
#include "runtime/window.h"

/* A longer list is passed on where it lies, and shorter ones are copied into a chunk. */
enum
{
  LONG_LIST = 32
};

typedef struct
{
  PlmBundle bundle;
  PlmBuffer lists, rows;
} Step;

/* Emits the first of the @n lists as far as they are short, and returns how many those are. */
static guint32
emit_short_lists (Step *step, const guint32 *searches, const PlmRange *lists, guint32 n)
{
  PlmBundle *bundle = &step->bundle;
  const PlanariumTerm *targets = bundle->matcher->moves->adjacency->targets;
  gsize n_targets = bundle->matcher->moves->adjacency->index.n_entries, room = LONG_LIST * (gsize) n + PLM_WINDOW;
  guint32 *owners = plm_buffer_reserve (&step->rows, bundle->stage.worker, 2 * room, 0), *values = owners + room;
  guint32 first = searches[0], i = 0;
  PlmPairs end = { owners, values };

  for (; i < n && G_LIKELY (lists[i].end - lists[i].begin <= LONG_LIST); i++)
    end = plm_pairs_append (end, searches[i] - first, targets, n_targets, lists[i], PLM_WINDOW);

  PlmChunk chunk = plm_bundle_chunk (bundle, (PlmRange){ first, searches[i - 1] + 1 });
  chunk.n = (guint32) (end.owners - owners);
  chunk.owners = owners;
  chunk.values = values;
  plm_stage_emit_chunk (&bundle->stage, &chunk);
  return i;
}

static void
run (PlmBundle *bundle)
{
  const PlmAdjacency *adjacency = bundle->matcher->moves->adjacency;
  guint32 *searches = plm_buffer_reserve (&((Step *) bundle)->lists, bundle->stage.worker, 3 * (gsize) bundle->n, 0);
  PlmRange *lists = (PlmRange *) (searches + bundle->n);
  guint32 n = plm_index_find_all (&adjacency->index, bundle->starts, bundle->n, 0, searches, lists);
  guint64 walks = plm_lists_prefetch (adjacency->targets, lists, n);

  bundle->stage.walks += walks;
  bundle->stage.work.adjacency_entries += walks;
  for (guint32 i = 0; i < n && plm_worker_tick (bundle->stage.worker, lists[i].end - lists[i].begin + LONG_LIST);)
    if (lists[i].end - lists[i].begin <= LONG_LIST)
      i += emit_short_lists ((Step *) bundle, searches + i, lists + i, n - i);
    else
      {
        plm_bundle_emit (bundle, searches[i],
                         (PlmTermList){ adjacency->targets + lists[i].begin, lists[i].end - lists[i].begin });
        i++;
      }
  plm_worker_tick (bundle->stage.worker, bundle->n);
}

PlmStream *
plm_open_step (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher)
{
  const PlmWavefront *wave = plm_wavefront (node.op);
  Step step = { { .matcher = matcher, .width = PLM_MAX_BUNDLE, .run = run } };

  if (!planarium_path_is_letter (wave->path) || wave->automaton != NULL || wave->path->condition != NULL
      || plm_wavefront_end_is_bound (wave) || plm_wavefront_shares_searches (wave)
      || matcher->moves->kind != PLM_MOVE_ADJACENCY || matcher->moves->adjacency->has_parallel)
    return NULL;
  return plm_bundle_open (execution, node, &step.bundle, sizeof step);
}
