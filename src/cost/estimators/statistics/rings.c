#include "cost/estimators/statistics/rings.h"

#include "cost/estimators/statistics/labels.h"
#include <planarium/walks.h>

enum
{
  MAX_ATOMS = 16,
  MAX_LETTERS = 8
};

typedef struct
{
  PlanariumArg from, to;
  const PlanariumPath *path;
} Arc;

static gboolean
read_arc (const PlanariumQuery *query, const PlanariumAtom *atom, Arc *arc)
{
  if (atom->kind == PLANARIUM_ATOM_PATH)
    *arc = (Arc){ .from = atom->args[0], .to = atom->args[1], .path = atom->path };
  else if (atom->kind == PLANARIUM_ATOM_EDGE)
    *arc = (Arc){ .from = atom->args[0], .to = atom->args[2], .path = plm_edge_step (query, atom->args[1]) };
  else if (atom->kind == PLANARIUM_ATOM_WALKS)
    *arc = (Arc){ .from = atom->args[0],
                  .to = atom->args[planarium_walks_last (atom->walks)],
                  .path = planarium_walks_path (query->pool, atom->walks) };
  else
    return FALSE;
  return arc->path != NULL && arc->path->size <= MAX_LETTERS;
}

/* Whether all the letters of @path are steps. It lists them. */
static gboolean
list_steps (const PlanariumPath *path, const PlanariumPath **steps, guint *n)
{
  for (guint i = 0; i < path->n_parts; i++)
    if (!list_steps (path->parts[i], steps, n))
      return FALSE;
  if (path->kind == PLANARIUM_PATH_STEP && *n < MAX_LETTERS)
    steps[(*n)++] = path;
  else if (planarium_path_is_letter (path))
    return FALSE;
  return TRUE;
}

static gboolean
keeps_to (const PlanariumPath *path, const PlanariumPath *const *steps, guint n)
{
  gboolean keeps = !planarium_path_is_letter (path);

  for (guint i = 0; i < path->n_parts; i++)
    keeps &= keeps_to (path->parts[i], steps, n);
  for (guint i = 0; i < n; i++)
    keeps |= path == steps[i];
  return keeps;
}

typedef struct
{
  PlanariumPool *pool;
  const Arc *arcs;
  guint n_arcs, untried; /* the second is a set of arcs */
  const PlanariumPath *steps[MAX_LETTERS];
  guint n_steps;
} Search;

static gboolean
leads (Search *search, PlanariumArg from, PlanariumArg to)
{
  for (guint i = 0; i < search->n_arcs && from != to; i++)
    {
      Arc arc = search->arcs[i];

      if ((search->untried >> i & 1) == 0 || (arc.from != from && arc.to != from)
          || !keeps_to (arc.from == from ? arc.path : planarium_path_inverse (search->pool, arc.path), search->steps,
                        search->n_steps))
        continue;
      search->untried &= ~(1U << i);
      if (leads (search, arc.from == from ? arc.to : arc.from, to))
        return TRUE;
    }
  return from == to;
}

gboolean
plm_ring_is_impossible (const PlmFanouts *fanouts, const PlanariumQuery *query)
{
  Arc arcs[MAX_ATOMS];
  guint n = 0;

  for (guint i = 0; fanouts->samples && query->n_atoms <= MAX_ATOMS && i < query->n_atoms; i++)
    n += read_arc (query, &query->atoms[i], &arcs[n]) != FALSE;
  for (guint i = 0; i < n; i++)
    {
      Search search = { .pool = query->pool, .arcs = arcs, .n_arcs = n, .untried = ~(1U << i) };

      if (arcs[i].path->has_closure && !arcs[i].path->nullable
          && list_steps (arcs[i].path, search.steps, &search.n_steps) && leads (&search, arcs[i].to, arcs[i].from)
          && !planarium_steps_form_cycle (fanouts->evaluator->context, search.steps, search.n_steps))
        return TRUE;
    }
  return FALSE;
}
