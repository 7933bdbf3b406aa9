#include "formats/sample.h"

#include "formats/numerals.h"

enum
{
  MAX_REMARKS = 1000,
  MAX_COLUMNS = 100000
};

static PlmSampleRow
keep_row (PlmArena *arena, const PlmRows *rows)
{
  guint width = MIN (rows->n_filled, MAX_COLUMNS);
  PlmSampleRow row = { rows->line,       rows->rest,   plm_arena_copy (arena, PlmSpan, rows->cells, width),
                       rows->place.line, rows->passed, width };

  for (guint c = 0; c < width; c++)
    {
      row.cells[c].text = plm_arena_memdup (arena, row.cells[c].text, row.cells[c].length);
      row.n_words += row.cells[c].length > 0;
    }
  return row;
}

/* Names in TSV may hold quotes. So quotes count only where a program put them around every cell of an early row. */
static gboolean
quotes_all_cells (const PlmSample *sample)
{
  for (guint r = 0; r < sample->n_rows; r++)
    {
      const PlmSampleRow *row = &sample->rows[r];
      guint n = 0;

      for (guint c = 0; c < row->width; c++)
        n += row->cells[c].length >= 2 && *row->cells[c].text == '"'
             && row->cells[c].text[row->cells[c].length - 1] == '"';
      if (row->n_words > 1 || r + 1 == sample->n_rows)
        return n == row->width;
    }
  return FALSE;
}

static void
read_rows (PlmSample *sample, PlmArena *arena, const PlmLayout *layout, char delimiter, gboolean quoted)
{
  PlmLayout trial = *layout;
  g_auto (PlmRows) rows;

  *sample = (PlmSample){ delimiter, quoted };
  trial.delimiter = delimiter;
  trial.quoted = quoted;
  plm_layout_start (&trial, "", &rows);
  for (guint n_remarks = 0; sample->n_rows < PLM_SAMPLE_ROWS && rows.rest.length > 0;)
    {
      g_autoptr (GError) error = NULL;

      /* A row with bad quotes still shows the delimiter. It is reported when the table is read. */
      if (!plm_rows_next (&rows, &error) && !g_error_matches (error, PLM_ERROR, PLM_ERROR_INPUT))
        return;
      if (!plm_rows_marked (&rows) || layout->comments == PLM_NO)
        sample->rows[sample->n_rows++] = keep_row (arena, &rows);
      else if (sample->n_rows == 0 && n_remarks++ < MAX_REMARKS)
        sample->comment = keep_row (arena, &rows);
    }
}

void
plm_sample_take (PlmSample *sample, PlmArena *arena, const PlmLayout *layout, char delimiter, PlmSetting quotes)
{
  read_rows (sample, arena, layout, delimiter, quotes == PLM_GUESS ? delimiter != '\t' : quotes == PLM_YES);
  if (quotes == PLM_GUESS && !sample->quoted && quotes_all_cells (sample))
    read_rows (sample, arena, layout, delimiter, TRUE);
}

static gboolean
same (PlmSpan a, PlmSpan b)
{
  return a.length == b.length && memcmp (a.text, b.text, a.length) == 0;
}

/* A sentence has spaces after its commas. */
gboolean
plm_sample_looks_like_data (const PlmSampleRow *row, const PlmSampleRow *header)
{
  gboolean prose = memmem (row->line.text, row->line.length, ", ", 2) != NULL
                   && memmem (header->line.text, header->line.length, ", ", 2) == NULL;

  return row->n_words == header->width && !prose;
}

/* `head next tail` names a source and a target, but it is an edge if `next` is the label of other rows. */
static gboolean
label_recurs (const PlmSample *sample, guint r, const PlmHeader *header)
{
  for (guint later = r + 1; header->width == 3 && header->headings[1].key != NULL && later < sample->n_rows; later++)
    if (sample->rows[later].width == 3 && same (sample->rows[later].cells[1], sample->rows[r].cells[1])
        && !same (sample->rows[later].line, sample->rows[r].line))
      return TRUE;
  return FALSE;
}

const PlmHeader *
plm_sample_header (const PlmSample *sample, PlmArena *arena, guint r, gboolean doubt)
{
  const PlmSampleRow *row = &sample->rows[r];
  const PlmHeader *header = plm_header_read (arena, row->cells, row->width);

  if (!plm_header_is_complete (header) || (doubt && label_recurs (sample, r, header)))
    return NULL;

  /* Any sentence splits at spaces, so there a header must be as wide as what follows it. */
  if (sample->delimiter == ' ' && r + 1 < sample->n_rows && sample->rows[r + 1].width != row->width)
    return NULL;
  for (guint above = 0; above < r && !plm_header_has_edges (header); above++)
    if (plm_sample_looks_like_data (&sample->rows[above], row))
      return NULL;
  return header;
}

/* Of the rows from @first to before @end. Weights such as `.8` and dates count too. */
static gboolean
has_only_numbers (const PlmSample *sample, guint column, guint first, guint end)
{
  g_autoptr (GString) number = g_string_new (NULL);

  for (const PlmSampleRow *row = sample->rows + first; row < sample->rows + end; row++)
    if (column >= row->width || row->cells[column].length == 0
        || !(plm_number_canonicalize (row->cells[column].text, row->cells[column].length, number)
             || plm_numerals_resemble (row->cells[column])))
      return FALSE;
  return first < end;
}

gboolean
plm_sample_first_row_stands_out (const PlmSample *sample, PlmArena *arena)
{
  const PlmSampleRow *row = sample->rows;
  const gint *columns = plm_header_read (arena, row->cells, row->width)->columns;
  g_autofree char *line = g_strndup (row->line.text, row->line.length);
  guint named = 0, above_numbers = 0;

  for (PlmRole role = 0; role < PLM_N_ROLES; role++)
    named += columns[role] >= 0;
  for (guint c = 0; c < row->width && sample->n_rows > 2; c++)
    above_numbers += has_only_numbers (sample, c, 1, sample->n_rows) && !has_only_numbers (sample, c, 0, 1);
  return named > 1 || above_numbers > 0
         || g_regex_match_simple ("^\\W*(s\\W+p\\W+o|h\\W+r\\W+t)\\W*$", line, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* How many rows have a cell in @column that a row has in @other: an earlier one, if the columns are the same. */
static guint
count_recurring (const PlmSample *sample, guint column, guint other)
{
  guint n = 0;

  for (guint r = 0; r < sample->n_rows; r++)
    for (guint s = 0; s < (column == other ? r : sample->n_rows); s++)
      if (same (sample->rows[r].cells[column], sample->rows[s].cells[other]))
        {
          n++;
          break;
        }
  return n;
}

gboolean
plm_sample_has_targets_in_the_middle (const PlmSample *sample)
{
  guint n = sample->n_rows;

  for (guint r = 0; r < n; r++)
    if (sample->rows[r].width != 3)
      return FALSE;
  if (has_only_numbers (sample, 2, 0, n))
    return has_only_numbers (sample, 0, 0, n) == has_only_numbers (sample, 1, 0, n) && n > 1;

  /* Labels recur more than nodes do, and are seldom sources. */
  return count_recurring (sample, 1, 0) > 0 && count_recurring (sample, 2, 2) > count_recurring (sample, 1, 1);
}

/* It counts that rows split at all, then evenly, then into a triple. Tabs are seldom there by chance, and win outright.
 */
guint
plm_sample_merit (const PlmSample *sample, gboolean named_csv)
{
  guint split = 0, even = 0;

  for (guint r = 0; r < sample->n_rows; r++)
    {
      split += sample->rows[r].width > 1;
      even += sample->rows[r].width == sample->rows[0].width;
    }
  if (split == 0
      || (sample->delimiter == '\t' && 2 * split >= sample->n_rows && (sample->rows[0].width > 2 || !named_csv)))
    return split > 0 ? G_MAXUINT : 0;
  return split * 4 + (even == sample->n_rows) * 2 + (sample->rows[0].width == 3 && sample->delimiter != ' ');
}
