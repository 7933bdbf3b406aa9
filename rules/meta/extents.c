/* Extents: Q ⋉μ M(Q), with the semi-join pushed down to each variable.
 *
 *   □(B)  ⇒  □(B, μ(x) ∈ πx M(B), μ(y) ∈ πy M(B), …)
 *
 * Each is a filter, so it sinks to every atom of its variable, where `guided` walks only from and towards its extents.
 * M(B) is run for the whole query alone: what it allows a variable is at least as tight as for any part. */

#include "rules/meta/meta.h"

typedef struct
{
  PlanariumPruner *pruner;
  const PlanariumGraph *meta;
} Level;

/* Whether some path at @variable could start or end outside @domain. If none can, a filter would save nothing. */
static gboolean
narrows (const Level *level, const PlanariumQuery *query, PlanariumArg variable, const guint64 *domain)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (query, variable)
                                  & planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_PATH))
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);
      const guint64 *ends = planarium_pruner_image (
          level->pruner, atom->path, atom->args[0] == variable ? PLANARIUM_BACKWARD : PLANARIUM_FORWARD, NULL);

      for (gsize w = 0; w <= planarium_graph_n_nodes (level->meta) / 64; w++)
        if ((ends[w] & ~domain[w]) != 0)
          return TRUE;
    }
  return FALSE;
}

static const PlanariumQuery *
add_filters (const PlanariumQuery *query, gpointer data)
{
  const Level *level = data;
  const guint64 **domains = planarium_pruner_domains (level->pruner, query);
  PlanariumQuery *draft = planarium_query_draft (query, planarium_query_all (query));

  for (PlanariumArg v = 0;
       v < (PlanariumArg) planarium_query_n_variables (query) && planarium_query_n_atoms (draft) < PLANARIUM_MAX_ATOMS;
       v++)
    if (domains[v] != NULL && narrows (level, query, v, domains[v]))
      planarium_query_add_test (draft, v,
                                planarium_expression_in_extent (planarium_query_pool (query), level->meta, domains[v]));
  return planarium_query_intern (draft);
}

static void
restrict_to_extents (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  PlanariumContext *context = planarium_expansion_context (expansion);
  const PlanariumGraph *graph = planarium_context_graph (context);

  if (!planarium_require (expansion, planarium_graph_is_mapped (graph), "no homomorphism leads to a meta-level")
      || !planarium_require (expansion, query == planarium_expansion_root (expansion),
                             "this is only a part of the query")
      || !planarium_require (expansion, plm_meta_is_consulted (context, query), "asking the meta-level would not pay"))
    return;

  Level level = { .pruner = planarium_pruner_new (context, FALSE), .meta = planarium_graph_meta (graph) };
  const PlanariumQuery *restricted = planarium_query_map_bodies (query, add_filters, &level);
  if (planarium_require (expansion, restricted != query, "the description query narrows no variable"))
    planarium_offer (expansion, planarium_plan_whole (expansion, restricted));
}

const PlanariumRuleModule plm_rule_extents = {
  .module = { .kind = &planarium_kind_rule,
              .name = "extents",
              .summary = "Hold variables to the extents that the description query allows",
              .source = PLM_PAPER_META },
  .expand = restrict_to_extents,
};
PLANARIUM_MODULE (plm_rule_extents);
