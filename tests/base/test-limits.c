/* Work with different limits in one process. */

#include "base/memory/meter.h"
#include "tests/support/support.h"

#include <string.h>

#define ENDLESS "?a a ?b . ?c a ?d . ?e a ?f . ?g a ?h"

enum
{
  MEBIBYTE = 1 << 20
};

static gpointer
run_endlessly (gpointer job)
{
  GError *error = NULL;

  test_job_run (job, ENDLESS, (PlmPlace){ 0 }, &(PlmAnswer){ 0 }, &error);
  return error;
}

TEST (each_query_has_its_own_clock_and_is_cancelled_alone)
{
  const PlanariumGraph *graph = test_load ((const char *const[]){ "generate:nodes=2000,edges=9000", NULL });
  g_auto (PlanariumLimits) request = { 0 };
  g_autoptr (PlmJob) patient =
      plm_job_new (&(PlmSetup){ .graph = graph, .strategy = test_strategy ("fa"), .within = &request });
  g_autoptr (PlmJob) hasty =
      plm_job_new (&(PlmSetup){ .graph = graph, .strategy = test_strategy ("fa"), .timeout = 0.02 });
  GThread *thread = g_thread_new ("patient", run_endlessly, patient);
  g_autoptr (GError) late = run_endlessly (hasty);

  g_assert_error (late, PLANARIUM_ERROR, PLANARIUM_ERROR_TIMEOUT);
  g_assert_false (plm_limits_reached (&patient->limits));
  planarium_limits_cancel (&request);

  g_autoptr (GError) cancelled = g_thread_join (thread);
  g_assert_error (cancelled, PLANARIUM_ERROR, PLANARIUM_ERROR_INTERRUPTED);
  g_assert_cmpstr (test_rows (test_graph ("a k b"), "default", "?x k ?y"), ==, "a b");
}

TEST (a_child_obeys_its_parent)
{
  g_auto (PlanariumLimits) parent = { .timeout = 1e-6 };
  g_auto (PlanariumLimits) child = { .timeout = 100, .parent = &parent };
  g_autoptr (GError) error = NULL;

  plm_limits_start (&parent);
  plm_limits_start (&child);
  g_usleep (100);
  g_assert_false (plm_limits_check (&child, &error));
  assert_contains (error->message, "time-out of 1e-06 s");
}

/* Fills @arena until @limits stop it, and returns how many mebibytes it got. */
static guint
fill (PlanariumArena *arena, PlanariumLimits *limits, guint most)
{
  guint n = 0;

  for (; n < most && plm_limits_reserve (limits, MEBIBYTE); n++)
    memset (planarium_arena_alloc (arena, MEBIBYTE), 1, MEBIBYTE);
  return n;
}

static gpointer
fill_elsewhere (gpointer arena)
{
  return GUINT_TO_POINTER (fill (arena, NULL, 96));
}

TEST (work_is_charged_only_the_memory_that_it_adds)
{
  g_autoptr (PlanariumArena) own = planarium_arena_new (), other = planarium_arena_new ();
  g_auto (PlanariumLimits) limits = { .memory = (gsize) 32 * MEBIBYTE };

  plm_memory_release (); /* so that no memory of an earlier test is used again */
  plm_limits_start (&limits);
  g_thread_join (g_thread_new ("other", fill_elsewhere, other));

  guint got = fill (own, &limits, 256);
  g_assert_cmpuint (got, >=, 12);
  g_assert_cmpuint (got, <=, 64);
  g_assert_error (limits.reached, PLANARIUM_ERROR, PLANARIUM_ERROR_MEMORY);
}
