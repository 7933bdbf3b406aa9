/* A stream's slices, kept as they came, to be played again. Unlike a relation it is not sorted, and stays factored. */
#pragma once

#include "runtime/relations/relation.h"

/* Whether one thread would run all of @stream. */
static inline gboolean
plm_stream_is_solo (const PlmStream *stream)
{
  return stream->n_items <= 1 || stream->whole;
}

/* The rows of @stream, so that threads can divide them. If it is solo and has one column, it is run for that. */
PlmStream *plm_stream_share_out (PlmStream *stream);

/* Runs @stream, and returns one that gives the same slices. The values of @column are added to the bitset @seen,
 * if they are below @end. */
PlmStream *plm_stream_spool (PlmStream *stream, PlanariumArg column, guint64 *seen, PlanariumTerm end);
