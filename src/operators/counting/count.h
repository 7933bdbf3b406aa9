/* The operator that answers a grouping along tree decompositions of its body. Its inputs are the atoms of the body that
 * the graph's adjacency does not answer. */
#pragma once

#include "operators/class.h"
#include "operators/counting/factors/terms.h"
#include "operators/counting/order/order.h"

/* What is worked out when the operator is first priced. */
typedef struct
{
  const guint **orders; /* by term */
  PlmCountWork work;
} PlmCountChoice;

typedef struct
{
  PlmOp op;
  const PlmCountedBody *body;
  const GArray *terms; /* of PlmCountTerm */
  PlanariumCountOptions options;
  PlmCountChoice *choice;
  guint64 wanted; /* the groups that will do, or 0 for all */
} PlmCountOp;

static inline const PlmCountTerm *
plm_count_term (const PlmCountOp *count, guint term)
{
  return &g_array_index (count->terms, PlmCountTerm, term);
}

/* Class functions. */
PlmStream *plm_count_open (PlmExecution *execution, PlmNode node, PlanariumArg wish);
void plm_count_draw (PlmEvaluator *evaluator, const PlmOp *op);
