#include "analysis/harness.h"

#define NODE "data node { node next; node prev; int val; };"

// `inside` and `outside` list the parameters by position, as digits.
typedef struct Expected {
  const char *pure, *inside, *outside;
} Expected;

static void expect_positions(const Var *vars, uint32_t count, const char *digits) {
  char found[16] = {0};
  for (uint32_t i = 0; i < count; i++)
    found[i] = (char)('0' + var_index(vars[i]));
  assert_string_equal(found, digits);
}

static Entailment call_with(Harness *h, const char *call, const char *pure) {
  Text text = {.arena = h->arena};
  text_format(&text, "%s & (%s) |- false", call, pure);
  return fixture_entailment(h->fixture, text_string(&text));
}

// A formula may lose its call when it is read, so `false` is set apart.
static void expect_summary(Harness *h, const Summary *summary, const char *call, Expected wanted) {
  assert_non_null(summary);
  if (strcmp(wanted.pure, "false") == 0) {
    assert_int_equal(summary->pure->kind, PURE_FALSE);
    return;
  }
  expect_positions(summary->inside, summary->inside_count, wanted.inside);
  expect_positions(summary->outside, summary->outside_count, wanted.outside);
  const Heap stated = call_with(h, call, wanted.pure).left;
  Summary places = *summary;
  places.pure = pure_bool(true);
  Solver *solver = solver_new(h->arena, h->oracle);
  solver_assume(solver, summary_at(h->arena, &places, stated.atoms, 0));
  const Pure *found = summary_at(h->arena, summary, stated.atoms, 0);
  if (solver_admits(solver, pure_and(h->arena, found, pure_not(h->arena, stated.pure))))
    fail_msg("the summary of %s does not imply %s", call, wanted.pure);
  if (solver_admits(solver, pure_and(h->arena, stated.pure, pure_not(h->arena, found))))
    fail_msg("the summary of %s says more than %s", call, wanted.pure);
}

static const Summary *standing_of(Harness *h, const char *call) {
  const Heap heap = call_with(h, call, "true").left;
  const uint64_t calls = oracle_calls(h->oracle);
  analysis_prepare(h->analysis, &heap);
  assert_int_equal(oracle_calls(h->oracle), calls);
  return theory_standing(h->theory, heap.atoms->symbol);
}

static void expect_standing(const char *definitions, const char *call, Expected wanted) {
  Harness h = harness_new(definitions);
  expect_summary(&h, standing_of(&h, call), call, wanted);
  harness_free(&h);
}

static void expect_case(const char *definitions, const char *call, uint32_t index,
                        Expected wanted) {
  Harness h = harness_new(definitions);
  const uint32_t predicate = call_with(&h, call, "true").left.atoms->symbol;
  const uint32_t number = analysis_case_invariant(h.analysis, predicate);
  assert_int_equal(oracle_calls(h.oracle), 0);
  assert_int_not_equal(number, NO_INVARIANT);
  assert_int_equal(analysis_case_invariant(h.analysis, predicate), number);
  const Invariant *invariant = theory_invariant(h.theory, number);
  assert_int_equal(invariant->summary_count,
                   h.fixture->definitions.predicates.at[predicate].case_count);
  expect_summary(&h, &invariant->summaries[index], call, wanted);
  harness_free(&h);
}

static const char segments[] =
    NODE "pred ls(x,y) := x=y \\/ (exists u. x->node{next:u} * ls(u,y));"
         "pred als(x,y) := x=y \\/ (exists u. x->node{next:u} * als(u,y) & x!=y);"
         "pred dll(h,p,t,n,k) := h->node{n,p,_} & h=t & k=1"
         "  \\/ (exists u. h->node{u,p,_} * dll(u,h,t,n,k-1));"
         "pred edll(h,p,t,n,k) := h=n & p=t & k=0"
         "  \\/ (exists u. h->node{u,p,_} * edll(u,h,t,n,k-1));"
         "pred sorted(x,a,y,b) := x=y & a=b"
         "  \\/ (exists u,c. x->node{u,_,a} * sorted(u,c,y,b) & a>c+1);";

static void parameters_inside_and_outside(void **state) {
  (void)state;
  expect_standing(segments, "ls(x,y)", (Expected){"true", "", ""});
  expect_standing(segments, "als(x,y)", (Expected){"true", "", "2"});
  expect_standing(segments, "dll(h,p,t,n,k)", (Expected){"k>=1", "13", ""});
  expect_standing(NODE "pred p(x,z) := x=nil \\/ (exists u. x->node{next:u} without(z) * p(u,z));",
                  "p(x,z)", (Expected){"true", "", "2"});
  expect_standing(NODE "pred q(x) := x->node{} \\/ x=nil; pred p(x,z) := q(x) without(z);",
                  "p(x,z)", (Expected){"true", "", "2"});
}

static void facts_about_collections(void **state) {
  (void)state;
  expect_standing(NODE "pred p(x,n,s) := x=nil & n=1 & s=[]"
                       "  \\/ (exists u,e,t. x->node{u,_,e} * p(u,n-1,t) & s=t+[e]);",
                  "p(x,n,s)", (Expected){"size(s)=n-1", "", ""});
  expect_standing(NODE "pred p(x,lo,s) := x=nil & s=[]"
                       "  \\/ (exists u,e,t. x->node{u,_,e} * p(u,e,t) & lo<=e & s=[e]+t);",
                  "p(x,lo,s)", (Expected){"sorted(s) & (forall k in s. lo<=k)", "", ""});
  expect_standing(NODE "pred p(x,S) := x=nil & S={}"
                       "  \\/ (exists u,e,T. x->node{u,_,e} * p(u,T) & e>=10 & S=T+{e});",
                  "p(x,S)", (Expected){"forall k in S. k>=10", "", ""});
  expect_standing(NODE "pred p(x,n,S) := x=nil & n=0 & S={}"
                       "  \\/ (exists u,e,T. x->node{u,_,e} * p(u,n-1,T) & S=T+{e});",
                  "p(x,n,S)", (Expected){"size(S)<=n", "", ""});
}

static void collections_by_case_and_of_addresses(void **state) {
  (void)state;
  static const char cells[] = NODE "pred p(x,y,A) := x=y & A={}"
                                   "  \\/ (exists u,B. x->node{next:u} * p(u,y,B) & A=B+{x});";
  expect_standing(cells, "p(x,y,A)", (Expected){"true", "3", ""});
  expect_case(cells, "p(x,y,A)", 1, (Expected){"x in A", "13", ""});
}

static void an_amount_is_bounded_by_a_distance(void **state) {
  (void)state;
  expect_case(NODE "pred p(x,from,to,sum) := x=nil & sum=0"
                   "  \\/ (exists u,e. x->node{u,_,e} * p(u,from+e,to,sum-e) & e>0 & from+e<=to);",
              "p(x,from,to,sum)", 1, (Expected){"sum>=1 & sum<=to-from", "1", ""});
}

static void comparisons_of_locations(void **state) {
  (void)state;
  expect_standing(NODE "pred p(x,y,z,w) := x=y & z=nil & w!=x & w!=nil \\/ p(y,x,z,w);",
                  "p(x,y,z,w)", (Expected){"x=y & z=nil & w!=x & w!=nil", "", "1234"});
  expect_standing(NODE "pred p(x,y) := x->node{} * y->node{} \\/ p(y,x);", "p(x,y)",
                  (Expected){"x!=y", "12", ""});
}

static void equations_and_bounds(void **state) {
  (void)state;
  expect_standing(segments, "sorted(x,a,y,b)", (Expected){"a>=b", "", ""});
  expect_standing(NODE "pred bst(t,lo,hi) := t=nil & lo<=hi"
                       "  \\/ (exists l,r,k. t->node{l,r,k} * bst(l,lo,k) * bst(r,k,hi));",
                  "bst(t,lo,hi)", (Expected){"lo<=hi", "", ""});
  expect_standing(NODE "pred sum(x,n,s) := x=nil & n=0 & s=0"
                       "  \\/ (exists u,v. x->node{u,_,v} * sum(u,n-1,s-v) & v>=1);",
                  "sum(x,n,s)", (Expected){"n>=0 & s>=n", "", ""});
  expect_standing(NODE "pred t(x,inner,leaves) := x->node{nil,nil,_} & inner=0 & leaves=1 \\/"
                       "  (exists l,r,a,b. x->node{l,r,_} * t(l,a,b) * t(r,inner-a-1,leaves-b));",
                  "t(x,i,l)", (Expected){"i>=0 & l=i+1", "1", ""});
  expect_standing("pred p(a,b,c) := a=0 & b=0 & c=0 \\/ p(a-1,b,c-1) \\/ p(a,b-1,c-1);", "p(a,b,c)",
                  (Expected){"c=a+b & a>=0 & b>=0", "", ""});
}

static void bounds_on_more_than_a_difference(void **state) {
  (void)state;
  expect_standing("pred p(a,b,n) := a+b<=n \\/ p(a-1,b,n-1);", "p(a,b,n)",
                  (Expected){"a+b<=n", "", ""});
  expect_standing(
      "pred p(a,b,n) := a=0 & b=0 & n=0 \\/ p(a-1,b,n-1) \\/ p(a,b-1,n-1) \\/ p(a,b,n-1);",
      "p(a,b,n)", (Expected){"a>=0 & b>=0 & a+b<=n", "", ""});
  expect_standing("pred p(n,lo,hi) := n=0 & lo=hi \\/ (exists k. p(n-1,k,hi) & lo<k);",
                  "p(n,lo,hi)", (Expected){"n>=0 & lo+n<=hi", "", ""});
}

static void bounds_that_grow_with_a_size(void **state) {
  (void)state;
  expect_standing(NODE "pred b(t,lo,hi,n) := t=nil & n=0 & lo<hi"
                       "  \\/ (exists l,r,k,a. t->node{l,r,k} * b(l,lo,k,a) * b(r,k,hi,n-a-1));",
                  "b(t,lo,hi,n)", (Expected){"n>=0 & n<hi-lo", "", ""});
  expect_standing("pred p(n,s) := n=0 & s=0 \\/ (exists k. p(n-1,s-k) & 2<=k & k<=9);", "p(n,s)",
                  (Expected){"2*n<=s & s<=9*n", "", ""});
  expect_standing("pred p(n,lo,hi) := n=1 & lo=hi \\/ (exists k. p(n-1,k,hi) & lo+3<=k);",
                  "p(n,lo,hi)", (Expected){"n>=1 & hi-lo>=3*n-3", "", ""});
}

static void bounds_survive_widening(void **state) {
  (void)state;
  expect_standing("pred p(n) := n=0 \\/ p(n-1) & n<=1000;", "p(n)",
                  (Expected){"0<=n & n<=1000", "", ""});
  expect_standing("pred p(n) := n=9 \\/ n=7 \\/ n=5 \\/ n=4 \\/ p(n-1);", "p(n)",
                  (Expected){"n>=4", "", ""});
  expect_standing("pred p(n) := (n=3 | n=-8 | 5<=n & n<=70) \\/ p(n);", "p(n)",
                  (Expected){"-8<=n & n<=70", "", ""});
  expect_standing("pred p(n) := n>=-100000000000000000000000 & n<=5 \\/ p(n-1);", "p(n)",
                  (Expected){"n>=-100000000000000000000000", "", ""});
}

static void congruences(void **state) {
  (void)state;
  expect_standing("pred p(n) := n=2 \\/ p(n-5);", "p(n)",
                  (Expected){"n>=2 & (exists k. n=5*k+2)", "", ""});
  expect_standing("pred p(a,b) := a=b \\/ p(a-6,b) \\/ p(a,b+4);", "p(a,b)",
                  (Expected){"a>=b & (exists k. a=b+2*k)", "", ""});
}

static const char parity[] =
    NODE "pred even(x,n) := x=nil & n=0 \\/ (exists u. x->node{next:u} * odd(u,n-1));"
         "pred odd(x,n) := (exists u. x->node{next:u} * even(u,n-1));"
         "pred two(x,y,n) := (exists k. odd(x,k) * odd(y,n-k));";

static void mutual_recursion_and_callees(void **state) {
  (void)state;
  expect_standing(parity, "even(x,n)", (Expected){"n>=0 & (exists k. n=2*k)", "", ""});
  expect_standing(parity, "odd(x,n)", (Expected){"n>=1 & (exists k. n=2*k+1)", "1", ""});
  expect_standing(parity, "two(x,y,n)", (Expected){"x!=y & n>=2 & (exists k. n=2*k)", "12", ""});
}

static void no_model_at_all(void **state) {
  (void)state;
  const Expected none = {"false", "", ""};
  expect_standing(NODE "pred p(x) := (exists u. x->node{next:u} * p(u));", "p(x)", none);
  expect_standing(NODE "pred q(x) := x->node{}; pred p(x) := q(x) * q(x) \\/ p(x);", "p(x)", none);
  expect_standing("pred q(n) := n=0 \\/ q(n-2); pred p(n) := q(n) * q(n+1);", "p(n)", none);
}

static void summaries_of_cases(void **state) {
  (void)state;
  expect_case(segments, "als(x,y)", 0, (Expected){"x=y", "", "12"});
  expect_case(segments, "als(x,y)", 1, (Expected){"true", "1", "2"});
  expect_case(segments, "edll(h,p,t,n,k)", 0, (Expected){"h=n & p=t & k=0", "", "1234"});
  expect_case(segments, "edll(h,p,t,n,k)", 1, (Expected){"k>=1", "13", ""});
  expect_case(segments, "dll(h,p,t,n,k)", 1, (Expected){"k>=2 & h!=t", "13", ""});
  expect_case(segments, "sorted(x,a,y,b)", 1, (Expected){"a>=b+2", "1", ""});
  expect_case(parity, "even(x,n)", 1, (Expected){"n>=2 & (exists k. n=2*k)", "1", ""});
  expect_case("pred p(n) := n=0 \\/ p(n-1) & n<0 \\/ p(n-1);", "p(n)", 1,
              (Expected){"false", "", ""});
}

static void implied_facts_are_dropped(void **state) {
  (void)state;
  Harness h = harness_new(segments);
  assert_int_equal(pure_conjunct_count(standing_of(&h, "dll(h,p,t,n,k)")->pure), 1);
  fixture_define(h.fixture, "pred p(a,b,c) := a=0 & b=0 & c=0 \\/ p(a-1,b-1,c-1) \\/ p(a,b-1,c-1)"
                            "  \\/ p(a,b,c-1);");
  assert_int_equal(pure_conjunct_count(standing_of(&h, "p(a,b,c)")->pure), 3);
  harness_free(&h);
}

static uint64_t ticks_for(const char *definitions) {
  Harness h = harness_new(definitions);
  const uint64_t before = h.fixture->budget.ticks;
  analysis_case_invariant(h.analysis, 0);
  const uint64_t ticks = h.fixture->budget.ticks - before;
  harness_free(&h);
  return ticks;
}

static void work_grows_only_with_the_digits_of_constants(void **state) {
  (void)state;
  const uint64_t small = ticks_for("pred p(n) := n=10 \\/ p(n-10) & n<=100;");
  const uint64_t large = ticks_for("pred p(n) := n=1000000 \\/ p(n-1000000) & n<=1000000000000;");
  assert_true(large <= 6 * small);
}

static void integer_addresses(void **state) {
  (void)state;
  Harness h = harness_new("");
  const Query query = fixture_smtlib(
      h.fixture, "(declare-heap (Int Int))"
                 "(define-fun-rec ls ((x Int) (y Int)) Bool (and (distinct x y) (or (pto x y)"
                 "  (exists ((u Int)) (sep (pto x u) (ls u y))))))"
                 "(declare-const a Int) (assert (ls a 7)) (check-sat)");
  analysis_prepare(h.analysis, query.left);
  const Summary *summary = theory_standing(h.theory, fixture_predicate(h.fixture, "ls"));
  expect_positions(summary->inside, summary->inside_count, "1");
  expect_positions(summary->outside, summary->outside_count, "2");
  harness_free(&h);
}

// Too many splits for summaries of cases, and too many parameters to compare each two.
static void large_definitions_get_weaker_invariants(void **state) {
  (void)state;
  Harness h = harness_new(NODE);
  Text text = {.arena = h.arena};
  text_add(&text, "pred bush(x) := x->node{} \\/ (exists u0");
  for (uint32_t i = 1; i < 40; i++)
    text_format(&text, ",u%u", i);
  text_add(&text, ". x->node{}");
  for (uint32_t i = 0; i < 40; i++)
    text_format(&text, " * bush(u%u)", i);
  text_add(&text, "); pred wide(x");
  for (uint32_t i = 0; i < 300; i++)
    text_format(&text, ",y%u,n%u", i, i);
  text_add(&text, ") := bush(x)");
  for (uint32_t i = 0; i < 300; i++)
    text_format(&text, " & y%u!=x & n%u>=0", i, i);
  text_add(&text, ";");
  fixture_define(h.fixture, text_string(&text));
  assert_int_equal(analysis_case_invariant(h.analysis, 0), NO_INVARIANT);
  assert_int_equal(theory_standing(h.theory, 0)->inside_count, 1);
  assert_int_not_equal(analysis_case_invariant(h.analysis, 1), NO_INVARIANT);
  assert_int_equal(theory_standing(h.theory, 1)->inside_count, 1);
  harness_free(&h);
}

static void analyse_all(void *context) {
  Harness *h = context;
  for (uint32_t i = h->fixture->definitions.predicates.len; i-- > 0;) {
    analysis_profile(h->analysis, i);
    analysis_case_invariant(h->analysis, i);
  }
}

// Halts at each of the first ticks in turn, and then asks again.
static void a_halt_leaves_the_analysis_usable(void **state) {
  (void)state;
  Halt halt = HALT_INTERRUPTED;
  for (uint64_t delay = 1; halt != HALT_NONE; delay += 1 + delay / 8) {
    Harness h = harness_new(parity);
    Budget *budget = &h.fixture->budget;
    budget->next_poll = budget->ticks + delay;
    budget->cancelled = true;
    halt = budget_guard(budget, analyse_all, &h);
    budget->cancelled = false;
    assert_int_equal(oracle_set_mode(h.oracle, ORACLE_LAST_RESORT), ORACLE_LAST_RESORT);
    analyse_all(&h);
    const Summary *summary = standing_of(&h, "two(x,y,n)");
    assert_int_equal(summary->inside_count, 2);
    assert_int_equal(pure_conjunct_count(summary->pure), 3);
    assert_int_equal(analysis_profile(h.analysis, 2)->least_cells, 2);
    harness_free(&h);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(parameters_inside_and_outside),
      cmocka_unit_test(comparisons_of_locations),
      cmocka_unit_test(facts_about_collections),
      cmocka_unit_test(collections_by_case_and_of_addresses),
      cmocka_unit_test(an_amount_is_bounded_by_a_distance),
      cmocka_unit_test(equations_and_bounds),
      cmocka_unit_test(bounds_on_more_than_a_difference),
      cmocka_unit_test(bounds_that_grow_with_a_size),
      cmocka_unit_test(bounds_survive_widening),
      cmocka_unit_test(congruences),
      cmocka_unit_test(mutual_recursion_and_callees),
      cmocka_unit_test(no_model_at_all),
      cmocka_unit_test(summaries_of_cases),
      cmocka_unit_test(implied_facts_are_dropped),
      cmocka_unit_test(work_grows_only_with_the_digits_of_constants),
      cmocka_unit_test(integer_addresses),
      cmocka_unit_test(large_definitions_get_weaker_invariants),
      cmocka_unit_test(a_halt_leaves_the_analysis_usable),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
