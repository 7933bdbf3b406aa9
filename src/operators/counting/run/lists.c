/* The lists that the graph lacks: those of several labels or directions, of edges that pass a test, and of inputs. */

#include "operators/counting/run/counting.h"

#include "base/memory/pages.h"
#include "runtime/tasks.h"

enum
{
  PAIRS_PER_TASK = 1 << 14
};

typedef struct
{
  PlmSteps steps;
  gint input, columns[2];
  PlmAdjacency lists;
} Merged;

gboolean
plm_link_is_stored (const PlanariumGraph *graph, const PlmFactorLink *link)
{
  return link->input == PLM_NO_INPUT && link->steps.n_sides == 1 && link->steps.test == NULL
         && !(link->steps.distinct && plm_side_adjacency (graph, link->steps.sides[0])->has_parallel);
}

/* The steps are merged range by range of their sources, each within the cache. */
typedef struct
{
  const PlanariumGraph *graph;
  PlanariumLimits *limits;
  PlmSteps steps;
  const PlmCondition *test;
  PlanariumTerm *cuts; /* by task, and one more: its first source */
  PlmRange *made;      /* by task */
  guint32 *sources, *targets;
  int has_parallel; /* set atomically */
} Merger;

/* The first entry whose key is @key or more. */
static guint32
first_entry (const PlmIndex *index, guint32 key)
{
  return index->n_words > 0 && key / 32 >= index->first_word + index->n_words ? index->n_entries
                                                                              : plm_index_find (index, key).begin;
}

static PlmRange
entries_of (const Merger *merger, PlmSide side, guint task)
{
  const PlmIndex *index = &plm_side_adjacency (merger->graph, side)->index;

  return (PlmRange){ first_entry (index, merger->cuts[task]), first_entry (index, merger->cuts[task + 1]) };
}

/* Writes the keys of the @entries, which are whole lists. Each is marked where its list begins, and then carried on. */
static void
list_sources (const PlmIndex *index, PlmRange entries, guint32 *sources)
{
  guint32 n = entries.end - entries.begin;

  if (index->n_words == 0)
    {
      memcpy (sources, index->keys + entries.begin, n * sizeof *sources);
      return;
    }
  memset (sources, 0, n * sizeof *sources);
  for (guint32 w = plm_index_key_at (index, entries.begin) / 32 - index->first_word;
       w < index->n_words && index->starts[index->words[w].rank] < entries.end; w++)
    for (guint32 bits = index->words[w].bits, rank = index->words[w].rank; bits != 0; bits &= bits - 1, rank++)
      if (index->starts[rank] - entries.begin < n)
        sources[index->starts[rank] - entries.begin] = (index->first_word + w) * 32 + (guint32) __builtin_ctz (bits);
  for (guint32 i = 1, source = sources[0]; i < n; i++)
    sources[i] = source = MAX (source, sources[i]);
}

/* Writes the pairs of some @entries of one @side, which ascend. @sources is scratch. */
static gsize
add_edges (const Merger *merger, PlmSide side, PlmRange entries, guint32 *sources, guint64 *pairs)
{
  const PlmAdjacency *edges = plm_side_adjacency (merger->graph, side);
  gboolean has_loops_already =
      side % 2 == PLANARIUM_BACKWARD && plm_steps_have (merger->steps, plm_side_inverse (side));
  const PlmCondition *test = merger->test;
  gsize n = 0;

  if (entries.begin < entries.end)
    list_sources (&edges->index, entries, sources);
  for (guint32 at = entries.begin; at < entries.end; at++)
    {
      PlanariumTerm source = sources[at - entries.begin], target = edges->targets[at];

      pairs[n] = planarium_pack (source, target);
      n += !(has_loops_already && target == source)
           && (test == NULL
               || ((at % 4096 != 0 || planarium_limits_poll (merger->limits))
                   && plm_condition_holds (
                       test, &(PlanariumTerm){ plm_graph_edge_at (merger->graph, side / 2, side % 2, source, at) })));
    }
  return n;
}

/* Merges the two ascending runs of @pairs that meet at @middle. */
static void
merge_runs (guint64 *pairs, gsize middle, gsize n)
{
  g_autofree guint64 *first = g_memdup2 (pairs, middle * sizeof *pairs);
  gsize i = 0, j = middle;

  while (i < middle && j < n)
    {
      guint64 ours = first[i], theirs = pairs[j];

      pairs[i + j - middle] = MIN (ours, theirs);
      i += ours <= theirs;
      j += ours > theirs;
    }
  if (i < middle)
    memcpy (pairs + i + j - middle, first + i, (middle - i) * sizeof *pairs);
}

static void
merge_range (gpointer data, guint task)
{
  Merger *merger = data;
  PlmSteps steps = merger->steps;
  PlmRange *made = &merger->made[task];
  guint32 *sources = merger->sources + made->begin, *targets = merger->targets + made->begin, kept = 0;
  g_autofree guint64 *pairs = g_new (guint64, (gsize) (made->end - made->begin) + 1);
  gsize n = 0, middle = 0;

  for (guint s = 0; s < steps.n_sides; s++)
    {
      middle = n;
      n += add_edges (merger, steps.sides[s], entries_of (merger, steps.sides[s], task), sources, pairs + n);
    }
  if (steps.n_sides > 2)
    planarium_sort (pairs, NULL, n);
  else
    merge_runs (pairs, middle, n);

  gboolean has_repeats = FALSE;
  for (gsize i = 0; i < n; i++)
    {
      gboolean repeats = i > 0 && pairs[i] == pairs[i - 1];

      sources[kept] = planarium_high (pairs[i]);
      targets[kept] = planarium_low (pairs[i]);
      kept += !(repeats && steps.distinct);
      has_repeats |= repeats;
    }
  made->end = made->begin + kept;
  if (has_repeats && !steps.distinct)
    g_atomic_int_set (&merger->has_parallel, TRUE);
}

static guint32
pairs_before (const Merger *merger, PlanariumTerm source)
{
  guint32 n = 0;

  for (guint s = 0; s < merger->steps.n_sides; s++)
    n += first_entry (&plm_side_adjacency (merger->graph, merger->steps.sides[s])->index, source);
  return n;
}

/* Gives each task about as many of the @n pairs. */
static void
cut_sources (Merger *merger, guint n_tasks, guint32 n)
{
  for (guint task = 0; task < n_tasks; task++)
    {
      PlanariumTerm low = merger->cuts[task], high = merger->graph->n_nodes;

      while (task + 1 < n_tasks && low < high)
        if (pairs_before (merger, low + (high - low) / 2) < (guint64) n * (task + 1) / n_tasks)
          low += (high - low) / 2 + 1;
        else
          high = low + (high - low) / 2;
      merger->cuts[task + 1] = high;
      merger->made[task] = (PlmRange){ pairs_before (merger, merger->cuts[task]), pairs_before (merger, high) };
    }
}

static void
merge_steps (PlmCounting *counting, PlmSteps steps, PlmAdjacency *lists)
{
  PlmExecution *execution = counting->execution;
  gsize n = 0;

  for (guint s = 0; s < steps.n_sides; s++)
    n += plm_side_edges (execution->graph, steps.sides[s]);
  if (n > G_MAXINT32)
    planarium_limits_stop (execution->context->limits, PLANARIUM_ERROR_MEMORY,
                           "the edges of one step exceed the limit of 2³¹ pairs");
  if (plm_counting_stopped (counting) || !plm_limits_reserve (execution->context->limits, n * 3 * sizeof (guint32)))
    return;

  guint n_tasks = (guint) (n / (PAIRS_PER_TASK + 256 * (gsize) steps.n_sides)) + 1;
  g_autofree PlanariumTerm *cuts = g_new0 (PlanariumTerm, n_tasks + 1);
  g_autofree PlmRange *made = g_new0 (PlmRange, n_tasks);
  g_autofree guint32 *sources = plm_grow_scattered (NULL, 0, (n + 1) * sizeof *sources);
  Merger merger = { .graph = execution->graph,
                    .limits = execution->context->limits,
                    .steps = steps,
                    .test = plm_condition_new (execution->arena, plm_execution_terms (execution), steps.test, NULL),
                    .cuts = cuts,
                    .made = made,
                    .sources = sources,
                    .targets = planarium_arena_adopt (
                        execution->arena, plm_grow_scattered (NULL, 0, (n + 1) * sizeof *sources), g_free) };
  plm_counting_walk (counting, n);
  cut_sources (&merger, n_tasks, (guint32) n);
  if (!plm_run_tasks (execution, n_tasks, merge_range, &merger))
    return;
  plm_close_gaps (merger.targets, made, n_tasks);
  plm_execution_index (execution, &lists->index, sources, plm_close_gaps (sources, made, n_tasks), G_MAXSIZE);
  lists->targets = merger.targets;
  lists->has_parallel = merger.has_parallel;
}

typedef struct
{
  const PlmCounting *counting;
  const Merged *merged;
  PlmCollector *pairs;
} Pairer;

static void
list_pairs (gpointer data, guint task)
{
  const Pairer *pairer = data;
  const PlmRelation *input = pairer->counting->inputs[pairer->merged->input];
  PlanariumTerm *cells = pairer->pairs->cells;

  for (gsize end = 0; end < 2; end++)
    for (gsize row = (gsize) task * PAIRS_PER_TASK; row < MIN (input->n_rows, (task + (gsize) 1) * PAIRS_PER_TASK);
         row++)
      cells[2 * row + end] =
          pairer->merged->columns[end] == PLM_ROW_NUMBER
              ? (guint32) row
              : plm_counting_encode (pairer->counting, input->columns[pairer->merged->columns[end]][row]);
}

/* Whether the input is sorted as its lists are, and none of its terms needs encoding. */
static gboolean
is_ready (const PlmCounting *counting, const Merged *merged)
{
  const PlmRelation *input = counting->inputs[merged->input];
  PlanariumTerm highest = 0;

  if (merged->columns[0] != 0 || merged->columns[1] != 1)
    return FALSE;
  for (guint32 row = 0; row < input->n_rows; row++)
    highest = MAX (highest, input->columns[1][row]);
  return input->n_rows == 0 || MAX (highest, input->columns[0][input->n_rows - 1]) < counting->end;
}

static void
list_input (PlmCounting *counting, Merged *merged)
{
  PlmExecution *execution = counting->execution;
  const PlmRelation *pairs = counting->inputs[merged->input];

  if (!is_ready (counting, merged))
    {
      Pairer pairer = { .counting = counting, .merged = merged, .pairs = plm_collector_new (execution, 2) };

      if (pairs->n_rows > 0 && plm_collector_extend (pairer.pairs, pairs->n_rows) != NULL)
        plm_run_tasks (execution, pairs->n_rows / PAIRS_PER_TASK + 1, list_pairs, &pairer);
      pairs = plm_collector_finish (pairer.pairs);
    }
  plm_execution_index (execution, &merged->lists.index, pairs->columns[0], pairs->n_rows, G_MAXSIZE);
  merged->lists.targets = pairs->columns[1];
}

const PlmAdjacency *
plm_counting_lists (PlmCounting *counting, const PlmFactorLink *link, guint end)
{
  const PlanariumGraph *graph = counting->execution->graph;

  if (plm_link_is_stored (graph, link))
    return plm_side_adjacency (graph, link->steps.sides[0] ^ end);

  Merged wanted = { .steps = end == 0 ? link->steps : plm_steps_inverse (counting->execution->pool, link->steps),
                    .input = link->input,
                    .columns = { link->columns[end], link->columns[!end] } };
  for (guint i = 0; i < counting->merged->len; i++)
    {
      const Merged *known = counting->merged->pdata[i];

      if (known->input == wanted.input && memcmp (known->columns, wanted.columns, sizeof wanted.columns) == 0
          && plm_steps_equal (known->steps, wanted.steps))
        return &known->lists;
    }

  Merged *merged = planarium_arena_copy (counting->execution->arena, Merged, &wanted, 1);
  if (merged->input != PLM_NO_INPUT)
    list_input (counting, merged);
  else
    merge_steps (counting, merged->steps, &merged->lists);
  g_ptr_array_add (counting->merged, merged);
  return &merged->lists;
}
