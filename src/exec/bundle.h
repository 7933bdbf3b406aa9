/* A wavefront stage that gathers searches, so that a kernel can run many at once. Its end is unbound. */
#pragma once

#include "exec/machine.h"

typedef struct PlmBundle PlmBundle;

/* The head of the kernel's struct. */
struct PlmBundle
{
  PlmStage stage;
  const PlmMachine *machine;
  guint width; /* how many searches it gathers */
  void (*start) (PlmBundle *bundle);
  /* Runs the searches, and calls plm_bundle_emit() for each that reaches anything. */
  void (*run) (PlmBundle *bundle);

  guint n;
  guint32 *first_start; /* by search, and one more */
  PlmTerm *starts;
  gboolean shares; /* a search may have several starts */

  /*< private >*/
  gsize capacity;
  guint start_register, n_registers;
  PlmTerm *rows; /* the registers of each search, and then those that were at hand */
};

/* Runs a wavefront's node with @bundle, a struct of @size bytes with the fields up to @run set. */
PlmStream *plm_bundle_open (PlmExecution *execution, PlmNode node, PlmBundle *bundle, gsize size);

static inline PlmTermList
plm_bundle_starts (const PlmBundle *bundle, guint search)
{
  return (PlmTermList){ bundle->starts + bundle->first_start[search],
                        bundle->first_start[search + 1] - bundle->first_start[search] };
}

static inline void
plm_bundle_restore (PlmBundle *bundle, guint search)
{
  const PlmTerm *saved = bundle->rows + (gsize) search * bundle->n_registers;
  PlmTerm *row = bundle->stage.worker->row;

  for (guint r = PLM_NO_REGISTER + 1, end = bundle->n_registers; r < end; r++)
    row[r] = saved[r];
}

static inline void
plm_bundle_emit (PlmBundle *bundle, guint search, PlmTermList reached)
{
  plm_bundle_restore (bundle, search);
  plm_stage_emit (&bundle->stage, reached.terms, reached.n);
}

/* The plain wavefront for many searches, over a machine whose moves all follow an adjacency without a condition. */
PlmStream *plm_open_lockstep (PlmExecution *execution, PlmNode node, const PlmMachine *machine);
