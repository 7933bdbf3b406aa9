/* The graph that the options name. */

#include "cli/cli.h"
#include "optimizer/described.h"

gboolean
plm_cli_load_any (PlmCli *cli, GError **error)
{
  g_auto (PlmLimits) limits = { cli->flags.workloads == NULL ? cli->setup.timeout : 0, cli->setup.memory };
  PlmSources sources = { (const char *const *) cli->flags.graphs, (const char *const *) cli->flags.metas,
                         (const char *const[]){ cli->flags.constraints, NULL } };
  double start = plm_now_ms ();

  plm_limits_start (&limits);

  PlmGraph *graph = plm_graph_load_described (sources, cli->setup.strategy, &limits, error);
  cli->setup.graph = plm_arena_adopt (cli->arena, graph, (GDestroyNotify) plm_graph_free);
  cli->load_ms = plm_now_ms () - start;
  return graph != NULL;
}

gboolean
plm_cli_load (PlmCli *cli, GError **error)
{
  if (cli->flags.graphs == NULL)
    return plm_fail (error, PLM_ERROR_INPUT, "there is no graph; name one, as in `-g edges.tsv` or `-g wordnet`");
  return plm_cli_load_any (cli, error);
}
