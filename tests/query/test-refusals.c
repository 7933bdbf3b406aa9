/* Rules that are no Regular Query are refused, by name and place. */

#include "tests/support/support.h"

static void
assert_refused (const char *query, const char *place, const char *reason)
{
  TestRun run = RUN ("query", "-g", test_file ("edges.tsv", "1\ta\t2\n"), query);

  g_assert_cmpint (run.status, ==, 2);
  g_assert_cmpstr (run.out, ==, "");
  assert_contains (run.err, place);
  assert_contains (run.err, reason);
}

TEST (recursion)
{
  assert_refused ("r(?x, ?y) :- ?x a ?y ;\nr(?x, ?y) :- ?x r ?z . ?z a ?y", "query:2:17: `r`", "recursion");
  assert_refused ("r(?x) :- r(?x) . ?x a ?y", "query:1:10: `r`", "recursion");
  assert_refused ("r(?x, ?y) :- ?x s ?y ; s(?x, ?y) :- ?x r ?y", "query:1:17: `s`", "recursion");
  assert_refused ("r(?x, ?y) :- ?x a[r+] ?y", "query:1:19: `r`", "recursion");
}

TEST (unbound_head_variable)
{
  assert_refused ("r(?x, ?z) :- ?x a ?y", "query:1:7: ", "head variable ?z is unbound");
  assert_refused ("r(?z) :- ?x a ?z ; r(?z) :- ?x a ?y", "query:1:22: ", "head variable ?z is unbound");
}

TEST (wrong_arity)
{
  assert_refused ("r(?x, ?y) :- ?x a ?y ; r(?x)", "query:1:24: ", "`r` has arity 2");
  assert_refused ("r(?x, ?y) :- ?x a ?y ; r(?x) :- ?x a ?x", "query:1:24: ", "`r` has arity 2");
  assert_refused ("r(?x) :- ?x a ?y ; ?x r+ ?y", "query:1:23: ", "`r` has arity 1");
  assert_refused ("E(?x, ?y)", "query:1:1: ", "`E` has arity 3");
  assert_refused ("P(?x)", "query:1:1: ", "`P` has arity 3");
}

TEST (filter_on_an_unbound_variable)
{
  assert_refused ("?x a ?y . FILTER(?z < 3)", "query:1:18: ", "?z is unbound");
  assert_refused ("r(?x) :- ?x a ?w ; r(?x) . FILTER(?x != ?w)", "query:1:41: ", "?w is unbound");
}

TEST (a_name_that_only_looks_the_same)
{
  assert_contains (RUN ("query", "-g", test_file ("edges.tsv", "Zo\u00eb\ta\tb\n"), "Zoe\u0308 a ?y").err,
                   "accents are encoded differently");
}
