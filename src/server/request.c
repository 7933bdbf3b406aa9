#include "server/request.h"

#include "base/json/json.h"
#include "base/modules/name.h"
#include "optimizer/plan-space/choices.h"
#include "optimizer/sizes/cardinalities.h"
#include "optimizer/switches.h"

#include <string.h>

/* The option of an offered module that @assignment is about, or NULL. */
static const PlanariumOption *
find_option (const PlanariumRegistry *registry, const char *assignment)
{
  g_auto (GStrv) parts = g_regex_split_simple ("^([^.=]*)\\.([^=]*)=", assignment, G_REGEX_RAW, 0);
  const PlanariumModule *module =
      g_strv_length (parts) >= 3 ? planarium_registry_find (registry, NULL, parts[1], NULL) : NULL;
  const PlanariumOption *option = module != NULL && plm_kind_is_offered (module->kind) ? module->options : NULL;

  while (option != NULL && option->name != NULL && !g_str_equal (option->name, parts[2]))
    option++;
  return option != NULL && option->name != NULL ? option : NULL;
}

/* An option that names a file is declared so. In case a plug-in has one as a text, texts are plain words too. */
static gboolean
set_option (PlanariumStrategy *strategy, const char *assignment, GError **error)
{
  const PlanariumOption *option = find_option (plm_strategy_registry (strategy), assignment);
  int length = (int) strcspn (assignment, "=");

  if (option == NULL || option->type == PLANARIUM_OPTION_FILE)
    return plm_fail (error, PLANARIUM_ERROR_INPUT,
                     "the page cannot set `%.*s`; give it to `planarium serve` with --set", length, assignment);
  if (option->type == PLANARIUM_OPTION_TEXT
      && !g_regex_match_simple ("^=[A-Za-z0-9_:, -]*\\z", assignment + length, G_REGEX_RAW, 0))
    return plm_fail (error, PLANARIUM_ERROR_INPUT, "the page can set `%.*s` only to words, with commas between them",
                     length, assignment);
  return planarium_strategy_set (strategy, assignment, error);
}

static gboolean
change_all (PlanariumStrategy *strategy, JsonNode *words,
            gboolean (*change) (PlanariumStrategy *, const char *, GError **), GError **error)
{
  for (guint i = 0; plm_json_element (words, i) != NULL; i++)
    if (!change (strategy, plm_json_as_text (plm_json_element (words, i), ""), error))
      return FALSE;
  return TRUE;
}

/* The files that the command line gave to modules hold in every pane that has the module. */
static gboolean
inherit_files (PlanariumStrategy *strategy, const PlanariumStrategy *given, GError **error)
{
  const GPtrArray *modules = plm_strategy_modules (strategy, NULL);

  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];

      for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
        {
          const char *value = planarium_strategy_text (given, module, option->name);
          g_autofree char *name = plm_module_unique_name (plm_strategy_registry (strategy), module);
          g_autofree char *assignment = g_strconcat (name, ".", option->name, "=", value, NULL);

          if (option->type == PLANARIUM_OPTION_FILE && g_strcmp0 (value, option->initial) != 0
              && !planarium_strategy_set (strategy, assignment, error))
            return FALSE;
        }
    }
  return TRUE;
}

static gboolean
read_strategy (PlmRequest *request, GError **error)
{
  const PlanariumStrategy *given = request->workbench->setup.strategy;
  const char *name = plm_json_as_text (plm_json_member (request->json, "strategy"), "default");
  PlanariumStrategy *strategy = planarium_strategy_new (plm_strategy_registry (given), name, error);

  request->setup.strategy = planarium_arena_adopt (request->arena, strategy, (GDestroyNotify) planarium_strategy_free);
  return strategy != NULL
         && change_all (strategy, plm_json_member (request->json, "with"), planarium_strategy_with, error)
         && change_all (strategy, plm_json_member (request->json, "without"), planarium_strategy_without, error)
         && inherit_files (strategy, given, error)
         && change_all (strategy, plm_json_member (request->json, "set"), set_option, error)
         && plm_strategy_check (strategy, error);
}

static gboolean
read_sizes (PlmRequest *request, GError **error)
{
  JsonNode *list = plm_json_member (request->json, "sizes"), *size;
  g_autoptr (GString) lines = g_string_new (NULL);

  for (guint i = 0; (size = plm_json_element (list, i)) != NULL; i++)
    {
      g_autoptr (GString) line = g_string_new (NULL);
      char rows[G_ASCII_DTOSTR_BUF_SIZE];

      plm_json_open (line, NULL, '{');
      plm_json_string (line, "query", plm_json_as_text (plm_json_member (size, "query"), ""));
      plm_json_literal (line, "rows",
                        g_ascii_dtostr (rows, sizeof rows, plm_json_as_number (plm_json_member (size, "rows"))));
      plm_json_close (line, '}');
      g_string_append_printf (lines, "%s\n", line->str);
    }
  request->sizes = planarium_arena_strdup (request->arena, lines->str);
  request->believed = planarium_arena_adopt (request->arena, plm_sizes_new_over (request->setup.sizes),
                                             (GDestroyNotify) plm_sizes_free);
  if (lines->len == 0)
    return TRUE;
  request->setup.sizes = request->believed;
  return plm_sizes_parse (request->believed, &request->setup, "sizes", lines->str, NULL, error);
}

const char *
plm_request_text (const PlmRequest *request, const char *key)
{
  return plm_json_as_text (plm_json_member (request->json, key), "");
}

PlmRequest *
plm_request_new (PlanariumArena *arena, const PlmWorkbench *workbench, JsonNode *json, GError **error)
{
  PlmRequest *request = planarium_arena_make (arena, PlmRequest, 1);

  *request = (PlmRequest){ .workbench = workbench,
                           .arena = arena,
                           .json = json,
                           .setup = workbench->setup,
                           .has_picks = plm_json_element (plm_json_member (json, "picks"), 0) != NULL };
  request->query = plm_request_text (request, "query");
  request->plan = *plm_request_text (request, "plan") != '\0' ? plm_request_text (request, "plan") : NULL;
  return read_strategy (request, error) && read_sizes (request, error) ? request : NULL;
}

PlmJob *
plm_request_parse (const PlmRequest *request, const char *text, const char *name, PlmTrace *trace, GError **error)
{
  PlmSetup setup = request->setup;

  setup.trace = trace;

  PlmJob *job = planarium_arena_adopt (request->arena, plm_job_new (&setup), (GDestroyNotify) plm_job_free);
  return plm_job_parse (job, text, (PlmPlace){ .file = name, .line = 1, .column = 1 }, error) ? job : NULL;
}

/* @pick is PLACE:N. */
static gboolean
make_pick (PlmJob *job, const char *pick, GError **error)
{
  g_autofree char *place = g_strndup (pick, strcspn (pick, ":"));
  guint64 number = G_MAXUINT;

  if (pick[strlen (place)] == ':')
    g_ascii_string_to_unsigned (pick + strlen (place) + 1, 10, 0, G_MAXUINT, &number, NULL);
  return plm_job_pick (job, place, (guint) number, error);
}

PlmJob *
plm_request_plan (const PlmRequest *request, PlmTrace *trace, GError **error)
{
  JsonNode *picks = plm_json_member (request->json, "picks");
  PlmJob *job = plm_request_parse (request, request->query, "query", trace, error);
  gboolean done =
      job != NULL
      && (request->plan != NULL ? plm_job_force (job, request->plan, error) : plm_job_optimize (job, error));

  if (done)
    plm_narrate_search (job);
  for (guint i = 0; done && plm_json_element (picks, i) != NULL; i++)
    done = make_pick (job, plm_json_as_text (plm_json_element (picks, i), ""), error);
  return done ? job : NULL;
}

PlmJob *
plm_request_need_plan (const PlmRequest *request, PlmTrace *trace, GError **error)
{
  PlmJob *job = plm_request_plan (request, trace, error);

  if (job == NULL || job->plan != NULL)
    return job;
  plm_fail (error, PLANARIUM_ERROR_INPUT, "the naive evaluator has no plans; choose another strategy");
  return NULL;
}
