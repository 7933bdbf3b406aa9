/* First rows: where a few rows will do, answer the query for a few values of one variable, and then for more.
 *
 *   □(Q ← B) LIMIT k  ⇒  for ever larger batches v of nodes, until there are k rows:  □(Q ← B, v(x))
 *   □(first k by x {B})  ⇒  for ever more of the first nodes v, until there are k rows:  □(first k by x {B, v(x)})
 *
 * So the plan is chosen for a small seed, whatever its operators store. ASK and EXISTS have a limit of 1. */

#include "rules/derived/derived.h"

/* Each variable that is tried costs a search of its own. */
enum
{
  MAX_VARIABLES = 3,
  FEW_ATOMS = 5
};

/* The one step with which each walk of @path begins, or NULL. */
static const PlanariumPath *
first_step (const PlanariumPath *path)
{
  if (planarium_path_is_nullable (path) || planarium_path_is (path, PLANARIUM_PATH_CHOICE))
    return NULL;
  if (planarium_path_n_parts (path) > 0)
    return first_step (planarium_path_part (path, 0));
  return planarium_path_is (path, PLANARIUM_PATH_LABEL) && planarium_path_condition (path) == NULL ? path : NULL;
}

typedef struct
{
  PlanariumContext *context;
  const PlanariumPath *step; /* the rarest that the variable must have, or NULL */
} Restriction;

static void
find_rarest_step (Restriction *restriction, const PlanariumQuery *query, PlanariumArg variable)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (query, variable))
    {
      const PlanariumPath *path = planarium_query_path (query, i);
      const PlanariumPath *step = path == NULL ? NULL
                                  : planarium_query_end (query, i, 0) == variable
                                      ? first_step (path)
                                      : first_step (planarium_path_inverse (planarium_query_pool (query), path));

      if (step != NULL
          && (restriction->step == NULL
              || planarium_count_sources (restriction->context, step)
                     < planarium_count_sources (restriction->context, restriction->step)))
        restriction->step = step;
    }
}

static PlanariumQuery *restrict_to_batch (Restriction *restriction, const PlanariumQuery *query, PlanariumArg variable);

/* Adds @atom with its body restricted, if the rows for each value of @variable are computed apart. */
static gboolean
restrict_derived (Restriction *restriction, PlanariumQuery *draft, PlanariumAtom atom, PlanariumArg variable)
{
  gint column = planarium_args_find (atom.args, plm_derived_n_transparent (atom.derived), variable);
  const PlanariumQuery *body = atom.derived->body;

  body = column >= 0 ? restrict_to_batch (restriction, body, planarium_query_head (body)[column]) : NULL;
  if (body != NULL)
    planarium_query_add_atom (draft, plm_atom_with_body (atom, body));
  return body != NULL;
}

static gboolean
restrict_kept_side (Restriction *restriction, PlanariumQuery *draft, const PlanariumAtom *atom, PlanariumArg variable)
{
  if (!planarium_atom_has_parts (atom) || planarium_outer_join_kind (atom->outer) == PLANARIUM_JOIN_FULL)
    return FALSE;

  PlanariumJoinParts parts = planarium_join_parts (draft, atom);
  PlanariumJoinSide kept = atom->outer->kept[PLANARIUM_LEFT] != 0 ? PLANARIUM_LEFT : PLANARIUM_RIGHT;
  parts.sides[kept] = restrict_to_batch (restriction, parts.sides[kept], variable);
  if (parts.sides[kept] != NULL)
    planarium_query_add_join (draft, &parts);
  return parts.sides[kept] != NULL;
}

/* A draft of @query with the view beside the atoms that bind @variable, or NULL if those cannot be seeded. */
static PlanariumQuery *
restrict_to_batch (Restriction *restriction, const PlanariumQuery *query, PlanariumArg variable)
{
  PlanariumAtomSet binders = planarium_query_atoms_with (query, variable) & planarium_query_binders (query);
  PlanariumAtomSet nested = planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_DERIVED)
                            | planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_OUTER);

  if (binders == 0 || planarium_query_n_atoms (query) >= PLANARIUM_MAX_ATOMS)
    return NULL;
  if ((binders & ~nested) == 0)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, planarium_atoms_first (binders));
      PlanariumQuery *draft = planarium_query_draft (query, ~planarium_atom_bit (planarium_atoms_first (binders)));

      return (atom->kind == PLANARIUM_ATOM_DERIVED ? restrict_derived (restriction, draft, *atom, variable)
                                                   : restrict_kept_side (restriction, draft, atom, variable))
                 ? draft
                 : NULL;
    }

  PlanariumQuery *draft = planarium_query_draft (query, planarium_query_all (query));
  find_rarest_step (restriction, query, variable);
  planarium_query_add_atom (
      draft, (PlanariumAtom){ .kind = PLANARIUM_ATOM_VIEW,
                              .n_args = 1,
                              .args = &variable,
                              .view = planarium_query_of_batch (planarium_query_pool (query), restriction->step) });
  return draft;
}

/* Whether it is seeded already, or lies within a batch. */
static gboolean
reads_view (const PlanariumQuery *query)
{
  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);

      if (atom->kind == PLANARIUM_ATOM_VIEW || (atom->kind == PLANARIUM_ATOM_OUTER && reads_view (atom->outer->body))
          || (atom->kind == PLANARIUM_ATOM_DERIVED && reads_view (atom->derived->body)))
        return TRUE;
    }
  return FALSE;
}

/* How the value of *@variable follows from a node: it is that node, or one of its properties. Sets *@variable to the
 * node. NULL if it is neither. */
static const PlanariumExpression *
trace_key (PlanariumContext *context, const PlanariumQuery *query, PlanariumArg *variable)
{
  if (planarium_is_variable (*variable) && planarium_query_holds_nodes (context, query, *variable))
    return planarium_expression_of_slot (planarium_query_pool (query), 0);
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (query, *variable)
                                  & planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_DERIVED))
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);
      gint made =
          planarium_args_find (atom->args, atom->n_args, *variable) - (gint) planarium_derived_n_passed (atom->derived);
      const PlanariumExpression *value =
          atom->derived->kind == PLANARIUM_DERIVED_EXTEND && made >= 0 ? atom->derived->values[made] : NULL;

      if (value == NULL || planarium_expression_kind (value) != PLANARIUM_EXPRESSION_PROPERTY)
        continue;
      *variable = atom->args[planarium_expression_slot (value)];
      return planarium_query_holds_nodes (context, query, *variable)
                 ? planarium_expression_onto (planarium_query_pool (query), value, atom->args, variable, 1)
                 : NULL;
    }
  return NULL;
}

static gboolean
is_first_of_sorting (const PlanariumAtom *atom)
{
  const PlanariumDerived *sorting = atom->kind == PLANARIUM_ATOM_DERIVED ? atom->derived : NULL;

  return sorting != NULL && sorting->kind == PLANARIUM_DERIVED_ORDER && sorting->n_keys == 0 && sorting->n_sort_keys > 0
         && !sorting->ties && sorting->limit > 0 && sorting->limit != PLANARIUM_NO_LIMIT && plm_atom_is_plain (atom);
}

static void
offer_sorted_batches (PlanariumExpansion *expansion, const PlanariumQuery *query, guint i)
{
  const PlanariumAtom *atom = planarium_query_atom (query, i);
  const PlanariumQuery *body = atom->derived->body;
  Restriction restriction = { .context = planarium_expansion_context (expansion) };
  PlanariumArg node = planarium_query_head (body)[atom->derived->sort_keys->column];
  const PlanariumExpression *key = trace_key (restriction.context, body, &node);

  body = key != NULL ? restrict_to_batch (&restriction, body, node) : NULL;
  if (!planarium_require (expansion, body != NULL, "the first sort key is no node that a plan can start from"))
    return;

  PlanariumQuery *restricted = planarium_query_draft (query, 0);
  planarium_query_add_atom (restricted, plm_atom_with_body (*atom, body));
  planarium_offer (expansion, planarium_plan_first_sorted (expansion, i, restricted, restriction.step, key));
}

static void
offer_batches (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  PlanariumContext *context = planarium_expansion_context (expansion);
  guint n_head = planarium_query_n_head (query),
        room = planarium_query_n_atoms (query) <= FEW_ATOMS ? MAX_VARIABLES : 1;

  planarium_decline (expansion, "no column holds nodes that a plan can start from");
  for (PlanariumArg v = 0; v < (PlanariumArg) planarium_query_n_variables (query) && room > 0; v++)
    {
      Restriction restriction = { .context = context };
      const PlanariumQuery *restricted =
          (n_head == 0 || planarium_args_find (planarium_query_head (query), n_head, v) >= 0)
                  && planarium_query_holds_nodes (context, query, v)
              ? restrict_to_batch (&restriction, query, v)
              : NULL;

      if (restricted == NULL)
        continue;
      room--;
      planarium_offer (expansion, planarium_plan_first_rows (expansion, restricted, restriction.step));
    }
}

static void
start_from_batches (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  PlanariumAtomSet binders = planarium_query_binders (query);
  guint first = planarium_atoms_first (binders);
  gboolean sorts = planarium_atoms_count (binders) == 1 && is_first_of_sorting (planarium_query_atom (query, first));

  if (!planarium_require (expansion, sorts || planarium_expansion_wanted (expansion) > 0, "all its rows are wanted")
      || !planarium_require (expansion, !reads_view (query), "it has a seed already"))
    return;
  if (sorts)
    offer_sorted_batches (expansion, query, first);
  else
    offer_batches (expansion, query);
}

const PlanariumRuleModule plm_rule_first_rows = {
  .module = { .kind = &planarium_kind_rule,
              .name = "first-rows",
              .summary = "Under LIMIT, ASK and EXISTS, start from ever more nodes until there are enough rows" },
  .expand = start_from_batches,
};
PLANARIUM_MODULE (plm_rule_first_rows);
