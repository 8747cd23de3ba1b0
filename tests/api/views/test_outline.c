// The readable proof tree.
#include "api/views/outline.h"
#include "kernel/definitions.h"
#include "support/desk.h"

static void assert_outline(Desk *desk, const Theorem *theorem, const char *expected) {
  const OutlineSteps steps = outline_theorem(desk->fixture->arena, theorem);
  Text text = {.arena = desk->fixture->arena};
  for (const OutlineStep *step = steps.at; step < steps.at + steps.len; step++) {
    text_format(&text, "%u %s [%s] %s\n", step->depth, step->rule, step->detail, step->sequent);
    assert_ptr_equal(step->uses, strstr(step->rule, "hypothesis") ? theorem : NULL);
  }
  assert_string_equal(text_string(&text), expected);
}

static void sequents_are_in_the_names_of_the_statement(void **state) {
  assert_outline(
      *state, desk_proves(*state, JOIN, JOIN_PROOF),
      "0 induction [ls(x,y)] ls(x,y) * ls(y,z) |- ls(x,z)\n"
      "1 match [ls(y,z)] ls(y,z) & x=y |- ls(x,z)\n"
      "2 pure [] emp & x=y |- emp\n"
      "1 hypothesis-left [ls(u,y) * ls(y,z)] ls(y,z) * x->node{u} * ls(u,y) |- ls(x,z)\n"
      "2 unfold-right [ls(x,z), case 2] x->node{u} * ls(u,z) |- ls(x,z)\n"
      "3 match [x->node{u}] x->node{u} * ls(u,z) |- (exists u1. x->node{u1} * ls(u1,z))\n"
      "4 match [ls(u,z)] ls(u,z) |- ls(u,z)\n"
      "5 pure [] emp |- emp\n");
}

static void contradictory_cases_are_counted_and_real_choices_shown(void **state) {
  assert_outline(*state,
                 desk_proves(*state,
                             "len(a,b,n) & a!=b |- a=nil \\/ (exists c. a->node{c} * len(c,b,n-1))",
                             "unfold-left 0 / 2; false-left; choose 1; match 1 0; match 2 0; pure"),
                 "0 unfold-left [len(a,b,n); 1 of 2 cases is contradictory] len(a,b,n) & a!=b |- "
                 "emp & a=nil \\/ (exists c. a->node{c} * len(c,b,n-1))\n"
                 "1 choose [disjunct 2] a->node{u} * len(u,b,n-1) & a!=b |- "
                 "emp & a=nil \\/ (exists c. a->node{c} * len(c,b,n-1))\n"
                 "2 match [a->node{u}] a->node{u} * len(u,b,n-1) & a!=b |- "
                 "(exists c. a->node{c} * len(c,b,n-1))\n"
                 "3 match [len(u,b,n-1)] len(u,b,n-1) & a!=b |- len(u,b,n-1)\n"
                 "4 pure [] emp & a!=b |- emp\n");
  assert_outline(*state, desk_proves(*state, "x->node{x} & x=nil |- false", "false-left"),
                 "0 false-left [] x->node{x} & x=nil |- false\n");
}

static void regions_are_put_in_words(void **state) {
  assert_outline(*state,
                 desk_proves(*state, "ls(x,y) |- ls(x,y)",
                             "choose 0; cases (outside 0 x2); match 0 0; pure; match 0 0; pure"),
                 "0 cases [y is not in ls(x,y)] ls(x,y) |- ls(x,y)\n"
                 "1 match [ls(x,y) without(y)] ls(x,y) without(y) |- ls(x,y)\n"
                 "2 pure [] emp |- emp\n"
                 "1 match [ls(x,y)] ls(x,y) & (y is in ls(x,y)) |- ls(x,y)\n"
                 "2 pure [] emp & (y is in ls(x,y)) |- emp\n");
}

static void a_huge_proof_has_a_bounded_outline(void **state) {
  enum { CELLS = 3000, LONGEST = 1500 };
  Desk *desk = *state;
  Arena *arena = desk->fixture->arena;
  Text heap = {.arena = arena}, steps = {.arena = arena}, statement = {.arena = arena};
  text_add(&steps, "choose 0;");
  for (int i = 0; i < CELLS; i++) {
    text_format(&heap, " * x%d->node{x%d}", i, i + 1);
    text_format(&steps, "match %d 0;", i);
  }
  text_add(&steps, "pure");
  text_format(&statement, "emp%s |- emp%s", text_string(&heap), text_string(&heap));
  const OutlineSteps outline =
      outline_theorem(arena, desk_proves(desk, text_string(&statement), text_string(&steps)));
  assert_int_equal(outline.len, OUTLINE_MOST_STEPS);
  assert_string_equal(VEC_LAST(outline).rule, "...");
  for (uint32_t i = 0; i < outline.len; i++) {
    assert_int_equal(outline.at[i].depth, i);
    assert_in_range(strlen(outline.at[i].sequent), 1, LONGEST);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(sequents_are_in_the_names_of_the_statement),
      DESK_TEST(contradictory_cases_are_counted_and_real_choices_shown),
      DESK_TEST(regions_are_put_in_words),
      DESK_TEST(a_huge_proof_has_a_bounded_outline),
  };
  return desk_run(DEFINITIONS, tests, sizeof tests / sizeof *tests);
}
