/* A sheaf is many short batches at once. Where sources have two or three targets each, a call and a loop for each would
 * spend their time on mispredicted branches; the loops over a sheaf are long, and hardly branch. */
#pragma once

#include "exec/stream.h"

/* The registers below the open one have a value for each head. A row is a head, and a value for the open register. */
struct PlmSheaf
{
  const PlmTerm *heads; /* register r of head h is at r * @stride + h */
  gsize stride;
  guint32 n_heads, n;
  const guint32 *owners; /* the head of each row, in any order */
  const PlmTerm *values;
};

/* Passes @sheaf on whole or, if the next stage takes no sheaves, head by head. It changes the worker's registers. */
void plm_stage_emit_sheaf (PlmStage *stage, const PlmSheaf *sheaf);

/* Sets the registers below @open in @row to those of one @head. */
static inline void
plm_sheaf_load (const PlmSheaf *sheaf, guint32 head, guint open, PlmTerm *row)
{
  for (guint r = PLM_NO_REGISTER + 1; r < open; r++)
    row[r] = sheaf->heads[r * sheaf->stride + head];
}

/* Writes register @r of some @rows of a sheaf that @stage is given, to every @step-th of the @cells. */
void plm_sheaf_read (const PlmSheaf *sheaf, const PlmStage *stage, guint r, PlmRange rows, PlmTerm *cells, gsize step);

/* The batches of a sheaf: the @n heads that have rows, ascending, and the values of each. */
typedef struct
{
  guint32 n;
  const guint32 *heads;
  const guint32 *first; /* by batch, and one more */
  const PlmTerm *values;
} PlmBatches;

/* They lie in @buffer. O(heads + rows). */
PlmBatches plm_sheaf_sort (const PlmSheaf *sheaf, PlmWorker *worker, PlmBuffer *buffer);
