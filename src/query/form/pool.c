#include "query/form/pool.h"

#include <string.h>

enum
{
  FIRST_SLOTS = 256,
  FIRST_CONSTANTS = 16
};

typedef struct PlmPoolEntry
{
  gconstpointer object;
  guint32 hash, size;
  guint id;
  char key[];
} Entry;

static Entry **
find_slot (const PlanariumPool *pool, guint32 hash, gconstpointer key, gsize size)
{
  for (guint32 at = hash;; at++)
    {
      Entry **slot = &pool->slots[at & (pool->n_slots - 1)];

      if (*slot == NULL || ((*slot)->hash == hash && (*slot)->size == size && memcmp ((*slot)->key, key, size) == 0))
        return slot;
    }
}

/* The table is never more than half full. */
static void
resize (PlanariumPool *pool, guint n_slots)
{
  Entry **old = pool->entries;

  pool->n_slots = n_slots;
  pool->slots = planarium_arena_make (pool->arena, Entry *, n_slots + n_slots / 2);
  pool->entries = pool->slots + n_slots;
  for (guint id = 0; id < pool->n_entries; id++)
    *find_slot (pool, old[id]->hash, old[id]->key, old[id]->size) = pool->entries[id] = old[id];
}

static GArray *
new_constants (PlanariumPool *pool, guint room)
{
  return planarium_arena_adopt (pool->arena, g_array_sized_new (FALSE, FALSE, sizeof (PlanariumConstant), room),
                                (GDestroyNotify) g_array_unref);
}

PlanariumPool *
plm_pool_new (PlanariumArena *arena)
{
  PlanariumPool *pool = planarium_arena_make (arena, PlanariumPool, 1);

  pool->arena = arena;
  resize (pool, FIRST_SLOTS);
  pool->constants = new_constants (pool, FIRST_CONSTANTS);
  g_mutex_init (&pool->lock);
  planarium_arena_adopt (arena, &pool->lock, (GDestroyNotify) g_mutex_clear);
  return pool;
}

gpointer
plm_pool_key (PlanariumPool *pool, gsize size)
{
  if (size > pool->key_capacity)
    pool->key = planarium_arena_alloc (pool->arena, pool->key_capacity = 4 * size);
  return pool->key;
}

gconstpointer
plm_pool_find (PlanariumPool *pool, gconstpointer key, gsize size, guint *id)
{
  guint32 hash = (guint32) plm_hash_text (key, size);
  Entry **slot = find_slot (pool, hash, key, size), *entry = *slot;

  if (entry == NULL)
    {
      entry = planarium_arena_alloc (pool->arena, sizeof *entry + size);
      *entry = (Entry){ NULL, hash, (guint32) size, pool->n_entries };
      memcpy (entry->key, key, size);
      *slot = pool->entries[pool->n_entries++] = entry;
      if (pool->n_entries == pool->n_slots / 2)
        resize (pool, pool->n_slots * 4);
    }
  *id = entry->id;
  return entry->object;
}

gconstpointer
plm_pool_keep (PlanariumPool *pool, guint id, gconstpointer object)
{
  return pool->entries[id]->object = object;
}

gconstpointer
plm_pool_kept_key (const PlanariumPool *pool, guint id)
{
  return pool->entries[id]->key;
}

gboolean
plm_pool_has (const PlanariumPool *pool, guint id, gconstpointer object)
{
  return id < pool->n_entries && pool->entries[id]->object == object;
}

const char *
plm_pool_text (PlanariumPool *pool, const char *text)
{
  if (text == NULL)
    return NULL;

  gsize length = strlen (text);
  char *key = plm_pool_key (pool, length + 2);
  guint id;

  *key = 'T';
  memcpy (key + 1, text, length + 1);

  const char *known = plm_pool_find (pool, key, length + 1, &id);
  return known != NULL ? known : plm_pool_keep (pool, id, planarium_arena_strdup (pool->arena, text));
}

static PlanariumArg
append_constant (PlanariumPool *pool, PlanariumConstant constant)
{
  guint n = pool->constants->len;

  if (n >= FIRST_CONSTANTS && (n & (n - 1)) == 0)
    g_atomic_pointer_set (&pool->constants,
                          g_array_append_vals (new_constants (pool, 2 * n), pool->constants->data, n));
  g_array_append_val (pool->constants, constant);
  return ~(PlanariumArg) n;
}

PlanariumArg
planarium_pool_constant (PlanariumPool *pool, PlanariumValueKind kind, const char *text)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&pool->lock);
  PlanariumConstant constant = { kind, plm_pool_text (pool, text) };
  guint64 key[] = { 'C', kind, (guintptr) constant.text };
  guint id;
  const PlanariumArg *known = plm_pool_find (pool, key, sizeof key, &id);

  if (known == NULL)
    {
      PlanariumArg arg = append_constant (pool, constant);

      known = plm_pool_keep (pool, id, planarium_arena_copy (pool->arena, PlanariumArg, &arg, 1));
    }
  return *known;
}
