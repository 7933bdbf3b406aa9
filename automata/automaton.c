#include "automata/automaton.h"

#include "automata/constructions.h"

const PlmKind plm_kind_construction = { .name = "construction" };

PlmAutomaton *
plm_automaton_new (PlmPool *pool)
{
  PlmAutomaton *automaton = plm_arena_make (pool->arena, PlmAutomaton, 1);

  *automaton = (PlmAutomaton){ pool, plm_arena_array (pool->arena, sizeof (PlmState)),
                               plm_arena_array (pool->arena, sizeof (PlmTransition)) };
  return automaton;
}

guint
plm_automaton_add_state (PlmAutomaton *automaton, PlmState state)
{
  return g_array_append_val (automaton->states, state)->len - 1;
}

void
plm_automaton_add_transition (PlmAutomaton *automaton, guint from, const PlmPath *letter, guint to)
{
  g_array_append_vals (automaton->transitions, &(PlmTransition){ from, letter, to }, 1);
}

PlmOutgoing
plm_automaton_outgoing (const PlmAutomaton *automaton)
{
  PlmArena *arena = automaton->pool->arena;
  guint n = automaton->transitions->len;
  PlmOutgoing outgoing = { plm_arena_make (arena, guint, automaton->states->len + 2),
                           plm_arena_make (arena, PlmTransition, n) };

  for (guint i = 0; i < n; i++)
    outgoing.starts[plm_automaton_transition (automaton, i)->from + 2]++;
  for (guint s = 0; s < automaton->states->len; s++)
    outgoing.starts[s + 2] += outgoing.starts[s + 1];
  for (guint i = 0; i < n; i++)
    {
      const PlmTransition *transition = plm_automaton_transition (automaton, i);

      outgoing.items[outgoing.starts[transition->from + 1]++] = *transition;
    }
  return outgoing;
}

void
plm_outgoing_close (const PlmOutgoing *outgoing, GArray *states, guint8 *seen, gboolean epsilon_only)
{
  for (guint next = 0; next < states->len; next++)
    {
      guint state = g_array_index (states, guint, next);

      for (guint i = outgoing->starts[state]; i < outgoing->starts[state + 1]; i++)
        {
          const PlmTransition *transition = &outgoing->items[i];

          if (seen[transition->to] || (epsilon_only && transition->letter != NULL))
            continue;
          seen[transition->to] = TRUE;
          g_array_append_val (states, transition->to);
        }
    }
}
