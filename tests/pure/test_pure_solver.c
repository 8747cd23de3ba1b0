// Each question is put to the native procedures and to Z3 alone, which must agree.
#include "pure/native/eliminate.h"
#include "pure/solver.h"
#include "support/fixture.h"

typedef struct Bench {
  Fixture *fixture;
  Arena *arena;
  Oracle *native, *z3;
} Bench;

static int set_up(void **state) {
  Fixture *fixture = fixture_new("");
  Bench *bench = ARENA_NEW(fixture->arena, Bench);
  *bench = (Bench){fixture, fixture->arena, oracle_new(fixture->arena, ORACLE_NEVER),
                   oracle_new(fixture->arena, ORACLE_ALONE)};
  *state = bench;
  return 0;
}

static int tear_down(void **state) {
  const Bench *bench = *state;
  oracle_close(bench->z3);
  fixture_free(bench->fixture);
  return 0;
}

static void expect(const Bench *bench, const char *facts, const char *goal, bool follows) {
  const Pure *read[2];
  fixture_pures(bench->fixture, (const char *[]){facts, goal}, 2, read);
  for (int alone = 0; alone < 2; alone++) {
    Solver *solver = solver_new(bench->arena, alone ? bench->z3 : bench->native);
    solver_assume(solver, read[0]);
    if (solver_proves(solver, read[1]) != follows ||
        solver_check(solver, pure_not(bench->arena, read[1])) == UNDECIDED)
      fail_msg("%s: %s |- %s", alone ? "Z3" : "native", facts, goal);
  }
}

static void locations(void **state) {
  expect(*state, "x=y & y=z", "z=x", true);
  expect(*state, "x=y & y!=z & z=w", "x!=w", true);
  expect(*state, "x!=y & y!=z", "x!=z", false);
  expect(*state, "x=nil & y=nil & x!=y", "false", true);
  expect(*state, "(x=y | x=z) & y=w & z=w", "x=w", true);
  expect(*state, "(x=nil | n>0) & (y=nil | n>1) & x!=y", "n>0", true);
  expect(*state, "(x=nil | n>0) & (y=nil | n>1) & x!=y", "n>1", false);
}

static void integers(void **state) {
  expect(*state, "n=a+b & a>=1 & b>=1", "n>=2", true);
  expect(*state, "n=a+b & a>=1 & b>=1", "n>=3", false);
  expect(*state, "a<=b & b<=c & c<=a", "a=c", true);
  expect(*state, "0<=n & n<=2 & n!=0 & n!=2", "n=1", true);
  expect(*state, "n=2*a & n=2*b+1", "false", true);
  expect(*state, "6*a+10*b+15*c=1", "false", false);
  expect(*state, "7*a+12*b+31*c=17 & 3*a+5*b+14*c=7 & 1<=a & a<=11", "false", true);
  // Rational points, but no integer one.
  expect(*state, "27<=11*a+13*b & 11*a+13*b<=45 & -10<=7*a-9*b & 7*a-9*b<=4", "false", true);
  expect(*state, "27<=11*a+13*b & 11*a+13*b<=48 & -10<=7*a-9*b & 7*a-9*b<=4", "a=2 & b=2", true);
}

static void big_numbers(void **state) {
  expect(*state, "n>=4611686018427387903 & m=2*n+2", "m>=9223372036854775808", true);
  expect(*state, "n>=4611686018427387903 & m=2*n+2", "m>9223372036854775808", false);
  expect(*state, "n=100000000000000000000*k & 0<n", "n>=100000000000000000000", true);
}

static void quantifiers(void **state) {
  expect(*state, "n>=2", "exists a,b. n=a+b & a>=1 & b>=1", true);
  expect(*state, "n>=1", "exists a,b. n=a+b & a>=1 & b>=1", false);
  expect(*state, "n=2*a+3", "exists k. n=2*k+1", true);
  expect(*state, "n>=0", "exists k. k>=0 & (n=2*k | n=2*k+1)", true);
  expect(*state, "n>=0", "exists k. 1000*k<=n & n<1000*k+1000", true);
  expect(*state, "n>=8", "exists a,b. a>=0 & b>=0 & n=3*a+5*b", true);
  expect(*state, "n>=7", "exists a,b. a>=0 & b>=0 & n=3*a+5*b", false);
  expect(*state, "true", "exists u. u!=x & u!=y & u!=nil", true);
  expect(*state, "true", "exists u. u=x & u!=y", false);
  expect(*state, "true", "exists k. k!=a+0 & k!=b+0 & k>c", true);
  expect(*state, "forall k. k<=a | k>=b", "b<=a+1", true);
  expect(*state, "n>=1", "exists m. m>=0 & (forall w. w!=m+1 | (exists e. e=w & e>=n & e<=n))",
         true);
}

static void projection_leaves_the_other_variables(void **state) {
  const Bench *bench = *state;
  const Pure *read[2];
  const Scope scope = fixture_pures(
      bench->fixture,
      (const char *[]){"n=2*k+m & k>=1 & u=x & u!=y", "n>=m+2 & x!=y & (exists j. n-m=2*j)"}, 2,
      read);
  const Var gone[] = {fixture_var(&scope, "k"), fixture_var(&scope, "u")};
  const Pure *result = pure_project(bench->arena, gone, 2, read[0]);
  assert_false(pure_has_quantifier(result));
  assert_false(pure_mentions(result, gone[0]) || pure_mentions(result, gone[1]));
  Solver *solver = solver_new(bench->arena, bench->z3);
  assert_false(
      solver_admits(solver, pure_and(bench->arena, result, pure_not(bench->arena, read[1]))));
  assert_false(
      solver_admits(solver, pure_and(bench->arena, read[1], pure_not(bench->arena, result))));
}

static void regions_of(Arena *arena, Oracle *oracle, Sort sort) {
  const Term x = term_var(var_make(1, sort)), y = term_var(var_make(2, sort));
  const Term z = term_var(var_make(FIRST_PRIVATE_INDEX, sort)), nil = term_nil_for(x);
  Solver *solver = solver_new(arena, oracle);
  solver_assume(solver, pure_and(arena, pure_inside(arena, 0, x), pure_inside(arena, 1, y)));
  solver_assume(solver, pure_inside(arena, 1, z));
  assert_true(solver_proves(solver, pure_ne(arena, x, y)));
  assert_true(solver_proves(solver, pure_ne(arena, x, nil)));
  assert_true(solver_proves(solver, pure_outside(arena, 7, x)));
  assert_false(solver_proves(solver, pure_ne(arena, y, z)));

  const SolverMark mark = solver_mark(solver);
  solver_release(solver, 1);
  assert_false(solver_proves(solver, pure_inside(arena, 1, y)));
  assert_false(solver_proves(solver, pure_outside(arena, 1, x)));
  assert_false(solver_proves(solver, pure_ne(arena, x, y)));
  assert_true(solver_proves(solver, pure_ne(arena, y, nil)));
  solver_assume(solver, pure_inside(arena, 2, y));
  assert_int_equal(solver_check(solver, NULL), SATISFIABLE);
  assert_true(solver_proves(solver, pure_ne(arena, x, y)));

  solver_undo(solver, mark);
  assert_true(solver_proves(solver, pure_inside(arena, 1, y)));
  solver_assume(solver, pure_inside(arena, 2, y));
  solver_release(solver, 1);
  assert_true(solver_refuted(solver));
  solver_undo(solver, mark);
  assert_int_equal(solver_check(solver, NULL), SATISFIABLE);
}

static void regions(void **state) {
  const Bench *bench = *state;
  for (Sort sort = SORT_LOC; sort <= SORT_INT; sort++) {
    regions_of(bench->arena, bench->native, sort);
    regions_of(bench->arena, bench->z3, sort);
  }
}

static void a_region_may_be_empty_but_never_holds_everything(void **state) {
  const Bench *bench = *state;
  Arena *arena = bench->arena;
  const Var u = var_make(1, SORT_LOC);
  const Term x = term_var(var_make(2, SORT_LOC));
  const Pure *inhabited = pure_exists(arena, &u, 1, pure_inside(arena, 0, term_var(u)));
  const Pure *avoiding[] = {pure_outside(arena, 0, term_var(u)), pure_ne(arena, term_var(u), x),
                            pure_ne(arena, term_var(u), term_var(VAR_NIL))};
  for (int alone = 0; alone < 2; alone++) {
    Solver *solver = solver_new(arena, alone ? bench->z3 : bench->native);
    assert_false(solver_proves(solver, inhabited));
    assert_true(solver_proves(solver, pure_exists(arena, &u, 1, pure_all(arena, avoiding, 3))));
  }
}

static void integer_nil_need_not_be_zero(void **state) {
  const Bench *bench = *state;
  for (int alone = 0; alone < 2; alone++) {
    Solver *solver = solver_new(bench->arena, alone ? bench->z3 : bench->native);
    solver_assume(solver, pure_inside(bench->arena, 0, term_int(0)));
    assert_int_equal(solver_check(solver, NULL), SATISFIABLE);
    assert_true(solver_proves(solver, pure_ne(bench->arena, term_var(VAR_INT_NIL), term_int(0))));
  }
}

static void classes(void **state) {
  const Bench *bench = *state;
  Scope scope;
  Solver *solver = solver_new(bench->arena, bench->native);
  solver_assume(solver, fixture_pure(bench->fixture, "x=y & y=z & w!=x", &scope));
  const Var x = fixture_var(&scope, "x"), w = fixture_var(&scope, "w");
  assert_int_equal(solver_class(solver, x), solver_class(solver, fixture_var(&scope, "z")));
  assert_int_equal(solver_next_alias(solver, w), w);
  const SolverMark mark = solver_mark(solver);
  solver_assume(solver, pure_eq(bench->arena, term_var(x), term_var(VAR_NIL)));
  assert_int_equal(solver_class(solver, x), VAR_NIL);
  solver_undo(solver, mark);
  uint32_t size = 1;
  for (Var alias = solver_next_alias(solver, x); alias != x;
       alias = solver_next_alias(solver, alias))
    size++;
  assert_int_equal(size, 3);
  // The witness of an existential joins the class, but is never handed out.
  solver_assume(solver, fixture_pure(bench->fixture, "x=y & y=z & (exists p,q. p=q & q=w)", NULL));
  assert_int_equal(solver_class(solver, w), w);
  assert_int_equal(solver_next_alias(solver, w), w);
}

// The variables are a, b and c.
static void expect_model(const Bench *bench, const char *facts, const int64_t wishes[3],
                         const int64_t expected[3]) {
  Scope scope;
  Solver *solver = solver_new(bench->arena, bench->native);
  solver_assume(solver, fixture_pure(bench->fixture, facts, &scope));
  const Var vars[] = {fixture_var(&scope, "a"), fixture_var(&scope, "b"), fixture_var(&scope, "c")};
  const Num wished[] = {num_of(wishes[0]), num_of(wishes[1]), num_of(wishes[2])};
  Num values[3];
  assert_true(solver_model(solver, bench->arena, vars, 3, wished, values));
  for (int i = 0; i < 3; i++)
    assert_int_equal(num_small(values[i]), expected[i]);
}

static void models(void **state) {
  expect_model(*state, "a>=1 & b>=2 & c>=3 & (exists p. p!=nil)", (int64_t[]){0, 0, 0},
               (int64_t[]){1, 2, 3});
  expect_model(*state, "c=a+b & a>=0 & b>=0", (int64_t[]){3, 4, 0}, (int64_t[]){3, 4, 7});
  expect_model(*state, "c=a+b & a>=1000000 & b<=c-5 & b>=2", (int64_t[]){0, -9, 0},
               (int64_t[]){1000000, 2, 1000002});
  expect_model(*state, "a=5*b+1 & (c>=a+90 | c<=a-7)", (int64_t[]){10, 0, 11},
               (int64_t[]){11, 2, 4});
  expect_model(*state, "a=nil & (b=c | b!=a) & (c=a | c!=b)", (int64_t[]){0, 0, 0},
               (int64_t[]){0, 1, 2});
  const Bench *bench = *state;
  Solver *solver = solver_new(bench->arena, bench->native);
  solver_assume(solver, fixture_pure(bench->fixture, "a<b & b<a", NULL));
  assert_false(solver_model(solver, bench->arena, NULL, 0, NULL, NULL));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(locations),
      cmocka_unit_test(integers),
      cmocka_unit_test(big_numbers),
      cmocka_unit_test(quantifiers),
      cmocka_unit_test(projection_leaves_the_other_variables),
      cmocka_unit_test(regions),
      cmocka_unit_test(a_region_may_be_empty_but_never_holds_everything),
      cmocka_unit_test(integer_nil_need_not_be_zero),
      cmocka_unit_test(classes),
      cmocka_unit_test(models),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down);
}
