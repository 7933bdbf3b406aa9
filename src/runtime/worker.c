/* Runs a stream. Threads take ranges of the source's items; answers and edge walks do not depend on who takes which. */

#include "runtime/crew.h"
#include "runtime/monitor.h"

#include <string.h>

enum
{
  CREDIT = 1 << 16,
  MIN_CREDIT = 1 << 12,
  WALKS_PER_TICK = 16, /* at most, in any stage */
  PUNCTUAL_CREDIT = 16,
  MAX_CHUNK = 1024,
  CHUNKS = 256,
  RAMP = 8,
  FIRST_BUFFER = 2048
};

typedef struct PlmSchedule
{
  const PlmStream *stream;
  guint32 chunk;
  gboolean ramps; /* the first chunks are smaller, since hubs tend to have the lowest ids */
  guint32 next;
  double start_ms;
  const PlmWorker *leader; /* the calling thread's */
  GPtrArray *hands;        /* the first is the calling thread's, which alone adds to them */
} Schedule;

typedef struct
{
  PlmWorker worker;
  double start_ms;
  PlmHelper *thread;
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

/* Adds what the running stages have done to the plan's figures or, with a @sign of −1, takes it off again. */
static void
book (const Schedule *schedule, guint64 sign)
{
  for (guint h = 0; h < schedule->hands->len; h++)
    for (const PlmStage *stage = ((Hand *) schedule->hands->pdata[h])->worker.stages; stage != NULL;
         stage = stage->next)
      {
        for (guint i = 0; stage->ends != NULL && i < stage->ends->len; i++)
          ((PlmFigures *) stage->ends->pdata[i])->rows += sign * stage->rows;
        if (stage->figures != NULL)
          stage->figures->walks += sign * stage->walks;
      }
}

static gboolean
leads (const PlmWorker *worker)
{
  return worker == worker->schedule->leader;
}

static void
heed_alarm (PlmWorker *worker)
{
  PlmExecution *execution = worker->execution;

  if (!leads (worker))
    {
      plm_monitor_wait (execution);
      return;
    }
  plm_monitor_suspend (execution);
  if (plm_monitor_left (execution) == 0)
    {
      book (worker->schedule, 1);
      execution->monitor->review (execution->monitor);
      book (worker->schedule, -1);
    }
  plm_monitor_resume (execution->monitor);
}

static gboolean
must_stop (const PlmExecution *execution)
{
  return !planarium_limits_poll (execution->context->limits) || g_atomic_int_get (&execution->enough);
}

static gint64
next_credit (const PlmExecution *execution)
{
  guint64 left = plm_monitor_left (execution);

  if (execution->monitor != NULL && execution->monitor->punctual)
    return (gint64) CLAMP (left / WALKS_PER_TICK, PUNCTUAL_CREDIT, CREDIT);
  return (gint64) CLAMP (left, MIN_CREDIT, CREDIT);
}

static void call_for_help (PlmWorker *worker);

gboolean
plm_worker_poll (PlmWorker *worker)
{
  if (worker->stopped)
    return FALSE;
  report_walks (worker);
  if (plm_monitor_left (worker->execution) == 0 && worker->schedule != NULL && !must_stop (worker->execution))
    heed_alarm (worker);
  worker->stopped = must_stop (worker->execution);
  worker->credit = worker->stopped ? 0 : next_credit (worker->execution);
  call_for_help (worker);
  return !worker->stopped;
}

void
plm_buffer_grow (PlmBuffer *buffer, PlmWorker *worker, gsize n, gsize kept)
{
  const PlanariumTerm *old = buffer->terms;

  buffer->capacity = MAX (n + 1, MAX (2 * buffer->capacity, FIRST_BUFFER));
  buffer->terms = planarium_arena_adopt (worker->arena, g_new (PlanariumTerm, buffer->capacity), g_free);
  if (kept > 0)
    memcpy (buffer->terms, old, kept * sizeof *old);
}

static Hand *
hire (Schedule *schedule)
{
  const PlmStream *stream = schedule->stream;
  PlanariumArena *arena = planarium_arena_new ();
  Hand *hand = planarium_arena_make (arena, Hand, 1);
  PlmStage **link = &hand->worker.stages;

  g_ptr_array_add (schedule->hands, hand);
  hand->start_ms = plm_now_ms ();
  hand->worker = (PlmWorker){ stream->execution, arena,
                              planarium_arena_copy (arena, PlanariumTerm, stream->row->data, stream->row->len),
                              .schedule = schedule };
  for (guint i = 0; i < stream->stages->len; i++)
    {
      const PlmStage *model = stream->stages->pdata[i];
      PlmStage *stage = planarium_arena_memdup (arena, model, model->size);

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
  Schedule *schedule = hand->worker.schedule;
  guint32 n_items = schedule->stream->n_items, begin = __atomic_load_n (&schedule->next, __ATOMIC_RELAXED), end;

  do
    end = begin + MIN (n_items - begin, schedule->ramps ? MIN (schedule->chunk, 1 + begin / RAMP) : schedule->chunk);
  while (!__atomic_compare_exchange_n (&schedule->next, &begin, end, FALSE, __ATOMIC_RELAXED, __ATOMIC_RELAXED));
  if (begin == end || !plm_worker_tick (&hand->worker, end - begin))
    return FALSE;
  hand->worker.stages->scan (hand->worker.stages, begin, end);
  return end < n_items;
}

static void
flush (Hand *hand)
{
  for (PlmStage *stage = hand->worker.stages; stage != NULL; stage = stage->next)
    if (stage->flush != NULL)
      stage->flush (stage);
  hand->worker.busy_ms = plm_now_ms () - hand->start_ms;
}

static gpointer
work (gpointer hand)
{
  while (take_chunk (hand))
    continue;
  flush (hand);
  plm_monitor_discharge (((Hand *) hand)->worker.execution->monitor, FALSE);
  return NULL;
}

/* Starts the other threads, once the stream has run for a while and has items left. */
static void
call_for_help (PlmWorker *worker)
{
  Schedule *schedule = worker->hiring;

  if (schedule == NULL || !plm_crew_is_worth_calling (worker->execution->crew, plm_now_ms () - schedule->start_ms))
    return;
  worker->hiring = NULL;
  while (schedule->hands->len < worker->execution->context->threads
         && __atomic_load_n (&schedule->next, __ATOMIC_RELAXED) < schedule->stream->n_items)
    {
      Hand *helper = hire (schedule);

      plm_monitor_enlist (worker->execution->monitor, FALSE);
      helper->thread = plm_crew_call (worker->execution->crew, work, helper);
      if (helper->thread == NULL)
        plm_monitor_discharge (worker->execution->monitor, FALSE);
    }
}

static void
dismiss (Hand *hand)
{
  for (PlmStage *stage = hand->worker.stages; stage != NULL; stage = stage->next)
    {
      if (stage->finish != NULL)
        stage->finish (stage);
      for (guint i = 0; stage->ends != NULL && i < stage->ends->len; i++)
        ((PlmFigures *) stage->ends->pdata[i])->rows += stage->rows;
      if (stage->figures == NULL)
        continue;
      stage->figures->walks += stage->walks;
      plm_work_add (&stage->figures->work, stage->work);
    }
  report_walks (&hand->worker);
  planarium_arena_free (hand->worker.arena);
}

void
plm_stream_run (PlmStream *stream, const PlmStage *sink, gsize size)
{
  guint threads = stream->execution->context->threads;
  guint32 chunk = stream->chunk > 0 ? stream->chunk
                  : threads == 1    ? MAX_CHUNK
                                    : CLAMP (stream->n_items / CHUNKS, 1, MAX_CHUNK);
  g_autoptr (GPtrArray) hands = g_ptr_array_new_with_free_func ((GDestroyNotify) dismiss);
  Schedule schedule = { stream,
                        stream->whole ? stream->n_items : chunk,
                        threads > 1 && !stream->whole && stream->chunk == 0,
                        0,
                        plm_now_ms (),
                        .hands = hands };

  plm_stream_add (stream, sink, size);

  Hand *own = hire (&schedule);
  own->worker.hiring = threads > 1 ? &schedule : NULL;
  schedule.leader = &own->worker;
  plm_monitor_enlist (stream->execution->monitor, TRUE);
  while (take_chunk (own))
    call_for_help (&own->worker);
  own->worker.hiring = NULL;
  flush (own);
  plm_monitor_discharge (stream->execution->monitor, TRUE);
  if (hands->len == 1)
    plm_crew_note_solo (stream->execution->crew, own->worker.busy_ms);
  for (guint i = 1; i < hands->len; i++)
    if (((Hand *) hands->pdata[i])->thread != NULL)
      plm_helper_wait (((Hand *) hands->pdata[i])->thread);
    else
      flush (hands->pdata[i]);
}
