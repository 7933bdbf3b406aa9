#include "operators/counting/run/trie.h"

/* Bit vectors may take so many words for each entry of the lists, and so many for one link. */
enum
{
  WORDS_PER_ENTRY = 8,
  MAX_MATRIX_WORDS = 1 << 17
};

/* Of a shared cache. */
enum
{
  FEW_KEYS = 1 << 13,
  ENOUGH_ROWS = 64,
  MOST_ROWS = 1 << 20
};

/* The lists of more candidates do not stay in the caches. */
enum
{
  NEAR_LISTS = 1 << 18
};

typedef struct
{
  PlmReduction *reduction;
  const PlmDecomposition *decomposition;
  PlmTrieLevel *levels;
} Builder;

static const guint64 *
make_matrix (PlanariumArena *arena, PlmRankedLists lists, guint32 n_lists, guint n_words)
{
  guint64 size = (guint64) n_lists * n_words, n_entries = 0;

  for (guint32 i = 0; i < n_lists && size <= MAX_MATRIX_WORDS; i++)
    n_entries += lists.ranges[i].end - lists.ranges[i].begin;
  if (size > n_entries * WORDS_PER_ENTRY)
    return NULL;

  guint64 *matrix = planarium_arena_make (arena, guint64, size);
  for (guint32 i = 0; i < n_lists; i++)
    for (PlmRange at = lists.ranges[i]; at.begin < at.end; at.begin++)
      plm_bitset_add (matrix + (gsize) i * n_words, lists.entries[at.begin]);
  return matrix;
}

static void
add_links (const Builder *builder, PlmTrieLevel *level, guint variable)
{
  PlmReduction *reduction = builder->reduction;
  const PlmPeeling *peeling = &reduction->peeling;

  level->links = planarium_arena_make (reduction->arena, PlmTrieLink, peeling->n_links[variable]);
  for (const guint *at = peeling->links[variable]; at < peeling->links[variable + 1]; at++)
    {
      const PlmFactorLink *link = plm_factor_link (reduction->factors, *at);
      guint from = plm_link_other_end (link, variable);
      const PlmAdjacency *lists = plm_reduction_lists (reduction, link, from);

      if (builder->decomposition->places[from] > level->place)
        continue;
      level->links[level->n_links++] =
          (PlmTrieLink){ .from = builder->decomposition->places[from],
                         .ranked = plm_rank_lists (reduction->counting, reduction->arena, &reduction->candidates[from],
                                                   lists, &level->candidates),
                         .parallel = lists->has_parallel ? lists : NULL };
      level->is_checked |= lists->has_parallel;

      PlmTrieLevel *earlier = &builder->levels[builder->decomposition->places[from]];
      if (earlier->candidates.n > NEAR_LISTS && earlier->far_lists == NULL)
        earlier->far_lists = planarium_arena_list (reduction->arena);
      if (earlier->far_lists != NULL)
        g_ptr_array_add (earlier->far_lists, &level->links[level->n_links - 1].ranked);
    }
  if (plm_counting_stopped (reduction->counting) || !reduction->counting->options.bit_vectors
      || level->n_links + (level->original != PLANARIUM_NONE) < 2)
    return;
  level->is_matrix = level->original == PLANARIUM_NONE;
  for (PlmTrieLink *link = level->links; link < level->links + level->n_links; link++)
    {
      link->matrix =
          make_matrix (reduction->arena, link->ranked, builder->levels[link->from].candidates.n, level->n_words);
      level->is_matrix &= link->matrix != NULL;
    }
}

/* A test waits for the last of its variables. */
static void
add_test (const Builder *builder, const PlmFactorTest *test)
{
  PlanariumArena *arena = builder->reduction->arena;
  PlmTrieTest added = { .n_places = test->n_args, .places = planarium_arena_make (arena, guint, test->n_args) };
  guint last = 0;

  for (guint i = 0; i < test->n_args; i++)
    {
      added.places[i] = builder->decomposition->places[test->args[i]];
      last = MAX (last, added.places[i]);
    }
  if (!test->tells_apart)
    added.condition = plm_condition_new (arena, plm_execution_terms (builder->reduction->counting->execution),
                                         test->condition, added.places);

  PlmTrieLevel *level = &builder->levels[last];
  if (level->tests == NULL)
    level->tests = planarium_arena_make (arena, PlmTrieTest, builder->reduction->factors->tests->len);
  level->tests[level->n_tests++] = added;
  level->is_checked = TRUE;
}

/* One array will do for one variable, or for few keys. Otherwise the variables that change least often make the rows.
 */
static void
share_cache (const Builder *builder, PlmTrieLevel *level)
{
  guint64 n_rows = 1;

  while (level->n_key_places > 1 && level->n_keys > FEW_KEYS && n_rows < ENOUGH_ROWS
         && level->n_row_places < level->n_key_places)
    {
      guint64 more = n_rows * MAX (builder->levels[level->key_places[level->n_row_places]].candidates.n, 1);

      if (n_rows > 1 && more > MOST_ROWS)
        break;
      n_rows = more;
      level->n_row_places++;
    }
  level->shared = plm_shared_cache_new (builder->reduction->arena, (guint32) n_rows, level->n_keys / n_rows);
}

static void
add_cache (const Builder *builder, PlmTrieLevel *level)
{
  const PlmDecomposition *decomposition = builder->decomposition;
  const PlmTreeNode *node = &decomposition->nodes[level->place];
  const guint64 *separator = plm_separator (decomposition, level->place);

  level->scope = PLANARIUM_NONE;
  for (guint above = level->place; above > 0;)
    {
      above = decomposition->nodes[above].parent;
      level->scope = !plm_bitset_has (separator, above) ? PLANARIUM_NONE
                     : level->scope == PLANARIUM_NONE   ? above
                                                        : level->scope;
    }
  level->key_places = planarium_arena_make (builder->reduction->arena, guint, node->n_separating);
  level->n_keys = 1;
  for (guint place = level->scope + 1; place < level->place; place++)
    if (plm_bitset_has (separator, place))
      {
        level->key_places[level->n_key_places++] = place;
        if (__builtin_mul_overflow (level->n_keys, MAX (builder->levels[place].candidates.n, 1), &level->n_keys)
            || level->n_keys >> 62 != 0)
          return;
      }

  /* A leaf is quicker to count again than to look up, unless it is a sum that an array can keep. */
  gboolean is_length = level->n_links <= 1 && level->candidates.weights == NULL && !level->is_checked;
  level->is_cached = node->has_children || (!is_length && level->n_key_places <= 1);
  if (level->is_cached && level->scope == PLANARIUM_NONE)
    share_cache (builder, level);
}

/* A child that fails spares the others, so the smaller ones go first. */
static void
add_children (const Builder *builder)
{
  const PlmDecomposition *decomposition = builder->decomposition;
  guint *sizes = planarium_arena_make (builder->reduction->arena, guint, decomposition->n);
  const PlmTrieLevel *next_listed = NULL;

  for (guint place = 1; place < decomposition->n; place++)
    sizes[decomposition->nodes[place].parent]++;
  for (guint place = 0; place < decomposition->n; place++)
    builder->levels[place].children =
        planarium_arena_make (builder->reduction->arena, const PlmTrieLevel *, sizes[place]);
  for (guint place = decomposition->n; place-- > 0;)
    {
      PlmTrieLevel *level = &builder->levels[place], *parent = &builder->levels[decomposition->nodes[place].parent];
      guint at = parent->n_children;

      if (decomposition->nodes[place].is_listed)
        {
          level->next_listed = next_listed;
          next_listed = level;
          continue;
        }
      for (parent->n_children++; at > 0 && sizes[parent->children[at - 1]->place] > sizes[place]; at--)
        parent->children[at] = parent->children[at - 1];
      parent->children[at] = level;
      sizes[parent->place] += sizes[place];
    }
}

const PlmTrieLevel *
plm_trie_new (PlmReduction *reduction, const PlmDecomposition *decomposition)
{
  const PlmFactors *factors = reduction->factors;
  Builder builder = { .reduction = reduction,
                      .decomposition = decomposition,
                      .levels = planarium_arena_make (reduction->arena, PlmTrieLevel, decomposition->n) };

  for (guint place = 0; place < decomposition->n && !plm_counting_stopped (reduction->counting); place++)
    {
      guint variable = decomposition->nodes[place].variable,
            original = plm_factor_variable (factors, variable)->original;
      PlmPart part = plm_factor_part (factors, plm_factor_variable (factors, variable)->part);
      PlmTrieLevel *level = &builder.levels[place];

      plm_candidates_members (&reduction->candidates[variable]);
      *level = (PlmTrieLevel){ .place = place,
                               .candidates = reduction->candidates[variable],
                               .original = original != PLANARIUM_NONE ? decomposition->places[original] : original,
                               .n_words = (guint) plm_bitset_words (reduction->candidates[variable].n),
                               .is_tested = part.kind >= PLM_PART_SEMI,
                               .part = decomposition->nodes[place].is_head ? part : (PlmPart){ 0 } };
      add_links (&builder, level, variable);
    }
  if (plm_counting_stopped (reduction->counting))
    return builder.levels;
  PLM_FOR_EACH_TEST (test, factors)
  if (test->n_args > 1)
    add_test (&builder, test);
  add_children (&builder);
  for (guint place = 0; place < decomposition->n; place++)
    if (decomposition->nodes[place].repeats && reduction->counting->options.cache)
      add_cache (&builder, &builder.levels[place]);
  return builder.levels;
}
