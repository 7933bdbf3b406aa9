/* Edges by ends: where no two edges join the same nodes, edges differ just if their ends do.
 *
 *   E(x, e, y), E(x, f, z), e <> f  ⇒  E(x, e, y), E(x, f, z), y <> z      if their label has no parallel edges
 *
 * The edges are then no longer read. No test is left where the query itself keeps those ends apart, or where they are
 * the two ends of an edge whose label has no self-loop. Two undirected edges coincide either way round. */

#include "rules/edges/edges.h"

/* One way for two edges to be one: each of two nodes is another. */
typedef struct
{
  PlanariumArg left[2], right[2];
} Coincidence;

/* The least of the nodes that @node is, if the edges coincide. */
static PlanariumArg
representative (const Coincidence *coincidence, PlanariumArg node)
{
  PlanariumArg least[] = { MIN (coincidence->left[0], coincidence->right[0]),
                           MIN (coincidence->left[1], coincidence->right[1]) };
  gboolean chained = coincidence->left[0] == coincidence->left[1] || coincidence->left[0] == coincidence->right[1]
                     || coincidence->right[0] == coincidence->right[1] || coincidence->right[0] == coincidence->left[1];

  for (gsize i = 0; i < G_N_ELEMENTS (least); i++)
    if (node == coincidence->left[i] || node == coincidence->right[i])
      return chained ? MIN (least[0], least[1]) : least[i];
  return node;
}

static gboolean
equates (const Coincidence *coincidence, PlanariumArg a, PlanariumArg b)
{
  return representative (coincidence, a) == representative (coincidence, b);
}

static gboolean
implies (const Coincidence *a, const Coincidence *b)
{
  return equates (a, b->left[0], b->right[0]) && equates (a, b->left[1], b->right[1]);
}

static gboolean
atom_rules_out (const PlmSeparation *separation, guint position, const Coincidence *coincidence)
{
  const PlanariumAtom *atom = planarium_query_atom (separation->query, position);
  const PlmNamedEdge *edge = &separation->edges[position];
  PlanariumArg pair[2];

  if (edge->path != NULL ? !equates (coincidence, edge->source, edge->target) : atom->kind != PLANARIUM_ATOM_FILTER)
    return FALSE;

  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  if (edge->path != NULL)
    {
      plm_add_steps (parts, edge->path);
      return !planarium_steps_have_loop (separation->context, (const PlanariumPath *const *) parts->pdata, parts->len);
    }
  planarium_expression_conjuncts (atom->condition, parts);
  for (guint i = 0; i < parts->len; i++)
    if (plm_read_inequality (parts->pdata[i], atom->args, pair) && equates (coincidence, pair[0], pair[1]))
      return TRUE;
  return FALSE;
}

static gboolean
is_ruled_out (const PlmSeparation *separation, const Coincidence *coincidence)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (separation->query, coincidence->left[0])
                                  | planarium_query_atoms_with (separation->query, coincidence->left[1])
                                  | planarium_query_atoms_with (separation->query, coincidence->right[0]))
    if (atom_rules_out (separation, i, coincidence))
      return TRUE;
  return FALSE;
}

/* The condition that @coincidence does not hold. */
static const PlanariumExpression *
deny (PlanariumPool *pool, const Coincidence *coincidence)
{
  const PlanariumExpression *any = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (coincidence->left); i++)
    {
      const PlanariumExpression *differ = planarium_expression_operate (
          pool, PLANARIUM_SEMANTICS_CYPHER, PLANARIUM_EXPRESSION_UNEQUAL,
          planarium_expression_of_slot (pool, (guint) MIN (coincidence->left[i], coincidence->right[i])),
          planarium_expression_of_slot (pool, (guint) MAX (coincidence->left[i], coincidence->right[i])));

      if (coincidence->left[i] != coincidence->right[i] && differ != any)
        any = any != NULL ? planarium_expression_apply (pool, PLANARIUM_EXPRESSION_OR, any, differ) : differ;
    }
  return any != NULL ? any : planarium_expression_constant (pool, PLANARIUM_VALUE_TRUTH, "false");
}

static gboolean
are_known_by_ends (PlanariumContext *context, const PlmNamedEdge *e, const PlmNamedEdge *f)
{
  const PlanariumPath *either = planarium_path_or (context, e->path, f->path);
  g_autoptr (GPtrArray) steps = g_ptr_array_new ();

  plm_add_steps (steps, either);
  if (e->undirected || f->undirected)
    plm_add_steps (steps, planarium_path_inverse (planarium_context_pool (context), either));
  return !planarium_steps_run_parallel (context, (const PlanariumPath *const *) steps->pdata, steps->len);
}

static gboolean
is_only_counted (const PlmSeparation *separation, const PlmNamedEdge *edge)
{
  return separation->uses[edge->source] == PLANARIUM_USE_COUNTED
         || separation->uses[edge->target] == PLANARIUM_USE_COUNTED;
}

static const char *
compare_ends (PlmSeparation *separation)
{
  PlanariumPool *pool = planarium_query_pool (separation->query);
  const PlmNamedEdge *e = plm_separation_edge (separation, separation->links[0]);
  const PlmNamedEdge *f = plm_separation_edge (separation, separation->links[1]);

  if (e == NULL || f == NULL)
    return "one is a path";
  if (!planarium_is_variable (MIN (MIN (e->source, e->target), MIN (f->source, f->target))))
    return "an end is a constant";
  if (!are_known_by_ends (separation->context, e, f))
    return "two of their edges join the same nodes in this graph";

  Coincidence ways[] = { { .left = { e->source, e->target }, .right = { f->source, f->target } },
                         { .left = { e->source, e->target }, .right = { f->target, f->source } } };
  guint first = 0, end = e->undirected || f->undirected ? 2 : 1;
  if (end == 2 && implies (&ways[0], &ways[1]))
    first++;
  else if (end == 2 && implies (&ways[1], &ways[0]))
    end--;

  const PlanariumExpression *condition = NULL;
  for (guint i = first; i < end; i++)
    {
      const PlanariumExpression *denial = is_ruled_out (separation, &ways[i]) ? NULL : deny (pool, &ways[i]);

      if (denial != NULL && planarium_expression_kind (denial) == PLANARIUM_EXPRESSION_OR
          && (is_only_counted (separation, e) || is_only_counted (separation, f)))
        return "their rows are only counted, and one inequality is easier to subtract than a choice of two";
      condition = planarium_expression_and (pool, condition, denial);
    }
  separation->condition = condition;
  return separation->condition != NULL ? "in this graph their ends tell them apart"
                                       : "in this graph their ends tell them apart, and those are known to differ";
}

static const PlanariumQuery *
rewrite (PlanariumContext *context, const PlanariumQuery *query)
{
  return plm_rewrite_separations (context, query, compare_ends);
}

const PlanariumRewriteModule plm_rewrite_edges_by_ends = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "edges-by-ends",
              .summary = "Compare edges by their ends, where no two join the same nodes",
              .of_graph = TRUE },
  .order = PLM_ORDER_EDGES_BY_ENDS,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_edges_by_ends);
