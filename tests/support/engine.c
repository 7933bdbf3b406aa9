/* Graphs, jobs and answers for tests. */

#include "formats/load.h"
#include "optimizer/described.h"
#include "plan/rule.h"
#include "tests/support/support.h"
#include "verify/random.h"

#include <string.h>

const PlmStrategy *
test_strategy (const char *description)
{
  g_auto (GStrv) words = g_strsplit (description, " ", -1);
  g_autoptr (GError) error = NULL;
  PlmStrategy *strategy = plm_strategy_new (test_registry (), words[0], &error);

  for (char **word = words + 1; *word != NULL && error == NULL; word++)
    if (**word == '+')
      plm_strategy_with (strategy, *word + 1, &error);
    else if (**word == '-')
      plm_strategy_without (strategy, *word + 1, &error);
    else
      plm_strategy_set (strategy, *word, &error);
  g_assert_no_error (error);
  return plm_arena_adopt (test_arena (), strategy, (GDestroyNotify) plm_strategy_free);
}

const PlmGraph *
test_graph (const char *triples)
{
  g_autoptr (PlmBuilder) builder = plm_builder_new ();
  g_auto (GStrv) lines = g_strsplit (triples, ";", -1);

  for (char **line = lines; *line != NULL; line++)
    {
      g_auto (GStrv) words = g_strsplit (g_strstrip (*line), " ", -1);

      g_assert_cmpuint (g_strv_length (words), ==, 3);
      plm_builder_add_triple (builder, words[0], words[1], words[2]);
    }
  return plm_arena_adopt (test_arena (), plm_builder_finish (builder, NULL, NULL), (GDestroyNotify) plm_graph_free);
}

const PlmGraph *
test_load (const char *const *paths)
{
  g_autoptr (GError) error = NULL;
  PlmGraph *graph = plm_graph_load (paths, test_strategy ("default"), NULL, &error);

  g_assert_no_error (error);
  return plm_arena_adopt (test_arena (), graph, (GDestroyNotify) plm_graph_free);
}

PlmJob *
test_job (const PlmGraph *graph, const char *strategy, const char *query)
{
  PlmJob *job = plm_job_new (&(PlmSetup){ graph, test_strategy (strategy) });
  g_autoptr (GError) error = NULL;

  plm_job_parse (job, query, (PlmPlace){ query, 1, 1 }, &error);
  g_assert_no_error (error);
  return plm_arena_adopt (test_arena (), job, (GDestroyNotify) plm_job_free);
}

typedef struct
{
  PlmJob *job;
  GPtrArray *rows;
} Rows;

static void
spell_row (const PlmTerm *row, gpointer data)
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
test_execute (PlmJob *job)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) error = NULL;

  plm_job_execute (job, &(PlmAnswer){ .visit = spell_row, .data = &(Rows){ job, rows } }, &error);
  g_assert_no_error (error);
  if (job->statement->n_sort_keys == 0)
    g_ptr_array_sort (rows, compare_texts);
  g_ptr_array_add (rows, NULL);
  return plm_arena_adopt (test_arena (), g_strjoinv ("; ", (char **) rows->pdata), g_free);
}

static PlmJob *
optimized (const PlmGraph *graph, const char *strategy, const char *query)
{
  PlmJob *job = test_job (graph, strategy, query);
  g_autoptr (GError) error = NULL;

  plm_job_optimize (job, &error);
  g_assert_no_error (error);
  return job;
}

const char *
test_rows (const PlmGraph *graph, const char *strategy, const char *query)
{
  return test_execute (optimized (graph, strategy, query));
}

guint64
test_walks (const PlmGraph *graph, const char *strategy, const char *query)
{
  PlmJob *job = optimized (graph, strategy, query);

  g_assert_true (plm_job_execute (job, &(PlmAnswer){ 0 }, NULL));
  return job->edge_walks;
}

guint
test_fires (const PlmGraph *graph, const char *strategy, const char *query, const char *rule)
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

void
test_agrees (const PlmGraph *graph, const char *strategy, const char *query, guint n_plans)
{
  const char *expected = test_rows (graph, "reference", query);
  PlmJob *job = optimized (graph, strategy, query);
  g_autoptr (GRand) random = g_rand_new_with_seed (g_str_hash (query));

  assert_rows (job, expected, strategy, query);
  for (guint i = 0; i < n_plans && plm_job_plan_id (job) != NULL; i++)
    {
      plm_job_set_plan (job, plm_plan_build (job->memo, job->memo->root, plm_choose_at_random, random));
      assert_rows (job, expected, strategy, query);
    }
}

void
test_agrees_at_random (const char *strategy, char *(*generate) (GRand *random), guint32 n_seeds, guint n_plans)
{
  for (guint32 seed = 0; seed < n_seeds * (g_test_thorough () ? 30 : 1); seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed + g_str_hash (strategy));
      g_autoptr (PlmGraph) graph = plm_random_graph (random);
      g_autofree char *query = generate (random);

      test_agrees (graph, strategy, query, n_plans);
      test_arena_reset ();
    }
}

static const char *
expected_rows (JsonObject *test)
{
  JsonArray *rows = json_object_get_array_member (test, "rows");
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);

  for (guint r = 0; r < json_array_get_length (rows); r++)
    {
      JsonArray *row = json_array_get_array_element (rows, r);
      GString *text = g_string_new (json_array_get_length (row) == 0 ? "()" : "");

      for (guint c = 0; c < json_array_get_length (row); c++)
        {
          JsonNode *cell = json_array_get_element (row, c);

          if (c > 0)
            g_string_append_c (text, ' ');
          if (json_node_is_null (cell))
            g_string_append (text, "null");
          else if (json_node_get_value_type (cell) == G_TYPE_STRING)
            g_string_append (text, json_node_get_string (cell));
          else
            g_string_append_printf (text, "%.15g", json_node_get_double (cell));
        }
      g_ptr_array_add (texts, g_string_free (text, FALSE));
    }
  if (!json_object_has_member (test, "ordered"))
    g_ptr_array_sort (texts, compare_texts);
  g_ptr_array_add (texts, NULL);
  return plm_arena_adopt (test_arena (), g_strjoinv ("; ", (char **) texts->pdata), g_free);
}

static void
run_case (JsonObject *test, const char *meta, const char *const *strategies)
{
  JsonObject *files = json_object_get_object_member (test, "files");
  g_autoptr (GList) names = json_object_get_members (files);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_autoptr (GPtrArray) metas = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_autoptr (GError) error = NULL;
  const char *query = json_object_get_string_member (test, "query");

  for (GList *name = names; name != NULL; name = name->next)
    g_ptr_array_add (g_str_has_prefix (name->data, "meta/") ? metas : paths,
                     (gpointer) test_file (name->data, json_object_get_string_member (files, name->data)));
  if (meta != NULL)
    g_ptr_array_add (metas, (gpointer) meta);

  PlmSources sources = { (const char *const *) paths->pdata, (const char *const *) metas->pdata };
  const PlmGraph *graph =
      plm_arena_adopt (test_arena (), plm_graph_load_described (sources, test_strategy ("default"), NULL, &error),
                       (GDestroyNotify) plm_graph_free);
  if (json_object_has_member (test, "refused"))
    {
      g_autoptr (PlmJob) job = graph != NULL ? plm_job_new (&(PlmSetup){ graph, test_strategy (strategies[0]) }) : NULL;

      g_assert_false (job != NULL && test_job_run (job, query, (PlmPlace){ "query", 1, 1 }, &(PlmAnswer){ 0 }, &error));
      g_assert_cmpint (plm_error_exit_status (error), ==, 2);
      g_autofree char *word = g_regex_escape_string (json_object_get_string_member (test, "refused"), -1);
      g_assert_true (g_regex_match_simple (word, error->message, G_REGEX_CASELESS, 0));
      return;
    }
  g_assert_no_error (error);
  for (const char *const *strategy = strategies; *strategy != NULL; strategy++)
    assert_rows (optimized (graph, *strategy, query), expected_rows (test), *strategy, query);
}

void
test_cases_under (const char *name, const char *meta, const char *const *strategies)
{
  const char *path = test_shared (plm_arena_printf (test_arena (), "cases/%s.jsonl", name));
  g_autofree char *text = NULL;

  if (path == NULL)
    return;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));

  g_auto (GStrv) lines = g_strsplit (g_strstrip (text), "\n", -1);
  for (char **line = lines; *line != NULL; line++)
    run_case (test_json (*line), meta, strategies);
}

void
test_cases (const char *name, const char *const *strategies)
{
  test_cases_under (name, NULL, strategies);
}

gboolean
test_job_run (PlmJob *job, const char *text, PlmPlace place, PlmAnswer *answer, GError **error)
{
  return plm_job_parse (job, text, place, error) && plm_job_optimize (job, error)
         && plm_job_execute (job, answer, error);
}
