/* planarium query */

#include "base/json/json.h"
#include "base/memory/meter.h"
#include "cli/cli.h"
#include "optimizer/explain/attachments.h"
#include "output/witness.h"
#include "output/writers/writer.h"

static struct
{
  gboolean count, store, witness;
  int repeat;
  char *format;
  const PlmWriter *writer;
  gsize least_bytes; /* of the process, when its freed memory was last given back */
} own = { .repeat = 1 };

static const GOptionEntry options[] = {
  { "count", 0, 0, G_OPTION_ARG_NONE, &own.count, "Print the count and a checksum in place of the rows", NULL },
  { "store", 0, 0, G_OPTION_ARG_NONE, &own.store, "Keep every row in memory, and print only their count", NULL },
  { "witness", 0, 0, G_OPTION_ARG_NONE, &own.witness, "Show why each row holds: a walk, and values of the parameters",
    NULL },
  { "repeat", 0, 0, G_OPTION_ARG_INT, &own.repeat, "Report the fastest of N runs", "N" },
  { "format", 0, 0, G_OPTION_ARG_FILENAME, &own.format, "Write the rows with this writer (table)", "WRITER" },
  { NULL },
};

static gboolean
write_rows (PlmJob *job, PlmAnswer *answer, GString *out, GError **error)
{
  PlmOutput output = { own.writer, stdout, job->statement, { job->evaluator.graph, job->evaluator.pool }, out };

  *answer = plm_output_answer (&output);
  plm_output_begin (&output);

  gboolean done = plm_job_execute (job, answer, error);
  plm_output_end (&output);

  g_autoptr (GError) failure = output.error;
  return done
         && (failure == NULL || plm_fail (error, PLANARIUM_ERROR_LIMIT, "cannot write the rows: %s", failure->message));
}

static gboolean
write_witnesses (PlmJob *job, PlmAnswer *answer, GString *out, GError **error)
{
  PlmWitnesses *witnesses = plm_witnesses_new (&job->evaluator, job->statement);
  PlmOutput output = { own.writer, stdout, job->statement, { job->evaluator.graph, job->evaluator.pool }, out };

  *answer = (PlmAnswer){ .visit = plm_witnesses_add_row, .data = witnesses };
  if (!plm_witnesses_check (job->statement, error) || !plm_job_execute (job, answer, error)
      || !plm_witnesses_find (witnesses, error))
    return FALSE;
  plm_narrate_witnesses (witnesses);
  if (own.writer != &plm_writer_json)
    {
      plm_witnesses_to_text (witnesses, G_MAXUINT, out);
      return plm_limits_check (&job->limits, error);
    }
  plm_output_begin (&output);
  for (guint i = 0;
       i < witnesses->rows->len && (i % PLM_WITNESSES_PER_POLL != 0 || planarium_limits_poll (&job->limits)); i++)
    plm_output_row (witnesses->rows->pdata[i], &output);
  plm_output_end (&output);
  plm_witnesses_to_json (witnesses, out);
  return plm_limits_check (&job->limits, error);
}

/* As a table of ids with a piece for each thread, which is what other engines are timed for. */
static guint64
store_rows (PlmStream *stream, gpointer unused G_GNUC_UNUSED)
{
  PlmCollector *table = plm_collector_new (stream->execution, stream->n_columns);

  plm_collector_gather (table, stream, -1);
  return plm_collector_count (table);
}

/* Runs the query again from its text, and keeps the times if they are better. */
static gboolean
repeat (PlmCli *cli, const PlmWorkItem *item, PlmJob *best, GError **error)
{
  PlmSetup setup = cli->setup;

  setup.trace = NULL;

  g_autoptr (PlmJob) job = plm_job_new (&setup);
  if (!plm_cli_plan (cli, job, item, error)
      || !plm_job_execute (job, &(PlmAnswer){ .consume = own.store ? store_rows : NULL }, error))
    return FALSE;
  if (job->optimize_ms + job->execute_ms < best->optimize_ms + best->execute_ms)
    {
      best->optimize_ms = job->optimize_ms;
      best->execute_ms = job->execute_ms;
    }
  return TRUE;
}

static void
summarize (PlmCli *cli, PlmJob *job, const PlmAnswer *answer, GString *out)
{
  g_autofree char *checksum = plm_format_checksum (answer->checksum);

  if (cli->flags.json)
    {
      if (own.count)
        plm_json_columns (out, job->statement);
      plm_json_integer (out, "count", answer->count);
      if (own.count && !own.store)
        plm_json_string (out, "checksum", checksum);
    }

  /* Other formats are for programs, which expect nothing but the rows. */
  if (cli->flags.json || own.count || g_str_equal (own.writer->module.name, "table"))
    plm_cli_stats (cli, job, answer->count, out);
  if (!cli->flags.json && own.count && !own.store)
    g_string_append_printf (g_string_truncate (out, out->len - 1), ", checksum %s\n", checksum);
}

/* What earlier queries have freed would count in this one's peak. A little may, which spares it the page faults. */
static void
reset_peak (void)
{
  enum
  {
    KEPT_BYTES = 8 << 20
  };

  if (own.least_bytes == 0 || plm_footprint ().anonymous > own.least_bytes + KEPT_BYTES)
    {
      plm_memory_release ();
      own.least_bytes = plm_footprint ().anonymous;
    }
  plm_peak_bytes_reset ();
}

static gboolean
answer_query (PlmCli *cli, const PlmWorkItem *item, GString *out, GError **error)
{
  reset_peak ();

  g_autoptr (PlmJob) job = plm_job_new (&cli->setup);
  PlmAnswer answer = { .consume = own.store ? store_rows : NULL };
  gboolean done = plm_cli_plan (cli, job, item, error);
  gboolean planned = done;

  if (done)
    plm_narrate_search (job);
  if (done && !own.count && !cli->flags.json && out->len > 0)
    out->str[out->len - 1] = '\n';
  done = done
         && (own.count ? plm_job_execute (job, &answer, error)
                       : (own.witness ? write_witnesses : write_rows) (job, &answer, out, error));
  plm_cli_print_warnings (job->evaluator.context);
  for (int i = 1; done && i < own.repeat; i++)
    done = repeat (cli, item, job, error);
  if (!done && planned && own.count && cli->flags.json)
    plm_json_number (out, "optimize_ms", job->optimize_ms);
  if (!done)
    return FALSE;
  summarize (cli, job, &answer, out);

  plm_narrate_plan (job, TRUE);
  if (cli->setup.trace != NULL && job->plan != NULL && job->memo != NULL)
    plm_attach_memo (cli->setup.trace, job, NULL);
  return plm_cli_check_count (item, answer.count, error);
}

static gboolean
run (PlmCli *cli, GError **error)
{
  const char *format = cli->flags.json ? "json" : own.format != NULL ? own.format : "table";

  own.count |= own.store;
  if (own.repeat < 1)
    return plm_fail (error, PLANARIUM_ERROR_INPUT, "--repeat takes a number from 1 up");
  if (own.format != NULL && !g_str_equal (own.format, format))
    return plm_fail (error, PLANARIUM_ERROR_INPUT, "--json and `--format %s` each name a format; leave one out",
                     own.format);
  if (own.witness && (own.count || !g_strv_contains ((const char *const[]){ "table", "json", NULL }, format)))
    return plm_fail (error, PLANARIUM_ERROR_INPUT, "--witness shows rows as a table or as JSON; leave out %s",
                     own.store   ? "--store"
                     : own.count ? "--count"
                                 : "--format");
  own.writer = (const PlmWriter *) planarium_registry_find (cli->registry, &plm_kind_writer, format, error);
  cli->flags.json = own.writer == &plm_writer_json;
  return own.writer != NULL
         && (own.count || own.writer->check == NULL || own.writer->check (stdout, cli->queries->len, error))
         && plm_cli_each_query (cli, answer_query, error);
}

const PlmCommand plm_command_query = {
  .name = "query",
  .arguments = "[QUERY]",
  .summary = "Answer queries",
  .examples = "  planarium query -g wordnet 'n02084071 hypernym+ ?y'\n"
              "  planarium query -g edges.tsv -s fa --count --json '?x knows+ ?y'\n"
              "  planarium query -g edges.tsv --witness 'ann knows{$p <= since and since < $p + 5}+ ?y'\n"
              "  planarium query -g wordnet -w queries.jsonl --count --repeat 5",
  .common = PLM_CLI_GRAPH | PLM_CLI_QUERIES | PLM_CLI_STRATEGY | PLM_CLI_PLAN | PLM_CLI_PICTURES,
  .options = options,
  .run = run,
};
PLM_COMMAND (plm_command_query);
