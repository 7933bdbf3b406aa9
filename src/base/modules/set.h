/* A set of modules, in the order of their kinds' names and then of their own. Each query asks for those of some kinds.
 */
#pragma once

#include <planarium/module.h>

typedef struct
{
  GPtrArray *all;

  /*< private >*/
  GHashTable *by_kind; /* a kind → its GPtrArray */
} PlmModuleSet;

PlmModuleSet plm_module_set_new (void);
void plm_module_set_clear (PlmModuleSet *set);

void plm_module_set_add (PlmModuleSet *set, const PlanariumModule *module);

/* Returns whether it was there. @module may be NULL. */
gboolean plm_module_set_remove (PlmModuleSet *set, const PlanariumModule *module);

/* They hold until the set changes. */
const GPtrArray *plm_module_set_of_kind (const PlmModuleSet *set, const PlanariumKind *kind);

/* Puts @module in its place among @modules, which are in that order. */
void plm_modules_insert (GPtrArray *modules, const PlanariumModule *module);
