/* Rewrites and enumeration rules, and what a rule may do while it expands a group. */
#pragma once

#include "plan/memo.h"

/* Replaces the query before the memo is filled. */
typedef struct
{
  PlmModule module;
  int order; /* lower ones run first */
  /* An interned query with the same answer; @query itself if there is nothing to do. */
  const PlmQuery *(*rewrite) (PlmEvaluator *evaluator, const PlmQuery *query);
} PlmRewrite;

typedef struct
{
  PlmMemo *memo;
  PlmGroup *group;
  const PlmRule *rule;
  const char *refusal;
} PlmExpansion;

struct PlmRule
{
  PlmModule module;
  /* Some queries have no plan without it. Where no rule of the strategy applies to a group, these are tried. */
  gboolean essential;
  /* It varies what the other rules have offered, and so runs after them. */
  gboolean last;
  /* The groups that it refers to must be simpler than @query, so that the memo stays acyclic. */
  void (*expand) (PlmExpansion *expansion, const PlmQuery *query);
};

extern const PlmKind plm_kind_rewrite, plm_kind_rule;

/* Adds an alternative. The scope of @op must have the group's answer, and @op must cover all its binders; the filters
 * that are left and the projection on the head are added here. Returns FALSE when the rule should stop offering. */
gboolean plm_expansion_offer (PlmExpansion *expansion, const PlmOp *op);

/* Says why the rule does not apply. @reason must be a static text. */
static inline void
plm_expansion_decline (PlmExpansion *expansion, const char *reason)
{
  expansion->refusal = reason;
}

/* Returns @condition, and declines if that is false. */
static inline gboolean
plm_expansion_require (PlmExpansion *expansion, gboolean condition, const char *reason)
{
  if (!condition)
    plm_expansion_decline (expansion, reason);
  return condition;
}

/* An option of the rule at work. */
double plm_expansion_option (const PlmExpansion *expansion, const char *option);

/* Whether the strategy has @rule too. */
gboolean plm_expansion_uses (const PlmExpansion *expansion, const PlmRule *rule);

/* □ for @binders of @scope and the filters within them, with only the columns that the rest of @scope needs. */
PlmOp *plm_expansion_part (PlmExpansion *expansion, const PlmQuery *scope, PlmAtomSet binders);

/* □ for exactly these @atoms and @columns of @scope. */
PlmOp *plm_expansion_group (PlmExpansion *expansion, const PlmQuery *scope, PlmAtomSet atoms, const PlmArg *columns,
                            guint n);

/* □ for all of @query, which may be a draft. */
PlmOp *plm_expansion_whole (PlmExpansion *expansion, const PlmQuery *query);

/* How a wavefront answers a path atom. */
typedef struct
{
  const PlmQuery *scope;
  guint atom;
  PlmDirection direction;
  const PlmOp *seed;    /* binds the start; NULL to start from a constant or from everywhere */
  const PlmPath *path;  /* the atom's path with views in it, or NULL for the path as it is */
  gboolean keeps_start; /* search from each start apart, even if nothing needs it later */
} PlmWave;

PlmOp *plm_expansion_wavefront (PlmExpansion *expansion, PlmWave wave);
