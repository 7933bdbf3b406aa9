/* A bag, its atoms and its variables. */

#include "query/dialects/bags/parts.h"

#include "query/form/nest.h"
#include <planarium/outer-join.h>

PlmVariables
plm_variables_of (const GArray *args)
{
  PlmVariables variables = { { 0 } };

  for (guint i = 0; i < args->len; i++)
    plm_variables_add (&variables, plm_args_of (args)[i]);
  return variables;
}

gboolean
plm_bag_is_foreign (const PlmBag *bag, PlanariumArg variable)
{
  return bag->outer != NULL && !plm_variables_have (&bag->own, variable);
}

GArray *
plm_bag_list (const PlmBag *bag, const GArray *first, const PlmVariables *variables, gboolean foreign)
{
  GArray *list = plm_args_new (bag->translation);

  if (first != NULL)
    g_array_append_vals (list, first->data, first->len);
  for (PlanariumArg v = 0; v < (PlanariumArg) bag->translation->variables->n_variables; v++)
    if (plm_variables_have (variables, v) && (!foreign || plm_bag_is_foreign (bag, v)))
      plm_args_add (list, v);
  return list;
}

void
plm_bag_list_outer (const PlmBag *bag, GArray *variables)
{
  for (guint i = 0; i < bag->atoms->n_atoms; i++)
    for (guint j = 0; j < bag->atoms->atoms[i].n_args; j++)
      {
        PlanariumArg arg = bag->atoms->atoms[i].args[j];

        if (planarium_is_variable (arg) && plm_bag_is_foreign (bag, arg))
          plm_args_add (variables, arg);
      }
}

GArray *
plm_bag_outer_variables (const PlmBag *bag)
{
  GArray *variables = plm_args_new (bag->translation);

  plm_bag_list_outer (bag, variables);
  return variables;
}

PlanariumQuery *
plm_bag_atoms (const PlmBag *bag)
{
  bag->atoms->n_variables = bag->translation->variables->n_variables;
  bag->atoms->names = bag->translation->variables->names;
  return bag->atoms;
}

PlmBag *
plm_bag_new (PlmTranslation *translation, PlmBag *outer)
{
  PlmBag bag = { .translation = translation, .atoms = planarium_query_new (translation->pool), .outer = outer };

  plm_scanner_poll (translation->scanner);
  return planarium_arena_copy (translation->pool->arena, PlmBag, &bag, 1);
}

PlmBag *
plm_bag_copy (const PlmBag *bag)
{
  PlmBag *copy = plm_bag_new (bag->translation, NULL);
  PlanariumQuery *atoms = copy->atoms;

  *copy = *bag;
  copy->atoms = atoms;
  planarium_query_append (atoms, bag->atoms);
  return copy;
}

PlanariumArg
plm_bag_variable (PlmBag *bag, const char *name)
{
  PlanariumArg variable = plm_translation_variable (bag->translation, name);

  plm_variables_add (&bag->own, variable);
  return variable;
}

void
plm_bag_define (PlmBag *bag, PlanariumArg variable, const PlanariumExpression *value)
{
  g_hash_table_insert (bag->translation->values, GINT_TO_POINTER (variable), (gpointer) value);
}

gboolean
plm_bag_make_room (PlmBag *bag, guint size, guint depth)
{
  PlmScanner *scanner = bag->translation->scanner;

  bag->size += size;
  bag->depth = MAX (bag->depth, depth);
  if (bag->size > PLM_MAX_WRITTEN_ATOMS)
    plm_scanner_exceed (scanner, scanner->at, PLM_MAX_WRITTEN_ATOMS, "atoms in a pattern");
  if (bag->depth > PLM_MAX_NESTING)
    plm_scanner_exceed (scanner, scanner->at, PLM_MAX_NESTING, "levels of nesting");
  return !plm_bag_has_failed (bag);
}

void
plm_bag_add (PlmBag *bag, PlanariumAtom atom)
{
  if (plm_bag_make_room (bag, 1, 0))
    planarium_query_add_atom (bag->atoms, atom);
  for (guint i = 0; i < atom.n_args; i++)
    {
      plm_variables_add (&bag->bound, atom.args[i]);
      plm_variables_add (&bag->identity, atom.args[i]);
    }
}

void
plm_bag_add_call (PlmBag *bag, const char *name, const PlanariumQuery *const *branches, guint n, const GArray *args)
{
  PlmTranslation *translation = bag->translation;
  g_autofree char *numbered = g_strdup_printf ("%s%u", name, ++translation->n_definitions);

  if (!plm_bag_has_failed (bag))
    plm_bag_add (bag,
                 (PlanariumAtom){ .kind = PLANARIUM_ATOM_CALL,
                                  .n_args = args->len,
                                  .args = plm_args_of (args),
                                  .definition = planarium_definition_new (translation->pool, numbered, branches, n) });
}

void
plm_bag_add_truth (PlmBag *bag, const PlanariumArg *variables, guint n)
{
  PlanariumPool *pool = bag->translation->pool;
  PlanariumArg truth = planarium_pool_constant (pool, PLANARIUM_VALUE_TRUTH, "true");
  PlanariumValues row = { .n_rows = 1, .cells = planarium_arena_copy (pool->arena, PlanariumArg, &truth, 1) };

  plm_bag_add (bag, (PlanariumAtom){ .kind = PLANARIUM_ATOM_VALUES,
                                     .n_args = n,
                                     .args = variables,
                                     .values = planarium_arena_copy (pool->arena, PlanariumValues, &row, 1) });
}

const PlanariumQuery *
plm_bag_query (PlmBag *bag, const GArray *head, gboolean all)
{
  plm_bag_need (bag, head);
  plm_bag_close_over (bag);
  if (all)
    head = plm_bag_list (bag, head, &bag->identity, FALSE);

  PlanariumQuery draft = *plm_bag_atoms (bag);
  planarium_query_set_head (&draft, plm_args_of (head), head->len);
  return planarium_query_intern (plm_query_nest (&draft));
}

void
plm_bag_derive (PlmBag *bag, PlanariumDerived derived, const GArray *head, const GArray *args)
{
  derived.semantics = bag->translation->semantics;
  derived.body = plm_bag_query (bag, head, FALSE);
  bag->atoms = planarium_query_new (bag->translation->pool);
  bag->bound = plm_variables_of (args);
  bag->size = 0;
  if (plm_bag_make_room (bag, 1, bag->depth + 1))
    planarium_query_add_atom (bag->atoms, (PlanariumAtom){ .kind = PLANARIUM_ATOM_DERIVED,
                                                           .n_args = args->len,
                                                           .args = plm_args_of (args),
                                                           .derived = planarium_derived_new (derived) });
}

static void
rename_in (PlmVariables *variables, PlanariumArg from, PlanariumArg to)
{
  if (!plm_variables_have (variables, from))
    return;
  variables->bits[from / 64] &= ~((guint64) 1 << from % 64);
  plm_variables_add (variables, to);
}

void
plm_bag_rename (PlmBag *bag, PlanariumArg from, PlanariumArg to)
{
  for (guint i = 0; i < bag->atoms->n_atoms; i++)
    {
      PlanariumAtom *atom = &bag->atoms->atoms[i];
      PlanariumArg *args =
          planarium_atom_mentions (atom, from)
              ? planarium_arena_copy (bag->translation->pool->arena, PlanariumArg, atom->args, atom->n_args)
              : NULL;

      for (guint j = 0; args != NULL && j < atom->n_args; j++)
        args[j] = args[j] == from ? to : args[j];
      atom->args = args != NULL ? args : atom->args;
    }
  rename_in (&bag->bound, from, to);
  rename_in (&bag->identity, from, to);
  rename_in (&bag->lost, from, to);
}
