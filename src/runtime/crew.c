#include "runtime/crew.h"

/* In microseconds. */
enum
{
  HANDING_OVER = 40, /* a few times what it takes to share work with a helper that waits */
  STARTING = 500,    /* and with a new one */
  PATIENCE = 2000,   /* for so long, waiting is busy */
  NAP = 50
};

typedef enum
{
  ABSENT, /* its thread, if it had one, ends */
  CLAIMED,
  WORKING,
  DONE,
  IDLE
} State;

struct PlmHelper
{
  int state;
  GThread *thread;
  GThreadFunc run;
  gpointer data;
};

struct PlmCrew
{
  guint n;
  guint solo_us; /* since a helper was last called */
  PlmHelper helpers[];
};

static State
state_of (const PlmHelper *helper)
{
  return __atomic_load_n (&helper->state, __ATOMIC_ACQUIRE);
}

static void
set_state (PlmHelper *helper, State state)
{
  __atomic_store_n (&helper->state, state, __ATOMIC_RELEASE);
}

static gboolean
change_state (PlmHelper *helper, int from, State to)
{
  return __atomic_compare_exchange_n (&helper->state, &from, to, FALSE, __ATOMIC_ACQ_REL, __ATOMIC_RELAXED);
}

/* One round of a wait that began at @since. Returns whether there is patience left. */
static gboolean
pause_briefly (gint64 since)
{
  gboolean is_patient = g_get_monotonic_time () - since < PATIENCE;

  if (is_patient)
    g_thread_yield ();
  else
    g_usleep (NAP);
  return is_patient;
}

static gpointer
serve (gpointer data)
{
  PlmHelper *helper = data;

  while (state_of (helper) == WORKING)
    {
      helper->run (helper->data);
      set_state (helper, DONE);
      for (gint64 since = g_get_monotonic_time (); state_of (helper) != WORKING && state_of (helper) != ABSENT;)
        if (!pause_briefly (since) && change_state (helper, IDLE, ABSENT))
          return NULL;
    }
  return NULL;
}

static void
dismiss (gpointer data)
{
  PlmCrew *crew = data;

  for (guint i = 0; i < crew->n; i++)
    set_state (&crew->helpers[i], ABSENT);
  for (guint i = 0; i < crew->n; i++)
    g_clear_pointer (&crew->helpers[i].thread, g_thread_join);
}

PlmCrew *
plm_crew_new (PlanariumArena *arena, guint n)
{
  PlmCrew *crew = planarium_arena_alloc (arena, sizeof *crew + n * sizeof *crew->helpers);

  crew->n = n;
  return planarium_arena_adopt (arena, crew, dismiss);
}

gboolean
plm_crew_is_worth_calling (PlmCrew *crew, double alone_ms)
{
  return crew->n > 0 && 1000 * alone_ms > HANDING_OVER
         && (state_of (crew->helpers) == IDLE
             || 1000 * alone_ms + __atomic_load_n (&crew->solo_us, __ATOMIC_RELAXED) > STARTING);
}

void
plm_crew_note_solo (PlmCrew *crew, double alone_ms)
{
  if (1000 * alone_ms > HANDING_OVER)
    __atomic_fetch_add (&crew->solo_us, (guint) MIN (1000 * alone_ms, STARTING), __ATOMIC_RELAXED);
}

PlmHelper *
plm_crew_call (PlmCrew *crew, GThreadFunc run, gpointer data)
{
  __atomic_store_n (&crew->solo_us, 0, __ATOMIC_RELAXED);
  for (PlmHelper *helper = crew->helpers; helper < crew->helpers + crew->n; helper++)
    {
      gboolean waits = change_state (helper, IDLE, CLAIMED);

      if (!waits && !change_state (helper, ABSENT, CLAIMED))
        continue;
      if (!waits)
        g_clear_pointer (&helper->thread, g_thread_join);
      helper->run = run;
      helper->data = data;
      set_state (helper, WORKING);
      if (waits || (helper->thread = g_thread_try_new ("worker", serve, helper, NULL)) != NULL)
        return helper;
      set_state (helper, ABSENT);
      break;
    }
  return NULL;
}

void
plm_helper_wait (PlmHelper *helper)
{
  for (gint64 since = g_get_monotonic_time (); state_of (helper) != DONE;)
    pause_briefly (since);
  set_state (helper, IDLE);
}
