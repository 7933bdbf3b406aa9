/* A table's first rows as one delimiter splits them, and what they say of how the table was saved. */
#pragma once

#include "formats/layout.h"

enum
{
  PLM_SAMPLE_ROWS = 40
};

typedef struct
{
  PlmSpan line, rest, *cells;
  guint64 number, passed;
  guint width, n_words; /* up to its last filled cell, and its filled cells */
} PlmSampleRow;

typedef struct
{
  char delimiter;
  gboolean quoted;
  PlmSampleRow rows[PLM_SAMPLE_ROWS];
  guint n_rows;
  PlmSampleRow comment; /* the last one above the rows */
} PlmSample;

/* Of the data of @layout. The cells live in @arena. */
void plm_sample_take (PlmSample *sample, PlmArena *arena, const PlmLayout *layout, char delimiter, PlmSetting quotes);

/* Row @r as a header, or NULL if it is none. With @doubt, it is none if it could as well be an edge. */
const PlmHeader *plm_sample_header (const PlmSample *sample, PlmArena *arena, guint r, gboolean doubt);

/* Whether a row above the header could as well be data. */
gboolean plm_sample_looks_like_data (const PlmSampleRow *row, const PlmSampleRow *header);

/* For a table without a header: whether its first row looks like one all the same, and whether its three columns look
 * like source, target and a value, with no label in the middle. */
gboolean plm_sample_first_row_stands_out (const PlmSample *sample, PlmArena *arena);
gboolean plm_sample_has_targets_in_the_middle (const PlmSample *sample);

/* How well the delimiter splits the rows; 0 if not at all. */
guint plm_sample_merit (const PlmSample *sample, gboolean named_csv);
