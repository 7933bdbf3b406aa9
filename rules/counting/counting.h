/* What the rules for counts share. */
#pragma once

#include <planarium.h>

#define PLM_ATOMS_OF_ALL_TERMS 3200
#define PLM_ATOMS_AT_FULL_EFFORT 8

#define PLM_COUNT_SWITCH(switch_name, switch_summary)                                                                  \
  {                                                                                                                    \
    .name = (switch_name), .type = PLANARIUM_OPTION_BOOLEAN, .initial = "true", .summary = (switch_summary)            \
  }

#define PLM_COUNT_OPTIONS                                                                                              \
  PLM_COUNT_SWITCH ("semi-joins", "Whether candidates are narrowed by semi-joins first"),                              \
      PLM_COUNT_SWITCH ("fold", "Whether the trees around the cycles are summed for all candidates at once"),          \
      PLM_COUNT_SWITCH ("cache", "Whether the count below a bag is kept for each value of its separator"),             \
      PLM_COUNT_SWITCH ("bit-vectors", "Whether lists over few candidates are intersected as bit vectors"),            \
  {                                                                                                                    \
    .name = "effort", .type = PLANARIUM_OPTION_INTEGER, .initial = "8000", .max = 1e8,                                 \
    .summary = "The most orders of the variables that are tried"                                                       \
  }

/* The position of the query's one binder, if that is a grouping. Otherwise declines, and returns −1. */
static inline gint
plm_only_grouping (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  gint atom = planarium_only_atom (expansion, query, PLANARIUM_ATOM_DERIVED);

  return planarium_require (expansion,
                            atom >= 0
                                && planarium_query_atom (query, (guint) atom)->derived->kind == PLANARIUM_DERIVED_GROUP,
                            "this is not a single grouping")
             ? atom
             : -1;
}

/* Whether an aggregate of @grouping needs the values of a column that is no key, and not only whether they are null. */
static inline gboolean
plm_lists_column (const PlanariumDerived *grouping, guint aggregate)
{
  const PlanariumAggregate *own = &grouping->aggregates[aggregate];

  return own->column >= (gint) grouping->n_keys && (own->distinct || own->function != PLANARIUM_AGGREGATE_COUNT);
}

/* Whether @query keeps a column or two of a pattern, and drops several variables that must differ. Joins would have to
 * list those together. */
static inline gboolean
plm_drops_unequal_variables (const PlanariumQuery *query)
{
  const PlanariumArg *head = planarium_query_head (query);
  guint n_head = planarium_query_n_head (query), n_dropped = 0;
  PlanariumAtomSet filters = planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_FILTER);

  if (n_head == 0 || n_head > 2 || planarium_query_atoms_of_kind (query, PLANARIUM_ATOM_VIEW) != 0)
    return FALSE;
  PLANARIUM_FOR_EACH_ATOM (i, filters)
    {
      const PlanariumAtom *filter = planarium_query_atom (query, i);
      const PlanariumExpression *last = filter->condition;

      while (planarium_expression_kind (last) == PLANARIUM_EXPRESSION_AND)
        last = planarium_expression_right (last);
      if (filter->n_args < 2 || planarium_expression_kind (last) != PLANARIUM_EXPRESSION_UNEQUAL)
        filters &= ~planarium_atom_bit (i);
    }
  for (PlanariumArg v = 0; filters != 0 && v < (PlanariumArg) planarium_query_n_variables (query); v++)
    n_dropped += (planarium_query_atoms_with (query, v) & filters) != 0 && planarium_args_find (head, n_head, v) < 0;
  return n_dropped > 2;
}

/* A draft with the answer of @query: the groups of all its rows, by its head. */
static inline const PlanariumQuery *
plm_as_grouping (const PlanariumQuery *query)
{
  PlanariumQuery *body = planarium_query_draft (query, planarium_query_all (query));
  PlanariumQuery *grouping = planarium_query_draft (query, 0);
  guint n_keys = planarium_query_n_head (query), n = n_keys;
  PlanariumArg *columns = memcpy (g_newa (PlanariumArg, n + planarium_query_n_variables (query)),
                                  planarium_query_head (query), n * sizeof *columns);

  for (PlanariumArg v = 0; v < (PlanariumArg) planarium_query_n_variables (query); v++)
    if (planarium_query_mentions (query, v) && planarium_args_find (columns, n_keys, v) < 0)
      columns[n++] = v;
  planarium_query_set_head (body, columns, n);
  planarium_query_add_atom (grouping,
                            (PlanariumAtom){ .kind = PLANARIUM_ATOM_DERIVED,
                                             .n_args = n_keys,
                                             .args = columns,
                                             .derived = planarium_derived_new ((PlanariumDerived){
                                                 .kind = PLANARIUM_DERIVED_GROUP, .body = body, .n_keys = n_keys }) });
  return grouping;
}

/* Offers a count with the options of the rule at work, if @query is a grouping or is best taken for one. */
static inline void
plm_offer_count (PlanariumExpansion *expansion, const PlanariumQuery *query, guint terms)
{
  guint n_sharing = 1;

  if (planarium_atoms_count (planarium_query_binders (query)) > 1 && plm_drops_unequal_variables (query))
    {
      /* Several sub-queries of a long query come here, and all their terms must be ordered in 50 ms. */
      n_sharing = MAX (planarium_query_n_atoms (query) / PLM_ATOMS_AT_FULL_EFFORT, 1);
      terms = MIN (terms, PLM_ATOMS_OF_ALL_TERMS / planarium_query_n_atoms (query));
      query = plm_as_grouping (query);
    }

  gint atom = plm_only_grouping (expansion, query);
  if (atom < 0)
    return;

  PlanariumCountOptions options = { .semi_joins = planarium_expansion_option (expansion, "semi-joins") != 0,
                                    .fold = planarium_expansion_option (expansion, "fold") != 0,
                                    .cache = planarium_expansion_option (expansion, "cache") != 0,
                                    .bit_vectors = planarium_expansion_option (expansion, "bit-vectors") != 0,
                                    .effort = (guint) planarium_expansion_option (expansion, "effort") / n_sharing,
                                    .terms = terms };
  planarium_offer (expansion, planarium_plan_count (expansion, query, (guint) atom, options));
}
