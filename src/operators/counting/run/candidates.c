#include "operators/counting/run/candidates.h"

#include <string.h>

void
plm_candidates_clear (PlmCandidates *candidates)
{
  g_free (candidates->words);
  g_free (candidates->members);
  g_free (candidates->weights);
  planarium_arena_free (candidates->numbers);
  *candidates = (PlmCandidates){ 0 };
}

static PlmCandidates
blank (guint32 first_word, guint32 n_words)
{
  return (PlmCandidates){ .first_word = first_word, .n_words = n_words, .words = g_new0 (PlmIndexWord, n_words + 1) };
}

PlmCandidates
plm_candidates_blank (const PlmCandidates *candidates)
{
  return blank (candidates->first_word, candidates->n_words);
}

/* Most words are written in one go, to some way past their members. */
const PlanariumTerm *
plm_candidates_members (PlmCandidates *candidates)
{
  enum
  {
    STRIDE = 8
  };

  if (candidates->members != NULL)
    return candidates->members;
  candidates->members = g_new (PlanariumTerm, (gsize) candidates->n + STRIDE);
  for (guint32 w = 0; w < candidates->n_words; w++)
    {
      PlanariumTerm *out = candidates->members + candidates->words[w].rank, first = (candidates->first_word + w) * 32;

      for (guint64 bits = candidates->words[w].bits; bits != 0; out += STRIDE)
#pragma GCC unroll 8
        for (guint i = 0; i < STRIDE; i++, bits &= bits - 1)
          out[i] = first + (guint32) __builtin_ctzll (bits | (guint64) 1 << 32);
    }
  return candidates->members;
}

/* Keeps the bits that the @n_words @words have too, counts them, and trims the range. @words may be its own. */
static void
keep_bits (PlmCandidates *candidates, const PlmIndexWord *words, guint32 first_word, guint32 n_words)
{
  guint32 begin = MAX (candidates->first_word, first_word), n = 0, used = 0;
  guint32 end = MIN (candidates->first_word + candidates->n_words, first_word + n_words);
  PlmIndexWord *own = candidates->words;

  while (begin < end && (own[begin - candidates->first_word].bits & words[begin - first_word].bits) == 0)
    begin++;
  for (guint32 w = begin, offset = candidates->first_word; w < end; w++)
    {
      guint32 bits = own[w - offset].bits & words[w - first_word].bits;

      own[w - begin] = (PlmIndexWord){ .bits = bits, .rank = n };
      n += (guint32) __builtin_popcount (bits);
      used = bits != 0 ? w - begin + 1 : used;
    }
  own[used] = (PlmIndexWord){ 0 };
  candidates->first_word = begin;
  candidates->n_words = used;
  candidates->n = n;
}

void
plm_candidates_drop_zeros (PlmCandidates *candidates)
{
  PlanariumTerm *members = (PlanariumTerm *) plm_candidates_members (candidates);
  PlmIndexWord *words = candidates->words;
  guint64 *weights = candidates->weights;
  guint32 kept = 0, first_word = candidates->first_word;

  for (guint32 i = 0, n = candidates->n; i < n; i++)
    {
      PlanariumTerm term = members[kept] = members[i];
      guint64 weight = weights[kept] = weights[i];

      words[term / 32 - first_word].bits ^= (guint32) (weight == 0) << term % 32;
      kept += weight != 0;
    }
  weights[kept] = 0;
  keep_bits (candidates, words, first_word, candidates->n_words);
}

static void
meet_bits (PlmCandidates *candidates, const PlmIndexWord *words, guint32 first_word, guint32 n_words)
{
  guint32 before = candidates->n;

  if (candidates->words == NULL)
    {
      *candidates =
          (PlmCandidates){ .first_word = first_word, .n_words = n_words, .words = g_new (PlmIndexWord, n_words + 1) };
      if (n_words > 0)
        memcpy (candidates->words, words, n_words * sizeof *words);
    }
  if (candidates->weights != NULL)
    {
      const PlanariumTerm *members = plm_candidates_members (candidates);

      for (guint32 i = 0; i < before; i++)
        {
          guint32 w = members[i] / 32 - first_word;

          candidates->weights[i] *= w < n_words ? words[w].bits >> members[i] % 32 & 1 : 0;
        }
      plm_candidates_drop_zeros (candidates);
      return;
    }
  keep_bits (candidates, words, first_word, n_words);
  if (candidates->n != before)
    g_clear_pointer (&candidates->members, g_free);
}

void
plm_candidates_meet (PlmCandidates *candidates, const PlmCandidates *other)
{
  if (other->words != NULL)
    meet_bits (candidates, other->words, other->first_word, other->n_words);
}

void
plm_candidates_meet_terms (PlmCandidates *candidates, const PlanariumTerm *terms, guint32 n)
{
  g_auto (PlmCandidates) listed = n > 0 ? blank (terms[0] / 32, terms[n - 1] / 32 - terms[0] / 32 + 1) : blank (0, 0);

  for (guint32 i = 0; i < n; i++)
    plm_candidates_word (&listed, terms[i])->bits |= 1U << terms[i] % 32;
  plm_candidates_meet (candidates, &listed);
}

void
plm_candidates_meet_keys (PlmCandidates *candidates, const PlmIndex *index)
{
  if (index->n_words > 0)
    meet_bits (candidates, index->words, index->first_word, index->n_words);
  else
    plm_candidates_meet_terms (candidates, index->keys, index->n_entries);
}

void
plm_candidates_meet_range (PlmCandidates *candidates, PlanariumTerm end)
{
  if (candidates->words != NULL && candidates->first_word + candidates->n_words <= end / 32)
    return;

  g_auto (PlmCandidates) range = blank (0, end / 32 + 1);
  for (guint32 w = 0; w < end / 32; w++)
    range.words[w].bits = G_MAXUINT32;
  range.words[end / 32].bits = (1U << end % 32) - 1;
  plm_candidates_meet (candidates, &range);
}
