/* From terms to values, and back. */

#include "query/values/value.h"

#include <math.h>

gpointer
plm_scratch_keep (PlmScratch *scratch, gpointer block)
{
  scratch->blocks = g_slist_prepend (scratch->blocks, block);
  return block;
}

void
plm_scratch_clear (PlmScratch *scratch)
{
  if (scratch->blocks != NULL)
    g_slist_free_full (g_steal_pointer (&scratch->blocks), g_free);
}

PlmValue
plm_value_sequence (PlmScratch *scratch, PlanariumValueKind kind, guint32 n, PlmValue **items)
{
  *items = plm_scratch_keep (scratch, g_new0 (PlmValue, (gsize) n + 1));
  return (PlmValue){ .kind = kind, .term = PLANARIUM_NONE, .n_items = n, .items = *items };
}

static gboolean
has_type (PlmLiteral literal, const char *datatype)
{
  return plm_span_equal (literal.type, plm_span (datatype));
}

static PlmNumberType
number_type_of (PlmLiteral literal)
{
  for (PlmNumberType type = PLM_NUMBER_DECIMAL; type <= PLM_NUMBER_DOUBLE; type++)
    if (has_type (literal, plm_number_datatype (type)))
      return type;
  return strpbrk (literal.value, ".e") != NULL ? PLM_NUMBER_DECIMAL : PLM_NUMBER_INTEGER;
}

/* Some literals that are stored as texts have other values. */
static PlmValue
value_of_text (PlmLiteral literal)
{
  static const char *const truths[] = { "false", "true", "0", "1" }, *const specials[] = { "NaN", "INF", "+INF",
                                                                                           "-INF" };
  static const double reals[] = { NAN, INFINITY, INFINITY, -INFINITY };

  for (gsize i = 0; literal.type.length > 0 && i < G_N_ELEMENTS (truths); i++)
    if (g_str_equal (literal.value, truths[i]) && has_type (literal, PLM_XSD "boolean"))
      return plm_value_of_boolean (i % 2 == 1);
    else if (g_str_equal (literal.value, specials[i]) && number_type_of (literal) >= PLM_NUMBER_FLOAT)
      return plm_value_of_real (reals[i], number_type_of (literal));
  return (PlmValue){ .kind = PLANARIUM_VALUE_TEXT, .text = literal.value, .type = literal.type };
}

static PlmValue
value_of_sequence (PlmScratch *scratch, PlanariumValueKind kind, PlanariumTerm term)
{
  guint32 n;
  g_autofree PlanariumTerm *terms = plm_terms_items (scratch->terms, term, &n);
  PlmValue *items, sequence = plm_value_sequence (scratch, kind, n, &items);

  for (guint32 i = 0; i < n; i++)
    items[i] = plm_value_of_term (scratch, terms[i]);
  return sequence;
}

static PlmValue
read_term (PlmScratch *scratch, PlanariumTerm term)
{
  if (plm_is_position (term))
    return plm_value_of_integer (term - PLM_FIRST_POSITION);

  const PlanariumGraph *graph = scratch->terms.graph;
  guint32 value = term - plm_graph_first_value (graph);
  if (value < graph->values.count && graph->decimals[value].fits)
    return (PlmValue){ .kind = PLANARIUM_VALUE_NUMBER,
                       .text = planarium_graph_text (graph, term),
                       .number_type = graph->decimals[value].scale > 0 ? PLM_NUMBER_DECIMAL : PLM_NUMBER_INTEGER,
                       .decimal = graph->decimals[value] };

  PlmLiteral literal = plm_terms_literal (scratch->terms, term);
  switch (literal.kind)
    {
    case PLANARIUM_VALUE_NUMBER:
      return plm_value_of_number (literal.value, number_type_of (literal));
    case PLANARIUM_VALUE_TEXT:
      return value_of_text (literal);
    case PLANARIUM_VALUE_TRUTH:
      return plm_value_of_boolean (*literal.value == 't');
    case PLANARIUM_VALUE_LIST:
    case PLANARIUM_VALUE_PATH:
      return value_of_sequence (scratch, literal.kind, term);
    default:
      return plm_value_of_kind (literal.kind, literal.value);
    }
}

PlmValue
plm_value_of_term (PlmScratch *scratch, PlanariumTerm term)
{
  PlmValue value = read_term (scratch, term);

  value.term = term;
  return value;
}

static PlmValue
cypher_property (PlmScratch *scratch, PlmValueSet values)
{
  if (values.n == 0 || plm_values_flagged (values, 0, PLM_FLAG_IMPLIED))
    return plm_value_null ();
  if (values.n > 1 || plm_values_flagged (values, 0, PLM_FLAG_LISTED))
    return plm_value_mistake (PLANARIUM_SEMANTICS_CYPHER,
                              "a property that holds an array or several values is not supported "
                              "in Cypher; test it in a native query");

  PlmValue value = plm_value_of_term (scratch, values.terms[0]);
  if (plm_values_flagged (values, 0, PLM_FLAG_TRUTH))
    return plm_value_of_boolean (*value.text == 't');
  if (plm_values_flagged (values, 0, PLM_FLAG_FLOAT) && value.kind == PLANARIUM_VALUE_NUMBER)
    return plm_value_of_number (value.text, PLM_NUMBER_DOUBLE);
  return value;
}

PlmValue
plm_value_of_property (PlmScratch *scratch, const PlanariumExpression *property, PlanariumTerm owner, guint32 key,
                       guint32 index)
{
  const PlanariumGraph *graph = scratch->terms.graph;

  if (property->semantics == PLANARIUM_SEMANTICS_XPATH
      && (key != PLANARIUM_NONE || g_str_equal (property->name, PLM_STRING_VALUE)))
    {
      PlmSpan wording = plm_graph_wording (graph, owner, key);

      return wording.text == NULL
                 ? plm_value_null ()
                 : plm_value_of_kind (PLANARIUM_VALUE_TEXT,
                                      plm_scratch_keep (scratch, g_strndup (wording.text, wording.length)));
    }

  PlmValueSet values = plm_graph_values (graph, owner, key);
  if (property->semantics == PLANARIUM_SEMANTICS_CYPHER)
    return cypher_property (scratch, values);
  return plm_value_of_term (scratch, index < values.n ? values.terms[index] : PLANARIUM_NONE);
}

static gboolean
report (const PlmScratch *scratch, const PlmValue *value)
{
  if (plm_value_is_mistake (value) && scratch->terms.pool->limits != NULL)
    planarium_limits_stop (scratch->terms.pool->limits, PLANARIUM_ERROR_INPUT, "%s", value->text);
  return value->kind != PLANARIUM_VALUE_NULL;
}

gboolean
plm_value_passes (const PlmScratch *scratch, PlanariumSemantics semantics, const PlmValue *value)
{
  PlmValue condition = plm_value_as_condition (semantics, value);

  return report (scratch, &condition) && condition.truth;
}

static PlanariumTerm
make_literal (const PlmScratch *scratch, const char *form, const char *datatype)
{
  g_autoptr (GString) name = g_string_new (NULL);

  plm_literal_name (name, plm_span (form), datatype, NULL);
  return plm_terms_make (scratch->terms, PLANARIUM_VALUE_NODE, name->str);
}

/* Outside RDF a number has no type, and only a whole float needs one. */
static PlanariumTerm
make_number (PlmScratch *scratch, PlanariumSemantics semantics, const PlmValue *number)
{
  const char *text = semantics != PLANARIUM_SEMANTICS_SPARQL ? plm_number_text (scratch, number) : NULL;

  if (text != NULL && (number->number_type < PLM_NUMBER_FLOAT || strpbrk (text, ".e") != NULL))
    return plm_terms_make (scratch->terms, PLANARIUM_VALUE_NUMBER, text);
  return make_literal (scratch, text != NULL ? text : plm_number_form (scratch, number),
                       plm_number_datatype (number->number_type));
}

static PlanariumTerm
make_sequence (PlmScratch *scratch, PlanariumSemantics semantics, const PlmValue *sequence)
{
  g_autofree PlanariumTerm *terms = g_new0 (PlanariumTerm, (gsize) sequence->n_items + 1);

  for (guint32 i = 0; i < sequence->n_items; i++)
    terms[i] = plm_value_to_term (scratch, semantics, &sequence->items[i]);
  return plm_terms_make_sequence (scratch->terms, sequence->kind, terms, sequence->n_items);
}

PlanariumTerm
plm_value_to_term (PlmScratch *scratch, PlanariumSemantics semantics, const PlmValue *value)
{
  if (!report (scratch, value) || value->term != PLANARIUM_NONE)
    return value->term;
  if (value->kind == PLANARIUM_VALUE_NUMBER)
    return make_number (scratch, semantics, value);
  if (value->kind == PLANARIUM_VALUE_LIST || value->kind == PLANARIUM_VALUE_PATH)
    return make_sequence (scratch, semantics, value);

  const char *text = value->kind != PLANARIUM_VALUE_TRUTH ? value->text : value->truth ? "true" : "false";
  if (semantics == PLANARIUM_SEMANTICS_SPARQL && value->kind != PLANARIUM_VALUE_NODE)
    return make_literal (scratch, text, value->kind == PLANARIUM_VALUE_TRUTH ? PLM_XSD "boolean" : NULL);
  return plm_terms_make (scratch->terms, value->kind, text);
}
