#include "rules/meta/meta.h"

/* What it takes to ask the meta-level about one letter, and to plan again. */
static const double NS_PER_LETTER = 50000, NS_PER_META_EDGE = 100;

/* The share of a query's time that this may take: with wildcards or values, and with plain labels. */
static const double SHARE = 0.1, PLAIN_SHARE = 0.03;

/* A graph so small is there to show what happens, and nobody waits for it. */
enum
{
  EXAMPLE_EDGES = 1000
};

typedef gboolean (*AtomTest) (const PlanariumAtom *atom, gconstpointer data);

static gboolean
any_own_atom (const PlanariumQuery *query, AtomTest test, gconstpointer data)
{
  const PlanariumAtom *atom;

  for (guint i = 0; (atom = planarium_query_atom (query, i)) != NULL; i++)
    if (atom->kind == PLANARIUM_ATOM_OUTER ? any_own_atom (atom->outer->body, test, data) : test (atom, data))
      return TRUE;
  return FALSE;
}

static gboolean
any_atom (const PlanariumQuery *query, AtomTest test, gconstpointer data)
{
  g_autoptr (GPtrArray) definitions = planarium_query_definitions (query);

  for (guint i = 0; i < definitions->len; i++)
    {
      const PlanariumDefinition *definition = definitions->pdata[i];

      for (guint j = 0; j < planarium_definition_n_branches (definition); j++)
        if (any_own_atom (planarium_definition_branch (definition, j), test, data))
          return TRUE;
    }
  return any_own_atom (query, test, data);
}

static gboolean
has_wildcard_or_test (const PlanariumPath *path)
{
  for (guint i = 0; i < planarium_path_n_parts (path); i++)
    if (has_wildcard_or_test (planarium_path_part (path, i)))
      return TRUE;
  return planarium_path_nested (path) != NULL
             ? has_wildcard_or_test (planarium_path_nested (path))
             : planarium_path_is_negated (path) || planarium_path_is (path, PLANARIUM_PATH_TEST);
}

static gboolean
goes_beyond_labels (const PlanariumAtom *atom, gconstpointer unused G_GNUC_UNUSED)
{
  return atom->kind == PLANARIUM_ATOM_PATH ? has_wildcard_or_test (atom->path)
                                           : atom->kind == PLANARIUM_ATOM_PROPERTY || atom->kind == PLANARIUM_ATOM_EDGE;
}

static gboolean
count_letters (const PlanariumAtom *atom, gconstpointer n)
{
  *(double *) n += atom->kind == PLANARIUM_ATOM_PATH ? planarium_path_size (atom->path) : 1;
  return FALSE;
}

/* A planner that may start at any step gets from its statistics most of what a meta-level knows of plain labels. */
gboolean
plm_meta_is_consulted (PlanariumContext *context, const PlanariumQuery *query)
{
  const PlanariumGraph *graph = planarium_context_graph (context), *meta = planarium_graph_meta (graph);
  gboolean is_plain = meta == NULL || !any_atom (query, goes_beyond_labels, NULL);
  double n_letters = 0;

  if (meta == NULL || (is_plain && planarium_graph_n_edges (meta) > planarium_option (context, "prune", "plain-edges")))
    return FALSE;
  any_atom (query, count_letters, &n_letters);
  return planarium_graph_n_edges (graph) <= EXAMPLE_EDGES
         || planarium_is_worth (context, MAX (n_letters, 1)
                                             * (NS_PER_LETTER + NS_PER_META_EDGE * planarium_graph_n_edges (meta))
                                             / (is_plain ? PLAIN_SHARE : SHARE));
}

static gboolean
nests (const PlanariumPath *outer, const PlanariumPath *path)
{
  const PlanariumPath *nested = planarium_path_nested (outer);

  for (guint i = 0; i < planarium_path_n_parts (outer); i++)
    if (nests (planarium_path_part (outer, i), path))
      return TRUE;
  return nested != NULL
         && ((planarium_path_is (outer, PLANARIUM_PATH_EXISTS) && nested == path) || nests (nested, path));
}

static gboolean
has_path (const PlanariumAtom *atom, gconstpointer path)
{
  return atom->kind == PLANARIUM_ATOM_PATH && (atom->path == path || nests (atom->path, path));
}

gboolean
plm_query_has_whole_path (const PlanariumQuery *query, const PlanariumPath *path)
{
  return any_atom (query, has_path, path);
}
