#include "base/error.h"
#include <planarium/module.h>

#include "base/modules/module.h"
#include "base/modules/set.h"
#include "base/text/text.h"

#include <string.h>

struct PlanariumRegistry
{
  GSList *outside; /* its links lie in the arena */
  PlanariumArena *arena;
  PlmModuleSet modules;
  GHashTable *by_name;  /* a name → the GPtrArray of the modules that have it */
  GHashTable *initials; /* a PlanariumOption → its initial value, as a double */
  GHashTable *inputs;   /* a module → its GPtrArray of paths */
  PlanariumScriptLoader load_script;
};

PlanariumRegistry *
planarium_registry_new (void)
{
  PlanariumArena *arena = planarium_arena_new ();

  return planarium_arena_copy (
      arena, PlanariumRegistry,
      (&(PlanariumRegistry){ .arena = arena,
                             .modules = plm_module_set_new (),
                             .by_name = planarium_arena_adopt (arena, g_hash_table_new (g_str_hash, g_str_equal),
                                                               (GDestroyNotify) g_hash_table_unref),
                             .initials = planarium_arena_table (arena),
                             .inputs = planarium_arena_table (arena) }),
      1);
}

void
planarium_registry_free (PlanariumRegistry *registry)
{
  plm_module_set_clear (&registry->modules);
  planarium_arena_free (registry->arena);
}

PlanariumArena *
plm_registry_arena (PlanariumRegistry *registry)
{
  return registry->arena;
}

void
planarium_registry_take_scripts (PlanariumRegistry *registry, PlanariumScriptLoader load)
{
  registry->load_script = load;
}

PlanariumScriptLoader
plm_registry_script_loader (const PlanariumRegistry *registry)
{
  return registry->load_script;
}

void
plm_registry_add_input (PlanariumRegistry *registry, const PlanariumModule *module, const char *path)
{
  if (!g_hash_table_contains (registry->inputs, module))
    g_hash_table_insert (registry->inputs, (gpointer) module, planarium_arena_list (registry->arena));
  g_ptr_array_add (plm_registry_inputs (registry, module), planarium_arena_strdup (registry->arena, path));
}

GPtrArray *
plm_registry_inputs (const PlanariumRegistry *registry, const PlanariumModule *module)
{
  return g_hash_table_lookup (registry->inputs, module);
}

const GPtrArray *
planarium_registry_modules (const PlanariumRegistry *registry)
{
  return registry->modules.all;
}

const GPtrArray *
plm_registry_of_kind (const PlanariumRegistry *registry, const PlanariumKind *kind)
{
  return plm_module_set_of_kind (&registry->modules, kind);
}

double
plm_option_parse (const char *value)
{
  return strcmp (value, "true") == 0 ? 1 : g_ascii_strtod (value, NULL);
}

double
plm_registry_initial (const PlanariumRegistry *registry, const PlanariumOption *option)
{
  const double *known = g_hash_table_lookup (registry->initials, option);

  return known != NULL ? *known : plm_option_parse (option->initial);
}

static gboolean
is_of_kind (const PlanariumModule *module, const PlanariumKind *kind)
{
  return kind != NULL ? module->kind == kind : module->kind != &planarium_kind_strategy;
}

static void
fail_to_find (const PlanariumRegistry *registry, const PlanariumKind *kind, const char *name, GError **error)
{
  PlmSpelling spelling = { .word = name };

  for (guint i = 0; i < registry->modules.all->len; i++)
    {
      const PlanariumModule *module = registry->modules.all->pdata[i];

      if (is_of_kind (module, kind))
        plm_spelling_consider (&spelling, module->name);
    }

  g_autofree char *hint = plm_spelling_hint (&spelling, "`planarium modules` lists them");
  plm_fail (error, PLANARIUM_ERROR_INPUT, "there is no %s `%s`%s", kind != NULL ? kind->name : "module", name, hint);
}

/* By its name alone, or as KIND:NAME with hyphens for the kind's spaces. */
const PlanariumModule *
planarium_registry_find (const PlanariumRegistry *registry, const PlanariumKind *kind, const char *name, GError **error)
{
  const char *colon = strchr (name, ':');
  const GPtrArray *namesakes = g_hash_table_lookup (registry->by_name, colon != NULL ? colon + 1 : name);
  g_autofree char *prefix = colon != NULL ? g_strdelimit (g_strndup (name, (gsize) (colon - name)), "-", ' ') : NULL;
  const PlanariumModule *found = NULL;

  for (guint i = 0; namesakes != NULL && i < namesakes->len; i++)
    {
      const PlanariumModule *module = namesakes->pdata[i];

      if (is_of_kind (module, kind) && (prefix == NULL || strcmp (prefix, module->kind->name) == 0)
          && (found == NULL || (found->kind->serves != NULL && module->kind->serves == NULL)))
        found = module;
    }
  if (found == NULL && error != NULL)
    fail_to_find (registry, kind, name, error);
  return found;
}

gboolean
planarium_registry_add (PlanariumRegistry *registry, const PlanariumModule *module, GError **error)
{
  GPtrArray *namesakes = g_hash_table_lookup (registry->by_name, module->name);

  if (planarium_registry_find (registry, module->kind, module->name, NULL) != NULL)
    return plm_fail (error, PLANARIUM_ERROR_INPUT, "there is already a module called `%s`; give it another name",
                     module->name);
  if (namesakes == NULL)
    g_hash_table_insert (registry->by_name, (gpointer) module->name,
                         namesakes = planarium_arena_list (registry->arena));
  plm_modules_insert (namesakes, module);
  plm_module_set_add (&registry->modules, module);
  for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
    if (option->initial != NULL)
      g_hash_table_insert (
          registry->initials, (gpointer) option,
          planarium_arena_copy (registry->arena, double, &(double){ plm_option_parse (option->initial) }, 1));
  return TRUE;
}

void
plm_registry_note_outside (PlanariumRegistry *registry, const PlanariumModule *module)
{
  GSList first = { .data = (gpointer) module, .next = registry->outside };

  registry->outside = planarium_arena_copy (registry->arena, GSList, &first, 1);
}

gboolean
plm_registry_is_outside (const PlanariumRegistry *registry, const PlanariumModule *module)
{
  return g_slist_find (registry->outside, module) != NULL;
}
