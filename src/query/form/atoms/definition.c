/* Definitions: the named unions that calls refer to. */

#include "query/form/query.h"
#include <planarium/derived.h>
#include <planarium/outer-join.h>
#include <planarium/walks.h>

static gboolean is_node (const PlanariumQuery *query, PlanariumArg arg);

static gboolean
binds_only_nodes (const PlanariumAtom *atom, PlanariumArg variable)
{
  switch (atom->kind)
    {
    case PLANARIUM_ATOM_PATH:
      return !atom->path->leaves_nodes && planarium_atom_mentions (atom, variable);
    case PLANARIUM_ATOM_CALL:
      return !atom->definition->leaves_nodes && planarium_atom_mentions (atom, variable);
    case PLANARIUM_ATOM_EDGE:
      return atom->args[0] == variable || atom->args[2] == variable;
    case PLANARIUM_ATOM_VIEW:
      return planarium_atom_mentions (atom, variable)
             && is_node (atom->view, atom->view->head[planarium_args_find (atom->args, atom->n_args, variable)]);
    default:
      return FALSE;
    }
}

static gboolean
is_node (const PlanariumQuery *query, PlanariumArg arg)
{
  for (guint i = 0; i < query->n_atoms; i++)
    if (binds_only_nodes (&query->atoms[i], arg))
      return TRUE;
  return FALSE;
}

static guint
depth_of_path (const PlanariumPath *path)
{
  guint depth = path->definition != NULL ? path->definition->depth : 0;

  for (guint i = 0; i < path->n_parts; i++)
    {
      guint below = depth_of_path (path->parts[i]) + 1;

      depth = MAX (depth, below);
    }
  return depth;
}

static void
summarize_branch (PlanariumDefinition *definition, const PlanariumQuery *branch)
{
  for (guint i = 0; i < branch->n_head; i++)
    definition->leaves_nodes |= !is_node (branch, branch->head[i]);
  for (guint i = 0; i < branch->n_atoms; i++)
    {
      const PlanariumAtom *atom = &branch->atoms[i];
      guint below = atom->kind == PLANARIUM_ATOM_PATH ? depth_of_path (atom->path) : 0;

      definition->has_closure |= planarium_atom_has_closure (atom);
      definition->depth =
          MAX (definition->depth, 1 + (atom->kind == PLANARIUM_ATOM_CALL ? atom->definition->depth : below));
    }
}

const PlanariumDefinition *
planarium_definition_new (PlanariumPool *pool, const char *name, const PlanariumQuery *const *branches, guint n)
{
  PlanariumDefinition definition = { .name = plm_pool_text (pool, name),
                                     .arity = branches[0]->n_head,
                                     .n_branches = n };
  g_autofree guint64 *key = g_new (guint64, n + 2);
  guint id;

  key[0] = 'D';
  key[1] = (guintptr) definition.name;
  for (guint i = 0; i < n; i++)
    key[i + 2] = (guintptr) branches[i];

  const PlanariumDefinition *known = plm_pool_find (pool, key, (n + 2) * sizeof *key, &id);
  if (known != NULL)
    return known;
  definition.branches = planarium_arena_copy (pool->arena, const PlanariumQuery *, branches, n);
  for (guint i = 0; i < n; i++)
    summarize_branch (&definition, branches[i]);
  return plm_pool_keep (pool, id, planarium_arena_copy (pool->arena, PlanariumDefinition, &definition, 1));
}

const PlanariumQuery *
planarium_query_of_definition (PlanariumPool *pool, const PlanariumDefinition *definition)
{
  const PlanariumQuery *model = definition->branches[definition->n_branches - 1];
  PlanariumQuery *draft = planarium_query_new (pool);
  PlanariumArg *args = planarium_arena_make (pool->arena, PlanariumArg, definition->arity);

  for (guint i = 0; i < definition->arity; i++)
    args[i] = planarium_query_add_variable (draft, planarium_is_variable (model->head[i]) ? model->names[model->head[i]]
                                                                                          : "c");
  planarium_query_add_atom (draft, (PlanariumAtom){ PLANARIUM_ATOM_CALL, definition->arity, args, { definition } });
  planarium_query_set_head (draft, args, definition->arity);
  return planarium_query_intern (draft);
}

typedef struct
{
  PlanariumPathFunction function; /* or NULL */
  PlanariumBodyFunction finish;   /* or NULL */
  gpointer data;
  GHashTable *mapped; /* definitions are shared, and each is mapped once */
} Mapping;

static const PlanariumQuery *map_query (const PlanariumQuery *query, Mapping *mapping);

static const PlanariumDefinition *
map_definition (PlanariumPool *pool, const PlanariumDefinition *definition, Mapping *mapping)
{
  const PlanariumDefinition *mapped = g_hash_table_lookup (mapping->mapped, definition);

  if (mapped != NULL)
    return mapped;

  g_autofree const PlanariumQuery **branches = g_new0 (const PlanariumQuery *, definition->n_branches);
  for (guint i = 0; i < definition->n_branches; i++)
    branches[i] = map_query (definition->branches[i], mapping);
  mapped = planarium_definition_new (pool, definition->name, branches, definition->n_branches);
  g_hash_table_insert (mapping->mapped, (gpointer) definition, (gpointer) mapped);
  return mapped;
}

static const PlanariumPath *
map_calls (PlanariumPool *pool, const PlanariumPath *path, gpointer mapping)
{
  PlanariumPath model = *path;

  if (path->kind != PLANARIUM_PATH_CALL)
    return planarium_path_map (pool, path, map_calls, mapping);
  model.definition = map_definition (pool, path->definition, mapping);
  return plm_path_new (pool, model);
}

static const PlanariumWalks *
map_walks (PlanariumPool *pool, PlanariumWalks walks, Mapping *mapping)
{
  g_autofree PlanariumLeg *legs = g_memdup2 (walks.legs, walks.n_legs * sizeof *legs);

  for (guint i = 0; i < walks.n_legs; i++)
    if (legs[i].round != NULL)
      legs[i].round = map_query (legs[i].round, mapping);
  walks.legs = legs;
  walks.context = walks.context != NULL ? map_query (walks.context, mapping) : NULL;
  return planarium_walks_new (pool, walks);
}

static gboolean
has_call (const PlanariumPath *path)
{
  for (guint i = 0; i < path->n_parts; i++)
    if (has_call (path->parts[i]))
      return TRUE;
  return path->kind == PLANARIUM_PATH_CALL;
}

/* Most queries are one body, and every rewrite comes through here. */
gboolean
planarium_query_is_flat (const PlanariumQuery *query)
{
  for (const PlanariumAtom *atom = query->atoms; atom < query->atoms + query->n_atoms; atom++)
    if (atom->kind != PLANARIUM_ATOM_FILTER && (atom->kind != PLANARIUM_ATOM_PATH || has_call (atom->path)))
      return FALSE;
  return TRUE;
}

/* The atoms keep their positions, by which an outer join knows its sides. */
static const PlanariumQuery *
map_atoms (const PlanariumQuery *query, Mapping *mapping)
{
  PlanariumQuery *draft = planarium_query_draft (query, 0);

  for (guint i = 0; i < query->n_atoms; i++)
    {
      PlanariumAtom atom = query->atoms[i];

      if (atom.kind == PLANARIUM_ATOM_CALL)
        atom.definition = map_definition (query->pool, atom.definition, mapping);
      if (atom.kind == PLANARIUM_ATOM_OUTER)
        {
          PlanariumOuterJoin outer = *atom.outer;

          outer.body = map_atoms (outer.body, mapping);
          atom.outer = planarium_outer_join_new (outer);
        }
      if (atom.kind == PLANARIUM_ATOM_DERIVED)
        {
          PlanariumDerived derived = *atom.derived;

          derived.body = map_query (derived.body, mapping);
          atom.derived = planarium_derived_new (derived);
        }
      if (atom.kind == PLANARIUM_ATOM_WALKS)
        atom.walks = map_walks (query->pool, *atom.walks, mapping);
      if (atom.kind == PLANARIUM_ATOM_PATH)
        atom.path = map_calls (query->pool, atom.path, mapping);
      if (atom.kind == PLANARIUM_ATOM_PATH && mapping->function != NULL)
        planarium_query_add_path (draft, atom.args[0], mapping->function (query->pool, atom.path, mapping->data),
                                  atom.args[1]);
      else
        planarium_query_add_atom (draft, atom);
    }
  return planarium_query_intern (draft);
}

static const PlanariumQuery *
map_query (const PlanariumQuery *query, Mapping *mapping)
{
  query = map_atoms (query, mapping);
  return mapping->finish != NULL ? mapping->finish (query, mapping->data) : query;
}

const PlanariumQuery *
planarium_query_map_bodies (const PlanariumQuery *query, PlanariumBodyFunction function, gpointer data)
{
  if (planarium_query_is_flat (query))
    return function (planarium_query_intern (query), data);

  g_autoptr (GHashTable) mapped = g_hash_table_new (NULL, NULL);
  return map_query (query, &(Mapping){ NULL, function, data, mapped });
}

static const PlanariumQuery *
map_own_paths (const PlanariumQuery *query, PlanariumPathFunction function, gpointer data)
{
  PlanariumQuery *draft = NULL;

  for (guint i = 0; i < query->n_atoms; i++)
    {
      const PlanariumAtom *atom = &query->atoms[i];
      const PlanariumPath *path = atom->kind == PLANARIUM_ATOM_PATH ? function (query->pool, atom->path, data) : NULL;

      if (path == NULL || path == atom->path)
        continue;
      draft = draft != NULL ? draft : planarium_query_draft (query, planarium_query_all (query));
      planarium_query_set_path (draft, i, atom->args[0], path, atom->args[1]);
    }
  return planarium_query_intern (draft != NULL ? draft : query);
}

const PlanariumQuery *
planarium_query_map_paths (const PlanariumQuery *query, PlanariumPathFunction function, gpointer data)
{
  if (planarium_query_is_flat (query))
    return map_own_paths (query, function, data);

  g_autoptr (GHashTable) mapped = g_hash_table_new (NULL, NULL);
  return map_query (query, &(Mapping){ function, NULL, data, mapped });
}

static void collect_from_query (const PlanariumQuery *query, GPtrArray *found);

static void
collect_definition (const PlanariumDefinition *definition, GPtrArray *found)
{
  if (g_ptr_array_find (found, definition, NULL))
    return;
  for (guint i = 0; i < definition->n_branches; i++)
    collect_from_query (definition->branches[i], found);
  g_ptr_array_add (found, (gpointer) definition);
}

static void
collect_from_path (const PlanariumPath *path, GPtrArray *found)
{
  if (path->definition != NULL)
    collect_definition (path->definition, found);
  for (guint i = 0; i < path->n_parts; i++)
    collect_from_path (path->parts[i], found);
}

static void
collect_from_walks (const PlanariumWalks *walks, GPtrArray *found)
{
  for (guint i = 0; i < walks->n_legs; i++)
    collect_from_query (walks->legs[i].round, found);
  collect_from_query (walks->context, found);
}

/* @query may be NULL. */
static void
collect_from_query (const PlanariumQuery *query, GPtrArray *found)
{
  for (guint i = 0; query != NULL && i < query->n_atoms; i++)
    if (query->atoms[i].kind == PLANARIUM_ATOM_CALL)
      collect_definition (query->atoms[i].definition, found);
    else if (query->atoms[i].kind == PLANARIUM_ATOM_PATH)
      collect_from_path (query->atoms[i].path, found);
    else if (query->atoms[i].kind == PLANARIUM_ATOM_OUTER)
      collect_from_query (query->atoms[i].outer->body, found);
    else if (query->atoms[i].kind == PLANARIUM_ATOM_DERIVED)
      collect_from_query (query->atoms[i].derived->body, found);
    else if (query->atoms[i].kind == PLANARIUM_ATOM_WALKS)
      collect_from_walks (query->atoms[i].walks, found);
}

GPtrArray *
planarium_query_definitions (const PlanariumQuery *query)
{
  GPtrArray *found = g_ptr_array_new ();

  collect_from_query (query, found);
  return found;
}
