/* Runs a count: adds up its terms, and makes the groups of that. */

#include "operators/counting/count.h"
#include "operators/counting/run/search.h"
#include "operators/derived/groups.h"
#include "runtime/monitor.h"

/* Up to so many terms, the rows of each are simply added to those of the others. */
enum
{
  FEW_TERMS = 3
};

/* From the keys of the factors to the columns that the grouping reads. Its registers are the keys, the computed values,
 * and then constants. */
typedef struct
{
  const PlmCountedBody *body;
  GArray *registers;           /* their first values */
  const PlmCondition **values; /* as the body's computed ones */
  guint width, *columns;       /* the register of each */
} Projection;

static guint
register_of (Projection *projection, PlmTerms terms, PlanariumArg arg)
{
  const PlmCountedBody *body = projection->body;
  gint key = planarium_args_find (body->keys, body->factors.n_keys, arg);
  PlanariumTerm constant = planarium_is_variable (arg) ? PLANARIUM_NONE : plm_terms_constant (terms, arg);

  for (guint i = 0; i < body->flat->computed->len; i++)
    if (g_array_index (body->flat->computed, PlmComputed, i).variable == arg)
      return body->factors.n_keys + i;
  return key >= 0 ? (guint) key : g_array_append_val (projection->registers, constant)->len - 1;
}

static Projection
new_projection (PlmExecution *execution, const PlmCountedBody *body)
{
  const PlmFlat *flat = body->flat;
  PlmTerms terms = plm_execution_terms (execution);
  Projection projection = { .body = body,
                            .registers = planarium_arena_array (execution->arena, sizeof (PlanariumTerm)),
                            .values =
                                planarium_arena_make (execution->arena, const PlmCondition *, flat->computed->len),
                            .columns = planarium_arena_make (execution->arena, guint, flat->grouping.body->n_head) };

  g_array_set_size (projection.registers, body->factors.n_keys + flat->computed->len + 1);
  for (guint i = 0; i < flat->computed->len; i++)
    {
      const PlmComputed *computed = &g_array_index (flat->computed, PlmComputed, i);
      guint *positions = planarium_arena_make (execution->arena, guint, computed->n_args);

      for (guint c = 0; c < computed->n_args; c++)
        positions[c] = register_of (&projection, terms, computed->args[c]);
      projection.values[i] = plm_condition_new (execution->arena, terms, computed->value, positions);
    }
  for (guint c = 0; c < flat->grouping.body->n_head; c++)
    if (planarium_derived_reads (&flat->grouping, c))
      projection.width = c + 1;
  for (guint c = 0; c < projection.width; c++)
    projection.columns[c] = register_of (&projection, terms,
                                         planarium_derived_reads (&flat->grouping, c)
                                             ? flat->head[c]
                                             : planarium_pool_constant (execution->pool, PLANARIUM_VALUE_NULL, NULL));
  return projection;
}

static void
project (gconstpointer data, const PlanariumTerm *keys, PlanariumTerm *row)
{
  const Projection *projection = data;
  const GArray *computed = projection->body->flat->computed;
  guint n_keys = projection->body->factors.n_keys;
  PlanariumTerm *registers = g_newa (PlanariumTerm, projection->registers->len);

  for (guint r = 0; r < projection->registers->len; r++)
    registers[r] = r < n_keys ? keys[r] : g_array_index (projection->registers, PlanariumTerm, r);
  for (guint i = computed->len; i-- > 0;)
    registers[n_keys + i] =
        plm_condition_term (projection->values[i], g_array_index (computed, PlmComputed, i).semantics, registers);
  for (guint c = 0; c < projection->width; c++)
    row[c] = registers[projection->columns[c]];
}

/* Projects the keys that one channel has left once all is subtracted. */
typedef struct
{
  PlmMultisetScan scan;
  const Projection *projection;
  PlmMultiset *rows;
  PlmRowTable own;
  PlmMultisetWeight *weight;
} Projector;

static void
start_projector (PlmStage *stage)
{
  Projector *projector = (Projector *) stage;

  projector->own = plm_multiset_lend (projector->rows);
  projector->weight = plm_multiset_weights_new (stage->worker->arena, 1);
}

static void
project_keys (PlmMultisetScan *scan, PlmRange entries)
{
  Projector *projector = (Projector *) scan;
  PlmMultisetWeight *weight = projector->weight;
  PlanariumTerm *keys = g_newa (PlanariumTerm, scan->n_keys + projector->own.width + 1), *row = keys + scan->n_keys;

  plm_multiset_weight_reset (weight);
  plm_multiset_weigh (scan->multiset, entries, weight);
  if (plm_multiset_weight_clamp (weight) == 0)
    return;
  for (guint k = 0; k < scan->n_keys; k++)
    keys[k] = plm_multiset_cell (scan->multiset, entries.begin, k);
  project (projector->projection, keys, row);

  guint32 added = plm_row_table_add (&projector->own, row, weight->part);
  if (mpz_sgn (weight->excess) != 0 && added != PLANARIUM_NONE)
    mpz_add (plm_row_table_excess (&projector->own, added), plm_row_table_excess (&projector->own, added),
             weight->excess);
}

static void
finish_projector (PlmStage *stage)
{
  plm_multiset_take_back (((Projector *) stage)->rows, ((Projector *) stage)->own);
}

/* Adds the @terms, which are all those of one channel. A value is computed only for rows that are left, since that may
 * fail. */
static void
add_terms (PlmCounting *counting, const PlmCountOp *count, PlmRange terms, const Projection *projection,
           PlmMultiset *rows)
{
  gboolean computes = count->body->flat->computed->len > 0, waits = computes && terms.end - terms.begin > 1;
  PlmCountSink sink = { .multiset = waits ? plm_multiset_new (counting->execution, count->body->factors.n_keys) : rows,
                        .project = waits ? NULL : project,
                        .data = projection,
                        .rows_repeat = (computes && !waits) || terms.end - terms.begin > FEW_TERMS };

  for (guint i = terms.begin; i < terms.end && !plm_counting_stopped (counting); i++)
    {
      sink.coefficient = plm_count_term (count, i)->coefficient;
      plm_count_factors (counting, &plm_count_term (count, i)->factors, count->choice->orders[i], sink);
    }
  if (!waits || plm_counting_stopped (counting))
    return;

  Projector projector = { .scan = { .stage = { .start = start_projector, .finish = finish_projector },
                                    .n_keys = sink.multiset->width,
                                    .visit = project_keys },
                          .projection = projection,
                          .rows = rows };
  plm_stream_run (plm_multiset_scan (sink.multiset, &projector.scan, sizeof projector),
                  &(PlmStage){ .push = plm_stage_discard }, sizeof (PlmStage));
}

/* The order of a count rests on the graph and not on the estimates, so a review could only give it up for a plan that
 * lists the rows: its walks raise no alarm. */
static PlmMultiset *
count_unwatched (PlmCounting *counting, const PlmCountOp *count)
{
  PlmExecution *execution = counting->execution;
  PlmMonitor *monitor = g_steal_pointer (&execution->monitor);
  guint64 walks = execution->walks;
  Projection projection = new_projection (execution, count->body);
  PlmMultiset *rows = plm_multiset_new (execution, projection.width);

  for (PlmRange terms = { 0 }; terms.begin < count->terms->len; terms.begin = terms.end)
    {
      rows->channel = plm_count_term (count, terms.begin)->channel;
      while (terms.end < count->terms->len && plm_count_term (count, terms.end)->channel == rows->channel)
        terms.end++;
      add_terms (counting, count, terms, &projection, rows);
    }
  execution->monitor = monitor;
  if (monitor != NULL && monitor->alarm != PLM_NO_ALARM)
    monitor->alarm += execution->walks - walks;
  return plm_counting_stopped (counting) ? plm_multiset_new (execution, projection.width) : rows;
}

PlmStream *
plm_count_open (PlmExecution *execution, PlmNode node, PlanariumArg wish G_GNUC_UNUSED)
{
  const PlmRelation **inputs = planarium_arena_make (execution->arena, const PlmRelation *, node.op->n_inputs);
  const PlmCountOp *count = (const PlmCountOp *) node.op;
  PlanariumAtom grouping = *node.op->atom;

  plm_op_settle (execution->evaluator, node.op);
  for (guint i = 0; i < node.op->n_inputs; i++)
    inputs[i] = plm_execute_stored (execution, plm_node_input (node, i));

  PlmCounting counting = plm_counting_start (execution, count->options, inputs);
  counting.wanted = execution->evaluator->runs_to_end ? 0 : count->wanted;
  grouping.derived = &count->body->flat->grouping;
  return plm_stream_groups (count_unwatched (&counting, count), &grouping, count->body->flat->channels);
}
