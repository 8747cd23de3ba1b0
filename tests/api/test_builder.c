// Definitions and queries by builder calls.
#include "api/lists.h"

static const char *entails(linnet_session *s, linnet_expr left, const char *right) {
  return outcome_of(s, linnet_check_entailment(s, left, linnet_formula(s, right)));
}

static void assert_means(linnet_session *s, linnet_expr built, const char *text) {
  assert_string_equal(entails(s, built, text), "valid");
  assert_string_equal(outcome_of(s, linnet_check_entailment(s, linnet_formula(s, text), built)),
                      "valid");
}

static void nesting_decides_and_not_precedence(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  const linnet_expr a = linnet_var(s, "a"), b = linnet_var(s, "b"), c = linnet_var(s, "c");
  const linnet_expr x = linnet_var(s, "x"), nil = linnet_nil(s);
#define OP(left, op, right) linnet_binary(s, left, LINNET_##op, right)
  assert_means(s, OP(a, EQ, OP(b, MINUS, OP(c, MINUS, linnet_int(s, -1)))), "a=b-c-1");
  assert_means(s, OP(a, LE, OP(linnet_int(s, -2), TIMES, OP(b, PLUS, c))), "a+2*b+2*c<=0");
  assert_means(s, OP(a, GE, linnet_int(s, INT64_MIN)), "a+9223372036854775808>=0");
  const linnet_expr less = OP(a, LT, b), more = OP(a, GT, b);
  assert_means(s, OP(OP(less, OR, more), AND, OP(a, EQ, c)), "a+0!=b & a=c");
  assert_means(s, linnet_not(s, OP(less, OR, more)), "a+0=b");
  assert_means(s, linnet_forall(s, 1, &a, OP(less, OR, OP(a, GT, c))), "b>c");
  const linnet_expr cell = linnet_points_to(s, x, "node", 1, &nil);
  const linnet_expr list = linnet_call(s, "ls", 3, (linnet_expr[]){linnet_var(s, "y"), nil, a});
  assert_means(s, OP(OP(OP(cell, OR, linnet_emp(s)), STAR, list), AND, less),
               "x->node{nil} * ls(y,nil,a) & a<b \\/ ls(y,nil,a) & a<b");
  assert_means(s, OP(OP(less, AND, cell), STAR, OP(list, AND, OP(a, NE, c))),
               "x->node{nil} * ls(y,nil,a) & a<b & a!=c");
  assert_means(s, OP(linnet_exists(s, 1, &a, list), AND, less), "(exists k. ls(y,nil,k) & a<b)");
  linnet_close(s);
}

static void definitions_of_one_commit_may_refer_to_one_another(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  linnet_add_record(s, "red", 1, (const char *[]){"black"}, (const char *[]){"next"});
  linnet_add_record(s, "black", 1, (const char *[]){"red"}, (const char *[]){"next"});
  const linnet_expr x = linnet_var(s, "x");
  linnet_add_predicate(s, linnet_call(s, "reds", 1, &x),
                       linnet_formula(s, "x=nil \\/ (exists u. x->red{u} * blacks(u))"));
  linnet_add_predicate(s, linnet_call(s, "blacks", 1, &x),
                       linnet_formula(s, "(exists u. x->black{u} * reds(u))"));
  assert_string_equal(entails(s, linnet_formula(s, "x->red{y} * y->black{nil}"), "reds(x)"),
                      "valid");

  linnet_add_predicate(s, linnet_call(s, "good", 1, &x), linnet_emp(s));
  linnet_add_predicate(s, linnet_call(s, "bad", 1, &x), linnet_call(s, "missing", 1, &x));
  assert_int_equal(linnet_commit(s), LINNET_BAD_INPUT);
  assert_non_null(strstr(linnet_error(s)->message, "missing"));
  assert_int_equal(linnet_check_sat(s, linnet_call(s, "good", 1, &x)), LINNET_BAD_INPUT);
  assert_string_equal(outcome_of(s, linnet_check_sat(s, linnet_call(s, "reds", 1, &x))), "sat");
  linnet_close(s);
}

static void a_lemma_has_its_name(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  const linnet_status status = linnet_prove_lemma(
      s, "join", linnet_formula(s, "ls(x,y,n) * ls(y,z,m)"), linnet_formula(s, "ls(x,z,n+m)"));
  assert_string_equal(outcome_of(s, status), "valid");
  assert_string_equal(linnet_last_answer(s)->name, "join");
  linnet_close(s);
}

static void a_long_chain_is_not_deep(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  linnet_expr chain = linnet_emp(s), next = linnet_nil(s);
  for (int i = 3000; i > 0; i--) {
    char name[16];
    snprintf(name, sizeof name, "x%d", i);
    const linnet_expr address = linnet_var(s, name);
    chain = linnet_binary(s, linnet_points_to(s, address, "node", 1, &next), LINNET_STAR, chain);
    next = address;
  }
  assert_string_equal(entails(s, chain, "ls(x1,nil,3000)"), "valid");
  linnet_close(s);
}

static void sharing_cannot_explode(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  linnet_expr sum = linnet_var(s, "n");
  for (int i = 0; i < 100; i++)
    sum = linnet_binary(s, sum, LINNET_PLUS, sum);
  assert_true(sum == LINNET_NO_EXPR);
  assert_int_equal(linnet_error(s)->status, LINNET_BAD_INPUT);
  linnet_close(s);
}

static void names_and_texts_cannot_add_statements(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  const char *const names[] = {"", "1x", "x y", "x;", "nil", "exists", "x)", NULL};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    assert_true(linnet_var(s, names[i]) == LINNET_NO_EXPR);
  const char *const texts[] = {"emp; checkentail emp", "emp) \\/ (emp", "(emp", "emp //", NULL};
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
    assert_true(linnet_formula(s, texts[i]) == LINNET_NO_EXPR);
  assert_false(linnet_decimal(s, "-") || linnet_decimal(s, "1+1") || linnet_decimal(s, ""));
  assert_int_equal(
      linnet_add_record(s, "r", 1, (const char *[]){"int a; int"}, (const char *[]){"b"}),
      LINNET_MISUSE);
  linnet_close(s);
}

static void the_first_error_of_nested_calls_is_kept(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_string_equal(run(s, VALID), "valid");
  const linnet_expr bad = linnet_binary(s, linnet_var(s, "?"), LINNET_EQ, linnet_nil(s));
  assert_int_equal(linnet_check_sat(s, linnet_not(s, bad)), LINNET_MISUSE);
  assert_string_equal(linnet_error(s)->message, "'?' cannot be a name");
  assert_null(linnet_last_answer(s));
  linnet_close(s);
}

static void wrong_handles_are_misuse(void **state) {
  (void)state;
  linnet_session *s = linnet_open(), *other = linnet_open();
  const linnet_expr x = linnet_var(s, "x"), emp = linnet_emp(s), one = linnet_int(s, 1);
  assert_false(linnet_binary(s, x, LINNET_STAR, emp) || linnet_binary(s, emp, LINNET_PLUS, one) ||
               linnet_binary(s, x, (linnet_operator)12, x) || linnet_exists(s, 1, &one, emp) ||
               linnet_call(s, "p", 1, NULL) || linnet_not(s, x));
  assert_int_equal(linnet_add_predicate(s, emp, emp), LINNET_MISUSE);
  assert_string_equal(linnet_expr_text(other, linnet_var(other, "y")), "y");
  assert_null(linnet_expr_text(other, x));

  assert_int_equal(linnet_release_from(s, emp), LINNET_OK);
  assert_string_equal(linnet_expr_text(s, linnet_bool(s, true)), "true");
  assert_null(linnet_expr_text(s, emp));
  assert_null(linnet_expr_text(s, one));
  assert_string_equal(linnet_expr_text(s, x), "x");
  linnet_close(other);
  linnet_close(s);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(nesting_decides_and_not_precedence),
      cmocka_unit_test(definitions_of_one_commit_may_refer_to_one_another),
      cmocka_unit_test(a_lemma_has_its_name),
      cmocka_unit_test(a_long_chain_is_not_deep),
      cmocka_unit_test(sharing_cannot_explode),
      cmocka_unit_test(names_and_texts_cannot_add_statements),
      cmocka_unit_test(the_first_error_of_nested_calls_is_kept),
      cmocka_unit_test(wrong_handles_are_misuse),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
