/* An automaton bound to a graph: each transition knows the arrays that it walks. Threads share it. */
#pragma once

#include "operators/wavefront/wave.h"
#include "runtime/execute.h"

typedef enum
{
  PLM_MOVE_ADJACENCY, /* over the edges of one label, or the pairs of a view */
  PLM_MOVE_LABELS,    /* over the edges of every label that is @allowed */
  PLM_MOVE_TEST,      /* stays at a node that meets the condition */
  PLM_MOVE_MEMBER,    /* stays at a node that is a key of the adjacency */
  PLM_MOVE_EPSILON,
} PlmMoveKind;

typedef struct
{
  PlmMoveKind kind;
  guint to;
  const PlanariumPath *letter;
  const PlmAdjacency *adjacency; /* for PLM_MOVE_LABELS, from nodes to their labels */
  const PlmAdjacency *inverse;   /* of a single label; otherwise NULL */
  guint32 label;                 /* PLANARIUM_NONE for a view */
  PlanariumDirection direction;
  const guint64 *allowed;
  const PlmAdjacency *const *lists; /* of those labels, unless they are many */
  guint n_lists;
  const PlmCondition *condition; /* on the edge or the node. NULL if there is none, or if it has parameters */
  guint n_properties;            /* that the condition of its letter names */
} PlmMove;

/* How many adjacencies @move follows, without a condition. 0 if it must be taken term by term. */
static inline guint
plm_move_n_lists (const PlmMove *move)
{
  return move->condition != NULL ? 0 : move->kind == PLM_MOVE_ADJACENCY ? 1 : move->n_lists;
}

static inline const PlmAdjacency *
plm_move_list (const PlmMove *move, guint i)
{
  return move->kind == PLM_MOVE_ADJACENCY ? move->adjacency : move->lists[i];
}

typedef struct
{
  const PlanariumGraph *graph;
  const PlanariumAutomaton *automaton;
  guint n_states;
  const guint *first_move; /* by state, and one more */
  const PlmMove *moves;
  PlanariumTerm domain; /* it visits only the terms below this */
  gboolean pulls;       /* a dense frontier is met from the nodes not yet seen */
} PlmMatcher;

/* For a wavefront's node. Runs and stores the views that it steps over. */
const PlmMatcher *plm_matcher_new (PlmExecution *execution, PlmNode node);
const PlmMatcher *plm_matcher_for_part (PlmExecution *execution, PlmNode node, const PlanariumPath *part);

/* Without a plan. @stored has a PlmAdjacency for each letter of @path that plm_letter_query() has a query for. */
PlmMatcher *plm_matcher_bind (PlmExecution *execution, const PlanariumPath *path, const PlanariumAutomaton *automaton,
                              GHashTable *stored);

/* The same letter the other way round. It must be no view and no call, which are stored in one direction. */
PlmMove plm_move_reverse (PlmExecution *execution, const PlmMove *move);

/* The terms from which the matcher can set out, ascending: as a list, and as a stream of one column. */
PlmTermList plm_matcher_list_starts (PlmExecution *execution, const PlmMatcher *matcher);
PlmStream *plm_matcher_starts (PlmExecution *execution, const PlmMatcher *matcher, PlanariumArg column);
