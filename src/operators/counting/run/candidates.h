/* The values that a variable may still take, and a weight for each. A bitmap with running counts gives each its rank.
 */
#pragma once

#include "graph/index.h"
#include "operators/counting/run/weight.h"

#include <planarium/graph.h>

/* It starts as all zero, which allows any value. */
typedef struct
{
  guint32 n, first_word, n_words;
  PlmIndexWord *words;     /* and an empty one after them */
  PlanariumTerm *members;  /* by rank, once they were asked for */
  PlmWeight *weights;      /* by rank, and a 0 after them; NULL if all are 1 */
  guint64 weight_bits;     /* that any of them has */
  PlanariumArena *numbers; /* of the big weights; may be NULL */
} PlmCandidates;

void plm_candidates_clear (PlmCandidates *candidates);

/* These keep the candidates that are also: in the bitmap of @other, keys of @index, among the @n ascending @terms,
 * below @end. */
void plm_candidates_meet (PlmCandidates *candidates, const PlmCandidates *other);
void plm_candidates_meet_keys (PlmCandidates *candidates, const PlmIndex *index);
void plm_candidates_meet_terms (PlmCandidates *candidates, const PlanariumTerm *terms, guint32 n);
void plm_candidates_meet_range (PlmCandidates *candidates, PlanariumTerm end);

/* A bitmap without members, over the range of @candidates. */
PlmCandidates plm_candidates_blank (const PlmCandidates *candidates);

const PlanariumTerm *plm_candidates_members (PlmCandidates *candidates);

/* Drops those whose weight is 0. */
void plm_candidates_drop_zeros (PlmCandidates *candidates);

/* The word of @term, or the empty one. */
static inline PlmIndexWord *
plm_candidates_word (const PlmCandidates *candidates, PlanariumTerm term)
{
  return &candidates->words[MIN (term / 32 - candidates->first_word, candidates->n_words)];
}

static inline guint32
plm_candidates_have (const PlmCandidates *candidates, PlanariumTerm term)
{
  return plm_candidates_word (candidates, term)->bits >> term % 32 & 1;
}

/* Their number, for a term that is none of them. It takes no branch. */
static inline guint32
plm_candidates_rank (const PlmCandidates *candidates, PlanariumTerm term)
{
  PlmIndexWord word = *plm_candidates_word (candidates, term);
  guint32 up_to_term = word.bits << (31 - term % 32), is_member = (guint32) ((gint32) up_to_term >> 31);

  return ((word.rank + (guint32) __builtin_popcount (up_to_term) - 1) & is_member) | (candidates->n & ~is_member);
}

static inline PlmWeight
plm_candidates_weight (const PlmCandidates *candidates, guint32 rank)
{
  return candidates->weights != NULL ? candidates->weights[rank] : rank < candidates->n;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (PlmCandidates, plm_candidates_clear)
