/* planarium batch */

#include "base/files/ledger.h"
#include "base/json/json.h"
#include "base/memory/meter.h"
#include "base/text/text.h"
#include "cli/pictures.h"
#include "optimizer/multi-query/report.h"
#include "output/writers/writer.h"

enum
{
  TITLE_WIDTH = 140
};

static struct
{
  gboolean count, unite;
} own;

static const GOptionEntry options[] = {
  { "count", 0, 0, G_OPTION_ARG_NONE, &own.count, "Print counts and checksums in place of the rows", NULL },
  { "union", 0, 0, G_OPTION_ARG_NONE, &own.unite, "Answer the disjunction of the queries", NULL },
  { NULL },
};

/* Runs @member or, for NULL, the union, and appends its rows unless they are @counted. */
static gboolean
write_answer (PlmCli *cli, PlmBatch *batch, PlmMember *member, gboolean counted, GString *out, GError **error)
{
  const PlmStatement *statement = member != NULL ? member->job->statement : batch->job->statement;
  const PlanariumModule *writer =
      planarium_registry_find (cli->registry, &plm_kind_writer, cli->flags.json ? "json" : "table", NULL);
  PlmOutput output = {
    (const PlmWriter *) writer, stdout, statement, { cli->setup.graph, batch->job->evaluator.pool }, out
  };
  gboolean writes = !counted && statement != NULL;
  PlmAnswer answer = writes ? plm_output_answer (&output) : (PlmAnswer){ 0 };

  if (writes && !cli->flags.json)
    g_string_append_printf (out, "%s:\n", member != NULL ? member->item->name : "The union");
  if (writes)
    plm_output_begin (&output);

  gboolean done = member != NULL ? plm_batch_execute (batch, member, &answer, error)
                                 : plm_batch_execute_union (batch, &answer, error);
  if (writes)
    plm_output_end (&output);
  if (!done)
    return FALSE;

  g_autofree char *checksum = plm_format_checksum (answer.checksum), *rows = plm_format_count ((double) answer.count);
  if (cli->flags.json && counted)
    plm_json_columns (out, statement);
  if (cli->flags.json)
    plm_json_integer (out, "count", answer.count);
  if (cli->flags.json && counted)
    plm_json_string (out, "checksum", checksum);
  if (!cli->flags.json && member == NULL)
    g_string_append_printf (out, "The union has %s row%s, checksum %s\n\n", rows, answer.count == 1 ? "" : "s",
                            checksum);
  return TRUE;
}

static void
answer_member (PlmCli *cli, PlmBatch *batch, PlmMember *member, GString *out)
{
  g_autoptr (GError) error = NULL;
  gboolean json = cli->flags.json;

  if (json)
    {
      plm_json_open (out, NULL, '{');
      plm_json_string (out, "name", member->item->name);
    }
  if (write_answer (cli, batch, member, own.count || (own.unite && !json), out, &error))
    {
      if (json)
        plm_cli_stats (cli, member->job, member->count, out);
      plm_cli_check_count (member->item, member->count, &error);
    }
  if (json && error != NULL)
    plm_json_string (out, "error", error->message);
  if (json)
    plm_json_close (out, '}');
  if (error != NULL)
    plm_cli_report (cli, error);
}

static void
answer_union (PlmCli *cli, PlmBatch *batch, GString *out)
{
  g_autoptr (GError) error = NULL;

  if (write_answer (cli, batch, NULL, own.count, out, &error))
    return;
  if (cli->flags.json)
    plm_json_string (out, "error", error->message);
  plm_cli_report (cli, error);
}

/* Opens an object with the text of @candidate and the names of @members. */
static void
open_candidate (GString *json, const PlmBatch *batch, const PlanariumCandidate *candidate, const char *key,
                const GArray *members)
{
  g_autofree char *text = planarium_print_candidate (candidate);

  plm_json_open (json, NULL, '{');
  plm_json_string (json, "path", text);
  plm_json_open (json, key, '[');
  for (guint i = 0; i < members->len; i++)
    plm_json_string (json, NULL, batch->members[g_array_index (members, guint, i)].item->name);
  plm_json_close (json, ']');
}

static void
write_views (GString *json, const PlmBatch *batch)
{
  plm_json_open (json, "shared", '[');
  for (guint i = 0; i < batch->shared->len; i++)
    {
      const PlmShared *shared = batch->shared->pdata[i];

      open_candidate (json, batch, shared->candidate, "used_by", shared->users);
      plm_json_boolean (json, "seeded", shared->candidate->define != NULL);
      plm_json_integer (json, "count", shared->rows);
      plm_json_integer (json, "edge_walks", shared->edge_walks);
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
  plm_json_open (json, "common", '[');
  for (guint i = 0; i < batch->candidates->len; i++)
    {
      const PlanariumCandidate *candidate = batch->candidates->pdata[i];

      if (candidate->define != NULL)
        continue;
      open_candidate (json, batch, candidate, "found_in", candidate->members);
      plm_json_open (json, "detectors", '[');
      for (guint d = 0; d < candidate->detectors->len; d++)
        plm_json_string (json, NULL, ((const PlanariumModule *) candidate->detectors->pdata[d])->name);
      plm_json_close (json, ']');
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
  plm_json_number (json, "estimate", plm_batch_estimate (batch, FALSE));
  plm_json_number (json, "estimate_alone", plm_batch_estimate (batch, TRUE));
  plm_json_number (json, "gap", batch->gap);
}

/* For the comparison, each query that read a view runs again by its own plan. */
static char *
report (PlmBatch *batch)
{
  g_autofree guint64 *alone = g_new0 (guint64, batch->n_members);

  for (guint m = 0; m < batch->n_members; m++)
    {
      PlmMember *member = &batch->members[m];
      g_autoptr (GError) error = NULL;

      if (member->error != NULL || !plm_batch_walks_alone (batch, member, &alone[m], &error))
        alone[m] = G_MAXUINT64;
      if (error != NULL && !plm_limits_cancelled (&batch->job->limits))
        planarium_context_warn (batch->job->evaluator.context, "`%s` did not finish alone: %s", member->item->name,
                                error->message);
    }
  return plm_describe_batch (batch, alone);
}

static gboolean
has_only_failures (const PlmBatch *batch)
{
  for (guint m = 0; m < batch->n_members; m++)
    if (batch->members[m].error == NULL)
      return FALSE;
  return TRUE;
}

static void
summarize (PlmCli *cli, PlmBatch *batch, GString *out)
{
  PlmTrace *trace = batch->job->evaluator.context->trace;
  g_autofree char *optimize = plm_format_ms (batch->job->optimize_ms),
                  *execute = plm_format_ms (batch->job->execute_ms);

  if (cli->flags.json)
    {
      write_views (out, batch);
      plm_cli_stats (cli, batch->job, 0, out);
      g_string_append (out, "}\n");
    }

  if (has_only_failures (batch))
    return;

  g_autofree char *text = !cli->flags.json || trace != NULL ? report (batch) : NULL;
  if (!cli->flags.json)
    g_string_append_printf (out, "%s\nplanned in %s, run in %s\n", text, optimize, execute);
  if (trace == NULL)
    return;
  plm_trace_add (trace, (PlmStep){ "execute", NULL, "The global plan", NULL, plm_draw_batch (batch, TRUE) });
  plm_trace_add (trace, (PlmStep){ "execute", NULL, "What sharing saves", text });
}

/* The other steps call the queries by these names. */
static void
narrate_queries (const GArray *queries, PlmTrace *trace)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < queries->len; i++)
    {
      const PlmWorkItem *item = &g_array_index (queries, PlmWorkItem, i);

      g_string_append_printf (text, "%s%s: %s", i > 0 ? "\n" : "", item->name, item->text);
    }
  plm_trace_add (trace, (PlmStep){ .phase = "parse", .title = "The queries", .text = text->str });
}

/* A new string. */
static char *
title_of_batch (const GArray *queries)
{
  g_autoptr (GString) title = g_string_new ("A batch of ");

  for (guint i = 0; i < queries->len; i++)
    g_string_append_printf (title, "%s%s", i > 0 ? ", " : "", g_array_index (queries, PlmWorkItem, i).name);
  return planarium_ellipsize (title->str, TITLE_WIDTH);
}

static gboolean
run (PlmCli *cli, GError **error)
{
  if (cli->queries->len == 0)
    return plm_fail (error, PLANARIUM_ERROR_INPUT, "there is no query; give a workload with -w FILE");
  if (!plm_cli_load (cli, error))
    return FALSE;
  plm_memory_release ();
  plm_peak_bytes_reset ();

  g_autoptr (PlmTrace) trace = cli->flags.folder != NULL ? plm_trace_new () : NULL;
  PlmSetup setup = cli->setup;
  setup.trace = trace;
  if (trace != NULL)
    narrate_queries (cli->queries, trace);

  g_autoptr (PlmBatch) batch = plm_batch_new (&setup, &g_array_index (cli->queries, PlmWorkItem, 0), cli->queries->len);
  g_autoptr (GString) out = g_string_new (cli->flags.json ? "{\"queries\":[" : "");
  if (own.unite && !plm_batch_begin_union (batch, error))
    return FALSE;
  plm_batch_store (batch);
  for (guint m = 0; m < batch->n_members && !(plm_limits_cancelled (&cli->limits) && cli->status > 0); m++)
    answer_member (cli, batch, &batch->members[m], out);
  if (cli->flags.json)
    plm_json_close (out, ']');
  if (own.unite)
    answer_union (cli, batch, out);
  if (!plm_ledger_check_inputs (cli->limits.ledger, error))
    return FALSE;
  summarize (cli, batch, out);
  fwrite (out->str, 1, out->len, stdout);
  fflush (stdout);
  plm_cli_print_warnings (batch->job->evaluator.context);
  return plm_limits_cancelled (&cli->limits)
         || plm_cli_draw (cli, planarium_arena_adopt (cli->arena, title_of_batch (cli->queries), g_free), trace, error);
}

const PlmCommand plm_command_batch = {
  .name = "batch",
  .arguments = "[QUERY]",
  .summary = "Optimize and run queries as a whole, sharing what they have in common",
  .examples = "  planarium batch -g wordnet -w queries.jsonl --count\n"
              "  planarium batch -g edges.tsv -w queries.jsonl -s tasweet --union -o steps",
  .common = PLM_CLI_GRAPH | PLM_CLI_QUERIES | PLM_CLI_STRATEGY | PLM_CLI_PICTURES,
  .options = options,
  .run = run,
  .prefers = &planarium_kind_policy,
};
PLM_COMMAND (plm_command_batch);
