#include "query/pool.h"

#include <string.h>

PlmPool *
plm_pool_new (PlmArena *arena)
{
  PlmPool *pool = plm_arena_make (arena, PlmPool, 1);

  pool->arena = arena;
  plm_dictionary_init (plm_arena_adopt (arena, &pool->keys, (GDestroyNotify) plm_dictionary_clear));
  pool->objects = plm_arena_adopt (arena, g_ptr_array_sized_new (64), (GDestroyNotify) g_ptr_array_unref);
  pool->constants =
      plm_arena_adopt (arena, g_array_new (FALSE, FALSE, sizeof (PlmConstant)), (GDestroyNotify) g_array_unref);
  return pool;
}

gconstpointer
plm_pool_find (PlmPool *pool, gconstpointer key, gsize size, guint *id)
{
  *id = plm_dictionary_add (&pool->keys, key, size);
  if (*id == pool->objects->len)
    g_ptr_array_add (pool->objects, NULL);
  return pool->objects->pdata[*id];
}

gconstpointer
plm_pool_keep (PlmPool *pool, guint id, gconstpointer object)
{
  return pool->objects->pdata[id] = (gpointer) object;
}

const char *
plm_pool_text (PlmPool *pool, const char *text)
{
  if (text == NULL)
    return NULL;

  g_autofree char *key = g_strconcat ("T", text, NULL);
  guint id;
  const char *known = plm_pool_find (pool, key, strlen (key), &id);
  return known != NULL ? known : plm_pool_keep (pool, id, plm_arena_strdup (pool->arena, text));
}

PlmArg
plm_pool_constant (PlmPool *pool, PlmValueKind kind, const char *text)
{
  PlmConstant constant = { kind, plm_pool_text (pool, text) };
  guint64 key[] = { 'C', kind, (guintptr) constant.text };
  guint id;
  const PlmArg *known = plm_pool_find (pool, key, sizeof key, &id);

  if (known == NULL)
    {
      PlmArg arg = ~(PlmArg) pool->constants->len;

      g_array_append_val (pool->constants, constant);
      known = plm_pool_keep (pool, id, plm_arena_copy (pool->arena, PlmArg, &arg, 1));
    }
  return *known;
}
