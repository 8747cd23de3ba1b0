// The lemmas that the default synthesis finds about sets, bags and sequences.
#include "support/asker.h"

static int open_asker(void **state) {
  *state = asker_new(
      "data link { link to; int it; }; data fork { fork l; int it; fork r; };"
      "pred row(p,q,s) := p=q & s=[] \\/ (exists r,e,t. p->link{r,e} * row(r,q,t) & s=[e]+t);"
      "pred wor(p,q,s) := p=q & s=[] \\/ (exists r,e,t. wor(p,r,t) * r->link{q,e} & s=[e]+t);"
      "pred onto(p,a,s) := p=nil & s=a \\/ (exists r,e. p->link{r,e} * onto(r,[e]+a,s));"
      "pred lot(p,q,B) := p=q & B=bag{} \\/ (exists r,e,C. p->link{r,e} * lot(r,q,C) & B=C+bag{e});"
      "pred once(p,q,S) := p=q & S={} \\/ (exists r,e. p->link{r,e} * once(r,q,S-{e}) & e in S);"
      "pred up(p,q,B) := p=q & B=bag{}"
      "  \\/ (exists r,e,C. p->link{r,e} * up(r,q,C) & B=C+bag{e} & (forall k in C. e<=k));"
      "pred cap(p,q,m) := p=q \\/ (exists r,e. p->link{r,e} * cap(r,q,m) & e<=m);"
      "pred len(p,q,n) := p=q & n=0 \\/ (exists r. p->link{r,_} * len(r,q,n-1));"
      "pred tree(t,s) := t=nil & s=[]"
      "  \\/ (exists l,e,r,a,b. t->fork{l,e,r} * tree(l,a) * tree(r,b) & s=a+[e]+b);"
      "pred gap(t,h,x,y) := t=h & x=[] & y=[]"
      "  \\/ (exists l,e,r,a,b. t->fork{l,e,r} * gap(l,h,x,a) * tree(r,b) & y=a+[e]+b)"
      "  \\/ (exists l,e,r,a,b. t->fork{l,e,r} * tree(l,a) * gap(r,h,b,y) & x=a+[e]+b);");
  return 0;
}

static int close_asker(void **state) {
  asker_free(*state);
  return 0;
}

static uint64_t finds(void **state, const char *query, const char *lemma) {
  prover_forget(((Asker *)*state)->prover);
  const Outcome *outcome = asker_expect(*state, PURPOSE_DECIDE, query, VERDICT_VALID);
  assert_int_equal(outcome->statistics.z3_calls, 0);
  if (!asker_used(*state, ROLE_SYNTHESIZED, lemma))
    fail_msg("not used: %s", lemma);
  return outcome->statistics.ticks;
}

static void a_collection_is_a_term_over_the_left_side(void **state) {
  finds(state, "row(x,y,s) * row(y,z,t) |- row(x,z,s+t)",
        "row(a,b,A) * row(b,c,B) |- row(a,c,A+B)");
  finds(state, "wor(x,y,s) |- row(x,y,rev(s))", "wor(a,b,A) |- row(a,b,rev(A))");
  finds(state, "row(x,y,s) |- lot(x,y,bag(s))", "row(a,b,A) |- lot(a,b,bag(A))");
  finds(state, "gap(t,h,x,y) * tree(h,s) |- tree(t,x+s+y)",
        "gap(a,b,A,B) * tree(b,C) |- tree(a,A+C+B)");
}

static void an_accumulator_stays_free(void **state) {
  finds(state, "row(x,nil,s) |- onto(x,[],rev(s))", "row(a,nil,A) |- onto(a,B,rev(A)+B)");
}

static void what_elements_need_is_asked_of_all(void **state) {
  finds(state, "once(x,y,A) * once(y,z,B) & disjoint(A,B) |- once(x,z,A+B)",
        "once(a,b,A) * once(b,c,B) & disjoint(A,B) |- once(a,c,A+B)");
  finds(state, "row(x,y,s) & sorted(s) |- up(x,y,bag(s))",
        "row(a,b,A) & sorted(A) |- up(a,b,bag(A))");
  finds(state, "row(x,y,s) & distinct(s) |- once(x,y,set(s))",
        "row(a,b,A) & distinct(A) |- once(a,b,set(A))");
  finds(state, "lot(x,y,B) & (forall k in B. k<9) |- cap(x,y,9)",
        "lot(a,b,A) & (forall k in A. n>=k) |- cap(a,b,n)");
  finds(state, "up(x,y,A) * up(y,z,B) & (forall k in A. k<0) & (forall k in B. k>0) |- up(x,z,A+B)",
        "up(a,b,A) * up(b,c,B) & (forall k in A. (forall k1 in B. k1>=k)) |- up(a,c,A+B)");
}

static void a_size_costs_the_same_however_large(void **state) {
  static const char lemma[] = "row(a,b,A) & size(A)=n |- len(a,b,n)";
  const uint64_t small = finds(state, "row(x,y,s) & size(s)=50 |- len(x,y,50)", lemma);
  const uint64_t large = finds(state, "row(x,y,s) & size(s)=1000000 |- len(x,y,1000000)", lemma);
  assert_true(large <= small + small / 10);
}

static void an_output_is_joined_to_the_left_side(void **state) {
  finds(state, "up(x,y,B) |- (exists s. row(x,y,s) & sorted(s) & bag(s)=B)",
        "up(a,b,A) |- (exists B. row(a,b,B) & A=bag(B) & sorted(B))");
  finds(state, "row(x,y,s) & s!=[] |- (exists m,e,t. row(x,m,t) * m->link{y,e})",
        "row(a,b,A) & A!=[] |- (exists c,B,n. row(a,c,B) * c->link{b,n} & A=B+[n])");
}

static void a_split_is_at_any_cut_or_at_a_member(void **state) {
  finds(state, "row(x,y,s+t) |- (exists m. row(x,m,s) * row(m,y,t))",
        "row(a,b,A+B) |- (exists c. row(a,c,A) * row(c,b,B))");
  finds(state, "lot(x,y,B) & e in B |- (exists m,n,A,C. lot(x,m,A) * m->link{n,e} * lot(n,y,C))",
        "lot(a,b,A) & n in A |- "
        "(exists c,B,d,C. lot(a,c,B) * lot(d,b,C) * c->link{d,n} & A=B+C+bag{n})");
  asker_expect(*state, PURPOSE_DECIDE, "lot(x,y,A+B) |- (exists m. lot(x,m,A) * lot(m,y,B))",
               VERDICT_INVALID);
}

#define CONTENTS_TEST(test) cmocka_unit_test_setup_teardown(test, open_asker, close_asker)

int main(void) {
  const struct CMUnitTest tests[] = {
      CONTENTS_TEST(a_collection_is_a_term_over_the_left_side),
      CONTENTS_TEST(an_accumulator_stays_free),
      CONTENTS_TEST(what_elements_need_is_asked_of_all),
      CONTENTS_TEST(a_size_costs_the_same_however_large),
      CONTENTS_TEST(an_output_is_joined_to_the_left_side),
      CONTENTS_TEST(a_split_is_at_any_cut_or_at_a_member),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
