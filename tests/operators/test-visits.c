#include "operators/wavefront/search/visits.h"
#include "tests/support/support.h"

enum
{
  N = 1500
};

static PlmVisitSet
empty_set (PlanariumTerm domain, guint bits)
{
  PlmVisitSet set = plm_visit_set_for (domain);

  set.bits = MAX (set.bits, bits);
  set.slots =
      memset (planarium_arena_make (test_arena (), guint32, (gsize) 1 << set.bits), 0xff, sizeof (guint32) << set.bits);
  return set;
}

static PlmVisits
new_visits (void)
{
  return (PlmVisits){ planarium_arena_make (test_arena (), guint32, N),
                      planarium_arena_make (test_arena (), guint32, N) };
}

static guint64
visit_at (PlmVisits visits, guint32 i)
{
  return planarium_pack (visits.terms[i], visits.searches[i]);
}

/* The larger the domain, the fewer bits of a search fit a slot. These searches differ in the others. */
TEST (visits_are_new_once_in_a_domain_of_any_size)
{
  static const PlanariumTerm domains[] = { 100, 5000000, 300000000, G_MAXUINT32 - 1 };

  for (gsize d = 0; d < G_N_ELEMENTS (domains); d++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed ((guint32) d);
      g_autoptr (GHashTable) distinct = g_hash_table_new (NULL, NULL);
      PlmVisits visits = new_visits (), fresh = new_visits ();

      for (guint32 i = 0; i < N; i++)
        {
          visits.terms[i] = domains[d] - 1 - (guint32) g_rand_int_range (random, 0, 90);
          visits.searches[i] = (guint32) g_rand_int_range (random, 0, 8) * 128 + 127;
          g_hash_table_add (distinct, GSIZE_TO_POINTER (visit_at (visits, i)));
        }

      guint32 n = plm_visits_insert (empty_set (domains[d], 11), visits, N, fresh);
      g_assert_cmpuint (n, ==, g_hash_table_size (distinct));
      for (guint32 i = 0; i < n; i++)
        g_assert_true (g_hash_table_remove (distinct, GSIZE_TO_POINTER (visit_at (fresh, i))));
    }
}

TEST (a_set_that_cannot_tell_says_so)
{
  PlmVisits visits = new_visits ();

  for (guint32 i = 0; i < N; i++)
    visits.terms[i] = i;
  g_assert_cmpuint (plm_visits_insert (empty_set (5000000, 10), visits, N, new_visits ()), ==, PLANARIUM_NONE);
}
