/* What a module is handed: the graph, and the means to plan or run a sub-query without knowing the optimizer. */
#pragma once

#include "base/modules/context.h"
#include "query/form/query.h"

#include <planarium/rule.h>

typedef struct PlmEvaluator PlmEvaluator;

/* Whatever fails while planning or running stops the context's limits, and says why there. */
struct PlmEvaluator
{
  PlanariumContext *context;
  PlanariumPool *pool;
  const PlanariumGraph *graph;

  /* Behind planarium_estimate() and planarium_evaluate(). */
  double (*estimate) (PlmEvaluator *evaluator, const PlanariumQuery *query);
  gint64 (*evaluate) (PlmEvaluator *evaluator, const PlanariumGraph *graph, const PlanariumQuery *query,
                      PlanariumRowVisitor visit, gpointer data);

  const GPtrArray *rules; /* which new memos apply in place of the strategy's; may be NULL */

  /* Behind planarium_is_worth(), in nanoseconds. */
  gboolean weighs; /* if not, everything is worth it */
  double stake;    /* the price of the plan for which nothing was, or 0 while that is made */
  double refused;  /* the least that was asked for in vain, or 0 */

  const PlanariumQuery *limited; /* the query of which any @limit rows will do, or NULL */
  guint64 limit;                 /* 0 to plan for all of them even so */
  gboolean runs_to_end;          /* plans are being compared, so none may stop at its first rows */
};
