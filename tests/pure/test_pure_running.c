// The running model must never change an answer. A solver that is kept through many assumptions,
// releases and undos is compared with one that meets the same facts anew and all at once. The facts
// are many and local, so that most questions are settled on a part of them.
#include "base/random.h"
#include "pure/solver.h"
#include "support/fixture.h"

enum { VARS = 60, NEAR = 4, STEPS = 900, ROUNDS = 4 };

typedef struct Generator {
  Arena *arena;
  Random random;
  uint32_t place; // near which the variables of a fact lie
  Sort addresses;
} Generator;

// A fact, or with none a release.
typedef struct Event {
  const Pure *fact;
  Region region;
  SolverMark before;
} Event;

static uint32_t below(Generator *g, uint32_t bound) {
  return random_below(&g->random, bound);
}

static Term nearby(Generator *g, Sort sort) {
  const Var var = var_make(1 + 2 * (g->place + below(g, NEAR)) + sort, sort);
  return term_immediate(var, sort == SORT_INT ? (int32_t)below(g, 3) : 0);
}

static const Pure *literal(Generator *g) {
  const uint32_t choice = below(g, 12);
  const Sort sort = choice < 4 ? g->addresses : choice < 8 ? SORT_LOC : SORT_INT;
  const Term a = nearby(g, sort), b = below(g, 12) ? nearby(g, sort) : term_nil_for(a);
  if (choice < 4)
    return (choice < 2 ? pure_inside : pure_outside)(g->arena, g->place / NEAR + below(g, 2), a);
  return (choice > 9 ? pure_ge : choice % 2 ? pure_eq : pure_ne)(g->arena, a, b);
}

static const Pure *random_fact(Generator *g) {
  g->place = below(g, VARS);
  const Pure *fact = literal(g);
  if (below(g, 2))
    fact = pure_and(g->arena, fact, literal(g));
  return below(g, 2) ? pure_or(g->arena, fact, literal(g)) : fact;
}

// The events are consistent, so the releases can come first.
static Satisfiability check_anew(Arena *arena, Oracle *oracle, const Event *events, uint32_t count,
                                 const Pure *extra) {
  const ArenaMark mark = arena_mark(arena);
  Solver *solver = solver_new(arena, oracle);
  for (uint32_t i = 0; i < count; i++)
    if (!events[i].fact)
      solver_release(solver, events[i].region);
  solver_assume(solver, extra);
  for (uint32_t i = 0; i < count; i++)
    if (events[i].fact)
      solver_assume(solver, events[i].fact);
  const Satisfiability answer = solver_check(solver, NULL);
  arena_release(arena, mark);
  return answer;
}

static void answers_are_those_of_a_new_solver(void **state) {
  Arena *arena = ((Fixture *)*state)->arena;
  Oracle *oracle = oracle_new(arena, ORACLE_NEVER);
  uint32_t answers[3] = {0};
  for (uint32_t round = 0; round < ROUNDS; round++) {
    Generator g = {arena, {round}, 0, round % 2 ? SORT_INT : SORT_LOC};
    Solver *solver = solver_new(arena, oracle);
    Event *events = ARENA_ARRAY(arena, Event, STEPS);
    uint32_t count = 0;
    for (uint32_t step = 0; step < STEPS; step++) {
      const Pure *fact = random_fact(&g);
      const Satisfiability answer = solver_check(solver, fact);
      const Satisfiability expected = check_anew(arena, oracle, events, count, fact);
      if (answer != expected && answer != UNDECIDED && expected != UNDECIDED)
        fail_msg("round %u, step %u: %d, not %d", round, step, answer, expected);
      answers[answer]++;
      const uint32_t action = below(&g, 32);
      if (action < 10 && answer == SATISFIABLE) {
        events[count++] = (Event){fact, 0, solver_mark(solver)};
        solver_assume(solver, fact);
      } else if (action == 10) {
        events[count++] = (Event){NULL, below(&g, VARS / NEAR), solver_mark(solver)};
        solver_release(solver, events[count - 1].region);
      } else if (action == 11 && count > 0) {
        count -= 1 + below(&g, count < 8 ? count : 8);
        solver_undo(solver, events[count].before);
      }
    }
  }
  assert_true(answers[UNSATISFIABLE] > STEPS / 10 && answers[UNDECIDED] < STEPS / 50);
}

int main(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(answers_are_those_of_a_new_solver)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
