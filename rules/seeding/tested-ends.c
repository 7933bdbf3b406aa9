/* Tested ends: a filter on one end of a closure is tried on each node first, and the closure grows from those that
 * pass.
 *
 *   □(x p+ y, f(x))  ⇒  □(x ε x, f(x)) · p+
 *   □(x p+ y, f(x) = g(y))  ⇒  the pairs of □(x ε x, y ε y, f(x) = g(y)) that p+ joins
 *
 * Any kernel can then run it. So it costs little more than the whole closure where the filter passes most nodes, which
 * an estimator can seldom tell. */

#include "rules/paths/waveplan.h"

static void
check_equal_pairs (const PlmLonePath *lone)
{
  const PlanariumArg *ends = planarium_query_atom (lone->query, lone->atom)->args;
  gboolean are_equated = FALSE;

  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (lone->query, ends[0])
                                  & planarium_query_atoms_with (lone->query, ends[1])
                                  & ~planarium_atom_bit (lone->atom))
    are_equated |= planarium_expression_is_equality (planarium_query_atom (lone->query, i)->condition);
  if (!are_equated || ends[0] == ends[1])
    return;

  PlanariumQuery *scope = planarium_query_draft (lone->query, planarium_query_all (lone->query));
  guint sources = planarium_query_add_nodes (scope, ends[0], NULL),
        targets = planarium_query_add_nodes (scope, ends[1], NULL);
  PlanariumWave wave = { .scope = scope,
                         .atom = lone->atom,
                         .direction = PLANARIUM_FORWARD,
                         .seed = planarium_plan_part (lone->expansion, scope,
                                                      planarium_atom_bit (sources) | planarium_atom_bit (targets)) };
  planarium_offer (lone->expansion, planarium_plan_wavefront (lone->expansion, wave));
}

static void
grow_from_tested_nodes (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  PlmLonePath lone;

  if (!plm_lone_path (&lone, expansion, query)
      || !planarium_require (expansion,
                             planarium_path_has_closure (lone.path) && !planarium_path_leaves_nodes (lone.path),
                             "the path has no closure over nodes"))
    return;
  planarium_decline (expansion, "no filter speaks of one end alone, or equates the two");
  check_equal_pairs (&lone);
  for (PlanariumDirection direction = PLANARIUM_FORWARD; direction <= PLANARIUM_BACKWARD; direction++)
    {
      const PlanariumArg *ends = planarium_query_atom (query, lone.atom)->args;
      const PlanariumExpression *test;

      if (planarium_query_tests_on (query, planarium_query_all (query), ends[direction], &test) == 0
          || (direction == PLANARIUM_BACKWARD && ends[0] == ends[1]))
        continue;

      PlanariumQuery *scope = planarium_query_draft (query, planarium_query_all (query));
      guint nodes = planarium_query_add_nodes (scope, ends[direction], NULL);
      PlanariumWave wave = { .scope = scope,
                             .atom = lone.atom,
                             .direction = direction,
                             .seed = planarium_plan_part (expansion, scope, planarium_atom_bit (nodes)) };
      planarium_offer (expansion, planarium_plan_wavefront (expansion, wave));
    }
}

const PlanariumRuleModule plm_rule_tested_ends = {
  .module = { .kind = &planarium_kind_rule,
              .name = "tested-ends",
              .summary = "Grow a closure from the nodes that pass a filter on its end" },
  .expand = grow_from_tested_nodes,
};
PLANARIUM_MODULE (plm_rule_tested_ends);
