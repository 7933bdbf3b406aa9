#include "base/memory/pages.h"

#include <string.h>
#include <sys/mman.h>

enum
{
  HUGE_PAGE = 2 << 20
};

gpointer
plm_advise_scattered (gconstpointer start, gsize size)
{
  char *bytes = (char *) start;
  gsize skipped = -(guintptr) bytes % HUGE_PAGE;

  if (size >= skipped + HUGE_PAGE)
    madvise (bytes + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
  return bytes;
}

gpointer
plm_arena_scattered (PlanariumArena *arena, gsize size)
{
  return plm_advise_scattered (planarium_arena_alloc (arena, size), size);
}

gpointer
plm_grow_scattered (gpointer old, gsize used, gsize size)
{
  char *bytes = plm_advise_scattered (g_malloc (size), size);

  if (old != NULL)
    memcpy (bytes, old, used);
  g_free (old);
  return bytes;
}
