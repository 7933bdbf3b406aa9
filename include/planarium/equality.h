/* What an equality says about terms. Each dialect has its own `=`: 1 equals 1.0, a node may equal its name, and a null
 * equals nothing. A join asks for the same term, so the two agree only on some kinds of term. */
#pragma once

#include <planarium/plan.h>

G_BEGIN_DECLS

/* Whether it is `=`, or SPARQL's sameTerm. */
gboolean planarium_expression_is_equality (const PlanariumExpression *expression);

/* Whether the atoms of @query bind @arg to nodes alone. */
gboolean planarium_query_holds_nodes (PlanariumContext *context, const PlanariumQuery *query, PlanariumArg arg);

/* The same for the nodes that are no RDF literals, and nulls. */
gboolean planarium_query_holds_resources (PlanariumContext *context, const PlanariumQuery *query, PlanariumArg arg);

/* Adds a filter for each equality that the filters of @draft imply and do not state, as `not (a != b)` does. It adds
 * at most *@room, and takes them off that. */
void planarium_query_add_implied (PlanariumContext *context, PlanariumQuery *draft, guint *room);

/* Whether @filter of @query passes exactly the rows in which *@variable is the same term as one of the @others, an
 * array of PlanariumArg that it fills: with one variable, or with constants. */
gboolean planarium_filter_identifies (PlanariumContext *context, const PlanariumQuery *query,
                                      const PlanariumAtom *filter, PlanariumArg *variable, GArray *others);

/* If @condition passes only where a property of *@slot has one of a few values, returns its key, and fills the array
 * @values with those constants. Otherwise NULL. */
const char *planarium_condition_pins_property (PlanariumPool *pool, const PlanariumExpression *condition, guint *slot,
                                               GArray *values);

/* Adds a table of the @n @constants for @variable, and returns its position. */
guint planarium_query_add_values (PlanariumQuery *draft, PlanariumArg variable, const PlanariumArg *constants, guint n);

/* A natural @join that also hashes the equalities of its scope which have a side in each input. NULL if there are none,
 * or if it is another operator. */
const PlanariumPlan *planarium_plan_by_values (const PlanariumPlan *join);

/* Answers a P whose key is a constant from the index of that key. Its value is a constant, or a column of @seed. */
PlanariumPlan *planarium_plan_index (const PlanariumQuery *scope, guint atom, const PlanariumPlan *seed);

G_END_DECLS
