#include "query/workload.h"

#include "base/file.h"

#include <json-glib/json-glib.h>
#include <string.h>

enum
{
  MAX_JSON_DEPTH = 200
};

#define ADVICE "write {\"name\": \"…\", \"query\": \"…\"} on each line"

typedef struct
{
  PlmArena *arena;
  GArray *items;
  guint first; /* of this workload's items */
} Reader;

static void
add_item (const Reader *reader, PlmWorkItem item)
{
  if (item.name == NULL)
    item.name = plm_arena_printf (reader->arena, "%u", reader->items->len + 1);
  g_array_append_val (reader->items, item);
}

static gboolean
read_count (JsonNode *node, PlmWorkItem *item, GError **error)
{
  if (node == NULL || JSON_NODE_HOLDS_NULL (node))
    return TRUE;

  GType type = json_node_get_value_type (node);
  gint64 whole = type == G_TYPE_INT64 || (type == G_TYPE_DOUBLE && ABS (json_node_get_double (node)) < 1e15)
                     ? json_node_get_int (node)
                     : -1;
  item->count = (guint64) whole;
  item->has_count = type == G_TYPE_STRING ? g_ascii_string_to_unsigned (json_node_get_string (node), 10, 0, G_MAXUINT64,
                                                                        &item->count, NULL)
                                          : whole >= 0 && (double) whole == json_node_get_double (node);
  return item->has_count
         || plm_fail_at (error, item->place,
                         "the \"count\" is not a number of rows; write a whole number, or leave it out");
}

static gboolean
read_object (const Reader *reader, JsonNode *node, PlmPlace place, GError **error)
{
  JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
  JsonNode *query = object != NULL ? json_object_get_member (object, "query") : NULL;

  if (query == NULL || json_node_get_value_type (query) != G_TYPE_STRING)
    return plm_fail_at (error, place, "expected a JSON object with a \"query\"; " ADVICE);

  PlmWorkItem item = { .text = plm_arena_strdup (reader->arena, json_node_get_string (query)), .place = place };
  JsonNode *name = json_object_get_member (object, "name");
  if (name != NULL && json_node_get_value_type (name) == G_TYPE_STRING)
    item.name = plm_arena_strdup (reader->arena, json_node_get_string (name));
  else if (name != NULL && JSON_NODE_HOLDS_VALUE (name))
    item.name = plm_arena_adopt (reader->arena, json_to_string (name, FALSE), g_free);
  if (!read_count (json_object_get_member (object, "count"), &item, error))
    return FALSE;
  add_item (reader, item);
  return TRUE;
}

/* Where the object that begins at @at ends. JSON-GLib takes one value at a time, and recurses on its brackets. */
static const char *
object_end (const char *at, PlmPlace place, GError **error)
{
  guint depth = 0;

  for (gboolean quoted = FALSE; *at != '\0' && depth <= MAX_JSON_DEPTH && !(quoted && *at == '\n'); at++)
    if (*at == '\\' && at[1] != '\0')
      {
        if (strncmp (++at, "u0000", strlen ("u0000")) == 0)
          break;
      }
    else if (*at == '"')
      quoted = !quoted;
    else if (!quoted && (*at == '\'' || *at == '/' || *at == '#'))
      break;
    else if (!quoted && (*at == '{' || *at == '['))
      depth++;
    else if (!quoted && (*at == '}' || *at == ']') && --depth == 0)
      return at + 1;
  if (depth <= MAX_JSON_DEPTH)
    plm_fail_at (
        error, place,
        "this is not JSON: a quote or a bracket is not closed, or something stands outside double quotes; " ADVICE);
  else if (!plm_fail (error, PLM_ERROR_LIMIT, "this is past the limit of %d levels of nesting", MAX_JSON_DEPTH))
    plm_error_locate (error, place);
  return NULL;
}

/* One object a line is the rule, but they may also span lines, or stand in one array. */
static gboolean
read_json (const Reader *reader, const char *at, PlmPlace place, GError **error)
{
  for (const char *end; *at != '\0'; at = end)
    {
      if (*at == '#' || g_str_has_prefix (at, "//"))
        end = at + strcspn (at, "\n");
      else if (strchr (" \t\n[,]", *at) != NULL)
        end = at + 1;
      else if (*at != '{')
        return plm_fail_at (error, place, "expected a JSON object; " ADVICE);
      else if ((end = object_end (at, place, error)) == NULL)
        return FALSE;
      else
        {
          g_autofree char *text = g_strndup (at, (gsize) (end - at));
          g_autoptr (JsonNode) node = json_from_string (text, NULL);

          if (node == NULL)
            return plm_fail_at (error, place, "this is not JSON; " ADVICE);
          if (!read_object (reader, node, place, error))
            return FALSE;
        }
      for (; at < end; at++)
        place.line += *at == '\n';
    }
  return TRUE;
}

/* A spreadsheet puts quotes around a cell that holds quotes or commas. */
static char *
unquote (PlmArena *arena, char *text)
{
  gsize length = strlen (text);

  if (length < 2 || text[0] != '"' || text[length - 1] != '"')
    return text;

  char *inner = plm_arena_alloc (arena, length), *to = inner;
  for (gsize i = 1; i < length - 1; *to++ = text[i++])
    if (text[i] == '"' && (++i == length - 1 || text[i] != '"'))
      return text;
  return inner;
}

/* `id,query` or just the query. A tab parts the two only under a header, since a query may hold tabs. */
static void
read_lines (const Reader *reader, char *text, PlmPlace place)
{
  g_autoptr (GRegex) header =
      g_regex_new ("^\"?(id|name)\"? *[,;\t] *\"?(query|pattern)\"?$", G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GRegex) id = g_regex_new ("^(\"?)(\\w[\\w.-]*+)\\1 *([,;\t])", 0, 0, NULL);
  gboolean tabs = FALSE;

  for (char *start, *rest = text; (start = strsep (&rest, "\n")) != NULL; place.line++)
    {
      char *line = g_strchomp (start + strspn (start, " \t"));
      g_autoptr (GMatchInfo) match = NULL;
      PlmWorkItem item = { .place = place };
      int end = 0;

      if (*line == '#' || line[strspn (line, ",; \t")] == '\0')
        continue;
      if (reader->items->len == reader->first && g_regex_match (header, line, 0, NULL))
        {
          tabs = strchr (line, '\t') != NULL;
          continue;
        }
      if (g_regex_match (id, line, 0, &match) && g_match_info_fetch_pos (match, 0, NULL, &end)
          && (tabs || line[end - 1] != '\t'))
        item.name = plm_arena_adopt (reader->arena, g_match_info_fetch (match, 2), g_free);
      line += item.name != NULL ? end + (int) strspn (line + end, " ") : 0;
      item.text = unquote (reader->arena, line);
      item.place.column = (guint) g_utf8_strlen (start, line - start) + 1;
      add_item (reader, item);
    }
}

static gboolean
is_query_file (const char *name)
{
  return g_regex_match_simple ("\\.(rq|sparql)(\\.gz)?$", name, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static gboolean
is_json (const char *path, const char *text)
{
  while (*(text += strspn (text, " \t\n[")) == '#')
    text += strcspn (text, "\n");
  return *text == '{' || g_str_has_suffix (path, ".jsonl") || g_str_has_suffix (path, ".json");
}

static gboolean
read_text (const Reader *reader, const char *path, char *text, GError **error)
{
  PlmPlace place = { plm_arena_strdup (reader->arena, path), 1, 1 };

  if (is_query_file (path))
    {
      char *name = plm_arena_adopt (reader->arena, g_filename_display_basename (path), g_free);

      name[strlen (name) - (g_str_has_suffix (name, ".gz") ? strlen (".gz") : 0)] = '\0';
      name[strrchr (name, '.') != NULL ? strrchr (name, '.') - name : 0] = '\0';
      add_item (reader, (PlmWorkItem){ name, text, place });
    }
  else if (is_json (path, text))
    return read_json (reader, text, place, error);
  else
    read_lines (reader, text, place);
  return TRUE;
}

gboolean
plm_workload_parse (PlmArena *arena, const char *path, const char *text, GArray *items, GError **error)
{
  return read_text (&(Reader){ arena, items, items->len }, path, plm_arena_strdup (arena, text), error);
}

static gboolean
read_file (PlmArena *arena, const char *path, GArray *items, GError **error)
{
  g_autofree char *text = plm_read_text (path, error);

  return text != NULL && plm_workload_parse (arena, path, text, items, error);
}

/* So that q2 comes before q10. */
static int
compare_naturally (gconstpointer first, gconstpointer second)
{
  const char *a = *(const char *const *) first, *b = *(const char *const *) second;

  for (; *a != '\0' || *b != '\0'; a++, b++)
    {
      gsize m = strspn (a, "0123456789"), n = strspn (b, "0123456789");

      if (m > 0 && n > 0 && m != n)
        return m < n ? -1 : 1;
      if (*a != *b)
        return (guchar) *a - (guchar) *b;
    }
  return 0;
}

static gboolean
read_folder (PlmArena *arena, const char *folder, GArray *items, GError **error)
{
  g_autoptr (GPtrArray) names = plm_list_folder (folder, error);

  if (names == NULL)
    return FALSE;
  g_ptr_array_sort (names, compare_naturally);
  for (guint i = 0; i < names->len; i++)
    {
      g_autofree char *path = g_build_filename (folder, names->pdata[i], NULL);

      if (is_query_file (path) && !read_file (arena, path, items, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
plm_workload_read (PlmArena *arena, const char *path, GArray *items, GError **error)
{
  gboolean is_folder = g_file_test (path, G_FILE_TEST_IS_DIR);
  guint before = items->len;

  return (is_folder ? read_folder : read_file) (arena, path, items, error)
         && (items->len > before
             || plm_fail_at (error, (PlmPlace){ path }, "this workload has no queries; %s",
                             is_folder ? "put each in a file that ends in .rq" : "write one on each line"));
}
