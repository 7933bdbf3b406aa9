#include "operators/counting/factors/twins.h"

#include "base/memory/bitset.h"
#include "graph/statistics/node-labels.h"
#include "graph/statistics/pairs.h"

/* Fewer that need not differ are folded as quickly one by one. */
enum
{
  FEWEST_ALIKE = 4
};

typedef struct
{
  guint n_uses; /* by the ends of links, and by the keys */
  guint link;   /* the last that it is in */
  const char *label;
  GPtrArray *tests;
  guint64 *unlike; /* of a leaf that may have twins: its own link, and those whose edges differ from its own */
  gboolean has_rivals;
} Variable;

typedef struct
{
  const PlanariumGraph *graph;
  PlanariumPool *pool;
  PlanariumArena *arena;
  PlmFactors *factors;
  GArray *different_edges;
  Variable *variables;
  GHashTable *apart;     /* a pair of variables → a test that tells them apart */
  GHashTable *different; /* the pairs of links that must differ in all rows */
  guint64 *is_twin;      /* by link */
} Finder;

static gpointer
pair_of (guint first, guint second)
{
  return GSIZE_TO_POINTER (planarium_pack (MIN (first, second), MAX (first, second)));
}

static void
list_uses (Finder *finder)
{
  const PlmFactors *factors = finder->factors;

  for (guint i = 0; i < factors->links->len; i++)
    for (guint end = 0; end < 2; end++)
      {
        finder->variables[plm_factor_link (factors, i)->ends[end]].n_uses++;
        finder->variables[plm_factor_link (factors, i)->ends[end]].link = i;
      }
  for (guint k = 0; k < factors->n_keys; k++)
    finder->variables[factors->keys[k]].n_uses += 2;
  for (guint v = 0; v < factors->variables->len; v++)
    finder->variables[v].tests = planarium_arena_list (finder->arena);
  PLM_FOR_EACH_TEST (test, factors)
  {
    for (guint i = 0; i < test->n_args; i++)
      g_ptr_array_add (finder->variables[test->args[i]].tests, test);
    if (test->tells_apart)
      g_hash_table_insert (finder->apart, pair_of (test->args[0], test->args[1]), test);
    if (plm_factor_test_label (test) != NULL && test->part == plm_factor_variable (factors, test->args[0])->part)
      finder->variables[test->args[0]].label = plm_factor_test_label (test);
  }
}

static gboolean
may_be_one (const Finder *finder, guint part, guint first, guint second)
{
  const PlmFactorTest *test = g_hash_table_lookup (finder->apart, pair_of (first, second));
  const char *labels[] = { finder->variables[first].label, finder->variables[second].label };

  return (test == NULL || (test->part != 0 && (test->part != part || part == PLANARIUM_NONE)))
         && (labels[0] == NULL || labels[1] == NULL
             || plm_statistics_labels_meet (finder->graph, labels[0], labels[1]));
}

/* Whether a row of @part may have one edge in two @links. */
static gboolean
may_share_edge (const Finder *finder, guint part, const guint *links)
{
  const PlmFactorLink *first = plm_factor_link (finder->factors, links[0]),
                      *second = plm_factor_link (finder->factors, links[1]);

  for (guint turn = 0; turn < 2; turn++)
    {
      const guint *ends = first->ends, others[] = { second->ends[turn], second->ends[!turn] };
      PlmSteps common = plm_steps_common (finder->pool, first->steps,
                                          turn == 0 ? second->steps : plm_steps_inverse (finder->pool, second->steps));
      gboolean is_loop = ends[0] == ends[1] || others[0] == others[1] || ends[0] == others[1] || ends[1] == others[0];

      if (common.n_sides > 0 && (!is_loop || plm_statistics_has_loop (finder->graph, common.sides, common.n_sides))
          && may_be_one (finder, part, ends[0], others[0]) && may_be_one (finder, part, ends[1], others[1]))
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_open (const Finder *finder, const PlmDifferentEdges *different)
{
  return !plm_bitset_has (finder->is_twin, different->links[0])
         && !plm_bitset_has (finder->is_twin, different->links[1])
         && may_share_edge (finder, different->part, different->links);
}

static void
keep_open_conditions (Finder *finder)
{
  PlmDifferentEdges *all = (PlmDifferentEdges *) finder->different_edges->data;
  guint n = 0;

  for (guint i = 0; i < finder->different_edges->len; i++)
    if (is_open (finder, &all[i]))
      {
        all[n++] = all[i];
        if (all[i].part == 0)
          g_hash_table_add (finder->different, pair_of (all[i].links[0], all[i].links[1]));
      }
  g_array_set_size (finder->different_edges, n);
}

/* Whether two links have the same pairs, from the variable @centre that both are at. */
static gboolean
lead_alike (const Finder *finder, const PlmFactorLink *first, const PlmFactorLink *second, guint centre)
{
  guint ends[] = { first->ends[0] != centre, second->ends[0] != centre };

  return second->ends[ends[1]] == centre && first->part == second->part && first->input == second->input
         && first->columns[ends[0]] == second->columns[ends[1]] && first->columns[!ends[0]] == second->columns[!ends[1]]
         && plm_steps_equal (first->steps,
                             ends[0] == ends[1] ? second->steps : plm_steps_inverse (finder->pool, second->steps));
}

/* The link whose edge differs from that of @leaf just if @test holds, or PLANARIUM_NONE. */
static guint
find_rival (const Finder *finder, guint leaf, const PlmFactorTest *test)
{
  const PlmFactorLink *own = plm_factor_link (finder->factors, finder->variables[leaf].link);
  guint centre = plm_link_other_end (own, leaf), other = test->args[test->args[0] == leaf];

  if (!test->tells_apart || !own->steps.distinct || other == leaf || other == centre)
    return PLANARIUM_NONE;
  PLM_FOR_EACH_LINK (link, finder->factors)
  if (plm_link_other_end (link, centre) == other && lead_alike (finder, own, link, centre))
    return (guint) (link - plm_factor_link (finder->factors, 0));
  return PLANARIUM_NONE;
}

static void
read_leaf (Finder *finder, guint leaf)
{
  Variable *own = &finder->variables[leaf];
  const PlmFactorVariable *variable = plm_factor_variable (finder->factors, leaf);

  if (own->n_uses != 1 || !planarium_is_variable (variable->constant)
      || plm_factor_link (finder->factors, own->link)->part != variable->part)
    return;

  guint64 *unlike = planarium_arena_make (finder->arena, guint64, plm_bitset_words (finder->factors->links->len));
  for (guint i = 0; i < own->tests->len; i++)
    {
      const PlmFactorTest *test = own->tests->pdata[i];
      guint rival = test->n_args > 1 ? find_rival (finder, leaf, test) : own->link;

      if (test->part != variable->part || rival == PLANARIUM_NONE)
        return;
      plm_bitset_add (unlike, rival);
      own->has_rivals |= test->n_args > 1;
    }
  for (guint i = 0; i < finder->different_edges->len; i++)
    {
      const PlmDifferentEdges *different = &g_array_index (finder->different_edges, PlmDifferentEdges, i);

      if (different->links[0] != own->link && different->links[1] != own->link)
        continue;
      if (different->part != variable->part || different->links[0] == different->links[1])
        return;
      plm_bitset_add (unlike, different->links[different->links[0] == own->link]);
      own->has_rivals = TRUE;
    }
  plm_bitset_add (own->unlike = unlike, own->link);
}

static gboolean
has_tests_of (const Variable *own, const Variable *other)
{
  for (guint i = 0; i < other->tests->len; i++)
    {
      const PlmFactorTest *test = other->tests->pdata[i];
      gboolean has = test->n_args > 1;

      for (guint j = 0; !has && j < own->tests->len; j++)
        has = ((const PlmFactorTest *) own->tests->pdata[j])->condition == test->condition
              && ((const PlmFactorTest *) own->tests->pdata[j])->n_args == 1;
      if (!has)
        return FALSE;
    }
  return TRUE;
}

static gboolean
are_twins (const Finder *finder, guint first, guint second)
{
  const Variable *a = &finder->variables[first], *b = &finder->variables[second];
  const PlmFactorLink *link = plm_factor_link (finder->factors, a->link);

  return b->unlike != NULL && a->has_rivals == b->has_rivals && (first == second || a->link != b->link)
         && lead_alike (finder, link, plm_factor_link (finder->factors, b->link), plm_link_other_end (link, first))
         && (!a->has_rivals
             || memcmp (a->unlike, b->unlike, plm_bitset_words (finder->factors->links->len) * sizeof *a->unlike) == 0)
         && has_tests_of (a, b) && has_tests_of (b, a);
}

/* Each rival that takes an edge of the twins leaves them one less, provided that no two rivals take the same. */
static gboolean
can_subtract_rivals (const Finder *finder, const GArray *rivals)
{
  const guint *links = (const guint *) rivals->data;

  for (guint i = 0; i < rivals->len; i++)
    {
      if (plm_bitset_has (finder->is_twin, links[i]) || plm_factor_link (finder->factors, links[i])->part != 0)
        return FALSE;
      for (guint j = 0; j < i; j++)
        if (!g_hash_table_contains (finder->different, pair_of (links[i], links[j]))
            && may_share_edge (finder, 0, (guint[]){ links[i], links[j] }))
          return FALSE;
    }
  return TRUE;
}

/* The twins of @first, which are then no longer looked at. */
static PlmTwins
gather_twins (Finder *finder, guint first)
{
  const Variable own = finder->variables[first];
  PlmTwins twins = { .leaves = planarium_arena_array (finder->pool->arena, sizeof (guint)),
                     .links = planarium_arena_array (finder->pool->arena, sizeof (guint)),
                     .rivals = planarium_arena_array (finder->pool->arena, sizeof (guint)),
                     .differ = own.has_rivals };

  for (guint v = first; v < finder->factors->variables->len; v++)
    if (are_twins (finder, first, v))
      {
        g_array_append_val (twins.leaves, v);
        g_array_append_val (twins.links, finder->variables[v].link);
      }
  for (guint i = 0; i < twins.leaves->len; i++)
    {
      guint link = g_array_index (twins.links, guint, i);

      finder->variables[g_array_index (twins.leaves, guint, i)].unlike = NULL;
      own.unlike[link / 64] &= ~((guint64) 1 << link % 64);
    }
  for (guint link = 0; link < finder->factors->links->len; link++)
    if (plm_bitset_has (own.unlike, link))
      g_array_append_val (twins.rivals, link);
  return twins;
}

static void
adopt_twins (Finder *finder, const PlmTwins *twins)
{
  for (guint i = 0; i < twins->leaves->len; i++)
    {
      const Variable *leaf = &finder->variables[g_array_index (twins->leaves, guint, i)];

      plm_bitset_add (finder->is_twin, leaf->link);
      for (guint j = 0; j < leaf->tests->len; j++)
        if (((PlmFactorTest *) leaf->tests->pdata[j])->n_args > 1)
          ((PlmFactorTest *) leaf->tests->pdata[j])->part = PLANARIUM_NONE;
    }
}

GArray *
plm_find_twins (const PlanariumGraph *graph, PlanariumPool *pool, PlmFactors *factors, GArray *different_edges,
                gboolean subtract)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  GArray *found = planarium_arena_array (pool->arena, sizeof (PlmTwins));
  Finder finder = { .graph = graph,
                    .pool = pool,
                    .arena = arena,
                    .factors = factors,
                    .different_edges = different_edges,
                    .variables = planarium_arena_make (arena, Variable, factors->variables->len),
                    .apart = planarium_arena_table (arena),
                    .different = planarium_arena_table (arena),
                    .is_twin = planarium_arena_make (arena, guint64, plm_bitset_words (factors->links->len)) };

  list_uses (&finder);
  keep_open_conditions (&finder);
  for (guint v = 0; v < factors->variables->len; v++)
    read_leaf (&finder, v);
  for (guint v = 0; v < factors->variables->len; v++)
    if (finder.variables[v].unlike != NULL)
      {
        PlmTwins twins = gather_twins (&finder, v);
        gboolean may_have_rivals = subtract && plm_factor_variable (factors, v)->part == 0;

        if (twins.leaves->len < (twins.differ ? 2 : FEWEST_ALIKE)
            || (twins.rivals->len > 0 && !(may_have_rivals && can_subtract_rivals (&finder, twins.rivals))))
          continue;
        g_array_append_val (found, twins);
        adopt_twins (&finder, &twins);
      }
  keep_open_conditions (&finder);
  return found;
}

void
plm_merge_twins (PlmFactors *factors, const PlmTwins *twins)
{
  PlmPart part = { .kind = PLM_PART_POWER, .falls = twins->differ };

  for (guint i = 0; i < twins->links->len; i++)
    {
      PlmFactorLink *link = plm_factor_link (factors, g_array_index (twins->links, guint, i));
      guint leaf = g_array_index (twins->leaves, guint, i);

      if (link->part == PLANARIUM_NONE)
        {
          part.taken++;
          continue;
        }
      part.outer = link->part;
      link->part = plm_factor_variable (factors, leaf)->part = part.power++ == 0 ? factors->parts->len : PLANARIUM_NONE;
      PLM_FOR_EACH_TEST (test, factors)
      if (test->n_args == 1 && test->args[0] == leaf)
        test->part = link->part;
    }
  g_array_append_val (factors->parts, part);
}
