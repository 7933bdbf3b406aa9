/* Negations: those that cancel are taken out of each filter, so that the other modules see what it says.
 *
 *   not not c  ⇒  c        not (a != b)  ⇒  a = b        not (a != b and c != d)  ⇒  a = b or c = d
 *
 * All of it holds in three-valued logic. */

#include "rules/derived/derived.h"

/* Whether it is true, false or unknown, and so is its own truth value. */
static gboolean
is_logical (const PlanariumExpression *expression)
{
  return planarium_expression_kind (expression) >= PLANARIUM_EXPRESSION_EQUAL
         && planarium_expression_kind (expression) <= PLANARIUM_EXPRESSION_OR;
}

static gboolean
is_slot_or_constant (const PlanariumExpression *operand)
{
  return planarium_expression_kind (operand) <= PLANARIUM_EXPRESSION_SLOT;
}

/* A native comparison holds if it does for any value of a property, so `=` and `!=` may both hold. */
static gboolean
is_opposite_of_equality (const PlanariumExpression *condition)
{
  PlanariumSemantics semantics = planarium_expression_semantics (condition);

  return planarium_expression_kind (condition) == PLANARIUM_EXPRESSION_UNEQUAL
         && (semantics == PLANARIUM_SEMANTICS_SPARQL || semantics == PLANARIUM_SEMANTICS_CYPHER
             || (is_slot_or_constant (planarium_expression_left (condition))
                 && is_slot_or_constant (planarium_expression_right (condition))));
}

/* The opposite of the simplified @condition, or NULL if that needs a NOT. */
static const PlanariumExpression *
negate (PlanariumPool *pool, const PlanariumExpression *condition)
{
  PlanariumExpressionKind kind = planarium_expression_kind (condition);
  PlanariumSemantics semantics = planarium_expression_semantics (condition);
  const PlanariumExpression *left = planarium_expression_left (condition),
                            *right = planarium_expression_right (condition);

  if (kind == PLANARIUM_EXPRESSION_NOT)
    return is_logical (left) ? left : NULL;
  if (is_opposite_of_equality (condition))
    return planarium_expression_operate (pool, semantics, PLANARIUM_EXPRESSION_EQUAL, left, right);
  if ((kind != PLANARIUM_EXPRESSION_AND && kind != PLANARIUM_EXPRESSION_OR) || (left = negate (pool, left)) == NULL
      || (right = negate (pool, right)) == NULL)
    return NULL;
  return planarium_expression_operate (
      pool, semantics, kind == PLANARIUM_EXPRESSION_AND ? PLANARIUM_EXPRESSION_OR : PLANARIUM_EXPRESSION_AND, left,
      right);
}

static const PlanariumExpression *
simplify (PlanariumPool *pool, const PlanariumExpression *condition)
{
  PlanariumExpressionKind kind = planarium_expression_kind (condition);
  const PlanariumExpression *left = planarium_expression_left (condition),
                            *right = planarium_expression_right (condition);

  /* So Cypher asks for the truth of a value. */
  if (planarium_expression_calls (condition, PLANARIUM_FUNCTION_XOR) && is_logical (left)
      && right == planarium_expression_constant (pool, PLANARIUM_VALUE_TRUTH, "false"))
    return simplify (pool, left);
  if (kind != PLANARIUM_EXPRESSION_NOT && kind != PLANARIUM_EXPRESSION_AND && kind != PLANARIUM_EXPRESSION_OR)
    return condition;
  left = simplify (pool, left);

  const PlanariumExpression *opposite = kind == PLANARIUM_EXPRESSION_NOT ? negate (pool, left) : NULL;
  return opposite != NULL ? opposite
                          : planarium_expression_operate (pool, planarium_expression_semantics (condition), kind, left,
                                                          right != NULL ? simplify (pool, right) : NULL);
}

static const PlanariumQuery *
simplify_filters (const PlanariumQuery *query, const PlanariumUse *uses G_GNUC_UNUSED, gpointer applied)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      PlanariumAtom atom = *planarium_query_atom (query, i);

      if (atom.kind == PLANARIUM_ATOM_FILTER)
        atom.condition = simplify (planarium_query_pool (query), atom.condition);
      *(gboolean *) applied |= atom.object != planarium_query_atom (query, i)->object;
      planarium_query_add_atom (draft, atom);
    }
  return draft;
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return plm_map_if_applied (query, PLANARIUM_ATOM_FILTER, simplify_filters);
}

const PlanariumRewriteModule plm_rewrite_negations = {
  .module = { .kind = &planarium_kind_rewrite, .name = "negations", .summary = "Take out the negations that cancel" },
  .order = -240,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_negations);
