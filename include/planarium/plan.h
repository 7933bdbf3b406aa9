/* What rules build their alternatives from. A plan here is a few operators, whose leaves may be groups (□): sub-queries
 * that the strategy's rules go on to plan. Every operator yields a set of rows.
 *
 * The operators of one alternative name their columns by the variables of one query, their scope, which may be a
 * draft. Each also knows which atoms of the scope it covers, so that its size can be estimated from the query alone. */
#pragma once

#include <planarium/context.h>
#include <planarium/outer-join.h>

G_BEGIN_DECLS

typedef struct PlanariumExpansion PlanariumExpansion; /* a rule at work on one group of the memo */
typedef struct PlmOp PlanariumPlan;

const PlanariumQuery *planarium_plan_scope (const PlanariumPlan *plan) G_GNUC_PURE;
PlanariumAtomSet planarium_plan_covers (const PlanariumPlan *plan) G_GNUC_PURE;
guint planarium_plan_n_columns (const PlanariumPlan *plan) G_GNUC_PURE;
const PlanariumArg *planarium_plan_columns (const PlanariumPlan *plan) G_GNUC_PURE;

/* @plan may be NULL. */
gboolean planarium_plan_has_column (const PlanariumPlan *plan, PlanariumArg arg) G_GNUC_PURE;

/* The interned query that @plan answers. */
const PlanariumQuery *planarium_plan_query (const PlanariumPlan *plan);

/* Whether the binders but @atom hang together and touch it, and so can be the one input from which it is answered. */
static inline gboolean
planarium_join_graph_can_spare (const PlanariumJoinGraph *graph, guint atom)
{
  return graph->neighbours[atom] != 0
         && planarium_join_graph_connected (graph, graph->binders & ~planarium_atom_bit (atom));
}

/* Groups */

/* □ for exactly these @atoms and @columns of @scope. */
PlanariumPlan *planarium_plan_group (PlanariumExpansion *expansion, const PlanariumQuery *scope, PlanariumAtomSet atoms,
                                     const PlanariumArg *columns, guint n);

/* □ for exactly these @atoms, with only the columns that the rest of @scope needs. */
PlanariumPlan *planarium_plan_subset (PlanariumExpansion *expansion, const PlanariumQuery *scope,
                                      PlanariumAtomSet atoms);

/* The same for @binders and the filters within them. */
PlanariumPlan *planarium_plan_part (PlanariumExpansion *expansion, const PlanariumQuery *scope,
                                    PlanariumAtomSet binders);

/* □ for all of @query. */
PlanariumPlan *planarium_plan_whole (PlanariumExpansion *expansion, const PlanariumQuery *query);

/* Relational operators */

/* One row without columns. */
PlanariumPlan *planarium_plan_unit (const PlanariumQuery *scope);

/* The rows of an E, a P, a table of values or a view. The first two may have a @seed, whose rows they extend. */
PlanariumPlan *planarium_plan_lookup (const PlanariumQuery *scope, guint atom, const PlanariumPlan *seed);

/* On the columns that the two share. It keeps all of theirs. */
PlanariumPlan *planarium_plan_natural_join (const PlanariumPlan *left, const PlanariumPlan *right);

/* The @rows that agree with some row of @keys in the columns that the two share, and a few false positives. They are no
 * sub-query's answer, so the same alternative must go on to an exact join. */
PlanariumPlan *planarium_plan_bloom_filter (const PlanariumPlan *rows, const PlanariumPlan *keys, guint bits_per_row);

/* Extends the rows of @seed by @end. The @steps are atoms of its scope: single labels between @end and its columns. */
PlanariumPlan *planarium_plan_intersection (const PlanariumPlan *seed, PlanariumAtomSet steps, PlanariumArg end);

/* The rows of all the @inputs, column by column, as the answer of @query. */
PlanariumPlan *planarium_plan_union (const PlanariumQuery *query, const PlanariumPlan *const *inputs, guint n);

/* The derived table of @atom, from the group of its body. It computes only the values that @query needs. */
PlanariumPlan *planarium_plan_derive (PlanariumExpansion *expansion, const PlanariumQuery *query, guint atom);

/* These return @input itself if there is nothing to do. */
const PlanariumPlan *planarium_plan_select (const PlanariumPlan *input, PlanariumAtomSet filters);
const PlanariumPlan *planarium_plan_project (const PlanariumPlan *input, const PlanariumArg *columns, guint n);

/* @input with every filter applied that it binds, and only the columns that the rest of its scope needs. */
const PlanariumPlan *planarium_plan_narrow (const PlanariumPlan *input);

/* Views */

/* Stores @rows for @body to read: under the key planarium_plan_query (@rows), or under @view. */
PlanariumPlan *planarium_plan_let (const PlanariumPlan *rows, const PlanariumPlan *body);
PlanariumPlan *planarium_plan_let_as (const PlanariumQuery *view, const PlanariumPlan *rows, const PlanariumPlan *body);

/* The atom that reads the stored @rows, and a plan that does, which covers the same atoms as @rows. */
PlanariumAtom planarium_plan_view (const PlanariumPlan *rows);
PlanariumPlan *planarium_plan_read (const PlanariumPlan *rows);

/* □ for @atom of the scope of the stored @seed, from the distinct values that the seed has for its arguments. The
 * argument @loose is not held to them, unless it is −1. The result must be joined back to the seed. */
PlanariumPlan *planarium_plan_seeded (PlanariumExpansion *expansion, const PlanariumPlan *seed, guint atom, gint loose);

/* First rows */

/* How many rows of the group will do: 1 if it has no columns, the LIMIT of a whole query that is not sorted, and
 * otherwise 0, for all. */
guint64 planarium_expansion_wanted (const PlanariumExpansion *expansion) G_GNUC_PURE;

/* A view of some of the nodes at which @step, which may be NULL, begins. It is as large as a first batch. */
const PlanariumQuery *planarium_query_of_batch (PlanariumPool *pool, const PlanariumPath *step);

/* Answers the group by @restricted, which reads that view, for ever larger batches until it has the wanted rows.
 * No row may come from two nodes, unless the group has no columns. */
PlanariumPlan *planarium_plan_first_rows (PlanariumExpansion *expansion, const PlanariumQuery *restricted,
                                          const PlanariumPath *step);

/* Answers the group's @atom, a sorting with a LIMIT, by @restricted: a draft with that atom alone, whose body reads the
 * view. Its first sort key is @key, with a node of the view in slot 0. NULL if the search is to plan for all rows. */
PlanariumPlan *planarium_plan_first_sorted (PlanariumExpansion *expansion, guint atom, const PlanariumQuery *restricted,
                                            const PlanariumPath *step, const PlanariumExpression *key);

/* Wavefronts: searches that an automaton guides */

/* How a wavefront answers a path atom. */
typedef struct
{
  const PlanariumQuery *scope;
  guint atom;
  PlanariumDirection direction;
  const PlanariumPlan *seed; /* binds the start; NULL to start from a constant or from everywhere */
  const PlanariumPath *path; /* the atom's path with views in it, or NULL for the path as it is */
  gboolean keeps_start;      /* search from each start apart, even if nothing needs it later */
} PlanariumWave;

PlanariumPlan *planarium_plan_wavefront (PlanariumExpansion *expansion, PlanariumWave wave);

/* A @wavefront with parameters that first discards the dead ends of the product. */
PlanariumPlan *planarium_plan_live (const PlanariumPlan *wavefront);

/* A @wavefront whose seed is pairs of a tag and a start, with one search for each group of nodes that the same tags
 * hold. @reached has a rule for each tag, whose last atom is the path. */
PlanariumPlan *planarium_plan_grouped (const PlanariumPlan *wavefront, const PlanariumDefinition *reached);

/* Path patterns, with their modes and selectors */

/* How a search for walks uses a far end that is known before it sets out. */
typedef enum
{
  PLANARIUM_GUIDE_NONE,
  PLANARIUM_GUIDE_REACHABLE, /* it first finds all that can reach that end, and goes nowhere else */
  PLANARIUM_GUIDE_BOTH_ENDS, /* it sets out from there too, for the shortest walks */
} PlanariumPathGuide;

/* How an atom of walks is answered. */
typedef struct
{
  const PlanariumQuery *scope;
  guint atom;
  PlanariumDirection direction;
  const PlanariumPlan *seed; /* NULL to start from a constant or from everywhere */
  PlanariumPathGuide guide;
} PlanariumPathSearch;

/* NULL if the seed does not bind the start, or the guide does not apply. */
PlanariumPlan *planarium_plan_path_search (PlanariumExpansion *expansion, PlanariumPathSearch search);

/* Answers the @closures, whose ends must lie in one strongly connected component of one round of the first, given the
 * rows of @seed, which may be NULL. It gives the ends that the rest of @scope needs. */
PlanariumPlan *planarium_plan_same_component (PlanariumExpansion *expansion, const PlanariumQuery *scope,
                                              PlanariumAtomSet closures, const PlanariumPlan *seed);

/* Traversals and outer joins */

#define PLANARIUM_NO_ALIAS G_MININT32

/* From an alias that is bound to its partners: along @path, or to the value of the property @key. */
typedef struct
{
  PlanariumJoinKind kind;
  PlanariumArg source, edge, target; /* @edge may be PLANARIUM_NO_ALIAS */
  const PlanariumPath *path;         /* in the direction of travel; a step, if the edge has an alias */
  const char *key;
  const PlanariumExpression *test; /* on the target, as slot 0; may be NULL */
  gboolean closes;                 /* the target is bound too */
} PlanariumHop;

/* Whether the graph's adjacency answers @hop. */
static inline gboolean
planarium_hop_is_step (const PlanariumHop *hop)
{
  return planarium_path_is (hop->path, PLANARIUM_PATH_LABEL) && !planarium_path_has_parameters (hop->path);
}

/* Follows @hop from each row of the first of the @n @inputs or, without inputs, from everywhere. Under FULL, the second
 * is the other kept side. */
PlanariumPlan *planarium_plan_follow (const PlanariumQuery *scope, PlanariumAtomSet covers, PlanariumHop hop,
                                      const PlanariumPlan *const *inputs, guint n);

/* Answers a scan of the nodes: see planarium_atom_is_nodes(). With a @seed that binds its variable, it tests each row.
 */
PlanariumPlan *planarium_plan_nodes (const PlanariumQuery *scope, guint atom, const PlanariumPlan *seed);

/* Answers the outer join @atom. The inputs have the variables of planarium_outer_join_open(): a kept side, the rows
 * that may match it and, under FULL, the @other kept side, or else NULL. */
PlanariumPlan *planarium_plan_outer_join (const PlanariumQuery *scope, guint atom, const PlanariumPlan *kept,
                                          const PlanariumPlan *optional, const PlanariumPlan *other);

typedef struct
{
  guint32 batch; /* 0 for N/(10k), with N nodes and k threads */
  double batch_factor;
  gboolean self_join, simple_paths;
} PlanariumIdSetOptions;

/* A whole traversal. Its arrays must live as long as the query. */
typedef struct
{
  GArray *aliases, *hops, *filters;      /* of PlanariumArg, PlanariumHop, and PlanariumAtom to apply to whole rows */
  const PlanariumExpression *start_test; /* on the first alias; may be NULL */
  PlanariumIdSetOptions options;
} PlanariumIdSets;

/* Finds the set of ids of each alias, hop by hop, and then builds the rows. */
PlanariumPlan *planarium_plan_id_sets (PlanariumExpansion *expansion, const PlanariumQuery *scope,
                                       PlanariumAtomSet covers, const PlanariumIdSets *sets);

/* The short way. These check their arguments: a mistake stops the query, with a message that names the rule, and gives
 * NULL, which passes through. Each result is narrowed. */

/* □ for the @n @atoms. */
const PlanariumPlan *planarium_plan_atoms (PlanariumExpansion *expansion, const PlanariumQuery *query,
                                           const guint *atoms, guint n);

/* Walks the path of @atom from the rows of @plan, which must bind one of its ends. */
const PlanariumPlan *planarium_plan_grow (PlanariumExpansion *expansion, const PlanariumPlan *plan, guint atom);
const PlanariumPlan *planarium_plan_join (PlanariumExpansion *expansion, const PlanariumPlan *left,
                                          const PlanariumPlan *right);

G_END_DECLS
