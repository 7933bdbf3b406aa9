#include "graph/statistics/closures.h"

#include "base/limits.h"
#include "base/memory/bitset.h"
#include "graph/statistics/store.h"
#include "graph/statistics/summaries.h"

typedef struct
{
  const PlanariumGraph *graph;
  PlmSide a, b;
} Sides;

enum
{
  BLOCK = 256
};

/* Writes the nodes that the @n @nodes lead to and that are not yet @seen to @fresh, and returns how many they are. */
static gsize
follow_block (const PlmAdjacency *edges, const guint32 *nodes, guint32 n, guint64 *seen, guint32 *fresh)
{
  guint32 found[BLOCK];
  PlmRange lists[BLOCK];
  gsize n_fresh = 0;

  n = plm_index_find_all (&edges->index, nodes, n, found, lists);
  for (guint32 i = 0; i < n; i++)
    __builtin_prefetch (edges->targets + lists[i].begin);
  for (guint32 i = 0; i < n; i++)
    for (guint32 at = lists[i].begin; at < lists[i].end; at++)
      {
        fresh[n_fresh] = edges->targets[at];
        n_fresh += plm_bitset_add (seen, edges->targets[at]);
      }
  return n_fresh;
}

static double
find_span (gpointer data)
{
  const Sides *sides = data;
  const PlmIndex *starts = &plm_side_adjacency (sides->graph, plm_side_inverse (sides->a))->index;
  const PlmAdjacency *edges = plm_side_adjacency (sides->graph, sides->b);
  g_autofree guint32 *queue = g_new0 (guint32, (gsize) starts->n_keys + plm_side_targets (sides->graph, sides->b) + 1);
  g_autofree guint64 *seen = plm_bitset_new (sides->graph->n_nodes);
  gsize n = starts->n_keys;

  plm_index_list_keys (starts, queue);
  for (gsize done = 0, size; (size = MIN (n - done, BLOCK)) > 0; done += size)
    n += follow_block (edges, queue + done, (guint32) size, seen, queue + n);
  return (double) (n - starts->n_keys);
}

double
plm_statistics_span (const PlanariumGraph *graph, PlmSide a, PlmSide b)
{
  return a == PLANARIUM_NONE ? plm_side_targets (graph, b)
                             : plm_statistics_number (graph, planarium_pack (a, b), find_span, &(Sides){ graph, a, b });
}

static double
count_below_root (gpointer data)
{
  const PlanariumGraph *graph = data;
  const PlmAdjacency *labels = plm_statistics_labels_at (graph, PLANARIUM_FORWARD);
  g_autofree guint32 *queue = g_new0 (guint32, (gsize) graph->n_nodes + 1);
  g_autofree guint64 *seen = plm_bitset_new (graph->n_nodes);
  gsize n = plm_bitset_add (seen, queue[0] = graph->root);

  for (gsize i = 0; i < n; i++)
    for (PlmRange own = plm_index_find (&labels->index, queue[i]); own.begin < own.end; own.begin++)
      {
        const PlmAdjacency *edges =
            plm_side_adjacency (graph, plm_side (labels->targets[own.begin], PLANARIUM_FORWARD));

        for (PlmRange range = plm_index_find (&edges->index, queue[i]); range.begin < range.end; range.begin++)
          n += plm_bitset_add (seen, queue[n] = edges->targets[range.begin]);
      }
  return (double) n - 1;
}

double
plm_statistics_below_root (const PlanariumGraph *graph)
{
  return plm_statistics_number (graph, planarium_pack (PLANARIUM_NONE, PLANARIUM_NONE), count_below_root,
                                (gpointer) graph);
}

static PlmHubs
find_hubs (const PlanariumGraph *graph, PlmSide b, PlanariumArena *arena)
{
  const PlmAdjacency *backwards = plm_side_adjacency (graph, plm_side_inverse (b));
  g_autofree guint32 *starts = g_new0 (guint32, backwards->index.n_keys + 1);
  g_autoptr (GArray) visits = g_array_new (FALSE, FALSE, sizeof (guint64));

  plm_index_list_keys (&backwards->index, starts);

  PlmHubs hubs = { .weight = plm_sample_visits (backwards, starts, backwards->index.n_keys, graph->n_nodes, visits) };
  guint32 *nodes = planarium_arena_make (arena, guint32, visits->len);
  planarium_sort ((guint64 *) visits->data, NULL, visits->len);
  hubs.pairs = hubs.collisions = visits->len * hubs.weight;

  /* A pair collides with itself. Those with others are told by the visits before it. */
  for (guint32 i = 0, earlier = 0; i < visits->len; i++)
    {
      nodes[i] = (guint32) g_array_index (visits, guint64, i);
      earlier = i > 0 && nodes[i] == nodes[i - 1] ? earlier + 1 : 0;
      hubs.collisions += 2.0 * earlier * hubs.weight * hubs.weight;
    }
  plm_index_init (&hubs.visits, arena, nodes, visits->len, 0);
  return hubs;
}

const PlmHubs *
plm_statistics_hubs (const PlanariumGraph *graph, PlmSide b)
{
  PlmStatistics *statistics = graph->statistics;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&statistics->lock);
  PlmHubs *hubs = g_hash_table_lookup (statistics->hubs, GUINT_TO_POINTER (b));

  if (hubs == NULL)
    {
      double start = plm_now_ms ();

      hubs = planarium_arena_make (statistics->arena, PlmHubs, 1);
      *hubs = find_hubs (graph, b, statistics->arena);
      g_hash_table_insert (statistics->hubs, GUINT_TO_POINTER (b), hubs);
      statistics->ms += plm_now_ms () - start;
    }
  return hubs;
}
