/* What the rules that use a meta-level share. */
#pragma once

#include "rules/rules.h"

/* Whether the graph has a meta-level, and what it may save on @query is worth the asking. */
gboolean plm_meta_is_consulted (PlanariumContext *context, const PlanariumQuery *query);

/* Whether @path is a whole path of @query, of a definition or outer join in it, or one that is nested in such a path.
 */
gboolean plm_query_has_whole_path (const PlanariumQuery *query, const PlanariumPath *path);
