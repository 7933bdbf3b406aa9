/* Counts that one thread knows, by a number for the values of a separator. It is a hash table until it is as large as
 * an array for all such numbers would be, and then that array. Forgetting everything takes O(1). */
#pragma once

#include "base/limits.h"

typedef struct
{
  guint64 tag; /* its key, plus the table's base. One below the base is empty */
  guint64 count;
} PlmCacheEntry;

typedef struct
{
  guint64 n_keys; /* at most 2⁶² */
  guint64 base;
  gsize capacity, room;
  guint shift; /* 0 for an array */
  PlmCacheEntry *entries;
} PlmCountCache;

static inline PlmCountCache
plm_cache_new (guint64 n_keys)
{
  return (PlmCountCache){ .n_keys = n_keys, .base = 1 };
}

void plm_cache_clear (PlmCountCache *cache);
void plm_cache_forget (PlmCountCache *cache);
gboolean plm_cache_grow (PlmCountCache *cache, PlanariumLimits *limits);

/* The entry that has @key, or would have it. */
static inline PlmCacheEntry *
plm_cache_slot (const PlmCountCache *cache, guint64 key)
{
  if (cache->shift == 0)
    return &cache->entries[key];
  for (gsize at = key * 0x9e3779b97f4a7c15U >> cache->shift;; at = (at + 1) & (cache->capacity - 1))
    if (cache->entries[at].tag < cache->base || cache->entries[at].tag == cache->base + key)
      return &cache->entries[at];
}

/* The same, with room to fill it in. NULL, with the @limits stopped, if memory is short. */
static inline PlmCacheEntry *
plm_cache_find (PlmCountCache *cache, guint64 key, PlanariumLimits *limits)
{
  return G_LIKELY (cache->room > 0) || plm_cache_grow (cache, limits) ? plm_cache_slot (cache, key) : NULL;
}

static inline gboolean
plm_cache_knows (const PlmCountCache *cache, const PlmCacheEntry *entry)
{
  return entry->tag >= cache->base;
}

static inline void
plm_cache_fill (PlmCountCache *cache, PlmCacheEntry *entry, guint64 key, guint64 count)
{
  *entry = (PlmCacheEntry){ .tag = cache->base + key, .count = count };
  cache->room--;
}
