/* Finds the dialect of a text, and parses it. */

#include "query/dialects/native/native.h"

const PlanariumKind plm_kind_dialect = { .name = "dialect", .serves = "each reads the queries that it recognizes" };

static gboolean
is_written_in (const PlmScanner *start, const PlmDialect *dialect)
{
  g_auto (PlmScanner) scanner = *start;

  return dialect->recognizes != NULL && dialect->recognizes (&scanner);
}

static const PlmDialect *
find_dialect (const PlmScanner *start)
{
  const GPtrArray *modules =
      plm_registry_of_kind (plm_strategy_registry (start->source->context->strategy), &plm_kind_dialect);

  for (guint i = 0; i < modules->len; i++)
    if (is_written_in (start, modules->pdata[i]))
      return modules->pdata[i];
  return &plm_dialect_native;
}

const PlmStatement *
plm_parse (const PlmSource *source, GError **error)
{
  source->pool->limits = source->context->limits;

  g_auto (PlmScanner) scanner = plm_scanner_start (source);
  const PlmStatement *statement = scanner.error == NULL ? find_dialect (&scanner)->parse (&scanner) : NULL;

  return plm_scanner_finish (&scanner, error) ? statement : NULL;
}

const PlanariumQuery *
plm_statement_counted (const PlmStatement *statement)
{
  const PlanariumQuery *query = statement->query;
  const PlanariumDerived *derived =
      query->n_atoms == 1 && query->atoms->kind == PLANARIUM_ATOM_DERIVED ? query->atoms->derived : NULL;

  return derived != NULL && derived->n_keys == 0 && derived->n_aggregates == 1
                 && derived->aggregates->column == PLANARIUM_NO_COLUMN && statement->n_columns == 1
                 && query->head[0] == query->atoms->args[0]
             ? derived->body
             : NULL;
}
