#include "base/limits.h"

#include "base/memory/meter.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define LOAD(field) __atomic_load_n (&(field), __ATOMIC_RELAXED)
#define STORE(field, value) __atomic_store_n (&(field), value, __ATOMIC_RELAXED)

/* Memory is measured again before work at full speed could have filled what is left. */
enum
{
  FASTEST_BYTES_PER_US = 8 << 10,
  SHORTEST_INTERVAL_US = 250,
  LONGEST_INTERVAL_US = 10000,
  REPRIEVE_US = 150000,
  SMALL_ALLOCATION = 1 << 20
};

double
plm_now_ms (void)
{
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return (double) now.tv_sec * 1e3 + (double) now.tv_nsec / 1e6;
}

gsize
plm_peak_bytes (void)
{
  g_autofree char *status = NULL;
  const char *line = g_file_get_contents ("/proc/self/status", &status, NULL, NULL) ? strstr (status, "VmHWM:") : NULL;

  return line != NULL ? g_ascii_strtoull (line + strlen ("VmHWM:"), NULL, 10) * 1024 : 0;
}

void
plm_peak_bytes_reset (void)
{
  int file = open ("/proc/self/clear_refs", O_WRONLY | O_CLOEXEC);

  if (file < 0)
    return;
  if (write (file, "5", 1) != 1)
    g_debug ("the peak of memory covers earlier work too");
  close (file);
}

GError *
plm_timeout_error (double timeout)
{
  return g_error_new (PLANARIUM_ERROR, PLANARIUM_ERROR_TIMEOUT, "the time-out of %g s was reached; raise --timeout",
                      timeout);
}

GError *
plm_memory_error (gsize memory)
{
  g_autofree char *size = g_format_size_full (memory, G_FORMAT_SIZE_IEC_UNITS);

  return g_error_new (PLANARIUM_ERROR, PLANARIUM_ERROR_MEMORY, "the memory limit of %s was reached; raise --memory",
                      size);
}

void
planarium_limits_cancel (PlanariumLimits *limits)
{
  STORE (limits->cancelled, TRUE);
}

gboolean
plm_limits_cancelled (const PlanariumLimits *limits)
{
  while (limits != NULL && !LOAD (limits->cancelled))
    limits = limits->parent;
  return limits != NULL;
}

PlmLedger *
plm_limits_ledger (const PlanariumLimits *limits)
{
  while (limits != NULL && limits->ledger == NULL)
    limits = limits->parent;
  return limits != NULL ? limits->ledger : NULL;
}

gsize
plm_limits_own_bytes (const PlanariumLimits *limits, gsize resident)
{
  for (; limits != NULL; limits = limits->parent)
    resident -= MIN (resident, limits->host_bytes);
  return resident;
}

double
plm_limits_child_time (const PlanariumLimits *limits, gboolean *runs)
{
  gint64 deadline = LOAD (limits->child_deadline);

  *runs = LOAD (limits->child_runs);
  return deadline > 0 ? (double) (deadline - g_get_monotonic_time ()) / G_USEC_PER_SEC : INFINITY;
}

static gboolean
has_whole_process (const PlanariumLimits *limits)
{
  while (limits != NULL && !limits->whole_process)
    limits = limits->parent;
  return limits != NULL;
}

void
plm_limits_clear (PlanariumLimits *limits)
{
  g_clear_error (&limits->reached);
  g_clear_pointer (&limits->meter, plm_meter_free);
  if (limits->parent != NULL)
    STORE (limits->parent->child_runs, FALSE);
}

void
plm_limits_set_time_left (PlanariumLimits *limits, double seconds)
{
  limits->deadline = limits->timeout > 0 ? g_get_monotonic_time () + (gint64) (MIN (seconds, 1e9) * G_USEC_PER_SEC) : 0;
  if (limits->parent == NULL)
    return;
  STORE (limits->parent->child_deadline, limits->deadline);
  STORE (limits->parent->child_runs, TRUE);
}

void
plm_limits_start (PlanariumLimits *limits)
{
  g_clear_error (&limits->reached);
  if (limits->next_memory_check == 0 && limits->memory == 0) /* short work need not look */
    limits->next_memory_check = g_get_monotonic_time () + LONGEST_INTERVAL_US;
  if (limits->meter == NULL && limits->memory > 0 && !has_whole_process (limits))
    limits->meter = plm_meter_new ();
  plm_limits_set_time_left (limits, limits->timeout);
}

void
plm_limits_reprieve (PlanariumLimits *limits)
{
  if (plm_limits_cancelled (limits))
    return;
  g_clear_error (&limits->reached);
  plm_limits_set_time_left (limits,
                            (double) MAX (limits->deadline - g_get_monotonic_time (), REPRIEVE_US) / G_USEC_PER_SEC);
}

static void
stop (PlanariumLimits *limits, GError *reason)
{
  if (!g_atomic_pointer_compare_and_exchange (&limits->reached, NULL, reason))
    g_error_free (reason);
}

void
planarium_limits_stop (PlanariumLimits *limits, PlanariumErrorCode code, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  stop (limits, g_error_new_valist (PLANARIUM_ERROR, (int) code, format, arguments));
  va_end (arguments);
}

/* The tightest bound on memory. */
typedef struct
{
  gint64 room;
  gsize limit;
  gboolean of_addresses;
} Bound;

static void
tighten (Bound *bound, gsize limit, gsize used, gboolean of_addresses)
{
  gint64 room = (gint64) MIN (limit, G_MAXINT64) - (gint64) used;

  if (limit > 0 && room < bound->room)
    *bound = (Bound){ room, limit, of_addresses };
}

static Bound
find_bound (const PlanariumLimits *limits)
{
  PlmFootprint usage = plm_footprint ();
  Bound bound = { .room = G_MAXINT64 };

  for (; limits != NULL; limits = limits->parent)
    tighten (&bound, limits->memory,
             limits->meter != NULL ? plm_meter_read (limits->meter, usage)
                                   : plm_limits_own_bytes (limits, usage.resident),
             FALSE);
  if (bound.limit == 0)
    tighten (&bound, plm_memory_default (), usage.resident, FALSE);

  /* Past `ulimit -v` an allocation fails, and most of them cannot: stop while there is room to unwind. */
  gsize addresses = plm_address_limit ();
  tighten (&bound, addresses, usage.mapped + addresses / 8, TRUE);
  return bound;
}

static gboolean
memory_suffices (PlanariumLimits *limits, gsize more)
{
  gint64 wanted = (gint64) MIN (more, G_MAXINT64);
  Bound bound = find_bound (limits);

  /* What earlier work has freed may still be resident. */
  if (bound.room < wanted && plm_memory_release ())
    bound = find_bound (limits);
  if (bound.room >= wanted)
    {
      gint64 interval = (bound.room - wanted) / FASTEST_BYTES_PER_US;

      STORE (limits->next_memory_check,
             g_get_monotonic_time () + CLAMP (interval, SHORTEST_INTERVAL_US, LONGEST_INTERVAL_US));
      return TRUE;
    }

  g_autofree char *size = g_format_size_full (bound.limit, G_FORMAT_SIZE_IEC_UNITS);
  if (bound.of_addresses)
    planarium_limits_stop (limits, PLANARIUM_ERROR_MEMORY,
                           "the system's memory limit of %s was reached; raise `ulimit -v`", size);
  else
    stop (limits, plm_memory_error (bound.limit));
  return FALSE;
}

gboolean
plm_limits_reserve (PlanariumLimits *limits, gsize bytes)
{
  return limits == NULL || bytes < SMALL_ALLOCATION || memory_suffices (limits, bytes);
}

gboolean
planarium_limits_poll (PlanariumLimits *limits)
{
  if (limits == NULL || plm_limits_reached (limits))
    return limits == NULL;

  gint64 now = g_get_monotonic_time ();
  if (plm_limits_cancelled (limits))
    planarium_limits_stop (limits, PLANARIUM_ERROR_INTERRUPTED, "interrupted");
  for (const PlanariumLimits *outer = limits; outer != NULL; outer = outer->parent)
    if (outer->deadline > 0 && now > outer->deadline)
      stop (limits, plm_timeout_error (outer->timeout));
  if (now >= LOAD (limits->next_memory_check))
    memory_suffices (limits, 0);
  return !plm_limits_reached (limits);
}

gboolean
plm_limits_check (PlanariumLimits *limits, GError **error)
{
  if (planarium_limits_poll (limits))
    return TRUE;
  g_propagate_error (error, g_error_copy (g_atomic_pointer_get (&limits->reached)));
  return FALSE;
}
