// Ten times the facts must cost little more than ten times the ticks.
#include "pure/solver.h"
#include "support/fixture.h"

typedef void Workload(Arena *arena, Solver *solver, uint32_t size);

static Term location(uint32_t i) {
  return term_var(var_make(1 + 3 * i, SORT_LOC));
}
static Term value(uint32_t i) {
  return term_var(var_make(2 + 3 * i, SORT_INT));
}
static Term length(uint32_t i) {
  return term_var(var_make(3 + 3 * i, SORT_INT));
}

static void cells(Arena *arena, Solver *solver, uint32_t size) {
  for (uint32_t i = 1; i <= size; i++) {
    solver_assume(solver, pure_inside(arena, i, location(i)));
    solver_assume(solver, pure_outside(arena, i, location(0)));
  }
  for (uint32_t i = 1; i < size; i++) {
    assert_true(solver_proves(solver, pure_ne(arena, location(i), location(size))));
    assert_true(solver_proves(solver, pure_ne(arena, location(i), location(0))));
    solver_release(solver, i);
  }
}

static void disequalities(Arena *arena, Solver *solver, uint32_t size) {
  for (uint32_t i = 1; i <= size; i++) {
    solver_assume(solver, pure_ne(arena, location(0), location(i)));
    assert_false(solver_admits(solver, pure_eq(arena, location(0), location(1 + i / 2))));
    assert_true(solver_admits(solver, pure_eq(arena, location(1), location(i))));
  }
}

static void neighbours(Arena *arena, Solver *solver, uint32_t size) {
  for (uint32_t i = 0; i < size; i++)
    solver_assume(solver, pure_gt(arena, value(i + 1), value(i)));
  for (uint32_t i = 0; i + 1 < size; i++)
    assert_true(solver_proves(solver, pure_gt(arena, value(i + 2), value(i))));
}

static void sorted_values(Arena *arena, Solver *solver, uint32_t size) {
  neighbours(arena, solver, size);
  for (uint32_t i = 0; i < size; i++)
    assert_false(solver_proves(solver, pure_ge(arena, value(i), value(i + 1))));
  assert_true(solver_proves(solver, pure_gt(arena, value(size), value(0))));
}

static void one_sum(Arena *arena, Solver *solver, uint32_t size) {
  Monomial *parts = ARENA_ARRAY(arena, Monomial, size);
  for (uint32_t i = 0; i < size; i++) {
    solver_assume(solver, pure_ge(arena, length(i), term_int(1)));
    parts[i] = (Monomial){num_of(1), term_as_var(length(i))};
  }
  solver_assume(solver, pure_eq(arena, value(0), term_sum(arena, parts, size, num_of(0))));
  assert_true(solver_proves(solver, pure_ge(arena, value(0), term_int((int32_t)size))));
  assert_false(solver_proves(solver, pure_gt(arena, value(0), term_int((int32_t)size))));
}

static void running_sums(Arena *arena, Solver *solver, uint32_t size) {
  for (uint32_t i = 0; i < size; i++) {
    solver_assume(solver, pure_ge(arena, length(i), term_int(1)));
    solver_assume(solver, pure_eq(arena, value(i + 1), term_add(arena, value(i), length(i))));
    assert_false(solver_refuted(solver));
  }
  assert_true(solver_proves(solver, pure_gt(arena, value(size), value(0))));
}

static void segments(Arena *arena, Solver *solver, uint32_t size) {
  for (uint32_t i = 0; i < size; i++) {
    const Pure *empty = pure_and(arena, pure_eq(arena, location(i), location(i + 1)),
                                 pure_eq(arena, length(i), term_int(0)));
    const Pure *filled =
        pure_and(arena, pure_inside(arena, i, location(i)), pure_ge(arena, length(i), term_int(1)));
    solver_assume(solver, pure_or(arena, empty, filled));
  }
  for (uint32_t i = 0; i < size; i++) {
    assert_true(solver_proves(solver, pure_ge(arena, length(i), term_int(0))));
  }
  assert_false(solver_proves(solver, pure_eq(arena, location(0), location(size))));
}

static void values_of_a_chain(Arena *arena, Solver *solver, uint32_t size) {
  Var *vars = ARENA_ARRAY(arena, Var, size);
  for (uint32_t i = 0; i < size; i++) {
    solver_assume(solver, pure_gt(arena, value(i + 1), value(i)));
    vars[i] = term_as_var(value(i));
  }
  Num *values = ARENA_ARRAY(arena, Num, size);
  assert_true(solver_model(solver, arena, vars, size, NULL, values));
  for (uint32_t i = 1; i < size; i++)
    assert_true(num_compare(values[i - 1], values[i]) < 0);
}

static uint64_t cost(Workload *workload, OracleMode mode, uint32_t size) {
  Fixture *fixture = fixture_new("");
  Oracle *oracle = oracle_new(fixture->arena, mode);
  workload(fixture->arena, solver_new(fixture->arena, oracle), size);
  assert_int_equal(oracle_open_questions(oracle), 0);
  const uint64_t ticks = fixture->budget.ticks;
  oracle_close(oracle);
  fixture_free(fixture);
  return ticks;
}

typedef struct Case {
  Workload *workload;
  OracleMode mode;
  uint32_t size;
} Case;

static void grows_linearly(void **state) {
  const Case *tried = *state;
  const uint64_t small = cost(tried->workload, tried->mode, tried->size / 10);
  assert_in_range(cost(tried->workload, tried->mode, tried->size), small, 15 * small);
}

#define GROWTH(workload, mode, size)                                                               \
  {                                                                                                \
#workload " " #mode, grows_linearly, NULL, NULL, &(Case) {                                     \
      workload, mode, size                                                                         \
    }                                                                                              \
  }

int main(void) {
  const struct CMUnitTest tests[] = {
      GROWTH(cells, ORACLE_NEVER, 10000),
      GROWTH(disequalities, ORACLE_NEVER, 10000),
      GROWTH(sorted_values, ORACLE_NEVER, 2000),
      GROWTH(one_sum, ORACLE_NEVER, 2000),
      GROWTH(running_sums, ORACLE_NEVER, 2000),
      GROWTH(segments, ORACLE_NEVER, 2000),
      GROWTH(values_of_a_chain, ORACLE_NEVER, 2000),

      GROWTH(cells, ORACLE_ALONE, 1000),
      GROWTH(neighbours, ORACLE_ALONE, 1000),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
