/* Unnesting: a query of over 100 atoms is parsed as a chain of rules called `part`, which fixes the order of its joins.
 *
 *   part(…) :- B₁ ; Q :- part(…), B₂  ⇒  Q :- B₁, B₂      if they fit into one conjunction by now
 *
 * Cypher's queries often do, since an edge and the test of its label have become one step. */

#include "rules/rules.h"

/* Filters on more variables keep many edges apart. With those, planning is only fast in parts. */
enum
{
  FEW_ARGUMENTS = 4
};

static gboolean
has_wide_filter (const PlanariumQuery *body)
{
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_of_kind (body, PLANARIUM_ATOM_FILTER))
    if (planarium_query_atom (body, i)->n_args > FEW_ARGUMENTS)
      return TRUE;
  return FALSE;
}

/* A later rewrite may give each filter a scan of the nodes. */
static guint
room_for (const PlanariumQuery *body)
{
  return planarium_query_n_atoms (body)
         + planarium_atoms_count (planarium_query_atoms_of_kind (body, PLANARIUM_ATOM_FILTER));
}

static const PlanariumQuery *
open_part (const PlanariumQuery *body, gpointer unused G_GNUC_UNUSED)
{
  const PlanariumAtom *call = planarium_query_atom (body, 0);

  if (call == NULL || call->kind != PLANARIUM_ATOM_CALL || planarium_definition_n_branches (call->definition) != 1
      || !g_str_equal (planarium_definition_name (call->definition), "part"))
    return body;

  const PlanariumQuery *part = planarium_definition_branch (call->definition, 0);
  if (room_for (part) + room_for (body) - 1 > PLANARIUM_MAX_ATOMS || has_wide_filter (part) || has_wide_filter (body)
      || planarium_query_atoms_of_kind (part, PLANARIUM_ATOM_OUTER) != 0)
    return body;

  PlanariumQuery *draft = planarium_query_draft (body, ~planarium_atom_bit (0));
  planarium_query_inline (draft, part, call->args);
  return planarium_query_intern (draft);
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return planarium_query_is_flat (query) ? query : planarium_query_map_bodies (query, open_part, NULL);
}

const PlanariumRewriteModule plm_rewrite_unnesting = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "unnesting",
              .summary = "Make one conjunction of the parts of a long query, once they fit" },
  .order = -200,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_unnesting);
