#include "operators/counting/run/shared-cache.h"

#include "base/memory/pages.h"

enum
{
  FIRST_BITS = 3,
  GROWTH_BITS = 2
};

static gsize
row_bytes (guint64 n_cells)
{
  return sizeof (PlmCacheRow) + n_cells * sizeof (guint64);
}

PlmSharedCache *
plm_shared_cache_new (PlanariumArena *arena, guint32 n_rows, guint64 n_columns)
{
  PlmSharedCache cache = { .n_columns = n_columns, .rows = planarium_arena_make (arena, PlmCacheRow *, n_rows) };

  if (n_rows == 1)
    cache.rows[0] = plm_arena_scattered (arena, row_bytes (n_columns));
  return planarium_arena_copy (arena, PlmSharedCache, &cache, 1);
}

/* A hash table must be locked. */
static gboolean
fill (PlmCacheRow *row, guint64 column, guint64 value)
{
  gboolean is_own;
  guint64 *cell = plm_cache_row_find (row, column, &is_own), empty = 0;

  if (row->shift == 0)
    return __atomic_compare_exchange_n (cell, &empty, value, FALSE, __ATOMIC_RELEASE, __ATOMIC_RELAXED);
  if (is_own)
    return FALSE;
  __atomic_store_n (cell, value, __ATOMIC_RELAXED);
  __atomic_store_n (cell - 1, column + 1, __ATOMIC_RELEASE);
  row->room--;
  return TRUE;
}

/* A larger copy of @old, which may be NULL. NULL, with the limits stopped, if memory is short. */
static PlmCacheRow *
grow (const PlmSharedCache *cache, const PlmCacheRow *old, PlmWorker *worker)
{
  guint bits = old != NULL ? 64 - old->shift + GROWTH_BITS : FIRST_BITS;
  gboolean is_array = cache->n_columns <= (guint64) 4 << bits;
  gsize size = row_bytes (is_array ? cache->n_columns : (guint64) 2 << bits);

  if (!plm_limits_reserve (worker->execution->context->limits, size))
    return NULL;

  PlmCacheRow *row = plm_arena_scattered (worker->arena, size);
  row->shift = is_array ? 0 : 64 - bits;
  row->room = ((guint64) 5 << bits) / 8;
  for (guint64 at = 0; old != NULL && at <= G_MAXUINT64 >> old->shift; at++)
    if (old->cells[2 * at] != 0)
      fill (row, old->cells[2 * at] - 1, old->cells[2 * at + 1]);
  return row;
}

gboolean
plm_shared_cache_put (PlmSharedCache *cache, guint32 row, guint64 column, PlmWeight count, PlmWorker *worker)
{
  for (guint tries = 1;; tries++)
    {
      PlmCacheRow *own = __atomic_load_n (&cache->rows[row], __ATOMIC_ACQUIRE), *grown;

      if (own != NULL && own->shift == 0)
        return fill (own, column, count + 1);
      if (own != NULL && __atomic_exchange_n (&own->is_locked, TRUE, __ATOMIC_ACQUIRE))
        {
          if (tries % 64 == 0)
            g_thread_yield ();
          continue;
        }
      if (own != NULL && own->room > 0)
        {
          gboolean is_new = fill (own, column, count + 1);

          __atomic_store_n (&own->is_locked, FALSE, __ATOMIC_RELEASE);
          return is_new;
        }
      if ((grown = grow (cache, own, worker)) == NULL)
        {
          if (own != NULL)
            __atomic_store_n (&own->is_locked, FALSE, __ATOMIC_RELEASE);
          return plm_worker_poll (worker);
        }
      __atomic_compare_exchange_n (&cache->rows[row], &own, grown, FALSE, __ATOMIC_RELEASE, __ATOMIC_RELAXED);
    }
}
