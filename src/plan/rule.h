/* What <planarium/rule.h> hides. */
#pragma once

#include "plan/memo.h"

#include <planarium/rewrite.h>

/* Adds the alternative whose rows are those of @root, as they are. Returns FALSE when the rule should stop offering. */
gboolean plm_expansion_add (PlanariumExpansion *expansion, const PlmOp *root);

/* Returns @condition. If that is false, the query is stopped, with the name of the rule and then @complaint. */
gboolean plm_expansion_insist (PlanariumExpansion *expansion, gboolean condition, const char *complaint);

/* The strategy's rules, and then @extra. */
const GPtrArray *plm_rules_with (PlanariumContext *context, const PlanariumRuleModule *extra);
