/* The evaluator of expressions, for every dialect. A condition is an expression with its names resolved and its
 * constants worked out, ready for many rows and many threads. */
#pragma once

#include "query/form/expression.h"
#include "query/values/terms.h"

typedef struct PlmCondition PlmCondition;

/* Slot i of @expression will be read from row[@positions[i]], or from row[i] if @positions is NULL.
 * NULL for a NULL expression. It must hold no parameter. */
const PlmCondition *plm_condition_new (PlanariumArena *arena, PlmTerms terms, const PlanariumExpression *expression,
                                       const guint *positions);

/* Whether it is true, rather than false or unknown. */
gboolean plm_condition_holds (const PlmCondition *condition, const PlanariumTerm *row);

/* Its value, as a dialect with these @semantics puts it in a column. */
PlanariumTerm plm_condition_term (const PlmCondition *condition, PlanariumSemantics semantics,
                                  const PlanariumTerm *row);

/* One side of an @equality, to be hashed. Only its own slots need @positions. */
const PlmCondition *plm_operand_new (PlanariumArena *arena, PlmTerms terms, const PlanariumExpression *equality,
                                     const PlanariumExpression *side, const guint *positions);

typedef struct
{
  guint32 hash;       /* see query/values/hash.h */
  PlanariumTerm term; /* rows with the same one compare alike; PLANARIUM_NONE if that is not known */
} PlmKey;

/* The key of such an @operand. A null has none. */
gboolean plm_operand_key (const PlmCondition *operand, const PlanariumTerm *row, PlmKey *key);

/* Only a property can give several. This appends a PlmKey for each. */
gboolean plm_operand_has_several (const PlmCondition *operand);
void plm_operand_list_keys (const PlmCondition *operand, const PlanariumTerm *row, GArray *keys);

/* Whether @equality is between two properties, and holds just where they have one term. plm_operand_term() gives that,
 * or PLANARIUM_NONE. */
gboolean plm_equality_is_identity (const PlanariumGraph *graph, const PlanariumExpression *equality);
PlanariumTerm plm_operand_term (const PlmCondition *operand, const PlanariumTerm *row);

/* The value of an operand or of arithmetic, if it is a number: in the quick form, which may not fit, or exactly. */
gboolean plm_condition_decimal (const PlmCondition *operand, const PlanariumTerm *row, PlmDecimal *number);
gboolean plm_condition_rational (const PlmCondition *operand, const PlanariumTerm *row, mpq_t number);
