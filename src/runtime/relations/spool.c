#include "runtime/relations/spool.h"

#include "base/memory/bitset.h"
#include "runtime/chunk.h"

#include <string.h>

/* A record on a tape is a chunk: the numbers of its rows and heads, the registers of the heads, the values and the
 * owners. With one head it is a slice, and needs no owners. */
enum
{
  HEADER = 2
};

static inline gsize
record_size (guint32 n, guint32 n_heads, guint n_registers)
{
  return HEADER + (gsize) n_registers * n_heads + (gsize) n * (n_heads > 1 ? 2 : 1);
}

/* Its heads have @n_registers, the unused first among them. */
static inline PlmChunk
read_record (const PlanariumTerm *cells, guint n_registers)
{
  const PlanariumTerm *values = cells + HEADER + (gsize) n_registers * cells[1];

  return (PlmChunk){ .heads = cells + HEADER,
                     .stride = cells[1],
                     .n_heads = cells[1],
                     .n = cells[0],
                     .owners = values + cells[0],
                     .values = values };
}

typedef struct
{
  PlmStage stage;
  const guint *registers; /* by register of a head */
  guint n_registers;
  guint watched; /* the register whose values are seen */
  PlanariumTerm end;
  guint64 *all_seen;
  GPtrArray *all_records;

  /* The thread's own: */
  PlmCollector *tape;
  guint64 *seen;
  PlmBuffer watched_values;
} Recorder;

static void
start_tape (PlmStage *stage)
{
  Recorder *recorder = (Recorder *) stage;

  recorder->tape = plm_collector_new (stage->worker->execution, 1);
  recorder->seen = planarium_arena_make (stage->worker->arena, guint64, plm_bitset_words (recorder->end));
}

static inline void
see (Recorder *recorder, const PlanariumTerm *values, guint32 n)
{
  for (guint32 i = 0; i < n; i++)
    if (values[i] < recorder->end && !plm_bitset_has (recorder->seen, values[i]))
      plm_bitset_add (recorder->seen, values[i]);
}

static inline void
record (Recorder *recorder, const PlmChunk *chunk, guint varying)
{
  PlmWorker *worker = recorder->stage.worker;
  guint32 n_heads = chunk->n_heads;
  PlanariumTerm *cells = plm_collector_extend (recorder->tape, record_size (chunk->n, n_heads, recorder->n_registers));

  if (cells == NULL)
    {
      plm_worker_poll (worker);
      return;
    }
  *cells++ = chunk->n;
  *cells++ = n_heads;
  for (guint r = PLM_NO_REGISTER + 1; r < recorder->n_registers; r++)
    for (guint32 head = 0, from = recorder->registers[r]; head < n_heads; head++)
      cells[r * n_heads + head] = from < varying ? chunk->heads[from * chunk->stride + head] : worker->row[from];
  cells += (gsize) recorder->n_registers * n_heads;
  memcpy (cells, chunk->values, chunk->n * sizeof *cells);
  if (n_heads > 1)
    memcpy (cells + chunk->n, chunk->owners, chunk->n * sizeof *cells);
}

static void
record_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  Recorder *recorder = (Recorder *) stage;

  record (recorder, &(PlmChunk){ .n_heads = 1, .n = n, .values = values }, 0);
  if (recorder->watched == stage->open)
    see (recorder, values, n);
  else
    see (recorder, &stage->worker->row[recorder->watched], 1);
}

static void
record_chunk (PlmStage *stage, const PlmChunk *chunk)
{
  Recorder *recorder = (Recorder *) stage;
  PlanariumTerm *watched = plm_buffer_reserve (&recorder->watched_values, stage->worker, chunk->n, 0);

  record (recorder, chunk, stage->open);
  plm_chunk_read (chunk, stage, recorder->watched, (PlmRange){ 0, chunk->n }, watched, 1);
  see (recorder, watched, chunk->n);
}

static void
hand_in (PlmStage *stage)
{
  Recorder *recorder = (Recorder *) stage;
  PlanariumTerm *cells = recorder->tape->cells;

  stage->work.bytes_kept += recorder->tape->n_rows * sizeof *cells;
  for (gsize at = 0; at < recorder->tape->n_rows; at += record_size (cells[at], cells[at + 1], recorder->n_registers))
    g_ptr_array_add (recorder->all_records, cells + at);
  for (gsize w = 0; w < plm_bitset_words (recorder->end); w++)
    recorder->all_seen[w] |= recorder->seen[w];
}

typedef struct
{
  PlmStage stage;
  const GPtrArray *records;
  guint n_registers;
} Player;

static void
play (PlmStage *stage, guint32 begin, guint32 end)
{
  const Player *player = (const Player *) stage;

  for (guint32 i = begin; i < end; i++)
    {
      PlmChunk chunk = read_record (player->records->pdata[i], player->n_registers);

      if (!plm_worker_tick (stage->worker, chunk.n))
        return;
      if (chunk.n_heads > 1)
        plm_stage_emit_chunk (stage, &chunk);
      else
        {
          plm_chunk_load (&chunk, 0, player->n_registers, stage->worker->row);
          plm_stage_emit (stage, chunk.values, chunk.n);
        }
    }
}

PlmStream *
plm_stream_spool (PlmStream *stream, PlanariumArg column, guint64 *seen, PlanariumTerm end)
{
  PlanariumArena *arena = stream->execution->arena;
  guint *registers = planarium_arena_make (arena, guint, stream->n_columns + 1), n = PLM_NO_REGISTER + 1;
  PlanariumArg *columns = planarium_arena_make (arena, PlanariumArg, stream->n_columns + 1), open = PLM_ANY_COLUMN;

  for (guint c = 0; c < stream->n_columns; c++)
    if (stream->registers[c] == stream->open)
      open = stream->columns[c];
    else
      {
        columns[n] = stream->columns[c];
        registers[n++] = stream->registers[c];
      }

  Recorder recorder = { .stage = { .push = record_slice,
                                   .push_chunk = open != PLM_ANY_COLUMN ? record_chunk : NULL,
                                   .start = start_tape,
                                   .finish = hand_in },
                        .registers = registers,
                        .n_registers = n,
                        .watched = plm_stream_register (stream, column),
                        .end = end,
                        .all_records = planarium_arena_list (arena) };
  recorder.all_seen = seen;
  plm_stream_run (stream, &recorder.stage, sizeof recorder);

  Player player = { .stage.scan = play, .records = recorder.all_records, .n_registers = n };
  PlmStream *replay = plm_stream_new (stream->execution, &player.stage, sizeof player, player.records->len);
  for (guint r = PLM_NO_REGISTER + 1; r < n; r++)
    plm_stream_add_column (replay, columns[r]);
  if (open != PLM_ANY_COLUMN)
    replay->open = plm_stream_add_column (replay, open);
  plm_stream_keep (replay, stream->columns, stream->n_columns);
  replay->grouping = stream->grouping == PLM_GROUPED || stream->whole ? PLM_GROUPED : PLM_GROUPED_NOT;
  return replay;
}

PlmStream *
plm_stream_share_out (PlmStream *stream)
{
  PlmExecution *execution = stream->execution;

  if (execution->context->threads == 1 || execution->evaluator->limited != NULL || !plm_stream_is_solo (stream)
      || stream->n_columns != 1)
    return stream;

  PlmCollector *list = plm_collector_new (execution, 1);
  plm_collector_run (list, stream, stream->registers);
  return plm_stream_list (execution, stream->columns[0], list->cells, (guint32) list->n_rows);
}
