/* Which modules a plan owes something to. */

#include "automata/chain.h"
#include "operators/wavefront/wave.h"
#include "parameters/search/search.h"
#include "verify/checks/checks.h"

#include <planarium.h>

enum
{
  PLANS_PER_MODULE = 8
};

static void
add (GPtrArray *modules, gconstpointer module)
{
  if (module != NULL && !g_ptr_array_find (modules, module, NULL))
    g_ptr_array_add (modules, (gpointer) module);
}

static void
add_own_parts (GPtrArray *modules, const PlanariumAlternative *alternative)
{
  add (modules, alternative->rule);
  add (modules, alternative->maker);
  for (guint i = 0; i < alternative->n_ops; i++)
    add (modules, alternative->ops[i]->group == NULL ? alternative->ops[i]->type : NULL);
}

static void
add_tree (GPtrArray *modules, const PlmPlan *plan)
{
  add_own_parts (modules, plan->alternative);
  for (guint i = 0; i < plan->alternative->n_inputs; i++)
    add_tree (modules, plan->inputs[i]);
}

static gboolean
is_among (const PlanariumKind *kind, const PlanariumKind *const *kinds)
{
  while (*kinds != NULL && *kinds != kind)
    kinds++;
  return *kinds != NULL;
}

GPtrArray *
plm_plan_parts (PlmJob *job, const PlmPlan *plan, gboolean is_chosen)
{
  static const PlanariumKind *const of_parameters[] = { &planarium_kind_propagator, &planarium_kind_subsumption,
                                                        &planarium_kind_search_order, &planarium_kind_solver, NULL };
  static const PlanariumKind *const told_apart[] = { &planarium_kind_rule,
                                                     &planarium_kind_rewrite,
                                                     &plm_kind_kernel,
                                                     &planarium_kind_detector,
                                                     &planarium_kind_clustering,
                                                     &planarium_kind_policy,
                                                     NULL };
  const PlanariumStrategy *strategy = job->evaluator.context->strategy;
  const GPtrArray *enabled = plm_strategy_modules (strategy, NULL);
  GPtrArray *modules = g_ptr_array_new ();
  gboolean has_parameters = plm_plan_has (plan, &plm_kernel_macro_states);

  add_tree (modules, plan);
  for (guint i = 0; i < job->evaluator.context->rewrites->len; i++)
    add (modules, job->evaluator.context->rewrites->pdata[i]);
  for (guint i = 0; i < enabled->len; i++)
    {
      const PlanariumKind *kind = ((const PlanariumModule *) enabled->pdata[i])->kind;

      if (is_among (kind, of_parameters) ? has_parameters : is_chosen && !is_among (kind, told_apart))
        add (modules, enabled->pdata[i]);
    }

  g_autoptr (GPtrArray) links =
      plm_chain_parse (plm_strategy_registry (strategy),
                       planarium_strategy_text (strategy, &plm_kernel_wavefront.module, "automaton"), NULL);
  for (guint i = 0; links != NULL && i < links->len && plm_plan_has (plan, &plm_kernel_wavefront); i++)
    add (modules, links->pdata[i]);
  return modules;
}

static void
count (gpointer module, gpointer n, gpointer fired)
{
  g_hash_table_insert (
      fired, module, GSIZE_TO_POINTER (GPOINTER_TO_SIZE (g_hash_table_lookup (fired, module)) + GPOINTER_TO_SIZE (n)));
}

void
plm_check_note_parts (const PlmCheck *check, const GPtrArray *modules)
{
  for (guint i = 0; check->fired != NULL && i < modules->len; i++)
    count (modules->pdata[i], GSIZE_TO_POINTER (1), check->fired);
}

void
plm_check_add_fired (const PlmCheck *check, GHashTable *fired)
{
  g_hash_table_foreach (fired, count, check->fired);
}

typedef struct
{
  const PlanariumAlternative **users; /* by group: one through which the root reaches it */
  const PlanariumAlternative *goal;
  GRand *random;
} Route;

static const PlanariumAlternative *
follow (PlanariumGroup *group, gpointer data)
{
  const Route *route = data;

  for (const PlanariumAlternative *step = route->goal; step != NULL; step = route->users[step->group->id])
    if (step->group == group)
      return step;
  return plm_choose_at_random (group, route->random);
}

/* Breadth first from the root. It notes the route's users, and returns the alternatives in which @module has a part. */
static GPtrArray *
find_goals (PlanariumMemo *memo, const PlanariumModule *module, Route *route)
{
  g_autoptr (GPtrArray) queue = g_ptr_array_new (), parts = g_ptr_array_new ();
  GPtrArray *goals = g_ptr_array_new ();
  const PlanariumAlternative *alternative;
  PlanariumGroup *input;

  g_ptr_array_add (queue, memo->root);
  for (guint at = 0; at < queue->len; at++)
    for (guint i = 0; (alternative = planarium_group_alternative (queue->pdata[at], i)) != NULL; i++)
      {
        g_ptr_array_set_size (parts, 0);
        add_own_parts (parts, alternative);
        if (g_ptr_array_find (parts, module, NULL))
          g_ptr_array_add (goals, (gpointer) alternative);
        for (guint j = 0; (input = planarium_alternative_input (alternative, j)) != NULL; j++)
          if (route->users[input->id] == NULL)
            {
              route->users[input->id] = alternative;
              g_ptr_array_add (queue, input);
            }
      }
  return goals;
}

GPtrArray *
plm_plans_with (PlanariumMemo *memo, const PlanariumModule *module, GRand *random)
{
  g_autofree const PlanariumAlternative **users = g_new0 (const PlanariumAlternative *, memo->groups->len);
  Route route = { .users = users, .random = random };
  g_autoptr (GPtrArray) goals = find_goals (memo, module, &route);
  GPtrArray *plans = g_ptr_array_new ();

  for (guint i = 0; i < PLANS_PER_MODULE && goals->len > 0; i++)
    {
      route.goal = g_ptr_array_remove_index_fast (goals, (guint) g_rand_int_range (random, 0, (gint32) goals->len));
      add (plans, planarium_memo_extract (memo, memo->root, follow, &route));
    }
  return plans;
}
