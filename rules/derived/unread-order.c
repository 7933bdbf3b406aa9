/* Unread order: a sorting that keeps all its rows, and whose order nothing reads, is its body.
 *
 *   γ(count) τ {B}  ⇒  γ(count) {B}
 *
 * The atoms of the body then join freely with those around it. A later LIMIT, collect() or RETURN reads the order. */

#include "rules/derived/derived.h"

static gboolean
is_unread (const PlanariumQuery *query, guint position, const PlanariumUse *uses)
{
  const PlanariumAtom *atom = planarium_query_atom (query, position);

  return atom->kind == PLANARIUM_ATOM_DERIVED && atom->derived->kind == PLANARIUM_DERIVED_ORDER
         && atom->derived->skip == 0 && atom->derived->limit == PLANARIUM_NO_LIMIT && plm_atom_is_plain (atom)
         && uses[atom->args[atom->n_args - 1]] == PLANARIUM_USE_NONE
         && planarium_query_atoms_with (query, atom->args[atom->n_args - 1]) == planarium_atom_bit (position);
}

/* Each becomes an extension by nothing, since a conjunction may get no new variables here. */
static const PlanariumQuery *
drop_sortings (const PlanariumQuery *query, const PlanariumUse *uses, gpointer applied)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      PlanariumAtom atom = *planarium_query_atom (query, i);

      if (is_unread (query, i, uses))
        {
          atom.derived = planarium_derived_new ((PlanariumDerived){
              .kind = PLANARIUM_DERIVED_EXTEND, .semantics = atom.derived->semantics, .body = atom.derived->body });
          atom.n_args--;
          *(gboolean *) applied = TRUE;
        }
      planarium_query_add_atom (draft, atom);
    }
  return draft;
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return plm_map_if_applied (query, PLANARIUM_ATOM_DERIVED, drop_sortings);
}

const PlanariumRewriteModule plm_rewrite_unread_order = {
  .module = { .kind = &planarium_kind_rewrite, .name = "unread-order", .summary = "Drop a sorting that nothing reads" },
  .order = PLM_ORDER_UNREAD_ORDER,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_unread_order);
