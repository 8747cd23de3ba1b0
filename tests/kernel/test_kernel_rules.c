// The rules that involve no other theorem, and normalisation.
#include "kernel/definitions.h"
#include "support/desk.h"

static void false_left_needs_a_contradiction(void **state) {
  desk_proves(*state, "x->node{y} & x=nil |- false", "false-left");
  desk_proves(*state, "x->node{y} * z->node{y} & x=z |- false", "false-left");
  desk_proves(*state, "n>m & m>=n |- x->node{x}", "false-left");
  desk_rejects(*state, "x->node{y} * z->node{y} |- false", "false-left", "contradictory");
  desk_rejects(*state, "ls(x,y) * ls(x,z) |- false", "false-left", "contradictory");
}

static void pure_needs_an_implication(void **state) {
  desk_proves(*state, "n>2 |- n>=1", "choose 0; pure");
  desk_proves(*state, "n>2 |- (exists k. k>0 & k<n)", "choose 0; pure");
  desk_rejects(*state, "n>2 |- n>=4", "choose 0; pure", "pure part");
  desk_rejects(*state, "n>0 |- (exists k. k>0 & k<n)", "choose 0; pure", "pure part");
  desk_rejects(*state, "n>2 |- n>=1", "pure", "not pure");
  desk_rejects(*state, "n>2 |- false", "pure", "not pure");
}

static void heaps_are_exact(void **state) {
  desk_rejects(*state, "x->node{y} |- emp", "choose 0; pure", "left over");
  desk_rejects(*state, "ls(x,x) |- emp", "choose 0; pure", "left over");
  desk_rejects(*state, "emp |- x->node{y}", "choose 0; pure", "not pure");
}

static void an_open_heap_takes_the_rest(void **state) {
  Desk *desk = *state;
  Entailment statement = fixture_entailment(desk->fixture, "x->node{y} * ls(y,z) |- x->node{y}");
  Heap right = statement.right[0];
  right.open = true;
  statement.right = &right;
  Theorem *theorem = theorem_state(desk->fixture->arena, desk->sheet.theory, &statement);
  desk_submit(desk, theorem, "choose 0; pure", "not pure");
  desk_submit(desk, theorem, "choose 0; match 0 0; pure", NULL);

  VEC_PUSH(desk->fixture->arena, desk->sheet.theorems, (Stated){0, theorem});
  desk_rejects(desk, "x->node{y} * ls(y,z) |- x->node{y}",
               "lemma-left 1 (0 1) (x1 x2 x3) / 1; choose 0; match 2 0; pure", "leaves cells over");
  desk_rejects(desk, "x->node{y} * ls(y,z) |- x->node{y}",
               "choose 0; lemma-right 1 (0); match 0 0; match 1 0; pure", "leaves cells over");
}

static void one_disjunct_is_chosen_in_each_branch(void **state) {
  desk_proves(*state, "n>5 |- n<0 \\/ x->node{x} \\/ n>0",
              "cases true; choose 2; pure; false-left");
  desk_rejects(*state, "x->node{x} |- x->node{x}", "choose 1; pure", "no such disjunct");
  desk_rejects(*state, "x->node{x} * y->node{y} |- x->node{x} \\/ y->node{y}",
               "choose 0; match 0 0; choose 1; match 1 0; pure", "no such disjunct");
}

static void cases_assume_the_condition_and_its_negation(void **state) {
  const char *statement = "x->box{n} |- x->box{n} & n>=0 \\/ x->box{n} & n<0";
  desk_proves(*state, statement,
              "cases (>= n2 0); choose 0; match 0 0; pure; choose 1; match 0 0; pure");
  desk_rejects(*state, statement,
               "cases (>= n2 0); choose 0; match 0 0; pure; choose 0; match 0 0; pure",
               "pure part");
  desk_rejects(*state, statement,
               "cases (>= n2 1); choose 0; match 0 0; pure; choose 1; match 0 0; pure",
               "pure part");
}

static void cases_mention_only_what_is_on_the_left(void **state) {
  const char *statement = "ls(x,y) |- (exists u. ls(x,u))";
  static const char *const steps[] = {
      "cases (= x3 nil); pure; pure",    // an existential
      "cases (= x4 nil); pure; pure",    // a variable that an unfolding would make later
      "cases (>= n1 0); pure; pure",     // the other sort
      "cases (= X1 nil); pure; pure",    // no quantifier binds it
      "cases (inside 1 x1); pure; pure", // a later region
      "unfold-left 0 / 2; cases (outside 0 x1); pure; pure; pure", // a region that is gone
  };
  for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
    desk_rejects(*state, statement, steps[i], "not on the left");
}

static void unfolding_on_the_left_covers_every_case(void **state) {
  desk_proves(*state, "plus(x,y) & x=nil |- false", "unfold-left 0 / 2; false-left; false-left");
  desk_rejects(*state, "ls(x,y) & x!=y |- false", "unfold-left 0 / 1; false-left", "number of");
  desk_rejects(*state, "ls(x,y) |- false", "unfold-left 0 / 0", "number of");
  desk_rejects(*state, "ls(x,y) & x!=y |- false", "unfold-left 0 / 2; false-left; false-left",
               "contradictory");
  desk_rejects(*state, "x->node{y} |- false", "unfold-left 0 / 0", "no such call");
  desk_rejects(*state, "ls(x,y) |- false", "unfold-left 1 / 0", "no such call");
  desk_rejects(*state, "odd(x,n) |- false", "unfold-left 0 / 1; unfold-left 0 / 1; false-left",
               "no such call");
}

static void an_unfolded_existential_is_fresh(void **state) {
  desk_proves(*state, "odd(x,n) |- (exists v. x->node{v} * even(v,n-1))",
              "unfold-left 0 / 1; choose 0; match 1 0; match 2 0; pure");
  desk_rejects(*state, "odd(x,n) |- x->node{u} * even(u,n-1)",
               "unfold-left 0 / 1; choose 0; match 1 0; match 2 0; pure", "pure part");
  desk_rejects(
      *state,
      "odd(x,n) * odd(y,n) |- (exists v. x->node{v} * even(v,n-1) * y->node{v} * even(v,n-1))",
      "unfold-left 0 / 1; unfold-left 1 / 1;"
      "choose 0; match 2 0; match 3 0; match 4 0; match 5 0; pure",
      "pure part");
}

static void a_branch_forgets_its_sibling(void **state) {
  desk_rejects(*state, "ls(x,y) |- x=y", "choose 0; unfold-left 0 / 2; pure; pure", "left over");
  desk_proves(*state, "ls(x,y) |- (exists u. ls(x,y) & u=x)",
              "choose 0; cases (= x1 x2); match 0 0; pure; match 0 0; pure");
  desk_rejects(*state, "x->node{y} |- x->node{y} & x=y",
               "choose 0; match 0 0; cases (= x1 x2); pure; pure", "pure part");
  desk_proves(*state, "x->node{a} * y->node{b} |- (exists u,v. u->node{a} * v->node{b})",
              "choose 0; cases (= x2 x4); match 1 0; match 0 0; pure; match 0 0; match 1 0; pure");
}

static void unfolding_on_the_right_takes_one_case(void **state) {
  desk_proves(*state, "x->node{y} |- len(x,y,1)",
              "choose 0; unfold-right 0 1; match 0 0; unfold-right 0 0; pure");
  desk_rejects(*state, "x->node{y} |- len(x,y,2)",
               "choose 0; unfold-right 0 1; match 0 0; unfold-right 0 0; pure", "pure part");
  desk_rejects(*state, "x->node{y} |- acyclic(x,y)",
               "choose 0; unfold-right 0 1; match 0 0; unfold-right 0 0; pure", "pure part");
  desk_rejects(*state, "emp |- ls(x,x)", "choose 0; unfold-right 0 2; pure", "no such case");
  desk_rejects(*state, "emp |- ls(x,x)", "choose 0; unfold-right 1 0; pure", "no such call");
  desk_rejects(*state, "emp |- ls(x,x)", "unfold-right 0 0; pure", "no such call");
  desk_rejects(*state, "emp |- x->node{x}", "choose 0; unfold-right 0 0; pure", "no such call");
}

static void matching_requires_the_same_atom(void **state) {
  desk_proves(*state, "ls(x,y) & y=z |- ls(x,z)", "choose 0; match 0 0; pure");
  desk_rejects(*state, "ls(x,y) |- ls(x,z)", "choose 0; match 0 0; pure", "pure part");
  desk_rejects(*state, "x->box{n} |- x->box{n+1}", "choose 0; match 0 0; pure", "pure part");
  desk_rejects(*state, "ls(x,y) |- plus(x,y)", "choose 0; match 0 0; pure", "different symbols");
  desk_rejects(*state, "ls(x,y) |- x->node{y}", "choose 0; match 0 0; pure", "different symbols");
  desk_rejects(*state, "x->node{nil} |- (exists y. y->twin{nil})", "choose 0; match 0 0; pure",
               "different symbols");
  desk_rejects(*state, "ls(x,y) |- ls(x,y) * ls(x,y)", "choose 0; match 0 0; match 0 0; pure",
               "no such atom on the left");
  desk_rejects(*state, "ls(x,y) * ls(x,y) |- ls(x,y)", "choose 0; match 0 0; match 1 0; pure",
               "no such atom on the right");
}

static void matching_forgets_nothing(void **state) {
  desk_proves(*state, "x->node{a} * plus(y,b) |- x->node{a} * plus(y,b) & x!=y & x!=nil",
              "choose 0; match 0 0; match 1 0; unfold-left 1 / 2; pure; pure");
  desk_rejects(*state, "x->node{a} * ls(y,b) |- x->node{a} * ls(y,b) & x!=y",
               "choose 0; match 0 0; match 1 0; unfold-left 1 / 2; pure; pure", "pure part");
}

static void the_parts_of_a_matched_atom_stay_matched(void **state) {
  desk_rejects(*state, "odd(x,n) |- (exists u. odd(x,n) * x->node{u})",
               "choose 0; match 0 0; unfold-left 0 / 1; match 1 0; pure", "no such atom");
}

static void a_witness_is_chosen_once(void **state) {
  desk_proves(*state, "x->node{y} * z->node{y} |- (exists u. x->node{u} * z->node{u})",
              "choose 0; match 0 0; match 1 0; pure");
  desk_rejects(*state, "x->node{y} * z->node{w} |- (exists u. x->node{u} * z->node{u})",
               "choose 0; match 0 0; match 1 0; pure", "pure part");
  desk_rejects(*state, "x->box{n} |- (exists k. x->box{k} & k>n)", "choose 0; match 0 0; pure",
               "pure part");
  desk_rejects(*state, "n>0 |- (exists j,k. j=k+1 & k=j+1)", "choose 0; pure", "pure part");
  desk_rejects(*state, "x->node{w} |- (exists a,b. x->node{a} & (a!=w | b=y & b=z))",
               "choose 0; match 0 0; pure", "pure part");
}

static void a_postponed_equation_is_still_proved(void **state) {
  const char *steps = "choose 0; postpone 0 1; match 0 0; pure";
  desk_proves(*state, "x->box{n} & n=m+1 |- x->box{m+1}", steps);
  desk_proves(*state, "x->box{n} |- (exists k. x->box{k+1} & k<n)", steps);
  desk_rejects(*state, "x->box{n} |- x->box{n+1}", steps, "pure part");
  desk_rejects(*state, "x->box{n} |- (exists k. x->box{k} & k<n)", steps, "pure part");
  desk_rejects(*state, "x->box{n} |- x->box{n}", "choose 0; postpone 0 2; match 0 0; pure",
               "no such argument");
}

static void witnesses_are_integers(void **state) {
  desk_proves(*state, "x->box{2*n} |- (exists k. x->box{2*k})", "choose 0; match 0 0; pure");
  desk_proves(*state, "x->box{n} |- (exists j,k. x->box{2*j+3*k})", "choose 0; match 0 0; pure");
  desk_rejects(*state, "x->box{n} |- (exists k. x->box{2*k})", "choose 0; match 0 0; pure",
               "pure part");
}

static void a_left_existential_is_not_chosen(void **state) {
  desk_rejects(*state, "(exists u. x->node{u}) |- x->node{x}", "choose 0; match 0 0; pure",
               "pure part");
}

static void without_is_proved_and_inherited(void **state) {
  desk_proves(*state, "ls(x,y) * z->node{y} |- ls(x,y) without(z) * z->node{y}",
              "choose 0; match 0 0; match 1 0; pure");
  desk_proves(*state, "plus(x,y) without(z) |- plus(x,y) & x!=z",
              "choose 0; match 0 0; unfold-left 0 / 2; pure; pure");
  desk_proves(*state, "x->node{y} & x!=z |- plus(x,y) without(z)",
              "choose 0; unfold-right 0 0; match 0 0; pure");
  desk_rejects(*state, "ls(x,y) |- ls(x,y) without(y)", "choose 0; match 0 0; pure", "pure part");
  desk_rejects(*state, "x->node{y} |- plus(x,y) without(y)",
               "choose 0; unfold-right 0 0; match 0 0; pure", "pure part");
  desk_rejects(*state, "ls(x,y) without(z) * ls(y,w) |- ls(x,y) * ls(y,w) without(z)",
               "choose 0; match 0 0; match 1 0; pure", "pure part");
  // Only the first premise of this case split may pass the address on to the parts.
  desk_proves(
      *state, "plus(x,y) |- plus(x,y)",
      "cases (outside 0 x1); unfold-left 0 / 2; false-left; false-left; choose 0; match 0 0; pure");
  desk_rejects(*state, "plus(x,y) |- false",
               "cases (outside 0 x1); unfold-left 0 / 2; false-left; false-left;"
               "unfold-left 0 / 2; false-left; false-left",
               "contradictory");
}

// An unfolded atom overlaps its parts, so what was inside it must not count as outside them.
static void a_region_is_released_when_its_atom_goes(void **state) {
  assert_true(desk_invariants(*state, "plus; (x1) () true"));
  desk_rejects(*state, "plus(x,y) |- false", "unfold-left 0 / 2; false-left; false-left",
               "contradictory");
  desk_rejects(*state, "plus(x,y) |- plus(x,y) without(x)",
               "choose 0; match 0 0; unfold-left 0 / 2; pure; pure", "pure part");
  desk_proves(*state, "plus(x,y) * plus(x,z) |- false",
              "unfold-left 0 / 2; false-left; false-left");
}

static void integer_addresses_have_an_unknown_nil(void **state) {
  const Desk *shared = *state;
  static const struct {
    const char *assertion;
    bool contradictory;
  } cases[] = {{"(and (pto a 1) (= a (as sep.nil Int)))", true},
               {"(and (sep (pto a 1) (pto (+ b 1) 1)) (= (- a b) 1))", true},
               {"(pto 0 1)", false},
               {"(sep (pto a 1) (pto (+ a 1) 1))", false}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    Fixture *fixture = fixture_new("");
    Text script = {.arena = fixture->arena};
    text_format(&script,
                "(declare-heap (Int Int)) (declare-const a Int) (declare-const b Int)"
                "(assert %s) (check-sat)",
                cases[i].assertion);
    const Query query = fixture_smtlib(fixture, text_string(&script));
    const Entailment part = query_part(&query, 0);
    Theory *theory =
        theory_new(fixture->arena, &fixture->definitions, theory_oracle(shared->sheet.theory));
    const bool accepted = theorem_accept(theorem_state(fixture->arena, theory, &part),
                                         &(Derivation){.step = {.rule = RULE_FALSE_LEFT}}, NULL);
    fixture_free(fixture);
    assert_int_equal(accepted, cases[i].contradictory);
  }
}

static void a_broken_tree_is_rejected(void **state) {
  Desk *desk = *state;
  Arena *arena = desk->fixture->arena;
  Theorem *theorem = desk_state(desk, "n>0 |- n>=0");
  assert_false(theorem_accept(theorem, NULL, NULL));
  assert_false(
      theorem_accept(theorem, derivation_new(arena, &(Step){.rule = RULE_CHOOSE}, 1), NULL));
  assert_false(
      theorem_accept(theorem, derivation_new(arena, &(Step){.rule = RULE_CHOOSE}, 0), NULL));
  for (Rule rule = RULE_CASES; rule <= RULE_COUNT; rule++)
    assert_false(theorem_accept(theorem, derivation_new(arena, &(Step){.rule = rule}, 0), NULL));
  desk_submit(desk, theorem, "choose 0; pure", NULL);
  desk_submit(desk, theorem, "choose 0; pure", "accepted before");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(false_left_needs_a_contradiction),
      DESK_TEST(pure_needs_an_implication),
      DESK_TEST(heaps_are_exact),
      DESK_TEST(an_open_heap_takes_the_rest),
      DESK_TEST(one_disjunct_is_chosen_in_each_branch),
      DESK_TEST(cases_assume_the_condition_and_its_negation),
      DESK_TEST(cases_mention_only_what_is_on_the_left),
      DESK_TEST(unfolding_on_the_left_covers_every_case),
      DESK_TEST(an_unfolded_existential_is_fresh),
      DESK_TEST(a_branch_forgets_its_sibling),
      DESK_TEST(unfolding_on_the_right_takes_one_case),
      DESK_TEST(matching_requires_the_same_atom),
      DESK_TEST(matching_forgets_nothing),
      DESK_TEST(the_parts_of_a_matched_atom_stay_matched),
      DESK_TEST(a_witness_is_chosen_once),
      DESK_TEST(a_postponed_equation_is_still_proved),
      DESK_TEST(witnesses_are_integers),
      DESK_TEST(a_left_existential_is_not_chosen),
      DESK_TEST(without_is_proved_and_inherited),
      DESK_TEST(a_region_is_released_when_its_atom_goes),
      DESK_TEST(integer_addresses_have_an_unknown_nil),
      DESK_TEST(a_broken_tree_is_rejected),
  };
  return desk_run(DEFINITIONS, tests, sizeof tests / sizeof *tests);
}
