#include "operators/counting/run/cache.h"

#include "base/memory/pages.h"

#include <string.h>

enum
{
  FIRST_CAPACITY = 256,
  GROWTH = 4
};

void
plm_cache_clear (PlmCountCache *cache)
{
  g_free (cache->entries);
}

static gsize
full_room (const PlmCountCache *cache)
{
  return cache->entries == NULL ? 0 : cache->shift == 0 ? G_MAXSIZE : cache->capacity / 2;
}

void
plm_cache_forget (PlmCountCache *cache)
{
  cache->base += cache->n_keys;
  cache->room = full_room (cache);
  if (cache->base <= G_MAXINT64)
    return;
  cache->base = 1;
  if (cache->entries != NULL)
    memset (cache->entries, 0, cache->capacity * sizeof *cache->entries);
}

gboolean
plm_cache_grow (PlmCountCache *cache, PlanariumLimits *limits)
{
  PlmCountCache grown = { .n_keys = cache->n_keys,
                          .base = 1,
                          .capacity = MAX (cache->capacity * GROWTH, FIRST_CAPACITY) };

  if (grown.n_keys <= grown.capacity * GROWTH)
    grown.capacity = grown.n_keys + 1;
  else
    grown.shift = 64 - g_bit_storage (grown.capacity - 1);

  gsize size = grown.capacity * sizeof *grown.entries;
  if (plm_limits_reached (limits) || !plm_limits_reserve (limits, size))
    return FALSE;
  grown.entries = memset (plm_grow_scattered (NULL, 0, size), 0, size);
  grown.room = full_room (&grown);
  for (gsize i = 0; i < cache->capacity; i++)
    if (plm_cache_knows (cache, &cache->entries[i]))
      {
        guint64 key = cache->entries[i].tag - cache->base;

        plm_cache_fill (&grown, plm_cache_slot (&grown, key), key, cache->entries[i].count);
      }
  plm_cache_clear (cache);
  *cache = grown;
  return TRUE;
}
