/* Simplify: shorten each path by laws of regular expressions, so that (a*)* or a/a* is planned as one closure. */

#include "query/simplify.h"
#include "rules/rules.h"

static const PlmPath *
simplify_path (PlmPool *pool, const PlmPath *path, gpointer unused G_GNUC_UNUSED)
{
  return plm_path_simplify (pool, path, FALSE);
}

static const PlmQuery *
simplify_paths (PlmEvaluator *evaluator G_GNUC_UNUSED, const PlmQuery *query)
{
  return plm_query_map_paths (query, simplify_path, NULL);
}

const PlmRewrite plm_rewrite_simplify = {
  .module = { &plm_kind_rewrite, "simplify", "Shorten paths" },
  .rewrite = simplify_paths,
};
PLM_BUILTIN (plm_rewrite_simplify);
