/* Runs a stream. Threads take ranges of the source's items; answers and edge walks do not depend on who takes which. */

#include "exec/stream.h"

#include <string.h>

enum
{
  CREDIT = 1 << 16,
  MAX_CHUNK = 1024,
  CHUNKS = 256,
  FIRST_BUFFER = 2048
};

/* Starting a thread costs about a fifth of this, so shorter streams stay on one. */
static const double SOLO_MS = 0.5;

typedef struct
{
  const PlmStream *stream;
  guint32 chunk;
  guint64 next;
} Schedule;

typedef struct
{
  PlmWorker worker;
  Schedule *schedule;
  GThread *thread;
} Hand;

static void
report_walks (PlmWorker *worker)
{
  PlmExecution *execution = worker->execution;
  guint64 walks = 0;

  for (const PlmStage *stage = worker->stages; stage != NULL; stage = stage->next)
    walks += stage->walks;

  guint64 total = __atomic_add_fetch (&execution->walks, walks - worker->reported_walks, __ATOMIC_RELAXED);
  worker->reported_walks = walks;
  if (execution->max_walks > 0 && total > execution->max_walks)
    g_atomic_int_set (&execution->enough, TRUE);
}

gboolean
plm_worker_poll (PlmWorker *worker)
{
  if (worker->stopped)
    return FALSE;
  report_walks (worker);
  worker->stopped =
      !plm_limits_poll (worker->execution->context->limits) || g_atomic_int_get (&worker->execution->enough);
  worker->credit = worker->stopped ? 0 : CREDIT;
  return !worker->stopped;
}

void
plm_buffer_grow (PlmBuffer *buffer, PlmWorker *worker, gsize n, gsize kept)
{
  const PlmTerm *old = buffer->terms;

  buffer->capacity = MAX (n + 1, MAX (2 * buffer->capacity, FIRST_BUFFER));
  buffer->terms = plm_arena_adopt (worker->arena, g_new (PlmTerm, buffer->capacity), g_free);
  if (kept > 0)
    memcpy (buffer->terms, old, kept * sizeof *old);
}

static Hand *
hire (Schedule *schedule)
{
  const PlmStream *stream = schedule->stream;
  PlmArena *arena = plm_arena_new ();
  Hand *hand = plm_arena_make (arena, Hand, 1);
  PlmStage **link = &hand->worker.stages;

  hand->schedule = schedule;
  hand->worker =
      (PlmWorker){ stream->execution, arena, plm_arena_copy (arena, PlmTerm, stream->row->data, stream->row->len) };
  for (guint i = 0; i < stream->stages->len; i++)
    {
      const PlmStage *model = stream->stages->pdata[i];
      PlmStage *stage = plm_arena_memdup (arena, model, model->size);

      stage->worker = &hand->worker;
      if (stage->start != NULL)
        stage->start (stage);
      *link = stage;
      link = &stage->next;
    }
  return hand;
}

static gboolean
take_chunk (Hand *hand)
{
  Schedule *schedule = hand->schedule;
  guint64 begin = __atomic_fetch_add (&schedule->next, schedule->chunk, __ATOMIC_RELAXED);
  guint64 end = MIN (begin + schedule->chunk, schedule->stream->n_items);

  if (begin >= end || !plm_worker_tick (&hand->worker, end - begin))
    return FALSE;
  hand->worker.stages->scan (hand->worker.stages, (guint32) begin, (guint32) end);
  return end < schedule->stream->n_items;
}

static void
flush (Hand *hand)
{
  for (PlmStage *stage = hand->worker.stages; stage != NULL; stage = stage->next)
    if (stage->flush != NULL)
      stage->flush (stage);
}

static gpointer
work (gpointer hand)
{
  while (take_chunk (hand))
    continue;
  flush (hand);
  return NULL;
}

static void
dismiss (Hand *hand)
{
  for (PlmStage *stage = hand->worker.stages; stage != NULL; stage = stage->next)
    {
      if (stage->finish != NULL)
        stage->finish (stage);
      if (stage->figures != NULL)
        stage->figures->walks += stage->walks;
    }
  report_walks (&hand->worker);
  plm_arena_free (hand->worker.arena);
}

void
plm_stream_run (PlmStream *stream, const PlmStage *sink, gsize size)
{
  guint threads = stream->execution->context->threads;
  guint32 chunk = stream->chunk > 0 ? stream->chunk
                  : threads == 1    ? MAX_CHUNK
                                    : CLAMP (stream->n_items / CHUNKS, 1, MAX_CHUNK);
  Schedule schedule = { stream, stream->whole ? stream->n_items : chunk, 0 };
  g_autoptr (GPtrArray) hands = g_ptr_array_new_with_free_func ((GDestroyNotify) dismiss);
  double start = plm_now_ms ();

  plm_stream_add (stream, sink, size);
  g_ptr_array_add (hands, hire (&schedule));
  while (take_chunk (hands->pdata[0]))
    while (hands->len < threads && plm_now_ms () - start > SOLO_MS)
      {
        Hand *hand = hire (&schedule);

        hand->thread = g_thread_try_new ("worker", work, hand, NULL);
        g_ptr_array_add (hands, hand);
      }
  flush (hands->pdata[0]);
  for (guint i = 1; i < hands->len; i++)
    if (((Hand *) hands->pdata[i])->thread != NULL)
      g_thread_join (((Hand *) hands->pdata[i])->thread);
    else
      flush (hands->pdata[i]);
}

void
plm_run_parts (GThreadFunc run, gpointer parts, gsize part_size, guint n)
{
  g_autofree GThread **threads = g_new0 (GThread *, n);

  for (guint i = 1; i < n; i++)
    threads[i] = g_thread_try_new ("worker", run, (char *) parts + i * part_size, NULL);
  for (guint i = 0; i < n; i++)
    if (threads[i] != NULL)
      g_thread_join (threads[i]);
    else
      run ((char *) parts + i * part_size);
}
