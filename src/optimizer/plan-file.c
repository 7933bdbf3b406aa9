/* A file names the strategy whose rules and rewrites derive its tree. Those are the proof that the tree answers the
 * query, and have no say in how it runs. */

#include "optimizer/plan-file.h"

#include "base/json/json-nodes.h"
#include "base/json/json.h"
#include "base/modules/name.h"
#include "base/text/text.h"
#include "operators/wavefront/wave.h"
#include "plan/evaluator.h"
#include "plan/files/read.h"
#include "plan/files/write.h"
#include "plan/rule.h"
#include <planarium/detector.h>
#include <planarium/rewrite.h>

enum
{
  VERSION = 1,
  MAX_ALTERNATIVES = 1000000,
  MAX_DEPTH = 4000 /* of brackets, on which JSON-GLib recurses */
};

static gboolean
derives_plans (const PlanariumModule *module)
{
  const PlanariumKind *kind = module->kind;

  return kind == &planarium_kind_rule || kind == &planarium_kind_rewrite || kind == &planarium_kind_detector
         || kind == &planarium_kind_clustering || kind == &plm_kind_kernel;
}

/* Its name, and how those of its modules that derive plans were changed: "fa +seeding -scan seeding.base-steps=2". */
static char *
spell_strategy (const PlanariumStrategy *strategy)
{
  const PlanariumRegistry *registry = plm_strategy_registry (strategy);
  const GPtrArray *modules = planarium_registry_modules (registry);
  g_autoptr (PlanariumStrategy) preset = planarium_strategy_new (registry, plm_strategy_name (strategy), NULL);
  GString *words = g_string_new (plm_strategy_name (strategy));

  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];
      g_autofree char *name = plm_module_unique_name (registry, module);

      if (!derives_plans (module))
        continue;
      if (plm_strategy_has (strategy, module) != plm_strategy_has (preset, module))
        g_string_append_printf (words, " %c%s", plm_strategy_has (strategy, module) ? '+' : '-', name);
      for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
        {
          g_autofree char *word = g_strdup_printf ("%s.%s=%s", name, option->name,
                                                   planarium_strategy_text (strategy, module, option->name));
          g_autofree char *quoted = strpbrk (word, " \t\n\"'\\#") != NULL ? g_shell_quote (word) : g_strdup (word);

          if (!g_str_equal (strchr (word, '=') + 1, planarium_strategy_text (preset, module, option->name)))
            g_string_append_printf (words, " %s", quoted);
        }
    }
  return g_string_free (words, FALSE);
}

void
plm_json_plan (GString *json, const char *key, PlmJob *job, gboolean ran)
{
  g_autofree char *strategy =
      spell_strategy (job->derivation != NULL ? job->derivation : job->evaluator.context->strategy);

  if (job->plan == NULL)
    {
      plm_json_string (json, key, NULL);
      return;
    }
  plm_json_open (json, key, '{');
  plm_json_integer (json, "version", VERSION);
  plm_json_string (json, "strategy", strategy);
  plm_tree_write (json, &job->evaluator, job->statement->query, job->plan, ran);
  plm_json_close (json, '}');
}

static gboolean
is_too_deep (const char *text)
{
  gboolean quoted = FALSE;
  gint depth = 0;

  for (; *text != '\0' && depth <= MAX_DEPTH; text++)
    if (*text == '\\' && text[1] != '\0')
      text++;
    else if (*text == '"')
      quoted = !quoted;
    else if (!quoted)
      depth = MAX (depth + (*text == '{' || *text == '[') - (*text == '}' || *text == ']'), 0);
  return depth > MAX_DEPTH;
}

static JsonNode *
parse (const char *text, const char *file, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_autoptr (GError) cause = NULL;

  if (is_too_deep (text))
    plm_fail (error, PLANARIUM_ERROR_LIMIT, "%s: the plan is past the limit of %d levels of nesting", file,
              MAX_DEPTH / 2);
  else if (!json_parser_load_from_data (parser, text, -1, &cause))
    plm_fail (error, PLANARIUM_ERROR_INPUT, "%s%s; a plan file is JSON, as `explain --save-plan` writes it", file,
              g_str_has_prefix (cause->message, "<data>") ? cause->message + strlen ("<data>") : ": not JSON");
  else if (json_parser_get_root (parser) == NULL)
    plm_fail_at (error, (PlmPlace){ .file = file }, "the file is empty; `explain --save-plan` writes a plan");
  else
    return json_parser_steal_root (parser);
  return NULL;
}

char *
plm_job_save_plan (PlmJob *job, gboolean ran, GError **error)
{
  g_autoptr (GString) json = g_string_new (NULL);

  if (job->plan == NULL)
    {
      plm_fail (error, PLANARIUM_ERROR_INPUT,
                "the naive evaluator has no plan to save; choose another strategy with -s");
      return NULL;
    }
  plm_json_plan (json, NULL, job, ran);

  g_autoptr (JsonNode) tree = parse (json->str, "the plan", error);
  g_autofree char *text = tree != NULL ? json_to_string (tree, TRUE) : NULL;
  return text != NULL ? g_strconcat (text, "\n", NULL) : NULL;
}

typedef struct
{
  PlmJob *job;
  const char *file;
  JsonNode *tree;
  GHashTable *places; /* node → where it stands, such as "inputs[1].inputs[0]" */
  GError **error;
} Loading;

static gboolean
refuse (const Loading *loading, JsonNode *node, const char *verdict, const char *reason)
{
  const char *place = g_hash_table_lookup (loading->places, node);
  const char *name = plm_json_as_text (plm_json_member (node, "operator"), NULL);
  g_autofree char *subject = name != NULL ? g_strdup_printf ("`%s`", name) : g_strdup ("entry");

  return plm_fail_at (loading->error, (PlmPlace){ .file = loading->file }, "%sthe %s at %s: %s", verdict, subject,
                      *place != '\0' ? place : "the root", reason);
}

static const char *
hint_for_operator (const PlanariumRegistry *registry, const char *name, PlanariumArena *arena)
{
  const GPtrArray *modules = planarium_registry_modules (registry);
  PlmSpelling spelling = { .word = name };

  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];

      if (module->kind != &planarium_kind_operator && module->kind != &plm_kind_kernel)
        continue;
      if (g_str_equal (module->name, name))
        return NULL;
      plm_spelling_consider (&spelling, module->name);
    }
  return planarium_arena_adopt (arena, plm_spelling_hint (&spelling, "if a plug-in has it, load that with --plugin"),
                                g_free);
}

/* Whether @node and all below it are objects that name an operator. */
static gboolean
check_shape (Loading *loading, JsonNode *node, const char *place)
{
  PlanariumContext *context = loading->job->evaluator.context;
  const char *name = plm_json_as_text (plm_json_member (node, "operator"), NULL);
  const char *hint =
      name != NULL ? hint_for_operator (plm_strategy_registry (context->strategy), name, context->arena) : NULL;
  JsonNode *inputs = plm_json_member (node, "inputs");

  g_hash_table_insert (loading->places, node, (gpointer) place);
  if (name == NULL)
    return refuse (loading, node, "", "it is no object with an \"operator\"; `explain --save-plan` writes a plan");
  if (hint != NULL)
    return refuse (loading, node, "", planarium_arena_printf (context->arena, "there is no such operator%s", hint));
  if (inputs != NULL && !JSON_NODE_HOLDS_ARRAY (inputs))
    return refuse (loading, node, "", "its \"inputs\" are a list");
  for (guint i = 0; plm_json_element (inputs, i) != NULL; i++)
    if (!check_shape (loading, plm_json_element (inputs, i),
                      planarium_arena_printf (context->arena, "%s%sinputs[%u]", place, *place != '\0' ? "." : "", i)))
      return FALSE;
  return TRUE;
}

static PlanariumStrategy *
read_strategy (const PlanariumRegistry *registry, const char *text, GError **error)
{
  g_auto (GStrv) words = NULL;

  if (!g_shell_parse_argv (text, NULL, &words, NULL))
    {
      plm_fail (error, PLANARIUM_ERROR_INPUT, "it is a strategy's name, and changes such as +seeding or -view");
      return NULL;
    }

  g_autoptr (PlanariumStrategy) strategy = planarium_strategy_new (registry, words[0], error);
  for (char **word = words + 1; strategy != NULL && *word != NULL; word++)
    if (!plm_strategy_change (strategy, *word + (**word == '+'), error))
      return NULL;
  return g_steal_pointer (&strategy);
}

/* The strategy that the file names or, if it names none, the job's. */
static PlanariumStrategy *
find_derivation (const Loading *loading)
{
  const PlanariumStrategy *own = loading->job->evaluator.context->strategy;
  JsonNode *version = plm_json_member (loading->tree, "version"), *named = plm_json_member (loading->tree, "strategy");
  g_autoptr (GError) cause = NULL;
  g_autoptr (PlanariumStrategy) strategy =
      named != NULL ? read_strategy (plm_strategy_registry (own), plm_json_as_text (named, ""), &cause)
                    : plm_strategy_copy (own);
  PlmPlace place = { .file = loading->file };

  if (version != NULL && (!JSON_NODE_HOLDS_VALUE (version) || json_node_get_double (version) != VERSION))
    plm_fail_at (loading->error, place,
                 "this program reads plans of \"version\" %d only; save the plan again, or upgrade", VERSION);
  else if (strategy == NULL)
    plm_fail_at (loading->error, place, "the plan's \"strategy\" is wrong: %s", cause->message);
  else if (!plm_strategy_is_sound (strategy) && plm_strategy_is_sound (own))
    plm_fail_at (loading->error, place,
                 "the plan's \"strategy\" may change answers; to run it, switch on the same modules and options");
  else
    return g_steal_pointer (&strategy);
  return NULL;
}

/* No strategy needs a scan or a check both ways, so no rule offers that. A person may still ask for it. */
static void
offer_turned (PlanariumExpansion *expansion, const PlanariumQuery *query G_GNUC_UNUSED)
{
  const PlmOp *op;

  for (guint i = 0; (op = planarium_expansion_offered (expansion, i)) != NULL; i++)
    {
      if (op->type != &plm_kernel_wavefront || !planarium_path_is_letter (plm_wavefront (op)->path)
          || (plm_op_seed (op) != NULL && !plm_wavefront_end_is_bound (plm_wavefront (op))))
        continue;

      PlanariumWave turned = { .scope = op->scope,
                               .atom = (guint) (op->atom - op->scope->atoms),
                               .direction = planarium_opposite (plm_wavefront (op)->direction),
                               .seed = plm_op_seed (op) };
      planarium_offer (expansion, planarium_plan_wavefront (expansion, turned));
    }
}

static const PlanariumRuleModule turn = {
  .module = { .kind = &planarium_kind_rule, .name = "turn", .summary = "Walk a single step from its other end" },
  .last = TRUE,
  .expand = offer_turned,
};

/* @base with every rule that keeps answers, no kernel forced and, unless it @rewrites, no rewrite. */
static PlanariumStrategy *
with_all_rules (const PlanariumStrategy *base, gboolean rewrites)
{
  const GPtrArray *modules = planarium_registry_modules (plm_strategy_registry (base));
  PlanariumStrategy *strategy = plm_strategy_copy (base);

  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];

      plm_strategy_prefer (strategy, module->kind);
      if (module->kind == &planarium_kind_rule && !module->unsound)
        planarium_strategy_with (strategy, module->name, NULL);
      if (module->kind == &planarium_kind_rewrite && !rewrites)
        planarium_strategy_without (strategy, module->name, NULL);
    }
  planarium_strategy_set (strategy, "wavefront.force=none", NULL);
  return strategy;
}

/* A narrow memo has the plans of a greedy search, however large the query is. */
static PlmPlan *
derive (const Loading *loading, PlanariumStrategy *strategy, gboolean edited, PlmMismatch *mismatch)
{
  PlmJob *job = loading->job;
  PlanariumContext *context = job->evaluator.context;
  const PlanariumStrategy *own = context->strategy;
  PlmTrace *trace = g_steal_pointer (&context->trace);
  PlmPlan *plan = NULL;

  context->strategy = planarium_arena_adopt (context->arena, strategy, (GDestroyNotify) planarium_strategy_free);
  job->query = NULL;
  plm_job_rewrite (job);
  for (gboolean wide = FALSE;
       wide <= TRUE && plan == NULL && !mismatch->is_final && !plm_limits_reached (context->limits); wide++)
    {
      PlanariumMemo *memo = plm_memo_new (&job->evaluator, job->query, MAX_ALTERNATIVES);

      memo->narrow = !wide;
      if (edited)
        memo->rules = plm_rules_with (context, &turn);
      plan = plm_tree_read (memo, job->statement->query, loading->tree, edited, mismatch);
    }
  context->strategy = own;
  context->trace = trace;
  return plan;
}

gboolean
plm_job_load_plan (PlmJob *job, const char *text, const char *file, GError **error)
{
  double start_ms = plm_now_ms ();
  g_autoptr (JsonNode) root = parse (text, file, error);
  g_autoptr (GHashTable) places = g_hash_table_new (NULL, NULL);
  Loading loading = { .job = job, .file = file, .tree = root, .places = places, .error = error };
  PlanariumStrategy *saved = root != NULL && check_shape (&loading, root, "") ? find_derivation (&loading) : NULL;
  PlmMismatch exact = { 0 }, edited = { 0 };

  if (saved == NULL)
    return FALSE;

  /* The tree as it was saved; as edited; and as written for the query's own text. */
  PlmPlan *plan = derive (&loading, saved, FALSE, &exact);
  for (gboolean rewrites = TRUE; rewrites >= FALSE && plan == NULL && !exact.is_final && !edited.is_final; rewrites--)
    plan = derive (&loading, with_all_rules (saved, rewrites), TRUE, &edited);
  job->derivation = saved;
  job->memo = NULL;
  plm_job_set_plan (job, plan);
  job->optimize_ms += plm_now_ms () - start_ms;
  if (!plm_limits_check (job->evaluator.context->limits, error))
    return FALSE;

  PlmMismatch why = exact.is_final || edited.node == NULL ? exact : edited;
  return plan != NULL
         || refuse (&loading, why.node != NULL ? why.node : root,
                    why.is_final ? "" : "the plan does not answer this query: ",
                    why.reason != NULL ? why.reason : "no rule offers it");
}
