/* Lists what a bundle of searches reaches. Most have one flat set, and those are copied into a chunk by loops that
 * hardly branch. A cursor spells out the others. */

#include "operators/components/reading.h"
#include "operators/wavefront/search/bundle.h"
#include "runtime/lists.h"

enum
{
  LONG_LIST = 64,     /* a longer one is passed on where it lies */
  MIN_WIDTH = 8,      /* so that threads can share out a few large sets */
  GOOD_ROWS = 1 << 16 /* of a bundle */
};

/* The sets of a search form a linked list. Link 0 ends it, and has the empty set. */
typedef struct
{
  guint32 set, next;
} Link;

typedef struct
{
  PlmBundle bundle;
  PlmComponents known;
  PlmWalker *plain;
  PlmCursors cursors;
  guint32 *first_link; /* by search */
  guint32 n_links, n_rows;
  PlmBuffer links, scratch, owners, values;
} Lister;

static inline guint32 *
reserve (Lister *lister, PlmBuffer *buffer, gsize n, gsize kept)
{
  return plm_buffer_reserve (buffer, lister->bundle.stage.worker, n + PLM_BLOCK, kept);
}

static void
start (PlmBundle *bundle)
{
  Lister *lister = (Lister *) bundle;
  PlanariumArena *arena = bundle->stage.worker->arena;

  lister->plain = plm_walker_start (lister->plain, &bundle->stage);
  lister->first_link = planarium_arena_make (arena, guint32, PLM_MAX_BUNDLE);
  *(Link *) reserve (lister, &lister->links, 2, 0) = (Link){ .set = PLM_EMPTY_SET };
  plm_cursors_init (&lister->cursors, arena, lister->known.tree, bundle->matcher->domain);
}

/* Makes the entries of the @lists the first rows, and returns how many they are. */
static guint32
join (Lister *lister, const PlmLists *lists, guint32 offset)
{
  guint32 n = (guint32) plm_lists_prefetch (lists);

  plm_lists_join (lists, offset, reserve (lister, &lister->values, n, 0), reserve (lister, &lister->owners, n, 0));
  return n;
}

/* Gives each of the @n owners the set of the place of @state and its value. */
static void
link_sets (Lister *lister, guint state, guint32 n)
{
  Link *links =
      (Link *) reserve (lister, &lister->links, 2 * ((gsize) lister->n_links + n), 2 * (gsize) lister->n_links);
  const guint32 *marks = lister->known.marks[state], *owners = lister->owners.terms;
  guint32 *sets = lister->values.terms, *first_link = lister->first_link;
  guint32 n_links = lister->n_links;

  for (guint32 i = 0; i < n; i++)
    sets[i] = marks[sets[i]] - PLM_SETTLED;
  for (guint32 i = 0; i < n; i++)
    {
      guint32 next = first_link[owners[i]], is_new = (sets[i] != PLM_EMPTY_SET) & (sets[i] != links[next].set);

      links[n_links] = (Link){ .set = sets[i], .next = next };
      first_link[owners[i]] = next + ((n_links - next) & -is_new);
      n_links += is_new;
    }
  lister->n_links = n_links;
}

static void
link_starts (Lister *lister, PlmRange searches)
{
  guint32 most = plm_bundle_n_starts (&lister->bundle);

  link_sets (lister, 0,
             plm_bundle_list_starts (&lister->bundle, searches, reserve (lister, &lister->values, most, 0),
                                     reserve (lister, &lister->owners, most, 0)));
}

/* Starts that have no marks take their first step here. Each has a search of its own. */
static void
link_successors (Lister *lister, PlmRange searches, const PlmMove *move)
{
  PlmStage *stage = &lister->bundle.stage;
  guint32 n = searches.end - searches.begin;
  PlmLists lists = plm_lists_find (move->adjacency, lister->bundle.starts + searches.begin, n,
                                   reserve (lister, &lister->scratch, 3 * (gsize) n, 0));
  guint32 n_edges = join (lister, &lists, searches.begin);

  stage->walks += n_edges;
  stage->work.adjacency_entries += n_edges;
  link_sets (lister, move->to, n_edges);
}

/* Copies the sets of those @searches that have one flat set. Writes the others to @rest, and returns their number. */
static guint32
copy_flat_sets (Lister *lister, PlmRange searches, guint32 *rest)
{
  const PlmSetTree *tree = lister->known.tree;
  const Link *links = (const Link *) lister->links.terms;
  guint32 most = searches.end - searches.begin, *found = reserve (lister, &lister->scratch, 3 * (gsize) most, 0);
  PlmRange *lists = (PlmRange *) (found + most);
  guint32 n = 0, n_rest = 0, most_flat = tree->most_flat;

  for (guint32 search = searches.begin; search < searches.end; search++)
    {
      Link link = links[lister->first_link[search]];
      const PlmSet *set = &tree->sets[link.set];
      guint32 is_flat = (link.next == 0) & (set->size <= most_flat);

      lists[n] = (PlmRange){ set->begin, set->begin + set->size };
      found[n] = rest[n_rest] = search;
      n += is_flat & (link.set != PLM_EMPTY_SET);
      n_rest += !is_flat;
    }
  lister->n_rows = join (
      lister, &(PlmLists){ .entries = tree->terms, .end = tree->n_terms, .n = n, .ranges = lists, .owners = found }, 0);
  return n_rest;
}

static PlmTermList
unite (Lister *lister, guint32 search)
{
  const Link *links = (const Link *) lister->links.terms;
  guint32 *sets = reserve (lister, &lister->scratch, lister->n_links, 0), n = 0;

  for (guint32 link = lister->first_link[search]; link != 0; link = links[link].next)
    sets[n++] = links[link].set;

  PlmCursor *cursor = plm_cursors_move (&lister->cursors, plm_set_tree_largest (lister->known.tree, sets, n));
  if (n > 1)
    plm_cursor_absorb (cursor, sets, n);
  return (PlmTermList){ cursor->terms, cursor->n };
}

static void
add_rows (Lister *lister, guint32 search, PlmTermList reached)
{
  guint32 n = lister->n_rows;
  PlmLists list = { .entries = reached.terms,
                    .end = lister->bundle.matcher->domain,
                    .n = 1,
                    .ranges = &(PlmRange){ 0, reached.n },
                    .owners = &search };

  plm_lists_join (&list, 0, reserve (lister, &lister->values, n + reached.n, n) + n,
                  reserve (lister, &lister->owners, n + reached.n, n) + n);
  lister->n_rows += reached.n;
}

static void
list_settled (Lister *lister, PlmRange searches)
{
  PlmBundle *bundle = &lister->bundle;
  const PlmMatcher *matcher = bundle->matcher;
  guint32 rest[PLM_MAX_BUNDLE];

  lister->n_links = 1;
  memset (lister->first_link + searches.begin, 0, (searches.end - searches.begin) * sizeof *lister->first_link);
  if (!lister->known.transient)
    link_starts (lister, searches);
  for (guint m = 0; lister->known.transient && m < matcher->first_move[1]; m++)
    link_successors (lister, searches, &matcher->moves[m]);
  for (guint32 i = 0, n = copy_flat_sets (lister, searches, rest); i < n; i++)
    {
      PlmTermList reached = unite (lister, rest[i]);

      if (reached.n <= LONG_LIST)
        {
          add_rows (lister, rest[i], reached);
          continue;
        }
      bundle->stage.walks += reached.n;
      if (!plm_worker_tick (bundle->stage.worker, reached.n / 8))
        return;
      plm_bundle_emit (bundle, rest[i], reached);
    }

  PlmChunk chunk = plm_bundle_chunk (bundle, (PlmRange){ 0, searches.end });
  chunk.n = lister->n_rows;
  chunk.owners = lister->owners.terms;
  chunk.values = lister->values.terms;
  bundle->stage.walks += chunk.n;
  if (plm_worker_tick (bundle->stage.worker, chunk.n + lister->n_links))
    plm_stage_emit_chunk (&bundle->stage, &chunk);
}

static gboolean
is_settled (const Lister *lister, guint32 search)
{
  PlmTermList starts = plm_bundle_starts (&lister->bundle, search);

  for (guint32 i = 0; i < starts.n; i++)
    if (starts.terms[i] >= lister->known.settled && starts.terms[i] < lister->bundle.matcher->domain)
      return FALSE;
  return TRUE;
}

static void
run (PlmBundle *bundle)
{
  Lister *lister = (Lister *) bundle;
  guint64 before = bundle->stage.rows;

  for (guint32 begin = 0, end; begin < bundle->n && plm_worker_tick (bundle->stage.worker, 1); begin = end + 1)
    {
      end = lister->known.settled == PLANARIUM_NONE ? bundle->n : begin;
      while (end < bundle->n && is_settled (lister, end))
        end++;
      if (begin < end)
        list_settled (lister, (PlmRange){ begin, end });
      if (end < bundle->n)
        plm_bundle_emit (bundle, end, plm_walker_reach (lister->plain, plm_bundle_starts (bundle, end)));
    }
  bundle->width =
      (guint) CLAMP ((guint64) bundle->n * GOOD_ROWS / (bundle->stage.rows - before + 1), MIN_WIDTH, PLM_MAX_BUNDLE);
}

PlmStream *
plm_components_list (PlmStream *seed, PlmNode node, const PlmMatcher *matcher, PlmComponents known)
{
  Lister lister = { .bundle = { .matcher = matcher, .width = MIN_WIDTH, .start = start, .run = run },
                    .known = known,
                    .plain = (PlmWalker *) plm_walker_new (seed->execution, matcher) };

  return plm_bundle_extend (seed, node, &lister.bundle, sizeof lister);
}
