#include "study/results/agreement.h"

#include "study/measures/measure.h"

#include <string.h>

/* A strategy is trusted as far as its least trusted module, and another engine as far as a plug-in. */
typedef enum
{
  UNSOUND,
  PLUGGED_IN,
  BUILT_IN,
  REFERENCE
} Trust;

struct PlmAgreement
{
  GHashTable *trust; /* by the strategy's name in the results */
};

static Trust
rate (const PlanariumStrategy *strategy, const PlanariumRegistry *builtins)
{
  const GPtrArray *modules = plm_strategy_modules (strategy, NULL);
  const PlanariumModule *naive = planarium_registry_find (builtins, &planarium_kind_search, "naive", NULL);
  Trust trust = plm_strategy_has (strategy, naive) ? REFERENCE : BUILT_IN;

  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];

      if (planarium_registry_find (builtins, module->kind, module->name, NULL) == NULL)
        trust = PLUGGED_IN;
    }
  return plm_strategy_is_sound (strategy) ? trust : UNSOUND;
}

const PlmAgreement *
plm_agreement_new (const PlmExperiment *experiment)
{
  g_autoptr (PlanariumRegistry) builtins = planarium_registry_new ();
  PlmAgreement agreement = { planarium_arena_adopt (experiment->arena, g_hash_table_new (g_str_hash, g_str_equal),
                                                    (GDestroyNotify) g_hash_table_unref) };

  planarium_registry_add_builtins (builtins);
  for (guint i = 0; i < experiment->variants->len; i++)
    {
      const PlmVariant *variant = experiment->variants->pdata[i];

      g_hash_table_insert (
          agreement.trust, (gpointer) variant->name,
          GUINT_TO_POINTER (variant->measure->foreign ? PLUGGED_IN : rate (variant->strategy, builtins)));
    }
  return planarium_arena_copy (experiment->arena, PlmAgreement, &agreement, 1);
}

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

/* The trust of its most trusted members, and after that their number. */
static guint64
weigh (const PlmAgreement *agreement, const PlmTable *results, const GArray *camp)
{
  guint members[REFERENCE + 1] = { 0 }, most = UNSOUND;

  for (guint i = 0; i < camp->len; i++)
    {
      const char *strategy = plm_table_get (results, g_array_index (camp, guint, i), "strategy");
      guint trust = GPOINTER_TO_UINT (g_hash_table_lookup (agreement->trust, strategy));

      members[trust]++;
      most = MAX (most, trust);
    }
  return (guint64) most << 32 | members[most];
}

/* The heaviest camp, or NULL if there is a tie. */
static const GArray *
find_winner (const PlmAgreement *agreement, const PlmTable *results, const GPtrArray *camps)
{
  const GArray *winner = NULL;
  guint64 most = 0;

  for (guint i = 0; i < camps->len; i++)
    {
      guint64 weight = weigh (agreement, results, camps->pdata[i]);

      if (weight >= most)
        winner = weight > most ? camps->pdata[i] : NULL;
      most = MAX (most, weight);
    }
  return winner;
}

static void
vote (const PlmAgreement *agreement, PlmTable *results, const GArray *rows, const char *heading)
{
  g_autoptr (GArray) witnesses = list_witnesses (results, rows, heading);
  g_autoptr (GPtrArray) camps = plm_table_group (results, witnesses, (const char *[]){ heading, NULL });
  const GArray *winner = find_winner (agreement, results, camps);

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
plm_agreement_check (const PlmAgreement *agreement, PlmTable *results, const GArray *rows)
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
  vote (agreement, results, rows, "count");
  vote (agreement, results, rows, "checksum");
}
