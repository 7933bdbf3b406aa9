/* One thread's part in a condensation. */
#pragma once

#include "operators/components/set-tree.h"
#include "operators/components/stack.h"

enum
{
  PLM_TERMS_PER_REPORT = 1 << 14
};

/* A place is a pair of a state and a term. Once it is settled, its mark is this plus its set. */
#define PLM_SETTLED 0x80000000U

typedef struct
{
  guint32 **marks;    /* by state and term */
  gboolean transient; /* the places of the initial state have no marks, since none is met twice */
  const PlmSetTree *tree;
  PlanariumTerm settled; /* the starts below this are: all, unless the sets shared too little or a limit was reached */
} PlmComponents;

/* What the threads share. */
typedef struct
{
  const PlmMatcher *matcher;
  PlanariumLimits *limits;
  PlmComponents result;
  gboolean one_final; /* then a component's own terms are new to its successors */
  guint rank_bits;    /* enough to number the threads */

  guint64 most_terms, n_terms; /* of all sets together; each thread adds its own now and then */
  gboolean failed;
} PlmCondensation;

typedef struct
{
  PlmCondensation *shared;
  guint rank;
  PlmSetTree *tree;
  PlmCursors cursors;
  PlmStack frames, places, found; /* the last has the sets of the finished successors */
  guint64 n_terms;                /* that it has not reported */
  guint64 walks;
  PlmWork work;
} PlmTarjan;

/* Settles every place that the @starts lead to. If they are transient, they are a run of all that there are. Returns
 * FALSE once the condensation has failed. */
gboolean plm_tarjan_settle (PlmTarjan *tarjan, PlmTermList starts);

/* Adds its terms to those of all, and fails the condensation if they are too many, or at a limit. */
gboolean plm_tarjan_report (PlmTarjan *tarjan);
