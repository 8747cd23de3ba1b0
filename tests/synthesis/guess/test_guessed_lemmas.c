// The lemmas that the default synthesis finds.
#include "search/definitions.h"

static void finds(void **state, const char *query, const char *lemma) {
  assert_int_equal(proves(state, query)->statistics.z3_calls, 0);
  if (!asker_used(*state, ROLE_SYNTHESIZED, lemma))
    fail_msg("not used: %s", lemma);
}

static void the_papers_example_takes_its_three_lemmas(void **state) {
  const Outcome *outcome = proves(state, "dllrev(x,y,u,v,n) * dll(v,u,z,t,200) & n>=100"
                                         " |- (exists r. dll(x,y,r,z,n+199) * z->pair{r,t})");
  assert_true(asker_used(*state, ROLE_SYNTHESIZED, "dllrev(a,b,c,d,n) |- dll(a,b,c,d,n)"));
  assert_true(
      asker_used(*state, ROLE_SYNTHESIZED, "dll(a,b,c,d,n) * dll(d,c,e,f,m) |- dll(a,b,e,f,n+m)"));
  assert_true(asker_used(*state, ROLE_SYNTHESIZED,
                         "dll(a,b,c,d,n) & n>=2 |- (exists e. dll(a,b,e,c,n-1) * c->pair{e,d})"));
  for (LemmaKind kind = 0; kind < LEMMA_KIND_COUNT; kind++)
    assert_int_equal(outcome->statistics.used[kind], 1);
}

static void the_size_of_a_constant_costs_no_work(void **state) {
  const uint64_t small = proves(state, "dllrev(x,y,u,v,n) * dll(v,u,z,t,200) & n>=100"
                                       " |- (exists r. dll(x,y,r,z,n+199) * z->pair{r,t})")
                             ->statistics.ticks;
  prover_forget(((Asker *)*state)->prover);
  const uint64_t large = proves(state, "dllrev(x,y,u,v,n) * dll(v,u,z,t,200000) & n>=100000"
                                       " |- (exists r. dll(x,y,r,z,n+199999) * z->pair{r,t})")
                             ->statistics.ticks;
  assert_in_range(large, small - small / 20, small + small / 20);
}

static void a_split_is_at_any_index(void **state) {
  finds(state, "len(x,y,1000) |- (exists u. len(x,u,200) * len(u,y,800))",
        "len(a,b,n) & m>=0 & n>=m |- (exists c. len(a,c,m) * len(c,b,n-m))");
}

static void an_index_keeps_its_congruence(void **state) {
  proves(state, "fives(x,y,1000) |- (exists u. fives(x,u,205) * fives(u,y,795))");
  refutes(state, "fives(x,y,100) |- (exists u. fives(x,u,21) * fives(u,y,79))");
}

static void an_end_must_be_outside_an_acyclic_part(void **state) {
  finds(state, "path(x,y) * path(y,z) * z->node{w} |- path(x,z) * z->node{w}",
        "path(a,b) without(c) * path(b,c) |- path(a,c)");
}

static void bounds_may_widen(void **state) {
  finds(state, "bst(t,10,20) |- bst(t,0,100)", "bst(a,n,m) & n>=k & m<=l |- bst(a,k,l)");
}

// No two cells in a row are marked, and nor is the first.
static void a_precondition_may_be_a_disjunction(void **state) {
  (void)state;
  Asker *asker =
      asker_new("data step { int mark; step next; };"
                "pred rest(x,m) := x=nil & m=0 \\/ (exists u,k. x->step{0,u} * rest(u,k) & m=0)"
                "  \\/ (exists u. x->step{1,u} * rest(u,0) & m=1);"
                "pred trail(x,y,m) := x=y & m=1 \\/ (exists p,k. trail(x,p,k) * p->step{0,y} & m=0)"
                "  \\/ (exists p. trail(x,p,0) * p->step{1,y} & m=1);");
  asker_expect(asker, PURPOSE_DECIDE, "trail(x,y,m) * rest(y,0) |- rest(x,0)", VERDICT_VALID);
  assert_true(
      asker_used(asker, ROLE_SYNTHESIZED, "trail(a,b,n) * rest(b,m) & (n<=0 | m<=0) |- rest(a,0)"));
  asker_free(asker);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      ASKER_TEST(the_papers_example_takes_its_three_lemmas),
      ASKER_TEST(the_size_of_a_constant_costs_no_work),
      ASKER_TEST(a_split_is_at_any_index),
      ASKER_TEST(an_index_keeps_its_congruence),
      ASKER_TEST(an_end_must_be_outside_an_acyclic_part),
      ASKER_TEST(bounds_may_widen),
      cmocka_unit_test(a_precondition_may_be_a_disjunction),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
