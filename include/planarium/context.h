/* What a module works under: the graph, the strategy and the limits of one query. All calls come from one thread. */
#pragma once

#include <planarium/query.h>
#include <planarium/strategy.h>

G_BEGIN_DECLS

typedef struct PlanariumContext PlanariumContext;

const PlanariumGraph *planarium_context_graph (const PlanariumContext *context) G_GNUC_PURE;
PlanariumPool *planarium_context_pool (const PlanariumContext *context) G_GNUC_PURE;
PlanariumLimits *planarium_context_limits (const PlanariumContext *context) G_GNUC_PURE;

/* The module at work. */
const PlanariumModule *planarium_context_module (const PlanariumContext *context) G_GNUC_PURE;

/* A numeric option of the module with that name or, for NULL, of the one at work. A boolean is 0 or 1. */
double planarium_option (PlanariumContext *context, const char *module, const char *option);

/* A text for the user, who gets each once. */
void planarium_context_warn (PlanariumContext *context, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Adds to the figure called @name in the query's `stats`. @name must be a static text. */
void planarium_context_count (PlanariumContext *context, const char *name, guint64 amount);

/* Whether somebody will read the steps of this query. If not, spare the work of drawing them. */
gboolean planarium_context_is_traced (const PlanariumContext *context) G_GNUC_PURE;

/* Adds a step of the @phase, such as "rewrite". @module is as for planarium_option(), and a @title of NULL is its
 * summary. Takes @diagram. Both that and @text may be NULL. */
void planarium_narrate (PlanariumContext *context, const char *phase, const char *module, const char *title,
                        const char *text, PlanariumDiagram *diagram);

/* For work that may not pay: whether the query is predicted to take at least so many @nanoseconds without it. A search
 * that counts its own time first plans with FALSE for all who ask, and again only if that plan's price changes an
 * answer. Under any other search it is TRUE. */
gboolean planarium_is_worth (PlanariumContext *context, double nanoseconds);

/* Sub-queries, which must be interned */

/* The rows that the strategy's estimator expects. An estimator must not ask it about the query at hand. */
double planarium_estimate (PlanariumContext *context, const PlanariumQuery *query);

/* Gets each row of an answer once. */
typedef void (*PlanariumRowVisitor) (const PlanariumTerm *row, gpointer data);

/* Answers @query on @graph, which may be another one, and returns the number of its rows. @visit may be NULL. The
 * context's strategy plans it, without the module that asks. Its work is not among the edge walks of the query at hand.
 * If it fails, so does that query, and the result is −1. */
gint64 planarium_evaluate (PlanariumContext *context, const PlanariumGraph *graph, const PlanariumQuery *query,
                           PlanariumRowVisitor visit, gpointer data);

/* Statistics */

double planarium_count_nodes (PlanariumContext *context);

/* Of the edges that a step over one label can take, in its direction. O(1). For any other path, −1. */
double planarium_count_edges (PlanariumContext *context, const PlanariumPath *step);
double planarium_count_sources (PlanariumContext *context, const PlanariumPath *step);
double planarium_count_targets (PlanariumContext *context, const PlanariumPath *step);

/* The walks over two such steps in a row. The first time, O(the nodes between them). */
double planarium_count_walks (PlanariumContext *context, const PlanariumPath *first, const PlanariumPath *second);

/* Whether @arg is the root of a document, and reaches all other nodes. The first time, O(edges). */
gboolean planarium_is_root_of_all (PlanariumContext *context, PlanariumArg arg);

/* Paths from operands that need no checking: NULL, or a @min above @max, gives NULL. */

const PlanariumPath *planarium_path_then (PlanariumContext *context, const PlanariumPath *first,
                                          const PlanariumPath *second);
const PlanariumPath *planarium_path_or (PlanariumContext *context, const PlanariumPath *first,
                                        const PlanariumPath *second);
const PlanariumPath *planarium_path_repeat (PlanariumContext *context, const PlanariumPath *path, guint min, guint max);

G_END_DECLS
