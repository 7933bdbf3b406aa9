/* A sample of weighted rows passes through the atoms, one after another.
 *
 * Answers are sets, so rows that agree on the head so far, and may yet turn out to be one, are kept or dropped
 * together. Such clusters are extended in random order until the atom's budget is spent, and then stand for the rest.
 */

#include "cost/sampler.h"

#include <string.h>

enum
{
  MIN_FAN = 16,      /* a random walk branches at least so many ways */
  MIN_CLUSTERS = 8,  /* are extended, whatever the budget */
  PLANNING_WORK = 4, /* for each atom of a query that is answered */
};

typedef struct
{
  PlmSampler *sampler;
  const PlmQuery *query;
  gboolean whole; /* nothing is left out */
  guint width;
  PlmAtomSet left;
  gboolean *bound;         /* by variable; one that is no longer needed is not */
  GArray *cells, *weights; /* the rows so far, by variable, with PLM_NONE where none is bound */
  double thinning;         /* about what one row of the sample stands for */
} Sample;

/* One atom, or one variable's domain, at work on a sample. */
typedef struct
{
  Sample *sample;
  const PlmAtom *atom; /* NULL to draw the values of @to */
  PlmDomain domain;
  const PlmPath *path; /* of a path atom, in the direction of travel */
  PlmArg from, to;
  double fan;
  PlmTerm *given; /* by argument */
  GArray *found, *draws, *cells, *weights;
} Stage;

static PlmTerm *
row_at (const Sample *sample, guint row)
{
  return &g_array_index (sample->cells, PlmTerm, (gsize) row * sample->width);
}

static gboolean
is_known (const Sample *sample, PlmArg arg)
{
  return !plm_is_variable (arg) || sample->bound[arg];
}

static gboolean
in_head (const Sample *sample, PlmArg variable)
{
  return plm_args_find (sample->query->head, sample->query->n_head, variable) >= 0;
}

static PlmTerm
value_of (const Sample *sample, const PlmTerm *row, PlmArg arg)
{
  return plm_is_variable (arg) ? row[arg] : plm_terms_constant (plm_sampler_terms (sample->sampler), arg);
}

static gboolean
is_needed (const Sample *sample, PlmArg variable)
{
  return plm_query_needs (sample->query, ~sample->left, variable);
}

/* Adds @row with the @n @args set to @terms, unless they disagree. */
static void
emit (Stage *stage, const PlmTerm *row, double weight, const PlmArg *args, const PlmTerm *terms, guint n)
{
  guint start = stage->cells->len;
  PlmTerm *copy = &g_array_index (g_array_append_vals (stage->cells, row, stage->sample->width), PlmTerm, start);

  for (guint i = 0; i < n; i++)
    if (plm_is_variable (args[i]) && copy[args[i]] == PLM_NONE)
      copy[args[i]] = terms[i];
    else if (value_of (stage->sample, copy, args[i]) != terms[i])
      {
        g_array_set_size (stage->cells, start);
        return;
      }
  g_array_append_val (stage->weights, weight);
}

static void
extend_by_domain (Stage *stage, const PlmTerm *row, double weight)
{
  plm_domain_draw (stage->sample->sampler, &stage->domain, stage->fan, g_array_set_size (stage->draws, 0));
  for (guint i = 0; i < stage->draws->len; i++)
    {
      const PlmDraw *draw = &g_array_index (stage->draws, PlmDraw, i);

      emit (stage, row, weight * draw->weight, &stage->to, &draw->term, 1);
    }
}

static void
extend_by_atom (Stage *stage, const PlmTerm *row, double weight)
{
  PlmSampler *sampler = stage->sample->sampler;
  const PlmAtom *atom = stage->atom;

  for (guint i = 0; i < atom->n_args; i++)
    if (plm_is_variable (atom->args[i]))
      stage->given[i] = row[atom->args[i]];
  if (atom->kind == PLM_ATOM_FILTER)
    {
      if (plm_sampler_holds (sampler, atom->condition, stage->given))
        emit (stage, row, weight, NULL, NULL, 0);
      return;
    }

  guint n = plm_sampler_list (sampler, atom, stage->given, g_array_set_size (stage->found, 0));
  for (gsize i = 0; i < n && plm_sampler_spend (sampler, 1); i++)
    emit (stage, row, weight, atom->args,
          atom->n_args > 0 ? &g_array_index (stage->found, PlmTerm, i * atom->n_args) : NULL, atom->n_args);
}

/* One search from the starts of the @n rows from @first on, which differ in nothing else. */
static void
extend_by_search (Stage *stage, guint first, guint n)
{
  Sample *sample = stage->sample;
  g_autofree PlmTerm *sources = g_new0 (PlmTerm, n);
  const PlmTerm *row = row_at (sample, first);
  PlmTerm wanted = value_of (sample, row, stage->to);

  for (guint i = 0; i < n; i++)
    sources[i] = value_of (sample, row_at (sample, first + i), stage->from);
  plm_sampler_reach (sample->sampler, stage->path, sources, n, g_array_set_size (stage->found, 0));

  guint n_found =
      is_known (sample, stage->to) || is_needed (sample, stage->to) ? stage->found->len : MIN (stage->found->len, 1);
  for (guint i = 0; i < n_found; i++)
    if (wanted == PLM_NONE || g_array_index (stage->found, PlmTerm, i) == wanted)
      emit (stage, row, g_array_index (sample->weights, double, first), &stage->to,
            &g_array_index (stage->found, PlmTerm, i), 1);
}

/* The step of a random walk: from a hub, it takes only some edges. Returns FALSE if that would gain nothing, or if the
 * edges might lead to the same answers. */
static gboolean
extend_by_walk (Stage *stage, const PlmTerm *row, double weight)
{
  Sample *sample = stage->sample;
  const PlmGraph *graph = sample->sampler->evaluator->graph;
  const PlmPath *step = stage->path;
  gboolean is_plain = step->kind == PLM_PATH_STEP && !step->negated && step->condition == NULL;
  guint32 label = is_plain ? plm_dictionary_find (&graph->label_names, step->labels[0]) : PLM_NONE;

  if (label == PLM_NONE || is_known (sample, stage->to) || !in_head (sample, stage->to))
    return FALSE;

  const PlmAdjacency *adjacency = &graph->labels[label].sides[step->inverse ? PLM_BACKWARD : PLM_FORWARD];
  PlmRange edges = plm_index_find (&adjacency->index, value_of (sample, row, stage->from));
  double stride = (edges.end - edges.begin) / stage->fan;
  if (stride <= 1 || adjacency->has_parallel)
    return FALSE;

  double offset = g_rand_double (sample->sampler->random);
  for (guint i = 0; (offset + i) * stride < edges.end - edges.begin && plm_sampler_spend (sample->sampler, 1); i++)
    emit (stage, row, weight * stride, &stage->to, &adjacency->targets[edges.begin + (guint32) ((offset + i) * stride)],
          1);
  return TRUE;
}

/* Whether the rows of a cluster differ only in the path's start, which nothing needs afterwards. */
static gboolean
shares_searches (const Stage *stage)
{
  const Sample *sample = stage->sample;

  for (PlmArg v = 0; v < (PlmArg) sample->query->n_variables; v++)
    if (sample->bound[v] && v != stage->from && !in_head (sample, v))
      return FALSE;
  return stage->path != NULL && plm_is_variable (stage->from) && stage->from != stage->to
         && !is_needed (sample, stage->from);
}

static void
extend_cluster (Stage *stage, guint first, guint n, gboolean shares)
{
  Sample *sample = stage->sample;

  if (shares && n > 1)
    {
      extend_by_search (stage, first, n);
      return;
    }
  for (guint i = first; i < first + n && plm_sampler_spend (sample->sampler, 1); i++)
    {
      double weight = g_array_index (sample->weights, double, i);

      if (stage->atom == NULL)
        extend_by_domain (stage, row_at (sample, i), weight);
      else if (stage->path == NULL)
        extend_by_atom (stage, row_at (sample, i), weight);
      else if (n > 1 || !extend_by_walk (stage, row_at (sample, i), weight))
        extend_by_search (stage, i, 1);
    }
}

static gboolean
binds_head (const Sample *sample)
{
  for (PlmArg v = 0; v < (PlmArg) sample->query->n_variables; v++)
    if (sample->bound[v] && in_head (sample, v))
      return TRUE;
  return FALSE;
}

/* Where each cluster starts, and then the number of rows. Until some of the head is bound, each row is one. */
static GArray *
find_clusters (const Sample *sample)
{
  const PlmQuery *query = sample->query;
  GArray *starts = g_array_new (FALSE, FALSE, sizeof (guint));
  gboolean by_head = binds_head (sample);

  for (guint i = 0; i < sample->weights->len; i++)
    {
      gboolean same = by_head && i > 0;

      for (guint c = 0; same && c < query->n_head; c++)
        same = !plm_is_variable (query->head[c])
               || row_at (sample, i)[query->head[c]] == row_at (sample, i - 1)[query->head[c]];
      if (!same)
        g_array_append_val (starts, i);
    }
  return g_array_append_val (starts, sample->weights->len);
}

static guint64
mix (guint64 hash, PlmTerm term)
{
  hash = (hash ^ term) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);
  return hash ^ hash >> 29;
}

/* Makes the stage's rows the sample's. One sort by hashes removes duplicates, gathers clusters and shuffles them. */
static void
take_rows (Sample *sample, const Stage *stage, double factor)
{
  guint n = stage->weights->len;
  g_autofree guint64 *keys = g_new (guint64, n + 1);
  g_autofree guint32 *order = g_new (guint32, n + 1);
  g_autofree gboolean *is_head = g_new0 (gboolean, sample->width);
  guint64 salt = g_rand_int (sample->sampler->random);

  for (PlmArg v = 0; v < (PlmArg) sample->query->n_variables; v++)
    is_head[v] = in_head (sample, v);
  for (guint i = 0; i < n; i++)
    {
      PlmTerm *row = &g_array_index (stage->cells, PlmTerm, (gsize) i * sample->width);
      guint64 hashes[] = { salt, salt };

      for (guint v = 0; v < sample->width; v++)
        if (sample->bound[v])
          hashes[is_head[v]] = mix (hashes[is_head[v]], row[v]);
        else
          row[v] = PLM_NONE;
      keys[i] = plm_pack (plm_high (mix (hashes[1], 0)), plm_high (mix (hashes[0], 0)));
      order[i] = i;
    }
  plm_sort (keys, order, n);
  g_array_set_size (sample->cells, 0);
  g_array_set_size (sample->weights, 0);
  for (guint i = 0; i < n; i++)
    if (i == 0 || keys[i] != keys[i - 1])
      {
        g_array_append_vals (sample->cells, &g_array_index (stage->cells, PlmTerm, (gsize) order[i] * sample->width),
                             sample->width);
        g_array_append_vals (sample->weights, &(double){ g_array_index (stage->weights, double, order[i]) * factor },
                             1);
      }
}

static void
run_stage (Stage stage)
{
  Sample *sample = stage.sample;
  PlmSampler *sampler = sample->sampler;
  g_autoptr (GArray) starts = find_clusters (sample);
  g_autoptr (GArray) found = stage.found = g_array_new (FALSE, FALSE, sizeof (PlmTerm));
  g_autoptr (GArray) draws = stage.draws = g_array_new (FALSE, FALSE, sizeof (PlmDraw));
  g_autoptr (GArray) cells = stage.cells = g_array_new (FALSE, FALSE, sizeof (PlmTerm));
  g_autoptr (GArray) weights = stage.weights = g_array_new (FALSE, FALSE, sizeof (double));
  guint n_clusters = starts->len - 1, done = 0, n_args = stage.atom != NULL ? stage.atom->n_args : 1;
  const PlmArg *args = stage.atom != NULL ? stage.atom->args : &stage.to;
  g_autofree PlmTerm *given = stage.given = g_new0 (PlmTerm, n_args + 1);
  guint64 end = sampler->work + sampler->budget;
  gboolean shares = shares_searches (&stage);

  for (guint i = 0; i < n_args; i++)
    given[i] = value_of (sample, row_at (sample, 0), args[i]);
  stage.fan = sample->whole ? G_MAXDOUBLE : MAX (MIN_FAN, (double) sampler->budget / 4 / n_clusters);
  for (; done < n_clusters && (sample->whole || done < MIN_CLUSTERS || sampler->work < end); done++)
    extend_cluster (&stage, g_array_index (starts, guint, done),
                    g_array_index (starts, guint, done + 1) - g_array_index (starts, guint, done), shares);
  for (guint i = 0; i < n_args; i++)
    if (plm_is_variable (args[i]))
      sample->bound[args[i]] = is_needed (sample, args[i]);
  sample->thinning *= (double) n_clusters / done * MAX (1, stage.domain.size / stage.fan);
  take_rows (sample, &stage, (double) n_clusters / done);
}

static double
fan_out (PlmFlows *flows, const PlmPath *path)
{
  PlmMix sources = plm_flows_sources (flows, path);

  return plm_flows_along (flows, &sources, path).total;
}

/* Sets the direction of a path's stage, and returns about how many results a row has. */
static double
orient (Stage *stage)
{
  Sample *sample = stage->sample;
  const PlmAtom *atom = stage->atom;
  double least = G_MAXDOUBLE;

  for (PlmDirection end = PLM_FORWARD; end <= PLM_BACKWARD; end++)
    {
      if (!is_known (sample, atom->args[end]))
        continue;

      const PlmPath *path = end == PLM_FORWARD ? atom->path : plm_path_inverse (sample->query->pool, atom->path);
      double results = fan_out (sample->sampler->flows, path);
      if (stage->path != NULL && results >= least)
        continue;
      *stage = (Stage){ sample, atom, .path = path, .from = atom->args[end], .to = atom->args[plm_opposite (end)] };
      least = results;
    }
  return least;
}

/* By about how much the stage's atom multiplies the rows; G_MAXDOUBLE if it has nothing to start from. */
static double
growth (Stage *stage)
{
  Sample *sample = stage->sample;
  const PlmAtom *atom = stage->atom;
  guint n_known = 0;

  for (guint i = 0; i < atom->n_args; i++)
    n_known += is_known (sample, atom->args[i]);

  double results = atom->kind == PLM_ATOM_PATH ? orient (stage) : MIN_FAN;
  if (n_known == atom->n_args)
    return 0;
  if (atom->kind == PLM_ATOM_VALUES)
    return atom->values->n_rows;
  if (atom->kind == PLM_ATOM_PROPERTY)
    return is_known (sample, atom->args[0]) ? 1 : G_MAXDOUBLE;
  return n_known > 0 && atom->kind != PLM_ATOM_FILTER ? results : G_MAXDOUBLE;
}

/* Whether some atom can set out from @variable. */
static gboolean
is_entry (const Sample *sample, PlmArg variable)
{
  PLM_FOR_EACH_ATOM (i,
                     sample->left & plm_query_binders (sample->query) & plm_query_atoms_with (sample->query, variable))
    if (sample->query->atoms[i].kind != PLM_ATOM_PROPERTY || sample->query->atoms[i].args[0] == variable)
      return !sample->bound[variable];
  return FALSE;
}

/* The variable with the fewest values. A sample of one that is not in the head misses duplicates, so that must be
 * small enough to be taken whole, or the only choice. */
static Stage
choose_start (Sample *sample)
{
  Stage best = { sample, .to = -1 };
  double least = G_MAXDOUBLE;

  for (PlmArg v = 0; v < (PlmArg) sample->query->n_variables; v++)
    {
      if (!is_entry (sample, v))
        continue;

      PlmDomain domain = plm_domain_of (sample->sampler, sample->query, v);
      double size = domain.size
                    * (in_head (sample, v)                                   ? 1
                       : domain.size * 4 <= (double) sample->sampler->budget ? 2
                                                                             : 1e3);
      if (size < least)
        best = (Stage){ sample, NULL, domain, .to = v };
      least = MIN (least, size);
    }
  return best;
}

static void
run_next_stage (Sample *sample)
{
  Stage best = { 0 };
  double least = G_MAXDOUBLE;

  PLM_FOR_EACH_ATOM (i, sample->left)
    {
      Stage stage = { sample, &sample->query->atoms[i] };
      double factor = growth (&stage);

      if (factor < least)
        best = stage;
      least = MIN (least, factor);
    }
  if (best.atom != NULL)
    sample->left &= ~plm_atom_bit ((guint) (best.atom - sample->query->atoms));
  else
    best = choose_start (sample);
  if (best.atom != NULL || best.to >= 0)
    run_stage (best);
  else
    plm_sampler_give_up (sample->sampler);
}

/* Starts with one row, in which the head is bound to @given unless that is NULL. Returns FALSE if it disagrees. */
static gboolean
start_sample (Sample *sample, PlmSampler *sampler, const PlmQuery *query, const PlmTerm *given)
{
  guint width = query->n_variables + 1;

  *sample = (Sample){ sampler,
                      query,
                      given != NULL,
                      width,
                      plm_query_all (query),
                      g_new0 (gboolean, width),
                      g_array_set_size (g_array_new (FALSE, FALSE, sizeof (PlmTerm)), width),
                      g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (double)), &(double){ 1 }, 1),
                      1 };

  PlmTerm *row = memset (row_at (sample, 0), 0xff, width * sizeof (PlmTerm));
  for (guint c = 0; given != NULL && c < query->n_head; c++)
    {
      PlmArg arg = query->head[c];

      if (given[c] == PLM_NONE)
        continue;
      if (is_known (sample, arg) && value_of (sample, row, arg) != given[c])
        return FALSE;
      if (plm_is_variable (arg))
        {
          row[arg] = given[c];
          sample->bound[arg] = TRUE;
        }
    }
  return TRUE;
}

static void
finish_sample (Sample *sample)
{
  while (sample->left != 0 && sample->weights->len > 0 && plm_sampler_spend (sample->sampler, PLANNING_WORK))
    run_next_stage (sample);
}

static void
clear_sample (Sample *sample)
{
  g_free (sample->bound);
  g_array_unref (sample->cells);
  g_array_unref (sample->weights);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Sample, clear_sample)

guint
plm_sampler_answer (PlmSampler *sampler, const PlmQuery *query, const PlmTerm *given, GArray *cells)
{
  g_auto (Sample) sample;

  if (!start_sample (&sample, sampler, query, given))
    return 0;
  finish_sample (&sample);
  if (!plm_sampler_spend (sampler, 0))
    return 0;
  for (guint i = 0; i < sample.weights->len; i++)
    for (guint c = 0; c < query->n_head; c++)
      g_array_append_vals (cells, &(PlmTerm){ value_of (&sample, row_at (&sample, i), query->head[c]) }, 1);
  return sample.weights->len;
}

double
plm_sampler_count (PlmSampler *sampler, const PlmQuery *query, double *thinning)
{
  g_auto (Sample) sample;
  double rows = 0;

  start_sample (&sample, sampler, query, NULL);
  finish_sample (&sample);
  for (guint i = 0; i < sample.weights->len; i++)
    rows += g_array_index (sample.weights, double, i);
  *thinning = sample.thinning;
  return rows;
}
