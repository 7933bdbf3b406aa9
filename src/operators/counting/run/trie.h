/* The core of a term, ready to be searched: a level for each variable, with the lists that lead to it. */
#pragma once

#include "operators/counting/run/cache.h"
#include "operators/counting/run/reduce.h"
#include "operators/counting/run/shared-cache.h"

typedef struct
{
  guint from; /* a place */
  PlmRankedLists ranked;
  const guint64 *matrix;        /* the same lists as bit vectors, or NULL */
  const PlmAdjacency *parallel; /* if a pair may count more than once */
} PlmTrieLink;

typedef struct
{
  const PlmCondition *condition; /* on the terms of the places; NULL if two must only differ */
  guint n_places;
  guint *places;
} PlmTrieTest;

typedef struct PlmTrieLevel PlmTrieLevel;

struct PlmTrieLevel
{
  guint place;
  PlmCandidates candidates; /* with their members */
  guint original;           /* a place, or PLANARIUM_NONE */
  guint n_links, n_tests, n_children;
  PlmTrieLink *links;
  PlmTrieTest *tests;
  const PlmTrieLevel **children; /* but for those that are listed; the smallest first */
  const PlmTrieLevel *next_listed;
  GPtrArray *far_lists; /* the PlmRankedLists from it to later levels that have left the caches, or NULL */
  guint n_words;        /* of a bit vector */
  gboolean is_matrix;   /* all its links have one */
  gboolean is_checked;  /* it has tests or parallel pairs */
  gboolean is_tested;   /* it is only asked whether there is a row */
  PlmPart part;         /* that it heads; otherwise all zero */

  /* Its cache is forgotten whenever the level @scope takes a value, since the separator has all from the root to there.
   * The rest of the separator is the key. */
  gboolean is_cached;
  guint scope; /* a place, or PLANARIUM_NONE */
  guint n_key_places;
  guint *key_places;
  guint64 n_keys;
  PlmSharedCache *shared; /* if there is no scope */
  guint n_row_places;     /* the first of the key, which make the row of that */
};

/* Its levels by their places, in the arena of @reduction. They are unfinished if the run was stopped. */
const PlmTrieLevel *plm_trie_new (PlmReduction *reduction, const PlmDecomposition *decomposition);
