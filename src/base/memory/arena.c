#include <planarium/base.h>

#include <string.h>

enum
{
  ALIGNMENT = 16,
  FIRST_BLOCK = 4096,
  LARGEST_BLOCK = 1 << 18
};

typedef struct Possession Possession;

struct Possession
{
  gpointer object;
  GDestroyNotify destroy;
  Possession *earlier;
};

struct PlanariumArena
{
  char *next;
  gsize room;
  gsize block_size;
  Possession *latest; /* they lie in the blocks, and each block begins with its own */
};

static inline gsize
rounded (gsize size)
{
  return (MAX (size, 1) + ALIGNMENT - 1) & ~(gsize) (ALIGNMENT - 1);
}

PlanariumArena *
planarium_arena_new (void)
{
  PlanariumArena *arena = g_new0 (PlanariumArena, 1);

  arena->block_size = FIRST_BLOCK;

  return arena;
}

void
planarium_arena_free (PlanariumArena *arena)
{
  if (arena == NULL)
    return;
  while (arena->latest != NULL)
    {
      Possession possession = *arena->latest;

      arena->latest = possession.earlier;
      possession.destroy (possession.object);
    }
  g_free (arena);
}

static void
add_block (PlanariumArena *arena, gsize size)
{
  gsize header = rounded (sizeof (Possession));
  Possession *block = g_malloc (header + (arena->room = MAX (arena->block_size, size)));

  *block = (Possession){ block, g_free, arena->latest };
  arena->latest = block;
  arena->next = (char *) block + header;
  arena->block_size = MIN (arena->block_size * 2, (gsize) LARGEST_BLOCK);
}

/* Memory that is not cleared. */
static inline gpointer
take (PlanariumArena *arena, gsize size)
{
  size = rounded (size);
  if (G_UNLIKELY (size > arena->room))
    add_block (arena, size);
  arena->next += size;
  arena->room -= size;
  return arena->next - size;
}

gpointer
planarium_arena_adopt (PlanariumArena *arena, gpointer object, GDestroyNotify destroy)
{
  if (object == NULL)
    return NULL;

  Possession *possession = take (arena, sizeof *possession);
  *possession = (Possession){ object, destroy, arena->latest };
  arena->latest = possession;
  return object;
}

gpointer
planarium_arena_alloc (PlanariumArena *arena, gsize size)
{
  return size > LARGEST_BLOCK / 4 ? planarium_arena_adopt (arena, g_malloc0 (size), g_free)
                                  : memset (take (arena, size), 0, size);
}

gpointer
planarium_arena_memdup (PlanariumArena *arena, gconstpointer data, gsize size)
{
  gpointer copy =
      size > LARGEST_BLOCK / 4 ? planarium_arena_adopt (arena, g_malloc (size), g_free) : take (arena, size);

  return size > 0 ? memcpy (copy, data, size) : copy;
}

char *
planarium_arena_strdup (PlanariumArena *arena, const char *text)
{
  return text != NULL ? planarium_arena_memdup (arena, text, strlen (text) + 1) : NULL;
}

char *
planarium_arena_printf (PlanariumArena *arena, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return planarium_arena_adopt (arena, text, g_free);
}

GHashTable *
planarium_arena_table (PlanariumArena *arena)
{
  return planarium_arena_adopt (arena, g_hash_table_new (NULL, NULL), (GDestroyNotify) g_hash_table_unref);
}

GPtrArray *
planarium_arena_list (PlanariumArena *arena)
{
  return planarium_arena_adopt (arena, g_ptr_array_new (), (GDestroyNotify) g_ptr_array_unref);
}

GArray *
planarium_arena_array (PlanariumArena *arena, guint item_size)
{
  return planarium_arena_adopt (arena, g_array_new (FALSE, TRUE, item_size), (GDestroyNotify) g_array_unref);
}
