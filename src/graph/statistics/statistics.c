#include "graph/statistics/statistics.h"

#include "base/limits.h"
#include "graph/statistics/owners.h"
#include "graph/statistics/store.h"

typedef struct
{
  guint64 sides; /* first, for g_int64_hash() */
  PlmPairStatistics statistics;
} Pair;

typedef struct
{
  guint64 sides;
  PlmReach reach;
} Closure;

static void
free_statistics (gpointer data)
{
  PlmStatistics *statistics = data;

  g_hash_table_unref (statistics->pairs);
  g_hash_table_unref (statistics->closures);
  g_hash_table_unref (statistics->numbers);
  planarium_arena_free (statistics->arena);
  g_mutex_clear (&statistics->lock);
  g_free (statistics);
}

PlmStatistics *
plm_statistics_new (const PlanariumGraph *graph)
{
  PlmStatistics *statistics = g_new0 (PlmStatistics, 1);

  g_mutex_init (&statistics->lock);
  statistics->arena = planarium_arena_new ();
  statistics->pairs = g_hash_table_new (g_int64_hash, g_int64_equal);
  statistics->closures = g_hash_table_new (g_int64_hash, g_int64_equal);
  statistics->numbers = g_hash_table_new (g_int64_hash, g_int64_equal);
  statistics->hubs = planarium_arena_table (statistics->arena);
  statistics->owners = planarium_arena_table (statistics->arena);
  statistics->scans = planarium_arena_table (statistics->arena);
  statistics->summaries = planarium_arena_list (statistics->arena);
  statistics->max_degrees = planarium_arena_make (statistics->arena, guint32, (gsize) plm_graph_n_labels (graph) * 2);
  return planarium_arena_adopt (graph->arena, statistics, free_statistics);
}

static guint32 *
list_keys (const PlmIndex *index)
{
  guint32 *keys = g_new (guint32, (gsize) index->n_keys + 1);

  plm_index_list_keys (index, keys);
  return keys;
}

static PlmPairStatistics
count_pair (const PlmIndex *arriving, const PlmIndex *leaving)
{
  const PlmIndex *smaller = arriving->n_keys < leaving->n_keys ? arriving : leaving;
  g_autofree guint32 *nodes = list_keys (smaller);
  PlmPairStatistics pair = { 0 };

  for (guint32 i = 0; i < smaller->n_keys; i++)
    {
      guint32 in = plm_index_count (arriving, nodes[i]), out = plm_index_count (leaving, nodes[i]);

      if (in == 0 || out == 0)
        continue;
      pair.middle++;
      pair.one += in;
      pair.two += out;
      pair.walks += (guint64) in * out;
    }
  return pair;
}

PlmPairStatistics
plm_statistics_pair (const PlanariumGraph *graph, PlmSide a, PlmSide b)
{
  PlmStatistics *statistics = graph->statistics;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&statistics->lock);
  guint64 sides = (guint64) a * 2 * plm_graph_n_labels (graph) + b;
  Pair *pair = g_hash_table_lookup (statistics->pairs, &sides);

  if (pair == NULL)
    {
      double start = plm_now_ms ();

      pair = planarium_arena_make (statistics->arena, Pair, 1);
      pair->sides = sides;
      pair->statistics =
          count_pair (&plm_side_adjacency (graph, plm_side_inverse (a))->index, &plm_side_adjacency (graph, b)->index);
      g_hash_table_add (statistics->pairs, pair);
      statistics->ms += plm_now_ms () - start;
    }
  return pair->statistics;
}

static PlmReach
sample_from_sources (const PlanariumGraph *graph, PlmSide side, const PlmIndex *weights)
{
  const PlmAdjacency *edges = plm_side_adjacency (graph, side);
  g_autofree guint32 *sources = list_keys (&edges->index);

  return plm_sample_reach (edges, sources, edges->index.n_keys, weights, graph->n_nodes);
}

/* Down a hierarchy, a few searches reach nearly everything, and a sample misses them. Upwards it finds their pairs. */
static PlmReach
sample_closure (const PlanariumGraph *graph, PlmSide a, PlmSide b)
{
  gboolean descends = plm_side_targets (graph, b) > plm_side_sources (graph, b);

  if (a == PLANARIUM_NONE)
    return sample_from_sources (graph, descends ? plm_side_inverse (b) : b, NULL);

  PlmReach along = plm_sample_reach (plm_side_adjacency (graph, b), plm_side_adjacency (graph, a)->targets,
                                     plm_side_edges (graph, a), NULL, graph->n_nodes);
  if (!descends)
    return along;

  PlmReach upwards =
      sample_from_sources (graph, plm_side_inverse (b), &plm_side_adjacency (graph, plm_side_inverse (a))->index);
  upwards.arrivals = along.arrivals;
  return upwards.size > along.size || (along.at_least && !upwards.at_least) ? upwards : along;
}

PlmReach
plm_statistics_reach (const PlanariumGraph *graph, PlmSide a, PlmSide b)
{
  PlmStatistics *statistics = graph->statistics;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&statistics->lock);
  guint64 sides = (guint64) (PlmSide) (a + 1) * 2 * plm_graph_n_labels (graph) + b;
  Closure *closure = g_hash_table_lookup (statistics->closures, &sides);

  if (closure == NULL)
    {
      double start = plm_now_ms ();

      closure =
          planarium_arena_copy (statistics->arena, Closure, (&(Closure){ sides, sample_closure (graph, a, b) }), 1);
      g_hash_table_add (statistics->closures, closure);
      statistics->ms += plm_now_ms () - start;
    }
  return closure->reach;
}

guint32
plm_statistics_max_degree (const PlanariumGraph *graph, PlmSide side)
{
  PlmStatistics *statistics = graph->statistics;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&statistics->lock);

  if (statistics->max_degrees[side] == 0)
    {
      double start = plm_now_ms ();
      const PlmIndex *index = &plm_side_adjacency (graph, side)->index;
      g_autofree guint32 *nodes = list_keys (index);

      for (guint32 i = 0; i < index->n_keys; i++)
        statistics->max_degrees[side] = MAX (statistics->max_degrees[side], plm_index_count (index, nodes[i]));
      statistics->ms += plm_now_ms () - start;
    }
  return statistics->max_degrees[side];
}

void
plm_statistics_set_pair (const PlanariumGraph *graph, PlmSide a, PlmSide b, PlmPairStatistics known)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&graph->statistics->lock);
  Pair pair = { (guint64) a * 2 * plm_graph_n_labels (graph) + b, known };

  g_hash_table_add (graph->statistics->pairs, planarium_arena_copy (graph->statistics->arena, Pair, &pair, 1));
}

void
plm_statistics_set_max_degree (const PlanariumGraph *graph, PlmSide side, guint32 degree)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&graph->statistics->lock);

  graph->statistics->max_degrees[side] = degree;
}

static PlmAdjacency *
index_pairs (PlanariumArena *arena, guint64 *pairs, gsize n)
{
  g_autofree guint32 *sources = g_new0 (guint32, n + 1);
  guint32 *targets = planarium_arena_make (arena, guint32, n);
  PlmAdjacency *adjacency = planarium_arena_make (arena, PlmAdjacency, 1);

  planarium_sort (pairs, NULL, n);
  for (gsize i = 0; i < n; i++)
    {
      sources[i] = planarium_high (pairs[i]);
      targets[i] = planarium_low (pairs[i]);
    }
  plm_index_init (&adjacency->index, arena, sources, (guint32) n, G_MAXSIZE);
  adjacency->targets = targets;
  return adjacency;
}

static PlmAdjacency *
find_labels_at (const PlanariumGraph *graph, PlanariumDirection direction, PlanariumArena *arena)
{
  gsize n = 0;

  for (guint32 label = 0; label < plm_graph_n_labels (graph); label++)
    n += plm_side_sources (graph, plm_side (label, direction));

  g_autofree guint64 *pairs = g_new0 (guint64, n + 1);
  g_autofree guint32 *nodes = g_new0 (guint32, n + 1);

  for (guint32 label = 0, at = 0; label < plm_graph_n_labels (graph); label++)
    {
      const PlmIndex *index = &graph->labels[label].sides[direction].index;

      plm_index_list_keys (index, nodes);
      for (guint32 i = 0; i < index->n_keys; i++)
        pairs[at++] = planarium_pack (nodes[i], label);
    }
  return index_pairs (arena, pairs, n);
}

const PlmAdjacency *
plm_statistics_labels_at (const PlanariumGraph *graph, PlanariumDirection direction)
{
  PlmStatistics *statistics = graph->statistics;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&statistics->lock);

  if (statistics->labels_at[direction] == NULL)
    {
      double start = plm_now_ms ();

      statistics->labels_at[direction] = find_labels_at (graph, direction, statistics->arena);
      statistics->ms += plm_now_ms () - start;
    }
  return statistics->labels_at[direction];
}

static void
list_owners (const PlmColumn *column, guint32 key, GArray *pairs)
{
  for (guint32 cell = 0; cell < column->n_cells; cell++)
    if (column->values[cell] != PLANARIUM_NONE
        && (cell == 0 || plm_column_owner (column, cell) != plm_column_owner (column, cell - 1)))
      g_array_append_vals (pairs, &(guint64){ planarium_pack (plm_column_owner (column, cell), key) }, 1);
}

const PlmAdjacency *
plm_statistics_keys_at (const PlanariumGraph *graph)
{
  PlmStatistics *statistics = graph->statistics;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&statistics->lock);

  if (statistics->keys_at == NULL)
    {
      g_autoptr (GArray) pairs = g_array_new (FALSE, FALSE, sizeof (guint64));
      double start = plm_now_ms ();

      for (guint32 key = 0; key < graph->keys.count; key++)
        {
          list_owners (&graph->properties[key].nodes, key, pairs);
          list_owners (&graph->properties[key].edges, key, pairs);
        }
      statistics->keys_at = index_pairs (statistics->arena, (guint64 *) pairs->data, pairs->len);
      statistics->ms += plm_now_ms () - start;
    }
  return statistics->keys_at;
}

static PlmAdjacency *
find_owners (const PlmProperty *property, PlanariumArena *arena)
{
  const PlmColumn *columns[] = { &property->nodes, &property->edges };
  g_autofree guint64 *pairs = g_new (guint64, (gsize) property->nodes.n_cells + property->edges.n_cells + 1);
  gsize n = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    for (guint32 cell = 0; cell < columns[i]->n_cells; cell++)
      if (columns[i]->values[cell] != PLANARIUM_NONE)
        pairs[n++] = planarium_pack (columns[i]->values[cell], plm_column_owner (columns[i], cell));
  return index_pairs (arena, pairs, n);
}

enum
{
  SCANS_PER_INDEX = 16
};

static guint
count_scan (PlmStatistics *statistics, guint32 key)
{
  guint n = GPOINTER_TO_UINT (g_hash_table_lookup (statistics->scans, GUINT_TO_POINTER (key))) + 1;

  g_hash_table_insert (statistics->scans, GUINT_TO_POINTER (key), GUINT_TO_POINTER (n));
  return n;
}

const PlmAdjacency *
plm_statistics_owners (const PlanariumGraph *graph, guint32 key)
{
  PlmStatistics *statistics = graph->statistics;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&statistics->lock);
  PlmAdjacency *owners = g_hash_table_lookup (statistics->owners, GUINT_TO_POINTER (key));

  if (owners == NULL && count_scan (statistics, key) > SCANS_PER_INDEX)
    {
      double start = plm_now_ms ();

      owners = find_owners (&graph->properties[key], statistics->arena);
      g_hash_table_insert (statistics->owners, GUINT_TO_POINTER (key), owners);
      statistics->ms += plm_now_ms () - start;
    }
  return owners;
}

double
plm_statistics_ms (const PlanariumGraph *graph)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&graph->statistics->lock);

  return graph->statistics->ms;
}
