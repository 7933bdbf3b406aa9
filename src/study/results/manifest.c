#include "study/results/manifest.h"

#include "base/files/file.h"
#include "base/json/json.h"
#include "study/measures/measure.h"
#include "study/spec/inputs.h"
#include "study/spec/options.h"

#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

static char *
processor_name (void)
{
  g_autofree char *text = NULL;
  const char *line = g_file_get_contents ("/proc/cpuinfo", &text, NULL, NULL) ? strstr (text, "model name") : NULL;
  const char *colon = line != NULL ? strchr (line, ':') : NULL;

  return colon != NULL ? g_strstrip (g_strndup (colon + 1, strcspn (colon + 1, "\n"))) : NULL;
}

static void
describe_machine (GString *json)
{
  g_autofree char *processor = processor_name (), *system = g_get_os_info (G_OS_INFO_KEY_PRETTY_NAME);
  struct utsname kernel = { 0 };

  uname (&kernel);
  plm_json_open (json, "machine", '{');
  plm_json_string (json, "host", g_get_host_name ());
  plm_json_string (json, "processor", processor != NULL ? processor : kernel.machine);
  plm_json_integer (json, "cores", g_get_num_processors ());
  plm_json_integer (json, "memory_bytes", (guint64) sysconf (_SC_PHYS_PAGES) * (guint64) sysconf (_SC_PAGESIZE));
  plm_json_string (json, "system", system);
  plm_json_string (json, "kernel", kernel.release);
  plm_json_close (json, '}');
}

static void
list_modules (GString *json, const GPtrArray *modules)
{
  plm_json_open (json, "modules", '[');
  for (guint i = 0; i < modules->len; i++)
    if (((const PlanariumModule *) modules->pdata[i])->kind != &planarium_kind_strategy)
      plm_json_string (json, NULL, ((const PlanariumModule *) modules->pdata[i])->name);
  plm_json_close (json, ']');
}

static void
describe_input (GString *json, const char *name, guint64 sum)
{
  g_autofree char *checksum = plm_format_checksum (sum);

  plm_json_open (json, NULL, '{');
  plm_json_string (json, "name", name);
  plm_json_string (json, "checksum", checksum);
  plm_json_close (json, '}');
}

/* A file goes by its last name, since two folders that are compared seldom share the rest. */
static void
describe_file (gpointer path, gpointer json)
{
  g_autofree char *name = g_path_get_basename (path);

  describe_input (json, name, plm_file_checksum (path));
}

static void
describe_code (GString *json, const PlmExperiment *experiment)
{
  plm_json_open (json, "inputs", '[');
  describe_input (json, "the program", plm_program_checksum ());
  for (const char *const *plugin = experiment->plugins; *plugin != NULL; plugin++)
    describe_file ((gpointer) *plugin, json);
  plm_json_close (json, ']');
}

static void
describe_inputs (GString *json, const PlmVariant *variant)
{
  GHashTable *maps[] = { variant->cardinalities, variant->plans };

  plm_json_open (json, "inputs", '[');
  g_ptr_array_foreach (variant->inputs, describe_file, json);
  for (gsize i = 0; i < G_N_ELEMENTS (maps); i++)
    {
      g_autoptr (GList) paths =
          maps[i] != NULL ? g_list_sort (g_hash_table_get_values (maps[i]), (GCompareFunc) g_strcmp0) : NULL;

      g_list_foreach (paths, describe_file, json);
    }
  plm_json_close (json, ']');
}

static void
describe_modules (GString *json, const PlmExperiment *experiment)
{
  list_modules (json, planarium_registry_modules (experiment->registry));
  plm_json_open (json, "strategies", '[');
  for (guint i = 0; i < experiment->variants->len; i++)
    {
      const PlmVariant *variant = experiment->variants->pdata[i];
      g_autofree char *words = plm_strategy_to_options (variant->strategy);
      const GPtrArray *used = plm_strategy_modules (variant->strategy, NULL);

      plm_json_open (json, NULL, '{');
      plm_json_string (json, "name", variant->name);
      plm_json_string (json, "measure", variant->measure->module.name);
      plm_json_string (json, "options", words);
      if (variant->version != NULL)
        plm_json_string (json, "version", variant->version);
      if (!variant->measure->foreign)
        list_modules (json, used);
      describe_inputs (json, variant);
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
}

void
plm_manifest_describe_graph (GString *json, const PlmDataset *dataset)
{
  g_autofree char *checksum = plm_format_checksum (dataset->checksum);

  plm_json_open (json, NULL, '{');
  plm_json_string (json, "name", dataset->name);
  plm_json_open (json, "sources", '[');
  for (const char *const *source = dataset->sources.graphs; *source != NULL; source++)
    plm_json_string (json, NULL, *source);
  plm_json_close (json, ']');
  plm_json_string (json, "checksum", checksum);
  plm_json_integer (json, "nodes", dataset->graph->n_nodes);
  plm_json_integer (json, "edges", dataset->graph->n_edges);
  plm_json_close (json, '}');
}

static void
describe_settings (GString *json, const PlmExperiment *experiment, guint64 code)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autofree char *date = g_date_time_format (now, "%FT%TZ"), *checksum = plm_format_checksum (code);

  plm_json_string (json, "version", PLM_VERSION);
  plm_json_string (json, "code_checksum", checksum);
  plm_json_string (json, "date", date);
  plm_json_integer (json, "repeat", experiment->repeat);
  plm_json_integer (json, "warmup", experiment->warmup);
  plm_json_number (json, "timeout", experiment->setup.timeout);
  plm_json_integer (json, "memory", experiment->setup.memory);
  plm_json_integer (json, "threads", experiment->setup.threads);
  plm_json_open (json, "parameters", '[');
  for (const char *const *each = experiment->setup.parameters; each != NULL && *each != NULL; each++)
    plm_json_string (json, NULL, *each);
  plm_json_close (json, ']');
}

gboolean
plm_manifest_write (const PlmExperiment *experiment, PlmOutcome outcome, const char *folder, GError **error)
{
  g_autoptr (GString) json = g_string_new ("{");
  g_autofree char *list = g_strconcat ("[", outcome.graphs, "]", NULL);

  plm_json_integer (json, "format", PLM_RESULTS_FORMAT);
  plm_contents_to_json (experiment->contents, json);
  describe_settings (json, experiment, outcome.code);
  describe_code (json, experiment);
  describe_machine (json);
  describe_modules (json, experiment);
  plm_json_literal (json, "graphs", list);
  plm_json_open (json, "tables", '[');
  for (const char *const *table = outcome.tables; *table != NULL; table++)
    plm_json_string (json, NULL, *table);
  plm_json_close (json, ']');

  g_autofree char *valid = g_utf8_make_valid (g_string_append (json, "}\n")->str, -1);
  return plm_write_file (folder, "manifest.json", valid, -1, experiment->setup.within, error);
}
