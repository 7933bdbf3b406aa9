/* Seeding: never compute a whole closure when the rest of the query needs only part of it.
 *
 *   □(B, x p+ y)  ⇒  let v = □(B) in v ⋈ □(v(x), x p+ y)      once for each distinct x
 *                 ⇒  □(B) · p+                                 from the running result
 *
 * These are the plain forms. B may hold other closures, so a later one is seeded by the result of the earlier ones.
 * Constants and filters seed too. The form with base steps is in seeding-base.c. */

#include "rules/seeding/seeding.h"

static const PlanariumOption options[] = {
  { .name = "base-steps",
    .type = PLANARIUM_OPTION_INTEGER,
    .initial = "4",
    .min = 0,
    .max = 10,
    .summary = "The most closures whose first steps one seed takes; 0 leaves the plain forms" },
  { .name = "constants",
    .type = PLANARIUM_OPTION_BOOLEAN,
    .initial = "true",
    .summary = "Whether a lone path is seeded by its constant, as `forward` and `backward` also do" },
  { NULL },
};

/* Paths and calls gain from a seed. A single step has the adjacency rule. */
static gboolean
wants_seed (const PlanariumAtom *atom)
{
  return atom->kind == PLANARIUM_ATOM_CALL
         || (atom->kind == PLANARIUM_ATOM_PATH && !planarium_path_is (atom->path, PLANARIUM_PATH_STEP));
}

static void
offer_join_back (PlanariumExpansion *expansion, const PlanariumPlan *seed, guint atom, gint loose)
{
  planarium_offer (expansion, planarium_plan_let (seed, planarium_plan_natural_join (
                                                            planarium_plan_read (seed),
                                                            planarium_plan_seeded (expansion, seed, atom, loose))));
}

static void
offer_stored_seed (PlanariumExpansion *expansion, const PlanariumQuery *query, guint i, PlanariumAtomSet rest)
{
  const PlanariumPlan *seed = planarium_plan_part (expansion, query, rest);
  const PlanariumAtom *atom = planarium_query_atom (query, i);

  if (atom->kind == PLANARIUM_ATOM_CALL)
    {
      offer_join_back (expansion, seed, i, -1);
      return;
    }

  /* With one column, the seed has each value once, and growing it directly does the same. */
  if (planarium_plan_n_columns (seed) == 1 && planarium_path_is (atom->path, PLANARIUM_PATH_REPEAT))
    return;
  if (atom->args[0] == atom->args[1])
    offer_join_back (expansion, seed, i, -1);
  for (gint end = 0; end < 2 && atom->args[0] != atom->args[1]; end++)
    if (planarium_plan_has_column (seed, atom->args[end]))
      offer_join_back (expansion, seed, i, !end);
}

static void
offer_growth (PlanariumExpansion *expansion, const PlanariumQuery *query, guint atom, PlanariumAtomSet rest)
{
  const PlanariumPlan *seed = planarium_plan_part (expansion, query, rest);

  for (PlanariumDirection direction = PLANARIUM_FORWARD; direction <= PLANARIUM_BACKWARD; direction++)
    if (planarium_plan_has_column (seed, planarium_query_atom (query, atom)->args[direction]))
      planarium_offer (expansion,
                       planarium_plan_wavefront (expansion, (PlanariumWave){ query, atom, direction, seed }));
}

/* The filters on the start of a lone path, as tests that the wavefront passes before its first step. */
static const PlanariumPath *
test_first (const PlanariumQuery *query, const PlanariumAtom *atom, PlanariumDirection direction)
{
  const PlanariumPath *path = atom->path;

  for (guint i = 0; i < planarium_query_n_atoms (query) && !planarium_path_leaves_nodes (path); i++)
    {
      const PlanariumAtom *filter = planarium_query_atom (query, i);

      if (filter->kind != PLANARIUM_ATOM_FILTER || filter->n_args != 1 || filter->args[0] != atom->args[direction])
        continue;

      const PlanariumPath *test = planarium_path_test (planarium_query_pool (query), filter->condition);
      path = direction == PLANARIUM_FORWARD ? planarium_path_concat (planarium_query_pool (query), test, path)
                                            : planarium_path_concat (planarium_query_pool (query), path, test);
    }
  return path;
}

static void
seed_by_selection (PlanariumExpansion *expansion, const PlanariumQuery *query, guint i)
{
  const PlanariumAtom *atom = planarium_query_atom (query, i);

  for (PlanariumDirection direction = PLANARIUM_FORWARD; direction <= PLANARIUM_BACKWARD; direction++)
    {
      const PlanariumPath *path = test_first (query, atom, direction);

      if (path != atom->path
          || (!planarium_is_variable (atom->args[direction])
              && planarium_expansion_option (expansion, "constants") != 0))
        planarium_offer (expansion,
                         planarium_plan_wavefront (expansion, (PlanariumWave){ query, i, direction, NULL, path }));
    }
}

static void
seed_closures (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  PlanariumAtomSet views = planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_VIEW);
  PlanariumJoinGraph graph;

  planarium_decline (expansion, "no closure, longer path or call has an end that something else binds");
  planarium_join_graph_init (&graph, query);

  PlanariumAtomSet last = graph.binders & planarium_expansion_last_atoms (expansion, query);
  gboolean has_closure_last = FALSE;
  PLANARIUM_FOR_EACH_ATOM (i, last)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);
      PlanariumAtomSet rest = graph.binders & ~planarium_atom_bit (i);

      has_closure_last |= planarium_atom_has_closure (atom);
      if (!wants_seed (atom))
        continue;
      if (rest == 0 && atom->kind == PLANARIUM_ATOM_PATH)
        seed_by_selection (expansion, query, i);
      if (!planarium_join_graph_can_spare (&graph, i))
        continue;
      if (atom->kind == PLANARIUM_ATOM_PATH)
        offer_growth (expansion, query, i, rest);
      if ((rest & ~views) != 0 && planarium_query_n_atoms (query) <= PLANARIUM_MAX_ATOMS)
        offer_stored_seed (expansion, query, i, rest);
    }
  if (last == graph.binders || has_closure_last)
    plm_seed_with_base_steps (expansion, query, &graph);
}

const PlanariumRuleModule plm_rule_seeding = {
  .module = { .kind = &planarium_kind_rule,
              .name = "seeding",
              .summary = "Grow closures from what the other atoms bind",
              .source = PLM_PAPER_NAVIGATIONAL,
              .options = options },
  .expand = seed_closures,
};
PLANARIUM_MODULE (plm_rule_seeding);
