/* The answer of a statement: its query's rows after sorting and LIMIT, without the hidden columns.
 * Rows pass through. They are kept only to be sorted. */
#pragma once

#include "query/statement.h"
#include "runtime/stream.h"

typedef struct
{
  PlanariumRowVisitor visit; /* gets each row, from one thread at a time; may be NULL */
  gpointer data;
  /* Runs a stream whose rows need no sorting or limit, in place of @visit, and returns their number. There is then no
   * checksum. May be NULL. */
  guint64 (*consume) (PlmStream *stream, gpointer data);

  guint64 count;
  guint64 checksum; /* the sum over the rows of a mix of their terms' hashes */

  /*< private >*/
  const PlmStatement *statement;
  PlmEvaluator *evaluator;
  guint64 skipped;
  GArray *kept;
  GMutex lock;
} PlmAnswer;

void plm_answer_begin (PlmAnswer *answer, const PlmStatement *statement, PlmEvaluator *evaluator);

/* These take rows of the query: one, or all of a stream. */
void plm_answer_add (const PlanariumTerm *row, gpointer answer);
void plm_answer_drain (PlmAnswer *answer, PlmStream *stream);

void plm_answer_end (PlmAnswer *answer);

/* Sixteen hexadecimal digits. */
char *plm_format_checksum (guint64 checksum);
