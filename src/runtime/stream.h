/* Streams: how rows flow from operator to operator without being stored.
 *
 * A stream is a source and a chain of stages. Each thread has its own copy of the chain and its own row of registers.
 * What a stage passes on is a slice: the registers as they stand, and a list of values for one of them, the open
 * register. So a source with its thousand targets costs one call, and the targets are never copied.
 * Sources with few targets travel together, in a chunk: see chunk.h. */
#pragma once

#include "plan/plan.h"
#include "query/values/terms.h"

/* No wish: any column may be the open one. */
#define PLM_ANY_COLUMN G_MININT32

typedef struct PlmMonitor PlmMonitor;

/* One run of a plan. */
struct PlmExecution
{
  PlmEvaluator *evaluator;
  PlanariumContext *context;
  PlanariumPool *pool;
  const PlanariumGraph *graph;
  PlanariumArena *arena; /* for what dies with the run */
  GHashTable *views;     /* query → PlmRelation */
  PlmFigures *figures;   /* of the operator that is being opened, which gets the work that is done meanwhile */
  guint64 max_walks;     /* the run stops once it has more; 0 for no such budget */
  guint64 walks;
  guint64 search_budget;    /* the walks after which a search may stop short, as some of the rows will do; or 0 */
  GHashTable *shared_views; /* as @views, but stored for a whole batch; or NULL */
  int enough;               /* set atomically, by a consumer that needs no more rows or by the budget */
  struct PlmCrew *crew;
  PlmMonitor *monitor; /* may be NULL: see monitor.h */
};

static inline PlmTerms
plm_execution_terms (const PlmExecution *execution)
{
  return (PlmTerms){ execution->graph, execution->pool };
}

typedef struct
{
  const PlanariumTerm *terms;
  guint32 n;
} PlmTermList;

/* For work that an operator does as it opens, outside any stage. */
static inline void
plm_execution_count (PlmExecution *execution, PlmWork work)
{
  if (execution->figures != NULL)
    plm_work_add (&execution->figures->work, work);
}

typedef struct PlmChunk PlmChunk;
typedef struct PlmStage PlmStage;

/* One thread's part in running a stream. */
typedef struct
{
  PlmExecution *execution;
  PlanariumArena *arena; /* dies when the stream has run */
  PlanariumTerm *row;
  PlmStage *stages;
  gint64 credit; /* the work until the limits are polled again */
  guint64 reported_walks;
  gboolean stopped;
  double busy_ms;               /* once it has run dry */
  struct PlmSchedule *hiring;   /* while it is up to this worker to start the other threads */
  struct PlmSchedule *schedule; /* NULL for one that runs no stream */
} PlmWorker;

gboolean plm_worker_poll (PlmWorker *worker);

/* Accounts for @work, and returns whether to go on. Every loop that can be long calls it. */
static inline gboolean
plm_worker_tick (PlmWorker *worker, guint64 work)
{
  worker->credit -= (gint64) work;
  return G_LIKELY (worker->credit > 0) || plm_worker_poll (worker);
}

/* Scratch space of one thread. It starts out as all zero, and grows in the worker's arena. */
typedef struct
{
  PlanariumTerm *terms;
  gsize capacity;
} PlmBuffer;

void plm_buffer_grow (PlmBuffer *buffer, PlmWorker *worker, gsize n, gsize kept);

/* Room for @n terms, of which the first @kept are as they were. */
static inline PlanariumTerm *
plm_buffer_reserve (PlmBuffer *buffer, PlmWorker *worker, gsize n, gsize kept)
{
  if (G_UNLIKELY (n >= buffer->capacity))
    plm_buffer_grow (buffer, worker, n, kept);
  return buffer->terms;
}

/* The head of a stage's struct. */
struct PlmStage
{
  /* Takes a slice of at least one value. The first stage has @scan instead, for a range of the stream's items. */
  void (*push) (PlmStage *stage, const PlanariumTerm *values, guint32 n);
  void (*scan) (PlmStage *stage, guint32 begin, guint32 end);
  void (*push_chunk) (PlmStage *stage, const PlmChunk *chunk); /* may be NULL */
  void (*start) (PlmStage *stage);                             /* on each thread's copy, before any row; may be NULL */
  void (*finish) (PlmStage *stage); /* on each copy in turn, after all rows, on the calling thread; may be NULL */
  void (*flush) (PlmStage *stage); /* on each copy's own thread, after its last slice; it may still emit; may be NULL */
  PlmFigures *figures;             /* gets the walks and the work; NULL for those of the operator that adds it */

  /* Set by the stream: */
  gsize size;
  guint open; /* the register that the values of incoming slices are for */
  PlmWorker *worker;
  PlmStage *next;
  guint64 walks, rows;
  PlmWork work;
  GPtrArray *ends;  /* the figures of the operators whose rows it emits, or NULL */
  PlmBuffer sorted; /* for a chunk that the next stage takes in slices */
};

static inline void
plm_stage_emit (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  stage->rows += n;
  if (n > 0)
    stage->next->push (stage->next, values, n);
}

/* A push that passes nothing on: the sink of a stream that is run for its effects. */
void plm_stage_discard (PlmStage *stage, const PlanariumTerm *values, guint32 n);

/* The open register of a stream whose slices are single rows. */
enum
{
  PLM_NO_REGISTER = 0
};

static inline void
plm_stage_emit_row (PlmStage *stage)
{
  plm_stage_emit (stage, &stage->worker->row[PLM_NO_REGISTER], 1);
}

typedef enum
{
  PLM_GROUPED_NOT,
  PLM_GROUPED_UNLESS_SPLIT, /* a single list, which threads would divide */
  PLM_GROUPED,              /* rows that differ only in the open register come in one slice */
} PlmGrouping;

struct PlmStream
{
  PlmExecution *execution;
  guint n_columns;
  const PlanariumArg *columns;
  const guint *registers; /* by column */
  guint open;             /* if it is no column's, slices are single rows */
  PlmGrouping grouping;
  guint32 chunk; /* how many items a thread takes at a time; 0 leaves that open */

  /*< private >*/
  GArray *row; /* the registers' first values */
  GPtrArray *stages;
  guint32 n_items;
  gboolean whole;
};

/* A stream without columns whose @source, a stage of @size bytes, scans @n_items. */
PlmStream *plm_stream_new (PlmExecution *execution, const PlmStage *source, gsize size, guint32 n_items);

/* Appends a copy of @stage, and returns that. The caller then says what it does to the columns and the open register.
 */
gpointer plm_stream_add (PlmStream *stream, const PlmStage *stage, gsize size);

/* The register of a column, or a new one that holds a constant. */
guint plm_stream_register (PlmStream *stream, PlanariumArg arg);

static inline gboolean
plm_stream_binds (const PlmStream *stream, PlanariumArg arg)
{
  return !planarium_is_variable (arg) || planarium_args_find (stream->columns, stream->n_columns, arg) >= 0;
}

/* Adds a column in a new register, which it returns. */
guint plm_stream_add_column (PlmStream *stream, PlanariumArg column);

/* Keeps just @columns, in that order. It removes no duplicates: the caller knows that none arise. */
void plm_stream_keep (PlmStream *stream, const PlanariumArg *columns, guint n);

/* Has the rows that the stream gives at this point added to those of @figures. */
void plm_stream_count_rows (PlmStream *stream, PlmFigures *figures);

/* Whether each slice is a whole group. Asking makes it so where that only takes not dividing a list. */
gboolean plm_stream_claim_groups (PlmStream *stream);

/* Appends @sink, and pushes every row through, on as many threads as the context allows. */
void plm_stream_run (PlmStream *stream, const PlmStage *sink, gsize size);

/* One row without columns. */
PlmStream *plm_stream_unit (PlmExecution *execution);

/* One column with the @n distinct @terms, which must outlive the stream. */
PlmStream *plm_stream_list (PlmExecution *execution, PlanariumArg column, const PlanariumTerm *terms, guint32 n);

/* One column with every term in @range. */
PlmStream *plm_stream_range (PlmExecution *execution, PlanariumArg column, PlmRange range);
