/* A trie join with caches. Each level intersects the lists that lead to it, and adds up, over the values that are left,
 * the product of its children's counts. Threads divide the values of the root.
 *
 * The edge walks are the entries of each shortest list. Those under a cache that threads share belong to the thread
 * that fills the entry, so their sum is that of one thread. */

#include "operators/counting/run/search.h"

#include "base/memory/intersect.h"
#include "operators/counting/run/trie.h"

enum
{
  PREFETCHED = 256
};

/* What one thread has of a level. */
typedef struct
{
  guint32 rank;
  guint64 turn; /* how many values it has taken */
  PlmBuffer common;
  PlmCountCache cache;
  guint64 cache_turn; /* of the scope, for which the cache holds */

  /* Of big weights: */
  mpz_t sum, product;
  PlanariumArena *numbers; /* that the cache has; may be NULL */
} Cursor;

typedef struct
{
  PlmStage stage;
  PlmCounting *counting;
  const PlmTrieLevel *levels;
  const PlmTreeNode *nodes; /* as those */
  guint n_levels;
  PlmIntersect intersect;
  const guint *key_places;
  Cursor *cursors;
  PlanariumTerm *terms; /* by place, for tests */
  guint64 walks;        /* that are not yet known to be this thread's */
  guint n_keys;

  /* Every other thread does, so that two which need the same counts do not work each of them out together. */
  gboolean goes_backwards;
  guint *n_threads;

  PlmWeightSum sum; /* without keys */
  PlmCountSink sink;
  PlmRowTable own;
  PlanariumTerm *keys, *row;
} Search;

/* Some ranks, or with NULL all from 0 up. */
typedef struct
{
  const guint32 *ranks;
  guint32 n;
} Values;

static inline PlanariumTerm
term_at (const Search *search, guint place)
{
  return search->levels[place].candidates.members[search->cursors[place].rank];
}

static inline Values
list_of (const Search *search, const PlmTrieLink *link)
{
  PlmRange range = link->ranked.ranges[search->cursors[link->from].rank];

  return (Values){ .ranks = link->ranked.entries + range.begin, .n = range.end - range.begin };
}

static inline const guint64 *
vector_of (const Search *search, const PlmTrieLevel *level, const PlmTrieLink *link)
{
  return link->matrix + (gsize) search->cursors[link->from].rank * level->n_words;
}

static inline guint32
intersect_vectors (const Search *search, const PlmTrieLevel *level, guint32 *common)
{
  guint32 n = 0;

  for (guint w = 0; w < level->n_words; w++)
    {
      guint64 bits = vector_of (search, level, &level->links[0])[w];

      for (guint i = 1; i < level->n_links; i++)
        bits &= vector_of (search, level, &level->links[i])[w];
      for (; bits != 0; bits &= bits - 1)
        common[n++] = w * 64 + (guint32) __builtin_ctzll (bits);
    }
  return n;
}

static inline guint32
sift (const Search *search, const PlmTrieLevel *level, const PlmTrieLink *link, Values values, guint32 *common)
{
  if (link->matrix == NULL)
    {
      Values other = list_of (search, link);

      return search->intersect (values.ranks, values.n, other.ranks, other.n, common);
    }

  const guint64 *vector = vector_of (search, level, link);
  guint32 n = 0;
  for (guint32 i = 0; i < values.n; i++)
    {
      guint32 rank = common[n] = values.ranks[i];

      n += vector[rank / 64] >> rank % 64 & 1;
    }
  return n;
}

static Values
intersect_lists (Search *search, const PlmTrieLevel *level)
{
  const PlmTrieLink *shortest = NULL;
  Values values = { .n = G_MAXUINT32 };
  guint32 only = 0;

  if (level->original != PLANARIUM_NONE)
    {
      only = plm_candidates_rank (&level->candidates, term_at (search, level->original));
      values = (Values){ .ranks = &only, .n = only < level->candidates.n };
    }
  else
    for (const PlmTrieLink *link = level->links; link < level->links + level->n_links; link++)
      {
        Values list = list_of (search, link);

        shortest = list.n < values.n ? link : shortest;
        values.n = MIN (list.n, values.n);
      }

  guint32 *common = plm_buffer_reserve (&search->cursors[level->place].common, search->stage.worker, values.n, 0);
  search->walks += values.n;
  if (level->is_matrix && level->n_words <= 1 + values.n / 2)
    return (Values){ .ranks = common, .n = intersect_vectors (search, level, common) };
  if (shortest != NULL)
    values = list_of (search, shortest);
  else
    values.ranks = memcpy (common, &only, sizeof only);
  for (const PlmTrieLink *link = level->links; link < level->links + level->n_links; link++)
    if (link != shortest)
      values = (Values){ .ranks = common, .n = sift (search, level, link, values, common) };
  return values;
}

static inline Values
find_values (Search *search, const PlmTrieLevel *level)
{
  if (level->n_links > 1 || level->original != PLANARIUM_NONE)
    return intersect_lists (search, level);

  Values values = level->n_links == 1 ? list_of (search, level->links) : (Values){ .n = level->candidates.n };
  search->walks += values.n;
  return values;
}

static gboolean
passes (Search *search, const PlmTrieTest *test)
{
  if (test->condition == NULL)
    return term_at (search, test->places[0]) != term_at (search, test->places[1]);
  for (guint i = 0; i < test->n_places; i++)
    search->terms[test->places[i]] = plm_counting_decode (search->counting, term_at (search, test->places[i]));
  return plm_worker_tick (search->stage.worker, 16) && plm_condition_holds (test->condition, search->terms);
}

/* @weight, times the parallel pairs that lead to the value of @level; 0 if that fails a test. */
static PlmWeight
check (Search *search, const PlmTrieLevel *level, PlmWeight weight)
{
  for (guint i = 0; i < level->n_tests; i++)
    if (!passes (search, &level->tests[i]))
      return 0;
  for (const PlmTrieLink *link = level->links; link < level->links + level->n_links; link++)
    if (link->parallel != NULL)
      {
        PlmRange pairs =
            plm_adjacency_between (link->parallel, term_at (search, link->from), term_at (search, level->place));

        weight = plm_weight_times (search->cursors[level->place].product, weight, pairs.end - pairs.begin);
      }
  return weight;
}

static inline PlmWeight count (Search *search, const PlmTrieLevel *level);

/* Gives @level the value with this @rank, and returns the weight of that and of the children that are summed. */
static inline PlmWeight
take (Search *search, const PlmTrieLevel *level, guint32 rank)
{
  Cursor *cursor = &search->cursors[level->place];
  PlmWeight weight = level->candidates.weights != NULL ? level->candidates.weights[rank] : 1;

  cursor->rank = rank;
  cursor->turn++;
  if (level->is_checked)
    weight = check (search, level, weight);
  for (guint i = 0; i < level->n_children && weight != 0; i++)
    weight = plm_weight_times (cursor->product, weight, count (search, level->children[i]));
  return weight;
}

/* Asks for the lists of the first @values all at once, so that they wait for memory together. */
static void
prefetch_lists (const PlmTrieLevel *level, Values values)
{
  for (guint l = 0; values.ranks != NULL && l < level->far_lists->len; l++)
    {
      const PlmRankedLists *lists = level->far_lists->pdata[l];

      for (guint32 i = 0; i < MIN (values.n, PREFETCHED); i++)
        __builtin_prefetch (lists->entries + lists->ranges[values.ranks[i]].begin);
    }
}

static PlmWeight
sum_level (Search *search, const PlmTrieLevel *level)
{
  Values values = find_values (search, level);
  PlmWeightSum sum = { search->cursors[level->place].sum };

  if (!plm_worker_tick (search->stage.worker, 1 + (guint64) values.n))
    return 0;
  if (level->far_lists != NULL)
    prefetch_lists (level, values);
  if (level->n_children > 0 || level->is_checked)
    for (guint32 i = 0; i < values.n && !(level->is_tested && (sum.small > 0 || sum.uses_room)); i++)
      {
        guint32 at = search->goes_backwards && !level->is_tested ? values.n - 1 - i : i;

        plm_weight_add (&sum, take (search, level, values.ranks != NULL ? values.ranks[at] : at));
      }
  else if (level->candidates.weights != NULL)
    for (guint32 i = 0; i < values.n; i++)
      plm_weight_add (&sum, level->candidates.weights[values.ranks != NULL ? values.ranks[i] : i]);
  else
    sum.small = values.n;
  return plm_part_weight (sum.room, &level->part, plm_weight_total (sum));
}

/* The same, for as long as the cache holds. */
static PlmWeight
sum_to_keep (Search *search, const PlmTrieLevel *level)
{
  Cursor *cursor = &search->cursors[level->place];
  PlmWeight sum = sum_level (search, level);

  if (plm_weight_is_big (sum) && cursor->numbers == NULL)
    cursor->numbers = planarium_arena_new ();
  return plm_weight_keep (cursor->numbers, sum);
}

/* A number for the values at the places of the key from @first up to @end. */
static inline guint64
key_of (const Search *search, const PlmTrieLevel *level, guint first, guint end)
{
  guint64 key = 0;

  for (const guint *place = level->key_places + first; place < level->key_places + end; place++)
    key = key * search->levels[*place].candidates.n + search->cursors[*place].rank;
  return key;
}

static PlmWeight
look_up_shared (Search *search, const PlmTrieLevel *level)
{
  guint32 row = (guint32) key_of (search, level, 0, level->n_row_places);
  guint64 column = key_of (search, level, level->n_row_places, level->n_key_places), walks = search->walks;
  PlmWeight known;

  search->stage.work.hash_probes++;
  if (plm_shared_cache_get (level->shared, row, column, &known))
    return known;
  known = sum_to_keep (search, level);
  if (plm_shared_cache_put (level->shared, row, column, known, search->stage.worker))
    {
      search->stage.walks += search->walks - walks;
      search->stage.work.hash_inserts++;
    }
  search->walks = walks;
  return known;
}

static PlmWeight
look_up_own (Search *search, const PlmTrieLevel *level)
{
  Cursor *cursor = &search->cursors[level->place];
  guint64 key = key_of (search, level, 0, level->n_key_places);

  if (cursor->cache_turn != search->cursors[level->scope].turn)
    {
      cursor->cache_turn = search->cursors[level->scope].turn;
      plm_cache_forget (&cursor->cache);
      g_clear_pointer (&cursor->numbers, planarium_arena_free);
    }

  PlmCacheEntry *entry = plm_cache_find (&cursor->cache, key, search->counting->execution->context->limits);
  search->stage.work.hash_probes++;
  if (entry == NULL)
    return 0;
  if (!plm_cache_knows (&cursor->cache, entry))
    {
      search->stage.work.hash_inserts++;
      plm_cache_fill (&cursor->cache, entry, key, sum_to_keep (search, level));
    }
  return entry->count;
}

static inline PlmWeight
count (Search *search, const PlmTrieLevel *level)
{
  return !level->is_cached       ? sum_level (search, level)
         : level->shared != NULL ? look_up_shared (search, level)
                                 : look_up_own (search, level);
}

static inline void
add_row (const PlmCountSink *sink, PlmRowTable *table, const PlanariumTerm *keys, PlanariumTerm *row, PlmWeight weight)
{
  if (sink->project != NULL)
    sink->project (sink->data, keys, row);

  guint32 added = (sink->rows_repeat ? plm_row_table_add : plm_row_table_append) (
      table, sink->project != NULL ? row : keys,
      plm_weight_is_big (weight) ? 0 : (PlmRowWeight) weight * sink->coefficient);
  if (plm_weight_is_big (weight) && added != PLANARIUM_NONE)
    (sink->coefficient < 0 ? mpz_submul_ui : mpz_addmul_ui) (plm_row_table_excess (table, added),
                                                             plm_weight_number (weight), ABS (sink->coefficient));
}

static void
add_group (Search *search, PlmWeight weight)
{
  for (guint k = 0; k < search->n_keys; k++)
    search->keys[k] = plm_counting_decode (search->counting, term_at (search, search->key_places[k]));
  add_row (&search->sink, &search->own, search->keys, search->row, weight);
  if (search->counting->wanted > 0)
    __atomic_fetch_add (&search->counting->found, 1, __ATOMIC_RELAXED);
}

static inline gboolean
wants_more (const PlmCounting *counting)
{
  return counting->wanted == 0 || __atomic_load_n (&counting->found, __ATOMIC_RELAXED) < counting->wanted;
}

/* Goes through the @values of a listed @level from @first on, and under each through those of the next. Returns the
 * place that is to take its next value. In a search for first rows, a dead end jumps back to the latest that it depends
 * on. */
static guint
list_level (Search *search, const PlmTrieLevel *level, Values values, guint32 first, PlmWeight outer_weight)
{
  guint back = search->counting->wanted > 0 ? search->nodes[level->place].parent : PLANARIUM_NONE;

  for (guint32 i = first; i < values.n && wants_more (search->counting) && plm_worker_tick (search->stage.worker, 4);
       i++)
    {
      PlmWeight weight =
          plm_weight_times (search->cursors[level->place].product,
                            take (search, level, values.ranks != NULL ? values.ranks[i] : i), outer_weight);
      guint next = weight != 0 ? PLANARIUM_NONE : level->place;

      if (search->n_keys == 0)
        plm_weight_add (&search->sum, weight);
      else if (weight != 0 && level->next_listed != NULL)
        next = list_level (search, level->next_listed, find_values (search, level->next_listed), 0, weight);
      else if (weight != 0)
        add_group (search, weight);
      if (next < level->place)
        return back == PLANARIUM_NONE ? back : next;
      back = next == PLANARIUM_NONE ? next : back;
      if (level->place == 0)
        {
          search->stage.walks += search->walks;
          search->walks = 0;
        }
    }
  return back;
}

static void
scan_root (PlmStage *stage, guint32 begin, guint32 end)
{
  list_level ((Search *) stage, ((Search *) stage)->levels, (Values){ .n = end }, begin, 1);
}

static void
start_search (PlmStage *stage)
{
  Search *search = (Search *) stage;

  search->cursors = planarium_arena_make (stage->worker->arena, Cursor, search->n_levels);
  search->terms = planarium_arena_make (stage->worker->arena, PlanariumTerm, search->n_levels);
  search->keys = planarium_arena_make (stage->worker->arena, PlanariumTerm, search->n_keys);
  search->row = planarium_arena_make (stage->worker->arena, PlanariumTerm, search->sink.multiset->width);
  search->goes_backwards = (*search->n_threads)++ % 2 == 1;
  search->own = plm_multiset_lend (search->sink.multiset);
  search->sum.room = search->cursors[0].sum;
  for (guint place = 0; place < search->n_levels; place++)
    {
      search->cursors[place].cache = plm_cache_new (search->levels[place].n_keys);
      mpz_inits (search->cursors[place].sum, search->cursors[place].product, NULL);
    }
}

static void
finish_search (PlmStage *stage)
{
  Search *search = (Search *) stage;
  PlmWeight sum = plm_weight_total (search->sum);

  stage->work.adjacency_entries += stage->walks;
  if (sum != 0)
    add_group (search, sum);
  plm_multiset_take_back (search->sink.multiset, search->own);
  for (Cursor *cursor = search->cursors; cursor < search->cursors + search->n_levels; cursor++)
    {
      plm_cache_clear (&cursor->cache);
      planarium_arena_free (cursor->numbers);
      mpz_clears (cursor->sum, cursor->product, NULL);
    }
}

/* All else was folded into it. */
static void
add_lone_root (const PlmCandidates *root, const PlmCountSink *sink)
{
  PlmRowTable table = plm_multiset_lend (sink->multiset);
  PlanariumTerm *row = g_newa (PlanariumTerm, table.width + 1);
  mpz_t room;
  PlmWeightSum sum = { .room = room, .small = root->weights != NULL ? 0 : root->n };

  mpz_init (room);
  for (guint32 i = 0; root->weights != NULL && i < root->n; i++)
    plm_weight_add (&sum, root->weights[i]);
  add_row (sink, &table, row, row, plm_weight_total (sum));
  plm_multiset_take_back (sink->multiset, table);
  mpz_clear (room);
}

void
plm_count_factors (PlmCounting *counting, const PlmFactors *factors, const guint *order, PlmCountSink sink)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  PlmDecomposition decomposition = plm_decompose (arena, factors, order, counting->options.fold);
  g_autoptr (PlmReduction) reduction = plm_reduce (counting, factors, order, decomposition.n);

  if (reduction->is_over)
    return;
  if (decomposition.n == 1 && reduction->peeling.n_holds[order[0]] == 0)
    {
      add_lone_root (&reduction->candidates[order[0]], &sink);
      return;
    }

  guint *key_places = planarium_arena_make (arena, guint, factors->n_keys);
  Search search = { .stage = { .scan = scan_root, .start = start_search, .finish = finish_search },
                    .counting = counting,
                    .levels = plm_trie_new (reduction, &decomposition),
                    .nodes = decomposition.nodes,
                    .n_levels = decomposition.n,
                    .intersect = plm_intersect_function (),
                    .key_places = key_places,
                    .n_keys = factors->n_keys,
                    .n_threads = planarium_arena_make (arena, guint, 1),
                    .sink = sink };
  guint n_listed = 0;
  for (guint place = 0; place < decomposition.n; place++)
    n_listed += decomposition.nodes[place].is_listed;
  for (guint k = 0; k < factors->n_keys; k++)
    {
      key_places[k] = decomposition.places[factors->keys[k]];
      n_listed -= planarium_args_find ((const PlanariumArg *) key_places, k, (PlanariumArg) key_places[k]) < 0;
    }
  search.sink.rows_repeat |= n_listed > 0;
  if (!plm_counting_stopped (counting))
    plm_counting_scan (counting, &search.stage, sizeof search, search.levels->candidates.n, 0);
}
