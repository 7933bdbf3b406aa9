/* Acyclic labels: where the edges that a pattern may take form no cycle, no walk can repeat anything.
 *
 *   TRAIL (x [a+] y)  ⇒  WALK (x [a+] y)      if a is a hierarchy
 *
 * The search then checks nothing, and can count walks without listing them. */

#include "rules/modes/patterns.h"

static const char *
rewrite_pattern (const PlmPatternSite *site)
{
  PlanariumWalks walks = *site->walks;
  g_autoptr (GPtrArray) steps = g_ptr_array_new ();

  if (walks.mode == PLANARIUM_MODE_WALK)
    return "it has no mode";
  for (guint i = 0; i < walks.n_legs; i++)
    {
      if (walks.legs[i].step == NULL)
        return "a round is more than one edge";
      g_ptr_array_extend_and_steal (steps, plm_leg_steps (&walks.legs[i]));
    }
  if (planarium_steps_form_cycle (site->context, (const PlanariumPath *const *) steps->pdata, steps->len))
    return "its edges form a cycle in this graph";
  walks.mode = PLANARIUM_MODE_WALK;
  plm_pattern_site_replace (site, walks);
  return "its edges form no cycle in this graph";
}

PLM_DEFINE_PATTERN_REWRITE (rewrite, rewrite_pattern)

const PlanariumRewriteModule plm_rewrite_acyclic_labels = {
  .module = { .kind = &planarium_kind_rewrite,
              .name = "acyclic-labels",
              .summary = "Drop the mode of a pattern whose edges form no cycle",
              .of_graph = TRUE },
  .order = PLM_ORDER_ACYCLIC_LABELS,
  .rewrite = rewrite,
};
PLANARIUM_MODULE (plm_rewrite_acyclic_labels);
