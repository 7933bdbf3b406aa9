/* Early limit: an optional part drops no row, so the first rows can be chosen before it is matched.
 *
 *   first n by k (K LEFT O)  ⇒  first n by k ((the n first values of k in K) LEFT O)      if k reads only K
 *
 * The inner sorting keeps all rows that tie, since later keys may read O. It passes extensions, and groupings by what k
 * reads, on its way down. It passes no filter and no inner join, which might drop the rows that it kept. */

#include "rules/derived/derived.h"

typedef struct
{
  PlanariumSemantics semantics;
  gboolean descending;
  guint64 n;
} Cut;

/* What is sorted by. The slots of @value hold the @args. */
typedef struct
{
  const PlanariumExpression *value;
  const PlanariumArg *args;
} Key;

static GArray *
list_read (PlanariumArena *arena, Key key)
{
  GArray *read = planarium_arena_array (arena, sizeof (PlanariumArg));

  planarium_expression_arguments (key.value, key.args, read);
  return read;
}

/* Replaces the atoms of @draft by a derived table of them, whose one new column is added to the @columns. */
static PlanariumQuery *
wrap (PlanariumQuery *draft, PlanariumDerived derived, GArray *columns, const char *name)
{
  PlanariumQuery *wrapped = planarium_query_draft (draft, 0);

  derived.body =
      planarium_query_part (draft, planarium_query_all (draft), (const PlanariumArg *) columns->data, columns->len);
  g_array_append_vals (columns, &(PlanariumArg){ planarium_query_add_variable (wrapped, name) }, 1);
  planarium_query_add_atom (wrapped, (PlanariumAtom){ .kind = PLANARIUM_ATOM_DERIVED,
                                                      .n_args = columns->len,
                                                      .args = (const PlanariumArg *) columns->data,
                                                      .derived = planarium_derived_new (derived) });
  return wrapped;
}

static PlanariumQuery *
keep_first (PlanariumQuery *side, Key key, Cut cut)
{
  g_autoptr (GArray) columns = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));

  for (PlanariumArg v = 0; v < (PlanariumArg) planarium_query_n_variables (side); v++)
    if (planarium_query_mentions (side, v))
      g_array_append_val (columns, v);

  const PlanariumExpression *value = planarium_expression_onto (planarium_query_pool (side), key.value, key.args,
                                                                (const PlanariumArg *) columns->data, columns->len);
  PlanariumSortKey by = { .column = columns->len, .descending = cut.descending };
  PlanariumDerived extension = {
    .kind = PLANARIUM_DERIVED_EXTEND, .semantics = cut.semantics, .n_values = 1, .values = &value
  };
  PlanariumDerived order = { .kind = PLANARIUM_DERIVED_ORDER,
                             .semantics = cut.semantics,
                             .n_sort_keys = 1,
                             .sort_keys = &by,
                             .limit = cut.n,
                             .ties = TRUE };
  return wrap (wrap (side, extension, columns, "key"), order, columns, "rank");
}

static PlanariumQuery *sink (const PlanariumQuery *query, Key key, Cut cut);

static PlanariumQuery *
sink_into_join (const PlanariumQuery *query, const PlanariumAtom *atom, Key key, Cut cut)
{
  if (!planarium_atom_has_parts (atom) || planarium_outer_join_kind (atom->outer) != PLANARIUM_JOIN_LEFT)
    return NULL;

  PlanariumJoinParts parts = planarium_join_parts (query, atom);
  PlanariumQuery *kept = parts.sides[PLANARIUM_LEFT];
  const GArray *read = list_read (planarium_query_arena (query), key);
  for (guint i = 0; i < read->len; i++)
    if (!planarium_query_mentions (kept, g_array_index (read, PlanariumArg, i)))
      return NULL;

  PlanariumQuery *deeper = sink (kept, key, cut);
  parts.sides[PLANARIUM_LEFT] = deeper != NULL ? deeper : keep_first (kept, key, cut);

  PlanariumQuery *draft = planarium_query_draft (parts.sides[PLANARIUM_LEFT], 0);
  planarium_query_add_join (draft, &parts);
  return draft;
}

static PlanariumQuery *
sink_into_table (const PlanariumQuery *query, const PlanariumAtom *atom, Key key, Cut cut)
{
  const PlanariumDerived *derived = atom->derived;
  const GArray *read = list_read (planarium_query_arena (query), key);
  guint n_passed = plm_derived_n_transparent (derived);
  gint column = planarium_args_find (atom->args, atom->n_args, g_array_index (read, PlanariumArg, 0));
  Key below = { .args = planarium_query_head (derived->body) };

  if (derived->kind == PLANARIUM_DERIVED_EXTEND && column >= (gint) n_passed
      && planarium_expression_kind (key.value) == PLANARIUM_EXPRESSION_SLOT)
    below.value = derived->values[(guint) column - n_passed];
  else
    {
      for (guint i = 0; i < read->len; i++)
        if (planarium_args_find (atom->args, n_passed, g_array_index (read, PlanariumArg, i)) < 0)
          return NULL;
      below.value = planarium_expression_onto (planarium_query_pool (query), key.value, key.args, atom->args, n_passed);
    }

  const PlanariumQuery *body = derived->kind != PLANARIUM_DERIVED_ORDER ? sink (derived->body, below, cut) : NULL;
  if (body == NULL)
    return NULL;

  PlanariumQuery *draft = planarium_query_draft (query, 0);
  planarium_query_add_atom (draft, plm_atom_with_body (*atom, body));
  return draft;
}

/* A draft of @query that has at least its first rows, or NULL if no optional part lies on the way. */
static PlanariumQuery *
sink (const PlanariumQuery *query, Key key, Cut cut)
{
  const PlanariumAtom *atom = planarium_query_atom (query, 0);

  if (planarium_query_n_atoms (query) != 1 || !plm_atom_is_plain (atom)
      || list_read (planarium_query_arena (query), key)->len == 0)
    return NULL;
  return atom->kind == PLANARIUM_ATOM_DERIVED ? sink_into_table (query, atom, key, cut)
                                              : sink_into_join (query, atom, key, cut);
}

static PlanariumAtom
limit_early (PlanariumPool *pool, PlanariumAtom atom)
{
  const PlanariumDerived *order = atom.derived;

  if (atom.kind != PLANARIUM_ATOM_DERIVED || order->kind != PLANARIUM_DERIVED_ORDER || order->n_keys > 0
      || order->n_sort_keys == 0 || order->limit >= PLANARIUM_NO_LIMIT - order->skip)
    return atom;

  const PlanariumQuery *body = sink (order->body,
                                     (Key){ .value = planarium_expression_of_slot (pool, order->sort_keys->column),
                                            .args = planarium_query_head (order->body) },
                                     (Cut){ .semantics = order->semantics,
                                            .descending = order->sort_keys->descending,
                                            .n = order->skip + order->limit });
  return body != NULL ? plm_atom_with_body (atom, body) : atom;
}

static const PlanariumQuery *
rewrite_body (const PlanariumQuery *query, gpointer data G_GNUC_UNUSED)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);

  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    planarium_query_add_atom (draft, limit_early (planarium_query_pool (query), *planarium_query_atom (query, i)));
  return planarium_query_intern (draft);
}

static const PlanariumQuery *
rewrite (PlanariumContext *context G_GNUC_UNUSED, const PlanariumQuery *query)
{
  return planarium_query_rests_on (query, PLANARIUM_ATOM_DERIVED)
             ? planarium_query_map_bodies (query, rewrite_body, NULL)
             : query;
}

const PlanariumRewriteModule plm_rewrite_early_limit = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "early-limit",
              .summary = "Choose the first rows before matching their optional parts" },
  .order = PLM_ORDER_EARLY_LIMIT,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_early_limit);
