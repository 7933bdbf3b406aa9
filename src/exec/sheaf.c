#include "exec/sheaf.h"

#include <string.h>

void
plm_sheaf_read (const PlmSheaf *sheaf, const PlmStage *stage, guint r, PlmRange rows, PlmTerm *cells, gsize step)
{
  const guint32 *owners = sheaf->owners + rows.begin;
  const PlmTerm *values = sheaf->values + rows.begin;
  gsize n = rows.end - rows.begin;

  if (r == stage->open)
    for (gsize i = 0; i < n; i++)
      cells[i * step] = values[i];
  else if (r > stage->open || r == PLM_NO_REGISTER)
    for (gsize i = 0; i < n; i++)
      cells[i * step] = stage->worker->row[r];
  else
    {
      const PlmTerm *column = sheaf->heads + r * sheaf->stride;

      for (gsize i = 0; i < n; i++)
        cells[i * step] = column[owners[i]];
    }
}

PlmBatches
plm_sheaf_sort (const PlmSheaf *sheaf, PlmWorker *worker, PlmBuffer *buffer)
{
  gsize room = (gsize) sheaf->n_heads + 1;
  guint32 *next = plm_buffer_reserve (buffer, worker, 3 * room + sheaf->n, 0);
  guint32 *heads = next + room, *first = heads + room, *values = first + room;
  guint32 n_rows = sheaf->n, n_heads = sheaf->n_heads, n = 0, end = 0;

  memset (next, 0, room * sizeof *next);
  for (guint32 i = 0; i < n_rows; i++)
    next[sheaf->owners[i]]++;
  for (guint32 head = 0; head < n_heads; head++)
    {
      guint32 size = next[head];

      heads[n] = head;
      first[n] = next[head] = end;
      n += size > 0;
      end += size;
    }
  first[n] = end;
  for (guint32 i = 0; i < n_rows; i++)
    values[next[sheaf->owners[i]]++] = sheaf->values[i];
  return (PlmBatches){ n, heads, first, values };
}

void
plm_stage_emit_sheaf (PlmStage *stage, const PlmSheaf *sheaf)
{
  PlmStage *next = stage->next;

  if (sheaf->n == 0)
    return;
  if (next->push_sheaf != NULL)
    {
      next->push_sheaf (next, sheaf);
      return;
    }

  PlmBatches batches = plm_sheaf_sort (sheaf, stage->worker, &stage->sorted);
  for (guint32 i = 0; i < batches.n && !stage->worker->stopped; i++)
    {
      plm_sheaf_load (sheaf, batches.heads[i], next->open, stage->worker->row);
      next->push (next, batches.values + batches.first[i], batches.first[i + 1] - batches.first[i]);
    }
}
