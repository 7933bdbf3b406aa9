#include "base/modules/set.h"

#include <string.h>

PlmModuleSet
plm_module_set_new (void)
{
  return (PlmModuleSet){ .all = g_ptr_array_new (),
                         .by_kind = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref) };
}

void
plm_module_set_clear (PlmModuleSet *set)
{
  g_clear_pointer (&set->all, g_ptr_array_unref);
  g_clear_pointer (&set->by_kind, g_hash_table_unref);
}

static gboolean
precedes (const PlanariumModule *a, const PlanariumModule *b)
{
  return (a->kind != b->kind ? strcmp (a->kind->name, b->kind->name) : strcmp (a->name, b->name)) < 0;
}

void
plm_modules_insert (GPtrArray *modules, const PlanariumModule *module)
{
  guint low = 0;

  for (guint high = modules->len, middle = high - 1; low < high; middle = (low + high) / 2)
    if (precedes (module, modules->pdata[middle]))
      high = middle;
    else
      low = middle + 1;
  g_ptr_array_insert (modules, (gint) low, (gpointer) module);
}

void
plm_module_set_add (PlmModuleSet *set, const PlanariumModule *module)
{
  GPtrArray *kindred = g_hash_table_lookup (set->by_kind, module->kind);

  if (kindred == NULL)
    g_hash_table_insert (set->by_kind, (gpointer) module->kind, kindred = g_ptr_array_new ());
  if (g_ptr_array_find (kindred, module, NULL))
    return;
  plm_modules_insert (kindred, module);
  plm_modules_insert (set->all, module);
}

gboolean
plm_module_set_remove (PlmModuleSet *set, const PlanariumModule *module)
{
  return g_ptr_array_remove (set->all, (gpointer) module)
         && g_ptr_array_remove (g_hash_table_lookup (set->by_kind, module->kind), (gpointer) module);
}

const GPtrArray *
plm_module_set_of_kind (const PlmModuleSet *set, const PlanariumKind *kind)
{
  static const GPtrArray none = { 0 };
  const GPtrArray *kindred = g_hash_table_lookup (set->by_kind, kind);

  return kindred != NULL ? kindred : &none;
}
