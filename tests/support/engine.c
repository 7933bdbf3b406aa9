/* Graphs, jobs and answers for tests. */

#include "formats/load.h"
#include "plan/rule.h"
#include "tests/support/support.h"
#include "verify/random/random.h"

#include <string.h>

/* Past this, some rules have too many alternatives to list. */
enum
{
  MAX_ATOMS_IN_FULL = 10
};

const PlanariumStrategy *
test_strategy (const char *description)
{
  g_auto (GStrv) words = g_strsplit (description, " ", -1);
  g_autoptr (GError) error = NULL;
  PlanariumStrategy *strategy = planarium_strategy_new (test_registry (), words[0], &error);

  for (char **word = words + 1; *word != NULL && error == NULL; word++)
    if (**word == '+')
      planarium_strategy_with (strategy, *word + 1, &error);
    else if (**word == '-')
      planarium_strategy_without (strategy, *word + 1, &error);
    else
      planarium_strategy_set (strategy, *word, &error);
  g_assert_no_error (error);
  return planarium_arena_adopt (test_arena (), strategy, (GDestroyNotify) planarium_strategy_free);
}

const PlanariumGraph *
test_graph (const char *triples)
{
  g_autoptr (PlanariumBuilder) builder = planarium_builder_new ();
  g_auto (GStrv) lines = g_strsplit_set (triples, ";", -1); /* under ASan, g_strsplit() is quadratic */

  for (char **line = lines; *line != NULL; line++)
    {
      g_auto (GStrv) words = g_strsplit (g_strstrip (*line), " ", -1);

      g_assert_cmpuint (g_strv_length (words), ==, 3);
      planarium_builder_add_triple (builder, words[0], words[1], words[2]);
    }
  return planarium_arena_adopt (test_arena (), planarium_builder_finish (builder, NULL, NULL),
                                (GDestroyNotify) planarium_graph_free);
}

const PlanariumGraph *
test_load (const char *const *paths)
{
  g_autoptr (GError) error = NULL;
  PlanariumGraph *graph = plm_graph_load (paths, test_strategy ("default"), NULL, &error);

  g_assert_no_error (error);
  return planarium_arena_adopt (test_arena (), graph, (GDestroyNotify) planarium_graph_free);
}

PlmJob *
test_job (const PlanariumGraph *graph, const char *strategy, const char *query)
{
  PlmJob *job = plm_job_new (&(PlmSetup){ graph, test_strategy (strategy) });
  g_autoptr (GError) error = NULL;

  plm_job_parse (job, query, (PlmPlace){ query, 1, 1 }, &error);
  g_assert_no_error (error);
  return planarium_arena_adopt (test_arena (), job, (GDestroyNotify) plm_job_free);
}

typedef struct
{
  PlmJob *job;
  GPtrArray *rows;
} Rows;

static void
spell_row (const PlanariumTerm *row, gpointer data)
{
  Rows *rows = data;
  GString *text = g_string_new (NULL);

  for (guint c = 0; c < rows->job->statement->n_columns; c++)
    {
      g_autofree char *name =
          plm_terms_name ((PlmTerms){ rows->job->evaluator.graph, rows->job->evaluator.pool }, row[c]);

      g_string_append_printf (text, "%s%s", c > 0 ? " " : "", name != NULL ? name : "null");
    }
  g_ptr_array_add (rows->rows, g_string_free (text->len > 0 ? text : g_string_append (text, "()"), FALSE));
}

static int
compare_texts (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

const char *
test_join_rows (GPtrArray *rows, gboolean ordered)
{
  if (!ordered)
    g_ptr_array_sort (rows, compare_texts);
  g_ptr_array_add (rows, NULL);
  return planarium_arena_adopt (test_arena (), g_strjoinv ("; ", (char **) rows->pdata), g_free);
}

const char *
test_execute (PlmJob *job)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) error = NULL;

  plm_job_execute (job, &(PlmAnswer){ .visit = spell_row, .data = &(Rows){ job, rows } }, &error);
  g_assert_no_error (error);
  return test_join_rows (rows, job->statement->n_sort_keys > 0);
}

static PlmJob *
optimized (const PlanariumGraph *graph, const char *strategy, const char *query)
{
  PlmJob *job = test_job (graph, strategy, query);
  g_autoptr (GError) error = NULL;

  plm_job_optimize (job, &error);
  g_assert_no_error (error);
  return job;
}

const char *
test_rows (const PlanariumGraph *graph, const char *strategy, const char *query)
{
  return test_execute (optimized (graph, strategy, query));
}

guint64
test_walks (const PlanariumGraph *graph, const char *strategy, const char *query)
{
  PlmJob *job = optimized (graph, strategy, query);

  g_assert_true (plm_job_execute (job, &(PlmAnswer){ 0 }, NULL));
  return job->edge_walks;
}

guint
test_fires (const PlanariumGraph *graph, const char *strategy, const char *query, const char *rule)
{
  PlmJob *job = test_job (graph, strategy, query);
  guint n = 0;

  g_assert_true (plm_job_expand (job, NULL));
  for (guint i = 0; i < job->memo->root->n_alternatives; i++)
    n += strcmp (job->memo->root->alternatives[i]->rule->module.name, rule) == 0;
  return n;
}

static void
assert_rows (PlmJob *job, const char *expected, const char *strategy, const char *query)
{
  const char *rows = test_execute (job);

  if (strcmp (rows, expected) != 0)
    g_error ("`%s` under %s, plan %s:\n     got %s\nexpected %s", query, strategy, plm_job_plan_id (job), rows,
             expected);
}

typedef struct
{
  PlanariumMemo *memo;
  GRand *random;
} Descent;

/* Only the groups on the way are expanded, so a space that is too large to number is drawn from as well. */
static const PlanariumAlternative *
expand_and_choose (PlanariumGroup *group, gpointer data)
{
  Descent *descent = data;

  g_assert_true (planarium_memo_expand (descent->memo, group));
  return plm_choose_at_random (group, descent->random);
}

void
test_agrees (const PlanariumGraph *graph, const char *strategy, const char *query, guint n_plans)
{
  const char *expected = test_rows (graph, "reference", query);
  PlmJob *job = optimized (graph, strategy, query);
  g_autoptr (GRand) random = g_rand_new_with_seed (g_str_hash (query));

  g_assert_nonnull (job->plan);
  assert_rows (job, expected, strategy, query);
  job->memo = plm_memo_new (&job->evaluator, job->query, G_MAXUINT);
  job->memo->narrow = job->query->n_atoms > MAX_ATOMS_IN_FULL;
  for (guint i = 0; i < n_plans; i++)
    {
      plm_job_set_plan (job, planarium_memo_extract (job->memo, job->memo->root, expand_and_choose,
                                                     &(Descent){ .memo = job->memo, .random = random }));
      g_assert_nonnull (job->plan);
      assert_rows (job, expected, strategy, query);
    }
}

gboolean
test_rewrites (const PlanariumGraph *graph, const char *strategy, const char *query, const char *name)
{
  const GPtrArray *applied = optimized (graph, strategy, query)->evaluator.context->rewrites;

  test_agrees (graph, strategy, query, 3);
  return g_ptr_array_find ((GPtrArray *) applied,
                           planarium_registry_find (test_registry (), &planarium_kind_rewrite, name, NULL), NULL);
}

void
test_agrees_at_random (const char *strategy, char *(*generate) (GRand *random), guint32 n_seeds, guint n_plans)
{
  for (guint32 seed = 0; seed < n_seeds * (g_test_thorough () ? 30 : 1); seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed + g_str_hash (strategy));
      g_autoptr (PlanariumGraph) graph = plm_random_graph (random);
      g_autofree char *query = generate (random);

      test_agrees (graph, strategy, query, n_plans);
      test_arena_reset ();
    }
}

gboolean
test_job_run (PlmJob *job, const char *text, PlmPlace place, PlmAnswer *answer, GError **error)
{
  return plm_job_parse (job, text, place, error) && plm_job_optimize (job, error)
         && plm_job_execute (job, answer, error);
}
