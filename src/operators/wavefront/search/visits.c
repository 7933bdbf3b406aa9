#include "operators/wavefront/search/visits.h"

#include "base/memory/blocks.h"

#define FREE G_MAXUINT32
#define MULTIPLIER 0x9e3779b1U

enum
{
  SAFE_PROBE_BITS = 8,
  APART = 32 - PLM_MAX_BUNDLE_BITS /* moves the highest bit of a search to that of a hash */
};

PlmVisitSet
plm_visit_set_for (PlanariumTerm domain)
{
  guint search_bits = MIN (32 - g_bit_storage (domain), PLM_MAX_BUNDLE_BITS);

  return (PlmVisitSet){ .bits = PLM_MAX_BUNDLE_BITS - search_bits + SAFE_PROBE_BITS, .search_bits = search_bits };
}

/* This is linear probing, but a visit whose slot is taken waits for the next pass, which spares a branch. */
typedef struct
{
  PlmVisitSet set;
  PlmVisits visits, fresh;
  gsize n_fresh, n_waiting;
  guint32 offset;
} Pass;

static inline Pass
insert_each (Pass pass, guint32 begin, guint32 end)
{
  guint32 kept = (1U << pass.set.search_bits) - 1, shift = 32 - pass.set.bits;

  for (guint32 i = begin; i < end; i++)
    {
      guint32 term = pass.visits.terms[i], search = pass.visits.searches[i];
      guint32 key = term << pass.set.search_bits | (search & kept);
      guint32 *slot = &pass.set.slots[(key * MULTIPLIER + ((search & ~kept) << APART) + pass.offset) >> shift];
      guint32 is_free = *slot == FREE, now = *slot & (key | (is_free - 1));

      *slot = now;
      pass.fresh.terms[pass.n_fresh] = pass.visits.terms[pass.n_waiting] = term;
      pass.fresh.searches[pass.n_fresh] = pass.visits.searches[pass.n_waiting] = search;
      pass.n_fresh += is_free;
      pass.n_waiting += now != key;
    }
  return pass;
}

#ifdef __x86_64__
PLM_AVX512 static inline guint
append_block (PlmVisits visits, gsize at, PlmBlock terms, PlmBlock searches, guint mask)
{
  plm_block_compress (visits.searches + at, searches, mask);
  return plm_block_compress (visits.terms + at, terms, mask);
}

/* Of the visits in a block that want one slot, the first gets it. */
PLM_AVX512 static Pass
insert_blocks (Pass pass, guint32 n)
{
  guint32 kept = (1U << pass.set.search_bits) - 1, shift = 32 - pass.set.bits;

  for (guint32 i = 0; i < n; i += PLM_BLOCK)
    {
      PlmBlock terms = plm_block_at (pass.visits.terms + i), searches = plm_block_at (pass.visits.searches + i);
      PlmBlock keys = terms << pass.set.search_bits | (searches & kept);
      PlmBlock slots = (keys * MULTIPLIER + ((searches & ~kept) << APART) + pass.offset) >> shift;
      PlmBlock old = plm_block_gather (pass.set.slots, slots, G_MAXUINT16), rivals = plm_block_earlier_equals (slots);
      guint is_fresh = plm_block_equal (old, (PlmBlock){ 0 } + FREE) & plm_block_equal (rivals, (PlmBlock){ 0 });
      guint waits = plm_block_equal (rivals & plm_block_earlier_equals (keys), (PlmBlock){ 0 })
                    & ~plm_block_equal (old, keys) & ~is_fresh;

      plm_block_scatter (pass.set.slots, slots, keys, is_fresh);
      pass.n_fresh += append_block (pass.fresh, pass.n_fresh, terms, searches, is_fresh);
      pass.n_waiting += append_block (pass.visits, pass.n_waiting, terms, searches, waits);
    }
  return pass;
}
#endif

guint32
plm_visits_insert (PlmVisitSet set, PlmVisits visits, guint32 n, PlmVisits fresh)
{
  Pass pass = { .set = set, .visits = visits, .fresh = fresh };

  /* Any further, and a visit could meet one that differs only in the bits which the slots lack. */
  for (guint32 left = 1U << (set.bits + set.search_bits - PLM_MAX_BUNDLE_BITS); n > 0 && left > 0; left--)
    {
      guint32 done = plm_blocks_of (n);

      pass.n_waiting = 0;
#ifdef __x86_64__
      if (done > 0)
        pass = insert_blocks (pass, done);
#endif
      pass = insert_each (pass, done, n);
      pass.offset += 1U << (32 - set.bits);
      n = (guint32) pass.n_waiting;
    }
  return n == 0 ? (guint32) pass.n_fresh : PLANARIUM_NONE;
}
