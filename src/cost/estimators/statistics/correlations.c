#include "cost/estimators/statistics/correlations.h"

#include "graph/statistics/summaries.h"
#include "query/form/fingerprint.h"

#include <math.h>
#include <string.h>

enum
{
  MAX_LETTERS = 8,
  MAX_CYCLE = 3,
  MAX_ATOMS = 16 /* of a query in which cycles are looked for */
};

/* One path, or a cycle of them. */
typedef struct
{
  PlmFanouts *fanouts;
  guint n;
  const PlanariumPath *paths[MAX_CYCLE];
} Pattern;

static double
find_correction (gpointer data)
{
  const Pattern *pattern = data;
  PlanariumQuery *draft = planarium_query_new (pattern->fanouts->evaluator->pool);
  guint n_nodes = MAX (pattern->n, 2);
  PlanariumArg nodes[MAX_CYCLE];

  for (guint i = 0; i < n_nodes; i++)
    nodes[i] = planarium_query_add_variable (draft, "x");
  for (guint i = 0; i < pattern->n; i++)
    planarium_query_add_path (draft, nodes[i], pattern->paths[i], nodes[(i + 1) % n_nodes]);
  planarium_query_set_head (draft, nodes, n_nodes);
  return pattern->fanouts->sample_error (pattern->fanouts, planarium_query_intern (draft));
}

static gboolean
is_plain (const PlanariumPath *path)
{
  for (guint i = 0; i < path->n_parts; i++)
    if (!is_plain (path->parts[i]))
      return FALSE;
  return !planarium_path_is_letter (path) || (path->kind == PLANARIUM_PATH_STEP && path->condition == NULL);
}

/* Of a plain path. What fanouts give depends on the direction, and so must the key of their correction. */
static guint64
hash_path (const PlanariumPath *path)
{
  guint64 hash = plm_fingerprint_mix (planarium_pack (path->min, path->max),
                                      path->kind * 4U + (guint) path->inverse * 2 + (guint) path->negated);

  for (guint i = 0; i < path->n_labels; i++)
    hash = plm_fingerprint_mix (hash, plm_hash_text (path->labels[i], strlen (path->labels[i])));
  for (guint i = 0; i < path->n_parts; i++)
    hash = plm_fingerprint_mix (hash, hash_path (path->parts[i]));
  return hash;
}

double
plm_closure_correction (PlmFanouts *fanouts, const PlanariumPath *plus)
{
  if (fanouts->sample_error == NULL || plus->size > MAX_LETTERS || !is_plain (plus))
    return 1;
  return plm_statistics_number (fanouts->evaluator->graph, hash_path (plus), find_correction,
                                &(Pattern){ .fanouts = fanouts, .n = 1, .paths = { plus } });
}

/* A label or its closure, between two variables. */
typedef struct
{
  PlanariumArg from, to;
  const PlanariumPath *step;
  PlmSide side;
  gboolean closure, turned; /* the second: it runs against its step */
} Link;

static Link
turn (Link link)
{
  return (Link){ .from = link.to,
                 .to = link.from,
                 .step = link.step,
                 .side = plm_side_inverse (link.side),
                 .closure = link.closure,
                 .turned = !link.turned };
}

/* The far end of a b*-atom that goes on from the @end of the b-atom @step, or else that end. Together they are b+. */
static PlanariumArg
continue_step (const PlanariumQuery *query, const PlanariumAtom *step, guint end)
{
  for (const PlanariumAtom *atom = query->atoms; atom < query->atoms + query->n_atoms; atom++)
    if (atom->kind == PLANARIUM_ATOM_PATH && planarium_path_is_closure (atom->path) && atom->path->min == 0
        && atom->path->parts[0] == step->path && atom->args[!end] == step->args[end])
      return atom->args[end];
  return step->args[end];
}

static gboolean
read_link (const PlanariumGraph *graph, const PlanariumQuery *query, const PlanariumAtom *atom, Link *link)
{
  gboolean closure =
      atom->kind == PLANARIUM_ATOM_PATH && planarium_path_is_closure (atom->path) && atom->path->min == 1;
  const PlanariumPath *step = closure ? atom->path->parts[0] : atom->path;

  if (atom->kind != PLANARIUM_ATOM_PATH || step->kind != PLANARIUM_PATH_STEP || step->negated
      || step->condition != NULL)
    return FALSE;

  PlanariumArg source = atom->args[0], target = closure ? atom->args[1] : continue_step (query, atom, 1);
  if (!closure && target == atom->args[1])
    source = continue_step (query, atom, 0);
  *link = (Link){
    .from = source, .to = target, .step = step, .closure = closure || source != atom->args[0] || target != atom->args[1]
  };
  return planarium_is_variable (MIN (source, target)) && source != target && plm_path_side (graph, step, &link->side);
}

/* The @i-th link of a @cycle of @n, in its @reading: the first @n start at each of its links, and the others go
 * backwards.
 */
static Link
link_in_reading (const Link *cycle, guint n, guint reading, guint i)
{
  return reading < n ? cycle[(reading + i) % n] : turn (cycle[(reading + n - i) % n]);
}

/* All readings of a cycle have one key. So they must have one pattern, or an estimate would depend on who asked first.
 */
static double
correction_of (PlmFanouts *fanouts, const Link *cycle, guint n)
{
  PlanariumPool *pool = fanouts->evaluator->pool;
  Pattern pattern = { .fanouts = fanouts, .n = n };
  guint64 key = G_MAXUINT64;
  guint first = 0;

  for (guint reading = 0; reading < 2 * n; reading++)
    {
      guint64 hash = n;

      for (guint i = 0; i < n; i++)
        {
          Link link = link_in_reading (cycle, n, reading, i);

          hash = plm_fingerprint_mix (hash, planarium_pack (link.side, (guint32) link.closure));
        }
      first = hash < key ? reading : first;
      key = MIN (key, hash);
    }
  for (guint i = 0; i < n; i++)
    {
      Link link = link_in_reading (cycle, n, first, i);
      const PlanariumPath *step = link.turned ? planarium_path_inverse (pool, link.step) : link.step;

      pattern.paths[i] = link.closure ? planarium_path_iterate (pool, step, 1, PLANARIUM_UNBOUNDED) : step;
    }
  return plm_statistics_number (fanouts->evaluator->graph, key, find_correction, &pattern);
}

/* Whether @link touches @variable. If so, @leaving is that link from there. */
static gboolean
leaves (Link link, PlanariumArg variable, Link *leaving)
{
  *leaving = link.from == variable ? link : turn (link);
  return leaving->from == variable;
}

/* For a link that closes cycles with the @n @earlier ones: that of the shortest which it goes with most. Else 1. */
static double
closing_correction (PlmFanouts *fanouts, Link link, const Link *earlier, guint n)
{
  Link cycle[MAX_CYCLE] = { link };
  double most = -1;

  for (guint i = 0; i < n; i++)
    if (leaves (earlier[i], link.to, &cycle[1]) && cycle[1].to == link.from)
      most = fmax (most, correction_of (fanouts, cycle, 2));
  if (most >= 0)
    return most;
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n && leaves (earlier[i], link.to, &cycle[1]); j++)
      if (leaves (earlier[j], cycle[1].to, &cycle[2]) && cycle[2].to == link.from)
        most = fmax (most, correction_of (fanouts, cycle, 3));
  return most >= 0 ? most : 1;
}

double
plm_cycle_correction (PlmFanouts *fanouts, const PlanariumQuery *query)
{
  Link links[MAX_ATOMS];
  double product = 1;

  if (fanouts->sample_error == NULL || query->n_atoms < query->n_variables || query->n_atoms > MAX_ATOMS)
    return product;
  for (guint i = 0, n = 0; i < query->n_atoms; i++)
    if (read_link (fanouts->evaluator->graph, query, &query->atoms[i], &links[n]))
      {
        product *= closing_correction (fanouts, links[n], links, n);
        n++;
      }
  return product;
}
