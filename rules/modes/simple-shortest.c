/* Simple shortest: a shortest walk of one repeat has no cycle to cut out, and so keeps to its mode unasked.
 *
 *   ALL SHORTEST TRAIL (x [a+] y)  ⇒  ALL SHORTEST WALK (x [a+] y)
 *
 * Only a walk back to its start is a cycle itself. ACYCLIC forbids that, and TRAIL does where it is one edge, taken
 * there and back. */

#include "rules/modes/patterns.h"

static const char *
rewrite_pattern (const PlmPatternSite *site)
{
  PlanariumWalks walks = *site->walks;

  if (walks.mode == PLANARIUM_MODE_WALK)
    return "it has no mode";
  if (!planarium_walks_are_shortest (&walks))
    return "it keeps more than the shortest walks";
  if (!planarium_walks_shorten_freely (&walks))
    return "a shortest walk may need a cycle, to make up the rounds or legs";
  if (walks.legs[0].min > 0
      && ((walks.mode & PLANARIUM_MODE_ACYCLIC) != 0
          || ((walks.mode & PLANARIUM_MODE_TRAIL) != 0 && plm_leg_may_turn_back (&walks.legs[0]))))
    return "the shortest walk from a node to itself may break the mode";
  walks.mode = PLANARIUM_MODE_WALK;
  plm_pattern_site_replace (site, walks);
  return "every shortest walk keeps to the mode";
}

PLM_DEFINE_PATTERN_REWRITE (rewrite, rewrite_pattern)

const PlanariumRewriteModule plm_rewrite_simple_shortest = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "simple-shortest",
              .summary = "Drop a mode that every shortest path keeps to" },
  .order = PLM_ORDER_SIMPLE_SHORTEST,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_simple_shortest);
