#include "operators/wavefront/search/bundle.h"

#include <string.h>

/* Searches with many starts are run before the bundle is full. */
enum
{
  MANY_STARTS = 1 << 16
};

static inline PlanariumTerm *
column (const PlmBundle *bundle, guint r)
{
  return bundle->heads + (gsize) r * (PLM_MAX_BUNDLE + 1);
}

static void
start_bundle (PlmStage *stage)
{
  PlmBundle *bundle = (PlmBundle *) stage;

  bundle->heads =
      planarium_arena_make (stage->worker->arena, PlanariumTerm, (gsize) (PLM_MAX_BUNDLE + 1) * bundle->end_register);
  bundle->first_start = column (bundle, PLM_NO_REGISTER); /* which no search has a value for */
  bundle->starts = column (bundle, bundle->start_register);
  bundle->ends = bundle->bound_register != PLM_NO_REGISTER ? column (bundle, bundle->bound_register) : NULL;
  if (bundle->start != NULL)
    bundle->start (bundle);
}

static inline void
save (PlmBundle *bundle, guint search)
{
  const PlanariumTerm *row = bundle->stage.worker->row;

  for (guint r = PLM_NO_REGISTER + 1, end = bundle->end_register; r < end; r++)
    column (bundle, r)[search] = row[r];
}

/* Earlier stages are in the middle of their loops, and find their registers as they left them. */
static void
run_bundle (PlmStage *stage)
{
  PlmBundle *bundle = (PlmBundle *) stage;
  PlmChunk all = plm_bundle_chunk (bundle, (PlmRange){ 0, bundle->n });

  save (bundle, bundle->n);
  if (bundle->n > 0 && !stage->worker->stopped)
    bundle->run (bundle);
  plm_chunk_load (&all, bundle->n, bundle->end_register, stage->worker->row);
  bundle->n = 0;
}

/* How many of @wanted more searches fit. */
static inline guint32
room_for (const PlmBundle *bundle, guint32 wanted)
{
  return MIN (wanted, bundle->width - bundle->n);
}

static inline void
count_in (PlmBundle *bundle, guint32 n)
{
  bundle->n += n;
  if (bundle->n >= bundle->width || (bundle->shares && bundle->first_start[bundle->n] > MANY_STARTS))
    run_bundle (&bundle->stage);
}

static void
add_each_of_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  PlmBundle *bundle = (PlmBundle *) stage;

  for (guint32 done = 0, more; done < n; done += more)
    {
      more = room_for (bundle, n - done);
      for (guint r = PLM_NO_REGISTER + 1; r < bundle->end_register; r++)
        {
          PlanariumTerm *cells = column (bundle, r) + bundle->n, fixed = stage->worker->row[r];

          if (r == stage->open)
            memcpy (cells, values + done, more * sizeof *cells);
          else
            for (guint32 i = 0; i < more; i++)
              cells[i] = fixed;
        }
      count_in (bundle, more);
    }
}

static void
add_each_of_chunk (PlmStage *stage, const PlmChunk *chunk)
{
  PlmBundle *bundle = (PlmBundle *) stage;

  for (guint32 done = 0, more; done < chunk->n; done += more)
    {
      more = room_for (bundle, chunk->n - done);
      for (guint r = PLM_NO_REGISTER + 1; r < bundle->end_register; r++)
        plm_chunk_read (chunk, stage, r, (PlmRange){ done, done + more }, column (bundle, r) + bundle->n, 1);
      count_in (bundle, more);
    }
}

/* Appends the starts of @n searches that share. @first has the position of each among the @values, and one more. */
static inline void
add_starts (PlmBundle *bundle, const PlanariumTerm *values, const guint32 *first, guint32 n)
{
  guint32 *first_start = bundle->first_start + bundle->n, used = first_start[0], more = first[n] - first[0];
  PlanariumTerm *starts = plm_buffer_reserve (&bundle->shared_starts, bundle->stage.worker, (gsize) used + more, used);

  memcpy (starts + used, values + first[0], more * sizeof *starts);
  for (guint32 i = 1; i <= n; i++)
    first_start[i] = used + first[i] - first[0];
  bundle->starts = starts;
  count_in (bundle, n);
}

static void
add_slice (PlmStage *stage, const PlanariumTerm *values, guint32 n)
{
  PlmBundle *bundle = (PlmBundle *) stage;

  save (bundle, bundle->n);
  add_starts (bundle, values, (guint32[]){ 0, n }, 1);
}

static void
add_slices (PlmStage *stage, const PlmChunk *chunk)
{
  PlmBundle *bundle = (PlmBundle *) stage;
  PlmSlices slices = plm_chunk_sort (chunk, stage->worker, &bundle->sorted);
  PlmChunk firsts = { chunk->heads, chunk->stride, chunk->n_heads, slices.n, slices.heads, slices.values };

  for (guint32 done = 0, more; done < slices.n; done += more)
    {
      more = room_for (bundle, slices.n - done);
      for (guint r = PLM_NO_REGISTER + 1; r < bundle->end_register; r++)
        plm_chunk_read (&firsts, stage, r, (PlmRange){ done, done + more }, column (bundle, r) + bundle->n, 1);
      add_starts (bundle, slices.values, slices.first + done, more);
    }
}

static guint32
list_shared_starts (const PlmBundle *bundle, PlmRange searches, PlanariumTerm *starts, guint32 *owners)
{
  guint32 first = bundle->first_start[searches.begin], n_starts = bundle->first_start[searches.end] - first;
  const PlanariumTerm *all = bundle->starts + first;
  guint32 domain = bundle->matcher->domain, n = 0;

  /* First a 1 at the last start of each search, which spares a loop for each. */
  memset (owners, 0, n_starts * sizeof *owners);
  for (guint32 search = searches.begin; search < searches.end; search++)
    owners[bundle->first_start[search + 1] - first - 1] = 1;
  for (guint32 i = 0, search = searches.begin; i < n_starts; i++)
    {
      guint32 is_last = owners[i], start = starts[n] = all[i];

      owners[n] = search;
      n += start < domain;
      search += is_last;
    }
  return n;
}

guint32
plm_bundle_list_starts (const PlmBundle *bundle, PlmRange searches, PlanariumTerm *starts, guint32 *owners)
{
  const PlanariumTerm *all = bundle->starts;
  guint32 domain = bundle->matcher->domain;
  gsize n = 0;

  if (bundle->shares)
    return list_shared_starts (bundle, searches, starts, owners);
#pragma GCC unroll 4
  for (guint32 search = searches.begin; search < searches.end; search++)
    {
      PlanariumTerm start = starts[n] = all[search];

      owners[n] = search;
      n += start < domain;
    }
  return (guint32) n;
}

PlmStream *
plm_bundle_extend (PlmStream *seed, PlmNode node, PlmBundle *bundle, gsize size)
{
  const PlmWavefront *wave = plm_wavefront (node.op);
  gboolean checks = plm_wavefront_end_is_bound (wave);

  bundle->shares = plm_wavefront_shares_searches (wave);
  bundle->stage = (PlmStage){ .push = bundle->shares ? add_slice : add_each_of_slice,
                              .push_chunk = bundle->shares ? add_slices : add_each_of_chunk,
                              .start = start_bundle,
                              .flush = run_bundle,
                              .figures = plm_node_figures (node) };
  bundle->start_register = plm_stream_register (seed, wave->start);
  bundle->bound_register = checks ? plm_stream_register (seed, wave->end) : PLM_NO_REGISTER;

  /* What a check emits is in a column of no variable's. */
  bundle->end_register = plm_stream_add_column (seed, checks ? (PlanariumArg) wave->op.scope->n_variables : wave->end);
  plm_stream_add (seed, &bundle->stage, size);
  seed->open = bundle->end_register;
  seed->grouping = PLM_GROUPED;
  return seed;
}
