/* planarium space --vary */

#include "base/json.h"
#include "base/table.h"
#include "cli/space.h"

static void
append_grid (GString *out, const PlmPicasso *picasso, const guint *cells)
{
  guint n = picasso->n_steps;
  const char **headings = g_newa0 (const char *, n + 2);

  for (guint x = 0; x <= n; x++)
    headings[x] = x == 0 ? "" : picasso->axes[0].ticks[x - 1];

  g_autoptr (PlmTable) table = plm_table_new (headings);
  for (guint y = n; y-- > 0;)
    {
      plm_table_add (table, picasso->axes[1].ticks[y]);
      for (guint x = 0; x < n; x++)
        plm_table_add (table, ((const PlmContender *) picasso->contenders->pdata[cells[y * n + x]])->id);
    }

  g_autofree char *text = plm_table_to_text (table);
  g_string_append_printf (out, "\n%s", text);
}

static void
write_text (const PlmPicasso *picasso, GString *out)
{
  guint n_kept = 0;

  for (guint i = 0; i < picasso->contenders->len; i++)
    n_kept += ((const PlmContender *) picasso->contenders->pdata[i])->kept;
  g_string_append_printf (out, "The plan with the %s. Across: %s. Up: %s.\n",
                          picasso->measured ? "fewest edge walks" : "lowest estimated cost", picasso->axes[0].title,
                          picasso->axes[1].title);
  append_grid (out, picasso, picasso->winners);
  g_string_append_printf (out, "\nReduced from %u to %u, within %g%% of optimal:\n", picasso->contenders->len, n_kept,
                          100 * picasso->tolerance);
  append_grid (out, picasso, picasso->reduced);
}

static void
write_json (const PlmPicasso *picasso, const char *key, gboolean with_trees, GString *json)
{
  plm_json_open (json, key, '{');
  plm_json_picasso (json, picasso, with_trees);
  plm_json_close (json, '}');
}

gboolean
plm_cli_plan_diagram (PlmCli *cli, const PlmWorkItem *item, PlmPicasso picasso, const char *const *axes, GString *out,
                      GError **error)
{
  g_autoptr (PlmArena) arena = plm_arena_new ();
  g_autoptr (GString) exhibit = g_string_new (NULL);

  if (!plm_picasso_paint (&picasso, arena, &cli->setup, item->text, item->place, axes, error))
    return FALSE;
  if (cli->flags.json)
    write_json (&picasso, "diagram", FALSE, out);
  else
    write_text (&picasso, out);
  if (cli->setup.trace == NULL)
    return TRUE;
  write_json (&picasso, NULL, TRUE, exhibit);
  plm_trace_exhibit (cli->setup.trace, (PlmExhibit){ "diagram", exhibit->str });
  return TRUE;
}
