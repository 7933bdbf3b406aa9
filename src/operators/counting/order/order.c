/* The leaves are peeled off, the cheapest fold first. The core starts from greedy orders, and is improved by simulated
 * annealing for as long as that costs little beside the search that it may shorten. */

#include "operators/counting/order/order.h"

#include <math.h>

/* Trying an order takes about so many steps for each variable, and all tries may take this share of the search. */
static const double TRY_STEPS = 80, TRYING_SHARE = 0.1;

/* At first, an order may be taken that costs so much more, as a share. */
static const double FIRST_HEAT = 1;

/* Up to so many steps, the semi-joins are cheap enough to be made once more, just for their sizes. */
static const double CHEAP_MEASURING = 3e5;

/* Past so many, they would make planning take long, whatever they might save. */
static const double MOST_MEASURING = 1e6;

/* Each link past the first few allows so many more. The longer a pattern is, the further its estimates stray, and the
 * more that costs. */
static const double MEASURING_PER_LINK = 8000, FEW_LINKS = 20;

/* With this effort, which many terms share, as many steps may go into ranking their lists. */
static const double MEASURING_EFFORT = 500;

/* The terms of a long query must share its 50 ms of planning. So much effort allows one more root, or measuring. */
enum
{
  EFFORT_PER_VARIABLE = 4,
  EFFORT_PER_LINK = 40,
  MOST_EFFORT = 4000,
  MANY_LINKS = 160 /* more than a query of 100 atoms has */
};

/* A root that threads can share may make the search so much dearer. */
static const double WIDENING_COST = 1.2;

/* A cache of more entries than this does not stay in the processor's. */
static const double NEAR_ENTRIES = 5e4;

/* Each value of the keys is stored, sorted and aggregated. */
static const double PROBES_PER_GROUP = 8;

static const double MOST_ROWS = 1e30;

enum
{
  MAX_ROOTS = 8,
  LARGE_CORE = 100 /* Up to so many variables, the tries take about the same time in all. Beyond, they grow with it. */
};

/* A link of the core, from the variable at its other end. */
typedef struct
{
  guint from;
  double fanout, share;
} Arrival;

typedef struct
{
  PlanariumLimits *limits;
  const PlmFactors *factors;
  PlanariumCountOptions options;
  PlmPeeling peeling;
  PlmTermSizes sizes;
  PlmDecomposition decomposition;
  guint n;            /* the variables of the core */
  Arrival **arrivals; /* by variable, and one more */
  double *rows;       /* by place */
} Orderer;

static PlmCountWork
fold_work (const Orderer *orderer, guint leaf)
{
  guint stem = plm_peeling_stem (&orderer->peeling, leaf);

  if (stem == PLANARIUM_NONE)
    return (PlmCountWork){ .steps = orderer->sizes.candidates[plm_factor_variable (orderer->factors, leaf)->original] };

  const PlmFactorLink *link = plm_factor_link (orderer->factors, stem);
  const PlmLinkSize *own = &orderer->sizes.links[stem][link->ends[0] != leaf];
  double rows = orderer->sizes.candidates[plm_link_other_end (link, leaf)];
  gboolean is_bare = orderer->peeling.links[leaf + 1] - orderer->peeling.links[leaf] == 1;
  double walks = rows * orderer->sizes.links[stem][link->ends[0] == leaf].degree;

  return is_bare && orderer->sizes.candidates[leaf] >= own->keys
             ? (PlmCountWork){ .steps = rows, .walks = rows }
             : (PlmCountWork){ .steps = 2 * rows + walks, .walks = walks };
}

static PlmCountWork
peel (Orderer *orderer, guint *order)
{
  PlmCountWork total = { 0 };

  while (orderer->options.fold)
    {
      guint best = PLANARIUM_NONE;
      PlmCountWork least = { .steps = INFINITY };

      for (guint v = 0; v < orderer->factors->variables->len; v++)
        if (plm_peeling_can_fold (&orderer->peeling, v) && fold_work (orderer, v).steps < least.steps)
          least = fold_work (orderer, best = v);
      if (best == PLANARIUM_NONE)
        break;
      plm_peeling_fold (&orderer->peeling, order[--orderer->n] = best);
      plm_count_work_add (&total, least);
    }
  return total;
}

static void
list_arrivals (Orderer *orderer)
{
  const PlmPeeling *peeling = &orderer->peeling;
  Arrival *next = orderer->arrivals[0];

  for (guint v = 0; v < orderer->factors->variables->len; orderer->arrivals[++v] = next)
    {
      guint original = plm_factor_variable (orderer->factors, v)->original;

      for (const guint *at = peeling->links[v]; at < peeling->links[v + 1]; at++)
        {
          const PlmFactorLink *link = plm_factor_link (orderer->factors, *at);
          const PlmLinkSize *size = &orderer->sizes.links[*at][link->ends[0] == v];

          if (!peeling->is_folded[plm_link_other_end (link, v)])
            *next++ = (Arrival){ .from = plm_link_other_end (link, v), .fanout = size->fanout, .share = size->share };
        }
      if (original != PLANARIUM_NONE)
        *next++ = (Arrival){ .from = original, .fanout = 1, .share = 1 / fmax (orderer->sizes.candidates[v], 1) };
    }
}

/* The values of a variable for each row of some others. The shortest list proposes them. */
typedef struct
{
  guint n_lists;
  double proposed, values;
} Extension;

/* The others are those @among the places before its own. */
static inline Extension
extend (const Orderer *orderer, guint variable, guint place, const guint64 *among)
{
  const guint *places = orderer->decomposition.places;
  Extension extension = { .proposed = orderer->sizes.candidates[variable] };
  double shares = 1, own_share = 1;

  for (const Arrival *arrival = orderer->arrivals[variable]; arrival < orderer->arrivals[variable + 1]; arrival++)
    if (places[arrival->from] < place && (among == NULL || plm_bitset_has (among, places[arrival->from])))
      {
        gboolean proposes = extension.n_lists++ == 0 || arrival->fanout < extension.proposed;

        shares *= proposes ? own_share : arrival->share;
        own_share = proposes ? arrival->share : own_share;
        extension.proposed = proposes ? arrival->fanout : extension.proposed;
      }
  extension.values = extension.proposed * shares;
  return extension;
}

/* How many values the separator of @place can have. */
static double
separator_rows (const Orderer *orderer, guint place)
{
  const PlmDecomposition *decomposition = &orderer->decomposition;
  const guint64 *separator = plm_separator (decomposition, place);
  double rows = 1;

  for (guint w = 0; w <= place / 64; w++)
    for (guint64 bits = separator[w]; bits != 0 && rows < MOST_ROWS; bits &= bits - 1)
      {
        guint member = w * 64 + (guint) __builtin_ctzll (bits);

        rows *= extend (orderer, decomposition->nodes[member].variable, member, separator).values;
      }
  return rows;
}

static PlmCountWork
search_work (Orderer *orderer, const guint *order)
{
  PlmCountWork work = { 0 };
  double listed = 1;

  plm_decomposition_set_order (&orderer->decomposition, order);
  for (guint place = 0; place < orderer->n; place++)
    {
      const PlmTreeNode *node = &orderer->decomposition.nodes[place];
      Extension extension = extend (orderer, node->variable, place, NULL);
      double calls = node->is_listed ? listed : orderer->rows[node->parent];

      if (node->repeats && orderer->options.cache && (node->has_children || node->n_separating <= 2))
        {
          double visits = calls, different = separator_rows (orderer, place);

          calls = visits * different / (visits + different + 1e-9);
          work.probes += visits * (calls > NEAR_ENTRIES && node->n_separating > 2 ? 2 : 0.5);
        }
      orderer->rows[place] = MIN (calls * extension.values, MOST_ROWS);
      listed = node->is_listed ? orderer->rows[place] : listed;
      work.probes += calls * (1 + 0.3 * extension.n_lists);
      work.steps += orderer->rows[place] * (node->has_children ? 1 : 0.2)
                    + (extension.n_lists > 1 ? calls * extension.proposed * 0.3 : 0);
      work.walks += place > 0 ? calls * extension.proposed : 0;
    }
  PLM_FOR_EACH_TEST (test, orderer->factors)
  {
    guint last = 0;

    for (guint i = 0; i < test->n_args && test->n_args > 1; i++)
      last = MAX (last, orderer->decomposition.places[test->args[i]]);
    work.probes += test->n_args > 1 ? orderer->rows[last] * (test->tells_apart ? 0.7 : 4) : 0;
  }
  work.probes += orderer->factors->n_keys > 0 ? PROBES_PER_GROUP * listed : 0;
  return work;
}

static double
search_cost (Orderer *orderer, const guint *order)
{
  return plm_count_work_cost (search_work (orderer, order));
}

static guint
part_of (const Orderer *orderer, guint variable)
{
  return plm_factor_variable (orderer->factors, variable)->part;
}

/* From its first variable on, always the one with the fewest values next, of those that a list leads to. */
static void
order_greedily (Orderer *orderer, guint *order)
{
  for (guint place = 0; place < orderer->n; place++)
    orderer->decomposition.places[order[place]] = place == 0 ? 0 : PLANARIUM_NONE;
  for (guint place = 1; place < orderer->n; place++)
    {
      guint best = place, variable = order[place];
      double least = INFINITY;

      for (guint i = place; i < orderer->n; i++)
        {
          Extension extension = extend (orderer, order[i], place, NULL);
          double score = extension.n_lists > 0 ? extension.values : extension.values + G_MAXUINT32;

          if (part_of (orderer, order[i]) < part_of (orderer, order[best])
              || (part_of (orderer, order[i]) == part_of (orderer, order[best]) && score < least))
            {
              best = i;
              least = score;
            }
        }
      order[place] = order[best];
      order[best] = variable;
      orderer->decomposition.places[order[place]] = place;
    }
}

static void
move (guint *order, guint from, guint to)
{
  guint variable = order[from];

  memmove (order + (from < to ? from : to + 1), order + (from < to ? from + 1 : to),
           (from < to ? to - from : from - to) * sizeof *order);
  order[to] = variable;
}

static int
compare_roots (gconstpointer a, gconstpointer b, gpointer data)
{
  const Orderer *orderer = data;
  guint first = *(const guint *) a, second = *(const guint *) b;
  double sizes[2] = { orderer->sizes.candidates[first], orderer->sizes.candidates[second] };

  for (guint k = 0; k < orderer->factors->n_keys; k++)
    for (guint i = 0; i < 2; i++)
      sizes[i] *= orderer->factors->keys[k] != (i == 0 ? first : second);
  if (part_of (orderer, first) != part_of (orderer, second))
    return part_of (orderer, first) < part_of (orderer, second) ? -1 : 1;
  return (sizes[0] > sizes[1]) - (sizes[0] < sizes[1]);
}

/* Tries the keys and the variables with the fewest candidates as roots. */
static double
start_order (Orderer *orderer, guint *order)
{
  g_autofree guint *roots = g_memdup2 (order, orderer->n * sizeof *order), *tried = g_new (guint, orderer->n);
  guint n_roots = MIN (MIN (orderer->n, MAX_ROOTS), 1 + orderer->options.effort / (EFFORT_PER_VARIABLE * orderer->n));
  double least = INFINITY;

  g_qsort_with_data (roots, (gint) orderer->n, sizeof *roots, compare_roots, orderer);
  for (guint i = 0; i < n_roots && part_of (orderer, roots[i]) == 0; i++)
    {
      move (memcpy (tried, roots, orderer->n * sizeof *roots), i, 0);
      order_greedily (orderer, tried);

      double cost = search_cost (orderer, tried);
      if (cost < least || i == 0)
        {
          least = cost;
          memcpy (order, tried, orderer->n * sizeof *order);
        }
      if (!planarium_limits_poll (orderer->limits))
        break;
    }
  return least;
}

static guint32
next_random (guint64 *state, guint32 n)
{
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (guint32) ((*state >> 32) * n >> 32);
}

/* Most places in an order give the same tree. A variable is moved past one that it has a link with, or anywhere. */
static guint
pick_place (const Orderer *orderer, const guint *order, guint from, guint64 *random)
{
  const Arrival *arrivals = orderer->arrivals[order[from]];
  guint32 n = (guint32) (orderer->arrivals[order[from] + 1] - arrivals), pick = next_random (random, 2 * n + 1), to = 0;

  if (pick >= n)
    return next_random (random, orderer->n);
  while (order[to] != arrivals[pick].from)
    to++;
  return to;
}

static void
anneal (Orderer *orderer, guint *best, double least)
{
  g_autofree guint *order = g_memdup2 (best, orderer->n * sizeof *best);
  double cost = least, n = orderer->n;
  double most = fmin (orderer->options.effort
                          * (n > LARGE_CORE && orderer->factors->links->len > MANY_LINKS ? n / 20 : fmin (1, 20 / n)),
                      2 * n * n * n);
  guint64 random = 1;

  for (guint tries = 0; tries < most && (tries % 64 != 63 || planarium_limits_poll (orderer->limits)); tries++)
    {
      double progress = tries / fmin (most, least * TRYING_SHARE / (TRY_STEPS * n));
      guint from = next_random (&random, orderer->n), to = pick_place (orderer, order, from, &random);

      if (!(progress < 1))
        break;
      if (from == to || part_of (orderer, order[from]) != part_of (orderer, order[to]))
        continue;
      move (order, from, to);

      double tried = search_cost (orderer, order);
      if (tried <= cost * (1 + FIRST_HEAT * (1 - progress) * next_random (&random, 1000) / 1000))
        cost = tried;
      else
        move (order, to, from);
      if (cost < least)
        {
          least = cost;
          memcpy (best, order, orderer->n * sizeof *order);
        }
    }
}

/* Threads divide the values of the root. If that has only one, the busiest of the first variables with more takes its
 * place, which changes the search little. */
static void
widen_root (Orderer *orderer, guint *order)
{
  const PlmTreeNode *nodes = orderer->decomposition.nodes;
  g_autofree gboolean *is_fixed = g_new0 (gboolean, orderer->n);
  double cost = search_cost (orderer, order), *rows = orderer->rows;
  guint best = 0;

  for (guint place = orderer->n - 1; place > 0; place--)
    rows[nodes[place].parent] += rows[place];
  for (guint place = 0; place < orderer->n && part_of (orderer, order[place]) == 0; place++)
    if (place == 0 || is_fixed[nodes[place].parent])
      {
        is_fixed[place] = orderer->sizes.candidates[order[place]] <= 1;
        best = !is_fixed[place] && (best == 0 || rows[place] > rows[best]) ? place : best;
      }
  move (order, best, 0);
  if (search_cost (orderer, order) > cost * WIDENING_COST)
    move (order, 0, best);
}

static PlmCountWork
ranking_work (const Orderer *orderer)
{
  PlmCountWork work = { 0 };
  const guint *places = orderer->decomposition.places;

  for (guint i = 0; i < orderer->factors->links->len; i++)
    {
      const guint *ends = plm_factor_link (orderer->factors, i)->ends;
      guint end = places[ends[1]] < places[ends[0]];
      double rows = orderer->sizes.candidates[ends[end]], walks = rows * orderer->sizes.links[i][end].degree;

      if (places[ends[!end]] != PLANARIUM_NONE)
        plm_count_work_add (&work, (PlmCountWork){ .steps = 2 * rows + walks, .walks = walks });
    }
  return work;
}

PlmCountWork
plm_choose_order (PlmEvaluator *evaluator, const GPtrArray *inputs, const PlmFactors *factors,
                  PlanariumCountOptions options, guint *order, PlmCountWork *merging)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  guint n = factors->variables->len;
  Orderer orderer = { .limits = evaluator->context->limits,
                      .factors = factors,
                      .options = options,
                      .peeling = plm_peeling_new (arena, factors),
                      .n = n,
                      .arrivals = planarium_arena_make (arena, Arrival *, n + 1),
                      .rows = planarium_arena_make (arena, double, n) };

  orderer.sizes = plm_term_sizes_estimate (arena, evaluator, inputs, &orderer.peeling);
  if (plm_count_work_cost (orderer.sizes.merging) > plm_count_work_cost (*merging))
    *merging = orderer.sizes.merging;

  PlmCountWork work = peel (&orderer, order);
  plm_count_work_add (&work, orderer.sizes.preparation);
  for (guint v = 0, place = 0; v < n; v++)
    if (!orderer.peeling.is_folded[v])
      order[place++] = v;
  if (orderer.n == 1 && factors->n_keys == 0)
    return work;
  orderer.decomposition = plm_decomposition_new (arena, &orderer.peeling);
  orderer.arrivals[0] = planarium_arena_make (arena, Arrival, 2 * factors->links->len + n);
  list_arrivals (&orderer);

  double cost = start_order (&orderer, order);
  if (inputs->len == 0 && options.effort >= MIN (EFFORT_PER_LINK * factors->links->len, MOST_EFFORT)
      && plm_peeling_has_several_cycles (&orderer.peeling)
      && plm_count_work_cost (work) + plm_count_work_cost (orderer.sizes.merging)
             < CLAMP (cost * TRYING_SHARE, CHEAP_MEASURING, MOST_MEASURING)
                   + MEASURING_PER_LINK * fmax (factors->links->len - FEW_LINKS, 0)
      && plm_count_work_cost (ranking_work (&orderer)) < MOST_MEASURING * options.effort / MEASURING_EFFORT)
    {
      if (!plm_term_sizes_measure (&orderer.sizes, evaluator, options, factors, order, orderer.n))
        return work;
      list_arrivals (&orderer);
      cost = start_order (&orderer, order);
    }
  anneal (&orderer, order, cost);
  if (orderer.sizes.candidates[order[0]] <= 1)
    widen_root (&orderer, order);
  plm_count_work_add (&work, search_work (&orderer, order));
  plm_count_work_add (&work, ranking_work (&orderer));
  return work;
}
