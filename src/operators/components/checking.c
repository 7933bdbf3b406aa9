/* Checks whether the set of a start has the end. Each start that is looked at is one edge walk. */

#include "operators/components/reading.h"
#include "operators/components/set-index.h"
#include "operators/wavefront/search/search.h"

typedef struct
{
  PlmSetIndex index;
  const guint32 *marks;
  PlanariumTerm domain;
} Closure;

static inline gboolean
leads_to (const Closure *closure, PlanariumTerm start, PlanariumTerm end)
{
  return MAX (start, end) < closure->domain
         && plm_set_index_has (&closure->index, closure->marks[start] - PLM_SETTLED, end);
}

static inline void
count_checks (PlmStage *stage, guint32 n)
{
  stage->walks += n;
  stage->work.hash_probes += n;
}

/* For rows that each keep their start. */
typedef struct
{
  PlmFilter filter;
  Closure closure;
} Checker;

static gboolean
keeps (PlmFilter *filter, const PlanariumTerm *row)
{
  count_checks (&filter->stage, 1);
  return leads_to (&((Checker *) filter)->closure, row[filter->registers[0]], row[filter->registers[1]]);
}

static guint32
sift (PlmFilter *filter, const PlanariumTerm *ends, guint32 n, guint32 *kept)
{
  const Closure closure = ((Checker *) filter)->closure;
  guint32 n_kept = 0;

  for (guint32 i = 0; i < n; i++)
    {
      kept[n_kept] = i;
      n_kept += leads_to (&closure, ends[i], ends[n + i]);
    }
  count_checks (&filter->stage, n);
  return n_kept;
}

/* For rows that share a search. */
typedef struct
{
  PlmWalker walker;
  Closure closure;
} Walker;

static gboolean
meets (PlmWalker *walker, PlmTermList starts, PlanariumTerm end)
{
  gboolean met = FALSE;

  for (guint32 i = 0; i < starts.n && !met; i++)
    met = leads_to (&((Walker *) walker)->closure, starts.terms[i], end);
  count_checks (walker->stage, starts.n);
  return met;
}

PlmStream *
plm_components_check (PlmStream *seed, PlmNode node, const PlmMatcher *matcher, PlmComponents known)
{
  const PlmWavefront *wave = plm_wavefront (node.op);
  PlanariumArena *arena = seed->execution->arena;
  Closure closure = { .index = plm_set_index_new (known.tree, arena, matcher->domain),
                      .marks = known.marks[0],
                      .domain = matcher->domain };

  if (plm_wavefront_shares_searches (wave))
    {
      Walker model = { .walker = { .size = sizeof model, .matcher = matcher, .meets = meets }, .closure = closure };

      return plm_wavefront_extend (seed, node, &planarium_arena_copy (arena, Walker, &model, 1)->walker);
    }

  Checker checker = {
    .filter = { .stage.figures = plm_node_figures (node), .keeps = keeps, .sift = sift, .reads_open = TRUE },
    .closure = closure
  };
  guint ends[] = { plm_stream_register (seed, wave->start), plm_stream_register (seed, wave->end) };
  plm_stream_filter (seed, &checker.filter, sizeof checker, ends, 2);
  return seed;
}
