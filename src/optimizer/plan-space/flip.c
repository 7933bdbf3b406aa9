#include "optimizer/plan-space/flip.h"

#include "optimizer/explain/tree.h"

#include <math.h>

static const double STRIDE = 4, PRECISION = 1e-6;

static PlmJob *
plan_at (const PlmSweep *sweep, double rows, GError **error)
{
  PlmSetup setup = sweep->setup;

  plm_sizes_set (sweep->sizes, sweep->key, rows);
  setup.sizes = sweep->sizes;

  g_autoptr (PlmJob) job = plm_job_new (&setup);
  job->in_full_space = TRUE;
  return plm_job_parse (job, sweep->text, (PlmPlace){ .file = "query", .line = 1, .column = 1 }, error)
                 && plm_job_optimize (job, error)
             ? g_steal_pointer (&job)
             : NULL;
}

static char *
signature_of (const PlmJob *job)
{
  return job->plan != NULL ? plm_plan_signature (job->plan) : g_strdup ("");
}

/* The next size to try, or NAN. The plan holds at @near, and no longer at @far if that is a number. */
static double
next_size (double near, double far, double to)
{
  if (isnan (far))
    return near == to ? NAN : to > near ? MIN (ceil (near * STRIDE + 1), to) : MAX (floor (near / STRIDE), to);

  double middle = floor (MIN (near, far) + MAX (fabs (far - near) / 2, 1));
  return middle < MAX (near, far) && fabs (far - near) > PRECISION * far ? middle : NAN;
}

PlmJob *
plm_sweep_find_flip (const PlmSweep *sweep, double to, double *rows, GError **error)
{
  g_autoptr (PlmJob) start = plan_at (sweep, sweep->from, error);
  g_autoptr (PlmJob) flipped = NULL;
  g_autofree char *usual = start != NULL ? signature_of (start) : NULL;
  double near = sweep->from, size;

  *rows = NAN;
  while (start != NULL && !isnan (size = next_size (near, *rows, to)))
    {
      g_autoptr (PlmJob) job = plan_at (sweep, size, error);
      g_autofree char *signature = job != NULL ? signature_of (job) : NULL;

      if (job == NULL)
        return NULL;
      if (g_str_equal (signature, usual))
        near = size;
      else
        {
          *rows = size;
          g_clear_pointer (&flipped, plm_job_free);
          flipped = g_steal_pointer (&job);
        }
    }
  return g_steal_pointer (&flipped);
}
