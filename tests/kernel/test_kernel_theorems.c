// Lemmas, hypotheses and the measure of induction.
#include "kernel/definitions.h"
#include "support/desk.h"

#define NOT_SMALLER "not applied to something smaller"
#define SPLIT "ls(x,y) |- (exists r. ls(x,r) * ls(r,y))"
#define SPLIT_PROOF "choose 0; match 0 0; unfold-right 0 0; pure"

static void a_hypothesis_applies_to_fewer_cells(void **state) {
  desk_proves(*state, JOIN, JOIN_PROOF);
  // The cell is matched first, and the induction is not declared.
  desk_proves(*state, "ls(x,y) |- sl(x,y)",
              "choose 0; unfold-left 0 / 2; unfold-right 0 0; pure; unfold-right 0 1; match 1 0;"
              "hypothesis-left 2 (2) (x3 x2) / 1; match 3 0; pure");
  // The cell is still on the right.
  desk_proves(*state, "sl(x,y) |- ls(x,y)",
              "choose 0; unfold-left 0 / 2; unfold-right 0 0; pure; unfold-right 0 1;"
              "hypothesis-right 3 (1); match 2 0; match 1 0; pure");
  desk_proves(*state, "never(x) |- false", "unfold-left 0 / 1; hypothesis-left 4 (2) (x2) / 0");
}

static void a_hypothesis_does_not_apply_to_the_goal_itself(void **state) {
  desk_rejects(*state, "ls(x,y) |- false", "hypothesis-left 1 (0) (x1 x2) / 0", NOT_SMALLER);
  desk_rejects(*state, "x->node{y} |- false", "hypothesis-left 1 (0) (x1 x2) / 0", NOT_SMALLER);
  desk_rejects(*state, "x->node{y} |- y->node{x}",
               "choose 0; hypothesis-right 1 (0); match 0 0; pure", NOT_SMALLER);
  desk_rejects(*state, "x->node{y} |- y->node{x}",
               "choose 0; hypothesis-right 1 (0) anchor 0 0; pure", NOT_SMALLER);
  desk_rejects(*state, "emp |- false", "hypothesis-left 1 () () / 0", NOT_SMALLER);
}

static void an_atom_that_may_be_empty_is_no_decrease(void **state) {
  Desk *desk = *state;
  desk_state(desk, "ls(x,y) |- false");
  desk_state(desk, "ls(x,y) |- sl(y,x)");
  assert_true(desk_invariants(desk, "ls; () () true"));
  desk_rejects(desk, "ls(x,y) |- sl(y,x) * ls(x,x)",
               "choose 0; hypothesis-right 2 (0); match 0 0; unfold-right 0 0; pure", NOT_SMALLER);
  desk_rejects(desk, "ls(x,y) * ls(y,z) |- false", "hypothesis-left 1 (0) (x1 x2) / 0",
               NOT_SMALLER);
  desk_rejects(desk, "ls(x,y) * ls(y,z) |- ls(y,z)",
               "choose 0; match 1 0; hypothesis-left 1 (0) (x1 x2) / 0", NOT_SMALLER);
  desk_rejects(desk, "ls(x,y) * plus(y,z) |- false", "hypothesis-left 1 (0) (x1 x2) / 0",
               NOT_SMALLER);
  assert_true(desk_invariants(desk, "plus; (x1) () true"));
  desk_submit(desk, desk_state(desk, "ls(x,y) * plus(y,z) |- false"),
              "hypothesis-left 1 (0) (x1 x2) / 0", NULL);
}

static void a_decrease_in_one_branch_does_not_serve_another(void **state) {
  desk_rejects(*state, "x->node{y} * ls(y,z) & x=x |- x->node{y} * ls(y,z) & y=z",
               "choose 0; cases (= x2 x3); match 0 0; match 1 0; pure;"
               "hypothesis-left 1 (0 1) (x1 x2 x3) / 1; match 2 0; match 3 0; pure",
               NOT_SMALLER);
}

static void the_cells_that_a_lemma_consumes_are_no_decrease(void **state) {
  desk_proves(*state, "x->node{y} |- x->node{y}", "choose 0; match 0 0; pure");
  desk_rejects(*state, "x->node{y} |- false",
               "lemma-left 1 (0) (x1 x2) / 1; hypothesis-left 2 (1) (x1 x2) / 0", NOT_SMALLER);
}

static void a_case_without_cells_needs_the_unfolding_order(void **state) {
  desk_rejects(*state, "idle(n) |- n>=0",
               "choose 0; unfold-left 0 / 2; pure; hypothesis-left 1 (1) ((+ n1 -1)) / 1; pure",
               NOT_SMALLER);
  desk_proves(*state, "idle(n) |- n>=0",
              "choose 0; induction 0 / 2; pure; hypothesis-left 1 (1) ((+ n1 -1)) / 1; pure");
  desk_rejects(*state, "idle(n) |- n<=0",
               "choose 0; induction 0 / 2; pure; hypothesis-left 2 (1) ((+ n1 -1)) / 1; pure",
               "pure part");
}

static void the_unfolding_order_follows_one_atom(void **state) {
  // The part of the first atom stands for the second, and the other way round.
  desk_rejects(*state, "idle(n) * idle(m) & n>0 & m>0 |- false",
               "induction 0 / 2; false-left; cases (>= n1 2); hypothesis-left 1 (1 2) (n2 (+ n1 "
               "-1)) / 0; pure",
               NOT_SMALLER);
  desk_rejects(*state, "idle(n) * idle(m) & n>0 & m>0 |- false",
               "induction 0 / 2; false-left; induction 1 / 2; false-left; false-left",
               "only one induction atom");
  desk_rejects(*state, "idle(n) * idle(m) & n>0 & m>0 |- false",
               "cases false; induction 0 / 2; false-left; false-left;"
               "induction 1 / 2; false-left; false-left",
               "only one induction atom");
  // Another branch declares the induction; this one has unfolded nothing.
  desk_rejects(
      *state, "idle(n) |- false",
      "cases false; induction 0 / 2; false-left; false-left; hypothesis-left 1 (0) (n1) / 0",
      NOT_SMALLER);
  desk_rejects(*state, "idle(n) & n>0 |- false",
               "unfold-left 0 / 2; false-left; induction 1 / 2; pure; pure",
               "call of the statement");
  // A part of the second atom stands for the first.
  desk_rejects(*state, "idle(n) * idle(m) |- false",
               "cases false; induction 0 / 2; false-left; false-left; cases (>= n2 1);"
               "unfold-left 1 / 2; false-left; hypothesis-left 1 (2 0) ((+ n2 -1) n1) / 0; pure",
               NOT_SMALLER);
  desk_rejects(*state, "idle(n) * idle(m) |- idle(n) * idle(m)",
               "choose 0; cases (>= n1 1); induction 0 / 2; false-left;"
               "hypothesis-right 1 (0 1) anchor 2 1; pure; pure",
               NOT_SMALLER);
}

static void the_unfolding_order_serves_no_other_theorem(void **state) {
  desk_state(*state, "idle(n) |- false");
  desk_rejects(*state, "idle(n) & n>0 |- false",
               "induction 0 / 2; false-left; hypothesis-left 1 (1) ((+ n1 -1)) / 0", NOT_SMALLER);
}

// Unfolding and folding again gives an atom that is no smaller.
static void what_a_lemma_makes_has_no_ancestry(void **state) {
  desk_proves(*state, "idle(n) |- idle(n+1)", "choose 0; unfold-right 0 1; match 0 0; pure");
  desk_rejects(*state, "idle(n) & n>0 |- false",
               "induction 0 / 2; false-left; lemma-left 1 (1) ((+ n1 -1)) / 1;"
               "hypothesis-left 2 (2) (n1) / 0",
               NOT_SMALLER);
  desk_rejects(*state, "idle(n) & n>0 |- false",
               "lemma-left 1 (0) (n1) / 1; induction 1 / 2; pure; pure", "call of the statement");
}

static void a_hypothesis_on_the_right_needs_its_anchor(void **state) {
  const char *statement = "idle(n) |- idle(n) & n>=0";
  desk_rejects(*state, statement,
               "choose 0; induction 0 / 2; unfold-right 0 0; pure;"
               "hypothesis-right 1 (0); unfold-right 0 1; match 1 0; pure",
               NOT_SMALLER);
  desk_rejects(*state, statement,
               "choose 0; induction 0 / 2; unfold-right 0 0; pure;"
               "hypothesis-right 1 (0) anchor 1 1; pure",
               "no such atom");
  desk_proves(*state, "idle(n) |- idle(n)",
              "choose 0; induction 0 / 2; unfold-right 0 0; pure;"
              "unfold-right 0 1; hypothesis-right 1 (0) anchor 1 0; pure");
  desk_rejects(*state, "idle(n) |- idle(n)",
               "choose 0; induction 0 / 2; unfold-right 0 0; pure;"
               "hypothesis-right 2 (0) anchor 1 0; pure",
               "pure part");
}

static void mutual_hypotheses_hold_only_together(void **state) {
  Desk *desk = *state;
  Arena *arena = desk->fixture->arena;
  Theorem *even = desk_state(desk, "even(x,n) |- len(x,nil,n)");
  Theorem *odd = desk_state(desk, "odd(x,n) |- len(x,nil,n)");
  desk_submit(desk, odd,
              "choose 0; unfold-left 0 / 1; unfold-right 0 1; match 1 0;"
              "hypothesis-right 1 (0); match 2 0; pure",
              NULL);
  Theorem *user = desk_state(desk, "odd(x,3) |- len(x,nil,3)");
  desk_submit(desk, user, "choose 0; lemma-right 2 (0); match 0 0; pure", NULL);
  assert_false(theorem_holds(arena, odd, NULL));
  assert_false(theorem_holds(arena, user, NULL));
  desk_submit(desk, even,
              "choose 0; unfold-left 0 / 2; unfold-right 0 0; pure; unfold-right 0 1; match 1 0;"
              "lemma-right 2 (0); match 2 0; pure",
              NULL);
  TheoremVec support = {0};
  assert_true(theorem_holds(arena, user, &support));
  assert_int_equal(support.len, 3);
  assert_memory_equal(support.at, ((const Theorem *[]){odd, user, even}), 3 * sizeof *support.at);
}

static void a_lemma_is_proved_before_it_is_used(void **state) {
  desk_rejects(*state, "ls(x,y) |- false", "lemma-left 1 (0) (x1 x2) / 0", "not been proved");
  desk_state(*state, "ls(x,y) |- plus(x,y)");
  desk_rejects(*state, "ls(x,y) |- plus(x,y)", "choose 0; lemma-right 1 (0); match 0 0; pure",
               "not been proved");
}

static void a_lemma_belongs_to_its_theory(void **state) {
  Desk *desk = *state;
  desk_proves(desk, JOIN, JOIN_PROOF);
  desk->sheet.theory = theory_new(desk->fixture->arena, &desk->fixture->definitions,
                                  theory_oracle(desk->sheet.theory));
  desk_rejects(desk, JOIN, "lemma-left 1 (0 1) (x1 x2 x3) / 1; choose 0; match 2 0; pure",
               "no such theorem");
}

static void a_lemma_on_the_left_consumes_an_instance(void **state) {
  desk_proves(*state, JOIN, JOIN_PROOF);
  const char *goal = "ls(b,c) * ls(a,b) |- ls(a,c)";
  static const struct {
    const char *use, *why;
  } wrong[] = {{"(0 1) (x3 x1 x2)", "antecedent was not shown"},
               {"(1 0) (x3 x1)", "antecedent was not shown"},
               {"(1 1) (x3 x1 x2)", "no such atom"},
               {"(1 2) (x3 x1 x2)", "no such atom"},
               {"(1) (x3 x1 x2)", "an atom for each"},
               {"(1 0) (x3 x1 0)", "wrong sort"},
               {"(1 0) (x3 x1 x4)", "not on the left"}};
  for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
    Text steps = {.arena = ((Desk *)*state)->fixture->arena};
    text_format(&steps, "lemma-left 1 %s / 1; choose 0; match 2 0; pure", wrong[i].use);
    desk_rejects(*state, goal, text_string(&steps), wrong[i].why);
  }
  desk_proves(*state, goal, "lemma-left 1 (1 0) (x3 x1 x2) / 1; choose 0; match 2 0; pure");
  desk_rejects(*state, "ls(a,b) * ls(b,c) |- ls(a,b) * ls(a,c)",
               "choose 0; match 0 0; lemma-left 1 (0 1) (x1 x2 x3) / 1; match 2 0; pure",
               "no such atom");
  desk_rejects(*state, "ls(a,b) * ls(b,c) |- (exists u. ls(a,u) & u=nil)",
               "lemma-left 1 (0 1) (x1 x2 x4) / 1; choose 0; match 2 0; pure", "not on the left");
}

static void a_precondition_is_proved(void **state) {
  desk_proves(*state, "ls(x,y) & x!=y |- (exists u. x->node{u} * ls(u,y))",
              "unfold-left 0 / 2; false-left; choose 0; match 1 0; match 2 0; pure");
  const char *left = "lemma-left 1 (0) (x1 x2) / 1; choose 0; match 1 0; match 2 0; pure";
  const char *right = "choose 0; lemma-right 1 (0 1); match 0 0; pure";
  const char *goal = "ls(a,b) |- (exists v. a->node{v} * ls(v,b))";
  const char *guarded = "ls(a,b) & a!=b |- (exists v. a->node{v} * ls(v,b))";
  desk_rejects(*state, goal, left, "antecedent was not shown");
  desk_rejects(*state, goal, right, "pure part");
  desk_proves(*state, guarded, left);
  desk_proves(*state, guarded, right);
}

static void a_lemma_keeps_track_of_without(void **state) {
  desk_proves(*state, JOIN, JOIN_PROOF);
  const char *left = "lemma-left 1 (0 1) (x1 x2 x4) / 1; choose 0; match 2 0; pure";
  const char *right = "choose 0; lemma-right 1 (0); match 0 0; match 1 0; pure";
  const char *both = "ls(a,b) without(z) * ls(b,c) without(z) |- ls(a,c) without(z)";
  const char *one = "ls(a,b) without(z) * ls(b,c) |- ls(a,c) without(z)";
  desk_rejects(*state, one, left, "pure part");
  desk_rejects(*state, one, right, "pure part");
  desk_proves(*state, "ls(x,y) without(z) |- ls(x,y) without(z)", "choose 0; match 0 0; pure");
  desk_rejects(*state, "ls(x,y) |- ls(x,y) without(y)",
               "lemma-left 2 (0) (x1 x2 x2) / 1; choose 0; match 1 0; pure", "antecedent");
  desk_rejects(*state, "ls(x,y) |- ls(x,y) without(y)",
               "choose 0; lemma-right 2 (0); match 0 0; pure", "pure part");
  desk_proves(*state, both, left);
  desk_proves(*state, both, right);
}

static void each_disjunct_of_a_lemma_is_a_premise(void **state) {
  desk_proves(*state, "ls(x,y) |- x=y \\/ ls(x,y)", "choose 1; match 0 0; pure");
  desk_rejects(*state, "ls(x,y) |- x=y", "lemma-left 1 (0) (x1 x2) / 1; choose 0; pure",
               "number of premises");
  desk_rejects(*state, "ls(x,y) |- x=y",
               "lemma-left 1 (0) (x1 x2) / 2; choose 0; pure; choose 0; pure", "left over");
  desk_rejects(*state, "ls(x,y) |- x=y", "choose 0; lemma-right 1 (); match 0 0; pure",
               "one consequent");
}

static void a_lemma_on_the_right_replaces_an_instance(void **state) {
  desk_proves(*state, JOIN, JOIN_PROOF);
  const char *steps = "choose 0; lemma-right 1 (0); match 0 0; match 1 0; pure";
  desk_proves(*state, "ls(a,b) * ls(b,c) |- ls(a,c)", steps);
  desk_proves(*state, "ls(a,b) * ls(b,c) |- ls(a,c)",
              "choose 0; lemma-right 1 (0) anchor 1 1; match 0 0; pure");
  desk_rejects(*state, "ls(a,b) * ls(d,c) |- ls(a,c)", steps, "pure part");
  desk_rejects(*state, "ls(a,b) * ls(b,c) |- ls(a,b)", steps, "pure part");
  desk_rejects(*state, "ls(a,b) * ls(b,c) |- plus(a,c)", steps, "not those of the consequent");
  desk_rejects(*state, "ls(a,b) * ls(b,c) |- ls(a,c)", "lemma-right 1 (0); pure", "one consequent");
}

// The paper's rule would let the goal choose the lemma's witness.
static void the_witnesses_of_a_lemma_stay_universal(void **state) {
  desk_proves(*state, SPLIT, SPLIT_PROOF);
  const char *steps = "choose 0; lemma-right 1 (0 1); match 0 0; pure";
  desk_proves(*state, "ls(a,b) |- (exists s. ls(a,s) * ls(s,b))", steps);
  desk_proves(*state, "ls(a,b) |- (exists s,t. ls(a,s) * ls(t,b))", steps);
  desk_rejects(*state, "ls(a,b) |- (exists s. ls(a,s) * ls(s,b) & s=z)", steps, "pure part");
  desk_rejects(*state, "ls(a,b) |- (exists s. ls(a,s) * ls(s,b) & s!=a & s!=b)", steps,
               "pure part");
  desk_rejects(*state, "ls(a,b) |- (exists s,t. ls(a,s) * ls(s,b) & s!=t & (t=a | t=b))", steps,
               "pure part");
  desk_rejects(*state, "ls(a,b) |- ls(a,z) * ls(z,b)", steps, "pure part");
  desk_rejects(*state, "ls(a,b) |- ls(a,z) * ls(z,b)",
               "choose 0; postpone 1 0; postpone 1 1; lemma-right 1 (0 1); match 0 0; pure",
               "pure part");
  desk_rejects(*state, "ls(a,b) |- (exists s. ls(a,s) without(s) * ls(s,b))", steps, "pure part");
  desk_rejects(*state, "ls(a,b) * c->node{z} |- (exists s. ls(a,s) * ls(s,b) * c->node{s})",
               "choose 0; lemma-right 1 (0 1); match 0 0; match 1 0; pure", "pure part");
  desk_rejects(*state, "ls(a,b) |- (exists s. ls(a,s) * ls(s,b))",
               "choose 0; lemma-right 1 (0 0); pure", "one consequent");
  desk_rejects(*state, "ls(a,b) |- ls(a,z) * ls(z,b)",
               "lemma-left 1 (0) (x1 x2 x3) / 1; choose 0; match 1 0; match 2 0; pure",
               "pure part");
  desk_rejects(*state, "ls(a,b) * c->node{z} |- (exists s,t. ls(a,s) * ls(s,b) * c->node{t} & t=s)",
               "choose 0; lemma-right 1 (0 1); match 0 0; match 1 0; pure", "pure part");
}

static void two_witnesses_are_not_merged(void **state) {
  desk_proves(*state, "x->node{a} * y->node{b} |- (exists u,v. x->node{u} * y->node{v})",
              "choose 0; match 0 0; match 1 0; pure");
  desk_rejects(*state, "x->node{a} * y->node{b} |- (exists w. x->node{w} * y->node{w})",
               "choose 0; lemma-right 1 (0 1); match 0 0; match 1 0; pure", "pure part");
}

static void what_is_known_of_a_witness_may_be_used(void **state) {
  desk_proves(*state, "x->box{n} & n>3 |- (exists k. x->box{k} & k>3)",
              "choose 0; match 0 0; pure");
  const char *steps = "choose 0; lemma-right 1 (0); match 0 0; pure";
  desk_proves(*state, "x->box{9} |- (exists j. x->box{j+1} & j>2)", steps);
  desk_rejects(*state, "x->box{4} |- (exists j. x->box{j+1} & j>3)", steps, "pure part");
  desk_rejects(*state, "x->box{5} |- (exists j. x->box{2*j})", steps, "pure part");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(a_hypothesis_applies_to_fewer_cells),
      DESK_TEST(a_hypothesis_does_not_apply_to_the_goal_itself),
      DESK_TEST(an_atom_that_may_be_empty_is_no_decrease),
      DESK_TEST(a_decrease_in_one_branch_does_not_serve_another),
      DESK_TEST(the_cells_that_a_lemma_consumes_are_no_decrease),
      DESK_TEST(a_case_without_cells_needs_the_unfolding_order),
      DESK_TEST(the_unfolding_order_follows_one_atom),
      DESK_TEST(the_unfolding_order_serves_no_other_theorem),
      DESK_TEST(what_a_lemma_makes_has_no_ancestry),
      DESK_TEST(a_hypothesis_on_the_right_needs_its_anchor),
      DESK_TEST(mutual_hypotheses_hold_only_together),
      DESK_TEST(a_lemma_is_proved_before_it_is_used),
      DESK_TEST(a_lemma_belongs_to_its_theory),
      DESK_TEST(a_lemma_on_the_left_consumes_an_instance),
      DESK_TEST(a_precondition_is_proved),
      DESK_TEST(a_lemma_keeps_track_of_without),
      DESK_TEST(each_disjunct_of_a_lemma_is_a_premise),
      DESK_TEST(a_lemma_on_the_right_replaces_an_instance),
      DESK_TEST(the_witnesses_of_a_lemma_stay_universal),
      DESK_TEST(two_witnesses_are_not_merged),
      DESK_TEST(what_is_known_of_a_witness_may_be_used),
  };
  return desk_run(DEFINITIONS, tests, sizeof tests / sizeof *tests);
}
