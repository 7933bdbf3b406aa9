#include "rules/equalities/identities.h"

gboolean
plm_has_equality (const PlanariumExpression *condition)
{
  if (planarium_expression_kind (condition) == PLANARIUM_EXPRESSION_AND)
    return plm_has_equality (planarium_expression_left (condition))
           || plm_has_equality (planarium_expression_right (condition));
  return planarium_expression_is_equality (condition);
}

static PlanariumQuery *
split_conjunctions (const PlanariumQuery *query, guint *room)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);
      g_autoptr (GPtrArray) conjuncts = g_ptr_array_new ();

      if (atom->kind == PLANARIUM_ATOM_FILTER && (atom->n_args > 1 || plm_has_equality (atom->condition)))
        planarium_expression_conjuncts (atom->condition, conjuncts);
      if (conjuncts->len < 2 || conjuncts->len - 1 > *room)
        {
          planarium_query_add_atom (draft, *atom);
          continue;
        }
      *room -= conjuncts->len - 1;
      for (guint c = 0; c < conjuncts->len; c++)
        planarium_query_add_filter (draft, conjuncts->pdata[c], atom->args);
    }
  return draft;
}

/* The atoms of a whole query or, if @is_side, of one side of an outer join, whose variables the others see. */
typedef struct
{
  PlanariumContext *context;
  PlanariumQuery *draft;
  gboolean is_side;
} Conjunction;

/* A pattern may end where it starts. */
static gboolean
are_its_ends (const PlanariumAtom *atom, PlanariumArg a, PlanariumArg b)
{
  if (atom->kind != PLANARIUM_ATOM_WALKS)
    return FALSE;

  PlanariumArg first = atom->args[0], last = atom->args[planarium_walks_last (atom->walks)];
  return MIN (first, last) == MIN (a, b) && MAX (first, last) == MAX (a, b) && atom->walks->n_legs == 1
         && atom->walks->context == NULL;
}

static gboolean
can_replace (const Conjunction *conjunction, PlanariumArg variable, PlanariumArg by)
{
  if (conjunction->is_side || !planarium_is_variable (variable))
    return FALSE;
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (conjunction->draft, variable))
    {
      const PlanariumAtom *atom = planarium_query_atom (conjunction->draft, i);
      gboolean wants_own_variables = atom->kind == PLANARIUM_ATOM_OUTER || atom->kind == PLANARIUM_ATOM_DERIVED
                                     || atom->kind == PLANARIUM_ATOM_WALKS;

      if (wants_own_variables
          && (!planarium_is_variable (by)
              || (planarium_atom_mentions (atom, by) && !are_its_ends (atom, variable, by))))
        return FALSE;
    }
  return TRUE;
}

static PlanariumArg *
replace_in (const PlanariumArg *args, guint n, PlanariumArg variable, PlanariumArg by)
{
  PlanariumArg *replaced = g_new0 (PlanariumArg, n + 1);

  for (guint i = 0; i < n; i++)
    replaced[i] = args[i] == variable ? by : args[i];
  return replaced;
}

/* A scan of all nodes says nothing of a variable that another atom walks to. */
static gboolean
is_needless_scan (const PlanariumQuery *query, const PlanariumAtom *atom, PlanariumArg variable)
{
  PlanariumAtomSet walks = 0;

  if (!planarium_atom_is_nodes (atom) || planarium_path_condition (atom->path) != NULL || atom->args[0] != variable)
    return FALSE;
  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    if (planarium_query_atom (query, i)->kind == PLANARIUM_ATOM_PATH
        && !planarium_atom_is_nodes (planarium_query_atom (query, i)))
      walks |= planarium_atom_bit (i);
  return planarium_query_walks_to (query, walks, variable);
}

static PlanariumQuery *
replace (const PlanariumQuery *query, PlanariumArg variable, PlanariumArg by)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);
  g_autofree PlanariumArg *head =
      replace_in (planarium_query_head (query), planarium_query_n_head (query), variable, by);

  planarium_query_set_head (draft, head, planarium_query_n_head (query));
  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      PlanariumAtom atom = *planarium_query_atom (query, i);
      g_autofree PlanariumArg *args = replace_in (atom.args, atom.n_args, variable, by);

      if (is_needless_scan (query, &atom, variable))
        continue;
      atom.args = args;
      if (atom.kind == PLANARIUM_ATOM_FILTER)
        planarium_query_add_filter (draft, atom.condition, args);
      else
        planarium_query_add_atom (draft, atom);
    }
  return draft;
}

/* The draft without its filter @i, or NULL if that must stay. */
static PlanariumQuery *
resolve (const Conjunction *conjunction, guint i)
{
  const PlanariumQuery *query = conjunction->draft;
  PlanariumPool *pool = planarium_query_pool (query);
  g_autoptr (GArray) others = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));
  PlanariumArg variable;

  if (!planarium_filter_identifies (conjunction->context, query, planarium_query_atom (query, i), &variable, others))
    return NULL;

  PlanariumQuery *rest = planarium_query_draft (query, ~planarium_atom_bit (i));
  PlanariumArg other = g_array_index (others, PlanariumArg, 0);
  if (other == variable)
    return rest;
  if (others->len == 1 && can_replace (conjunction, variable, other))
    return replace (rest, variable, other);
  if (can_replace (conjunction, other, variable))
    return replace (rest, other, variable);
  if (!planarium_is_variable (other))
    planarium_query_add_values (rest, variable, (const PlanariumArg *) others->data, others->len);
  else if (planarium_query_holds_nodes (conjunction->context, query, variable)
           || planarium_query_holds_nodes (conjunction->context, query, other))
    planarium_query_add_path (rest, other, planarium_path_epsilon (pool), variable);
  else
    return NULL;
  return rest;
}

static PlanariumQuery *
resolve_all (Conjunction conjunction)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (conjunction.draft, PLANARIUM_ATOM_FILTER))
    {
      PlanariumQuery *resolved = resolve (&conjunction, i);

      if (resolved == NULL)
        continue;
      conjunction.draft = resolved;
      return resolve_all (conjunction);
    }
  return conjunction.draft;
}

const PlanariumQuery *
plm_resolve_equalities (PlanariumContext *context, const PlanariumQuery *query, gboolean is_side, guint *room)
{
  PlanariumQuery *draft = split_conjunctions (query, room);

  planarium_query_add_implied (context, draft, room);
  return resolve_all ((Conjunction){ .context = context, .draft = draft, .is_side = is_side });
}
