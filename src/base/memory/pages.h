/* Large arrays that are read at random. With small pages, much of such a read's time goes to finding the page. */
#pragma once

#include <planarium/base.h>

/* As g_realloc(), keeping @used bytes, but on huge pages where the system has them. */
gpointer plm_grow_scattered (gpointer old, gsize used, gsize size) __attribute__ ((returns_nonnull));

/* As planarium_arena_alloc(), likewise. */
gpointer plm_arena_scattered (PlanariumArena *arena, gsize size) __attribute__ ((returns_nonnull));

/* Asks for huge pages under memory that is there already, such as a mapped file. Returns @start. */
gpointer plm_advise_scattered (gconstpointer start, gsize size);
