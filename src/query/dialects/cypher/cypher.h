/* A fragment of openCypher, with the path patterns of GQL. What the files of its parser share. */
#pragma once

#include "query/dialects/bags/bag.h"
#include "query/form/query.h"
#include <planarium/walks.h>

typedef enum
{
  PLM_CYPHER_VALUE, /* of which nothing is known */
  PLM_CYPHER_NODE,
  PLM_CYPHER_EDGE,
  PLM_CYPHER_PATH,
  PLM_CYPHER_DATUM, /* a number, a text or a list */
} PlmCypherType;

typedef struct PlmElement PlmElement;

/* What a name stands for. */
typedef struct
{
  const char *name;
  const PlanariumExpression *value;
  PlmCypherType type;
  const PlmElement *repeat; /* within which alone it may be used, or NULL */
} PlmBinding;

typedef struct
{
  PlmTranslation *translation;
  PlmScanner *scanner;
  PlanariumPool *pool;
  PlmBag *bag;              /* the rows so far */
  GArray *scope;            /* of PlmBinding; a later one hides an earlier one */
  guint n_imported;         /* the first bindings, which a sub-query has from outside */
  PlanariumArg position;    /* of the rows, if they are sorted */
  gboolean has_ties;        /* a MATCH since then may have given several rows one position */
  GArray *aggregates;       /* of PlmBagAggregate; NULL where none may stand */
  const PlmElement *repeat; /* whose conditions are being read, or NULL */
} PlmCypher;

/* Words. Those that return a boolean or NULL leave the cursor where it is if it is at something else. */

gboolean plm_cypher_keyword (PlmScanner *scanner, const char *keyword);
void plm_cypher_expect_keyword (PlmScanner *scanner, const char *keyword);
const char *plm_cypher_name (PlmScanner *scanner);

/* Moves past one word, or past a bracket with all that it holds. */
void plm_cypher_skip (PlmScanner *scanner);

/* Fails at the cursor: by name if something that we lack begins there, and else as "expected @what". */
void plm_cypher_unexpected (PlmScanner *scanner, const char *what);

/* Whether the text, from its first word on, is Cypher. */
gboolean plm_cypher_recognizes (PlmScanner *scanner);

/* A number, a text, a truth value, null, or a parameter; or NULL. */
const PlanariumExpression *plm_cypher_literal (PlmCypher *cypher);

/* Expressions */

/* The binding of @name, or NULL. It moves when another is added. */
const PlmBinding *plm_cypher_find (const PlmCypher *cypher, const char *name);

const PlanariumExpression *plm_cypher_expression (PlmCypher *cypher);

/* Refuses @expression, which stands at @where, if it can be no truth value. Returns it. */
const PlanariumExpression *plm_cypher_condition (PlmCypher *cypher, const char *where,
                                                 const PlanariumExpression *expression);

/* What is known of @expression without a graph. */
PlmCypherType plm_cypher_type (const PlmCypher *cypher, const PlanariumExpression *expression);
gboolean plm_cypher_may_hold_edge (const PlmCypher *cypher, const PlanariumExpression *expression);

typedef enum
{
  PLM_CYPHER_PLAIN = 1 << 0, /* integers and fractions */
  PLM_CYPHER_WHOLE_FLOATS = 1 << 1,
  PLM_CYPHER_ANY_NUMBERS = PLM_CYPHER_PLAIN | PLM_CYPHER_WHOLE_FLOATS
} PlmCypherNumbers;

/* The numbers that @expression may give, also within a list. Those of a variable are noted when it is made. */
PlmCypherNumbers plm_cypher_numbers (const PlmCypher *cypher, const PlanariumExpression *expression);
void plm_cypher_note_numbers (PlmCypher *cypher, PlanariumArg variable, PlmCypherNumbers numbers);

/* A variable that holds what @variable does, as a key: 1.0 is 1 there. */
PlanariumArg plm_cypher_key (PlmCypher *cypher, PlanariumArg variable);

/* Says that @variable, which is new, is @value. */
void plm_cypher_define (PlmCypher *cypher, PlanariumArg variable, const PlanariumExpression *value);

/* A variable that holds @value. */
PlanariumArg plm_cypher_variable (PlmCypher *cypher, const PlanariumExpression *value);

/* Reads a key, and returns that property of @owner. */
const PlanariumExpression *plm_cypher_property (PlmCypher *cypher, PlanariumArg owner);

/* After the first colon. They read `A:B` or `A|B`: as a test on @owner, or as the labels of edges. */
const PlanariumExpression *plm_cypher_node_labels (PlmCypher *cypher, PlanariumArg owner);
GPtrArray *plm_cypher_edge_labels (PlmCypher *cypher);

/* Keeps the rows for which @condition, which may be NULL, holds. */
void plm_cypher_filter (PlmCypher *cypher, const PlanariumExpression *condition);

/* Patterns */

typedef enum
{
  PLM_ELEMENT_NODE,
  PLM_ELEMENT_EDGE,
  PLM_ELEMENT_REPEAT
} PlmElementKind;

/* Nodes take turns with edges or repeats. An edge with a quantifier is a repeat of one edge. */
struct PlmElement
{
  PlmElementKind kind;
  PlanariumArg variable; /* of a repeat, its path */
  gboolean is_new;       /* no earlier element or clause has the variable */

  GPtrArray *labels; /* of an edge; empty for any */
  gboolean directions[2];

  GPtrArray *round; /* of a repeat: the elements of one round, */
  PlmBag *rounds;   /* and the bag to which their variables belong */
  guint min, max;
  gboolean is_matched; /* that bag has its atoms */

  /* Conditions may speak of later elements, so they are skipped at first, and read when the whole pattern is known. */
  const char *properties_at, *where_at;
  const PlanariumExpression *condition;
};

typedef struct
{
  const char *where;
  const char *name; /* of the path, or NULL */
  GPtrArray *elements;
  PlmElement whole; /* has the condition of brackets around it all */
  PlanariumPathMode mode;
  PlanariumSelector selector;
  guint64 k;
  gboolean is_function; /* it is written as shortestPath() or allShortestPaths() */
} PlmPathPattern;

/* Whether a node, and an edge or a repeat, begin at the cursor. */
gboolean plm_cypher_at_pattern (PlmScanner *scanner);

/* Reads one path pattern, and declares its variables. Unless it @may_name, it has only those that are known. */
PlmPathPattern *plm_cypher_path_pattern (PlmCypher *cypher, gboolean may_name);
void plm_cypher_read_conditions (PlmCypher *cypher, PlmPathPattern *pattern);

/* Adds the @patterns of one MATCH to the bag. */
void plm_cypher_add_patterns (PlmCypher *cypher, const GPtrArray *patterns, gboolean different_edges);

/* The path of a pattern that was added. */
const PlanariumExpression *plm_cypher_path (PlmCypher *cypher, const GPtrArray *elements);

/* Clauses */

/* The columns of a RETURN. */
typedef struct
{
  GPtrArray *names;
  GArray *variables;
  gboolean may_limit;
  guint64 skip, limit; /* that are left to the statement, or 0 and PLANARIUM_NO_LIMIT */
} PlmReturned;

/* What follows WITH or, given @returned, RETURN. */
void plm_cypher_projection (PlmCypher *cypher, PlmReturned *returned);

/* Whether there is a match for the pattern at the cursor or, with @braced, for what stands in an EXISTS. */
const PlanariumExpression *plm_cypher_exists (PlmCypher *cypher, gboolean braced);
