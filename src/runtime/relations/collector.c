/* From streams to relations. */

#include "base/memory/pages.h"
#include "runtime/chunk.h"
#include "runtime/relations/relation.h"

#include <string.h>

static void
clear_piece (gpointer piece)
{
  g_clear_pointer (&((PlmCollector *) piece)->cells, g_free);
}

PlmCollector *
plm_collector_new (PlmExecution *execution, guint n_columns)
{
  PlmCollector model = { .execution = execution, .width = MAX (n_columns, 1), .n_columns = n_columns };

  return planarium_arena_adopt (execution->arena, planarium_arena_copy (execution->arena, PlmCollector, &model, 1),
                                clear_piece);
}

static gboolean
can_hold (PlanariumLimits *limits, gsize n_rows, gsize more_bytes)
{
  if (n_rows >= G_MAXUINT32)
    planarium_limits_stop (limits, PLANARIUM_ERROR_MEMORY,
                           "a stored result exceeds the limit of 2³² rows; try another plan");
  return !plm_limits_reached (limits) && plm_limits_reserve (limits, more_bytes);
}

static gboolean
grow (PlmCollector *collector, gsize needed)
{
  PlanariumLimits *limits = collector->execution->context->limits;
  gsize capacity = MAX (MAX (needed, 2 * collector->capacity), 1024),
        row_bytes = collector->width * sizeof (PlanariumTerm);

  if (!can_hold (limits, needed, (capacity - collector->capacity) * row_bytes))
    return FALSE;

  PlanariumTerm *cells = g_try_realloc (collector->cells, capacity * row_bytes);
  if (cells == NULL)
    {
      planarium_limits_stop (limits, PLANARIUM_ERROR_MEMORY, "the system has no more memory to give");
      return FALSE;
    }
  collector->cells = cells;
  collector->capacity = capacity;
  return TRUE;
}

PlanariumTerm *
plm_collector_extend (PlmCollector *collector, gsize n)
{
  if (collector->n_rows + n > collector->capacity && !grow (collector, collector->n_rows + n))
    return NULL;
  collector->n_rows += n;
  return collector->cells + (collector->n_rows - n) * collector->width;
}

void
plm_collector_add (const PlanariumTerm *row, gpointer data)
{
  PlmCollector *collector = data;
  PlanariumTerm *cells = plm_collector_extend (collector, 1);

  for (guint c = 0; cells != NULL && c < collector->width; c++)
    cells[c] = c < collector->n_columns ? row[c] : 0;
}

typedef struct
{
  PlmStage stage;
  const guint *registers;
  PlmCollector *shared;
  PlmCollector own;
} Store;

static void
store_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Store *store = (Store *) stage;
  gsize width = store->own.width;
  PlanariumTerm *cells = plm_collector_extend (&store->own, n);

  if (cells == NULL)
    {
      plm_worker_poll (stage->worker);
      return;
    }
  for (gsize c = 0; c < width; c++)
    {
      guint from = c < store->own.n_columns ? store->registers[c] : PLM_NO_REGISTER;
      PlanariumTerm fixed = stage->worker->row[from];

      if (from == stage->open)
        for (gsize i = 0; i < n; i++)
          cells[i * width + c] = values[i];
      else
        for (gsize i = 0; i < n; i++)
          cells[i * width + c] = fixed;
    }
}

static void
store_chunk (PlmStage *stage, const PlmChunk *chunk)
{
  Store *store = (Store *) stage;
  PlanariumTerm *cells = plm_collector_extend (&store->own, chunk->n);

  if (cells == NULL)
    plm_worker_poll (stage->worker);
  for (guint c = 0; cells != NULL && c < store->own.width; c++)
    plm_chunk_read (chunk, stage, c < store->own.n_columns ? store->registers[c] : PLM_NO_REGISTER,
                    (PlmRange){ 0, chunk->n }, cells + c, store->own.width);
}

static void
hand_over (PlmStage *stage)
{
  Store *store = (Store *) stage;

  if (store->shared->cells == NULL)
    {
      store->own.more = store->shared->more;
      *store->shared = store->own;
      return;
    }

  PlanariumTerm *cells = store->own.n_rows > 0 ? plm_collector_extend (store->shared, store->own.n_rows) : NULL;
  if (cells != NULL)
    memcpy (cells, store->own.cells, store->own.n_rows * store->own.width * sizeof *cells);
  g_free (store->own.cells);
}

static void
link_rows (PlmStage *stage)
{
  Store *store = (Store *) stage;
  PlmCollector *piece = planarium_arena_copy (store->own.execution->arena, PlmCollector, &store->own, 1);

  planarium_arena_adopt (store->own.execution->arena, piece, clear_piece);
  piece->more = store->shared->more;
  store->shared->more = piece;
}

static void
store_rows (PlmCollector *collector, PlmStream *stream, const guint *registers, void (*finish) (PlmStage *stage))
{
  Store store = { { .push = store_slice, .push_chunk = store_chunk, .finish = finish },
                  registers,
                  collector,
                  { collector->execution, collector->width, collector->n_columns } };

  plm_stream_run (stream, &store.stage, sizeof store);
}

void
plm_collector_run (PlmCollector *collector, PlmStream *stream, const guint *registers)
{
  store_rows (collector, stream, registers, hand_over);
}

/* Which of @n columns is stored at position @i, if that at @open comes last. */
static guint
stored_at (guint i, guint n, gint open)
{
  return open < 0 || i < (guint) open ? i : i + 1 < n ? i + 1 : (guint) open;
}

void
plm_collector_gather (PlmCollector *collector, PlmStream *stream, gint open)
{
  guint *registers = planarium_arena_make (stream->execution->arena, guint, stream->n_columns);

  for (guint i = 0; i < stream->n_columns; i++)
    registers[i] = stream->registers[stored_at (i, stream->n_columns, open)];
  store_rows (collector, stream, registers, link_rows);
}

gsize
plm_collector_count (const PlmCollector *collector)
{
  gsize n_rows = 0;

  for (const PlmCollector *piece = collector; piece != NULL; piece = piece->more)
    n_rows += piece->n_rows;
  return n_rows;
}

const PlmRelation *
plm_collector_finish (PlmCollector *collector)
{
  PlmExecution *execution = collector->execution;
  PlmRelation *relation = planarium_arena_make (execution->arena, PlmRelation, 1);
  gsize n_rows = plm_collector_count (collector);

  if (!can_hold (execution->context->limits, n_rows, n_rows * collector->width * sizeof (PlanariumTerm)))
    n_rows = 0;
  relation->n_columns = collector->n_columns;
  relation->columns = planarium_arena_make (execution->arena, PlanariumTerm *, collector->width);
  for (guint c = 0; c < collector->width; c++)
    relation->columns[c] = planarium_arena_adopt (
        execution->arena, plm_grow_scattered (NULL, 0, (n_rows + 1) * sizeof (PlanariumTerm)), g_free);
  if (n_rows > 0)
    plm_relation_fill (relation, collector, n_rows);
  plm_execution_count (execution,
                       (PlmWork){ .bytes_kept = sizeof (PlanariumTerm) * relation->n_rows * relation->n_columns });
  for (PlmCollector *piece = collector; piece != NULL; piece = piece->more)
    clear_piece (piece);
  return relation;
}

PlmStream *
plm_collector_scan (PlmCollector *collector, const PlanariumArg *columns, gint open)
{
  PlanariumArg *names = planarium_arena_make (collector->execution->arena, PlanariumArg, collector->n_columns);

  for (guint i = 0; i < collector->n_columns; i++)
    names[i] = columns[stored_at (i, collector->n_columns, open)];

  PlmStream *stream = plm_relation_scan (collector->execution, plm_collector_finish (collector), names);
  plm_stream_keep (stream, columns, collector->n_columns);
  return stream;
}
