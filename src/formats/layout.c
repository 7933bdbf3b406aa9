/* A header settles everything, so each delimiter is tried for one. Failing that, the table continues another or is a
 * plain list of edges, and the delimiter is the one that splits the most rows. */

#include "formats/layout.h"

#include "base/encoding.h"
#include "base/text.h"

#include <string.h>

enum
{
  SAMPLE_ROWS = 40,
  SAMPLE_REMARKS = 1000,
  MAX_COLUMNS = 100000
};

static const char delimiters[] = "\t,;| ";
static const char *const delimiter_names[] = { "tab", "comma", "semicolon", "bar", "space", "auto", NULL };
static const char *const answers[] = { "auto", "yes", "no", NULL };

typedef struct
{
  PlmSpan line, rest, *cells;
  guint64 number, passed;
  guint width, n_words; /* up to its last filled cell, and its filled cells */
} Row;

/* The first rows, as one delimiter splits them. */
typedef struct
{
  char delimiter;
  gboolean quoted;
  Row rows[SAMPLE_ROWS];
  guint n_rows;
  Row comment; /* the last one above the rows */
} Sample;

typedef struct
{
  const PlmInput *input;
  PlmArena *arena;
  PlmLayout *layout;
  guint delimiter; /* among delimiter_names */
  guint quotes, header;
  Sample samples[sizeof delimiters - 1];
  guint n_samples;
} Search;

void
plm_layout_start (const PlmLayout *layout, const char *path, PlmRows *rows)
{
  plm_rows_init (rows, path, layout->data, layout->delimiter, layout->quoted);
  rows->passed = layout->passed;
}

static const char *
option (const Search *search, const char *name)
{
  return plm_strategy_text (search->input->strategy, &plm_reader_tables.module, name);
}

static gboolean
choose (const Search *search, const char *name, const char *const *choices, guint *chosen, GError **error)
{
  const char *word = option (search, name);

  for (*chosen = 0; choices[*chosen] != NULL; ++*chosen)
    if (g_ascii_strcasecmp (choices[*chosen], word) == 0)
      return TRUE;

  g_autofree char *hint = plm_choice_hint (word, choices);
  return plm_fail (error, PLM_ERROR_INPUT, "tables.%s cannot be `%s`%s", name, word, hint);
}

static Row
keep_row (PlmArena *arena, const PlmRows *rows)
{
  guint width = MIN (rows->n_filled, MAX_COLUMNS);
  Row row = { rows->line,       rows->rest,   plm_arena_copy (arena, PlmSpan, rows->cells, width),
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
quotes_all_cells (const Sample *sample)
{
  for (guint r = 0; r < sample->n_rows; r++)
    {
      const Row *row = &sample->rows[r];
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
take_sample (Search *search, Sample *sample, char delimiter, gboolean quoted)
{
  g_auto (PlmRows) rows;

  *sample = (Sample){ delimiter, quoted };
  plm_layout_start (search->layout, search->input->path, &rows);
  rows.delimiter = delimiter;
  rows.quoted = quoted;
  for (guint n_remarks = 0; sample->n_rows < SAMPLE_ROWS && rows.rest.length > 0;)
    {
      g_autoptr (GError) error = NULL;

      /* A row with bad quotes still shows the delimiter. It is reported when the table is read. */
      if (!plm_rows_next (&rows, &error) && !g_error_matches (error, PLM_ERROR, PLM_ERROR_INPUT))
        return;
      if (!plm_rows_marked (&rows) || search->layout->comments == PLM_NO)
        sample->rows[sample->n_rows++] = keep_row (search->arena, &rows);
      else if (sample->n_rows == 0 && n_remarks++ < SAMPLE_REMARKS)
        sample->comment = keep_row (search->arena, &rows);
    }
}

static void
take_samples (Search *search)
{
  for (guint d = 0; delimiters[d] != '\0'; d++)
    if (search->delimiter == d || search->delimiter == strlen (delimiters))
      {
        Sample *sample = &search->samples[search->n_samples++];

        take_sample (search, sample, delimiters[d],
                     search->quotes == PLM_GUESS ? delimiters[d] != '\t' : search->quotes == PLM_YES);
        if (search->quotes == PLM_GUESS && !sample->quoted && quotes_all_cells (sample))
          take_sample (search, sample, delimiters[d], TRUE);
      }
}

static gboolean
same (PlmSpan a, PlmSpan b)
{
  return a.length == b.length && memcmp (a.text, b.text, a.length) == 0;
}

/* Whether a row above the header could as well be data. A sentence has spaces after its commas. */
static gboolean
looks_like_data (const Row *row, const Row *header)
{
  gboolean prose = memmem (row->line.text, row->line.length, ", ", 2) != NULL
                   && memmem (header->line.text, header->line.length, ", ", 2) == NULL;

  return row->n_words == header->width && !prose;
}

/* `head next tail` names a source and a target, but it is an edge if `next` is the label of other rows. */
static gboolean
label_recurs (const Sample *sample, guint r, const PlmHeader *header)
{
  for (guint later = r + 1; header->width == 3 && header->headings[1].key != NULL && later < sample->n_rows; later++)
    if (sample->rows[later].width == 3 && same (sample->rows[later].cells[1], sample->rows[r].cells[1])
        && !same (sample->rows[later].line, sample->rows[r].line))
      return TRUE;
  return FALSE;
}

static const PlmHeader *
header_at (Search *search, const Sample *sample, guint r)
{
  const Row *row = &sample->rows[r];
  const PlmHeader *header = plm_header_read (search->arena, row->cells, row->width);

  if (!plm_header_is_complete (header) || (search->header == PLM_GUESS && label_recurs (sample, r, header)))
    return NULL;

  /* Any sentence splits at spaces, so there a header must be as wide as what follows it. */
  if (sample->delimiter == ' ' && r + 1 < sample->n_rows && sample->rows[r + 1].width != row->width)
    return NULL;
  for (guint above = 0; above < r && !plm_header_has_edges (header); above++)
    if (looks_like_data (&sample->rows[above], row))
      return NULL;
  return header;
}

static void
adopt (PlmLayout *layout, const Sample *sample, const Row *row, const PlmHeader *header)
{
  layout->delimiter = sample->delimiter;
  layout->quoted = sample->quoted;
  layout->header = header;
  if (row == NULL)
    return;
  layout->data = row->rest;
  layout->passed = row->passed;
  layout->header_line = row->line;
}

static gboolean
skip_title (Search *search, const Sample *sample, guint r, GError **error)
{
  const Row *header = &sample->rows[r];

  for (guint above = 0; above < r; above++)
    if (search->header == PLM_GUESS && looks_like_data (&sample->rows[above], header)
        && (sample->delimiter != ' ' || above > 0))
      return plm_fail_at (error, (PlmPlace){ search->input->path, header->number },
                          "this row looks like a header, but line %" G_GUINT64_FORMAT
                          " above it looks like data; say which with --set tables.header=yes or tables.header=no",
                          sample->rows[above].number);
  if (r > 0 && search->header == PLM_GUESS)
    plm_input_warn (search->input, header->number,
                    "what stands above this header is left out as a title; --set tables.header=yes confirms that");
  return TRUE;
}

/* The earliest header under any delimiter, and of those the widest, unless only spaces make it so. */
static gboolean
find_header (Search *search, GError **error)
{
  for (guint r = 0; r < SAMPLE_ROWS; r++)
    {
      const Sample *best = NULL;
      const PlmHeader *found = NULL;

      for (const Sample *sample = search->samples; sample < search->samples + search->n_samples; sample++)
        {
          const PlmHeader *header = r < sample->n_rows ? header_at (search, sample, r) : NULL;

          if (header != NULL && (found == NULL || (header->width > found->width && sample->delimiter != ' ')))
            {
              best = sample;
              found = header;
            }
        }
      if (found != NULL)
        {
          adopt (search->layout, best, &best->rows[r], found);
          return skip_title (search, best, r, error);
        }
    }
  return TRUE;
}

/* `# source target label`, right above the data. */
static void
find_commented_header (Search *search, const Sample *sample)
{
  Row row = sample->comment;

  while (row.width > 0 && row.cells->length > 0 && strchr ("#%/ ", *row.cells->text) != NULL)
    *row.cells = (PlmSpan){ row.cells->text + 1, row.cells->length - 1 };
  if (row.width > 0 && row.cells->length == 0)
    {
      row.cells++;
      row.width--;
    }

  const PlmHeader *header = plm_header_read (search->arena, row.cells, row.width);
  if (sample->n_rows > 0 && row.width == sample->rows[0].width && plm_header_is_complete (header))
    adopt (search->layout, sample, &row, header);
}

/* How well a delimiter splits the rows: at all, then evenly, then into a triple. Tabs are seldom there by
 * chance, and win outright. */
static guint
merit (const Search *search, const Sample *sample)
{
  guint split = 0, even = 0;

  for (guint r = 0; r < sample->n_rows; r++)
    {
      split += sample->rows[r].width > 1;
      even += sample->rows[r].width == sample->rows[0].width;
    }
  if (split == 0
      || (sample->delimiter == '\t' && 2 * split >= sample->n_rows
          && (sample->rows[0].width > 2 || !plm_input_has_suffix (search->input, ".csv"))))
    return split > 0 ? G_MAXUINT : 0;
  return split * 4 + (even == sample->n_rows) * 2 + (sample->rows[0].width == 3 && sample->delimiter != ' ');
}

static const char *
name_of (const Sample *sample)
{
  return delimiter_names[strchr (delimiters, sample->delimiter) - delimiters];
}

static const Sample *
choose_sample (Search *search, GError **error)
{
  const Sample *best = search->samples, *rival = NULL;

  for (const Sample *sample = best + 1; sample < search->samples + search->n_samples; sample++)
    if (merit (search, sample) > merit (search, best))
      {
        best = sample;
        rival = NULL;
      }
    else if (merit (search, sample) == merit (search, best) && merit (search, best) > 0 && sample->rows[0].width <= 3
             && (sample->delimiter != ' '
                 || (sample->rows[0].width == 3 && !plm_input_has_suffix (search->input, ".csv"))))
      rival = sample;
  if (rival == NULL)
    return best;
  plm_fail_at (
      error, (PlmPlace){ search->input->path, best->rows[0].number },
      "the cells could be separated by %ss or by %ss; add a header, or say which, as in --set tables.delimiter=%s",
      name_of (best), name_of (rival), name_of (best));
  return NULL;
}

static gboolean
start_search (Search *search, GError **error)
{
  PlmLayout *layout = search->layout;
  guint comments, decimal_commas;
  g_auto (PlmRows) lines;

  plm_rows_init (&lines, NULL, (PlmSpan){ search->input->bytes, search->input->length }, '\t', FALSE);
  for (guint64 skip = g_ascii_strtoull (option (search, "skip"), NULL, 10);
       lines.passed < skip && lines.rest.length > 0; lines.passed++)
    {
      const char *newline = memchr (lines.rest.text, '\n', lines.rest.length);
      gsize taken = newline != NULL ? (gsize) (newline + 1 - lines.rest.text) : lines.rest.length;

      lines.rest = (PlmSpan){ lines.rest.text + taken, lines.rest.length - taken };
    }
  if (!choose (search, "delimiter", delimiter_names, &search->delimiter, error)
      || !choose (search, "quotes", answers, &search->quotes, error)
      || !choose (search, "header", answers, &search->header, error)
      || !choose (search, "comments", answers, &comments, error)
      || !choose (search, "decimal-commas", answers, &decimal_commas, error))
    return FALSE;
  *layout = (PlmLayout){ lines.rest, lines.passed, '\t', .comments = comments, .decimal_commas = decimal_commas };
  take_samples (search);
  return search->header == PLM_NO || *option (search, "columns") != '\0' || find_header (search, error);
}

/* The layout of the file that this one continues, as a_1.csv does a.csv, if that has a header. */
static PlmLayout
first_part (const Search *search, const char *name)
{
  g_autoptr (GBytes) bytes = name != NULL ? plm_input_sibling (search->input, name) : NULL;
  g_autoptr (GBytes) text = bytes != NULL ? plm_decode (bytes, NULL, name, NULL) : NULL;
  PlmInput input = *search->input;
  PlmLayout layout = { 0 };

  if (text == NULL)
    return layout;
  input.bytes = g_bytes_get_data (text, &input.length);
  input.quiet = TRUE;
  return start_search (&(Search){ &input, search->arena, &layout }, NULL) ? layout : (PlmLayout){ 0 };
}

static void
doubt_first_row (Search *search, const Row *row)
{
  const gint *columns = plm_header_read (search->arena, row->cells, row->width)->columns;
  guint named = 0;

  for (PlmRole role = 0; role < PLM_N_ROLES; role++)
    named += columns[role] >= 0;
  if (named > 1 && search->header == PLM_GUESS)
    plm_input_warn (search->input, row->number,
                    "this row is read as an edge; if it is a header, have it name the source and the target and use "
                    "--set tables.header=yes");
}

/* The header of a table that has none of its own. */
static gboolean
supply_header (Search *search, const Sample *sample, GError **error)
{
  const Row *row = sample->n_rows > 0 ? &sample->rows[0] : &sample->comment;
  const char *columns = option (search, "columns");
  PlmPlace place = { search->input->path, row->number };

  if (*columns == '\0' && search->header == PLM_YES)
    return plm_fail_at (error, place,
                        "no row names a source and a target, or an id; name the columns, as in --set "
                        "tables.columns=source,label,target");
  if (*columns == '\0' && row->width == 1 && sample->n_rows > 0)
    return plm_fail_at (error, place,
                        "this is neither a header nor an edge; write source, label and target, or leave out a title "
                        "with --set tables.skip=%" G_GUINT64_FORMAT,
                        row->number);
  if (*columns == '\0' && row->width > 3 && sample->n_rows > 0)
    return plm_fail_at (error, place,
                        "this row has %u cells, and no header names a source and a target, or an id; add one, or name "
                        "the columns, as in --set tables.columns=source,label,target,weight",
                        row->width);
  if (*columns == '\0' && sample->n_rows > 0)
    doubt_first_row (search, row);
  if (*columns == '\0')
    columns =
        row->width == 2 && (sample->n_rows < 2 || sample->rows[1].width != 3) ? "source,target" : "source,label,target";
  adopt (search->layout, sample, search->header == PLM_YES && sample->n_rows > 0 ? row : NULL,
         plm_header_parse (search->arena, columns));
  return plm_header_is_complete (search->layout->header)
         || plm_fail (error, PLM_ERROR_INPUT,
                      "tables.columns names neither a source and a target nor an id; write, say, source,label,target");
}

/* The first quote of tab-separated @data, if all of them stand as a spreadsheet puts them: around whole cells, and
 * doubled within. */
static const char *
find_enclosing_quote (PlmSpan data)
{
  const char *end = data.text + data.length, *first = data.length > 0 ? memchr (data.text, '"', data.length) : NULL;

  for (const char *at = first; at != NULL; at = memchr (at, '"', (gsize) (end - at)))
    {
      if (at > data.text && strchr ("\t\r\n", at[-1]) == NULL)
        return NULL;
      do
        at = memchr (at + 1, '"', (gsize) (end - at - 1));
      while (at != NULL && ++at < end && *at == '"');
      if (at == NULL || (at < end && strchr ("\t\r\n", *at) == NULL))
        return NULL;
    }
  return first;
}

static void
doubt_quotes (const Search *search)
{
  const PlmLayout *layout = search->layout;
  const char *quote = search->quotes == PLM_GUESS && !layout->quoted ? find_enclosing_quote (layout->data) : NULL;

  if (quote != NULL)
    plm_input_warn (search->input, plm_place_in (search->input->path, search->input->bytes, quote).line,
                    "these quotes are kept as part of the cell; if a spreadsheet added them, use --set "
                    "tables.quotes=yes, and otherwise tables.quotes=no");
}

gboolean
plm_layout_find (const PlmInput *input, PlmArena *arena, PlmLayout *layout, GError **error)
{
  Search search = { input, arena, layout };
  const char *first_name = plm_first_part_name (arena, input->name);

  if (!start_search (&search, error))
    return FALSE;

  PlmLayout first = first_part (&search, first_name);
  for (guint i = 0; i < search.n_samples && layout->header == NULL && first.header != NULL; i++)
    if (search.samples[i].delimiter == first.delimiter
        && (search.samples[i].rows[0].width > 1 || first.header->width == 1))
      adopt (layout, &search.samples[i], NULL, first.header);
  if (layout->header == NULL)
    {
      const Sample *sample = choose_sample (&search, error);

      if (sample != NULL && search.header != PLM_NO && *option (&search, "columns") == '\0')
        find_commented_header (&search, sample);
      if (sample == NULL || (layout->header == NULL && !supply_header (&search, sample, error)))
        return FALSE;
    }
  if (layout->header->repeated >= 0)
    return plm_fail_at (error, (PlmPlace){ input->path, layout->passed }, "two columns are called `%s`; rename one",
                        layout->header->headings[layout->header->repeated].title);
  doubt_quotes (&search);
  layout->label = *option (&search, "label") != '\0'
                      ? option (&search, "label")
                      : plm_header_file_label (arena, layout->header, first.header != NULL ? first_name : input->name);
  return TRUE;
}
