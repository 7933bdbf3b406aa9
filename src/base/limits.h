/* Time, memory and Ctrl-C. Long work polls, and unwinds once a limit is reached. Thread-safe. */
#pragma once

#include "base/error.h"

typedef struct
{
  double timeout; /* in seconds; 0 for none */
  gsize memory;   /* resident bytes; 0 for most of the machine's */

  /*< private >*/
  gint64 deadline;
  gint64 next_memory_check;
  GError *reached;
} PlmLimits;

/* Starts the clock, and forgets a limit that was reached before. */
void plm_limits_start (PlmLimits *limits);
void plm_limits_clear (PlmLimits *limits);

/* Whether work may go on. Reads the clock: call it about once in a thousand steps. @limits may be NULL. */
gboolean plm_limits_poll (PlmLimits *limits);

/* Polls, and says in @error which limit was reached. */
gboolean plm_limits_check (PlmLimits *limits, GError **error);

/* Stops the work for a reason of the caller's own. The first reason stands. */
void plm_limits_stop (PlmLimits *limits, PlmErrorCode code, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* Whether @bytes more fit. If not, the work is stopped. */
gboolean plm_limits_reserve (PlmLimits *limits, gsize bytes);

/* Whether an earlier poll found a limit. Costs one load. */
static inline gboolean
plm_limits_reached (const PlmLimits *limits)
{
  return __atomic_load_n (&limits->reached, __ATOMIC_RELAXED) != NULL;
}

/* Makes every later poll of this process fail. Safe in a signal handler. */
void plm_limits_interrupt (void);
gboolean plm_limits_interrupted (void);

/* The most that the process has had resident since the last reset. */
gsize plm_peak_bytes (void);
void plm_peak_bytes_reset (void);

/* Has the allocator reuse large blocks. Fresh pages from the kernel cost a short query more than its search does. */
void plm_memory_keep_freed (void);

/* A monotonic clock. */
double plm_now_ms (void);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (PlmLimits, plm_limits_clear)
