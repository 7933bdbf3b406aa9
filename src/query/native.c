/* The native dialect's patterns and rules. */

#include "query/native.h"

#include "base/text.h"
#include "query/names.h"
#include "query/shape.h"

#include <string.h>

/* What is known of a name that may head rules. Once it is used it is closed: a later rule would be recursion. */
typedef struct
{
  const char *name;
  GPtrArray *branches;
  const char *called_at, *stepped_at; /* its first use as a call, and as a label */
  gboolean missing;                   /* it was called, and had no rule */
} Head;

typedef struct
{
  PlmPathSyntax syntax;
  PlmScanner *scanner;
  GPtrArray *heads;
  PlmQuery *draft;
  GPtrArray *first_seen; /* by variable of the draft: where it stands */
} Parser;

static Head *
head_named (Parser *parser, const char *name)
{
  PlmArena *arena = parser->scanner->pool->arena;

  for (guint i = 0; i < parser->heads->len; i++)
    if (((Head *) parser->heads->pdata[i])->name == name)
      return parser->heads->pdata[i];

  Head *head = plm_arena_make (arena, Head, 1);
  head->name = name;
  head->branches = plm_arena_adopt (arena, g_ptr_array_new (), (GDestroyNotify) g_ptr_array_unref);
  g_ptr_array_add (parser->heads, head);
  return head;
}

static const PlmDefinition *
definition_of (const Parser *parser, const Head *head, const char *where)
{
  if (head->branches->len == 0)
    return NULL;

  const PlmDefinition *definition = plm_definition_new (
      parser->scanner->pool, head->name, (const PlmQuery *const *) head->branches->pdata, head->branches->len);
  if (definition->depth > PLM_MAX_NESTING)
    plm_scanner_exceed (parser->scanner, where, PLM_MAX_NESTING, "levels of nesting");
  return definition;
}

static gboolean
is_graph_label (const Parser *parser, const char *name)
{
  const PlmGraph *graph = parser->scanner->source->graph;

  return graph != NULL && plm_dictionary_find (&graph->label_names, name) != PLM_NONE;
}

static const PlmDefinition *
find_derived_label (PlmPathSyntax *syntax, const char *where, const char *name)
{
  Parser *parser = (Parser *) syntax;
  Head *head = head_named (parser, name);
  const PlmDefinition *definition = definition_of (parser, head, where);

  head->stepped_at = head->stepped_at != NULL ? head->stepped_at : where;
  if (definition == NULL || definition->arity == 2)
    return definition;
  if (!is_graph_label (parser, name))
    plm_scanner_fail (parser->scanner, where, "`%s` has arity %u, and only a rule of arity 2 serves as a label", name,
                      definition->arity);
  return NULL;
}

static PlmArg
variable_named (Parser *parser, const char *where, const char *name)
{
  for (guint v = 0; v < parser->draft->n_variables; v++)
    if (strcmp (parser->draft->names[v], name) == 0)
      return (PlmArg) v;
  if (parser->draft->n_variables == PLM_MAX_VARIABLES)
    plm_scanner_exceed (parser->scanner, where, PLM_MAX_VARIABLES, "variables in a rule");
  g_ptr_array_add (parser->first_seen, (gpointer) where);
  return plm_query_add_variable (parser->draft, name);
}

/* What a bare word means depends on where it stands. */
typedef enum
{
  AT_NODE,
  AT_KEY,
  AT_VALUE
} Position;

static PlmArg
parse_term (Parser *parser, Position position)
{
  PlmScanner *scanner = parser->scanner;
  const char *where = scanner->at, *word;
  gboolean bare = FALSE;

  if ((word = plm_scanner_prefixed (scanner, '?')) != NULL)
    return variable_named (parser, where, word);
  if (position == AT_VALUE && (word = plm_scanner_number (scanner)) != NULL)
    return plm_pool_constant (scanner->pool, PLM_VALUE_NUMBER, word);

  gboolean is_text = (word = plm_scanner_text (scanner)) != NULL;
  if (!is_text && (word = plm_scanner_name (scanner, &bare)) == NULL)
    {
      plm_scanner_expected (scanner, position == AT_NODE ? "a variable or a node" : "a variable or a value");
      word = "";
    }
  plm_native_check_name (scanner, where, word, bare);
  if (position == AT_KEY)
    word = plm_resolve_name (scanner, where, PLM_NAME_KEY, word, TRUE);
  if (is_text || position != AT_NODE)
    return plm_pool_constant (scanner->pool, PLM_VALUE_TEXT, word);
  return plm_pool_constant (scanner->pool, PLM_VALUE_NODE,
                            plm_resolve_name (scanner, where, PLM_NAME_NODE, word, bare));
}

static PlmArg
parse_end (Parser *parser)
{
  const char *where = parser->scanner->at;

  if (*where == '"' || *where == '\'')
    plm_scanner_warn (parser->scanner, where, "this is a text, not a node; write a node's name in backquotes");
  return parse_term (parser, AT_NODE);
}

typedef struct
{
  const char *where, *name;
  gboolean bare;
  guint n_args;
  const PlmArg *args;
} Call;

static gboolean
at_call (const PlmScanner *scanner)
{
  const char *at = scanner->at, *end = *at == '`' || *at == '<' ? strchr (at + 1, *at == '<' ? '>' : '`') : NULL;

  end = end != NULL ? end + 1 : plm_name_end (at, TRUE);
  return end > at && *end == '(';
}

static Call
parse_call (Parser *parser)
{
  PlmScanner *scanner = parser->scanner;
  g_autoptr (GArray) args = g_array_new (FALSE, FALSE, sizeof (PlmArg));
  Call call = { .where = scanner->at };

  call.name = plm_scanner_name (scanner, &call.bare);
  plm_scanner_expect (scanner, "(");
  do
    {
      PlmArg arg = parse_term (parser, call.bare && strcmp (call.name, "P") == 0 ? MIN (args->len, AT_VALUE) : AT_NODE);

      if (g_array_append_val (args, arg)->len > PLM_MAX_VARIABLES)
        plm_scanner_exceed (scanner, call.where, PLM_MAX_VARIABLES, "arguments");
    }
  while (plm_scanner_accept (scanner, ","));
  if (!plm_scanner_accept (scanner, ")"))
    plm_scanner_expected (scanner, "`,` or `)`");
  call.n_args = args->len;
  call.args = plm_arena_copy (scanner->pool->arena, PlmArg, args->data, args->len);
  return call;
}

static void
add_call_of (Parser *parser, const Call *call, PlmAtomKind kind, gconstpointer object, guint arity)
{
  if (call->n_args == arity)
    plm_query_add_atom (parser->draft, (PlmAtom){ kind, arity, call->args, { object } });
  else
    plm_scanner_fail (parser->scanner, call->where, "`%s` has arity %u, but is given %u argument%s", call->name, arity,
                      call->n_args, call->n_args == 1 ? "" : "s");
}

static void
add_call (Parser *parser, const Call *call)
{
  if (call->bare && (strcmp (call->name, "E") == 0 || strcmp (call->name, "P") == 0))
    {
      add_call_of (parser, call, *call->name == 'E' ? PLM_ATOM_EDGE : PLM_ATOM_PROPERTY, NULL, 3);
      return;
    }

  Head *head = head_named (parser, call->name);
  const PlmDefinition *definition = definition_of (parser, head, call->where);

  head->called_at = head->called_at != NULL ? head->called_at : call->where;
  if (definition != NULL)
    add_call_of (parser, call, PLM_ATOM_CALL, definition, definition->arity);
  else if (is_graph_label (parser, call->name))
    add_call_of (parser, call, PLM_ATOM_PATH, plm_path_label (parser->scanner->pool, call->name, FALSE), 2);
  else
    {
      /* Whether it is unknown or recursive shows later. Until then it binds its arguments. */
      head->missing = TRUE;
      add_call_of (parser, call, PLM_ATOM_VALUES, plm_arena_make (parser->scanner->pool->arena, PlmValues, 1),
                   call->n_args);
    }
}

static void
parse_filter (Parser *parser)
{
  PlmScanner *scanner = parser->scanner;

  plm_scanner_expect (scanner, "(");
  do
    {
      g_autoptr (GPtrArray) names = g_ptr_array_new ();
      const char *where = scanner->at;
      const PlmExpression *condition = plm_native_comparison (scanner, names);
      PlmArg *args = plm_arena_make (scanner->pool->arena, PlmArg, names->len);

      for (guint i = 0; i < names->len; i++)
        args[i] = variable_named (parser, where, names->pdata[i]);
      plm_query_add_atom (parser->draft, (PlmAtom){ PLM_ATOM_FILTER, names->len, args, { condition } });
    }
  while (parser->draft->n_atoms <= PLM_MAX_ATOMS && plm_scanner_accept_word (scanner, "and"));
  if (parser->draft->n_atoms <= PLM_MAX_ATOMS && !plm_scanner_accept (scanner, ")"))
    plm_scanner_expected (scanner, "`and` or `)`");
}

static void
parse_atom (Parser *parser)
{
  const char *where = parser->scanner->at;

  if (plm_scanner_accept_word (parser->scanner, "FILTER"))
    parse_filter (parser);
  else if (at_call (parser->scanner))
    {
      Call call = parse_call (parser);

      add_call (parser, &call);
    }
  else
    {
      PlmArg source = parse_end (parser);
      const PlmPath *path = plm_native_path (&parser->syntax);

      plm_query_add_path (parser->draft, source, path, parse_end (parser));
    }
  if (parser->draft->n_atoms > PLM_MAX_ATOMS)
    plm_scanner_exceed (parser->scanner, where, PLM_MAX_ATOMS, "atoms in a rule");
}

static gboolean
at_clause_end (const PlmScanner *scanner)
{
  return *scanner->at == '\0' || *scanner->at == ';';
}

/* The atoms after the first. */
static void
parse_more_atoms (Parser *parser)
{
  while (plm_scanner_accept (parser->scanner, ".") && !at_clause_end (parser->scanner))
    parse_atom (parser);
  if (!at_clause_end (parser->scanner))
    plm_scanner_expected (parser->scanner, "`.` before another atom, or the end of the query");
}

static void
check_variables_are_bound (Parser *parser)
{
  const PlmQuery *draft = parser->draft;

  for (guint v = 0; v < draft->n_variables && parser->scanner->error == NULL; v++)
    {
      PlmAtomSet atoms = plm_query_atoms_with (draft, (PlmArg) v);

      if ((atoms & plm_query_binders (draft)) == 0)
        plm_scanner_fail (parser->scanner, parser->first_seen->pdata[v],
                          "the %s variable ?%s is unbound; use it in a path or a call of the same rule",
                          atoms != 0 ? "FILTER's" : "head", draft->names[v]);
    }
}

static void
add_rule (Parser *parser, const Call *call)
{
  Head *head = head_named (parser, call->name);
  const char *used_at = head->called_at == NULL && call->n_args == 2 ? head->stepped_at : head->called_at;
  guint arity = head->branches->len > 0 ? ((const PlmQuery *) head->branches->pdata[0])->n_head : call->n_args;

  plm_native_check_name (parser->scanner, call->where, call->name, call->bare);
  if (used_at != NULL)
    plm_scanner_fail (parser->scanner, used_at,
                      "`%s` is used before its last rule ends, which is recursion; only + and * may recurse",
                      call->name);
  if (arity != call->n_args)
    plm_scanner_fail (parser->scanner, call->where, "`%s` has arity %u in an earlier rule, and %u here", call->name,
                      arity, call->n_args);
  plm_query_set_head (parser->draft, call->args, call->n_args);
  check_variables_are_bound (parser);
  if (parser->scanner->error == NULL)
    g_ptr_array_add (head->branches, (gpointer) plm_query_intern (parser->draft));
}

/* Parses a rule and returns its head, or else a pattern, which stays in the draft. */
static Head *
parse_clause (Parser *parser)
{
  parser->draft = plm_query_new (parser->scanner->pool);
  g_ptr_array_set_size (parser->first_seen, 0);
  if (!at_call (parser->scanner) || g_str_has_prefix (parser->scanner->at, "FILTER("))
    {
      parse_atom (parser);
      parse_more_atoms (parser);
      return NULL;
    }

  Call call = parse_call (parser);
  gboolean is_rule = plm_scanner_accept (parser->scanner, ":-");
  if (is_rule)
    parse_atom (parser);
  else
    add_call (parser, &call);
  parse_more_atoms (parser);
  if (is_rule)
    add_rule (parser, &call);
  return is_rule ? head_named (parser, call.name) : NULL;
}

static void
check_calls_have_rules (Parser *parser)
{
  for (guint i = 0; i < parser->heads->len; i++)
    {
      const Head *head = parser->heads->pdata[i];
      PlmSpelling spelling = { .word = head->name };

      if (!head->missing)
        continue;
      for (guint j = 0; j < parser->heads->len; j++)
        if (((Head *) parser->heads->pdata[j])->branches->len > 0)
          plm_spelling_consider (&spelling, ((Head *) parser->heads->pdata[j])->name);

      g_autofree char *hint = plm_spelling_hint (&spelling, "define it before its use");
      plm_scanner_fail (parser->scanner, head->called_at, "there is no rule `%s`%s", head->name, hint);
    }
}

/* The columns are named after the head of @draft. */
static const PlmStatement *
make_statement (const PlmQuery *query, const PlmQuery *draft)
{
  PlmStatement *statement = plm_arena_make (draft->pool->arena, PlmStatement, 1);
  const char **columns = plm_arena_make (draft->pool->arena, const char *, draft->n_head);

  for (guint i = 0; i < draft->n_head; i++)
    columns[i] = plm_is_variable (draft->head[i]) ? draft->names[draft->head[i]]
                                                  : plm_pool_get_constant (draft->pool, draft->head[i]).text;
  *statement = (PlmStatement){ .query = query, .n_columns = draft->n_head, .columns = columns };
  return statement;
}

static const PlmStatement *
select_all_variables (PlmQuery *draft)
{
  PlmArg *head = plm_arena_make (draft->pool->arena, PlmArg, draft->n_variables);

  for (guint v = 0; v < draft->n_variables; v++)
    head[v] = (PlmArg) v;
  plm_query_set_head (draft, head, draft->n_variables);
  return make_statement (plm_query_intern (draft), draft);
}

static const PlmStatement *
parse_clauses (PlmScanner *scanner)
{
  g_autoptr (GPtrArray) heads = g_ptr_array_new ();
  g_autoptr (GPtrArray) first_seen = g_ptr_array_new ();
  Parser parser = { { scanner, FALSE, find_derived_label }, scanner, heads, NULL, first_seen };
  const Head *last;

  do
    last = parse_clause (&parser);
  while (last != NULL && plm_scanner_accept (scanner, ";") && *scanner->at != '\0');
  if (last == NULL && plm_scanner_accept (scanner, ";") && *scanner->at != '\0')
    plm_scanner_fail (scanner, scanner->at, "nothing may follow a pattern; only rules are separated by `;`");
  check_calls_have_rules (&parser);
  check_variables_are_bound (&parser);
  if (scanner->error != NULL)
    return NULL;
  if (last == NULL)
    return select_all_variables (parser.draft);
  if (last->branches->len == 1)
    return make_statement (last->branches->pdata[0], parser.draft);
  return make_statement (plm_query_of_definition (scanner->pool, definition_of (&parser, last, scanner->at)),
                         parser.draft);
}

static const PlmStatement *
parse_lone_path (PlmScanner *scanner)
{
  const PlmGraph *graph = scanner->source->graph;
  const PlmPath *path = plm_native_path (&(PlmPathSyntax){ .scanner = scanner, .dots = TRUE });
  PlmQuery *draft = plm_query_new (scanner->pool);
  PlmArg source = graph != NULL && graph->root != PLM_NONE
                      ? plm_pool_constant (scanner->pool, PLM_VALUE_NODE, plm_graph_text (graph, graph->root))
                      : plm_query_add_variable (draft, "x");

  if (*scanner->at != '\0')
    plm_scanner_expected (scanner, "`/`, `|` or the end of the path");
  plm_query_add_path (draft, source, path, plm_query_add_variable (draft, "y"));
  return select_all_variables (draft);
}

static void
swap_scanners (PlmScanner *a, PlmScanner *b)
{
  PlmScanner held = *a;

  *a = *b;
  *b = held;
}

/* Whether the text reads as clauses when no graph has a say about its names. */
static gboolean
has_form_of_clauses (const PlmSource *source)
{
  PlmSource alone = *source;

  alone.graph = NULL;

  g_auto (PlmScanner) scanner = plm_scanner_start (&alone);
  return parse_clauses (&scanner) != NULL;
}

const PlmStatement *
plm_native_parse (PlmScanner *scanner)
{
  if (*scanner->at == '\0')
    plm_scanner_fail (scanner, scanner->at, "the query is empty; try `?x _ ?y`");
  if (*scanner->at == '\0' || *scanner->at == '?' || at_call (scanner))
    return parse_clauses (scanner);

  /* `a b c` is a pattern and `a/b` a lone path. If it is neither, the reading that got further reports. */
  g_auto (PlmScanner) other = plm_scanner_start (scanner->source);
  const PlmStatement *statement = parse_clauses (scanner);
  if (statement != NULL)
    return statement;
  statement = parse_lone_path (&other);
  if (other.error == NULL || (other.error_at > scanner->error_at && !has_form_of_clauses (scanner->source)))
    swap_scanners (scanner, &other);
  return statement;
}
