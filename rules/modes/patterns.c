#include "rules/modes/patterns.h"

typedef struct
{
  PlanariumContext *context;
  PlmPatternRewrite rewrite;
} Pass;

static PlanariumUse
use_of (const PlanariumQuery *query, guint position, guint argument, const PlanariumUse *uses)
{
  const PlanariumAtom *atom = planarium_query_atom (query, position);
  PlanariumArg arg = atom->args[argument];
  gboolean repeats = planarium_args_find (atom->args, argument, arg) >= 0
                     || planarium_args_find (atom->args + argument + 1, atom->n_args - argument - 1, arg) >= 0;

  if (!planarium_is_variable (arg))
    return PLANARIUM_USE_BOTH;
  return uses[arg]
         | (repeats || planarium_query_atoms_with (query, arg) != planarium_atom_bit (position) ? PLANARIUM_USE_READ
                                                                                                : 0);
}

static void
narrate (const Pass *pass, const PlanariumQuery *query, const PlanariumAtom *atom, gboolean applied, const char *reason)
{
  g_autofree char *pattern = planarium_print_atom (query, atom);
  g_autofree char *text = g_strdup_printf ("%s\n%s: %s.", pattern, applied ? "Applied" : "Declined", reason);

  planarium_narrate (pass->context, "rewrite", NULL, NULL, text, NULL);
}

/* From the last atom down, so that those still to come keep their positions. */
static const PlanariumQuery *
rewrite_conjunction (const PlanariumQuery *query, const PlanariumUse *uses, gpointer data)
{
  const Pass *pass = data;

  for (guint i = planarium_query_n_atoms (query); i-- > 0;)
    {
      const PlanariumAtom *atom = planarium_query_atom (query, i);

      if (atom->kind != PLANARIUM_ATOM_WALKS)
        continue;

      g_autofree PlanariumUse *of_arguments = g_new0 (PlanariumUse, atom->n_args);
      for (guint a = 0; a < atom->n_args; a++)
        of_arguments[a] = use_of (query, i, a, uses);

      PlanariumQuery *rest = planarium_query_draft (query, planarium_query_all (query) & ~planarium_atom_bit (i));
      const char *reason = pass->rewrite (&(PlmPatternSite){
          .context = pass->context, .args = atom->args, .walks = atom->walks, .uses = of_arguments, .rest = rest });
      gboolean applied = planarium_query_n_atoms (rest) >= planarium_query_n_atoms (query);
      if (planarium_context_is_traced (pass->context))
        narrate (pass, query, atom, applied, reason);
      query = applied ? rest : query;
    }
  return query;
}

const PlanariumQuery *
plm_rewrite_patterns (PlanariumContext *context, const PlanariumQuery *query, PlmPatternRewrite rewrite)
{
  if (!planarium_query_rests_on (query, PLANARIUM_ATOM_WALKS))
    return query;
  return planarium_query_map_conjunctions (query, rewrite_conjunction,
                                           &(Pass){ .context = context, .rewrite = rewrite });
}

void
plm_pattern_site_replace (const PlmPatternSite *site, PlanariumWalks walks)
{
  planarium_query_add_atom (
      site->rest, (PlanariumAtom){ .kind = PLANARIUM_ATOM_WALKS,
                                   .n_args = planarium_walks_context (&walks) + planarium_walks_n_context (&walks),
                                   .args = site->args,
                                   .walks = planarium_walks_new (planarium_query_pool (site->rest), walks) });
}

PlanariumUse
plm_pattern_site_inner_use (const PlmPatternSite *site)
{
  PlanariumUse use = PLANARIUM_USE_NONE;

  for (guint i = 1; i < planarium_walks_last (site->walks); i++)
    use |= site->uses[i];
  return use;
}

GPtrArray *
plm_leg_steps (const PlanariumLeg *leg)
{
  GPtrArray *steps = g_ptr_array_new ();

  for (guint i = 0; i < planarium_path_n_parts (leg->step); i++)
    g_ptr_array_add (steps, (gpointer) planarium_path_part (leg->step, i));
  if (planarium_path_is (leg->step, PLANARIUM_PATH_STEP))
    g_ptr_array_add (steps, (gpointer) leg->step);
  return steps;
}

gboolean
plm_leg_may_turn_back (const PlanariumLeg *leg)
{
  g_autoptr (GPtrArray) steps = plm_leg_steps (leg);

  for (guint i = 0; i < steps->len; i++)
    for (guint j = 0; j < steps->len; j++)
      {
        const PlanariumPath *forth = steps->pdata[i], *back = steps->pdata[j];

        if (!planarium_path_is_inverse (forth) && planarium_path_is_inverse (back)
            && (planarium_path_is_negated (forth) || planarium_path_allows (back, planarium_path_labels (forth)[0])))
          return TRUE;
      }
  return FALSE;
}
