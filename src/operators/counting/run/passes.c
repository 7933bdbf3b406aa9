#include "operators/counting/run/passes.h"

#include "base/memory/pages.h"

enum
{
  BLOCK = 512,
  STRIDE = 8 /* so many entries are copied for any list, which spares most lists a loop */
};

typedef struct Pass Pass;

struct Pass
{
  PlmStage stage;
  PlmCounting *counting;
  PlmCandidates *from;
  const PlmAdjacency *lists;
  const PlmCandidates *to;
  PlmBuffer copied, scratch;

  Pass *total;         /* what the threads report to */
  PlmCandidates marks; /* of a semi-join */

  /* Of a fold: */
  void (*find_factors) (Pass *pass, guint32 begin, guint32 n, PlmWeight *factors);
  PlmWeight *weights;
  guint64 weight_bits;
  gboolean has_zeros;
  PlanariumArena *numbers;
  mpz_t room;
  PlmPart part;
  PlmWeight *powers;
  const PlmCondition *test;

  /* Of a ranking: */
  PlmRankedLists ranked;
  guint32 *n_ranked;
};

static gboolean
has_all_keys (const PlmCandidates *from, const PlmAdjacency *lists)
{
  return from->n == lists->index.n_keys && lists->index.n_words > 0;
}

/* Writes the ranges of the lists of a block, and returns their total length. */
static guint32
find_ranges (const Pass *pass, guint32 begin, guint32 n, PlmRange *restrict ranges)
{
  const PlmIndex index = pass->lists->index;
  guint32 total = 0;

  if (has_all_keys (pass->from, pass->lists))
    {
      for (guint32 i = 0; i < n; i++)
        ranges[i] = (PlmRange){ .begin = index.starts[begin + i], .end = index.starts[begin + i + 1] };
      return index.starts[begin + n] - index.starts[begin];
    }

  const PlanariumTerm *members = pass->from->members + begin;
  for (guint32 i = 0; i < n; i++)
    {
      ranges[i] = plm_index_find (&index, members[i]);
      total += ranges[i].end - ranges[i].begin;
    }
  return total;
}

/* Some terms, of which the @ranges are the lists of a block. Where those lie close together, the terms are the graph's
 * own, with what lies between the lists unless they must be @exact. */
static PlmTermList
gather (Pass *pass, guint32 begin, guint32 n, PlmRange *restrict ranges, gboolean exact)
{
  const PlanariumTerm *targets = pass->lists->targets;
  guint32 total = find_ranges (pass, begin, n, ranges), first = ranges[0].begin, span = ranges[n - 1].end - first;
  guint32 n_entries = pass->lists->index.n_entries;

  pass->stage.walks += total;
  pass->stage.work.adjacency_entries += total;
  plm_worker_tick (pass->stage.worker, total);
  if (span - total <= (exact ? 0 : n))
    {
      for (guint32 i = 0; i < n; i++)
        ranges[i] = (PlmRange){ .begin = ranges[i].begin - first, .end = ranges[i].end - first };
      return (PlmTermList){ .terms = targets + first, .n = span };
    }

  PlanariumTerm *copied = plm_buffer_reserve (&pass->copied, pass->stage.worker, (gsize) total + STRIDE, 0);
  for (guint32 i = 0, at = 0; i < n; i++)
    {
      guint32 length = ranges[i].end - ranges[i].begin;

      if (length <= STRIDE && n_entries - ranges[i].begin >= STRIDE)
        memcpy (copied + at, targets + ranges[i].begin, STRIDE * sizeof *copied);
      else
        memcpy (copied + at, targets + ranges[i].begin, length * sizeof *copied);
      ranges[i] = (PlmRange){ .begin = at, .end = at + length };
      at += length;
    }
  return (PlmTermList){ .terms = copied, .n = total };
}

static void
run (Pass *pass)
{
  if (pass->lists == NULL || !has_all_keys (pass->from, pass->lists))
    plm_candidates_members (pass->from);
  plm_counting_scan (pass->counting, &pass->stage, sizeof *pass, pass->from->n, BLOCK);
}

/* Semi-joins. Each thread marks a bitmap of its own. */

static void
start_marking (PlmStage *stage)
{
  Pass *pass = (Pass *) stage;

  pass->marks = plm_candidates_blank (pass->to);
}

static void
mark_block (PlmStage *stage, guint32 begin, guint32 end)
{
  PlmRange ranges[BLOCK];
  PlmTermList targets = gather ((Pass *) stage, begin, end - begin, ranges, TRUE);
  const PlmCandidates marks = ((Pass *) stage)->marks;

  for (guint32 i = 0; i < targets.n; i++)
    plm_candidates_word (&marks, targets.terms[i])->bits |= 1U << targets.terms[i] % 32;
}

static void
unite_marks (PlmStage *stage)
{
  PlmCandidates *own = &((Pass *) stage)->marks, *all = &((Pass *) stage)->total->marks;

  if (all->words == NULL)
    {
      *all = *own;
      return;
    }
  for (guint32 w = 0; w < own->n_words; w++)
    all->words[w].bits |= own->words[w].bits;
  plm_candidates_clear (own);
}

void
plm_narrow (PlmCounting *counting, PlmCandidates *from, const PlmAdjacency *lists, PlmCandidates *to)
{
  Pass pass = { .stage = { .start = start_marking, .scan = mark_block, .finish = unite_marks },
                .counting = counting,
                .from = from,
                .lists = lists,
                .to = to,
                .total = &pass };

  run (&pass);
  plm_candidates_meet (to, &pass.marks);
  plm_candidates_clear (&pass.marks);
}

/* Folds */

static void
start_weighing (PlmStage *stage)
{
  ((Pass *) stage)->numbers = planarium_arena_new ();
  mpz_init (((Pass *) stage)->room);
}

static void
weigh_block (PlmStage *stage, guint32 begin, guint32 end)
{
  Pass *pass = (Pass *) stage;
  PlmWeight factors[BLOCK], *weights = pass->weights + begin, bits = 0;
  gboolean multiplies = pass->from->weights != NULL, has_zeros = FALSE;

  pass->find_factors (pass, begin, end - begin, multiplies ? factors : weights);
  for (guint32 i = 0; i < end - begin; i++)
    {
      if (multiplies)
        weights[i] = plm_weight_keep (pass->numbers, plm_weight_times (pass->room, weights[i], factors[i]));
      bits |= weights[i];
      has_zeros |= weights[i] == 0;
    }
  pass->weight_bits |= bits;
  pass->has_zeros |= has_zeros;
  if (plm_weight_is_big (bits))
    plm_worker_tick (stage->worker, 32 * (guint64) BLOCK);
}

static void
report_weights (PlmStage *stage)
{
  Pass *pass = (Pass *) stage;

  mpz_clear (pass->room);
  if (pass->total->numbers == NULL)
    pass->total->numbers = pass->numbers;
  else
    planarium_arena_adopt (pass->total->numbers, pass->numbers, (GDestroyNotify) planarium_arena_free);
  pass->total->weight_bits |= pass->weight_bits;
  pass->total->has_zeros |= pass->has_zeros;
}

static void
fold (Pass pass)
{
  PlmCandidates *from = pass.from;
  gsize size = ((gsize) from->n + 1) * sizeof (guint64);

  if (plm_counting_stopped (pass.counting) || !plm_limits_reserve (pass.counting->execution->context->limits, size))
    return;
  pass.stage = (PlmStage){ .start = start_weighing, .scan = weigh_block, .finish = report_weights };
  pass.total = &pass;
  pass.weights = from->weights != NULL ? from->weights : plm_grow_scattered (NULL, 0, size);
  pass.weights[from->n] = 0;
  run (&pass);
  planarium_arena_free (from->numbers);
  from->numbers = pass.numbers;
  from->weights = pass.weights;
  from->weight_bits = pass.weight_bits;
  if (pass.has_zeros && !plm_counting_stopped (pass.counting))
    plm_candidates_drop_zeros (from);
  if (pass.weight_bits <= 1 || plm_counting_stopped (pass.counting))
    g_clear_pointer (&from->weights, g_free);
}

/* A list's length is looked up, and counts as one walk. */
static void
find_degrees (Pass *pass, guint32 begin, guint32 n, PlmWeight *factors)
{
  PlmRange ranges[BLOCK];

  find_ranges (pass, begin, n, ranges);
  for (guint32 i = 0; i < n; i++)
    factors[i] = ranges[i].end - ranges[i].begin;
  pass->stage.walks += n;
}

static void
find_wide_sums (Pass *pass, PlmTermList targets, const PlmRange *ranges, guint32 n, PlmWeight *factors)
{
  for (guint32 i = 0; i < n; i++)
    {
      PlmWeightSum sum = { pass->room };

      for (guint32 at = ranges[i].begin; at < ranges[i].end; at++)
        plm_weight_add (&sum, pass->to->weights[plm_candidates_rank (pass->to, targets.terms[at])]);
      factors[i] = plm_weight_keep (pass->numbers, plm_weight_total (sum));
    }
}

/* The sum of a list is the difference of two running sums. */
static void
find_sums (Pass *pass, guint32 begin, guint32 n, PlmWeight *factors)
{
  PlmRange ranges[BLOCK];
  PlmTermList targets = gather (pass, begin, n, ranges, FALSE);
  const PlmCandidates to = *pass->to;

  if (to.weights != NULL && g_bit_storage (to.weight_bits) + g_bit_storage (targets.n) > 63)
    {
      find_wide_sums (pass, targets, ranges, n, factors);
      return;
    }

  guint64 *sums = (guint64 *) plm_buffer_reserve (&pass->scratch, pass->stage.worker, 2 * (gsize) targets.n + 2, 0);
  guint64 sum = sums[0] = 0;
  if (to.weights != NULL)
    for (guint32 i = 0; i < targets.n; i++)
      sums[i + 1] = sum += to.weights[plm_candidates_rank (&to, targets.terms[i])];
  else
    for (guint32 i = 0; i < targets.n; i++)
      sums[i + 1] = sum += plm_candidates_have (&to, targets.terms[i]);
  for (guint32 i = 0; i < n; i++)
    factors[i] = sums[ranges[i].end] - sums[ranges[i].begin];
}

void
plm_fold_lists (PlmCounting *counting, PlmCandidates *from, const PlmAdjacency *lists, const PlmCandidates *to,
                gboolean to_is_whole)
{
  gboolean takes_degrees = to_is_whole && to->weights == NULL;

  if (!takes_degrees || lists->index.n_entries > lists->index.n_keys)
    fold ((Pass){ .counting = counting,
                  .from = from,
                  .lists = lists,
                  .to = to,
                  .find_factors = takes_degrees ? find_degrees : find_sums });
}

static void
find_loops (Pass *pass, guint32 begin, guint32 n, PlmWeight *factors)
{
  for (guint32 i = 0; i < n; i++)
    {
      PlanariumTerm node = pass->from->members[begin + i];
      PlmRange loops = plm_adjacency_between (pass->lists, node, node);

      pass->stage.walks += factors[i] = loops.end - loops.begin;
    }
}

void
plm_fold_loops (PlmCounting *counting, PlmCandidates *from, const PlmAdjacency *lists)
{
  plm_candidates_members (from);
  fold ((Pass){ .counting = counting, .from = from, .lists = lists, .find_factors = find_loops });
}

/* Most candidates have one of a few degrees, whose powers are kept. */
static void
find_part_weights (Pass *pass, guint32 begin, guint32 n, PlmWeight *factors)
{
  enum
  {
    KNOWN = 256
  };
  const PlmCandidates copy = *pass->to;
  const PlanariumTerm *members = pass->from->members + begin;
  const PlmPart part = pass->part;

  if (part.kind == PLM_PART_POWER && pass->powers == NULL)
    pass->powers = planarium_arena_make (pass->stage.worker->arena, PlmWeight, KNOWN);
  for (guint32 i = 0; i < n; i++)
    {
      PlmWeight count = plm_candidates_weight (&copy, plm_candidates_rank (&copy, members[i]));
      PlmWeight *known = part.kind == PLM_PART_POWER && count < KNOWN ? &pass->powers[count] : &factors[i];

      if (known == &factors[i] || *known == 0)
        *known = plm_weight_keep (pass->numbers, plm_part_weight (pass->room, &part, count));
      factors[i] = *known;
    }
}

void
plm_fold_part (PlmCounting *counting, PlmCandidates *candidates, PlmPart part, const PlmCandidates *copy)
{
  if (plm_part_is_required (part))
    plm_candidates_meet (candidates, copy);
  if (part.kind == PLM_PART_ANTI || part.falls || (part.kind != PLM_PART_SEMI && copy->weights != NULL))
    fold ((Pass){
        .counting = counting, .from = candidates, .to = copy, .part = part, .find_factors = find_part_weights });
}

static void
find_verdicts (Pass *pass, guint32 begin, guint32 n, PlmWeight *factors)
{
  for (guint32 i = 0; i < n; i++)
    factors[i] =
        plm_worker_tick (pass->stage.worker, 16)
        && plm_condition_holds (
            pass->test, &(PlanariumTerm){ plm_counting_decode (pass->counting, pass->from->members[begin + i]) });
}

void
plm_fold_test (PlmCounting *counting, PlmCandidates *candidates, const PlanariumExpression *test)
{
  PlmExecution *execution = counting->execution;

  plm_execution_count (execution, (PlmWork){ .property_reads = (guint64) candidates->n * plm_count_properties (test) });
  fold ((Pass){ .counting = counting,
                .from = candidates,
                .test = plm_condition_new (execution->arena, plm_execution_terms (execution), test, NULL),
                .find_factors = find_verdicts });
}

/* Rankings */

static void
drop_repeats (guint32 *entries, PlmRange *range)
{
  guint32 end = MIN (range->begin + 1, range->end);

  for (guint32 at = end; at < range->end; at++)
    {
      entries[end] = entries[at];
      end += entries[at] != entries[end - 1];
    }
  range->end = end;
}

static void
rank_block (PlmStage *stage, guint32 begin, guint32 end)
{
  Pass *pass = (Pass *) stage;
  PlmRange *ranges = pass->ranked.ranges + begin;
  PlmTermList targets = gather (pass, begin, end - begin, ranges, FALSE);
  const PlmCandidates to = *pass->to;
  guint32 *before = plm_buffer_reserve (&pass->scratch, stage->worker, 2 * (gsize) targets.n + 2, 0);
  guint32 *ranks = before + targets.n + 1, n = 0;

  for (guint32 i = 0; i < targets.n; i++)
    {
      guint32 rank = plm_candidates_rank (&to, targets.terms[i]);

      before[i] = n;
      ranks[n] = rank;
      n += rank < to.n;
    }
  before[targets.n] = n;

  guint32 first = __atomic_fetch_add (pass->n_ranked, n, __ATOMIC_RELAXED);
  memcpy (pass->ranked.entries + first, ranks, n * sizeof *ranks);
  for (guint32 i = 0; i < end - begin; i++)
    ranges[i] = (PlmRange){ .begin = first + before[ranges[i].begin], .end = first + before[ranges[i].end] };
  for (guint32 i = 0; pass->lists->has_parallel && i < end - begin; i++)
    drop_repeats (pass->ranked.entries, &ranges[i]);
}

PlmRankedLists
plm_rank_lists (PlmCounting *counting, PlanariumArena *arena, PlmCandidates *from, const PlmAdjacency *lists,
                const PlmCandidates *to)
{
  guint32 n = 0, most = lists->index.n_entries;
  Pass pass = {
    .stage = { .scan = rank_block }, .counting = counting, .from = from, .lists = lists, .to = to, .n_ranked = &n
  };

  /* Few candidates need far less than the whole label. */
  if (from->n < lists->index.n_keys / 8)
    {
      const PlanariumTerm *members = plm_candidates_members (from);
      guint64 total = from->n + BLOCK;

      for (guint32 i = 0; i < from->n; i++)
        total += plm_index_count (&lists->index, members[i]);
      most = (guint32) MIN (most, total);
    }
  if (!plm_limits_reserve (counting->execution->context->limits, most * sizeof (guint32) + from->n * sizeof (PlmRange)))
    return pass.ranked;
  pass.ranked =
      (PlmRankedLists){ .ranges = planarium_arena_adopt (
                            arena, plm_grow_scattered (NULL, 0, ((gsize) from->n + 1) * sizeof (PlmRange)), g_free),
                        .entries = planarium_arena_adopt (
                            arena, plm_grow_scattered (NULL, 0, ((gsize) most + 1) * sizeof (guint32)), g_free) };
  run (&pass);
  return pass.ranked;
}
