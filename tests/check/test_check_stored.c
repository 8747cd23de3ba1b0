// Stored certificates stay valid, and those that the prover writes today are accepted.
// Never regenerate the files of a released version: a change that breaks them needs a new version.
#include "check/harness.h"

#include "kernel/derivation.h"
#include "linnet.h"

static const struct {
  const char *problem, *proof;
  uint32_t claims;
} stored[] = {{STORED "append.sb", STORED "append.proof", 1},
              {STORED "rules.sb", STORED "rules.proof", 13},
              {STORED "script.smt2", STORED "script.proof", 3},
              {STORED "addresses.smt2", STORED "addresses.proof", 1},
              {STORED "nested.sb", STORED "nested.proof", 3},
              {STORED_2 "values.sb", STORED_2 "values.proof", 12}};

static void stored_certificates_are_accepted(void **state) {
  Harness *harness = *state;
  for (size_t i = 0; i < sizeof stored / sizeof *stored; i++)
    assert_accepted(harness, load(harness->arena, stored[i].problem),
                    load(harness->arena, stored[i].proof), stored[i].claims);
}

static void they_use_every_rule(void **state) {
  Harness *harness = *state;
  const char *first = load(harness->arena, STORED "rules.proof");
  const char *second = load(harness->arena, STORED_2 "values.proof");
  for (Rule rule = 0; rule < RULE_COUNT; rule++) {
    Text line = {.arena = harness->arena};
    text_format(&line, "\n  %s", rule_name(rule));
    assert_true(strstr(first, text_string(&line)) || strstr(second, text_string(&line)));
  }
}

static void a_popped_definition_does_not_serve_later(void **state) {
  Harness *harness = *state;
  const char *script = load(harness->arena, STORED "script.smt2");
  // The first query moves to where the name has its second meaning, under which it is invalid.
  script = edit(harness->arena, script, "(check-sat)\n(pop 1)", "(pop 1)");
  script = edit(harness->arena, script, "(push 1)\n(assert (sep",
                "(push 1) (assert (pto x (cell (as nil Loc)))) (assert (not (|the list| x)))"
                "(check-sat) (pop 1) (push 1)\n(assert (sep");
  assert_rejected(harness, script, load(harness->arena, STORED "script.proof"),
                  "defined otherwise");
}

// The certificate of the text's last query.
static const char *certify(Arena *arena, const char *text) {
  linnet_session *session = linnet_open();
  assert_int_equal(linnet_run(session, text), LINNET_OK);
  const char *certificate = linnet_certificate(session);
  assert_non_null(certificate);
  certificate = arena_string(arena, certificate, strlen(certificate));
  linnet_close(session);
  return certificate;
}

static void fresh_certificates_are_accepted(void **state) {
  Harness *harness = *state;
  for (size_t i = 0; i < sizeof stored / sizeof *stored; i++) {
    const char *problem = load(harness->arena, stored[i].problem);
    const bool is_script = strstr(problem, "(check-sat)") != NULL;
    // Each query of a `.sb` text in turn becomes the last one.
    const char *end = is_script ? problem : strstr(problem, "\ncheck");
    while (end && end[1]) {
      end = is_script ? strrchr(problem, '\n') : strchr(end + 1, '\n');
      const char *text = arena_string(harness->arena, problem, (size_t)(end - problem));
      assert_accepted(harness, problem, certify(harness->arena, text), 1);
    }
  }
}

static void a_certificate_holds_only_what_is_used(void **state) {
  Harness *harness = *state;
  const char *problem = "data node { node next; }; data leaf { int value; };"
                        "pred sum(x,n) := x->leaf{n} & n>0 \\/ sum(x,n-1);"
                        "pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y));"
                        "lemma unused: sum(x,n) |- sum(x,n) & n>0;"
                        "lemma join: ls(x,y) * ls(y,z) |- ls(x,z);"
                        "checkentail ls(a,b) * ls(b,c) * ls(c,d) |- ls(a,d);";
  const char *certificate = certify(harness->arena, problem);
  assert_accepted(harness, problem, certificate, 1);
  assert_non_null(strstr(certificate, "theorem 2"));
  assert_null(strstr(certificate, "sum"));
  assert_null(strstr(certificate, "leaf"));
}

static void a_left_side_of_no_disjunct_needs_no_theorem(void **state) {
  Harness *harness = *state;
  const char *problem = "data node { node next; }; checkentail false |- x->node{x};";
  assert_accepted(harness, problem, certify(harness->arena, problem), 1);
}

static void a_long_proof_needs_no_deep_stack(void **state) {
  enum { CELLS = 10000 };
  Harness *harness = *state;
  Text problem = {.arena = harness->arena};
  text_add(&problem, "data node { node next; };"
                     "pred ls(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * ls(u,y,n-1));"
                     "checkentail emp");
  for (int i = 0; i < CELLS; i++)
    text_format(&problem, " * x%d->node{x%d}", i, i + 1);
  text_format(&problem, " |- ls(x0,x%d,%d);", CELLS, CELLS);
  assert_accepted(harness, text_string(&problem), certify(harness->arena, text_string(&problem)),
                  1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(stored_certificates_are_accepted),
      cmocka_unit_test(they_use_every_rule),
      cmocka_unit_test(a_popped_definition_does_not_serve_later),
      cmocka_unit_test(fresh_certificates_are_accepted),
      cmocka_unit_test(a_certificate_holds_only_what_is_used),
      cmocka_unit_test(a_left_side_of_no_disjunct_needs_no_theorem),
      cmocka_unit_test(a_long_proof_needs_no_deep_stack),
  };
  return cmocka_run_group_tests(tests, harness_open, harness_close);
}
