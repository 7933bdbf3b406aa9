/* Stored rows: views, and the inputs of joins. They are distinct and sorted, and lie column by column. */
#pragma once

#include "runtime/stream.h"

typedef struct
{
  guint n_columns;
  guint32 n_rows;
  PlanariumTerm **columns;
} PlmRelation;

/* Gathers rows, from any number of streams, into a relation. */
typedef struct PlmCollector
{
  PlmExecution *execution;
  guint width; /* the columns, but at least one */
  guint n_columns;
  gsize n_rows, capacity;
  PlanariumTerm *cells;      /* row by row */
  struct PlmCollector *more; /* the rows that plm_collector_gather() has left where its threads put them */
} PlmCollector;

PlmCollector *plm_collector_new (PlmExecution *execution, guint n_columns);

/* Runs @stream, and adds the values of its @registers in each row. */
void plm_collector_run (PlmCollector *collector, PlmStream *stream, const guint *registers);

/* Room for @n more rows, which the caller fills. NULL, with the limits stopped, if memory is short. */
PlanariumTerm *plm_collector_extend (PlmCollector *collector, gsize n);

/* Adds one row to the collector @data. It is a PlanariumRowVisitor. */
void plm_collector_add (const PlanariumTerm *row, gpointer data);

/* The rows so far, in all its pieces. */
gsize plm_collector_count (const PlmCollector *collector);

/* Sorts, and removes duplicates. O(rows × columns). The relation lives as long as the execution. */
const PlmRelation *plm_collector_finish (PlmCollector *collector);

/* The sorting of plm_collector_finish(), into an empty relation with room for all @n_rows. It stays empty if a limit is
 * reached. */
void plm_relation_fill (PlmRelation *relation, const PlmCollector *collector, gsize n_rows);

/* Runs @stream, and stores these of its @columns. */
const PlmRelation *plm_relation_store (PlmStream *stream, const PlanariumArg *columns, guint n);

/* Its rows under the names @columns, grouped, with the last column open. */
PlmStream *plm_relation_scan (PlmExecution *execution, const PlmRelation *relation, const PlanariumArg *columns);

/* As plm_index_init(), on all threads. */
void plm_execution_index (PlmExecution *execution, PlmIndex *index, const guint32 *keys, guint32 n, gsize budget);

/* An index on its first column; the targets are its last. */
const PlmAdjacency *plm_relation_adjacency (PlmExecution *execution, const PlmRelation *relation);

/* Emits the @rows as slices over the last column, with the columns from @first on in their @registers (by column). */
void plm_relation_emit (const PlmRelation *relation, PlmRange rows, guint first, const guint *registers,
                        PlmStage *stage);

/* The distinct rows of these @columns of @stream, which it runs and stores, with @open (if it is among them) open. */
PlmStream *plm_stream_regroup (PlmStream *stream, const PlanariumArg *columns, guint n, PlanariumArg open);

/* The same in steps, for several streams with the same number of columns. @open is the position of a column, or −1. */
void plm_collector_gather (PlmCollector *collector, PlmStream *stream, gint open);
PlmStream *plm_collector_scan (PlmCollector *collector, const PlanariumArg *columns, gint open);
