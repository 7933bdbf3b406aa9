#include "query/dialects/scanner.h"

#include "base/text/text.h"

#include <string.h>

enum
{
  MAX_WARNINGS = 20,
  STEPS_PER_POLL = 64
};

PlmScanner
plm_scanner_start (const PlmSource *source)
{
  PlmScanner scanner = { .source = source, .pool = source->pool, .at = source->text };
  const char *invalid;

  if (!g_utf8_validate (source->text, -1, &invalid))
    plm_scanner_fail (&scanner, invalid, "this is not UTF-8");
  else if (invalid - source->text > PLM_MAX_QUERY_BYTES)
    plm_scanner_exceed (&scanner, source->text, PLM_MAX_QUERY_BYTES, "bytes in a query");
  else
    plm_scanner_move (&scanner, source->text);
  return scanner;
}

void
plm_scanner_clear (PlmScanner *scanner)
{
  g_clear_error (&scanner->error);
  g_clear_pointer (&scanner->warnings, g_ptr_array_unref);
}

gboolean
plm_scanner_finish (PlmScanner *scanner, GError **error)
{
  if (scanner->error != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&scanner->error));
      return FALSE;
    }
  for (guint i = 0; scanner->warnings != NULL && i < scanner->warnings->len; i++)
    planarium_context_warn (scanner->source->context, "%s", (char *) scanner->warnings->pdata[i]);
  return TRUE;
}

static PlmPlace
place_of (const PlmScanner *scanner, const char *where)
{
  PlmPlace place = scanner->source->place;

  place.line = MAX (place.line, 1);
  place.column = MAX (place.column, 1);
  for (const char *at = scanner->source->text; at < where; at = g_utf8_next_char (at))
    {
      place.line += *at == '\n';
      place.column = *at == '\n' ? 1 : place.column + 1;
    }
  return place;
}

/* The line around @where, and a caret under it. */
static char *
point_at (const char *text, const char *where)
{
  enum
  {
    CONTEXT = 60
  };
  const char *start = where;
  int indent = 0;

  for (; start > text && start[-1] != '\n' && indent < CONTEXT; indent++)
    start = g_utf8_prev_char (start);

  g_autofree char *line = g_utf8_make_valid (start, (gssize) strcspn (start, "\n"));
  g_autofree char *shown = planarium_ellipsize (g_strdelimit (line, "\t\r\033", ' '), indent + CONTEXT);
  return g_strdup_printf ("\n  %s\n  %*s^", shown, indent, "");
}

static void
wind_down (PlmScanner *scanner, const char *where)
{
  scanner->error_at = where;
  scanner->at += strlen (scanner->at);
}

static void
stop (PlmScanner *scanner, const char *where, PlanariumErrorCode code, const char *message)
{
  if (scanner->error != NULL)
    return;

  g_autofree char *pointer = point_at (scanner->source->text, where);
  plm_fail (&scanner->error, code, "%s%s", message, pointer);
  plm_error_locate (&scanner->error, place_of (scanner, where));
  wind_down (scanner, where);
}

void
plm_scanner_poll (PlmScanner *scanner)
{
  if (++scanner->steps % STEPS_PER_POLL == 0 && scanner->error == NULL
      && !plm_limits_check (scanner->source->context->limits, &scanner->error))
    wind_down (scanner, scanner->at);
}

void
plm_scanner_fail (PlmScanner *scanner, const char *where, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  stop (scanner, where, PLANARIUM_ERROR_INPUT, message);
}

void
plm_scanner_exceed (PlmScanner *scanner, const char *where, guint limit, const char *of_what)
{
  g_autofree char *count = plm_format_count (limit);
  g_autofree char *message = g_strdup_printf ("this is past the limit of %s %s", count, of_what);

  stop (scanner, where, PLANARIUM_ERROR_LIMIT, message);
}

void
plm_scanner_expected (PlmScanner *scanner, const char *what)
{
  const char *at = scanner->at;

  if (*at == '\0')
    {
      plm_scanner_fail (scanner, at, "expected %s, but the query ends here", what);
      return;
    }

  const char *end = plm_name_end (at + (*at == '?' || *at == '$'), TRUE);
  gboolean curly = g_str_has_prefix (at, "“") || g_str_has_prefix (at, "‘");
  plm_scanner_fail (scanner, at, "expected %s, but found `%.*s`%s", what,
                    (int) ((end > at ? end : g_utf8_next_char (at)) - at), at, curly ? "; use straight quotes" : "");
}

gboolean
plm_scanner_can_warn (const PlmScanner *scanner)
{
  return scanner->warnings == NULL || scanner->warnings->len <= MAX_WARNINGS;
}

void
plm_scanner_warn (PlmScanner *scanner, const char *where, const char *format, ...)
{
  va_list arguments;

  if (!plm_scanner_can_warn (scanner))
    return;
  if (scanner->warnings == NULL)
    scanner->warnings = g_ptr_array_new_with_free_func (g_free);
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_autofree char *place = plm_place_to_string (place_of (scanner, where));
  g_ptr_array_add (scanner->warnings,
                   g_strdup_printf ("%s: warning: %s", place,
                                    scanner->warnings->len < MAX_WARNINGS ? message : "further warnings are left out"));
}

/* Where the space or comment at @position ends; at @position if there is none. */
static const char *
skip_blank (const PlmScanner *scanner, const char *position)
{
  const char *closing = scanner->slashes && strncmp (position, "/*", 2) == 0 ? strstr (position + 2, "*/") : NULL;

  if (closing != NULL)
    return closing + 2;
  if (scanner->slashes ? position[0] == '/' && position[1] == '/' : *position == '#')
    return position + strcspn (position, "\n");
  return g_unichar_isspace (g_utf8_get_char (position)) ? g_utf8_next_char (position) : position;
}

void
plm_scanner_move (PlmScanner *scanner, const char *position)
{
  if (scanner->error != NULL)
    return;
  scanner->end = position;
  for (const char *next; (next = skip_blank (scanner, position)) > position;)
    position = next;
  scanner->at = position;
}

gboolean
plm_scanner_accept (PlmScanner *scanner, const char *symbol)
{
  if (strncmp (scanner->at, symbol, strlen (symbol)) != 0)
    return FALSE;
  plm_scanner_move (scanner, scanner->at + strlen (symbol));
  return TRUE;
}

gboolean
plm_scanner_expect (PlmScanner *scanner, const char *symbol)
{
  if (plm_scanner_accept (scanner, symbol))
    return TRUE;

  g_autofree char *quoted = g_strdup_printf ("`%s`", symbol);
  plm_scanner_expected (scanner, quoted);
  return FALSE;
}

gboolean
plm_scanner_accept_word (PlmScanner *scanner, const char *word)
{
  return (gsize) (plm_name_end (scanner->at, TRUE) - scanner->at) == strlen (word)
         && plm_scanner_accept (scanner, word);
}

gboolean
plm_scanner_accept_keyword (PlmScanner *scanner, const char *keyword)
{
  const char *end = plm_name_end (scanner->at, TRUE);

  if ((gsize) (end - scanner->at) != strlen (keyword)
      || g_ascii_strncasecmp (scanner->at, keyword, strlen (keyword)) != 0)
    return FALSE;
  plm_scanner_move (scanner, end);
  return TRUE;
}

gboolean
plm_scanner_enter (PlmScanner *scanner)
{
  plm_scanner_poll (scanner);
  if (++scanner->depth > PLM_MAX_NESTING)
    plm_scanner_exceed (scanner, scanner->at, PLM_MAX_NESTING, "levels of nesting");
  return scanner->error == NULL;
}

void
plm_scanner_leave (PlmScanner *scanner)
{
  scanner->depth--;
}

static gboolean
is_name_character (const char *text)
{
  gunichar character = g_utf8_get_char (text);

  return character == '_' || g_unichar_isalnum (character) || g_unichar_ismark (character);
}

const char *
plm_name_end (const char *text, gboolean hyphens)
{
  const char *end = text;

  while (is_name_character (end) || (hyphens && *end == '-' && end > text && is_name_character (end + 1)))
    end = g_utf8_next_char (end);
  return end;
}

/* The pool's copy of [@start, @end); the cursor moves to @next. */
static const char *
take (PlmScanner *scanner, const char *start, const char *end, const char *next)
{
  g_autofree char *word = g_strndup (start, (gsize) (end - start));

  plm_scanner_move (scanner, next);
  return plm_pool_text (scanner->pool, word);
}

static const char *
take_backquoted (PlmScanner *scanner)
{
  g_autoptr (GString) name = g_string_new (NULL);
  const char *at = scanner->at + 1;

  for (; *at != '\0' && (*at != '`' || at[1] == '`'); at += *at == '`' ? 2 : 1)
    g_string_append_c (name, *at);
  if (*at == '\0')
    plm_scanner_fail (scanner, scanner->at, "this backquote is never closed");
  return take (scanner, name->str, name->str + name->len, at + (*at != '\0'));
}

const char *
plm_scanner_name (PlmScanner *scanner, gboolean *bare)
{
  const char *start = scanner->at, *end = plm_name_end (start, TRUE);

  if (bare != NULL)
    *bare = end > start;
  if (end > start)
    return take (scanner, start, end, end);
  if (*start == '`')
    return take_backquoted (scanner);
  if (*start != '<')
    return NULL;
  end = start + strcspn (start, "> \t\r\n");
  if (*end != '>')
    plm_scanner_fail (scanner, start, "this `<` is not closed; write a name that holds a space in backquotes");
  return take (scanner, start + 1, end, end + (*end == '>'));
}

const char *
plm_scanner_escape (PlmScanner *scanner, GString *text, const char *at)
{
  static const char letters[] = "ntrbf", controls[] = "\n\t\r\b\f";
  const char *letter = at[1] != '\0' ? strchr (letters, at[1]) : NULL;
  int n_digits = at[1] == 'u' ? 4 : at[1] == 'U' ? 8 : 0;
  gunichar character = 0;

  if (n_digits == 0)
    {
      g_string_append_c (text, letter != NULL ? controls[letter - letters] : at[1]);
      return at + (at[1] != '\0' ? 2 : 1);
    }

  const char *end = at + 2;
  for (; n_digits > 0 && g_ascii_isxdigit (*end); n_digits--)
    character = character << 4 | (gunichar) g_ascii_xdigit_value (*end++);
  if (n_digits > 0 || character == 0 || !g_unichar_validate (character))
    plm_scanner_fail (scanner, at, "this escape names no character");
  else
    g_string_append_unichar (text, character);
  return end;
}

const char *
plm_scanner_text (PlmScanner *scanner)
{
  const char *start = scanner->at, *at = start + 1;

  if (*start != '"' && *start != '\'')
    return NULL;

  g_autoptr (GString) text = g_string_new (NULL);
  while (*at != *start && *at != '\0')
    if (*at == '\\')
      at = plm_scanner_escape (scanner, text, at);
    else
      g_string_append_c (text, *at++);
  if (*at == '\0')
    plm_scanner_fail (scanner, start, "this quote is never closed");
  return take (scanner, text->str, text->str + text->len, at + (*at != '\0'));
}

const char *
plm_digits_end (const char *text)
{
  return text + strspn (text, "0123456789");
}

const char *
plm_scanner_number (PlmScanner *scanner)
{
  const char *start = scanner->at, *digits = start + (*start == '-'), *end = plm_digits_end (digits);

  if (end == digits)
    return NULL;
  if (end[0] == '.' && g_ascii_isdigit (end[1]))
    end = plm_digits_end (end + 1);
  if (end[0] == 'e' || end[0] == 'E')
    {
      const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');

      end = g_ascii_isdigit (*exponent) ? plm_digits_end (exponent) : end;
    }
  if (is_name_character (end))
    return NULL;

  g_autoptr (GString) canonical = g_string_new (NULL);
  if (!plm_number_canonicalize (start, (gsize) (end - start), canonical))
    {
      plm_scanner_fail (scanner, start,
                        "a number has no leading zeros, and no exponent beyond %d; put a text in quotes",
                        PLM_MAX_EXPONENT);
      g_string_assign (canonical, "0");
    }
  return take (scanner, canonical->str, canonical->str + canonical->len, end);
}

const char *
plm_scanner_prefixed (PlmScanner *scanner, char sigil)
{
  if (*scanner->at != sigil)
    return NULL;

  const char *start = scanner->at + 1, *end = plm_name_end (start, FALSE);
  return end > start ? take (scanner, start, end, end) : NULL;
}

gboolean
plm_scanner_comparator (PlmScanner *scanner, PlanariumExpressionKind *kind)
{
  static const PlanariumExpressionKind longest_first[] = {
    PLANARIUM_EXPRESSION_UNEQUAL, PLANARIUM_EXPRESSION_LESS_EQUAL, PLANARIUM_EXPRESSION_GREATER_EQUAL,
    PLANARIUM_EXPRESSION_EQUAL,   PLANARIUM_EXPRESSION_LESS,       PLANARIUM_EXPRESSION_GREATER,
  };

  for (gsize i = 0; i < G_N_ELEMENTS (longest_first); i++)
    if (plm_scanner_accept (scanner, plm_expression_symbol (longest_first[i])))
      {
        *kind = longest_first[i];
        return TRUE;
      }
  return FALSE;
}
