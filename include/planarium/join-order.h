/* Which joins a rule should offer for a long conjunction. */
#pragma once

#include <planarium/rule.h>

G_BEGIN_DECLS

/* The atoms of the interned @query that a rule should try to join last. That is all of them, unless the search is
 * greedy and they are many. Then it is a few that the others can spare, from the end of an order that rests on the
 * graph's statistics alone. So planning takes about quadratic time, and a saved plan is found under any estimator. */
PlanariumAtomSet planarium_expansion_last_atoms (PlanariumExpansion *expansion, const PlanariumQuery *query);

/* The largest set of two binders or more that only tests one column of @query: it shares no other variable with the
 * head or with the rest. 0 if there is none. O(arguments). */
PlanariumAtomSet planarium_query_branch (const PlanariumQuery *query, const PlanariumJoinGraph *graph);

G_END_DECLS
