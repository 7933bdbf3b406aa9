#include "viz/results.h"

#include "base/file.h"
#include "base/json.h"
#include "base/text.h"

#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>

const char *const plm_chart_kinds[] = { "points", "curve", "box", "cactus", NULL };

static const struct
{
  const char *key;
  glong offset;
} chart_fields[] = {
  { "kind", G_STRUCT_OFFSET (PlmChart, kind) },   { "title", G_STRUCT_OFFSET (PlmChart, title) },
  { "x", G_STRUCT_OFFSET (PlmChart, x) },         { "y", G_STRUCT_OFFSET (PlmChart, y) },
  { "by", G_STRUCT_OFFSET (PlmChart, by) },       { "table", G_STRUCT_OFFSET (PlmChart, table) },
  { "graph", G_STRUCT_OFFSET (PlmChart, graph) },
};

PlmLayout *
plm_layout_new (PlmArena *arena)
{
  PlmLayout layout = { arena, .charts = plm_arena_array (arena, sizeof (PlmChart)),
                       .summaries = plm_arena_array (arena, sizeof (PlmSummary)) };

  return plm_arena_copy (arena, PlmLayout, &layout, 1);
}

static void
write_texts (GString *json, const char *key, const char *const *texts)
{
  plm_json_open (json, key, '[');
  for (; *texts != NULL; texts++)
    plm_json_string (json, NULL, *texts);
  plm_json_close (json, ']');
}

void
plm_layout_to_json (const PlmLayout *layout, GString *json)
{
  plm_json_string (json, "title", layout->title);
  plm_json_string (json, "description", layout->description);
  plm_json_string (json, "baseline", layout->baseline);
  plm_json_open (json, "charts", '[');
  for (guint i = 0; i < layout->charts->len; i++)
    {
      plm_json_open (json, NULL, '{');
      for (gsize f = 0; f < G_N_ELEMENTS (chart_fields); f++)
        plm_json_string (
            json, chart_fields[f].key,
            G_STRUCT_MEMBER (const char *, &g_array_index (layout->charts, PlmChart, i), chart_fields[f].offset));
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
  plm_json_open (json, "summaries", '[');
  for (guint i = 0; i < layout->summaries->len; i++)
    {
      const PlmSummary *summary = &g_array_index (layout->summaries, PlmSummary, i);

      plm_json_open (json, NULL, '{');
      write_texts (json, "by", summary->by);
      write_texts (json, "of", summary->of);
      plm_json_string (json, "table", summary->table);
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
}

/* These take any node, or NULL, and find nothing where it is not what they expect. */
static JsonNode *
member (JsonNode *node, const char *key)
{
  return node != NULL && JSON_NODE_HOLDS_OBJECT (node) ? json_object_get_member (json_node_get_object (node), key)
                                                       : NULL;
}

static JsonNode *
element (JsonNode *node, guint i)
{
  JsonArray *array = node != NULL && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;

  return array != NULL && i < json_array_get_length (array) ? json_array_get_element (array, i) : NULL;
}

static const char *
text_of (JsonNode *node, const char *otherwise)
{
  return node != NULL && json_node_get_value_type (node) == G_TYPE_STRING ? json_node_get_string (node) : otherwise;
}

static double
number_of (JsonNode *node)
{
  return node != NULL && JSON_NODE_HOLDS_VALUE (node) ? json_node_get_double (node) : 0;
}

static const char *const *
texts_of (PlmArena *arena, JsonNode *list)
{
  GPtrArray *texts = plm_arena_list (arena);

  for (guint i = 0; element (list, i) != NULL; i++)
    g_ptr_array_add (texts, (gpointer) text_of (element (list, i), ""));
  g_ptr_array_add (texts, NULL);
  return (const char *const *) texts->pdata;
}

static PlmLayout *
read_layout (PlmArena *arena, JsonNode *manifest)
{
  PlmLayout *layout = plm_layout_new (arena);
  JsonNode *node;

  layout->title = text_of (member (manifest, "title"), "Results");
  layout->description = text_of (member (manifest, "description"), NULL);
  layout->baseline = text_of (member (manifest, "baseline"), "");
  for (guint i = 0; (node = element (member (manifest, "charts"), i)) != NULL; i++)
    {
      PlmChart chart = { "points", NULL, "query", "time_ms", "strategy", "results" };

      for (gsize f = 0; f < G_N_ELEMENTS (chart_fields); f++)
        {
          const char **field = G_STRUCT_MEMBER_P (&chart, chart_fields[f].offset);

          *field = text_of (member (node, chart_fields[f].key), *field);
        }
      g_array_append_val (layout->charts, chart);
    }
  for (guint i = 0; (node = element (member (manifest, "summaries"), i)) != NULL; i++)
    {
      PlmSummary summary = { texts_of (arena, member (node, "by")), texts_of (arena, member (node, "of")),
                             text_of (member (node, "table"), "results") };

      g_array_append_val (layout->summaries, summary);
    }
  return layout;
}

static const char *
describe_setting (PlmArena *arena, JsonNode *manifest)
{
  JsonNode *machine = member (manifest, "machine");
  double threads = number_of (member (manifest, "threads"));
  double timeout = number_of (member (manifest, "timeout")), repeat = number_of (member (manifest, "repeat"));

  return plm_arena_printf (
      arena, "Planarium %s on %s (%g cores), %.10s, with %g thread%s%s. %s",
      text_of (member (manifest, "version"), "?"), text_of (member (machine, "processor"), "an unknown processor"),
      number_of (member (machine, "cores")), text_of (member (manifest, "date"), "undated"), threads,
      threads == 1 ? "" : "s", timeout > 0 ? plm_arena_printf (arena, " and a time-out of %g s", timeout) : "",
      repeat > 1 ? plm_arena_printf (arena, "Each time is the median of %g runs.", repeat)
                 : "Each time is from one run.");
}

static JsonNode *
read_manifest (const char *path, GError **error)
{
  g_autofree char *text = plm_read_text (path, error);
  g_autoptr (JsonNode) manifest = text != NULL ? json_from_string (text, NULL) : NULL;
  double format = number_of (member (manifest, "format"));

  if (format >= 1 && format <= PLM_RESULTS_FORMAT)
    return g_steal_pointer (&manifest);
  if (format > PLM_RESULTS_FORMAT)
    plm_fail_at (error, (PlmPlace){ path },
                 "these results have format %g, from a later release; use that release, or another folder", format);
  else if (text != NULL)
    plm_fail_at (error, (PlmPlace){ path },
                 "this is not the manifest of a result folder; remove it, or use another folder");
  return NULL;
}

gboolean
plm_results_check_format (const char *folder, GError **error)
{
  g_autofree char *path = g_build_filename (folder, "manifest.json", NULL);

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return TRUE;

  g_autoptr (JsonNode) manifest = read_manifest (path, error);
  return manifest != NULL;
}

gboolean
plm_results_is_side_table (const char *name)
{
  return *name != '\0' && strcmp (name, "results") != 0 && name[strspn (name, G_CSET_a_2_z G_CSET_DIGITS "-_")] == '\0';
}

const PlmTable *
plm_results_table (const PlmResults *results, const char *name, const char *const *columns, GError **error)
{
  const char *path = plm_arena_printf (results->arena, "%s/%s.csv", results->folder, name);
  const PlmTable *table = results->table;

  if (table == NULL || strcmp (name, "results") != 0)
    table = plm_arena_adopt (results->arena, plm_table_read_csv (path, error), (GDestroyNotify) plm_table_free);
  for (; table != NULL && *columns != NULL; columns++)
    if (!g_strv_contains (plm_table_headings (table), *columns))
      {
        g_autofree char *hint = plm_choice_hint (*columns, plm_table_headings (table));

        plm_fail_at (error, (PlmPlace){ path, 1, 1 }, "there is no column `%s`%s", *columns, hint);
        return NULL;
      }
  return table;
}

PlmResults *
plm_results_open (const char *folder, GError **error)
{
  PlmArena *arena = plm_arena_new ();
  g_autoptr (PlmResults) results = plm_arena_make (arena, PlmResults, 1);
  const char *path = plm_arena_printf (arena, "%s/manifest.json", folder);

  *results = (PlmResults){ arena, plm_arena_strdup (arena, folder) };
  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    {
      plm_fail_at (error, (PlmPlace){ folder }, "this holds no results; name a folder that `planarium run` wrote");
      return NULL;
    }

  JsonNode *manifest = plm_arena_adopt (arena, read_manifest (path, error), (GDestroyNotify) json_node_unref);
  if (manifest != NULL)
    results->table = (PlmTable *) plm_results_table (
        results, "results", (const char *[]){ "graph", "query", "strategy", "status", NULL }, error);
  if (results->table == NULL)
    return NULL;
  results->layout = read_layout (arena, manifest);
  results->setting = describe_setting (arena, manifest);
  results->queries =
      plm_arena_adopt (arena, plm_table_group (results->table, NULL, (const char *[]){ "graph", "query", NULL }),
                       (GDestroyNotify) g_ptr_array_unref);
  results->query_of = plm_arena_make (arena, guint, plm_table_n_rows (results->table));
  for (guint query = 0; query < results->queries->len; query++)
    {
      const GArray *rows = results->queries->pdata[query];

      for (guint i = 0; i < rows->len; i++)
        results->query_of[g_array_index (rows, guint, i)] = query;
    }
  return g_steal_pointer (&results);
}

void
plm_results_free (PlmResults *results)
{
  plm_arena_free (results->arena);
}

gboolean
plm_results_is_ok (const PlmTable *table, guint row)
{
  const char *status = plm_table_get (table, row, "status");

  return *status == '\0' || strcmp (status, "ok") == 0;
}

double
plm_results_positive (const PlmTable *table, guint row, const char *heading)
{
  double value = plm_results_is_ok (table, row) ? plm_table_number (table, row, heading) : NAN;

  return value != 0 ? value : g_str_has_suffix (heading, "_ms") ? 0.001 : 1;
}

const char *
plm_results_caption (const char *heading)
{
  static const char *const captions[][2] = {
    { "time_ms", "Time" },
    { "optimize_ms", "Time to plan" },
    { "execute_ms", "Time to execute" },
    { "edge_walks", "Edge walks" },
    { "peak_bytes", "Peak memory" },
    { "speedup", "Speed-up" },
    { "walks_ratio", "Times fewer edge walks" },
    { "walks_saved", "Edge walks saved" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (captions); i++)
    if (strcmp (captions[i][0], heading) == 0)
      return captions[i][1];
  return heading;
}

char *
plm_results_format (const char *heading, double value)
{
  gboolean ratio = strcmp (heading, "speedup") == 0 || g_str_has_suffix (heading, "_ratio");

  if (isnan (value))
    return g_strdup ("");
  if (g_str_has_suffix (heading, "_ms") && value >= 0)
    return plm_format_ms (value);
  if (g_str_has_suffix (heading, "_bytes") && value >= 0 && value < 1e18)
    return g_format_size_full ((guint64) value, G_FORMAT_SIZE_IEC_UNITS);

  g_autofree char *size =
      fabs (value) >= 100 ? plm_format_count (fabs (value)) : g_strdup_printf ("%.3g", fabs (value));
  return g_strconcat (value < 0 ? "-" : "", size, ratio ? "×" : "", NULL);
}

char *
plm_results_link (const PlmResults *results, guint row)
{
  return g_strdup_printf ("queries/%u.html#row%u", results->query_of[row] + 1, row + 1);
}
