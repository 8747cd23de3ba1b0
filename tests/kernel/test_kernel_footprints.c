// Accepting footprints, and setting them apart.
#include "support/desk.h"

#define ARRAYS                                                                                     \
  "data cell { int value; };"                                                                      \
  "pred arr(a,n) := n=0 \\/ a->cell{_} * arr(a+1,n-1);"                                            \
  "pred evens(a,n) := n=0 \\/ a->cell{_} * evens(a+2,n-1);"                                        \
  "pred pair(a,n) := arr(a,n) * arr(a+n,n);"

#define ARR_COUNTS "arr; () () (>= n2 0)"
#define ARR_FILLS "arr; () () true (span n1 n2 1)"

static void a_footprint_is_filled_in_every_case(void **state) {
  assert_false(desk_invariants(*state, "arr; () () true (span n1 (+ n2 1) 1)"));
  assert_false(desk_invariants(*state, "arr; () () true (span (+ n1 -1) n2 1)"));
  assert_false(desk_invariants(*state, "arr; () () true (span n1 1 1)"));
  assert_false(desk_invariants(*state, "arr; () () true (span n1 n2 1) (span (+ n1 n2) 1 1)"));
  assert_true(desk_invariants(*state, "arr; () () true (span n1 (+ n2 -1) 1)"));
  assert_true(desk_invariants(*state, ARR_FILLS));
}

static void a_stride_skips_addresses(void **state) {
  assert_false(desk_invariants(*state, "evens; () () true (span n1 n2 1)"));
  assert_false(desk_invariants(*state, "evens; () () true (span (+ n1 1) (* 2 n2) 2)"));
  assert_true(desk_invariants(*state, "evens; () () true (span n1 (* 2 n2) 2)"));
  desk_proves(*state, "evens(a,n) * evens(a+2,m) & n>1 & m>0 |- false", "apart 0 1; false-left");
  desk_rejects(*state, "evens(a,n) * evens(a+1,m) & n>1 & m>0 |- false", "apart 0 1; false-left",
               "contradictory");
}

static void a_footprint_needs_those_of_its_callees(void **state) {
  const char *doubled = "pair; () () true (span n1 (* 2 n2) 1)";
  assert_false(desk_invariants(*state, doubled));
  assert_true(desk_invariants(*state, ARR_FILLS));
  assert_true(desk_invariants(*state, doubled));
}

static void a_footprint_has_one_summary_and_only_parameters(void **state) {
  assert_false(desk_invariants(*state, "arr; () () true (span n1 9 1); () () true"));
  assert_false(desk_invariants(*state, "arr; () () true (span n1 n3 1)"));
}

static void footprints_do_not_meet(void **state) {
  const char *overlap = "arr(a,n) * arr(b,m) & a<=b & b<a+n & m>0 |- false";
  desk_rejects(*state, overlap, "apart 0 1; false-left", "contradictory");
  assert_true(desk_invariants(*state, ARR_COUNTS));
  assert_true(desk_invariants(*state, ARR_FILLS));
  desk_rejects(*state, overlap, "false-left", "contradictory");
  desk_proves(*state, overlap, "apart 0 1; false-left");
  desk_proves(*state, "arr(a,n) * a+i->cell{v} & 0<=i & i<n |- false", "apart 1 0; false-left");
  desk_rejects(*state, "arr(a,n) * a+n->cell{v} |- false", "apart 1 0; false-left",
               "contradictory");
  desk_rejects(*state, "arr(a,n) * arr(b,m) & a<=b & b<a+n |- false", "apart 0 1; false-left",
               "contradictory");
}

static void an_atom_is_apart_from_nil_and_not_from_itself(void **state) {
  assert_true(desk_invariants(*state, ARR_FILLS));
  desk_proves(*state, "arr(a,n) & a+1=nil & n>1 |- false", "apart 0 0; false-left");
  desk_rejects(*state, "arr(a,n) & n>1 |- false", "apart 0 0; false-left", "contradictory");
}

static void only_atoms_that_are_there_are_apart(void **state) {
  assert_true(desk_invariants(*state, ARR_FILLS));
  desk_rejects(*state, "arr(a,n) & n>0 |- false", "apart 0 1; false-left", "no such atom");
  desk_rejects(*state, "arr(a,n) & n>0 |- false",
               "unfold-left 0 / 2; false-left; apart 0 1; false-left", "no such atom");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(a_footprint_is_filled_in_every_case),
      DESK_TEST(a_stride_skips_addresses),
      DESK_TEST(a_footprint_needs_those_of_its_callees),
      DESK_TEST(a_footprint_has_one_summary_and_only_parameters),
      DESK_TEST(footprints_do_not_meet),
      DESK_TEST(an_atom_is_apart_from_nil_and_not_from_itself),
      DESK_TEST(only_atoms_that_are_there_are_apart),
  };
  return desk_run(ARRAYS, tests, sizeof tests / sizeof *tests);
}
