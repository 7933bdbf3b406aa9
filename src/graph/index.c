#include "graph/index.h"

#include "base/memory/pages.h"

/* The arrays of a larger index have left the nearer caches. */
enum
{
  CACHED_KEYS = 1 << 18
};

gsize
plm_index_bitmap_bytes (const guint32 *keys, guint32 n)
{
  return n > 0 ? (keys[n - 1] / 32 - keys[0] / 32 + 1) * sizeof (PlmIndexWord) : 0;
}

gsize
plm_index_bytes (const PlmIndex *index)
{
  if (index->n_words == 0)
    return index->n_entries * sizeof (guint32);
  return index->n_words * sizeof (PlmIndexWord) + (index->n_keys + 1) * sizeof (guint32);
}

static void
build_bitmap (PlmIndex *index, PlanariumArena *arena, const guint32 *keys)
{
  index->first_word = keys[0] / 32;
  index->n_words = keys[index->n_entries - 1] / 32 - index->first_word + 1;

  PlmIndexWord *words = plm_arena_scattered (arena, index->n_words * sizeof *words);
  guint32 *starts = plm_arena_scattered (arena, ((gsize) index->n_keys + 1) * sizeof *starts);
  guint32 rank = 0;

  for (guint32 i = 0; i < index->n_entries; i++)
    {
      words[keys[i] / 32 - index->first_word].bits |= 1U << keys[i] % 32;
      starts[rank] = i;
      rank += i == 0 || keys[i] != keys[i - 1];
    }
  starts[rank] = index->n_entries;
  for (guint32 w = 1; w < index->n_words; w++)
    words[w].rank = words[w - 1].rank + (guint32) __builtin_popcount (words[w - 1].bits);
  index->words = words;
  index->starts = starts;
}

void
plm_index_init (PlmIndex *index, PlanariumArena *arena, const guint32 *keys, guint32 n, gsize budget)
{
  *index = (PlmIndex){ .n_entries = n, .n_keys = n > 0 };
  for (guint32 i = 1; i < n; i++)
    index->n_keys += keys[i] != keys[i - 1];
  if (n > 0 && plm_index_bitmap_bytes (keys, n) <= budget)
    build_bitmap (index, arena, keys);
  else
    index->keys = planarium_arena_copy (arena, guint32, keys, n);
}

PlmRange
plm_index_search (const PlmIndex *index, guint32 key)
{
  guint32 begin = (guint32) plm_lower_bound (index->keys, 0, index->n_entries, key);

  if (begin == index->n_entries || index->keys[begin] != key)
    return (PlmRange){ begin, begin };
  if (key == G_MAXUINT32)
    return (PlmRange){ begin, index->n_entries };
  return (PlmRange){ begin, (guint32) plm_lower_bound (index->keys, begin, index->n_entries, key + 1) };
}

/* Beyond the bitmap, plm_index_find() does not say where a key would be. */
static PlmRange
locate (const PlmIndex *index, guint32 key)
{
  if (index->n_words > 0 && key / 32 >= index->first_word + index->n_words)
    return (PlmRange){ index->n_entries, index->n_entries };
  return plm_index_find (index, key);
}

PlmRange
plm_index_span (const PlmIndex *index, guint32 first, guint32 last)
{
  return (PlmRange){ locate (index, first).begin, locate (index, last).end };
}

/* The first half of plm_index_find_all(): the end of each of the @ranks is one more than its key's rank. */
static guint32
rank_all (const PlmIndex *index, const guint32 *items, guint32 n, guint shift, guint32 *found, PlmRange *ranks)
{
  const PlmIndexWord *words = index->words;
  guint32 first_word = index->first_word, n_words = index->n_words;
  gsize n_found = 0;

  for (guint32 i = 0; i < n; i++)
    {
      guint32 key = items[i] >> shift, position = key / 32 - first_word, inside = -(guint32) (position < n_words);
      PlmIndexWord word = words[position & inside];
      guint32 up_to_key = word.bits << (31 - key % 32);

      found[n_found] = i;
      ranks[n_found].end = word.rank + (guint32) __builtin_popcount (up_to_key);
      n_found += (up_to_key & inside) >> 31;
    }
  return (guint32) n_found;
}

guint32
plm_index_find_all (const PlmIndex *index, const guint32 *items, guint32 n, guint shift, guint32 *found,
                    PlmRange *ranges)
{
  const guint32 *starts = index->starts;
  guint32 n_found = 0;

  if (index->n_words == 0)
    {
      for (guint32 i = 0; i < n; i++)
        {
          found[n_found] = i;
          ranges[n_found] = plm_index_search (index, items[i] >> shift);
          n_found += ranges[n_found].begin < ranges[n_found].end;
        }
      return n_found;
    }
  n_found = rank_all (index, items, n, shift, found, ranges);
  for (guint32 i = 0; index->n_keys > CACHED_KEYS && i < n_found; i++)
    __builtin_prefetch (&starts[ranges[i].end]);
  for (guint32 i = 0; i < n_found; i++)
    ranges[i] = (PlmRange){ starts[(gsize) ranges[i].end - 1], starts[ranges[i].end] };
  return n_found;
}

void
plm_index_list_keys (const PlmIndex *index, guint32 *keys)
{
  for (guint32 w = 0; w < index->n_words; w++)
    for (guint32 bits = index->words[w].bits; bits != 0; bits &= bits - 1)
      *keys++ = (index->first_word + w) * 32 + (guint32) __builtin_ctz (bits);
  for (guint32 i = 0; index->n_words == 0 && i < index->n_entries; i++)
    if (i == 0 || index->keys[i] != index->keys[i - 1])
      *keys++ = index->keys[i];
}

guint32
plm_index_key_at (const PlmIndex *index, guint32 position)
{
  if (index->n_words == 0)
    return index->keys[position];

  guint32 rank = (guint32) plm_lower_bound (index->starts, 0, index->n_keys, position + 1) - 1;
  guint32 low = 0, high = index->n_words;
  while (high - low > 1)
    {
      guint32 middle = low + (high - low) / 2;

      *(index->words[middle].rank <= rank ? &low : &high) = middle;
    }

  guint32 bits = index->words[low].bits;
  for (guint32 skipped = index->words[low].rank; skipped < rank; skipped++)
    bits &= bits - 1;
  return (index->first_word + low) * 32 + (guint32) __builtin_ctz (bits);
}
