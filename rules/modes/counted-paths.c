/* Counted paths: a search knows how many walks end in each of its visits, so count(*) need not see them one by one.
 *
 *   count(*) {B, (x [a+] y ordinal p)}  ⇒  sum(p) {B, (x [a+] y count p)}
 *
 * The other aggregates must not care how often a row comes. */

#include "rules/modes/patterns.h"

static gboolean
is_in_head (const PlanariumQuery *body, PlanariumArg arg)
{
  return !planarium_is_variable (arg)
         || planarium_args_find (planarium_query_head (body), planarium_query_n_head (body), arg) >= 0;
}

static const PlanariumQuery *weigh (const PlanariumQuery *body, gint *column);

/* Makes @atom give counts, and returns the argument that has them; or −1. Its lengths must keep equal counts apart. */
static gint
weigh_atom (const PlanariumQuery *body, PlanariumAtom *atom)
{
  gint column = -1;

  if (atom->kind == PLANARIUM_ATOM_WALKS && atom->walks->yield == PLANARIUM_YIELD_ORDINALS)
    {
      PlanariumWalks walks = *atom->walks;

      walks.yield = PLANARIUM_YIELD_COUNTS;
      atom->walks = planarium_walks_new (planarium_query_pool (body), walks);
      column = (gint) planarium_walks_link (0);
    }
  else if (atom->kind == PLANARIUM_ATOM_DERIVED
           && (atom->derived->kind == PLANARIUM_DERIVED_EXTEND || atom->derived->kind == PLANARIUM_DERIVED_BAG))
    {
      PlanariumDerived derived = *atom->derived;

      derived.body = weigh (derived.body, &column);
      atom->derived = planarium_derived_new (derived);
    }
  if (column < 0 || !is_in_head (body, atom->args[column])
      || (atom->kind == PLANARIUM_ATOM_WALKS && !is_in_head (body, atom->args[planarium_walks_length (atom->walks)])))
    return -1;
  return column;
}

/* @body with one row for many, whose number is in *@column; or as it is. */
static const PlanariumQuery *
weigh (const PlanariumQuery *body, gint *column)
{
  for (guint i = 0; i < planarium_query_n_atoms (body); i++)
    {
      PlanariumAtom atom = *planarium_query_atom (body, i);
      gint argument = weigh_atom (body, &atom);

      if (argument < 0 || planarium_query_atoms_with (body, atom.args[argument]) != planarium_atom_bit (i))
        continue;

      PlanariumQuery *draft = planarium_query_draft (body, planarium_query_all (body) & ~planarium_atom_bit (i));
      planarium_query_add_atom (draft, atom);
      *column = planarium_args_find (planarium_query_head (body), planarium_query_n_head (body), atom.args[argument]);
      return planarium_query_intern (draft);
    }
  return body;
}

static gboolean
counts_rows (const PlanariumAggregate *aggregate)
{
  return aggregate->function == PLANARIUM_AGGREGATE_COUNT && aggregate->column == PLANARIUM_NO_COLUMN;
}

/* Returns why it applied or declined. */
static const char *
rewrite_grouping (PlanariumAtom *atom)
{
  PlanariumDerived derived = *atom->derived;
  g_autofree PlanariumAggregate *aggregates = g_new0 (PlanariumAggregate, derived.n_aggregates + 1);
  gint column = -1;

  derived.body = weigh (derived.body, &column);
  if (column < 0)
    return "Declined: it counts no paths that are only numbered.";
  for (guint i = 0; i < derived.n_aggregates; i++)
    {
      const PlanariumAggregate *own = &derived.aggregates[i];

      if (!counts_rows (own) && !own->distinct && own->function != PLANARIUM_AGGREGATE_MIN
          && own->function != PLANARIUM_AGGREGATE_MAX)
        return "Declined: another aggregate needs each row.";
      aggregates[i] = *own;
      if (counts_rows (own))
        aggregates[i] = (PlanariumAggregate){ .function = PLANARIUM_AGGREGATE_SUM,
                                              .column = column,
                                              .position = PLANARIUM_NO_COLUMN };
    }
  derived.aggregates = aggregates;
  atom->derived = planarium_derived_new (derived);
  return "Applied: the search counts the paths, and the grouping adds up.";
}

static const PlanariumQuery *
rewrite_conjunction (const PlanariumQuery *query, const PlanariumUse *uses G_GNUC_UNUSED, gpointer context)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      PlanariumAtom atom = *planarium_query_atom (query, i);

      if (atom.kind == PLANARIUM_ATOM_DERIVED && atom.derived->kind == PLANARIUM_DERIVED_GROUP)
        planarium_narrate (context, "rewrite", NULL, NULL, rewrite_grouping (&atom), NULL);
      planarium_query_add_atom (draft, atom);
    }
  return draft;
}

static const PlanariumQuery *
rewrite (PlanariumContext *context, const PlanariumQuery *query)
{
  return planarium_query_rests_on (query, PLANARIUM_ATOM_WALKS)
             ? planarium_query_map_conjunctions (query, rewrite_conjunction, context)
             : query;
}

const PlanariumRewriteModule plm_rewrite_counted_paths = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "counted-paths",
              .summary = "Add up the numbers of paths, in place of counting their rows" },
  .order = PLM_ORDER_COUNTED_PATHS,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_counted_paths);
