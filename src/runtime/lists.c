#include "runtime/lists.h"

#include "runtime/window.h"

enum
{
  CACHED_ENTRIES = 1 << 21
};

guint64
plm_lists_prefetch (const PlmLists *lists)
{
  const guint32 *entries = lists->entries;
  const PlmRange *ranges = lists->ranges;
  guint64 n_entries = 0;

#pragma GCC unroll 4
  for (gsize i = 0, n = lists->n; i < n; i++)
    {
      __builtin_prefetch (entries + ranges[i].begin);
      n_entries += ranges[i].end - ranges[i].begin;
    }
  return n_entries;
}

#ifdef __x86_64__
PLM_AVX512 static void
join_by_blocks (PlmLists lists, guint32 offset, guint32 *values, guint32 *owners)
{
  for (gsize i = 0, row = 0; i < lists.n; i++)
    {
      PlmBlock owner = (PlmBlock){ 0 } + lists.owners[i] + offset;
      guint32 at = lists.ranges[i].begin, left = lists.ranges[i].end - at;

      for (; G_UNLIKELY (left > PLM_BLOCK); left -= PLM_BLOCK, at += PLM_BLOCK, row += PLM_BLOCK)
        {
          plm_block_store (values + row, plm_block_at (lists.entries + at));
          plm_block_store (owners + row, owner);
        }
      plm_block_store (values + row, plm_block_first (lists.entries + at, left));
      plm_block_store (owners + row, owner);
      row += left;
    }
}
#endif

static void
join_by_windows (PlmLists lists, guint32 offset, guint32 *values, guint32 *owners)
{
  for (gsize i = 0, n_rows = 0; i < lists.n; i++)
    {
      PlmWindow owner = (PlmWindow){ 0 } + lists.owners[i] + offset;
      gsize at = lists.ranges[i].begin, end = lists.ranges[i].end, row = n_rows;

      n_rows += end - at;
      do
        {
          plm_window_store (values + row, plm_window_at (lists.entries, lists.end, at));
          plm_window_store (owners + row, owner);
          row += PLM_WINDOW;
        }
      while (G_UNLIKELY ((at += PLM_WINDOW) < end));
    }
}

void
plm_lists_join (const PlmLists *lists, guint32 offset, guint32 *values, guint32 *owners)
{
#ifdef __x86_64__
  /* A block reaches into the next cache line, and waits for that even if it takes nothing from it. */
  if (lists->end <= CACHED_ENTRIES && plm_blocks_of (lists->n) > 0)
    {
      join_by_blocks (*lists, offset, values, owners);
      return;
    }
#endif
  join_by_windows (*lists, offset, values, owners);
}
