#include "operators/components/trim.h"

#include "base/memory/bitset.h"
#include "base/memory/blocks.h"
#include "operators/wavefront/search/sweep.h"

enum
{
  WORTH_A_PASS = 8 /* it goes on while a pass takes away one in so many places */
};

static guint32
list_left (const guint64 *gone, PlanariumTerm domain, PlanariumTerm *terms)
{
  guint32 n = 0;

  for (PlanariumTerm term = 0; term < domain; term++)
    {
      terms[n] = term;
      n += !plm_bitset_has (gone, term);
    }
  return n;
}

PlmTermList
plm_trim_list_left (PlanariumArena *arena, const guint64 *gone, PlanariumTerm domain)
{
  PlanariumTerm *terms = planarium_arena_adopt (arena, g_new (PlanariumTerm, (gsize) domain + PLM_BLOCK), g_free);

  return (PlmTermList){ terms, list_left (gone, domain, terms) };
}

typedef struct
{
  const PlmMatcher *matcher;
  PlmSweep *sweep;
  PlmTermList *left; /* by state */
  guint64 *scratch, walks;
} Trimming;

/* Keeps those places of @state to which a place that is left leads. */
static void
trim_state (Trimming *trimming, guint state, guint64 *gone)
{
  const PlmMatcher *matcher = trimming->matcher;
  gsize n_words = plm_bitset_words (matcher->domain);

  for (guint from = 0; from < matcher->n_states; from++)
    for (guint m = matcher->first_move[from], n; m < matcher->first_move[from + 1]; m += MAX (n, 1))
      {
        for (n = 0; m + n < matcher->first_move[from + 1] && matcher->moves[m + n].to == state;)
          n++;
        if (n > 0)
          trimming->walks += plm_sweep_mark (trimming->sweep, matcher->moves + m, n, trimming->left[from]);
      }
  memcpy (trimming->scratch, gone, n_words * sizeof *gone);
  trimming->left[state].n =
      plm_sweep_collect (trimming->sweep, trimming->scratch, (PlanariumTerm *) trimming->left[state].terms);
  for (gsize w = 0; w < n_words; w++)
    gone[w] |= ~trimming->scratch[w];
}

static guint64
count_left (const Trimming *trimming)
{
  guint64 n = 0;

  for (guint s = 0; s < trimming->matcher->n_states; s++)
    n += trimming->left[s].n;
  return n;
}

static gboolean
can_sweep (const PlmMatcher *matcher)
{
  for (guint m = 0; m < matcher->first_move[matcher->n_states]; m++)
    if (plm_move_n_lists (&matcher->moves[m]) == 0)
      return FALSE;
  return TRUE;
}

guint64
plm_trim (PlmExecution *execution, const PlmMatcher *matcher, guint64 *const *gone)
{
  if (!can_sweep (matcher))
    return 0;

  g_autoptr (PlanariumArena) arena = planarium_arena_new ();
  PlmWorker worker = { .execution = execution, .arena = arena };
  Trimming trimming = { .matcher = matcher,
                        .sweep = plm_sweep_new (&worker, matcher->domain, execution->context->threads),
                        .left = planarium_arena_make (arena, PlmTermList, matcher->n_states),
                        .scratch = planarium_arena_make (arena, guint64, plm_bitset_words (matcher->domain)) };

  for (guint s = 0; s < matcher->n_states; s++)
    trimming.left[s] = gone[s] != NULL ? plm_trim_list_left (arena, gone[s], matcher->domain) : (PlmTermList){ 0 };
  for (guint64 before = G_MAXUINT64, now; (now = count_left (&trimming)) > plm_sweep_threshold (matcher->domain)
                                          && now < before - before / WORTH_A_PASS && plm_worker_poll (&worker);
       before = now)
    for (guint s = 0; s < matcher->n_states; s++)
      if (gone[s] != NULL)
        trim_state (&trimming, s, gone[s]);
  return trimming.walks;
}
