/* Counts that hold for the whole search, and that all threads read without a lock. A key is a row and a column. Each
 * row has a table of its own, so keys that are used together lie together. It is a hash table until it is as large as
 * an array of all columns would be, and then that array. */
#pragma once

#include "operators/counting/run/weight.h"
#include "runtime/stream.h"

typedef struct
{
  int is_locked; /* by the thread that writes; for ever, once it is outgrown */
  guint shift;   /* 0 for an array */
  guint64 room;
  guint64 cells[]; /* each is one more than a count, or 0. In a hash table, each follows one more than its column */
} PlmCacheRow;

typedef struct
{
  guint64 n_columns;
  PlmCacheRow **rows;
} PlmSharedCache;

/* It lives in @arena. A single row is an array from the start. */
PlmSharedCache *plm_shared_cache_new (PlanariumArena *arena, guint32 n_rows, guint64 n_columns);

/* The cell that has the count of @column, or would have it. Another thread may fill it for another column. */
static inline guint64 *
plm_cache_row_find (PlmCacheRow *row, guint64 column, gboolean *is_own)
{
  *is_own = TRUE;
  if (row->shift == 0)
    return &row->cells[column];
  for (guint64 at = column * 0x9e3779b97f4a7c15U >> row->shift;; at = (at + 1) & G_MAXUINT64 >> row->shift)
    {
      guint64 tag = __atomic_load_n (&row->cells[2 * at], __ATOMIC_ACQUIRE);

      if ((*is_own = tag == column + 1) || tag == 0)
        return &row->cells[2 * at + 1];
    }
}

static inline gboolean
plm_shared_cache_get (const PlmSharedCache *cache, guint32 row, guint64 column, PlmWeight *count)
{
  PlmCacheRow *own = __atomic_load_n (&cache->rows[row], __ATOMIC_ACQUIRE);
  gboolean is_own = FALSE;
  guint64 *cell = own != NULL ? plm_cache_row_find (own, column, &is_own) : NULL;

  return is_own && (*count = __atomic_load_n (cell, __ATOMIC_ACQUIRE) - 1) != G_MAXUINT64;
}

/* Returns FALSE if another thread was first. Tables grow in the arena of @worker. */
gboolean plm_shared_cache_put (PlmSharedCache *cache, guint32 row, guint64 column, PlmWeight count, PlmWorker *worker);
