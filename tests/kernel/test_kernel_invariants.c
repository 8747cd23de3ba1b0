// Accepting invariants, and using them.
#include "kernel/definitions.h"
#include "support/desk.h"

#define LEN_BY_CASES "len; () () (and (= x1 x2) (= n3 0)); (x1) () (>= n3 1)"

static void an_invariant_holds_of_every_case(void **state) {
  assert_false(desk_invariants(*state, "len; () () (>= n3 1)")); // not of the base case
  assert_false(desk_invariants(*state, "len; () () (>= 5 n3)")); // not of the step
  assert_false(desk_invariants(*state, "len; () () false"));
  assert_int_equal(theory_invariant_count(((Desk *)*state)->sheet.theory), 0);
  assert_true(desk_invariants(*state, "len; () () (>= n3 0)"));
  assert_false(desk_invariants(*state, "len; () () (= n3 0); () () (= n3 1)"));
}

static void inside_and_outside_are_about_cells(void **state) {
  assert_false(desk_invariants(*state, "ls; (x1) () true"));
  assert_false(desk_invariants(*state, "plus; (x2) () true"));
  assert_false(desk_invariants(*state, "plus; () (x1) true"));
  assert_false(desk_invariants(*state, "ls; () (x2) true"));
  assert_false(desk_invariants(*state, "len; () (n3) true; (n3) () false"));
  assert_true(desk_invariants(*state, "plus; (x1) () (!= x1 nil)"));
  assert_true(desk_invariants(*state, "acyclic; () (x2) true"));
}

static void only_an_empty_predicate_has_no_summary(void **state) {
  assert_false(desk_invariants(*state, "ls"));
  assert_false(desk_invariants(*state, "odd"));
  assert_false(desk_invariants(*state, "odd; even"));
  assert_true(desk_invariants(*state, "never"));
  desk_proves(*state, "never(x) |- false", "invariant 0 1 / 0");
}

static void a_group_is_accepted_whole_or_not_at_all(void **state) {
  assert_false(desk_invariants(*state, "even; () () (divides 2 n2)"));
  assert_false(desk_invariants(*state, "odd; () () (divides 2 n2); even; () () (!divides 2 n2)"));
  assert_false(desk_invariants(*state, "len; () () (>= n3 0); ls; (x1) () true"));
  assert_false(desk_invariants(*state, "len; () () (>= n3 0); len; () () (>= n3 0)"));
  assert_int_equal(theory_invariant_count(((Desk *)*state)->sheet.theory), 0);
  assert_true(desk_invariants(*state, "even; () () (divides 2 n2); odd; () () (!divides 2 n2)"));
  desk_proves(*state, "even(x,n) * odd(y,n) |- false", "false-left");
}

static void a_summary_speaks_only_of_parameters(void **state) {
  assert_false(desk_invariants(*state, "odd; () () (or (= x3 nil) (!= x3 nil))"));
  assert_false(desk_invariants(*state, "odd; () (x3) true"));
  assert_false(desk_invariants(*state, "odd; () (nil) true"));
  assert_false(desk_invariants(*state, "odd; (n1) () true"));
  assert_false(desk_invariants(*state, "odd; () () (inside 0 x1)"));
  assert_true(desk_invariants(*state, "odd; (x1) () true"));
}

static void the_first_single_summary_stands(void **state) {
  desk_rejects(*state, "len(x,y,n) & n<0 |- false", "false-left", "contradictory");
  assert_true(desk_invariants(*state, LEN_BY_CASES));
  desk_rejects(*state, "len(x,y,n) & n>0 |- false", "false-left", "contradictory");
  assert_true(desk_invariants(*state, "len; () () (>= n3 0)"));
  desk_proves(*state, "len(x,y,n) & n<0 |- false", "false-left");
  desk_rejects(*state, "n<0 |- len(x,y,n)", "choose 0; false-left", "contradictory");
}

static void the_rule_takes_each_summary_in_turn(void **state) {
  assert_false(desk_invariants(*state, "len; () () (= n3 0); (x1) () (>= n3 2)"));
  assert_true(desk_invariants(*state, LEN_BY_CASES));
  const char *steps = "invariant 0 1 / 2; false-left; false-left";
  desk_proves(*state, "len(x,y,n) & x=nil & n>0 |- false", steps);
  desk_rejects(*state, "len(x,y,n) & n>0 |- false", steps, "contradictory");
  desk_rejects(*state, "len(x,y,n) & x=nil |- false", steps, "contradictory");
  desk_rejects(*state, "len(x,y,n) & n>0 |- false", "invariant 0 1 / 1; false-left", "number of");
  desk_rejects(*state, "ls(x,y) |- false", steps, "not about this atom");
  desk_rejects(*state, "len(x,y,n) |- false", "invariant 0 2 / 0", "not about this atom");
  desk_rejects(*state, "len(x,y,n) |- false", "invariant 1 1 / 0", "not about this atom");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(an_invariant_holds_of_every_case),
      DESK_TEST(inside_and_outside_are_about_cells),
      DESK_TEST(only_an_empty_predicate_has_no_summary),
      DESK_TEST(a_group_is_accepted_whole_or_not_at_all),
      DESK_TEST(a_summary_speaks_only_of_parameters),
      DESK_TEST(the_first_single_summary_stands),
      DESK_TEST(the_rule_takes_each_summary_in_turn),
  };
  return desk_run(DEFINITIONS, tests, sizeof tests / sizeof *tests);
}
