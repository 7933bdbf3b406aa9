/* Cycles: a closure whose end leads back to its start holds where both lie in one strongly connected component.
 *
 *   □(x p+ x),  □(x p+ y, y p+ x),  □(B, x p+ y) with y p x in B   ⇒  the components of p, and no search
 *
 * The way back may take any atoms whose paths are walks over p. A path that is its own inverse is its own way back. */

#include "rules/rules.h"

/* The search keeps an array over all nodes for each state. */
enum
{
  MAX_LETTERS = 64
};

static gboolean
is_unbounded (const PlanariumPath *path)
{
  return planarium_path_is (path, PLANARIUM_PATH_REPEAT) && planarium_path_max (path) == PLANARIUM_UNBOUNDED;
}

/* Whether @round matches each walk of @path, as far as a look at their spelling tells. */
static gboolean
includes (const PlanariumPath *round, const PlanariumPath *path)
{
  for (guint i = 0; planarium_path_is (round, PLANARIUM_PATH_CHOICE) && i < planarium_path_n_parts (round); i++)
    if (includes (planarium_path_part (round, i), path))
      return TRUE;
  return round == path
         || (planarium_path_is (round, PLANARIUM_PATH_STEP) && planarium_path_condition (round) == NULL
             && planarium_path_is (path, PLANARIUM_PATH_STEP) && !planarium_path_is_negated (path)
             && planarium_path_is_inverse (round) == planarium_path_is_inverse (path)
             && planarium_path_allows (round, planarium_path_labels (path)[0]));
}

/* Whether the ends of @path are always joined by any number of rounds. */
static gboolean
is_made_of (const PlanariumPath *path, const PlanariumPath *round)
{
  gboolean all = planarium_path_n_parts (path) > 0 || planarium_path_is (path, PLANARIUM_PATH_EPSILON)
                 || planarium_path_is (path, PLANARIUM_PATH_TEST) || planarium_path_is (path, PLANARIUM_PATH_EXISTS);

  for (guint i = 0; all && i < planarium_path_n_parts (path); i++)
    all = is_made_of (planarium_path_part (path, i), round);
  return all || includes (round, path);
}

/* The atoms that lead from one end to the other by rounds, by the direction in which they do. */
typedef struct
{
  const PlanariumQuery *query;
  PlanariumAtomSet atoms[2];
} Ways;

/* Whether they lead from @from to @to. *@left are the atoms that have not been tried. */
static gboolean
leads (const Ways *ways, PlanariumArg from, PlanariumArg to, PlanariumAtomSet left[2])
{
  PlanariumAtomSet near =
      planarium_is_variable (from) ? planarium_query_atoms_with (ways->query, from) : planarium_query_all (ways->query);

  for (guint direction = 0; direction < 2 && from != to; direction++)
    PLANARIUM_FOR_EACH_ATOM (i, left[direction] & near)
      if (planarium_query_end (ways->query, i, direction) == from)
        {
          left[direction] &= ~planarium_atom_bit (i);
          if (leads (ways, planarium_query_end (ways->query, i, !direction), to, left))
            return TRUE;
        }
  return from == to;
}

static gboolean
are_on_one_cycle (const Ways *ways, PlanariumArg a, PlanariumArg b)
{
  return leads (ways, a, b, (PlanariumAtomSet[]){ ways->atoms[0], ways->atoms[1] })
         && leads (ways, b, a, (PlanariumAtomSet[]){ ways->atoms[0], ways->atoms[1] });
}

/* The closures that have the round of the atom @first, either way, and lie on a cycle with its source. */
static PlanariumAtomSet
closures_around (const PlanariumQuery *query, guint first)
{
  const PlanariumPath *round = planarium_path_part (planarium_query_path (query, first), 0);
  const PlanariumPath *rounds[] = { round, planarium_path_inverse (planarium_query_pool (query), round) };
  PlanariumArg source = planarium_query_end (query, first, 0);
  PlanariumAtomSet closures = 0;
  Ways ways = { .query = query };

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    for (guint direction = 0; direction < 2 && planarium_query_path (query, i) != NULL; direction++)
      if (is_made_of (planarium_query_path (query, i), rounds[direction]))
        ways.atoms[direction] |= planarium_atom_bit (i);
  for (guint direction = 0; direction < 2; direction++)
    PLANARIUM_FOR_EACH_ATOM (i, ways.atoms[direction])
      if (is_unbounded (planarium_query_path (query, i))
          && planarium_path_part (planarium_query_path (query, i), 0) == rounds[direction]
          && are_on_one_cycle (&ways, source, planarium_query_end (query, i, 0))
          && are_on_one_cycle (&ways, source, planarium_query_end (query, i, 1)))
        closures |= planarium_atom_bit (i);
  return closures;
}

static gboolean
can_be_condensed (const PlanariumPath *path)
{
  return is_unbounded (path) && !planarium_path_leaves_nodes (path)
         && !planarium_path_is_nullable (planarium_path_part (path, 0))
         && planarium_path_size (planarium_path_part (path, 0)) <= MAX_LETTERS;
}

static void
offer_closures (PlanariumExpansion *expansion, const PlanariumQuery *query, PlanariumAtomSet closures)
{
  PlanariumJoinGraph graph;

  planarium_join_graph_init (&graph, query);

  PlanariumAtomSet rest = graph.binders & ~closures;
  if (rest == 0 || (planarium_join_graph_connected (&graph, rest) && planarium_join_graph_around (&graph, rest) != 0))
    planarium_offer (expansion,
                     planarium_plan_same_component (expansion, query, closures,
                                                    rest != 0 ? planarium_plan_part (expansion, query, rest) : NULL));
}

static void
condense_closures (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      PlanariumAtomSet closures = can_be_condensed (planarium_query_path (query, i)) ? closures_around (query, i) : 0;

      if (closures != 0 && planarium_atoms_first (closures) == i)
        offer_closures (expansion, query, closures);
    }
}

/* A sequence that returns to its start is a cycle of its parts. */
static void
condense_cycles (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  PlanariumAtomSet binders = planarium_query_binders (query);
  guint first = planarium_atoms_first (binders);
  const PlanariumPath *path = planarium_atoms_count (binders) == 1 ? planarium_query_path (query, first) : NULL;
  const PlanariumQuery *chain =
      path != NULL && planarium_path_has_closure (path) && !planarium_path_leaves_nodes (path)
              && planarium_query_end (query, first, 0) == planarium_query_end (query, first, 1)
          ? planarium_query_chain (query, first)
          : NULL;

  planarium_decline (expansion, "no closure has a way back over its own labels");
  condense_closures (expansion, chain != NULL ? chain : query);
}

const PlanariumRuleModule plm_rule_cycles = {
  .module = { .kind = &planarium_kind_rule,
              .name = "cycles",
              .summary = "Answer closures on a cycle from the strongly connected components" },
  .expand = condense_cycles,
};
PLANARIUM_MODULE (plm_rule_cycles);
