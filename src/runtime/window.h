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
  enum
  {
    SPAN = 4 * PLM_WINDOW
  };
  Signed left = (gint32) (list.end - list.begin) - (Signed){ 0, 1, 2, 3 }, matches = { 0 };
  gsize at = list.begin;

  if (G_UNLIKELY ((gsize) list.end + SPAN > n))
    for (; at < list.end; at++)
      matches[0] |= targets[at] == target;
  else
    do
#pragma GCC unroll 4
      for (guint i = 0; i < SPAN; i += PLM_WINDOW, at += PLM_WINDOW, left -= PLM_WINDOW)
        matches |= (*(const PlmWindow *) (targets + at) == target) & (left > 0);
    while (G_UNLIKELY (at < list.end));
  return (matches[0] | matches[1] | matches[2] | matches[3]) & 1;
}
