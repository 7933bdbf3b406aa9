#include "base/modules/context.h"
#include "query/form/print.h"

#include <planarium/detector.h>

const PlanariumKind planarium_kind_detector = { .name = "detector" };
const PlanariumKind planarium_kind_clustering = { .name = "clustering" };

void
planarium_members_merge (GArray *members, const GArray *more)
{
  for (guint i = 0; i < more->len; i++)
    {
      guint member = g_array_index (more, guint, i);
      guint at = (guint) plm_lower_bound ((const guint *) members->data, 0, members->len, member);

      if (at == members->len || g_array_index (members, guint, at) != member)
        g_array_insert_val (members, at, member);
    }
}

const PlanariumPath *
planarium_shareable_path (PlanariumPool *pool, const PlanariumAtom *atom)
{
  const PlanariumPath *path = atom->kind == PLANARIUM_ATOM_PATH ? atom->path : NULL;

  if (atom->kind == PLANARIUM_ATOM_CALL && atom->n_args == 2)
    path = plm_path_new (pool, (PlanariumPath){ .kind = PLANARIUM_PATH_CALL, .definition = atom->definition });
  return path != NULL && path->kind != PLANARIUM_PATH_STEP && !path->has_parameters && !path->leaves_nodes ? path
                                                                                                           : NULL;
}

/* The query itself, and the rules that it uses. */
static GPtrArray *
list_bodies (const PlanariumQuery *query)
{
  g_autoptr (GPtrArray) definitions = planarium_query_definitions (query);
  GPtrArray *bodies = g_ptr_array_new ();

  g_ptr_array_add (bodies, (gpointer) query);
  for (guint i = 0; i < definitions->len; i++)
    {
      const PlanariumDefinition *definition = definitions->pdata[i];

      for (guint b = 0; b < definition->n_branches; b++)
        g_ptr_array_add (bodies, (gpointer) definition->branches[b]);
    }
  return bodies;
}

gboolean
planarium_query_reads (const PlanariumQuery *query, const PlanariumQuery *view)
{
  g_autoptr (GPtrArray) bodies = list_bodies (query);

  for (guint b = 0; b < bodies->len; b++)
    {
      const PlanariumQuery *body = bodies->pdata[b];

      for (guint i = 0; i < body->n_atoms; i++)
        if (body->atoms[i].kind == PLANARIUM_ATOM_VIEW && body->atoms[i].view == view)
          return TRUE;
    }
  return FALSE;
}

static PlanariumSite *
note_site (PlanariumArena *arena, GHashTable *known, GPtrArray *sites, gconstpointer object, guint member)
{
  PlanariumSite *site = g_hash_table_lookup (known, object);

  if (site == NULL)
    {
      site = planarium_arena_copy (arena, PlanariumSite,
                                   (&(PlanariumSite){ { object }, planarium_arena_array (arena, sizeof member) }), 1);
      g_hash_table_insert (known, (gpointer) object, site);
      g_ptr_array_add (sites, site);
    }
  if (site->members->len == 0 || g_array_index (site->members, guint, site->members->len - 1) != member)
    g_array_append_val (site->members, member);
  return site;
}

static void
find_sites (PlanariumSharing *sharing)
{
  PlanariumPool *pool = sharing->pool;
  g_autoptr (GHashTable) known = g_hash_table_new (NULL, NULL);

  for (guint member = 0; member < sharing->n_queries; member++)
    {
      g_autoptr (GPtrArray) bodies = list_bodies (sharing->queries[member]);

      for (guint b = 0; b < bodies->len; b++)
        {
          const PlanariumQuery *body = note_site (pool->arena, known, sharing->bodies, bodies->pdata[b], member)->body;

          for (guint i = 0; i < body->n_atoms; i++)
            {
              const PlanariumPath *path = planarium_shareable_path (pool, &body->atoms[i]);

              if (path != NULL)
                note_site (pool->arena, known, sharing->paths, path, member)->signature =
                    planarium_path_signature (pool, path);
            }
        }
    }
}

static void
find_clusters (PlanariumSharing *sharing)
{
  PlanariumContext *context = sharing->context;
  const PlanariumClusteringModule *clustering = plm_strategy_one (context->strategy, &planarium_kind_clustering);

  if (clustering == NULL)
    {
      g_ptr_array_add (sharing->clusters, sharing->paths);
      return;
    }

  g_auto (PlmCall) call = plm_call_begin (context, &clustering->module);
  clustering->cluster (sharing);
}

static int
compare_detectors (gconstpointer a, gconstpointer b)
{
  return (*(const PlanariumDetectorModule *const *) a)->order - (*(const PlanariumDetectorModule *const *) b)->order;
}

/* The letters that need not be walked again. A closure stands for many. */
static double
promise (const PlanariumCandidate *candidate)
{
  double letters = 0;

  for (guint i = 0; i < candidate->view->n_atoms; i++)
    {
      const PlanariumAtom *atom = &candidate->view->atoms[i];

      letters += (atom->kind == PLANARIUM_ATOM_PATH ? atom->path->size : 1) + planarium_atom_has_closure (atom);
    }
  return letters * (candidate->members->len - 1);
}

static int
compare_candidates (gconstpointer a, gconstpointer b)
{
  double first = promise (*(const PlanariumCandidate *const *) a),
         second = promise (*(const PlanariumCandidate *const *) b);

  return (first < second) - (first > second);
}

GPtrArray *
planarium_find_candidates (PlanariumContext *context, const PlanariumQuery *const *queries, guint n,
                           const char *const *names)
{
  PlanariumPool *pool = planarium_context_pool (context);
  g_autoptr (GPtrArray) detectors =
      g_ptr_array_copy ((GPtrArray *) plm_strategy_modules (context->strategy, &planarium_kind_detector), NULL, NULL);
  g_autoptr (GHashTable) by_path = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) bodies = g_ptr_array_new (), paths = g_ptr_array_new (), clusters = g_ptr_array_new ();
  PlanariumSharing sharing = { .context = context,
                               .pool = pool,
                               .queries = queries,
                               .n_queries = n,
                               .names = names,
                               .bodies = bodies,
                               .paths = paths,
                               .clusters = clusters,
                               .candidates = planarium_arena_list (pool->arena),
                               .by_path = by_path };
  guint n_kept = 0;

  find_sites (&sharing);
  find_clusters (&sharing);
  g_ptr_array_sort (detectors, compare_detectors);
  for (guint i = 0; i < detectors->len && !plm_limits_reached (context->limits); i++)
    {
      const PlanariumDetectorModule *detector = detectors->pdata[i];
      g_auto (PlmCall) call = plm_call_begin (context, &detector->module);

      detector->detect (&sharing);
    }
  for (guint i = 0; i < sharing.candidates->len; i++)
    if (((const PlanariumCandidate *) sharing.candidates->pdata[i])->members->len > 1)
      sharing.candidates->pdata[n_kept++] = sharing.candidates->pdata[i];
  g_ptr_array_set_size (sharing.candidates, (gint) n_kept);
  g_ptr_array_sort (sharing.candidates, compare_candidates);
  return sharing.candidates;
}

PlanariumCandidate *
planarium_sharing_add (PlanariumSharing *sharing, gsize size, const PlanariumQuery *view, PlanariumBodyFunction read)
{
  PlanariumArena *arena = view->pool->arena;
  PlanariumCandidate *candidate = planarium_arena_alloc (arena, size);

  *candidate = (PlanariumCandidate){ view, NULL, planarium_arena_array (arena, sizeof (guint)),
                                     planarium_arena_list (arena), read };
  g_ptr_array_add (candidate->detectors, (gpointer) sharing->context->at_work);
  g_ptr_array_add (sharing->candidates, candidate);
  return candidate;
}

static gboolean
is_reader (const PlanariumCandidate *candidate, const PlanariumPath *path)
{
  return path->kind == PLANARIUM_PATH_CALL && path->definition == candidate->reader->definition;
}

/* Adds @path to @draft. A reader that is a whole part of it becomes an atom, from which a plan can grow for free. Those
 * in loops and choices remain letters. */
static void
add_with_views (const PlanariumCandidate *candidate, PlanariumQuery *draft, const PlanariumArg ends[2],
                const PlanariumPath *path)
{
  const PlanariumPath *const *parts = path->kind == PLANARIUM_PATH_SEQUENCE ? path->parts : &path;
  guint n = path->kind == PLANARIUM_PATH_SEQUENCE ? path->n_parts : 1;
  PlanariumArg from = ends[0];

  for (guint begin = 0, end; begin < n; begin = end)
    {
      gboolean reads = is_reader (candidate, parts[begin]);

      for (end = begin + 1; end < n && !reads && !is_reader (candidate, parts[end]);)
        end++;

      PlanariumArg to = end < n ? planarium_query_add_variable (draft, "m") : ends[1], args[] = { from, to, from };
      if (reads)
        planarium_query_add_atom (
            draft, (PlanariumAtom){ PLANARIUM_ATOM_VIEW, 2, args + parts[begin]->inverse, { candidate->view } });
      else
        planarium_query_add_path (draft, from, planarium_path_sequence (draft->pool, parts + begin, end - begin), to);
      from = to;
    }
}

static const PlanariumQuery *
read_path (const PlanariumQuery *body, gpointer data)
{
  const PlanariumCandidate *candidate = data;
  PlanariumQuery *draft = planarium_query_draft (body, 0);

  for (guint i = 0; i < body->n_atoms; i++)
    {
      const PlanariumPath *before = planarium_shareable_path (body->pool, &body->atoms[i]), *path = before;

      for (guint s = 0; path != NULL && s < candidate->spellings->len; s += 2)
        path = planarium_path_replace (body->pool, path, candidate->spellings->pdata[s],
                                       candidate->spellings->pdata[s + 1]);
      if (path != before)
        add_with_views (candidate, draft, body->atoms[i].args, path);
      else
        planarium_query_add_atom (draft, body->atoms[i]);
    }
  return draft->n_atoms <= PLANARIUM_MAX_ATOMS ? planarium_query_intern (draft) : body;
}

/* A call of the rule whose body just reads @view. */
static const PlanariumPath *
reader_of (const PlanariumQuery *view)
{
  PlanariumQuery *draft = planarium_query_draft (view, 0);
  g_autofree char *name = g_strdup_printf ("v%u", view->id);

  planarium_query_add_atom (draft, (PlanariumAtom){ PLANARIUM_ATOM_VIEW, 2, view->head, { view } });

  const PlanariumQuery *body = planarium_query_intern (draft);
  return plm_path_new (view->pool,
                       (PlanariumPath){ .kind = PLANARIUM_PATH_CALL,
                                        .definition = planarium_definition_new (view->pool, name, &body, 1) });
}

PlanariumCandidate *
planarium_sharing_add_path (PlanariumSharing *sharing, const PlanariumPath *path)
{
  PlanariumPool *pool = sharing->pool;
  PlanariumCandidate *candidate = g_hash_table_lookup (sharing->by_path, path);

  if (candidate == NULL)
    {
      candidate =
          planarium_sharing_add (sharing, sizeof *candidate, planarium_query_of_path (pool, path, TRUE), read_path);
      candidate->path = path;
      candidate->reader = reader_of (candidate->view);
      candidate->spellings = planarium_arena_list (pool->arena);
      g_hash_table_insert (sharing->by_path, (gpointer) path, candidate);
    }
  if (!g_ptr_array_find (candidate->detectors, sharing->context->at_work, NULL))
    g_ptr_array_add (candidate->detectors, (gpointer) sharing->context->at_work);
  return candidate;
}

void
planarium_candidate_add_use (PlanariumCandidate *candidate, const PlanariumSite *site, const PlanariumPath *from,
                             const PlanariumPath *to)
{
  planarium_members_merge (candidate->members, site->members);
  for (guint s = 0; s < candidate->spellings->len; s += 2)
    if (candidate->spellings->pdata[s] == from)
      return;
  g_ptr_array_add (candidate->spellings, (gpointer) from);
  g_ptr_array_add (candidate->spellings, (gpointer) to);
}

GArray *
planarium_candidate_define (PlanariumCandidate *candidate, const PlanariumQuery *const *queries, guint n)
{
  GArray *stored = planarium_arena_array (candidate->view->pool->arena, sizeof (PlanariumStored));

  if (candidate->define != NULL)
    candidate->define (candidate, queries, n, stored);
  else
    g_array_append_vals (stored, &(PlanariumStored){ candidate->view, candidate->view }, 1);
  return stored;
}

char *
planarium_print_candidate (const PlanariumCandidate *candidate)
{
  return candidate->path != NULL ? planarium_print_path (candidate->view->pool, candidate->path)
                                 : planarium_print_body (candidate->view, " . ");
}
