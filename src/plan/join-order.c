/* A left-deep order of a long conjunction: from its smallest atom on, always the one that adds the fewest rows. Beside
 * it, the joins that keep a projection narrow: with those, a tree is answered as by semi-joins from its leaves. */

#include <planarium/join-order.h>

#include "plan/memo.h"
#include "query/values/terms.h"

#include <math.h>

/* Guesses, where the statistics say nothing. */
static const double TEST_SHARE = 0.1, CHECK_SHARE = 0.01, OTHER_FANOUT = 4, CLOSURE_FANOUT = 20;

/* Of atoms that add as many rows, the one at the latest variable goes first, which keeps few columns alive. */
static const double AGEING = 1e-6;

enum
{
  FEW_ATOMS = 12,
  BREADTH = 96 /* the atoms that are tried last, times all atoms */
};

typedef struct
{
  double rows;
  double fanouts[2]; /* from its first argument, and from any other */
} Size;

typedef struct
{
  const PlanariumQuery *query;
  Size sizes[PLANARIUM_ATOM_SET_SIZE];
  double *shares;  /* by variable: what its tests leave */
  guint *n_ways;   /* by variable: the atoms that lead to it from bound ones */
  guint *bound_at; /* by variable: one more than the place of the atom that binds it, or 0 */
} Ordering;

static Size
size_of_step (const PlmEvaluator *evaluator, const PlanariumAtom *atom, PlmSide side)
{
  const PlanariumGraph *graph = evaluator->graph;
  Size size = { .rows = plm_side_edges (graph, side) };

  for (guint end = 0; end < 2; end++)
    if (!planarium_is_variable (atom->args[end]))
      size.rows =
          plm_index_count (&plm_side_adjacency (graph, side ^ end)->index,
                           plm_terms_constant ((PlmTerms){ .graph = graph, .pool = evaluator->pool }, atom->args[end]));
  for (guint end = 0; end < 2; end++)
    size.fanouts[end] = size.rows / MAX (plm_side_sources (graph, side ^ end), 1);
  return size;
}

/* A seed comes first, and so does the definition that holds the beginning of a longer conjunction. */
static Size
size_of (const PlmEvaluator *evaluator, const PlanariumAtom *atom)
{
  double fanout = planarium_atom_has_closure (atom) ? CLOSURE_FANOUT : OTHER_FANOUT, starts = evaluator->graph->n_nodes;
  PlmSide side;

  if (atom->kind == PLANARIUM_ATOM_PATH && plm_path_side (evaluator->graph, atom->path, &side))
    return size_of_step (evaluator, atom, side);
  if (atom->kind == PLANARIUM_ATOM_VALUES)
    return (Size){ .rows = atom->values->n_rows, .fanouts = { 1, 1 } };
  if (atom->kind == PLANARIUM_ATOM_VIEW
      || (atom->kind == PLANARIUM_ATOM_CALL && atom->definition->branches[0]->n_atoms > FEW_ATOMS))
    return (Size){ .rows = -1, .fanouts = { 1, 1 } };
  if (planarium_atom_is_test (atom) || atom->kind == PLANARIUM_ATOM_PROPERTY)
    fanout = atom->kind == PLANARIUM_ATOM_PROPERTY ? 1 : TEST_SHARE;
  for (guint i = 0; i < atom->n_args; i++)
    if (!planarium_is_variable (atom->args[i]) && (atom->kind != PLANARIUM_ATOM_PROPERTY || i != 1))
      starts = 1;
  return (Size){ .rows = starts * fanout, .fanouts = { fanout, fanout } };
}

/* What is left by the other atoms that lead from the rows so far to a variable which @atom binds. */
static double
share_of_checks (const Ordering *ordering, guint atom)
{
  const PlanariumAtom *own = &ordering->query->atoms[atom];
  double share = 1;

  for (const PlanariumArg *arg = own->args; arg < own->args + own->n_args; arg++)
    for (guint n = planarium_is_variable (*arg) && ordering->bound_at[*arg] == 0 ? ordering->n_ways[*arg] : 0; n > 1;
         n--)
      share *= CHECK_SHARE;
  return share;
}

/* The rows that @atom gives for each row so far. One that joins with none of them comes after all that do. */
static double
growth_of (const Ordering *ordering, guint atom, guint place)
{
  const PlanariumAtom *own = &ordering->query->atoms[atom];
  double fanout = INFINITY, shares = 1;
  guint n_free = 0, latest = 0;

  for (guint i = 0; i < own->n_args; i++)
    if (planarium_is_variable (own->args[i]) && ordering->bound_at[own->args[i]] > 0)
      {
        fanout = MIN (fanout, ordering->sizes[atom].fanouts[i > 0]);
        latest = MAX (latest, ordering->bound_at[own->args[i]]);
      }
    else if (planarium_is_variable (own->args[i]))
      {
        n_free++;
        shares *= ordering->shares[own->args[i]];
      }
  if (latest == 0)
    return place == 0 ? ordering->sizes[atom].rows * (n_free > 1 ? shares : 1) : G_MAXDOUBLE;
  return n_free == 0 ? 0 : fanout * shares * share_of_checks (ordering, atom) * (1 + AGEING * (place - latest));
}

static void
weigh_atoms (Ordering *ordering, const PlmEvaluator *evaluator)
{
  const PlanariumQuery *query = ordering->query;

  for (guint v = 0; v < query->n_variables; v++)
    ordering->shares[v] = 1;
  for (guint i = 0; i < query->n_atoms; i++)
    {
      const PlanariumAtom *atom = &query->atoms[i];

      ordering->sizes[i] = size_of (evaluator, atom);
      if (planarium_atom_is_test (atom))
        ordering->shares[atom->args[0]] *= TEST_SHARE;
      else if (atom->kind == PLANARIUM_ATOM_PATH
               && planarium_is_variable (atom->args[0]) != planarium_is_variable (atom->args[1]))
        ordering->shares[MAX (atom->args[0], atom->args[1])] *=
            MIN (ordering->sizes[i].fanouts[planarium_is_variable (atom->args[1])], 1);
    }
}

static void
bind (Ordering *ordering, PlanariumArg variable, guint place)
{
  ordering->bound_at[variable] = place + 1;
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (ordering->query, variable))
    {
      const PlanariumAtom *atom = &ordering->query->atoms[i];
      PlanariumArg other = atom->kind == PLANARIUM_ATOM_PATH ? atom->args[atom->args[0] == variable] : variable;

      if (planarium_is_variable (other))
        ordering->n_ways[other]++;
    }
}

/* Sorts the @n atoms of @order. Returns those that only remove rows there. */
static PlanariumAtomSet
order_atoms (const PlmEvaluator *evaluator, const PlanariumQuery *query, guint *order, guint n)
{
  Ordering ordering = { .query = query,
                        .shares = g_newa (double, query->n_variables + 1),
                        .n_ways = g_newa0 (guint, query->n_variables + 1),
                        .bound_at = g_newa0 (guint, query->n_variables + 1) };

  PlanariumAtomSet checks = 0;

  weigh_atoms (&ordering, evaluator);
  for (guint place = 0; place < n; place++)
    {
      guint best = place;
      double least = INFINITY;

      for (guint i = place; i < n; i++)
        {
          double growth = growth_of (&ordering, order[i], place);

          best = growth < least ? i : best;
          least = MIN (least, growth);
        }

      guint atom = order[best];
      memmove (order + place + 1, order + place, (best - place) * sizeof *order);
      order[place] = atom;
      checks |= least == 0 ? planarium_atom_bit (atom) : 0;
      for (const PlanariumArg *arg = query->atoms[atom].args; arg < query->atoms[atom].args + query->atoms[atom].n_args;
           arg++)
        if (planarium_is_variable (*arg) && ordering.bound_at[*arg] == 0)
          bind (&ordering, *arg, place);
    }
  return checks;
}

/* What a look at a sub-query costs, in atoms. A part of a longer query may have few, and many columns. */
static guint
length_of (const PlanariumQuery *query)
{
  return MAX (planarium_atoms_count (planarium_query_binders (query)), query->n_variables / 3);
}

/* By variable. */
static gboolean *
mark_head (const PlanariumQuery *query, gboolean *in_head)
{
  for (guint c = 0; c < query->n_head; c++)
    if (planarium_is_variable (query->head[c]))
      in_head[query->head[c]] = TRUE;
  return in_head;
}

/* An atom that alone binds a column, from a variable that is none. Joined last, it leaves its input no wider. */
static PlanariumAtomSet
find_tip (const PlanariumQuery *query, const PlanariumJoinGraph *graph)
{
  const gboolean *in_head = mark_head (query, g_newa0 (gboolean, query->n_variables + 1));

  PLANARIUM_FOR_EACH_ATOM (i, graph->binders)
    {
      const PlanariumArg *args = query->atoms[i].args;
      guint last = query->atoms[i].n_args - 1;

      if (query->atoms[i].n_args > 1 && planarium_is_variable (MIN (args[0], args[last]))
          && in_head[args[0]] != in_head[args[last]]
          && (planarium_query_atoms_with (query, args[in_head[args[0]] ? 0 : last]) & graph->binders)
                 == planarium_atom_bit (i)
          && planarium_join_graph_can_spare (graph, i))
        return planarium_atom_bit (i);
    }
  return 0;
}

static PlanariumAtomSet
find_last_atoms (const PlmEvaluator *evaluator, const PlanariumQuery *query)
{
  PlanariumJoinGraph graph;
  PlanariumAtomSet last = 0;
  guint order[PLANARIUM_ATOM_SET_SIZE], n = 0;

  planarium_join_graph_init (&graph, query);
  if (!planarium_join_graph_connected (&graph, graph.binders))
    return 0;
  PLANARIUM_FOR_EACH_ATOM (i, graph.binders)
    order[n++] = i;

  /* A check is never put off: that looks cheap from the top, and multiplies the rows of every join below. Where there
   * are many, the estimates at the top are all next to nothing, and the order is better left as it is. */
  PlanariumAtomSet checks = order_atoms (evaluator, query, order, n);
  guint breadth = n > query->n_variables && checks != 0 ? 1 : MAX (BREADTH / length_of (query), 1);
  for (guint place = n; place-- > 1 && planarium_atoms_count (last) < breadth;)
    if ((place == n - 1 || (checks & planarium_atom_bit (order[place])) == 0)
        && planarium_join_graph_can_spare (&graph, order[place]))
      last |= planarium_atom_bit (order[place]);
  return last | find_tip (query, &graph);
}

PlanariumAtomSet
planarium_expansion_last_atoms (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  if (!expansion->memo->narrow || length_of (query) <= FEW_ATOMS)
    return planarium_query_all (query);

  guint64 key[] = { 'J', query->id, (guintptr) expansion->memo->evaluator->graph };
  guint id;
  const PlanariumAtomSet *known = plm_pool_find (query->pool, key, sizeof key, &id);
  if (known != NULL)
    return *known;

  PlanariumAtomSet last = find_last_atoms (expansion->memo->evaluator, query);
  plm_pool_keep (query->pool, id, planarium_arena_copy (query->pool->arena, PlanariumAtomSet, &last, 1));
  return last;
}

/* The atoms that hang together with @atom by variables outside the head. Sets @joint to the one column that they have,
 * or to a constant if they have none or several. */
static PlanariumAtomSet
grow_branch (const PlanariumQuery *query, const gboolean *in_head, guint atom, PlanariumArg *joint)
{
  PlanariumAtomSet branch = planarium_atom_bit (atom);
  gboolean has_several = FALSE;

  *joint = -1;
  for (PlanariumAtomSet done = 0; done != branch; done |= planarium_atom_bit (atom))
    {
      const PlanariumAtom *next = &query->atoms[atom = planarium_atoms_first (branch & ~done)];

      for (const PlanariumArg *arg = next->args; arg < next->args + next->n_args; arg++)
        if (planarium_is_variable (*arg) && in_head[*arg])
          {
            has_several |= *joint >= 0 && *joint != *arg;
            *joint = *arg;
          }
        else
          branch |= planarium_query_atoms_with (query, *arg);
    }
  *joint = has_several ? -1 : *joint;
  return branch;
}

PlanariumAtomSet
planarium_query_branch (const PlanariumQuery *query, const PlanariumJoinGraph *graph)
{
  const gboolean *in_head = mark_head (query, g_newa0 (gboolean, query->n_variables + 1));
  PlanariumAtomSet best = 0;
  PlanariumArg joint;

  for (PlanariumAtomSet left = graph->binders; left != 0;)
    {
      PlanariumAtomSet branch = grow_branch (query, in_head, planarium_atoms_first (left), &joint) & graph->binders;

      left &= ~branch;
      if (joint >= 0 && branch != graph->binders
          && planarium_atoms_count (branch) > MAX (planarium_atoms_count (best), 1)
          && planarium_join_graph_connected (graph, branch))
        best = branch;
    }
  return best;
}
