#include "operators/wavefront/wave.h"

#include "graph/meta-level.h"
#include "query/form/print.h"

gboolean
plm_wave_options_set_chain (PlmWaveOptions *options, const char *chain, GError **error)
{
  PlanariumContext *context = options->context;
  GPtrArray *links = plm_chain_parse (plm_strategy_registry (context->strategy), chain, error);

  if (links == NULL)
    return FALSE;
  planarium_arena_adopt (context->arena, links, (GDestroyNotify) g_ptr_array_unref);
  if (!g_str_equal (chain, PLM_MINIMAL_DFA) && !plm_chain_check (context, links, error))
    return FALSE;
  options->chain = planarium_arena_strdup (context->arena, chain);
  options->links = links;
  return TRUE;
}

PlmWaveOptions
plm_wave_options (PlanariumContext *context)
{
  const PlanariumModule *module = &plm_kernel_wavefront.module;
  PlmWaveOptions options = { .context = context,
                             .max_states = (guint) planarium_strategy_number (context->strategy, module, "max-states"),
                             .lockstep = planarium_strategy_number (context->strategy, module, "lockstep") != 0,
                             .pull = planarium_strategy_number (context->strategy, module, "pull") != 0 };
  g_autoptr (GError) error = NULL;
  const char *chain = planarium_strategy_text (context->strategy, module, "automaton");

  /* Most paths need none of its links. */
  if (g_str_equal (chain, PLM_MINIMAL_DFA))
    options.chain = PLM_MINIMAL_DFA;
  else if (!plm_wave_options_set_chain (&options, chain, &error))
    planarium_limits_stop (context->limits, PLANARIUM_ERROR_INPUT, "%s", error->message);
  return options;
}

/* A link may respell a nested path or a call, whose rows the plan then does not have. */
static gboolean
has_stored_letters (const PlanariumAutomaton *automaton, const PlanariumPath *path)
{
  g_autoptr (GPtrArray) letters = g_ptr_array_new ();

  plm_path_letters (path, letters);
  for (guint i = 0; i < automaton->transitions->len; i++)
    {
      const PlanariumPath *letter = planarium_automaton_transition (automaton, i)->letter;

      if (letter != NULL && plm_letter_query (automaton->pool, letter) != NULL
          && !g_ptr_array_find (letters, letter, NULL))
        return FALSE;
    }
  return TRUE;
}

/* Returns whether the chain goes on. If not, the search runs what the links before this one have made. */
static gboolean
apply_link (PlanariumChain *chain, const PlanariumConstructionModule *link, const PlanariumPath *path)
{
  const PlanariumAutomaton *before = chain->automaton;
  g_autoptr (GError) error = NULL;

  /* The meta-level says nothing of values, edges or parameters. */
  if (link->takes == PLANARIUM_TAKES_META && chain->meta != NULL && (path->leaves_nodes || path->has_parameters))
    return FALSE;
  if (plm_chain_apply (chain, link, &error) && has_stored_letters (chain->automaton, path))
    return TRUE;
  if (error != NULL)
    planarium_limits_stop (chain->context->limits, PLANARIUM_ERROR_INPUT, "%s", error->message);
  chain->automaton = before;
  return FALSE;
}

/* Whether its position automaton is its minimal DFA: it is a row of different plain steps, some of them with `+`. */
static gboolean
is_row_of_steps (const PlanariumPath *path)
{
  const PlanariumPath *const *parts = path->kind == PLANARIUM_PATH_SEQUENCE ? path->parts : &path;
  guint n = path->kind == PLANARIUM_PATH_SEQUENCE ? path->n_parts : 1;
  g_autoptr (GPtrArray) steps = g_ptr_array_new ();

  for (guint i = 0; i < n; i++)
    {
      const PlanariumPath *step =
          planarium_path_is_closure (parts[i]) && parts[i]->min == 1 ? parts[i]->parts[0] : parts[i];

      if (step->kind != PLANARIUM_PATH_STEP || step->negated || step->condition != NULL
          || g_ptr_array_find (steps, step, NULL))
        return FALSE;
      g_ptr_array_add (steps, (gpointer) step);
    }
  return TRUE;
}

/* A single letter is a scan, and needs no chain. @heading is NULL unless the links are to be traced. */
static const PlanariumAutomaton *
run_chain (const PlmWaveOptions *options, const PlanariumPath *path, const char *heading)
{
  PlanariumContext *context = options->context;
  const PlmMetaLevel *level = context->evaluator->graph->meta;
  PlanariumChain chain = { .context = context,
                           .pool = context->evaluator->pool,
                           .budget = { .max_states = options->max_states, .limits = context->limits },
                           .path = path,
                           .meta = level != NULL ? level->graph : NULL,
                           .searches = TRUE };
  g_autoptr (GPtrArray) usual = options->links == NULL && options->chain != NULL && !planarium_path_is_letter (path)
                                    ? plm_chain_parse (plm_strategy_registry (context->strategy), options->chain, NULL)
                                    : NULL;
  const GPtrArray *links = usual != NULL ? usual : options->links;

  for (guint i = 0; links != NULL && i < links->len && !planarium_path_is_letter (path); i++)
    {
      const PlanariumConstructionModule *link = links->pdata[i];
      gboolean made = apply_link (&chain, link, path);

      if (heading != NULL && made)
        plm_chain_trace (&chain, &link->module, heading);
      else if (heading != NULL)
        plm_trace_add (
            context->trace,
            (PlmStep){ .phase = "automaton",
                       .title = "The chain ends early",
                       .text = planarium_arena_printf (
                           context->arena, "%s\n`%s` exceeds wavefront.max-states, or does not apply to this path.",
                           heading, link->module.name) });
      if (!made)
        break;
    }
  return chain.automaton != NULL ? chain.automaton : plm_first_automaton (chain.pool, path);
}

const PlanariumAutomaton *
plm_wavefront_automaton (const PlmWavefront *wave, const PlanariumPath *path)
{
  if (wave->automaton != NULL)
    return wave->automaton;
  return g_strcmp0 (wave->options.chain, PLM_MINIMAL_DFA) == 0 && is_row_of_steps (path)
             ? plm_first_automaton (wave->options.context->evaluator->pool, path)
             : run_chain (&wave->options, path, NULL);
}

void
plm_wavefront_trace_chain (const PlmWavefront *wave)
{
  g_autofree char *path = planarium_print_path (wave->op.scope->pool, wave->path);

  run_chain (&wave->options, wave->path, path);
}

const PlanariumQuery *
plm_letter_query (PlanariumPool *pool, const PlanariumPath *letter)
{
  switch (letter->kind)
    {
    case PLANARIUM_PATH_CALL:
      return planarium_query_of_definition (pool, letter->definition);
    case PLANARIUM_PATH_VIEW:
      return planarium_query_of_path (pool, letter->parts[0], TRUE);
    case PLANARIUM_PATH_EXISTS:
      return planarium_query_of_path (pool, letter->parts[0], FALSE);
    default:
      return NULL;
    }
}
