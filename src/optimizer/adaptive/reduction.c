#include "optimizer/adaptive/reduction.h"

#include "query/values/terms.h"

#include <math.h>
#include <planarium/derived.h>

enum
{
  MIN_STEPS = 3,       /* two are joined without a row that dangles */
  NODES_PER_WALK = 16, /* that a pass over an array takes in the same time */
  FEW_WALKS = 4,       /* times those of the semi-joins */
  GAIN = 16
};

/* In multiples of the walks of the semi-joins. */
enum
{
  LIKELY_GAIN = 32, /* a plan that walks so far may well lose */
  SURE_GAIN = 256   /* beside one that does, a count costs next to nothing */
};

enum
{
  MIN_WALKS = 50000, /* a plan with fewer is through before another is made */
  LONG_PATTERN = 12, /* in atoms. Its plan was a guess */
  FEW_COLUMNS = 2
};

typedef struct
{
  const PlanariumGraph *graph;
  const PlanariumQuery *body;
  PlanariumLimits *limits;
  PlanariumAtomSet links; /* the paths that lead somewhere. The other atoms only remove rows */
  guint n_steps;
  double n_edges;
} Tree;

/* Returns whether @path is made of labels alone, without a repeat. */
static gboolean
add_steps (Tree *tree, const PlanariumPath *path)
{
  PlmSide side;

  if (plm_path_side (tree->graph, path, &side))
    {
      tree->n_steps++;
      tree->n_edges += plm_side_edges (tree->graph, side);
      return TRUE;
    }
  if (path->kind != PLANARIUM_PATH_SEQUENCE && path->kind != PLANARIUM_PATH_CHOICE)
    return FALSE;
  for (guint i = 0; i < path->n_parts; i++)
    if (!add_steps (tree, path->parts[i]))
      return FALSE;
  return TRUE;
}

static gboolean
read_tree (Tree *tree, const PlmJob *job)
{
  const PlanariumQuery *body = job->query;
  guint n_between_variables = 0;

  while (body->n_atoms == 1 && body->atoms->kind == PLANARIUM_ATOM_DERIVED)
    body = body->atoms->derived->body;
  *tree = (Tree){ .graph = job->evaluator.graph, .body = body, .limits = job->evaluator.context->limits };
  for (guint i = 0; i < body->n_atoms; i++)
    {
      const PlanariumAtom *atom = &body->atoms[i];

      if (atom->kind == PLANARIUM_ATOM_FILTER || planarium_atom_is_nodes (atom))
        continue;
      if (atom->kind != PLANARIUM_ATOM_PATH || atom->path->has_parameters || !add_steps (tree, atom->path))
        return FALSE;
      tree->links |= planarium_atom_bit (i);
      n_between_variables += planarium_is_variable (MIN (atom->args[0], atom->args[1]));
    }

  PlanariumJoinGraph graph;
  planarium_join_graph_init (&graph, body);
  return tree->n_steps >= MIN_STEPS && body->n_variables == n_between_variables + 1
         && planarium_join_graph_connected (&graph, graph.binders);
}

static double
semi_join_walks (const Tree *tree)
{
  return tree->n_edges + (double) tree->n_steps * tree->graph->n_nodes / NODES_PER_WALK;
}

static const PlanariumPath *
note_step (PlanariumPool *pool G_GNUC_UNUSED, const PlanariumPath *path, gpointer data)
{
  Tree *pattern = data;

  if (path->kind > PLANARIUM_PATH_STEP || path->kind == PLANARIUM_PATH_EPSILON)
    return path;
  if (path->kind == PLANARIUM_PATH_SEQUENCE || path->has_parameters || !add_steps (pattern, path))
    pattern->n_edges = INFINITY;
  return path;
}

/* The edges of the job's steps, if those are many and few rows are wanted. A longer path would be stored whole, and
 * makes them infinite too. */
static double
pattern_walks (const PlmJob *job)
{
  Tree pattern = { .graph = job->evaluator.graph };

  if ((job->evaluator.limited == NULL && job->query->n_head > FEW_COLUMNS)
      || plm_search_count_atoms (job->query) < LONG_PATTERN)
    return INFINITY;
  planarium_query_map_paths (job->query, note_step, &pattern);
  return pattern.n_steps >= LONG_PATTERN ? fmax (pattern.n_edges, MIN_WALKS) : INFINITY;
}

double
plm_reduction_patience (const PlmJob *job, double expected)
{
  gboolean is_limited = job->evaluator.limited != NULL;
  double walks = pattern_walks (job);
  Tree tree;

  if (isfinite (walks))
    return is_limited ? fmax (walks / FEW_WALKS, 2.0 * MIN_WALKS) : LIKELY_GAIN * walks;
  if (expected < MIN_WALKS || !read_tree (&tree, job) || expected < LIKELY_GAIN * semi_join_walks (&tree))
    return INFINITY;
  return is_limited || expected < SURE_GAIN * semi_join_walks (&tree) ? semi_join_walks (&tree) : 0;
}

/* Counts are arrays by node, and NULL stands for all ones. */

static double *
new_counts (const Tree *tree)
{
  plm_limits_reserve (tree->limits, tree->graph->n_nodes * sizeof (double));
  return g_new0 (double, tree->graph->n_nodes);
}

static void
add_step (const Tree *tree, PlmSide side, const double *at_ends, double *sums)
{
  const PlmAdjacency *edges = plm_side_adjacency (tree->graph, side);
  g_autofree guint32 *sources = g_new (guint32, edges->index.n_keys + 1);

  plm_index_list_keys (&edges->index, sources);
  for (guint32 i = 0; i < edges->index.n_keys && (i % 4096 != 0 || planarium_limits_poll (tree->limits)); i++)
    {
      PlmRange range = plm_index_find (&edges->index, sources[i]);
      double sum = at_ends != NULL ? 0 : range.end - range.begin;

      for (; at_ends != NULL && range.begin < range.end; range.begin++)
        sum += at_ends[edges->targets[range.begin]];
      sums[sources[i]] += sum;
    }
}

/* Adds to the @sums of each node the counts @at_ends of its walks along @path. */
static void
add_walks (const Tree *tree, const PlanariumPath *path, const double *at_ends, double *sums)
{
  g_autofree double *later = NULL;
  PlmSide side;

  if (plm_path_side (tree->graph, path, &side))
    add_step (tree, side, at_ends, sums);
  for (guint i = path->n_parts; i-- > 0 && !plm_limits_reached (tree->limits);)
    if (path->kind == PLANARIUM_PATH_CHOICE || i == 0)
      add_walks (tree, path->parts[i], at_ends, sums);
    else
      {
        g_autofree double *used = later;

        add_walks (tree, path->parts[i], at_ends, later = new_counts (tree));
        at_ends = later;
      }
}

/* For each value of @arg, the ways to walk the @links that hang by it. */
static double *
count_below (const Tree *tree, PlanariumArg arg, PlanariumAtomSet links)
{
  double *product = NULL;

  if (!planarium_is_variable (arg))
    {
      PlanariumTerm node = plm_terms_constant ((PlmTerms){ .graph = tree->graph, .pool = tree->body->pool }, arg);

      product = new_counts (tree);
      if (node < tree->graph->n_nodes)
        product[node] = 1;
    }
  PLANARIUM_FOR_EACH_ATOM (i, links & planarium_query_atoms_with (tree->body, arg))
    {
      const PlanariumAtom *atom = &tree->body->atoms[i];
      gboolean leaves = atom->args[0] == arg;

      if (plm_limits_reached (tree->limits))
        break;

      g_autofree double *at_ends = count_below (tree, atom->args[leaves], links & ~planarium_atom_bit (i));
      g_autofree double *others = product;
      add_walks (tree, leaves ? atom->path : planarium_path_inverse (tree->body->pool, atom->path), at_ends,
                 product = new_counts (tree));
      for (guint32 node = 0; others != NULL && node < tree->graph->n_nodes; node++)
        product[node] *= others[node];
    }
  return product;
}

static double
count_walks (const Tree *tree)
{
  g_autofree double *counts = count_below (tree, 0, tree->links);
  double sum = 0;

  for (guint32 node = 0; counts != NULL && node < tree->graph->n_nodes; node++)
    sum += counts[node];
  return sum;
}

/* After the semi-joins, no join has more rows than the tree has walks. If each of those is an answer, no plan can spare
 * them. If not, searches that drop duplicates early may be far faster than joins. */
static gboolean
pays (const Tree *tree, double at_stake)
{
  double n_walks = count_walks (tree);
  gboolean lists_walks =
      tree->body->n_head >= tree->body->n_variables && tree->n_steps == planarium_atoms_count (tree->links);

  return n_walks * tree->n_steps <= (lists_walks ? at_stake / GAIN : FEW_WALKS * semi_join_walks (tree));
}

static PlmPlan *
plan_by (PlmJob *job, const GPtrArray *rules)
{
  PlanariumContext *context = job->evaluator.context;
  PlmTrace *trace = g_steal_pointer (&context->trace);

  job->evaluator.rules = rules;

  PlanariumMemo *memo = plm_memo_new (&job->evaluator, job->query, PLM_MAX_ALTERNATIVES);
  PlmPlan *plan = plm_search_greedily (job->costing, &memo);
  job->evaluator.rules = NULL;
  if (plan != NULL)
    plm_costing_annotate (job->costing, plan);
  context->trace = trace;
  return plan;
}

/* Where that rule declines, the essential ones make a plan that is no better than the last. */
static PlmPlan *
plan_trie_join (PlmJob *job, const PlanariumRegistry *registry)
{
  const PlanariumModule *rule = planarium_registry_find (registry, &planarium_kind_rule, "trie-join", NULL);
  GPtrArray *rules = planarium_arena_list (job->evaluator.pool->arena);

  g_ptr_array_add (rules, (gpointer) rule);

  PlmPlan *plan = plan_by (job, rules);
  return plan != NULL && &plan->alternative->rule->module == rule ? plan : NULL;
}

PlmPlan *
plm_reduction_plan (PlmJob *job, double at_stake)
{
  PlanariumContext *context = job->evaluator.context;
  const PlanariumRegistry *registry = plm_strategy_registry (context->strategy);
  Tree tree;

  if (isfinite (pattern_walks (job)))
    return plan_trie_join (job, registry);
  if (!read_tree (&tree, job) || !pays (&tree, at_stake) || plm_limits_reached (tree.limits))
    return NULL;

  const PlanariumStrategy *rival = planarium_arena_adopt (
      context->arena, planarium_strategy_new (registry, "yannakakis", NULL), (GDestroyNotify) planarium_strategy_free);
  return plan_by (job, plm_strategy_modules (rival, &planarium_kind_rule));
}
