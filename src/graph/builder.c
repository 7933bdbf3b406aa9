#include "graph/builder.h"

#include "base/bitset.h"
#include "graph/literal.h"
#include "graph/name-cache.h"
#include "graph/statistics.h"

#include <string.h>

/* An index may take this much bitmap for each edge. Beyond that, all labels share a fixed allowance. */
enum
{
  BITMAP_BYTES_PER_EDGE = 2,
  BITMAP_ALLOWANCE = 2 << 20
};

/* The edges of one label, in order of arrival. */
typedef struct
{
  guint64 *pairs;
  gsize length, capacity;
  GArray *properties; /* of EdgeProperty, or NULL */
} Edges;

typedef struct
{
  guint32 edge; /* its place among its label's, and later its term */
  guint32 key, value;
} EdgeProperty;

struct PlmBuilder
{
  PlmGraph *graph;
  GArray *edges;            /* of Edges, by label */
  GPtrArray *node_columns;  /* by key: an array, by node, of the value's id plus 1 */
  GArray *suggested_labels; /* as a column is */
  PlmNameCache cache;
  guint32 last_label;
  gsize allowance;
  GString *scratch;
};

static void
clear_edges (gpointer data)
{
  Edges *edges = data;

  g_clear_pointer (&edges->pairs, g_free);
  g_clear_pointer (&edges->properties, g_array_unref);
}

PlmBuilder *
plm_builder_new (void)
{
  PlmBuilder *builder = g_new0 (PlmBuilder, 1);
  PlmArena *arena = plm_arena_new ();
  PlmGraph *graph = builder->graph = plm_arena_make (arena, PlmGraph, 1);
  PlmDictionary *dictionaries[] = { &graph->names, &graph->label_names, &graph->keys, &graph->values };

  graph->arena = arena;
  graph->root = PLM_NONE;
  for (gsize i = 0; i < G_N_ELEMENTS (dictionaries); i++)
    plm_dictionary_init (plm_arena_adopt (arena, dictionaries[i], (GDestroyNotify) plm_dictionary_clear));
  builder->edges = g_array_new (FALSE, TRUE, sizeof (Edges));
  g_array_set_clear_func (builder->edges, clear_edges);
  builder->node_columns = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  builder->suggested_labels = g_array_new (FALSE, TRUE, sizeof (guint32));
  builder->allowance = BITMAP_ALLOWANCE;
  builder->scratch = g_string_new (NULL);
  plm_builder_key (builder, "label", strlen ("label"));
  return builder;
}

void
plm_builder_free (PlmBuilder *builder)
{
  plm_graph_free (builder->graph);
  g_array_unref (builder->edges);
  g_ptr_array_unref (builder->node_columns);
  g_array_unref (builder->suggested_labels);
  plm_name_cache_clear (&builder->cache);
  g_string_free (builder->scratch, TRUE);
  g_free (builder);
}

PlmTerm
plm_builder_node (PlmBuilder *builder, const char *text, gsize length)
{
  return plm_dictionary_add (&builder->graph->names, text, length);
}

PlmTerm
plm_builder_literal (PlmBuilder *builder, const char *name, gsize length)
{
  builder->graph->has_literals = TRUE;
  return plm_builder_node (builder, name, length);
}

void
plm_builder_nodes (PlmBuilder *builder, const PlmSpan *names, gsize n, PlmTerm *nodes)
{
  plm_name_cache_add_all (&builder->cache, &builder->graph->names, names, n, nodes);
}

guint32
plm_builder_label (PlmBuilder *builder, const char *text, gsize length)
{
  guint32 label = plm_dictionary_add (&builder->graph->label_names, text, length);

  if (label == builder->edges->len)
    {
      g_array_set_size (builder->edges, label + 1);
      plm_builder_text (builder, text, length);
    }
  return label;
}

guint32
plm_builder_key (PlmBuilder *builder, const char *text, gsize length)
{
  guint32 key = plm_dictionary_add (&builder->graph->keys, text, length);

  if (key == builder->node_columns->len)
    {
      g_ptr_array_add (builder->node_columns, g_array_new (FALSE, TRUE, sizeof (guint32)));
      plm_builder_text (builder, text, length);
    }
  return key;
}

static guint32
add_scratch_value (PlmBuilder *builder, char tag)
{
  g_string_prepend_c (builder->scratch, tag);
  return plm_dictionary_add (&builder->graph->values, builder->scratch->str, builder->scratch->len);
}

guint32
plm_builder_text (PlmBuilder *builder, const char *text, gsize length)
{
  g_string_append_len (g_string_truncate (builder->scratch, 0), text, (gssize) length);
  return add_scratch_value (builder, PLM_TAG_TEXT);
}

guint32
plm_builder_value (PlmBuilder *builder, const char *text, gsize length)
{
  if (plm_number_canonicalize (text, length, builder->scratch))
    return add_scratch_value (builder, PLM_TAG_NUMBER);
  return plm_builder_text (builder, text, length);
}

guint32
plm_builder_number (PlmBuilder *builder, const char *text, gsize length)
{
  static const char *const others[] = { "nan", "inf", "-inf", "+inf", "infinity", "-infinity", "+infinity", NULL };

  if (plm_number_canonicalize (text, length, builder->scratch)
      || plm_number_from_literal (text, length, builder->scratch))
    return add_scratch_value (builder, PLM_TAG_NUMBER);

  g_autofree char *word = g_ascii_strdown (text, (gssize) length);
  return g_strv_contains (others, word) ? plm_builder_text (builder, text, length) : PLM_NONE;
}

gboolean
plm_builder_is_number (const PlmBuilder *builder, guint32 value)
{
  return *plm_dictionary_text (&builder->graph->values, value) == PLM_TAG_NUMBER;
}

void
plm_builder_add_edge (PlmBuilder *builder, PlmTerm source, guint32 label, PlmTerm target)
{
  Edges *edges = &g_array_index (builder->edges, Edges, label);

  if (edges->length == edges->capacity)
    {
      edges->capacity = edges->capacity * 2 + 8;
      edges->pairs = g_renew (guint64, edges->pairs, edges->capacity);
    }
  edges->pairs[edges->length++] = plm_pack (source, target);
  builder->last_label = label;
}

PlmTerm
plm_builder_root (PlmBuilder *builder)
{
  return builder->graph->root = plm_builder_node (builder, "root", strlen ("root"));
}

guint32
plm_builder_degree (const PlmBuilder *builder, PlmTerm source, guint32 label)
{
  const Edges *edges = &g_array_index (builder->edges, Edges, label);
  guint32 degree = 0;

  for (gsize i = 0; i < edges->length; i++)
    degree += plm_high (edges->pairs[i]) == source;
  return degree;
}

void
plm_builder_add_triple (PlmBuilder *builder, const char *source, const char *label, const char *target)
{
  PlmTerm from = plm_builder_node (builder, source, strlen (source));
  PlmTerm to = plm_builder_node (builder, target, strlen (target));

  plm_builder_add_edge (builder, from, plm_builder_label (builder, label, strlen (label)), to);
}

void
plm_builder_set_edge_property (PlmBuilder *builder, guint32 key, guint32 value)
{
  Edges *edges = &g_array_index (builder->edges, Edges, builder->last_label);
  EdgeProperty property = { (guint32) edges->length - 1, key, value };

  if (edges->properties == NULL)
    edges->properties = g_array_new (FALSE, FALSE, sizeof (EdgeProperty));
  g_array_append_val (edges->properties, property);
}

static gboolean
set_cell (GArray *column, PlmTerm node, guint32 value)
{
  if (node >= column->len)
    g_array_set_size (column, node + 1);

  guint32 *cell = &g_array_index (column, guint32, node);
  if (*cell == 0)
    *cell = value + 1;
  return *cell == value + 1;
}

gboolean
plm_builder_set_node_property (PlmBuilder *builder, PlmTerm node, guint32 key, guint32 value)
{
  return set_cell (builder->node_columns->pdata[key], node, value);
}

void
plm_builder_suggest_label (PlmBuilder *builder, PlmTerm node, guint32 value)
{
  set_cell (builder->suggested_labels, node, value);
}

/* Sorts the edges, keeps one of those that are identical and bare, and tells the properties their edges' terms. */
static void
sort_edges (Edges *edges, PlmTerm first_edge)
{
  GArray *properties = edges->properties;
  gsize n = edges->length, n_described = properties != NULL ? n : 0;
  g_autofree guint32 *arrival = g_new (guint32, n_described);
  g_autofree PlmTerm *terms = g_new0 (PlmTerm, n_described);
  g_autofree guint64 *described = plm_bitset_new (n_described);
  guint64 last_bare = G_MAXUINT64;

  for (gsize i = 0; i < n_described; i++)
    arrival[i] = (guint32) i;
  for (guint i = 0; properties != NULL && i < properties->len; i++)
    plm_bitset_add (described, g_array_index (properties, EdgeProperty, i).edge);
  plm_sort (edges->pairs, arrival, n);
  edges->length = 0;
  for (gsize i = 0; i < n; i++)
    {
      if (i < n_described && plm_bitset_has (described, arrival[i]))
        terms[arrival[i]] = first_edge + (guint32) edges->length;
      else if (edges->pairs[i] == last_bare)
        continue;
      else
        last_bare = edges->pairs[i];
      edges->pairs[edges->length++] = edges->pairs[i];
    }
  for (guint i = 0; n_described > 0 && i < properties->len; i++)
    g_array_index (properties, EdgeProperty, i).edge = terms[g_array_index (properties, EdgeProperty, i).edge];
}

static void
build_side (PlmBuilder *builder, PlmAdjacency *side, const Edges *edges)
{
  guint32 n = (guint32) edges->length;
  g_autofree guint32 *sources = g_new (guint32, n);
  guint32 *targets = plm_arena_make (builder->graph->arena, guint32, n);

  for (guint32 i = 0; i < n; i++)
    {
      sources[i] = plm_high (edges->pairs[i]);
      targets[i] = plm_low (edges->pairs[i]);
      side->has_parallel |= i > 0 && edges->pairs[i] == edges->pairs[i - 1];
    }

  gsize budget = (gsize) n * BITMAP_BYTES_PER_EDGE, wanted = plm_index_bitmap_bytes (sources, n);
  if (wanted > budget && wanted - budget <= builder->allowance)
    {
      builder->allowance -= wanted - budget;
      budget = wanted;
    }
  plm_index_init (&side->index, builder->graph->arena, sources, n, budget);
  side->targets = targets;
}

static void
build_label (PlmBuilder *builder, PlmLabel *label, Edges *edges)
{
  label->first_edge = plm_graph_first_value (builder->graph);
  sort_edges (edges, label->first_edge);
  builder->graph->n_edges += (guint32) edges->length;
  build_side (builder, &label->sides[PLM_FORWARD], edges);
  for (gsize i = 0; i < edges->length; i++)
    edges->pairs[i] = plm_pack (plm_low (edges->pairs[i]), plm_high (edges->pairs[i]));
  plm_sort (edges->pairs, NULL, edges->length);
  build_side (builder, &label->sides[PLM_BACKWARD], edges);
  g_clear_pointer (&edges->pairs, g_free);
}

static void
describe_column (const PlmGraph *graph, PlmColumn *column)
{
  g_autofree guint64 *seen = plm_bitset_new (graph->values.count);

  for (guint32 i = 0; i < column->length; i++)
    {
      PlmTerm value = column->values[i];

      if (value == PLM_NONE)
        continue;
      column->n_distinct += plm_bitset_add (seen, value - plm_graph_first_value (graph));
      *(plm_graph_kind (graph, value) == PLM_VALUE_NUMBER ? &column->n_numbers : &column->n_texts) += 1;
    }
}

static void
build_node_column (PlmGraph *graph, PlmColumn *column, const GArray *cells)
{
  while (column->first < cells->len && g_array_index (cells, guint32, column->first) == 0)
    column->first++;
  column->length = cells->len - column->first;

  PlmTerm *values = plm_arena_make (graph->arena, PlmTerm, column->length);
  for (guint32 i = 0; i < column->length; i++)
    {
      guint32 cell = g_array_index (cells, guint32, column->first + i);

      values[i] = cell > 0 ? plm_graph_first_value (graph) + cell - 1 : PLM_NONE;
    }
  column->values = values;
}

static void
widen_edge_column (PlmGraph *graph, const EdgeProperty *property)
{
  PlmColumn *column = &graph->properties[property->key].edges;
  PlmTerm end = MAX (column->first + column->length, property->edge + 1);

  column->first = column->length > 0 ? MIN (column->first, property->edge) : property->edge;
  column->length = end - column->first;
}

static void
fill_edge_column (PlmGraph *graph, const EdgeProperty *property)
{
  PlmColumn *column = &graph->properties[property->key].edges;

  if (column->values == NULL)
    column->values =
        memset (plm_arena_make (graph->arena, PlmTerm, column->length), 0xff, column->length * sizeof (PlmTerm));
  ((PlmTerm *) column->values)[property->edge - column->first] = plm_graph_first_value (graph) + property->value;
}

static void
for_each_edge_property (PlmBuilder *builder, void (*visit) (PlmGraph *, const EdgeProperty *))
{
  for (guint label = 0; label < builder->edges->len; label++)
    {
      const GArray *properties = g_array_index (builder->edges, Edges, label).properties;

      for (guint i = 0; properties != NULL && i < properties->len; i++)
        visit (builder->graph, &g_array_index (properties, EdgeProperty, i));
    }
}

static void
build_properties (PlmBuilder *builder)
{
  PlmGraph *graph = builder->graph;

  graph->properties = plm_arena_make (graph->arena, PlmProperty, graph->keys.count);
  for (PlmTerm node = 0; node < builder->suggested_labels->len; node++)
    if (g_array_index (builder->suggested_labels, guint32, node) > 0)
      plm_builder_set_node_property (builder, node, PLM_KEY_LABEL,
                                     g_array_index (builder->suggested_labels, guint32, node) - 1);
  for_each_edge_property (builder, widen_edge_column);
  for_each_edge_property (builder, fill_edge_column);
  for (guint32 key = 0; key < graph->keys.count; key++)
    {
      PlmProperty *property = &graph->properties[key];

      property->name = plm_graph_find (graph, PLM_VALUE_TEXT, plm_dictionary_text (&graph->keys, key));
      build_node_column (graph, &property->nodes, builder->node_columns->pdata[key]);
      describe_column (graph, &property->nodes);
      describe_column (graph, &property->edges);
    }
  for (guint32 label = 0; label < plm_graph_n_labels (graph); label++)
    graph->labels[label].name =
        plm_graph_find (graph, PLM_VALUE_TEXT, plm_dictionary_text (&graph->label_names, label));
  graph->decimals = plm_arena_make (graph->arena, PlmDecimal, graph->values.count);
  for (guint32 id = 0; id < graph->values.count; id++)
    if (*plm_dictionary_text (&graph->values, id) == PLM_TAG_NUMBER)
      graph->decimals[id] = plm_decimal_from_text (plm_dictionary_text (&graph->values, id) + 1);
}

PlmGraph *
plm_builder_finish (PlmBuilder *builder, PlmLimits *limits, GError **error)
{
  PlmGraph *graph = builder->graph;
  guint64 terms = (guint64) graph->names.count + graph->values.count;

  for (guint label = 0; label < builder->edges->len; label++)
    terms += g_array_index (builder->edges, Edges, label).length;
  if (terms > 4000000000U)
    {
      plm_fail (error, PLM_ERROR_LIMIT, "the graph has more than the limit of 4,000,000,000 nodes, edges and values");
      return NULL;
    }
  plm_name_cache_clear (&builder->cache);
  graph->n_nodes = graph->names.count;
  graph->labels = plm_arena_make (graph->arena, PlmLabel, builder->edges->len);
  for (guint label = 0; label < builder->edges->len; label++)
    {
      if (!plm_limits_check (limits, error))
        return NULL;
      build_label (builder, &graph->labels[label], &g_array_index (builder->edges, Edges, label));
    }
  build_properties (builder);
  graph->statistics = plm_statistics_new (graph);
  return g_steal_pointer (&builder->graph);
}
