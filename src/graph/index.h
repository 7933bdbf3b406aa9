/* Finds the entries of a key in a sorted array. It serves the graph's adjacency, views and joins alike.
 *
 * Where keys lie densely enough, a bitmap with running counts gives a key's rank in O(1), and the rank its entries.
 * Elsewhere the keys are kept, and searched. Either way memory follows the entries, not the range of the keys. */
#pragma once

#include "base/memory/sort.h"
#include <planarium/base.h>

typedef struct
{
  guint32 bits; /* which of 32 keys are there */
  guint32 rank; /* how many keys come before them */
} PlmIndexWord;

typedef struct
{
  guint32 n_entries, n_keys;
  guint32 first_word, n_words; /* no words: the sparse form */
  const PlmIndexWord *words;
  const guint32 *starts; /* by rank, and one more */
  const guint32 *keys;   /* in the sparse form, the key of each entry */
} PlmIndex;

typedef struct
{
  guint32 begin, end;
} PlmRange;

/* Indexes the @n sorted @keys, with a bitmap if that takes at most @budget bytes. O(n + budget). */
void plm_index_init (PlmIndex *index, PlanariumArena *arena, const guint32 *keys, guint32 n, gsize budget);

/* The same in steps, for ranges of the entries that share no word of 32 keys. If plm_index_prepare() returns TRUE, each
 * range must be filled in, given the @ranks of its keys. */
guint32 plm_index_count_keys (const guint32 *keys, PlmRange entries);
gboolean plm_index_prepare (PlmIndex *index, PlanariumArena *arena, const guint32 *keys, guint32 n, guint32 n_keys,
                            gsize budget);
void plm_index_fill (PlmIndex *index, const guint32 *keys, PlmRange entries, PlmRange ranks);

/* What a bitmap for the @n sorted @keys would take. */
gsize plm_index_bitmap_bytes (const guint32 *keys, guint32 n);
gsize plm_index_bytes (const PlmIndex *index);

PlmRange plm_index_search (const PlmIndex *index, guint32 key);

/* The entries of @key. O(1) with a bitmap, else O(log n). */
static inline PlmRange
plm_index_find (const PlmIndex *index, guint32 key)
{
  guint32 position = key / 32 - index->first_word;

  if (G_UNLIKELY (position >= index->n_words))
    return index->n_words == 0 ? plm_index_search (index, key) : (PlmRange){ 0, 0 };

  /* An absent key gets the empty range before its successor, which spares a branch. */
  PlmIndexWord word = index->words[position];
  guint32 rank = word.rank + (guint32) __builtin_popcount (word.bits & ((1U << key % 32) - 1));
  return (PlmRange){ index->starts[rank], index->starts[rank + (word.bits >> key % 32 & 1)] };
}

static inline guint32
plm_index_count (const PlmIndex *index, guint32 key)
{
  PlmRange entries = plm_index_find (index, key);

  return entries.end - entries.begin;
}

/* The entries of the keys from @first to @last. */
PlmRange plm_index_span (const PlmIndex *index, guint32 first, guint32 last);

/* Looks up the @n @keys. Writes the positions of those that have entries to @found, and their entries to @ranges.
 * Returns how many they are. Its loops are so short that many look-ups wait for memory at once. */
guint32 plm_index_find_all (const PlmIndex *index, const guint32 *keys, guint32 n, guint32 *found, PlmRange *ranges);

/* Writes the index's n_keys distinct keys, ascending. */
void plm_index_list_keys (const PlmIndex *index, guint32 *keys);

/* The key of the entry at @position. O(log n). */
guint32 plm_index_key_at (const PlmIndex *index, guint32 position);

/* A binary relation, sorted: the edges of one label in one direction, or a view. */
typedef struct
{
  PlmIndex index;
  const guint32 *targets;
  gboolean has_parallel; /* some pair occurs twice */
} PlmAdjacency;

/* Those of the @entries of one source that lead to @target. O(log degree). */
static inline PlmRange
plm_adjacency_narrow (const PlmAdjacency *adjacency, PlmRange entries, guint32 target)
{
  PlmRange found;

  found.begin = found.end = (guint32) plm_lower_bound (adjacency->targets, entries.begin, entries.end, target);
  while (found.end < entries.end && adjacency->targets[found.end] == target)
    found.end++;
  return found;
}

/* The entries that lead from @source to @target. */
static inline PlmRange
plm_adjacency_between (const PlmAdjacency *adjacency, guint32 source, guint32 target)
{
  return plm_adjacency_narrow (adjacency, plm_index_find (&adjacency->index, source), target);
}
