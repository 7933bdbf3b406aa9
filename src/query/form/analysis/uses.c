#include "query/form/query.h"
#include <planarium/uses.h>

#include <planarium/derived.h>
#include <planarium/outer-join.h>

typedef struct
{
  PlanariumConjunctionFunction function;
  gpointer data;
  GHashTable *mapped; /* from a body and the uses of its columns; definitions are shared */
} Mapping;

static const PlanariumQuery *map_body (Mapping *mapping, const PlanariumQuery *body, const PlanariumUse *of_columns);
static const PlanariumQuery *map_conjunction (Mapping *mapping, const PlanariumQuery *query, const PlanariumUse *uses);

static void
raise_uses (PlanariumUse *uses, const PlanariumArg *args, guint n, PlanariumUse use)
{
  for (guint i = 0; i < n; i++)
    if (planarium_is_variable (args[i]))
      uses[args[i]] |= use;
}

/* A new array: @uses, and those by the @atoms of @query. */
static PlanariumUse *
add_uses (const PlanariumUse *uses, const PlanariumQuery *query, PlanariumAtomSet atoms)
{
  PlanariumUse *all = g_memdup2 (uses, (query->n_variables + 1) * sizeof *uses);

  PLANARIUM_FOR_EACH_ATOM (i, atoms)
    raise_uses (all, query->atoms[i].args, query->atoms[i].n_args, PLANARIUM_USE_READ);
  return all;
}

static PlanariumUse
use_of_column (const PlanariumAtom *atom, guint column, const PlanariumUse *uses)
{
  PlanariumArg arg = atom->args[column];
  gboolean repeats = planarium_args_find (atom->args, column, arg) >= 0
                     || planarium_args_find (atom->args + column + 1, atom->n_args - column - 1, arg) >= 0;

  return planarium_is_variable (arg) && !repeats ? uses[arg] : PLANARIUM_USE_BOTH;
}

/* Whether a constant in the last column keeps the rows of the branches apart. */
static gboolean
has_disjoint_branches (const PlanariumAtom *call, const PlanariumUse *uses)
{
  const PlanariumDefinition *definition = call->definition;
  guint last = definition->arity - 1;

  if (definition->n_branches == 1)
    return TRUE;
  if (definition->arity == 0 || (use_of_column (call, last, uses) & PLANARIUM_USE_COUNTED) == 0)
    return FALSE;
  for (guint i = 0; i < definition->n_branches; i++)
    for (guint j = 0; j <= i; j++)
      if (j < i ? definition->branches[j]->head[last] == definition->branches[i]->head[last]
                : planarium_is_variable (definition->branches[i]->head[last]))
        return FALSE;
  return TRUE;
}

/* A union that may have a row twice compares the columns that are counted. */
static void
add_call (Mapping *mapping, PlanariumQuery *draft, PlanariumAtom atom, const PlanariumUse *uses)
{
  const PlanariumDefinition *definition = atom.definition;
  g_autofree PlanariumUse *of_columns = g_new0 (PlanariumUse, atom.n_args + 1);
  g_autofree const PlanariumQuery **branches = g_new0 (const PlanariumQuery *, definition->n_branches);
  gboolean disjoint = has_disjoint_branches (&atom, uses);

  for (guint c = 0; c < atom.n_args; c++)
    {
      of_columns[c] = use_of_column (&atom, c, uses);
      if (!disjoint && of_columns[c] == PLANARIUM_USE_COUNTED)
        of_columns[c] = PLANARIUM_USE_BOTH;
    }
  for (guint i = 0; i < definition->n_branches; i++)
    branches[i] = map_body (mapping, definition->branches[i], of_columns);
  atom.definition = planarium_definition_new (draft->pool, definition->name, branches, definition->n_branches);
  planarium_query_add_atom (draft, atom);
}

/* The atom of an extension, less the values that nothing needs. */
static PlanariumAtom
drop_unused_values (PlanariumPool *pool, const PlanariumAtom *atom, const PlanariumUse *uses, PlanariumDerived *derived)
{
  const PlanariumExpression **values =
      planarium_arena_make (pool->arena, const PlanariumExpression *, derived->n_values);
  PlanariumArg *args = planarium_arena_copy (pool->arena, PlanariumArg, atom->args, atom->n_args);
  guint first = derived->body->n_head, n = 0;

  for (guint i = 0; i < derived->n_values; i++)
    if (use_of_column (atom, first + i, uses) != PLANARIUM_USE_NONE)
      {
        args[first + n] = atom->args[first + i];
        values[n++] = derived->values[i];
      }
  derived->values = values;
  derived->n_values = n;
  return (PlanariumAtom){ .kind = PLANARIUM_ATOM_DERIVED, .n_args = first + n, .args = args };
}

static void
add_derived (Mapping *mapping, PlanariumQuery *draft, PlanariumAtom atom, const PlanariumUse *uses)
{
  PlanariumDerived derived = *atom.derived;
  g_autofree PlanariumUse *of_columns = g_new0 (PlanariumUse, derived.body->n_head + 1);
  PlanariumUse least = planarium_derived_counts_rows (&derived) ? PLANARIUM_USE_COUNTED : PLANARIUM_USE_NONE;
  PlanariumUse of_read = derived.kind == PLANARIUM_DERIVED_EXTEND ? PLANARIUM_USE_READ : PLANARIUM_USE_BOTH;

  if (derived.kind == PLANARIUM_DERIVED_EXTEND)
    atom = drop_unused_values (draft->pool, &atom, uses, &derived);
  for (guint c = 0; c < derived.body->n_head; c++)
    {
      PlanariumUse above =
          c < planarium_derived_n_passed (&derived) ? use_of_column (&atom, c, uses) : PLANARIUM_USE_NONE;

      if (derived.kind == PLANARIUM_DERIVED_BAG && c >= derived.n_keys)
        above &= PLANARIUM_USE_COUNTED;
      of_columns[c] = above | least | (planarium_derived_reads (&derived, c) ? of_read : PLANARIUM_USE_NONE);
    }
  derived.body = map_body (mapping, derived.body, of_columns);
  atom.derived = planarium_derived_new (derived);
  planarium_query_add_atom (draft, atom);
}

static void
add_outer_join (Mapping *mapping, PlanariumQuery *draft, const PlanariumAtom *atom, const PlanariumUse *uses)
{
  PlanariumJoinParts parts = planarium_join_parts (draft, atom), mapped = parts;

  for (PlanariumJoinSide side = PLANARIUM_LEFT; side <= PLANARIUM_OPTIONAL; side++)
    {
      g_autofree PlanariumUse *outside = add_uses (uses, draft, 0);

      for (PlanariumArg v = 0; v < (PlanariumArg) draft->n_variables; v++)
        for (PlanariumJoinSide other = PLANARIUM_LEFT; other <= PLANARIUM_OPTIONAL; other++)
          if (other != side && planarium_query_mentions (parts.sides[other], v))
            outside[v] |= PLANARIUM_USE_READ;

      const PlanariumQuery *result = map_conjunction (mapping, parts.sides[side], outside);
      mapped.sides[side] = planarium_query_draft (result, planarium_query_all (result));
    }
  planarium_query_add_join (draft, &mapped);
}

static const PlanariumQuery *
map_conjunction (Mapping *mapping, const PlanariumQuery *query, const PlanariumUse *uses)
{
  const PlanariumQuery *own = mapping->function (query, uses, mapping->data);
  PlanariumQuery *draft = planarium_query_draft (own, 0);

  g_assert (own->n_variables == query->n_variables);
  for (guint i = 0; i < own->n_atoms; i++)
    {
      const PlanariumAtom *atom = &own->atoms[i];
      gboolean nests =
          atom->kind == PLANARIUM_ATOM_CALL || atom->kind == PLANARIUM_ATOM_DERIVED || planarium_atom_has_parts (atom);
      g_autofree PlanariumUse *around =
          nests ? add_uses (uses, own, planarium_query_all (own) & ~planarium_atom_bit (i)) : NULL;

      if (!nests)
        planarium_query_add_atom (draft, *atom);
      else if (atom->kind == PLANARIUM_ATOM_CALL)
        add_call (mapping, draft, *atom, around);
      else if (atom->kind == PLANARIUM_ATOM_DERIVED)
        add_derived (mapping, draft, *atom, around);
      else
        add_outer_join (mapping, draft, atom, around);
    }
  return draft;
}

/* A column that is unused, or whose variable is gone, keeps its place as a null. */
static const PlanariumQuery *
replace_body (Mapping *mapping, const PlanariumQuery *body, const PlanariumUse *of_columns)
{
  g_autofree PlanariumUse *uses = g_new0 (PlanariumUse, body->n_variables + 1);
  g_autofree PlanariumArg *head = g_new0 (PlanariumArg, body->n_head + 1);

  for (guint c = 0; c < body->n_head; c++)
    raise_uses (uses, &body->head[c], 1, of_columns[c]);

  const PlanariumQuery *draft = map_conjunction (mapping, body, uses);
  g_autofree PlanariumUse *by_atoms = g_new0 (PlanariumUse, draft->n_variables + 1);
  for (guint i = 0; i < draft->n_atoms; i++)
    raise_uses (by_atoms, draft->atoms[i].args, draft->atoms[i].n_args, PLANARIUM_USE_READ);
  for (guint c = 0; c < body->n_head; c++)
    head[c] = !planarium_is_variable (body->head[c])
                      || (of_columns[c] != PLANARIUM_USE_NONE && by_atoms[body->head[c]] != PLANARIUM_USE_NONE)
                  ? body->head[c]
                  : planarium_pool_constant (body->pool, PLANARIUM_VALUE_NULL, NULL);
  return planarium_query_part (draft, planarium_query_all (draft), head, body->n_head);
}

static const PlanariumQuery *
map_body (Mapping *mapping, const PlanariumQuery *body, const PlanariumUse *of_columns)
{
  GByteArray *bytes = g_byte_array_append (g_byte_array_new (), (const guint8 *) &body->id, sizeof body->id);
  g_autoptr (GBytes) key = g_byte_array_free_to_bytes (
      g_byte_array_append (bytes, (const guint8 *) of_columns, body->n_head * sizeof *of_columns));
  const PlanariumQuery *mapped = g_hash_table_lookup (mapping->mapped, key);

  if (mapped == NULL)
    {
      mapped = replace_body (mapping, body, of_columns);
      g_hash_table_insert (mapping->mapped, g_steal_pointer (&key), (gpointer) mapped);
    }
  return mapped;
}

const PlanariumQuery *
planarium_query_map_conjunctions (const PlanariumQuery *query, PlanariumConjunctionFunction function, gpointer data)
{
  g_autoptr (GHashTable) mapped =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  g_autofree PlanariumUse *of_columns = g_new0 (PlanariumUse, query->n_head + 1);

  for (guint c = 0; c < query->n_head; c++)
    of_columns[c] = PLANARIUM_USE_BOTH;
  return map_body (&(Mapping){ .function = function, .data = data, .mapped = mapped }, query, of_columns);
}

static gboolean
column_may_be_null (const PlanariumAtom *atom, guint column)
{
  switch (atom->kind)
    {
    case PLANARIUM_ATOM_CALL:
      for (guint i = 0; i < atom->definition->n_branches; i++)
        if (planarium_query_may_be_null (atom->definition->branches[i], atom->definition->branches[i]->head[column]))
          return TRUE;
      return FALSE;
    case PLANARIUM_ATOM_OUTER:
      {
        const PlanariumQuery *body = atom->outer->body;
        PlanariumAtomSet kept = atom->outer->kept[PLANARIUM_LEFT];

        return atom->outer->kept[PLANARIUM_RIGHT] != 0
               || planarium_query_may_be_null (planarium_query_draft (body, kept), body->head[column]);
      }
    case PLANARIUM_ATOM_DERIVED:
      return column >= planarium_derived_n_passed (atom->derived)
             || planarium_query_may_be_null (atom->derived->body, atom->derived->body->head[column]);
    case PLANARIUM_ATOM_FILTER:
      {
        const PlanariumExpression *negated =
            atom->condition->kind == PLANARIUM_EXPRESSION_NOT ? atom->condition->left : NULL;

        return negated == NULL || negated->kind != PLANARIUM_EXPRESSION_IS_NULL
               || negated->left->kind != PLANARIUM_EXPRESSION_SLOT || negated->left->slot != column;
      }
    default:
      return atom->kind == PLANARIUM_ATOM_VIEW || atom->kind == PLANARIUM_ATOM_WALKS;
    }
}

gboolean
planarium_query_may_be_null (const PlanariumQuery *query, PlanariumArg arg)
{
  if (!planarium_is_variable (arg))
    return planarium_pool_get_constant (query->pool, arg).kind == PLANARIUM_VALUE_NULL;

  /* A dialect's draft may have more atoms than a set holds. */
  for (const PlanariumAtom *atom = query->atoms; atom < query->atoms + query->n_atoms; atom++)
    if (planarium_atom_mentions (atom, arg)
        && !column_may_be_null (atom, (guint) planarium_args_find (atom->args, atom->n_args, arg)))
      return FALSE;
  return TRUE;
}

static gboolean
nests (const PlanariumQuery *query, PlanariumAtomKind kind)
{
  for (guint i = 0; i < planarium_query_n_atoms (query); i++)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);

      if (atom->kind == kind || (atom->kind == PLANARIUM_ATOM_OUTER && nests (atom->outer->body, kind))
          || (atom->kind == PLANARIUM_ATOM_DERIVED && nests (atom->derived->body, kind)))
        return TRUE;
    }
  return FALSE;
}

gboolean
planarium_query_rests_on (const PlanariumQuery *query, PlanariumAtomKind kind)
{
  if (planarium_query_is_flat (query))
    return planarium_query_atoms_of_kind (query, kind) != 0;

  g_autoptr (GPtrArray) definitions = planarium_query_definitions (query);
  for (guint i = 0; i < definitions->len; i++)
    for (guint b = 0; b < planarium_definition_n_branches (definitions->pdata[i]); b++)
      if (nests (planarium_definition_branch (definitions->pdata[i], b), kind))
        return TRUE;
  return nests (query, kind);
}
