/* planarium modules */

#include "base/json/json.h"
#include "base/table.h"
#include "cli/cli.h"

#include <stdio.h>

static struct
{
  gboolean markdown;
} own;

static const GOptionEntry options[] = {
  { "markdown", 0, 0, G_OPTION_ARG_NONE, &own.markdown, "Print the module reference of the manual", NULL },
  { NULL },
};

static gboolean
is_option (const PlanariumOption *option)
{
  return option != NULL && option->name != NULL;
}

static gboolean
is_strategy (const PlanariumModule *module)
{
  return module->kind == &planarium_kind_strategy;
}

/* The names of a strategy's modules, ending with NULL. */
static GPtrArray *
modules_of (const PlmCli *cli, const PlanariumModule *preset)
{
  g_autoptr (PlanariumStrategy) strategy = planarium_strategy_new (cli->registry, preset->name, NULL);
  const GPtrArray *modules = strategy != NULL ? plm_strategy_modules (strategy, NULL) : NULL;
  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; modules != NULL && i < modules->len; i++)
    g_ptr_array_add (names, (gpointer) ((const PlanariumModule *) modules->pdata[i])->name);
  g_ptr_array_add (names, NULL);
  return names;
}

static void
add_json (const PlmCli *cli, const PlanariumModule *module, GString *json)
{
  g_autoptr (GPtrArray) names = is_strategy (module) ? modules_of (cli, module) : NULL;

  plm_json_open (json, NULL, '{');
  plm_json_string (json, "name", module->name);
  plm_json_string (json, "kind", module->kind->name);
  plm_json_string (json, "summary", module->summary);
  plm_json_string (json, "source", module->source);
  if (module->unsound)
    plm_json_boolean (json, "unsound", TRUE);
  plm_json_open (json, names != NULL ? "modules" : "options", '[');
  for (guint i = 0; names != NULL && i + 1 < names->len; i++)
    plm_json_string (json, NULL, names->pdata[i]);
  for (const PlanariumOption *option = module->options; is_option (option); option++)
    {
      plm_json_open (json, NULL, '{');
      plm_json_string (json, "name", option->name);
      plm_json_string (json, "default", option->initial);
      plm_json_string (json, "summary", option->summary);
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
  plm_json_close (json, '}');
}

static void
write_json (const PlmCli *cli, const GPtrArray *modules, GString *json)
{
  plm_json_open (json, NULL, '{');
  for (gboolean strategies = FALSE; strategies <= TRUE; strategies++)
    {
      plm_json_open (json, strategies ? "strategies" : "modules", '[');
      for (guint i = 0; i < modules->len; i++)
        if (is_strategy (modules->pdata[i]) == strategies)
          add_json (cli, modules->pdata[i], json);
      plm_json_close (json, ']');
    }
  g_string_append (json, "}\n");
}

static void
write_tables (const GPtrArray *modules, GString *out)
{
  for (gboolean strategies = FALSE; strategies <= TRUE; strategies++)
    {
      g_autoptr (PlmTable) table = plm_table_new (strategies ? (const char *[]){ "strategy", "summary", NULL }
                                                             : (const char *[]){ "module", "kind", "summary", NULL });

      for (guint i = 0; i < modules->len; i++)
        {
          const PlanariumModule *module = modules->pdata[i];

          if (is_strategy (module) != strategies)
            continue;
          plm_table_add (table, module->name);
          if (!strategies)
            plm_table_add (table, module->kind->name);
          plm_table_take (table, g_strconcat (module->summary, module->unsound ? " (unsound)" : "", NULL));
        }

      g_autofree char *text = plm_table_to_text (table);
      g_string_append_printf (out, "%s\n", text);
    }
  g_string_append (out, "`planarium modules NAME` gives a module's source and options, or a strategy's modules.\n");
}

/* One item of a list, which reads as well in a terminal as in Markdown. */
static void
describe (const PlmCli *cli, const PlanariumModule *module, GString *out)
{
  g_string_append_printf (out, "- `%s`: %s%s.", module->name, module->summary, module->unsound ? " (unsound)" : "");
  if (module->source != NULL)
    g_string_append_printf (out, " Source: “%s”.", module->source);
  g_string_append_c (out, '\n');
  for (const PlanariumOption *option = module->options; is_option (option); option++)
    g_string_append_printf (out, "  - `%s.%s=%s`: %s.\n", module->name, option->name, option->initial, option->summary);
  if (is_strategy (module))
    {
      g_autoptr (GPtrArray) names = modules_of (cli, module);
      g_autofree char *list = g_strjoinv (", ", (char **) names->pdata);

      g_string_append_printf (out, "  - Modules: %s.\n", list);
    }
}

static void
write_reference (const PlmCli *cli, const GPtrArray *modules, GString *out)
{
  const PlanariumKind *kind = NULL;

  g_string_append (out, "# Modules\n\n`--with NAME` and `--without NAME` switch a module, and `--set "
                        "NAME.OPTION=VALUE` sets an option; the values below are\n"
                        "the defaults. `planarium modules --markdown` prints this page.\n");
  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];

      if (module->kind != kind)
        g_string_append_printf (out, "\n## %c%s\n\n%s", g_ascii_toupper (module->kind->name[0]), module->kind->name + 1,
                                module->kind->exclusive ? "One serves at a time.\n\n" : "");
      kind = module->kind;
      describe (cli, module, out);
    }
}

static gboolean
write_named (const PlmCli *cli, GString *out, GError **error)
{
  for (char **name = cli->flags.arguments; *name != NULL; name++)
    {
      const PlanariumModule *preset = planarium_registry_find (cli->registry, &planarium_kind_strategy, *name, NULL);
      const PlanariumModule *found[] = { preset, planarium_registry_find (cli->registry, NULL, *name,
                                                                          preset == NULL ? error : NULL) };

      if (found[0] == NULL && found[1] == NULL)
        return FALSE;
      for (gsize i = 0; i < G_N_ELEMENTS (found); i++)
        if (found[i] != NULL && cli->flags.json)
          {
            g_autoptr (GString) json = g_string_new (NULL);

            add_json (cli, found[i], json);
            g_string_append_printf (out, "%s\n", json->str);
          }
        else if (found[i] != NULL)
          describe (cli, found[i], out);
    }
  return TRUE;
}

static gboolean
run (PlmCli *cli, GError **error)
{
  const GPtrArray *modules = planarium_registry_modules (cli->registry);
  g_autoptr (GString) out = g_string_new (NULL);

  if (cli->flags.arguments != NULL)
    {
      if (!write_named (cli, out, error))
        return FALSE;
    }
  else if (cli->flags.json)
    write_json (cli, modules, out);
  else if (own.markdown)
    write_reference (cli, modules, out);
  else
    write_tables (modules, out);
  fputs (out->str, stdout);
  return TRUE;
}

const PlmCommand plm_command_modules = {
  .name = "modules",
  .arguments = "[NAME…]",
  .summary = "List the modules and strategies",
  .examples = "  planarium modules\n"
              "  planarium modules waveguide synopsis",
  .options = options,
  .run = run,
};
PLM_COMMAND (plm_command_modules);
