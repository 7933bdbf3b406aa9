#include "graph/subgraph.h"

#include "base/bitset.h"
#include "base/text.h"
#include "graph/builder.h"
#include "graph/meta-level.h"

#include <string.h>

enum
{
  TEXT_WIDTH = 32
};

static void
copy_properties (PlmBuilder *builder, const PlmGraph *graph, PlmTerm owner, PlmTerm node, const guint64 *dropped_keys)
{
  for (guint32 key = node != PLM_NONE ? 0 : PLM_KEY_LABEL + 1; key < graph->keys.count; key++)
    {
      PlmTerm value = plm_graph_property (graph, owner, key);

      if (value == PLM_NONE || (dropped_keys != NULL && plm_bitset_has (dropped_keys, key)))
        continue;

      const char *name = plm_graph_text (graph, graph->properties[key].name), *text = plm_graph_text (graph, value);
      guint32 new_key = plm_builder_key (builder, name, strlen (name));
      guint32 new_value = (plm_graph_kind (graph, value) == PLM_VALUE_NUMBER ? plm_builder_value : plm_builder_text) (
          builder, text, strlen (text));
      if (node != PLM_NONE)
        plm_builder_set_node_property (builder, node, new_key, new_value);
      else
        plm_builder_set_edge_property (builder, new_key, new_value);
    }
}

/* @nodes gives each node of @graph its id in @part. */
static void
describe_alike (PlmGraph *part, const PlmGraph *graph, const PlmTerm *nodes)
{
  part->constraints = graph->constraints;
  if (graph->meta == NULL || graph->meta->mu == NULL)
    return;

  PlmMetaLevel *meta = plm_arena_copy (part->arena, PlmMetaLevel, graph->meta, 1);
  PlmTerm *mu = plm_arena_make (part->arena, PlmTerm, part->n_nodes);
  for (PlmTerm node = 0; node < graph->n_nodes; node++)
    if (nodes[node] != PLM_NONE)
      mu[nodes[node]] = graph->meta->mu[node];
  meta->mu = mu;
  part->meta = meta;
}

PlmGraph *
plm_subgraph (const PlmGraph *graph, const guint64 *dropped, const guint64 *dropped_keys, PlmLimits *limits,
              GError **error)
{
  g_autoptr (PlmBuilder) builder = plm_builder_new ();
  g_autofree PlmTerm *nodes = g_new (PlmTerm, graph->n_nodes + 1);

  for (PlmTerm node = 0; node < graph->n_nodes; node++)
    {
      const char *name = plm_graph_text (graph, node);

      nodes[node] = plm_bitset_has (dropped, node) ? PLM_NONE
                    : node == graph->root          ? plm_builder_root (builder)
                                                   : plm_builder_node (builder, name, strlen (name));
      if (nodes[node] != PLM_NONE)
        copy_properties (builder, graph, node, nodes[node], dropped_keys);
    }
  for (PlmTerm term = graph->n_nodes; term < plm_graph_first_value (graph); term++)
    {
      if (plm_bitset_has (dropped, term))
        continue;

      PlmEdge edge = plm_graph_edge (graph, term);
      const char *label = plm_graph_text (graph, graph->labels[edge.label].name);
      if (nodes[edge.source] == PLM_NONE || nodes[edge.target] == PLM_NONE)
        continue;
      plm_builder_add_edge (builder, nodes[edge.source], plm_builder_label (builder, label, strlen (label)),
                            nodes[edge.target]);
      copy_properties (builder, graph, term, PLM_NONE, dropped_keys);
    }

  PlmGraph *part = plm_builder_finish (builder, limits, error);
  if (part != NULL)
    describe_alike (part, graph, nodes);
  return part;
}

/* Appends a line for each property from @first_key on. */
static void
append_properties (GString *text, const PlmGraph *graph, PlmTerm owner, guint32 first_key)
{
  for (guint32 key = first_key; key < graph->keys.count; key++)
    {
      PlmTerm value = plm_graph_property (graph, owner, key);
      g_autofree char *shown = value != PLM_NONE ? plm_ellipsize (plm_graph_text (graph, value), TEXT_WIDTH) : NULL;

      if (shown != NULL)
        g_string_append_printf (text, "%s%s = %s", text->len > 0 ? "\n" : "",
                                plm_graph_text (graph, graph->properties[key].name), shown);
    }
}

PlmDiagram *
plm_draw_graph (const PlmGraph *graph, gboolean with_properties)
{
  PlmDiagram *diagram = plm_diagram_new (PLM_FLOW_RIGHT);
  g_autoptr (GString) text = g_string_new (NULL);

  for (PlmTerm term = 0; term < graph->n_nodes; term++)
    {
      g_autofree char *name = plm_ellipsize (plm_graph_text (graph, term), TEXT_WIDTH);
      PlmDiagramNode *node = plm_diagram_node (diagram, PLM_SHAPE_OVAL, name);

      g_string_truncate (text, 0);
      if (with_properties)
        append_properties (text, graph, term, PLM_KEY_LABEL);
      node->details = text->len > 0 ? plm_arena_strdup (diagram->arena, text->str) : NULL;
      node->key = plm_arena_printf (diagram->arena, "n%u", term);
    }
  for (PlmTerm term = graph->n_nodes; term < plm_graph_first_value (graph); term++)
    {
      PlmEdge edge = plm_graph_edge (graph, term);

      g_string_assign (text, plm_graph_text (graph, graph->labels[edge.label].name));
      if (with_properties)
        append_properties (text, graph, term, PLM_KEY_LABEL + 1);
      plm_diagram_edge (diagram, diagram->nodes->pdata[edge.source], diagram->nodes->pdata[edge.target], text->str)
          ->key = plm_arena_printf (diagram->arena, "e%u", term);
    }
  return diagram;
}
