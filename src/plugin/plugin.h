/* Loads plug-ins. They see only planarium.h; their modules enter the same registry as the built-in ones. */
#pragma once

#include "plan/rule.h"
#include "plugin/planarium.h"

/* The modules live in @arena, and their code until the process ends. */
gboolean plm_plugin_load (PlmRegistry *registry, PlmArena *arena, const char *path, GError **error);

/* Whether @name may be a module's. */
gboolean plm_plugin_check_name (const char *name, GError **error);

/* The kinds that plm_plugin_scaffold() knows. The list ends with NULL. */
extern const char *const plm_plugin_kinds[];

/* Writes a new plug-in into @folder: NAME.c, its Makefile and its test. */
gboolean plm_plugin_scaffold (const char *kind, const char *name, const char *folder, GError **error);

/* A plug-in's rule. */
typedef struct
{
  PlmRule rule;
  PlanariumRule function;
} PlmPluginRule;

void plm_plugin_expand (PlmExpansion *expansion, const PlmQuery *query);
