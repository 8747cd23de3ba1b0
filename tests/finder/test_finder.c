#include "support/workbench.h"

#define PRUNING_EFFORT ((uint64_t)5000)

static int open_bench(void **state) {
  static Bench bench;
  bench = bench_new(STRUCTURES);
  *state = &bench;
  return 0;
}

static int close_bench(void **state) {
  bench_free(*state);
  return 0;
}

static void common_faults_fall_to_little_effort(void **state) {
  bench_expect(*state, "ls(x,y) |- x->node{y}", PRUNING_EFFORT, 0);
  bench_expect(*state, "ls(x,y) |- emp", PRUNING_EFFORT, 1);
  bench_expect(*state, "ls(x,y) |- emp \\/ x->node{y}", PRUNING_EFFORT, 2);
  bench_expect(*state, "x->node{y} |- acyclic(x,y)", PRUNING_EFFORT, 1);
  bench_expect(*state, "acyclic(x,y) * acyclic(y,z) |- acyclic(x,z)", PRUNING_EFFORT, 2);
  bench_expect(*state, "ls(x,y) * ls(y,z) |- ls(x,z) without(w)", PRUNING_EFFORT, 1);
  bench_expect(*state, "x=y \\/ x->node{y} |- emp", PRUNING_EFFORT, 1);
  bench_expect(*state, "emp & (x=y | x=z) |- x=y", PRUNING_EFFORT, 0);
}

static void valid_entailments_stand(void **state) {
  Bench *bench = *state;
  const char *const valid[] = {"ls(x,y) * ls(y,z) |- rev(x,z)",
                               "acyclic(x,y) * acyclic(y,z) * z->node{w} |- acyclic(x,z) * ls(z,w)",
                               "lsn(x,y,n) & n>=100 |- (exists u. revn(x,u,n-1) * u->node{y})",
                               "idle(x) |- path(x,nil)",
                               "endless(x) |- false",
                               "sum(x,n,s) |- sum(x,n,s) & s>=n",
                               "pairs(x,y,n) |- lsn(x,y,n) * even(n)",
                               "lsn(x,y,9223372036854775807) |- ls(x,y)"};
  for (size_t i = 0; i < sizeof valid / sizeof *valid; i++) {
    bench->query = fixture_query(bench->fixture, valid[i]);
    const ArenaMark before = arena_mark(bench->arena);
    if (bench_search(bench, 200000))
      fail_msg("%s", valid[i]);
    assert_ptr_equal(arena_mark(bench->arena).at, before.at);
  }
}

static void a_finite_search_ends_early(void **state) {
  Bench *bench = *state;
  const uint64_t start = bench->fixture->budget.ticks;
  assert_null(bench_refute(bench, "x->node{y} * y->node{nil} |- acyclic(x,nil)", UINT64_MAX));
  assert_true(bench->fixture->budget.ticks - start < PRUNING_EFFORT);
}

static void aliasing_follows_the_match(void **state) {
  Bench *bench = *state;
  // The end of a segment must be a cell inside another, which no variable names.
  const Model *model = bench_expect(
      bench, "acyclic(x,y) * y->node{z} & x!=z & y!=z |- acyclic(x,z)", 4 * PRUNING_EFFORT, 3);
  assert_int_equal(bench_value(bench, model, "z"), 2);
  // Of twenty pairs, only the last lacks its guard.
  Text text = {.arena = bench->arena};
  for (int i = 0; i < 20; i++)
    text_format(&text, "%s x%d->node{y%d}", i ? " *" : "", i, i);
  for (int i = 0; i < 19; i++)
    text_format(&text, " & x%d!=y%d", i, i);
  for (int i = 0; i < 20; i++)
    text_format(&text, "%s acyclic(x%d,y%d)", i ? " *" : " |-", i, i);
  model = bench_expect(bench, text_string(&text), 4 * PRUNING_EFFORT, 20);
  assert_int_equal(bench_value(bench, model, "x19"), bench_value(bench, model, "y19"));
}

static void integers_follow_the_match(void **state) {
  Bench *bench = *state;
  const Model *model =
      bench_expect(bench, "x->item{y,v} |- x->item{y,v} & v!=123456789", PRUNING_EFFORT, 1);
  assert_int_equal(bench_value(bench, model, "v"), 123456789);
  bench_expect(bench, "sum(x,n,s) |- sum(x,n,s) & s<=1000*n", 4 * PRUNING_EFFORT, 1);
  bench_expect(bench, "x->item{y,a} * sorted(y,a,n) & lo<=a |- sorted(x,lo,n+1)", PRUNING_EFFORT,
               1);
}

// The efforts allow for linear work only.
static void sizes_follow_the_arithmetic(void **state) {
  bench_expect(*state, "lsn(x,y,1000) |- (exists u. lsn(x,u,998) * u->node{y})", 200000, 1000);
  bench_expect(*state, "lsn(x,y,n) & n>32000 |- false", 3000000, 32001);
  bench_expect(*state, "tree(x,20001) |- false", 3000000, 20001);
  bench_expect(*state, "by5(x,y,n) & n>1001 |- false", 100000, 201);
  bench_expect(*state, "lsn(x,y,n) * revn(y,z,m) * pairs(z,w,k) & n=m+500 & k=2*n & m>700 |- emp",
               1000000, 4304);
  bench_expect(*state, "lsn(x,y,n) |- lsn(x,y,n) & n!=777", 200000, 777);
  bench_expect(*state, "lsn(x,y,n) & n>=39 |- short(x,y)", 200000, 41);
  bench_expect(*state, "ls(x,y) |- short(x,y)", 200000, 41);
  bench_expect(*state, "balanced(x,200) |- false", 2000000, 200);
  bench_expect(*state, "lsn(x,y,300) |- (exists u,k. lsn(x,u,m) * lsn(u,y,k))", 200000, 300);
  bench_expect(*state, "sum(x,3000,123456) |- false", 1000000, 3000);
  bench_expect(*state, "sorted(x,-5,3000) |- false", 1000000, 3000);
}

static void nested_sizes(void **state) {
  (void)state;
  Bench bench =
      bench_new(STRUCTURES "data row { row next; node down; };"
                           "pred table(x,k,n) := x=nil & k=0 & n=0"
                           "  \\/ (exists u,d,m. x->row{u,d} * lsn(d,nil,m) * table(u,k-1,n-m));"
                           "pred matrix(x,k,w) := x=nil & k=0"
                           "  \\/ (exists u,d. x->row{u,d} * lsn(d,nil,w) * matrix(u,k-1,w));");
  bench_expect(&bench, "table(x,100,1000) |- false", 1000000, 1100);
  assert_non_null(bench_refute(&bench, "matrix(x,k,w) & k>=9 & w>=9 |- table(x,k,9*k)", AMPLE));
  bench_free(&bench);
}

static void segments_that_may_be_empty(void **state) {
  Bench *bench = *state;
  // Of two segments from one place, just the second can be empty.
  Text text = {.arena = bench->arena};
  for (int i = 0; i < 14; i++)
    text_format(&text, "acyclic(x%d,y%d) * ", i, i);
  for (int i = 0; i < 14; i++)
    text_format(&text, "%s acyclic(x%d,z%d)", i ? " *" : "", i, i);
  for (int i = 0; i < 14; i++)
    text_format(&text, " & y%d!=z%d & y%d!=w%d & x%d=w%d", i, i, i, i, i, i);
  text_add(&text, " |- false");
  bench_expect(bench, text_string(&text), 100000, 14);
}

static void a_long_chain_shrinks_to_its_fault(void **state) {
  Bench *bench = *state;
  Text text = {.arena = bench->arena};
  for (int i = 0; i < 200; i++)
    text_format(&text, "%s acyclic(x%d,x%d)", i ? " *" : "", i, i + 1);
  text_add(&text, " |- acyclic(x0,x200)");
  const Model *model = bench_refute(bench, text_string(&text), 200000);
  assert_non_null(model);
  assert_in_range(model->cell_count, 2, 4);
}

static void a_hint_leads_the_way(void **state) {
  Bench *bench = *state;
  // The right side's only flaw is one length among many; the hint is the other left heap.
  const Query both =
      fixture_query(bench->fixture, "ls(x,y) \\/ lsn(x,y,41) \\/ rev(y,x) & x!=y |- short(x,y)");
  Query query = both;
  query.left_count = 1;
  FinderTask task = {&query, .effort = 6000, .hint_scope = &both.scope};
  assert_null(finder_refute(bench->finder, bench->arena, &task));
  task.effort = 12000;
  task.hint = &both.left[1];
  const Refutation *refutation = finder_refute(bench->finder, bench->arena, &task);
  assert_non_null(refutation);
  assert_int_equal(refutation_model(refutation)->cell_count, 41);
  task.effort = 6000;
  task.hint = &both.left[2]; // its models are not the left side's
  assert_null(finder_refute(bench->finder, bench->arena, &task));
}

static void integer_addresses(void **state) {
  (void)state;
  const char *const assertions[] = {
      "(assert (and (sep (pto x 0) (pto y 0)) (<= 0 x 1) (<= 0 y 1)))",
      "(assert (and (sep (pto x 0) (pto y 0)) (<= 0 x 1) (<= 0 y 1) (= (as sep.nil Int) 1)))",
      "(assert (sep (pto x 0) (pto y 0))) (assert (not (sep (pto x 0) (pto (+ x 1) 0))))"};
  for (size_t i = 0; i < 3; i++) {
    Bench bench = bench_new("");
    Text script = {.arena = bench.arena};
    text_format(
        &script,
        "(declare-heap (Int Int)) (declare-const x Int) (declare-const y Int) %s (check-sat)",
        assertions[i]);
    bench.query = fixture_smtlib(bench.fixture, text_string(&script));
    assert_int_equal(bench_search(&bench, 100000) != NULL, i != 1);
    bench_free(&bench);
  }
}

static void search_once(void *bench) {
  assert_non_null(bench_search(bench, 200000));
}

static void a_failed_allocation_leaves_it_usable(void **state) {
  (void)state;
  Halt halt = HALT_MEMORY;
  uint64_t allocation = 0;
  while (halt != HALT_NONE) {
    Bench bench = bench_new(STRUCTURES);
    bench.query = fixture_query(bench.fixture, "lsn(x,y,n) & n>=39 |- short(x,y)");
    allocation += 1 + allocation / 4;
    arena_drop_spares(&bench.fixture->budget);
    bench.fixture->budget.allocations_until_failure = allocation;
    halt = budget_guard(&bench.fixture->budget, search_once, &bench);
    bench.fixture->budget.allocations_until_failure = 0;
    assert_int_equal(oracle_set_mode(bench.oracle, ORACLE_LAST_RESORT), ORACLE_LAST_RESORT);
    search_once(&bench);
    bench_free(&bench);
  }
  assert_true(allocation > 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(common_faults_fall_to_little_effort),
      cmocka_unit_test(valid_entailments_stand),
      cmocka_unit_test(a_finite_search_ends_early),
      cmocka_unit_test(aliasing_follows_the_match),
      cmocka_unit_test(integers_follow_the_match),
      cmocka_unit_test(sizes_follow_the_arithmetic),
      cmocka_unit_test(nested_sizes),
      cmocka_unit_test(segments_that_may_be_empty),
      cmocka_unit_test(a_long_chain_shrinks_to_its_fault),
      cmocka_unit_test(a_hint_leads_the_way),
      cmocka_unit_test(integer_addresses),
      cmocka_unit_test(a_failed_allocation_leaves_it_usable),
  };
  return cmocka_run_group_tests(tests, open_bench, close_bench);
}
