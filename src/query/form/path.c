#include "query/form/path.h"

#include <stdlib.h>
#include <string.h>

enum
{
  FEW_PARTS = 16
};

static void
summarize (PlanariumPath *path)
{
  guint64 size = planarium_path_is_letter (path);

  path->nullable = path->kind == PLANARIUM_PATH_EPSILON || path->kind == PLANARIUM_PATH_SEQUENCE
                   || path->kind == PLANARIUM_PATH_REPEAT;
  path->has_closure = (path->kind == PLANARIUM_PATH_REPEAT && path->max == PLANARIUM_UNBOUNDED)
                      || (path->definition != NULL && path->definition->has_closure);
  path->has_parameters = path->condition != NULL && path->condition->has_parameters;
  path->leaves_nodes = path->definition != NULL && path->definition->leaves_nodes;
  for (guint i = 0; i < path->n_parts; i++)
    {
      const PlanariumPath *part = path->parts[i];

      path->has_closure |= part->has_closure;
      path->has_parameters |= part->has_parameters;
      path->leaves_nodes |= part->leaves_nodes && path->kind != PLANARIUM_PATH_EXISTS;
      if (planarium_path_is_letter (path))
        continue;
      size += part->size;
      path->nullable =
          path->kind == PLANARIUM_PATH_CHOICE ? path->nullable || part->nullable : path->nullable && part->nullable;
    }
  if (path->kind == PLANARIUM_PATH_REPEAT)
    {
      path->nullable |= path->min == 0;
      size *= path->max == PLANARIUM_UNBOUNDED ? MAX (path->min, 1) : path->max;
    }
  path->size = (guint) MIN (size, G_MAXINT);
}

const PlanariumPath *
plm_path_new (PlanariumPool *pool, PlanariumPath model)
{
  enum
  {
    FIXED = 5
  };
  gsize n = FIXED + model.n_labels + model.n_parts;
  guint64 *key = plm_pool_key (pool, n * sizeof *key);

  key[0] = 'P';
  key[1] = model.kind << 2 | (guint) (model.inverse != 0) << 1 | (model.negated != 0);
  key[2] = (guintptr) model.condition;
  key[3] = (guintptr) model.definition;
  key[4] = planarium_pack (model.min, model.max);
  for (guint i = 0; i < model.n_labels; i++)
    key[FIXED + i] = (guintptr) model.labels[i];
  for (guint i = 0; i < model.n_parts; i++)
    key[FIXED + model.n_labels + i] = (guintptr) model.parts[i];

  const PlanariumPath *known = plm_pool_find (pool, key, n * sizeof *key, &model.id);
  if (known != NULL)
    return known;
  model.labels = planarium_arena_copy (pool->arena, const char *, model.labels, model.n_labels);
  model.parts = planarium_arena_copy (pool->arena, const PlanariumPath *, model.parts, model.n_parts);
  model.inverted = NULL;
  summarize (&model);
  return plm_pool_keep (pool, model.id, planarium_arena_copy (pool->arena, PlanariumPath, &model, 1));
}

const PlanariumPath *
planarium_path_empty (PlanariumPool *pool)
{
  return plm_path_new (pool, (PlanariumPath){ .kind = PLANARIUM_PATH_EMPTY });
}

const PlanariumPath *
planarium_path_epsilon (PlanariumPool *pool)
{
  return plm_path_new (pool, (PlanariumPath){ .kind = PLANARIUM_PATH_EPSILON });
}

const PlanariumPath *
planarium_path_step (PlanariumPool *pool, const char *label, gboolean inverse)
{
  label = plm_pool_text (pool, label);
  return plm_path_new (
      pool, (PlanariumPath){ .kind = PLANARIUM_PATH_STEP, .inverse = inverse, .n_labels = 1, .labels = &label });
}

static int
compare_texts (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

const PlanariumPath *
planarium_path_negated (PlanariumPool *pool, const char *const *labels, guint n, gboolean inverse)
{
  g_autofree const char **sorted = g_new0 (const char *, n + 1);
  PlanariumPath step = { .kind = PLANARIUM_PATH_STEP, .inverse = inverse, .negated = TRUE, .labels = sorted };

  for (guint i = 0; i < n; i++)
    sorted[i] = plm_pool_text (pool, labels[i]);
  qsort (sorted, n, sizeof (const char *), compare_texts);
  for (guint i = 0; i < n; i++)
    if (step.n_labels == 0 || sorted[i] != sorted[step.n_labels - 1])
      sorted[step.n_labels++] = sorted[i];
  return plm_path_new (pool, step);
}

const PlanariumPath *
planarium_path_test (PlanariumPool *pool, const PlanariumExpression *condition)
{
  return plm_path_new (pool, (PlanariumPath){ .kind = PLANARIUM_PATH_TEST, .condition = condition });
}

const PlanariumPath *
planarium_path_exists (PlanariumPool *pool, const PlanariumPath *path)
{
  if (path->kind == PLANARIUM_PATH_EMPTY)
    return path;
  return plm_path_new (pool, (PlanariumPath){ .kind = PLANARIUM_PATH_EXISTS, .n_parts = 1, .parts = &path });
}

const PlanariumPath *
planarium_path_view (PlanariumPool *pool, const PlanariumPath *path)
{
  if (planarium_path_is_letter (path))
    return path;
  return plm_path_new (pool, (PlanariumPath){ .kind = PLANARIUM_PATH_VIEW, .n_parts = 1, .parts = &path });
}

/* A list without repeats. Once it is long, a set tells what it has. */
typedef struct
{
  GPtrArray *list;
  GHashTable *set;
} Distinct;

static void
add_if_new (Distinct *distinct, const PlanariumPath *path)
{
  enum
  {
    LONG = 32
  };

  if (distinct->set == NULL && distinct->list->len >= LONG)
    {
      distinct->set = g_hash_table_new (NULL, NULL);
      for (guint i = 0; i < distinct->list->len; i++)
        g_hash_table_add (distinct->set, distinct->list->pdata[i]);
    }
  if (distinct->set != NULL ? g_hash_table_add (distinct->set, (gpointer) path)
                            : !g_ptr_array_find (distinct->list, path, NULL))
    g_ptr_array_add (distinct->list, (gpointer) path);
}

static void
clear_distinct (Distinct *distinct)
{
  g_clear_pointer (&distinct->set, g_hash_table_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Distinct, clear_distinct)

/* The @parts, with those of @kind replaced by their own parts, and without those of kind @neutral. */
static GPtrArray *
flatten (const PlanariumPath *const *parts, guint n, PlanariumPathKind kind, PlanariumPathKind neutral)
{
  GPtrArray *flat = g_ptr_array_sized_new (n);
  g_auto (Distinct) distinct = { flat };

  for (guint i = 0; i < n; i++)
    {
      const PlanariumPath *const *inner = parts[i]->kind == kind ? parts[i]->parts : &parts[i];

      for (guint j = 0; j < (parts[i]->kind == kind ? parts[i]->n_parts : 1); j++)
        if (inner[j]->kind != neutral && kind == PLANARIUM_PATH_CHOICE)
          add_if_new (&distinct, inner[j]);
        else if (inner[j]->kind != neutral)
          g_ptr_array_add (flat, (gpointer) inner[j]);
    }
  return flat;
}

static const PlanariumPath *
any_node (PlanariumPool *pool)
{
  const PlanariumExpression *zero = planarium_expression_constant (pool, PLANARIUM_VALUE_NUMBER, "0");

  return planarium_path_test (pool, planarium_expression_apply (pool, PLANARIUM_EXPRESSION_EQUAL, zero, zero));
}

static gboolean
leaves_nodes (gconstpointer path, gconstpointer unused G_GNUC_UNUSED)
{
  return ((const PlanariumPath *) path)->leaves_nodes;
}

/* A walk of length zero exists only at nodes. Beside a part that leaves them, that needs a test. */
static void
guard_empty_walks (PlanariumPool *pool, GPtrArray *parts, PlanariumPathKind kind)
{
  if (!g_ptr_array_find_with_equal_func (parts, NULL, leaves_nodes, NULL))
    return;

  const PlanariumPath *test = any_node (pool);
  for (guint i = 0; i < parts->len; i++)
    {
      const PlanariumPath *part = parts->pdata[i];

      if (!part->nullable)
        continue;
      if (kind == PLANARIUM_PATH_CHOICE)
        parts->pdata[i] = (gpointer) planarium_path_concat (pool, test, part);
      else if ((i == 0 || parts->pdata[i - 1] != test) && (i + 1 == parts->len || parts->pdata[i + 1] != test))
        g_ptr_array_insert (parts, (gint) i++, (gpointer) test);
    }
}

static const PlanariumPath *
combine (PlanariumPool *pool, GPtrArray *parts, PlanariumPathKind kind, PlanariumPathKind neutral)
{
  guard_empty_walks (pool, parts, kind);
  if (parts->len <= 1)
    return parts->len == 1 ? parts->pdata[0] : plm_path_new (pool, (PlanariumPath){ .kind = neutral });
  return plm_path_new (
      pool,
      (PlanariumPath){ .kind = kind, .n_parts = parts->len, .parts = (const PlanariumPath *const *) parts->pdata });
}

/* Planning makes many short sequences, which need no list. Returns 0 for the others. */
static guint
flatten_few (const PlanariumPath *const *parts, guint n, const PlanariumPath *flat[FEW_PARTS])
{
  guint n_flat = 0;

  for (guint i = 0; i < n; i++)
    {
      gboolean nests = parts[i]->kind == PLANARIUM_PATH_SEQUENCE;
      guint n_own = nests ? parts[i]->n_parts : parts[i]->kind != PLANARIUM_PATH_EPSILON;

      if (parts[i]->leaves_nodes || n_flat + n_own > FEW_PARTS)
        return 0;
      for (guint j = 0; j < n_own; j++)
        flat[n_flat++] = nests ? parts[i]->parts[j] : parts[i];
    }
  return n_flat;
}

const PlanariumPath *
planarium_path_sequence (PlanariumPool *pool, const PlanariumPath *const *parts, guint n)
{
  for (guint i = 0; i < n; i++)
    if (parts[i]->kind == PLANARIUM_PATH_EMPTY || n == 1)
      return parts[i];

  const PlanariumPath *plain[FEW_PARTS];
  guint n_plain = flatten_few (parts, n, plain);
  if (n_plain > 1)
    return plm_path_new (pool, (PlanariumPath){ .kind = PLANARIUM_PATH_SEQUENCE, .n_parts = n_plain, .parts = plain });

  g_autoptr (GPtrArray) flat = flatten (parts, n, PLANARIUM_PATH_SEQUENCE, PLANARIUM_PATH_EPSILON);
  return combine (pool, flat, PLANARIUM_PATH_SEQUENCE, PLANARIUM_PATH_EPSILON);
}

const PlanariumPath *
planarium_path_choice (PlanariumPool *pool, const PlanariumPath *const *parts, guint n)
{
  if (n == 1)
    return parts[0];

  g_autoptr (GPtrArray) flat = flatten (parts, n, PLANARIUM_PATH_CHOICE, PLANARIUM_PATH_EMPTY);
  gboolean optional = g_ptr_array_remove (flat, (gpointer) planarium_path_epsilon (pool));
  const PlanariumPath *choice = combine (pool, flat, PLANARIUM_PATH_CHOICE, PLANARIUM_PATH_EMPTY);
  return optional ? planarium_path_iterate (pool, choice, 0, 1) : choice;
}

const PlanariumPath *
planarium_path_concat (PlanariumPool *pool, const PlanariumPath *first, const PlanariumPath *second)
{
  if (first->kind == PLANARIUM_PATH_EPSILON && !second->leaves_nodes)
    return second;
  return planarium_path_sequence (pool, (const PlanariumPath *[]){ first, second }, 2);
}

const PlanariumPath *
planarium_path_either (PlanariumPool *pool, const PlanariumPath *first, const PlanariumPath *second)
{
  return planarium_path_choice (pool, (const PlanariumPath *[]){ first, second }, 2);
}

const PlanariumPath *
planarium_path_iterate (PlanariumPool *pool, const PlanariumPath *path, guint min, guint max)
{
  if (max == 0 || (path->kind == PLANARIUM_PATH_EMPTY && min == 0))
    return planarium_path_epsilon (pool);
  if (path->kind == PLANARIUM_PATH_EMPTY || path->kind == PLANARIUM_PATH_EPSILON || (min == 1 && max == 1))
    return path;
  if (min == 0 && path->leaves_nodes)
    return planarium_path_either (pool, any_node (pool), planarium_path_iterate (pool, path, 1, max));
  if (max == 1 && path->nullable)
    return path;
  return plm_path_new (
      pool, (PlanariumPath){ .kind = PLANARIUM_PATH_REPEAT, .min = min, .max = max, .n_parts = 1, .parts = &path });
}

const PlanariumPath *
planarium_path_map (PlanariumPool *pool, const PlanariumPath *path, PlanariumPathFunction function, gpointer data)
{
  g_autofree const PlanariumPath **parts = NULL;

  for (guint i = 0; i < path->n_parts; i++)
    {
      const PlanariumPath *part = function (pool, path->parts[i], data);

      if (parts == NULL && part != path->parts[i])
        parts = g_memdup2 (path->parts, path->n_parts * sizeof *parts);
      if (parts != NULL)
        parts[i] = part;
    }
  if (parts == NULL)
    return path;

  PlanariumPath model = *path;
  model.parts = parts;
  switch (path->kind)
    {
    case PLANARIUM_PATH_SEQUENCE:
      return planarium_path_sequence (pool, parts, path->n_parts);
    case PLANARIUM_PATH_CHOICE:
      return planarium_path_choice (pool, parts, path->n_parts);
    case PLANARIUM_PATH_REPEAT:
      return planarium_path_iterate (pool, parts[0], path->min, path->max);
    case PLANARIUM_PATH_EXISTS:
      return planarium_path_exists (pool, parts[0]);
    default:
      return plm_path_new (pool, model);
    }
}

static const PlanariumPath *
invert (PlanariumPool *pool, const PlanariumPath *path)
{
  PlanariumPath model = *path;

  if (path->kind == PLANARIUM_PATH_STEP || path->kind == PLANARIUM_PATH_CALL || path->kind == PLANARIUM_PATH_VIEW)
    {
      model.inverse = !path->inverse;
      return plm_path_new (pool, model);
    }
  if (path->kind > PLANARIUM_PATH_REPEAT)
    return path;

  const PlanariumPath **parts = planarium_arena_make (pool->arena, const PlanariumPath *, path->n_parts);
  for (guint i = 0; i < path->n_parts; i++)
    parts[path->kind == PLANARIUM_PATH_SEQUENCE ? path->n_parts - 1 - i : i] =
        planarium_path_inverse (pool, path->parts[i]);
  model.parts = parts;
  return plm_path_new (pool, model);
}

const PlanariumPath *
planarium_path_inverse (PlanariumPool *pool, const PlanariumPath *path)
{
  if (path->inverted == NULL)
    ((PlanariumPath *) path)->inverted = invert (pool, path);
  return path->inverted;
}

static void
add_letters (const PlanariumPath *path, Distinct *letters)
{
  if (planarium_path_is_letter (path))
    add_if_new (letters, path);
  else
    for (guint i = 0; i < path->n_parts; i++)
      add_letters (path->parts[i], letters);
}

void
plm_path_letters (const PlanariumPath *path, GPtrArray *letters)
{
  g_auto (Distinct) distinct = { letters };

  add_letters (path, &distinct);
}

gboolean
planarium_path_allows (const PlanariumPath *step, const char *label)
{
  for (guint i = 0; i < step->n_labels; i++)
    if (step->labels[i] == label)
      return !step->negated;
  return step->negated;
}

gboolean
plm_path_side (const PlanariumGraph *graph, const PlanariumPath *path, PlmSide *side)
{
  guint32 label = path->kind == PLANARIUM_PATH_STEP && !path->negated
                      ? plm_dictionary_find (&graph->label_names, path->labels[0])
                      : PLANARIUM_NONE;

  *side = plm_side (label, path->inverse ? PLANARIUM_BACKWARD : PLANARIUM_FORWARD);
  return label != PLANARIUM_NONE;
}
