/* Black box: a shared view is there already, so a waveplan may start from it and grow at either end.
 *
 *   □(v(m, n), B, n p y)  ⇒  □(v(m, n), B) · p
 *
 * Single steps have the adjacency rule. The seeding rule does the same from any atom. */

#include "automata/common/common.h"
#include "rules/rules.h"

static void
grow_from_view (PlmExpansion *expansion, const PlmQuery *query)
{
  PlmJoinGraph graph;

  if (!plm_expansion_require (expansion, plm_query_atoms_of_kind (query, PLM_ATOM_VIEW) != 0, "no atom reads a view"))
    return;
  plm_join_graph_init (&graph, query);
  PLM_FOR_EACH_ATOM (i, plm_query_atoms_of_kind (query, PLM_ATOM_PATH))
    {
      if (query->atoms[i].path->kind == PLM_PATH_STEP || !plm_rest_is_connected (&graph, i))
        continue;

      const PlmOp *seed = plm_expansion_part (expansion, query, graph.binders & ~plm_atom_bit (i));
      PlmDirection direction = plm_op_has_column (seed, query->atoms[i].args[0]) ? PLM_FORWARD : PLM_BACKWARD;
      plm_expansion_offer (expansion, plm_expansion_wavefront (expansion, (PlmWave){ query, i, direction, seed }));
    }
}

const PlmRule plm_rule_black_box = {
  .module = { &plm_kind_rule, "black-box", "Grow a path from a shared view", PLM_PAPER_TASWEET },
  .expand = grow_from_view,
};
PLM_BUILTIN (plm_rule_black_box);
