/* Flows along paths. */

#include "cost/flow.h"

#include <math.h>
#include <string.h>

PlmFlows *
plm_flows_new (PlmEvaluator *evaluator, gboolean uses_pairs, guint rounds)
{
  PlmArena *arena = evaluator->pool->arena;

  return plm_arena_copy (arena, PlmFlows,
                         (&(PlmFlows){ evaluator, uses_pairs, FALSE, FALSE, rounds, plm_arena_table (arena),
                                       plm_arena_table (arena), plm_arena_table (arena) }),
                         1);
}

static PlmMix
only (PlmSide side, double weight)
{
  return (PlmMix){ weight > 0, { side }, { weight }, weight };
}

PlmMix
plm_mix_any (void)
{
  return only (PLM_ANY_SIDE, 1);
}

static void
add_weight (PlmMix *mix, PlmSide side, double weight)
{
  guint at = 0;

  while (at < mix->n && mix->sides[at] != side)
    at++;
  if (at == mix->n && at >= PLM_MIX_SIZE && side != PLM_ANY_SIDE)
    {
      add_weight (mix, PLM_ANY_SIDE, weight);
      return;
    }
  mix->weights[at] = (at < mix->n ? mix->weights[at] : 0) + weight;
  mix->sides[at] = side;
  mix->n = MAX (mix->n, at + 1);
  mix->total += weight;
}

void
plm_mix_add (PlmMix *mix, const PlmMix *more, double factor)
{
  for (guint i = 0; i < more->n && factor > 0; i++)
    add_weight (mix, more->sides[i], more->weights[i] * factor);
}

static PlmMix
scaled (PlmMix mix, double factor)
{
  for (guint i = 0; i < mix.n; i++)
    mix.weights[i] *= factor;
  mix.total *= factor;
  return mix;
}

static PlmMix
capped (PlmMix mix, double most)
{
  return mix.total > most ? scaled (mix, most / mix.total) : mix;
}

PlmMix
plm_mix_normalized (PlmMix mix)
{
  return mix.total > 1 / PLM_MAX_ESTIMATE ? scaled (mix, 1 / mix.total) : plm_mix_any ();
}

static double
targets (const PlmFlows *flows, PlmSide side)
{
  const PlmGraph *graph = flows->evaluator->graph;

  return MAX (1, side == PLM_ANY_SIDE ? graph->n_nodes : plm_side_targets (graph, side));
}

static double
edges (const PlmFlows *flows, PlmSide side)
{
  return MAX (1, plm_side_edges (flows->evaluator->graph, side));
}

double
plm_flows_targets (const PlmFlows *flows, const PlmMix *mix)
{
  double sum = 0;

  for (guint i = 0; i < mix->n; i++)
    sum += targets (flows, mix->sides[i]);
  return CLAMP (sum, 1, targets (flows, PLM_ANY_SIDE));
}

static double
coincidence (const PlmFlows *flows, PlmSide a, PlmSide b)
{
  if (a == PLM_ANY_SIDE || b == PLM_ANY_SIDE || !flows->uses_pairs)
    return 1 / MAX (targets (flows, a), targets (flows, b));
  if (flows->weighted)
    return (double) plm_statistics_pair (flows->evaluator->graph, a, plm_side_inverse (b)).walks / edges (flows, a)
           / edges (flows, b);
  if (a == b)
    return 1 / targets (flows, a);
  return plm_statistics_pair (flows->evaluator->graph, a, plm_side_inverse (b)).middle / targets (flows, a)
         / targets (flows, b);
}

double
plm_flows_coincidence (const PlmFlows *flows, const PlmMix *a, const PlmMix *b)
{
  double chance = 0;

  for (guint i = 0; i < a->n; i++)
    for (guint j = 0; j < b->n; j++)
      chance += a->weights[i] * b->weights[j] * coincidence (flows, a->sides[i], b->sides[j]);
  return chance;
}

/* WaveGuide's factor, two(a, b) / targets(a). */
static double
continuations (const PlmFlows *flows, PlmSide a, PlmSide b)
{
  const PlmGraph *graph = flows->evaluator->graph;

  if (a == PLM_ANY_SIDE || !flows->uses_pairs || flows->weighted)
    return plm_side_edges (graph, b) * coincidence (flows, a, plm_side_inverse (b));
  return plm_statistics_pair (graph, a, b).two / targets (flows, a);
}

/* With more labels, a negated step would ask for too many pairs. */
enum
{
  MAX_LABELS = 64
};

static gboolean
excludes (const PlmPath *step, const char *label)
{
  for (guint i = 0; i < step->n_labels; i++)
    if (strcmp (step->labels[i], label) == 0)
      return TRUE;
  return FALSE;
}

/* A negated step as the choice of the labels that it allows, whose pairs know of hubs. */
static PlmMix
flow_of_others (const PlmFlows *flows, PlmSide from, const PlmPath *step)
{
  const PlmGraph *graph = flows->evaluator->graph;
  PlmMix sum = { 0 };

  for (guint32 label = 0; label < plm_graph_n_labels (graph); label++)
    if (!excludes (step, plm_dictionary_text (&graph->label_names, label)))
      {
        PlmSide side = plm_side (label, step->inverse ? PLM_BACKWARD : PLM_FORWARD);
        PlmMix one = only (side, continuations (flows, from, side));

        plm_mix_add (&sum, &one, 1);
      }
  return sum;
}

static PlmMix
flow_of_step (const PlmFlows *flows, PlmSide from, const PlmPath *step)
{
  const PlmGraph *graph = flows->evaluator->graph;
  double n_edges = step->negated ? graph->n_edges : 0;

  if (step->negated && flows->weighted && plm_graph_n_labels (graph) <= MAX_LABELS)
    return flow_of_others (flows, from, step);
  for (guint i = 0; i < step->n_labels; i++)
    {
      guint32 label = plm_dictionary_find (&graph->label_names, step->labels[i]);
      PlmSide side = plm_side (label, step->inverse ? PLM_BACKWARD : PLM_FORWARD);

      if (label == PLM_NONE)
        continue;
      if (!step->negated)
        return only (side, continuations (flows, from, side));
      n_edges -= plm_side_edges (graph, side);
    }
  return only (PLM_ANY_SIDE, n_edges / targets (flows, PLM_ANY_SIDE));
}

static PlmMix
flow_of_call (PlmFlows *flows, const PlmMix *from, const PlmPath *call)
{
  const PlmSummary *pairs = plm_flows_summarize_definition (flows, call->definition);

  return scaled (pairs->columns[!call->inverse].mix,
                 pairs->rows * plm_flows_coincidence (flows, from, &pairs->columns[call->inverse].mix));
}

/* The factor can exceed 1 even on an acyclic label, so there is no fixpoint to wait for: a fixed number of rounds it
 * is. */
static PlmMix
flow_of_repeat (PlmFlows *flows, const PlmMix *from, const PlmPath *repeat)
{
  const PlmPath *body = repeat->parts[0];
  guint last = MIN (repeat->max, MAX (repeat->min, 1) - 1 + flows->rounds);
  PlmMix round = *from, sum = { 0 };

  for (guint times = 1; times <= last && round.total > 0; times++)
    {
      round = plm_flows_along (flows, &round, body);
      round = capped (round, plm_flows_targets (flows, &round));
      if (times >= repeat->min)
        plm_mix_add (&sum, &round, 1);
    }
  sum = capped (sum, plm_flows_survival (flows, from, body) * plm_flows_targets (flows, &sum));
  if (repeat->min == 0)
    plm_mix_add (&sum, from, 1);
  return sum;
}

static PlmMix
flow_of_label_closure (PlmFlows *flows, PlmSide side, const PlmPath *closure, PlmSide label)
{
  PlmReach reach = plm_statistics_reach (flows->evaluator->graph, side == PLM_ANY_SIDE ? PLM_NONE : side, label);
  double each = reach.size / (side == PLM_ANY_SIDE ? targets (flows, side) : edges (flows, side));
  PlmMix from = only (side, 1), sampled = only (label, fmax (each, continuations (flows, side, label)));

  plm_mix_add (&sampled, &from, closure->min == 0);
  if (!reach.at_least && reach.size > 0)
    return sampled;

  PlmMix summed = flow_of_repeat (flows, &from, closure);
  return summed.total > sampled.total ? summed : sampled;
}

static PlmMix
without (const PlmMix *mix, PlmSide side)
{
  PlmMix rest = { 0 };

  for (guint i = 0; i < mix->n; i++)
    if (mix->sides[i] != side)
      add_weight (&rest, mix->sides[i], mix->weights[i]);
  return rest;
}

/* A walk of (a|b)+ is runs of a+ and b+ in turn, and the samples know how deep those are. So a round is a whole run. */
static PlmMix
flow_of_choice_closure (PlmFlows *flows, const PlmMix *from, const PlmPath *closure, const PlmSide *labels)
{
  const PlmPath *choice = closure->parts[0];
  PlmMix round = *from, runs = { 0 }, steps = flow_of_repeat (flows, from, closure);

  plm_mix_add (&runs, from, closure->min == 0);
  for (guint times = 1; times <= flows->rounds && round.total > 0 && runs.total < steps.total; times++)
    {
      PlmMix next = { 0 };

      for (guint i = 0; i < choice->n_parts; i++)
        {
          PlmMix starts = times == 1 ? round : without (&round, labels[i]);
          PlmMix run = plm_flows_along (flows, &starts,
                                        plm_path_repeat (flows->evaluator->pool, choice->parts[i], 1, PLM_UNBOUNDED));

          plm_mix_add (&next, &run, 1);
        }
      round = capped (next, plm_flows_targets (flows, &next));
      plm_mix_add (&runs, &round, 1);
    }

  /* Both sums count a node again for each way to it, so the smaller tends to be nearer. */
  return runs.total < steps.total ? runs : steps;
}

/* How many plain labels @body chooses from. 0 if it is anything else, or they are more than a mix tells apart. */
static guint
read_labels (const PlmGraph *graph, const PlmPath *body, PlmSide labels[PLM_MIX_SIZE])
{
  guint n = body->kind == PLM_PATH_CHOICE ? body->n_parts : 1;

  for (guint i = 0; i < n; i++)
    {
      const PlmPath *step = body->kind == PLM_PATH_CHOICE ? body->parts[i] : body;

      if (i == PLM_MIX_SIZE || step->condition != NULL || !plm_path_side (graph, step, &labels[i]))
        return 0;
    }
  return n;
}

static PlmMix
flow_of_loop (PlmFlows *flows, PlmSide side, const PlmPath *repeat)
{
  PlmMix from = only (side, 1);
  PlmSide labels[PLM_MIX_SIZE] = { 0 };
  guint n = flows->samples && plm_path_is_closure (repeat)
                ? read_labels (flows->evaluator->graph, repeat->parts[0], labels)
                : 0;

  if (n == 0)
    return flow_of_repeat (flows, &from, repeat);
  return n == 1 ? flow_of_label_closure (flows, side, repeat, labels[0])
                : flow_of_choice_closure (flows, &from, repeat, labels);
}

static PlmMix
find_flow (PlmFlows *flows, PlmSide side, const PlmPath *path)
{
  PlmPool *pool = flows->evaluator->pool;
  PlmMix mix = only (side, 1), sum = { 0 };
  double passing = plm_selectivity (flows->evaluator->graph, path->condition);

  switch (path->kind)
    {
    case PLM_PATH_STEP:
      return scaled (flow_of_step (flows, side, path), passing);
    case PLM_PATH_CALL:
      return flow_of_call (flows, &mix, path);
    case PLM_PATH_VIEW:
      return plm_flows_along (flows, &mix, path->inverse ? plm_path_inverse (pool, path->parts[0]) : path->parts[0]);
    case PLM_PATH_EXISTS:
      return scaled (mix, plm_flows_survival (flows, &mix, path->parts[0]));
    case PLM_PATH_REPEAT:
      return flow_of_loop (flows, side, path);
    case PLM_PATH_EPSILON:
    case PLM_PATH_TEST:
      return scaled (mix, passing);
    case PLM_PATH_SEQUENCE:
      for (guint i = 0; i < path->n_parts; i++)
        {
          mix = plm_flows_along (flows, &mix, path->parts[i]);
          mix = capped (mix, plm_flows_targets (flows, &mix));
        }
      return mix;
    default:
      for (guint i = 0; i < path->n_parts; i++)
        {
          PlmMix branch = plm_flows_along (flows, &mix, path->parts[i]);

          plm_mix_add (&sum, &branch, 1);
        }
      return sum;
    }
}

/* No side has this number. Under it lies what is known of a path's sources. */
#define SOURCES (PLM_ANY_SIDE - 1)

static const PlmMix *
flow (PlmFlows *flows, PlmSide side, const PlmPath *path)
{
  PlmPool *pool = flows->evaluator->pool;
  gpointer key = GSIZE_TO_POINTER (plm_pack (side, path->id ^ side << 16)); /* GLib hashes only the low half */
  PlmMix *mix = g_hash_table_lookup (flows->flows, key);

  if (mix == NULL)
    {
      mix = plm_arena_make (pool->arena, PlmMix, 1);
      *mix = side == SOURCES ? plm_mix_normalized (*flow (flows, PLM_ANY_SIDE, plm_path_inverse (pool, path)))
                             : find_flow (flows, side, path);
      g_hash_table_insert (flows->flows, key, mix);
    }
  return mix;
}

PlmMix
plm_flows_along (PlmFlows *flows, const PlmMix *from, const PlmPath *path)
{
  PlmMix mix = { 0 };

  for (guint i = 0; i < from->n; i++)
    plm_mix_add (&mix, flow (flows, from->sides[i], path), from->weights[i]);
  return mix;
}

PlmMix
plm_flows_sources (PlmFlows *flows, const PlmPath *path)
{
  return *flow (flows, SOURCES, path);
}

/* The share of the nodes reached by @a that are also reached by @b. */
static double
overlap (const PlmFlows *flows, PlmSide a, PlmSide b)
{
  if (!flows->weighted || a == PLM_ANY_SIDE || b == PLM_ANY_SIDE)
    return coincidence (flows, a, b) * targets (flows, b);
  return plm_statistics_pair (flows->evaluator->graph, a, plm_side_inverse (b)).one / edges (flows, a);
}

double
plm_flows_survival (PlmFlows *flows, const PlmMix *from, const PlmPath *path)
{
  const PlmMix *sources = flow (flows, SOURCES, path);
  double results = plm_flows_along (flows, from, path).total, share = 0;

  for (guint i = 0; i < from->n; i++)
    for (guint j = 0; j < sources->n; j++)
      share += from->weights[i] * overlap (flows, from->sides[i], sources->sides[j]);
  return path->nullable ? 1 : MIN (1, MIN (share, results));
}
