/* What the rest of a query makes of each variable. A rewrite needs it to know what a conjunction may leave out. */
#pragma once

#include <planarium/query.h>

G_BEGIN_DECLS

typedef enum
{
  PLANARIUM_USE_NONE = 0,         /* it need only have some value */
  PLANARIUM_USE_COUNTED = 1 << 0, /* rows that differ in it are different rows */
  PLANARIUM_USE_READ = 1 << 1,    /* something looks at its value */
  PLANARIUM_USE_BOTH = PLANARIUM_USE_COUNTED | PLANARIUM_USE_READ,
} PlanariumUse;

/* Gets a draft, and for each of its variables the use that all outside the draft makes of it. Its head means nothing.
 * It returns the draft, or another with the same variables. That may leave out a variable whose use is
 * PLANARIUM_USE_NONE, and one that is only counted, if the other counted ones determine it. */
typedef const PlanariumQuery *(*PlanariumConjunctionFunction) (const PlanariumQuery *conjunction,
                                                               const PlanariumUse *uses, gpointer data);

/* @query with each conjunction replaced: the sides of its outer joins, the bodies of its derived tables, the rules that
 * it calls, and itself. Values that nothing uses are no longer computed. */
const PlanariumQuery *planarium_query_map_conjunctions (const PlanariumQuery *query,
                                                        PlanariumConjunctionFunction function, gpointer data);

/* Whether @query has an atom of @kind at any depth, also in the rules that it calls. */
gboolean planarium_query_rests_on (const PlanariumQuery *query, PlanariumAtomKind kind);

/* Whether some row of the atoms of @query may have a null for @arg. */
gboolean planarium_query_may_be_null (const PlanariumQuery *query, PlanariumArg arg);

G_END_DECLS
