#include "optimizer/plan-space/plan-diagram.h"

#include "base/json/json.h"
#include "base/memory/bitset.h"
#include "base/process/progress.h"
#include "graph/build/copy.h"
#include "optimizer/explain/tree.h"

#include <math.h>

typedef struct
{
  PlmPlanDiagram *grid;
  PlanariumArena *arena;
  const PlmSetup *setup;
  const char *text;
  PlmPlace place;
  const char *total; /* of plans: a number names the same plan in two cells only if they have the same space */
  guint *n_priced;   /* by cell: of the contenders */
} Canvas;

static guint
n_cells (const PlmPlanDiagram *grid)
{
  return grid->n_steps * grid->n_steps;
}

static PlmContender *
contender (const PlmPlanDiagram *grid, guint i)
{
  return grid->contenders->pdata[i];
}

static double
cost_of (const PlmPlanDiagram *grid, PlmPlanSpace *space, const char *id)
{
  PlmPlan *plan = plm_numbering_find (space->numbering, id, NULL);

  if (plan == NULL || !grid->measured)
    return plan != NULL ? plm_costing_plan (space->job->costing, plan) : INFINITY;

  PlmPlanTrial *trial = plm_plan_space_trial (space, plan);
  plm_plan_space_run (space, trial);
  return trial->walks.known == PLM_KNOWN_EXACTLY ? (double) trial->walks.walks : INFINITY;
}

static void
price_contenders (Canvas *canvas, PlmPlanSpace *space, guint cell)
{
  for (guint *i = &canvas->n_priced[cell]; *i < canvas->grid->contenders->len; ++*i)
    contender (canvas->grid, *i)->costs[cell] = cost_of (canvas->grid, space, contender (canvas->grid, *i)->id);
}

/* Of plans that tie, an earlier winner stays, so that colours change only where costs do. */
static void
find_winner (Canvas *canvas, PlmPlanSpace *space, guint cell)
{
  PlmPlanDiagram *grid = canvas->grid;
  const PlmPlanTrial *best = grid->measured ? plm_plan_space_find_optimum (space)
                                            : plm_plan_space_optimum_by (space, space->job->costing->model);
  guint *winner = &grid->winners[cell];

  if (best == NULL)
    {
      planarium_limits_stop (&space->job->limits, PLANARIUM_ERROR_LIMIT, "no plan was found for a cell of the diagram");
      return;
    }

  double least = cost_of (grid, space, best->id);
  price_contenders (canvas, space, cell);
  while (*winner < grid->contenders->len && contender (grid, *winner)->costs[cell] > least * (1 + 1e-9))
    ++*winner;
  if (*winner < grid->contenders->len)
    return;

  g_autoptr (GString) tree = g_string_new (NULL);
  plm_json_tree (tree, NULL, best->plan, grid->measured && canvas->setup->trace != NULL);

  PlmContender new = { planarium_arena_strdup (canvas->arena, best->id),
                       planarium_arena_strdup (canvas->arena, tree->str),
                       planarium_arena_make (canvas->arena, double, n_cells (grid)) };
  g_ptr_array_add (grid->contenders, planarium_arena_copy (canvas->arena, PlmContender, &new, 1));
}

static gboolean
visit_space (Canvas *canvas, const PlmSetup *setup, const char *text, guint cell, gboolean first, GError **error)
{
  g_autoptr (PlmJob) job = plm_job_new (setup);
  job->in_full_space = TRUE;

  PlmPlanSpace *space = plm_job_parse (job, text, canvas->place, error) && plm_job_optimize (job, error)
                            ? plm_plan_space_new (job, error)
                            : NULL;

  if (space == NULL)
    return FALSE;
  if (canvas->total == NULL)
    canvas->total = planarium_arena_strdup (canvas->arena, plm_numbering_total (space->numbering));
  if (!g_str_equal (canvas->total, plm_numbering_total (space->numbering)))
    return plm_fail (error, PLANARIUM_ERROR_UNSUPPORTED,
                     "the plan space differs from cell to cell, since a rewrite depends on what is varied; switch it "
                     "off with --without");
  if (first)
    find_winner (canvas, space, cell);
  price_contenders (canvas, space, cell);
  return plm_limits_check (&job->limits, error);
}

static gboolean
visit (Canvas *canvas, guint cell, gboolean first, GError **error)
{
  const PlmPlanDiagram *grid = canvas->grid;
  PlmSetup setup = *canvas->setup;
  g_autoptr (PlanariumStrategy) strategy = plm_strategy_for_any_graph (setup.strategy);
  g_autofree guint64 *dropped = plm_bitset_new (plm_graph_first_value (setup.graph));
  g_autoptr (GString) text = g_string_new (canvas->text);
  g_autoptr (PlmTrace) scratch = setup.trace != NULL ? plm_trace_new () : NULL;
  gboolean thinned = plm_axis_apply (&grid->axes[0], setup.graph, cell % grid->n_steps, text, dropped);

  thinned |= plm_axis_apply (&grid->axes[1], setup.graph, cell / grid->n_steps, text, dropped);

  g_autoptr (PlanariumGraph) part =
      thinned ? plm_subgraph (setup.graph, (PlmOmitted){ dropped }, setup.within, error) : NULL;
  setup.graph = thinned ? part : setup.graph;
  setup.strategy = strategy;
  setup.trace = scratch;
  return setup.graph != NULL && visit_space (canvas, &setup, text->str, cell, first, error);
}

gboolean
plm_plan_diagram_new (PlmPlanDiagram *grid, PlanariumArena *arena, const PlmSetup *setup, const char *text,
                      PlmPlace place, const char *const *specs, GError **error)
{
  guint n = n_cells (grid);
  g_auto (PlanariumLimits) limits = plm_setup_limits (setup);
  PlmSetup of_cell = *setup;
  Canvas canvas = { grid, arena, &of_cell, text, place, .n_priced = planarium_arena_make (arena, guint, n) };
  g_auto (PlmProgress) progress = { .limits = setup->within };

  /* The time-out is for the whole diagram. */
  of_cell.timeout = 0;
  of_cell.within = &limits;
  plm_limits_start (&limits);
  grid->contenders = planarium_arena_list (arena);
  grid->winners = planarium_arena_make (arena, guint, n);
  grid->reduced = planarium_arena_make (arena, guint, n);
  for (guint i = 0; i < 2; i++)
    if (!plm_axis_init (&grid->axes[i], arena, setup->graph, text, specs[i], grid->n_steps, error))
      return FALSE;

  /* A second pass prices the plans that won only later. */
  for (guint i = 0; i < 2 * n; i++)
    {
      plm_progress_show (&progress, "Pass %u, cell %u of %u", i / n + 1, i % n + 1, n);
      if ((i < n || canvas.n_priced[i - n] < grid->contenders->len) && !visit (&canvas, i % n, i < n, error))
        return FALSE;
    }
  return plm_plan_diagram_reduce (grid, &limits, error);
}

static gboolean
covers (const PlmPlanDiagram *grid, guint i, guint cell)
{
  return contender (grid, i)->costs[cell] <= contender (grid, grid->winners[cell])->costs[cell] * (1 + grid->tolerance);
}

/* Of the cells that no kept plan covers, the one with the fewest plans that could; or the number of cells. */
static guint
hardest_cell (const PlmPlanDiagram *grid)
{
  guint hardest = n_cells (grid), fewest = G_MAXUINT;

  for (guint cell = 0; cell < n_cells (grid); cell++)
    {
      guint n = 0;

      for (guint i = 0; i < grid->contenders->len && n < fewest; i++)
        if (covers (grid, i, cell))
          n = contender (grid, i)->kept ? G_MAXUINT : n + 1;
      if (n >= fewest)
        continue;
      fewest = n;
      hardest = cell;
    }
  return hardest;
}

/* Set cover, exactly: whether keeping @n more plans covers every cell. */
static gboolean
cover (PlmPlanDiagram *grid, guint n, PlanariumLimits *limits)
{
  guint cell = hardest_cell (grid);

  if (cell == n_cells (grid))
    return TRUE;
  for (guint i = 0; n > 0 && i < grid->contenders->len && planarium_limits_poll (limits); i++)
    {
      if (!covers (grid, i, cell))
        continue;
      contender (grid, i)->kept = TRUE;
      if (cover (grid, n - 1, limits))
        return TRUE;
      contender (grid, i)->kept = FALSE;
    }
  return FALSE;
}

gboolean
plm_plan_diagram_reduce (PlmPlanDiagram *grid, PlanariumLimits *limits, GError **error)
{
  for (guint n = 1; !cover (grid, n, limits); n++)
    if (!plm_limits_check (limits, error))
      return FALSE;
  for (guint cell = 0; cell < n_cells (grid); cell++)
    {
      guint *best = &grid->reduced[cell];

      *best = grid->winners[cell];
      for (guint i = 0; i < grid->contenders->len; i++)
        if (contender (grid, i)->kept
            && (!contender (grid, *best)->kept
                || contender (grid, i)->costs[cell] < contender (grid, *best)->costs[cell]))
          *best = i;
    }
  return TRUE;
}

static void
write_cells (GString *json, const char *key, const PlmPlanDiagram *grid, const guint *cells)
{
  plm_json_open (json, key, '[');
  for (guint cell = 0; cell < n_cells (grid); cell++)
    plm_json_string (json, NULL, contender (grid, cells[cell])->id);
  plm_json_close (json, ']');
}

void
plm_json_plan_diagram (GString *json, const PlmPlanDiagram *grid, gboolean with_trees)
{
  plm_json_boolean (json, "measured", grid->measured);
  plm_json_number (json, "tolerance", grid->tolerance);
  plm_json_open (json, "axes", '[');
  for (guint i = 0; i < 2; i++)
    {
      plm_json_open (json, NULL, '{');
      plm_json_string (json, "title", grid->axes[i].title);
      plm_json_open (json, "ticks", '[');
      for (guint step = 0; step < grid->n_steps; step++)
        plm_json_string (json, NULL, grid->axes[i].ticks[step]);
      plm_json_close (json, ']');
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
  write_cells (json, "winners", grid, grid->winners);
  write_cells (json, "reduced", grid, grid->reduced);
  plm_json_open (json, "contenders", '[');
  for (guint i = 0; i < grid->contenders->len; i++)
    {
      plm_json_open (json, NULL, '{');
      plm_json_string (json, "plan", contender (grid, i)->id);
      plm_json_open (json, "costs", '[');
      for (guint cell = 0; cell < n_cells (grid); cell++)
        plm_json_number (json, NULL, contender (grid, i)->costs[cell]);
      plm_json_close (json, ']');
      if (with_trees)
        plm_json_literal (json, "tree", contender (grid, i)->tree);
      plm_json_close (json, '}');
    }
  plm_json_close (json, ']');
}
