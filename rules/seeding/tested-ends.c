/* Tested ends: a filter on one end of a closure is tried on each node first, and the closure grows from those that
 * pass.
 *
 *   □(x p+ y, f(x))  ⇒  □(x ε x, f(x)) · p+
 *   □(x p+ y, A(x, u), B(y, v), f(u) = g(v))  ⇒  the rows of □(A, B, f(u) = g(v)) that p+ joins
 *
 * Any kernel can then run it. So it costs little more than the whole closure where the filter passes most nodes, which
 * an estimator can seldom tell. */

#include "rules/paths/waveplan.h"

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

/* The @binders that hang together with @end. Without any, it adds a scan of the nodes to @scope. */
static PlanariumAtomSet
side_of (PlanariumQuery *scope, const PlanariumJoinGraph *graph, PlanariumAtomSet binders, PlanariumArg end)
{
  PlanariumAtomSet side = planarium_query_atoms_with (scope, end) & binders;

  for (PlanariumAtomSet more; (more = planarium_join_graph_around (graph, side) & binders) != 0;)
    side |= more;
  return side != 0 ? side : planarium_atom_bit (planarium_query_add_nodes (scope, end, NULL));
}

static gboolean
are_equated (const PlanariumQuery *scope, PlanariumAtomSet first, PlanariumAtomSet second)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_filters_within (scope, first | second)
                                  & ~planarium_query_filters_within (scope, first)
                                  & ~planarium_query_filters_within (scope, second))
    if (planarium_expression_is_equality (planarium_query_atom (scope, i)->condition))
      return TRUE;
  return FALSE;
}

static void
check_equal_pairs (PlanariumExpansion *expansion, const PlanariumQuery *query, guint atom)
{
  const PlanariumArg *ends = planarium_query_atom (query, atom)->args;
  PlanariumQuery *scope = planarium_query_draft (query, planarium_query_all (query));
  PlanariumJoinGraph graph;

  planarium_join_graph_init (&graph, query);

  PlanariumAtomSet rest = graph.binders & ~planarium_atom_bit (atom);
  PlanariumAtomSet first = side_of (scope, &graph, rest, ends[0]), second = side_of (scope, &graph, rest, ends[1]);
  if ((first & second) == 0 && (rest & ~first & ~second) == 0 && are_equated (scope, first, second))
    planarium_offer (expansion,
                     planarium_plan_wavefront (
                         expansion, (PlanariumWave){ .scope = scope,
                                                     .atom = atom,
                                                     .direction = PLANARIUM_FORWARD,
                                                     .seed = planarium_plan_part (expansion, scope, first | second) }));
}

static void
use_tests (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  gboolean has_equality = FALSE;

  grow_from_tested_nodes (expansion, query);
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_FILTER))
    has_equality |= planarium_query_atom (query, i)->n_args > 1
                    && planarium_expression_is_equality (planarium_query_atom (query, i)->condition);
  for (guint i = 0; has_equality && i < planarium_query_n_atoms (query); i++)
    {
      const PlanariumPath *path = planarium_query_path (query, i);

      if (path != NULL && planarium_path_has_closure (path) && !planarium_path_leaves_nodes (path)
          && planarium_is_variable (MIN (planarium_query_end (query, i, 0), planarium_query_end (query, i, 1)))
          && planarium_query_end (query, i, 0) != planarium_query_end (query, i, 1))
        check_equal_pairs (expansion, query, i);
    }
}

const PlanariumRuleModule plm_rule_tested_ends = {
  .module = { .kind = &planarium_kind_rule,
              .name = "tested-ends",
              .summary = "Grow a closure from the nodes that pass a filter on its end" },
  .expand = use_tests,
};
PLANARIUM_MODULE (plm_rule_tested_ends);
