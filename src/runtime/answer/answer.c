#include "runtime/answer/answer.h"

#include "runtime/answer/checksum.h"
#include "runtime/answer/order.h"
#include "runtime/chunk.h"

static PlmTerms
terms_of (const PlmAnswer *answer)
{
  return (PlmTerms){ answer->evaluator->graph, answer->evaluator->pool };
}

static gboolean
is_full (const PlmAnswer *answer)
{
  return answer->statement->limited && answer->count >= answer->statement->limit;
}

void
plm_answer_begin (PlmAnswer *answer, const PlmStatement *statement, PlmEvaluator *evaluator)
{
  *answer = (PlmAnswer){ .visit = answer->visit,
                         .data = answer->data,
                         .consume = answer->consume,
                         .statement = statement,
                         .evaluator = evaluator };
  if (statement->n_sort_keys > 0)
    answer->kept = g_array_new (FALSE, FALSE, statement->query->n_head * sizeof (PlanariumTerm));
  g_mutex_init (&answer->lock);
}

static void
deliver (PlmAnswer *answer, const PlanariumTerm *row)
{
  guint64 sum = PLM_ROW_SEED;

  if (is_full (answer) || plm_limits_reached (answer->evaluator->context->limits))
    return;
  if (answer->skipped < answer->statement->skip)
    {
      answer->skipped++;
      return;
    }
  for (guint c = 0; c < answer->statement->n_columns; c++)
    sum += plm_column_weight (c) * plm_hash_term (terms_of (answer), row[c]);
  answer->checksum += plm_mix_row (sum);
  answer->count++;
  if (answer->visit != NULL)
    answer->visit (row, answer->data);
}

/* The array doubles as its size passes a power of two. */
static void
keep (PlmAnswer *answer, const PlanariumTerm *row)
{
  PlanariumLimits *limits = answer->evaluator->context->limits;
  gsize width = g_array_get_element_size (answer->kept), size = answer->kept->len * width;
  gboolean grows = g_bit_storage (size + width - 1) > g_bit_storage (size - 1);

  if (!plm_limits_reached (limits) && (!grows || plm_limits_reserve (limits, size)))
    g_array_append_vals (answer->kept, row, 1);
}

void
plm_answer_add (const PlanariumTerm *row, gpointer data)
{
  PlmAnswer *answer = data;

  if (answer->kept != NULL)
    keep (answer, row);
  else
    deliver (answer, row);
}

typedef struct
{
  PlmStage stage;
  PlmAnswer *answer;
  const guint *registers;
  guint n_registers;
  guint64 count, checksum;
  PlmHashCache cache;
} Sink;

static void
start_sums (PlmStage *stage)
{
  plm_hash_cache_init (&((Sink *) stage)->cache, stage->worker->arena);
}

/* For an answer that is only counted and summed, which needs no lock. */
static void
sum_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Sink *sink = (Sink *) stage;
  PlmTerms terms = plm_execution_terms (stage->worker->execution);
  guint64 base = PLM_ROW_SEED, weight = 0;

  for (guint c = 0; c < sink->n_registers; c++)
    if (sink->registers[c] == stage->open)
      weight += plm_column_weight (c);
    else
      base += plm_column_weight (c) * plm_hash_term (terms, stage->worker->row[sink->registers[c]]);
  if (weight == 0)
    sink->checksum += n * plm_mix_row (base);
  else if (n <= PLM_SHORT_SLICE)
    for (guint32 i = 0; i < n; i++)
      sink->checksum += plm_mix_row (base + weight * plm_hash_term (terms, values[i]));
  else if (n < PLM_LONG_SLICE || sink->count == 0)
    sink->checksum += plm_checksum_slice (terms, base, weight, values, n);
  else
    sink->checksum += plm_checksum_long_slice (&sink->cache, terms, base, weight, values, n);
  sink->count += n;
}

static void
sum_chunk (PlmStage *stage, const PlmChunk *chunk)
{
  Sink *sink = (Sink *) stage;
  PlmTerms terms = plm_execution_terms (stage->worker->execution);
  guint64 *bases = g_newa (guint64, chunk->n_heads), base = PLM_ROW_SEED, weight = 0;

  for (guint c = 0; c < sink->n_registers; c++)
    if (sink->registers[c] == stage->open)
      weight += plm_column_weight (c);
    else if (sink->registers[c] > stage->open)
      base += plm_column_weight (c) * plm_hash_term (terms, stage->worker->row[sink->registers[c]]);
  for (guint32 head = 0; head < chunk->n_heads; head++)
    bases[head] = base;
  for (guint c = 0; c < sink->n_registers; c++)
    if (sink->registers[c] < stage->open)
      plm_checksum_add_column (terms, plm_column_weight (c), chunk->heads + sink->registers[c] * chunk->stride,
                               chunk->n_heads, bases);
  sink->checksum += plm_checksum_rows (terms, bases, chunk->owners, weight, chunk->values, chunk->n);
  sink->count += chunk->n;
}

static void
report_sums (PlmStage *stage)
{
  Sink *sink = (Sink *) stage;

  sink->answer->count += sink->count;
  sink->answer->checksum += sink->checksum;
}

static void
add_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Sink *sink = (Sink *) stage;
  PlanariumTerm *row = g_newa (PlanariumTerm, sink->n_registers + 1), *registers = stage->worker->row;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&sink->answer->lock);

  for (guint32 i = 0; i < n && plm_worker_tick (stage->worker, 16); i++)
    {
      registers[stage->open] = values[i];
      for (guint c = 0; c < sink->n_registers; c++)
        row[c] = registers[sink->registers[c]];
      plm_answer_add (row, sink->answer);
      if (!is_full (sink->answer))
        continue;
      g_atomic_int_set (&stage->worker->execution->enough, TRUE);
      plm_worker_poll (stage->worker);
    }
}

void
plm_answer_drain (PlmAnswer *answer, PlmStream *stream)
{
  const PlmStatement *statement = answer->statement;
  Sink sink = { { .push = add_slice }, answer, stream->registers, stream->n_columns };
  gboolean as_they_come = !statement->limited && statement->n_sort_keys == 0;

  if (as_they_come && answer->consume != NULL)
    {
      answer->count = answer->consume (stream, answer->data);
      return;
    }
  if (answer->visit == NULL && as_they_come)
    {
      sink.stage = (PlmStage){ .push = sum_slice, .push_chunk = sum_chunk, .start = start_sums, .finish = report_sums };
      sink.n_registers = MIN (statement->n_columns, stream->n_columns);
    }
  plm_stream_run (stream, &sink.stage, sizeof sink);
}

/* Ties are broken by the columns that are shown, so that every plan gives the same rows under a LIMIT. */
static GArray *
list_sort_keys (const PlmStatement *statement)
{
  GArray *keys = g_array_new (FALSE, FALSE, sizeof (PlanariumSortKey));

  g_array_append_vals (keys, statement->sort_keys, statement->n_sort_keys);
  for (guint c = 0; c < statement->n_columns && !statement->sorted; c++)
    g_array_append_vals (keys, &(PlanariumSortKey){ .column = c }, 1);
  return keys;
}

static void
deliver_in_order (PlmAnswer *answer, const GArray *kept)
{
  enum
  {
    POLL_EVERY = 4096
  };
  PlanariumLimits *limits = answer->evaluator->context->limits;
  const PlanariumTerm *rows = (const PlanariumTerm *) kept->data;
  g_autoptr (GArray) keys = list_sort_keys (answer->statement);
  g_autofree guint32 *order = plm_order_rows (
      terms_of (answer), (PlmOrder){ .n_keys = keys->len, .keys = (const PlanariumSortKey *) keys->data },
      (PlmRowArray){ .cells = rows, .n_rows = kept->len, .width = answer->statement->query->n_head }, limits);

  for (guint32 i = 0; order != NULL && i < kept->len && (i % POLL_EVERY != 0 || planarium_limits_poll (limits)); i++)
    deliver (answer, rows + (gsize) order[i] * answer->statement->query->n_head);
}

void
plm_answer_end (PlmAnswer *answer)
{
  g_autoptr (GArray) kept = g_steal_pointer (&answer->kept);

  g_mutex_clear (&answer->lock);
  if (kept != NULL && !plm_limits_reached (answer->evaluator->context->limits))
    deliver_in_order (answer, kept);
}

char *
plm_format_checksum (guint64 checksum)
{
  return g_strdup_printf ("%016" G_GINT64_MODIFIER "x", checksum);
}
