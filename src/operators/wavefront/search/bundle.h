/* A wavefront stage that gathers searches, so that a kernel can run many at once. */
#pragma once

#include "operators/wavefront/search/search.h"
#include "runtime/chunk.h"

enum
{
  PLM_MAX_BUNDLE_BITS = 10,
  PLM_MAX_BUNDLE = 1 << PLM_MAX_BUNDLE_BITS,
  PLM_SMALL_CHECK = 16,  /* in walks; for larger ones, it pays to sort the seed */
  PLM_SMALL_SEARCH = 256 /* in walks; larger ones run faster one by one than in lockstep */
};

typedef struct PlmBundle PlmBundle;

/* The head of the kernel's struct. */
struct PlmBundle
{
  PlmStage stage;
  const PlmMatcher *matcher;
  guint width;                       /* how many searches it gathers; @run may change it */
  void (*start) (PlmBundle *bundle); /* may be NULL */
  /* Runs the searches, and emits what they reach. */
  void (*run) (PlmBundle *bundle);

  guint n;
  const PlanariumTerm *starts;
  const PlanariumTerm *ends; /* by search, if they are bound: it then emits at most that one for each */
  gboolean shares;           /* a search may have several starts; if not, search i has start i */
  guint32 *first_start;      /* if it shares: by search, and one more */

  /*< private >*/
  guint start_register, end_register, bound_register;
  PlanariumTerm *heads; /* the registers of each search, and then those that were at hand */
  PlmBuffer shared_starts, sorted;
};

/* Runs a wavefront's node with @bundle, a struct of @size bytes with the fields up to @run set. The rows of @seed must
 * be grouped as plm_wavefront_seed() groups them. */
PlmStream *plm_bundle_extend (PlmStream *seed, PlmNode node, PlmBundle *bundle, gsize size);

static inline PlmStream *
plm_bundle_open (PlmExecution *execution, PlmNode node, PlmBundle *bundle, gsize size)
{
  return plm_bundle_extend (plm_wavefront_seed (execution, node, bundle->matcher), node, bundle, size);
}

static inline PlmTermList
plm_bundle_starts (const PlmBundle *bundle, guint search)
{
  if (!bundle->shares)
    return (PlmTermList){ bundle->starts + search, 1 };
  return (PlmTermList){ bundle->starts + bundle->first_start[search],
                        bundle->first_start[search + 1] - bundle->first_start[search] };
}

static inline guint32
plm_bundle_n_starts (const PlmBundle *bundle)
{
  return bundle->shares ? bundle->first_start[bundle->n] : bundle->n;
}

/* Writes those starts of some @searches that lie in the domain, and the search of each. Returns how many they are. */
guint32 plm_bundle_list_starts (const PlmBundle *bundle, PlmRange searches, PlanariumTerm *starts, guint32 *owners);

/* A chunk without rows, whose heads are these @searches. */
static inline PlmChunk
plm_bundle_chunk (const PlmBundle *bundle, PlmRange searches)
{
  return (PlmChunk){ bundle->heads + searches.begin, PLM_MAX_BUNDLE + 1, searches.end - searches.begin };
}

static inline void
plm_bundle_emit (PlmBundle *bundle, guint search, PlmTermList reached)
{
  PlmChunk all = plm_bundle_chunk (bundle, (PlmRange){ 0, bundle->n });

  plm_chunk_load (&all, search, bundle->end_register, bundle->stage.worker->row);
  plm_stage_emit (&bundle->stage, reached.terms, reached.n);
}
