/* The one query form that every dialect translates to: a conjunction of atoms and a head. Its answer is a set.
 *
 * A draft can be changed, and keeps the numbers of its variables. Interning one gives the pool's copy, whose variables
 * are numbered in order of appearance, so that queries which differ only in their variables' names are one. */
#pragma once

#include <planarium/diagram.h>
#include <planarium/path.h>

G_BEGIN_DECLS

/* A query may have PLANARIUM_MAX_ATOMS. The rest of a PlanariumAtomSet is room for the seeds and steps that rules add.
 */
enum
{
  PLANARIUM_MAX_ATOMS = 100,
  PLANARIUM_ATOM_SET_SIZE = 128
};

__extension__ typedef unsigned __int128 PlanariumAtomSet;

static inline PlanariumAtomSet
planarium_atom_bit (guint atom)
{
  return (PlanariumAtomSet) 1 << atom;
}
static inline guint
planarium_atoms_count (PlanariumAtomSet set)
{
  return (guint) (__builtin_popcountll ((guint64) set) + __builtin_popcountll ((guint64) (set >> 64)));
}

/* The lowest member, or PLANARIUM_ATOM_SET_SIZE. */
static inline guint
planarium_atoms_first (PlanariumAtomSet set)
{
  if ((guint64) set != 0)
    return (guint) __builtin_ctzll ((guint64) set);
  return set != 0 ? 64 + (guint) __builtin_ctzll ((guint64) (set >> 64)) : (guint) PLANARIUM_ATOM_SET_SIZE;
}

/* The members above @atom. */
static inline PlanariumAtomSet
planarium_atoms_after (PlanariumAtomSet set, guint atom)
{
  return set & ~((planarium_atom_bit (atom) << 1) - 1);
}

#define PLANARIUM_FOR_EACH_ATOM(i, set)                                                                                \
  for (guint i = planarium_atoms_first (set); (i) < PLANARIUM_ATOM_SET_SIZE;                                           \
       (i) = planarium_atoms_first (planarium_atoms_after (set, i)))

typedef struct PlanariumDerived PlanariumDerived;
typedef struct PlanariumWalks PlanariumWalks;
typedef struct PlanariumOuterJoin PlanariumOuterJoin;
typedef struct PlanariumQuery PlanariumQuery;

typedef enum
{
  PLANARIUM_ATOM_PATH,     /* (source, target) */
  PLANARIUM_ATOM_EDGE,     /* E(source, edge, target) */
  PLANARIUM_ATOM_PROPERTY, /* P(owner, key, value) */
  PLANARIUM_ATOM_CALL,     /* the rows of a definition */
  PLANARIUM_ATOM_VALUES,   /* the rows of a table of constants */
  PLANARIUM_ATOM_VIEW,     /* the stored answer of a query; with one argument, it is a seed */
  PLANARIUM_ATOM_OUTER,    /* the rows of an outer join, which may hold nulls: see outer-join.h */
  PLANARIUM_ATOM_DERIVED,  /* a sub-query's rows, grouped, sorted or with computed values; they may hold nulls */
  PLANARIUM_ATOM_WALKS,    /* the walks of a path pattern of GQL, with its mode and selector */
  PLANARIUM_ATOM_FILTER,   /* a condition on the arguments. It alone binds none of them */
} PlanariumAtomKind;

typedef struct
{
  guint n_rows;
  const PlanariumArg *cells; /* constants, row by row */
} PlanariumValues;

typedef struct
{
  PlanariumAtomKind kind;
  guint n_args;
  const PlanariumArg *args;
  union
  {
    gconstpointer object;
    const PlanariumPath *path;
    const PlanariumDefinition *definition;
    const PlanariumValues *values;
    const PlanariumQuery *view;
    const PlanariumOuterJoin *outer;
    const PlanariumDerived *derived;
    const PlanariumWalks *walks;
    const PlanariumExpression *condition;
  };
} PlanariumAtom;

static inline gboolean
planarium_atom_mentions (const PlanariumAtom *atom, PlanariumArg arg)
{
  return planarium_args_find (atom->args, atom->n_args, arg) >= 0;
}

/* Whether evaluating the atom takes a closure, in itself or in a definition. */
gboolean planarium_atom_has_closure (const PlanariumAtom *atom);

/* Reading a query */

PlanariumPool *planarium_query_pool (const PlanariumQuery *query) G_GNUC_PURE;
PlanariumArena *planarium_query_arena (const PlanariumQuery *query) G_GNUC_PURE;
guint planarium_query_id (const PlanariumQuery *query) G_GNUC_PURE; /* of an interned one, in order of creation */
guint planarium_query_n_variables (const PlanariumQuery *query) G_GNUC_PURE;
const char *planarium_query_name (const PlanariumQuery *query, PlanariumArg variable) G_GNUC_PURE;

/* The head may repeat a variable, or hold a constant. */
guint planarium_query_n_head (const PlanariumQuery *query) G_GNUC_PURE;
const PlanariumArg *planarium_query_head (const PlanariumQuery *query) G_GNUC_PURE;

/* Down to planarium_query_text(), NULL or a number out of range gives 0 or NULL. */
guint planarium_query_n_atoms (const PlanariumQuery *query) G_GNUC_PURE;
const PlanariumAtom *planarium_query_atom (const PlanariumQuery *query, guint atom) G_GNUC_PURE;

/* NULL if the atom is no path, or has parameters, which tie its parts together. */
const PlanariumPath *planarium_query_path (const PlanariumQuery *query, guint atom) G_GNUC_PURE;

/* The source (0) or target (1) of such a path. */
PlanariumArg planarium_query_end (const PlanariumQuery *query, guint atom, guint end) G_GNUC_PURE;

/* A text that parses to the same answer: the rules that @query uses, and then @query itself. The pool keeps it. */
const char *planarium_query_text (const PlanariumQuery *query);

/* As new strings: one atom, and all of them with @separator between. */
char *planarium_print_atom (const PlanariumQuery *query, const PlanariumAtom *atom);
char *planarium_print_body (const PlanariumQuery *query, const char *separator);

/* Its syntax tree. */
PlanariumDiagram *planarium_draw_query (const PlanariumQuery *query);

/* How its atoms hang together */

PlanariumAtomSet planarium_query_all (const PlanariumQuery *query) G_GNUC_PURE;
PlanariumAtomSet planarium_query_atoms_of_kind (const PlanariumQuery *query, PlanariumAtomKind kind) G_GNUC_PURE;

/* The atoms that bind variables: all but the filters. */
PlanariumAtomSet planarium_query_binders (const PlanariumQuery *query) G_GNUC_PURE;

/* The atoms, filters too, that mention @variable. None mention a constant. */
PlanariumAtomSet planarium_query_atoms_with (const PlanariumQuery *query, PlanariumArg variable) G_GNUC_PURE;

static inline gboolean
planarium_query_mentions (const PlanariumQuery *query, PlanariumArg variable)
{
  return planarium_query_atoms_with (query, variable) != 0;
}

/* The filters whose variables @binders bind. */
PlanariumAtomSet planarium_query_filters_within (const PlanariumQuery *query, PlanariumAtomSet binders);

/* Writes the variables of @atoms that the head or another atom needs, in order of appearance, and returns how many.
 * @columns needs room for every variable. */
guint planarium_query_needed (const PlanariumQuery *query, PlanariumAtomSet atoms, PlanariumArg *columns);

/* Whether the head, or an atom outside @done, mentions @variable. */
gboolean planarium_query_needs (const PlanariumQuery *query, PlanariumAtomSet done, PlanariumArg variable);

/* Two binders are neighbours if they share a variable. */
typedef struct
{
  PlanariumAtomSet binders;
  PlanariumAtomSet neighbours[PLANARIUM_ATOM_SET_SIZE];
} PlanariumJoinGraph;

/* O(arguments). */
void planarium_join_graph_init (PlanariumJoinGraph *graph, const PlanariumQuery *query);

/* The neighbours of @atoms that are not among them. */
PlanariumAtomSet planarium_join_graph_around (const PlanariumJoinGraph *graph, PlanariumAtomSet atoms);

/* The part of @atoms that is connected to its first. */
PlanariumAtomSet planarium_join_graph_component (const PlanariumJoinGraph *graph, PlanariumAtomSet atoms);

static inline gboolean
planarium_join_graph_connected (const PlanariumJoinGraph *graph, PlanariumAtomSet atoms)
{
  return planarium_join_graph_component (graph, atoms) == atoms;
}

/* Tests on one variable, whose conditions speak of slot 0. They come in two forms: a filter, and a path that stays
 * where it is. The second, `?x [test] ?x`, also binds the variable, and so is a scan of the nodes. */

/* Adds a filter, unless @test is NULL. */
void planarium_query_add_test (PlanariumQuery *draft, PlanariumArg variable, const PlanariumExpression *test);

/* Adds a scan, and returns its position. Without a @test, it gives all nodes. */
guint planarium_query_add_nodes (PlanariumQuery *draft, PlanariumArg variable, const PlanariumExpression *test);

gboolean planarium_atom_is_nodes (const PlanariumAtom *atom);

/* Whether @atom is a test on one variable, in either form. If so, that is its first argument. */
gboolean planarium_atom_is_test (const PlanariumAtom *atom);

/* The tests on @variable among @atoms, and their conjunction (NULL if they demand nothing). */
PlanariumAtomSet planarium_query_tests_on (const PlanariumQuery *query, PlanariumAtomSet atoms, PlanariumArg variable,
                                           const PlanariumExpression **test);

/* Whether one of @atoms is a path or an E that binds @variable, which then cannot be null. */
gboolean planarium_query_walks_to (const PlanariumQuery *query, PlanariumAtomSet atoms, PlanariumArg variable);

/* Changing a query */

/* An empty draft. */
PlanariumQuery *planarium_query_new (PlanariumPool *pool);

/* A draft with the variables and head of @query, and those of its atoms that are in @atoms. */
PlanariumQuery *planarium_query_draft (const PlanariumQuery *query, PlanariumAtomSet atoms);

/* Adds a variable called @name, or by a name made from it if that is taken. */
PlanariumArg planarium_query_add_variable (PlanariumQuery *draft, const char *name);

/* These copy the arguments, and return the new atom's position. A path that is just a call becomes a call. */
guint planarium_query_add_atom (PlanariumQuery *draft, PlanariumAtom atom);
guint planarium_query_add_path (PlanariumQuery *draft, PlanariumArg source, const PlanariumPath *path,
                                PlanariumArg target);
void planarium_query_set_head (PlanariumQuery *draft, const PlanariumArg *head, guint n);

/* Replaces an atom in its place. */
void planarium_query_set_path (PlanariumQuery *draft, guint atom, PlanariumArg source, const PlanariumPath *path,
                               PlanariumArg target);

/* Adds a filter with those of the @args that @condition reads. */
void planarium_query_add_filter (PlanariumQuery *draft, const PlanariumExpression *condition, const PlanariumArg *args);

/* A draft of @query in which path atom @atom is replaced by a chain of the @n @pieces, which become its last atoms. */
PlanariumQuery *planarium_query_split (const PlanariumQuery *query, guint atom, const PlanariumPath *const *pieces,
                                       guint n);

/* Adds the atoms of @body, with its head unified with @args. That may replace variables all through the draft. */
void planarium_query_inline (PlanariumQuery *draft, const PlanariumQuery *body, const PlanariumArg *args);

/* The pool's copy of the query made of @atoms and @head. O(their arguments). */
const PlanariumQuery *planarium_query_part (const PlanariumQuery *query, PlanariumAtomSet atoms,
                                            const PlanariumArg *head, guint n_head);
const PlanariumQuery *planarium_query_intern (const PlanariumQuery *draft);

/* ?x @path ?y, with both ends in its head or, for !@with_target, only ?x. */
const PlanariumQuery *planarium_query_of_path (PlanariumPool *pool, const PlanariumPath *path, gboolean with_target);

/* ?x name(…): every row of @definition. */
const PlanariumQuery *planarium_query_of_definition (PlanariumPool *pool, const PlanariumDefinition *definition);

/* @query with every path replaced, also in the definitions that it uses. */
const PlanariumQuery *planarium_query_map_paths (const PlanariumQuery *query, PlanariumPathFunction function,
                                                 gpointer data);

/* Takes an interned query, and returns one with the same answer. */
typedef const PlanariumQuery *(*PlanariumBodyFunction) (const PlanariumQuery *body, gpointer data);

/* @query with each rule of the definitions that it uses replaced, and then itself. */
const PlanariumQuery *planarium_query_map_bodies (const PlanariumQuery *query, PlanariumBodyFunction function,
                                                  gpointer data);

/* These two give interned queries, or NULL if planarium_query_path() does. */
const PlanariumQuery *planarium_query_with_path (const PlanariumQuery *query, guint atom, const PlanariumPath *path);

/* @query with the sequence of @atom written as a chain: one atom for each part, in order, after all the others.
 * NULL also if that is no sequence, or too long. */
const PlanariumQuery *planarium_query_chain (const PlanariumQuery *query, guint atom);

/* A definition is the union of the rules with one head name. */

const PlanariumDefinition *planarium_definition_new (PlanariumPool *pool, const char *name,
                                                     const PlanariumQuery *const *branches, guint n);
const char *planarium_definition_name (const PlanariumDefinition *definition) G_GNUC_PURE;
guint planarium_definition_n_branches (const PlanariumDefinition *definition) G_GNUC_PURE;
const PlanariumQuery *planarium_definition_branch (const PlanariumDefinition *definition, guint branch) G_GNUC_PURE;

/* Whether its atoms are all filters, or paths that call no definition. */
gboolean planarium_query_is_flat (const PlanariumQuery *query) G_GNUC_PURE;

/* The definitions that @query uses, each after those that it rests on. */
GPtrArray *planarium_query_definitions (const PlanariumQuery *query);

G_END_DECLS
