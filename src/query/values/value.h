/* Values: what expressions work on. A term is read as one, and one that a column is to hold is made a term.
 *
 * A mistake of Cypher's, such as a division by zero, is a null that carries a message. It stops the query only if it
 * reaches the top of its expression, so operands may be evaluated in any order. SPARQL's errors are plain nulls. */
#pragma once

#include "query/form/query.h"
#include "query/values/terms.h"
#include <planarium/derived.h>

typedef enum
{
  PLM_NO,
  PLM_UNKNOWN,
  PLM_YES
} PlmLogical;

/* In order of promotion. Cypher has integers and doubles, and takes a decimal as a double. */
typedef enum
{
  PLM_NUMBER_INTEGER,
  PLM_NUMBER_DECIMAL,
  PLM_NUMBER_FLOAT,
  PLM_NUMBER_DOUBLE
} PlmNumberType;

typedef struct PlmValue PlmValue;

struct PlmValue
{
  PlanariumValueKind kind;
  PlanariumTerm term; /* that it was read from, or PLANARIUM_NONE */
  const char *text;   /* a name, a text, a null's message, or a number's canonical text; NULL for one just computed */
  PlmSpan type;       /* of a text, as in PlmLiteral */
  PlmNumberType number_type;
  guint32 n_items;
  union
  {
    PlmDecimal decimal; /* of a number that has a text or is no float; where it does not fit, there is a text */
    double real;        /* of any other */
    gboolean truth;
    const PlmValue *items; /* of a list; of a path, its nodes and edges in turn */
  };
};

/* The memory of the values that one thread has made. It starts as { terms }. */
typedef struct
{
  PlmTerms terms;
  GSList *blocks;
} PlmScratch;

/* Takes over @block, and returns it. */
gpointer plm_scratch_keep (PlmScratch *scratch, gpointer block);
void plm_scratch_clear (PlmScratch *scratch);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (PlmScratch, plm_scratch_clear)

static inline PlmValue
plm_value_of_kind (PlanariumValueKind kind, const char *text)
{
  return (PlmValue){ .kind = kind, .term = PLANARIUM_NONE, .text = text };
}

static inline PlmValue
plm_value_null (void)
{
  return plm_value_of_kind (PLANARIUM_VALUE_NULL, NULL);
}

/* What an operator gives for operands that it cannot take. @message is static. */
static inline PlmValue
plm_value_mistake (PlanariumSemantics semantics, const char *message)
{
  return plm_value_of_kind (PLANARIUM_VALUE_NULL, semantics == PLANARIUM_SEMANTICS_CYPHER ? message : NULL);
}

static inline gboolean
plm_value_is_mistake (const PlmValue *value)
{
  return value->kind == PLANARIUM_VALUE_NULL && value->text != NULL;
}

static inline PlmValue
plm_value_of_truth (PlmLogical truth)
{
  return truth == PLM_UNKNOWN
             ? plm_value_null ()
             : (PlmValue){ .kind = PLANARIUM_VALUE_TRUTH, .term = PLANARIUM_NONE, .truth = truth == PLM_YES };
}

static inline PlmValue
plm_value_of_boolean (gboolean truth)
{
  return plm_value_of_truth (truth ? PLM_YES : PLM_NO);
}

static inline PlmValue
plm_value_of_integer (gint64 integer)
{
  return (PlmValue){ .kind = PLANARIUM_VALUE_NUMBER,
                     .term = PLANARIUM_NONE,
                     .decimal = { .digits = integer, .fits = TRUE } };
}

PlmValue plm_value_of_number (const char *canonical, PlmNumberType type);
PlmValue plm_value_of_real (double real, PlmNumberType type);

/* As XML Schema writes it. */
const char *plm_number_form (PlmScratch *scratch, const PlmValue *number);
const char *plm_number_datatype (PlmNumberType type);
double plm_number_real (const PlmValue *number);

/* A list or a path of @n items, which the caller writes to *@items. */
PlmValue plm_value_sequence (PlmScratch *scratch, PlanariumValueKind kind, guint32 n, PlmValue **items);

PlmValue plm_value_of_term (PlmScratch *scratch, PlanariumTerm term);

/* The property @key of @owner, as @property sees it. Where there are several, it is the one with this @index.
 * To XPath the property PLM_STRING_VALUE is all the text within an element. */
PlmValue plm_value_of_property (PlmScratch *scratch, const PlanariumExpression *property, PlanariumTerm owner,
                                guint32 key, guint32 index);

/* The canonical text of a number, or NULL if it is NaN. */
const char *plm_number_text (PlmScratch *scratch, const PlmValue *number);

/* A mistake stops the limits of the pool, and is null. Thread-safe. */
PlanariumTerm plm_value_to_term (PlmScratch *scratch, PlanariumSemantics semantics, const PlmValue *value);

/* Whether a value passes as a condition. A mistake stops the limits of the pool. */
gboolean plm_value_passes (const PlmScratch *scratch, PlanariumSemantics semantics, const PlmValue *value);

/* As a condition: a truth value, a null or a mistake. In SPARQL, that is its effective boolean value. */
PlmValue plm_value_as_condition (PlanariumSemantics semantics, const PlmValue *value);

/* The operator at the top of @expression, on the values of its operands. @right is a null if it has only one. */
PlmValue plm_value_apply (PlmScratch *scratch, const PlanariumExpression *expression, const PlmValue *left,
                          const PlmValue *right);

/* The order of ORDER BY, MIN and MAX. It is total, but different terms may tie. */
int plm_value_order (PlanariumSemantics semantics, const PlmValue *a, const PlmValue *b);

/* A value, and how many rows have it. */
typedef struct
{
  PlanariumTerm term;
  PlanariumTerm position; /* by which it is collected; 0 if the aggregate has none */
  guint64 weight;
} PlmWeightedTerm;

/* An aggregate of a column, from its @n @weighted terms, among which one may stand several times.
 * It overwrites them. What is collected is sorted by position, and then by value. */
PlanariumTerm plm_aggregate (PlmTerms terms, PlanariumSemantics semantics, const PlanariumAggregate *aggregate,
                             PlmWeightedTerm *weighted, gsize n);

/* The term of a count with these @digits, of any length. */
PlanariumTerm plm_term_of_count (PlmTerms terms, PlanariumSemantics semantics, const char *digits);

/* SPARQL's pattern with its flags, a pair; NULL if it is ill-formed. */
GRegex *plm_value_regex (const PlmValue *pair);

/* REGEX, for a @regex that may be NULL. */
PlmValue plm_value_matches (const PlmValue *text, const GRegex *regex);

static inline gboolean
plm_span_equal (PlmSpan a, PlmSpan b)
{
  return a.length == b.length && (a.length == 0 || memcmp (a.text, b.text, a.length) == 0);
}
