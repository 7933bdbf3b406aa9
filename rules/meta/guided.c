/* Guided: one wavefront over the product of a path's automaton and the meta-level.
 *
 *   □(x p y)  ⇒  wavefront(FSA(p) ⋉ FSA(M))
 *
 * The product's expression may be exponentially long, but the product is not. It takes a step only from the nodes whose
 * meta node leads on to an answer. */

#include "rules/meta/meta.h"
#include "rules/paths/waveplan.h"

static const PlanariumOption options[] = {
  { .name = "backward",
    .type = PLANARIUM_OPTION_BOOLEAN,
    .initial = "true",
    .summary = "Whether the product is also walked from the path's targets" },
  { NULL },
};

static void
walk_product (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  PlanariumContext *context = planarium_expansion_context (expansion);
  const PlanariumQuery *root = planarium_expansion_root (expansion);
  PlmLonePath lone;

  if (!planarium_require (expansion, planarium_graph_meta (planarium_context_graph (context)) != NULL,
                          "there is no meta-level")
      || !plm_lone_path (&lone, expansion, query)
      || !planarium_require (expansion, !planarium_path_leaves_nodes (lone.path),
                             "the path may reach an edge or a value")
      || !planarium_require (expansion, !planarium_path_has_parameters (lone.path),
                             "parameters need a search of their own")
      || !planarium_require (expansion, plm_query_has_whole_path (root, lone.path), "this is only a piece of a path")
      || !planarium_require (expansion, plm_meta_is_consulted (context, root), "asking the meta-level would not pay"))
    return;

  PlanariumPruner *pruner = planarium_pruner_new (context, FALSE);
  PlanariumDirection last =
      planarium_expansion_option (expansion, "backward") != 0 ? PLANARIUM_BACKWARD : PLANARIUM_FORWARD;
  planarium_decline (expansion, "the meta-level rules out no step");
  for (PlanariumWave wave = { .scope = query, .atom = lone.atom }; wave.direction <= last; wave.direction++)
    planarium_offer (expansion, planarium_plan_guided (expansion, pruner, wave));
}

const PlanariumRuleModule plm_rule_guided = {
  .module = { .kind = &planarium_kind_rule,
              .name = "guided",
              .summary = "One wavefront over the product with the meta-level",
              .source = PLM_PAPER_META,
              .options = options },
  .expand = walk_product,
};
PLANARIUM_MODULE (plm_rule_guided);
