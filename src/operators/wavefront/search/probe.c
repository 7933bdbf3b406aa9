/* One step between two ends that the seed binds: a join that looks each edge up. */

#include "operators/wavefront/search/search.h"
#include "runtime/lists.h"
#include "runtime/window.h"

typedef struct
{
  PlmFilter filter;
  const PlmAdjacency *adjacency;
} Probe;

/* How many of the @edges lead to @target. It halves the list until one window holds the first. */
static inline guint32
count_edges (const PlmAdjacency *adjacency, PlmRange edges, PlanariumTerm target, guint64 *entries)
{
  static const PlmWindow positions = { 0, 1, 2, 3 };

  if (G_UNLIKELY (adjacency->has_parallel))
    edges = plm_adjacency_narrow (adjacency, edges, target);

  guint32 n = edges.end - edges.begin;
  *entries += MIN (n, PLM_WINDOW);
  if (G_UNLIKELY (adjacency->has_parallel))
    return n;
  for (; n > PLM_WINDOW; n -= n / 2, ++*entries)
    edges.begin += n / 2 & -(guint32) (adjacency->targets[edges.begin + n / 2 - 1] < target);

  PlmWindow matches =
      (PlmWindow) ((plm_window_at (adjacency->targets, adjacency->index.n_entries, edges.begin) == target)
                   & (positions < n));
  return (matches[0] | matches[1] | matches[2] | matches[3]) & 1;
}

static gboolean
has_edge (PlmFilter *filter, const PlanariumTerm *row)
{
  const PlmAdjacency *adjacency = ((Probe *) filter)->adjacency;
  guint32 n = count_edges (adjacency, plm_index_find (&adjacency->index, row[filter->registers[0]]),
                           row[filter->registers[1]], &filter->stage.work.adjacency_entries);

  filter->stage.walks += n;
  return n > 0;
}

/* The lists of a block of rows are found together. */
static guint32
sift_edges (PlmFilter *filter, const PlanariumTerm *ends, guint32 n, guint32 *kept)
{
  enum
  {
    BLOCK = 256
  };
  const PlmAdjacency adjacency = *((Probe *) filter)->adjacency;
  guint32 room[3 * BLOCK], n_kept = 0;
  guint64 walks = 0, entries = 0;

  for (guint32 first = 0; first < n; first += BLOCK)
    {
      PlmLists lists = plm_lists_find (&adjacency, ends + first, MIN (n - first, BLOCK), room);

      plm_lists_prefetch (&lists);
      for (guint32 i = 0; i < lists.n; i++)
        {
          guint32 row = kept[n_kept] = first + lists.owners[i];
          guint32 n_edges = count_edges (&adjacency, lists.ranges[i], ends[n + row], &entries);

          n_kept += n_edges > 0;
          walks += n_edges;
        }
    }
  filter->stage.walks += walks;
  filter->stage.work.adjacency_entries += entries;
  return n_kept;
}

PlmStream *
plm_open_probe (PlmExecution *execution, PlmNode node, const PlmMatcher *matcher, PlanariumArg wish)
{
  const PlmWavefront *wave = plm_wavefront (node.op);
  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), wish);
  Probe probe = {
    { .stage.figures = plm_node_figures (node), .keeps = has_edge, .sift = sift_edges, .reads_open = TRUE },
    matcher->moves->adjacency
  };
  guint ends[] = { plm_stream_register (stream, wave->start), plm_stream_register (stream, wave->end) };

  plm_stream_filter (stream, &probe.filter, sizeof probe, ends, 2);
  return wave->op.n_columns < stream->n_columns
             ? plm_stream_regroup (stream, wave->op.columns, wave->op.n_columns, wish)
             : stream;
}
