// Counter-models with collections and integer addresses, and of recursion without cells.
#include "support/workbench.h"

enum { LITTLE = 20000, MORE = 600000 };

static int open_bench(void **state) {
  static Bench bench;
  bench = bench_new(STRUCTURES CONTENTS ARRAYS);
  *state = &bench;
  return 0;
}

static int close_bench(void **state) {
  bench_free(*state);
  return 0;
}

static Collection collection_of(const Bench *bench, const Model *model, const char *name) {
  return model_collection(model, num_of(bench_value(bench, model, name)));
}

static int64_t element_of(Collection collection, uint32_t index) {
  assert_true(index < collection.count);
  return index < collection.count ? num_small(collection.elements[index]) : 0;
}

static void contents_follow_the_match(void **state) {
  Bench *bench = *state;
  const Model *model = bench_expect(bench, "values(x,y,vs) |- values(x,y,rev(vs))", LITTLE, 2);
  const Collection vs = collection_of(bench, model, "vs");
  assert_int_equal(vs.count, 2);
  assert_int_not_equal(element_of(vs, 0), element_of(vs, 1));
  bench_expect(bench, "members(x,S) |- unique(x,S)", LITTLE, 2);
  model = bench_expect(bench, "members(x,S) |- members(x,S) & 4321 notin S", LITTLE, 1);
  assert_int_equal(element_of(collection_of(bench, model, "S"), 0), 4321);
  model = bench_expect(bench, "cells(x,y,F) |- cells(x,y,F) & y notin F", LITTLE, 1);
  assert_int_equal(element_of(collection_of(bench, model, "F"), 0), bench_value(bench, model, "y"));
  bench_expect(bench, "values(x,y,vs) |- (exists p,q. values(x,y,p+q) & sorted(p) & sorted(q))",
               MORE, 3);
}

static void free_collections_are_small(void **state) {
  Bench *bench = *state;
  const Model *model =
      bench_expect(bench, "emp & (A: bag<int>)<=B |- emp & disjoint(A,B-A)", LITTLE, 0);
  assert_int_equal(collection_of(bench, model, "A").count, 1);
  assert_int_equal(collection_of(bench, model, "B").count, 2);
  model = bench_expect(bench, "emp & size((S: set<int>))=9 & 5 in S |- false", MORE, 0);
  assert_int_equal(collection_of(bench, model, "S").count, 9);
  bench_expect(bench, "unique(x,S) & size(S)=3 |- false", MORE, 3);
  bench_expect(bench,
               "values(x,y,vs) & bag(vs)=bag{1,2,3,4,5,6,7,8,9} |- values(x,y,vs) & sorted(vs)",
               MORE, 9);
}

static void true_claims_stand(void **state) {
  const char *const valid[] = {
      "values(x,y,a) * values(y,z,b) |- values(x,z,a+b)",
      "unique(x,S) |- members(x,S)",
      "cells(x,y,F) * z->item{w,n} |- cells(x,y,F) * z->item{w,n} & z notin F",
      "emp & (A: set<int>)=A |- (exists B. A<=B & size(B)>=size(A)+7)",
      "block(a,n) * block(b,m) & n>=20 & m>=20 |- block(a,n) * block(b,m) & (a+n<=b | b+m<=a)",
      "block(a,12) |- block(a,12) & (nil<a | a+12<=nil)",
      "v->view{a,n,b} |- v->view{a,n,true} \\/ v->view{a,n,false}",
  };
  for (size_t i = 0; i < sizeof valid / sizeof *valid; i++)
    if (bench_refute(*state, valid[i], 200000))
      fail_msg("%s", valid[i]);
}

static void arrays_may_be_long_or_interleaved(void **state) {
  Bench *bench = *state;
  const Model *model = bench_expect(bench, "block(a,n) & n>0 |- block(a,n) & nil<a", LITTLE, 1);
  assert_int_equal(num_small(model->stack[0]), 0);
  assert_true(bench_value(bench, model, "a") < 0);
  bench_expect(bench, "block(a,5000) |- block(a,4999)", MORE, 5000);
  model = bench_expect(bench,
                       "block(a,700) * block(b,300) & a<b |- block(a,700) * block(b,300) & a+700<b",
                       MORE, 1000);
  assert_int_equal(bench_value(bench, model, "b") - bench_value(bench, model, "a"), 700);
  bench_expect(bench, "evens(a,20) * evens(b,20) & a<b & b<a+9 |- block(a,40)", MORE, 40);
  model = bench_expect(
      bench, "block(a,400) & 0<=i & i<=400 |- block(a,i) * a+i->word{_} * block(a+i+1,399-i)", MORE,
      400);
  assert_int_equal(bench_value(bench, model, "i"), 400);
}

static void locations_and_integer_addresses_are_apart(void **state) {
  bench_expect(*state, "v->view{a,1,b} * block(a,1) & a=nil+1 |- false", LITTLE, 2);
}

static void recursion_without_cells(void **state) {
  (void)state;
  Bench bench = bench_new(
      STRUCTURES
      "pred twice(n,m) := n=0 & m=0 \\/ twice(n-1,m-2) \\/ twice(n+1,m+2);"
      "pred stamps(n) := n=0 \\/ stamps(n-4) \\/ stamps(n-7);"
      "pred halves(x,y,d) := x=y & d=0 \\/ (exists u. halves(x,u,d-1) * halves(u,y,d-1));"
      "pred drifts(x,y,n) := x=y \\/ (exists u. x->node{u} * drifts(u,y,n)) \\/ drifts(x,y,n+1);");
  bench_expect(&bench, "twice(n,m) |- twice(m,n)", MORE, 0);
  assert_int_equal(bench_value(&bench, bench_expect(&bench, "n>=14 |- stamps(n)", MORE, 0), "n"),
                   17);
  bench_expect(&bench, "emp |- (exists d. halves(x,y,d))", MORE, 0);
  bench_expect(&bench, "x->node{y} |- (exists d. halves(x,x,d))", MORE, 1);
  bench_expect(&bench, "ls(x,y) * ls(y,z) |- drifts(x,y,n)", MORE, 1);
  assert_null(bench_refute(&bench, "ls(x,y) |- drifts(x,y,n)", 100000));
  assert_null(bench_refute(&bench, "halves(x,y,d) |- halves(x,y,d+1)", 100000));
  bench_free(&bench);
}

static void contents_that_double_stay_within_the_effort(void **state) {
  (void)state;
  Bench bench = bench_new(
      STRUCTURES
      "pred echo(x,vs) := x=nil & vs=[1] \\/ (exists u,ws. x->node{u} * echo(u,ws) & vs=ws+ws);"
      "pred down(x,vs) := x=nil \\/ (exists u. x->node{u} * down(u,vs+vs+[1]));"
      "pred less(x,S) := x=nil & S={1} \\/ (exists u,T,k. x->node{u} * less(u,T) & "
      "S=(T-{k})+(T-{k+1}));");
  const char *const valid[] = {"echo(x,vs) |- echo(x,vs)",
                               "lsn(x,nil,70) |- (exists vs. echo(x,vs) & 1 in vs)",
                               "down(x,vs) |- down(x,vs)", "less(x,S) |- less(x,S)"};
  for (size_t i = 0; i < sizeof valid / sizeof *valid; i++) {
    const uint64_t start = bench.fixture->budget.ticks;
    assert_null(bench_refute(&bench, valid[i], 2 * (uint64_t)MORE));
    assert_in_range(bench.fixture->budget.ticks - start, 0, 8 * MORE);
  }
  bench_expect(&bench, "echo(x,vs) |- echo(x,vs) & size(vs)<9", MORE, 4);
  bench_free(&bench);
}

static void a_pointer_never_aliases_a_cell_of_another_record(void **state) {
  (void)state;
  Bench bench = bench_new("data box { lid top; }; data lid { int size; };"
                          "pred packed(x,y) := exists w. x->box{y} * w->lid{0} & w!=y;");
  assert_null(bench_refute(&bench, "packed(x,y) |- packed(x,y) without(y)", LITTLE));
  bench_expect(&bench, "packed(x,y) |- packed(x,y) without(z)", LITTLE, 2);
  bench_free(&bench);
}

static void a_model_extends_to_bystanders(void **state) {
  Bench *bench = *state;
  // The first two atoms of each side are the core.
  const Query whole = fixture_query(
      bench->fixture,
      "values(x,nil,vs) * block(a,2) * cells(u,w,F) * w->item{nil,0} * block(b,3)"
      " |- values(x,nil,rev(vs)) * block(a,2) * cells(u,w,F) * w->item{nil,0} * block(b,3)");
  Heap left = *whole.left, right = *whole.right, bystanders = *whole.left;
  left.atom_count = right.atom_count = 2;
  bystanders.atoms += 2;
  bystanders.atom_count -= 2;
  const Query core = {1, 1, &left, &right, whole.scope};
  const Refutation *small =
      finder_refute(bench->finder, bench->arena, &(FinderTask){&core, LITTLE, .shrink = true});
  assert_non_null(small);
  const Refutation *large =
      finder_extend(bench->finder, bench->arena, &whole, small, &bystanders, LITTLE);
  assert_non_null(large);
  assert_int_equal(refutation_model(large)->cell_count, 8);
  bystanders.pure = pure_bool(false);
  assert_null(finder_extend(bench->finder, bench->arena, &whole, small, &bystanders, LITTLE));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(contents_follow_the_match),
      cmocka_unit_test(free_collections_are_small),
      cmocka_unit_test(true_claims_stand),
      cmocka_unit_test(arrays_may_be_long_or_interleaved),
      cmocka_unit_test(locations_and_integer_addresses_are_apart),
      cmocka_unit_test(recursion_without_cells),
      cmocka_unit_test(contents_that_double_stay_within_the_effort),
      cmocka_unit_test(a_pointer_never_aliases_a_cell_of_another_record),
      cmocka_unit_test(a_model_extends_to_bystanders),
  };
  return cmocka_run_group_tests(tests, open_bench, close_bench);
}
