/* Plain counts: a body's rows are a set. So where they hold just the keys and one node, no group has that node twice.
 *
 *   γ by k: count(distinct y) {(k, y) ← B}  ⇒  γ by k: count(*) {(k, y) ← B}
 *
 * The grouping then keeps no values, and may count without listing the rows. */

#include "rules/derived/derived.h"

static gboolean
counts_own_rows (PlanariumContext *context, const PlanariumDerived *grouping, const PlanariumAggregate *aggregate)
{
  const PlanariumArg *head = planarium_query_head (grouping->body);

  if (aggregate->function != PLANARIUM_AGGREGATE_COUNT || !aggregate->distinct
      || aggregate->column == PLANARIUM_NO_COLUMN)
    return FALSE;
  for (guint c = grouping->n_keys; c < planarium_query_n_head (grouping->body); c++)
    if (planarium_is_variable (head[c]) && head[c] != head[aggregate->column])
      return FALSE;
  return planarium_query_holds_nodes (context, grouping->body, head[aggregate->column]);
}

static PlanariumAtom
count_rows (PlanariumContext *context, PlanariumAtom atom)
{
  PlanariumDerived grouping = *atom.derived;
  g_autofree PlanariumAggregate *aggregates = g_new0 (PlanariumAggregate, grouping.n_aggregates + 1);

  for (guint i = 0; i < grouping.n_aggregates; i++)
    aggregates[i] = counts_own_rows (context, &grouping, &grouping.aggregates[i])
                        ? (PlanariumAggregate){ .function = PLANARIUM_AGGREGATE_COUNT,
                                                .column = PLANARIUM_NO_COLUMN,
                                                .position = PLANARIUM_NO_COLUMN }
                        : grouping.aggregates[i];
  grouping.aggregates = aggregates;
  atom.derived = planarium_derived_new (grouping);
  return atom;
}

static const PlanariumQuery *
rewrite_body (const PlanariumQuery *query, gpointer context)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);

      planarium_query_add_atom (draft, atom->kind == PLANARIUM_ATOM_DERIVED ? count_rows (context, *atom) : *atom);
    }
  return planarium_query_intern (draft);
}

static const PlanariumQuery *
rewrite (PlanariumContext *context, const PlanariumQuery *query)
{
  return planarium_query_rests_on (query, PLANARIUM_ATOM_DERIVED)
             ? planarium_query_map_bodies (query, rewrite_body, context)
             : query;
}

/* It comes after the rewrites that drop the columns which nothing counts. */
const PlanariumRewriteModule plm_rewrite_plain_counts = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "plain-counts",
              .summary = "Count rows in place of distinct nodes, where those are the same" },
  .order = 5,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_plain_counts);
