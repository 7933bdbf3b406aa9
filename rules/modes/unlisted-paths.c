/* Unlisted paths: a bag needs a row for each walk, but not the walk. An ordinal tells the rows apart as well.
 *
 *   (x [p: a+] y)  ⇒  (x [a+] y ordinal p)      if nothing reads p
 *
 * Where nothing counts the walks either, one row for each length is enough. */

#include "rules/modes/patterns.h"

/* Ordinals differ only among the walks with the same ends and context, where a path differs from all others. */
static gboolean
are_ends_counted (const PlmPatternSite *site)
{
  const PlanariumWalks *walks = site->walks;
  PlanariumUse all = site->uses[0] & site->uses[planarium_walks_last (walks)];

  for (guint i = 0; i < planarium_walks_n_context (walks); i++)
    all &= site->uses[planarium_walks_context (walks) + i];
  for (guint i = 0; i < walks->n_legs; i++)
    all &= site->uses[planarium_walks_link (i)];
  return (all & PLANARIUM_USE_COUNTED) != 0;
}

static const char *
rewrite_pattern (const PlmPatternSite *site)
{
  PlanariumWalks walks = *site->walks;
  PlanariumUse inner = plm_pattern_site_inner_use (site);
  guint n_more = 2 + planarium_walks_n_context (&walks);
  g_autofree PlanariumArg *args = g_memdup2 (site->args, (planarium_walks_last (&walks) + n_more) * sizeof *args);
  PlmPatternSite shorter = *site;

  if (walks.yield != PLANARIUM_YIELD_PATHS || (inner & PLANARIUM_USE_READ) != 0)
    return "a path, an edge or an inner node of it is read";
  if (inner != PLANARIUM_USE_NONE && !are_ends_counted (site))
    return "rows are told apart by only a part of each walk";
  memmove (args + planarium_walks_node (1), args + planarium_walks_last (&walks), n_more * sizeof *args);
  shorter.args = args;
  walks.yield = inner != PLANARIUM_USE_NONE ? PLANARIUM_YIELD_ORDINALS : PLANARIUM_YIELD_COUNTS;
  plm_pattern_site_replace (&shorter, walks);
  return "nothing reads its paths";
}

PLM_DEFINE_PATTERN_REWRITE (rewrite, rewrite_pattern)

const PlanariumRewriteModule plm_rewrite_unlisted_paths = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "unlisted-paths",
              .summary = "Number the paths that nothing reads, in place of building them" },
  .order = PLM_ORDER_UNLISTED_PATHS,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_unlisted_paths);
