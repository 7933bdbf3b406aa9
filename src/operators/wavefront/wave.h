/* The arguments of a wavefront: an automaton-guided, semi-naive search that walks a path from its start to its end.
 * With a seed, it starts from the nodes that the seed binds. Kernels have the same arguments. */
#pragma once

#include "automata/chain.h"
#include "plan/operator.h"

/* The options of the module `wavefront`. */
typedef struct PlmWaveOptions
{
  PlanariumContext *context;
  const char *chain;      /* the constructions that make its automaton */
  const GPtrArray *links; /* those modules; NULL for the usual chain, or if one was refused and stopped the limits */
  guint max_states;
  gboolean lockstep, pull;
} PlmWaveOptions;

typedef struct
{
  PlmOp op;
  const PlanariumPath *path; /* in the direction of travel */
  PlanariumDirection direction;
  PlanariumArg start, end;
  const PlanariumPath *const *stored;  /* the letters whose rows are its last inputs: views, calls and nested paths */
  const PlanariumAutomaton *automaton; /* NULL for the one that its chain makes of the path */
  PlmWaveOptions options;
  gboolean sorts_seed; /* once it is settled: by its start, so that rows in turn share a search */
} PlmWavefront;

extern const PlmOperator plm_kernel_wavefront;

static inline const PlmWavefront *
plm_wavefront (const PlmOp *op)
{
  return (const PlmWavefront *) op;
}

/* Whether its end is known before it sets out, so that it only checks for it. */
static inline gboolean
plm_wavefront_end_is_bound (const PlmWavefront *wave)
{
  return !planarium_is_variable (wave->end) || wave->end == wave->start
         || planarium_plan_has_column (plm_op_seed (&wave->op), wave->end);
}

/* Whether it drops its start, so that the rows of its seed that differ only in that share one search. */
static inline gboolean
plm_wavefront_shares_searches (const PlmWavefront *wave)
{
  return planarium_is_variable (wave->start) && !planarium_plan_has_column (&wave->op, wave->start);
}

/* One search has nothing to share, and a path to a constant is one search from there. */
static inline gboolean
plm_wavefront_has_many_searches (const PlmWavefront *wave)
{
  return planarium_is_variable (wave->start) && wave->op.n_columns > (plm_wavefront_end_is_bound (wave) ? 0U : 1U)
         && (plm_op_seed (&wave->op) != NULL || planarium_is_variable (wave->end));
}

/* Whether it is one step between two ends that its seed binds: a join that looks each edge up. */
static inline gboolean
plm_wavefront_is_probe (const PlmWavefront *wave)
{
  return wave->path->kind == PLANARIUM_PATH_STEP && !wave->path->negated && wave->path->condition == NULL
         && plm_op_seed (&wave->op) != NULL && plm_wavefront_end_is_bound (wave);
}

/* Those of the context's strategy. */
PlmWaveOptions plm_wave_options (PlanariumContext *context);

/* Sets @options->chain and its links. Fails for one that no search of the context's graph can run. */
gboolean plm_wave_options_set_chain (PlmWaveOptions *options, const char *chain, GError **error);

/* The automaton that @wave runs for @path, which is its own or a part of that. */
const PlanariumAutomaton *plm_wavefront_automaton (const PlmWavefront *wave, const PlanariumPath *path);

/* Has a plan file write or read its chain. */
void plm_wavefront_list_chain (PlmArguments *arguments, PlmWavefront *wave);

/* Adds a step to the trace for each link of its chain. */
void plm_wavefront_trace_chain (const PlmWavefront *wave);

/* The query whose rows a wavefront needs for @letter, or NULL if the graph itself has them. */
const PlanariumQuery *plm_letter_query (PlanariumPool *pool, const PlanariumPath *letter);

PlmSqlTable plm_sql_wavefront (PlmSql *sql, PlmNode node);
