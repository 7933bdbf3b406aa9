/* Join: split the atoms into two connected parts, in every way.
 *
 *   □(B₁ ∪ B₂)  ⇒  □(B₁) ⋈ □(B₂)
 *
 * A split is offered once: which side is stored changes no edge walk, and is left to the executor. Only a query that
 * is itself disconnected gets a cross product. */

#include "rules/rules.h"

typedef struct
{
  PlanariumExpansion *expansion;
  const PlanariumQuery *query;
  PlanariumJoinGraph graph;
} Splitter;

static gboolean
offer_split (Splitter *splitter, PlanariumAtomSet left)
{
  const PlanariumPlan *first = planarium_plan_part (splitter->expansion, splitter->query, left);
  const PlanariumPlan *second =
      planarium_plan_part (splitter->expansion, splitter->query, splitter->graph.binders & ~left);

  return planarium_offer (splitter->expansion, planarium_plan_natural_join (first, second));
}

/* Offers each split whose left side is @left and some of @candidates, and none of @excluded. Where an atom's move
 * leaves the rest in pieces, all but one piece must follow it, so no time goes into splits that are not connected. */
static gboolean
grow (Splitter *splitter, PlanariumAtomSet left, PlanariumAtomSet candidates, PlanariumAtomSet excluded)
{
  const PlanariumJoinGraph *graph = &splitter->graph;

  PLANARIUM_FOR_EACH_ATOM (atom, candidates)
    {
      for (PlanariumAtomSet rest = graph->binders & ~left & ~planarium_atom_bit (atom); rest != 0;)
        {
          PlanariumAtomSet right = planarium_join_graph_component (graph, rest), grown = graph->binders & ~right;

          rest &= ~right;
          if ((excluded & ~right) == 0
              && !(offer_split (splitter, grown)
                   && grow (splitter, grown, planarium_join_graph_around (graph, grown) & ~excluded, excluded)))
            return FALSE;
        }
      excluded |= planarium_atom_bit (atom);
    }
  return TRUE;
}

static void
offer_few (Splitter *splitter)
{
  PlanariumAtomSet last =
      splitter->graph.binders & planarium_expansion_last_atoms (splitter->expansion, splitter->query);
  PlanariumAtomSet branch = planarium_query_branch (splitter->query, &splitter->graph);

  PLANARIUM_FOR_EACH_ATOM (atom, last)
    if (planarium_join_graph_can_spare (&splitter->graph, atom))
      offer_split (splitter, planarium_atom_bit (atom));
  if (branch != 0)
    offer_split (splitter, splitter->graph.binders & ~branch);
}

static void
split_atoms (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  Splitter splitter;

  if (!planarium_require (expansion, planarium_atoms_count (planarium_query_binders (query)) > 1,
                          "there is only one atom"))
    return;
  splitter.expansion = expansion;
  splitter.query = query;
  planarium_join_graph_init (&splitter.graph, query);

  PlanariumAtomSet all = splitter.graph.binders, component = planarium_join_graph_component (&splitter.graph, all);
  if (component != all)
    offer_split (&splitter, component);
  else if (!planarium_expansion_is_narrow (expansion))
    grow (&splitter, 0, planarium_atom_bit (planarium_atoms_first (all)), 0);
  else
    offer_few (&splitter);
}

const PlanariumRuleModule plm_rule_join = {
  .module = { .kind = &planarium_kind_rule,
              .name = "join",
              .summary = "Join two connected parts",
              .source = PLM_PAPER_NAVIGATIONAL },
  .essential = TRUE,
  .expand = split_atoms,
};
PLANARIUM_MODULE (plm_rule_join);
