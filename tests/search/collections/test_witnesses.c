// Existential collections that no match fixes. No lemma is synthesized here.
#include "support/asker.h"

static int open_asker(void **state) {
  Asker *asker = asker_new(
      "data link { link to; int it; };"
      "pred cells(p,A) := p=nil & A={} \\/ (exists q,B. p->link{q,_} * cells(q,B) & A=B+{p});");
  asker->synthesis = SYNTHESIS_NONE;
  *state = asker;
  return 0;
}

static int close_asker(void **state) {
  asker_free(*state);
  return 0;
}

static void expect(void **state, const char *query, Verdict verdict) {
  assert_int_equal(asker_expect(*state, PURPOSE_DECIDE, query, verdict)->statistics.z3_calls, 0);
}

static void a_sequence_is_cut_where_the_facts_spell_it_out(void **state) {
  expect(state,
         "s=a+[7]+b & sorted(a) & 3 notin b |- (exists x,y. s=x+[7]+y & sorted(x) & 3 notin y)",
         VERDICT_VALID);
}

static void a_sequence_is_cut_at_an_end_a_size_or_a_member(void **state) {
  expect(state, "sorted(s) & s!=[] |- (exists e,t. s=t+[e] & (forall k in t. k<=e))",
         VERDICT_VALID);
  expect(state,
         "sorted(s) & size(s)>=40 |- (exists x,y. s=x+y & size(x)=40 & sorted(x) & sorted(y))",
         VERDICT_VALID);
  expect(state, "sorted(s) & e in s |- (exists x,y. s=x+[e]+y & (forall k in y. e<=k))",
         VERDICT_VALID);
  expect(state, "sorted(s) & size(s)=1 |- (exists e,f,t. s=t+[e,f])", VERDICT_INVALID);
}

static void a_set_or_a_bag_is_what_the_other_parts_leave(void **state) {
  expect(state, "B=C+bag{1,2} & distinct(B) |- (exists D. B=D+bag{2} & 2 notin D)", VERDICT_VALID);
  expect(state, "S<={1,2} |- (exists T. T-{3}=S & 3 in T)", VERDICT_VALID);
}

static void a_set_of_addresses_says_where_a_cell_is(void **state) {
  expect(state,
         "p->link{q,e} * cells(q,A) & x in A+{p} & x notin A"
         " |- (exists n,k. x->link{n,k} * cells(n,A))",
         VERDICT_VALID);
}

#define WITNESS_TEST(test) cmocka_unit_test_setup_teardown(test, open_asker, close_asker)

int main(void) {
  const struct CMUnitTest tests[] = {
      WITNESS_TEST(a_sequence_is_cut_where_the_facts_spell_it_out),
      WITNESS_TEST(a_sequence_is_cut_at_an_end_a_size_or_a_member),
      WITNESS_TEST(a_set_or_a_bag_is_what_the_other_parts_leave),
      WITNESS_TEST(a_set_of_addresses_says_where_a_cell_is),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
