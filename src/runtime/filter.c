#include "runtime/filter.h"

#include "runtime/chunk.h"

static inline void
count_tests (PlmFilter *filter, guint64 n)
{
  filter->stage.work.hash_probes += n * filter->probes;
  filter->stage.work.property_reads += n * filter->property_reads;
}

/* Writes the @n @values that pass to the scratch space, and returns how many they are. */
static guint32
test_values (PlmFilter *filter, const PlanariumTerm *values, guint32 n)
{
  PlanariumTerm *row = filter->stage.worker->row,
                *kept = plm_buffer_reserve (&filter->scratch, filter->stage.worker, n, 0);
  guint32 n_kept = 0;

  for (guint32 i = 0; i < n; i++)
    {
      kept[n_kept] = row[filter->stage.open] = values[i];
      n_kept += filter->keeps (filter, row) != FALSE;
    }
  return n_kept;
}

/* The same by the filter's sift(). */
static guint32
sift_values (PlmFilter *filter, const PlanariumTerm *values, guint32 n)
{
  PlmWorker *worker = filter->stage.worker;
  PlanariumTerm *kept = plm_buffer_reserve (&filter->scratch, worker, (gsize) (1 + filter->n_registers) * n, 0);

  for (gsize c = 0; c < filter->n_registers; c++)
    {
      PlanariumTerm *column = kept + (1 + c) * n, fixed = worker->row[filter->registers[c]];

      if (filter->registers[c] == filter->stage.open)
        memcpy (column, values, n * sizeof *values);
      else
        for (guint32 i = 0; i < n; i++)
          column[i] = fixed;
    }

  guint32 n_kept = filter->sift (filter, kept + n, n, kept);
  for (guint32 i = 0; i < n_kept; i++)
    kept[i] = values[kept[i]];
  return n_kept;
}

static void
filter_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  enum
  {
    MIN_SIFTED = 8
  };
  PlmFilter *filter = (PlmFilter *) stage;

  if (!plm_worker_tick (stage->worker, n))
    return;

  guint32 n_kept = !filter->reads_open                       ? (filter->keeps (filter, stage->worker->row) ? n : 0)
                   : filter->sift != NULL && n >= MIN_SIFTED ? sift_values (filter, values, n)
                                                             : test_values (filter, values, n);
  count_tests (filter, filter->reads_open ? n : 1);
  stage->walks += filter->counts ? n_kept : 0;
  plm_stage_emit (stage, filter->reads_open ? filter->scratch.terms : values, n_kept);
}

static guint32
sift_row_by_row (PlmFilter *filter, const PlanariumTerm *columns, guint32 n, guint32 *kept)
{
  PlanariumTerm *row = filter->stage.worker->row;
  guint32 n_kept = 0;

  for (guint32 i = 0; i < n; i++)
    {
      for (gsize c = 0; c < filter->n_registers; c++)
        row[filter->registers[c]] = columns[c * n + i];
      kept[n_kept] = i;
      n_kept += filter->keeps (filter, row) != FALSE;
    }
  return n_kept;
}

static void
filter_chunk (PlmStage *stage, const PlmChunk *chunk)
{
  PlmFilter *filter = (PlmFilter *) stage;
  gsize n = chunk->n;
  guint32 *owners = plm_buffer_reserve (&filter->scratch, stage->worker, (2 + filter->n_registers) * n, 0);
  PlanariumTerm *values = owners + n, *columns = values + n;
  PlmChunk kept = { chunk->heads, chunk->stride, chunk->n_heads, 0, owners, values };

  if (!plm_worker_tick (stage->worker, n))
    return;
  for (gsize c = 0; c < filter->n_registers; c++)
    plm_chunk_read (chunk, stage, filter->registers[c], (PlmRange){ 0, chunk->n }, columns + c * n, 1);
  kept.n = (filter->sift != NULL ? filter->sift : sift_row_by_row) (filter, columns, chunk->n, owners);
  for (guint32 i = 0; i < kept.n; i++)
    {
      values[i] = chunk->values[owners[i]];
      owners[i] = chunk->owners[owners[i]];
    }
  count_tests (filter, n);
  stage->walks += filter->counts ? kept.n : 0;
  plm_stage_emit_chunk (stage, &kept);
}

void
plm_stream_filter (PlmStream *stream, PlmFilter *filter, gsize size, const guint *registers, guint n)
{
  filter->registers = planarium_arena_copy (stream->execution->arena, guint, registers, n);
  filter->n_registers = n;
  filter->stage.push = filter_slice;
  for (guint i = 0; i < n; i++)
    filter->reads_open |= registers[i] == stream->open;
  filter->stage.push_chunk = filter->reads_open ? filter_chunk : NULL;
  plm_stream_add (stream, &filter->stage, size);
}

guint
plm_count_properties (const PlanariumExpression *condition)
{
  if (condition == NULL)
    return 0;
  return (condition->kind == PLANARIUM_EXPRESSION_PROPERTY || condition->kind == PLANARIUM_EXPRESSION_HAS_LABEL)
         + plm_count_properties (condition->left) + plm_count_properties (condition->right);
}

typedef struct
{
  PlmFilter filter;
  const PlmCondition *condition;
  guint n_later; /* the stages after it, up to the last selection, if one row of a slice will do */
} Selection;

static gboolean
meets_condition (PlmFilter *filter, const PlanariumTerm *row)
{
  return plm_condition_holds (((Selection *) filter)->condition, row);
}

void
plm_stream_select (PlmStream *stream, const PlanariumAtom *filter)
{
  PlmExecution *execution = stream->execution;
  guint *registers = planarium_arena_make (execution->arena, guint, filter->n_args);

  g_assert (filter->kind == PLANARIUM_ATOM_FILTER);
  for (guint j = 0; j < filter->n_args; j++)
    registers[j] = plm_stream_register (stream, filter->args[j]);

  Selection selection = { { .keeps = meets_condition, .property_reads = plm_count_properties (filter->condition) },
                          plm_condition_new (execution->arena, plm_execution_terms (execution), filter->condition,
                                             registers) };
  plm_stream_filter (stream, &selection.filter, sizeof selection, registers, filter->n_args);
}

/* Tests ever more of the values, until one has passed the last selection. */
static void
select_any (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  const PlmStage *last = stage;

  for (guint i = 0; i < ((const Selection *) stage)->n_later; i++)
    last = last->next;

  guint64 passed = last->rows;
  for (guint32 done = 0, piece; done < n && last->rows == passed; done += piece)
    filter_slice (stage, values + done, piece = MIN (done + 2, n - done));
}

void
plm_stream_select_any (PlmStream *stream, const PlmFigures *figures)
{
  Selection *first = NULL;
  guint position = 0;

  for (guint i = 0; i < stream->stages->len; i++)
    {
      Selection *selection = stream->stages->pdata[i];

      if (selection->filter.stage.figures != figures || selection->filter.stage.push != filter_slice)
        continue;
      if (first == NULL && selection->filter.reads_open)
        {
          first = selection;
          position = i;
        }
      if (first != NULL)
        first->n_later = i - position;
    }
  if (first != NULL)
    first->filter.stage.push = select_any;
}
