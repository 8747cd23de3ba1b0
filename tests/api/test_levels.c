// Push and pop of definitions and lemmas.
#include "api/lists.h"
#include "api/session.h"

#define SPLIT "lemma split: ls(x,y,n) & n>=1 |- (exists u. ls(x,u,n-1) * u->node{y});"

static bool uses_a_stated_lemma(linnet_session *s) {
  assert_string_equal(run(s, NEEDS_LEMMA), "valid");
  const linnet_theorem *theorem;
  for (size_t i = 0; (theorem = linnet_theorem_at(s, i)); i++)
    if (theorem->role == LINNET_ROLE_USER)
      return strcmp(theorem->name, "split") == 0;
  return false;
}

static void a_name_can_have_another_meaning_after_a_pop(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_int_equal(linnet_push(s), LINNET_OK);
  assert_string_equal(run(s, "data box { int v; }; pred p(x) := ls(x,nil,1);"
                             "lemma one: p(x) |- x->node{nil};"),
                      "valid");
  linnet_add_predicate(s, linnet_call(s, "waiting", 0, NULL), linnet_emp(s));
  assert_int_equal(linnet_pop(s), LINNET_OK);
  assert_null(linnet_last_answer(s));
  assert_int_equal(linnet_run(s, "checksat waiting();"), LINNET_BAD_INPUT);
  assert_string_equal(run(s, "data box { box v; }; pred p(x) := ls(x,nil,2);"
                             "checkentail p(x) |- x->node{nil};"),
                      "invalid");
  assert_int_equal(linnet_pop(s), LINNET_MISUSE);
  linnet_close(s);
}

static void a_lemma_lasts_as_long_as_its_level(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  linnet_push(s);
  assert_string_equal(run(s, SPLIT), "valid");
  linnet_push(s);
  assert_int_equal(linnet_run(s, "pred p(x) := ls(x,nil,1);"), LINNET_OK);
  linnet_pop(s);
  assert_true(uses_a_stated_lemma(s));
  linnet_pop(s);
  assert_false(uses_a_stated_lemma(s));
  linnet_close(s);
}

static void a_lemma_outlives_the_first_arithmetic_on_its_addresses(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_string_equal(run(s, SPLIT), "valid");
  assert_string_equal(run(s, "checkentail x->node{x+1} * x+1->node{nil} |- ls(x,nil,2);"), "valid");
  assert_true(uses_a_stated_lemma(s));
  linnet_close(s);
}

static void levels_hold_memory_flat(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  size_t early = 0;
  for (int n = 0; n < 1000; n++) {
    linnet_push(s);
    assert_string_equal(run(s, "pred p(x,n) := ls(x,nil,n) * (emp \\/ ls(x,x,0));"
                               "lemma one: p(x,1) |- x->node{nil} * (emp \\/ ls(x,x,0));"),
                        "valid");
    linnet_release_from(s, linnet_theorem_expr(s, 0));
    linnet_pop(s);
    if (n == 99)
      early = s->budget.memory_used;
  }
  assert_in_range(s->budget.memory_used, 0, early + 16384);
  linnet_close(s);
}

static void a_session_in_smtlib_has_no_levels(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  assert_int_equal(linnet_run(s, "(declare-sort L 0)"), LINNET_OK);
  assert_int_equal(linnet_push(s), LINNET_MISUSE);
  assert_int_equal(linnet_push(NULL), LINNET_MISUSE);
  linnet_close(s);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_name_can_have_another_meaning_after_a_pop),
      cmocka_unit_test(a_lemma_lasts_as_long_as_its_level),
      cmocka_unit_test(a_lemma_outlives_the_first_arithmetic_on_its_addresses),
      cmocka_unit_test(levels_hold_memory_flat),
      cmocka_unit_test(a_session_in_smtlib_has_no_levels),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
