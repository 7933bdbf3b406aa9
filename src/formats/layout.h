/* Works out, from a table's first rows, how it was saved: its delimiter, its quotes and its header. */
#pragma once

#include "formats/header.h"
#include "formats/load.h"
#include "formats/rows.h"

extern const PlmReader plm_reader_tables;

/* A setting that is normally guessed. */
typedef enum
{
  PLM_GUESS,
  PLM_YES,
  PLM_NO
} PlmSetting;

typedef struct
{
  PlmSpan data;   /* the text after the header */
  guint64 passed; /* the lines before it */
  char delimiter;
  gboolean quoted;
  PlmSetting comments, decimal_commas, guards;
  const PlmHeader *header;
  PlmSpan header_line; /* empty if the header is not the file's own */
  const char *label;   /* for rows that have none */
} PlmLayout;

/* What the layout points to lives in @arena. */
gboolean plm_layout_find (const PlmInput *input, PlmArena *arena, PlmLayout *layout, GError **error);

/* Starts @rows on the data. */
void plm_layout_start (const PlmLayout *layout, const char *path, PlmRows *rows);
