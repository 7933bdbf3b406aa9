#include "study/engines/languages/translator.h"

enum
{
  MAX_BRANCHES = 256,
  MAX_STEPS = 20000 /* of opening */
};

const char *
plm_say_also (PlmTranslator *translator, const char *list, const char *separator, const char *item)
{
  return list == NULL ? item : item == NULL ? list : plm_say (translator, "%s%s%s", list, separator, item);
}

void
plm_refuse (PlmTranslator *translator, const char *what)
{
  if (translator->refusal == NULL)
    translator->refusal = what;
}

static gboolean
path_stays (const PlanariumPath *path)
{
  return path->kind == PLANARIUM_PATH_EPSILON || path->kind == PLANARIUM_PATH_EMPTY || path->kind == PLANARIUM_PATH_TEST
         || path->kind == PLANARIUM_PATH_EXISTS;
}

gboolean
plm_atom_moves (const PlanariumAtom *atom)
{
  return atom->kind == PLANARIUM_ATOM_PATH && !path_stays (atom->path);
}

/* One level of a repeat, in simpler terms. NULL for p+, which has none. */
static const PlanariumPath *
unroll (PlanariumPool *pool, const PlanariumPath *repeat)
{
  const PlanariumPath *body = repeat->parts[0];
  guint rest = repeat->max == PLANARIUM_UNBOUNDED ? PLANARIUM_UNBOUNDED : repeat->max - 1;
  const PlanariumPath *parts[] = { planarium_path_epsilon (pool), planarium_path_iterate (pool, body, 1, repeat->max) };

  if (repeat->min == 0)
    return plm_path_new (pool, (PlanariumPath){ .kind = PLANARIUM_PATH_CHOICE, .n_parts = 2, .parts = parts });
  if ((repeat->min == 1 && rest == PLANARIUM_UNBOUNDED) || repeat->min > PLM_MAX_COPIES
      || (rest != PLANARIUM_UNBOUNDED && rest > PLM_MAX_COPIES))
    return NULL;
  return planarium_path_concat (pool, body, planarium_path_iterate (pool, body, repeat->min - 1, rest));
}

static PlanariumQuery *
with_path (const PlanariumQuery *query, guint atom, const PlanariumPath *path)
{
  PlanariumQuery *draft = planarium_query_draft (query, planarium_query_all (query));

  planarium_query_set_path (draft, atom, query->atoms[atom].args[0], path, query->atoms[atom].args[1]);
  return draft;
}

static PlanariumQuery *
with_body (const PlanariumQuery *query, guint atom, const PlanariumQuery *body, const PlanariumArg *args)
{
  PlanariumQuery *draft = planarium_query_draft (query, planarium_query_all (query) & ~planarium_atom_bit (atom));

  planarium_query_inline (draft, body, args);
  return draft;
}

/* The rule (?x, ?x) ← ?x PATH ?x, whose use makes two terms one. */
static const PlanariumQuery *
staying_rule (PlanariumPool *pool, const PlanariumPath *path)
{
  PlanariumQuery *rule = planarium_query_new (pool);
  PlanariumArg node = planarium_query_add_variable (rule, "x");

  planarium_query_add_path (rule, node, path, node);
  planarium_query_set_head (rule, (PlanariumArg[]){ node, node }, 2);
  return rule;
}

static void
open_call (PlmTranslator *translator, const PlanariumQuery *query, guint atom, const PlanariumDefinition *definition,
           const PlanariumArg *args, GQueue *open)
{
  for (guint i = 0; i < definition->n_branches; i++)
    if (query->n_atoms + definition->branches[i]->n_atoms > PLANARIUM_MAX_ATOMS)
      plm_refuse (translator, "so many atoms");
    else
      g_queue_push_tail (open, with_body (query, atom, definition->branches[i], args));
}

/* Adds the queries whose union is @query, with one level of that atom's path taken apart. */
static void
open_path (PlmTranslator *translator, const PlanariumQuery *query, guint atom, GQueue *open)
{
  const PlanariumPath *path = query->atoms[atom].path;
  const PlanariumArg *ends = query->atoms[atom].args;
  const PlanariumPath *unrolled = path->kind == PLANARIUM_PATH_REPEAT ? unroll (translator->pool, path) : NULL;

  if (path->kind == PLANARIUM_PATH_CALL)
    open_call (translator, query, atom, path->definition, (PlanariumArg[]){ ends[path->inverse], ends[!path->inverse] },
               open);
  else if (path->kind == PLANARIUM_PATH_SEQUENCE && query->n_atoms + path->n_parts <= PLANARIUM_MAX_ATOMS)
    g_queue_push_tail (open, planarium_query_split (query, atom, path->parts, path->n_parts));
  else if (path->kind == PLANARIUM_PATH_CHOICE)
    for (guint i = 0; i < path->n_parts; i++)
      g_queue_push_tail (open, with_path (query, atom, path->parts[i]));
  else if (unrolled != NULL)
    g_queue_push_tail (open, with_path (query, atom, unrolled));
  else
    {
      g_autofree char *text = planarium_print_path (translator->pool, path);

      plm_refuse (translator, plm_say (translator, "the path %s", text));
    }
}

static void
open_values (PlmTranslator *translator, const PlanariumQuery *query, guint atom, GQueue *open)
{
  const PlanariumAtom *values = &query->atoms[atom];

  for (guint row = 0; row < MIN (values->values->n_rows, MAX_BRANCHES + 1); row++)
    {
      PlanariumQuery *fact = planarium_query_new (translator->pool);

      planarium_query_set_head (fact, &values->values->cells[(gsize) row * values->n_args], values->n_args);
      g_queue_push_tail (open, with_body (query, atom, fact, values->args));
    }
}

/* Returns FALSE if the atom needs no opening. */
static gboolean
open_atom (PlmTranslator *translator, const PlanariumQuery *query, guint i, GQueue *open)
{
  const PlanariumAtom *atom = &query->atoms[i];
  gboolean is_path = atom->kind == PLANARIUM_ATOM_PATH, stays = is_path && path_stays (atom->path);
  const PlanariumPath *adapted = is_path && !stays ? translator->language->adapt (translator, atom->path) : NULL;

  if (atom->kind == PLANARIUM_ATOM_FILTER || (stays && atom->args[0] == atom->args[1])
      || (is_path && adapted == atom->path))
    return FALSE;
  if (stays)
    g_queue_push_tail (open, with_body (query, i, staying_rule (translator->pool, atom->path), atom->args));
  else if (adapted != NULL)
    g_queue_push_tail (open, with_path (query, i, adapted));
  else if (is_path)
    open_path (translator, query, i, open);
  else if (atom->kind == PLANARIUM_ATOM_CALL)
    open_call (translator, query, i, atom->definition, atom->args, open);
  else if (atom->kind == PLANARIUM_ATOM_VALUES)
    open_values (translator, query, i, open);
  else
    plm_refuse (translator, "edges or values as variables, outer joins, aggregates or path modes");
  return TRUE;
}

static void
add_conjunction (PlmTranslator *translator, const PlanariumQuery *query, const char *sigil, GArray *conjunctions)
{
  PlmConjunction conjunction = { .query = query,
                                 .names =
                                     planarium_arena_make (translator->arena, const char *, query->n_variables + 1) };

  for (guint v = 0; v < query->n_variables; v++)
    {
      g_autofree char *name = g_strcanon (g_strdup (query->names[v]), G_CSET_a_2_z G_CSET_A_2_Z, 'v');

      conjunction.names[v] = plm_say (translator, "%s%s_%u", sigil, name, ++translator->n_names);
    }
  g_array_append_val (conjunctions, conjunction);
}

/* It has as many columns as @query, and no row. */
static const PlanariumQuery *
empty_query (PlanariumPool *pool, const PlanariumQuery *query)
{
  PlanariumQuery *empty = planarium_query_new (pool);
  PlanariumArg node = planarium_query_add_variable (empty, "x");

  planarium_query_add_path (empty, node, planarium_path_empty (pool), node);
  planarium_query_set_head (empty, planarium_arena_make (pool->arena, PlanariumArg, query->n_head + 1), query->n_head);
  return empty;
}

/* A constant that is no node of the graph matches nothing, not even a path of length zero. */
static gboolean
is_hopeless (PlmTranslator *translator, const PlanariumQuery *query)
{
  for (guint i = 0; i < query->n_atoms; i++)
    for (guint end = 0; query->atoms[i].kind == PLANARIUM_ATOM_PATH && end < 2; end++)
      {
        PlanariumArg arg = query->atoms[i].args[end];
        PlanariumConstant constant = planarium_is_variable (arg) ? (PlanariumConstant){ 0 }
                                                                 : planarium_pool_get_constant (translator->pool, arg);

        if (!planarium_is_variable (arg) && constant.kind == PLANARIUM_VALUE_NODE
            && planarium_graph_find (translator->graph, constant.kind, constant.text) == PLANARIUM_NONE)
          return TRUE;
      }
  return FALSE;
}

static GArray *
open_all (PlmTranslator *translator, const PlanariumQuery *whole, GQueue *open, const char *sigil)
{
  GArray *conjunctions = planarium_arena_array (translator->arena, sizeof (PlmConjunction));

  for (guint steps = 0; translator->refusal == NULL && !g_queue_is_empty (open); steps++)
    {
      const PlanariumQuery *query = g_queue_pop_head (open);
      guint atom = 0;

      while (atom < query->n_atoms && !open_atom (translator, query, atom, open))
        atom++;
      if (atom == query->n_atoms && !is_hopeless (translator, query))
        add_conjunction (translator, query, sigil, conjunctions);
      if (steps > MAX_STEPS || conjunctions->len + open->length > MAX_BRANCHES)
        plm_refuse (translator, "so many alternatives");
    }
  g_queue_clear (open);
  if (conjunctions->len == 0)
    add_conjunction (translator, empty_query (translator->pool, whole), sigil, conjunctions);
  return conjunctions;
}

GArray *
plm_open_query (PlmTranslator *translator, const PlanariumQuery *query, const char *sigil)
{
  GQueue open = G_QUEUE_INIT;

  g_queue_push_tail (&open, (gpointer) query);
  return open_all (translator, query, &open, sigil);
}

GArray *
plm_open_path (PlmTranslator *translator, const PlanariumPath *path, const char *sigil)
{
  const PlanariumQuery *query = planarium_query_of_path (translator->pool, path, TRUE);
  GQueue open = G_QUEUE_INIT;

  if (path->kind != PLANARIUM_PATH_CHOICE && path->kind != PLANARIUM_PATH_REPEAT)
    return plm_open_query (translator, query, sigil);
  open_path (translator, query, 0, &open);
  return open_all (translator, query, &open, sigil);
}

gboolean
plm_conjunction_reaches (const PlmConjunction *conjunction, PlanariumArg variable)
{
  const PlanariumQuery *query = conjunction->query;

  for (guint i = 0; i < query->n_atoms; i++)
    if (plm_atom_moves (&query->atoms[i]) && planarium_atom_mentions (&query->atoms[i], variable))
      return TRUE;
  return FALSE;
}

char *
plm_translate (const PlmLanguage *language, const PlmStatement *statement, const PlanariumGraph *graph, GError **error)
{
  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  g_autoptr (GString) text = g_string_new (NULL);
  PlmTranslator translator = { .language = language,
                               .graph = graph,
                               .pool = statement->query->pool,
                               .arena = arena,
                               .prologue = text,
                               .defined = planarium_arena_table (arena) };
  const PlanariumQuery *counted = plm_statement_counted (statement);
  gboolean is_cut = statement->asks || (statement->limited && counted == NULL);
  const char *select = language->select (&translator, counted != NULL ? counted : statement->query,
                                         is_cut ? (statement->asks ? 1 : statement->limit) : G_MAXUINT64);

  if (statement->n_sort_keys > 0)
    plm_refuse (&translator, "an order of the rows");
  if (statement->skip > 0)
    plm_refuse (&translator, "an offset");
  if (translator.refusal == NULL)
    return g_strconcat (text->str, text->len > 0 ? "\n" : "", select, NULL);
  plm_fail (error, PLANARIUM_ERROR_UNSUPPORTED, "the translation into %s cannot say %s", language->name,
            translator.refusal);
  return NULL;
}
