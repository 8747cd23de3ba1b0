// Dense random systems in a box, with coefficients that make projection inexact, checked by trying
// every point. `test_pure_enumerated ROUNDS` runs longer.
#include "base/random.h"
#include "pure/native/eliminate.h"
#include "pure/native/omega.h"
#include "pure/survey.h"
#include "support/fixture.h"

#include <stdlib.h>

enum { VARS = 3, EDGE = 5, SIDE = 2 * EDGE + 1, POINTS = SIDE * SIDE * SIDE };

static int32_t within(Random *random, int32_t most) {
  return (int32_t)random_below(random, 2 * (uint32_t)most + 1) - most;
}

static Var variable(uint32_t i) {
  return var_make(1 + i, SORT_INT);
}

static const Pure *random_literal(Arena *arena, Random *random, int32_t most) {
  Monomial parts[VARS];
  for (uint32_t i = 0; i < VARS; i++)
    parts[i] = (Monomial){num_of(within(random, most)), variable(i)};
  const Term term = term_sum(arena, parts, VARS, num_of(within(random, 2 * most)));
  const Pure *above = pure_ge(arena, term, term_int(0));
  const Pure *multiple = pure_divides(arena, num_of(2 + random_below(random, 5)), term);
  switch (random_below(random, 12)) {
  case 0:
    return pure_eq(arena, term, term_int(0));
  case 1:
    return pure_ne(arena, term, term_int(0));
  case 2:
    return multiple;
  case 3:
    return pure_not(arena, multiple);
  case 4:
  case 5:
    return pure_and(arena, above, pure_ge(arena, term_int(most + within(random, most)), term));
  default:
    return above;
  }
}

// The first `boxed` variables stay in the box.
static const Pure *random_system(Arena *arena, Random *random, uint32_t boxed, int32_t most) {
  PureVec parts = {0};
  for (uint32_t i = 0; i < boxed; i++) {
    VEC_PUSH(arena, parts, pure_ge(arena, term_var(variable(i)), term_int(-EDGE)));
    VEC_PUSH(arena, parts, pure_ge(arena, term_int(EDGE), term_var(variable(i))));
  }
  for (uint32_t left = 2 + random_below(random, 4); left > 0; left--) {
    const Pure *part = random_literal(arena, random, most);
    if (random_below(random, 5) == 0)
      part = pure_or(arena, part, random_literal(arena, random, most));
    VEC_PUSH(arena, parts, part);
  }
  return pure_all(arena, parts.at, parts.len);
}

// `values` is by index.
static bool holds(Arena *arena, const Pure *pure, const Num *values) {
  if (pure_is_literal(pure))
    return literal_holds_at(arena, pure, omega_evaluate(arena, pure->a, values));
  const bool all = pure->kind == PURE_AND || pure->kind == PURE_TRUE;
  for (uint32_t i = 0; i < pure->count; i++)
    if (holds(arena, pure->parts[i], values) != all)
      return !all;
  return all;
}

// Whether the formula holds at one of the points from `first` to before `end`. Points are numbered
// with the first variable changing fastest.
static bool holds_between(Arena *arena, const Pure *pure, int32_t first, int32_t end) {
  for (int32_t point = first; point < end; point++) {
    const Num values[] = {num_of(0), num_of(point % SIDE - EDGE),
                          num_of(point / SIDE % SIDE - EDGE), num_of(point / SIDE / SIDE - EDGE)};
    if (holds(arena, pure, values))
      return true;
  }
  return false;
}

static void verdicts_and_models_are_right(void **state) {
  const uint32_t rounds = *(const uint32_t *)*state;
  Fixture *fixture = fixture_new("");
  Arena *arena = fixture->arena;
  Oracle *oracle = oracle_new(arena, ORACLE_NEVER);
  uint32_t answers[3] = {0};
  for (uint32_t seed = 0; seed < rounds; seed++) {
    const ArenaMark mark = arena_mark(arena);
    const Pure *system = random_system(arena, &(Random){seed}, VARS, (int32_t)(2 + seed % 14));
    Solver *solver = solver_new(arena, oracle);
    solver_assume(solver, system);
    const Satisfiability answer = solver_check(solver, NULL);
    answers[answer]++;
    const Var vars[] = {variable(0), variable(1), variable(2)};
    Num values[1 + VARS];
    if (answer == SATISFIABLE && solver_model(solver, arena, vars, VARS, NULL, values + 1))
      assert_true(holds(arena, system, values));
    if (answer != UNDECIDED && holds_between(arena, system, 0, POINTS) != (answer == SATISFIABLE))
      fail_msg("seed %u", seed);
    arena_release(arena, mark);
  }
  print_message("unsatisfiable %u, satisfiable %u, undecided %u\n", answers[UNSATISFIABLE],
                answers[SATISFIABLE], answers[UNDECIDED]);
  assert_true(answers[UNSATISFIABLE] > rounds / 20 && answers[UNDECIDED] < rounds / 20);
  fixture_free(fixture);
}

static void projections_are_exact(void **state) {
  const uint32_t rounds = *(const uint32_t *)*state;
  Fixture *fixture = fixture_new("");
  Arena *arena = fixture->arena;
  uint32_t eliminated = 0;
  for (uint32_t seed = 0; seed < rounds; seed++) {
    const ArenaMark mark = arena_mark(arena);
    const uint32_t count = seed % 4 ? 1 : 2;
    const Pure *system = random_system(arena, &(Random){seed}, count, (int32_t)(1 + seed % 3));
    const Pure *shadow = pure_project(arena, (Var[]){variable(0), variable(1)}, count, system);
    eliminated += !pure_has_quantifier(shadow);
    const int32_t fibre = count == 1 ? SIDE : SIDE * SIDE;
    for (int32_t point = 0; point < POINTS && !pure_has_quantifier(shadow); point += fibre)
      if (holds_between(arena, shadow, point, point + 1) !=
          holds_between(arena, system, point, point + fibre))
        fail_msg("seed %u", seed);
    arena_release(arena, mark);
  }
  print_message("eliminated %u of %u\n", eliminated, rounds);
  assert_true(eliminated * 10 > rounds * 9);
  fixture_free(fixture);
}

int main(int argc, char **argv) {
  uint32_t rounds = argc > 1 ? (uint32_t)strtoul(argv[1], NULL, 10) : 1500;
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_prestate(verdicts_and_models_are_right, &rounds),
      cmocka_unit_test_prestate(projections_are_exact, &rounds)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
