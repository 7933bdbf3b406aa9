/* A header settles everything, so each delimiter is tried for one. Failing that, the table continues another or is a
 * plain list of edges, and the delimiter is the one that splits the most rows. */

#include "formats/layout.h"

#include "base/encoding.h"
#include "base/text.h"
#include "formats/sample.h"

#include <string.h>

static const char delimiters[] = "\t,;| ";
static const char *const delimiter_names[] = { "tab", "comma", "semicolon", "bar", "space", "auto", NULL };
static const char *const answers[] = { "auto", "yes", "no", NULL };

typedef struct
{
  const PlmInput *input;
  PlmArena *arena;
  PlmLayout *layout;
  guint delimiter; /* among delimiter_names */
  guint quotes, header;
  PlmSample samples[sizeof delimiters - 1];
  guint n_samples;
} Search;

void
plm_layout_start (const PlmLayout *layout, const char *path, PlmRows *rows)
{
  plm_rows_init (rows, path, layout->data, layout->delimiter, layout->quoted);
  rows->passed = layout->passed;
  rows->guarded =
      layout->guards == PLM_GUESS ? layout->delimiter == ',' || layout->delimiter == ';' : layout->guards == PLM_YES;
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

static void
take_samples (Search *search)
{
  for (guint d = 0; delimiters[d] != '\0'; d++)
    if (search->delimiter == d || search->delimiter == strlen (delimiters))
      plm_sample_take (&search->samples[search->n_samples++], search->arena, search->layout, delimiters[d],
                       search->quotes);
}

static void
adopt (PlmLayout *layout, const PlmSample *sample, const PlmSampleRow *row, const PlmHeader *header)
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
skip_title (Search *search, const PlmSample *sample, guint r, GError **error)
{
  const PlmSampleRow *header = &sample->rows[r];

  for (guint above = 0; above < r; above++)
    if (search->header == PLM_GUESS && plm_sample_looks_like_data (&sample->rows[above], header)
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
  for (guint r = 0; r < PLM_SAMPLE_ROWS; r++)
    {
      const PlmSample *best = NULL;
      const PlmHeader *found = NULL;

      for (const PlmSample *sample = search->samples; sample < search->samples + search->n_samples; sample++)
        {
          const PlmHeader *header =
              r < sample->n_rows ? plm_sample_header (sample, search->arena, r, search->header == PLM_GUESS) : NULL;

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
find_commented_header (Search *search, const PlmSample *sample)
{
  PlmSampleRow row = sample->comment;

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

static const char *
name_of (const PlmSample *sample)
{
  return delimiter_names[strchr (delimiters, sample->delimiter) - delimiters];
}

static const PlmSample *
choose_sample (Search *search, GError **error)
{
  const PlmSample *best = search->samples, *rival = NULL;
  gboolean named_csv = plm_input_has_suffix (search->input, ".csv");

  for (const PlmSample *sample = best + 1; sample < search->samples + search->n_samples; sample++)
    {
      guint merit = plm_sample_merit (sample, named_csv), to_beat = plm_sample_merit (best, named_csv);
      guint width = sample->rows[0].width;

      if (merit > to_beat)
        {
          best = sample;
          rival = NULL;
        }
      else if (merit == to_beat && merit > 0 && width <= 3 && (sample->delimiter != ' ' || (width == 3 && !named_csv)))
        rival = sample;
    }
  if (rival == NULL)
    return best;
  plm_fail_at (
      error, (PlmPlace){ search->input->path, best->rows[0].number },
      "the cells could be separated by %ss or by %ss; add a header, or say which, as in --set tables.delimiter=%s",
      name_of (best), name_of (rival), name_of (best));
  return NULL;
}

/* Leaves out the lines of the option `skip`. */
static void
skip_lines (PlmLayout *layout, guint64 n)
{
  for (PlmSpan *rest = &layout->data; layout->passed < n && rest->length > 0; layout->passed++)
    {
      const char *newline = memchr (rest->text, '\n', rest->length);
      gsize taken = newline != NULL ? (gsize) (newline + 1 - rest->text) : rest->length;

      *rest = (PlmSpan){ rest->text + taken, rest->length - taken };
    }
}

static gboolean
start_search (Search *search, GError **error)
{
  PlmLayout *layout = search->layout;

  *layout = (PlmLayout){ { search->input->bytes, search->input->length }, .delimiter = '\t' };
  skip_lines (layout, g_ascii_strtoull (option (search, "skip"), NULL, 10));
  if (!choose (search, "delimiter", delimiter_names, &search->delimiter, error)
      || !choose (search, "quotes", answers, &search->quotes, error)
      || !choose (search, "header", answers, &search->header, error)
      || !choose (search, "guards", answers, &layout->guards, error)
      || !choose (search, "comments", answers, &layout->comments, error)
      || !choose (search, "decimal-commas", answers, &layout->decimal_commas, error))
    return FALSE;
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

static gboolean
looks_like_triple (PlmSpan line)
{
  return line.length > 2 && *line.text == '<' && memcmp (line.text + line.length - 2, " .", 2) == 0;
}

static void
doubt_plain_edges (Search *search, const PlmSample *sample)
{
  if (looks_like_triple (sample->rows[0].line))
    plm_input_warn (search->input, sample->rows[0].number,
                    "the brackets and the final dot are read as parts of names; if these are N-Triples, end the "
                    "file's name in .nt");
  else if (search->header == PLM_GUESS && plm_sample_first_row_stands_out (sample, search->arena))
    plm_input_warn (
        search->input, sample->rows[0].number,
        "this row is read as an edge; if it is a header, use --set tables.header=yes and name the columns, as "
        "in --set tables.columns=source,label,target");
  else if (plm_sample_has_targets_in_the_middle (sample))
    plm_input_warn (search->input, sample->rows[0].number,
                    "the columns are read as source, label and target; add a header, or name them, as in --set "
                    "tables.columns=source,target,weight");
}

/* The header of a table that has none of its own. */
static gboolean
supply_header (Search *search, const PlmSample *sample, GError **error)
{
  const PlmSampleRow *row = sample->n_rows > 0 ? &sample->rows[0] : &sample->comment;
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
    doubt_plain_edges (search, sample);
  if (*columns == '\0')
    columns =
        row->width == 2 && (sample->n_rows < 2 || sample->rows[1].width != 3) ? "source,target" : "source,label,target";
  adopt (search->layout, sample, search->header == PLM_YES && sample->n_rows > 0 ? row : NULL,
         plm_header_parse (search->arena, columns));
  return plm_header_is_complete (search->layout->header)
         || plm_fail (error, PLM_ERROR_INPUT,
                      "tables.columns names neither a source and a target nor an id; write, say, source,label,target");
}

static void
doubt_quotes (const Search *search)
{
  const PlmLayout *layout = search->layout;
  const char *quote = search->quotes == PLM_GUESS && !layout->quoted ? plm_find_enclosing_quote (layout->data) : NULL;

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
      const PlmSample *sample = choose_sample (&search, error);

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
