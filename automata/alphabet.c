#include "automata/alphabet.h"

static gboolean
is_plain (const PlmPath *letter)
{
  return letter->kind == PLM_PATH_STEP && letter->condition == NULL;
}

static gboolean
is_rest (const PlmPath *symbol)
{
  return is_plain (symbol) && symbol->negated;
}

static void
collect_letters (const PlmAutomaton *automaton, GPtrArray *letters, GHashTable *seen)
{
  for (guint i = 0; automaton != NULL && i < automaton->transitions->len; i++)
    {
      gpointer letter = (gpointer) plm_automaton_transition (automaton, i)->letter;

      if (letter != NULL && g_hash_table_add (seen, letter))
        g_ptr_array_add (letters, letter);
    }
}

static void
add_symbol (PlmAlphabet *alphabet, const PlmPath *symbol)
{
  if (g_hash_table_contains (alphabet->covered, symbol))
    return;

  GArray *itself = plm_arena_array (alphabet->pool->arena, sizeof (guint));
  g_hash_table_insert (alphabet->covered, (gpointer) symbol, g_array_append_val (itself, alphabet->symbols->len));
  g_ptr_array_add (alphabet->symbols, (gpointer) symbol);
}

/* The step over every label but those of the symbols that @next (NULL: none) does not lead to @target. */
static const PlmPath *
all_but (const PlmAlphabet *alphabet, gboolean inverse, const guint *next, guint target)
{
  g_autoptr (GPtrArray) labels = g_ptr_array_new ();

  for (guint s = 0; s < alphabet->symbols->len; s++)
    {
      const PlmPath *symbol = alphabet->symbols->pdata[s];

      if (is_plain (symbol) && !symbol->negated && symbol->inverse == inverse && (next == NULL || next[s] != target))
        g_ptr_array_add (labels, (gpointer) symbol->labels[0]);
    }
  return plm_path_negated (alphabet->pool, (const char *const *) labels->pdata, labels->len, inverse);
}

static void
cover_negated (PlmAlphabet *alphabet, const PlmPath *letter)
{
  GArray *covered = plm_arena_array (alphabet->pool->arena, sizeof (guint));

  for (guint s = 0; s < alphabet->symbols->len; s++)
    {
      const PlmPath *symbol = alphabet->symbols->pdata[s];

      if (is_plain (symbol) && symbol->inverse == letter->inverse
          && (symbol->negated || plm_path_allows (letter, symbol->labels[0])))
        g_array_append_val (covered, s);
    }
  g_hash_table_insert (alphabet->covered, (gpointer) letter, covered);
}

PlmAlphabet *
plm_alphabet_new (const PlmAutomaton *a, const PlmAutomaton *b)
{
  PlmPool *pool = a->pool;
  PlmAlphabet *alphabet = plm_arena_make (pool->arena, PlmAlphabet, 1);
  g_autoptr (GPtrArray) letters = g_ptr_array_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  *alphabet = (PlmAlphabet){ pool, plm_arena_list (pool->arena), plm_arena_table (pool->arena) };
  collect_letters (a, letters, seen);
  collect_letters (b, letters, seen);
  for (guint i = 0; i < letters->len; i++)
    {
      const PlmPath *letter = letters->pdata[i];

      if (!is_rest (letter))
        add_symbol (alphabet, letter);
      else
        for (guint j = 0; j < letter->n_labels; j++)
          add_symbol (alphabet, plm_path_label (pool, letter->labels[j], letter->inverse));
    }
  for (guint i = 0; i < letters->len; i++)
    {
      const PlmPath *letter = letters->pdata[i];

      if (!is_rest (letter))
        continue;
      add_symbol (alphabet, all_but (alphabet, letter->inverse, NULL, 0));
      cover_negated (alphabet, letter);
    }
  return alphabet;
}

static void
add_transitions (PlmAutomaton *automaton, const PlmDfa *dfa, guint state)
{
  const GPtrArray *symbols = dfa->alphabet->symbols;
  const guint *next = dfa->next + (gsize) state * symbols->len;
  guint rest[2] = { PLM_NONE, PLM_NONE }; /* where the other labels lead, by direction */

  for (guint s = 0; s < symbols->len; s++)
    if (is_rest (symbols->pdata[s]))
      rest[((const PlmPath *) symbols->pdata[s])->inverse] = next[s];
  for (guint s = 0; s < symbols->len; s++)
    {
      const PlmPath *symbol = symbols->pdata[s];

      if (next[s] == PLM_NONE)
        continue;
      if (is_rest (symbol))
        plm_automaton_add_transition (automaton, state, all_but (dfa->alphabet, symbol->inverse, next, next[s]),
                                      next[s]);
      else if (!is_plain (symbol) || next[s] != rest[symbol->inverse])
        plm_automaton_add_transition (automaton, state, symbol, next[s]);
    }
}

const PlmAutomaton *
plm_dfa_to_automaton (const PlmDfa *dfa)
{
  if (dfa == NULL)
    return NULL;

  PlmAutomaton *automaton = plm_automaton_new (dfa->alphabet->pool);
  for (guint state = 0; state < dfa->n_states; state++)
    {
      plm_automaton_add_state (
          automaton, (PlmState){ state == 0, dfa->final[state], dfa->names != NULL ? dfa->names[state] : NULL });
      add_transitions (automaton, dfa, state);
    }
  return automaton;
}

const PlmPath *
plm_letter_meet (PlmPool *pool, const PlmPath *a, const PlmPath *b)
{
  if (a == b)
    return a;
  if (!is_plain (a) || !is_plain (b) || a->inverse != b->inverse)
    return NULL;
  if (!a->negated)
    return plm_path_allows (b, a->labels[0]) ? a : NULL;
  if (!b->negated)
    return plm_path_allows (a, b->labels[0]) ? b : NULL;

  g_autofree const char **labels = g_new0 (const char *, a->n_labels + b->n_labels + 1);
  for (guint i = 0; i < a->n_labels + b->n_labels; i++)
    labels[i] = i < a->n_labels ? a->labels[i] : b->labels[i - a->n_labels];
  return plm_path_negated (pool, labels, a->n_labels + b->n_labels, a->inverse);
}
