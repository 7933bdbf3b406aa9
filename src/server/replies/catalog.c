/* What the page is drawn from: the graph's names, and the declarations of modules and strategies. */

#include "base/json/json.h"
#include "base/modules/name.h"
#include "base/text/text.h"
#include "graph/statistics/statistics.h"
#include "optimizer/explain/attachments.h"
#include "query/form/print.h"
#include "server/replies/replies.h"

enum
{
  MAX_NAMES = 20000 /* of labels, and of properties */
};

static void
write_names (GString *json, const PlanariumDictionary *names)
{
  for (guint32 i = 0; i < MIN (names->count, MAX_NAMES); i++)
    {
      g_autofree char *native = plm_print_name (plm_dictionary_text (names, i));

      plm_json_open (json, NULL, '{');
      plm_json_string (json, "text", plm_dictionary_text (names, i));
      plm_json_string (json, "native", native);
      plm_json_close (json, '}');
    }
}

static void
write_graph (GString *json, const PlmWorkbench *workbench)
{
  const PlanariumGraph *graph = workbench->setup.graph;
  g_autofree char *name = g_path_get_basename (workbench->sources.graphs[0]);
  g_autofree char *nodes = plm_format_count (graph->n_nodes), *edges = plm_format_count (graph->n_edges);
  g_autofree char *text = g_strdup_printf ("%s%s\n%s nodes, %s edges", name,
                                           workbench->sources.graphs[1] != NULL ? ", …" : "", nodes, edges);

  plm_json_string (json, "graph", text);
  plm_json_boolean (json, "small", plm_can_play_wavefronts (graph));
  plm_json_open (json, "names", '[');
  write_names (json, &graph->label_names);
  write_names (json, &graph->keys);
  plm_json_close (json, ']');
}

/* A query to start from: two steps of the most frequent label, and one of the rarest that it leads to. */
static char *
suggest_query (const PlanariumGraph *graph)
{
  guint32 frequent = 0, rare = 0;

  if (plm_graph_n_labels (graph) == 0)
    return g_strdup ("?x _ ?y");
  for (guint32 label = 0; label < plm_graph_n_labels (graph); label++)
    if (plm_side_edges (graph, plm_side (label, PLANARIUM_FORWARD))
        > plm_side_edges (graph, plm_side (frequent, PLANARIUM_FORWARD)))
      frequent = rare = label;
  for (guint32 label = 0; label < MIN (plm_graph_n_labels (graph), 100); label++)
    if (plm_side_edges (graph, plm_side (label, PLANARIUM_FORWARD))
            < plm_side_edges (graph, plm_side (rare, PLANARIUM_FORWARD))
        && plm_statistics_pair (graph, plm_side (frequent, PLANARIUM_FORWARD), plm_side (label, PLANARIUM_FORWARD))
                   .walks
               > 0)
      rare = label;

  g_autofree char *first = plm_print_name (plm_dictionary_text (&graph->label_names, frequent));
  g_autofree char *last = plm_print_name (plm_dictionary_text (&graph->label_names, rare));
  return rare != frequent ? g_strdup_printf ("?x %s/%s/%s ?y", first, first, last)
                          : g_strdup_printf ("?x %s/%s ?y", first, first);
}

static void
write_module (GString *json, const PlanariumRegistry *registry, const PlanariumModule *module)
{
  static const char *const types[] = { [PLANARIUM_OPTION_INTEGER] = "integer",
                                       [PLANARIUM_OPTION_NUMBER] = "number",
                                       [PLANARIUM_OPTION_BOOLEAN] = "boolean",
                                       [PLANARIUM_OPTION_TEXT] = "text" };
  g_autofree char *name = plm_module_unique_name (registry, module);

  plm_json_open (json, NULL, '{');
  plm_json_string (json, "name", name);
  plm_json_string (json, "summary", module->summary);
  plm_json_boolean (json, "required", module->required);
  plm_json_boolean (json, "unsound", module->unsound);
  plm_json_open (json, "options", '[');
  for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
    {
      if (option->type == PLANARIUM_OPTION_FILE)
        continue;
      plm_json_open (json, NULL, '{');
      plm_json_string (json, "name", option->name);
      plm_json_string (json, "type", types[option->type]);
      plm_json_string (json, "initial", option->initial);
      plm_json_number (json, "min", option->min);
      plm_json_number (json, "max", option->max);
      plm_json_string (json, "summary", option->summary);
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
  plm_json_close (json, '}');
}

static void
write_kinds (GString *json, const PlanariumRegistry *registry)
{
  const GPtrArray *modules = planarium_registry_modules (registry);

  plm_json_open (json, "kinds", '[');
  for (guint i = 0; i < modules->len;)
    {
      const PlanariumKind *kind = ((const PlanariumModule *) modules->pdata[i])->kind;

      if (!plm_kind_is_offered (kind))
        {
          i++;
          continue;
        }
      plm_json_open (json, NULL, '{');
      plm_json_string (json, "name", kind->name);
      plm_json_boolean (json, "exclusive", kind->exclusive);
      plm_json_open (json, "modules", '[');
      for (; i < modules->len && ((const PlanariumModule *) modules->pdata[i])->kind == kind; i++)
        write_module (json, registry, modules->pdata[i]);
      plm_json_close (json, ']');
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
}

/* The members "name", "on" and "values". */
static void
write_settings (GString *json, const PlanariumStrategy *strategy)
{
  const GPtrArray *modules = plm_strategy_modules (strategy, NULL);
  g_autoptr (GString) values = g_string_new ("{");

  plm_json_string (json, "name", plm_strategy_name (strategy));
  plm_json_open (json, "on", '[');
  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];
      g_autofree char *name = plm_module_unique_name (plm_strategy_registry (strategy), module);

      plm_json_string (json, NULL, name);
      for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
        {
          g_autofree char *key = g_strconcat (name, ".", option->name, NULL);

          if (option->type != PLANARIUM_OPTION_FILE)
            plm_json_string (values, key, planarium_strategy_text (strategy, module, option->name));
        }
    }
  plm_json_close (json, ']');
  plm_json_literal (json, "values", g_string_append_c (values, '}')->str);
}

static void
write_strategies (GString *json, const PlanariumRegistry *registry)
{
  const GPtrArray *modules = planarium_registry_modules (registry);

  plm_json_open (json, "strategies", '[');
  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];
      g_autoptr (PlanariumStrategy) strategy =
          module->kind == &planarium_kind_strategy ? planarium_strategy_new (registry, module->name, NULL) : NULL;

      if (strategy == NULL)
        continue;
      plm_json_open (json, NULL, '{');
      plm_json_string (json, "summary", module->summary);
      write_settings (json, strategy);
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
}

gboolean
plm_reply_catalog (const PlmRequest *request, GString *json, GError **error G_GNUC_UNUSED)
{
  const PlmWorkbench *workbench = request->workbench;
  const PlanariumRegistry *registry = plm_strategy_registry (workbench->setup.strategy);
  g_autofree char *query =
      workbench->query != NULL ? g_strdup (workbench->query) : suggest_query (workbench->setup.graph);

  write_graph (json, workbench);
  plm_json_string (json, "query", query);
  write_kinds (json, registry);
  write_strategies (json, registry);
  plm_json_open (json, "initial", '{');
  write_settings (json, workbench->setup.strategy);
  plm_json_close (json, '}');
  return TRUE;
}
