/* The functions of SPARQL and Cypher. Each takes one operand or two: more go into a tree of pairs. */
#pragma once

#include <planarium/expression.h>

G_BEGIN_DECLS

/* Whose rules an operator follows: what it makes of different kinds of value, of integers, and of mistakes. */
typedef enum
{
  PLANARIUM_SEMANTICS_NATIVE,
  PLANARIUM_SEMANTICS_SPARQL,
  PLANARIUM_SEMANTICS_CYPHER,
  PLANARIUM_SEMANTICS_XPATH
} PlanariumSemantics;

typedef enum
{
  PLANARIUM_FUNCTION_PAIR, /* no value, but two operands of the function above it */
  PLANARIUM_FUNCTION_LIST,
  PLANARIUM_FUNCTION_IF, /* a condition, and the pair of what it chooses between */
  PLANARIUM_FUNCTION_COALESCE,
  PLANARIUM_FUNCTION_IN,
  PLANARIUM_FUNCTION_XOR,
  PLANARIUM_FUNCTION_PLUS,
  PLANARIUM_FUNCTION_DIVIDE,
  PLANARIUM_FUNCTION_MODULO,

  PLANARIUM_FUNCTION_STARTS_WITH,
  PLANARIUM_FUNCTION_ENDS_WITH,
  PLANARIUM_FUNCTION_CONTAINS,
  PLANARIUM_FUNCTION_REGEX, /* a text, and the pair of a pattern and its flags */
  PLANARIUM_FUNCTION_STRLEN,

  PLANARIUM_FUNCTION_SAME_TERM,
  PLANARIUM_FUNCTION_IS_IRI,
  PLANARIUM_FUNCTION_IS_BLANK,
  PLANARIUM_FUNCTION_IS_LITERAL,
  PLANARIUM_FUNCTION_IS_NUMERIC,
  PLANARIUM_FUNCTION_STR,
  PLANARIUM_FUNCTION_LANG,
  PLANARIUM_FUNCTION_LANG_MATCHES,
  PLANARIUM_FUNCTION_DATATYPE,

  PLANARIUM_FUNCTION_SHOWN, /* its operand, unless that holds an edge, which Cypher may not return */
  PLANARIUM_FUNCTION_KEY,   /* its operand with each whole float as an integer, since Cypher groups 1.0 with 1 */
  PLANARIUM_FUNCTION_TYPE,
  PLANARIUM_FUNCTION_PATH, /* a node or a path, and the edge or path by which it goes on, if any */
  PLANARIUM_FUNCTION_LENGTH,
  PLANARIUM_FUNCTION_NODES,
  PLANARIUM_FUNCTION_DISJOINT, /* two edges or paths have no edge in common */
  PLANARIUM_FUNCTION_IS_ACYCLIC,
  PLANARIUM_FUNCTION_IS_SIMPLE,
} PlanariumFunction;

const char *planarium_function_name (PlanariumFunction function);

/* Whether it is written between its operands. */
gboolean planarium_function_is_infix (PlanariumFunction function);

const PlanariumExpression *planarium_expression_call (PlanariumPool *pool, PlanariumSemantics semantics,
                                                      PlanariumFunction function, const PlanariumExpression *left,
                                                      const PlanariumExpression *right);

/* planarium_expression_apply(), by the rules of a dialect. */
const PlanariumExpression *planarium_expression_operate (PlanariumPool *pool, PlanariumSemantics semantics,
                                                         PlanariumExpressionKind kind, const PlanariumExpression *left,
                                                         const PlanariumExpression *right);

gboolean planarium_expression_calls (const PlanariumExpression *expression, PlanariumFunction function) G_GNUC_PURE;
PlanariumSemantics planarium_expression_semantics (const PlanariumExpression *expression) G_GNUC_PURE;

const PlanariumExpression *planarium_expression_of_slot (PlanariumPool *pool, guint slot);
const PlanariumExpression *planarium_expression_null (PlanariumPool *pool);

/* Appends to @found, an array of PlanariumArg, what stands in the slots that @expression reads and is not there yet.
 * Slot i holds @args[i] or, if @args is NULL, the variable i. */
void planarium_expression_arguments (const PlanariumExpression *expression, const PlanariumArg *args, GArray *found);

/* @expression on other slots: those in which the @n @wanted have what its own hold. */
const PlanariumExpression *planarium_expression_onto (PlanariumPool *pool, const PlanariumExpression *expression,
                                                      const PlanariumArg *args, const PlanariumArg *wanted, guint n);

/* @expression with @values[i] in place of slot i. NULL if that would be large, or ask for a property of no slot. */
const PlanariumExpression *planarium_expression_substitute (PlanariumPool *pool, const PlanariumExpression *expression,
                                                            const PlanariumExpression *const *values);

/* Appends the operands of the ANDs at the top of @condition. */
void planarium_expression_conjuncts (const PlanariumExpression *condition, GPtrArray *conjuncts);

G_END_DECLS
