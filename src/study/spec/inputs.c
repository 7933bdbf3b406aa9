#include "study/spec/inputs.h"

#include "base/files/ledger.h"
#include "base/process/program.h"
#include "base/text/text.h"
#include "study/measures/measure.h"
#include "study/spec/options.h"

#include <string.h>

/* Under Python, the process's own program is the interpreter, and the engine a library. */
guint64
plm_program_checksum (void)
{
  return plm_file_checksum (plm_own_library () != NULL ? plm_own_library () : "/proc/self/exe");
}

/* Reads one path, which must be there. No output replaces it. */
static const char *
read_path (PlmExperiment *experiment, const PlmYaml *node, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (experiment->path);
  const char *path = NULL;

  if (!plm_yaml_text (node, &path, error))
    return NULL;
  if (!g_path_is_absolute (path) && !g_str_equal (folder, "."))
    path = planarium_arena_printf (experiment->arena, "%s/%s", folder, path);
  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    {
      plm_fail_at (error, node->place, "%s: there is no such file", path);
      return NULL;
    }
  plm_ledger_add_input (plm_limits_ledger (experiment->setup.within), path, NULL);
  return path;
}

static gboolean
read_paths (PlmExperiment *experiment, const PlmYaml *list, GPtrArray *paths, GError **error)
{
  for (guint i = 0; i < plm_yaml_length (list); i++)
    {
      const char *path = read_path (experiment, plm_yaml_item (list, i), error);

      if (path == NULL)
        return FALSE;
      g_ptr_array_add (paths, (gpointer) path);
    }
  return TRUE;
}

static GHashTable *
new_map (const PlmExperiment *experiment)
{
  return planarium_arena_adopt (experiment->arena, g_hash_table_new (g_str_hash, g_str_equal),
                                (GDestroyNotify) g_hash_table_unref);
}

/* The names of the graphs that @variant runs on or, with @of_queries, of their queries. */
static GHashTable *
list_names (const PlmExperiment *experiment, const PlmVariant *variant, gboolean of_queries)
{
  GHashTable *names = new_map (experiment);

  for (guint i = 0; i < experiment->datasets->len; i++)
    {
      const PlmDataset *dataset = experiment->datasets->pdata[i];

      for (guint q = 0; q < dataset->questions->len; q++)
        {
          const PlmQuestion *question = &g_array_index (dataset->questions, PlmQuestion, q);
          PlmCombination binding = question->binding;

          if (plm_binding_join (&binding, &variant->binding))
            g_hash_table_add (names, (gpointer) (of_queries ? question->item.name : dataset->name));
        }
    }
  return names;
}

static gboolean
fail_unknown (const PlmYaml *key, GHashTable *names, const char *what, GError **error)
{
  g_autofree const char **choices = (const char **) g_hash_table_get_keys_as_array (names, NULL);
  PlmSpelling spelling = { .word = key->text };

  for (const char **choice = choices; *choice != NULL; choice++)
    plm_spelling_consider (&spelling, *choice);

  g_autofree char *hint = plm_spelling_hint (&spelling, NULL);
  return plm_fail_at (error, key->place, "this strategy has no %s `%s`%s", what, key->text, hint);
}

/* @node maps the name of each graph or query to its file. Where there is only one, the file alone will do. */
static gboolean
read_files (PlmExperiment *experiment, const PlmYaml *node, GHashTable *names, const char *what, GHashTable **files,
            GError **error)
{
  g_autofree const char **all = (const char **) g_hash_table_get_keys_as_array (names, NULL);
  gboolean is_map = node->kind == PLM_YAML_MAP;

  if (!is_map && g_hash_table_size (names) != 1)
    return plm_fail_at (error, node->place, "such a file holds for one %s; give each its own, as in `{NAME: FILE}`",
                        what);
  *files = new_map (experiment);
  for (guint i = 0; i < (is_map ? node->n : 1); i++)
    {
      if (is_map && !g_hash_table_contains (names, node->keys[i]->text))
        return fail_unknown (node->keys[i], names, what, error);

      const char *path = read_path (experiment, is_map ? node->items[i] : node, error);
      if (path == NULL)
        return FALSE;
      g_hash_table_insert (*files, (gpointer) (is_map ? node->keys[i]->text : *all), (gpointer) path);
    }
  return TRUE;
}

gboolean
plm_variant_read_inputs (PlmExperiment *experiment, const PlmYaml *entry, PlmVariant *variant, GError **error)
{
  const PlmYaml *sizes = plm_yaml_get (entry, "cardinalities"), *plans = plm_yaml_get (entry, "plan-file");

  if (plans != NULL && variant->measure != &plm_measure_planarium)
    return plm_fail_at (error, plans->place, "`%s` takes no plans from files; remove one of the two",
                        variant->measure->module.name);
  variant->inputs = planarium_arena_list (experiment->arena);
  return read_paths (experiment, plm_yaml_get (experiment->root, "inputs"), variant->inputs, error)
         && read_paths (experiment, plm_yaml_get (entry, "inputs"), variant->inputs, error)
         && (sizes == NULL
             || read_files (experiment, sizes, list_names (experiment, variant, FALSE), "graph",
                            &variant->cardinalities, error))
         && (plans == NULL
             || read_files (experiment, plans, list_names (experiment, variant, TRUE), "query", &variant->plans,
                            error));
}

static void
add_option_files (const PlanariumModule *module, PlmVariant *variant)
{
  for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
    if (option->type == PLANARIUM_OPTION_FILE
        && *planarium_strategy_text (variant->strategy, module, option->name) != '\0')
      g_ptr_array_add (variant->inputs, (gpointer) planarium_strategy_text (variant->strategy, module, option->name));
}

/* A module may also serve by being named in the option of another. */
static void
add_module_inputs (const PlmExperiment *experiment, PlmVariant *variant)
{
  const GPtrArray *modules = planarium_registry_modules (experiment->registry);
  g_autofree char *options = plm_strategy_to_options (variant->strategy);

  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];
      GPtrArray *inputs = plm_registry_inputs (experiment->registry, module);

      if (inputs != NULL && (plm_strategy_has (variant->strategy, module) || strstr (options, module->name) != NULL))
        g_ptr_array_extend (variant->inputs, inputs, NULL, NULL);
    }
}

gboolean
plm_variant_identify (const PlmExperiment *experiment, PlmVariant *variant, GError **error)
{
  g_autoptr (GPtrArray) modules =
      g_ptr_array_copy ((GPtrArray *) plm_strategy_modules (variant->strategy, NULL), NULL, NULL);
  GPtrArray *inputs = planarium_arena_list (experiment->arena);

  /* The variants of an ablation or a sweep start with the same list. */
  g_ptr_array_extend (inputs, variant->inputs, NULL, NULL);
  variant->inputs = inputs;
  g_ptr_array_add (modules, (gpointer) &variant->measure->module);
  for (guint i = 0; i < modules->len; i++)
    add_option_files (modules->pdata[i], variant);
  add_module_inputs (experiment, variant);
  return variant->measure->identify == NULL || variant->measure->identify (experiment, variant, error);
}

const char *
plm_variant_cardinalities (const PlmVariant *variant, const char *graph)
{
  return variant->cardinalities != NULL ? g_hash_table_lookup (variant->cardinalities, graph) : NULL;
}
