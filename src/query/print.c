#include "query/print.h"

#include "graph/literal.h"
#include "query/native.h"
#include "query/outer.h"

#include <string.h>

typedef struct
{
  GString *out;
  const PlmPool *pool;
  const PlmQuery *query; /* names the variables */
  const PlmAtom *filter; /* fills the slots; NULL in a test */
  gboolean lone;         /* in the style of a lone path */
  GHashTable *renamed;   /* from a definition's name to the one that is printed; may be NULL */
} Printer;

static void
put (const Printer *printer, const char *text)
{
  g_string_append (printer->out, text);
}

static void
put_name (const Printer *printer, const char *name, gboolean digits_are_numbers)
{
  if (*name != '\0' && *plm_name_end (name, TRUE) == '\0' && !plm_native_is_reserved (name) && strcmp (name, "_") != 0
      && !(digits_are_numbers && g_ascii_isdigit (*name)))
    {
      put (printer, name);
      return;
    }

  g_autoptr (GString) quoted = g_string_new (name);
  gboolean is_iri = strstr (name, "://") != NULL && strpbrk (name, "> \t\r\n") == NULL;
  if (!is_iri)
    g_string_replace (quoted, "`", "``", 0);
  g_string_append_printf (printer->out, is_iri ? "<%s>" : "`%s`", quoted->str);
}

static void
put_rule_name (const Printer *printer, const char *name)
{
  const char *fresh = printer->renamed != NULL ? g_hash_table_lookup (printer->renamed, name) : NULL;

  put_name (printer, fresh != NULL ? fresh : name, FALSE);
}

static void
put_text (const Printer *printer, const char *text)
{
  put (printer, "\"");
  for (; *text != '\0'; text++)
    if ((guchar) *text < ' ')
      g_string_append_printf (printer->out, "\\u%04x", (guint) *text);
    else
      g_string_append_printf (printer->out, *text == '"' || *text == '\\' ? "\\%c" : "%c", *text);
  put (printer, "\"");
}

static void
put_arg (const Printer *printer, PlmArg arg, gboolean in_comparison)
{
  if (plm_is_variable (arg))
    {
      g_string_append_printf (printer->out, "?%s", printer->query->names[arg]);
      return;
    }

  PlmConstant constant = plm_pool_get_constant (printer->pool, arg);
  if (constant.kind == PLM_VALUE_NULL || constant.kind == PLM_VALUE_NUMBER)
    put (printer, constant.kind == PLM_VALUE_NULL ? "null" : constant.text);
  else if (constant.kind == PLM_VALUE_NODE && plm_literal_read (constant.text).kind != PLM_VALUE_NODE)
    plm_literal_append (printer->out, plm_literal_read (constant.text));
  else if (constant.kind == PLM_VALUE_NODE && !in_comparison)
    put_name (printer, constant.text, FALSE);
  else
    put_text (printer, constant.text);
}

static void
put_args (const Printer *printer, const PlmArg *args, guint n)
{
  for (guint i = 0; i < n; i++)
    {
      put (printer, i > 0 ? ", " : "");
      put_arg (printer, args[i], FALSE);
    }
}

static int
precedence (const PlmExpression *expression)
{
  switch (expression->kind)
    {
    case PLM_EXPRESSION_OR:
      return 1;
    case PLM_EXPRESSION_AND:
      return 2;
    case PLM_EXPRESSION_NOT:
      return 3;
    case PLM_EXPRESSION_ADD:
    case PLM_EXPRESSION_SUBTRACT:
    case PLM_EXPRESSION_NEGATE:
      return 5;
    case PLM_EXPRESSION_MULTIPLY:
      return 6;
    default:
      return expression->left != NULL ? 4 : 7;
    }
}

static void
put_extents (const Printer *printer, const char *marks)
{
  guint n = 0;

  for (const char *mark = marks; *mark != '\0'; mark++)
    n += *mark == '1';
  g_string_append_printf (printer->out, "%sμ in %u of %zu", printer->filter != NULL ? "." : "", n, strlen (marks));
}

static void
put_operand (const Printer *printer, const PlmExpression *operand)
{
  gboolean has_slot = operand->kind != PLM_EXPRESSION_CONSTANT && operand->kind != PLM_EXPRESSION_PARAMETER;

  if (operand->kind == PLM_EXPRESSION_CONSTANT)
    put_arg (printer, operand->constant, TRUE);
  if (has_slot && printer->filter != NULL)
    put_arg (printer, printer->filter->args[operand->slot], TRUE);
  if (operand->kind == PLM_EXPRESSION_PARAMETER)
    g_string_append_printf (printer->out, "$%s", operand->name);
  else if (operand->kind == PLM_EXPRESSION_IN_EXTENT)
    put_extents (printer, operand->name);
  else if (operand->name != NULL)
    {
      put (printer, operand->kind == PLM_EXPRESSION_HAS_LABEL ? ":" : printer->filter != NULL ? "." : "");
      put_name (printer, operand->name, operand->kind == PLM_EXPRESSION_PROPERTY);
    }
}

static void
put_expression (const Printer *printer, const PlmExpression *expression, int outer)
{
  int own = precedence (expression);
  const char *symbol = plm_expression_symbol (expression->kind);

  put (printer, own < outer ? "(" : "");
  if (expression->left == NULL)
    put_operand (printer, expression);
  else if (expression->kind == PLM_EXPRESSION_NEGATE || expression->kind == PLM_EXPRESSION_NOT)
    {
      put (printer, expression->kind == PLM_EXPRESSION_NOT ? "not " : "-");
      put_expression (printer, expression->left, own + 1);
    }
  else
    {
      put_expression (printer, expression->left, own);
      if (printer->lone && expression->kind == PLM_EXPRESSION_EQUAL)
        put (printer, symbol);
      else
        g_string_append_printf (printer->out, expression->right != NULL ? " %s " : " %s", symbol);
      if (expression->right != NULL)
        put_expression (printer, expression->right, own + (expression->kind != PLM_EXPRESSION_AND));
    }
  put (printer, own < outer ? ")" : "");
}

typedef enum
{
  IN_CHOICE,
  IN_SEQUENCE,
  IN_REPEAT
} Context;

static void put_path (const Printer *printer, const PlmPath *path, Context context);

static void
put_step (const Printer *printer, const PlmPath *step)
{
  put (printer, !step->negated ? "" : step->n_labels == 0 ? "_" : step->n_labels == 1 ? "!" : "!(");
  for (guint i = 0; i < step->n_labels; i++)
    {
      put (printer, i > 0 ? "|" : "");
      put_name (printer, step->labels[i], FALSE);
    }
  put (printer, step->n_labels > 1 ? ")" : "");
  if (step->condition != NULL)
    {
      put (printer, "{");
      put_expression (printer, step->condition, 0);
      put (printer, "}");
    }
}

static gboolean
stays (const PlmPath *path)
{
  return path->kind == PLM_PATH_TEST || path->kind == PLM_PATH_EXISTS;
}

static void
put_letter (const Printer *printer, const PlmPath *letter)
{
  put (printer, letter->inverse ? "^" : "");
  if (letter->kind == PLM_PATH_STEP)
    put_step (printer, letter);
  else if (letter->kind == PLM_PATH_CALL)
    put_rule_name (printer, letter->definition->name);
  else
    {
      put (printer, stays (letter) ? "[" : "⟨");
      if (letter->kind == PLM_PATH_TEST)
        put_expression (printer, letter->condition, 0);
      else
        put_path (printer, letter->parts[0], IN_CHOICE);
      put (printer, stays (letter) ? "]" : "⟩");
    }
}

static void
put_bounds (const Printer *printer, guint min, guint max)
{
  if (min <= 1 && max == PLM_UNBOUNDED)
    put (printer, min == 0 ? "*" : "+");
  else if (min == 0 && max == 1)
    put (printer, "?");
  else if (min == max || max == PLM_UNBOUNDED)
    g_string_append_printf (printer->out, min == max ? "{%u}" : "{%u,}", min);
  else
    g_string_append_printf (printer->out, "{%u,%u}", min, max);
}

static void
put_path (const Printer *printer, const PlmPath *path, Context context)
{
  gboolean is_primary = plm_path_is_letter (path) && !stays (path);
  gboolean bracketed = context == IN_REPEAT ? !is_primary : context == IN_SEQUENCE && path->kind == PLM_PATH_CHOICE;

  put (printer, bracketed ? "(" : "");
  if (plm_path_is_letter (path))
    put_letter (printer, path);
  else if (path->n_parts == 0)
    put (printer, path->kind == PLM_PATH_EPSILON ? "_{0}" : "[0 = 1]");
  else if (path->kind == PLM_PATH_REPEAT)
    {
      put_path (printer, path->parts[0], IN_REPEAT);
      put_bounds (printer, path->min, path->max);
    }
  else
    for (guint i = 0; i < path->n_parts; i++)
      {
        if (i > 0)
          put (printer, path->kind == PLM_PATH_CHOICE ? "|" : stays (path->parts[i]) ? "" : printer->lone ? "." : "/");
        put_path (printer, path->parts[i], path->kind == PLM_PATH_CHOICE ? IN_CHOICE : IN_SEQUENCE);
      }
  put (printer, bracketed ? ")" : "");
}

static void put_body (const Printer *printer, const char *separator);

static void
put_part (const Printer *printer, const char *before, const PlmQuery *query, PlmAtomSet atoms, const char *after)
{
  put (printer, before);
  put_body (&(Printer){ printer->out, printer->pool, plm_query_draft (query, atoms), .renamed = printer->renamed },
            " . ");
  put (printer, after);
}

/* It reads from left to right, as SPARQL's OPTIONAL does: all that comes before the keyword is its left side. */
static void
put_outer_join (const Printer *printer, const PlmAtom *atom)
{
  const PlmQuery *body = plm_outer_join_open (printer->query, atom);
  PlmAtomSet left = atom->outer->kept[PLM_LEFT], right = atom->outer->kept[PLM_RIGHT];
  PlmAtomSet optional = plm_outer_join_optional (atom->outer);
  gboolean is_first = atom == printer->query->atoms, turned = left == 0 && !atom->outer->anti;

  put_part (printer, is_first ? "" : "{", body, left != 0 ? left : turned ? optional : right, " ");
  put (printer, plm_join_kind_name (plm_outer_join_kind (atom->outer)));
  if (left != 0 && right != 0)
    put_part (printer, " {", body, right, "} ON");
  put_part (printer, " {", body, turned ? right : optional, is_first ? "}" : "}}");
}

static void
put_atom (const Printer *printer, const PlmAtom *atom)
{
  switch (atom->kind)
    {
    case PLM_ATOM_PATH:
      put_arg (printer, atom->args[0], FALSE);
      put (printer, " ");
      put_path (printer, atom->path, IN_CHOICE);
      put (printer, " ");
      put_arg (printer, atom->args[1], FALSE);
      return;
    case PLM_ATOM_FILTER:
      put (printer, "FILTER(");
      put_expression (&(Printer){ printer->out, printer->pool, printer->query, atom }, atom->condition, 0);
      put (printer, ")");
      return;
    case PLM_ATOM_OUTER:
      put_outer_join (printer, atom);
      return;
    case PLM_ATOM_EDGE:
      put (printer, "E");
      break;
    case PLM_ATOM_PROPERTY:
      put (printer, "P");
      break;
    case PLM_ATOM_CALL:
      put_rule_name (printer, atom->definition->name);
      break;
    case PLM_ATOM_VALUES:
      put (printer, "VALUES");
      break;
    case PLM_ATOM_VIEW:
      g_string_append_printf (printer->out, "v%u", atom->view->id);
      break;
    }
  put (printer, "(");
  put_args (printer, atom->args, atom->n_args);
  put (printer, ")");
}

static void
put_body (const Printer *printer, const char *separator)
{
  for (guint i = 0; i < printer->query->n_atoms; i++)
    {
      put (printer, i > 0 ? separator : "");
      put_atom (printer, &printer->query->atoms[i]);
    }
}

static void
put_rule (const Printer *whole, const char *name, const PlmQuery *query)
{
  Printer printer = { whole->out, query->pool, query, .renamed = whole->renamed };

  put_rule_name (&printer, name);
  put (&printer, "(");
  put_args (&printer, query->head, query->n_head);
  put (&printer, ") :- ");
  put_body (&printer, " . ");
}

static Printer
start (const PlmPool *pool, const PlmQuery *query)
{
  return (Printer){ g_string_new (NULL), pool, query, NULL };
}

char *
plm_print_name (const char *name)
{
  Printer printer = start (NULL, NULL);

  put_name (&printer, name, FALSE);
  return g_string_free (printer.out, FALSE);
}

char *
plm_print_path (const PlmPool *pool, const PlmPath *path)
{
  Printer printer = start (pool, &(PlmQuery){ 0 });

  put_path (&printer, path, IN_CHOICE);
  return g_string_free (printer.out, FALSE);
}

char *
plm_print_lone_path (const PlmPool *pool, const PlmPath *path)
{
  Printer printer = { g_string_new (NULL), pool, &(PlmQuery){ 0 }, .lone = TRUE };

  put_path (&printer, path, IN_CHOICE);
  return g_string_free (printer.out, FALSE);
}

char *
plm_print_condition (const PlmPool *pool, const PlmExpression *condition)
{
  Printer printer = start (pool, &(PlmQuery){ 0 });

  put_expression (&printer, condition, 0);
  return g_string_free (printer.out, FALSE);
}

char *
plm_print_args (const PlmQuery *query, const PlmArg *args, guint n)
{
  Printer printer = start (query->pool, query);

  put_args (&printer, args, n);
  return g_string_free (printer.out, FALSE);
}

char *
plm_print_arg (const PlmQuery *query, PlmArg arg)
{
  return plm_print_args (query, &arg, 1);
}

char *
plm_print_atom (const PlmQuery *query, const PlmAtom *atom)
{
  Printer printer = start (query->pool, query);

  put_atom (&printer, atom);
  return g_string_free (printer.out, FALSE);
}

char *
plm_print_body (const PlmQuery *query, const char *separator)
{
  Printer printer = start (query->pool, query);

  put_body (&printer, separator);
  return g_string_free (printer.out, FALSE);
}

static void collect_from_query (const PlmQuery *query, GPtrArray *found);

static void
collect_definition (const PlmDefinition *definition, GPtrArray *found)
{
  if (g_ptr_array_find (found, definition, NULL))
    return;
  for (guint i = 0; i < definition->n_branches; i++)
    collect_from_query (definition->branches[i], found);
  g_ptr_array_add (found, (gpointer) definition);
}

static void
collect_from_path (const PlmPath *path, GPtrArray *found)
{
  if (path->definition != NULL)
    collect_definition (path->definition, found);
  for (guint i = 0; i < path->n_parts; i++)
    collect_from_path (path->parts[i], found);
}

static void
collect_from_query (const PlmQuery *query, GPtrArray *found)
{
  for (guint i = 0; i < query->n_atoms; i++)
    if (query->atoms[i].kind == PLM_ATOM_CALL)
      collect_definition (query->atoms[i].definition, found);
    else if (query->atoms[i].kind == PLM_ATOM_PATH)
      collect_from_path (query->atoms[i].path, found);
}

GPtrArray *
plm_query_definitions (const PlmQuery *query)
{
  GPtrArray *found = g_ptr_array_new ();

  collect_from_query (query, found);
  return found;
}

static gboolean
is_pattern (const PlmQuery *query)
{
  for (guint i = 0; i < query->n_head; i++)
    if (query->head[i] != (PlmArg) i)
      return FALSE;
  return query->n_head == query->n_variables;
}

static void
collect_path_labels (const PlmPath *path, GHashTable *labels)
{
  for (guint i = 0; i < path->n_labels; i++)
    g_hash_table_add (labels, g_strdup (path->labels[i]));
  for (guint i = 0; i < path->n_parts; i++)
    collect_path_labels (path->parts[i], labels);
}

static void
collect_labels (const PlmQuery *query, GHashTable *labels)
{
  for (guint i = 0; i < query->n_atoms; i++)
    if (query->atoms[i].kind == PLM_ATOM_PATH)
      collect_path_labels (query->atoms[i].path, labels);
}

/* Adds a name made from @name to the set @taken, which owns it. */
static char *
take_fresh_name (GHashTable *taken, const char *name)
{
  GString *fresh = g_string_new (name);

  while (g_hash_table_contains (taken, fresh->str))
    g_string_append_c (fresh, '_');

  char *text = g_string_free (fresh, FALSE);
  g_hash_table_add (taken, text);
  return text;
}

/* A rule hides the label of its name, and a rewrite may have brought that label in, as by expanding a wildcard.
 * Fills the empty set @taken with the names in use. */
static GHashTable *
rename_definitions (const PlmQuery *query, const GPtrArray *definitions, GHashTable *taken)
{
  const PlmDefinition *const *all = (const PlmDefinition *const *) definitions->pdata;
  g_autoptr (GPtrArray) clashes = g_ptr_array_new ();
  GHashTable *renamed = g_hash_table_new (g_str_hash, g_str_equal);

  collect_labels (query, taken);
  for (guint i = 0; i < definitions->len; i++)
    for (guint j = 0; j < all[i]->n_branches; j++)
      collect_labels (all[i]->branches[j], taken);
  for (guint i = 0; i < definitions->len; i++)
    if (g_hash_table_contains (taken, all[i]->name))
      g_ptr_array_add (clashes, (gpointer) all[i]->name);
  for (guint i = 0; i < definitions->len; i++)
    g_hash_table_add (taken, g_strdup (all[i]->name));
  for (guint i = 0; i < clashes->len; i++)
    g_hash_table_insert (renamed, clashes->pdata[i], take_fresh_name (taken, clashes->pdata[i]));
  return renamed;
}

char *
plm_print_query (const PlmQuery *query)
{
  g_autoptr (GPtrArray) definitions = plm_query_definitions (query);
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) renamed = rename_definitions (query, definitions, taken);
  Printer printer = { g_string_new (NULL), query->pool, query, .renamed = renamed };

  for (guint i = 0; i < definitions->len; i++)
    {
      const PlmDefinition *definition = definitions->pdata[i];

      for (guint j = 0; j < definition->n_branches; j++)
        {
          put_rule (&printer, definition->name, definition->branches[j]);
          put (&printer, " ; ");
        }
    }
  if (is_pattern (query))
    put_body (&printer, " . ");
  else
    put_rule (&printer, take_fresh_name (taken, "answer"), query);
  return g_string_free (printer.out, FALSE);
}
