#include "base/json/json.h"
#include "graph/draw.h"
#include "plan/describe/describe.h"
#include "plan/rule.h"
#include "query/form/print.h"
#include "verify/verify.h"

#include <string.h>

enum
{
  MAX_LINES = 40
};

static gboolean
answers_alike (PlmJob *job, PlmPlan *plan)
{
  PlmAnswer right = { 0 }, answer = { 0 };

  plm_job_set_query (job, plan->alternative->group->query);
  plm_job_set_plan (job, NULL);
  plm_job_execute (job, &right, NULL);
  plm_job_set_plan (job, plan);
  plm_job_execute (job, &answer, NULL);
  return answer.count == right.count && answer.checksum == right.checksum;
}

/* The first part of @plan that gets right rows and gives wrong ones, or NULL. */
static const PlanariumAlternative *
find_fault (PlmJob *job, PlmPlan *plan)
{
  for (guint i = 0; i < plan->alternative->n_inputs; i++)
    {
      const PlanariumAlternative *fault = find_fault (job, plan->inputs[i]);

      if (fault != NULL)
        return fault;
    }
  return answers_alike (job, plan) ? NULL : plan->alternative;
}

/* Whether every plan is right without @module. */
static gboolean
passes_without (const PlmCheck *check, const char *text, const PlanariumModule *module)
{
  g_autoptr (PlanariumStrategy) strategy = plm_strategy_copy_without (check->setup.strategy, module);
  PlmCheck changed = *check;
  PlmFindings findings;

  changed.setup.strategy = strategy;

  g_autoptr (PlmJob) job = plm_job_new (&changed.setup);
  return plm_job_parse (job, text, (PlmPlace){ 0 }, NULL) && plm_verify (&changed, job, &findings, NULL)
         && findings.mismatches == 0;
}

/* If the plan answers the rewritten query rightly, a rewrite is wrong. Otherwise it is the rule of the @fault, unless
 * the answers become right without some module that helps to run it. */
static gboolean
is_suspect (const PlanariumKind *kind, const PlanariumAlternative *fault)
{
  if (fault == NULL || kind == &planarium_kind_rewrite)
    return fault == NULL && kind == &planarium_kind_rewrite;
  return kind != &planarium_kind_rule && kind != &planarium_kind_search && kind != &plm_kind_estimator
         && kind != &plm_kind_cost_model;
}

static const PlanariumModule *
find_culprit (const PlmCheck *check, const PlmCounterexample *example, const PlanariumAlternative *fault)
{
  const GPtrArray *modules = plm_strategy_modules (check->setup.strategy, NULL);
  g_autoptr (PlanariumStrategy) usual =
      planarium_strategy_new (plm_strategy_registry (check->setup.strategy), "default", NULL);

  /* What the default strategy lacks is suspected first. */
  for (guint i = 0; i < 2 * modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i % modules->len];

      if (plm_strategy_has (usual, module) == (i >= modules->len) && is_suspect (module->kind, fault)
          && passes_without (check, example->text, module))
        return module;
    }
  return fault != NULL ? &fault->rule->module : NULL;
}

typedef struct
{
  PlmJob *job;
  GString *json;
  GPtrArray *lines;
} Rows;

static void
spell_row (const PlanariumTerm *row, gpointer data)
{
  Rows *rows = data;
  PlmTerms terms = { rows->job->evaluator.graph, rows->job->evaluator.pool };
  gsize start;

  plm_json_open (rows->json, NULL, '[');
  start = rows->json->len - 1;
  for (guint c = 0; c < rows->job->statement->n_columns; c++)
    {
      g_autofree char *name = plm_terms_name (terms, row[c]);

      (plm_terms_spell (terms, row[c]).kind == PLANARIUM_VALUE_NUMBER ? plm_json_literal
                                                                      : plm_json_string) (rows->json, NULL, name);
    }
  plm_json_close (rows->json, ']');
  g_ptr_array_add (rows->lines, planarium_arena_strdup (terms.pool->arena, rows->json->str + start));
}

/* Returns the rows of @plan (NULL: the right ones), each as JSON, and writes their array to @json. */
static GPtrArray *
list_rows (PlmJob *job, PlmPlan *plan, GString *json)
{
  Rows rows = { job, g_string_truncate (json, 0), planarium_arena_list (job->evaluator.pool->arena) };

  plm_json_open (json, NULL, '[');
  plm_job_set_plan (job, plan);
  plm_job_execute (job, &(PlmAnswer){ .visit = spell_row, .data = &rows }, NULL);
  plm_json_close (json, ']');
  return rows.lines;
}

/* The rows that are left of @rows when each of @others takes one away. */
static void
append_difference (GString *text, const char *heading, const GPtrArray *rows, const GPtrArray *others)
{
  g_autoptr (GHashTable) counts = g_hash_table_new (g_str_hash, g_str_equal);
  guint n = 0;

  for (guint i = 0; i < others->len; i++)
    g_hash_table_insert (counts, others->pdata[i],
                         GINT_TO_POINTER (GPOINTER_TO_INT (g_hash_table_lookup (counts, others->pdata[i])) + 1));
  for (guint i = 0; i < rows->len && n < MAX_LINES; i++)
    {
      int left = GPOINTER_TO_INT (g_hash_table_lookup (counts, rows->pdata[i])) - 1;

      g_hash_table_insert (counts, rows->pdata[i], GINT_TO_POINTER (left));
      if (left < 0)
        g_string_append_printf (text, "%s %s", n++ == 0 ? heading : ",", (const char *) rows->pdata[i]);
    }
}

/* A line for the edge or node @term, with its properties. A node that has none gets no line. */
static void
append_term (GString *text, const PlanariumGraph *graph, PlanariumTerm term)
{
  gboolean is_edge = term >= graph->n_nodes;
  g_autofree char *name = is_edge ? plm_graph_edge_name (graph, term) : g_strdup (planarium_graph_text (graph, term));
  g_autoptr (GString) values = g_string_new (NULL);

  for (guint32 key = is_edge ? PLM_KEY_LABEL + 1 : PLM_KEY_LABEL; key < graph->keys.count; key++)
    {
      PlanariumTerm value = planarium_graph_property (graph, term, key);

      if (value != PLANARIUM_NONE)
        g_string_append_printf (values, "%s %s = %s", values->len > 0 ? "," : " with",
                                planarium_graph_text (graph, graph->properties[key].name),
                                planarium_graph_text (graph, value));
    }
  if (is_edge || values->len > 0)
    g_string_append_printf (text, "\n         %s%s", name, values->str);
}

static void
append_graph (GString *text, const PlanariumGraph *graph)
{
  g_string_append_printf (text, "\nGraph:   %u node%s, %u edge%s", graph->n_nodes, graph->n_nodes == 1 ? "" : "s",
                          graph->n_edges, graph->n_edges == 1 ? "" : "s");
  for (guint32 i = 0; i < MIN (graph->n_edges, MAX_LINES); i++)
    append_term (text, graph, graph->n_nodes + i);
  for (PlanariumTerm node = 0; node < MIN (graph->n_nodes, MAX_LINES); node++)
    append_term (text, graph, node);
}

static void
write_blame (GString *text, const PlmCounterexample *example, const PlanariumAlternative *fault)
{
  if (example->culprit != NULL)
    g_string_printf (text, "The %s `%s` is at fault.", example->culprit->kind->name, example->culprit->name);
  else
    g_string_assign (text, "No single module is at fault.");
  g_string_append_printf (text, "\nQuery:   %s\nPlan:    %s", example->text,
                          example->plan != NULL ? example->plan : "the chosen one");
  if (fault != NULL)
    {
      g_autofree char *group = plm_describe_group (fault->group, fault->group->query);
      g_autofree char *alternative = plm_describe_alternative (fault, fault->group->query);

      g_string_append_printf (text, "\nStep:    %s ⇒ %s", group, alternative);
    }
}

static void
narrate (PlmTrace *trace, const PlmCounterexample *example, const PlanariumQuery *query, PlmPlan *plan)
{
  g_autofree char *text = plan != NULL ? plm_describe_plan (plan, TRUE) : NULL;
  const char *culprit = example->culprit != NULL ? example->culprit->name : NULL;

  plm_trace_add (trace, (PlmStep){ "verify", culprit, "A minimal counterexample", example->report,
                                   plm_draw_graph (example->graph, TRUE) });
  plm_trace_add (trace, (PlmStep){ "parse", NULL, "Its query", example->text, planarium_draw_query (query) });
  if (plan != NULL)
    plm_trace_add (trace, (PlmStep){ "execute", NULL, "The plan that is wrong", text, plm_draw_plan (plan, TRUE) });
}

static gboolean
examine (PlmCounterexample *example, PlmCheck check)
{
  PlmTrace *trace = check.setup.trace;
  g_autoptr (PlmTrace) scratch = plm_trace_new ();
  g_autoptr (GString) text = g_string_new (NULL);
  PlmFindings findings;

  check.setup.graph = example->graph;
  check.setup.trace = scratch;
  check.fired = NULL;

  g_autoptr (PlmJob) job = plm_job_new (&check.setup);
  if (!plm_job_parse (job, example->text, (PlmPlace){ 0 }, NULL) || !plm_verify (&check, job, &findings, NULL)
      || findings.mismatches == 0)
    return FALSE;
  if (findings.wrong == NULL)
    {
      list_rows (job, NULL, text);
      example->rows = planarium_arena_strdup (example->arena, text->str);
      example->culprit = findings.culprit;
      write_blame (text, example, NULL);
      g_string_append_printf (text, "\nFault:   %s", findings.complaint);
      append_graph (text, example->graph);
      example->report = planarium_arena_strdup (example->arena, text->str);
      if (trace != NULL)
        narrate (trace, example, job->statement->query, NULL);
      return TRUE;
    }

  const PlanariumQuery *query = job->statement->query;
  const GPtrArray *wrong = list_rows (job, findings.wrong->plan, text), *right = list_rows (job, NULL, text);
  const PlanariumAlternative *fault = find_fault (job, findings.wrong->plan);
  example->rows = planarium_arena_strdup (example->arena, text->str);
  example->plan = planarium_arena_strdup (example->arena, findings.wrong->id);
  example->culprit = find_culprit (&check, example, fault);
  write_blame (text, example, fault);
  append_graph (text, example->graph);
  append_difference (text, "\nMissing:", right, wrong);
  append_difference (text, "\nSurplus:", wrong, right);
  example->report = planarium_arena_strdup (example->arena, text->str);
  if (trace != NULL)
    narrate (trace, example, query, findings.wrong->plan);
  return TRUE;
}

PlmCounterexample *
plm_counterexample_new (const PlmCheck *check, const char *text)
{
  PlanariumArena *arena = planarium_arena_new ();
  g_autoptr (PlmCounterexample) example = planarium_arena_make (arena, PlmCounterexample, 1);

  *example = (PlmCounterexample){ arena, check->setup.graph, text };

  /* A shorter query may need less of the graph. */
  do
    {
      text = example->text;
      example->graph = planarium_arena_adopt (arena, plm_shrink_graph (check, example->graph, text),
                                              (GDestroyNotify) planarium_graph_free);
      if (example->graph == NULL)
        return NULL;
      example->text = planarium_arena_adopt (arena, plm_shrink_query (check, example->graph, text), g_free);
    }
  while (strcmp (text, example->text) != 0);
  return examine (example, *check) ? g_steal_pointer (&example) : NULL;
}

void
plm_counterexample_free (PlmCounterexample *example)
{
  planarium_arena_free (example->arena);
}
