#include "operators/components/set-index.h"

/* A new array of the sets, each after its parent, which is smaller. */
static guint32 *
order_sets (const PlmSetTree *tree)
{
  guint32 *sets = g_new (guint32, tree->n_sets);
  g_autofree guint64 *sizes = tree->is_shuffled ? g_new (guint64, tree->n_sets) : NULL;

  for (guint32 set = 0; set < tree->n_sets; set++)
    sets[set] = set;
  for (guint32 set = 0; sizes != NULL && set < tree->n_sets; set++)
    sizes[set] = tree->sets[set].size;
  if (sizes != NULL)
    planarium_sort (sizes, sets, tree->n_sets);
  return sets;
}

/* One pass backwards sizes the subtrees, and one forwards lays them out. */
static void
number_sets (const PlmSetTree *tree, guint32 *numbers, guint32 *ends)
{
  g_autofree guint32 *sizes = g_new0 (guint32, tree->n_sets);
  g_autofree guint32 *order = order_sets (tree);

  for (guint32 i = tree->n_sets - 1; i > 0; i--)
    sizes[tree->sets[order[i]].parent] += ++sizes[order[i]];

  /* Until all are laid out, an end is where the next child goes. */
  ends[PLM_EMPTY_SET] = 1;
  for (guint32 i = 1; i < tree->n_sets; i++)
    {
      guint32 set = order[i], *next = &ends[numbers[tree->sets[set].parent]];

      numbers[set] = *next;
      *next += sizes[set];
      ends[numbers[set]] = numbers[set] + 1;
    }
}

static inline PlmTermList
indexed_terms (const PlmSetTree *tree, guint32 set)
{
  return tree->sets[set].size > tree->most_flat ? plm_set_own_terms (tree, set) : (PlmTermList){ 0 };
}

/* A counting sort by term, of the sets in preorder. */
static void
list_owners (const PlmSetTree *tree, const guint32 *numbers, PlanariumTerm domain, guint32 *first_owner,
             guint32 *owners)
{
  g_autofree guint32 *sets = g_new0 (guint32, tree->n_sets);

  for (guint32 set = 0; set < tree->n_sets; set++)
    {
      PlmTermList own = indexed_terms (tree, set);

      sets[numbers[set]] = set;
      for (guint32 i = 0; i < own.n; i++)
        first_owner[own.terms[i]]++;
    }
  for (gsize term = 0; term < domain; term++)
    first_owner[term + 1] += first_owner[term];
  for (guint32 number = tree->n_sets; number-- > 0;)
    {
      PlmTermList own = indexed_terms (tree, sets[number]);

      for (guint32 i = 0; i < own.n; i++)
        owners[--first_owner[own.terms[i]]] = number;
    }
}

PlmSetIndex
plm_set_index_new (const PlmSetTree *tree, PlanariumArena *arena, PlanariumTerm domain)
{
  if (tree->largest <= tree->most_flat)
    return (PlmSetIndex){ .tree = *tree };

  guint32 *numbers = planarium_arena_make (arena, guint32, tree->n_sets),
          *ends = planarium_arena_make (arena, guint32, tree->n_sets);
  guint32 *first_owner = planarium_arena_make (arena, guint32, (gsize) domain + 1),
          *owners = planarium_arena_make (arena, guint32, (gsize) tree->n_terms + 1);

  number_sets (tree, numbers, ends);
  list_owners (tree, numbers, domain, first_owner, owners);
  return (PlmSetIndex){ .tree = *tree, .numbers = numbers, .ends = ends, .first_owner = first_owner, .owners = owners };
}
