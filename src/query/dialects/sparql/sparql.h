/* The SPARQL dialect, and what its files share. A query is first read whole, since a FILTER or an EXISTS depends on
 * what follows it, and then translated. */
#pragma once

#include "query/dialects/bags/bag.h"

enum
{
  PLM_SPARQL_MAX_BRANCHES = 1000
};

extern const PlmDialect plm_dialect_sparql;

/* Without @bags, every query is read as if it were DISTINCT, and so its paths stay whole. */
const PlmStatement *plm_sparql_parse (PlmScanner *scanner, gboolean bags);

typedef struct
{
  PlmTranslation *translation;
  PlmScanner *scanner;
  PlanariumPool *pool;
  const char *base;     /* or NULL */
  GHashTable *prefixes; /* from and to the pool's texts */
  GHashTable *names;    /* from a variable's name, or a blank node's, to one more than its number */
  PlmVariables written; /* the variables that have a name, which is no blank node's */

  /* While it is read: */
  PlmVariables *mentioned; /* gets each variable that is met */
  GArray *aggregates;      /* of PlmBagAggregate; NULL where none may stand */
  GHashTable *blanks;      /* from a blank node's label to the run of triple patterns that has it */
  guint run;               /* the number of the run at hand; a FILTER ends none */
  guint n_runs;
  GHashTable *tests; /* from the variable that stands for an EXISTS, to its group */

  /* While it is translated: */
  gboolean bags, bag;                 /* duplicates count at all; they count here */
  const PlmBag *context;              /* within an EXISTS, the values that are put in for its variables; or NULL */
  const PlanariumDefinition **triple; /* for variable predicates; NULL until one is met */
} PlmSparql;

/* A path as it was written. PlanariumPath would not do: it knows that a|a is a. */
typedef struct
{
  PlanariumPathKind kind; /* a step, sequence, choice or repeat */
  GPtrArray *parts;
  gboolean inverse;         /* of the whole */
  const PlanariumPath *set; /* the same pairs, without duplicates */
} PlmSparqlPath;

/* An expression, and the variable that is to hold it. Without an expression, just that variable. */
typedef struct
{
  const char *where;
  PlanariumArg variable;
  const PlanariumExpression *value;
  const char *name;      /* of a column */
  gboolean is_aggregate; /* a column that is one, and needs no expression */
  gboolean descending;   /* of a sort key */
} PlmSparqlItem;

typedef struct
{
  GPtrArray *parts;                  /* of PlmSparqlPart */
  const PlanariumExpression *filter; /* the conjunction of its FILTERs, or NULL */
  PlmVariables in_scope, mentioned;
} PlmSparqlGroup;

typedef struct
{
  GArray *variables, *cells; /* UNDEF is null */
  guint n_rows;
} PlmSparqlValues;

typedef struct
{
  gboolean asks, distinct;
  GArray *columns, *keys, *order; /* of PlmSparqlItem */
  GArray *aggregates;
  gboolean groups;
  PlmSparqlGroup *where;
  const PlanariumExpression *having;
  guint64 offset, limit;
  const PlmSparqlValues *values; /* or NULL */
  const GArray *different;       /* if it has no aggregate but COUNT(DISTINCT *), the variables of that; else NULL */
} PlmSparqlSelect;

typedef enum
{
  PLM_SPARQL_TRIPLE,
  PLM_SPARQL_UNION, /* of one group or more */
  PLM_SPARQL_OPTIONAL,
  PLM_SPARQL_MINUS,
  PLM_SPARQL_BIND,
  PLM_SPARQL_VALUES,
  PLM_SPARQL_SELECT,
} PlmSparqlPartKind;

typedef struct
{
  PlmSparqlPartKind kind;
  PlanariumArg subject, predicate, object;
  const PlmSparqlPath *path; /* NULL if the predicate is a variable */
  GPtrArray *groups;
  PlmSparqlItem binding;
  const PlmSparqlValues *values;
  const PlmSparqlSelect *select;
} PlmSparqlPart;

/* Words. Those that return a boolean or NULL leave the cursor where it is if it is at something else. */

const char *plm_sparql_iri (PlmSparql *sparql);
gboolean plm_sparql_variable (PlmSparql *sparql, PlanariumArg *variable);

/* An IRI or a literal, as a node. */
gboolean plm_sparql_constant (PlmSparql *sparql, PlanariumArg *constant);

/* A variable that no SELECT * shows. With a @label, it is that blank node's. */
PlanariumArg plm_sparql_hidden (PlmSparql *sparql, const char *label);

/* Reads a PREFIX or BASE. */
gboolean plm_sparql_declaration (PlmSparql *sparql);

/* Accepts a keyword, unless it begins a prefixed name. */
gboolean plm_sparql_keyword (PlmSparql *sparql, const char *keyword);

/* Fails at the cursor: by name if a feature that we lack begins there, and else as "expected @what". */
void plm_sparql_unexpected (PlmSparql *sparql, const char *what);
void plm_sparql_expect (PlmSparql *sparql, const char *symbol);

/* Reading */

/* Whether a constant is one that the graph lacks, and whether a path joins such a one to itself. */
gboolean plm_sparql_is_absent (const PlmSparql *sparql, PlanariumArg end);
gboolean plm_sparql_stays_anywhere (const PlmSparqlPath *path);

const PlmSparqlPath *plm_sparql_read_path (PlmSparql *sparql);

/* Appends to @group the triple patterns with one subject. */
void plm_sparql_read_triples (PlmSparql *sparql, PlmSparqlGroup *group);
void plm_sparql_add_part (PlmSparql *sparql, PlmSparqlGroup *group, PlmSparqlPart part);

PlmSparqlGroup *plm_sparql_read_group (PlmSparql *sparql, gboolean braced);

/* After SELECT or, if it @asks, ASK. */
PlmSparqlSelect *plm_sparql_read_select (PlmSparql *sparql, gboolean asks);

/* `SELECT DISTINCT *` of @group. */
PlmSparqlSelect *plm_sparql_select_all (PlmSparql *sparql, PlmSparqlGroup *group);

const PlanariumExpression *plm_sparql_read_expression (PlmSparql *sparql);

/* A call or an expression in brackets, as FILTER takes it; NULL if there is neither. */
const PlanariumExpression *plm_sparql_read_constraint (PlmSparql *sparql);

/* The effective boolean value of @value, and of @earlier unless that is NULL. */
const PlanariumExpression *plm_sparql_and (PlmSparql *sparql, const PlanariumExpression *earlier,
                                           const PlanariumExpression *value);

/* Translating. A pattern is a union of bags, its branches. With none it has no solution.
 * The functions take their operands over. */
typedef GPtrArray PlmSparqlPattern;

PlmSparqlPattern *plm_sparql_nothing (PlmSparql *sparql);
PlmSparqlPattern *plm_sparql_pattern (PlmSparql *sparql, PlmBag *branch);
PlmSparqlPattern *plm_sparql_atom (PlmSparql *sparql, PlanariumAtom atom);
PlmSparqlPattern *plm_sparql_union (PlmSparql *sparql, PlmSparqlPattern *left, PlmSparqlPattern *right);
PlmSparqlPattern *plm_sparql_join (PlmSparql *sparql, PlmSparqlPattern *left, PlmSparqlPattern *right);

/* The same solutions, in branches that either bind each of the @variables or never do. */
PlmSparqlPattern *plm_sparql_split (PlmSparql *sparql, PlmSparqlPattern *pattern, const PlmVariables *variables);

/* The variables that some branch binds. */
PlmVariables plm_sparql_bound (const PlmSparqlPattern *pattern);

/* The same solutions in one bag, which binds those of the @variables that some branch does. */
PlmBag *plm_sparql_unite (PlmSparql *sparql, PlmSparqlPattern *pattern, const PlmVariables *variables);

/* Renames the variables of the branches that are not @kept, so that the rest of the query may use those names anew. */
void plm_sparql_hide (PlmSparql *sparql, PlmSparqlPattern *pattern, const PlmVariables *kept);

PlmSparqlPattern *plm_sparql_triple (PlmSparql *sparql, const PlmSparqlPart *triple);
PlmSparqlPattern *plm_sparql_values (PlmSparql *sparql, const PlmSparqlValues *values);
PlmSparqlPattern *plm_sparql_group (PlmSparql *sparql, const PlmSparqlGroup *group);
PlmSparqlPattern *plm_sparql_filter (PlmSparql *sparql, PlmSparqlPattern *pattern,
                                     const PlanariumExpression *condition);
PlmSparqlPattern *plm_sparql_bind (PlmSparql *sparql, PlmSparqlPattern *pattern, PlmSparqlItem item);
PlmSparqlPattern *plm_sparql_subselect (PlmSparql *sparql, const PlmSparqlSelect *select);
PlmStatement *plm_sparql_statement (PlmSparql *sparql, const PlmSparqlSelect *select);

static inline PlanariumArg
plm_sparql_null (const PlmSparql *sparql)
{
  return planarium_pool_constant (sparql->pool, PLANARIUM_VALUE_NULL, NULL);
}
