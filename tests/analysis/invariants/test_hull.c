#include "analysis/invariants/hull.h"
#include "support/fixture.h"

typedef void Extractor(const Hull *, Arena *, PureVec *);

static const Var abc[] = {1 << SORT_BITS | SORT_INT, 2 << SORT_BITS | SORT_INT,
                          3 << SORT_BITS | SORT_INT, 4 << SORT_BITS | SORT_INT};

static Hull *hull_of(Fixture *f, uint32_t dimension, const int64_t *coordinates, uint32_t count) {
  Hull *hull = hull_new(f->arena, abc, dimension);
  for (uint32_t at = 0; at < count; at += dimension) {
    Num point[4];
    for (uint32_t v = 0; v < dimension; v++)
      point[v] = num_of(coordinates[at + v]);
    hull_add(hull, point);
  }
  return hull;
}

#define HULL(f, dimension, ...)                                                                    \
  hull_of(f, dimension, (const int64_t[]){__VA_ARGS__},                                            \
          sizeof((const int64_t[]){__VA_ARGS__}) / sizeof(int64_t))

// Over a, b, c and d, which are the variables of `abc`.
static const Pure *formula(Fixture *f, const char *text) {
  const Pure *formulas[2];
  fixture_pures(f, (const char *[]){"a+b+c+d=0", text}, 2, formulas);
  return formulas[1];
}

static PureVec facts_of(Fixture *f, const Hull *hull, Extractor *extract) {
  PureVec facts = {0};
  extract(hull, f->arena, &facts);
  return facts;
}

static void expect_facts(Fixture *f, const Hull *hull, Extractor *extract, const char *text) {
  const PureVec facts = facts_of(f, hull, extract);
  if (!pure_equal(pure_all(f->arena, facts.at, facts.len), formula(f, text)))
    fail_msg("the facts are not %s", text);
}

static void equations_are_solved_for_the_last_variables(void **state) {
  Fixture *f = *state;
  expect_facts(f, HULL(f, 2, 3, -4), hull_equations, "a=3 & b=-4");
  expect_facts(f, HULL(f, 3, 1, 2, 3, 0, 0, 0, 5, 1, 6), hull_equations, "c=a+b");
  expect_facts(f, HULL(f, 3, 1, 3, 0, 2, 5, 1, 7, 15, 6), hull_equations, "b=2*a+1 & c=a-1");
  expect_facts(f, HULL(f, 4, 1, 2, 3, 9, 0, 0, 0, 9, 5, 1, 6, 9), hull_equations, "d=9 & c=a+b");
  expect_facts(f, HULL(f, 2, 0, 0, 1, 0, 0, 1), hull_equations, "true");
  expect_facts(f, HULL(f, 2, 0, 0, 2, 3), hull_equations, "3*a=2*b");
}

static void bounds_are_tight_and_not_equations(void **state) {
  Fixture *f = *state;
  expect_facts(f, HULL(f, 1, 4, 9, -2), hull_bounds, "a>=-2 & a<=9");
  expect_facts(f, HULL(f, 2, 0, 1, 5, 6), hull_bounds, "a>=0 & a<=5 & b>=1 & b<=6");
  expect_facts(f, HULL(f, 2, 7, 0, 7, 3), hull_bounds, "b>=0 & b<=3 & b-a>=-7 & b-a<=-4");
}

static void expect_congruence(Fixture *f, const Hull *hull, int64_t modulus, const char *zero) {
  const PureVec facts = facts_of(f, hull, hull_congruences);
  assert_int_equal(facts.len, 1);
  assert_true(
      pure_equal(facts.at[0], pure_divides(f->arena, num_of(modulus), formula(f, zero)->a)));
}

static void congruences_say_only_what_is_new(void **state) {
  Fixture *f = *state;
  expect_congruence(f, HULL(f, 1, 2, 7, 17), 5, "a-2>=0");
  expect_congruence(f, HULL(f, 2, 0, 1, 1, 4, 2, 3, 0, 5), 2, "b-a-1>=0");
  expect_congruence(f, HULL(f, 2, 0, 1, 3, 4, 6, 7), 3, "a>=0");
  expect_congruence(f, HULL(f, 2, 0, 0, 2, 4), 2, "a>=0");
  expect_facts(f, HULL(f, 2, 0, 0, 1, 2, 2, 4), hull_congruences, "true");
  expect_facts(f, HULL(f, 2, 0, 0, 2, 3), hull_congruences, "true");
}

static void literals_are_judged_on_all_points(void **state) {
  Fixture *f = *state;
  const Hull *hull = HULL(f, 2, 0, 2, 3, 5, 4, 8);
  assert_true(hull_satisfies(hull, formula(f, "b>=a+2")));
  assert_false(hull_satisfies(hull, formula(f, "b=a+2")));
  assert_true(hull_satisfies(hull, formula(f, "a!=2")));
  assert_false(hull_satisfies(hull, formula(f, "a!=3")));
  assert_false(hull_satisfies(hull, formula(f, "c>=0")));
  assert_true(hull_satisfies(hull, pure_divides(f->arena, num_of(2), formula(f, "b>=a")->a)));
}

static void numbers_may_outgrow_a_word(void **state) {
  Fixture *f = *state;
  const int64_t big = 4000000000000000000;
  expect_facts(f, HULL(f, 2, 0, 1, big, big, -big, 2 - big), hull_equations,
               "3999999999999999999*a+4000000000000000000=4000000000000000000*b");
}

// Random points of a random affine lattice satisfy every fact, and the rank is found.
static void facts_hold_of_random_points(void **state) {
  Fixture *f = *state;
  Random random = {7};
  for (uint32_t round = 0; round < 300; round++) {
    const uint32_t rank = random_below(&random, 4);
    int64_t basis[4][4] = {{0}}, points[4 * 12];
    for (uint32_t i = 0; i < rank; i++)
      for (uint32_t v = i; v < 4; v++)
        basis[i][v] = v == i ? 1 + random_below(&random, 4) : (int64_t)random_below(&random, 9) - 4;
    for (uint32_t p = 0; p < 12; p++) {
      int64_t *point = points + (size_t)4 * p;
      for (uint32_t v = 0; v < 4; v++)
        point[v] = v + round;
      for (uint32_t i = 0; i < rank; i++) {
        const int64_t times = p <= rank ? p == i + 1 : (int64_t)random_below(&random, 21) - 10;
        for (uint32_t v = 0; v < 4; v++)
          point[v] += times * basis[i][v];
      }
    }
    const Hull *hull = hull_of(f, 4, points, 4 * 12);
    PureVec facts = facts_of(f, hull, hull_equations);
    assert_int_equal(facts.len, 4 - rank);
    hull_congruences(hull, f->arena, &facts);
    hull_bounds(hull, f->arena, &facts);
    for (uint32_t i = 0; i < facts.len; i++)
      assert_true(hull_satisfies(hull, facts.at[i]));
  }
}

static void samples_span_the_solutions(void **state) {
  Fixture *f = *state;
  Oracle *oracle = oracle_new(f->arena, ORACLE_NEVER);
  Solver *solver = solver_new(f->arena, oracle);
  solver_assume(solver, formula(f, "a>=1 & b>=a & c=a+b"));
  Hull *hull = hull_new(f->arena, abc, 3);
  Random random = {1};
  assert_true(hull_sample(hull, solver, &random, 12));
  expect_facts(f, hull, hull_equations, "c=a+b");
  assert_true(hull_satisfies(hull, formula(f, "a>=1")));
  assert_false(hull_satisfies(hull, formula(f, "a>=2")));
  assert_false(hull_satisfies(hull, formula(f, "b<=10")));
  solver_assume(solver, formula(f, "c<2"));
  assert_false(hull_sample(hull_new(f->arena, abc, 3), solver, &random, 12));
  oracle_close(oracle);
}

static int set_up(void **state) {
  *state = fixture_new("");
  return 0;
}

static int tear_down(void **state) {
  fixture_free(*state);
  return 0;
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(equations_are_solved_for_the_last_variables),
      cmocka_unit_test(bounds_are_tight_and_not_equations),
      cmocka_unit_test(congruences_say_only_what_is_new),
      cmocka_unit_test(literals_are_judged_on_all_points),
      cmocka_unit_test(numbers_may_outgrow_a_word),
      cmocka_unit_test(facts_hold_of_random_points),
      cmocka_unit_test(samples_span_the_solutions),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down);
}
