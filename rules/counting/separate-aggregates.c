/* Separate aggregates: work out those of one column apart from those of the others, and join the groups.
 *
 *   □(γ k: f(x), g(y) {B})  ⇒  □(γ k: f(x) {B}) ⋈ □(γ k: g(y) {B})
 *
 * A grouping lists each combination of the columns that it reads. Apart, two leaves of a star cost their sum and not
 * their product. */

#include "rules/counting/counting.h"

/* Adds the grouping @atom with those of its aggregates that read the @column or, for !@with, with the others. Returns
 * whether one of them needs the values of a column. */
static gboolean
add_grouping (PlanariumQuery *draft, const PlanariumAtom *atom, gint column, gboolean with)
{
  PlanariumDerived part = *atom->derived;
  PlanariumAggregate *aggregates = g_newa (PlanariumAggregate, part.n_aggregates);
  PlanariumArg *args = memcpy (g_newa (PlanariumArg, atom->n_args), atom->args, part.n_keys * sizeof *args);
  gboolean reads = FALSE;

  part.aggregates = aggregates;
  part.n_aggregates = 0;
  for (guint a = 0; a < atom->derived->n_aggregates; a++)
    if ((atom->derived->aggregates[a].column == column) == with)
      {
        reads |= plm_lists_column (atom->derived, a);
        args[part.n_keys + part.n_aggregates] = atom->args[part.n_keys + a];
        aggregates[part.n_aggregates++] = atom->derived->aggregates[a];
      }
  planarium_query_add_atom (draft, (PlanariumAtom){ .kind = PLANARIUM_ATOM_DERIVED,
                                                    .n_args = part.n_keys + part.n_aggregates,
                                                    .args = args,
                                                    .derived = planarium_derived_new (part) });
  return reads;
}

static void
separate (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  gint position = plm_only_grouping (expansion, query);

  if (position < 0)
    return;

  const PlanariumAtom *atom = planarium_query_atom (query, (guint) position);
  guint first = 0;
  while (first < atom->derived->n_aggregates && !plm_lists_column (atom->derived, first))
    first++;
  if (!planarium_require (expansion, first + 1 < atom->derived->n_aggregates, "it reads one column at most"))
    return;

  PlanariumQuery *draft = planarium_query_draft (query, ~planarium_atom_bit ((guint) position));
  guint n = planarium_query_n_atoms (draft);
  add_grouping (draft, atom, atom->derived->aggregates[first].column, TRUE);
  if (planarium_require (expansion, add_grouping (draft, atom, atom->derived->aggregates[first].column, FALSE),
                         "it reads one column at most"))
    planarium_offer (
        expansion, planarium_plan_natural_join (planarium_plan_subset (expansion, draft, planarium_atom_bit (n)),
                                                planarium_plan_subset (expansion, draft, planarium_atom_bit (n + 1))));
}

const PlanariumRuleModule plm_rule_separate_aggregates = {
  .module = { .kind = &planarium_kind_rule,
              .name = "separate-aggregates",
              .summary = "Aggregate each column apart, and join the groups" },
  .pays_below = TRUE,
  .expand = separate,
};
PLANARIUM_MODULE (plm_rule_separate_aggregates);
