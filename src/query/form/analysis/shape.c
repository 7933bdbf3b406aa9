#include "query/form/query.h"

/* For more, it pays to note the atoms of each variable. */
enum
{
  FEW_ATOMS = 12
};

PlanariumAtomSet
planarium_query_atoms_of_kind (const PlanariumQuery *query, PlanariumAtomKind kind)
{
  PlanariumAtomSet atoms = 0;

  for (guint i = 0; i < query->n_atoms; i++)
    if (query->atoms[i].kind == kind)
      atoms |= planarium_atom_bit (i);
  return atoms;
}

PlanariumAtomSet
planarium_query_binders (const PlanariumQuery *query)
{
  return planarium_query_all (query) & ~planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_FILTER);
}

/* Fills @atoms, which is by variable and clear. */
static PlanariumAtomSet *
note_atoms (const PlanariumQuery *query, PlanariumAtomSet *atoms)
{
  for (guint i = 0; i < query->n_atoms; i++)
    for (guint j = 0; j < query->atoms[i].n_args; j++)
      if (planarium_is_variable (query->atoms[i].args[j]))
        atoms[query->atoms[i].args[j]] |= planarium_atom_bit (i);
  return atoms;
}

PlanariumAtomSet
planarium_query_atoms_with (const PlanariumQuery *query, PlanariumArg variable)
{
  PlmInternedQuery *interned =
      query->n_atoms > FEW_ATOMS || query->n_variables > 2 * FEW_ATOMS ? plm_query_interned (query) : NULL;
  PlanariumAtomSet atoms = 0;

  if (interned != NULL && interned->atoms_with == NULL)
    interned->atoms_with =
        note_atoms (query, planarium_arena_make (query->pool->arena, PlanariumAtomSet, query->n_variables));
  if (interned != NULL)
    return (guint) variable < query->n_variables ? interned->atoms_with[variable] : 0;
  for (guint i = 0; planarium_is_variable (variable) && i < query->n_atoms; i++)
    if (planarium_atom_mentions (&query->atoms[i], variable))
      atoms |= planarium_atom_bit (i);
  return atoms;
}

static void
mark (gboolean *marks, const PlanariumArg *args, guint n)
{
  for (guint i = 0; i < n; i++)
    if (planarium_is_variable (args[i]))
      marks[args[i]] = TRUE;
}

static gboolean
are_marked (const gboolean *marks, const PlanariumArg *args, guint n)
{
  for (guint i = 0; i < n; i++)
    if (planarium_is_variable (args[i]) && !marks[args[i]])
      return FALSE;
  return TRUE;
}

PlanariumAtomSet
planarium_query_filters_within (const PlanariumQuery *query, PlanariumAtomSet binders)
{
  PlanariumAtomSet filters = planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_FILTER), within = 0;

  if (filters == 0)
    return 0;

  gboolean *bound = g_newa0 (gboolean, query->n_variables + 1);
  PLANARIUM_FOR_EACH_ATOM (i, binders & ~filters & planarium_query_all (query))
    mark (bound, query->atoms[i].args, query->atoms[i].n_args);
  PLANARIUM_FOR_EACH_ATOM (i, filters)
    if (are_marked (bound, query->atoms[i].args, query->atoms[i].n_args))
      within |= planarium_atom_bit (i);
  return within;
}

guint
planarium_query_needed (const PlanariumQuery *query, PlanariumAtomSet atoms, PlanariumArg *columns)
{
  gboolean *needed = g_newa0 (gboolean, query->n_variables + 1);
  guint n = 0;

  mark (needed, query->head, query->n_head);
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_all (query) & ~atoms)
    mark (needed, query->atoms[i].args, query->atoms[i].n_args);
  PLANARIUM_FOR_EACH_ATOM (i, atoms)
    for (guint j = 0; j < query->atoms[i].n_args; j++)
      {
        PlanariumArg arg = query->atoms[i].args[j];

        if (!planarium_is_variable (arg) || !needed[arg])
          continue;
        needed[arg] = FALSE;
        columns[n++] = arg;
      }
  return n;
}

gboolean
planarium_query_needs (const PlanariumQuery *query, PlanariumAtomSet done, PlanariumArg variable)
{
  return planarium_args_find (query->head, query->n_head, variable) >= 0
         || (planarium_query_atoms_with (query, variable) & ~done) != 0;
}

void
planarium_join_graph_init (PlanariumJoinGraph *graph, const PlanariumQuery *query)
{
  PlanariumAtomSet *sharing = g_newa0 (PlanariumAtomSet, query->n_variables + 1); /* by variable */

  graph->binders = planarium_query_binders (query);
  note_atoms (query, sharing);
  for (guint i = 0; i < query->n_atoms; i++)
    {
      graph->neighbours[i] = 0;
      for (guint j = 0; j < query->atoms[i].n_args; j++)
        if (planarium_is_variable (query->atoms[i].args[j]))
          graph->neighbours[i] |= sharing[query->atoms[i].args[j]] & graph->binders & ~planarium_atom_bit (i);
    }
}

PlanariumAtomSet
planarium_join_graph_around (const PlanariumJoinGraph *graph, PlanariumAtomSet atoms)
{
  PlanariumAtomSet around = 0;

  PLANARIUM_FOR_EACH_ATOM (i, atoms)
    around |= graph->neighbours[i];
  return around & ~atoms;
}

PlanariumAtomSet
planarium_join_graph_component (const PlanariumJoinGraph *graph, PlanariumAtomSet atoms)
{
  PlanariumAtomSet component = 0;

  for (PlanariumAtomSet frontier = atoms & -atoms; frontier != 0;)
    {
      component |= frontier;
      frontier = planarium_join_graph_around (graph, frontier) & atoms & ~component;
    }
  return component;
}
