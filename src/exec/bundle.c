#include "exec/bundle.h"

/* Searches with many starts are run before the bundle is full. */
enum
{
  MANY_STARTS = 1 << 16
};

static void
start_bundle (PlmStage *stage)
{
  PlmBundle *bundle = (PlmBundle *) stage;

  bundle->rows = plm_arena_make (stage->worker->arena, PlmTerm, (gsize) (bundle->width + 1) * bundle->n_registers);
  bundle->first_start = plm_arena_make (stage->worker->arena, guint32, bundle->width + 1);
  bundle->starts = g_new (PlmTerm, bundle->capacity = bundle->width);
  bundle->start (bundle);
}

static void
finish_bundle (PlmStage *stage)
{
  g_free (((PlmBundle *) stage)->starts);
}

static inline void
save (PlmBundle *bundle, guint search)
{
  PlmTerm *saved = bundle->rows + (gsize) search * bundle->n_registers;
  const PlmTerm *row = bundle->stage.worker->row;

  for (guint r = PLM_NO_REGISTER + 1, end = bundle->n_registers; r < end; r++)
    saved[r] = row[r];
}

/* Earlier stages are in the middle of their loops, and find their registers as they left them. */
static void
run_bundle (PlmStage *stage)
{
  PlmBundle *bundle = (PlmBundle *) stage;

  save (bundle, bundle->n);
  if (bundle->n > 0 && !stage->worker->stopped)
    bundle->run (bundle);
  plm_bundle_restore (bundle, bundle->n);
  bundle->n = 0;
}

static void
add_batch (PlmStage *stage, const PlmTerm *values, guint32 n)
{
  PlmBundle *bundle = (PlmBundle *) stage;
  guint32 first = bundle->first_start[bundle->n];

  if ((gsize) first + n > bundle->capacity)
    bundle->starts = g_renew (PlmTerm, bundle->starts, bundle->capacity = ((gsize) first + n) * 2);
  for (guint32 i = 0; i < n; i++)
    bundle->starts[first + i] = values[i];
  save (bundle, bundle->n++);
  bundle->first_start[bundle->n] = first + n;
  if (bundle->n >= bundle->width || first + n > MANY_STARTS)
    run_bundle (stage);
}

static void
add_rows (PlmStage *stage, const PlmTerm *values, guint32 n)
{
  PlmBundle *bundle = (PlmBundle *) stage;
  PlmTerm *row = stage->worker->row;

  for (guint32 i = 0; i < n; i++)
    {
      row[stage->open] = values[i];
      bundle->starts[bundle->n] = row[bundle->start_register];
      save (bundle, bundle->n++);
      bundle->first_start[bundle->n] = bundle->n;
      if (bundle->n >= bundle->width)
        run_bundle (stage);
    }
}

PlmStream *
plm_bundle_open (PlmExecution *execution, PlmNode node, PlmBundle *bundle, gsize size)
{
  PlmStream *stream = plm_wavefront_seed (execution, node, bundle->machine);

  bundle->shares = plm_op_shares_searches (node.op);
  bundle->stage = (PlmStage){ .push = bundle->shares ? add_batch : add_rows,
                              .start = start_bundle,
                              .flush = run_bundle,
                              .finish = finish_bundle,
                              .figures = plm_node_figures (node) };
  bundle->start_register = plm_stream_register (stream, node.op->start);
  bundle->n_registers = plm_stream_add_column (stream, node.op->end);
  plm_stream_add (stream, &bundle->stage, size);
  stream->open = bundle->n_registers;
  stream->grouping = PLM_GROUPED;
  return stream;
}
