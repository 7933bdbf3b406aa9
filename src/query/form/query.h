/* What <planarium/query.h> hides. */
#pragma once

#include "query/form/path.h"

#include <planarium/query.h>

struct PlanariumQuery
{
  PlanariumPool *pool;
  guint id; /* once interned */
  guint n_variables, n_atoms, n_head;
  const char **names; /* by variable, for display only */
  PlanariumAtom *atoms;
  const PlanariumArg *head; /* may repeat a variable, or hold a constant */
};

/* What the pool keeps of a query, which cannot change as a draft can. */
typedef struct
{
  PlanariumQuery query;
  const PlanariumAtomSet *atoms_with; /* by variable, once a long query was asked for it */
} PlmInternedQuery;

/* NULL for a draft. */
static inline PlmInternedQuery *
plm_query_interned (const PlanariumQuery *query)
{
  return plm_pool_has (query->pool, query->id, query) ? (PlmInternedQuery *) query : NULL;
}

/* Adds the atoms of @body, and takes its head, with each variable replaced by its entry in @renaming. */
void plm_query_copy (PlanariumQuery *draft, const PlanariumQuery *body, const PlanariumArg *renaming);
