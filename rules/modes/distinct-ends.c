/* Distinct ends: where only the ends of a pattern are used, it matters only that some walk joins them.
 *
 *   TRAIL (x [a+] y)  ⇒  x a+ y
 *
 * A walk with its cycles cut out keeps to every mode, so the pattern becomes a path atom, with all its waveplans.
 * That fails for a{2,}, which cutting may leave too short, and for x = y under an undirected repeat: there and back
 * again is no trail. One walk for each pair of ends still serves there, in place of all. */

#include "rules/modes/patterns.h"

/* Whether the ends of its walks are those of its path, apart from the cycles that ACYCLIC forbids. */
static gboolean
ignores_mode (const PlanariumWalks *walks)
{
  if (walks->mode == PLANARIUM_MODE_WALK)
    return walks->context == NULL;
  return planarium_walks_shorten_freely (walks)
         && (walks->legs[0].min == 0
             || (walks->mode & (PLANARIUM_MODE_TRAIL | PLANARIUM_MODE_ACYCLIC)) != PLANARIUM_MODE_TRAIL
             || !plm_leg_may_turn_back (&walks->legs[0]));
}

static void
keep_apart (PlanariumQuery *draft, PlanariumArg first, PlanariumArg last)
{
  PlanariumPool *pool = planarium_query_pool (draft);
  const PlanariumExpression *same =
      planarium_expression_call (pool, PLANARIUM_SEMANTICS_SPARQL, PLANARIUM_FUNCTION_SAME_TERM,
                                 planarium_expression_of_slot (pool, 0), planarium_expression_of_slot (pool, 1));

  planarium_query_add_atom (
      draft, (PlanariumAtom){ .kind = PLANARIUM_ATOM_FILTER,
                              .n_args = 2,
                              .args = (PlanariumArg[]){ first, last },
                              .condition = planarium_expression_apply (pool, PLANARIUM_EXPRESSION_NOT, same, NULL) });
}

/* With one walk for each pair of ends, to count those pairs is to count the walks. */
static gboolean
are_counted_by_ends (const PlmPatternSite *site)
{
  const PlanariumWalks *walks = site->walks;

  return walks->selector == PLANARIUM_SELECTOR_SHORTEST && walks->k == 1 && ignores_mode (walks)
         && (site->uses[0] & site->uses[planarium_walks_last (walks)] & PLANARIUM_USE_COUNTED) != 0
         && walks->context == NULL;
}

static const char *
rewrite_pattern (const PlmPatternSite *site)
{
  PlanariumWalks walks = *site->walks;
  PlanariumArg first = site->args[0], last = site->args[planarium_walks_last (&walks)];
  const PlanariumPath *path = planarium_walks_path (planarium_query_pool (site->rest), &walks);

  PlanariumUse use = plm_pattern_site_inner_use (site) | site->uses[planarium_walks_length (&walks)];
  if (use != PLANARIUM_USE_NONE && (use != PLANARIUM_USE_COUNTED || !are_counted_by_ends (site)))
    return "its walks are read or counted";
  if (!ignores_mode (&walks) || planarium_path_size (path) > PLANARIUM_MAX_PATH_SIZE)
    {
      walks.selector = PLANARIUM_SELECTOR_SHORTEST;
      walks.k = 1;
      plm_pattern_site_replace (site, walks);
      return "one walk for each pair of ends will do, though it must keep to the mode";
    }
  planarium_query_add_path (site->rest, first, path, last);
  if ((walks.mode & PLANARIUM_MODE_ACYCLIC) != 0 && walks.legs[0].min > 0)
    keep_apart (site->rest, first, last);
  return "only its ends are used, and any walk between them has one that keeps to the mode";
}

PLM_DEFINE_PATTERN_REWRITE (rewrite, rewrite_pattern)

const PlanariumRewriteModule plm_rewrite_distinct_ends = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "distinct-ends",
              .summary = "Ask only whether a path exists, where nothing but its ends is used" },
  .order = PLM_ORDER_DISTINCT_ENDS,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_distinct_ends);
