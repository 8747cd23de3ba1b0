// Frame inference. The kernel has proved each frame, so the tests are about how much it says.
#include "search/definitions.h"

#include "logic/print.h"

// The cases of the frame are joined by `;`.
static void frame_is(void **state, const char *query, const char *expected) {
  Asker *asker = *state;
  const Outcome *outcome = asker_expect(asker, PURPOSE_FRAME, query, VERDICT_VALID);
  Arena *arena = asker->fixture->arena;
  Printer *printer = printer_new(arena, &asker->fixture->definitions, &outcome->framed.scope);
  Text text = {.arena = arena};
  for (uint32_t i = 0; i < outcome->frames.len; i++) {
    text_add(&text, i > 0 ? "; " : "");
    print_heap(&text, printer, &outcome->frames.at[i].frame);
  }
  assert_string_equal(text_string(&text), expected);
}

static void what_is_not_asked_for_is_left_with_the_facts(void **state) {
  frame_is(state, "len(x,y,n) * len(y,z,m) * a->node{b} & m>3 |- len(x,z,n+m)",
           "a->node{b} & m>=4");
}

static void the_last_cell_leaves_a_shorter_list(void **state) {
  frame_is(state, "len(x,y,n) & n>=1 |- (exists u. u->node{y})",
           "(exists u1. len(x,u1,n-1) & u1!=nil)");
  const FrameCase *only = ((Asker *)*state)->outcome.frames.at;
  assert_true(term_equal(only->witnesses[0], only->frame.atoms[0].args[1]));
}

static void a_prefix_may_span_several_atoms(void **state) {
  frame_is(state, "len(x,y,10) * len(y,z,10) |- (exists u. len(x,u,15))",
           "(exists u1. len(u1,z,5))");
}

static void cases_that_differ_make_a_disjunction(void **state) {
  frame_is(state, "len(x,y,n) * y->node{z} |- (exists u. x->node{u})",
           "emp & x=y & n=0 & y!=nil; (exists u1. y->node{z} * len(u1,y,n-1) & x!=nil)");
}

static void a_long_sum_is_a_witness_too(void **state) {
  enum { SUMMANDS = 100 };
  Asker *asker = *state;
  Text query = {.arena = asker->fixture->arena};
  text_add(&query, "x->node{nil} * y->node{nil} |- (exists k. x->node{nil} & k=0");
  for (uint32_t i = 0; i < SUMMANDS; i++)
    text_format(&query, "+n%u", i);
  text_add(&query, ")");
  frame_is(state, text_string(&query), "y->node{nil} & x!=nil");
  assert_int_equal(term_size(asker->outcome.frames.at->witnesses[0]), SUMMANDS);
}

static void a_missing_cell_has_a_counter_model(void **state) {
  asker_expect(*state, PURPOSE_FRAME, "len(x,y,n) |- (exists u. x->node{u})", VERDICT_INVALID);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      ASKER_TEST(what_is_not_asked_for_is_left_with_the_facts),
      ASKER_TEST(the_last_cell_leaves_a_shorter_list),
      ASKER_TEST(a_prefix_may_span_several_atoms),
      ASKER_TEST(cases_that_differ_make_a_disjunction),
      ASKER_TEST(a_long_sum_is_a_witness_too),
      ASKER_TEST(a_missing_cell_has_a_counter_model),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
