// Each way in which a certificate can be wrong, as an edit of one that is right.
#include "check/harness.h"

typedef struct Edit {
  const char *old, *replacement, *why;
} Edit;

#define EACH(edits) edits, sizeof(edits) / sizeof *(edits)

static const char *problem_of(Harness *harness) {
  return load(harness->arena, STORED "append.sb");
}

static const char *proof_of(Harness *harness) {
  return load(harness->arena, STORED "append.proof");
}

static void reject_proofs(Harness *harness, const char *problem, const char *proof,
                          const Edit *edits, size_t count) {
  assert_accepted(harness, problem, proof, 1);
  for (size_t i = 0; i < count; i++)
    assert_rejected(harness, problem,
                    edit(harness->arena, proof, edits[i].old, edits[i].replacement), edits[i].why);
}

static void reject_edits(Harness *harness, const Edit *edits, size_t count) {
  reject_proofs(harness, problem_of(harness), proof_of(harness), edits, count);
}

static void another_problem_or_other_definitions(void **state) {
  Harness *harness = *state;
  static const Edit edits[] = {
      {"k>=n", "k>n", "another right side"},
      {"k>=n", "k>=n-1", "another right side"}, // valid, and the same steps would prove it
      {"k>=n);", "k>=n) \\/ emp;", "another right side"},
      {"ls(y,nil,m)", "ls(x,nil,m)", "another left side"},
      {"m) |-", "m) \\/ emp |-", "another left side"},
      {"k>=n", "k>=j", "other variables"},
      {"n=0", "n=1", "predicate ls is defined otherwise"},
      {"n-1", "n+1", "predicate ls is defined otherwise"},
      {"n-1));", "n-1)) \\/ x=nil;", "predicate ls is defined otherwise"},
      {"checkentail", "inferframe", "another kind"},
      {"checkentail", "// ", "has no query"},
  };
  for (size_t i = 0; i < sizeof edits / sizeof *edits; i++)
    assert_rejected(harness,
                    edit(harness->arena, problem_of(harness), edits[i].old, edits[i].replacement),
                    proof_of(harness), edits[i].why);
  assert_rejected(harness, "checkentail emp |- emp;", proof_of(harness), "node is not defined");
  assert_rejected(harness, "data node { int next; }; checkentail emp |- emp;", proof_of(harness),
                  "record node is defined otherwise");
}

static void layout_names_and_other_queries_do_not_matter(void **state) {
  Harness *harness = *state;
  Arena *arena = harness->arena;
  const char *problem = edit(arena, problem_of(harness), "checkentail",
                             "pred other(x) := x=nil;\n\ncheckentail emp |- other(x);\nlemma it:");
  problem = edit(arena, problem, "k. ls(x,nil,k) & k>=n", "j. ls(x,nil,j) & (j>n | j=n)");
  const CheckReport report = check_texts(harness, problem, proof_of(harness));
  assert_int_equal(report.status, CHECK_ACCEPTED);
  assert_int_equal(report.confirmed.at[0].line, 6);
  assert_int_equal(report.query_count, 2);

  Text saved = {.arena = arena};
  text_add(&saved, "\xEF\xBB\xBF\r\n");
  for (const char *next = proof_of(harness); *next; next++)
    text_format(&saved, "%s%c", *next == '\n' ? "\r\n\t\r" : "", *next);
  assert_accepted(harness, problem, text_string(&saved), 1);
}

static void an_error_in_the_problem_is_reported_as_such(void **state) {
  Harness *harness = *state;
  const CheckReport report = check_texts(
      harness, edit(harness->arena, problem_of(harness), "* ls(y", "* lz(y"), proof_of(harness));
  assert_int_equal(report.status, CHECK_BAD_INPUT);
  assert_int_equal(report.error.position.line, 3);
}

static void a_file_cut_at_any_byte(void **state) {
  Harness *harness = *state;
  Text problem = {.arena = harness->arena}, proof = {.arena = harness->arena};
  text_format(&problem, "%s%s", problem_of(harness), strstr(problem_of(harness), "checkentail"));
  text_format(&proof, "linnet-certificates 2\n%s%s", proof_of(harness), proof_of(harness));
  assert_accepted(harness, text_string(&problem), text_string(&proof), 2);
  // The native solver keeps this quick: the first certificate is replayed for each later cut.
  Oracle *oracle = oracle_new(harness->arena, ORACLE_NEVER);
  for (uint32_t length = 0; length < proof.bytes.len; length++) {
    Arena arena = {.budget = &harness->budget};
    const CheckInput input = {FORMAT_SONGBIRD, problem.bytes.at, proof.bytes.at, problem.bytes.len,
                              length};
    const CheckStatus status = check_certificates(&arena, oracle, &input).status;
    arena_clear(&arena);
    assert_int_equal(status, CHECK_REJECTED);
  }
  assert_rejected(harness, problem_of(harness), text_string(&proof), "no further query");
}

static void a_file_that_claims_nothing(void **state) {
  Harness *harness = *state;
  assert_rejected(harness, problem_of(harness), "", "no certificate");
  assert_rejected(harness, problem_of(harness), "\n \n", "no certificate");
  assert_rejected(harness, problem_of(harness), "linnet-certificates 0\n", "no certificate");
  assert_rejected(harness, problem_of(harness), problem_of(harness), "'linnet-certificate'");
}

static void a_step_that_fails_is_named(void **state) {
  Harness *harness = *state;
  const char *proof = edit(harness->arena, proof_of(harness), "match 4 0", "match 3 0");
  assert_int_equal(assert_rejected(harness, problem_of(harness), proof,
                                   "theorem 1, step 8 (match): there is no such atom on the left"),
                   24);
}

static void circular_and_unproved_lemmas(void **state) {
  Harness *harness = *state;
  static const Edit edits[] = {
      {"hypothesis-left", "lemma-left", "has not been proved before"},
      {"lemma-left 1 (0 1) (x1 x2 n3 nil n4)", "lemma-left 2 (0 1) (x1 x2 n3 n4)",
       "has not been proved before"},
      {"part 0\n", "part 0\ntheorem 3 ()\nleft true\n", "theorem 3 has no proof"},
      {"proof 2", "proof 1", "accepted before"},
      {"lemma-left 1", "lemma-left 3", "no theorem 3 is stated"},
  };
  reject_edits(harness, EACH(edits));
  const char *pair = "linnet-certificate 1\nquery 1 ()\nleft true\n"
                     "theorem 1 part 0\ntheorem 2 ()\nleft true\n"
                     "proof 2\nlemma-left 1 () () / 0\nproof 1\nlemma-left 2 () () / 0\n"
                     "conclude 1\nend\n";
  assert_rejected(harness, "checksat emp;", pair, "theorem 2, step 1 (lemma-left)");
  assert_rejected(harness, "checksat emp;", edit(harness->arena, pair, "lemma", "hypothesis"),
                  "something smaller");
}

static void an_induction_that_does_not_decrease(void **state) {
  static const Edit edits[] = {
      {"proof 1\n", "proof 1\nhypothesis-left 1 (0 1) (x1 x2 n3 x4 n5) / 1\n", "something smaller"},
      {"lemma-left", "hypothesis-left", "something smaller"},
  };
  reject_edits(*state, EACH(edits));
}

static void a_captured_variable(void **state) {
  static const Edit edits[] = {
      {"right (call ls x1 x4", "right (bind x4) (call ls x1 x4", "captured"},
      {"ls (bind x4)", "ls (bind x2 x4)", "captured"},
      {"ls (bind x4)", "ls", "captured"},
      {"n3 nil n4) / 1", "n3 nil n5) / 1", "not on the left"},
      {"n3 nil n4) / 1", "n3 nil N1) / 1", "not on the left"},
      {"right (bind n5)", "right (bind n3 n5)", "captured"},
      {"(>= n5 n3)", "(exists (n3) (>= n5 n3))", "capital letter"},
      {"(outside) (>= n3 0)", "(outside x4) (>= n3 0)", "ill-formed"},
  };
  reject_edits(*state, EACH(edits));
}

static void a_false_or_missing_invariant(void **state) {
  static const Edit edits[] = {
      {"(outside) (>= n3 0)", "(outside) (>= n3 1)", "inductive"},
      {"(inside)", "(inside x1)", "inductive"},
      {"summary (inside) (outside) (>= n3 0)\n", "", "inductive"},
      {"(outside) (>= n3 0)", "(outside) true", "theorem 2, step 4 (pure)"},
  };
  reject_edits(*state, EACH(edits));
}

static void a_conclusion_that_is_not_the_query(void **state) {
  static const Edit edits[] = {
      {"conclude 2", "conclude 1", "theorem 1 is not part 0"},
      {"conclude 2", "conclude", "one theorem for each part"},
      {"conclude 2", "conclude 2 2", "one theorem for each part"},
      {"part 0", "part 1", "no part 1"},
  };
  reject_edits(*state, EACH(edits));
}

static void a_frame_that_drops_what_was_asked(void **state) {
  const char *problem = "data box { int value; };\n"
                        "inferframe x->box{n} * y->box{0} & n>0 |- (exists k. x->box{k} & k>0);";
  const char *proof = "linnet-certificate 1\nrecord box loc int\nquery 2 (x1 n2 x3 n4)\n"
                      "left (cell box x1 n2) (cell box x3 0) (>= n2 1)\n"
                      "right (bind n4) (cell box x1 n4) (>= n4 1)\n"
                      "frame (x1 n2 x3 n4)\n"
                      "framed 0 (n2) (cell box x3 0) (cell box x1 n2) (>= n2 1)\n"
                      "theorem 1 part 0\nproof 1\nchoose 0\nmatch 1 0\nmatch 0 0\npure\n"
                      "conclude 1\nend\n";
  static const Edit edits[] = {
      {"n2) (>= n2 1)\ntheorem", "n2) true\ntheorem", "does not imply"},
      {"(cell box x3 0) (cell box x1 n2)", "(cell box x3 0)", "lacks an atom"},
      {"framed 0 (n2)", "framed 0 (1)", "lacks an atom"},
      {"framed 0 (n2)", "framed 1 (n2)", "no such disjunct"},
      {"framed 0 (n2)", "framed 0 ()", "one witness for each"},
      {"framed 0 (n2)", "framed 0 (x1)", "wrong sort"},
      {"framed 0 (n2)", "framed 0 (_)", "wrong sort"},
      {"n2) (>= n2 1)\ntheorem", "n2) open (>= n2 1)\ntheorem", "leaves cells over"},
      {"frame (x1 n2 x3 n4)", "frame (x1 n2 x3 x4)", "do not begin with"},
  };
  reject_proofs(*state, problem, proof, EACH(edits));
  assert_string_equal(check_texts(*state, problem, proof).confirmed.at[0].frame,
                      "x->box{n} * y->box{0} & n>=1 |- y->box{0} * x->box{n} & n>=1");
  assert_rejected(*state, "data box { int value; }; inferframe x->box{0} |- y->box{0};",
                  "linnet-certificate 1\nrecord box loc int\nquery 1 (x1 x2)\n"
                  "left (cell box x1 0) true\nright (cell box x2 0) true\n"
                  "frame (x1 x2)\nframed 0 () (bind x2) (cell box x2 0) true\n"
                  "theorem 1 part 0\nproof 1\nchoose 0\nmatch 0 0\npure\nconclude 1\nend\n",
                  "captures a variable");
}

static void malformed_text(void **state) {
  static const Edit edits[] = {
      {"certificate 1", "certificate 3", "of versions 1 to 2, not 3"},
      {"record node loc loc\n", "record node loc\nrecord node loc\n", "a new name"},
      {"node loc loc", "node loc bool", "'loc' or 'int'"},
      {"ls 3", "ls 5", "more parameters"},
      {"(x1 x2 n3 x4)", "(x1 x2 x4 n3)", "in order"},
      {"(cell node x1 x4)", "(cell tree x1 x4)", "a declared record"},
      {"(cell node x1 x4)", "(cell node x1)", "wrong arity"},
      {"(= x2 x1)", "(= x2 n3)", "mixed up"},
      {"(+ n3 -1)", "(+ x1 -1)", "mixed up"},
      {"(= n3 0)", "(divides 0 n3)", "modulus"},
      {"(= n3 0)", "(= n268435456 0)", "a lower number"},
      {"(= n3 0)", "(= n0 0)", "a variable"},
      {"(= n3 0)", "(<> n3 0)", "a pure formula"},
      {"(= n3 0)", "(= n3 \xE2\x88\x92 1)", "0xE2"},
      {"theorem 2", "theorem 3", "2 is next"},
      {"induction 0 / 2", "induction 0 / 2147483647", "premises are still open"},
      {"induction 0 / 2", "induction 4294967296 / 2", "below 2^31"},
      {"induction 0 / 2", "induction 0 / 3", "still open"},
      {"induction 0 / 2", "induction 0 / 1", "'conclude'"},
      {"n3 nil n4) / 1", "n3 nil n4 0) / 1", "more terms"},
      {"end\n", "end of it\n", "the end of the line"},
      {"end\n", "end\nmore\n", "'linnet-certificate'"},
  };
  reject_edits(*state, EACH(edits));
}

static const char *nested(Arena *arena, int depth) {
  Text text = {.arena = arena};
  text_add(&text, "proof 2\ncases ");
  for (int i = 0; i < depth; i++)
    text_add(&text, i % 2 ? "(or (= x1 x2) " : "(and (!= x1 x2) ");
  text_add(&text, "(= x1 x2)");
  for (int i = 0; i < depth; i++)
    text_add(&text, ")");
  text_add(&text, "\nfalse-left\n");
  return text_string(&text);
}

static void nesting_is_limited(void **state) {
  Harness *harness = *state;
  Arena *arena = harness->arena;
  assert_accepted(
      harness, problem_of(harness),
      edit(arena, proof_of(harness), "proof 2\n", nested(arena, CERTIFICATE_MOST_NESTING - 1)), 1);
  assert_rejected(harness, problem_of(harness),
                  edit(arena, proof_of(harness), "proof 2\n", nested(arena, 100000)), "nested");
}

static void a_limit_is_never_a_verdict(void **state) {
  Harness *harness = *state;
  const char *problem = problem_of(harness), *proof = proof_of(harness);
  const CheckInput input = {FORMAT_SONGBIRD, problem, proof, strlen(problem), strlen(proof)};
  uint32_t failures = 0;
  for (CheckStatus status = CHECK_UNDECIDED; status != CHECK_ACCEPTED; failures++) {
    Budget budget = {.allocations_until_failure = failures + 1};
    Arena arena = {.budget = &budget};
    status = check_certificates(&arena, harness->oracle, &input).status;
    assert_int_equal(status, budget.allocations_until_failure ? CHECK_ACCEPTED : CHECK_UNDECIDED);
    arena_clear(&arena);
    arena_drop_spares(&budget);
  }
  assert_true(failures > 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(another_problem_or_other_definitions),
      cmocka_unit_test(layout_names_and_other_queries_do_not_matter),
      cmocka_unit_test(an_error_in_the_problem_is_reported_as_such),
      cmocka_unit_test(a_file_cut_at_any_byte),
      cmocka_unit_test(a_file_that_claims_nothing),
      cmocka_unit_test(a_step_that_fails_is_named),
      cmocka_unit_test(circular_and_unproved_lemmas),
      cmocka_unit_test(an_induction_that_does_not_decrease),
      cmocka_unit_test(a_captured_variable),
      cmocka_unit_test(a_false_or_missing_invariant),
      cmocka_unit_test(a_conclusion_that_is_not_the_query),
      cmocka_unit_test(a_frame_that_drops_what_was_asked),
      cmocka_unit_test(malformed_text),
      cmocka_unit_test(nesting_is_limited),
      cmocka_unit_test(a_limit_is_never_a_verdict),
  };
  return cmocka_run_group_tests(tests, harness_open, harness_close);
}
