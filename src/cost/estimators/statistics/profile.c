/* Sizes of conjunctions: the atoms are taken in a connected order, and each multiplies the rows by its fanout. */

#include "cost/estimators/statistics/profile.h"

#include "cost/estimators/statistics/correlations.h"
#include "cost/estimators/statistics/labels.h"
#include "cost/estimators/statistics/rings.h"
#include "cost/estimators/statistics/selectivity.h"
#include "cost/estimators/statistics/tally.h"
#include "query/form/query.h"
#include <planarium/derived.h>
#include <planarium/outer-join.h>
#include <planarium/walks.h>

#include <math.h>
#include <string.h>

/* How many different lengths the walks of a pattern are taken to have. */
static const double TYPICAL_LENGTHS = 8;

enum
{
  FEW_VARIABLES = 6
};

static void
add_profile (PlmTally *tally, const PlanariumAtom *atom, const PlmProfile *profile)
{
  double combinations = 1;

  for (guint i = 0; i < atom->n_args; i++)
    if (plm_tally_needs (tally, atom->args[i]))
      combinations = MIN (combinations * MAX (profile->columns[i].distinct, 1), PLM_MAX_ESTIMATE);
  tally->rows *= MIN (profile->rows, combinations);
  for (guint i = 0; i < atom->n_args; i++)
    plm_tally_equate (tally, atom->args[i], profile->columns[i]);
}

static void
add_table (PlmTally *tally, const PlanariumAtom *atom, double rows, const double distinct[3])
{
  g_autofree PlmColumnEstimate *columns = g_new0 (PlmColumnEstimate, atom->n_args + 1);

  for (guint i = 0; i < atom->n_args; i++)
    columns[i] = (PlmColumnEstimate){ distinct != NULL && i < 3 ? distinct[i] : rows, plm_mix_any () };
  add_profile (tally, atom, &(PlmProfile){ rows, columns });
}

static void
add_properties (PlmTally *tally, const PlanariumAtom *atom)
{
  const PlanariumGraph *graph = tally->fanouts->evaluator->graph;
  gboolean any_key = planarium_is_variable (atom->args[1]);
  guint32 wanted = any_key ? 0
                           : plm_dictionary_find (&graph->keys,
                                                  planarium_pool_get_constant (tally->query->pool, atom->args[1]).text);
  double rows = 0, values = 0;

  for (guint32 key = wanted; key < graph->keys.count && (any_key || key == wanted); key++)
    {
      const PlmProperty *property = &graph->properties[key];

      rows += (double) property->nodes.n_numbers + property->nodes.n_texts
              + (key == PLM_KEY_LABEL ? graph->n_edges : property->edges.n_numbers + property->edges.n_texts);
      values += (double) property->nodes.n_distinct
                + (key == PLM_KEY_LABEL ? plm_graph_n_labels (graph) : property->edges.n_distinct);
    }
  add_table (tally, atom, rows,
             (double[]){ MIN (rows, plm_graph_first_value (graph)), any_key ? graph->keys.count : 1, values });
}

/* Cypher's test that edges differ has as many parts as there are edges, and stands in most sub-queries. */
static double
selectivity (PlmFanouts *fanouts, const PlanariumExpression *condition)
{
  if (condition == NULL || condition->kind != PLANARIUM_EXPRESSION_AND)
    return plm_selectivity (fanouts->evaluator->graph, condition);

  double *known = g_hash_table_lookup (fanouts->profiles, condition);
  if (known == NULL)
    {
      known = planarium_arena_make (fanouts->evaluator->pool->arena, double, 1);
      *known = plm_selectivity (fanouts->evaluator->graph, condition);
      g_hash_table_insert (fanouts->profiles, (gpointer) condition, known);
    }
  return *known;
}

static double
filter_share (const PlmTally *tally, const PlanariumAtom *atom)
{
  const PlanariumGraph *graph = tally->fanouts->evaluator->graph;
  const PlanariumExpression *rest = atom->condition;
  const char *label = atom->n_args == 1 && plm_tally_binds (tally, atom->args[0])
                          ? planarium_test_take_label (tally->query->pool, &rest)
                          : NULL;

  /* An edge's label has been counted with its step. */
  if (label == NULL || plm_edge_step (tally->query, atom->args[0]) != NULL)
    return selectivity (tally->fanouts, rest);
  return plm_selectivity (graph, rest) * plm_label_share (graph, &tally->variables[atom->args[0]].mix, label);
}

static void
add_filter (PlmTally *tally, const PlanariumAtom *atom)
{
  gboolean pins = atom->condition->kind == PLANARIUM_EXPRESSION_EQUAL
                  && atom->condition->left->kind != PLANARIUM_EXPRESSION_PROPERTY
                  && atom->condition->right->kind != PLANARIUM_EXPRESSION_PROPERTY;
  double share = filter_share (tally, atom), distinct = 0;

  for (guint i = 0; i < atom->n_args; i++)
    if (plm_tally_binds (tally, atom->args[i]))
      distinct = MAX (distinct, tally->variables[atom->args[i]].distinct);
  if (pins && distinct > 0)
    share = 1 / distinct;
  tally->rows *= share;
  if (atom->n_args == 1 && distinct > 0)
    tally->variables[atom->args[0]].distinct = MAX (distinct * share, 1);
}

static void
add_nodes (PlmTally *tally, const PlanariumAtom *atom)
{
  double n_nodes = tally->fanouts->evaluator->graph->n_nodes;

  if (!plm_tally_binds (tally, atom->args[0]))
    add_table (tally, &(PlanariumAtom){ .n_args = 1, .args = atom->args }, n_nodes, NULL);
  if (atom->path->condition != NULL)
    add_filter (tally, &(PlanariumAtom){ PLANARIUM_ATOM_FILTER, 1, atom->args, { atom->path->condition } });
}

static void
add_edges (PlmTally *tally, const PlanariumAtom *atom)
{
  const PlanariumGraph *graph = tally->fanouts->evaluator->graph;
  const PlanariumPath *step =
      plm_tally_binds (tally, atom->args[1]) ? NULL : plm_edge_step (tally->query, atom->args[1]);

  if (step == NULL)
    {
      add_table (tally, atom, graph->n_edges, (double[]){ graph->n_nodes, graph->n_edges, graph->n_nodes });
      return;
    }
  for (guint end = 0; end < 3; end += 2)
    if (planarium_is_variable (atom->args[end]))
      tally->mentions[atom->args[end]]++; /* the edge tells its ends apart */
  plm_tally_add_path (
      tally, &(PlanariumAtom){ PLANARIUM_ATOM_PATH, 2, (PlanariumArg[]){ atom->args[0], atom->args[2] }, { step } });
  tally->variables[atom->args[1]] = (PlmColumnEstimate){ CLAMP (tally->rows, 1, graph->n_edges + 1.0), plm_mix_any () };
}

static PlmProfile *new_profile (PlmFanouts *fanouts, gconstpointer owner, guint arity);

/* Columns are as in the matches, but a kept side has as many distinct values as before the join. */
static const PlmProfile *
profile_outer_join (PlmFanouts *fanouts, const PlanariumOuterJoin *outer)
{
  const PlanariumQuery *body = outer->body;
  PlmProfile *profile = g_hash_table_lookup (fanouts->profiles, outer);
  PlanariumArg *columns = g_newa (PlanariumArg, body->n_variables + 1);

  if (profile != NULL)
    return profile;
  profile = new_profile (fanouts, outer, body->n_head);
  profile->rows = planarium_outer_join_rows (outer, plm_profile_rows, fanouts);
  for (guint c = 0; c < body->n_head; c++)
    profile->columns[c] = plm_profile_of_query (fanouts, body)->columns[c];
  for (PlanariumJoinSide side = PLANARIUM_LEFT; side <= PLANARIUM_RIGHT; side++)
    for (guint i = 0, n = planarium_query_needed (body, outer->kept[side], columns); i < n; i++)
      {
        gint c = planarium_args_find (body->head, body->n_head, columns[i]);

        if (c >= 0)
          profile->columns[c].distinct =
              plm_profile_of_query (fanouts, planarium_outer_join_kept (outer, side))->columns[i].distinct;
      }
  return profile;
}

/* The columns that it makes may differ in every row. */
static const PlmProfile *
profile_derived (PlmFanouts *fanouts, const PlanariumAtom *atom)
{
  const PlanariumDerived *derived = atom->derived;
  PlmProfile *profile = g_hash_table_lookup (fanouts->profiles, derived);

  if (profile != NULL)
    return profile;

  const PlmProfile *body = plm_profile_of_query (fanouts, derived->body);
  profile = new_profile (fanouts, derived, atom->n_args);
  profile->rows =
      planarium_derived_rows (derived, body->rows, plm_profile_rows (fanouts, planarium_derived_keys (derived)));
  for (guint c = 0; c < atom->n_args; c++)
    profile->columns[c] = c < planarium_derived_n_passed (derived)
                              ? body->columns[c]
                              : (PlmColumnEstimate){ profile->rows, plm_mix_any () };
  return profile;
}

static void
add_leg (PlmTally *tally, const PlanariumPath *path, const PlanariumArg *args)
{
  plm_tally_add_path (tally,
                      &(PlanariumAtom){ PLANARIUM_ATOM_PATH, 2, (PlanariumArg[]){ args[0], args[2] }, { path } });
  plm_tally_equate (tally, args[1], (PlmColumnEstimate){ tally->rows, plm_mix_any () });
}

/* As the chain of its legs, with one walk for each pair of ends. */
static void
add_walks (PlmTally *tally, const PlanariumAtom *atom)
{
  const PlanariumWalks *walks = atom->walks;
  PlanariumPool *pool = tally->query->pool;

  if (walks->context != NULL)
    add_profile (
        tally,
        &(PlanariumAtom){ .n_args = walks->context->n_head, .args = atom->args + planarium_walks_context (walks) },
        plm_profile_of_query (tally->fanouts, walks->context));
  plm_tally_mention (tally, atom->args, planarium_walks_context (walks)); /* a link tells its ends apart */
  if (walks->yield != PLANARIUM_YIELD_PATHS)
    add_leg (tally, planarium_walks_path (pool, walks), atom->args);
  for (guint i = 0; walks->yield == PLANARIUM_YIELD_PATHS && i < walks->n_legs; i++)
    add_leg (tally, planarium_leg_path (pool, walks, &walks->legs[i]), atom->args + planarium_walks_node (i));
  plm_tally_equate (tally, atom->args[planarium_walks_length (walks)],
                    (PlmColumnEstimate){ MIN (tally->rows, TYPICAL_LENGTHS), plm_mix_any () });
}

static void
add_atom (PlmTally *tally, const PlanariumAtom *atom)
{
  switch (atom->kind)
    {
    case PLANARIUM_ATOM_PATH:
      (planarium_atom_is_nodes (atom) ? add_nodes : plm_tally_add_path) (tally, atom);
      break;
    case PLANARIUM_ATOM_EDGE:
      add_edges (tally, atom);
      break;
    case PLANARIUM_ATOM_PROPERTY:
      add_properties (tally, atom);
      break;
    case PLANARIUM_ATOM_CALL:
      add_profile (tally, atom, plm_profile_of_definition (tally->fanouts, atom->definition));
      break;
    case PLANARIUM_ATOM_VALUES:
      add_table (tally, atom, atom->values->n_rows, NULL);
      break;
    case PLANARIUM_ATOM_VIEW:
      add_profile (tally, atom, plm_profile_of_query (tally->fanouts, atom->view));
      break;
    case PLANARIUM_ATOM_OUTER:
      add_profile (tally, atom, profile_outer_join (tally->fanouts, atom->outer));
      break;
    case PLANARIUM_ATOM_FILTER:
      add_filter (tally, atom);
      break;
    case PLANARIUM_ATOM_DERIVED:
      add_profile (tally, atom, profile_derived (tally->fanouts, atom));
      break;
    case PLANARIUM_ATOM_WALKS:
      add_walks (tally, atom);
      break;
    }
  tally->rows = MIN (tally->rows, PLM_MAX_ESTIMATE);
}

/* Then it says nothing of how its nodes are reached. */
static gboolean
starts_anywhere (const PlmTally *tally, const PlanariumAtom *atom)
{
  return tally->fanouts->samples && atom->kind == PLANARIUM_ATOM_PATH && atom->path->nullable
         && !planarium_atom_is_nodes (atom) && planarium_is_variable (MIN (atom->args[0], atom->args[1]));
}

/* The first atom that joins with those so far, else the first binder. Filters come last, and a scan of the nodes waits
 * for the atoms that say how its nodes are reached. */
static guint
next_atom (const PlmTally *tally, PlanariumAtomSet left)
{
  guint fallback = PLANARIUM_ATOM_SET_SIZE;

  PLANARIUM_FOR_EACH_ATOM (i, left)
    {
      const PlanariumAtom *atom = &tally->query->atoms[i];

      if (atom->kind == PLANARIUM_ATOM_FILTER
          || (planarium_atom_is_nodes (atom)
              && (planarium_query_atoms_with (tally->query, atom->args[0]) & planarium_query_binders (tally->query)
                  & planarium_atoms_after (left, i))
                     != 0))
        continue;
      for (guint j = 0; j < atom->n_args; j++)
        if (plm_tally_binds (tally, atom->args[j]))
          return i;
      if (fallback == PLANARIUM_ATOM_SET_SIZE || starts_anywhere (tally, &tally->query->atoms[fallback]))
        fallback = i;
    }
  return fallback < PLANARIUM_ATOM_SET_SIZE ? fallback : planarium_atoms_first (left);
}

/* If the head is the two ends of one path, the other atoms only remove some of its pairs. */
static double
most_pairs (PlmFanouts *fanouts, const PlanariumQuery *query)
{
  PlmMix any = plm_mix_any ();
  double most = PLM_MAX_ESTIMATE;

  for (const PlanariumAtom *atom = query->atoms; atom < query->atoms + query->n_atoms; atom++)
    if (atom->kind == PLANARIUM_ATOM_PATH && planarium_atom_mentions (atom, query->head[0])
        && planarium_atom_mentions (atom, query->head[1]))
      most = fmin (most, fanouts->evaluator->graph->n_nodes * plm_fanouts_along (fanouts, &any, atom->path).total);
  return most;
}

/* If a column was reached from another, it has only so many values for each of that one's. */
static double
most_given_head (const PlmTally *tally, PlanariumArg column)
{
  return tally->fanouts->samples && plm_tally_came_from_head (tally, column) ? fmax (tally->arrivals[column].each, 1)
                                                                             : PLM_MAX_ESTIMATE;
}

/* Returns the rows, and fills in the head's @columns unless that is NULL. */
static double
estimate (PlmFanouts *fanouts, const PlanariumQuery *query, PlmColumnEstimate *columns)
{
  PlmColumnEstimate few[FEW_VARIABLES];
  g_autofree PlmColumnEstimate *many =
      query->n_variables > FEW_VARIABLES ? g_new (PlmColumnEstimate, query->n_variables) : NULL;
  PlmColumnEstimate *variables = memset (many != NULL ? many : few, 0, query->n_variables * sizeof *few);
  PlmTally tally = {
    fanouts, query, 1, variables, g_newa0 (guint, query->n_variables + 1), g_newa0 (PlmArrival, query->n_variables + 1)
  };
  double combinations = 1;

  plm_tally_mention (&tally, query->head, query->n_head);
  for (guint i = 0; i < query->n_atoms; i++)
    plm_tally_mention (&tally, query->atoms[i].args, query->atoms[i].n_args);
  for (PlanariumAtomSet left = planarium_query_all (query); left != 0;)
    {
      guint next = next_atom (&tally, left);

      add_atom (&tally, &query->atoms[next]);
      left &= ~planarium_atom_bit (next);
    }
  tally.rows *= plm_ring_is_impossible (fanouts, query) ? 0 : plm_cycle_correction (fanouts, query);
  if (fanouts->weighted && query->n_head == 2 && query->n_atoms > 1)
    tally.rows = fmin (tally.rows, most_pairs (fanouts, query));
  for (guint i = 0; i < query->n_head; i++)
    {
      PlmColumnEstimate column = plm_tally_binds (&tally, query->head[i]) ? variables[query->head[i]]
                                                                          : (PlmColumnEstimate){ 1, plm_mix_any () };

      column.distinct = MIN (column.distinct, MAX (tally.rows, 1));
      combinations =
          MIN (combinations * fmin (column.distinct, most_given_head (&tally, query->head[i])), PLM_MAX_ESTIMATE);
      if (columns != NULL)
        columns[i] = column;
    }
  return MIN (tally.rows, combinations);
}

double
plm_profile_rows (gpointer fanouts, const PlanariumQuery *query)
{
  return estimate (fanouts, query, NULL);
}

static PlmProfile *
new_profile (PlmFanouts *fanouts, gconstpointer owner, guint arity)
{
  PlanariumArena *arena = fanouts->evaluator->pool->arena;
  PlmProfile *profile = planarium_arena_make (arena, PlmProfile, 1);

  profile->columns = planarium_arena_make (arena, PlmColumnEstimate, arity);
  g_hash_table_insert (fanouts->profiles, (gpointer) owner, profile);
  return profile;
}

const PlmProfile *
plm_profile_of_query (PlmFanouts *fanouts, const PlanariumQuery *query)
{
  PlmProfile *profile = g_hash_table_lookup (fanouts->profiles, query);

  if (profile == NULL)
    {
      profile = new_profile (fanouts, query, query->n_head);
      profile->rows = estimate (fanouts, query, profile->columns);
    }
  return profile;
}

const PlmProfile *
plm_profile_of_definition (PlmFanouts *fanouts, const PlanariumDefinition *definition)
{
  PlmProfile *profile = g_hash_table_lookup (fanouts->profiles, definition);

  if (profile != NULL)
    return profile;
  profile = new_profile (fanouts, definition, definition->arity);
  for (guint b = 0; b < definition->n_branches; b++)
    {
      const PlmProfile *branch = plm_profile_of_query (fanouts, definition->branches[b]);

      profile->rows += branch->rows;
      for (guint c = 0; c < definition->arity; c++)
        {
          profile->columns[c].distinct += branch->columns[c].distinct;
          plm_mix_add (&profile->columns[c].mix, &branch->columns[c].mix, branch->rows);
        }
    }
  for (guint c = 0; c < definition->arity; c++)
    profile->columns[c].mix = plm_mix_normalized (profile->columns[c].mix);
  return profile;
}

PlmFanouts *
plm_profiler_new (PlmEvaluator *evaluator, gboolean uses_pairs, guint rounds)
{
  PlanariumArena *arena = evaluator->pool->arena;
  PlmFanouts fanouts = {
    .evaluator = evaluator,
    .uses_pairs = uses_pairs,
    .rounds = rounds,
    .fanouts = planarium_arena_list (arena),
    .profiles = planarium_arena_table (arena),
    .constants = planarium_arena_table (arena),
    .profile_of_definition = plm_profile_of_definition,
  };

  return planarium_arena_copy (arena, PlmFanouts, &fanouts, 1);
}
