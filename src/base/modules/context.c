#include "base/modules/context.h"

#include "base/getter.h"

#include <string.h>

PLM_GETTER (PlanariumLimits *, planarium_context_limits, PlanariumContext, limits)
PLM_GETTER (const PlanariumModule *, planarium_context_module, PlanariumContext, at_work)
PLM_GETTER (gboolean, planarium_context_is_traced, PlanariumContext, trace != NULL)

PlanariumContext *
plm_context_new (const PlanariumStrategy *strategy, PlanariumLimits *limits, PlmTrace *trace)
{
  PlanariumContext *context = g_new0 (PlanariumContext, 1);

  *context = (PlanariumContext){
    .arena = planarium_arena_new (),
    .strategy = strategy,
    .limits = limits,
    .trace = trace,
    .threads = 1,
    .usage = g_array_sized_new (FALSE, FALSE, sizeof (PlmUsage), 32),
    .counters = g_array_new (FALSE, FALSE, sizeof (PlmCounter)),
    .rewrites = g_ptr_array_new (),
    .warnings = g_ptr_array_new_with_free_func (g_free),
  };
  return context;
}

void
plm_context_free (PlanariumContext *context)
{
  planarium_arena_free (context->arena);
  g_array_unref (context->usage);
  g_array_unref (context->counters);
  g_ptr_array_unref (context->warnings);
  g_ptr_array_unref (context->rewrites);
  g_free (context);
}

void
planarium_context_warn (PlanariumContext *context, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *warning = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (!g_ptr_array_find_with_equal_func (context->warnings, warning, g_str_equal, NULL))
    g_ptr_array_add (context->warnings, g_steal_pointer (&warning));
}

void
planarium_context_count (PlanariumContext *context, const char *name, guint64 amount)
{
  guint i = 0;

  while (i < context->counters->len && g_array_index (context->counters, PlmCounter, i).name != name
         && strcmp (g_array_index (context->counters, PlmCounter, i).name, name) != 0)
    i++;
  if (i == context->counters->len)
    g_array_append_vals (context->counters, &(PlmCounter){ .name = name }, 1);
  g_array_index (context->counters, PlmCounter, i).value += amount;
}

void
plm_call_record (const PlmCall *call)
{
  GArray *all = call->context->usage;
  guint i = 0;

  while (i < all->len && g_array_index (all, PlmUsage, i).module != call->module)
    i++;
  if (i == all->len)
    g_array_append_vals (all, &(PlmUsage){ .module = call->module }, 1);

  PlmUsage *usage = &g_array_index (all, PlmUsage, i);
  usage->calls++;
  usage->ms += plm_now_ms () - call->start_ms;
}

void
plm_call_trace (const PlmCall *call, const char *phase, const char *text, PlanariumDiagram *diagram)
{
  plm_trace_add (call->context->trace, (PlmStep){ phase, call->module->name, call->module->summary, text, diagram });
}

static const PlanariumModule *
find_module (const PlanariumContext *context, const char *name)
{
  return name != NULL ? planarium_registry_find (plm_strategy_registry (context->strategy), NULL, name, NULL)
                      : context->at_work;
}

double
planarium_option (PlanariumContext *context, const char *module, const char *option)
{
  const PlanariumModule *found = find_module (context, module);

  for (const PlanariumOption *known = found != NULL ? found->options : NULL; known != NULL && known->name != NULL;
       known++)
    if (strcmp (known->name, option) == 0)
      return plm_strategy_value (context->strategy, known);
  planarium_limits_stop (context->limits, PLANARIUM_ERROR_INPUT,
                         "a plug-in asks for the option `%s.%s`, which no module has; declare it with its module",
                         module != NULL ? module : context->at_work->name, option);
  return 0;
}

void
planarium_narrate (PlanariumContext *context, const char *phase, const char *module, const char *title,
                   const char *text, PlanariumDiagram *diagram)
{
  const PlanariumModule *found = find_module (context, module);
  PlmStep step = {
    .phase = phase, .module = found != NULL ? found->name : module, .title = title, .text = text, .diagram = diagram
  };

  if (title == NULL)
    step.title = found != NULL ? found->summary : phase;
  if (context->trace != NULL)
    plm_trace_add (context->trace, step);
  else if (diagram != NULL)
    planarium_diagram_free (diagram);
}
