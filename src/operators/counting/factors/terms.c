#include "operators/counting/factors/terms.h"

#include "graph/statistics/node-labels.h"
#include "graph/statistics/pairs.h"
#include "operators/counting/factors/twins.h"
#include "query/values/terms.h"

/* The ways of breaking a condition that are looked at, for each term that is allowed and for each condition. */
enum
{
  TRIES_PER_TERM = 16,
  TRIES_PER_CONDITION = 3
};

enum
{
  MAX_CONDITIONS = 1000,    /* the expansion recurses this deep */
  MAX_COEFFICIENT = 1 << 20 /* so that sums of weights fit */
};

typedef enum
{
  DIFFERENT_EDGES,
  RIVAL_EDGE,
  DIFFERENT_NODES,
  NO_MATCH
} ConditionKind;

typedef struct
{
  ConditionKind kind;
  guint subjects[2]; /* two links, some twins and a link, a test, or a part */
} Condition;

/* Its links and tests keep their places. One that is gone is in no part, and a link then ends in the one it became. */
typedef PlmFactors Draft;

typedef struct
{
  const PlanariumGraph *graph;
  PlanariumPool *pool;
  PlanariumArena *arena; /* for drafts */
  GArray *conditions, *twins, *terms;
  guint most;
  gint64 tries;
} Expansion;

/* Returns FALSE if the two are different constants. */
static gboolean
merge_variables (const Expansion *expansion, Draft *draft, guint first, guint second)
{
  guint kept = MIN (first, second), gone = MAX (first, second);
  PlanariumArg *own = &plm_factor_variable (draft, kept)->constant, other = plm_factor_variable (draft, gone)->constant;
  PlmTerms terms = { .graph = expansion->graph, .pool = expansion->pool };

  if (!planarium_is_variable (MAX (*own, other))
      && plm_terms_constant (terms, *own) != plm_terms_constant (terms, other))
    return FALSE;
  *own = MIN (*own, other);
  PLM_FOR_EACH_LINK (link, draft)
  for (guint end = 0; end < 2 && link->part != PLANARIUM_NONE; end++)
    link->ends[end] = link->ends[end] == gone ? kept : link->ends[end];
  PLM_FOR_EACH_TEST (test, draft)
  for (guint i = 0; i < test->n_args; i++)
    if (test->args[i] == gone)
      {
        guint *args = planarium_arena_copy (expansion->arena, guint, test->args, test->n_args);

        args[i] = kept;
        test->args = args;
      }
  for (guint k = 0; k < draft->n_keys; k++)
    draft->keys[k] = draft->keys[k] == gone ? kept : draft->keys[k];
  return TRUE;
}

/* Whether @variable has labels that no node has together. */
static gboolean
has_rival_labels (const Expansion *expansion, const Draft *draft, guint variable)
{
  const char *first = NULL;

  PLM_FOR_EACH_TEST (test, draft)
  {
    const char *label = test->part == 0 && test->args[0] == variable ? plm_factor_test_label (test) : NULL;

    if (label != NULL && first != NULL && !plm_statistics_labels_meet (expansion->graph, first, label))
      return TRUE;
    first = first != NULL ? first : label;
  }
  return FALSE;
}

/* Whether it is plain that no row is left, now that the @n @variables stand for more. */
static gboolean
is_empty (const Expansion *expansion, const Draft *draft, const guint *variables, guint n)
{
  PLM_FOR_EACH_TEST (test, draft)
  if (test->part == 0 && test->tells_apart && test->args[0] == test->args[1])
    return TRUE;
  PLM_FOR_EACH_LINK (link, draft)
  if (link->part == 0 && link->input == PLM_NO_INPUT && link->ends[0] == link->ends[1]
      && !plm_statistics_has_loop (expansion->graph, link->steps.sides, link->steps.n_sides))
    return TRUE;
  for (guint i = 0; i < n; i++)
    if (has_rival_labels (expansion, draft, variables[i]))
      return TRUE;
  return FALSE;
}

static gboolean
same_pairs (const PlmFactorLink *a, const PlmFactorLink *b)
{
  PlmSteps steps = b->steps;

  steps.distinct = a->steps.distinct;
  return a->part == b->part && a->ends[0] == b->ends[0] && a->ends[1] == b->ends[1] && a->input == b->input
         && a->columns[1] == b->columns[1] && plm_steps_equal (a->steps, steps);
}

static gboolean
same_test (const PlmFactorTest *a, const PlmFactorTest *b)
{
  return a->part == b->part && a->condition == b->condition && a->n_args == b->n_args
         && memcmp (a->args, b->args, a->n_args * sizeof *a->args) == 0;
}

/* Adds @link, unless it only repeats what another demands. Steps lead to the later variable. */
static void
add_link (const Expansion *expansion, PlmFactors *factors, PlmFactorLink link)
{
  if (link.input == PLM_NO_INPUT && link.ends[0] > link.ends[1])
    link = (PlmFactorLink){ .part = link.part,
                            .ends = { link.ends[1], link.ends[0] },
                            .steps = plm_steps_inverse (expansion->pool, link.steps),
                            .input = PLM_NO_INPUT };
  PLM_FOR_EACH_LINK (other, factors)
  if (link.ends[1] == other->ends[1] && (link.steps.distinct || other->steps.distinct) && same_pairs (&link, other))
    {
      other->steps.distinct &= link.steps.distinct;
      return;
    }
  g_array_append_val (factors->links, link);
}

static PlmFactors
tidy (const Expansion *expansion, const Draft *draft)
{
  PlmFactors factors = plm_factors_copy (expansion->arena, draft);

  for (guint i = 0; i < expansion->twins->len; i++)
    plm_merge_twins (&factors, &g_array_index (expansion->twins, PlmTwins, i));

  Draft merged = plm_factors_copy (expansion->arena, &factors);
  g_array_set_size (factors.links, 0);
  g_array_set_size (factors.tests, 0);
  PLM_FOR_EACH_LINK (link, &merged)
  if (link->part != PLANARIUM_NONE)
    add_link (expansion, &factors, *link);
  PLM_FOR_EACH_TEST (test, &merged)
  {
    gboolean is_needless = test->part == PLANARIUM_NONE;

    PLM_FOR_EACH_TEST (other, &factors)
    is_needless |= same_test (test, other);
    if (!is_needless)
      g_array_append_val (factors.tests, *test);
  }
  return factors;
}

static gboolean
same_factors (const PlmFactors *a, const PlmFactors *b)
{
  gboolean same = a->links->len == b->links->len && a->tests->len == b->tests->len
                  && memcmp (a->keys, b->keys, a->n_keys * sizeof *a->keys) == 0
                  && memcmp (a->parts->data, b->parts->data, a->parts->len * sizeof (PlmPart)) == 0;

  /* Terms mostly differ in a few ends, which are quick to compare. */
  for (guint i = 0; same && i < a->links->len; i++)
    same = memcmp (plm_factor_link (a, i)->ends, plm_factor_link (b, i)->ends, 2 * sizeof (guint)) == 0;
  for (guint i = 0; same && i < a->links->len; i++)
    same = same_pairs (plm_factor_link (a, i), plm_factor_link (b, i))
           && plm_factor_link (a, i)->steps.distinct == plm_factor_link (b, i)->steps.distinct;
  for (guint i = 0; same && i < a->tests->len; i++)
    same = same_test (plm_factor_test (a, i), plm_factor_test (b, i));
  return same;
}

static void
add_term (Expansion *expansion, const Draft *draft, gint coefficient)
{
  PlmCountTerm term = { .coefficient = coefficient, .factors = tidy (expansion, draft) };

  for (guint i = 0; i < expansion->terms->len; i++)
    {
      PlmCountTerm *known = &g_array_index (expansion->terms, PlmCountTerm, i);

      if (!same_factors (&known->factors, &term.factors))
        continue;
      if ((known->coefficient += coefficient) == 0)
        g_array_remove_index (expansion->terms, i);
      else if (ABS (known->coefficient) > MAX_COEFFICIENT)
        expansion->tries = -1;
      return;
    }
  if (g_array_append_val (expansion->terms, term)->len > expansion->most)
    expansion->tries = -1;
}

static void expand (Expansion *expansion, const Draft *draft, gint coefficient, guint next);

static guint
find_link (const Draft *draft, guint link)
{
  while (plm_factor_link (draft, link)->part == PLANARIUM_NONE)
    link = plm_factor_link (draft, link)->ends[0];
  return link;
}

/* The term in which two @links take the same one of the @steps: in the same direction, in the opposite one, or both. */
static void
share_edge (Expansion *expansion, const Draft *draft, const guint *links, PlmSteps steps, const gboolean *directions,
            gint coefficient, guint next)
{
  if (steps.n_sides == 0 || --expansion->tries < 0)
    return;

  Draft shared = plm_factors_copy (expansion->arena, draft);
  PlmFactorLink *kept = plm_factor_link (&shared, links[0]), *gone = plm_factor_link (&shared, links[1]);
  for (guint turn = 0; turn < 2; turn++)
    for (guint end = 0; end < 2 && directions[turn]; end++)
      if (!merge_variables (expansion, &shared, kept->ends[end], gone->ends[end ^ turn]))
        return;
  kept->steps = steps;
  *gone = (PlmFactorLink){ .part = PLANARIUM_NONE, .ends = { links[0] } };
  if (!is_empty (expansion, &shared, kept->ends, 2))
    expand (expansion, &shared, coefficient, next);
}

/* The rows in which two @links take the same edge. A self-loop is taken in both directions at once, and counts once. */
static void
add_same_edges (Expansion *expansion, const Draft *draft, const guint *links, gint coefficient, guint next)
{
  PlanariumPool *pool = expansion->pool;
  PlmSteps first = plm_factor_link (draft, links[0])->steps, second = plm_factor_link (draft, links[1])->steps;
  PlmSteps along = plm_steps_common (pool, first, second);
  PlmSteps against = plm_steps_common (pool, first, plm_steps_inverse (pool, second)), loops = along;
  PlmSide *sides = planarium_arena_make (pool->arena, PlmSide, along.n_sides);
  loops.sides = sides;
  loops.n_sides = 0;
  for (guint i = 0; i < along.n_sides; i++)
    if (plm_steps_have (against, along.sides[i]) || plm_steps_have (against, plm_side_inverse (along.sides[i])))
      sides[loops.n_sides++] = along.sides[i];
  share_edge (expansion, draft, links, along, (gboolean[]){ TRUE, FALSE }, coefficient, next);
  share_edge (expansion, draft, links, against, (gboolean[]){ FALSE, TRUE }, coefficient, next);
  share_edge (expansion, draft, links, loops, (gboolean[]){ TRUE, TRUE }, -coefficient, next);
}

static void
subtract_same_edges (Expansion *expansion, const Draft *draft, const guint *subjects, gint coefficient, guint next)
{
  guint links[] = { find_link (draft, subjects[0]), find_link (draft, subjects[1]) };

  if (links[0] == links[1])
    return;
  expand (expansion, draft, coefficient, next);
  add_same_edges (expansion, draft, links, -coefficient, next);
}

/* Any of the twins that are left may take the edge of their rival, and the last stands for each. */
static void
subtract_rival (Expansion *expansion, const Draft *draft, const guint *subjects, gint coefficient, guint next)
{
  const GArray *twins = g_array_index (expansion->twins, PlmTwins, subjects[0]).links;
  guint n = twins->len;

  while (n > 0 && plm_factor_link (draft, g_array_index (twins, guint, n - 1))->part == PLANARIUM_NONE)
    n--;
  expand (expansion, draft, coefficient, next);
  if ((gint64) ABS (coefficient) * n > MAX_COEFFICIENT)
    expansion->tries = -1;
  else if (n > 0)
    add_same_edges (expansion, draft, (guint[]){ find_link (draft, subjects[1]), g_array_index (twins, guint, n - 1) },
                    -coefficient * (gint) n, next);
}

static void
subtract_same_nodes (Expansion *expansion, const Draft *draft, guint test, gint coefficient, guint next)
{
  Draft rest = plm_factors_copy (expansion->arena, draft);
  const guint *args = plm_factor_test (draft, test)->args;
  guint merged = MIN (args[0], args[1]);

  plm_factor_test (&rest, test)->part = PLANARIUM_NONE;
  expand (expansion, &rest, coefficient, next);
  if (--expansion->tries >= 0 && merge_variables (expansion, &rest, args[0], args[1])
      && !is_empty (expansion, &rest, &merged, 1))
    expand (expansion, &rest, -coefficient, next);
}

/* Moves the tests and variables of @part. */
static void
move_rest (Draft *draft, guint part, guint to)
{
  PLM_FOR_EACH_TEST (test, draft)
  test->part = test->part == part ? to : test->part;
  for (guint v = 0; v < draft->variables->len; v++)
    if (plm_factor_variable (draft, v)->part == part)
      plm_factor_variable (draft, v)->part = to;
}

/* The part has only steps and tests on outer variables and constants, which a row meets once or not at all. */
static Draft
move_part (const Expansion *expansion, const Draft *draft, guint part, guint to)
{
  Draft moved = plm_factors_copy (expansion->arena, draft);

  PLM_FOR_EACH_LINK (link, &moved)
  if (link->part == part)
    {
      link->part = to;
      link->steps.distinct = TRUE;
    }
  move_rest (&moved, part, to);
  return moved;
}

static void
subtract_matches (Expansion *expansion, const Draft *draft, guint part, gint coefficient, guint next)
{
  Draft all = move_part (expansion, draft, part, PLANARIUM_NONE), matched = move_part (expansion, draft, part, 0);

  expand (expansion, &all, coefficient, next);
  if (--expansion->tries >= 0 && !is_empty (expansion, &matched, NULL, 0))
    expand (expansion, &matched, -coefficient, next);
}

static void
expand (Expansion *expansion, const Draft *draft, gint coefficient, guint next)
{
  if (expansion->tries < 0)
    return;
  if (next == expansion->conditions->len)
    {
      add_term (expansion, draft, coefficient);
      return;
    }

  const Condition *condition = &g_array_index (expansion->conditions, Condition, next);
  if (condition->kind == DIFFERENT_EDGES)
    subtract_same_edges (expansion, draft, condition->subjects, coefficient, next + 1);
  else if (condition->kind == RIVAL_EDGE)
    subtract_rival (expansion, draft, condition->subjects, coefficient, next + 1);
  else if (condition->kind == DIFFERENT_NODES)
    subtract_same_nodes (expansion, draft, condition->subjects[0], coefficient, next + 1);
  else
    subtract_matches (expansion, draft, condition->subjects[0], coefficient, next + 1);
}

static gboolean
are_linked (const PlmFactors *factors, const guint *pair)
{
  PLM_FOR_EACH_LINK (link, factors)
  if (link->part == 0 && MIN (link->ends[0], link->ends[1]) == MIN (pair[0], pair[1])
      && MAX (link->ends[0], link->ends[1]) == MAX (pair[0], pair[1]))
    return TRUE;
  return pair[0] == pair[1];
}

static gboolean
is_worth_subtracting (const PlmFactors *factors, guint part)
{
  gboolean ties = FALSE;

  if (plm_factor_part (factors, part).kind != PLM_PART_ANTI || plm_factor_part (factors, part).outer != 0)
    return FALSE;
  for (guint inner = part + 1; inner < factors->parts->len; inner++)
    if (plm_factor_part (factors, inner).outer == part)
      return FALSE;
  for (guint v = 0; v < factors->variables->len; v++)
    if (plm_factor_variable (factors, v)->part == part
        && planarium_is_variable (plm_factor_variable (factors, v)->constant))
      return FALSE;
  PLM_FOR_EACH_LINK (link, factors)
  ties |= link->part == part && plm_factor_variable (factors, link->ends[0])->part == 0
          && plm_factor_variable (factors, link->ends[1])->part == 0 && !are_linked (factors, link->ends);
  return ties;
}

/* Edges come first, so that the inequalities of nodes are still there to rule their terms out. Returns FALSE if some
 * edges must differ where that cannot be subtracted. */
static gboolean
list_conditions (const Expansion *expansion, const PlmFactors *factors, const GArray *different_edges, gboolean all)
{
  GArray *conditions = g_array_set_size (expansion->conditions, 0);

  for (guint i = 0; i < different_edges->len; i++)
    {
      const PlmDifferentEdges *different = &g_array_index (different_edges, PlmDifferentEdges, i);

      if (different->part != 0)
        return FALSE;
      g_array_append_vals (
          conditions, &(Condition){ .kind = DIFFERENT_EDGES, .subjects = { different->links[0], different->links[1] } },
          1);
    }
  for (guint i = 0; i < expansion->twins->len; i++)
    {
      const GArray *rivals = g_array_index (expansion->twins, PlmTwins, i).rivals;

      for (guint r = 0; r < rivals->len; r++)
        g_array_append_vals (
            conditions, &(Condition){ .kind = RIVAL_EDGE, .subjects = { i, g_array_index (rivals, guint, r) } }, 1);
    }
  for (guint i = 0; all && i < factors->tests->len; i++)
    if (plm_factor_test (factors, i)->part == 0 && plm_factor_test (factors, i)->tells_apart
        && !are_linked (factors, plm_factor_test (factors, i)->args))
      g_array_append_vals (conditions, &(Condition){ .kind = DIFFERENT_NODES, .subjects = { i } }, 1);
  for (guint part = 1; all && part < factors->parts->len; part++)
    if (is_worth_subtracting (factors, part))
      g_array_append_vals (conditions, &(Condition){ .kind = NO_MATCH, .subjects = { part } }, 1);
  return conditions->len <= MAX_CONDITIONS;
}

/* Only the rows that @part matches are left: it and those around it become one with the first. */
static void
require_part (Draft *draft, GArray *different_edges, guint part)
{
  for (; part > 0; part = plm_factor_part (draft, part).outer)
    {
      PLM_FOR_EACH_LINK (link, draft)
      link->part = link->part == part ? 0 : link->part;
      move_rest (draft, part, 0);
      for (guint inner = part + 1; inner < draft->parts->len; inner++)
        if (plm_factor_part (draft, inner).outer == part)
          g_array_index (draft->parts, PlmPart, inner).outer = 0;
      for (guint i = 0; i < different_edges->len; i++)
        if (g_array_index (different_edges, PlmDifferentEdges, i).part == part)
          g_array_index (different_edges, PlmDifferentEdges, i).part = 0;
    }
}

/* Sets the terms of @expansion to those of one @channel. Returns FALSE if that cannot be done. */
static gboolean
expand_channel (Expansion *expansion, const PlmCountedBody *body, guint channel, gboolean all)
{
  Draft draft = plm_factors_copy (expansion->arena, &body->factors);
  g_autoptr (GArray) different_edges = g_array_copy (body->different_edges);

  require_part (&draft, different_edges, g_array_index (body->flat->matched_parts, guint, channel));
  expansion->twins = plm_find_twins (expansion->graph, expansion->pool, &draft, different_edges, all);
  if (!list_conditions (expansion, &draft, different_edges, all))
    return FALSE;
  g_array_set_size (expansion->terms, 0);
  expansion->tries = (gint64) expansion->most * TRIES_PER_TERM + expansion->conditions->len * TRIES_PER_CONDITION;
  expand (expansion, &draft, 1, 0);
  return expansion->tries >= 0;
}

/* Without keys there is a group anyway. */
static gboolean
needs_all_rows (const PlmFlat *flat)
{
  gboolean needs = flat->grouping.n_keys > 0;

  for (guint a = 0; a < flat->grouping.n_aggregates; a++)
    needs |= flat->channels[a] == 0;
  return needs;
}

GArray *
plm_count_terms (const PlanariumGraph *graph, const PlmCountedBody *body, gboolean all, guint most, gboolean *subtracts)
{
  PlanariumPool *pool = body->flat->names->pool;
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  GArray *terms = planarium_arena_array (pool->arena, sizeof (PlmCountTerm));
  Expansion expansion = { .graph = graph,
                          .pool = pool,
                          .arena = arena,
                          .conditions = planarium_arena_array (arena, sizeof (Condition)),
                          .terms = planarium_arena_array (arena, sizeof (PlmCountTerm)),
                          .most = most };

  *subtracts = FALSE;
  for (guint channel = !needs_all_rows (body->flat); channel < body->flat->matched_parts->len; channel++)
    {
      if (!expand_channel (&expansion, body, channel, all))
        return NULL;
      for (guint i = 0; i < expansion.conditions->len; i++)
        *subtracts |= g_array_index (expansion.conditions, Condition, i).kind != DIFFERENT_EDGES;
      for (guint i = 0; i < expansion.terms->len; i++)
        {
          PlmCountTerm term = g_array_index (expansion.terms, PlmCountTerm, i);

          term.channel = channel;
          term.factors = plm_factors_close (pool, &term.factors);
          g_array_append_val (terms, term);
          *subtracts |= i > 0;
        }
    }
  return terms;
}
