#include "graph/statistics/reach.h"

#include "base/memory/bitset.h"

enum
{
  MAX_STARTS = 1024,
  ENOUGH_SEARCHES = 32,
  MAX_WALKS = 1 << 14,
  WALKS_OF_ONE = 64 /* they are paid for by one query */
};

/* Lists the nodes that @start reaches in @queue, while it has walks @left. Returns how many they are. */
static guint32
search (const PlmAdjacency *edges, guint32 start, guint64 *seen, guint32 *queue, guint32 *left)
{
  guint32 n = 0;

  for (guint32 i = 0; i <= n; i++)
    for (PlmRange range = plm_index_find (&edges->index, i > 0 ? queue[i - 1] : start);
         range.begin<range.end && * left> 0; range.begin++, --*left)
      {
        queue[n] = edges->targets[range.begin];
        n += plm_bitset_add (seen, queue[n]);
      }
  for (guint32 i = 0; i < n; i++)
    seen[queue[i] / 64] = 0;
  return n;
}

static guint64
weigh (const PlmIndex *weights, const guint32 *nodes, guint32 n)
{
  guint64 sum = 0;

  for (guint32 i = 0; i < n; i++)
    sum += plm_index_count (weights, nodes[i]);
  return sum;
}

/* The position of the sample's start number @i, among @n. */
static guint32
spread (guint32 i, guint32 n)
{
  /* A prime close to 2³² over the golden ratio: its multiples spread evenly, wherever they stop. */
  static const guint32 STRIDE = 2654435761U;

  return n <= MAX_STARTS ? (guint32) ((guint64) i * STRIDE % n) : planarium_high ((guint64) (guint32) (i * STRIDE) * n);
}

PlmReach
plm_sample_reach (const PlmAdjacency *edges, const guint32 *starts, guint32 n, const PlmIndex *weights, guint32 n_nodes)
{
  g_autofree guint64 *seen = plm_bitset_new (n_nodes);
  g_autofree guint32 *queue = g_new0 (guint32, MAX_WALKS + 1);
  guint32 left = MAX_WALKS, n_tried = 0, n_fruitful = 0, n_found = 0;
  guint64 reached = 0;

  for (; n_tried < MIN (n, MAX_STARTS) && left > 0; n_tried++)
    {
      guint32 found = search (edges, starts[spread (n_tried, n)], seen, queue, &left);

      n_fruitful += found > 0;
      n_found += found;
      reached += weights != NULL ? weigh (weights, queue, found) : found;
    }
  return (PlmReach){ (double) reached / MAX (n_tried, 1) * n, MAX (1, (double) (MAX_WALKS - left) / MAX (n_found, 1)),
                     left == 0 && n_fruitful < ENOUGH_SEARCHES };
}

double
plm_sample_visits (const PlmAdjacency *edges, const guint32 *starts, guint32 n, guint32 n_nodes, GArray *visits)
{
  g_autofree guint64 *seen = plm_bitset_new (n_nodes);
  g_autofree guint32 *queue = g_new0 (guint32, MAX_WALKS + 1);
  guint32 left = MAX_WALKS, n_tried = 0;

  for (; n_tried < MIN (n, MAX_STARTS) && left > 0; n_tried++)
    for (guint32 i = 0, found = search (edges, starts[spread (n_tried, n)], seen, queue, &left); i < found; i++)
      g_array_append_vals (visits, &(guint64){ queue[i] }, 1);
  return left == 0 && n_tried < ENOUGH_SEARCHES ? 0 : (double) n / MAX (n_tried, 1);
}

PlmReach
plm_reach_of_node (const PlmAdjacency *edges, guint32 node)
{
  guint32 queue[WALKS_OF_ONE + 1] = { 0 }, left = WALKS_OF_ONE, found = 0;

  /* So few nodes are looked for in the queue, since a set would take time in proportion to the graph. */
  for (guint32 i = 0; i <= found && left > 0; i++)
    for (PlmRange range = plm_index_find (&edges->index, i > 0 ? queue[i - 1] : node);
         range.begin < range.end && left > 0; range.begin++, left--)
      {
        guint32 at = 0;

        for (queue[found] = edges->targets[range.begin]; queue[at] != queue[found];)
          at++;
        found += at == found;
      }
  return (PlmReach){ MAX (found, plm_index_count (&edges->index, node)),
                     MAX (1, (double) (WALKS_OF_ONE - left) / MAX (found, 1)), left == 0 };
}
