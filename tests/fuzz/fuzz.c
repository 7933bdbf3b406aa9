/* libFuzzer's entry. PLANARIUM_FUZZ names the parser, as the folders of seeds/ do. */

#include "formats/load.h"
#include "query/print.h"
#include "query/statement.h"
#include "query/workload.h"

int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

/* A reader gets its input under these names. */
static const char *const file_names[][2] = {
  { "tables", "a_1.csv" }, { "rdf", "a.ttl" }, { "graphml", "a.graphml" }, { "xml", "a.xml" }, { "archive", "a.tar" },
};

static void
stay_silent (const char *message G_GNUC_UNUSED)
{
}

static void
load (const PlmStrategy *strategy, const char *name, const guint8 *data, size_t size)
{
  g_autoptr (PlmBuilder) builder = plm_builder_new ();
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);
  g_autoptr (GHashTable) no_siblings = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GError) error = NULL;
  PlmInput input = { .strategy = strategy,
                     .builder = builder,
                     .archive = g_str_has_suffix (name, ".tar") ? NULL : no_siblings };
  g_autoptr (PlmGraph) graph =
      plm_input_read (&input, name, bytes, &error) ? plm_builder_finish (builder, NULL, &error) : NULL;

  g_assert_true ((graph == NULL) == (error != NULL));
  for (guint32 id = 0; graph != NULL && id < graph->names.count; id++)
    g_assert_true (g_utf8_validate (plm_dictionary_text (&graph->names, id), -1, NULL));
}

static void
parse (const PlmStrategy *strategy, const char *text)
{
  g_auto (PlmLimits) limits = { 0 };
  g_autoptr (PlmContext) context = plm_context_new (strategy, &limits, NULL);
  g_autoptr (GError) error = NULL;
  const PlmStatement *statement =
      plm_parse (&(PlmSource){ context, plm_pool_new (context->arena), NULL, text, { "query" } }, &error);

  g_assert_true ((statement == NULL) == (error != NULL));
  if (statement != NULL)
    g_free (plm_print_query (statement->query));
}

static void
read_workload (const char *text)
{
  g_autoptr (PlmArena) arena = plm_arena_new ();

  if (g_utf8_validate (text, -1, NULL))
    plm_workload_parse (arena, "workload", text, plm_arena_array (arena, sizeof (PlmWorkItem)), NULL);
}

static const PlmStrategy *
start (void)
{
  PlmRegistry *registry = plm_registry_new ();

  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  g_set_printerr_handler (stay_silent);
  plm_registry_add_builtins (registry);
  return plm_strategy_new (registry, "default", NULL);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  static const PlmStrategy *strategy;
  const char *parser = g_getenv ("PLANARIUM_FUZZ");
  g_autofree char *text = g_strndup (size > 0 ? (const char *) data : "", size);

  strategy = strategy != NULL ? strategy : start ();
  for (gsize i = 0; i < G_N_ELEMENTS (file_names); i++)
    if (g_strcmp0 (parser, file_names[i][0]) == 0)
      {
        load (strategy, file_names[i][1], data, size);
        return 0;
      }
  if (g_strcmp0 (parser, "workload") == 0)
    read_workload (text);
  else
    parse (strategy, text);
  return 0;
}
