/* Makes joins and constants of the equalities of one conjunction. */
#pragma once

#include "rules/rules.h"

/* Whether one of its conjuncts is an equality. */
gboolean plm_has_equality (const PlanariumExpression *condition);

/* A draft with the variables and the answer of @query. If that @is_side of an outer join, its variables all stay.
 * *@room is how many more atoms the whole query may get. */
const PlanariumQuery *plm_resolve_equalities (PlanariumContext *context, const PlanariumQuery *query, gboolean is_side,
                                              guint *room);
