#include "query/form/expression.h"

static const char *const names[] = {
  [PLANARIUM_FUNCTION_PAIR] = ",",
  [PLANARIUM_FUNCTION_LIST] = "list",
  [PLANARIUM_FUNCTION_IF] = "if",
  [PLANARIUM_FUNCTION_COALESCE] = "coalesce",
  [PLANARIUM_FUNCTION_IN] = "in",
  [PLANARIUM_FUNCTION_XOR] = "xor",
  [PLANARIUM_FUNCTION_PLUS] = "plus",
  [PLANARIUM_FUNCTION_DIVIDE] = "/",
  [PLANARIUM_FUNCTION_MODULO] = "%",
  [PLANARIUM_FUNCTION_STARTS_WITH] = "strstarts",
  [PLANARIUM_FUNCTION_ENDS_WITH] = "strends",
  [PLANARIUM_FUNCTION_CONTAINS] = "contains",
  [PLANARIUM_FUNCTION_REGEX] = "regex",
  [PLANARIUM_FUNCTION_STRLEN] = "strlen",
  [PLANARIUM_FUNCTION_SAME_TERM] = "sameTerm",
  [PLANARIUM_FUNCTION_IS_IRI] = "isIRI",
  [PLANARIUM_FUNCTION_IS_BLANK] = "isBlank",
  [PLANARIUM_FUNCTION_IS_LITERAL] = "isLiteral",
  [PLANARIUM_FUNCTION_IS_NUMERIC] = "isNumeric",
  [PLANARIUM_FUNCTION_STR] = "str",
  [PLANARIUM_FUNCTION_LANG] = "lang",
  [PLANARIUM_FUNCTION_LANG_MATCHES] = "langMatches",
  [PLANARIUM_FUNCTION_DATATYPE] = "datatype",
  [PLANARIUM_FUNCTION_SHOWN] = "shown",
  [PLANARIUM_FUNCTION_KEY] = "key",
  [PLANARIUM_FUNCTION_TYPE] = "type",
  [PLANARIUM_FUNCTION_PATH] = "path",
  [PLANARIUM_FUNCTION_LENGTH] = "length",
  [PLANARIUM_FUNCTION_NODES] = "nodes",
  [PLANARIUM_FUNCTION_DISJOINT] = "disjoint",
  [PLANARIUM_FUNCTION_IS_ACYCLIC] = "acyclic",
  [PLANARIUM_FUNCTION_IS_SIMPLE] = "simple",
};

const char *
planarium_function_name (PlanariumFunction function)
{
  return names[function];
}

gboolean
planarium_function_is_infix (PlanariumFunction function)
{
  return function == PLANARIUM_FUNCTION_IN || function == PLANARIUM_FUNCTION_XOR
         || function == PLANARIUM_FUNCTION_DIVIDE || function == PLANARIUM_FUNCTION_MODULO;
}

const PlanariumExpression *
planarium_expression_call (PlanariumPool *pool, PlanariumSemantics semantics, PlanariumFunction function,
                           const PlanariumExpression *left, const PlanariumExpression *right)
{
  return plm_expression_new (pool, (PlanariumExpression){ .kind = PLANARIUM_EXPRESSION_FUNCTION,
                                                          .function = function,
                                                          .semantics = semantics,
                                                          .left = left,
                                                          .right = right });
}

const PlanariumExpression *
planarium_expression_operate (PlanariumPool *pool, PlanariumSemantics semantics, PlanariumExpressionKind kind,
                              const PlanariumExpression *left, const PlanariumExpression *right)
{
  return plm_expression_new (
      pool, (PlanariumExpression){ .kind = kind, .semantics = semantics, .left = left, .right = right });
}

gboolean
planarium_expression_is_strict (const PlanariumExpression *expression)
{
  if (expression->kind == PLANARIUM_EXPRESSION_FUNCTION)
    return expression->function > PLANARIUM_FUNCTION_IN;
  return plm_expression_is_arithmetic (expression) || plm_expression_is_comparison (expression)
         || expression->kind == PLANARIUM_EXPRESSION_NOT;
}

const PlanariumExpression *
planarium_expression_of_slot (PlanariumPool *pool, guint slot)
{
  return plm_expression_new (pool, (PlanariumExpression){ .kind = PLANARIUM_EXPRESSION_SLOT, .slot = slot });
}

const PlanariumExpression *
planarium_expression_null (PlanariumPool *pool)
{
  return planarium_expression_constant (pool, PLANARIUM_VALUE_NULL, NULL);
}

static PlanariumArg
argument_of (const PlanariumExpression *operand, const PlanariumArg *args)
{
  return args != NULL ? args[operand->slot] : (PlanariumArg) operand->slot;
}

void
planarium_expression_arguments (const PlanariumExpression *expression, const PlanariumArg *args, GArray *found)
{
  if (expression == NULL)
    return;
  planarium_expression_arguments (expression->left, args, found);
  planarium_expression_arguments (expression->right, args, found);
  if (plm_expression_has_slot (expression)
      && planarium_args_find ((const PlanariumArg *) found->data, found->len, argument_of (expression, args)) < 0)
    g_array_append_vals (found, &(PlanariumArg){ argument_of (expression, args) }, 1);
}

typedef struct
{
  PlanariumPool *pool;
  const PlanariumArg *args, *wanted;
  guint n;
} Move;

static const PlanariumExpression *
move_slot (const PlanariumExpression *operand, gpointer data)
{
  const Move *move = data;
  PlanariumExpression model = *operand;

  if (!plm_expression_has_slot (operand))
    return operand;

  /* Most callers want all variables, in order. */
  PlanariumArg arg = argument_of (operand, move->args);
  model.slot =
      (guint) ((guint) arg < move->n && move->wanted[arg] == arg ? arg
                                                                 : planarium_args_find (move->wanted, move->n, arg));
  return plm_expression_new (move->pool, model);
}

const PlanariumExpression *
planarium_expression_onto (PlanariumPool *pool, const PlanariumExpression *expression, const PlanariumArg *args,
                           const PlanariumArg *wanted, guint n)
{
  return plm_expression_map (pool, expression, move_slot,
                             &(Move){ .pool = pool, .args = args, .wanted = wanted, .n = n });
}

typedef struct
{
  PlanariumPool *pool;
  const PlanariumExpression *const *values;
} Substitution;

static const PlanariumExpression *
substitute_slot (const PlanariumExpression *operand, gpointer data)
{
  const Substitution *substitution = data;

  if (!plm_expression_has_slot (operand))
    return operand;

  const PlanariumExpression *value = substitution->values[operand->slot];
  if (operand->kind == PLANARIUM_EXPRESSION_SLOT)
    return value;

  PlanariumExpression model = *operand;
  model.slot = value->slot;
  return value->kind == PLANARIUM_EXPRESSION_SLOT ? plm_expression_new (substitution->pool, model) : NULL;
}

const PlanariumExpression *
planarium_expression_substitute (PlanariumPool *pool, const PlanariumExpression *expression,
                                 const PlanariumExpression *const *values)
{
  enum
  {
    MAX_SIZE = 100
  };
  const PlanariumExpression *result =
      plm_expression_map (pool, expression, substitute_slot, &(Substitution){ .pool = pool, .values = values });

  return result != NULL && result->size <= MAX_SIZE ? result : NULL;
}

void
planarium_expression_conjuncts (const PlanariumExpression *condition, GPtrArray *conjuncts)
{
  if (condition == NULL)
    return;
  if (condition->kind != PLANARIUM_EXPRESSION_AND)
    {
      g_ptr_array_add (conjuncts, (gpointer) condition);
      return;
    }
  planarium_expression_conjuncts (condition->left, conjuncts);
  planarium_expression_conjuncts (condition->right, conjuncts);
}

gboolean
planarium_expression_calls (const PlanariumExpression *expression, PlanariumFunction function)
{
  return expression->kind == PLANARIUM_EXPRESSION_FUNCTION && expression->function == function;
}

PlanariumSemantics
planarium_expression_semantics (const PlanariumExpression *expression)
{
  return expression->semantics;
}
