#include "operators/wavefront/search/front.h"

#include "runtime/window.h"

/* The inner loop of every large search. */
static inline guint32
visit_all (PlmFront *front, const PlanariumTerm *terms, guint32 n_terms)
{
  PlanariumTerm *queue = front->queue;
  guint64 *seen = front->seen;
  gsize n = front->n;

  for (guint32 i = 0; i < n_terms; i++)
    {
      PlanariumTerm term = terms[i];

      queue[n] = term;
      n += plm_bitset_add (seen, term);
    }
  front->n = (guint32) n;
  return n_terms;
}

enum
{
  MIN_BLOCK = 8,
  MAX_BLOCK = 256
};

/* The look-ups of a block wait for memory together, and its short lists are joined into one. */
static guint64
follow_block (const PlmAdjacency *adjacency, PlmTermList from, PlmFront *to)
{
  guint32 found[MAX_BLOCK], longer[MAX_BLOCK], n_longer = 0;
  PlmRange lists[MAX_BLOCK];
  PlanariumTerm joined[MAX_BLOCK * PLM_WINDOW];
  guint32 n = plm_index_find_all (&adjacency->index, from.terms, from.n, found, lists), n_joined = 0;

  for (guint32 i = 0; i < n; i++)
    {
      guint32 degree = lists[i].end - lists[i].begin;

      plm_window_store (joined + n_joined,
                        plm_window_at (adjacency->targets, adjacency->index.n_entries, lists[i].begin));
      n_joined += MIN (degree, PLM_WINDOW);
      longer[n_longer] = i;
      n_longer += degree > PLM_WINDOW;
    }

  guint64 walks = visit_all (to, joined, n_joined);
  for (guint32 i = 0; i < n_longer; i++)
    walks += visit_all (to, adjacency->targets + lists[longer[i]].begin + PLM_WINDOW,
                        lists[longer[i]].end - lists[longer[i]].begin - PLM_WINDOW);
  return walks;
}

/* Follows the first of the terms @from, which is at least one. Returns how many it has taken. */
static inline guint32
follow_some (const PlmAdjacency *adjacency, PlmTermList from, PlmFront *to, guint64 *walks)
{
  if (from.n >= MIN_BLOCK)
    {
      *walks += follow_block (adjacency, (PlmTermList){ from.terms, MIN (from.n, MAX_BLOCK) }, to);
      return MIN (from.n, MAX_BLOCK);
    }

  PlmRange edges = plm_index_find (&adjacency->index, from.terms[0]);
  *walks += visit_all (to, adjacency->targets + edges.begin, edges.end - edges.begin);
  return 1;
}

guint64
plm_front_follow (const PlmAdjacency *adjacency, PlmTermList from, PlmFront *to)
{
  guint64 walks = 0;

  for (guint32 done = 0; done < from.n;)
    done += follow_some (adjacency, (PlmTermList){ from.terms + done, from.n - done }, to, &walks);
  return walks;
}

guint64
plm_front_loop (const PlmAdjacency *adjacency, PlmFront *front, guint32 most)
{
  guint64 walks = 0;

  while (front->n - front->done - 1 < most - 1)
    front->done +=
        follow_some (adjacency, (PlmTermList){ front->queue + front->done, front->n - front->done }, front, &walks);
  return walks;
}

/* Each node not yet in @to looks for one edge that comes from @from. Returns how many it looked at. */
static guint64
pull (const PlmAdjacency *inverse, const PlmFront *from, PlmFront *to)
{
  const PlmIndex *index = &inverse->index;
  guint64 entries = 0;

  for (guint32 w = 0; w < index->n_words; w++)
    {
      PlanariumTerm first = (index->first_word + w) * 32;

      for (guint32 unseen = index->words[w].bits & ~(guint32) (to->seen[first / 64] >> first % 64); unseen != 0;
           unseen &= unseen - 1)
        {
          PlanariumTerm node = first + (guint32) __builtin_ctz (unseen);
          PlmRange edges = plm_index_find (index, node);
          guint32 first_edge = edges.begin;

          while (edges.begin < edges.end && !plm_bitset_has (from->seen, inverse->targets[edges.begin]))
            edges.begin++;
          entries += edges.begin - first_edge + (edges.begin < edges.end);
          if (edges.begin < edges.end)
            plm_front_visit (to, node);
        }
    }
  return entries;
}

guint64
plm_front_push_or_pull (const PlmMove *move, const PlmFront *from, PlmTermList fresh, PlmFront *to, guint64 *spared)
{
  enum
  {
    PULL_SHARE = 4
  };
  const PlmIndex *index = &move->adjacency->index;
  guint64 walks = 0;

  if (fresh.n < index->n_keys / (8 * PULL_SHARE))
    return plm_front_follow (move->adjacency, fresh, to);
  for (guint32 i = 0; i < fresh.n; i++)
    walks += plm_index_count (index, fresh.terms[i]);
  if (walks * PULL_SHARE
      < index->n_entries
            - (guint64) MIN (to->n, move->inverse->index.n_keys) * index->n_entries / move->inverse->index.n_keys)
    return plm_front_follow (move->adjacency, fresh, to);
  *spared += walks - pull (move->inverse, from, to);
  return walks;
}
