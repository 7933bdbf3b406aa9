#include "base/limits.h"

#include <fcntl.h>
#include <malloc.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum
{
  MEMORY_CHECK_INTERVAL_US = 10000,
  SMALL_ALLOCATION = 1 << 22
};

/* Signals belong to the process, so this one flag does too. */
static int interrupted;

void
plm_limits_interrupt (void)
{
  __atomic_store_n (&interrupted, TRUE, __ATOMIC_RELAXED);
}

gboolean
plm_limits_interrupted (void)
{
  return __atomic_load_n (&interrupted, __ATOMIC_RELAXED);
}

double
plm_now_ms (void)
{
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return (double) now.tv_sec * 1e3 + (double) now.tv_nsec / 1e6;
}

static gsize
process_status_bytes (const char *field)
{
  g_autofree char *status = NULL;

  if (!g_file_get_contents ("/proc/self/status", &status, NULL, NULL))
    return 0;
  const char *line = strstr (status, field);
  return line != NULL ? g_ascii_strtoull (line + strlen (field), NULL, 10) * 1024 : 0;
}

gsize
plm_peak_bytes (void)
{
  return process_status_bytes ("VmHWM:");
}

void
plm_peak_bytes_reset (void)
{
  int file = open ("/proc/self/clear_refs", O_WRONLY | O_CLOEXEC);

#ifdef __GLIBC__
  malloc_trim (0);
#endif
  if (file < 0)
    return;
  if (write (file, "5", 1) != 1)
    g_debug ("the peak of memory covers earlier work too");
  close (file);
}

void
plm_memory_keep_freed (void)
{
#ifdef __GLIBC__
  mallopt (M_MMAP_THRESHOLD, 32 << 20);
  mallopt (M_TRIM_THRESHOLD, 128 << 20);
#endif
}

void
plm_limits_clear (PlmLimits *limits)
{
  g_clear_error (&limits->reached);
}

void
plm_limits_start (PlmLimits *limits)
{
  gint64 now = g_get_monotonic_time ();

  plm_limits_clear (limits);
  limits->deadline = limits->timeout > 0 ? now + (gint64) (MIN (limits->timeout, 1e9) * G_USEC_PER_SEC) : 0;
  limits->next_memory_check = now + MEMORY_CHECK_INTERVAL_US;
}

void
plm_limits_stop (PlmLimits *limits, PlmErrorCode code, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  GError *reason = g_error_new_valist (PLM_ERROR, (int) code, format, arguments);
  va_end (arguments);
  if (!g_atomic_pointer_compare_and_exchange (&limits->reached, NULL, reason))
    g_error_free (reason);
}

static gboolean
memory_suffices (PlmLimits *limits, gsize more)
{
  gsize machine = (gsize) sysconf (_SC_PHYS_PAGES) * (gsize) sysconf (_SC_PAGESIZE);
  gsize allowed = limits->memory > 0 ? limits->memory : machine / 4 * 3;

  if (more <= allowed && process_status_bytes ("VmRSS:") <= allowed - more)
    return TRUE;
  g_autofree char *size = g_format_size_full (allowed, G_FORMAT_SIZE_IEC_UNITS);
  plm_limits_stop (limits, PLM_ERROR_MEMORY, "the memory limit of %s was reached; raise --memory", size);
  return FALSE;
}

gboolean
plm_limits_reserve (PlmLimits *limits, gsize bytes)
{
  return limits == NULL || bytes < SMALL_ALLOCATION || memory_suffices (limits, bytes);
}

gboolean
plm_limits_poll (PlmLimits *limits)
{
  if (limits == NULL)
    return TRUE;

  gint64 now = g_get_monotonic_time ();
  if (plm_limits_interrupted ())
    plm_limits_stop (limits, PLM_ERROR_INTERRUPTED, "interrupted");
  else if (limits->deadline > 0 && now > limits->deadline)
    plm_limits_stop (limits, PLM_ERROR_TIMEOUT, "the time-out of %g s was reached; raise --timeout", limits->timeout);
  else if (now > __atomic_load_n (&limits->next_memory_check, __ATOMIC_RELAXED))
    {
      __atomic_store_n (&limits->next_memory_check, now + MEMORY_CHECK_INTERVAL_US, __ATOMIC_RELAXED);
      memory_suffices (limits, 0);
    }
  return !plm_limits_reached (limits);
}

gboolean
plm_limits_check (PlmLimits *limits, GError **error)
{
  if (plm_limits_poll (limits))
    return TRUE;
  g_propagate_error (error, g_error_copy (g_atomic_pointer_get (&limits->reached)));
  return FALSE;
}
