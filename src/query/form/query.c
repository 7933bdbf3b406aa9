#include "query/form/query.h"

#include <string.h>

PlanariumQuery *
planarium_query_new (PlanariumPool *pool)
{
  PlanariumQuery *draft = planarium_arena_make (pool->arena, PlanariumQuery, 1);

  draft->pool = pool;
  return draft;
}

/* A draft's arrays have room up to the next power of two, and for at least so many. */
enum
{
  ROOM = 4
};

static gboolean
is_full (guint n)
{
  return n == 0 || (n >= ROOM && (n & (n - 1)) == 0);
}

static gpointer
copy_with_room (PlanariumPool *pool, gconstpointer items, guint n, gsize item_size)
{
  gpointer copy = planarium_arena_alloc (pool->arena, item_size << g_bit_storage (n | (ROOM - 1)));

  return n > 0 ? memcpy (copy, items, n * item_size) : copy;
}

static guint
append_atom (PlanariumQuery *draft, PlanariumAtom atom)
{
  if (is_full (draft->n_atoms))
    draft->atoms = copy_with_room (draft->pool, draft->atoms, draft->n_atoms, sizeof atom);
  draft->atoms[draft->n_atoms] = atom;
  return draft->n_atoms++;
}

PlanariumQuery *
planarium_query_draft (const PlanariumQuery *query, PlanariumAtomSet atoms)
{
  PlanariumQuery *draft = planarium_query_new (query->pool);

  draft->n_variables = query->n_variables;
  draft->names = copy_with_room (query->pool, query->names, query->n_variables, sizeof (const char *));
  draft->n_head = query->n_head;
  draft->head = query->head;
  PLANARIUM_FOR_EACH_ATOM (i, atoms & planarium_query_all (query))
    append_atom (draft, query->atoms[i]);
  return draft;
}

static gboolean
has_name (const PlanariumQuery *query, const char *name)
{
  for (guint i = 0; i < query->n_variables; i++)
    if (*query->names[i] == *name && strcmp (query->names[i], name) == 0)
      return TRUE;
  return FALSE;
}

PlanariumArg
planarium_query_add_variable (PlanariumQuery *draft, const char *name)
{
  const char *unused = planarium_arena_strdup (draft->pool->arena, name);

  for (guint n = 2; has_name (draft, unused); n++)
    unused = planarium_arena_printf (draft->pool->arena, "%s%u", name, n);
  if (is_full (draft->n_variables))
    draft->names = copy_with_room (draft->pool, draft->names, draft->n_variables, sizeof name);
  draft->names[draft->n_variables] = unused;
  return (PlanariumArg) draft->n_variables++;
}

guint
planarium_query_add_atom (PlanariumQuery *draft, PlanariumAtom atom)
{
  atom.args = planarium_arena_copy (draft->pool->arena, PlanariumArg, atom.args, atom.n_args);
  return append_atom (draft, atom);
}

guint
planarium_query_add_path (PlanariumQuery *draft, PlanariumArg source, const PlanariumPath *path, PlanariumArg target)
{
  PlanariumArg ends[] = { source, target }, swapped[] = { target, source };

  if (path->kind == PLANARIUM_PATH_CALL)
    return planarium_query_add_atom (
        draft, (PlanariumAtom){ PLANARIUM_ATOM_CALL, 2, path->inverse ? swapped : ends, { path->definition } });
  return planarium_query_add_atom (draft, (PlanariumAtom){ PLANARIUM_ATOM_PATH, 2, ends, { path } });
}

void
planarium_query_set_head (PlanariumQuery *draft, const PlanariumArg *head, guint n)
{
  draft->head = planarium_arena_copy (draft->pool->arena, PlanariumArg, head, n);
  draft->n_head = n;
}

/* @args under @substitution, which is indexed by variable. */
static PlanariumArg *
substitute (PlanariumPool *pool, const PlanariumArg *args, guint n, const PlanariumArg *substitution)
{
  PlanariumArg *result = planarium_arena_make (pool->arena, PlanariumArg, n);

  for (guint i = 0; i < n; i++)
    result[i] = planarium_is_variable (args[i]) ? substitution[args[i]] : args[i];
  return result;
}

static PlanariumArg
resolve (const PlanariumArg *substitution, PlanariumArg arg)
{
  while (planarium_is_variable (arg) && substitution[arg] != arg)
    arg = substitution[arg];
  return arg;
}

/* Makes each of @left stand for the same as its partner in @right. Returns FALSE if two constants differ. */
static gboolean
unify (PlanariumQuery *draft, const PlanariumArg *left, const PlanariumArg *right, guint n)
{
  g_autofree PlanariumArg *substitution = g_new0 (PlanariumArg, draft->n_variables + 1);
  gboolean unifiable = TRUE;

  for (guint v = 0; v < draft->n_variables; v++)
    substitution[v] = (PlanariumArg) v;
  for (guint i = 0; i < n; i++)
    {
      PlanariumArg a = resolve (substitution, left[i]), b = resolve (substitution, right[i]);

      /* Constants win over variables, and the draft's own variables over the newer ones. */
      if (planarium_is_variable (MAX (a, b)))
        substitution[MAX (a, b)] = MIN (a, b);
      else
        unifiable &= a == b;
    }
  for (guint v = 0; v < draft->n_variables; v++)
    substitution[v] = resolve (substitution, (PlanariumArg) v);
  for (guint i = 0; i < draft->n_atoms; i++)
    draft->atoms[i].args = substitute (draft->pool, draft->atoms[i].args, draft->atoms[i].n_args, substitution);
  draft->head = substitute (draft->pool, draft->head, draft->n_head, substitution);
  return unifiable;
}

static void
copy_atoms (PlanariumQuery *draft, const PlanariumQuery *body, const PlanariumArg *renaming)
{
  for (guint i = 0; i < body->n_atoms; i++)
    {
      PlanariumAtom atom = body->atoms[i];

      atom.args = substitute (draft->pool, atom.args, atom.n_args, renaming);
      append_atom (draft, atom);
    }
}

void
plm_query_copy (PlanariumQuery *draft, const PlanariumQuery *body, const PlanariumArg *renaming)
{
  copy_atoms (draft, body, renaming);
  draft->head = substitute (draft->pool, body->head, body->n_head, renaming);
  draft->n_head = body->n_head;
}

void
planarium_query_inline (PlanariumQuery *draft, const PlanariumQuery *body, const PlanariumArg *args)
{
  static const PlanariumValues no_rows = { 0 };
  g_autofree PlanariumArg *renaming = g_new0 (PlanariumArg, body->n_variables + 1);

  for (guint v = 0; v < body->n_variables; v++)
    renaming[v] = planarium_query_add_variable (draft, body->names[v]);
  copy_atoms (draft, body, renaming);
  if (!unify (draft, args, substitute (draft->pool, body->head, body->n_head, renaming), body->n_head))
    append_atom (draft, (PlanariumAtom){ .kind = PLANARIUM_ATOM_VALUES, .values = &no_rows });
}

/* Of a key, before the arguments. */
enum
{
  QUERY_WORDS = 2,
  ATOM_WORDS = 3
};

/* Numbers variables in order of appearance while it writes a query's key. */
typedef struct
{
  PlanariumArg *numbers; /* by old number; −1 until seen */
  guint n_variables;
  guint32 *end;
} KeyWriter;

static inline void
write_args (KeyWriter *writer, const PlanariumArg *args, guint n)
{
  for (guint i = 0; i < n; i++)
    {
      PlanariumArg arg = args[i];

      if (planarium_is_variable (arg) && writer->numbers[arg] < 0)
        writer->numbers[arg] = (PlanariumArg) writer->n_variables++;
      *writer->end++ = (guint32) (planarium_is_variable (arg) ? writer->numbers[arg] : arg);
    }
}

/* Returns how many they are. */
static guint
list_atoms (const PlanariumQuery *query, PlanariumAtomSet atoms, const PlanariumAtom **list)
{
  guint n = 0;

  for (guint first = 0; first < PLANARIUM_ATOM_SET_SIZE; first += 64)
    for (guint64 word = (guint64) (atoms >> first); word != 0; word &= word - 1)
      list[n++] = &query->atoms[first + (guint) __builtin_ctzll (word)];
  return n;
}

/* Its arguments are those of its @key, which lives as long. */
static PlanariumQuery *
renumber (const PlanariumQuery *query, const PlanariumAtom *const *atoms, guint n, KeyWriter writer, const guint32 *key)
{
  PlanariumQuery *copy = planarium_arena_alloc (query->pool->arena, sizeof (PlmInternedQuery) + n * sizeof *copy->atoms
                                                                        + writer.n_variables * sizeof *copy->names);
  const PlanariumArg *args = (const PlanariumArg *) key + QUERY_WORDS;

  *copy = (PlanariumQuery){ .pool = query->pool,
                            .n_variables = writer.n_variables,
                            .n_atoms = n,
                            .n_head = key[1],
                            .atoms = (PlanariumAtom *) ((PlmInternedQuery *) copy + 1) };
  copy->names = (const char **) (copy->atoms + n);
  for (guint v = 0; v < query->n_variables; v++)
    if (writer.numbers[v] >= 0)
      copy->names[writer.numbers[v]] = query->names[v];
  for (guint i = 0; i < n; args += ATOM_WORDS + atoms[i++]->n_args)
    {
      copy->atoms[i] = *atoms[i];
      copy->atoms[i].args = args + ATOM_WORDS;
    }
  copy->head = args;
  return copy;
}

const PlanariumQuery *
planarium_query_part (const PlanariumQuery *query, PlanariumAtomSet atoms, const PlanariumArg *head, guint n_head)
{
  const PlanariumAtom *chosen[PLANARIUM_ATOM_SET_SIZE];
  guint n = list_atoms (query, atoms, chosen);
  gsize size = QUERY_WORDS + n_head;

  for (guint i = 0; i < n; i++)
    size += ATOM_WORDS + chosen[i]->n_args;

  guint32 *key = plm_pool_key (query->pool, (size + query->n_variables) * sizeof *key);
  KeyWriter writer = { .numbers = memset (key + size, 0xff, query->n_variables * sizeof (PlanariumArg)), .end = key };

  *writer.end++ = 'Q';
  *writer.end++ = n_head;
  for (guint i = 0; i < n; i++)
    {
      const PlanariumAtom *atom = chosen[i];

      *writer.end++ = atom->n_args << 8 | atom->kind;
      *writer.end++ = planarium_high ((guintptr) atom->object);
      *writer.end++ = planarium_low ((guintptr) atom->object);
      write_args (&writer, atom->args, atom->n_args);
    }
  write_args (&writer, head, n_head);

  guint id;
  const PlanariumQuery *known = plm_pool_find (query->pool, key, size * sizeof *key, &id);
  if (known != NULL)
    return known;

  PlanariumQuery *part = renumber (query, chosen, n, writer, plm_pool_kept_key (query->pool, id));
  part->id = id;
  return plm_pool_keep (query->pool, id, part);
}

const PlanariumQuery *
planarium_query_intern (const PlanariumQuery *draft)
{
  g_assert (draft->n_atoms <= PLANARIUM_ATOM_SET_SIZE);
  if (plm_query_interned (draft) != NULL)
    return draft;
  return planarium_query_part (draft, planarium_query_all (draft), draft->head, draft->n_head);
}

const PlanariumQuery *
planarium_query_of_path (PlanariumPool *pool, const PlanariumPath *path, gboolean with_target)
{
  static const PlanariumArg ends[] = { 0, 1 };
  PlanariumQuery draft = { .pool = pool, .n_variables = 2, .names = (const char *[]){ "x", "y" } };

  planarium_query_add_path (&draft, ends[0], path, ends[1]);
  return planarium_query_part (&draft, planarium_query_all (&draft), ends, with_target ? 2 : 1);
}

gboolean
planarium_atom_has_closure (const PlanariumAtom *atom)
{
  return (atom->kind == PLANARIUM_ATOM_PATH && atom->path->has_closure)
         || (atom->kind == PLANARIUM_ATOM_CALL && atom->definition->has_closure);
}
