#include "operators/wavefront/estimate.h"

#include "operators/wavefront/search/bundle.h"
#include "plan/work.h"

#include <math.h>

static const PlanariumPath *
without_views (PlanariumPool *pool, const PlanariumPath *path, gpointer unused)
{
  if (path->kind != PLANARIUM_PATH_VIEW)
    return planarium_path_map (pool, path, without_views, unused);
  return path->inverse ? planarium_path_inverse (pool, path->parts[0]) : path->parts[0];
}

/* Past this many letters of one wavefront, the others are taken to cost as much as those did on average. */
enum
{
  MAX_LETTERS = 48
};

typedef struct
{
  PlmEvaluator *evaluator;
  const PlmWavefront *wave;
  PlanariumQuery *draft; /* the seed's atoms, and two more variables */
  PlanariumArg head[2];  /* the ends of the step at hand */
  guint n_letters;
  const PlanariumQuery **matches; /* gets those of each letter; may be NULL */
} Counting;

static gboolean
tells_searches_apart (const PlmWavefront *wave, PlanariumArg column)
{
  return column == wave->start || planarium_plan_has_column (plm_op_seed (&wave->op), column);
}

/* The matches of @letter from where @prefix leads, for each group of the seed's rows. */
static double
step_walks (Counting *counting, const PlanariumPath *prefix, const PlanariumPath *letter)
{
  PlanariumQuery *draft = counting->draft;
  PlanariumPool *pool = draft->pool;
  guint n_atoms = draft->n_atoms, n_head = 0;
  PlanariumArg from = prefix->kind == PLANARIUM_PATH_EPSILON ? counting->wave->start : counting->head[0];
  PlanariumArg *head = g_newa (PlanariumArg, draft->n_variables);

  if (from != counting->wave->start)
    planarium_query_add_path (draft, counting->wave->start, prefix, from);
  planarium_query_add_path (draft, from, without_views (pool, letter, NULL), counting->head[1]);
  for (PlanariumArg v = 0; v < (PlanariumArg) draft->n_variables; v++)
    if (v == from || v == counting->head[1]
        || (planarium_plan_has_column (&counting->wave->op, v) && tells_searches_apart (counting->wave, v)))
      head[n_head++] = v;

  const PlanariumQuery *matches = planarium_query_part (draft, planarium_query_all (draft), head, n_head);
  draft->n_atoms = n_atoms;
  if (counting->matches != NULL)
    *counting->matches++ = matches;
  return plm_estimate (counting->evaluator, matches);
}

static double
path_walks (Counting *counting, const PlanariumPath *prefix, const PlanariumPath *path)
{
  PlanariumPool *pool = counting->draft->pool;
  double walks = 0;

  if (planarium_path_is_letter (path))
    {
      counting->n_letters++;
      return path->kind != PLANARIUM_PATH_TEST ? step_walks (counting, prefix, path) : 0;
    }
  if (path->kind == PLANARIUM_PATH_REPEAT)
    {
      const PlanariumPath *body = without_views (pool, path->parts[0], NULL);

      prefix = planarium_path_concat (
          pool, prefix,
          planarium_path_iterate (pool, body, 0,
                                  path->max == PLANARIUM_UNBOUNDED ? PLANARIUM_UNBOUNDED : path->max - 1));
    }
  for (guint i = 0; i < path->n_parts; i++)
    {
      if (i > 0 && counting->n_letters >= MAX_LETTERS)
        return walks / i * path->n_parts;
      if (i > 0 && path->kind == PLANARIUM_PATH_SEQUENCE)
        prefix = planarium_path_concat (pool, prefix, without_views (pool, path->parts[i - 1], NULL));
      walks += path_walks (counting, prefix, path->parts[i]);
    }
  return walks;
}

static double
count_walks (PlmEvaluator *evaluator, const PlmWavefront *wave, const PlanariumQuery **matches)
{
  const PlmOp *seed = plm_op_seed (&wave->op);
  Counting counting = { .evaluator = evaluator,
                        .wave = wave,
                        .draft = planarium_query_draft (wave->op.scope, seed != NULL ? seed->covers : 0),
                        .matches = matches };

  counting.head[0] = planarium_query_add_variable (counting.draft, "from");
  counting.head[1] = planarium_query_add_variable (counting.draft, "to");
  return path_walks (&counting, planarium_path_epsilon (wave->op.scope->pool), wave->path);
}

/* The sub-queries whose rows are its walks, up to a NULL. Each kernel asks for them, so the pool keeps them. */
static const PlanariumQuery *const *
list_matches (PlmEvaluator *evaluator, const PlmWavefront *wave)
{
  PlanariumPool *pool = wave->op.scope->pool;
  const PlmOp *seed = plm_op_seed (&wave->op);
  guint64 kept = 0;

  for (guint c = 0; c < wave->op.n_columns; c++)
    if (planarium_is_variable (wave->op.columns[c]) && tells_searches_apart (wave, wave->op.columns[c]))
      kept |= (guint64) 1 << wave->op.columns[c];

  guint64 key[] = { 'M',  (guintptr) wave->op.scope, seed != NULL ? (guint64) seed->covers : 0,
                    kept, (guintptr) wave->path,     (guint64) wave->start };
  guint id;
  const PlanariumQuery *const *known = plm_pool_find (pool, key, sizeof key, &id);

  if (known != NULL)
    return known;

  const PlanariumQuery **matches = planarium_arena_make (pool->arena, const PlanariumQuery *, wave->path->size + 1);
  count_walks (evaluator, wave, matches);
  return plm_pool_keep (pool, id, matches);
}

double
plm_wavefront_walks (PlmEvaluator *evaluator, const PlmOp *op)
{
  const PlmWavefront *wave = plm_wavefront (op);
  const PlmOp *seed = plm_op_seed (op);
  gboolean one_step = planarium_path_is_letter (wave->path) && wave->path->kind != PLANARIUM_PATH_TEST;

  if (plm_wavefront_is_probe (wave) || (one_step && !plm_wavefront_end_is_bound (wave)))
    return plm_atoms_rows (evaluator, op->scope, op->covers, seed, op->atom->args, 2);
  if (wave->path->size >= MAX_LETTERS || MAX (op->scope->n_variables, op->scope->n_atoms) > 64)
    return count_walks (evaluator, wave, NULL);

  double walks = 0;
  for (const PlanariumQuery *const *matches = list_matches (evaluator, wave); *matches != NULL; matches++)
    walks += plm_estimate (evaluator, *matches);
  return walks;
}

static void
add_letters (const PlanariumGraph *graph, const PlanariumPath *path, PlmWaveLoad *load)
{
  /* Backwards, the edge must be found before its properties can be. */
  enum
  {
    TESTS_FORWARD = 2,
    TESTS_BACKWARD = 5
  };
  PlmSide side;
  gboolean known = plm_path_side (graph, path, &side);
  double edges = known ? plm_side_edges (graph, side) : path->negated ? graph->n_edges : 0;

  load->edges += edges;
  load->tests += path->condition == NULL ? 0 : edges * (path->inverse ? TESTS_BACKWARD : TESTS_FORWARD);
  load->has_parallel |= known && plm_side_adjacency (graph, side)->has_parallel;
  load->sources += known ? plm_side_sources (graph, side) : path->negated ? graph->n_nodes : 0;
  load->targets += known ? plm_side_targets (graph, side) : path->negated ? graph->n_nodes : 0;
  for (guint i = 0; !planarium_path_is_letter (path) && i < path->n_parts; i++)
    add_letters (graph, path->parts[i], load);
}

/* The nodes from which an unseeded wavefront sets out: the sources of its first letters. */
static double
starts (PlmEvaluator *evaluator, const PlanariumPath *path)
{
  const PlanariumGraph *graph = evaluator->graph;
  double n = 0;
  PlmSide side;

  if (path->nullable || path->kind == PLANARIUM_PATH_TEST || path->negated)
    return graph->n_nodes;
  if (path->kind == PLANARIUM_PATH_STEP)
    return plm_path_side (graph, path, &side) ? plm_side_sources (graph, side) : 0;
  if (planarium_path_is_letter (path))
    return plm_estimate (
        evaluator, planarium_query_of_path (evaluator->pool,
                                            path->kind == PLANARIUM_PATH_CALL ? path
                                            : path->inverse ? planarium_path_inverse (evaluator->pool, path->parts[0])
                                                            : path->parts[0],
                                            FALSE));
  for (guint i = 0;
       i < path->n_parts && (i == 0 || path->kind == PLANARIUM_PATH_CHOICE || path->parts[i - 1]->nullable); i++)
    n += starts (evaluator, path->parts[i]->kind == PLANARIUM_PATH_REPEAT ? path->parts[i]->parts[0] : path->parts[i]);
  return MIN (n, graph->n_nodes);
}

static double
searches (PlmEvaluator *evaluator, const PlmWavefront *wave, double seed_rows)
{
  const PlmOp *seed = plm_op_seed (&wave->op);
  PlanariumArg *keys = g_newa0 (PlanariumArg, wave->op.n_columns + 1);
  guint n = 0;

  if (seed == NULL)
    return planarium_plan_has_column (&wave->op, wave->start) ? starts (evaluator, wave->path) : 1;
  if (!plm_wavefront_shares_searches (wave))
    return seed_rows;
  for (guint i = 0; i < wave->op.n_columns; i++)
    if (planarium_plan_has_column (seed, wave->op.columns[i]))
      keys[n++] = wave->op.columns[i];
  return n > 0 ? plm_estimate (evaluator, planarium_query_part (wave->op.scope, seed->covers, keys, n)) : 1;
}

/* How the seed's rows come is up to its plan. This lies between the best order and the worst. */
static double
changes_of_start (PlmEvaluator *evaluator, const PlmWavefront *wave, double rows)
{
  double distinct =
      plm_estimate (evaluator, planarium_query_part (wave->op.scope, plm_op_seed (&wave->op)->covers, &wave->start, 1));

  return sqrt (MIN (distinct, rows) * rows);
}

/* A scan of one step comes grouped by either end. Other seeds may have to be sorted. */
static gboolean
is_scan (const PlmOp *op)
{
  const PlanariumQuery *query = op->group != NULL ? op->group->query : NULL;

  return query != NULL && query->n_atoms == 1 && query->atoms[0].kind == PLANARIUM_ATOM_PATH
         && query->atoms[0].path->kind == PLANARIUM_PATH_STEP;
}

/* The look-ups of a test with which a search from all nodes begins. XPath copies the text that it compares. */
static double
first_tests (const PlanariumGraph *graph, const PlanariumPath *path)
{
  enum
  {
    OF_TEXT = 16
  };
  const PlanariumPath *first = path->kind == PLANARIUM_PATH_SEQUENCE ? path->parts[0] : path;

  if (first->kind != PLANARIUM_PATH_TEST)
    return 0;
  return (double) graph->n_nodes * (first->condition->semantics == PLANARIUM_SEMANTICS_XPATH ? OF_TEXT : 1);
}

PlmWaveLoad
plm_wavefront_edges (PlmEvaluator *evaluator, const PlmOp *op)
{
  PlmWaveLoad load = { 0 };

  for (guint i = op->n_inputs - op->n_stored; i < op->n_inputs; i++)
    load.edges += plm_op_rows (evaluator, op->inputs[i]);
  add_letters (evaluator->graph, plm_wavefront (op)->path, &load);
  return load;
}

PlmWaveLoad
plm_wavefront_load (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  const PlmWavefront *wave = plm_wavefront (op);
  const PlmOp *seed = plm_op_seed (op);
  PlmWaveLoad load = plm_wavefront_edges (evaluator, op);

  load.rows = plm_op_rows (evaluator, op);
  load.walks = plm_wavefront_walks (evaluator, op);
  load.seed = seed != NULL ? plm_op_rows (evaluator, seed) : 0;
  load.starts = load.searches = searches (evaluator, wave, load.seed);
  if (seed != NULL && !plm_wavefront_shares_searches (wave) && !planarium_path_is_letter (wave->path))
    load.starts = changes_of_start (evaluator, wave, load.searches);
  if (work != NULL && seed != NULL && plm_wavefront_shares_searches (wave) && !is_scan (seed))
    work[PLM_WORK_STORE] += plm_store_work (seed, load.seed);
  if (work != NULL && seed == NULL && planarium_is_variable (wave->start))
    work[PLM_WORK_PROBE] += first_tests (evaluator->graph, wave->path);
  return load;
}

/* Small searches run in lockstep. Large ones run one by one, and rows in turn with the same start share them. */
static void
search_work (const PlmWavefront *wave, const PlmWaveLoad *load, double *work)
{
  static const double IN_LOCKSTEP = 0.6; /* the price of a walk */
  gboolean checks = plm_wavefront_end_is_bound (wave),
           in_lockstep = load->walks <= load->searches * (checks ? PLM_SMALL_CHECK : PLM_SMALL_SEARCH);
  double made = in_lockstep ? IN_LOCKSTEP : load->starts / MAX (load->searches, 1);

  /* A search finds a place for each result, and others on the way. */
  double places = MIN (load->walks, MAX (load->rows, MIN (load->walks, load->searches * load->edges) * load->sources
                                                         / MAX (load->edges, 1)));

  if (in_lockstep)
    work[PLM_WORK_ROW] += load->searches + load->seed;
  else
    {
      work[PLM_WORK_SEARCH] += load->starts;
      work[PLM_WORK_SLICE] += MIN (checks ? load->starts : load->searches, load->rows);
      work[PLM_WORK_PROBE] += load->seed;
    }
  work[PLM_WORK_PLACE] += planarium_path_is_letter (wave->path) ? 0 : made * places;
  work[PLM_WORK_WALK] += made * load->walks + load->rows / 3;
  work[PLM_WORK_PROBE] += made * load->walks * load->tests / MAX (load->edges, 1);
}

void
plm_wavefront_plain_work (const PlmWavefront *wave, const PlmWaveLoad *load, double *work)
{
  if (plm_wavefront_is_probe (wave))
    work[PLM_WORK_PROBE] += load->seed;
  else if (planarium_path_is_letter (wave->path) && wave->path->condition == NULL && !wave->path->negated
           && !load->has_parallel && !plm_wavefront_shares_searches (wave) && !plm_wavefront_end_is_bound (wave))
    {
      work[PLM_WORK_ROW] += load->searches + MIN (load->walks, 4 * load->searches) / 2;
      work[PLM_WORK_COPY] += load->walks;
    }
  else
    search_work (wave, load, work);
}
