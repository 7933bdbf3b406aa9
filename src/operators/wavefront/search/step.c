/* One plain step from each row. It meets no pair twice, and so needs no search. */

#include "operators/wavefront/search/bundle.h"
#include "runtime/lists.h"

enum
{
  LONG_LIST = 32,      /* a longer one is passed on where it lies, and shorter ones are copied into a chunk */
  SHORT_ON_AVERAGE = 4 /* below it, all are copied */
};

typedef struct
{
  PlmBundle bundle;
  PlmBuffer lists, rows;
} Step;

static inline guint32
size_of (const PlmLists *lists, guint32 i)
{
  return lists->ranges[i].end - lists->ranges[i].begin;
}

/* Emits @some of the @lists, which have @n_rows. */
static void
emit_chunk (Step *step, PlmLists lists, PlmRange some, guint32 n_rows)
{
  PlmBundle *bundle = &step->bundle;
  PlmChunk chunk = plm_bundle_chunk (bundle, (PlmRange){ lists.owners[some.begin], lists.owners[some.end - 1] + 1 });
  guint32 *owners = plm_buffer_reserve (&step->rows, bundle->stage.worker, 2 * ((gsize) n_rows + PLM_BLOCK), 0),
          *values = owners + n_rows + PLM_BLOCK;

  lists.ranges += some.begin;
  lists.owners += some.begin;
  lists.n = some.end - some.begin;
  plm_lists_join (&lists, -lists.owners[0], values, owners);
  chunk.n = n_rows;
  chunk.owners = owners;
  chunk.values = values;
  plm_stage_emit_chunk (&bundle->stage, &chunk);
}

/* Emits the list @first if it is long, or else all the short ones from there on. Returns where the rest begin. */
static guint32
emit_next (Step *step, const PlmLists *lists, guint32 first)
{
  guint32 end = first, n_rows = 0;

  for (; end < lists->n && size_of (lists, end) <= LONG_LIST; end++)
    n_rows += size_of (lists, end);
  if (end > first)
    emit_chunk (step, *lists, (PlmRange){ first, end }, n_rows);
  else
    plm_bundle_emit (&step->bundle, lists->owners[first],
                     (PlmTermList){ lists->entries + lists->ranges[first].begin, size_of (lists, first) });
  return MAX (end, first + 1);
}

static void
run (PlmBundle *bundle)
{
  Step *step = (Step *) bundle;
  PlmLists lists = plm_lists_find (bundle->matcher->moves->adjacency, bundle->starts, bundle->n,
                                   plm_buffer_reserve (&step->lists, bundle->stage.worker, 3 * (gsize) bundle->n, 0));
  guint64 walks = plm_lists_prefetch (&lists);

  bundle->stage.walks += walks;
  bundle->stage.work.adjacency_entries += walks;
  if (walks >= (guint64) lists.n * SHORT_ON_AVERAGE)
    for (guint32 i = 0; i < lists.n && plm_worker_tick (bundle->stage.worker, size_of (&lists, i) + LONG_LIST);)
      i = emit_next (step, &lists, i);
  else if (plm_worker_tick (bundle->stage.worker, walks))
    emit_chunk (step, lists, (PlmRange){ 0, lists.n }, (guint32) walks);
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
