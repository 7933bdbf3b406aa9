#include "tests/support/support.h"

TEST (compares_estimators_by_size)
{
  g_autofree char *table = NULL;

  test_file ("edges.tsv", "1\ta\t2\n3\ta\t4\n2\tb\t5\n7\tb\t8\n");

  const char *experiment =
      test_file ("q.yaml", "graph: edges.tsv\nqueries: {q: '?x a/b ?y'}\nmeasure: q-error\nrepeat: 1\n"
                           "strategies: [{name: rough, base: alpha-ra, with: [independence]},\n"
                           "             {name: right, base: alpha-ra, with: [exact]}]\n");
  g_assert_cmpint (RUN ("run", experiment, "-o", "out").status, ==, 0);
  g_assert_true (g_file_get_contents (test_file ("out/q-errors.csv", NULL), &table, NULL, NULL));
  assert_contains (table, "sub_query,size,estimated_rows,true_rows,q_error");
  assert_contains (table, "?x a/b ?y,2,2,1,2");
  assert_contains (table, "?x a/b ?y,2,1,1,1");
}
