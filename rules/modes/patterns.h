/* What the rewrites of atoms of walks share. */
#pragma once

#include "rules/rules.h"

/* They come after the rewrite that drops needless filters on links, and in this order. */
enum
{
  PLM_ORDER_DISTINCT_ENDS = -209,
  PLM_ORDER_SIMPLE_SHORTEST,
  PLM_ORDER_ACYCLIC_LABELS,
  PLM_ORDER_UNLISTED_PATHS,
  PLM_ORDER_COUNTED_PATHS,
};

/* One atom of walks, where it stands. */
typedef struct
{
  PlanariumContext *context;
  const PlanariumArg *args;
  const PlanariumWalks *walks;
  const PlanariumUse *uses; /* by argument: what all else makes of it */
  PlanariumQuery *rest;     /* a draft of the other atoms. A rewrite applies by adding to it */
} PlmPatternSite;

/* Returns why it applied or declined. */
typedef const char *(*PlmPatternRewrite) (const PlmPatternSite *site);

/* Tries @rewrite on each atom of walks, and tells the trace why it applied or declined. */
const PlanariumQuery *plm_rewrite_patterns (PlanariumContext *context, const PlanariumQuery *query,
                                            PlmPatternRewrite rewrite);

/* Defines the PlanariumRewrite @name, which does so. */
#define PLM_DEFINE_PATTERN_REWRITE(name, rewrite)                                                                      \
  static const PlanariumQuery *name (PlanariumContext *context, const PlanariumQuery *query)                           \
  {                                                                                                                    \
    return plm_rewrite_patterns (context, query, rewrite);                                                             \
  }

/* Applies by putting @walks in the atom's place, with the same arguments. */
void plm_pattern_site_replace (const PlmPatternSite *site, PlanariumWalks walks);

/* The uses of all its links and inner nodes. */
PlanariumUse plm_pattern_site_inner_use (const PlmPatternSite *site);

/* The steps among which a leg of single edges chooses. */
GPtrArray *plm_leg_steps (const PlanariumLeg *leg);

/* Whether a leg of single edges may take one edge both forwards and backwards. */
gboolean plm_leg_may_turn_back (const PlanariumLeg *leg);
