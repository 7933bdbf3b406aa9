#include "graph/index.h"
#include "tests/support/support.h"

enum
{
  N_ENTRIES = 700,
  N_ITEMS = 333
};

/* Ascending, with repeats and gaps, and far from 0. */
static guint32 *
draw_keys (GRand *random)
{
  guint32 *keys = planarium_arena_make (test_arena (), guint32, N_ENTRIES);

  for (guint32 i = 0, key = 100; i < N_ENTRIES; i++)
    keys[i] = key += (guint32) (i % 97 == 0 ? 70 : g_rand_int_range (random, 0, 3));
  return keys;
}

static guint32
count_below (const guint32 *keys, guint32 key)
{
  guint32 n = 0;

  for (guint32 i = 0; i < N_ENTRIES; i++)
    n += keys[i] < key;
  return n;
}

static void
assert_finds (const PlmIndex *index, const guint32 *keys, GRand *random)
{
  guint32 items[N_ITEMS], found[N_ITEMS], n = 0;
  PlmRange ranges[N_ITEMS];

  for (guint32 i = 0; i < N_ITEMS; i++)
    items[i] = (guint32) g_rand_int_range (random, 0, (gint) (keys[N_ENTRIES - 1] + 200));

  guint32 n_found = plm_index_find_all (index, items, N_ITEMS, found, ranges);
  for (guint32 i = 0; i < N_ITEMS; i++)
    {
      guint32 key = items[i];
      PlmRange own = { count_below (keys, key), count_below (keys, key + 1) },
               span = plm_index_span (index, key, key + 90);

      g_assert_cmpuint (span.begin, ==, own.begin);
      g_assert_cmpuint (span.end, ==, count_below (keys, key + 91));
      if (own.begin == own.end)
        continue;
      g_assert_cmpuint (found[n], ==, i);
      g_assert_cmpmem (&ranges[n], sizeof own, &own, sizeof own);
      n++;
    }
  g_assert_cmpuint (n_found, ==, n);
  g_assert_cmpuint (n, >, 50);
}

static void
assert_lists (const PlmIndex *index, const guint32 *keys)
{
  g_autofree guint32 *listed = g_new0 (guint32, index->n_keys);

  plm_index_list_keys (index, listed);
  for (guint32 i = 0, rank = 0; i < N_ENTRIES; i++)
    {
      rank += i > 0 && keys[i] != keys[i - 1];
      g_assert_cmpuint (listed[rank], ==, keys[i]);
    }
}

TEST (both_forms_find_and_list_what_a_scan_does)
{
  for (guint32 seed = 0; seed < 6; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      const guint32 *keys = draw_keys (random);
      PlmIndex index;

      plm_index_init (&index, test_arena (), keys, N_ENTRIES, seed % 2 == 0 ? G_MAXSIZE : 0);
      g_assert_cmpint (index.n_words > 0, ==, seed % 2 == 0);
      assert_finds (&index, keys, random);
      assert_lists (&index, keys);
    }
}
