#include "operators/counting/order/leaves.h"

/* Folds the keys that hang by one link, but for the @root, and lists them from the last to the first. Returns how many
 * they are. */
static guint
peel_keys (PlmPeeling *peeling, const guint *order, guint root, guint *leaves)
{
  guint n_variables = peeling->factors->variables->len, n = 0;

  for (guint v = 0; v < n_variables; v++)
    if (plm_peeling_can_fold (peeling, v))
      plm_peeling_fold (peeling, v);
  for (guint before = G_MAXUINT; n != before;)
    {
      before = n;
      for (guint place = n_variables; place-- > 0;)
        if (!peeling->is_folded[order[place]] && peeling->n_links[order[place]] == 1
            && peeling->n_holds[order[place]] == 1 && order[place] != root)
          plm_peeling_fold (peeling, leaves[n++] = order[place]);
    }
  return n;
}

void
plm_order_leaves_last (const PlmFactors *factors, guint *order)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  PlmPeeling peeling = plm_peeling_new (arena, factors);
  guint n_variables = factors->variables->len, *leaves = planarium_arena_make (arena, guint, n_variables);
  gboolean *is_leaf = planarium_arena_make (arena, gboolean, n_variables);

  if (factors->parts->len > 1)
    return;

  guint n_leaves = peel_keys (&peeling, order, order[0], leaves), n_others = 0, end = 0;
  for (guint i = 0; i < n_leaves; i++)
    is_leaf[leaves[i]] = TRUE;
  for (guint place = 0; place < n_variables; place++)
    end = is_leaf[order[place]] || !peeling.is_folded[order[place]] ? place + 1 : end;
  for (guint place = 0; place < end; place++)
    if (!is_leaf[order[place]])
      order[n_others++] = order[place];
  while (n_leaves > 0)
    order[n_others++] = leaves[--n_leaves];
}
