/* The stored side of a join. */
#pragma once

#include "operators/class.h"

extern const PlmOperator plm_operator_join;

typedef struct
{
  const PlmRelation *relation; /* with the keys first */
  const PlmIndex *index;       /* on the first key, if there is one */
  guint n_keys;
  const PlanariumArg *columns;
  const guint *registers; /* by column, once bound */
} PlmJoinTable;

/* Runs and stores @stored, keyed by the columns that it shares with @other. If @last is among the rest, it comes last.
 */
PlmJoinTable plm_join_table_new (PlmExecution *execution, PlmNode stored, const PlmOp *other, PlanariumArg last);

/* Finds the keys among the columns of @stream, and adds the other columns to it. */
void plm_join_table_bind (PlmJoinTable *table, PlmStream *stream);

/* Those of the @rows with the first key of @row that have its other keys too. */
static inline PlmRange
plm_join_table_narrow (const PlmJoinTable *table, const PlanariumTerm *row, PlmRange rows)
{
  for (guint c = 1; c < table->n_keys && rows.begin < rows.end; c++)
    {
      PlanariumTerm key = row[table->registers[c]];

      rows.begin = (guint32) plm_lower_bound (table->relation->columns[c], rows.begin, rows.end, key);
      if (key != PLANARIUM_NONE)
        rows.end = (guint32) plm_lower_bound (table->relation->columns[c], rows.begin, rows.end, key + 1);
    }
  return rows;
}

/* The rows that match the keys in @row. */
static inline PlmRange
plm_join_table_find (const PlmJoinTable *table, const PlanariumTerm *row)
{
  return plm_join_table_narrow (table, row,
                                table->n_keys > 0 ? plm_index_find (table->index, row[table->registers[0]])
                                                  : (PlmRange){ 0, table->relation->n_rows });
}

/* A stage that looks each row up in a table. Its struct begins with this one. Where the table has left the caches, rows
 * wait until they make a block, whose look-ups then wait for memory together. */
typedef struct PlmProbe PlmProbe;

struct PlmProbe
{
  PlmStage stage;
  PlmJoinTable table;
  gboolean pads; /* a row without a match is emitted with nulls, and counts as one walk */

  /* Called with the row in the registers. NULL emits the @matches. */
  void (*visit) (PlmProbe *probe, PlmRange matches);

  /*< private >*/
  guint n_registers;
  guint32 n_waiting;
  PlmBuffer waiting;
};

/* The table is bound already. The last of its columns becomes the open one. */
void plm_stream_probe (PlmStream *stream, PlmProbe *probe, gsize size);
