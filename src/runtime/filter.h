/* The stage that operators filter rows with. */
#pragma once

#include "runtime/condition.h"
#include "runtime/stream.h"

/* A stage that passes on the rows for which @keeps is true. Its struct begins with this one. */
typedef struct PlmFilter PlmFilter;

struct PlmFilter
{
  PlmStage stage;
  gboolean (*keeps) (PlmFilter *filter, const PlanariumTerm *row);
  /* For speed; may be NULL. Given the registers of @n rows, column by column, it lists those that it keeps. */
  guint32 (*sift) (PlmFilter *filter, const PlanariumTerm *columns, guint32 n, guint32 *kept);
  gboolean reads_open;          /* if not, one test settles a slice */
  gboolean counts;              /* each row that it keeps is an edge walk */
  guint probes, property_reads; /* the work of one test */

  /* Set by plm_stream_filter(): */
  const guint *registers;
  guint n_registers;
  PlmBuffer scratch;
};

/* @keeps reads the @n @registers. */
void plm_stream_filter (PlmStream *stream, PlmFilter *filter, gsize size, const guint *registers, guint n);

/* Keeps the rows that pass a filter atom. */
void plm_stream_select (PlmStream *stream, const PlanariumAtom *filter);

/* Lets the last stages, which are the selections that count for these @figures, pass on just a few rows of a slice. */
void plm_stream_select_any (PlmStream *stream, const PlmFigures *figures);

/* The properties and labels that @condition names, which are counted as read by each test. It may be NULL. */
guint plm_count_properties (const PlanariumExpression *condition);
