/* Unrolling self-loops. A loop touches itself, which a line graph for clique search cannot say. */

#include "automata/common/common.h"

const PlmAutomaton *
plm_unroll (const PlmAutomaton *automaton, const guint **origins)
{
  guint n = automaton->states->len;
  PlmAutomaton *unrolled = plm_automaton_new (automaton->pool);
  guint *stands_for = plm_arena_make (automaton->pool->arena, guint, 2 * (gsize) n);
  g_autofree guint *twins = g_new0 (guint, n + 1); /* 0 for none */

  for (guint s = 0; s < n; s++)
    stands_for[plm_automaton_add_state (unrolled, *plm_automaton_state (automaton, s))] = s;
  for (guint i = 0; i < automaton->transitions->len; i++)
    {
      guint s = plm_automaton_transition (automaton, i)->from;

      if (plm_automaton_transition (automaton, i)->to != s || twins[s] != 0)
        continue;
      twins[s] = plm_automaton_add_state (unrolled, (PlmState){ .final = plm_automaton_state (automaton, s)->final });
      stands_for[twins[s]] = s;
    }
  for (guint i = 0; i < automaton->transitions->len; i++)
    {
      const PlmTransition *step = plm_automaton_transition (automaton, i);
      guint twin = twins[step->from];

      plm_automaton_add_transition (unrolled, step->from, step->letter, step->to == step->from ? twin : step->to);
      if (twin != 0)
        plm_automaton_add_transition (unrolled, twin, step->letter, step->to);
    }
  if (origins != NULL)
    *origins = stands_for;
  return unrolled;
}

static const PlmAutomaton *
apply (PlmChain *chain)
{
  return plm_unroll (chain->automaton, NULL);
}

const PlmConstruction plm_construction_unroll = {
  .module = { &plm_kind_construction, "unroll", "Turn each self-loop into a cycle of two states", PLM_PAPER_TASWEET },
  .takes = PLM_TAKES_AUTOMATON,
  .apply = apply,
};
PLM_BUILTIN (plm_construction_unroll);
