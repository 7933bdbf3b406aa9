/* Rings: paths that lead round from a node to itself, over closures of different labels.
 *
 *   □(x p+ y, y q+ x)  ⇒  x p+/q+ x                                if nothing needs y
 *                      ⇒  □(x (p|q)+ x, x p+ y), checked by y q+ x
 *
 * The first lists no pair, and a kernel can check all nodes at once. The second starts only from the nodes that lie on
 * some cycle, which one pass finds. */

#include "rules/rules.h"

enum
{
  MAX_LETTERS = 16
};

typedef struct
{
  PlanariumArg start;
  const PlanariumPath *round; /* from the start back to it */
  guint last;                 /* the atom that arrives there */
} Ring;

/* Whether the binders of @query are paths that form one ring through @start, with at least two closures. */
static gboolean
find_ring (const PlanariumQuery *query, PlanariumArg start, Ring *ring)
{
  PlanariumPool *pool = planarium_query_pool (query);
  PlanariumAtomSet binders = planarium_query_binders (query), left = binders;
  PlanariumArg at = start;
  guint n_closures = 0;

  *ring = (Ring){ .start = start, .round = planarium_path_epsilon (pool) };
  do
    {
      PlanariumAtomSet both = planarium_query_atoms_with (query, at) & binders;
      guint i = ring->last = planarium_atoms_first (both & left);
      const PlanariumPath *path = planarium_query_path (query, i);

      if (planarium_atoms_count (both) != 2 || path == NULL || planarium_path_leaves_nodes (path))
        return FALSE;

      gboolean is_forward = planarium_query_end (query, i, 0) == at;
      ring->round = planarium_path_concat (pool, ring->round, is_forward ? path : planarium_path_inverse (pool, path));
      n_closures += planarium_path_has_closure (path) != FALSE;
      at = planarium_query_end (query, i, is_forward ? 1 : 0);
      left &= ~planarium_atom_bit (i);
    }
  while (at != start && planarium_path_size (ring->round) <= MAX_LETTERS);
  return at == start && left == 0 && n_closures > 1 && !planarium_path_is_nullable (ring->round);
}

static void
offer_one_search (PlanariumExpansion *expansion, const PlanariumQuery *query, const Ring *ring)
{
  PlanariumAtomSet binders = planarium_query_binders (query);

  for (PlanariumArg v = 0; v < (PlanariumArg) planarium_query_n_variables (query); v++)
    if (v != ring->start && planarium_query_needs (query, binders, v))
      return;

  PlanariumQuery *scope = planarium_query_draft (query, ~binders);
  guint atom = planarium_query_add_path (scope, ring->start, ring->round, ring->start);
  for (PlanariumDirection direction = PLANARIUM_FORWARD; direction <= PLANARIUM_BACKWARD; direction++)
    planarium_offer (
        expansion,
        planarium_plan_wavefront (expansion, (PlanariumWave){ .scope = scope, .atom = atom, .direction = direction }));
}

/* Adds the steps of @path to @steps. Returns FALSE if it has other letters. */
static gboolean
list_steps (const PlanariumPath *path, GPtrArray *steps)
{
  for (guint i = 0; i < planarium_path_n_parts (path); i++)
    if (!list_steps (planarium_path_part (path, i), steps))
      return FALSE;
  if (planarium_path_is (path, PLANARIUM_PATH_STEP) && !g_ptr_array_find (steps, path, NULL))
    g_ptr_array_add (steps, (gpointer) path);
  return planarium_path_is (path, PLANARIUM_PATH_STEP) || planarium_path_n_parts (path) > 0;
}

/* With steps both ways, most nodes lie on a cycle. */
static void
offer_nodes_on_cycles (PlanariumExpansion *expansion, const PlanariumQuery *query, const Ring *ring)
{
  PlanariumContext *context = planarium_expansion_context (expansion);
  g_autoptr (GPtrArray) steps = g_ptr_array_new ();

  if (!list_steps (ring->round, steps) || planarium_query_n_atoms (query) >= PLANARIUM_MAX_ATOMS)
    return;

  const PlanariumPath *any = steps->pdata[0];
  for (guint i = 1; i < steps->len; i++)
    {
      if (planarium_path_is_inverse (steps->pdata[i]) != planarium_path_is_inverse (steps->pdata[0]))
        return;
      any = planarium_path_or (context, any, steps->pdata[i]);
    }

  PlanariumQuery *scope = planarium_query_draft (query, planarium_query_all (query));
  planarium_query_add_path (scope, ring->start, planarium_path_repeat (context, any, 1, PLANARIUM_UNBOUNDED),
                            ring->start);

  const PlanariumPlan *seed =
      planarium_plan_part (expansion, scope, planarium_query_binders (scope) & ~planarium_atom_bit (ring->last));
  for (PlanariumDirection direction = PLANARIUM_FORWARD; direction <= PLANARIUM_BACKWARD; direction++)
    planarium_offer (
        expansion,
        planarium_plan_wavefront (
            expansion, (PlanariumWave){ .scope = scope, .atom = ring->last, .direction = direction, .seed = seed }));
}

static void
go_round (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  Ring ring;

  if (!planarium_require (
          expansion, find_ring (query, planarium_query_n_head (query) > 0 ? planarium_query_head (query)[0] : 0, &ring),
          "the atoms are no ring with two closures"))
    return;
  offer_one_search (expansion, query, &ring);
  offer_nodes_on_cycles (expansion, query, &ring);
}

const PlanariumRuleModule plm_rule_rings = {
  .module = { .kind = &planarium_kind_rule,
              .name = "rings",
              .summary = "Answer a ring of closures by one search, or from the nodes that lie on a cycle" },
  .expand = go_round,
};
PLANARIUM_MODULE (plm_rule_rings);
