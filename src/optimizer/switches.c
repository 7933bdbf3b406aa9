#include "optimizer/switches.h"

#include "base/modules/changes.h"
#include "operators/wavefront/wave.h"
#include "optimizer/job.h"
#include "optimizer/search/search.h"
#include "parameters/search/search.h"

#include <planarium.h>

/* The first option of @module that was set, or whose value is not that in @preset, or NULL. */
static const char *
changed_option (const PlanariumStrategy *strategy, const PlanariumStrategy *preset, const PlanariumModule *module)
{
  for (const PlanariumOption *option = module->options; option != NULL && option->name != NULL; option++)
    if (plm_strategy_was_set (strategy, option)
        || !g_str_equal (planarium_strategy_text (strategy, module, option->name),
                         planarium_strategy_text (preset, module, option->name)))
      return option->name;
  return NULL;
}

/* Other kernels serve only where the rule `kernels` offers them. */
static gboolean
kernel_serves (const PlanariumStrategy *strategy, const PlanariumModule *kernel)
{
  return kernel == &plm_kernel_macro_states.module
         || g_str_equal (planarium_strategy_text (strategy, &plm_kernel_wavefront.module, "force"), kernel->name)
         || plm_strategy_has (strategy, planarium_registry_find (plm_strategy_registry (strategy), &planarium_kind_rule,
                                                                 "kernels", NULL));
}

/* Whether a policy would store what a detector finds, or a rule offer it. */
static gboolean
candidates_serve (const PlanariumStrategy *strategy)
{
  const PlanariumPolicyModule *policy = plm_strategy_one (strategy, &planarium_kind_policy);
  const GPtrArray *rules = plm_strategy_modules (strategy, &planarium_kind_rule);
  gboolean serve = policy != NULL && policy->choose != NULL;

  for (guint i = 0; i < rules->len; i++)
    serve |= ((const PlanariumRuleModule *) rules->pdata[i])->pays_below;
  return serve;
}

static gboolean
check_sharing (const PlanariumStrategy *strategy, const PlanariumModule *added, GError **error)
{
  gboolean chooses = added->kind == &planarium_kind_policy && ((const PlanariumPolicyModule *) added)->choose != NULL;

  if (added->kind == &planarium_kind_detector && !candidates_serve (strategy))
    return plm_fail (
        error, PLANARIUM_ERROR_INPUT,
        "nothing would store what the detector `%s` finds; add `--with sharing-policy:greedy` for a batch, "
        "or `--with shared-branches` for a union",
        added->name);
  if ((chooses || added->kind == &planarium_kind_clustering)
      && plm_strategy_one (strategy, &planarium_kind_detector) == NULL)
    return plm_fail (error, PLANARIUM_ERROR_INPUT,
                     "the %s `%s` would change nothing, since no detector is on; add `--with sub-automata`",
                     added->kind->name, added->name);
  return TRUE;
}

static gboolean
check_module (const PlanariumStrategy *strategy, const PlanariumStrategy *preset, const PlanariumModule *module,
              GError **error)
{
  const PlanariumSearchModule *search = plm_strategy_one (strategy, &planarium_kind_search);
  const char *option = changed_option (strategy, preset, module);
  gboolean is_on = plm_strategy_has (strategy, module), is_added = is_on && !plm_strategy_has (preset, module);

  if (search->search == NULL && module != &search->module && (is_added || option != NULL))
    return plm_fail (error, PLANARIUM_ERROR_INPUT,
                     "the naive evaluator makes no plan, so `%s` would change nothing; choose another strategy with -s",
                     module->name);
  if (option != NULL && !is_on
      && !(module->kind == &planarium_kind_rule && ((const PlanariumRuleModule *) module)->essential))
    return plm_fail (error, PLANARIUM_ERROR_INPUT,
                     "`%s.%s` would change nothing, since the %s `%s` is off; add `--with %s`", module->name, option,
                     module->kind->name, module->name, module->name);
  if (is_added && module->kind == &plm_kind_kernel && !kernel_serves (strategy, module))
    return plm_fail (error, PLANARIUM_ERROR_INPUT,
                     "no rule would offer the kernel `%s`; add `--with kernels`, or `--set wavefront.force=%s`",
                     module->name, module->name);
  return !is_added || check_sharing (strategy, module, error);
}

static gboolean
check_wavefront (const PlanariumStrategy *strategy, GError **error)
{
  const PlanariumModule *module = &plm_kernel_wavefront.module;
  const char *forced = planarium_strategy_text (strategy, module, "force");
  g_auto (PlanariumLimits) limits = { 0 };
  g_autoptr (PlanariumContext) context = plm_context_new (strategy, &limits, NULL);

  return plm_wave_options_set_chain (&(PlmWaveOptions){ .context = context },
                                     planarium_strategy_text (strategy, module, "automaton"), error)
         && (g_str_equal (forced, "none")
             || planarium_registry_find (plm_strategy_registry (strategy), &plm_kind_kernel, forced, error) != NULL);
}

gboolean
plm_strategy_check (const PlanariumStrategy *strategy, GError **error)
{
  const PlanariumRegistry *registry = plm_strategy_registry (strategy);
  const GPtrArray *modules = planarium_registry_modules (registry);
  g_autoptr (PlanariumStrategy) preset = planarium_strategy_new (registry, plm_strategy_name (strategy), NULL);
  g_autoptr (PlanariumStrategy) usual = planarium_strategy_new (registry, "default", NULL);

  /* Readers, measures and the like serve without being switched on. @usual has a module of every other kind. */
  planarium_strategy_with (usual, "distortion", NULL);
  for (guint i = 0; i < modules->len; i++)
    if (plm_strategy_one (usual, ((const PlanariumModule *) modules->pdata[i])->kind) != NULL
        && !check_module (strategy, preset, modules->pdata[i], error))
      return FALSE;
  return check_wavefront (strategy, error);
}

gboolean
plm_strategy_check_sizes (const PlanariumStrategy *strategy, GError **error)
{
  const PlanariumSearchModule *search = plm_strategy_one (strategy, &planarium_kind_search);

  return search->search != NULL
         || plm_fail (error, PLANARIUM_ERROR_INPUT,
                      "the naive evaluator makes no plan, so cardinalities would change nothing; choose another "
                      "strategy with -s");
}

gboolean
plm_strategy_check_forced (const PlanariumStrategy *strategy, GError **error)
{
  const PlanariumModule *supervisor = plm_strategy_one (strategy, &plm_kind_supervisor);
  g_autoptr (PlanariumStrategy) preset =
      planarium_strategy_new (plm_strategy_registry (strategy), plm_strategy_name (strategy), NULL);

  return supervisor == NULL
         || (plm_strategy_has (preset, supervisor) && changed_option (strategy, preset, supervisor) == NULL)
         || plm_fail (error, PLANARIUM_ERROR_INPUT,
                      "a forced plan runs as it is, so `%s` would change nothing; leave out its switches, or the plan",
                      supervisor->name);
}

char *
plm_switches_for_forced (const char *switches)
{
  g_autoptr (GRegex) idle =
      g_regex_new ("(^| )--(with|set) '?(supervisor:)?adaptive(\\.\\S+|'?(?= |$))", G_REGEX_RAW, 0, NULL);

  return g_strchug (g_regex_replace_literal (idle, switches, -1, 0, "", 0, NULL));
}
