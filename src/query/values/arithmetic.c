/* Numbers. Integers and decimals are exact, and floats are the machine's. */

#include "query/values/operations.h"

#include <math.h>

enum
{
  MAX_DIGITS = 1 << 22, /* of a result, so that repeated squaring ends */
  SLOW_DIGITS = 200,
  QUOTIENT_DIGITS = 20 /* after the point, beyond those of the operands */
};

static const char OVERFLOW[] = "an integer overflows its 64 bits";

const char *
plm_number_datatype (PlmNumberType type)
{
  static const char *const datatypes[] = { PLM_XSD "integer", PLM_XSD "decimal", PLM_XSD "float", PLM_XSD "double" };

  return datatypes[type];
}

PlmValue
plm_value_of_number (const char *canonical, PlmNumberType type)
{
  return (PlmValue){ .kind = PLANARIUM_VALUE_NUMBER,
                     .term = PLANARIUM_NONE,
                     .text = canonical,
                     .number_type = type,
                     .decimal = plm_decimal_from_text (canonical) };
}

PlmValue
plm_value_of_real (double real, PlmNumberType type)
{
  return (PlmValue){ .kind = PLANARIUM_VALUE_NUMBER,
                     .term = PLANARIUM_NONE,
                     .number_type = type,
                     .real = type == PLM_NUMBER_FLOAT ? (float) real : real };
}

static gboolean
is_exact (const PlmValue *number)
{
  return number->text != NULL || number->number_type < PLM_NUMBER_FLOAT;
}

/* The canonical text of the integer @digits × 10^−@scale, as a new string. */
static char *
place_point (const char *digits, gsize scale)
{
  gboolean negative = *digits == '-';
  g_autofree char *zeros = g_strnfill (scale + 1 - MIN (strlen (digits + negative), scale + 1), '0');
  g_autoptr (GString) written = g_string_append (g_string_new (zeros), digits + negative);
  GString *canonical = g_string_new (NULL);

  g_string_append_c (g_string_insert_c (written, (gssize) (written->len - scale), '.'), '0');
  g_string_prepend (written, negative ? "-" : "");
  plm_number_canonicalize (written->str, written->len, canonical);
  return g_string_free (canonical, FALSE);
}

/* The fewest digits that read back as the number, with an exponent. */
static void
write_real (const PlmValue *number, char text[G_ASCII_DTOSTR_BUF_SIZE])
{
  for (int precision = 0; precision < 17; precision++)
    {
      char format[sizeof "%.16e"];

      g_snprintf (format, sizeof format, "%%.%de", precision);
      g_ascii_formatd (text, G_ASCII_DTOSTR_BUF_SIZE, format, plm_number_real (number));
      if (plm_value_of_real (g_ascii_strtod (text, NULL), number->number_type).real == plm_number_real (number))
        return;
    }
}

const char *
plm_number_text (PlmScratch *scratch, const PlmValue *number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (number->text != NULL)
    return number->text;
  if (is_exact (number))
    {
      g_snprintf (text, sizeof text, "%" G_GINT64_FORMAT, number->decimal.digits);
      return plm_scratch_keep (scratch, number->decimal.scale == 0 ? g_strdup (text)
                                                                   : place_point (text, (gsize) number->decimal.scale));
    }
  if (!isfinite (number->real))
    return isnan (number->real) ? NULL : number->real > 0 ? PLM_INFINITY : "-" PLM_INFINITY;

  GString *canonical = g_string_new (NULL);
  write_real (number, text);
  plm_number_canonicalize (text, strlen (text), canonical);
  return plm_scratch_keep (scratch, g_string_free (canonical, FALSE));
}

const char *
plm_number_form (PlmScratch *scratch, const PlmValue *number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (number->number_type < PLM_NUMBER_FLOAT)
    {
      const char *exact = plm_number_text (scratch, number);

      return number->number_type == PLM_NUMBER_INTEGER || strchr (exact, '.') != NULL
                 ? exact
                 : plm_scratch_keep (scratch, g_strconcat (exact, ".0", NULL));
    }

  double real = plm_number_real (number);
  if (!isfinite (real))
    return isnan (real) ? "NaN" : real > 0 ? "INF" : "-INF";
  write_real (number, text);

  int length = (int) strcspn (text, "e");
  return plm_scratch_keep (scratch, g_strdup_printf ("%.*s%sE%d", length, text, strchr (text, '.') != NULL ? "" : ".0",
                                                     (int) g_ascii_strtoll (text + length + 1, NULL, 10)));
}

double
plm_number_real (const PlmValue *number)
{
  g_auto (PlmScratch) scratch = { 0 };

  if (!is_exact (number))
    return number->real;

  gboolean is_whole = number->decimal.fits && number->decimal.scale == 0;
  double real = is_whole ? (double) number->decimal.digits : g_ascii_strtod (plm_number_text (&scratch, number), NULL);
  return plm_value_of_real (real, number->number_type).real;
}

static int
compare_exactly (const PlmValue *a, const PlmValue *b)
{
  PlmDecimal difference = plm_decimal_subtract (a->decimal, b->decimal);
  g_auto (PlmScratch) scratch = { 0 };

  if (difference.fits)
    return (difference.digits > 0) - (difference.digits < 0);
  return plm_number_compare (plm_number_text (&scratch, a), plm_number_text (&scratch, b));
}

gboolean
plm_numbers_compare (PlanariumSemantics semantics, const PlmValue *a, const PlmValue *b, int *sign)
{
  PlmNumberType type = MAX (a->number_type, b->number_type);
  gboolean promotes = semantics == PLANARIUM_SEMANTICS_SPARQL && type >= PLM_NUMBER_FLOAT;

  if (is_exact (a) && is_exact (b) && !promotes)
    {
      *sign = compare_exactly (a, b);
      return TRUE;
    }

  type = promotes ? type : PLM_NUMBER_DOUBLE;
  double x = plm_value_of_real (plm_number_real (a), type).real, y = plm_value_of_real (plm_number_real (b), type).real;
  *sign = (x > y) - (x < y);
  return !isnan (x) && !isnan (y);
}

static double
calculate_reals (char symbol, double x, double y)
{
  return symbol == '+' ? x + y : symbol == '-' ? x - y : symbol == '*' ? x * y : symbol == '/' ? x / y : fmod (x, y);
}

static PlmValue
calculate_integers (char symbol, gint64 x, gint64 y)
{
  gint64 result = 0;
  gboolean overflows = FALSE;

  if (symbol == '+')
    overflows = __builtin_add_overflow (x, y, &result);
  else if (symbol == '-')
    overflows = __builtin_sub_overflow (x, y, &result);
  else if (symbol == '*' || (symbol == '/' && y == -1))
    overflows = __builtin_mul_overflow (x, y, &result);
  else if (y == 0)
    return plm_value_mistake (PLANARIUM_SEMANTICS_CYPHER, "division of an integer by zero");
  else if (y != -1)
    result = symbol == '/' ? x / y : x % y;
  return overflows ? plm_value_mistake (PLANARIUM_SEMANTICS_CYPHER, OVERFLOW) : plm_value_of_integer (result);
}

static gsize
scale_of (const char *canonical)
{
  return strchr (canonical, '.') != NULL ? strlen (strchr (canonical, '.') + 1) : 0;
}

static PlmValue
calculate_rationals (PlmScratch *scratch, char symbol, const char *a, const char *b, PlmNumberType type)
{
  gsize scale = scale_of (a) + (symbol == '/' ? strlen (b) + QUOTIENT_DIGITS : scale_of (b));
  gsize n_digits = strlen (a) + strlen (b);
  PlanariumLimits *limits = scratch->terms.pool->limits;
  mpq_t x, y;
  mpz_t digits;

  if (symbol == '/' && g_str_equal (b, "0"))
    return plm_value_null ();
  if (n_digits > MAX_DIGITS && limits != NULL)
    planarium_limits_stop (limits, PLANARIUM_ERROR_LIMIT, "a computed number is past the limit of %d digits",
                           MAX_DIGITS);
  if (n_digits > SLOW_DIGITS && !planarium_limits_poll (limits))
    return plm_value_null ();
  mpq_inits (x, y, NULL);
  mpz_init (digits);
  plm_number_to_rational (a, x);
  plm_number_to_rational (b, y);
  (symbol == '+' ? mpq_add : symbol == '-' ? mpq_sub : symbol == '*' ? mpq_mul : mpq_div) (x, x, y);
  mpz_ui_pow_ui (digits, 10, scale);
  mpz_mul (digits, digits, mpq_numref (x));
  mpz_tdiv_q (digits, digits, mpq_denref (x));

  g_autofree char *written = mpz_get_str (g_malloc (mpz_sizeinbase (digits, 10) + 2), 10, digits);
  mpq_clears (x, y, NULL);
  mpz_clear (digits);
  return plm_value_of_number (plm_scratch_keep (scratch, place_point (written, scale)), type);
}

static PlmValue
calculate_exactly (PlmScratch *scratch, char symbol, const PlmValue *a, const PlmValue *b, PlmNumberType type)
{
  PlmValue result = { .kind = PLANARIUM_VALUE_NUMBER, .term = PLANARIUM_NONE, .number_type = type };

  if (symbol != '/')
    result.decimal = (symbol == '+'   ? plm_decimal_add
                      : symbol == '-' ? plm_decimal_subtract
                                      : plm_decimal_multiply) (a->decimal, b->decimal);
  if (symbol != '/' && result.decimal.fits && result.decimal.scale < SLOW_DIGITS)
    return result;
  return calculate_rationals (scratch, symbol, plm_number_text (scratch, a), plm_number_text (scratch, b),
                              symbol == '/' ? PLM_NUMBER_DECIMAL : type);
}

/* Cypher's integers, of which one has passed 64 bits, as a count may. */
static PlmValue
calculate_long_integers (PlmScratch *scratch, char symbol, const PlmValue *a, const PlmValue *b)
{
  mpq_t x, y;

  if (symbol != '/' && symbol != '%')
    return calculate_exactly (scratch, symbol, a, b, PLM_NUMBER_INTEGER);
  if (b->decimal.fits && b->decimal.digits == 0)
    return calculate_integers (symbol, 1, 0);
  mpq_inits (x, y, NULL);
  plm_number_to_rational (plm_number_text (scratch, a), x);
  plm_number_to_rational (plm_number_text (scratch, b), y);

  mpz_ptr result = mpq_numref (x);
  (symbol == '/' ? mpz_tdiv_q : mpz_tdiv_r) (result, result, mpq_numref (y));

  const char *digits = plm_scratch_keep (scratch, mpz_get_str (g_malloc (mpz_sizeinbase (result, 10) + 2), 10, result));
  mpq_clears (x, y, NULL);
  return plm_value_of_number (digits, PLM_NUMBER_INTEGER);
}

PlmValue
plm_value_calculate (PlmScratch *scratch, PlanariumSemantics semantics, char symbol, const PlmValue *a,
                     const PlmValue *b)
{
  if (a->kind != PLANARIUM_VALUE_NUMBER || b->kind != PLANARIUM_VALUE_NUMBER)
    return plm_value_mistake (semantics, "arithmetic takes numbers, and an operand is none");

  PlmNumberType type = MAX (a->number_type, b->number_type);
  if (semantics == PLANARIUM_SEMANTICS_CYPHER && type == PLM_NUMBER_INTEGER)
    return a->decimal.fits && b->decimal.fits ? calculate_integers (symbol, a->decimal.digits, b->decimal.digits)
                                              : calculate_long_integers (scratch, symbol, a, b);
  if (semantics == PLANARIUM_SEMANTICS_CYPHER)
    type = PLM_NUMBER_DOUBLE;
  if (semantics == PLANARIUM_SEMANTICS_NATIVE)
    return is_exact (a) && is_exact (b) ? calculate_exactly (scratch, symbol, a, b, PLM_NUMBER_DECIMAL)
                                        : plm_value_null ();
  if (type < PLM_NUMBER_FLOAT)
    return calculate_exactly (scratch, symbol, a, b, type);
  return plm_value_of_real (calculate_reals (symbol, plm_value_of_real (plm_number_real (a), type).real,
                                             plm_value_of_real (plm_number_real (b), type).real),
                            type);
}
