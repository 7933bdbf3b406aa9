/* What the rewrites of named edges share. Cypher names every edge, to count its rows and to keep edges apart. These
 * take that back where it cannot change the answer, so that the rules for plain paths apply. */
#pragma once

#include "rules/rules.h"

/* They come before the rewrites of path patterns, and in this order. */
enum
{
  PLM_ORDER_DIFFERENT_LABELS = -220,
  PLM_ORDER_EDGES_BY_ENDS = -215,
  PLM_ORDER_UNUSED_EDGES = -211,
  PLM_ORDER_SINGLE_EDGES
};

/* An E atom, or the call that stands for one in either direction, with the tests on its edge. */
typedef struct
{
  guint atom;
  PlanariumAtomSet tests;
  PlanariumArg source, edge, target;
  gboolean undirected;
  const PlanariumPath *path; /* a step, or a choice of steps, that joins the same ends */
} PlmNamedEdge;

/* Whether the atom at @position is one. */
gboolean plm_named_edge_read (PlmNamedEdge *edge, const PlanariumQuery *query, guint position);

/* Whether one binds @variable as its edge. */
gboolean plm_named_edge_find (PlmNamedEdge *edge, const PlanariumQuery *query, PlanariumArg variable);

/* Appends the steps among which @path chooses. */
void plm_add_steps (GPtrArray *steps, const PlanariumPath *path);

/* Whether @condition, whose slots hold the @args, is Cypher's `a <> b` between two of them. */
gboolean plm_read_inequality (const PlanariumExpression *condition, const PlanariumArg *args, PlanariumArg pair[2]);

/* One conjunct of a filter, which says that two edges or paths have no edge in common. */
typedef struct
{
  PlanariumContext *context;
  const PlanariumQuery *query;
  const PlanariumUse *uses; /* by variable */
  PlanariumArg links[2];
  const PlmNamedEdge *edges;            /* by atom. The path is NULL where that is none */
  const PlanariumExpression *condition; /* its slots are the query's variables. NULL is true */
} PlmSeparation;

/* The one that binds @variable as its edge, or NULL. */
const PlmNamedEdge *plm_separation_edge (const PlmSeparation *separation, PlanariumArg variable);

/* Applies by changing the condition. Returns why it applied or declined. */
typedef const char *(*PlmSeparationRewrite) (PlmSeparation *separation);

/* Tries @rewrite on each, and tells the trace why it applied or declined. */
const PlanariumQuery *plm_rewrite_separations (PlanariumContext *context, const PlanariumQuery *query,
                                               PlmSeparationRewrite rewrite);

/* Gets an edge that nothing reads, and the @uses of all variables. Sets *@reason to why it may become a step, or not.
 */
typedef gboolean (*PlmEdgeTest) (PlanariumContext *context, const PlmNamedEdge *edge, const PlanariumUse *uses,
                                 const char **reason);

/* Makes a plain step of each edge that passes @test, and tells the trace why it did or did not. */
const PlanariumQuery *plm_rewrite_edges (PlanariumContext *context, const PlanariumQuery *query, PlmEdgeTest test);
