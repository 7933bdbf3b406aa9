/* The memo: an AND-OR graph of sub-queries (groups) and the ways to answer them (alternatives).
 *
 * A group's key is an interned query, which holds its output columns and, as view atoms, its seeds. Groups are
 * expanded on demand, top-down. */
#pragma once

#include "plan/evaluator.h"
#include "plan/operator.h"

typedef struct PlmRule PlmRule;

typedef struct
{
  guint id; /* in order of creation */
  const PlmRule *rule;
  PlmGroup *group;
  const PlmOp *root;
  guint n_ops, n_inputs;
  const PlmOp **ops;    /* inputs before their consumers */
  const PlmOp **inputs; /* those of the operators that are groups */
} PlmAlternative;

/* Why a rule added nothing to a group. Kept only under a trace. */
typedef struct
{
  const PlmRule *rule;
  const char *reason;
} PlmRefusal;

struct PlmGroup
{
  guint id; /* in order of creation */
  const PlmQuery *query;
  gboolean expanded;
  guint n_alternatives;
  PlmAlternative **alternatives;
  GArray *refusals; /* of PlmRefusal, or NULL */
};

typedef struct
{
  PlmEvaluator *evaluator;
  PlmGroup *root;
  GPtrArray *groups, *alternatives; /* by id */
  guint budget;                     /* of alternatives; a search sets it */
  gboolean narrow;   /* rules that have exponentially many alternatives offer a few: this is not the full space */
  gboolean exceeded; /* the budget ran out, and some group lacks alternatives */

  GPtrArray *kernels; /* the strategy's */

  /*< private >*/
  GPtrArray *rules;
  GHashTable *by_query;
} PlmMemo;

/* With just the group of @query, for the rules of the evaluator's strategy. It lives in the pool's arena. */
PlmMemo *plm_memo_new (PlmEvaluator *evaluator, const PlmQuery *query, guint budget);

/* The group of an interned query, added if it is new. */
PlmGroup *plm_memo_group (PlmMemo *memo, const PlmQuery *query);

/* Applies every rule to @group, unless that is done. Returns FALSE once the budget is spent or a limit is reached. */
gboolean plm_memo_expand (PlmMemo *memo, PlmGroup *group);

/* Expands every group, breadth first, and refuses a memo with a cycle. */
gboolean plm_memo_fill (PlmMemo *memo);

/* Stops the work, since an input of @alternative rests on its own group. */
void plm_memo_refuse_cycle (PlmMemo *memo, const PlmAlternative *alternative);

/* The first @n_alternatives alternatives and their groups; those from @first_new on are marked as new. */
PlmDiagram *plm_draw_memo (const PlmMemo *memo, guint first_new, guint n_alternatives);
