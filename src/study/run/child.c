#include "study/run/child.h"

#include "base/files/ledger.h"
#include "base/files/sink.h"
#include "base/memory/meter.h"
#include "study/results/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>

enum
{
  SLOW_MS = 1000, /* a warm-up that takes this long has nothing to warm, and counts as the run */
  GRACE_MS = 400, /* for a module to notice the time-out, before the process is ended */
  DRAWING_SECONDS = 60,
  WATCH_MS = 50,
  MEMORY_WATCH_MS = 4,
  EXIT_NO_MEMORY = 3
};

static gboolean
has_failed (const PlmTrial *trial)
{
  for (guint row = 0; row < trial->n_items; row++)
    if (strcmp (plm_table_get (trial->rows, row, "status"), "ok") != 0)
      return TRUE;
  return FALSE;
}

static PlmTrial
new_trial (const PlmChild *child)
{
  const PlmTreatment *treatment = child->treatment;
  PlmTrial trial = { .setup = child->experiment->setup,
                     .experiment = child->experiment,
                     .variant = treatment->variant,
                     .dataset = treatment->dataset,
                     .n_items = treatment->items->len,
                     .items = (const PlmWorkItem *) treatment->items->data,
                     .shared = treatment->shared,
                     .rows = plm_table_new (NULL) };

  trial.setup.within = child->within;
  trial.plugins = child->experiment->plugins;
  trial.setup.graph = treatment->dataset->graph;
  trial.setup.sizes = treatment->sizes;
  trial.setup.strategy = treatment->variant->strategy;
  for (guint i = 0; i < trial.n_items; i++)
    plm_table_add_row (trial.rows);
  return trial;
}

static void
set_alarm (double seconds)
{
  gint64 us = (gint64) (MIN (seconds, G_MAXINT) * G_USEC_PER_SEC);

  setitimer (ITIMER_REAL, &(struct itimerval){ .it_value = { us / G_USEC_PER_SEC, us % G_USEC_PER_SEC } }, NULL);
}

/* How long this thread has been ready to run, while other work had the processors. 0 if the kernel does not say. */
static double
waited_ms (void)
{
  g_autofree char *figures = NULL;

  if (!g_file_get_contents ("/proc/thread-self/schedstat", &figures, NULL, NULL))
    return 0;
  return g_ascii_strtod (figures + strcspn (figures, " "), NULL) / 1e6;
}

/* Returns the time that it took. */
static double
call_measure (const PlmMeasure *measure, PlmTrial *trial)
{
  double seconds =
      trial->setup.timeout * trial->n_items + GRACE_MS / 1e3 + (trial->folder != NULL ? DRAWING_SECONDS : 0);
  g_autoptr (GError) error = NULL;

  plm_memory_release ();
  plm_peak_bytes_reset ();
  set_alarm (trial->setup.timeout > 0 && !measure->foreign ? seconds : 0);

  double start = plm_now_ms (), waited = -waited_ms ();
  measure->run (trial, &error);
  waited += waited_ms ();

  double ms = plm_now_ms () - start;
  set_alarm (0);

  gsize peak = plm_limits_own_bytes (trial->setup.within, plm_peak_bytes ());
  for (guint row = 0; row < trial->n_items; row++)
    {
      if (!measure->foreign)
        {
          plm_table_setf (trial->rows, row, "peak_bytes", "%zu", peak);
          plm_table_setf (trial->rows, row, "waited", "%.4f", waited / ms);
        }
      if (*plm_table_get (trial->rows, row, "status") != '\0')
        continue;
      if (error != NULL)
        plm_trial_fail (trial, row, error);
      else
        plm_table_set (trial->rows, row, "status", "ok");
    }
  return measure->foreign ? plm_table_number (trial->rows, 0, "execute_ms") : ms;
}

static void
send_rows (const PlmChild *child, const PlmTable *rows)
{
  g_autoptr (GPtrArray) reads = plm_ledger_reads (plm_limits_ledger (child->within));
  g_autofree char *line = plm_journal_line (child->treatment->key, child->repeat, rows, reads, FALSE);

  if (plm_limits_cancelled (child->experiment->setup.within) || dprintf (child->pipe, "%s", line) < 0)
    _exit (1);
}

static void
draw_plans (const PlmChild *child, PlmTable *rows, gboolean plan_only)
{
  static const char *const kept[] = { "plan", "picture", "steps" };
  g_autoptr (PlmTrace) trace = plm_trace_new ();
  g_autofree char *steps = child->treatment->explored ? g_strconcat ("steps/", child->treatment->key, NULL) : NULL;
  PlmTrial trial = new_trial (child);

  trial.setup.trace = trace;
  trial.folder = child->folder;
  trial.steps = steps;
  trial.plan_only = plan_only;
  call_measure (child->treatment->variant->measure, &trial);
  for (guint row = 0; row < trial.n_items; row++)
    for (gsize i = 0; i < G_N_ELEMENTS (kept); i++)
      plm_table_set (rows, row, kept[i], plm_table_get (trial.rows, row, kept[i]));
  plm_table_free (trial.rows);
}

static void
on_glib_error (const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
  if (strstr (message, "failed to allocate") != NULL)
    _exit (EXIT_NO_MEMORY);
  g_log_default_handler (domain, level, message, data);
}

static G_NORETURN void
live (PlmChild *child, pid_t parent)
{
  PlanariumLimits process = { .parent = child->experiment->setup.within, .whole_process = TRUE };

  child->within = &process;

  /* A runner that is killed takes its children with it. */
  if (prctl (PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid () != parent)
    _exit (1);
  g_log_set_handler ("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL, on_glib_error, NULL);
  for (guint round = 0;; round++)
    {
      PlmTrial trial = new_trial (child);
      gboolean once = call_measure (child->treatment->variant->measure, &trial) > SLOW_MS || has_failed (&trial);

      if (!once && round < child->experiment->warmup)
        {
          plm_table_free (trial.rows);
          continue;
        }

      /* The figures go first, so that they stand whatever happens while drawing. */
      send_rows (child, trial.rows);
      if (child->repeat == 0)
        {
          draw_plans (child, trial.rows, once);
          send_rows (child, trial.rows);
        }
      fflush (NULL);
      _exit (0);
    }
}

gboolean
plm_child_start (PlmChild *child, GError **error)
{
  pid_t parent = getpid ();
  int ends[2];

  fflush (NULL);
  if (pipe2 (ends, O_CLOEXEC) != 0)
    return plm_fail (error, PLANARIUM_ERROR_LIMIT, "a run cannot be started: %s; lower --jobs", g_strerror (errno));
  child->pid = fork ();
  child->pipe = ends[child->pid == 0];
  if (child->pid == 0)
    live (child, parent);
  if (child->pid < 0)
    {
      plm_fail (error, PLANARIUM_ERROR_LIMIT, "a run cannot be started: %s; lower --jobs", g_strerror (errno));
      close (ends[0]);
    }
  close (ends[1]);
  child->received = child->pid > 0 ? g_string_new (NULL) : NULL;
  return child->pid > 0;
}

/* The engine stops at the limit by itself. This is for code that never looks. */
static void
watch_memory (PlmChild *child)
{
  gsize limit = child->experiment->setup.memory;
  g_autofree char *path = g_strdup_printf ("/proc/%d/statm", child->pid);
  g_autofree char *pages = NULL;

  if (limit == 0 || !g_file_get_contents (path, &pages, NULL, NULL))
    return;

  gsize resident = g_ascii_strtoull (pages + strcspn (pages, " "), NULL, 10) * (gsize) sysconf (_SC_PAGESIZE);
  if (plm_limits_own_bytes (child->experiment->setup.within, resident) > limit + limit / 20)
    child->too_large = kill (child->pid, SIGKILL) == 0;
}

guint
plm_children_wait (PlmChild *children, guint n)
{
  g_autofree struct pollfd *pipes = g_new (struct pollfd, n);
  char block[1 << 14];

  for (guint i = 0; i < n; i++)
    pipes[i] = (struct pollfd){ children[i].pipe, POLLIN };
  poll (pipes, n, children->experiment->setup.memory > 0 ? MEMORY_WATCH_MS : WATCH_MS);
  for (guint i = 0; i < n; i++)
    {
      gssize length = pipes[i].revents != 0 ? read (children[i].pipe, block, sizeof block) : -1;

      if (length == 0)
        return i;
      if (length > 0)
        g_string_append_len (children[i].received, block, length);
      else
        watch_memory (&children[i]);
    }
  return n;
}

static gboolean
is_fault (int signal)
{
  return signal == SIGSEGV || signal == SIGABRT || signal == SIGFPE || signal == SIGILL || signal == SIGTRAP;
}

/* Sets @accident if the run was not to blame. */
static GError *
explain_end (const PlmChild *child, int status, gboolean *accident)
{
  int signal = WIFSIGNALED (status) ? WTERMSIG (status) : 0;

  if (signal == SIGALRM && child->experiment->setup.timeout > 0)
    return g_error_new (PLANARIUM_ERROR, PLANARIUM_ERROR_TIMEOUT,
                        "the time-out of %g s passed, and the run did not stop", child->experiment->setup.timeout);
  if (child->too_large || (signal == 0 && WEXITSTATUS (status) == EXIT_NO_MEMORY))
    return g_error_new (PLANARIUM_ERROR, PLANARIUM_ERROR_MEMORY,
                        child->too_large ? "the memory limit was passed, and the run did not stop"
                                         : "the system gave no more memory");
  if (signal == 0)
    return g_error_new (PLANARIUM_ERROR, PLANARIUM_ERROR_INTERRUPTED,
                        "the run ended with status %d, and without a result", WEXITSTATUS (status));
  if (is_fault (signal))
    return g_error_new (PLANARIUM_ERROR, PLANARIUM_ERROR_INTERRUPTED, "the run ended by signal %d (%s)", signal,
                        g_strsignal (signal));
  *accident = TRUE;
  return g_error_new (PLANARIUM_ERROR, PLANARIUM_ERROR_INTERRUPTED,
                      "the run was killed from outside by signal %d (%s)%s", signal, g_strsignal (signal),
                      signal == SIGKILL  ? ": by someone, or by a system short of memory"
                      : signal == SIGBUS ? ": a file that it had mapped could not be read"
                                         : "");
}

/* Returns its status. */
static int
reap (const PlmChild *child)
{
  int status = 0;

  kill (child->pid, SIGKILL);
  while (waitpid (child->pid, &status, 0) < 0 && errno == EINTR)
    continue;
  close (child->pipe);
  if (status != 0)
    {
      g_autofree char *plans = g_build_filename (child->folder, "plans", NULL);
      g_autofree char *steps = g_build_filename (child->folder, "steps", child->treatment->key, NULL);

      plm_sinks_sweep (plans, child->pid);
      plm_sinks_sweep (steps, child->pid);
    }
  return status;
}

/* The last whole line, or NULL. */
static char *
last_line (const GString *received)
{
  const char *end = memrchr (received->str, '\n', received->len);
  const char *before = end != NULL ? memrchr (received->str, '\n', (gsize) (end - received->str)) : NULL;
  const char *start = before != NULL ? before + 1 : received->str;

  return end != NULL ? g_strndup (start, (gsize) (end + 1 - start)) : NULL;
}

char *
plm_child_finish (PlmChild *child)
{
  g_autoptr (GString) received = child->received;
  int status = reap (child);
  const char *change = plm_ledger_find_change (plm_limits_ledger (child->experiment->setup.within));
  char *line = change == NULL ? last_line (received) : NULL;
  gboolean accident = change != NULL;

  if (line != NULL)
    return line;

  g_autoptr (GError) error = change != NULL ? g_error_new_literal (PLANARIUM_ERROR, PLANARIUM_ERROR_INTERRUPTED, change)
                                            : explain_end (child, status, &accident);
  PlmTrial trial = new_trial (child);
  g_autoptr (PlmTable) rows = trial.rows;
  for (guint row = 0; row < trial.n_items; row++)
    plm_trial_fail (&trial, row, error);
  return plm_journal_line (child->treatment->key, child->repeat, rows, NULL, accident);
}
