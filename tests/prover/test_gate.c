// Evidence counts only for the query that it is about.
#include "prover/gate.h"
#include "support/asker.h"

static const char LISTS[] = "data node { node next; };"
                            "pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y));";

static void a_refutation_is_of_its_own_query(void **state) {
  (void)state;
  Asker *asker = asker_new(LISTS);
  const Refutation *refutation =
      asker_expect(asker, PURPOSE_DECIDE, "x->node{y} * y->node{z} |- x->node{y}", VERDICT_INVALID)
          ->refutation;
  const Query query = asker->query;
  assert_true(refutation_is_of(refutation, &query, false));
  assert_false(refutation_is_of(refutation, &query, true)); // for there is a frame
  Query other = query;
  other.left = query.right;
  assert_false(refutation_is_of(refutation, &other, false));
  other = query;
  other.right = query.left;
  assert_false(refutation_is_of(refutation, &other, false));
  asker_free(asker);
}

static void a_framed_query_has_just_what_is_reported(void **state) {
  (void)state;
  Asker *asker = asker_new(LISTS);
  Arena *arena = asker->fixture->arena;
  const Outcome outcome = *asker_expect(
      asker, PURPOSE_ABDUCE, "x->node{y} * a->node{b} |- (exists u. x->node{u} * u->node{nil})",
      VERDICT_VALID);
  assert_true(framed_is_of(arena, &outcome, &asker->query, &outcome.missing));
  assert_false(framed_is_of(arena, &outcome, &asker->query, NULL));
  FrameCase *only = outcome.frames.at;
  const FrameCase found = *only;
  only->frame.atom_count = 0;
  assert_false(framed_is_of(arena, &outcome, &asker->query, &outcome.missing));
  *only = found;
  only->witnesses = (Term[]){term_var(VAR_NIL)};
  assert_false(framed_is_of(arena, &outcome, &asker->query, &outcome.missing));
  asker_free(asker);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_refutation_is_of_its_own_query),
                                     cmocka_unit_test(a_framed_query_has_just_what_is_reported)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
