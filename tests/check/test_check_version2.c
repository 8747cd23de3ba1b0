// What version 2 adds is checked as strictly as the rest, and version 1 has none of it.
#include "check/harness.h"

// The numbers of the certificates in values.proof.
enum { APPEND = 1, PROPERTIES = 2, APART = 8, DISJUNCTIONS = 10, ABDUCTION = 11 };

typedef struct Edit {
  int certificate;
  const char *old, *replacement, *why;
} Edit;

static const char *certificate(Harness *harness, int number) {
  const char *start = load(harness->arena, STORED_2 "values.proof");
  for (int i = 0; i < number; i++)
    start = strstr(start + 1, "linnet-certificate 2");
  return arena_string(harness->arena, start, (size_t)(strstr(start, "\nend\n") + 5 - start));
}

static const char *problem(Harness *harness) {
  return load(harness->arena, STORED_2 "values.sb");
}

static void reject(Harness *harness, const Edit *edits, size_t count, bool in_problem) {
  for (const Edit *next = edits; next < edits + count; next++) {
    const char *texts[] = {certificate(harness, next->certificate), problem(harness)};
    assert_accepted(harness, texts[1], texts[0], 1);
    texts[in_problem] = edit(harness->arena, texts[in_problem], next->old, next->replacement);
    assert_rejected(harness, texts[1], texts[0], next->why);
  }
}

static void wrong_certificates(void **state) {
  static const Edit edits[] = {
      {APPEND, "(single seq ", "(single set ", "sorts are mixed up"},
      {APPEND, "(single seq ", "(rev ", "sorts are mixed up"},
      {APPEND, "(holds equal ", "(holds subset ", "sorts are mixed up"},
      {APPEND, "(holds equal ", "(holds same ", "a property of collections"},
      {APPEND, "n3:seq", "n3:list", "a variable"},
      {APART, "(span n1 n2 1)", "(span n1 (+ n2 1) 1)", "not shown to be inductive"},
      {APART, "(span n1 n2 1)", "(span n1 n2 0)", "ill-formed"},
      {APART, "(span n1 n2 1) ", "", "(false-left)"},
      {DISJUNCTIONS, "(cell link x1 x2 1)", "(cell link x1 x2 2)", "another left side"},
      {DISJUNCTIONS, "case #1 (= x1 nil)", "case #1 (call #1 x1) true", "calls itself"},
      {ABDUCTION, "missing (bind x6 n7) (cell link x2 x6 n7) true\n", "", "another kind"},
      {ABDUCTION, "missing (bind x6 n7)", "missing (bind x2 x6 n7)", "is not fresh"},
      {ABDUCTION, "x6 n7) true\nframed", "x6 n7) (= x4 nil)\nframed", "that the query binds"},
      {ABDUCTION, "(cell link x2 x6 n7) true\nframed", "true\nframed", "(match)"},
  };
  reject(*state, edits, sizeof edits / sizeof *edits, false);
}

static void other_problems(void **state) {
  static const Edit edits[] = {
      {APPEND, "js+ks", "ks+js", "another right side"},
      {APPEND, "ks=[k]+js", "ks=js+[k]", "defined otherwise"},
      {PROPERTIES, "in ks. k>0", "in ks. k>=0", "another left side"},
      {DISJUNCTIONS, "\\/ x->link{_,_})", "\\/ x->link{_,2})", "for another problem"},
      {ABDUCTION, "abduce", "inferframe", "another kind"},
  };
  reject(*state, edits, sizeof edits / sizeof *edits, true);
}

static void version_1_has_nothing_new(void **state) {
  static const Edit edits[] = {
      {APPEND, "certificate 2", "certificate 1", "version 1 has no collections"},
      {APART, "certificate 2", "certificate 1", "version 1 has no footprints"},
      {ABDUCTION, "certificate 2", "certificate 1", "version 1 has no abduction"},
      {DISJUNCTIONS, "certificate 2", "certificate 1", "#1 is not defined"},
  };
  Harness *harness = *state;
  reject(harness, edits, sizeof edits / sizeof *edits, false);
  const char *proof = edit(harness->arena, load(harness->arena, STORED "append.proof"), "  pure\n",
                           "  witness true\n  pure\n");
  const char *append = load(harness->arena, STORED "append.sb");
  assert_rejected(harness, append, proof, "version 1 has no such step");
  assert_accepted(harness, append, edit(harness->arena, proof, "certificate 1", "certificate 2"),
                  1);
}

static void other_disjunctions_in_the_problem_do_not_matter(void **state) {
  Harness *harness = *state;
  const char *more = edit(harness->arena, problem(harness), "checkentail",
                          "checksat (emp \\/ x->link{x,9}) * y->link{x,0}; checkentail");
  assert_accepted(harness, more, certificate(harness, DISJUNCTIONS), 1);
}

static void one_file_may_hold_both_versions(void **state) {
  Harness *harness = *state;
  Text both = {.arena = harness->arena}, proofs = {.arena = harness->arena};
  const char *nested = load(harness->arena, STORED "nested.proof");
  text_format(&both, "%s%s", load(harness->arena, STORED "nested.sb"), problem(harness));
  text_format(&proofs, "%s%s", strstr(nested, "linnet-certificate 1"),
              certificate(harness, DISJUNCTIONS));
  assert_accepted(harness, text_string(&both), text_string(&proofs), 4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(wrong_certificates),
      cmocka_unit_test(other_problems),
      cmocka_unit_test(version_1_has_nothing_new),
      cmocka_unit_test(other_disjunctions_in_the_problem_do_not_matter),
      cmocka_unit_test(one_file_may_hold_both_versions),
  };
  return cmocka_run_group_tests(tests, harness_open, harness_close);
}
