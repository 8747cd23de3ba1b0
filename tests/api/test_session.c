// Sessions, answers, scripts and misuse, through linnet.h alone.
#include "api/lists.h"

#include <math.h>

static void assert_misuse(linnet_session *s) {
  assert_int_equal(linnet_error(s)->status, LINNET_MISUSE);
  linnet_clear_error(s);
}

static void a_counter_model_can_be_walked(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_string_equal(run(s, "checkentail (exists k. ls(x,nil,k) & k=n) & n=3 |- emp;"), "invalid");
  assert_int_equal(linnet_variable_named(s, "n")->integer, 3);
  assert_null(linnet_variable_named(s, "k"));
  assert_null(linnet_variable_at(s, 2));
  const linnet_binding *at = linnet_variable_named(s, "x");
  for (int i = 0; i < 3; i++) {
    assert_int_equal(at->kind, LINNET_VALUE_LOCATION);
    assert_string_equal(linnet_cell_at(s, at->cell)->address, at->text);
    assert_string_equal(linnet_cell_at(s, at->cell)->record, "node");
    assert_non_null(strstr(linnet_model_text(s, LINNET_MODEL_JSON), at->text));
    assert_null(linnet_field_at(s, at->cell, 1));
    at = linnet_field_at(s, at->cell, 0);
    assert_string_equal(at->name, "next");
  }
  assert_int_equal(at->kind, LINNET_VALUE_NIL);
  assert_null(linnet_cell_at(s, 3));
  assert_int_equal(linnet_error(s)->status, LINNET_OK);
  linnet_close(s);
}

static void large_integers_keep_their_digits(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  assert_string_equal(run(s, "checksat n=-100000000000000000000;"), "sat");
  assert_string_equal(linnet_variable_at(s, 0)->text, "-100000000000000000000");
  assert_true(linnet_variable_at(s, 0)->integer == INT64_MIN);
  linnet_close(s);
}

static void a_proof_links_its_lemmas(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_string_equal(run(s, NEEDS_LEMMA), "valid");
  const linnet_theorem *lemma = linnet_lemma_at(s, 0);
  assert_int_equal(lemma->role, LINNET_ROLE_SYNTHESIZED);
  assert_non_null(strstr(lemma->statement, "|-"));
  bool is_applied = false;
  for (size_t i = 0; linnet_theorem_at(s, i); i++) {
    assert_int_equal(linnet_step_at(s, i, 0)->depth, 0);
    const linnet_step *step;
    for (size_t j = 0; (step = linnet_step_at(s, i, j)); j++)
      is_applied |= step->theorem != i && linnet_theorem_at(s, step->theorem) == lemma;
  }
  assert_true(is_applied);
  assert_non_null(strstr(linnet_certificate(s), "linnet"));
  linnet_close(s);
}

static void a_frame_keeps_its_witnesses(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_string_equal(run(s, FRAME), "valid");
  assert_string_equal(linnet_witness_at(s, 0, 0)->variable, "last");
  assert_null(linnet_witness_at(s, 0, 1));
  const linnet_expr rest = linnet_formula(s, linnet_frame_case_at(s, 0)->with_witnesses);
  assert_string_equal(
      outcome_of(s, linnet_check_entailment(s, rest, linnet_formula(s, "ls(x,last,n-1)"))),
      "valid");
  linnet_close(s);
}

static void a_bound_variable_does_not_take_a_name_from_the_frame(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_string_equal(run(s, "inferframe (exists x,u. y->node{x} * x->node{u}) * x->node{y}"
                             " |- (exists u. x->node{u});"),
                      "valid");
  const linnet_expr rest = linnet_formula(s, linnet_frame_case_at(s, 0)->with_witnesses);
  const linnet_expr expected = linnet_formula(s, "(exists a. y->node{a} * a->node{_}) & u=y");
  assert_string_equal(outcome_of(s, linnet_check_entailment(s, rest, expected)), "valid");
  linnet_close(s);
}

static void bad_text_has_a_place_and_leaves_no_answer(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_string_equal(run(s, VALID), "valid");
  assert_int_equal(linnet_run(s, "\ncheckentail emp |- lst(x);"), LINNET_BAD_INPUT);
  const linnet_diagnostic *error = linnet_error(s);
  assert_int_equal(error->line, 2);
  assert_int_equal(error->column, 20);
  assert_string_equal(error->excerpt + error->caret, "lst(x);");
  assert_null(linnet_last_answer(s));
  assert_string_equal(run(s, INVALID), "invalid");
  linnet_close(s);
}

static void warnings_belong_to_one_call(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_int_equal(linnet_run(s, "pred never(x) := never(x);"), LINNET_OK);
  assert_string_equal(linnet_warning_at(s, 0)->message, "predicate 'never' has no model");
  assert_string_equal(run(s, "checkentail never(x) |- emp;"), "valid");
  assert_true(linnet_last_answer(s)->vacuous);
  assert_non_null(strstr(linnet_warning_at(s, 0)->message, "unsatisfiable"));
  assert_null(linnet_warning_at(s, 1));
  linnet_close(s);
}

static void a_script_may_come_a_byte_at_a_time(void **state) {
  (void)state;
  const char *at =
      "(declare-const n Int)(assert (= n 4))(check-sat)(get-value (n))(oops)(check-sat)";
  linnet_session *s = linnet_open();
  assert_int_equal(linnet_script_begin(s, LINNET_FORMAT_DETECT, 0), LINNET_OK);
  char log[64] = "", last_fed = 0;
  for (linnet_event event; (event = linnet_script_next(s)) != LINNET_EVENT_END;) {
    if (event == LINNET_EVENT_NEED_INPUT) {
      last_fed = *at;
      assert_int_equal(*at ? linnet_script_feed(s, at++, 1) : linnet_script_finish(s), LINNET_OK);
      continue;
    }
    assert_int_equal(last_fed, ')');
    snprintf(log + strlen(log), sizeof log - strlen(log), "%s;",
             event == LINNET_EVENT_ANSWER  ? linnet_last_answer(s)->word
             : event == LINNET_EVENT_REPLY ? linnet_script_reply(s)
                                           : "error");
  }
  assert_string_equal(log, "sat;((n 4));error;sat;");
  assert_int_equal(linnet_script_format(s), LINNET_FORMAT_SMTLIB);
  linnet_close(s);
}

static void limits_give_unknown_and_pass(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  linnet_set_timeout(s, 0.05);
  assert_int_equal(linnet_check_sat(s, pigeons(s)), LINNET_OK);
  assert_string_equal(linnet_last_answer(s)->reason, "timeout");
  linnet_set_timeout(s, 0);
  linnet_cancel(s);
  assert_string_equal(run(s, VALID VALID), "unknown");
  assert_string_equal(linnet_last_answer(s)->reason, "interrupted");
  assert_string_equal(run(s, VALID), "valid");
  linnet_close(s);
}

static void misuse_is_an_error(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
#define REFUSED(failed) (assert_true(failed), assert_misuse(s))
  REFUSED(!linnet_last_answer(s));
  REFUSED(!linnet_certificate(s));
  REFUSED(linnet_run(s, NULL) == LINNET_MISUSE);
  REFUSED(linnet_set_timeout(s, -1) == LINNET_MISUSE);
  REFUSED(linnet_set_timeout(s, NAN) == LINNET_MISUSE);
  REFUSED(linnet_set_synthesis(s, (linnet_synthesis)3) == LINNET_MISUSE);
  REFUSED(linnet_script_next(s) == LINNET_EVENT_ERROR);
  REFUSED(linnet_script_feed(s, "x", 1) == LINNET_MISUSE);
  REFUSED(linnet_script_begin(s, LINNET_FORMAT_DETECT, 2) == LINNET_MISUSE);
  REFUSED(!linnet_script_reply(s));
  linnet_script_begin(s, LINNET_FORMAT_SONGBIRD, 0);
  REFUSED(linnet_script_feed(s, NULL, 1) == LINNET_MISUSE);
  linnet_script_finish(s);
  REFUSED(linnet_script_feed(s, "x", 1) == LINNET_MISUSE);
  assert_string_equal(run(s, VALID), "valid");
  REFUSED(!linnet_model_text(s, LINNET_MODEL_PLAIN));
  REFUSED(!linnet_cell_at(s, 0));
  REFUSED(!linnet_frame(s));
  assert_string_equal(run(s, INVALID), "invalid");
  REFUSED(!linnet_model_text(s, (linnet_model_style)4));
  REFUSED(!linnet_variable_named(s, NULL));
  REFUSED(!linnet_lemma_at(s, 0));
  REFUSED(!linnet_step_at(s, 0, 0));
  linnet_close(s);
}

static void a_null_session_fails_every_call(void **state) {
  (void)state;
  const linnet_status statuses[] = {linnet_error(NULL)->status,
                                    linnet_set_timeout(NULL, 1),
                                    linnet_set_memory_limit(NULL, 1),
                                    linnet_set_synthesis(NULL, LINNET_SYNTHESIS_NONE),
                                    linnet_run(NULL, ""),
                                    linnet_script_begin(NULL, LINNET_FORMAT_DETECT, 0),
                                    linnet_script_feed(NULL, "", 0),
                                    linnet_script_finish(NULL),
                                    linnet_release_from(NULL, 1),
                                    linnet_add_record(NULL, "r", 0, NULL, NULL),
                                    linnet_add_predicate(NULL, 1, 1),
                                    linnet_commit(NULL),
                                    linnet_check_entailment(NULL, 1, 1),
                                    linnet_check_sat(NULL, 1),
                                    linnet_infer_frame(NULL, 1, 1),
                                    linnet_prove_lemma(NULL, "l", 1, 1)};
  for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
    assert_int_equal(statuses[i], LINNET_MISUSE);
  assert_false(linnet_var(NULL, "x") || linnet_nil(NULL) || linnet_int(NULL, 1) ||
               linnet_emp(NULL) || linnet_formula(NULL, "emp") || linnet_not(NULL, 1) ||
               linnet_call(NULL, "p", 0, NULL) || linnet_binary(NULL, 1, LINNET_EQ, 1) ||
               linnet_exists(NULL, 0, NULL, 1) || linnet_points_to(NULL, 1, "r", 0, NULL));
  assert_false(linnet_last_answer(NULL) || linnet_warning_at(NULL, 0) || linnet_frame(NULL) ||
               linnet_script_reply(NULL) || linnet_expr_text(NULL, 1) || linnet_query_text(NULL) ||
               linnet_statistic_at(NULL, 0) || linnet_shape_at(NULL, 0) ||
               linnet_cell_at(NULL, 0) || linnet_model_text(NULL, LINNET_MODEL_DOT) ||
               linnet_theorem_at(NULL, 0) || linnet_certificate(NULL) ||
               linnet_variable_named(NULL, "x"));
  assert_int_equal(linnet_script_next(NULL), LINNET_EVENT_ERROR);
  linnet_cancel(NULL);
  linnet_clear_error(NULL);
  linnet_close(NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_counter_model_can_be_walked),
      cmocka_unit_test(large_integers_keep_their_digits),
      cmocka_unit_test(a_proof_links_its_lemmas),
      cmocka_unit_test(a_frame_keeps_its_witnesses),
      cmocka_unit_test(a_bound_variable_does_not_take_a_name_from_the_frame),
      cmocka_unit_test(bad_text_has_a_place_and_leaves_no_answer),
      cmocka_unit_test(warnings_belong_to_one_call),
      cmocka_unit_test(a_script_may_come_a_byte_at_a_time),
      cmocka_unit_test(limits_give_unknown_and_pass),
      cmocka_unit_test(misuse_is_an_error),
      cmocka_unit_test(a_null_session_fails_every_call),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
