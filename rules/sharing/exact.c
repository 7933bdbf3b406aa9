/* The best set of views for a whole batch, as an integer program for GLPK. It is a facility location problem:
 *
 *   minimize    Σ cost(v) · y(v) − Σ saving(w) · x(w)      over the views v, and the ways w that read some
 *   subject to  Σ x(w) ≤ 1      over the ways of each query
 *               Σ x(w) ≤ y(v)   over the ways of each query that read v
 *
 * Queries that no chain of views connects are solved apart. A local search gives the choice to beat, so the result is
 * never worse than sharing nothing, even when the budget ends at once. */

#include <glpk.h>
#include <math.h>
#include <planarium.h>

static const PlanariumOption options[] = {
  { .name = "budget",
    .type = PLANARIUM_OPTION_INTEGER,
    .initial = "200",
    .min = 0,
    .max = 1e9,
    .summary = "The most branchings for each connected part of a batch" },
  { NULL },
};

/* Stores or drops one view at a time, for as long as that helps. */
static void
improve (const PlanariumSharingProblem *problem, PlanariumLimits *limits, guint *chosen)
{
  g_autofree double *prices = g_new0 (double, problem->n_views + 1);
  g_autofree guint *trial = g_new0 (guint, problem->n_queries + 1);
  double least = planarium_problem_cost (problem, chosen);

  for (guint v = 0; v < problem->n_views; v++)
    prices[v] = INFINITY;
  for (guint v = 0, n_failed = 0; n_failed < problem->n_views && planarium_limits_poll (limits);
       v = (v + 1) % problem->n_views)
    {
      double before = prices[v];

      prices[v] = before > 0 ? 0 : INFINITY;
      planarium_problem_choose_at (problem, prices, trial);

      double cost = planarium_problem_cost (problem, trial);
      n_failed = cost < least ? 0 : n_failed + 1;
      if (n_failed > 0)
        prices[v] = before;
      else
        memcpy (chosen, trial, problem->n_queries * sizeof *chosen);
      least = MIN (least, cost);
    }
}

typedef struct
{
  const PlanariumSharingProblem *problem;
  glp_prob *program;
  double unit;  /* of the objective: GLPK's tolerances are absolute near 0, and estimates come in any size */
  double alone; /* what sharing nothing costs */
  PlanariumLimits *limits;
  double branchings_left;
  double bound;
} Solver;

static double
saving (const PlanariumSharingProblem *problem, guint query, guint way)
{
  return planarium_problem_way (problem, query, 0)->cost - planarium_problem_way (problem, query, way)->cost;
}

static int
add_column (Solver *solver, double cost)
{
  int column = glp_add_cols (solver->program, 1);

  glp_set_col_kind (solver->program, column, GLP_BV);
  glp_set_obj_coef (solver->program, column, cost / solver->unit);
  return column;
}

/* Bounds the ways of @query, whose columns follow @first: those that read @view by its column, or for −1 all by 1. */
static void
add_row (Solver *solver, guint query, int first, gint view)
{
  guint n_ways = solver->problem->ways[query]->len;
  g_autofree int *columns = g_new0 (int, n_ways + 2);
  g_autofree double *factors = g_new0 (double, n_ways + 2);
  int n = 0, row = glp_add_rows (solver->program, 1);

  for (guint w = 1; w < n_ways; w++)
    {
      const PlanariumWay *way = planarium_problem_way (solver->problem, query, w);
      gboolean counts = view < 0;

      for (guint i = 0; i < way->n_views; i++)
        counts |= way->views[i] == (guint) view;
      n += counts;
      if (counts)
        {
          columns[n] = first + (int) w;
          factors[n] = 1;
        }
    }
  columns[n + 1] = view + 1;
  factors[n + 1] = -1;
  glp_set_mat_row (solver->program, row, n + (view >= 0), columns, factors);
  glp_set_row_bnds (solver->program, row, GLP_UP, 0, view < 0);
}

/* The columns are the views, and then the ways that read some, query by query. */
static void
build_program (Solver *solver)
{
  const PlanariumSharingProblem *problem = solver->problem;
  g_autofree guint *bounded = g_new0 (guint, problem->n_views); /* by view: one more than the last query with a row */

  /* A view that costs more than everything alone is never stored, and would upset the scale. */
  for (guint v = 0; v < problem->n_views; v++)
    add_column (solver, MIN (problem->view_costs[v], 2 * solver->alone));
  for (guint q = 0; q < problem->n_queries; q++)
    {
      int first = glp_get_num_cols (solver->program);

      for (guint w = 1; w < problem->ways[q]->len; w++)
        add_column (solver, -MAX (saving (problem, q, w), -solver->alone));
      add_row (solver, q, first, -1);
      for (guint w = 1; w < problem->ways[q]->len; w++)
        for (guint i = 0; i < planarium_problem_way (problem, q, w)->n_views; i++)
          {
            guint view = planarium_problem_way (problem, q, w)->views[i];

            if (bounded[view] != q + 1)
              add_row (solver, q, first, (gint) view);
            bounded[view] = q + 1;
          }
    }
}

static void
watch (glp_tree *tree, void *data)
{
  Solver *solver = data;

  if (glp_ios_reason (tree) != GLP_IBRANCH || (solver->branchings_left-- > 0 && planarium_limits_poll (solver->limits)))
    return;
  solver->bound = MAX (solver->bound, glp_ios_node_bound (tree, glp_ios_best_node (tree)));
  glp_ios_terminate (tree);
}

/* Returns whether the optimum is proved. If not, the solver has a bound. */
static gboolean
run_glpk (Solver *solver)
{
  enum
  {
    PIVOTS_PER_POLL = 2000
  };
  glp_smcp simplex;
  glp_iocp branching;

  glp_init_smcp (&simplex);
  glp_init_iocp (&branching);
  simplex.msg_lev = branching.msg_lev = GLP_MSG_OFF;
  simplex.it_lim = PIVOTS_PER_POLL;
  branching.br_tech = GLP_BR_FFV; /* the views come first, and settle the rest */
  branching.cb_func = watch;
  branching.cb_info = solver;

  int status = GLP_EITLIM;
  while (status == GLP_EITLIM && planarium_limits_poll (solver->limits))
    status = glp_simplex (solver->program, &simplex);
  if (status != 0 || glp_get_status (solver->program) != GLP_OPT)
    return FALSE;
  solver->bound = glp_get_obj_val (solver->program);
  return glp_intopt (solver->program, &branching) == 0 && glp_mip_status (solver->program) == GLP_OPT;
}

static double
solve_connected (PlanariumContext *context, const PlanariumSharingProblem *problem, guint *chosen)
{
  static const double OBJECTIVE_RANGE = 1e6;
  double alone = MAX (planarium_problem_cost (problem, chosen), G_MINFLOAT);
  Solver solver = { problem,
                    glp_create_prob (),
                    alone / OBJECTIVE_RANGE,
                    alone,
                    planarium_context_limits (context),
                    planarium_option (context, NULL, "budget"),
                    -OBJECTIVE_RANGE };
  g_autofree double *prices = g_new0 (double, problem->n_views);
  g_autofree guint *found = g_new0 (guint, problem->n_queries);

  improve (problem, planarium_context_limits (context), chosen);
  build_program (&solver);

  gboolean proved = run_glpk (&solver), has_choice = proved || glp_mip_status (solver.program) == GLP_FEAS;
  for (guint v = 0; v < problem->n_views; v++)
    prices[v] = has_choice && glp_mip_col_val (solver.program, (int) v + 1) > 0.5 ? 0 : INFINITY;
  glp_delete_prob (solver.program);
  planarium_problem_choose_at (problem, prices, found);
  if (planarium_problem_cost (problem, found) < planarium_problem_cost (problem, chosen))
    memcpy (chosen, found, problem->n_queries * sizeof *chosen);
  return proved ? 0 : MAX (planarium_problem_cost (problem, chosen) - (alone + solver.bound * solver.unit), 0);
}

static guint
root_of (guint *parents, guint view)
{
  while (parents[view] != view)
    view = parents[view] = parents[parents[view]];
  return view;
}

static guint
first_view (const PlanariumSharingProblem *problem, guint query)
{
  return planarium_problem_way (problem, query, 1)->views[0];
}

/* The queries and views that hang on @root, as a problem of their own. */
static double
solve_part (PlanariumContext *context, const PlanariumSharingProblem *whole, guint *parents, guint root, guint *chosen)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  double *view_costs = planarium_arena_make (arena, double, whole->n_views);
  guint *numbers = planarium_arena_make (arena, guint, whole->n_views),
        *queries = planarium_arena_make (arena, guint, whole->n_queries);
  GArray **ways = planarium_arena_make (arena, GArray *, whole->n_queries);
  PlanariumSharingProblem part = { .view_costs = view_costs, .ways = ways };

  for (guint v = 0; v < whole->n_views; v++)
    if (root_of (parents, v) == root)
      view_costs[numbers[v] = part.n_views++] = whole->view_costs[v];
  for (guint q = 0; q < whole->n_queries; q++)
    {
      if (whole->ways[q]->len == 1 || root_of (parents, first_view (whole, q)) != root)
        continue;
      queries[part.n_queries] = q;
      ways[part.n_queries] = planarium_arena_array (arena, sizeof (PlanariumWay));
      for (guint w = 0; w < whole->ways[q]->len; w++)
        {
          PlanariumWay way = *planarium_problem_way (whole, q, w);
          guint *views = planarium_arena_make (arena, guint, way.n_views);

          for (guint i = 0; i < way.n_views; i++)
            views[i] = numbers[way.views[i]];
          way.views = views;
          g_array_append_val (ways[part.n_queries], way);
        }
      part.n_queries++;
    }

  guint *own = planarium_arena_make (arena, guint, part.n_queries);
  double gap = part.n_queries > 0 ? solve_connected (context, &part, own) : 0;
  for (guint q = 0; q < part.n_queries; q++)
    chosen[queries[q]] = own[q];
  return gap;
}

static double
choose_exactly (PlanariumContext *context, const PlanariumSharingProblem *problem, guint *chosen)
{
  g_autofree guint *parents = g_new0 (guint, problem->n_views + 1);
  double gap = 0;

  for (guint v = 0; v < problem->n_views; v++)
    parents[v] = v;
  for (guint q = 0; q < problem->n_queries; q++)
    for (guint w = 1; w < problem->ways[q]->len; w++)
      for (guint i = 0; i < planarium_problem_way (problem, q, w)->n_views; i++)
        {
          guint root = root_of (parents, first_view (problem, q));

          parents[root_of (parents, planarium_problem_way (problem, q, w)->views[i])] = root;
        }
  for (guint v = 0; v < problem->n_views; v++)
    if (parents[v] == v)
      gap += solve_part (context, problem, parents, v, chosen);
  glp_free_env ();
  if (gap > 0)
    planarium_context_warn (
        context, "the policy `exact` ran out of its budget with a gap of %.3g%%; `--set exact.budget=N` raises it",
        100 * gap / planarium_problem_cost (problem, chosen));
  return gap;
}

const PlanariumPolicyModule plm_policy_exact = {
  .module = { .kind = &planarium_kind_policy,
              .name = "exact",
              .summary = "The cheapest set of views for the whole batch, by an integer program",
              .options = options },
  .choose = choose_exactly,
};
PLANARIUM_MODULE (plm_policy_exact);
