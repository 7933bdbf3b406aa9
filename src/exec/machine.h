/* An automaton bound to a graph: each transition knows the arrays that it walks. Threads share it. */
#pragma once

#include "exec/execute.h"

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
  const PlmPath *letter;
  const PlmAdjacency *adjacency; /* for PLM_MOVE_LABELS, from nodes to their labels */
  const PlmAdjacency *inverse;   /* of a single label; otherwise NULL */
  guint32 label;                 /* PLM_NONE for a view */
  PlmDirection direction;
  const guint64 *allowed;
  const PlmCondition *condition; /* on the edge or the node. NULL if there is none, or if it has parameters */
} PlmMove;

typedef struct
{
  const PlmGraph *graph;
  const PlmAutomaton *automaton;
  guint n_states;
  const guint *first_move; /* by state, and one more */
  const PlmMove *moves;
  PlmTerm domain; /* it visits only the terms below this */
} PlmMachine;

/* For a wavefront's node. Runs and stores the views that it steps over. */
const PlmMachine *plm_machine_new (PlmExecution *execution, PlmNode node);

/* The automaton that a wavefront runs under the context's strategy. */
const PlmAutomaton *plm_wavefront_automaton (const PlmContext *context, const PlmOp *op);

typedef struct
{
  const PlmTerm *terms;
  guint32 n;
} PlmTermList;

/* The terms from which the machine can set out, ascending: as a list, and as a stream of one column. */
PlmTermList plm_machine_list_starts (PlmExecution *execution, const PlmMachine *machine);
PlmStream *plm_machine_starts (PlmExecution *execution, const PlmMachine *machine, PlmArg column);

/* A search over the product of a machine and its graph. It heads a struct of which each thread gets a copy. */
typedef struct PlmWalker PlmWalker;

struct PlmWalker
{
  gsize size;
  const PlmMachine *machine;
  void (*start) (PlmWalker *walker); /* may be NULL */
  /* The distinct terms that are reached from any of the @starts. The list is valid until the next call. */
  PlmTermList (*reach) (PlmWalker *walker, PlmTermList starts);
  void (*finish) (PlmWalker *walker); /* as a stage's; may be NULL */
  PlmStage *stage;                    /* set before @start: it has the worker, and takes the walks */
  /* Whether @end is among the terms that are reached. NULL to look for it in what @reach gives. */
  gboolean (*meets) (PlmWalker *walker, PlmTermList starts, PlmTerm end);
  /* Readies what all threads share, given every start in ascending order. Returns the walker to go on with. May be
   * NULL. */
  const PlmWalker *(*prepare) (const PlmWalker *walker, PlmExecution *execution, PlmTermList starts, guint64 *walks);

  /*< private >*/
  PlmTerm last_start;
  PlmTermList last_reached;
  guint64 last_walks;
};

/* A thread's own copy of @model, started for @stage. */
PlmWalker *plm_walker_start (const PlmWalker *model, PlmStage *stage);

/* Calls @walker's reach(). Rows in turn often have the same start: they share the last search, but each counts its
 * walks. */
static inline PlmTermList
plm_walker_reach (PlmWalker *walker, PlmTermList starts)
{
  guint64 before = walker->stage->walks;

  if (starts.n == 1 && starts.terms[0] == walker->last_start && walker->last_start != PLM_NONE)
    {
      walker->stage->walks += walker->last_walks;
      plm_worker_tick (walker->stage->worker, walker->last_reached.n / 8 + 1);
      return walker->last_reached;
    }
  walker->last_start = starts.n == 1 ? starts.terms[0] : PLM_NONE;
  walker->last_reached = walker->reach (walker, starts);
  walker->last_walks = walker->stage->walks - before;
  return walker->last_reached;
}

/* The semi-naive search: each pair of a state and a term is expanded once. */
const PlmWalker *plm_walker_new (PlmExecution *execution, const PlmMachine *machine);

/* The rows that a wavefront's node starts from. If it shares searches, each batch holds the starts of one. */
PlmStream *plm_wavefront_seed (PlmExecution *execution, PlmNode node, const PlmMachine *machine);

/* Runs a wavefront's node with @walker. Rows of the seed that differ only in a start that is dropped share a search. */
PlmStream *plm_wavefront_open_with (PlmExecution *execution, PlmNode node, const PlmWalker *walker);

/* The same from the rows of @stream, which must be grouped as plm_wavefront_seed() groups them. */
PlmStream *plm_wavefront_extend (PlmStream *stream, PlmNode node, const PlmWalker *walker);

/* Runs a node for which plm_op_is_probe() holds. */
PlmStream *plm_open_probe (PlmExecution *execution, PlmNode node, const PlmMachine *machine, PlmArg wish);
