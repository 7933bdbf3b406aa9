/* Trie join: a conjunction is its own grouping by all its columns, so the operator that counts can list its rows.
 *
 *   □(Q ← B)  ⇒  γ by Q {B}
 *
 * Semi-joins narrow the candidates of each variable first, and a search then binds one variable at a time. That reads
 * all the labels, but meets few dead ends. Under a LIMIT it stops at its first rows. */

#include "rules/counting/counting.h"

static const PlanariumOption options[] = { PLM_COUNT_OPTIONS, { NULL } };

static void
list_by_variables (PlanariumExpansion *expansion, const PlanariumQuery *query)
{
  guint n_variables = planarium_query_n_variables (query), n_keys = 0;
  guint n_head = planarium_query_n_head (query);
  PlanariumArg *keys = g_newa (PlanariumArg, n_variables + 1);

  if (!planarium_require (expansion, query == planarium_expansion_root (expansion), "this is only a part of the query"))
    return;

  /* A grouping without keys has a row even if its body has none. */
  for (PlanariumArg v = 0; v < (PlanariumArg) n_variables; v++)
    if (planarium_query_mentions (query, v)
        && (n_head == 0 || planarium_args_find (planarium_query_head (query), n_head, v) >= 0))
      keys[n_keys++] = v;
  if (!planarium_require (expansion, n_keys > 0, "it has no variable to list"))
    return;

  PlanariumQuery *scope = planarium_query_draft (query, 0);
  const PlanariumDerived *grouping = planarium_derived_new (
      (PlanariumDerived){ .kind = PLANARIUM_DERIVED_GROUP,
                          .body = planarium_query_part (query, planarium_query_all (query), keys, n_keys),
                          .n_keys = n_keys });
  planarium_query_add_atom (
      scope, (PlanariumAtom){ .kind = PLANARIUM_ATOM_DERIVED, .n_args = n_keys, .args = keys, .derived = grouping });
  plm_offer_count (expansion, scope, 0);
}

const PlanariumRuleModule plm_rule_trie_join = {
  .module = { .kind = &planarium_kind_rule,
              .name = "trie-join",
              .summary = "List rows one variable at a time, among the candidates that semi-joins leave",
              .options = options,
              .of_graph = TRUE },
  .expand = list_by_variables,
};
PLANARIUM_MODULE (plm_rule_trie_join);
