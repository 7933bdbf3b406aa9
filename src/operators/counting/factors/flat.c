#include "operators/counting/factors/flat.h"

#include <planarium/outer-join.h>

/* Rules that call each other twice could open without end. Past this, a call stays as it is. */
enum
{
  MAX_OPENED = 20000
};

typedef struct
{
  PlmFlat *flat;
  const PlanariumGraph *graph;
  PlanariumPool *pool;
  guint n_opened;
  gboolean
      tallies_padding; /* an outer join is opened even if the grouping counts the values of a column that it pads */
} Opener;

/* For each variable of @body, what it stands for: its entry among the first @n of the @args, or a new variable. */
static PlanariumArg *
rename_variables (Opener *opener, const PlanariumQuery *body, const PlanariumArg *args, guint n)
{
  PlanariumArg *renaming = planarium_arena_make (opener->pool->arena, PlanariumArg, body->n_variables);
  g_autofree gboolean *is_passed = g_new0 (gboolean, body->n_variables + 1);

  for (guint c = n; c-- > 0;)
    if (planarium_is_variable (body->head[c]))
      {
        renaming[body->head[c]] = args[c];
        is_passed[body->head[c]] = TRUE;
      }
  for (guint v = 0; v < body->n_variables; v++)
    if (!is_passed[v])
      renaming[v] = planarium_query_add_variable (opener->flat->names, body->names[v]);
  g_array_set_size (opener->flat->variables, opener->flat->names->n_variables);
  return renaming;
}

static const PlanariumArg *
rename_args (const Opener *opener, const PlanariumArg *args, guint n, const PlanariumArg *renaming)
{
  PlanariumArg *renamed = planarium_arena_make (opener->pool->arena, PlanariumArg, n);

  for (guint i = 0; i < n; i++)
    renamed[i] = planarium_is_variable (args[i]) ? renaming[args[i]] : args[i];
  return renamed;
}

static void
add_mentions (const PlmFlat *flat, const PlanariumAtom *atom, int more)
{
  for (guint i = 0; i < atom->n_args; i++)
    if (planarium_is_variable (atom->args[i]))
      plm_flat_variable (flat, atom->args[i])->mentions += more;
}

static void
add_atoms (Opener *opener, const PlanariumQuery *body, PlanariumAtomSet atoms, const PlanariumArg *renaming, guint part)
{
  PLANARIUM_FOR_EACH_ATOM (i, atoms)
    {
      PlmFlatAtom added = { .atom = body->atoms[i], .part = part };

      added.atom.args = rename_args (opener, added.atom.args, added.atom.n_args, renaming);
      add_mentions (opener->flat, &added.atom, 1);
      g_array_append_val (opener->flat->atoms, added);
      opener->n_opened++;
    }
}

/* Whether no other atom speaks of @arg, which the one at hand has once. */
static gboolean
is_own (const PlmFlat *flat, PlanariumArg arg)
{
  return planarium_is_variable (arg) && plm_flat_variable (flat, arg)->mentions == 1;
}

/* Whether nothing looks at the value of @arg. */
static gboolean
is_unseen (const PlmFlat *flat, PlanariumArg arg)
{
  return is_own (flat, arg) && !plm_flat_variable (flat, arg)->is_read && !plm_flat_variable (flat, arg)->is_tallied;
}

/* Whether the head of @body ties none of the @args to another, or to a constant that matters. */
static gboolean
has_plain_head (const PlmFlat *flat, const PlanariumQuery *body, const PlanariumArg *args)
{
  g_autofree gboolean *seen = g_new0 (gboolean, body->n_variables + 1);

  for (guint c = 0; c < body->n_head; c++)
    if (planarium_is_variable (body->head[c]) ? seen[body->head[c]]++
                                              : args[c] != body->head[c] && !is_unseen (flat, args[c]))
      return FALSE;
  return TRUE;
}

static gboolean
open_body (Opener *opener, const PlanariumQuery *body, PlmFlatAtom at)
{
  if (!has_plain_head (opener->flat, body, at.atom.args))
    return FALSE;
  add_atoms (opener, body, planarium_query_all (body), rename_variables (opener, body, at.atom.args, body->n_head),
             at.part);
  return TRUE;
}

static void
add_computed (PlmFlat *flat, const PlanariumAtom *atom, const PlanariumArg *columns, guint value)
{
  const PlanariumDerived *derived = atom->derived;
  PlmComputed computed = { .variable = atom->args[derived->body->n_head + value],
                           .value = derived->values[value],
                           .semantics = derived->semantics,
                           .n_args = derived->body->n_head,
                           .args = columns };
  PlmFlatVariable *made = plm_flat_variable (flat, computed.variable);
  g_autoptr (GArray) operands = g_array_new (FALSE, FALSE, sizeof (PlanariumArg));

  made->is_computed = TRUE;
  planarium_expression_arguments (computed.value, columns, operands);

  /* It tells no rows apart that its operands do not. */
  gboolean matters = made->is_read || made->is_tallied;
  for (guint i = 0; made->is_counted && i < operands->len; i++)
    matters |= planarium_is_variable (g_array_index (operands, PlanariumArg, i))
               && !plm_flat_variable (flat, g_array_index (operands, PlanariumArg, i))->is_counted;
  if (!matters)
    return;
  g_array_append_val (flat->computed, computed);
  for (guint i = 0; i < operands->len; i++)
    if (planarium_is_variable (g_array_index (operands, PlanariumArg, i)))
      plm_flat_variable (flat, g_array_index (operands, PlanariumArg, i))->is_read = TRUE;
}

/* Its values are worked out after the counting, so no other atom may need them. */
static gboolean
open_extension (Opener *opener, PlmFlatAtom at)
{
  const PlanariumDerived *derived = at.atom.derived;

  for (guint c = derived->body->n_head; c < at.atom.n_args; c++)
    if (!is_own (opener->flat, at.atom.args[c])
        || (at.part > 0 && plm_flat_variable (opener->flat, at.atom.args[c])->is_counted))
      return FALSE;
  if (!open_body (opener, derived->body, at))
    return FALSE;

  PlanariumArg *columns = planarium_arena_make (opener->pool->arena, PlanariumArg, derived->body->n_head);
  for (guint c = 0; c < derived->body->n_head; c++)
    columns[c] = planarium_is_variable (derived->body->head[c]) ? at.atom.args[c] : derived->body->head[c];
  for (guint i = 0; i < derived->n_values; i++)
    add_computed (opener->flat, &at.atom, columns, i);
  return TRUE;
}

/* Nothing may look at the values in a column that it pads with nulls. */
static gboolean
open_outer_join (Opener *opener, PlmFlatAtom at)
{
  const PlanariumOuterJoin *outer = at.atom.outer;
  const PlanariumQuery *body = outer->body;
  PlanariumAtomSet kept = outer->kept[PLANARIUM_LEFT] | outer->kept[PLANARIUM_RIGHT];
  PlmPart part = { .kind = outer->anti ? PLM_PART_ANTI : PLM_PART_OPTIONAL, .outer = at.part };
  PlmFlat *flat = opener->flat;

  if (planarium_outer_join_kind (outer) == PLANARIUM_JOIN_FULL || !has_plain_head (opener->flat, body, at.atom.args))
    return FALSE;
  for (guint c = 0; c < body->n_head; c++)
    if (planarium_is_variable (body->head[c]) && (planarium_query_atoms_with (body, body->head[c]) & kept) == 0
        && !is_unseen (flat, at.atom.args[c])
        && !(opener->tallies_padding && !outer->anti && is_own (flat, at.atom.args[c])
             && !plm_flat_variable (flat, at.atom.args[c])->is_read))
      return FALSE;

  const PlanariumArg *renaming = rename_variables (opener, body, at.atom.args, body->n_head);
  g_array_append_val (flat->parts, part);
  add_atoms (opener, body, kept, renaming, at.part);
  add_atoms (opener, body, planarium_outer_join_optional (outer), renaming, flat->parts->len - 1);
  return TRUE;
}

static gboolean
open_atom (Opener *opener, PlmFlatAtom at)
{
  PlmSteps steps;

  if (opener->n_opened > MAX_OPENED)
    return FALSE;
  if (at.atom.kind == PLANARIUM_ATOM_CALL)
    return at.atom.definition->n_branches == 1 && !plm_steps_read (opener->graph, opener->pool, &at.atom, &steps)
           && open_body (opener, at.atom.definition->branches[0], at);
  if (at.atom.kind == PLANARIUM_ATOM_DERIVED)
    return at.atom.derived->kind <= PLANARIUM_DERIVED_EXTEND && open_extension (opener, at);
  return at.atom.kind == PLANARIUM_ATOM_OUTER && open_outer_join (opener, at);
}

static void
open_atoms (Opener *opener)
{
  PlmFlat *flat = opener->flat;
  guint n = 0;

  for (guint i = 0; i < flat->atoms->len; i++)
    {
      PlmFlatAtom at = *plm_flat_atom (flat, i);

      if (open_atom (opener, at))
        add_mentions (flat, &at.atom, -1);
      else
        *plm_flat_atom (flat, n++) = at;
    }
  g_array_set_size (flat->atoms, n);
  for (guint v = 0; v < flat->variables->len; v++)
    plm_flat_variable (flat, (PlanariumArg) v)->part = PLANARIUM_NONE;
  for (const PlmFlatAtom *at = plm_flat_atom (flat, 0); n-- > 0; at++)
    for (guint i = 0; i < at->atom.n_args; i++)
      if (planarium_is_variable (at->atom.args[i]))
        plm_flat_variable (flat, at->atom.args[i])->part =
            MIN (plm_flat_variable (flat, at->atom.args[i])->part, at->part);
}

static gboolean
is_tally (const PlanariumAggregate *aggregate)
{
  return aggregate->function == PLANARIUM_AGGREGATE_COUNT && !aggregate->distinct
         && aggregate->column != PLANARIUM_NO_COLUMN;
}

/* In the rows of its own part. */
static gboolean
is_never_null (const Opener *opener, PlanariumArg variable)
{
  PlmSteps steps;

  for (guint i = 0; planarium_is_variable (variable) && i < opener->flat->atoms->len; i++)
    {
      const PlmFlatAtom *at = plm_flat_atom (opener->flat, i);

      if (at->part == plm_flat_variable (opener->flat, variable)->part && planarium_atom_mentions (&at->atom, variable)
          && (at->atom.kind == PLANARIUM_ATOM_PATH
                  ? !at->atom.path->leaves_nodes
                  : plm_steps_read (opener->graph, opener->pool, &at->atom, &steps)
                        && (at->atom.n_args == 2 || !steps.distinct || at->atom.args[1] != variable)))
        return TRUE;
    }
  return FALSE;
}

static guint
channel_of (PlmFlat *flat, guint part)
{
  for (guint channel = 0; channel < flat->matched_parts->len; channel++)
    if (g_array_index (flat->matched_parts, guint, channel) == part)
      return channel;
  return g_array_append_val (flat->matched_parts, part)->len - 1;
}

/* Marks the columns that the grouping needs. Until the atoms are @open, it leaves out those that it only tallies. */
static void
mark_columns (Opener *opener, const PlanariumDerived *grouping, gboolean open)
{
  PlmFlat *flat = opener->flat;
  PlanariumAggregate *aggregates =
      planarium_arena_copy (opener->pool->arena, PlanariumAggregate, grouping->aggregates, grouping->n_aggregates);

  flat->grouping = *grouping;
  flat->grouping.aggregates = aggregates;
  for (PlanariumAggregate *aggregate = aggregates; aggregate < aggregates + grouping->n_aggregates; aggregate++)
    if (is_tally (aggregate) && planarium_is_variable (flat->head[aggregate->column]))
      {
        PlmFlatVariable *variable = plm_flat_variable (flat, flat->head[aggregate->column]);

        variable->is_tallied = TRUE;
        if (open && !is_never_null (opener, flat->head[aggregate->column]))
          continue;
        aggregate->column = PLANARIUM_NO_COLUMN;
        flat->channels[aggregate - aggregates] = open ? channel_of (flat, variable->part) : 0;
      }
  for (guint c = 0; c < grouping->body->n_head; c++)
    if (planarium_is_variable (flat->head[c]))
      {
        plm_flat_variable (flat, flat->head[c])->is_counted = TRUE;
        plm_flat_variable (flat, flat->head[c])->is_read |= planarium_derived_reads (&flat->grouping, c);
      }
}

/* A value that is computed from a hidden variable may come from several rows, and must still count once. */
static gboolean
count_operands (PlmFlat *flat)
{
  for (guint v = 0; v < flat->variables->len; v++)
    {
      PlmFlatVariable *variable = plm_flat_variable (flat, (PlanariumArg) v);

      if (variable->is_read && !variable->is_computed && !variable->is_counted
          && planarium_derived_counts_rows (&flat->grouping))
        return FALSE;
      variable->is_counted |= variable->is_read;
    }
  return TRUE;
}

static PlmFlat *
flatten (const PlanariumGraph *graph, const PlanariumQuery *scope, const PlanariumAtom *grouping,
         gboolean tallies_padding)
{
  PlanariumArena *arena = scope->pool->arena;
  const PlanariumQuery *body = grouping->derived->body;
  PlmFlat *flat = planarium_arena_make (arena, PlmFlat, 1);
  Opener opener = { .flat = flat, .graph = graph, .pool = scope->pool, .tallies_padding = tallies_padding };

  *flat = (PlmFlat){ .names = planarium_query_draft (scope, 0),
                     .variables = planarium_arena_array (arena, sizeof (PlmFlatVariable)),
                     .atoms = planarium_arena_array (arena, sizeof (PlmFlatAtom)),
                     .parts = planarium_arena_array (arena, sizeof (PlmPart)),
                     .computed = planarium_arena_array (arena, sizeof (PlmComputed)),
                     .channels = planarium_arena_make (arena, guint, grouping->derived->n_aggregates),
                     .matched_parts = planarium_arena_array (arena, sizeof (guint)) };
  g_array_set_size (flat->matched_parts, 1);
  g_array_set_size (flat->parts, 1);

  const PlanariumArg *renaming = rename_variables (&opener, body, grouping->args, grouping->derived->n_keys);
  flat->head = rename_args (&opener, body->head, body->n_head, renaming);
  mark_columns (&opener, grouping->derived, FALSE);
  add_atoms (&opener, body, planarium_query_all (body), renaming, 0);
  open_atoms (&opener);
  mark_columns (&opener, grouping->derived, TRUE);
  return flat;
}

/* Whether a column that is padded turned out to need its values, since it may be null in a match too. */
static gboolean
reads_padding (const PlmFlat *flat)
{
  for (guint v = 0; v < flat->variables->len; v++)
    if (plm_flat_variable (flat, (PlanariumArg) v)->is_tallied && plm_flat_variable (flat, (PlanariumArg) v)->is_read
        && plm_flat_variable (flat, (PlanariumArg) v)->part > 0)
      return TRUE;
  return FALSE;
}

PlmFlat *
plm_flatten (const PlanariumGraph *graph, const PlanariumQuery *scope, const PlanariumAtom *grouping)
{
  PlmFlat *flat = flatten (graph, scope, grouping, TRUE);

  if (reads_padding (flat))
    flat = flatten (graph, scope, grouping, FALSE);
  return count_operands (flat) ? flat : NULL;
}
