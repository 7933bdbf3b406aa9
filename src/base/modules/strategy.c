#include "base/modules/strategy.h"

#include "base/modules/changes.h"
#include "base/modules/set.h"
#include "base/text/text.h"

#include <math.h>
#include <string.h>

const PlanariumKind planarium_kind_strategy = { .name = "strategy" };

struct PlanariumStrategy
{
  const PlanariumRegistry *registry;
  const char *name;
  const PlanariumKind *preferred;
  PlmModuleSet enabled;
  GHashTable *values; /* PlanariumOption → text */
  GList *inherited;   /* the options whose values are still those of the named strategy */
};

static PlanariumStrategy *
new_empty (const PlanariumRegistry *registry)
{
  PlanariumStrategy *strategy = g_new0 (PlanariumStrategy, 1);

  strategy->registry = registry;
  strategy->enabled = plm_module_set_new ();
  strategy->values = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  return strategy;
}

void
planarium_strategy_free (PlanariumStrategy *strategy)
{
  if (strategy == NULL)
    return;
  plm_module_set_clear (&strategy->enabled);
  g_hash_table_unref (strategy->values);
  g_list_free (strategy->inherited);
  g_free (strategy);
}

gboolean
plm_strategy_change (PlanariumStrategy *strategy, const char *word, GError **error)
{
  if (strchr (word, '=') != NULL)
    return planarium_strategy_set (strategy, word, error);
  return *word == '-' ? planarium_strategy_without (strategy, word + 1, error)
                      : planarium_strategy_with (strategy, word, error);
}

static gboolean
apply_preset (PlanariumStrategy *strategy, const char *name, GError **error)
{
  const PlanariumStrategyModule *preset = (const PlanariumStrategyModule *) planarium_registry_find (
      strategy->registry, &planarium_kind_strategy, name, error);

  if (preset == NULL || (preset->base != NULL && !apply_preset (strategy, preset->base, error)))
    return FALSE;

  g_auto (GStrv) words = g_strsplit (preset->modules, " ", -1);
  for (char **word = words; *word != NULL; word++)
    if (!plm_strategy_change (strategy, *word, error))
      return FALSE;
  strategy->name = preset->module.name;
  g_list_free (strategy->inherited);
  strategy->inherited = g_hash_table_get_keys (strategy->values);
  return TRUE;
}

PlanariumStrategy *
planarium_strategy_new (const PlanariumRegistry *registry, const char *name, GError **error)
{
  g_autoptr (PlanariumStrategy) strategy = new_empty (registry);

  return apply_preset (strategy, name, error) ? g_steal_pointer (&strategy) : NULL;
}

PlanariumStrategy *
plm_strategy_copy (const PlanariumStrategy *strategy)
{
  PlanariumStrategy *copy = new_empty (strategy->registry);
  GHashTableIter iterator;
  gpointer key, value;

  copy->name = strategy->name;
  copy->inherited = g_list_copy (strategy->inherited);
  copy->preferred = strategy->preferred;
  for (guint i = 0; i < strategy->enabled.all->len; i++)
    plm_module_set_add (&copy->enabled, strategy->enabled.all->pdata[i]);
  for (g_hash_table_iter_init (&iterator, strategy->values); g_hash_table_iter_next (&iterator, &key, &value);)
    g_hash_table_insert (copy->values, key, g_strdup (value));
  return copy;
}

void
plm_strategy_prefer (PlanariumStrategy *strategy, const PlanariumKind *kind)
{
  strategy->preferred = kind;
}

static const PlanariumModule *
find_module (const PlanariumStrategy *strategy, const char *name, GError **error)
{
  const PlanariumModule *preferred = strategy->preferred != NULL
                                         ? planarium_registry_find (strategy->registry, strategy->preferred, name, NULL)
                                         : NULL;

  return preferred != NULL ? preferred : planarium_registry_find (strategy->registry, NULL, name, error);
}

static const PlanariumModule *
find_switch (const PlanariumStrategy *strategy, const char *name, GError **error)
{
  const PlanariumModule *found = find_module (strategy, name, error);

  if (found == NULL || found->kind->serves == NULL)
    return found;
  plm_fail (error, PLANARIUM_ERROR_INPUT, "switching the %s `%s` would change nothing; %s", found->kind->name, name,
            found->kind->serves);
  return NULL;
}

static void
disinherit (PlanariumStrategy *strategy, const PlanariumModule *module)
{
  for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
    if (g_list_find (strategy->inherited, option) != NULL)
      g_hash_table_remove (strategy->values, option);
}

gboolean
planarium_strategy_with (PlanariumStrategy *strategy, const char *module, GError **error)
{
  const PlanariumModule *found = find_switch (strategy, module, error);

  if (found == NULL)
    return FALSE;
  if (found->kind->exclusive)
    plm_module_set_remove (&strategy->enabled, plm_strategy_one (strategy, found->kind));
  if (found->kind->renews)
    disinherit (strategy, found);
  plm_module_set_add (&strategy->enabled, found);
  return TRUE;
}

gboolean
planarium_strategy_without (PlanariumStrategy *strategy, const char *module, GError **error)
{
  const PlanariumModule *found = find_switch (strategy, module, error);

  if (found == NULL)
    return FALSE;
  if (found->required)
    return plm_fail (error, PLANARIUM_ERROR_INPUT,
                     "every strategy needs the %s `%s`; its options switch parts of it off", found->kind->name, module);
  if (found->kind->exclusive && plm_strategy_has (strategy, found))
    return plm_fail (error, PLANARIUM_ERROR_INPUT,
                     "`%s` is the strategy's only %s; replace it by switching another one on", module,
                     found->kind->name);
  plm_module_set_remove (&strategy->enabled, found);
  return TRUE;
}

static const PlanariumOption *
find_option (const PlanariumModule *module, const char *name, GError **error)
{
  for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
    if (strcmp (option->name, name) == 0)
      return option;

  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
    g_ptr_array_add (names, (gpointer) option->name);
  g_ptr_array_add (names, NULL);

  g_autofree char *hint = plm_choice_hint (name, (const char *const *) names->pdata);
  plm_fail (error, PLANARIUM_ERROR_INPUT, "the module `%s` has no option `%s`%s", module->name, name, hint);
  return NULL;
}

static gboolean
check_value (const PlanariumOption *option, const char *value, GError **error)
{
  char *end;
  double number = g_ascii_strtod (value, &end);
  gboolean whole = option->type == PLANARIUM_OPTION_INTEGER;

  if (option->type == PLANARIUM_OPTION_TEXT || option->type == PLANARIUM_OPTION_FILE)
    return TRUE;
  if (option->type == PLANARIUM_OPTION_BOOLEAN)
    return strcmp (value, "true") == 0 || strcmp (value, "false") == 0
           || plm_fail (error, PLANARIUM_ERROR_INPUT, "the option `%s` is true or false, not `%s`", option->name,
                        value);
  if (end > value && *end == '\0' && number >= option->min && number <= option->max
      && (!whole || number == floor (number)))
    return TRUE;
  return plm_fail (error, PLANARIUM_ERROR_INPUT, "the option `%s` takes a %snumber from %.15g to %.15g, not `%s`",
                   option->name, whole ? "whole " : "", option->min, option->max, value);
}

gboolean
planarium_strategy_set (PlanariumStrategy *strategy, const char *assignment, GError **error)
{
  g_auto (GStrv) sides = g_strsplit (assignment, "=", 2);
  g_auto (GStrv) names = g_strv_length (sides) == 2 ? g_strsplit (sides[0], ".", 2) : NULL;

  if (names == NULL || g_strv_length (names) != 2)
    return plm_fail (error, PLANARIUM_ERROR_INPUT, "`%s` sets nothing; write MODULE.OPTION=VALUE", assignment);

  const PlanariumModule *module = find_module (strategy, names[0], error);
  const PlanariumOption *option = module != NULL ? find_option (module, names[1], error) : NULL;
  if (option == NULL || !check_value (option, sides[1], error))
    return FALSE;
  g_hash_table_insert (strategy->values, (gpointer) option, g_strdup (sides[1]));
  strategy->inherited = g_list_remove (strategy->inherited, option);
  return TRUE;
}

gboolean
plm_strategy_was_set (const PlanariumStrategy *strategy, const PlanariumOption *option)
{
  return g_hash_table_contains (strategy->values, option) && g_list_find (strategy->inherited, option) == NULL;
}

const char *
plm_strategy_name (const PlanariumStrategy *strategy)
{
  return strategy->name;
}

const PlanariumRegistry *
plm_strategy_registry (const PlanariumStrategy *strategy)
{
  return strategy->registry;
}

gboolean
plm_strategy_has (const PlanariumStrategy *strategy, const PlanariumModule *module)
{
  return g_ptr_array_find (strategy->enabled.all, module, NULL);
}

const GPtrArray *
plm_strategy_modules (const PlanariumStrategy *strategy, const PlanariumKind *kind)
{
  return kind != NULL ? plm_module_set_of_kind (&strategy->enabled, kind) : strategy->enabled.all;
}

gconstpointer
plm_strategy_one (const PlanariumStrategy *strategy, const PlanariumKind *kind)
{
  const GPtrArray *modules = plm_module_set_of_kind (&strategy->enabled, kind);

  return modules->len > 0 ? modules->pdata[0] : NULL;
}

static const PlanariumOption *
declared_option (const PlanariumModule *module, const char *name)
{
  const PlanariumOption *declared = find_option (module, name, NULL);

  g_assert (declared != NULL);
  return declared;
}

double
plm_strategy_value (const PlanariumStrategy *strategy, const PlanariumOption *option)
{
  const char *value = g_hash_table_lookup (strategy->values, option);

  return value != NULL ? plm_option_parse (value) : plm_registry_initial (strategy->registry, option);
}

const char *
planarium_strategy_text (const PlanariumStrategy *strategy, const PlanariumModule *module, const char *option)
{
  const PlanariumOption *declared = declared_option (module, option);
  const char *value = g_hash_table_lookup (strategy->values, declared);

  return value != NULL ? value : declared->initial;
}

double
planarium_strategy_number (const PlanariumStrategy *strategy, const PlanariumModule *module, const char *option)
{
  return plm_strategy_value (strategy, declared_option (module, option));
}

gboolean
plm_strategy_is_sound (const PlanariumStrategy *strategy)
{
  for (guint i = 0; i < strategy->enabled.all->len; i++)
    {
      const PlanariumModule *module = strategy->enabled.all->pdata[i];

      if (module->unsound)
        return FALSE;
      for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
        if (option->unsound && strcmp (planarium_strategy_text (strategy, module, option->name), option->initial) != 0)
          return FALSE;
    }
  return TRUE;
}

PlanariumStrategy *
plm_strategy_copy_without (const PlanariumStrategy *strategy, const PlanariumModule *module)
{
  PlanariumStrategy *copy = plm_strategy_copy (strategy);

  if (module == NULL || module->required || !plm_module_set_remove (&copy->enabled, module) || !module->kind->exclusive)
    return copy;

  g_autoptr (PlanariumStrategy) usual = planarium_strategy_new (strategy->registry, "default", NULL);
  if (plm_strategy_one (usual, module->kind) != NULL)
    plm_module_set_add (&copy->enabled, plm_strategy_one (usual, module->kind));
  return copy;
}

PlanariumStrategy *
plm_strategy_for_any_graph (const PlanariumStrategy *strategy)
{
  PlanariumStrategy *copy = plm_strategy_copy (strategy);

  for (guint i = copy->enabled.all->len; i-- > 0;)
    if (((const PlanariumModule *) copy->enabled.all->pdata[i])->of_graph)
      plm_module_set_remove (&copy->enabled, copy->enabled.all->pdata[i]);
  return copy;
}
