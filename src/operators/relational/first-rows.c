/* First rows: runs its input for a few nodes, and then for ever more, until it has the rows that are wanted. The input
 * reads those nodes as a view, so whatever it stores is as small as the batch.
 *
 * If the input sorts its rows by those nodes, each batch has the first ones in that order, and replaces the one before.
 */

#include "operators/derived/derived.h"

#include <planarium/walks.h>

enum
{
  PRICED_BATCH = 16, /* the size that the input is planned for */
  FIRST_BATCH = 2,
  GROWTH = 4,
  TRIAL_NODES = 32,
  TRIAL_WALKS = 64, /* of one search, and so many more for each row that is wanted: */
  TRIAL_WALKS_PER_ROW = 4
};

typedef struct
{
  PlmOp op;
  guint64 wanted;
  const PlanariumPath *step;      /* which the nodes must have; NULL for all nodes */
  const PlanariumExpression *key; /* of a node, by which the operator's atom sorts; NULL if any rows will do */
  gboolean has_trial;             /* searches that stop short can only lose rows */
} Batches;

static const PlanariumQuery *
view_of (const PlmOp *op)
{
  return planarium_query_of_batch (op->scope->pool, ((const Batches *) op)->step);
}

static guint32
count_candidates (const PlanariumGraph *graph, const PlanariumPath *step)
{
  PlmSide side;

  return step == NULL ? graph->n_nodes : plm_path_side (graph, step, &side) ? plm_side_sources (graph, side) : 0;
}

/* The nodes come in strides of the golden ratio, since those with neighbouring ids tend to be alike. */
typedef struct
{
  PlanariumTerm *nodes; /* NULL for all */
  guint32 n, n_taken, stride, at;
} Candidates;

static guint32
common_divisor (guint32 a, guint32 b)
{
  return b == 0 ? a : common_divisor (b, a % b);
}

static Candidates
list_candidates (PlmExecution *execution, const PlanariumPath *step)
{
  static const double GOLDEN_RATIO = 0.6180339887;
  Candidates candidates = { .n = count_candidates (execution->graph, step) };
  PlmSide side;

  if (step != NULL && plm_path_side (execution->graph, step, &side))
    {
      candidates.nodes = planarium_arena_adopt (execution->arena, g_new (PlanariumTerm, candidates.n + 1), g_free);
      plm_index_list_keys (&plm_side_adjacency (execution->graph, side)->index, candidates.nodes);
    }
  candidates.stride = (guint32) (candidates.n * GOLDEN_RATIO) + 1;
  while (common_divisor (candidates.stride, candidates.n) != 1)
    candidates.stride++;
  return candidates;
}

static const PlmRelation *
take_batch (PlmExecution *execution, Candidates *candidates)
{
  PlmCollector *batch = plm_collector_new (execution, 1);
  guint32 n = (guint32) MIN (MAX ((guint64) candidates->n_taken * (GROWTH - 1), FIRST_BATCH),
                             candidates->n - candidates->n_taken);
  PlanariumTerm *nodes = n > 0 ? plm_collector_extend (batch, n) : NULL;

  for (guint32 i = 0; nodes != NULL && i < n; i++)
    {
      candidates->at = (guint32) (((guint64) candidates->at + candidates->stride) % candidates->n);
      nodes[i] = candidates->nodes != NULL ? candidates->nodes[candidates->at] : candidates->at;
    }
  candidates->n_taken += n;
  return plm_collector_finish (batch);
}

/* It stops its stream once *@found rows are enough. */
typedef struct
{
  PlmStage stage;
  guint64 wanted, *found;
} Cutoff;

static void
cut_off (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  const Cutoff *cutoff = (const Cutoff *) stage;
  guint64 before = __atomic_fetch_add (cutoff->found, n, __ATOMIC_RELAXED);

  plm_stage_emit (stage, values, (guint32) MIN (n, cutoff->wanted - MIN (before, cutoff->wanted)));
  if (before + n < cutoff->wanted)
    return;
  g_atomic_int_set (&stage->worker->execution->enough, TRUE);
  plm_worker_poll (stage->worker);
}

/* Each run starts the figures of a plan anew. Adds them to the @sums, which it writes back. */
static void
sum_figures (PlmNode node, GHashTable *sums, PlanariumArena *arena)
{
  PlmFigures *figures = plm_node_figures (node), *sum = g_hash_table_lookup (sums, figures);

  if (sum == NULL)
    g_hash_table_insert (sums, figures, sum = planarium_arena_make (arena, PlmFigures, 1));
  figures->rows += sum->rows;
  figures->walks += sum->walks;
  figures->ms += sum->ms;
  plm_work_add (&figures->work, sum->work);
  *sum = *figures;
  for (guint i = 0; i < plm_node_n_inputs (node); i++)
    sum_figures (plm_node_input (node, i), sums, arena);
}

/* The next batch: the first of the @candidates in the order of the key, and those that tie with them. */
static const PlmRelation *
take_first (PlmExecution *execution, const Batches *batches, Candidates *candidates)
{
  const PlanariumDerived *sorting = batches->op.atom->derived;
  const PlmCondition *key = plm_condition_new (execution->arena, plm_execution_terms (execution), batches->key, NULL);
  PlmCollector *keyed = plm_collector_new (execution, 2), *batch = plm_collector_new (execution, 1);
  PlanariumTerm *row = candidates->n > 0 ? plm_collector_extend (keyed, candidates->n) : NULL;
  PlanariumSortKey by = { .column = 1, .descending = sorting->sort_keys->descending };

  for (guint32 i = 0; row != NULL && i < candidates->n; i++, row += 2)
    {
      row[0] = candidates->nodes != NULL ? candidates->nodes[i] : i;
      row[1] =
          batches->key->kind == PLANARIUM_EXPRESSION_SLOT ? row[0] : plm_condition_term (key, sorting->semantics, row);
    }
  plm_keep_first_rows (keyed, (PlmOrder){ .semantics = sorting->semantics, .n_keys = 1, .keys = &by },
                       MAX ((guint64) candidates->n_taken * GROWTH * GROWTH, 1));
  for (gsize i = 0; i < keyed->n_rows; i++)
    plm_collector_add (keyed->cells + 2 * i, batch);
  candidates->n_taken = (guint32) keyed->n_rows;
  g_clear_pointer (&keyed->cells, g_free);
  return plm_collector_finish (batch);
}

typedef struct
{
  PlmExecution *execution;
  PlmNode node;
  GHashTable *sums;
  guint64 wanted;
  PlmCollector *rows;
} Run;

/* Runs the input for batches of up to @most_nodes in all. Returns whether that gave the rows which are wanted. */
static gboolean
run_batches (Run *run, Candidates candidates, guint32 most_nodes)
{
  PlmExecution *execution = run->execution;
  const Batches *batches = (const Batches *) run->node.op;
  guint64 found = 0;
  Cutoff cutoff = { .stage.push = cut_off, .wanted = run->wanted, .found = &found };

  do
    {
      if (batches->key != NULL || candidates.n_taken == 0)
        {
          run->rows = plm_collector_new (execution, batches->op.n_columns);
          found = 0;
        }
      g_hash_table_insert (execution->views, (gpointer) view_of (&batches->op),
                           (gpointer) (batches->key != NULL ? take_first (execution, batches, &candidates)
                                                            : take_batch (execution, &candidates)));

      PlmStream *stream = plm_execute (execution, plm_node_input (run->node, 0), PLM_ANY_COLUMN);
      plm_stream_add (stream, &cutoff.stage, sizeof cutoff);
      plm_collector_gather (run->rows, stream, -1);
      sum_figures (plm_node_input (run->node, 0), run->sums, execution->arena);
    }
  while (candidates.n_taken < most_nodes && !execution->enough && planarium_limits_poll (execution->context->limits));

  /* The rows are there, whatever they have cost. */
  if (found >= run->wanted)
    execution->enough = FALSE;
  return found >= run->wanted;
}

/* One node may have a large closure. So the first batches are tried with searches that stop short. */
static gboolean
run_trial (Run *run, Candidates candidates)
{
  guint64 outer_budget = run->execution->search_budget;

  if (!((const Batches *) run->node.op)->has_trial || run->wanted > G_MAXUINT32 || candidates.n <= TRIAL_NODES)
    return FALSE;
  run->execution->search_budget = TRIAL_WALKS + TRIAL_WALKS_PER_ROW * run->wanted;

  gboolean succeeds = run_batches (run, candidates, TRIAL_NODES);
  run->execution->search_budget = outer_budget;
  return succeeds;
}

static PlmStream *
open_batches (PlmExecution *execution, PlmNode node, PlanariumArg wish G_GNUC_UNUSED)
{
  const Batches *batches = (const Batches *) node.op;
  Candidates candidates = list_candidates (execution, batches->step);
  Run run = { .execution = execution,
              .node = node,
              .sums = planarium_arena_table (execution->arena),
              .wanted = execution->evaluator->runs_to_end && batches->key == NULL ? G_MAXUINT64 : batches->wanted };

  /* What a batch stores must not be taken for the answer of its sub-query. */
  PlmMonitor *monitor = g_steal_pointer (&execution->monitor);
  gpointer outer_batch = g_hash_table_lookup (execution->views, view_of (node.op));
  if (!run_trial (&run, candidates))
    run_batches (&run, candidates, candidates.n);
  execution->monitor = monitor;
  if (outer_batch != NULL)
    g_hash_table_insert (execution->views, (gpointer) view_of (node.op), outer_batch);
  return plm_collector_scan (run.rows, node.op->columns, -1);
}

/* The input is priced for one small batch. If more nodes will be needed, that share of each atom is added, and so much
 * more that a plan for all rows wins where most of them are. */
static double
count_walks (PlmEvaluator *evaluator, const PlmOp *op)
{
  enum
  {
    PRUDENCE = 4
  };
  const Batches *batches = (const Batches *) op;
  const PlanariumDerived *sorting = batches->key != NULL ? op->atom->derived : NULL;
  const PlanariumQuery *query = sorting != NULL ? sorting->body : op->scope;
  double candidates = MAX (count_candidates (evaluator->graph, batches->step), 1), whole = candidates;
  PlanariumArg *head = g_newa (PlanariumArg, query->n_variables + 1);

  for (guint v = 0; v < query->n_variables; v++)
    head[v] = (PlanariumArg) v;

  double matches = query->n_head > 0
                       ? evaluator->estimate (evaluator, query)
                       : plm_atoms_rows (evaluator, query, planarium_query_all (query), NULL, head, query->n_variables);
  double wanted = (double) batches->wanted + (sorting != NULL ? (double) sorting->skip : 0);
  double share = fmin (wanted / fmax (matches, 1), 1) - PRICED_BATCH / candidates;
  if (share <= 0)
    return 0;
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_binders (query))
    whole +=
        plm_atoms_rows (evaluator, query, planarium_atom_bit (i), NULL, query->atoms[i].args, query->atoms[i].n_args);
  return PRUDENCE * share * whole;
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  enum
  {
    LIKELY_BATCHES = 3,
    PROBES_PER_KEY = 6
  };
  const Batches *batches = (const Batches *) op;
  double candidates = count_candidates (evaluator->graph, batches->step);

  work[PLM_WORK_OPERATOR] += LIKELY_BATCHES * (1 + op->scope->n_atoms);
  work[PLM_WORK_COPY] += 4 * candidates;
  work[PLM_WORK_STORE] += plm_store_work (op, fmin ((double) batches->wanted, plm_op_rows (evaluator, op)));
  work[PLM_WORK_PROBE] += count_walks (evaluator, op) + (batches->key != NULL ? PROBES_PER_KEY * candidates : 0);
}

static char *
describe (const PlmOp *op)
{
  return g_strdup_printf ("first rows  %" G_GUINT64_FORMAT ", from %sbatches v%u", ((const Batches *) op)->wanted,
                          ((const Batches *) op)->key != NULL ? "sorted " : "", view_of (op)->id);
}

static void
list_arguments (PlmArguments *arguments, PlmOp *op)
{
  const PlanariumPath *step = ((const Batches *) op)->step;

  plm_argument (arguments, "sources",
                planarium_print_path (op->scope->pool, step != NULL ? step : planarium_path_epsilon (op->scope->pool)));
  plm_argument_view (arguments, "view", view_of (op));
}

/* The database stops where it likes: it gets one batch of all nodes. */
static PlmSqlTable
write_sql (PlmSql *sql, PlmNode node)
{
  g_hash_table_insert (sql->views, (gpointer) view_of (node.op), (gpointer) plm_sql_nodes (sql));
  return plm_sql_node (sql, plm_node_input (node, 0));
}

static const PlmOperator plm_operator_batches = {
  .module = { .kind = &planarium_kind_operator,
              .name = "batches",
              .summary = "Run a plan for ever more nodes, until it has the first rows" },
  .size = sizeof (Batches),
  .bets = TRUE,
  .walks = count_walks,
  .work = add_work,
  .open = open_batches,
  .describe = describe,
  .arguments = list_arguments,
  .sql = write_sql,
};
PLANARIUM_MODULE (plm_operator_batches);

guint64
planarium_expansion_wanted (const PlanariumExpansion *expansion)
{
  const PlmEvaluator *evaluator = expansion->memo->evaluator;
  const PlanariumGroup *group = expansion->group;

  return group == expansion->memo->root && group->query == evaluator->limited
             ? evaluator->limit
             : group->query->n_head == 0 && evaluator->limit > 0;
}

const PlanariumQuery *
planarium_query_of_batch (PlanariumPool *pool, const PlanariumPath *step)
{
  PlanariumDerived first = { .kind = PLANARIUM_DERIVED_ORDER,
                             .body = planarium_query_of_path (pool, step != NULL ? step : planarium_path_epsilon (pool),
                                                              FALSE),
                             .limit = PRICED_BATCH };
  PlanariumQuery *draft = planarium_query_new (pool);
  PlanariumArg args[2];

  args[0] = planarium_query_add_variable (draft, "x");
  args[1] = planarium_query_add_variable (draft, "position");
  planarium_query_add_atom (
      draft, (PlanariumAtom){
                 .kind = PLANARIUM_ATOM_DERIVED, .n_args = 2, .args = args, .derived = planarium_derived_new (first) });
  planarium_query_set_head (draft, args, 1);
  return planarium_query_intern (draft);
}

/* These atoms may give rows that are no answers once their searches find less. */
static const PlanariumQuery *
note_non_monotone (const PlanariumQuery *query, gpointer found)
{
  for (const PlanariumAtom *atom = query->atoms; atom < query->atoms + query->n_atoms; atom++)
    *(gboolean *) found |= atom->kind == PLANARIUM_ATOM_OUTER
                           || (atom->kind == PLANARIUM_ATOM_DERIVED && atom->derived->kind > PLANARIUM_DERIVED_EXTEND)
                           || (atom->kind == PLANARIUM_ATOM_WALKS && atom->walks->selector != PLANARIUM_SELECTOR_ALL);
  return query;
}

static gboolean
is_monotone (const PlanariumQuery *query)
{
  gboolean found = FALSE;

  planarium_query_map_bodies (query, note_non_monotone, &found);
  return !found;
}

PlmOp *
planarium_plan_first_sorted (PlanariumExpansion *expansion, guint atom, const PlanariumQuery *restricted,
                             const PlanariumPath *step, const PlanariumExpression *key)
{
  const PlanariumQuery *query = expansion->group->query;
  const PlanariumAtom *sorting = &query->atoms[atom];

  if (expansion->memo->evaluator->limit == 0)
    return NULL;

  const PlmOp *input =
      planarium_plan_group (expansion, restricted, planarium_query_all (restricted), sorting->args, sorting->n_args);
  Batches batches = { .op = { .type = &plm_operator_batches,
                              .scope = query,
                              .covers = planarium_atom_bit (atom),
                              .n_columns = sorting->n_args,
                              .columns = sorting->args,
                              .n_inputs = 1,
                              .inputs = &input,
                              .atom = sorting },
                      .wanted = sorting->derived->limit,
                      .step = step,
                      .key = key };
  return plm_op_new (&batches.op);
}

PlmOp *
planarium_plan_first_rows (PlanariumExpansion *expansion, const PlanariumQuery *restricted, const PlanariumPath *step)
{
  const PlanariumQuery *query = expansion->group->query;
  Batches batches = { .op = { .type = &plm_operator_batches,
                              .scope = query,
                              .covers = planarium_query_all (query),
                              .n_columns = query->n_head,
                              .columns = query->head,
                              .n_inputs = 1,
                              .inputs = (const PlmOp *[]){ planarium_plan_whole (expansion, restricted) } },
                      .wanted = planarium_expansion_wanted (expansion),
                      .step = step,
                      .has_trial = is_monotone (query) };

  return plm_op_new (&batches.op);
}
