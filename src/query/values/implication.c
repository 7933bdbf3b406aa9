/* The equalities that hold wherever some filters do, however those spell them. It must agree with compare.c and
 * arithmetic.c. */

#include "base/modules/context.h"
#include "query/form/query.h"
#include "query/values/operations.h"

#include <planarium/equality.h>

/* Facts are compared in pairs. */
enum
{
  MAX_FACTS = 200
};

/* A fact is an `=` or a `<=` whose slots are the variables of the query. */
typedef struct
{
  PlanariumContext *context;
  const PlanariumQuery *query;
  GPtrArray *facts;
} Facts;

static void learn (Facts *facts, const PlanariumExpression *condition, gboolean holds);

static const PlanariumExpression *
compare (const Facts *facts, const PlanariumExpression *model, PlanariumExpressionKind kind,
         const PlanariumExpression *left, const PlanariumExpression *right)
{
  return planarium_expression_operate (facts->query->pool, model->semantics, kind, left, right);
}

static const PlanariumExpression *
turn (const Facts *facts, const PlanariumExpression *fact)
{
  PlanariumExpression model = *fact;

  model.left = fact->right;
  model.right = fact->left;
  return plm_expression_new (facts->query->pool, model);
}

static gboolean
is_among (const Facts *facts, const PlanariumExpression *fact)
{
  return g_ptr_array_find (facts->facts, fact, NULL)
         || (planarium_expression_is_equality (fact) && g_ptr_array_find (facts->facts, turn (facts, fact), NULL));
}

static void
note (Facts *facts, const PlanariumExpression *fact)
{
  if (facts->facts->len < MAX_FACTS && !is_among (facts, fact))
    g_ptr_array_add (facts->facts, (gpointer) fact);
}

/* An RDF literal reads as its value. */
static gboolean
is_constant (const Facts *facts, const PlanariumExpression *operand, const char *value, const char *datatype)
{
  if (operand->kind != PLANARIUM_EXPRESSION_CONSTANT)
    return FALSE;

  PlanariumConstant constant = planarium_pool_get_constant (facts->query->pool, operand->constant);
  if (constant.kind != PLANARIUM_VALUE_NODE)
    return constant.kind != PLANARIUM_VALUE_TEXT && g_strcmp0 (constant.text, value) == 0;

  g_autoptr (GString) name = g_string_new (NULL);
  plm_literal_name (name, plm_span (value), datatype, NULL);
  return g_str_equal (constant.text, name->str);
}

/* Only the native arithmetic is exact. Cypher compares exactly what it would subtract as doubles. */
static void
learn_from_difference (Facts *facts, const PlanariumExpression *equality)
{
  const PlanariumExpression *left = equality->left->left, *right = equality->left->right;

  if (equality->semantics == PLANARIUM_SEMANTICS_NATIVE)
    right = compare (facts, equality, PLANARIUM_EXPRESSION_ADD, right, equality->right);
  else if (!is_constant (facts, equality->right, "0", PLM_XSD "integer"))
    return;
  if (equality->semantics == PLANARIUM_SEMANTICS_CYPHER)
    {
      g_autoptr (GString) name = g_string_new (NULL);

      plm_literal_name (name, plm_span ("0"), PLM_XSD "double", NULL);

      const PlanariumExpression *zero =
          planarium_expression_constant (facts->query->pool, PLANARIUM_VALUE_NODE, name->str);
      left = compare (facts, equality, PLANARIUM_EXPRESSION_SUBTRACT, left, zero);
      right = compare (facts, equality, PLANARIUM_EXPRESSION_SUBTRACT, right, zero);
    }
  note (facts, compare (facts, equality, PLANARIUM_EXPRESSION_EQUAL, left, right));
}

/* The one resource whose name @operand is, or NULL. */
static const PlanariumExpression *
named_by (const Facts *facts, const PlanariumExpression *operand)
{
  PlanariumPool *pool = facts->query->pool;

  if (planarium_expression_calls (operand, PLANARIUM_FUNCTION_STR) && operand->left->kind == PLANARIUM_EXPRESSION_SLOT)
    return planarium_query_holds_resources (facts->context, facts->query, (PlanariumArg) operand->left->slot)
               ? operand->left
               : NULL;

  PlanariumConstant constant = operand->kind == PLANARIUM_EXPRESSION_CONSTANT
                                   ? planarium_pool_get_constant (pool, operand->constant)
                                   : (PlanariumConstant){ 0 };
  PlmLiteral literal = constant.kind == PLANARIUM_VALUE_NODE ? plm_literal_read (constant.text) : (PlmLiteral){ 0 };
  return literal.kind == PLANARIUM_VALUE_TEXT && literal.type.length == 0
                 && plm_literal_read (literal.value).kind == PLANARIUM_VALUE_NODE
             ? planarium_expression_constant (pool, PLANARIUM_VALUE_NODE, literal.value)
             : NULL;
}

static void
learn_from_equality (Facts *facts, const PlanariumExpression *equality)
{
  note (facts, equality);
  if (equality->left->kind == PLANARIUM_EXPRESSION_CONSTANT)
    equality = turn (facts, equality);

  const PlanariumExpression *left = equality->left, *right = equality->right;
  if (left->kind == PLANARIUM_EXPRESSION_SUBTRACT && right->kind == PLANARIUM_EXPRESSION_CONSTANT)
    learn_from_difference (facts, equality);
  if (plm_expression_is_condition (left) && is_constant (facts, right, "true", PLM_XSD "boolean"))
    learn (facts, left, TRUE);
  if (planarium_expression_calls (left, PLANARIUM_FUNCTION_STR) && named_by (facts, left) != NULL
      && named_by (facts, right) != NULL)
    note (facts,
          compare (facts, equality, PLANARIUM_EXPRESSION_EQUAL, named_by (facts, left), named_by (facts, right)));
}

/* One of the two operands has the truth value that @holds says. */
static void
learn_what_both_say (Facts *facts, const PlanariumExpression *condition, gboolean holds)
{
  g_autoptr (GPtrArray) left = g_ptr_array_new (), right = g_ptr_array_new ();
  Facts of_left = { .context = facts->context, .query = facts->query, .facts = left }, of_right = of_left;

  of_right.facts = right;
  learn (&of_left, condition->left, holds);
  if (left->len > 0)
    learn (&of_right, condition->right, holds);
  for (guint i = 0; i < left->len; i++)
    if (is_among (&of_right, left->pdata[i]))
      note (facts, left->pdata[i]);
}

/* From a @condition that is true or, unless it @holds, false; not unknown. */
static void
learn (Facts *facts, const PlanariumExpression *condition, gboolean holds)
{
  const PlanariumExpression *left = condition->left, *right = condition->right;

  if (condition->semantics == PLANARIUM_SEMANTICS_XPATH)
    return;
  if (condition->kind == PLANARIUM_EXPRESSION_NOT)
    learn (facts, left, !holds);
  else if (condition->kind == (holds ? PLANARIUM_EXPRESSION_OR : PLANARIUM_EXPRESSION_AND))
    learn_what_both_say (facts, condition, holds);
  else if (condition->kind == PLANARIUM_EXPRESSION_AND || condition->kind == PLANARIUM_EXPRESSION_OR)
    {
      learn (facts, left, holds);
      learn (facts, right, holds);
    }
  else if (condition->kind == (holds ? PLANARIUM_EXPRESSION_EQUAL : PLANARIUM_EXPRESSION_UNEQUAL))
    learn_from_equality (facts, compare (facts, condition, PLANARIUM_EXPRESSION_EQUAL, left, right));
  else if (!holds)
    return;
  else if (planarium_expression_calls (condition, PLANARIUM_FUNCTION_SAME_TERM)
           || condition->kind == PLANARIUM_EXPRESSION_LESS_EQUAL)
    note (facts, condition);
  else if (condition->kind == PLANARIUM_EXPRESSION_GREATER_EQUAL)
    note (facts, compare (facts, condition, PLANARIUM_EXPRESSION_LESS_EQUAL, right, left));
  else if (planarium_expression_calls (condition, PLANARIUM_FUNCTION_IN)
           && planarium_expression_calls (right, PLANARIUM_FUNCTION_LIST)
           && !planarium_expression_calls (right->left, PLANARIUM_FUNCTION_PAIR))
    learn_from_equality (facts, compare (facts, condition, PLANARIUM_EXPRESSION_EQUAL, left, right->left));
}

/* Two native comparisons may each hold for another value of a property. */
static gboolean
may_choose (const PlanariumGraph *graph, const PlanariumExpression *expression)
{
  if (expression == NULL)
    return FALSE;
  if (expression->kind != PLANARIUM_EXPRESSION_PROPERTY)
    return may_choose (graph, expression->left) || may_choose (graph, expression->right);
  return plm_graph_has_several (graph, planarium_graph_find_key (graph, expression->name));
}

static gboolean
has_constant_argument (const PlanariumAtom *atom)
{
  for (guint i = 0; i < atom->n_args; i++)
    if (!planarium_is_variable (atom->args[i]))
      return TRUE;
  return FALSE;
}

void
planarium_query_add_implied (PlanariumContext *context, PlanariumQuery *draft, guint *room)
{
  g_autoptr (GPtrArray) known = g_ptr_array_new (), stated = g_ptr_array_new ();
  g_autofree PlanariumArg *variables = g_new (PlanariumArg, draft->n_variables + 1);
  Facts facts = { .context = context, .query = draft, .facts = known }, filters = facts;

  filters.facts = stated;
  for (guint v = 0; v < draft->n_variables; v++)
    variables[v] = (PlanariumArg) v;
  for (const PlanariumAtom *atom = draft->atoms; atom < draft->atoms + draft->n_atoms; atom++)
    if (atom->kind == PLANARIUM_ATOM_FILTER && !has_constant_argument (atom))
      {
        const PlanariumExpression *condition =
            planarium_expression_onto (draft->pool, atom->condition, atom->args, variables, draft->n_variables);

        planarium_expression_conjuncts (condition, stated);
        learn (&facts, condition, TRUE);
      }
  for (guint i = 0; i < known->len; i++)
    {
      const PlanariumExpression *fact = known->pdata[i];

      if (fact->kind == PLANARIUM_EXPRESSION_LESS_EQUAL && is_among (&facts, turn (&facts, fact))
          && !may_choose (planarium_context_graph (context), fact))
        learn_from_equality (&facts, compare (&facts, fact, PLANARIUM_EXPRESSION_EQUAL, fact->left, fact->right));
      if (!planarium_expression_is_equality (fact) || is_among (&filters, fact) || *room == 0)
        continue;
      planarium_query_add_filter (draft, fact, variables);
      --*room;
    }
}
