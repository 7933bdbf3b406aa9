#include "graph/index.h"

#include "base/memory/blocks.h"
#include "base/memory/pages.h"

#include <string.h>

/* The arrays of a larger index have left the nearer caches. */
enum
{
  CACHED_KEYS = 1 << 18,
  CACHED_WORDS = 1 << 17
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

guint32
plm_index_count_keys (const guint32 *keys, PlmRange entries)
{
  guint32 n = entries.begin < entries.end;

  for (guint32 i = entries.begin + 1; i < entries.end; i++)
    n += keys[i] != keys[i - 1];
  return n;
}

gboolean
plm_index_prepare (PlmIndex *index, PlanariumArena *arena, const guint32 *keys, guint32 n, guint32 n_keys, gsize budget)
{
  *index = (PlmIndex){ .n_entries = n, .n_keys = n_keys };
  if (n == 0 || plm_index_bitmap_bytes (keys, n) > budget)
    {
      index->keys = planarium_arena_copy (arena, guint32, keys, n);
      return FALSE;
    }

  guint32 *starts = plm_arena_scattered (arena, ((gsize) n_keys + 1) * sizeof *starts);
  starts[n_keys] = n;
  index->starts = starts;
  index->first_word = keys[0] / 32;
  index->n_words = keys[n - 1] / 32 - index->first_word + 1;
  index->words = plm_arena_scattered (arena, index->n_words * sizeof *index->words);
  return TRUE;
}

void
plm_index_fill (PlmIndex *index, const guint32 *keys, PlmRange entries, PlmRange ranks)
{
  PlmIndexWord *words = (PlmIndexWord *) index->words;
  guint32 *starts = (guint32 *) index->starts, first_word = index->first_word, bits = 0;

  if (entries.begin == entries.end)
    return;

  /* Backwards, the first entry of a key is the last to be written. */
  guint32 rank = ranks.end - 1, later = keys[entries.end - 1];
  for (guint32 i = entries.end; i-- > entries.begin; later = keys[i])
    {
      bits = (bits & -(guint32) (keys[i] / 32 == later / 32)) | 1U << keys[i] % 32;
      words[keys[i] / 32 - first_word].bits = bits;
      starts[rank -= keys[i] != later] = i;
    }

  guint32 end_word = entries.end < index->n_entries ? keys[entries.end] / 32 - first_word : index->n_words;
  for (guint32 w = keys[entries.begin] / 32 - first_word; w < end_word; w++)
    {
      words[w].rank = rank;
      rank += (guint32) __builtin_popcount (words[w].bits);
    }
}

void
plm_index_init (PlmIndex *index, PlanariumArena *arena, const guint32 *keys, guint32 n, gsize budget)
{
  if (plm_index_prepare (index, arena, keys, n, plm_index_count_keys (keys, (PlmRange){ 0, n }), budget))
    plm_index_fill (index, keys, (PlmRange){ 0, n }, (PlmRange){ 0, index->n_keys });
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

#ifdef __x86_64__
PLM_AVX512 static guint32
rank_blocks (const PlmIndex *index, const guint32 *keys, guint32 n, guint32 *found, guint32 *ranks)
{
  const guint32 *bits = &index->words->bits;
  guint32 first_word = index->first_word, n_found = 0;
  PlmBlock zero = { 0 }, n_words = zero + index->n_words;

  for (guint32 i = 0; i < n; i += PLM_BLOCK)
    {
      PlmBlock block = plm_block_at (keys + i), positions = block / 32 - first_word;
      PlmBlock up_to_key = plm_block_gather (bits, 2 * positions, plm_block_less (positions, n_words))
                           << (31 - block % 32);
      guint is_there = plm_block_less (zero + G_MAXINT32, up_to_key);

      plm_block_compress (found + n_found, plm_block_count_from (i), is_there);
      n_found += plm_block_compress (ranks + n_found, positions * 32 + plm_block_count_bits (up_to_key) - 1, is_there);
    }
  return n_found;
}

/* Writes the positions of those of the @n words from @first on that have keys, and returns how many they are. */
PLM_AVX512 static inline guint32
find_words (const PlmIndex *index, guint32 first, guint32 n, guint32 *positions)
{
  enum
  {
    BITS = 0x5555 /* and not the ranks between them */
  };
  guint32 n_found = 0;

  for (guint32 w = first; w < first + n; w += PLM_BLOCK / 2)
    n_found += plm_block_compress (positions + n_found, w + plm_block_count_from (0) / 2,
                                   ~plm_block_equal (plm_block_at (&index->words[w].bits), (PlmBlock){ 0 }) & BITS);
  return n_found;
}

/* Lists the keys of the first words, as far as two blocks have room after them. Returns how many words those are. */
PLM_AVX512 static guint32
list_blocks (const PlmIndex *index, guint32 *keys)
{
  enum
  {
    WORDS = 256
  };
  guint32 positions[WORDS + PLM_BLOCK], end = index->n_words - index->n_words % PLM_BLOCK;

  for (guint32 first = 0; first < end; first += WORDS)
    for (guint32 i = 0, n = find_words (index, first, MIN (WORDS, end - first), positions); i < n; i++)
      {
        PlmIndexWord word = index->words[positions[i]];
        PlmBlock block = plm_block_count_from ((index->first_word + positions[i]) * 32);

        if (index->n_keys - word.rank < 2 * PLM_BLOCK)
          return positions[i];
        word.rank += plm_block_compress (keys + word.rank, block, word.bits & G_MAXUINT16);
        plm_block_compress (keys + word.rank, block + PLM_BLOCK, word.bits >> PLM_BLOCK);
      }
  return end;
}
#endif

/* The first half of plm_index_find_all(). For each key that is there, it writes its word's position times 32, plus how
 * many keys of that word come before it. */
static guint32
rank_all (const PlmIndex *index, const guint32 *keys, guint32 n, guint32 *found, guint32 *ranks)
{
  const PlmIndexWord *words = index->words;
  guint32 first_word = index->first_word, n_words = index->n_words, i = plm_blocks_of (n);
  gsize n_found = 0;

#ifdef __x86_64__
  if (i > 0)
    n_found = rank_blocks (index, keys, i, found, ranks);
#endif
  for (; i < n; i++)
    {
      guint32 key = keys[i], position = key / 32 - first_word, inside = -(guint32) (position < n_words);
      guint32 up_to_key = words[position & inside].bits << (31 - key % 32);

      found[n_found] = i;
      ranks[n_found] = position * 32 + (guint32) __builtin_popcount (up_to_key) - 1;
      n_found += (up_to_key & inside) >> 31;
    }
  return (guint32) n_found;
}

guint32
plm_index_find_all (const PlmIndex *index, const guint32 *keys, guint32 n, guint32 *found, PlmRange *ranges)
{
  const PlmIndexWord *words = index->words;
  const guint32 *starts = index->starts;
  guint32 n_found = 0, *ranks = (guint32 *) ranges + n; /* the ranges overtake none that is still to be read */

  if (index->n_words == 0)
    {
      for (guint32 i = 0; i < n; i++)
        {
          found[n_found] = i;
          ranges[n_found] = plm_index_search (index, keys[i]);
          n_found += ranges[n_found].begin < ranges[n_found].end;
        }
      return n_found;
    }
  for (guint32 i = 0; index->n_words > CACHED_WORDS && i < n; i++)
    __builtin_prefetch (&words[MIN (keys[i] / 32 - index->first_word, index->n_words - 1)]);
  n_found = rank_all (index, keys, n, found, ranks);
  for (guint32 i = 0; index->n_keys > CACHED_KEYS && i < n_found; i++)
    __builtin_prefetch (&starts[words[ranks[i] / 32].rank + ranks[i] % 32]);
#pragma GCC unroll 4
  for (gsize i = 0; i < n_found; i++)
    memcpy (&ranges[i], &starts[words[ranks[i] / 32].rank + ranks[i] % 32], sizeof *ranges);
  return n_found;
}

void
plm_index_list_keys (const PlmIndex *index, guint32 *keys)
{
  guint32 w = 0;

#ifdef __x86_64__
  if (plm_blocks_of (index->n_keys) > 0)
    w = list_blocks (index, keys);
#endif
  for (; w < index->n_words; w++)
    for (guint32 bits = index->words[w].bits, rank = index->words[w].rank; bits != 0; bits &= bits - 1)
      keys[rank++] = (index->first_word + w) * 32 + (guint32) __builtin_ctz (bits);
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
