/* Reads an experiment's strategies: those that it lists, their ablations and their combinations. */

#include "base/text/text.h"
#include "optimizer/switches.h"
#include "study/measures/measure.h"
#include "study/spec/inputs.h"

#include <string.h>

enum
{
  MAX_COMBINED = 8
};

typedef struct
{
  PlmExperiment *experiment;
  GHashTable *names;
  guint swept; /* the variables that some strategy has taken as an option */
} Reading;

typedef gboolean (*Change) (PlanariumStrategy *strategy, const char *module, GError **error);

static gboolean
change_modules (PlanariumStrategy *strategy, const PlmYaml *list, Change change, GError **error)
{
  for (guint i = 0; i < plm_yaml_length (list); i++)
    {
      const char *module = NULL;

      if (!plm_yaml_text (plm_yaml_item (list, i), &module, error))
        return FALSE;
      if (!change (strategy, module, error))
        return plm_error_locate (error, plm_yaml_item (list, i)->place);
    }
  return TRUE;
}

/* An engine is a measure too: one that has another program answer. */
static gboolean
read_measure (const PlmExperiment *experiment, const PlmYaml *entry, PlmVariant *variant, GError **error)
{
  const PlmYaml *node = plm_yaml_get (entry, plm_yaml_get (entry, "engine") != NULL ? "engine" : "measure");
  const char *name = NULL;

  if (node == NULL || !plm_yaml_text (node, &name, error))
    return node == NULL;
  variant->measure =
      (const PlmMeasure *) planarium_registry_find (experiment->registry, &plm_kind_measure, name, error);
  return variant->measure != NULL || plm_error_locate (error, node->place);
}

static gboolean
apply_changes (const PlmExperiment *experiment, const PlmYaml *entry, PlmVariant *variant, GError **error)
{
  if (!read_measure (experiment, entry, variant, error))
    return FALSE;
  plm_strategy_prefer (variant->strategy, variant->measure->prefers);
  return change_modules (variant->strategy, plm_yaml_get (entry, "with"), planarium_strategy_with, error)
         && change_modules (variant->strategy, plm_yaml_get (entry, "without"), planarium_strategy_without, error)
         && plm_experiment_set_options (variant->strategy, plm_yaml_get (entry, "set"), error);
}

static PlanariumStrategy *
keep (const PlmExperiment *experiment, PlanariumStrategy *strategy)
{
  return planarium_arena_adopt (experiment->arena, strategy, (GDestroyNotify) planarium_strategy_free);
}

/* The engine with its own optimizer that is called @name, or NULL. */
static const PlmMeasure *
find_foreign (const PlmExperiment *experiment, const PlmYaml *name)
{
  const PlanariumModule *module =
      name != NULL ? planarium_registry_find (experiment->registry, &plm_kind_measure, name->text, NULL) : NULL;

  return module != NULL && ((const PlmMeasure *) module)->foreign ? (const PlmMeasure *) module : NULL;
}

/* `duckdb` and `postgres` are engines that run our plans, and no names for a column. */
static gboolean
fail_on_preset (const PlmExperiment *experiment, const char *name, PlmPlace place, GError **error)
{
  g_autofree char *own = g_strconcat (name, "-sql", NULL);

  if (planarium_registry_find (experiment->registry, &plm_kind_measure, own, NULL) == NULL)
    return plm_error_locate (error, place);
  g_clear_error (error);
  return plm_fail_at (
      error, place,
      "there is no strategy `%s`; write `%s` to have it plan for itself, or `{engine: %s}` to have it run our plans",
      name, own, name);
}

/* Such an engine has nothing of ours but its own options. */
static gboolean
check_foreign (const PlmYaml *entry, const PlmVariant *variant, GError **error)
{
  static const char *const ours[] = { "base", "with", "without", "cardinalities" };
  const char *engine = variant->measure->module.name;
  const PlmYaml *set = plm_yaml_get (entry, "set"), *odd = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (ours) && odd == NULL; i++)
    odd = plm_yaml_get (entry, ours[i]);
  for (guint i = 0; set != NULL && i < set->n && odd == NULL; i++)
    if (!g_str_has_prefix (set->keys[i]->text, engine) || set->keys[i]->text[strlen (engine)] != '.')
      odd = set->keys[i];
  return odd == NULL
         || plm_fail_at (error, odd->place, "`%s` plans for itself, so this would change nothing; remove it", engine);
}

/* What the whole file sets may be idle in some strategies, so only the entry's own changes are checked. */
static gboolean
check_switches (const PlmExperiment *experiment, const PlmYaml *entry, PlmVariant variant, GError **error)
{
  variant.strategy =
      keep (experiment, planarium_strategy_new (experiment->registry, plm_strategy_name (variant.strategy), NULL));
  return apply_changes (experiment, entry, &variant, error)
         && (plm_strategy_check (variant.strategy, error) || plm_error_locate (error, entry->place));
}

/* @entry is the name of a strategy or of such an engine, or a map. */
static gboolean
make_variant (PlmExperiment *experiment, const PlmYaml *entry, PlmVariant *variant, GError **error)
{
  const PlmYaml *name = entry->kind == PLM_YAML_MAP ? plm_yaml_get (entry, "name") : entry,
                *base = plm_yaml_get (entry, "base");
  const char *preset = "default";

  if (!plm_yaml_text (base, &preset, error) || !plm_yaml_text (name, &variant->name, error))
    return FALSE;

  gboolean names_preset =
      name != NULL
      && planarium_registry_find (experiment->registry, &planarium_kind_strategy, name->text, NULL) != NULL;
  const PlmMeasure *named = base == NULL && !names_preset ? find_foreign (experiment, name) : NULL;
  if (base == NULL && named == NULL && (name == entry || names_preset))
    preset = name->text;
  variant->measure = &plm_measure_planarium;
  variant->strategy = keep (experiment, planarium_strategy_new (experiment->registry, preset, error));
  if (variant->strategy == NULL)
    return fail_on_preset (experiment, preset, (base != NULL ? base : entry)->place, error);
  if (!apply_changes (experiment, experiment->root, variant, error))
    return FALSE;
  variant->measure = named != NULL ? named : variant->measure;
  if (!apply_changes (experiment, entry, variant, error))
    return FALSE;
  variant->stem = variant->name = name != NULL                ? name->text
                                  : variant->measure->foreign ? variant->measure->module.name
                                                              : preset;
  return (variant->measure->foreign ? check_foreign (entry, variant, error)
                                    : check_switches (experiment, entry, *variant, error))
         && plm_variant_read_inputs (experiment, entry, variant, error);
}

/* The variables MODULE.OPTION of the matrix whose modules @variant uses. */
static gboolean
find_swept_options (const PlmExperiment *experiment, const PlmVariant *variant, guint *swept, GError **error)
{
  const PlmYaml *variables = experiment->matrix.variables;

  for (guint i = 0; i < variables->n; i++)
    {
      g_auto (GStrv) names = g_strsplit (variables->keys[i]->text, ".", 2);

      if (g_strv_length (names) < 2)
        continue;

      const PlanariumModule *module = planarium_registry_find (experiment->registry, NULL, names[0], error);
      if (module == NULL)
        return plm_error_locate (error, variables->keys[i]->place);
      if (plm_strategy_has (variant->strategy, module) || module == &variant->measure->module)
        *swept |= 1U << i;
    }
  return TRUE;
}

static gboolean
sweep (const PlmMatrix *matrix, PlmVariant *variant, guint swept, GError **error)
{
  for (guint i = 0; i < matrix->variables->n; i++)
    {
      PlmYaml setting = { PLM_YAML_MAP, .n = 1, .keys = &matrix->variables->keys[i],
                          .items = &variant->binding.values[i] };

      if ((swept >> i & 1) && !plm_experiment_set_options (variant->strategy, &setting, error))
        return FALSE;
    }
  return TRUE;
}

/* Without its engine a strategy is left out, so that the others still run. */
static void
add_if_present (PlmExperiment *experiment, PlmVariant *variant, PlmPlace place)
{
  GError *absence = NULL;

  if (plm_variant_identify (experiment, variant, &absence))
    {
      g_ptr_array_add (experiment->variants, variant);
      return;
    }
  g_prefix_error (&absence, "`%s` is left out: ", variant->name);
  plm_error_locate (&absence, place);
  g_ptr_array_add (experiment->absences,
                   planarium_arena_adopt (experiment->arena, absence, (GDestroyNotify) g_error_free));
}

/* Adds @model once for each value of the options that are swept. */
static gboolean
add_variant (Reading *reading, const PlmVariant *model, PlmPlace place, GError **error)
{
  PlmExperiment *experiment = reading->experiment;
  guint swept = 0;

  if (!find_swept_options (experiment, model, &swept, error))
    return FALSE;
  reading->swept |= swept;

  const GArray *bindings = plm_matrix_bindings (&experiment->matrix, &model->binding, swept);
  for (guint i = 0; i < bindings->len; i++)
    {
      PlmVariant *variant = planarium_arena_copy (experiment->arena, PlmVariant, model, 1);

      variant->binding = g_array_index (bindings, PlmCombination, i);
      variant->name = plm_matrix_name (&experiment->matrix, model->name, &variant->binding, swept);
      variant->strategy = keep (experiment, plm_strategy_copy (model->strategy));
      if (!sweep (&experiment->matrix, variant, swept, error)
          || !plm_experiment_claim (reading->names, "strategy", variant->name, place, error))
        return FALSE;
      add_if_present (experiment, variant, place);
    }
  return TRUE;
}

static gboolean
read_listed (Reading *reading, const PlmYaml *entry, GError **error)
{
  const PlmMatrix *matrix = &reading->experiment->matrix;
  guint used = 0, in_name = 0;

  if (entry->kind != PLM_YAML_TEXT
      && !plm_yaml_check_keys (entry, "name base with without set measure engine cardinalities plan-file inputs",
                               error))
    return FALSE;
  plm_matrix_mentions (matrix, entry, &used, NULL);
  plm_matrix_mentions (matrix, entry->kind == PLM_YAML_TEXT ? entry : plm_yaml_get (entry, "name"), &in_name, NULL);

  const GArray *bindings = plm_matrix_bindings (matrix, NULL, used);
  for (guint i = 0; i < bindings->len; i++)
    {
      PlmVariant variant = { .binding = g_array_index (bindings, PlmCombination, i) };

      if (!make_variant (reading->experiment, plm_matrix_substitute (matrix, entry, &variant.binding), &variant, error))
        return FALSE;
      variant.name = plm_matrix_name (matrix, variant.name, &variant.binding, used & ~in_name);
      if (!add_variant (reading, &variant, entry->place, error))
        return FALSE;
    }
  return TRUE;
}

static PlmVariant
derive (const PlmExperiment *experiment, const PlmVariant *base, const char *name)
{
  PlmVariant variant = *base;

  variant.stem = variant.name = name;
  variant.strategy = keep (experiment, plm_strategy_copy (base->strategy));
  return variant;
}

/* The strategy itself, unless it is listed, and one variant without each module that can be switched off. */
static gboolean
read_ablation (Reading *reading, const PlmYaml *entry, GError **error)
{
  PlmExperiment *experiment = reading->experiment;
  PlmVariant whole = { 0 };

  if ((entry->kind != PLM_YAML_TEXT
       && !plm_yaml_check_keys (entry, "name base with without set cardinalities inputs", error))
      || !make_variant (experiment, entry, &whole, error)
      || (!g_hash_table_contains (reading->names, whole.name) && !add_variant (reading, &whole, entry->place, error)))
    return FALSE;

  const GPtrArray *modules = plm_strategy_modules (whole.strategy, NULL);
  for (guint i = 0; i < modules->len; i++)
    {
      const PlanariumModule *module = modules->pdata[i];
      PlmVariant variant =
          derive (experiment, &whole, planarium_arena_printf (experiment->arena, "%s -%s", whole.name, module->name));

      plm_strategy_prefer (variant.strategy, module->kind);
      if (planarium_strategy_without (variant.strategy, module->name, NULL)
          && !add_variant (reading, &variant, entry->place, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
add_combination (Reading *reading, const PlmVariant *base, const PlmYaml *techniques, guint chosen, GError **error)
{
  PlmExperiment *experiment = reading->experiment;
  PlmVariant variant = derive (experiment, base, NULL);

  for (guint i = 0; i < techniques->n; i++)
    {
      const char *name = techniques->keys[i]->text;

      if (!(chosen >> i & 1))
        continue;
      if (!plm_yaml_check_keys (techniques->items[i], "with without set measure", error)
          || !apply_changes (experiment, techniques->items[i], &variant, error))
        return FALSE;
      variant.name =
          variant.name == NULL ? name : planarium_arena_printf (experiment->arena, "%s+%s", variant.name, name);
    }
  variant.stem = variant.name = variant.name != NULL ? variant.name : base->name;
  return add_variant (reading, &variant, techniques->place, error);
}

/* A strategy with each subset of some techniques, the smaller subsets first. */
static gboolean
read_combinations (Reading *reading, const PlmYaml *entry, GError **error)
{
  const PlmYaml *techniques = plm_yaml_get (entry, "of");
  PlmVariant base = { 0 };

  if (!plm_yaml_check_keys (entry, "of name base with without set cardinalities inputs", error)
      || !make_variant (reading->experiment, entry, &base, error))
    return FALSE;
  if (techniques == NULL || techniques->kind != PLM_YAML_MAP || techniques->n > MAX_COMBINED)
    return plm_fail_at (error, entry->place, "`of` names up to %d techniques; write `of: {views: {with: [view]}}`",
                        MAX_COMBINED);
  for (guint size = 0; size <= techniques->n; size++)
    for (guint chosen = 0; chosen < 1U << techniques->n; chosen++)
      if ((guint) __builtin_popcount (chosen) == size && !add_combination (reading, &base, techniques, chosen, error))
        return FALSE;
  return TRUE;
}

static gboolean
check_swept (const Reading *reading, GError **error)
{
  const PlmExperiment *experiment = reading->experiment;
  const PlmYaml *variables = experiment->matrix.variables;
  guint used = reading->swept;

  plm_matrix_mentions (&experiment->matrix, experiment->root, &used, NULL);
  for (guint i = 0; i < variables->n; i++)
    if (!(used >> i & 1))
      return plm_fail_at (error, variables->keys[i]->place,
                          "no strategy has the module of this option; add it to one with `with`");
  return TRUE;
}

static gboolean
has_baseline (const PlmExperiment *experiment)
{
  const PlmYaml *node = plm_yaml_get (experiment->root, "baseline");

  for (guint i = 0; i < experiment->variants->len; i++)
    if (node == NULL || g_strcmp0 (((const PlmVariant *) experiment->variants->pdata[i])->name, node->text) == 0)
      return TRUE;
  return FALSE;
}

static gboolean
read_baseline (PlmExperiment *experiment, GError **error)
{
  const PlmYaml *node = plm_yaml_get (experiment->root, "baseline");
  const char **baseline = &experiment->contents->baseline;

  *baseline = ((const PlmVariant *) experiment->variants->pdata[0])->name;
  if (!plm_yaml_text (node, baseline, error))
    return FALSE;

  PlmSpelling spelling = { .word = *baseline };
  for (guint i = 0; i < experiment->variants->len; i++)
    {
      const PlmVariant *variant = experiment->variants->pdata[i];

      if (strcmp (variant->name, *baseline) == 0)
        return TRUE;
      plm_spelling_consider (&spelling, variant->name);
    }

  g_autofree char *hint = plm_spelling_hint (&spelling, "name one of its strategies");
  return plm_fail_at (error, node->place, "the experiment has no strategy `%s`%s", *baseline, hint);
}

gboolean
plm_experiment_read_variants (PlmExperiment *experiment, GError **error)
{
  static const struct
  {
    const char *key;
    gboolean (*read) (Reading *, const PlmYaml *, GError **);
  } sources[] = { { "combinations", read_combinations }, { "strategies", read_listed }, { "ablation", read_ablation } };
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  Reading reading = { experiment, names };

  for (gsize source = 0; source < G_N_ELEMENTS (sources); source++)
    {
      const PlmYaml *list = plm_yaml_get (experiment->root, sources[source].key);

      for (guint i = 0; i < plm_yaml_length (list); i++)
        if (!sources[source].read (&reading, plm_yaml_item (list, i), error))
          return FALSE;
    }
  if (experiment->absences->len > 0 && !has_baseline (experiment))
    {
      g_propagate_error (error, g_error_copy (experiment->absences->pdata[0]));
      return FALSE;
    }
  if (experiment->variants->len == 0)
    return plm_fail_at (error, experiment->root->place,
                        "the experiment has no strategies; add some, as in `strategies: [fa, default]`");
  return check_swept (&reading, error) && read_baseline (experiment, error);
}
