// Witnesses for existentials, names for what the facts say exists, and collections in the kernel.
#include "support/desk.h"

#define CONTENTS                                                                                   \
  "data node { node next; int value; };"                                                           \
  "pred list(x,vs) := x=nil & vs=[] \\/ (exists u,v,ws. x->node{u,v} * list(u,ws) & vs=[v]+ws);"   \
  "pred owns(x,F) := x=nil & F={} \\/ (exists u,G. x->node{u,_} * owns(u,G) & F={x}+G);"           \
  "pred knows(x,F) := x=nil & F={} \\/ (exists u,G. x->node{u,_} * knows(u,G) & F={u}+G);"

static void a_witness_only_strengthens_the_right_side(void **state) {
  const char *goal = "n>2 |- (exists k. k>0 & k<n)";
  desk_proves(*state, goal, "choose 0; witness (= n2 1); pure");
  desk_rejects(*state, goal, "choose 0; witness (= n2 0); pure", "pure part");
  desk_rejects(*state, "n>2 |- n>3", "choose 0; witness (= n1 4); pure", "pure part");
  desk_rejects(*state, "n>2 |- n>3", "choose 0; witness false; false-left", "contradictory");
  desk_rejects(*state, goal, "witness (= n2 1); choose 0; pure", "no disjunct");
  desk_rejects(*state, goal, "choose 0; witness (= n3 1); pure", "does not have");
  desk_rejects(*state, goal, "choose 0; witness (= x2 nil); pure", "does not have");
}

static void only_what_follows_is_obtained(void **state) {
  const char *half = "obtain (exists (N1) (= (* 2 N1) n1)); choose 0; witness (= n2 n3); pure";
  desk_proves(*state, "n=6 |- (exists k. n=2*k & k>0)", half);
  desk_rejects(*state, "n>6 |- (exists k. n=2*k & k>0)", half, "not shown to follow");
  desk_rejects(*state, "n>6 |- n>0", "obtain (>= n1 0); choose 0; pure", "not an existential");
  desk_rejects(*state, "n>6 |- (exists k. n=2*k & k>0)", "obtain (exists (N1) (>= N1 n2)); pure",
               "about the left side");
}

static void an_obtained_name_is_any_value_that_fits(void **state) {
  desk_rejects(*state, "n>0 |- false",
               "obtain (exists (N1) (>= N1 n1)); cases (= n2 n1); false-left; false-left",
               "contradictory");
}

static void equations_give_collections_their_witnesses(void **state) {
  const char *fold = "choose 0; unfold-right 0 1; match 0 0; match 1 0; pure";
  desk_proves(*state, "x->node{u,v} * list(u,ws) |- list(x,[v]+ws)", fold);
  desk_proves(*state, "x->node{u,v} * list(u,ws) |- (exists A. list(x,rev(A)))", fold);
  desk_rejects(*state, "x->node{u,v} * list(u,ws) |- list(x,ws+[v])", fold, "pure part");
  desk_rejects(*state, "n>0 |- (exists S. S={n}-S)", "choose 0; pure", "pure part");
}

static void a_collection_is_inside_if_all_its_elements_are(void **state) {
  assert_false(desk_invariants(*state, "knows; (x2:set) () true"));
  assert_false(desk_invariants(*state, "list; (n2:seq) () true"));
  assert_false(desk_invariants(*state, "owns; () (x2:set) true"));
  assert_true(desk_invariants(*state, "owns; (x2:set) () true"));
  desk_proves(*state, "owns(x,F) * y->node{u,v} & y in F |- false", "false-left");
  desk_rejects(*state, "owns(x,F) * y->node{u,v} |- false", "false-left", "contradictory");
}

// Or a hypothesis could be applied to the whole heap, as if a cell were left beside it.
static void such_a_call_may_still_be_empty(void **state) {
  assert_true(desk_invariants(*state, "owns; (x2:set) () true"));
  desk_state(*state, "emp |- false");
  desk_rejects(*state, "owns(x,F) |- false", "hypothesis-left 1 () () / 0", "smaller");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(a_witness_only_strengthens_the_right_side),
      DESK_TEST(only_what_follows_is_obtained),
      DESK_TEST(an_obtained_name_is_any_value_that_fits),
      DESK_TEST(equations_give_collections_their_witnesses),
      DESK_TEST(a_collection_is_inside_if_all_its_elements_are),
      DESK_TEST(such_a_call_may_still_be_empty),
  };
  return desk_run(CONTENTS, tests, sizeof tests / sizeof *tests);
}
