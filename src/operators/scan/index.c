/* The owners of a property's value, from the graph's index: of a constant, or of the value in each row.
 * Until a key has been asked often enough to pay for its index, its column is scanned. */

#include "graph/statistics/owners.h"
#include "operators/class.h"

#include <planarium/equality.h>

typedef struct
{
  PlmStage stage;
  guint32 key;
  const PlmAdjacency *index; /* NULL until there is one */
  guint value;               /* its register */
} Lookup;

static PlmTermList
scan_owners (const PlmProperty *property, PlanariumTerm value, PlanariumArena *arena)
{
  const PlmColumn *columns[] = { &property->nodes, &property->edges };
  GArray *owners = planarium_arena_array (arena, sizeof (PlanariumTerm));

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    for (guint32 cell = 0; cell < columns[i]->n_cells; cell++)
      if (G_UNLIKELY (columns[i]->values[cell] == value))
        g_array_append_vals (owners, &(PlanariumTerm){ plm_column_owner (columns[i], cell) }, 1);
  return (PlmTermList){ (const PlanariumTerm *) owners->data, owners->len };
}

static PlmTermList
find_owners (Lookup *lookup, const PlanariumGraph *graph, PlanariumTerm value, PlanariumArena *arena)
{
  if (lookup->key == PLANARIUM_NONE || value == PLANARIUM_NONE)
    return (PlmTermList){ 0 };
  if (lookup->index == NULL && (lookup->index = plm_statistics_owners (graph, lookup->key)) == NULL)
    return scan_owners (&graph->properties[lookup->key], value, arena);

  PlmRange owners = plm_index_find (&lookup->index->index, value);
  return (PlmTermList){ lookup->index->targets + owners.begin, owners.end - owners.begin };
}

static void
look_up (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Lookup *lookup = (Lookup *) stage;
  PlanariumTerm *row = stage->worker->row;

  stage->work.hash_probes += n;
  for (guint32 i = 0; i < n; i++)
    {
      row[stage->open] = values[i];

      PlmTermList owners =
          find_owners (lookup, stage->worker->execution->graph, row[lookup->value], stage->worker->arena);
      if (!plm_worker_tick (stage->worker, 1 + owners.n))
        return;
      plm_stage_emit (stage, owners.terms, owners.n);
    }
}

static PlmStream *
open_index (PlmExecution *execution, PlmNode node, PlanariumArg wish G_GNUC_UNUSED)
{
  const PlanariumArg *args = node.op->atom->args;
  guint32 key =
      planarium_graph_find_key (execution->graph, planarium_pool_get_constant (execution->pool, args[1]).text);
  Lookup lookup = { .stage.push = look_up, .key = key };

  if (node.op->n_inputs == 0)
    {
      PlmTermList owners = find_owners (
          &lookup, execution->graph, plm_terms_constant (plm_execution_terms (execution), args[2]), execution->arena);

      plm_execution_count (execution, (PlmWork){ .hash_probes = 1 });
      return plm_stream_list (execution, args[0], owners.terms, owners.n);
    }

  PlmStream *stream = plm_execute (execution, plm_node_input (node, 0), PLM_ANY_COLUMN);
  lookup.value = plm_stream_register (stream, args[2]);
  plm_stream_add (stream, &lookup.stage, sizeof lookup);
  stream->open = plm_stream_add_column (stream, args[0]);
  stream->grouping = PLM_GROUPED;
  return stream;
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  work[PLM_WORK_PROBE] += plm_op_input_rows (evaluator, op, 0);
  work[PLM_WORK_SLICE] += plm_op_input_rows (evaluator, op, 0);
  work[PLM_WORK_COPY] += plm_op_rows (evaluator, op);
}

static char *
describe (const PlmOp *op)
{
  return plm_with_verb ("index", planarium_print_atom (op->scope, op->atom));
}

static const PlmOperator plm_operator_owners = {
  .module = { .kind = &planarium_kind_operator,
              .name = "owners",
              .summary = "Read the owners of a value from an index" },
  .base = &plm_operator_properties,
  .free_rows = TRUE,
  .work = add_work,
  .open = open_index,
  .describe = describe,
};
PLANARIUM_MODULE (plm_operator_owners);

PlmOp *
planarium_plan_index (const PlanariumQuery *scope, guint atom, const PlmOp *seed)
{
  return plm_op_derive (planarium_plan_lookup (scope, atom, seed), &plm_operator_owners);
}
