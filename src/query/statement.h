/* A parsed text: the query, and how its answer is to be presented. */
#pragma once

#include "base/modules/context.h"
#include "query/form/query.h"
#include <planarium/derived.h>

/* Stated limits, far above real use. They keep the recursion of every later phase shallow. */
enum
{
  PLM_MAX_QUERY_BYTES = 1 << 20,
  PLM_MAX_NESTING = 200,
  PLM_MAX_WRITTEN_ATOMS = 1000, /* see form/nest.h */
  PLM_MAX_VARIABLES = 3000,
  PLM_MAX_OPERANDS = 1000,
};

/* A bag is a set with hidden columns: only the first @n_columns of the head are shown. */
typedef struct
{
  const PlanariumQuery *query;
  guint n_columns;
  const char *const *columns;
  gboolean asks; /* the answer is whether there is a row */
  guint n_sort_keys;
  const PlanariumSortKey *sort_keys;
  gboolean sorted;  /* the query has sorted its rows, and the one key is their position */
  gboolean limited; /* it shows only @limit rows, which may be PLANARIUM_NO_LIMIT, after the first @skip */
  guint64 skip, limit;
} PlmStatement;

/* How many rows of its query will do, whichever they are; or PLANARIUM_NO_LIMIT. */
guint64 plm_statement_wanted (const PlmStatement *statement);

/* The query whose rows are counted, if that number is the whole answer. Otherwise NULL. */
const PlanariumQuery *plm_statement_counted (const PlmStatement *statement);

/* One that shows every row and column of @query. It lives in the pool's arena. */
const PlmStatement *plm_statement_new (const PlanariumQuery *query);

/* What a parser is given. */
typedef struct
{
  PlanariumContext *context; /* takes the warnings */
  PlanariumPool *pool;
  const PlanariumGraph *graph; /* resolves names; may be NULL */
  const char *text;
  PlmPlace place;                /* where the text starts */
  const char *const *parameters; /* for Cypher, each as NAME=JSON; ends in NULL, and may be NULL */
} PlmSource;

/* Recognizes the dialect, and parses. The result lives in the pool's arena. */
const PlmStatement *plm_parse (const PlmSource *source, GError **error);
