#include "study/options.h"

#include <string.h>

static void
append_option (GString *words, const char *option, const char *value)
{
  gboolean plain = *value != '\0' && value[strspn (value, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_.,:=/")] == '\0';
  g_autofree char *quoted = plain ? g_strdup (value) : g_shell_quote (value);

  g_string_append_printf (words, "%s%s %s", words->len > 0 ? " " : "", option, quoted);
}

char *
plm_subject_to_options (const PlmSubject *subject)
{
  static const char *const options[] = { "-g", "--meta", "--constraints" };
  const char *const *lists[] = { subject->sources, subject->meta, subject->constraints };
  GString *words = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    for (const char *const *value = lists[i]; *value != NULL; value++)
      append_option (words, options[i], *value);
  return g_string_free (words, FALSE);
}

/* With its kind, if the name alone means another module. */
static char *
name_module (const PlmRegistry *registry, const PlmModule *module)
{
  if (plm_registry_find (registry, NULL, module->name, NULL) == module)
    return g_strdup (module->name);
  return g_strdelimit (g_strconcat (module->kind->name, ":", module->name, NULL), " ", '-');
}

static void
append_changes (GString *words, const PlmStrategy *strategy, const PlmStrategy *preset, const PlmModule *module)
{
  g_autofree char *name = name_module (plm_strategy_registry (strategy), module);
  gboolean on = plm_strategy_has (strategy, module);

  if (on != plm_strategy_has (preset, module) && (on || !module->kind->exclusive))
    append_option (words, on ? "--with" : "--without", name);
  for (const PlmOption *option = module->options; option != NULL && option->name != NULL; option++)
    {
      const char *value = plm_strategy_text (strategy, module, option->name);
      g_autofree char *assignment = g_strconcat (name, ".", option->name, "=", value, NULL);

      if (g_strcmp0 (value, plm_strategy_text (preset, module, option->name)) != 0)
        append_option (words, "--set", assignment);
    }
}

char *
plm_strategy_to_options (const PlmStrategy *strategy)
{
  const GPtrArray *modules = plm_registry_modules (plm_strategy_registry (strategy));
  g_autoptr (PlmStrategy) preset =
      plm_strategy_new (plm_strategy_registry (strategy), plm_strategy_name (strategy), NULL);
  GString *words = g_string_new (NULL);

  append_option (words, "-s", plm_strategy_name (strategy));
  for (guint i = 0; i < modules->len; i++)
    append_changes (words, strategy, preset, modules->pdata[i]);
  return g_string_free (words, FALSE);
}
