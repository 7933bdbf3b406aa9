/* What the engine asks of a strategy. */
#pragma once

#include "base/error.h"
#include "base/modules/module.h"

#include <planarium/strategy.h>

PlanariumStrategy *plm_strategy_copy (const PlanariumStrategy *strategy);

/* Applies one word of a named strategy: NAME, -NAME or NAME.OPTION=VALUE. */
gboolean plm_strategy_change (PlanariumStrategy *strategy, const char *word, GError **error);

/* From now on, a name that modules of several kinds have means the one of @kind, which may be NULL. */
void plm_strategy_prefer (PlanariumStrategy *strategy, const PlanariumKind *kind);

const char *plm_strategy_name (const PlanariumStrategy *strategy);
const PlanariumRegistry *plm_strategy_registry (const PlanariumStrategy *strategy);
gboolean plm_strategy_has (const PlanariumStrategy *strategy, const PlanariumModule *module);

/* The modules of @kind (NULL: any) that are on, in the registry's order, whatever the order of the switches. The list
 * holds until the strategy changes. */
const GPtrArray *plm_strategy_modules (const PlanariumStrategy *strategy, const PlanariumKind *kind);

/* The module of an exclusive @kind that serves, or NULL. */
gconstpointer plm_strategy_one (const PlanariumStrategy *strategy, const PlanariumKind *kind);

/* As planarium_strategy_number(), without the search for a name. */
double plm_strategy_value (const PlanariumStrategy *strategy, const PlanariumOption *option);

/* A copy in which @module, unless it is NULL, is off. If one of its kind must serve, that of `default` does. */
PlanariumStrategy *plm_strategy_copy_without (const PlanariumStrategy *strategy, const PlanariumModule *module);

/* A copy whose plans also hold for a graph with other edges. */
PlanariumStrategy *plm_strategy_for_any_graph (const PlanariumStrategy *strategy);

/* Whether none of its modules and options is one that may change answers. */
gboolean plm_strategy_is_sound (const PlanariumStrategy *strategy);
