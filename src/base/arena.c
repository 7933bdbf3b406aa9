#include "base/arena.h"

#include <string.h>

enum
{
  ALIGNMENT = 16,
  FIRST_BLOCK = 4096,
  LARGEST_BLOCK = 1 << 18
};

typedef struct
{
  gpointer object;
  GDestroyNotify destroy;
} Possession;

struct PlmArena
{
  char *next;
  gsize room;
  gsize block_size;
  GArray *possessions;
};

PlmArena *
plm_arena_new (void)
{
  PlmArena *arena = g_new0 (PlmArena, 1);

  arena->block_size = FIRST_BLOCK;
  arena->possessions = g_array_sized_new (FALSE, FALSE, sizeof (Possession), 16);
  return arena;
}

void
plm_arena_free (PlmArena *arena)
{
  if (arena == NULL)
    return;
  for (guint i = arena->possessions->len; i-- > 0;)
    {
      Possession *possession = &g_array_index (arena->possessions, Possession, i);

      possession->destroy (possession->object);
    }
  g_array_unref (arena->possessions);
  g_free (arena);
}

gpointer
plm_arena_adopt (PlmArena *arena, gpointer object, GDestroyNotify destroy)
{
  Possession possession = { object, destroy };

  if (object != NULL)
    g_array_append_val (arena->possessions, possession);
  return object;
}

gpointer
plm_arena_alloc (PlmArena *arena, gsize size)
{
  size = (MAX (size, 1) + ALIGNMENT - 1) & ~(gsize) (ALIGNMENT - 1);
  if (size > LARGEST_BLOCK / 4)
    return plm_arena_adopt (arena, g_malloc0 (size), g_free);
  if (size > arena->room)
    {
      arena->room = MAX (arena->block_size, size);
      arena->next = plm_arena_adopt (arena, g_malloc (arena->room), g_free);
      arena->block_size = MIN (arena->block_size * 2, (gsize) LARGEST_BLOCK);
    }
  arena->next += size;
  arena->room -= size;
  return memset (arena->next - size, 0, size);
}

gpointer
plm_arena_memdup (PlmArena *arena, gconstpointer data, gsize size)
{
  gpointer copy = plm_arena_alloc (arena, size);

  return size > 0 ? memcpy (copy, data, size) : copy;
}

char *
plm_arena_strdup (PlmArena *arena, const char *text)
{
  return text != NULL ? plm_arena_memdup (arena, text, strlen (text) + 1) : NULL;
}

char *
plm_arena_printf (PlmArena *arena, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return plm_arena_adopt (arena, text, g_free);
}

GHashTable *
plm_arena_table (PlmArena *arena)
{
  return plm_arena_adopt (arena, g_hash_table_new (NULL, NULL), (GDestroyNotify) g_hash_table_unref);
}

GPtrArray *
plm_arena_list (PlmArena *arena)
{
  return plm_arena_adopt (arena, g_ptr_array_new (), (GDestroyNotify) g_ptr_array_unref);
}

GArray *
plm_arena_array (PlmArena *arena, guint item_size)
{
  return plm_arena_adopt (arena, g_array_new (FALSE, TRUE, item_size), (GDestroyNotify) g_array_unref);
}
