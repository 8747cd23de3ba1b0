// When Z3 is asked, and what happens when it is missing or runs out of something.
#include "pure/z3/library.h"
#include "pure/z3/nonlinear.h"
#include "support/fixture.h"

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// Exact projection would need thousands of cases.
static const char hard_goal[] = "exists a,b. a>=0 & b>=0 & n=101*a+103*b";

static Solver *solver_with(Fixture *fixture, Oracle *oracle, const char *facts, const char *goal,
                           const Pure **read_goal) {
  const Pure *read[2];
  fixture_pures(fixture, (const char *[]){facts, goal}, 2, read);
  Solver *solver = solver_new(fixture->arena, oracle);
  solver_assume(solver, read[0]);
  *read_goal = read[1];
  return solver;
}

static void z3_is_the_last_resort(void **state) {
  (void)state;
  Fixture *fixture = fixture_new("");
  Oracle *oracle = oracle_new(fixture->arena, ORACLE_LAST_RESORT);
  const Pure *goal = NULL;
  Solver *solver = solver_with(fixture, oracle, "n>=2", "exists k. n=k+1 & k>0", &goal);
  assert_true(solver_proves(solver, goal));
  assert_int_equal(oracle_calls(oracle), 0);

  solver = solver_with(fixture, oracle, "n=204", hard_goal, &goal);
  oracle_set_mode(oracle, ORACLE_NEVER);
  assert_false(solver_proves(solver, goal));
  assert_int_equal(oracle_calls(oracle), 0);
  assert_int_equal(oracle_open_questions(oracle), 1);
  solver_assume(solver, pure_not(fixture->arena, goal));
  assert_int_equal(solver_check(solver, NULL), UNDECIDED);
  oracle_set_mode(oracle, ORACLE_LAST_RESORT);
  assert_true(solver_refuted(solver));
  assert_true(oracle_calls(oracle) > 0);
  assert_null(oracle_trouble(oracle));
  oracle_close(oracle);
  fixture_free(fixture);
}

static void a_missing_library_decides_nothing(void **state) {
  (void)state;
  // The second is a library, but not Z3.
  static const char *const paths[] = {"./no-such-library.so", "libm.so.6"};
  for (size_t i = 0; i < 2; i++) {
    setenv("LINNET_Z3_LIBRARY", paths[i], 1);
    Fixture *fixture = fixture_new("");
    Oracle *oracle = oracle_new(fixture->arena, ORACLE_ALONE);
    const Pure *goal = NULL;
    Solver *solver = solver_with(fixture, oracle, "n>=2", "n>=1", &goal);
    assert_false(solver_proves(solver, goal));
    assert_int_equal(solver_check(solver, goal), UNDECIDED);
    assert_non_null(strstr(oracle_trouble(oracle), "cannot load Z3"));
    oracle_close(oracle);
    fixture_free(fixture);
  }
  unsetenv("LINNET_Z3_LIBRARY");
}

typedef struct Pigeons {
  Arena *arena;
  Oracle *oracle;
  uint32_t holes;
  Satisfiability answer;
} Pigeons;

// One pigeon more than there are holes, which no solver refutes soon for 30 holes.
static void seat_pigeons(void *context) {
  Pigeons *pigeons = context;
  Arena *arena = pigeons->arena;
  Solver *solver = solver_new(arena, pigeons->oracle);
  for (uint32_t i = 0; i <= pigeons->holes; i++) {
    const Term pigeon = term_var(var_make(1 + i, SORT_LOC));
    const Pure *seated = pure_bool(false);
    for (uint32_t j = 0; j < pigeons->holes; j++)
      seated =
          pure_or(arena, seated, pure_eq(arena, pigeon, term_var(var_make(100 + j, SORT_LOC))));
    solver_assume(solver, pure_and(arena, seated, pure_inside(arena, i, pigeon)));
  }
  pigeons->answer = solver_check(solver, NULL);
}

// Halts a hopeless question, and then has the same oracle answer an easy one.
static void expect_halt(Fixture *fixture, Halt why) {
  Pigeons pigeons = {fixture->arena, oracle_new(fixture->arena, ORACLE_ALONE), 30, UNDECIDED};
  assert_int_equal(budget_guard(&fixture->budget, seat_pigeons, &pigeons), why);
  fixture->budget.deadline = 0;
  fixture->budget.memory_limit = 0;
  budget_limit_ticks(&fixture->budget, 0);
  fixture->budget.cancelled = false;
  pigeons.holes = 3;
  seat_pigeons(&pigeons);
  assert_int_equal(pigeons.answer, UNSATISFIABLE);
  oracle_close(pigeons.oracle);
}

static void the_deadline_holds(void **state) {
  (void)state;
  Fixture *fixture = fixture_new("");
  fixture->budget.deadline = budget_now() + 0.2;
  expect_halt(fixture, HALT_TIMEOUT);
  fixture_free(fixture);
}

static void *cancel_soon(void *budget) {
  nanosleep(&(struct timespec){.tv_nsec = 200000000}, NULL);
  ((Budget *)budget)->cancelled = true;
  return NULL;
}

static void another_thread_cancels(void **state) {
  (void)state;
  Fixture *fixture = fixture_new("");
  pthread_t thread;
  assert_int_equal(pthread_create(&thread, NULL, cancel_soon, &fixture->budget), 0);
  expect_halt(fixture, HALT_INTERRUPTED);
  pthread_join(thread, NULL);
  fixture_free(fixture);
}

static void the_memory_limit_holds(void **state) {
  (void)state;
  Fixture *fixture = fixture_new("");
  fixture->budget.memory_limit = fixture->budget.memory_used + 600000;
  expect_halt(fixture, HALT_MEMORY);
  fixture_free(fixture);
}

static void the_limit_on_ticks_holds(void **state) {
  (void)state;
  Fixture *fixture = fixture_new("");
  budget_limit_ticks(&fixture->budget, 1000000);
  expect_halt(fixture, HALT_TIMEOUT);
  fixture_free(fixture);
}

// The exit status of a child that closes the oracle, and first runs out of time in it if asked to.
static int outcome_in_child(Pigeons *pigeons, bool asks) {
  enum { PATIENCE_IN_SECONDS = 60 };
  const pid_t child = fork();
  if (child == 0) {
    alarm(PATIENCE_IN_SECONDS);
    Budget *budget = pigeons->arena->budget;
    budget->deadline = budget_now() + 0.2;
    pigeons->holes = 30;
    const bool fine = !asks || budget_guard(budget, seat_pigeons, pigeons) == HALT_TIMEOUT;
    oracle_close(pigeons->oracle);
    _exit(!fine);
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

static void a_forked_child_keeps_time_and_closes(void **state) {
  (void)state;
  Fixture *fixture = fixture_new("");
  Pigeons pigeons = {fixture->arena, oracle_new(fixture->arena, ORACLE_ALONE), 3, UNDECIDED};
  seat_pigeons(&pigeons);
  assert_int_equal(outcome_in_child(&pigeons, false), 0);
  assert_int_equal(outcome_in_child(&pigeons, true), 0);
  oracle_close(pigeons.oracle);
  fixture_free(fixture);
}

static void a_library_with_a_minor_version_is_found(void **state) {
  (void)state;
  char folder[] = "/tmp/linnet-XXXXXX", stem[64], path[96];
  assert_non_null(mkdtemp(folder));
  (void)snprintf(stem, sizeof stem, "%s/libz3", folder);
  (void)snprintf(path, sizeof path, "%s.so.4.13", stem);
  assert_null(z3_find_library(stem));
  assert_non_null(strstr(dlerror(), "libz3.so.4:"));
  struct link_map *installed = z3_find_library("libz3"); // what glibc's handles point to
  assert_int_equal(symlink(installed->l_name, path), 0);
  assert_ptr_equal(z3_find_library(stem), installed);
  unlink(path);
  rmdir(folder);
}

static void *own_session(void *answer) {
  Budget budget = {0};
  Arena arena = {.budget = &budget};
  Pigeons pigeons = {&arena, oracle_new(&arena, ORACLE_ALONE), 4, UNDECIDED};
  seat_pigeons(&pigeons);
  *(Satisfiability *)answer = pigeons.answer;
  oracle_close(pigeons.oracle);
  arena_clear(&arena);
  arena_drop_spares(&budget);
  return NULL;
}

static void sessions_run_side_by_side(void **state) {
  (void)state;
  enum { THREADS = 3 };
  pthread_t threads[THREADS];
  Satisfiability answers[THREADS];
  for (int i = 0; i < THREADS; i++)
    assert_int_equal(pthread_create(&threads[i], NULL, own_session, &answers[i]), 0);
  for (int i = 0; i < THREADS; i++) {
    pthread_join(threads[i], NULL);
    assert_int_equal(answers[i], UNSATISFIABLE);
  }
}

static void polynomials_are_solved(void **state) {
  (void)state;
  enum { EFFORT = 10000000 };
  Fixture *fixture = fixture_new("");
  Oracle *oracle = oracle_new(fixture->arena, ORACLE_LAST_RESORT);
  Nonlinear *system = nonlinear_new(fixture->arena, oracle);
  const Expr whole = nonlinear_integer(system), part = nonlinear_real(system);
  const Expr two = nonlinear_constant(system, num_of(2)),
             six = nonlinear_constant(system, num_of(6));
  const Expr product = nonlinear_binary(system, EXPR_PRODUCT, whole, part);
  nonlinear_require(system, nonlinear_binary(system, EXPR_EQ, product, two));
  nonlinear_require(system, nonlinear_binary(system, EXPR_GT, whole, two));
  nonlinear_prefer(system, nonlinear_binary(system, EXPR_EQ, whole, two));
  nonlinear_prefer(system, nonlinear_binary(system, EXPR_EQ, whole, six));
  const uint32_t mark = nonlinear_mark(system);
  nonlinear_require(system, nonlinear_binary(system, EXPR_GE, part, two));
  Num numerator, denominator;
  assert_int_equal(nonlinear_solve(system, EFFORT), UNSATISFIABLE);
  assert_false(nonlinear_value(system, part, &numerator, &denominator));
  nonlinear_undo(system, mark);
  assert_int_equal(nonlinear_solve(system, 1), UNDECIDED);
  assert_int_equal(nonlinear_solve(system, EFFORT), SATISFIABLE);
  assert_true(nonlinear_value(system, part, &numerator, &denominator));
  assert_true(num_is(numerator, 1) && num_is(denominator, 3));
  oracle_close(oracle);
  fixture_free(fixture);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(z3_is_the_last_resort),
      cmocka_unit_test(a_missing_library_decides_nothing),
      cmocka_unit_test(the_deadline_holds),
      cmocka_unit_test(another_thread_cancels),
      cmocka_unit_test(the_memory_limit_holds),
      cmocka_unit_test(sessions_run_side_by_side),
      cmocka_unit_test(polynomials_are_solved),
      cmocka_unit_test(the_limit_on_ticks_holds),
      cmocka_unit_test(a_forked_child_keeps_time_and_closes),
      cmocka_unit_test(a_library_with_a_minor_version_is_found),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
