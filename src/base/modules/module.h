/* What the engine asks of a registry. */
#pragma once

#include <planarium/module.h>
#include <planarium/strategy.h>

/* For what plug-ins add. */
PlanariumArena *plm_registry_arena (PlanariumRegistry *registry);

/* NULL if the program takes no scripts. */
PlanariumScriptLoader plm_registry_script_loader (const PlanariumRegistry *registry);

/* The files that a module depends on; NULL for none. */
void plm_registry_add_input (PlanariumRegistry *registry, const PlanariumModule *module, const char *path);
GPtrArray *plm_registry_inputs (const PlanariumRegistry *registry, const PlanariumModule *module);

/* Of a module that is not built in. */
void plm_registry_note_outside (PlanariumRegistry *registry, const PlanariumModule *module);
gboolean plm_registry_is_outside (const PlanariumRegistry *registry, const PlanariumModule *module);

const GPtrArray *plm_registry_of_kind (const PlanariumRegistry *registry, const PlanariumKind *kind);

/* The number that the @value of an option stands for. The registry has read the initial ones once. */
double plm_option_parse (const char *value);
double plm_registry_initial (const PlanariumRegistry *registry, const PlanariumOption *option);
