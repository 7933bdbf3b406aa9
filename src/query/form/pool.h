/* The pool keeps one copy of each text, constant, expression, path and query. So equal things are the same pointer,
 * and the memo can tell sub-queries apart without comparing them. Only its constants are thread-safe. */
#pragma once

#include "base/limits.h"
#include "graph/graph.h"

#include <planarium/expression.h>

struct PlanariumPool
{
  PlanariumArena *arena;
  PlanariumLimits *limits; /* which a mistake in an expression stops; may be NULL */

  /*< private >*/
  struct PlmPoolEntry **slots, **entries; /* by hash, and by id */
  guint n_slots, n_entries;
  guint64 *key;
  gsize key_capacity;
  GArray *constants; /* one that is outgrown stays as it is, for the threads that still read it */
  GMutex lock;
};

/* The pool dies with @arena. */
PlanariumPool *plm_pool_new (PlanariumArena *arena);

/* Room in which to write a key, until the next call. */
gpointer plm_pool_key (PlanariumPool *pool, gsize size);

/* Looks up the object that the @size bytes of @key describe, and gives its @id. If there is none yet, returns NULL,
 * and the caller makes it and calls plm_pool_keep(). A key's first byte says what type it describes. */
gconstpointer plm_pool_find (PlanariumPool *pool, gconstpointer key, gsize size, guint *id);
gconstpointer plm_pool_keep (PlanariumPool *pool, guint id, gconstpointer object);

/* The pool's copy of a key, aligned for 32 bits. */
gconstpointer plm_pool_kept_key (const PlanariumPool *pool, guint id);

/* Whether @object is the one that is kept under @id. */
gboolean plm_pool_has (const PlanariumPool *pool, guint id, gconstpointer object);

const char *plm_pool_text (PlanariumPool *pool, const char *text);
