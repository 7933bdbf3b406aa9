#include "runtime/row-table.h"

#include "base/memory/pages.h"

#include <string.h>

enum
{
  FIRST_CAPACITY = 16
};

static guint32 *
find_slot (const PlmRowTable *table, const PlanariumTerm *row)
{
  guint64 hash = 0;

  for (guint c = 0; c < table->width; c++)
    hash = (hash + row[c]) * 0x9e3779b97f4a7c15U;
  for (gsize at = hash >> 32;; at++)
    {
      guint32 *slot = &table->slots[at & (2 * (gsize) table->capacity - 1)];
      guint same = 0;

      while (*slot != 0 && same < table->width && plm_row_table_row (table, *slot - 1)[same] == row[same])
        same++;
      if (*slot == 0 || same == table->width)
        return slot;
    }
}

static gboolean
grow (PlmRowTable *table)
{
  gsize capacity = MAX (2 * (gsize) table->capacity, FIRST_CAPACITY);

  if (capacity > G_MAXINT32)
    planarium_limits_stop (table->limits, PLANARIUM_ERROR_MEMORY, "a grouping exceeds the limit of 2³⁰ different rows");
  if (plm_limits_reached (table->limits)
      || !plm_limits_reserve (
          table->limits,
          capacity * (table->width * sizeof (PlanariumTerm) + sizeof (PlmRowWeight) + 2 * sizeof (guint32))))
    return FALSE;
  table->capacity = (guint32) capacity;
  table->cells = g_renew (PlanariumTerm, table->cells, capacity * table->width + 1);
  table->weights = g_renew (PlmRowWeight, table->weights, capacity);
  g_clear_pointer (&table->slots, g_free);
  return TRUE;
}

static void
hash_rows (PlmRowTable *table)
{
  gsize size = 2 * (gsize) table->capacity * sizeof *table->slots;

  table->slots = memset (plm_grow_scattered (NULL, 0, size), 0, size);
  for (guint32 row = 0; row < table->n_rows; row++)
    *find_slot (table, plm_row_table_row (table, row)) = row + 1;
}

guint32
plm_row_table_append (PlmRowTable *table, const PlanariumTerm *row, PlmRowWeight weight)
{
  if (table->n_rows == table->capacity && !grow (table))
    return PLANARIUM_NONE;
  for (guint c = 0; c < table->width; c++)
    plm_row_table_row (table, table->n_rows)[c] = row[c];
  table->weights[table->n_rows] = weight;
  return table->n_rows++;
}

guint32
plm_row_table_add (PlmRowTable *table, const PlanariumTerm *row, PlmRowWeight weight)
{
  if (table->n_rows == table->capacity && !grow (table))
    return PLANARIUM_NONE;
  if (table->slots == NULL)
    hash_rows (table);

  guint32 *slot = find_slot (table, row);
  if (*slot != 0)
    table->weights[*slot - 1] += weight;
  else
    *slot = plm_row_table_append (table, row, weight) + 1;
  return *slot - 1;
}

static void
clear_number (gpointer number)
{
  mpz_clear (number);
}

mpz_ptr
plm_row_table_excess (PlmRowTable *table, guint32 row)
{
  if (table->excess == NULL)
    g_array_set_clear_func (table->excess = g_array_new (FALSE, FALSE, sizeof (mpz_t)), clear_number);
  for (guint32 n = table->excess->len; n <= row; n++)
    mpz_init (g_array_index (g_array_set_size (table->excess, n + 1), mpz_t, n));
  return g_array_index (table->excess, mpz_t, row);
}

void
plm_row_table_clear (PlmRowTable *table)
{
  g_clear_pointer (&table->excess, g_array_unref);
  g_free (table->cells);
  g_free (table->weights);
  g_free (table->slots);
  *table = (PlmRowTable){ .limits = table->limits, .width = table->width };
}
