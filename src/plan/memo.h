/* The memo: an AND-OR graph of sub-queries (groups) and the ways to answer them (alternatives).
 *
 * A group's key is an interned query, which holds its output columns and, as view atoms, its seeds. Groups are
 * expanded on demand, top-down. */
#pragma once

#include "plan/operator.h"

#include <planarium/search.h>

struct PlanariumAlternative
{
  guint id; /* in order of creation */
  const PlanariumRuleModule *rule;
  const PlanariumRuleModule
      *maker; /* the same or, if that rule only offered a form of the query, the one that planned it */
  PlanariumGroup *group;
  const PlmOp *root;
  guint n_ops, n_inputs;
  const PlmOp **ops;    /* inputs before their consumers */
  const PlmOp **inputs; /* those of the operators that are groups */
};

/* Why a rule added nothing to a group. Kept only under a trace. */
typedef struct
{
  const PlanariumRuleModule *rule;
  const char *reason;
} PlmRefusal;

struct PlanariumGroup
{
  guint id; /* in order of creation */
  const PlanariumQuery *query;
  gboolean expanded;
  guint depth; /* more than that of each group that it is an input of */
  guint n_alternatives;
  PlanariumAlternative **alternatives;
  GArray *refusals; /* of PlmRefusal, or NULL */
};

struct PlanariumMemo
{
  PlmEvaluator *evaluator;
  PlanariumGroup *root;
  GPtrArray *groups, *alternatives; /* by id */
  guint budget;                     /* of alternatives; a search sets it */
  gboolean narrow;   /* rules that have exponentially many alternatives offer a few: this is not the full space */
  gboolean exceeded; /* the budget ran out, and some group lacks alternatives */

  const GPtrArray *kernels;                  /* the strategy's */
  const PlmOperator *forced;                 /* the kernel that takes over wherever it applies, or NULL */
  const struct PlmWaveOptions *wave_options; /* the strategy's, once a wavefront has read them */

  /*< private >*/
  const GPtrArray *rules;
  GHashTable *by_query;
};

struct PlanariumExpansion
{
  PlanariumMemo *memo;
  PlanariumGroup *group;
  const PlanariumRuleModule *rule;
  const PlanariumRuleModule *proposer; /* of the form that the rule is shown in place of the group's query, or NULL */
  PlanariumAtomSet reversed;           /* by that proposer */
  const char *refusal;
  guint first, n_offered; /* for a rule that runs last: the alternatives of the others */
};

/* With just the group of @query, for the rules of the evaluator's strategy. It lives in the pool's arena. */
PlanariumMemo *plm_memo_new (PlmEvaluator *evaluator, const PlanariumQuery *query, guint budget);

/* Takes @rule out of the strategy, for a memo that has expanded nothing yet. */
void plm_memo_leave_out (PlanariumMemo *memo, const PlanariumRuleModule *rule);

/* The group of an interned query, added if it is new. */
PlanariumGroup *plm_memo_group (PlanariumMemo *memo, const PlanariumQuery *query);

/* It is in no memo yet. */
PlanariumAlternative *plm_alternative_new (const PlanariumRuleModule *rule, PlanariumGroup *group, const PlmOp *root);

/* Expands every group, breadth first. */
gboolean plm_memo_fill (PlanariumMemo *memo);

/* The first @n_alternatives alternatives and their groups; those from @first_new on are marked as new. */
PlanariumDiagram *plm_draw_memo (const PlanariumMemo *memo, guint first_new, guint n_alternatives);
