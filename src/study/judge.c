/* Checks that the strategies agree on a query. */

#include "study/harvest.h"

#include <string.h>

/* The rows that still stand, and that have a cell under @heading. */
static GArray *
list_witnesses (const PlmTable *results, const GArray *rows, const char *heading)
{
  GArray *witnesses = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < rows->len; i++)
    {
      guint row = g_array_index (rows, guint, i);

      if (plm_results_is_ok (results, row) && *plm_table_get (results, row, heading) != '\0')
        g_array_append_val (witnesses, row);
    }
  return witnesses;
}

static guint
weigh (const PlmTable *results, const GArray *camp)
{
  for (guint i = 0; i < camp->len; i++)
    if (strcmp (plm_table_get (results, g_array_index (camp, guint, i), "stem"), "reference") == 0)
      return G_MAXUINT;
  return camp->len;
}

/* The heaviest camp, or NULL if there is a tie. */
static const GArray *
find_winner (const PlmTable *results, const GPtrArray *camps)
{
  const GArray *winner = NULL;
  guint most = 0;

  for (guint i = 0; i < camps->len; i++)
    {
      guint weight = weigh (results, camps->pdata[i]);

      if (weight >= most)
        winner = weight > most ? camps->pdata[i] : NULL;
      most = MAX (most, weight);
    }
  return winner;
}

static void
vote (PlmTable *results, const GArray *rows, const char *heading)
{
  g_autoptr (GArray) witnesses = list_witnesses (results, rows, heading);
  g_autoptr (GPtrArray) camps = plm_table_group (results, witnesses, (const char *[]){ heading, NULL });
  const GArray *winner = find_winner (results, camps);

  for (guint i = 0; i < camps->len; i++)
    {
      const GArray *camp = camps->pdata[i], *rival = winner != NULL ? winner : camps->pdata[i == 0];
      guint other = g_array_index (rival, guint, 0);

      for (guint j = 0; camp != winner && j < camp->len; j++)
        {
          guint row = g_array_index (camp, guint, j);

          plm_table_set (results, row, "status", "wrong");
          plm_table_setf (results, row, "message", "its %s is %s, but `%s` has %s", heading,
                          plm_table_get (results, row, heading), plm_table_get (results, other, "strategy"),
                          plm_table_get (results, other, heading));
        }
    }
}

void
plm_judge (PlmTable *results, const GArray *rows)
{
  g_autoptr (GArray) witnesses = list_witnesses (results, rows, "count");

  for (guint i = 0; i < witnesses->len; i++)
    {
      guint row = g_array_index (witnesses, guint, i);
      const char *count = plm_table_get (results, row, "count"), *expected = plm_table_get (results, row, "expected");

      if (*expected == '\0' || strcmp (count, expected) == 0)
        continue;
      plm_table_set (results, row, "status", "wrong");
      plm_table_setf (results, row, "message", "its count is %s, but the workload expects %s", count, expected);
    }
  vote (results, rows, "count");
  vote (results, rows, "checksum");
}
