/* planarium new-module */

#include "cli/cli.h"
#include "plugin/plugin.h"

#include <stdio.h>

static char *folder;

static const GOptionEntry options[] = {
  { "output", 'o', 0, G_OPTION_ARG_FILENAME, &folder, "Write into DIR (NAME)", "DIR" },
  { NULL },
};

static gboolean
run (PlmCli *cli, GError **error)
{
  char **arguments = cli->flags.arguments;

  if (arguments == NULL || g_strv_length (arguments) != 2)
    return plm_fail (error, PLM_ERROR_INPUT, "`new-module` takes a kind and a name; see `planarium new-module --help`");
  if (plm_registry_find (cli->registry, NULL, arguments[1], NULL) != NULL)
    return plm_fail (error, PLM_ERROR_INPUT, "there is already a module called `%s`; choose another name",
                     arguments[1]);

  const char *place = folder != NULL ? folder : arguments[1];
  if (!plm_plugin_scaffold (arguments[0], arguments[1], place, error))
    return FALSE;
  printf ("Wrote %s/%s.c. In that folder, `make test` builds and checks it, and `make study` measures it.\n", place,
          arguments[1]);
  return TRUE;
}

const PlmCommand plm_command_new_module = {
  .name = "new-module",
  .arguments = "KIND NAME",
  .summary = "Start a plug-in: a rule, rewrite, estimator or cost-model",
  .examples =
      "  planarium new-module rule rarest-label && make -C rarest-label test\n"
      "  planarium query -g wordnet --plugin rarest-label/rarest-label.so --with rarest-label '?x cause/hypernym ?y'",
  .options = options,
  .run = run,
};
PLM_COMMAND (plm_command_new_module);
