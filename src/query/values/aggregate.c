/* Aggregates. None depends on the order of its rows, so every plan gives the same digits. */

#include "query/values/operations.h"

#include <math.h>

typedef struct
{
  PlmScratch scratch;
  PlanariumSemantics semantics;
  PlmWeightedTerm *entries;
  gsize n;
} Column;

static PlmValue
value_of_count (PlmScratch *scratch, guint64 count)
{
  return plm_value_of_number (plm_scratch_keep (scratch, g_strdup_printf ("%" G_GUINT64_FORMAT, count)),
                              PLM_NUMBER_INTEGER);
}

static guint64
count (const Column *column)
{
  guint64 total = 0;

  for (gsize i = 0; i < column->n; i++)
    total += column->entries[i].weight;
  return total;
}

/* The quick form of a number among the graph's properties. It does not fit for any other term. */
static inline PlmDecimal
decimal_of (const PlanariumGraph *graph, PlanariumTerm term)
{
  guint32 value = term - plm_graph_first_value (graph);

  return value < graph->values.count ? graph->decimals[value] : (PlmDecimal){ 0 };
}

/* Adds to *@sum, if the result fits. */
static gboolean
add_quickly (PlmDecimal *sum, PlmDecimal number, guint64 weight)
{
  PlmDecimal more = plm_decimal_add (
      *sum, plm_decimal_multiply (number, (PlmDecimal){ .digits = (gint64) weight, .fits = weight <= G_MAXINT64 }));

  if (more.fits)
    *sum = more;
  return more.fits;
}

/* Adds @value to the canonical text *@total. Returns what that gives, which may be no number. */
static PlanariumValueKind
add_exactly (PlmScratch *scratch, char **total, PlmValue value)
{
  PlmValue before = plm_value_of_number (*total, PLM_NUMBER_DECIMAL);

  value = plm_value_calculate (scratch, PLANARIUM_SEMANTICS_NATIVE, '+', &value, &before);
  if (value.kind == PLANARIUM_VALUE_NUMBER)
    {
      char *text = g_strdup (plm_number_text (scratch, &value));

      g_free (*total);
      *total = text;
    }
  plm_scratch_clear (scratch);
  return value.kind;
}

/* The finite numbers are added exactly, and rounded once. */
static PlmValue
sum (Column *column)
{
  PlmScratch *scratch = &column->scratch;
  g_autofree char *total = g_strdup ("0");
  PlmValue quick = plm_value_of_integer (0);
  PlmNumberType type = PLM_NUMBER_INTEGER;
  double special = 0;

  for (const PlmWeightedTerm *entry = column->entries; entry < column->entries + column->n; entry++)
    {
      if (add_quickly (&quick.decimal, decimal_of (scratch->terms.graph, entry->term), entry->weight))
        continue;

      PlmValue value = plm_value_of_term (scratch, entry->term);
      if (value.kind != PLANARIUM_VALUE_NUMBER)
        return plm_value_mistake (column->semantics, "sum() and avg() take numbers");
      type = MAX (type, value.number_type);
      if (value.text == NULL || g_str_has_suffix (value.text, PLM_INFINITY))
        {
          type = MAX (type, PLM_NUMBER_FLOAT);
          special += plm_number_real (&value);
        }
      else if (!add_quickly (&quick.decimal, value.decimal, entry->weight))
        {
          PlmValue weight = value_of_count (scratch, entry->weight);

          if (add_exactly (scratch, &total,
                           plm_value_calculate (scratch, PLANARIUM_SEMANTICS_NATIVE, '*', &value, &weight))
              != PLANARIUM_VALUE_NUMBER)
            return plm_value_null ();
        }
    }
  if (quick.decimal.scale > 0)
    type = MAX (type, quick.number_type = PLM_NUMBER_DECIMAL);
  if (add_exactly (scratch, &total, quick) != PLANARIUM_VALUE_NUMBER)
    return plm_value_null ();

  PlmValue exact = plm_value_of_number (plm_scratch_keep (scratch, g_steal_pointer (&total)), type);
  if (column->semantics == PLANARIUM_SEMANTICS_CYPHER && type != PLM_NUMBER_INTEGER)
    type = PLM_NUMBER_DOUBLE;
  return type >= PLM_NUMBER_FLOAT ? plm_value_of_real (plm_number_real (&exact) + special, type) : exact;
}

static PlmValue
average (Column *column)
{
  gboolean in_cypher = column->semantics == PLANARIUM_SEMANTICS_CYPHER;
  PlmValue total = sum (column), n = value_of_count (&column->scratch, count (column));

  if (column->n == 0 || total.kind == PLANARIUM_VALUE_NULL)
    return in_cypher && total.kind != PLANARIUM_VALUE_NULL ? plm_value_null () : total;
  if (in_cypher)
    n.number_type = PLM_NUMBER_DOUBLE;
  return plm_value_calculate (&column->scratch, column->semantics, '/', &total, &n);
}

/* Terms that tie, such as 1 and 1.0, go by their spelling. */
static int
compare_terms (gconstpointer a, gconstpointer b, gpointer data)
{
  Column *column = data;
  PlanariumTerm first = ((const PlmWeightedTerm *) a)->position, second = ((const PlmWeightedTerm *) b)->position;

  if (first != second)
    return first < second ? -1 : 1;

  const PlanariumGraph *graph = column->scratch.terms.graph;
  PlmDecimal difference = plm_decimal_subtract (decimal_of (graph, ((const PlmWeightedTerm *) a)->term),
                                                decimal_of (graph, ((const PlmWeightedTerm *) b)->term));
  if (difference.fits && difference.digits != 0)
    return difference.digits < 0 ? -1 : 1;

  g_auto (PlmScratch) scratch = { column->scratch.terms };
  PlmValue x = plm_value_of_term (&scratch, ((const PlmWeightedTerm *) a)->term);
  PlmValue y = plm_value_of_term (&scratch, ((const PlmWeightedTerm *) b)->term);
  int sign = plm_value_order (column->semantics, &x, &y);

  return sign != 0 ? sign : (int) x.number_type - (int) y.number_type;
}

static PlanariumTerm
extreme (Column *column, int direction)
{
  const PlmWeightedTerm *best = NULL;

  for (gsize i = 0; i < column->n; i++)
    if (best == NULL || direction * compare_terms (&column->entries[i], best, column) > 0)
      best = &column->entries[i];
  return best != NULL ? best->term : PLANARIUM_NONE;
}

static PlanariumTerm
collect (Column *column)
{
  PlanariumLimits *limits = column->scratch.terms.pool->limits;
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (PlanariumTerm));
  guint64 n = count (column);

  if (!plm_limits_reserve (limits, MIN (n, G_MAXINT) * PLM_BYTES_PER_ITEM))
    return PLANARIUM_NONE;
  for (gsize i = 0; i < column->n; i++)
    for (guint64 k = 0; k < column->entries[i].weight; k++)
      g_array_append_val (items, column->entries[i].term);
  return plm_terms_make_sequence (column->scratch.terms, PLANARIUM_VALUE_LIST, (const PlanariumTerm *) items->data,
                                  items->len);
}

/* In SPARQL a row without a value spoils a sum. All else skips it. */
static void
select_entries (Column *column, const PlanariumAggregate *aggregate)
{
  gboolean adds = aggregate->function == PLANARIUM_AGGREGATE_SUM || aggregate->function == PLANARIUM_AGGREGATE_AVG;
  gboolean skips =
      aggregate->column != PLANARIUM_NO_COLUMN && !(adds && column->semantics == PLANARIUM_SEMANTICS_SPARQL);
  PlmWeightedTerm *entries = column->entries;
  gboolean ascend = TRUE;
  gsize n = 0;

  for (gsize i = 1; aggregate->distinct && i < column->n; i++)
    ascend &= entries[i - 1].term <= entries[i].term;

  g_autoptr (GHashTable) seen = ascend ? NULL : g_hash_table_new (NULL, NULL);
  for (gsize i = 0; i < column->n; i++)
    if ((entries[i].term != PLANARIUM_NONE || !skips)
        && (!aggregate->distinct
            || (ascend ? n == 0 || entries[n - 1].term != entries[i].term
                       : g_hash_table_add (seen, GUINT_TO_POINTER (entries[i].term)))))
      {
        entries[n] = entries[i];
        entries[n++].weight = aggregate->distinct ? 1 : entries[i].weight;
      }
  column->n = n;
}

PlanariumTerm
plm_aggregate (PlmTerms terms, PlanariumSemantics semantics, const PlanariumAggregate *aggregate,
               PlmWeightedTerm *weighted, gsize n)
{
  Column column = { .scratch = { terms }, .semantics = semantics, .entries = weighted, .n = n };

  if (aggregate->function == PLANARIUM_AGGREGATE_COLLECT)
    g_qsort_with_data (weighted, (gint) n, sizeof *weighted, compare_terms, &column);
  select_entries (&column, aggregate);
  if (aggregate->function == PLANARIUM_AGGREGATE_MIN || aggregate->function == PLANARIUM_AGGREGATE_MAX)
    return extreme (&column, aggregate->function == PLANARIUM_AGGREGATE_MIN ? -1 : 1);
  if (aggregate->function == PLANARIUM_AGGREGATE_COLLECT)
    return collect (&column);

  PlmValue value = aggregate->function == PLANARIUM_AGGREGATE_SUM   ? sum (&column)
                   : aggregate->function == PLANARIUM_AGGREGATE_AVG ? average (&column)
                                                                    : value_of_count (&column.scratch, count (&column));
  PlanariumTerm term = plm_value_to_term (&column.scratch, semantics, &value);
  plm_scratch_clear (&column.scratch);
  return term;
}

PlanariumTerm
plm_term_of_count (PlmTerms terms, PlanariumSemantics semantics, const char *digits)
{
  g_auto (PlmScratch) scratch = { .terms = terms };
  PlmValue count = plm_value_of_number (digits, PLM_NUMBER_INTEGER);

  return plm_value_to_term (&scratch, semantics, &count);
}
