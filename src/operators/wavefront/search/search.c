/* Brings the rows of a wavefront's seed into groups, and has a walker search once for each. */

#include "operators/wavefront/search/search.h"
#include "base/memory/bitset.h"
#include "runtime/relations/spool.h"

typedef struct
{
  PlmStage stage;
  PlmWalker *walker;

  guint start, end; /* registers */
  gboolean checks_end;

  const PlmStream *stream;
  PlmBuffer kept;
} Searcher;

static void
start_walker (PlmStage *stage)
{
  Searcher *searcher = (Searcher *) stage;

  searcher->walker = plm_walker_start (searcher->walker, stage);
  if (plm_stream_is_solo (searcher->stream))
    searcher->walker->n_threads = stage->worker->execution->context->threads;
}

static void
finish_walker (PlmStage *stage)
{
  PlmWalker *walker = ((Searcher *) stage)->walker;

  if (walker->finish != NULL)
    walker->finish (walker);
}

static inline void
emit_reached (Searcher *searcher, PlmTermList reached)
{
  PlanariumTerm end = searcher->stage.worker->row[searcher->end];
  gboolean found = FALSE;

  if (!plm_worker_tick (searcher->stage.worker, reached.n / 8 + 1))
    return;
  if (!searcher->checks_end)
    plm_stage_emit (&searcher->stage, reached.terms, reached.n);
  for (guint32 i = 0; searcher->checks_end && i < reached.n; i++)
    found |= reached.terms[i] == end;
  if (found)
    plm_stage_emit_row (&searcher->stage);
}

static void
search_per_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Searcher *searcher = (Searcher *) stage;
  PlmWalker *walker = searcher->walker;

  if (!searcher->checks_end || walker->meets == NULL)
    emit_reached (searcher, plm_walker_reach (walker, (PlmTermList){ values, n }));
  else if (walker->meets (walker, (PlmTermList){ values, n }, stage->worker->row[searcher->end]))
    plm_stage_emit_row (stage);
}

static void
search_per_row (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Searcher *searcher = (Searcher *) stage;
  PlanariumTerm *row = stage->worker->row;

  for (guint32 i = 0; i < n && !stage->worker->stopped; i++)
    {
      row[stage->open] = values[i];
      emit_reached (searcher, plm_walker_reach (searcher->walker, (PlmTermList){ &row[searcher->start], 1 }));
    }
}

/* Under a LIMIT, a lone search is run with ever larger budgets, and passes on what is new until that is enough. Each
 * run begins as the one before, so only the last counts. */
static void
search_in_pieces (PlmStage *stage, const PlanariumTerm *values G_GNUC_UNUSED, guint32 n G_GNUC_UNUSED)
{
  enum
  {
    FIRST_BUDGET = 64,
    GROWTH = 8
  };
  Searcher *searcher = (Searcher *) stage;
  PlmWalker *walker = searcher->walker;
  g_autofree guint64 *given = plm_bitset_new (walker->matcher->domain);
  guint64 before = stage->walks;

  for (walker->budget = FIRST_BUDGET; plm_worker_poll (stage->worker); walker->budget *= GROWTH)
    {
      stage->walks = before;

      PlmTermList reached = walker->reach (walker, (PlmTermList){ &stage->worker->row[searcher->start], 1 });
      PlanariumTerm *fresh = plm_buffer_reserve (&searcher->kept, stage->worker, reached.n, 0);
      guint32 n_fresh = 0;
      for (guint32 i = 0; i < reached.n; i++)
        {
          fresh[n_fresh] = reached.terms[i];
          n_fresh += plm_bitset_add (given, reached.terms[i]);
        }
      emit_reached (searcher, (PlmTermList){ fresh, n_fresh });
      if (!walker->stopped_short)
        break;
    }
}

static void
search_once (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  (((Searcher *) stage)->stream->whole ? search_per_row : search_in_pieces) (stage, values, n);
}

static gboolean
may_come_in_pieces (const PlmExecution *execution, const PlmWavefront *wave)
{
  return execution->evaluator->limited != NULL && !execution->evaluator->runs_to_end && execution->search_budget == 0
         && plm_op_seed (&wave->op) == NULL && !planarium_is_variable (wave->start)
         && !plm_wavefront_end_is_bound (wave) && !wave->path->has_parameters;
}

/* A check only removes rows, so the slice stays one. */
static void
check_per_row (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Searcher *searcher = (Searcher *) stage;
  PlmWalker *walker = searcher->walker;
  PlanariumTerm *row = stage->worker->row, *kept = plm_buffer_reserve (&searcher->kept, stage->worker, n, 0);
  guint32 n_kept = 0;

  for (guint32 i = 0; i < n && !stage->worker->stopped; i++)
    {
      kept[n_kept] = row[stage->open] = values[i];
      n_kept += walker->meets (walker, (PlmTermList){ &row[searcher->start], 1 }, row[searcher->end]) != FALSE;
    }
  if (plm_worker_tick (stage->worker, n))
    plm_stage_emit (stage, kept, n_kept);
}

PlmStream *
plm_wavefront_seed (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher)
{
  const PlmWavefront *wave = plm_wavefront (node.op);
  gboolean shares = plm_wavefront_shares_searches (wave);
  PlmStream *seed = plm_op_seed (&wave->op) != NULL       ? plm_execute (execution, plm_node_input (node, 0),
                                                                   shares                     ? wave->start
                                                                         : wave->end != wave->start ? wave->end
                                                                                                    : PLM_ANY_COLUMN)
                    : planarium_is_variable (wave->start) ? plm_matcher_starts (execution, matcher, wave->start)
                                                          : plm_stream_unit (execution);

  if (!shares || (seed->open == plm_stream_register (seed, wave->start) && plm_stream_claim_groups (seed)))
    return seed;
  seed = plm_stream_regroup (seed, seed->columns, seed->n_columns, wave->start);
  plm_stream_claim_groups (seed);
  return seed;
}

static PlmStream *
spool_seed (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher, PlmTermList *starts)
{
  g_autofree guint64 *seen = plm_bitset_new (matcher->domain);
  PlmStream *seed = plm_stream_spool (plm_wavefront_seed (execution, node, matcher), plm_wavefront (node.op)->start,
                                      seen, matcher->domain);
  PlanariumTerm *terms =
      planarium_arena_adopt (execution->arena, g_new (PlanariumTerm, (gsize) matcher->domain + 1), g_free);

  *starts = (PlmTermList){ terms, (guint32) plm_bitset_list (seen, matcher->domain, terms) };
  return seed;
}

PlmStream *
plm_wavefront_seed_ahead (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher, PlmTermList *starts)
{
  const PlmWavefront *wave = plm_wavefront (node.op);
  gboolean is_seeded = plm_op_seed (&wave->op) != NULL;

  if (!is_seeded)
    *starts = plm_matcher_list_starts (execution, matcher);

  PlmStream *seed = is_seeded ? spool_seed (execution, node, matcher, starts)
                              : plm_stream_list (execution, wave->start, starts->terms, starts->n);
  if (plm_wavefront_shares_searches (wave))
    plm_stream_claim_groups (seed);
  return seed;
}

PlmStream *
plm_wavefront_open_with (PlmExecution *execution, PlmNode node, const PlmWalker *walker)
{
  return plm_wavefront_extend (plm_wavefront_seed (execution, node, walker->matcher), node, walker);
}

PlmStream *
plm_wavefront_extend (PlmStream *stream, PlmNode node, const PlmWalker *walker)
{
  const PlmWavefront *wave = plm_wavefront (node.op);
  Searcher searcher = { { .start = start_walker, .finish = finish_walker, .figures = plm_node_figures (node) },
                        (PlmWalker *) walker,
                        plm_stream_register (stream, wave->start),
                        .checks_end = plm_wavefront_end_is_bound (wave),
                        .stream = stream };

  searcher.stage.push = plm_wavefront_shares_searches (wave) ? search_per_slice : search_per_row;
  searcher.end =
      searcher.checks_end ? plm_stream_register (stream, wave->end) : plm_stream_add_column (stream, wave->end);
  if (searcher.stage.push == search_per_row && searcher.checks_end && walker->meets != NULL)
    searcher.stage.push = check_per_row;
  if (may_come_in_pieces (stream->execution, wave))
    searcher.stage.push = search_once;
  plm_stream_add (stream, &searcher.stage, sizeof searcher);
  if (searcher.stage.push == check_per_row)
    return stream;
  stream->open = searcher.checks_end ? PLM_NO_REGISTER : searcher.end;
  stream->grouping = searcher.stage.push == search_once ? PLM_GROUPED_UNLESS_SPLIT : PLM_GROUPED;
  return stream;
}
