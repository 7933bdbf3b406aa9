#include "query/statement.h"

const PlmStatement *
plm_statement_new (const PlanariumQuery *query)
{
  PlanariumArena *arena = query->pool->arena;
  const char **columns = planarium_arena_make (arena, const char *, query->n_head);
  PlmStatement statement = { .query = query, .n_columns = query->n_head, .columns = columns };

  for (guint i = 0; i < query->n_head; i++)
    columns[i] = planarium_is_variable (query->head[i]) ? query->names[query->head[i]] : "";
  return planarium_arena_copy (arena, PlmStatement, &statement, 1);
}

guint64
plm_statement_wanted (const PlmStatement *statement)
{
  return statement->limited && statement->n_sort_keys == 0 && statement->limit < PLANARIUM_NO_LIMIT - statement->skip
             ? statement->skip + statement->limit
             : PLANARIUM_NO_LIMIT;
}
