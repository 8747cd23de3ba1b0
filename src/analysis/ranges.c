#include "analysis/ranges.h"

#include "analysis/hull.h"

#include <assert.h>

enum { MOST_VARS_FOR_DIFFERENCES = 10 };

typedef enum BoundState { BOUND_FRESH, BOUND_HOLDS, BOUND_SET_ASIDE, BOUND_GONE } BoundState;

// term >= floor
typedef struct Bound {
  Term term;
  Num floor;
  BoundState state;
  uint32_t moves;
  bool reopened;
} Bound;

struct Ranges {
  Arena *arena;
  const Var *vars;
  uint32_t count;
  Hull *hull;    // NULL once the solver has failed to give a point
  Num *point;    // the last one
  PureVec exact; // the hull's equations and congruences
  bool started;
  VEC(Bound) bounds;
};

static void add_bounds(Ranges *ranges, Term term) {
  const Term negation = term_scale(ranges->arena, num_of(-1), term);
  VEC_PUSH(ranges->arena, ranges->bounds, (Bound){.term = term});
  VEC_PUSH(ranges->arena, ranges->bounds, (Bound){.term = negation});
}

Ranges *ranges_new(Arena *arena, const Var *vars, uint32_t count) {
  Ranges *ranges = ARENA_NEW(arena, Ranges);
  *ranges = (Ranges){.arena = arena,
                     .vars = vars,
                     .count = count,
                     .hull = hull_new(arena, vars, count),
                     .point = ARENA_ARRAY(arena, Num, count)};
  for (uint32_t v = 0; v < count; v++)
    add_bounds(ranges, term_var(vars[v]));
  for (uint32_t v = 1; v < count && count <= MOST_VARS_FOR_DIFFERENCES; v++)
    for (uint32_t w = 0; w < v; w++)
      add_bounds(ranges, term_sub(arena, term_var(vars[v]), term_var(vars[w])));
  return ranges;
}

// Adds to the hull a solution that satisfies `condition`.
static void add_point(Ranges *ranges, Solver *solver, const Pure *condition) {
  const SolverMark mark = solver_mark(solver);
  solver_assume(solver, condition);
  const bool found =
      solver_any_model(solver, ranges->arena, ranges->vars, ranges->count, ranges->point);
  solver_undo(solver, mark);
  ranges->exact.len = 0;
  if (!found) {
    ranges->hull = NULL;
    return;
  }
  hull_add(ranges->hull, ranges->point);
  hull_equations(ranges->hull, ranges->arena, &ranges->exact);
  hull_congruences(ranges->hull, ranges->arena, &ranges->exact);
}

// Adds both bounds on the variable part of the term, unless they are there.
static bool add_new_bounds(Ranges *ranges, Term term) {
  term = term_sub(ranges->arena, term, term_num(ranges->arena, term_constant(term)));
  budget_tick(ranges->arena->budget, ranges->bounds.len / 4);
  for (uint32_t i = 0; i < ranges->bounds.len; i++)
    if (term_equal(ranges->bounds.at[i].term, term))
      return false;
  add_bounds(ranges, term);
  return true;
}

void ranges_suggest(Ranges *ranges, Term term) {
  uint32_t known = 0;
  for (uint32_t v = 0; v < ranges->count; v++)
    known += !num_is(term_coefficient(term, ranges->vars[v]), 0);
  if (known == term_size(term))
    add_new_bounds(ranges, term);
}

// An equation that held of all solutions before these may live on as an inequality, such as
// hi-lo>=n in a strictly sorted list.
static void inherit_bounds(Ranges *ranges, const Pure *equation) {
  if (!add_new_bounds(ranges, equation->a))
    return;
  Bound *added = &VEC_LAST(ranges->bounds) - 1;
  added[0].state = added[1].state = BOUND_HOLDS;
  added[0].floor = num_neg(ranges->arena, term_constant(equation->a));
  added[1].floor = term_constant(equation->a);
}

// Each new point loses an equation or divides a modulus, so this ends soon.
static bool cover_exact(Ranges *ranges, const Solutions *solutions) {
  const bool first = !ranges->started;
  bool changed = first;
  if (first)
    add_point(ranges, solutions->solver, pure_bool(true));
  ranges->started = true;
  for (uint32_t i = 0; i < ranges->exact.len;) {
    const Pure *fact = ranges->exact.at[i++];
    if (!solver_proves(solutions->solver, fact)) {
      if (!first && fact->kind == PURE_EQ)
        inherit_bounds(ranges, fact);
      add_point(ranges, solutions->solver, pure_not(solutions->scratch, fact));
      assert(!ranges->hull || !hull_satisfies(ranges->hull, fact));
      changed = true;
      i = 0;
    }
  }
  return changed;
}

static bool proves_floor(const Solutions *solutions, Term term, Num floor) {
  Arena *arena = solutions->scratch;
  return solver_proves(solutions->solver, pure_ge(arena, term, term_num(arena, floor)));
}

static Num value_at(const Ranges *ranges, Arena *arena, Term term, const Num *point) {
  Num value = num_of(0);
  for (uint32_t v = 0; v < ranges->count; v++)
    value =
        num_add(arena, value, num_mul(arena, term_coefficient(term, ranges->vars[v]), point[v]));
  return value;
}

// The least value of the term, if it has one. Gallops down from its value in some model, which
// mostly is the least, and bisects after the first proof.
static bool find_floor(const Ranges *ranges, const Solutions *solutions, Term term, Num *floor) {
  Arena *arena = solutions->scratch;
  Num *point = ARENA_ARRAY(arena, Num, ranges->count);
  *floor = num_neg(arena, solutions->far);
  if (!proves_floor(solutions, term, *floor) ||
      !solver_any_model(solutions->solver, arena, ranges->vars, ranges->count, point))
    return false;
  Num ceiling = value_at(ranges, arena, term, point), stride = num_of(0);
  while (num_compare(*floor, ceiling) < 0) {
    const Num half = num_div(arena, num_sub(arena, ceiling, *floor), num_of(2));
    const Num probe = num_sub(arena, ceiling, num_compare(stride, half) < 0 ? stride : half);
    stride = num_add(arena, num_add(arena, stride, stride), num_of(1));
    const SolverMark mark = solver_mark(solutions->solver);
    solver_assume(solutions->solver, pure_gt(arena, term_num(arena, probe), term));
    if (solver_refuted(solutions->solver))
      *floor = probe;
    else if (solver_any_model(solutions->solver, arena, ranges->vars, ranges->count, point))
      ceiling = value_at(ranges, arena, term, point);
    else
      ceiling = num_sub(arena, probe, num_of(1));
    solver_undo(solutions->solver, mark);
  }
  return true;
}

// Whether the equations, which the solver has just proved, leave the term one value.
static bool is_fixed(const Ranges *ranges, Arena *arena, Term term, Num *value) {
  if (!ranges->hull || ranges->exact.len == 0)
    return false;
  *value = value_at(ranges, arena, term, ranges->point);
  return hull_satisfies(ranges->hull, pure_eq(arena, term, term_num(arena, *value)));
}

static bool cover_bound(Ranges *ranges, Bound *bound, const Solutions *solutions,
                        uint32_t patience) {
  if (bound->state == BOUND_SET_ASIDE || bound->state == BOUND_GONE)
    return false;
  Num floor = num_of(0);
  const bool fixed = is_fixed(ranges, solutions->scratch, bound->term, &floor);
  if (bound->state == BOUND_HOLDS) {
    if (fixed || proves_floor(solutions, bound->term, bound->floor))
      return false;
    if (patience != NO_WIDENING && bound->moves++ >= patience) {
      bound->state = BOUND_SET_ASIDE;
      return true;
    }
  }
  const bool bounded = fixed || find_floor(ranges, solutions, bound->term, &floor);
  // A solver that is not complete may prove a tighter bound than the one it just failed on.
  const bool lower = bound->state == BOUND_FRESH || num_compare(floor, bound->floor) < 0;
  bound->state = bounded && lower ? BOUND_HOLDS : BOUND_GONE;
  bound->floor = num_copy(ranges->arena, floor);
  return true;
}

bool ranges_cover(Ranges *ranges, const Solutions *solutions, uint32_t patience) {
  bool changed = cover_exact(ranges, solutions);
  for (uint32_t i = 0; i < ranges->bounds.len; i++)
    changed |= cover_bound(ranges, &ranges->bounds.at[i], solutions, patience);
  return changed;
}

bool ranges_reopen(Ranges *ranges) {
  for (uint32_t i = 0; i < ranges->bounds.len; i++) {
    Bound *bound = &ranges->bounds.at[i];
    bound->reopened = bound->state == BOUND_SET_ASIDE;
    if (bound->reopened)
      bound->state = BOUND_FRESH;
  }
  return ranges_are_open(ranges);
}

bool ranges_are_open(const Ranges *ranges) {
  for (uint32_t i = 0; i < ranges->bounds.len; i++)
    if (ranges->bounds.at[i].reopened && ranges->bounds.at[i].state != BOUND_GONE)
      return true;
  return false;
}

void ranges_narrow(Ranges *ranges, const Solutions *solutions) {
  for (uint32_t i = 0; i < ranges->bounds.len; i++)
    if (ranges->bounds.at[i].reopened)
      cover_bound(ranges, &ranges->bounds.at[i], solutions, NO_WIDENING);
}

void ranges_facts(const Ranges *ranges, Arena *arena, PureVec *facts) {
  for (uint32_t i = 0; i < ranges->exact.len; i++)
    VEC_PUSH(arena, *facts, ranges->exact.at[i]);
  for (uint32_t i = 0; i < ranges->bounds.len; i++) {
    const Bound *bound = &ranges->bounds.at[i];
    if (bound->state == BOUND_HOLDS)
      VEC_PUSH(arena, *facts, pure_ge(arena, bound->term, term_num(arena, bound->floor)));
  }
}
