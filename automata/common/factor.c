/* Rewrites an automaton around a view.
 *
 * Where the view can be read from a state, a transition over its letter is added, and those that it replaces are taken
 * away. A query may enter those transitions half way, leave them early or accept among them, so each change stands only
 * if the automaton, with the view put back in, is still equivalent. */

#include "automata/common/common.h"

typedef struct
{
  const PlmAutomaton *dfa, *view;
  const PlmPath *letter;
  PlmBudget budget;
  PlmTransitionSet kept; /* of the DFA's */
  GArray *shortcuts;     /* of PlmTransition, over the letter */
} Rewriting;

/* What reading the view from one state touches. */
typedef struct
{
  PlmTransitionSet first, all;
  guint8 *seen;     /* by state of the view, and then of the DFA */
  gboolean blocked; /* the DFA lacks a word of the view */
} Reading;

static void
read_view (const Rewriting *rewriting, guint in_view, guint in_dfa, gboolean first, Reading *reading)
{
  const PlmAutomaton *dfa = rewriting->dfa, *view = rewriting->view;

  if (reading->seen[in_view * dfa->states->len + in_dfa])
    return;
  reading->seen[in_view * dfa->states->len + in_dfa] = TRUE;
  for (guint v = 0; v < view->transitions->len && !reading->blocked; v++)
    {
      const PlmTransition *step = plm_automaton_transition (view, v);
      guint t = 0;

      if (step->from != in_view)
        continue;
      while (t < dfa->transitions->len
             && (plm_automaton_transition (dfa, t)->from != in_dfa
                 || plm_automaton_transition (dfa, t)->letter != step->letter))
        t++;
      reading->blocked = t == dfa->transitions->len;
      if (reading->blocked)
        return;
      reading->all |= plm_transition_bit (t);
      reading->first |= first ? plm_transition_bit (t) : 0;
      read_view (rewriting, step->to, plm_automaton_transition (dfa, t)->to, FALSE, reading);
    }
}

static void
splice_view (PlmAutomaton *automaton, const PlmAutomaton *view, const PlmTransition *shortcut)
{
  guint base = automaton->states->len;

  for (guint s = 0; s < view->states->len; s++)
    {
      plm_automaton_add_state (automaton, (PlmState){ 0 });
      if (plm_automaton_state (view, s)->final)
        plm_automaton_add_transition (automaton, base + s, NULL, shortcut->to);
    }
  plm_automaton_add_transition (automaton, shortcut->from, NULL, base);
  for (guint t = 0; t < view->transitions->len; t++)
    {
      const PlmTransition *step = plm_automaton_transition (view, t);

      plm_automaton_add_transition (automaton, base + step->from, step->letter, base + step->to);
    }
}

/* The transitions @kept and the shortcuts; with @spliced, a copy of the view stands for each of those. */
static const PlmAutomaton *
build (const Rewriting *rewriting, PlmTransitionSet kept, gboolean spliced)
{
  const PlmAutomaton *dfa = rewriting->dfa;
  PlmAutomaton *automaton = plm_automaton_new (dfa->pool);

  g_array_append_vals (automaton->states, dfa->states->data, dfa->states->len);
  for (guint t = 0; t < dfa->transitions->len; t++)
    if ((kept & plm_transition_bit (t)) != 0)
      g_array_append_vals (automaton->transitions, plm_automaton_transition (dfa, t), 1);
  for (guint i = 0; i < rewriting->shortcuts->len; i++)
    if (spliced)
      splice_view (automaton, rewriting->view, &g_array_index (rewriting->shortcuts, PlmTransition, i));
    else
      g_array_append_vals (automaton->transitions, &g_array_index (rewriting->shortcuts, PlmTransition, i), 1);
  return automaton;
}

static gboolean
try_to_drop (Rewriting *rewriting, PlmTransitionSet dropped)
{
  PlmTransitionSet kept = rewriting->kept & ~dropped;

  if (kept == rewriting->kept
      || plm_compare_languages (build (rewriting, kept, TRUE), rewriting->dfa, rewriting->budget, NULL)
             != PLM_EQUIVALENT)
    return FALSE;
  rewriting->kept = kept;
  return TRUE;
}

static gboolean
ends_at (const Rewriting *rewriting, const Reading *reading, guint state)
{
  for (guint s = 0; s < rewriting->view->states->len; s++)
    if (plm_automaton_state (rewriting->view, s)->final && reading->seen[s * rewriting->dfa->states->len + state])
      return TRUE;
  return FALSE;
}

/* Returns the transitions that a new shortcut from @entry may have made needless. */
static PlmTransitionSet
add_shortcut (Rewriting *rewriting, guint entry)
{
  guint n_states = rewriting->dfa->states->len;
  g_autofree guint8 *seen = g_new0 (guint8, (gsize) n_states * rewriting->view->states->len);
  Reading reading = { .seen = seen };

  read_view (rewriting, 0, entry, TRUE, &reading);
  for (guint exit = 0; exit < n_states && !reading.blocked; exit++)
    {
      if (!ends_at (rewriting, &reading, exit))
        continue;
      g_array_append_vals (rewriting->shortcuts, &(PlmTransition){ entry, rewriting->letter, exit }, 1);
      if (try_to_drop (rewriting, reading.first))
        return reading.all;
      g_array_set_size (rewriting->shortcuts, rewriting->shortcuts->len - 1);
    }
  return 0;
}

const PlmPath *
plm_factor_view (const PlmAutomaton *dfa, const PlmAutomaton *view, const PlmPath *letter, PlmLimits *limits)
{
  g_autoptr (GArray) shortcuts = g_array_new (FALSE, FALSE, sizeof (PlmTransition));
  Rewriting rewriting = { dfa, view, letter, { 16 * PLM_MAX_LINE_NODES, limits }, G_MAXUINT64, shortcuts };

  g_assert (dfa->transitions->len <= PLM_MAX_LINE_NODES);
  for (guint entry = 0; entry < dfa->states->len; entry++)
    {
      PlmTransitionSet doubtful = add_shortcut (&rewriting, entry);

      for (guint t = 0; t < dfa->transitions->len; t++)
        try_to_drop (&rewriting, doubtful & plm_transition_bit (t));
    }
  return shortcuts->len > 0 ? plm_automaton_to_path (build (&rewriting, rewriting.kept, FALSE), limits) : NULL;
}
