// Compares the native procedures with Z3 on seeded random questions.
// `test_pure_random ROUNDS FIRST_SEED` runs longer.
#include "base/random.h"
#include "logic/print.h"
#include "pure/native/eliminate.h"
#include "pure/solver.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

enum { VARS = 5, REGIONS = 3, STEPS = 30, FIRST_LOCAL = 100 };

typedef struct Run {
  uint32_t rounds, first_seed;
} Run;

typedef struct Generator {
  Arena *arena;
  Random random;
  VarVec vars[2]; // by Sort
  uint32_t next_index;
  uint32_t location_share; // of 4
  uint32_t coefficients;   // the largest
  bool big, regions, integer_addresses;
} Generator;

static uint32_t below(Generator *g, uint32_t bound) {
  return random_below(&g->random, bound);
}

static Generator generator_new(Arena *arena, uint32_t seed) {
  Generator g = {.arena = arena, .random = {seed}, .next_index = FIRST_LOCAL};
  g.location_share = below(&g, 5);
  g.coefficients = (const uint32_t[]){1, 1, 2, 3, 7}[below(&g, 5)];
  g.big = below(&g, 5) == 0;
  g.regions = below(&g, 4) != 0;
  g.integer_addresses = g.regions && below(&g, 6) == 0;
  const uint32_t first = below(&g, 4) ? 1 : FIRST_PRIVATE_INDEX;
  for (uint32_t i = 0; i < 2 * VARS; i++)
    VEC_PUSH(arena, g.vars[i % 2], var_make(first + i, (Sort)(i % 2)));
  return g;
}

static Num random_number(Generator *g, uint32_t most) {
  return num_of((int64_t)below(g, 2 * most + 1) - most);
}

// Prefers the variables that were bound last.
static Var random_var(Generator *g, Sort sort) {
  const VarVec *vars = &g->vars[sort];
  if (vars->len > VARS && below(g, 2))
    return vars->at[VARS + below(g, vars->len - VARS)];
  if (below(g, 8) == 0 && (sort == SORT_LOC || g->integer_addresses))
    return var_make(0, sort);
  return vars->at[below(g, vars->len)];
}

static Term random_term(Generator *g) {
  Monomial parts[3];
  const uint32_t count = 1 + below(g, 3);
  for (uint32_t i = 0; i < count; i++) {
    parts[i].var = random_var(g, SORT_INT);
    parts[i].coefficient =
        num_of((int64_t)(1 + below(g, g->coefficients)) * (below(g, 2) ? 1 : -1));
  }
  Num constant = random_number(g, 4);
  if (g->big && below(g, 2)) {
    const Num word = num_of(((int64_t)1 << 62) - 1);
    constant = num_add(g->arena, constant, num_mul(g->arena, word, random_number(g, 2)));
  }
  return term_sum(g->arena, parts, count, constant);
}

static const Pure *random_atom(Generator *g) {
  Arena *arena = g->arena;
  if (below(g, 4) < g->location_share) {
    const Term a = term_var(random_var(g, SORT_LOC));
    return g->regions && below(g, 2) ? pure_inside(arena, below(g, REGIONS), a)
                                     : pure_eq(arena, a, term_var(random_var(g, SORT_LOC)));
  }
  if (g->integer_addresses && g->next_index == FIRST_LOCAL && below(g, 2)) {
    const Term address = term_immediate(random_var(g, SORT_INT), (int32_t)below(g, 2));
    return pure_inside(arena, below(g, REGIONS), address);
  }
  const Term term = random_term(g);
  const uint32_t kind = below(g, 10);
  return kind == 0  ? pure_divides(arena, num_of(2 + below(g, 3)), term)
         : kind < 4 ? pure_eq(arena, term, term_int(0))
                    : pure_ge(arena, term, term_int(0));
}

static const Pure *random_formula(Generator *g, uint32_t depth, bool quantifiers);

static const Pure *random_quantifier(Generator *g, uint32_t depth) {
  Var bound[2];
  const uint32_t count = 1 + below(g, 2);
  for (uint32_t i = 0; i < count; i++) {
    const Sort sort = below(g, 4) < g->location_share ? SORT_LOC : SORT_INT;
    bound[i] = var_make(g->next_index++, sort);
    VEC_PUSH(g->arena, g->vars[sort], bound[i]);
  }
  const Pure *body = random_formula(g, depth - 1, below(g, 2));
  for (uint32_t i = 0; i < count; i++)
    g->vars[var_sort(bound[i])].len--;
  g->next_index -= count;
  return (below(g, 2) ? pure_exists : pure_forall)(g->arena, bound, count, body);
}

static const Pure *random_formula(Generator *g, uint32_t depth, bool quantifiers) {
  if (depth == 0)
    return below(g, 2) ? random_atom(g) : pure_not(g->arena, random_atom(g));
  if (quantifiers && depth > 1 && below(g, 2))
    return random_quantifier(g, depth);
  const Pure *parts[3];
  const uint32_t count = 2 + below(g, 2);
  for (uint32_t i = 0; i < count; i++)
    parts[i] = random_formula(g, below(g, depth), quantifiers);
  return (below(g, 2) ? pure_all : pure_any)(g->arena, parts, count);
}

static const Pure *random_fact(Generator *g) {
  const uint32_t depth = (const uint32_t[]){0, 0, 0, 0, 0, 1, 1, 2, 2, 3}[below(g, 10)];
  return random_formula(g, depth, !g->integer_addresses && below(g, 2));
}

typedef struct Tally {
  uint32_t answers[3]; // of the native procedures, by Satisfiability
  uint32_t z3_undecided, models;
} Tally;

typedef struct Pair {
  Generator *g;
  Solver *native, *z3;
  PureVec facts;
  uint32_t seed;
  Tally *tally;
} Pair;

static void show(Arena *arena, const char *label, const Pure *pure) {
  Text text = {.arena = arena};
  const Scope empty = {.count = 1, .variables = &(Variable){0}};
  print_pure(&text, printer_new(arena, &(Definitions){0}, &empty), pure);
  print_message("%s %s\n", label, text_string(&text));
}

static void show_question(const Pair *pair, const Pure *extra) {
  for (uint32_t i = 0; i < pair->facts.len; i++)
    show(pair->g->arena, "fact", pair->facts.at[i]);
  show(pair->g->arena, "with", extra);
}

static void compare(const Pair *pair, const Pure *extra) {
  const Satisfiability native = solver_check(pair->native, extra);
  const Satisfiability z3 = solver_check(pair->z3, extra);
  pair->tally->answers[native]++;
  pair->tally->z3_undecided += z3 == UNDECIDED;
  // The checker must refute all that the native procedures do.
  if (native == UNSATISFIABLE ? z3 != native : native == SATISFIABLE && z3 == UNSATISFIABLE) {
    show_question(pair, extra);
    fail_msg("seed %u: native %d, Z3 %d", pair->seed, native, z3);
  }
}

// The values must be consistent with the facts, and the first integer must get its wish if it can.
static void check_model(const Pair *pair) {
  Generator *g = pair->g;
  Arena *arena = g->arena;
  Var vars[2 * VARS];
  Num wishes[2 * VARS], values[2 * VARS];
  for (uint32_t i = 0; i < 2 * VARS; i++) {
    vars[i] = g->vars[i / VARS].at[i % VARS];
    wishes[i] = random_number(g, 6);
  }
  if (!solver_model(pair->native, arena, vars, 2 * VARS, wishes, values))
    return;
  pair->tally->models++;
  const Pure *model = pure_bool(true);
  for (uint32_t i = 0; i < VARS; i++) {
    for (uint32_t j = 0; j <= i; j++) {
      const bool same = num_equal(values[i], j < i ? values[j] : num_of(0));
      const Term other = term_var(j < i ? vars[j] : VAR_NIL);
      model = pure_and(arena, model, (same ? pure_eq : pure_ne)(arena, term_var(vars[i]), other));
    }
  }
  const Pure *wished = pure_eq(arena, term_var(vars[VARS]), term_num(arena, wishes[VARS]));
  if (!num_equal(values[VARS], wishes[VARS]))
    assert_int_not_equal(solver_check(pair->native, pure_and(arena, model, wished)), SATISFIABLE);
  for (uint32_t i = VARS; i < 2 * VARS; i++)
    model = pure_and(arena, model, pure_eq(arena, term_var(vars[i]), term_num(arena, values[i])));
  if (!solver_admits(pair->z3, model)) {
    show_question(pair, model);
    fail_msg("seed %u: the model is not one", pair->seed);
  }
}

typedef struct Marks {
  SolverMark native, z3;
  uint32_t facts;
} Marks;

static void play(Pair *pair) {
  Generator *g = pair->g;
  Marks marks[STEPS + 1] = {{0}};
  uint32_t depth = 1;
  for (uint32_t step = 0; step < STEPS; step++) {
    const uint32_t action = below(g, 20);
    if (action < 8) {
      VEC_PUSH(g->arena, pair->facts, random_fact(g));
      solver_assume(pair->native, VEC_LAST(pair->facts));
      solver_assume(pair->z3, VEC_LAST(pair->facts));
    } else if (action < 14) {
      compare(pair, random_fact(g));
    } else if (action < 17) {
      marks[depth++] = (Marks){solver_mark(pair->native), solver_mark(pair->z3), pair->facts.len};
    } else if (action == 17) {
      depth -= below(g, depth > 1 ? 2 : 1);
      solver_undo(pair->native, marks[depth - 1].native);
      solver_undo(pair->z3, marks[depth - 1].z3);
      pair->facts.len = marks[depth - 1].facts;
    } else if (action == 18) {
      const Region region = below(g, REGIONS);
      solver_release(pair->native, region);
      solver_release(pair->z3, region);
    } else {
      check_model(pair);
    }
  }
}

typedef struct Rig {
  Budget budget;
  Arena arena;
  Oracle *native, *z3;
} Rig;

static void rig_open(Rig *rig) {
  *rig = (Rig){.arena = {.budget = &rig->budget}};
  rig->native = oracle_new(&rig->arena, ORACLE_NEVER);
  rig->z3 = oracle_new(&rig->arena, ORACLE_ALONE);
}

static void rig_close(Rig *rig) {
  assert_int_equal(oracle_calls(rig->native), 0);
  oracle_close(rig->z3);
  arena_clear(&rig->arena);
  arena_drop_spares(&rig->budget);
}

static void solvers_agree(void **state) {
  const Run *run = *state;
  Rig rig;
  rig_open(&rig);
  Tally tally = {0};
  for (uint32_t seed = run->first_seed; seed < run->first_seed + run->rounds; seed++) {
    const ArenaMark mark = arena_mark(&rig.arena);
    Generator g = generator_new(&rig.arena, seed);
    play(&(Pair){.g = &g,
                 .native = solver_new(&rig.arena, rig.native),
                 .z3 = solver_new(&rig.arena, rig.z3),
                 .seed = seed,
                 .tally = &tally});
    arena_release(&rig.arena, mark);
  }
  print_message("unsatisfiable %u, satisfiable %u, undecided %u (by Z3 %u), models %u\n",
                tally.answers[UNSATISFIABLE], tally.answers[SATISFIABLE], tally.answers[UNDECIDED],
                tally.z3_undecided, tally.models);
  assert_true(tally.answers[UNSATISFIABLE] > run->rounds / 2 && tally.models > run->rounds / 2);
  assert_true(tally.answers[UNDECIDED] * 20 < tally.answers[SATISFIABLE]);
  rig_close(&rig);
}

static void elimination_is_exact(void **state) {
  const Run *run = *state;
  Rig rig;
  rig_open(&rig);
  Arena *arena = &rig.arena;
  uint32_t eliminated = 0, confirmed = 0;
  for (uint32_t seed = run->first_seed; seed < run->first_seed + run->rounds; seed++) {
    const ArenaMark mark = arena_mark(arena);
    Generator g = generator_new(arena, seed);
    g.regions = g.integer_addresses = false;
    const Pure *original = random_quantifier(&g, 2 + below(&g, 2));
    const Pure *result = pure_eliminate(arena, original);
    eliminated += !pure_has_quantifier(result);
    // Comparing at points keeps Z3's task small where the result has many divisibilities.
    for (int point = 0; point < 4; point++) {
      Solver *z3 = solver_new(arena, rig.z3);
      for (uint32_t i = point == 0 && g.coefficients == 1 ? VARS : 0; i < VARS; i++)
        solver_assume(z3, pure_eq(arena, term_var(g.vars[SORT_INT].at[i]),
                                  term_num(arena, random_number(&g, 3))));
      const Satisfiability differ =
          solver_check(z3, pure_or(arena, pure_and(arena, original, pure_not(arena, result)),
                                   pure_and(arena, result, pure_not(arena, original))));
      confirmed += differ == UNSATISFIABLE;
      if (differ == SATISFIABLE) {
        show(arena, "original", original);
        show(arena, "result", result);
        fail_msg("seed %u: they differ", seed);
      }
    }
    arena_release(arena, mark);
  }
  print_message("eliminated %u of %u, confirmed %u times\n", eliminated, run->rounds, confirmed);
  assert_true(eliminated * 10 >= run->rounds * 9 && confirmed >= 3 * run->rounds);
  rig_close(&rig);
}

int main(int argc, char **argv) {
  Run run = {argc > 1 ? (uint32_t)strtoul(argv[1], NULL, 10) : 60,
             argc > 2 ? (uint32_t)strtoul(argv[2], NULL, 10) : 0};
  const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(solvers_agree, &run),
                                     cmocka_unit_test_prestate(elimination_is_exact, &run)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
