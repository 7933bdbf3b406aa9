#include "runtime/tasks.h"

#include "runtime/crew.h"

/* With fewer, a thread would take longer to start than it saves. */
enum
{
  TASKS_PER_THREAD = 2
};

void
plm_run_parts (const PlmExecution *execution, GThreadFunc run, gpointer parts, gsize part_size, guint n)
{
  PlmHelper **helpers = g_newa0 (PlmHelper *, n);

  for (guint i = 1; i < n; i++)
    helpers[i] = plm_crew_call (execution->crew, run, (char *) parts + i * part_size);
  for (guint i = 0; i < n; i++)
    if (helpers[i] != NULL)
      plm_helper_wait (helpers[i]);
    else
      run ((char *) parts + i * part_size);
}

typedef struct
{
  PlanariumLimits *limits;
  void (*run) (gpointer data, guint task);
  gpointer data;
  guint n, next;
} Tasks;

static gpointer
work (gpointer data)
{
  Tasks *tasks = data;

  for (guint task; (task = __atomic_fetch_add (&tasks->next, 1, __ATOMIC_RELAXED)) < tasks->n
                   && planarium_limits_poll (tasks->limits);)
    tasks->run (tasks->data, task);
  return NULL;
}

gboolean
plm_run_tasks (const PlmExecution *execution, guint n, void (*run) (gpointer data, guint task), gpointer data)
{
  Tasks tasks = { .limits = execution->context->limits, .run = run, .data = data, .n = n };

  plm_run_parts (execution, work, &tasks, 0, CLAMP (n / TASKS_PER_THREAD, 1, execution->context->threads));
  return !plm_limits_reached (tasks.limits);
}

guint32
plm_close_gaps (guint32 *items, const PlmRange *ranges, guint n)
{
  guint32 length = 0;

  for (const PlmRange *range = ranges; range < ranges + n; range++)
    {
      if (length < range->begin)
        memmove (items + length, items + range->begin, (range->end - range->begin) * sizeof *items);
      length += range->end - range->begin;
    }
  return length;
}
