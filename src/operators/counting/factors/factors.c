#include "operators/counting/factors/factors.h"

PlmFactors
plm_factors_new (PlanariumArena *arena, const GArray *parts, guint n_keys)
{
  return (PlmFactors){ .variables = planarium_arena_array (arena, sizeof (PlmFactorVariable)),
                       .links = planarium_arena_array (arena, sizeof (PlmFactorLink)),
                       .tests = planarium_arena_array (arena, sizeof (PlmFactorTest)),
                       .parts = g_array_append_vals (planarium_arena_array (arena, sizeof (PlmPart)), parts->data,
                                                     parts->len),
                       .n_keys = n_keys,
                       .keys = planarium_arena_make (arena, guint, n_keys) };
}

PlmFactors
plm_factors_copy (PlanariumArena *arena, const PlmFactors *factors)
{
  PlmFactors copy = plm_factors_new (arena, factors->parts, factors->n_keys);

  g_array_append_vals (copy.variables, factors->variables->data, factors->variables->len);
  g_array_append_vals (copy.links, factors->links->data, factors->links->len);
  g_array_append_vals (copy.tests, factors->tests->data, factors->tests->len);
  memcpy (copy.keys, factors->keys, factors->n_keys * sizeof *copy.keys);
  return copy;
}

guint
plm_factors_add_variable (PlmFactors *factors, PlmFactorVariable variable)
{
  return g_array_append_val (factors->variables, variable)->len - 1;
}

typedef struct
{
  PlanariumPool *pool;
  const PlmFactors *open;
  PlmFactors closed;
  GHashTable *numbers; /* a part and an open variable → one more than the closed one */
} Closer;

/* The variable by which @part knows @variable. */
static guint
localize (Closer *closer, guint variable, guint part)
{
  gpointer key = GSIZE_TO_POINTER (planarium_pack (part, variable));
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (closer->numbers, key));
  PlmFactorVariable local = *plm_factor_variable (closer->open, variable);

  if (number > 0)
    return number - 1;
  if (local.part != part)
    local = (PlmFactorVariable){ .name = planarium_arena_printf (closer->pool->arena, "%s@%u", local.name, part),
                                 .part = part,
                                 .original = localize (closer, variable, plm_factor_part (closer->open, part).outer) };
  number = plm_factors_add_variable (&closer->closed, local);
  g_hash_table_insert (closer->numbers, key, GUINT_TO_POINTER (number + 1));
  return number;
}

/* A part that only holds others gets a variable with one value. */
static void
fill_parts (Closer *closer)
{
  PlmFactors *closed = &closer->closed;
  g_autofree gboolean *has_variable = g_new0 (gboolean, closed->parts->len);

  for (guint v = 0; v < closed->variables->len; v++)
    has_variable[plm_factor_variable (closed, v)->part] = TRUE;
  for (guint v = 0; v < closed->variables->len; v++)
    {
      guint outer = plm_factor_part (closed, plm_factor_variable (closed, v)->part).outer;

      if (!has_variable[outer]++)
        plm_factors_add_variable (
            closed, (PlmFactorVariable){ .name = planarium_arena_printf (closer->pool->arena, "unit@%u", outer),
                                         .part = outer,
                                         .constant = planarium_pool_constant (closer->pool, PLANARIUM_VALUE_NULL, NULL),
                                         .original = PLANARIUM_NONE });
    }
}

PlmFactors
plm_factors_close (PlanariumPool *pool, const PlmFactors *factors)
{
  g_autoptr (GHashTable) numbers = g_hash_table_new (NULL, NULL);
  Closer closer = { .pool = pool,
                    .open = factors,
                    .closed = plm_factors_new (pool->arena, factors->parts, factors->n_keys),
                    .numbers = numbers };

  for (guint k = 0; k < factors->n_keys; k++)
    closer.closed.keys[k] = localize (&closer, factors->keys[k], 0);
  g_array_append_vals (closer.closed.links, factors->links->data, factors->links->len);
  g_array_append_vals (closer.closed.tests, factors->tests->data, factors->tests->len);
  PLM_FOR_EACH_LINK (link, &closer.closed)
  for (guint end = 0; end < 2; end++)
    link->ends[end] = localize (&closer, link->ends[end], link->part);
  PLM_FOR_EACH_TEST (test, &closer.closed)
  {
    guint *args = planarium_arena_make (pool->arena, guint, test->n_args);

    for (guint i = 0; i < test->n_args; i++)
      args[i] = localize (&closer, test->args[i], test->part);
    test->args = args;
  }
  fill_parts (&closer);
  return closer.closed;
}
