#include "operators/wavefront/search/visits.h"

#include "runtime/window.h"

#define NO_VISIT G_MAXUINT32
#define MULTIPLIER 0x9e3779b1U

/* This is linear probing, but a visit whose slot is taken waits for the next pass, which spares a branch. */
typedef struct
{
  PlmVisit *slots, *fresh, *waiting; /* the last two are where the next such visit goes */
  guint32 shift, offset;
} Pass;

static inline Pass
insert_each (Pass pass, const PlmVisit *visits, guint32 n)
{
  for (guint32 i = 0; i < n; i++)
    {
      PlmVisit visit = visits[i], *slot = &pass.slots[(visit * MULTIPLIER + pass.offset) >> pass.shift], old = *slot;
      guint32 is_free = old == NO_VISIT;

      *slot = old = old & (visit | (is_free - 1));
      *pass.fresh = *pass.waiting = visit;
      pass.fresh += is_free;
      pass.waiting += old != visit;
    }
  return pass;
}

#ifdef __x86_64__
/* Of the visits in a block that want one slot, the first gets it. */
PLM_AVX512 static Pass
insert_blocks (Pass pass, const PlmVisit *visits, guint32 n)
{
  for (guint32 i = 0; i < n; i += PLM_BLOCK)
    {
      PlmBlock block = plm_block_at (visits + i), slots = (block * MULTIPLIER + pass.offset) >> pass.shift;
      PlmBlock old = plm_block_gather (pass.slots, slots, G_MAXUINT16);
      guint is_fresh = plm_block_equal (old, (PlmBlock){ 0 } + NO_VISIT) & plm_block_firsts (slots);
      guint waits = plm_block_firsts (block) & ~plm_block_equal (old, block) & ~is_fresh;

      plm_block_scatter (pass.slots, slots, block, is_fresh);
      pass.fresh += plm_block_compress (pass.fresh, block, is_fresh);
      pass.waiting += plm_block_compress (pass.waiting, block, waits);
    }
  return pass;
}

PLM_AVX512 static void
follow_by_blocks (const PlmVisit *visits, guint bits, PlmLists lists, PlmVisit *next)
{
  guint32 mask = (1U << bits) - 1;

  for (gsize i = 0; i < lists.n; i++)
    {
      PlmBlock search = ((PlmBlock){ 0 } + visits[lists.owners[i]]) & mask;
      guint32 at = lists.ranges[i].begin, left = lists.ranges[i].end - at;

      for (; G_UNLIKELY (left > PLM_BLOCK); left -= PLM_BLOCK, at += PLM_BLOCK, next += PLM_BLOCK)
        plm_block_store (next, plm_block_at (lists.entries + at) << bits | search);
      plm_block_store (next, plm_block_first (lists.entries + at, left) << bits | search);
      next += left;
    }
}
#endif

guint32
plm_visits_insert (PlmVisitSet set, PlmVisit *visits, guint32 n, PlmVisit *fresh)
{
  Pass pass = { .slots = set.slots, .shift = 32 - set.bits };

  for (pass.fresh = fresh; n > 0; n = (guint32) (pass.waiting - visits), pass.offset += 1U << pass.shift)
    {
      guint32 done = plm_blocks_of (n);

      pass.waiting = visits;
#ifdef __x86_64__
      if (done > 0)
        pass = insert_blocks (pass, visits, done);
#endif
      pass = insert_each (pass, visits + done, n - done);
    }
  return (guint32) (pass.fresh - fresh);
}

static void
follow_by_windows (const PlmVisit *visits, guint bits, PlmLists lists, PlmVisit *next)
{
  guint32 mask = (1U << bits) - 1;

  for (guint32 i = 0; i < lists.n; i++)
    {
      gsize at = lists.ranges[i].begin, end = lists.ranges[i].end;
      guint32 search = visits[lists.owners[i]] & mask;
      PlmVisit *cells = next;

      next += end - at;
      do
        {
          plm_window_store (cells, plm_window_at (lists.entries, lists.end, at) << bits | search);
          cells += PLM_WINDOW;
        }
      while (G_UNLIKELY ((at += PLM_WINDOW) < end));
    }
}

void
plm_visits_follow (const PlmVisit *visits, guint bits, const PlmLists *lists, PlmVisit *next)
{
#ifdef __x86_64__
  if (plm_blocks_of (lists->n) > 0)
    {
      follow_by_blocks (visits, bits, *lists, next);
      return;
    }
#endif
  follow_by_windows (visits, bits, *lists, next);
}
