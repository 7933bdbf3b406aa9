/* Turns flat atoms into factors. Steps become links, filters tests, and any other atom an input. */

#include "operators/counting/factors/factors.h"

#include "graph/statistics/pairs.h"
#include "operators/counting/factors/equalities.h"
#include "query/form/print.h"

typedef struct
{
  gboolean is_step;
  PlmSteps steps;
  gboolean is_absorbed; /* a test on an edge, or on what one input alone has */
  guint link;
} AtomFacts;

typedef struct
{
  guint uses;            /* by atoms, but for its own tests and for inequalities */
  guint inequalities;    /* that it is in */
  guint edge_of;         /* one more than the step whose edge it is, and nothing else; or 0 */
  gboolean is_node;      /* in its own part */
  gboolean is_subject;   /* so it is no literal */
  guint leader;          /* of the hidden variables that hang together */
  guint semi_part;       /* of a leader, or 0 */
  guint factor_variable; /* one more than that, or 0 */
} VariableFacts;

typedef struct
{
  const PlanariumGraph *graph;
  PlanariumPool *pool;
  PlmFlat *flat;
  AtomFacts *atoms;
  VariableFacts *variables;
  PlmCountedBody *body;
  GPtrArray *interned_inputs;
  const char *refusal;
} Reader;

static gboolean
is_inequality (const PlanariumAtom *atom)
{
  return atom->kind == PLANARIUM_ATOM_FILTER && atom->condition->kind == PLANARIUM_EXPRESSION_UNEQUAL
         && atom->condition->left->kind == PLANARIUM_EXPRESSION_SLOT
         && atom->condition->right->kind == PLANARIUM_EXPRESSION_SLOT && atom->n_args == 2
         && atom->condition->semantics != PLANARIUM_SEMANTICS_XPATH
         && planarium_is_variable (MIN (atom->args[0], atom->args[1]));
}

/* Whether @at is a filter on one variable, in that variable's own part. */
static gboolean
is_own_test (const Reader *reader, const PlmFlatAtom *at)
{
  return at->atom.kind == PLANARIUM_ATOM_FILTER && planarium_atom_is_test (&at->atom)
         && plm_flat_variable (reader->flat, at->atom.args[0])->part == at->part;
}

static void
add_conjuncts (Reader *reader, GArray *atoms, PlmFlatAtom at, const PlanariumExpression *condition)
{
  if (condition->kind == PLANARIUM_EXPRESSION_AND)
    {
      add_conjuncts (reader, atoms, at, condition->left);
      add_conjuncts (reader, atoms, at, condition->right);
      return;
    }
  if (condition != at.atom.condition)
    {
      GArray *args = planarium_arena_array (reader->pool->arena, sizeof (PlanariumArg));

      planarium_expression_arguments (condition, at.atom.args, args);
      at.atom.condition = planarium_expression_onto (reader->pool, condition, at.atom.args,
                                                     (const PlanariumArg *) args->data, args->len);
      at.atom.args = (const PlanariumArg *) args->data;
      at.atom.n_args = args->len;
    }
  g_array_append_val (atoms, at);
}

/* Leaves a filter for each conjunct, and scans of the nodes without tests. */
static void
split_conditions (Reader *reader)
{
  GArray *atoms = planarium_arena_array (reader->pool->arena, sizeof (PlmFlatAtom));

  for (guint i = 0; i < reader->flat->atoms->len; i++)
    {
      PlmFlatAtom at = *plm_flat_atom (reader->flat, i);

      if (planarium_atom_is_nodes (&at.atom) && at.atom.path->condition != NULL)
        {
          PlanariumAtom test = {
            .kind = PLANARIUM_ATOM_FILTER, .n_args = 1, .args = at.atom.args, .condition = at.atom.path->condition
          };

          at.atom.path = planarium_path_epsilon (reader->pool);
          g_array_append_val (atoms, at);
          at.atom = test;
        }
      if (at.atom.kind == PLANARIUM_ATOM_FILTER)
        add_conjuncts (reader, atoms, at, at.atom.condition);
      else
        g_array_append_val (atoms, at);
    }
  reader->flat->atoms = atoms;
}

static void
count_uses (Reader *reader)
{
  for (guint i = 0; i < reader->flat->atoms->len; i++)
    {
      const PlmFlatAtom *at = plm_flat_atom (reader->flat, i);

      for (guint j = 0; j < at->atom.n_args && !is_own_test (reader, at); j++)
        if (is_inequality (&at->atom))
          reader->variables[at->atom.args[j]].inequalities++;
        else if (planarium_is_variable (at->atom.args[j]))
          reader->variables[at->atom.args[j]].uses++;
    }
}

static gboolean
is_hidden (const Reader *reader, PlanariumArg arg)
{
  return planarium_is_variable (arg) && !plm_flat_variable (reader->flat, arg)->is_counted;
}

/* Whether nothing needs the edge of @atom, but to test it, to count it, or to tell it from others. */
static gboolean
has_idle_edge (const Reader *reader, const PlanariumAtom *atom)
{
  PlanariumArg edge = atom->args[1];

  return planarium_is_variable (edge) && reader->variables[edge].uses == 1
         && !plm_flat_variable (reader->flat, edge)->is_read
         && (is_hidden (reader, edge) || !(is_hidden (reader, atom->args[0]) || is_hidden (reader, atom->args[2])));
}

/* The same for a null in the place of the edge. */
static gboolean
has_idle_null (const Reader *reader, const PlanariumAtom *atom)
{
  PlanariumArg null = atom->args[1];

  return planarium_is_variable (null)
             ? plm_flat_variable (reader->flat, null)->mentions == 1 && !plm_flat_variable (reader->flat, null)->is_read
             : planarium_pool_get_constant (reader->pool, null).kind == PLANARIUM_VALUE_NULL;
}

static void
note_node (Reader *reader, PlanariumArg arg, guint part, gboolean is_subject)
{
  if (!planarium_is_variable (arg) || plm_flat_variable (reader->flat, arg)->part != part)
    return;
  reader->variables[arg].is_node = TRUE;
  reader->variables[arg].is_subject |= is_subject;
}

static void
find_steps (Reader *reader)
{
  for (guint i = 0; i < reader->flat->atoms->len; i++)
    {
      const PlmFlatAtom *at = plm_flat_atom (reader->flat, i);
      AtomFacts *facts = &reader->atoms[i];

      if (planarium_atom_is_nodes (&at->atom))
        note_node (reader, at->atom.args[0], at->part, FALSE);
      if (!plm_steps_read (reader->graph, reader->pool, &at->atom, &facts->steps))
        continue;
      for (guint end = 0; end < 2; end++)
        note_node (reader, at->atom.args[end * (at->atom.n_args - 1)], at->part,
                   facts->steps.n_sides == 1 && facts->steps.sides[0] % 2 == end);
      facts->is_step =
          at->atom.n_args == 2 || (facts->steps.distinct ? has_idle_null : has_idle_edge) (reader, &at->atom);
      if (!facts->is_step || at->atom.n_args == 2 || !planarium_is_variable (at->atom.args[1]))
        continue;
      reader->variables[at->atom.args[1]].edge_of = i + 1;
      facts->steps.distinct |= is_hidden (reader, at->atom.args[1]);
    }
}

static gboolean
is_input (const Reader *reader, guint atom)
{
  const PlanariumAtom *own = &plm_flat_atom (reader->flat, atom)->atom;

  return !reader->atoms[atom].is_step && own->kind != PLANARIUM_ATOM_FILTER && !planarium_atom_is_nodes (own);
}

/* Whether the one atom that binds @variable is all that speaks of it, its own tests aside. */
static gboolean
is_private (const Reader *reader, PlanariumArg variable)
{
  return reader->variables[variable].uses == 1 && reader->variables[variable].inequalities == 0
         && !plm_flat_variable (reader->flat, variable)->is_read;
}

static void
absorb_edge_tests (Reader *reader)
{
  for (guint i = 0; i < reader->flat->atoms->len; i++)
    {
      const PlmFlatAtom *at = plm_flat_atom (reader->flat, i);
      guint step = is_own_test (reader, at) ? reader->variables[at->atom.args[0]].edge_of : 0;

      if (step == 0)
        continue;
      reader->atoms[i].is_absorbed = TRUE;
      reader->atoms[step - 1].steps =
          plm_steps_where (reader->graph, reader->pool, reader->atoms[step - 1].steps, at->atom.condition);
    }
}

/* A hidden variable need only have some value. So each set of them that hangs together is a part of its own. */

static gboolean
needs_semi_join (const Reader *reader, PlanariumArg arg)
{
  return is_hidden (reader, arg) && reader->variables[arg].edge_of == 0
         && g_array_index (reader->flat->parts, PlmPart, plm_flat_variable (reader->flat, arg)->part).kind
                <= PLM_PART_OPTIONAL;
}

static guint
leader_of (const Reader *reader, guint variable)
{
  while (reader->variables[variable].leader != variable)
    variable = reader->variables[variable].leader = reader->variables[reader->variables[variable].leader].leader;
  return variable;
}

/* Unites the hidden variables of an atom, and returns one of them, or PLANARIUM_NONE. */
static guint
unite_hidden (Reader *reader, guint atom, const gboolean *stays)
{
  const PlmFlatAtom *at = plm_flat_atom (reader->flat, atom);
  guint first = PLANARIUM_NONE;

  for (guint j = 0; j < at->atom.n_args; j++)
    {
      PlanariumArg arg = at->atom.args[j];

      if (!needs_semi_join (reader, arg) || stays[arg])
        continue;
      if (plm_flat_variable (reader->flat, arg)->part != at->part)
        reader->refusal = "an outer join rests on a variable that is not counted";
      first = leader_of (reader, first != PLANARIUM_NONE ? first : (guint) arg);
      reader->variables[leader_of (reader, (guint) arg)].leader = first;
    }
  return first;
}

static void
add_semi_parts (Reader *reader)
{
  PlmFlat *flat = reader->flat;
  g_autofree guint *members = g_new (guint, flat->atoms->len + 1);
  g_autofree gboolean *stays = g_new0 (gboolean, flat->variables->len + 1); /* its input leaves it out */

  for (guint v = 0; v < flat->variables->len; v++)
    reader->variables[v].leader = v;
  for (guint i = 0; i < flat->atoms->len; i++)
    for (guint j = 0; is_input (reader, i) && j < plm_flat_atom (flat, i)->atom.n_args; j++)
      {
        PlanariumArg arg = plm_flat_atom (flat, i)->atom.args[j];

        if (planarium_is_variable (arg))
          stays[arg] = is_private (reader, arg);
      }
  for (guint i = 0; i < flat->atoms->len; i++)
    members[i] = unite_hidden (reader, i, stays);
  for (guint i = 0; i < flat->atoms->len; i++)
    if (members[i] != PLANARIUM_NONE)
      {
        PlmPart semi = { .kind = PLM_PART_SEMI, .outer = plm_flat_atom (flat, i)->part };
        guint *part = &reader->variables[leader_of (reader, members[i])].semi_part;

        if (*part == 0)
          *part = g_array_append_val (flat->parts, semi)->len - 1;
        plm_flat_atom (flat, i)->part = *part;
      }
  for (guint v = 0; v < flat->variables->len; v++)
    if (reader->variables[leader_of (reader, v)].semi_part > 0)
      plm_flat_variable (flat, (PlanariumArg) v)->part = reader->variables[leader_of (reader, v)].semi_part;
}

static guint
add_variable (Reader *reader, const char *name, guint part, PlanariumArg constant)
{
  return plm_factors_add_variable (
      &reader->body->factors,
      (PlmFactorVariable){ .name = name, .part = part, .constant = constant, .original = PLANARIUM_NONE });
}

/* Each use of a constant is a variable of its own, so that it ties no atoms together. */
static guint
variable_of (Reader *reader, PlanariumArg arg, guint part)
{
  PlanariumArena *arena = reader->pool->arena;

  if (!planarium_is_variable (arg))
    return add_variable (reader, planarium_arena_printf (arena, "#%u", reader->body->factors.variables->len), part,
                         arg);

  guint *number = &reader->variables[arg].factor_variable;
  if (*number == 0)
    *number = 1
              + add_variable (reader, planarium_arena_adopt (arena, plm_print_arg (reader->flat->names, arg), g_free),
                              plm_flat_variable (reader->flat, arg)->part, 0);
  return *number - 1;
}

static void
add_step (Reader *reader, guint atom)
{
  const PlmFlatAtom *at = plm_flat_atom (reader->flat, atom);
  PlmFactorLink link = { .part = at->part, .steps = reader->atoms[atom].steps, .input = PLM_NO_INPUT };

  link.ends[0] = variable_of (reader, at->atom.args[0], at->part);
  link.ends[1] = variable_of (reader, at->atom.args[at->atom.n_args - 1], at->part);
  link.steps.distinct =
      link.steps.distinct || !plm_statistics_has_parallel (reader->graph, link.steps.sides, link.steps.n_sides);
  reader->atoms[atom].link = g_array_append_val (reader->body->factors.links, link)->len - 1;
}

/* The query of an input has the tests on its variables, and the columns that are counted or needed. */
static const PlanariumQuery *
input_query (Reader *reader, const PlmFlatAtom *at)
{
  PlanariumQuery *draft = planarium_query_draft (reader->flat->names, 0);
  PlanariumArg *head = g_newa (PlanariumArg, at->atom.n_args + 1);
  guint n = 0;

  planarium_query_add_atom (draft, at->atom);
  for (guint i = 0; i < reader->flat->atoms->len; i++)
    {
      const PlmFlatAtom *test = plm_flat_atom (reader->flat, i);

      if (!is_own_test (reader, test) || !planarium_atom_mentions (&at->atom, test->atom.args[0]))
        continue;
      if (draft->n_atoms == PLANARIUM_MAX_ATOMS)
        reader->refusal = "an atom has too many tests";
      else
        planarium_query_add_atom (draft, test->atom);
      reader->atoms[i].is_absorbed |= is_private (reader, test->atom.args[0]);
    }
  for (guint j = 0; j < at->atom.n_args; j++)
    if (planarium_is_variable (at->atom.args[j]) && planarium_args_find (head, n, at->atom.args[j]) < 0
        && !(is_private (reader, at->atom.args[j]) && is_hidden (reader, at->atom.args[j])))
      head[n++] = at->atom.args[j];
  planarium_query_set_head (draft, head, n);
  return draft;
}

/* Equal inputs are one. */
static gint
number_input (Reader *reader, const PlanariumQuery *query)
{
  const PlanariumQuery *interned = planarium_query_intern (query);
  guint number;

  if (g_ptr_array_find (reader->interned_inputs, interned, &number))
    return (gint) number;
  g_ptr_array_add (reader->interned_inputs, (gpointer) interned);
  g_ptr_array_add (reader->body->inputs, (gpointer) query);
  return (gint) reader->body->inputs->len - 1;
}

static void
add_input (Reader *reader, const PlmFlatAtom *at)
{
  const PlanariumQuery *query = input_query (reader, at);
  GArray *links = reader->body->factors.links;
  PlmFactorLink link = { .part = at->part, .input = number_input (reader, query), .columns = { 0, 1 } };

  if (query->n_head == 2)
    {
      link.ends[0] = variable_of (reader, query->head[0], at->part);
      link.ends[1] = variable_of (reader, query->head[1], at->part);
      g_array_append_val (links, link);
      return;
    }

  guint before = links->len;
  link.ends[0] = link.ends[1] =
      add_variable (reader, planarium_arena_printf (reader->pool->arena, "row%d", link.input + 1), at->part, 0);
  link.columns[0] = link.columns[1] = PLM_ROW_NUMBER;
  for (guint c = 0; c < query->n_head; c++)
    if (!is_private (reader, query->head[c]) || plm_flat_variable (reader->flat, query->head[c])->part != at->part)
      {
        link.ends[1] = variable_of (reader, query->head[c], at->part);
        link.columns[1] = (gint) c;
        g_array_append_val (links, link);
      }
  if (links->len == before)
    g_array_append_val (links, link);
}

static void
add_different_edges (Reader *reader, const PlmFlatAtom *at)
{
  PlmDifferentEdges different = { .part = at->part };

  for (guint i = 0; i < 2; i++)
    {
      guint step = reader->variables[at->atom.args[i]].edge_of;

      if (step == 0)
        {
          reader->refusal = "an edge must differ from one that the query reads";
          return;
        }
      different.links[i] = reader->atoms[step - 1].link;
    }

  if (is_hidden (reader, at->atom.args[0]) || is_hidden (reader, at->atom.args[1]))
    different.part = PLANARIUM_NONE;
  g_array_append_val (reader->body->different_edges, different);
}

/* Different literals may have one value, but in SPARQL none has that of a subject. */
static gboolean
tells_terms_apart (const Reader *reader, const PlanariumAtom *atom)
{
  if (!is_inequality (atom))
    return FALSE;

  const VariableFacts *first = &reader->variables[atom->args[0]], *second = &reader->variables[atom->args[1]];
  return first->is_node && second->is_node
         && (!reader->graph->has_literals || (first->is_subject && second->is_subject)
             || (atom->condition->semantics == PLANARIUM_SEMANTICS_SPARQL
                 && (first->is_subject || second->is_subject)));
}

static void
add_test (Reader *reader, const PlmFlatAtom *at)
{
  const PlanariumAtom *atom = &at->atom;
  gboolean is_filter = atom->kind == PLANARIUM_ATOM_FILTER;
  guint n = is_filter ? MAX (atom->n_args, 1) : 1, *args = planarium_arena_make (reader->pool->arena, guint, n);
  PlmFactorTest test = { .part = at->part,
                         .condition = is_filter ? atom->condition : NULL,
                         .n_args = n,
                         .args = args,
                         .is_on_nodes = planarium_atom_is_test (atom) && reader->variables[atom->args[0]].is_node,
                         .tells_apart = tells_terms_apart (reader, atom) };

  for (guint i = 0; i < n; i++)
    args[i] = variable_of (
        reader, i < atom->n_args ? atom->args[i] : planarium_pool_constant (reader->pool, PLANARIUM_VALUE_NULL, NULL),
        at->part);
  g_array_append_val (reader->body->factors.tests, test);
}

static void
add_factors (Reader *reader)
{
  for (guint i = 0; i < reader->flat->atoms->len; i++)
    if (reader->atoms[i].is_step)
      add_step (reader, i);
    else if (is_input (reader, i))
      add_input (reader, plm_flat_atom (reader->flat, i));
  for (guint i = 0; i < reader->flat->atoms->len; i++)
    {
      const PlmFlatAtom *at = plm_flat_atom (reader->flat, i);

      if (reader->atoms[i].is_step || reader->atoms[i].is_absorbed || is_input (reader, i))
        continue;
      if (is_inequality (&at->atom)
          && reader->variables[at->atom.args[0]].edge_of + reader->variables[at->atom.args[1]].edge_of > 0)
        add_different_edges (reader, at);
      else
        add_test (reader, at);
    }
}

PlmCountedBody *
plm_factors_read (const PlanariumGraph *graph, PlmFlat *flat, const char **reason)
{
  PlanariumArena *arena = flat->names->pool->arena;
  GArray *keys = planarium_arena_array (arena, sizeof (PlanariumArg));
  Reader reader = { .graph = graph,
                    .pool = flat->names->pool,
                    .flat = flat,
                    .interned_inputs = planarium_arena_list (arena),
                    .body = planarium_arena_make (arena, PlmCountedBody, 1) };

  for (PlanariumArg v = 0; v < (PlanariumArg) flat->variables->len; v++)
    if (plm_flat_variable (flat, v)->is_read && !plm_flat_variable (flat, v)->is_computed)
      g_array_append_val (keys, v);
  *reader.body = (PlmCountedBody){ .flat = flat,
                                   .keys = (const PlanariumArg *) keys->data,
                                   .different_edges = planarium_arena_array (arena, sizeof (PlmDifferentEdges)),
                                   .inputs = planarium_arena_list (arena) };
  split_conditions (&reader);
  plm_flat_join_values (graph, flat);
  reader.variables = planarium_arena_make (arena, VariableFacts, flat->variables->len);
  reader.atoms = planarium_arena_make (arena, AtomFacts, flat->atoms->len);
  count_uses (&reader);
  find_steps (&reader);
  absorb_edge_tests (&reader);
  add_semi_parts (&reader);
  reader.body->factors = plm_factors_new (arena, flat->parts, keys->len);
  add_factors (&reader);
  for (guint k = 0; k < keys->len; k++)
    reader.body->factors.keys[k] = variable_of (&reader, reader.body->keys[k], 0);
  if (reader.body->inputs->len == 1 ? reader.body->factors.variables->len <= 1 || flat->atoms->len == 1
                                    : flat->atoms->len == 0)
    reader.refusal = "there is no join to push the grouping through";
  *reason = reader.refusal;
  return reader.refusal == NULL ? reader.body : NULL;
}
