#include "operators/wavefront/kernels/kernels.h"

/* These kernels keep an array over all nodes for each state. */
enum
{
  MAX_LETTERS = 8,
  MAX_STATES = 64
};

static gboolean
has_plain_letters (const PlanariumPath *path)
{
  if (planarium_path_is_letter (path))
    return path->kind == PLANARIUM_PATH_STEP ? !path->negated && path->condition == NULL
                                             : path->kind == PLANARIUM_PATH_VIEW || path->kind == PLANARIUM_PATH_CALL;
  for (guint i = 0; i < path->n_parts; i++)
    if (!has_plain_letters (path->parts[i]))
      return FALSE;
  return TRUE;
}

static gboolean
has_shape (const PlanariumAutomaton *automaton, gboolean plain)
{
  gboolean fits = automaton->states->len > 0 && automaton->states->len <= MAX_STATES;

  for (guint s = 0; s < automaton->states->len; s++)
    fits &= planarium_automaton_state (automaton, s)->initial == (s == 0);
  for (guint i = 0; fits && i < automaton->transitions->len; i++)
    fits = planarium_automaton_transition (automaton, i)->letter != NULL
           && (!plain || has_plain_letters (planarium_automaton_transition (automaton, i)->letter));
  return fits;
}

/* The usual chain is known to keep the shape, so it need not be run to find that out. */
gboolean
plm_wavefront_is_small (const PlmWavefront *wave, gboolean plain)
{
  if (wave->path->size > MAX_LETTERS || wave->path->has_parameters || (plain && !has_plain_letters (wave->path)))
    return FALSE;
  return (g_strcmp0 (wave->options.chain, PLM_MINIMAL_DFA) == 0 && wave->automaton == NULL)
         || has_shape (plm_wavefront_automaton (wave, wave->path), plain);
}

double
plm_load_touched (const PlmWaveLoad *load)
{
  return load->edges > 0 ? -load->edges * expm1 (-load->walks / load->edges) : 0;
}
