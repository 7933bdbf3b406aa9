/* Takes a rewrite of named edges through all the conjunctions of a query. */

#include "rules/edges/edges.h"

typedef struct
{
  PlanariumContext *context;
  PlmSeparationRewrite rewrite;
  PlmEdgeTest test;
  const PlmNamedEdge *edges; /* of the conjunction at hand */
  gboolean applied;
} Pass;

/* One step of the trace for each conjunction, with a line for each place. */
static void
note (Pass *pass, GString *lines, const char *place, gboolean applied, const char *reason)
{
  pass->applied |= applied;
  if (planarium_context_is_traced (pass->context))
    g_string_append_printf (lines, "%s%s %s: %s.", lines->len > 0 ? "\n" : "", applied ? "Applied to" : "Declined for",
                            place, reason);
}

static void
narrate (const Pass *pass, const GString *lines)
{
  if (lines->len > 0 && planarium_context_is_traced (pass->context))
    planarium_narrate (pass->context, "rewrite", NULL, NULL, lines->str, NULL);
}

static gboolean
read_operands (const PlanariumExpression *condition, const PlanariumArg *args, PlanariumArg pair[2])
{
  const PlanariumExpression *operands[] = { planarium_expression_left (condition),
                                            planarium_expression_right (condition) };

  for (gsize i = 0; i < G_N_ELEMENTS (operands); i++)
    {
      if (planarium_expression_kind (operands[i]) != PLANARIUM_EXPRESSION_SLOT)
        return FALSE;
      pair[i] = args[planarium_expression_slot (operands[i])];
    }
  return planarium_is_variable (pair[0]) && planarium_is_variable (pair[1]);
}

gboolean
plm_read_inequality (const PlanariumExpression *condition, const PlanariumArg *args, PlanariumArg pair[2])
{
  return planarium_expression_kind (condition) == PLANARIUM_EXPRESSION_UNEQUAL
         && planarium_expression_semantics (condition) == PLANARIUM_SEMANTICS_CYPHER
         && read_operands (condition, args, pair);
}

const PlmNamedEdge *
plm_separation_edge (const PlmSeparation *separation, PlanariumArg variable)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (separation->query, variable))
    if (separation->edges[i].path != NULL && separation->edges[i].edge == variable)
      return &separation->edges[i];
  return NULL;
}

static gboolean
read_separation (PlmSeparation *separation, const PlanariumAtom *filter, const PlanariumExpression *conjunct)
{
  PlanariumArg *links = separation->links;

  if (planarium_expression_calls (conjunct, PLANARIUM_FUNCTION_DISJOINT))
    return read_operands (conjunct, filter->args, links);
  return plm_read_inequality (conjunct, filter->args, links) && plm_separation_edge (separation, links[0]) != NULL
         && plm_separation_edge (separation, links[1]) != NULL;
}

/* @variables lists all those of @query, in order. */
static void
rewrite_filter (Pass *pass, const PlanariumQuery *query, const PlanariumUse *uses, const PlanariumAtom *filter,
                const PlanariumArg *variables, PlanariumQuery *draft, GString *lines)
{
  PlanariumPool *pool = planarium_query_pool (query);
  g_autoptr (GPtrArray) conjuncts = g_ptr_array_new ();
  const PlanariumExpression *kept = NULL;
  gboolean changed = FALSE;

  planarium_expression_conjuncts (filter->condition, conjuncts);
  for (guint i = 0; i < conjuncts->len && planarium_limits_poll (planarium_context_limits (pass->context)); i++)
    {
      const PlanariumExpression *before = planarium_expression_onto (pool, conjuncts->pdata[i], filter->args, variables,
                                                                     planarium_query_n_variables (query));
      PlmSeparation separation = {
        .context = pass->context, .query = query, .uses = uses, .edges = pass->edges, .condition = before
      };

      if (read_separation (&separation, filter, conjuncts->pdata[i]))
        {
          const char *reason = pass->rewrite (&separation);
          g_autofree char *place =
              planarium_context_is_traced (pass->context)
                  ? g_strdup_printf ("?%s and ?%s", planarium_query_name (query, separation.links[0]),
                                     planarium_query_name (query, separation.links[1]))
                  : NULL;

          note (pass, lines, place, separation.condition != before, reason);
        }
      changed |= separation.condition != before;
      kept = planarium_expression_and (pool, kept, separation.condition);
    }
  if (!changed)
    planarium_query_add_atom (draft, *filter);
  else if (kept != NULL)
    planarium_query_add_filter (draft, kept, variables);
}

static gboolean
is_over_variables (const PlanariumAtom *atom)
{
  for (guint i = 0; i < atom->n_args; i++)
    if (!planarium_is_variable (atom->args[i]))
      return FALSE;
  return atom->n_args > 1;
}

static const PlanariumQuery *
rewrite_separations (const PlanariumQuery *query, const PlanariumUse *uses, gpointer data)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);
  g_autofree PlanariumArg *variables = g_new0 (PlanariumArg, planarium_query_n_variables (query) + 1);
  g_autoptr (GString) lines = g_string_new (NULL);
  g_autofree PlmNamedEdge *edges = g_new0 (PlmNamedEdge, planarium_query_n_atoms (query) + 1);

  ((Pass *) data)->edges = edges;
  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    plm_named_edge_read (&edges[i], query, i);
  for (guint v = 0; v < planarium_query_n_variables (query); v++)
    variables[v] = (PlanariumArg) v;
  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);

      if (atom->kind == PLANARIUM_ATOM_FILTER && is_over_variables (atom))
        rewrite_filter (data, query, uses, atom, variables, draft, lines);
      else
        planarium_query_add_atom (draft, *atom);
    }
  narrate (data, lines);
  return draft;
}

static const PlanariumQuery *
rewrite_edges (const PlanariumQuery *query, const PlanariumUse *uses, gpointer data)
{
  Pass *pass = data;
  PlanariumQuery *draft = planarium_query_draft (query, planarium_query_all (query));
  PlanariumAtomSet absorbed = 0;
  g_autoptr (GString) lines = g_string_new (NULL);
  PlmNamedEdge edge;

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      if (!plm_named_edge_read (&edge, query, i))
        continue;

      const char *reason = "its edge is read";
      gboolean is_read = (uses[edge.edge] & PLANARIUM_USE_READ) != 0
                         || planarium_query_atoms_with (query, edge.edge) != (edge.tests | planarium_atom_bit (i));
      gboolean applies = !is_read && pass->test (pass->context, &edge, uses, &reason);
      g_autofree char *place = planarium_context_is_traced (pass->context)
                                   ? planarium_print_atom (query, planarium_query_atom (query, i))
                                   : NULL;
      note (pass, lines, place, applies, reason);
      if (!applies)
        continue;
      planarium_query_set_path (draft, i, edge.source, edge.path, edge.target);
      absorbed |= edge.tests;
    }
  narrate (pass, lines);
  return planarium_query_draft (draft, ~absorbed);
}

static const PlanariumQuery *
run (Pass *pass, const PlanariumQuery *query, PlanariumConjunctionFunction function)
{
  gboolean has_edges =
      planarium_query_rests_on (query, PLANARIUM_ATOM_EDGE) || planarium_query_rests_on (query, PLANARIUM_ATOM_WALKS);
  const PlanariumQuery *mapped = has_edges ? planarium_query_map_conjunctions (query, function, pass) : query;

  return pass->applied ? mapped : query;
}

const PlanariumQuery *
plm_rewrite_separations (PlanariumContext *context, const PlanariumQuery *query, PlmSeparationRewrite rewrite)
{
  return run (&(Pass){ .context = context, .rewrite = rewrite }, query, rewrite_separations);
}

const PlanariumQuery *
plm_rewrite_edges (PlanariumContext *context, const PlanariumQuery *query, PlmEdgeTest test)
{
  return run (&(Pass){ .context = context, .test = test }, query, rewrite_edges);
}
