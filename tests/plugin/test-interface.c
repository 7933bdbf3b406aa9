/* What libplanarium exports, and what the built-in modules may see. */

#include "base/process/program.h"
#include "tests/support/support.h"

static GPtrArray *
find_all (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  GPtrArray *found = planarium_arena_list (test_arena ());

  for (g_regex_match (regex, text, 0, &match); g_match_info_matches (match); g_match_info_next (match, NULL))
    g_ptr_array_add (found, planarium_arena_adopt (test_arena (), g_match_info_fetch (match, 1), g_free));
  return found;
}

static const char *
shell (const char *command)
{
  g_auto (PlmProgram) program = { .argv = (const char *[]){ "sh", "-c", command, "sh", g_test_get_dir (G_TEST_BUILT),
                                                            NULL },
                                  .folder = test_source (".") };

  g_assert_true (plm_program_run (&program, NULL, NULL));
  g_assert_cmpstr (program.complaint, ==, "");
  return planarium_arena_strdup (test_arena (), program.out);
}

static void
assert_within (const GPtrArray *names, GPtrArray *others, const char *complaint)
{
  g_assert_cmpuint (names->len, >, 30);
  for (guint i = 0; i < names->len; i++)
    if (!g_ptr_array_find_with_equal_func (others, names->pdata[i], g_str_equal, NULL))
      test_complain ("%s %s", (const char *) names->pdata[i], complaint);
}

static GPtrArray *
exported (void)
{
  return find_all ("^\\S+ [^A] (?!__odr_asan)(\\S+)", shell ("nm -D --defined-only \"$1\"/include/libplanarium.so"));
}

/* A declaration starts its line, but for the name of an inline function, which follows its `static` line. The two that
 * a plug-in defines have an attribute. */
static GPtrArray *
declared (const char *headers)
{
  return find_all (
      "^(?:static inline.*\\n.*(*SKIP)(*F)|(?!typedef|.*visibility)(?:\\w[\\w *]*)?\\b(planarium_\\w+)(?: \\(|;))",
      shell (headers));
}

TEST (the_library_exports_what_its_headers_declare)
{
  GPtrArray *symbols = exported (),
            *names = declared ("sed 's/, planarium_kind/;\\nplanarium_kind/g' include/planarium/*.h");

  assert_within (symbols, names, "is exported, but not declared");
  assert_within (names, symbols, "is declared, but not exported");
  assert_within (declared ("sed 's/^  //; /define PLANARIUM_PLUGIN/,+2d' tests/system/released/planarium.h"), symbols,
                 "was released, and is gone");
}

/* Only the forked runs of an experiment end a process, by _exit(). */
TEST (the_library_neither_prints_nor_exits)
{
  g_assert_cmpstr (shell ("nm -D --undefined-only \"$1\"/include/libplanarium.so | grep -Ew "
                          "'std(out|err)|g_print(err)?|v?printf|__v?printf_chk|puts|putchar|perror|exit|signal|"
                          "sigaction|setlocale|g?_?setenv|g?_?chdir'"),
                   ==, "");
}

TEST (one_header_gives_all)
{
  g_assert_cmpstr (shell ("cd include && ls planarium/*.h | LC_ALL=C sort"), ==,
                   shell ("grep -o 'planarium/.*\\.h' include/planarium.h | LC_ALL=C sort"));
}

/* `./dev modules` also builds each of them outside the tree. The exact policy hands its deadline to GLPK. */
TEST (built_in_modules_include_no_private_header)
{
  g_assert_cmpstr (shell ("tools/sources embedded | grep '\\.[ch]$' | xargs grep '^#include \"' "
                          "| grep -Ev '\"(rules/|automata/(alphabet|common/)|parameters/propagators/)'"),
                   ==, "");
}
