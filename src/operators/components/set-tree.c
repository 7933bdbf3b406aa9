#include "operators/components/set-tree.h"

#include "base/memory/bitset.h"

#include <string.h>

enum
{
  FIRST_CAPACITY = 4096,
  MOST_FLAT = 32,
  MOST_COPIES = 1 << 29, /* of terms, in all flat sets */
  SETS_PER_SHARE = 256,
  TERMS_PER_SHARE = 4096
};

static void
clear_tree (gpointer tree)
{
  g_free (((PlmSetTree *) tree)->sets);
  g_free (((PlmSetTree *) tree)->terms);
}

PlmSetTree *
plm_set_tree_new (PlanariumArena *arena, gsize n_sets)
{
  PlmSetTree *tree = planarium_arena_make (arena, PlmSetTree, 1);

  *tree = (PlmSetTree){ .sets = g_new (PlmSet, FIRST_CAPACITY),
                        .terms = g_new (PlanariumTerm, FIRST_CAPACITY),
                        .n_sets = 1,
                        .most_flat = (guint32) MIN (MOST_FLAT, MOST_COPIES / (n_sets + 1)),
                        .set_capacity = FIRST_CAPACITY,
                        .term_capacity = FIRST_CAPACITY };
  tree->sets[PLM_EMPTY_SET] = (PlmSet){ .witness = PLANARIUM_NONE };
  return planarium_arena_adopt (arena, tree, clear_tree);
}

/* A share of terms is left only for a set that does not fit, so less than half of all is wasted. Pages that are never
 * touched take no memory. */
gboolean
plm_set_tree_share (PlmSetTree *tree, PlmSetShares *shares, gsize n_sets, gsize n_terms, guint n_threads)
{
  gsize set_capacity = tree->n_sets + n_sets + (gsize) n_threads * SETS_PER_SHARE;
  gsize term_capacity = tree->n_terms + 2 * (n_terms + n_sets * tree->most_flat) + (gsize) n_threads * TERMS_PER_SHARE;
  PlmSet *sets =
      MAX (set_capacity, term_capacity) < G_MAXUINT32 ? g_try_renew (PlmSet, tree->sets, set_capacity) : NULL;

  if (sets == NULL)
    return FALSE;
  tree->sets = sets;
  tree->set_capacity = set_capacity;

  PlanariumTerm *terms = g_try_renew (PlanariumTerm, tree->terms, term_capacity);
  if (terms == NULL)
    return FALSE;
  tree->terms = terms;
  tree->term_capacity = term_capacity;
  tree->set_end = tree->term_end = 0;
  tree->is_shuffled = TRUE;
  tree->shares = shares;
  *shares = (PlmSetShares){ .n_sets = tree->n_sets, .n_terms = tree->n_terms };
  return TRUE;
}

void
plm_set_tree_merge (PlmSetTree *tree, const PlmSetTree *copy)
{
  for (gsize set = copy->n_sets; set < copy->set_end; set++)
    tree->sets[set] = tree->sets[PLM_EMPTY_SET];
  tree->largest = MAX (tree->largest, copy->largest);
  tree->set_capacity = tree->n_sets = tree->shares->n_sets;
  tree->n_terms = tree->shares->n_terms;
}

static void
make_room_for_set (PlmSetTree *tree)
{
  if (tree->shares != NULL)
    {
      tree->n_sets = __atomic_fetch_add (&tree->shares->n_sets, SETS_PER_SHARE, __ATOMIC_RELAXED);
      tree->set_end = tree->n_sets + SETS_PER_SHARE;
      return;
    }
  if (tree->n_sets == tree->set_capacity)
    tree->sets = g_renew (PlmSet, tree->sets, tree->set_capacity *= 4);
  tree->set_end = tree->set_capacity;
}

static void
make_room_for_terms (PlmSetTree *tree, guint32 n)
{
  if (tree->shares != NULL)
    {
      tree->n_terms = __atomic_fetch_add (&tree->shares->n_terms, MAX (n, TERMS_PER_SHARE), __ATOMIC_RELAXED);
      tree->term_end = (gsize) tree->n_terms + MAX (n, TERMS_PER_SHARE);
      return;
    }
  if ((gsize) tree->n_terms + n > tree->term_capacity)
    tree->terms = g_renew (PlanariumTerm, tree->terms, tree->term_capacity = ((gsize) tree->n_terms + n) * 3);
  tree->term_end = tree->term_capacity;
}

guint32
plm_set_tree_add (PlmSetTree *tree, guint32 parent, PlmTermList more, PlanariumTerm witness)
{
  if (more.n == 0)
    return parent;

  PlmSet base = tree->sets[parent];
  guint32 n_copied = base.size <= tree->most_flat ? base.size : 0;
  if (G_UNLIKELY (tree->n_sets >= tree->set_end))
    make_room_for_set (tree);
  if (G_UNLIKELY ((gsize) tree->n_terms + n_copied + more.n > tree->term_end))
    make_room_for_terms (tree, n_copied + more.n);

  PlmSet set = { .parent = n_copied > 0 ? PLM_EMPTY_SET : parent,
                 .size = base.size + more.n,
                 .begin = tree->n_terms,
                 .witness = witness };
  PlanariumTerm *terms = memcpy (tree->terms + set.begin, tree->terms + base.begin, n_copied * sizeof *terms);
  for (guint32 i = 0; i < more.n; i++)
    terms[n_copied + i] = more.terms[i];
  tree->sets[tree->n_sets] = set;
  tree->n_terms += n_copied + more.n;
  tree->largest = MAX (tree->largest, set.size);
  return tree->n_sets++;
}

static void
clear_cursor (gpointer cursor)
{
  g_free (((PlmCursor *) cursor)->terms);
  g_free (((PlmCursor *) cursor)->owners);
  g_free (((PlmCursor *) cursor)->stamps);
}

void
plm_cursors_init (PlmCursors *cursors, PlanariumArena *arena, const PlmSetTree *tree, PlanariumTerm domain)
{
  for (PlmCursor *cursor = cursors->by_size; cursor < cursors->by_size + 2; cursor++)
    {
      *cursor = (PlmCursor){ .tree = tree,
                             .terms = g_new (PlanariumTerm, (gsize) domain + 1),
                             .owners = g_new (guint32, (gsize) domain + 2),
                             .marks = planarium_arena_make (arena, guint64, plm_bitset_words (domain)) };
      cursor->owners[0] = PLM_EMPTY_SET;
      planarium_arena_adopt (arena, cursor, clear_cursor);
    }
}

/* Whether @set is the one at hand or an ancestor of it. */
static inline gboolean
holds (const PlmCursor *cursor, guint32 set)
{
  guint32 size = cursor->tree->sets[set].size;

  return size <= cursor->n && cursor->owners[size] == set;
}

static void
unmark_above (PlmCursor *cursor, guint32 size)
{
  for (; cursor->n_marked > size; cursor->n_marked--)
    {
      PlanariumTerm term = cursor->terms[cursor->n_marked - 1];

      cursor->marks[term / 64] &= ~((guint64) 1 << term % 64);
    }
}

PlmCursor *
plm_cursors_move (PlmCursors *cursors, guint32 set)
{
  const PlmSetTree *tree = cursors->by_size->tree;
  const PlmSet *sets = tree->sets;
  const PlanariumTerm *terms = tree->terms;
  PlmCursor *cursor = &cursors->by_size[sets[set].size > tree->largest / 8 + 64];
  guint32 at = set;

  for (; !holds (cursor, at); at = sets[at].parent)
    {
      guint32 position = sets[at].size, n = position - sets[sets[at].parent].size;

      unmark_above (cursor, position - n);
      for (guint32 i = sets[at].begin + n; n > 0; n--)
        {
          cursor->owners[position] = at;
          cursor->terms[--position] = terms[--i];
        }
    }
  cursor->n = sets[set].size;
  unmark_above (cursor, cursor->n);
  return cursor;
}

static void
mark_all (PlmCursor *cursor)
{
  for (; cursor->n_marked < cursor->n; cursor->n_marked++)
    plm_bitset_add (cursor->marks, cursor->terms[cursor->n_marked]);
}

static void
add_terms (PlmCursor *cursor, const PlanariumTerm *terms, guint32 n_terms)
{
  guint32 n = cursor->n;

  for (guint32 i = 0; i < n_terms; i++)
    {
      cursor->terms[n] = terms[i];
      cursor->owners[n + 1] = PLANARIUM_NONE;
      n += plm_bitset_add (cursor->marks, terms[i]);
    }
  cursor->n = cursor->n_marked = n;
}

void
plm_cursor_add (PlmCursor *cursor, PlanariumTerm term)
{
  mark_all (cursor);
  add_terms (cursor, &term, 1);
}

guint64
plm_cursor_absorb (PlmCursor *cursor, const guint32 *sets, guint32 n)
{
  const PlmSetTree *tree = cursor->tree;
  guint64 work = 0;

  if (++cursor->epoch == 0 || cursor->n_stamps < tree->set_capacity)
    {
      g_free (cursor->stamps);
      cursor->stamps = g_new0 (guint32, cursor->n_stamps = tree->set_capacity);
      cursor->epoch = 1;
    }

  guint32 *stamps = cursor->stamps;
  for (guint32 i = 0; i < n; i++)
    for (guint32 at = sets[i]; !holds (cursor, at) && stamps[at] != cursor->epoch; at = tree->sets[at].parent)
      {
        const PlmSet *set = &tree->sets[at];

        mark_all (cursor);
        if (set->witness != PLANARIUM_NONE && plm_bitset_has (cursor->marks, set->witness))
          break;
        stamps[at] = cursor->epoch;

        PlmTermList own = plm_set_own_terms (tree, at);
        add_terms (cursor, own.terms, own.n);
        work += own.n;
      }
  return work;
}

guint32
plm_cursor_commit (PlmCursor *cursor, PlmSetTree *tree, guint32 parent, PlanariumTerm witness)
{
  guint32 size = tree->sets[parent].size,
          set = plm_set_tree_add (tree, parent, (PlmTermList){ cursor->terms + size, cursor->n - size }, witness);

  while (size < cursor->n)
    cursor->owners[++size] = set;
  return set;
}
