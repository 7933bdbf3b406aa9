/* Adds a finished graph to one that is being loaded. */

#include "formats/load.h"
#include "formats/save.h"

enum
{
  EDGES_PER_POLL = 1 << 14
};

static guint32
copy_value (PlmBuilder *builder, const PlmGraph *graph, PlmTerm value)
{
  const char *text = plm_graph_text (graph, value);

  return (plm_graph_kind (graph, value) == PLM_VALUE_NUMBER ? plm_builder_value : plm_builder_text) (builder, text,
                                                                                                     strlen (text));
}

static gboolean
copy_nodes (const PlmInput *input, const PlmGraph *graph, const guint32 *keys, PlmTerm *nodes, GError **error)
{
  for (PlmTerm node = 0; node < graph->n_nodes; node++)
    {
      const char *name = plm_dictionary_text (&graph->names, node);

      nodes[node] = (plm_graph_kind (graph, node) == PLM_VALUE_NODE ? plm_builder_node : plm_builder_literal) (
          input->builder, name, strlen (name));
    }
  for (guint32 key = 0; key < graph->keys.count; key++)
    for (guint32 i = 0; i < graph->properties[key].nodes.length; i++)
      {
        const PlmColumn *column = &graph->properties[key].nodes;

        if (column->values[i] != PLM_NONE
            && !plm_builder_set_node_property (input->builder, nodes[column->first + i], keys[key],
                                               copy_value (input->builder, graph, column->values[i])))
          return plm_fail_at (error, (PlmPlace){ input->path },
                              "the `%s` of the node `%s` contradicts an earlier file; load them apart",
                              plm_dictionary_text (&graph->keys, key), plm_graph_text (graph, column->first + i));
      }
  if (graph->root != PLM_NONE)
    plm_builder_root (input->builder);
  return TRUE;
}

gboolean
plm_merge_graph (const PlmInput *input, const PlmGraph *graph, GError **error)
{
  PlmBuilder *builder = input->builder;
  g_autofree PlmTerm *nodes = g_new0 (PlmTerm, (gsize) graph->n_nodes + 1);
  g_autofree guint32 *keys = g_new0 (guint32, graph->keys.count);

  for (guint32 key = 0; key < graph->keys.count; key++)
    keys[key] = plm_builder_key (builder, plm_dictionary_text (&graph->keys, key),
                                 strlen (plm_dictionary_text (&graph->keys, key)));
  if (!copy_nodes (input, graph, keys, nodes, error))
    return FALSE;
  for (PlmEdgeCursor at = { graph }; plm_edge_cursor_next (&at);)
    {
      const char *label = plm_dictionary_text (&graph->label_names, at.edge.label);

      if (at.term % EDGES_PER_POLL == 0 && !plm_limits_check (input->limits, error))
        return FALSE;
      plm_builder_add_edge (builder, nodes[at.edge.source], plm_builder_label (builder, label, strlen (label)),
                            nodes[at.edge.target]);
      for (guint32 key = PLM_KEY_LABEL + 1; key < graph->keys.count; key++)
        if (plm_graph_property (graph, at.term, key) != PLM_NONE)
          plm_builder_set_edge_property (builder, keys[key],
                                         copy_value (builder, graph, plm_graph_property (graph, at.term, key)));
    }
  return TRUE;
}
