#include "runtime/condition.h"

#include "graph/meta-level.h"
#include "query/values/hash.h"

/* What the quick test says where it must leave the matter to values. */
enum
{
  UNSETTLED = PLM_YES + 1
};

struct PlmCondition
{
  const PlanariumExpression *expression;
  PlanariumExpressionKind kind;
  PlmTerms terms;
  PlanariumTerm term; /* a constant, or the label that is asked for */
  guint position;
  guint32 key;
  gboolean is_plain;        /* it is an operand whose value is that of a term */
  const PlmValue *constant; /* if it reads no slot */
  const GRegex *regex;      /* of a REGEX whose pattern is constant */
  PlmCondition *left, *right;
  const PlmCondition *only_term; /* of a side of an equality: the one term that it reads, or NULL */

  /* A comparison holds if it does for some choice among the values of these properties. Each knows its place there. */
  GPtrArray *several;
  guint choice;
};

typedef struct
{
  PlmScratch scratch;
  const PlanariumTerm *row;
  const guint32 *choices; /* within a comparison of several values */
} Evaluation;

static PlmValue evaluate (Evaluation *evaluation, const PlmCondition *condition);

static void
list_several (PlanariumArena *arena, PlmCondition *comparison, PlmCondition *part)
{
  if (part == NULL)
    return;
  list_several (arena, comparison, part->left);
  list_several (arena, comparison, part->right);
  if (part->kind != PLANARIUM_EXPRESSION_PROPERTY || part->is_plain
      || part->expression->semantics != PLANARIUM_SEMANTICS_NATIVE)
    return;
  if (comparison->several == NULL)
    comparison->several = planarium_arena_list (arena);
  while (part->choice < comparison->several->len
         && ((const PlmCondition *) comparison->several->pdata[part->choice])->expression != part->expression)
    part->choice++;
  if (part->choice == comparison->several->len)
    g_ptr_array_add (comparison->several, part);
}

static gboolean
is_plain_property (const PlanariumGraph *graph, const PlanariumExpression *property, guint32 key)
{
  if (property->semantics == PLANARIUM_SEMANTICS_NATIVE)
    return property->index > 0 || !plm_graph_has_several (graph, key);
  return property->semantics == PLANARIUM_SEMANTICS_CYPHER && key != PLM_KEY_LABEL
         && !plm_graph_has_several (graph, key)
         && (key == PLANARIUM_NONE
             || ((graph->properties[key].nodes.flags_seen | graph->properties[key].edges.flags_seen) & ~PLM_FLAG_FLOAT)
                    == 0);
}

static void
bind_operand (PlmCondition *operand, const guint *positions)
{
  const PlanariumExpression *expression = operand->expression;
  const PlanariumGraph *graph = operand->terms.graph;

  if (plm_expression_has_slot (expression))
    operand->position = positions != NULL ? positions[expression->slot] : expression->slot;
  if (operand->kind == PLANARIUM_EXPRESSION_PROPERTY)
    operand->key = plm_dictionary_find (&graph->keys, expression->name);
  if (operand->kind == PLANARIUM_EXPRESSION_HAS_LABEL)
    operand->term = planarium_graph_find (graph, PLANARIUM_VALUE_TEXT, expression->name);
  if (operand->kind == PLANARIUM_EXPRESSION_CONSTANT)
    operand->term = plm_terms_constant (operand->terms, expression->constant);
  operand->is_plain = operand->kind == PLANARIUM_EXPRESSION_PROPERTY
                          ? is_plain_property (graph, expression, operand->key)
                          : operand->kind <= PLANARIUM_EXPRESSION_SLOT;
}

static void
clear_evaluation (gpointer evaluation)
{
  plm_scratch_clear (&((Evaluation *) evaluation)->scratch);
}

static void
fold_constants (PlanariumArena *arena, PlmCondition *condition)
{
  const PlmCondition *left = condition->left, *right = condition->right;

  if (left == NULL ? condition->kind == PLANARIUM_EXPRESSION_CONSTANT
                   : left->constant != NULL && (right == NULL || right->constant != NULL))
    {
      Evaluation *evaluation =
          planarium_arena_adopt (arena, planarium_arena_make (arena, Evaluation, 1), clear_evaluation);

      evaluation->scratch.terms = condition->terms;

      PlmValue value = evaluate (evaluation, condition);
      condition->constant = planarium_arena_copy (arena, PlmValue, &value, 1);
    }
  else if (right != NULL && right->constant != NULL
           && planarium_expression_calls (condition->expression, PLANARIUM_FUNCTION_REGEX))
    {
      GRegex *regex = plm_value_regex (right->constant);

      condition->regex = regex != NULL ? planarium_arena_adopt (arena, regex, (GDestroyNotify) g_regex_unref) : NULL;
    }
}

static PlmCondition *
compile (PlanariumArena *arena, PlmTerms terms, const PlanariumExpression *expression, const guint *positions)
{
  if (expression == NULL)
    return NULL;

  PlmCondition *condition = planarium_arena_make (arena, PlmCondition, 1);
  *condition = (PlmCondition){ .expression = expression,
                               .kind = expression->kind,
                               .terms = terms,
                               .left = compile (arena, terms, expression->left, positions),
                               .right = compile (arena, terms, expression->right, positions) };
  if (expression->left == NULL)
    bind_operand (condition, positions);
  if (plm_expression_is_comparison (expression))
    list_several (arena, condition, condition);
  fold_constants (arena, condition);
  return condition;
}

const PlmCondition *
plm_condition_new (PlanariumArena *arena, PlmTerms terms, const PlanariumExpression *expression, const guint *positions)
{
  return compile (arena, terms, expression, positions);
}

/* Of a constant, a slot or a property. */
static PlanariumTerm
term_of (const PlmCondition *operand, const PlanariumTerm *row)
{
  if (operand->kind != PLANARIUM_EXPRESSION_PROPERTY)
    return operand->kind == PLANARIUM_EXPRESSION_SLOT ? row[operand->position] : operand->term;

  PlmValueSet values = plm_graph_values (operand->terms.graph, row[operand->position], operand->key);
  guint32 index = MAX (operand->expression->index, 1) - 1;
  return index < values.n ? values.terms[index] : PLANARIUM_NONE;
}

static PlmLogical
test_node (const PlmCondition *test, PlanariumTerm node)
{
  const PlanariumGraph *graph = test->terms.graph;

  if (test->kind == PLANARIUM_EXPRESSION_IN_EXTENT)
    return node < graph->n_nodes && test->expression->name[graph->meta->mu[node]] == '1' ? PLM_YES : PLM_NO;
  if (node == PLANARIUM_NONE)
    return PLM_UNKNOWN;
  return plm_graph_has_value (graph, node, PLM_KEY_LABEL, test->term) ? PLM_YES : PLM_NO;
}

static PlmValue
apply (Evaluation *evaluation, const PlmCondition *condition)
{
  PlmValue left = evaluate (evaluation, condition->left);

  if (condition->regex != NULL)
    return plm_value_matches (&left, condition->regex);
  if (left.kind == PLANARIUM_VALUE_TRUTH
      && condition->kind == (left.truth ? PLANARIUM_EXPRESSION_OR : PLANARIUM_EXPRESSION_AND))
    return plm_value_of_boolean (left.truth);

  PlmValue right = condition->right != NULL ? evaluate (evaluation, condition->right) : plm_value_null ();
  return plm_value_apply (&evaluation->scratch, condition->expression, &left, &right);
}

/* The best that any choice of values gives, where the first @n are chosen already. */
static PlmLogical
compare_any (Evaluation *evaluation, const PlmCondition *comparison, guint32 *choices, guint n)
{
  if (n == comparison->several->len)
    {
      Evaluation chosen = { .scratch = { comparison->terms }, .row = evaluation->row, .choices = choices };
      PlmValue value = apply (&chosen, comparison);

      clear_evaluation (&chosen);
      return value.kind == PLANARIUM_VALUE_NULL ? PLM_UNKNOWN : value.truth ? PLM_YES : PLM_NO;
    }

  const PlmCondition *property = comparison->several->pdata[n];
  guint32 n_values = plm_graph_values (property->terms.graph, evaluation->row[property->position], property->key).n;
  PlmLogical best = PLM_NO;
  if (n > 0 && !planarium_limits_poll (comparison->terms.pool->limits))
    return PLM_UNKNOWN;
  for (choices[n] = 0; choices[n] < MAX (n_values, 1) && best != PLM_YES; choices[n]++)
    {
      PlmLogical truth = compare_any (evaluation, comparison, choices, n + 1);

      best = MAX (best, truth);
    }
  return best;
}

static PlmValue
evaluate (Evaluation *evaluation, const PlmCondition *condition)
{
  if (condition->constant != NULL)
    return *condition->constant;
  if (condition->several != NULL)
    return plm_value_of_truth (compare_any (evaluation, condition, g_newa (guint32, condition->several->len), 0));
  if (condition->left != NULL)
    return apply (evaluation, condition);
  if (condition->kind <= PLANARIUM_EXPRESSION_SLOT)
    return plm_value_of_term (&evaluation->scratch, term_of (condition, evaluation->row));
  if (condition->kind != PLANARIUM_EXPRESSION_PROPERTY)
    return plm_value_of_truth (test_node (condition, evaluation->row[condition->position]));
  return plm_value_of_property (
      &evaluation->scratch, condition->expression, evaluation->row[condition->position], condition->key,
      evaluation->choices != NULL && !condition->is_plain ? evaluation->choices[condition->choice]
                                                          : MAX (condition->expression->index, 1) - 1);
}

/* The quick form of a number that the graph or the query holds, or of arithmetic on those. It may not fit. */
static PlmDecimal
quick_number (const PlmCondition *operand, const PlanariumTerm *row)
{
  const PlanariumGraph *graph = operand->terms.graph;

  if (operand->constant != NULL)
    return operand->constant->kind == PLANARIUM_VALUE_NUMBER && operand->constant->number_type < PLM_NUMBER_FLOAT
               ? operand->constant->decimal
               : (PlmDecimal){ 0 };
  if (operand->is_plain)
    {
      guint32 value = term_of (operand, row) - plm_graph_first_value (graph);

      return value < graph->values.count ? graph->decimals[value] : (PlmDecimal){ 0 };
    }
  if (!plm_expression_is_arithmetic (operand->expression)
      || operand->expression->semantics != PLANARIUM_SEMANTICS_NATIVE)
    return (PlmDecimal){ 0 };

  PlmDecimal left = quick_number (operand->left, row);
  if (operand->right == NULL)
    return plm_decimal_subtract ((PlmDecimal){ .fits = TRUE }, left);
  return (operand->kind == PLANARIUM_EXPRESSION_ADD ? plm_decimal_add
          : operand->kind == PLANARIUM_EXPRESSION_SUBTRACT
              ? plm_decimal_subtract
              : plm_decimal_multiply) (left, quick_number (operand->right, row));
}

/* Two terms of one such kind are equal only if they are the same term. Of any other kind, it gives null. */
static PlanariumValueKind
identity_kind (const PlmCondition *operand, PlanariumTerm term)
{
  const PlanariumGraph *graph = operand->terms.graph;
  PlanariumValueKind kind = term < plm_graph_n_terms (graph) ? planarium_graph_kind (graph, term)
                            : operand->constant != NULL
                                ? planarium_pool_get_constant (operand->terms.pool, operand->expression->constant).kind
                                : PLANARIUM_VALUE_NULL;

  if (kind == PLANARIUM_VALUE_NODE)
    return term < graph->n_nodes ? kind : PLANARIUM_VALUE_NULL;
  return kind == PLANARIUM_VALUE_EDGE || (kind == PLANARIUM_VALUE_TEXT && term >= graph->n_nodes)
             ? kind
             : PLANARIUM_VALUE_NULL;
}

static int
compare_quickly (const PlmCondition *comparison, const PlanariumTerm *row)
{
  static const PlmLogical outcomes[][3] = {
    { PLM_NO, PLM_YES, PLM_NO },  { PLM_YES, PLM_NO, PLM_YES }, { PLM_YES, PLM_NO, PLM_NO },
    { PLM_YES, PLM_YES, PLM_NO }, { PLM_NO, PLM_NO, PLM_YES },  { PLM_NO, PLM_YES, PLM_YES },
  };
  const PlmLogical *by_sign = outcomes[comparison->kind - PLANARIUM_EXPRESSION_EQUAL] + 1;
  const PlmCondition *left = comparison->left, *right = comparison->right;
  PlmDecimal first = quick_number (left, row);
  PlmDecimal difference = first.fits ? plm_decimal_subtract (first, quick_number (right, row)) : first;

  if (difference.fits)
    return by_sign[(difference.digits > 0) - (difference.digits < 0)];
  if (!left->is_plain || !right->is_plain)
    return UNSETTLED;

  PlanariumTerm a = term_of (left, row), b = term_of (right, row);
  if (a == PLANARIUM_NONE || b == PLANARIUM_NONE)
    return PLM_UNKNOWN;
  if (comparison->kind > PLANARIUM_EXPRESSION_UNEQUAL || comparison->expression->semantics == PLANARIUM_SEMANTICS_XPATH)
    return UNSETTLED;

  PlanariumValueKind kind = identity_kind (left, a);
  return kind != PLANARIUM_VALUE_NULL && kind == identity_kind (right, b) ? (int) by_sign[a != b] : UNSETTLED;
}

/* Most conditions ask for labels, compare numbers or tell terms apart, and need no values. */
static int
test_quickly (const PlmCondition *condition, const PlanariumTerm *row)
{
  switch (condition->kind)
    {
    case PLANARIUM_EXPRESSION_HAS_LABEL:
    case PLANARIUM_EXPRESSION_IN_EXTENT:
      return test_node (condition, row[condition->position]);
    case PLANARIUM_EXPRESSION_IS_NULL:
      return !condition->left->is_plain                         ? UNSETTLED
             : term_of (condition->left, row) == PLANARIUM_NONE ? PLM_YES
                                                                : PLM_NO;
    case PLANARIUM_EXPRESSION_NOT:
      {
        int truth = test_quickly (condition->left, row);

        return truth != UNSETTLED ? PLM_YES - truth : truth;
      }
    case PLANARIUM_EXPRESSION_AND:
    case PLANARIUM_EXPRESSION_OR:
      {
        int decisive = condition->kind == PLANARIUM_EXPRESSION_AND ? PLM_NO : PLM_YES;
        int left = test_quickly (condition->left, row);
        int right = left == decisive ? left : test_quickly (condition->right, row);

        return right == decisive || right == UNSETTLED || left == PLM_YES - decisive ? right : left;
      }
    default:
      return plm_expression_is_comparison (condition->expression) ? compare_quickly (condition, row) : UNSETTLED;
    }
}

gboolean
plm_condition_holds (const PlmCondition *condition, const PlanariumTerm *row)
{
  int truth = test_quickly (condition, row);

  if (truth != UNSETTLED)
    return truth == PLM_YES;

  Evaluation evaluation = { .scratch = { condition->terms }, .row = row };
  PlmValue value = evaluate (&evaluation, condition);
  gboolean passes = plm_value_passes (&evaluation.scratch, condition->expression->semantics, &value);
  clear_evaluation (&evaluation);
  return passes;
}

/* Cypher makes another term of a whole number that is declared a float. */
static gboolean
gives_own_term (const PlmCondition *operand)
{
  const PlmProperty *properties = operand->terms.graph->properties;

  return operand->is_plain && operand->kind == PLANARIUM_EXPRESSION_PROPERTY && operand->key != PLANARIUM_NONE
         && (properties[operand->key].nodes.flags_seen | properties[operand->key].edges.flags_seen) == 0;
}

PlanariumTerm
plm_condition_term (const PlmCondition *condition, PlanariumSemantics semantics, const PlanariumTerm *row)
{
  if (gives_own_term (condition))
    return term_of (condition, row);

  Evaluation evaluation = { .scratch = { condition->terms }, .row = row };
  PlmValue value = evaluate (&evaluation, condition);
  PlanariumTerm term = plm_value_to_term (&evaluation.scratch, semantics, &value);

  clear_evaluation (&evaluation);
  return term;
}

/* Whether @part reads no other term of the row than *@only, which it sets if that is NULL. */
static gboolean
reads_only (const PlmCondition *part, const PlmCondition **only)
{
  if (part == NULL || part->constant != NULL)
    return TRUE;
  if (part->left != NULL)
    return reads_only (part->left, only) && reads_only (part->right, only);
  if (*only == NULL)
    *only = part;
  return (*only)->expression == part->expression && (part->kind == PLANARIUM_EXPRESSION_SLOT || gives_own_term (part));
}

const PlmCondition *
plm_operand_new (PlanariumArena *arena, PlmTerms terms, const PlanariumExpression *equality,
                 const PlanariumExpression *side, const guint *positions)
{
  PlmCondition *operand = planarium_arena_make (arena, PlmCondition, 1);

  *operand = (PlmCondition){ .expression = equality, .terms = terms, .left = compile (arena, terms, side, positions) };
  list_several (arena, operand, operand->left);
  if (!reads_only (operand->left, &operand->only_term))
    operand->only_term = NULL;
  return operand;
}

gboolean
plm_equality_is_identity (const PlanariumGraph *graph, const PlanariumExpression *equality)
{
  const PlanariumExpression *sides[] = { equality->left, equality->right };

  if (equality->kind != PLANARIUM_EXPRESSION_EQUAL || equality->semantics == PLANARIUM_SEMANTICS_XPATH)
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (sides); i++)
    if (sides[i]->kind != PLANARIUM_EXPRESSION_PROPERTY || sides[i]->index > 0
        || !is_plain_property (graph, sides[i], plm_dictionary_find (&graph->keys, sides[i]->name)))
      return FALSE;
  return TRUE;
}

PlanariumTerm
plm_operand_term (const PlmCondition *operand, const PlanariumTerm *row)
{
  return term_of (operand->left, row);
}

gboolean
plm_operand_has_several (const PlmCondition *operand)
{
  return operand->several != NULL;
}

/* What stands for a @value that was computed: a small integer itself, in the guise of a position, or else the term that
 * it was computed from. */
static PlanariumTerm
stand_in (const PlmCondition *operand, const PlanariumTerm *row, const PlmValue *value)
{
  enum
  {
    SMALL = 1 << 28
  };

  if (value->term == PLANARIUM_NONE && value->kind == PLANARIUM_VALUE_NUMBER && value->number_type < PLM_NUMBER_FLOAT
      && value->decimal.fits && value->decimal.scale == 0 && value->decimal.digits > -SMALL
      && value->decimal.digits < SMALL)
    return PLM_FIRST_POSITION + (guint32) (value->decimal.digits + SMALL);

  PlanariumTerm term = operand->only_term != NULL ? term_of (operand->only_term, row) : value->term;
  return plm_is_position (term) ? PLANARIUM_NONE : term;
}

static gboolean
find_key (const PlmCondition *operand, const PlanariumTerm *row, const guint32 *choices, PlmKey *key)
{
  Evaluation evaluation = { .scratch = { operand->terms }, .row = row, .choices = choices };
  PlmValue value = evaluate (&evaluation, operand->left);
  gboolean has_key = value.kind != PLANARIUM_VALUE_NULL || plm_value_is_mistake (&value);

  if (has_key)
    *key = (PlmKey){ .hash = plm_value_hash (&evaluation.scratch, operand->expression->semantics, &value),
                     .term = choices == NULL ? stand_in (operand, row, &value) : PLANARIUM_NONE };
  clear_evaluation (&evaluation);
  return has_key;
}

gboolean
plm_operand_key (const PlmCondition *operand, const PlanariumTerm *row, PlmKey *key)
{
  return find_key (operand, row, NULL, key);
}

/* The first @n of the @choices are made. */
static void
list_keys (const PlmCondition *operand, const PlanariumTerm *row, guint32 *choices, guint n, GArray *keys)
{
  PlmKey key;

  if (n < operand->several->len)
    {
      const PlmCondition *property = operand->several->pdata[n];
      guint32 n_values = plm_graph_values (property->terms.graph, row[property->position], property->key).n;

      for (choices[n] = 0; choices[n] < n_values && (n == 0 || planarium_limits_poll (operand->terms.pool->limits));
           choices[n]++)
        list_keys (operand, row, choices, n + 1, keys);
    }
  else if (find_key (operand, row, choices, &key))
    g_array_append_val (keys, key);
}

void
plm_operand_list_keys (const PlmCondition *operand, const PlanariumTerm *row, GArray *keys)
{
  list_keys (operand, row, g_newa (guint32, operand->several->len), 0, keys);
}

gboolean
plm_condition_decimal (const PlmCondition *operand, const PlanariumTerm *row, PlmDecimal *number)
{
  *number = quick_number (operand, row);
  if (number->fits)
    return TRUE;

  Evaluation evaluation = { .scratch = { operand->terms }, .row = row };
  PlmValue value = evaluate (&evaluation, operand);
  if (value.kind == PLANARIUM_VALUE_NUMBER && (value.text != NULL || value.number_type < PLM_NUMBER_FLOAT))
    *number = value.decimal;
  clear_evaluation (&evaluation);
  return value.kind == PLANARIUM_VALUE_NUMBER;
}

gboolean
plm_condition_rational (const PlmCondition *operand, const PlanariumTerm *row, mpq_t number)
{
  Evaluation evaluation = { .scratch = { operand->terms }, .row = row };
  PlmValue value = evaluate (&evaluation, operand);
  const char *text = value.kind == PLANARIUM_VALUE_NUMBER ? plm_number_text (&evaluation.scratch, &value) : NULL;

  if (text != NULL)
    plm_number_to_rational (text, number);
  clear_evaluation (&evaluation);
  return text != NULL;
}
