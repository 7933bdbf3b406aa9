#include "operators/derived/groups.h"

#include "query/values/value.h"

enum
{
  KNOWN_COUNTS = 4096
};

/* Making a term takes a lock, and most groups have one of a few counts. */
typedef struct
{
  guint64 count; /* one more than it */
  PlanariumTerm term;
} KnownCount;

typedef struct
{
  PlmMultisetScan scan;
  const PlanariumDerived *derived;
  const guint *channels;
  guint n_channels;
  gboolean reads_columns, needs_weights;
  const guint *registers;

  /* Of a thread: */
  PlmMultisetWeight *of_group, *of_row; /* by channel */
  guint n_known;
  KnownCount *known;
  PlmBuffer rows;
} Grouper;

static void
start_grouper (PlmStage *stage)
{
  Grouper *grouper = (Grouper *) stage;
  PlanariumArena *arena = stage->worker->arena;

  grouper->of_group = plm_multiset_weights_new (arena, grouper->n_channels);
  grouper->of_row = plm_multiset_weights_new (arena, grouper->n_channels);
  grouper->n_known = grouper->scan.n_keys > 0 ? KNOWN_COUNTS : 1;
  grouper->known = planarium_arena_make (arena, KnownCount, grouper->n_known);
}

static PlanariumTerm
term_of_count (Grouper *grouper, PlmMultisetWeight *weight)
{
  guint64 count = plm_multiset_weight_clamp (weight);
  KnownCount *known = &grouper->known[count & (grouper->n_known - 1)];

  if (count < G_MAXUINT64 && known->count == count + 1)
    return known->term;

  mpz_srcptr number = plm_multiset_weight_number (weight);
  g_autofree char *digits = mpz_get_str (g_malloc (mpz_sizeinbase (number, 10) + 2), 10, number);
  *known = (KnownCount){ .count = count + 1,
                         .term = plm_term_of_count (plm_execution_terms (grouper->scan.multiset->execution),
                                                    grouper->derived->semantics, digits) };
  return known->term;
}

/* Sets the weights of the group, and lists its rows, each with an entry of its own as its term. Returns how many they
 * are. */
static guint32
weigh_rows (Grouper *grouper, PlmRange entries, PlmWeightedTerm *rows)
{
  guint32 n = 0;

  for (guint32 next; entries.begin < entries.end && plm_worker_tick (grouper->scan.stage.worker, 4);
       entries.begin = next)
    {
      next = plm_multiset_weigh (grouper->scan.multiset, entries, grouper->of_row);
      rows[n] = (PlmWeightedTerm){ .term = entries.begin, .weight = plm_multiset_weight_clamp (grouper->of_row) };
      n += rows[n].weight > 0;
      for (guint c = 0; c < grouper->n_channels; c++)
        {
          grouper->of_group[c].part += grouper->of_row[c].part;
          if (mpz_sgn (grouper->of_row[c].excess) != 0)
            mpz_add (grouper->of_group[c].excess, grouper->of_group[c].excess, grouper->of_row[c].excess);
          plm_multiset_weight_reset (&grouper->of_row[c]);
        }
    }
  return n;
}

static PlanariumTerm
aggregate_column (const Grouper *grouper, const PlanariumAggregate *aggregate, PlmWeightedTerm *rows, guint32 n)
{
  const PlmMultiset *multiset = grouper->scan.multiset;
  PlmWeightedTerm *column = rows + n;

  for (guint32 i = 0; i < n; i++)
    column[i] =
        (PlmWeightedTerm){ .term = aggregate->column != PLANARIUM_NO_COLUMN
                                       ? plm_multiset_cell (multiset, rows[i].term, (guint) aggregate->column)
                                       : PLANARIUM_NONE,
                           .position = aggregate->position != PLANARIUM_NO_COLUMN
                                           ? plm_multiset_cell (multiset, rows[i].term, (guint) aggregate->position)
                                           : 0,
                           .weight = rows[i].weight };
  return plm_aggregate (plm_execution_terms (multiset->execution), grouper->derived->semantics, aggregate, column, n);
}

static gboolean
counts_rows (const PlanariumAggregate *aggregate)
{
  return aggregate->column == PLANARIUM_NO_COLUMN && !aggregate->distinct;
}

static void
emit_group (PlmMultisetScan *scan, PlmRange entries)
{
  Grouper *grouper = (Grouper *) scan;
  const PlanariumDerived *derived = grouper->derived;
  PlmWorker *worker = scan->stage.worker;
  gsize room = (2 * (gsize) (entries.end - entries.begin) + 1) * sizeof (PlmWeightedTerm);
  PlmWeightedTerm *rows = NULL;
  guint32 n = 0;

  for (guint c = 0; c < grouper->n_channels; c++)
    plm_multiset_weight_reset (&grouper->of_group[c]);
  if (!grouper->reads_columns)
    plm_multiset_weigh (scan->multiset, entries, grouper->of_group);
  else if (plm_limits_reserve (worker->execution->context->limits, room))
    n = weigh_rows (grouper, entries,
                    rows = (PlmWeightedTerm *) plm_buffer_reserve (&grouper->rows, worker, room / sizeof (guint32), 0));

  guint64 n_rows = plm_multiset_weight_clamp (grouper->of_group);
  if (n_rows == G_MAXUINT64 && grouper->needs_weights)
    planarium_limits_stop (worker->execution->context->limits, PLANARIUM_ERROR_LIMIT,
                           "an aggregate of a column exceeds the limit of 2⁶⁴ rows; only a count of all rows has none");
  if ((n_rows == 0 && derived->n_keys > 0) || plm_limits_reached (worker->execution->context->limits)
      || worker->stopped)
    return;
  for (guint c = 0; c < derived->n_keys; c++)
    worker->row[grouper->registers[c]] = plm_multiset_cell (scan->multiset, entries.begin, c);
  for (guint a = 0; a < derived->n_aggregates; a++)
    worker->row[grouper->registers[derived->n_keys + a]] =
        counts_rows (&derived->aggregates[a])
            ? term_of_count (grouper, &grouper->of_group[grouper->channels != NULL ? grouper->channels[a] : 0])
            : aggregate_column (grouper, &derived->aggregates[a], rows, n);
  plm_stage_emit_row (&scan->stage);
}

PlmStream *
plm_stream_groups (PlmMultiset *multiset, const PlanariumAtom *atom, const guint *channels)
{
  PlanariumArena *arena = multiset->execution->arena;
  const PlanariumDerived *derived = atom->derived;
  guint *registers = planarium_arena_make (arena, guint, atom->n_args);
  Grouper grouper = { .scan = { .stage = { .start = start_grouper }, .n_keys = derived->n_keys, .visit = emit_group },
                      .derived = derived,
                      .channels = channels,
                      .n_channels = channels != NULL ? 1 + derived->n_aggregates : 1,
                      .registers = registers };

  for (guint a = 0; a < derived->n_aggregates; a++)
    if (!counts_rows (&derived->aggregates[a]))
      {
        grouper.reads_columns = TRUE;
        grouper.needs_weights |= planarium_derived_counts_rows (
            &(PlanariumDerived){ .kind = derived->kind, .n_aggregates = 1, .aggregates = &derived->aggregates[a] });
      }

  PlmStream *stream = plm_multiset_scan (multiset, &grouper.scan, sizeof grouper);
  for (guint c = 0; c < atom->n_args; c++)
    registers[c] = plm_stream_add_column (stream, atom->args[c]);
  return stream;
}
