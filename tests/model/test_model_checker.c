#include "support/workbench.h"

typedef struct Example {
  const char *text;
  Truth truth;
} Example;

static void check_all(const Example *examples, size_t count, uint64_t effort) {
  Bench bench = bench_new(STRUCTURES);
  for (size_t i = 0; i < count; i++) {
    const Truth truth = bench_evaluate(&bench, examples[i].text, effort);
    if (truth != examples[i].truth)
      fail_msg("%s gives %d", examples[i].text, truth);
  }
  bench_free(&bench);
}

#define CHECK(effort, ...)                                                                         \
  check_all((const Example[]){__VA_ARGS__},                                                        \
            sizeof((const Example[]){__VA_ARGS__}) / sizeof(Example), effort)

static void heaps_are_exact_and_separate(void **state) {
  (void)state;
  CHECK(AMPLE, {"x->node{y} * y->node{nil} |- ls(x,nil)", TRUTH_TRUE},
        {"x->node{y} * y->node{nil} |- ls(x,y)", TRUTH_FALSE},
        {"x->node{y} * y->node{nil} |- ls(x,nil) * ls(y,nil)", TRUTH_FALSE},
        {"x->node{y} * y->node{x} |- ls(x,x)", TRUTH_TRUE},
        {"x->node{y} * y->node{x} |- acyclic(x,x)", TRUTH_FALSE},
        {"x->node{y} |- emp \\/ ls(y,x) \\/ rev(x,y)", TRUTH_TRUE},
        {"x->node{x} |- endless(x)", TRUTH_FALSE},
        {"x->fork{nil,nil} |- (exists u. u->dnode{nil,nil})", TRUTH_FALSE});
}

static void existentials_that_no_cell_fixes(void **state) {
  (void)state;
  CHECK(AMPLE, {"x->node{y} |- (exists u,v. x->node{y} & u!=v & u!=x & v!=y & u!=nil)", TRUTH_TRUE},
        {"x->node{y} |- (exists u,v. x->node{y} & u!=v & (u=x | u=y) & v=x & u!=y)", TRUTH_FALSE},
        {"n=7 |- (exists a,b. n=3*a+5*b & a>=0 & b>=0)", TRUTH_FALSE},
        {"n=8 |- (exists a,b. n=3*a+5*b & a>=0 & b>=0)", TRUTH_TRUE},
        {"n=1 |- (exists a,b,c. a!=b & b!=c & a!=c & 0<=a & a<=n & 0<=b & b<=n & 0<=c & c<=n)",
         TRUTH_FALSE},
        {"n=2 |- (exists a. a>=0 & a<=n & a!=0 & a!=1 & a!=2)", TRUTH_FALSE},
        {"n=2 |- (exists a. a>=0 & a<=n & a!=0 & a!=2)", TRUTH_TRUE},
        {"n=-3 |- (exists a. 2*a>=n & a<=-2)", TRUTH_FALSE},
        {"n=-3 |- (exists a. 2*a<=n & a>=-2)", TRUTH_TRUE},
        {"n=18446744073709551616 |- (exists a. n=2*a & a>9223372036854775807)", TRUTH_TRUE});
}

static void quantified_pure_parts(void **state) {
  (void)state;
  CHECK(AMPLE, {"n=3 |- emp & (forall k. k<=n | k>=4)", TRUTH_TRUE},
        {"n=3 |- emp & (forall k. k<n | k>=4)", TRUTH_FALSE},
        {"x->node{y} |- x->node{y} & (forall u. u=x | u=y | u=nil)", TRUTH_FALSE},
        {"x->node{y} |- (exists v. x->node{y} & (forall u. u!=v | u=y))", TRUTH_TRUE});
}

static void without_excludes_cells(void **state) {
  (void)state;
  CHECK(AMPLE, {"x->node{y} * y->node{z} |- ls(x,z) without(z)", TRUTH_TRUE},
        {"x->node{y} * y->node{z} |- ls(x,z) without(y)", TRUTH_FALSE},
        {"x->node{y} * y->node{z} |- (exists u. ls(x,u) without(y) * ls(u,z))", TRUTH_TRUE},
        {"x->node{y} * y->node{z} |- (exists u. ls(x,z) without(u) & u=y)", TRUTH_FALSE},
        {"lsn(x,y,50) * lsn(y,z,50) |- (exists u. rev(x,u) without(y) * rev(u,z) without(y))",
         TRUTH_FALSE});
}

static void definitions_that_need_no_cell(void **state) {
  (void)state;
  CHECK(AMPLE, {"x->node{nil} |- idle(x)", TRUTH_TRUE}, {"x->node{x} |- idle(x)", TRUTH_FALSE},
        {"x!=nil |- idle(x)", TRUTH_FALSE}, {"lsn(x,y,6) |- path(x,y)", TRUTH_TRUE},
        {"lsn(x,y,6) |- path(y,x)", TRUTH_FALSE}, {"x!=y |- path(x,y)", TRUTH_FALSE},
        {"n=5000 |- even(n)", TRUTH_TRUE}, {"n=5001 |- even(n)", TRUTH_FALSE},
        {"n=-40 |- anyeven(n)", TRUTH_TRUE}, {"n=1 |- anyeven(n)", TRUTH_FALSE},
        {"x->node{x} |- (exists a,b. idle(x) & a>b & a+b<9)", TRUTH_FALSE},
        {"x->node{x} |- path(x,x) without(x)", TRUTH_FALSE},
        {"x->node{y} * y->node{nil} |- swaps(x,nil)", TRUTH_FALSE},
        {"x->node{y} |- swaps(y,x)", TRUTH_TRUE});
}

static void spent_effort_is_not_false(void **state) {
  (void)state;
  CHECK(1000, {"lsn(x,y,500) |- ls(x,y)", TRUTH_UNSETTLED},
        {"lsn(x,y,500) |- ls(x,z)", TRUTH_UNSETTLED}, {"n=5000 |- even(n)", TRUTH_UNSETTLED});
  CHECK(100000, {"n=2 |- square(n,0)", TRUTH_UNSETTLED});
}

// The efforts allow for linear work only.
static void long_lists_and_deep_trees(void **state) {
  (void)state;
  CHECK(8000000, {"lsn(x,y,60000) |- (exists n. revn(x,y,n) & n>5)", TRUTH_TRUE},
        {"tree(x,40000) |- tree(x,39999)", TRUTH_FALSE});
}

static void several_split_points(void **state) {
  (void)state;
  CHECK(2000000,
        {"lsn(x,y,1000) |- (exists u,v,w. ls(x,u) * ls(u,v) * ls(v,w) * ls(w,z))", TRUTH_FALSE},
        {"lsn(x,y,1000) |- (exists u,v. acyclic(x,u) * acyclic(u,v) * acyclic(v,z))", TRUTH_FALSE},
        {"lsn(x,y,1000) |- (exists u,v,w. rev(x,u) * ls(u,v) * rev(v,w) * ls(w,z))", TRUTH_FALSE},
        {"lsn(x,y,1000) |- (exists u,v,a,b,c. lsn(x,u,a) * lsn(u,v,b) * lsn(v,y,c) & a+b+c=999)",
         TRUTH_FALSE},
        {"dll(h,p,t,n,1000) |- (exists a,b,c,d. dllrev(h,p,a,b,300) * dll(b,a,c,d,300)"
         " * dllrev(d,c,t,n,400))",
         TRUTH_TRUE});
}

static void open_heaps_and_integer_addresses(void **state) {
  (void)state;
  const char *const scripts[] = {"(assert (not (sep (pto x 1) true)))",
                                 "(assert (not (sep (pto x 2) true)))", "(assert (not (pto x 1)))"};
  for (size_t i = 0; i < 3; i++) {
    Bench bench = bench_new("");
    Text script = {.arena = bench.arena};
    text_format(&script, "(declare-heap (Int Int)) (declare-const x Int) %s (check-sat)",
                scripts[i]);
    const Query query = fixture_smtlib(bench.fixture, text_string(&script));
    const Num one = num_of(1);
    const Cell cells[] = {{num_of(0), 0, &one}, {num_of(-4), 0, &one}};
    Num stack[] = {num_of(9), num_of(0)};
    const Model model = {2, 2, stack, .cells = cells};
    assert_int_equal(model_satisfies(bench.arena, bench.oracle, &bench.fixture->definitions, &model,
                                     query.right, query.right_count, &query.scope, AMPLE),
                     i == 0 ? TRUTH_TRUE : TRUTH_FALSE);
    stack[0] = num_of(-4); // now nil is allocated
    assert_null(model_refute(bench.arena, bench.oracle, &bench.fixture->definitions, &query, &model,
                             AMPLE));
    bench_free(&bench);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(heaps_are_exact_and_separate),
      cmocka_unit_test(existentials_that_no_cell_fixes),
      cmocka_unit_test(quantified_pure_parts),
      cmocka_unit_test(without_excludes_cells),
      cmocka_unit_test(definitions_that_need_no_cell),
      cmocka_unit_test(spent_effort_is_not_false),
      cmocka_unit_test(long_lists_and_deep_trees),
      cmocka_unit_test(several_split_points),
      cmocka_unit_test(open_heaps_and_integer_addresses),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
