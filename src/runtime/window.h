/* Reading adjacency lists a window at a time. Most lists fit one, so their lengths decide no branch. */
#pragma once

#include "graph/index.h"

enum
{
  PLM_WINDOW = 4
};

typedef guint32 PlmWindow __attribute__ ((vector_size (PLM_WINDOW * sizeof (guint32)), aligned (4), may_alias));

/* The last of the @n @targets, from position @at on, and then zeros. */
static __attribute__ ((noinline, cold, pure, unused)) PlmWindow
plm_window_at_end (const guint32 *targets, gsize n, gsize at)
{
  PlmWindow window = { 0 };

  for (guint i = 0; at + i < n; i++)
    window[i] = targets[at + i];
  return window;
}

/* Of the @n @targets, those from position @at on. The ones that lie past a list's end belong to the next. */
static inline PlmWindow
plm_window_at (const guint32 *targets, gsize n, gsize at)
{
  return G_LIKELY (at + PLM_WINDOW <= n) ? *(const PlmWindow *) (targets + at) : plm_window_at_end (targets, n, at);
}

/* @cells needs room for the whole window. */
static inline void
plm_window_store (guint32 *cells, PlmWindow window)
{
  *(PlmWindow *) cells = window;
}

/* Whether a short @list of the @n @targets has @target. It need not be sorted. */
static inline gboolean
plm_list_has (const guint32 *targets, gsize n, PlmRange list, guint32 target)
{
  typedef gint32 Signed __attribute__ ((vector_size (sizeof (PlmWindow))));
  Signed left = (gint32) (list.end - list.begin) - (Signed){ 0, 1, 2, 3 }, matches = { 0 };
  gsize at = list.begin;

  do
#pragma GCC unroll 4
    for (guint i = 0; i < 4; i++, at += PLM_WINDOW, left -= PLM_WINDOW)
      matches |= (plm_window_at (targets, n, at) == target) & (left > 0);
  while (G_UNLIKELY (at < list.end));
  return (matches[0] | matches[1] | matches[2] | matches[3]) & 1;
}

/* Where the next rows of a chunk go. */
typedef struct
{
  guint32 *owners, *values;
} PlmPairs;

/* Gives @owner a row for each entry of a @list of the @n @targets, and returns where they end. It copies @span entries
 * at a time, which is a constant number of windows, and @pairs needs room for those. */
static inline __attribute__ ((always_inline)) PlmPairs
plm_pairs_append (PlmPairs pairs, guint32 owner, const guint32 *targets, gsize n, PlmRange list, guint span)
{
  gsize size = list.end - list.begin, done = 0;

  do
#pragma GCC unroll 4
    for (guint i = 0; i < span; i += PLM_WINDOW)
      {
        plm_window_store (pairs.values + done + i, plm_window_at (targets, n, list.begin + done + i));
        plm_window_store (pairs.owners + done + i, (PlmWindow){ 0 } + owner);
      }
  while (G_UNLIKELY ((done += span) < size));
  return (PlmPairs){ pairs.owners + size, pairs.values + size };
}

/* Returns how many entries the @n @lists have, and asks for the first of each, so that all wait for memory together. */
static inline guint64
plm_lists_prefetch (const guint32 *targets, const PlmRange *lists, guint32 n)
{
  guint64 n_entries = 0;

#pragma GCC unroll 4
  for (guint32 i = 0; i < n; i++)
    {
      __builtin_prefetch (targets + lists[i].begin);
      n_entries += lists[i].end - lists[i].begin;
    }
  return n_entries;
}
