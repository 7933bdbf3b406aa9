/* The manual is true: its examples run, its links lead somewhere, and its module reference is the registry's. */

#include "tests/support/support.h"

#include <unistd.h>

static const char *
source_path (const char *path)
{
  return plm_arena_adopt (test_arena (), g_canonicalize_filename (g_test_get_filename (G_TEST_DIST, path, NULL), NULL),
                          g_free);
}

static const char *
read_page (const char *page)
{
  char *text = NULL;

  g_assert_true (g_file_get_contents (source_path (page), &text, NULL, NULL));
  return plm_arena_adopt (test_arena (), text, g_free);
}

/* Calls @check with the first group of each match of @pattern, in every page. Returns how many it accepted. */
static guint
each_match (const char *pattern, gboolean (*check) (const char *page, const char *found))
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr (GDir) folder = g_dir_open (source_path ("docs"), 0, NULL);
  guint n = 0;

  for (const char *name = "../README.md"; name != NULL; name = g_dir_read_name (folder))
    {
      g_autofree char *page = g_build_filename ("docs", name, NULL);
      g_autoptr (GMatchInfo) match = NULL;

      if (!g_str_has_suffix (name, ".md"))
        continue;
      for (g_regex_match (regex, read_page (page), 0, &match); g_match_info_matches (match);
           g_match_info_next (match, NULL))
        {
          g_autofree char *found = g_match_info_fetch (match, 1);

          n += check (page, found) != FALSE;
        }
    }
  return n;
}

static gboolean
check_link (const char *page, const char *target)
{
  g_autofree char *folder = g_path_get_dirname (page);
  g_autofree char *path = g_build_filename (folder, target, NULL);

  if (!g_file_test (source_path (path), G_FILE_TEST_EXISTS))
    g_test_fail_printf ("%s links to %s", page, target);
  return TRUE;
}

TEST (links_lead_to_files) { g_assert_cmpuint (each_match ("\\]\\(([\\w./-]+)[#)]", check_link), >, 20); }

/* Examples on the reader's own files, or on the large public graphs, cannot run here. */
static gboolean
run_example (const char *page, const char *line)
{
  g_auto (GStrv) arguments = NULL;

  if (g_regex_match_simple (
          " (-[gwf]|--meta|--constraints) (?!wordnet |data/|derive:)| --plugin | --vary | --run | [>|] |\\\\$| '$",
          line, 0, 0))
    return FALSE;
  g_assert_true (g_shell_parse_argv (line, NULL, &arguments, NULL));

  TestRun run = test_run ((const char *const *) arguments);
  if (run.status != 0)
    g_test_fail_printf ("%s: `%s` ends with status %d: %s", page, line, run.status, run.err);
  return TRUE;
}

TEST (examples_run)
{
  g_assert_cmpint (symlink (source_path ("data"), test_file ("data", NULL)), ==, 0);
  g_assert_cmpuint (
      each_match ("^(?:\\$ )?(?:build/)?planarium ((?:query|explain|automaton|space|batch|prune|info) .*)$",
                  run_example),
      >, 10);
}

TEST (the_module_reference_is_current)
{
  g_assert_cmpstr (read_page ("docs/modules.md"), ==, RUN ("modules", "--markdown").out);
}
