#include "query/form/path.h"

#include <string.h>

/* A path seen as a sequence: one that is not has a single part. */
typedef struct
{
  const PlanariumPath *const *parts;
  guint n;
} Factors;

static Factors
factors_of (const PlanariumPath *const *path)
{
  return (*path)->kind == PLANARIUM_PATH_SEQUENCE ? (Factors){ (*path)->parts, (*path)->n_parts }
                                                  : (Factors){ path, 1 };
}

static gboolean
is_simple_repeat (const PlanariumPath *path)
{
  return planarium_path_is_closure (path) || (path->kind == PLANARIUM_PATH_REPEAT && path->max == 1);
}

/* Under a closure, a branch needs no repeat of its own. */
static const PlanariumPath *
strip_repeats (PlanariumPool *pool, const PlanariumPath *path, gpointer data)
{
  if (is_simple_repeat (path))
    return strip_repeats (pool, path->parts[0], data);
  return path->kind == PLANARIUM_PATH_CHOICE ? planarium_path_map (pool, path, strip_repeats, data) : path;
}

static const PlanariumPath *
simplify_repeat (PlanariumPool *pool, const PlanariumPath *path)
{
  const PlanariumPath *body = path->parts[0];

  if (planarium_path_is_closure (path))
    return planarium_path_iterate (pool, strip_repeats (pool, body, NULL), !path->nullable, PLANARIUM_UNBOUNDED);
  if (path->max == 1 && planarium_path_is_closure (body))
    return planarium_path_iterate (pool, body->parts[0], 0, PLANARIUM_UNBOUNDED);
  return path;
}

/* Removes from @parts a copy of @body that ends or starts at @at, if there is one. */
static gboolean
remove_copy (GPtrArray *parts, guint at, Factors body, gboolean before)
{
  if (before ? at < body.n : at + body.n >= parts->len)
    return FALSE;

  guint start = before ? at - body.n : at + 1;
  if (memcmp (parts->pdata + start, body.parts, body.n * sizeof (gpointer)) != 0)
    return FALSE;
  g_ptr_array_remove_range (parts, start, body.n);
  return TRUE;
}

/* Lets the star at @at absorb a neighbour that repeats its body. Returns whether it did. */
static gboolean
absorb_neighbour (PlanariumPool *pool, GPtrArray *parts, guint at)
{
  const PlanariumPath *star = parts->pdata[at];

  if (!planarium_path_is_closure (star) || star->min > 0)
    return FALSE;

  const PlanariumPath *plus = planarium_path_iterate (pool, star->parts[0], 1, PLANARIUM_UNBOUNDED);
  const PlanariumPath *optional = planarium_path_iterate (pool, star->parts[0], 0, 1);
  const PlanariumPath *absorbed[] = { star, optional, plus, star->parts[0] };

  for (gsize i = 0; i < G_N_ELEMENTS (absorbed); i++)
    {
      parts->pdata[at] = (gpointer) (absorbed[i] == star || absorbed[i] == optional ? star : plus);
      if (remove_copy (parts, at, factors_of (&absorbed[i]), TRUE)
          || remove_copy (parts, at, factors_of (&absorbed[i]), FALSE))
        return TRUE;
    }
  parts->pdata[at] = (gpointer) star;
  return FALSE;
}

static GPtrArray *
copy_parts (const PlanariumPath *path)
{
  GPtrArray *parts = g_ptr_array_sized_new (path->n_parts);

  for (guint i = 0; i < path->n_parts; i++)
    g_ptr_array_add (parts, (gpointer) path->parts[i]);
  return parts;
}

static const PlanariumPath *
simplify_sequence (PlanariumPool *pool, const PlanariumPath *path)
{
  guint first = 0;

  while (first < path->n_parts && !path->parts[first]->nullable)
    first++;
  if (first == path->n_parts)
    return path;

  g_autoptr (GPtrArray) parts = copy_parts (path);
  for (guint at = first; at < parts->len;)
    at = absorb_neighbour (pool, parts, at) ? 0 : at + 1;
  return planarium_path_sequence (pool, (const PlanariumPath *const *) parts->pdata, parts->len);
}

/* first|second with what they begin and end with written once, or NULL if they share nothing. */
static const PlanariumPath *
factor_out (PlanariumPool *pool, const PlanariumPath *first, const PlanariumPath *second)
{
  Factors a = factors_of (&first), b = factors_of (&second);
  guint prefix = 0, suffix = 0, shorter = MIN (a.n, b.n);

  while (prefix < shorter && a.parts[prefix] == b.parts[prefix])
    prefix++;
  while (prefix + suffix < shorter && a.parts[a.n - 1 - suffix] == b.parts[b.n - 1 - suffix])
    suffix++;
  if (prefix + suffix == 0)
    return NULL;

  const PlanariumPath *parts[] = {
    planarium_path_sequence (pool, a.parts, prefix),
    planarium_path_either (pool, planarium_path_sequence (pool, a.parts + prefix, a.n - prefix - suffix),
                           planarium_path_sequence (pool, b.parts + prefix, b.n - prefix - suffix)),
    planarium_path_sequence (pool, a.parts + a.n - suffix, suffix),
  };
  return planarium_path_simplify (pool, planarium_path_sequence (pool, parts, G_N_ELEMENTS (parts)), TRUE);
}

static const PlanariumPath *
merge_branches (PlanariumPool *pool, const PlanariumPath *first, const PlanariumPath *second, gboolean factor)
{
  if (is_simple_repeat (first) && first->parts[0] == second)
    return first;
  if (is_simple_repeat (second) && second->parts[0] == first)
    return second;
  return factor ? factor_out (pool, first, second) : NULL;
}

static const PlanariumPath *
simplify_choice (PlanariumPool *pool, const PlanariumPath *path, gboolean factor)
{
  g_autoptr (GPtrArray) parts = copy_parts (path);

  for (guint i = 0; i < parts->len; i++)
    for (guint j = i + 1; j < parts->len; j++)
      {
        const PlanariumPath *merged = merge_branches (pool, parts->pdata[i], parts->pdata[j], factor);

        if (merged == NULL)
          continue;
        parts->pdata[i] = (gpointer) merged;
        g_ptr_array_remove_index (parts, j--);
      }
  return planarium_path_choice (pool, (const PlanariumPath *const *) parts->pdata, parts->len);
}

static const PlanariumPath *
simplify (PlanariumPool *pool, const PlanariumPath *path, gpointer factor)
{
  path = planarium_path_map (pool, path, simplify, factor);
  switch (path->kind)
    {
    case PLANARIUM_PATH_REPEAT:
      return simplify_repeat (pool, path);
    case PLANARIUM_PATH_SEQUENCE:
      return simplify_sequence (pool, path);
    case PLANARIUM_PATH_CHOICE:
      return simplify_choice (pool, path, *(gboolean *) factor);
    default:
      return path;
    }
}

const PlanariumPath *
planarium_path_simplify (PlanariumPool *pool, const PlanariumPath *path, gboolean factor)
{
  return simplify (pool, path, &factor);
}
