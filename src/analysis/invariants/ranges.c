#include "analysis/invariants/ranges.h"

#include "analysis/invariants/hull.h"
#include "analysis/invariants/limits.h"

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
  bool started, combines;
  VEC(Bound) bounds;
};

static void add_bounds(Ranges *ranges, Term term) {
  const Term negation = term_scale(ranges->arena, num_of(-1), term);
  VEC_PUSH(ranges->arena, ranges->bounds, (Bound){.term = term});
  VEC_PUSH(ranges->arena, ranges->bounds, (Bound){.term = negation});
}

Ranges *ranges_new(Arena *arena, const Var *vars, uint32_t count, bool combines) {
  Ranges *ranges = ARENA_NEW(arena, Ranges);
  *ranges = (Ranges){.arena = arena,
                     .vars = vars,
                     .count = count,
                     .combines = combines,
                     .hull = hull_new(arena, vars, count),
                     .point = ARENA_ARRAY(arena, Num, count)};
  for (uint32_t v = 0; v < count; v++)
    add_bounds(ranges, term_var(vars[v]));
  for (uint32_t v = 1; v < count && count <= MOST_VARS_FOR_DIFFERENCES; v++)
    for (uint32_t w = 0; w < v; w++)
      add_bounds(ranges, term_sub(arena, term_var(vars[v]), term_var(vars[w])));
  return ranges;
}

static void drop_hull(Ranges *ranges) {
  ranges->hull = NULL;
  ranges->exact = (PureVec){0};
}

// Adds to the hull a solution that satisfies `condition`.
static void add_point(Ranges *ranges, Solver *solver, const Pure *condition) {
  const SolverMark mark = solver_mark(solver);
  solver_assume(solver, condition);
  const bool found =
      solver_any_model(solver, ranges->arena, ranges->vars, ranges->count, ranges->point);
  solver_undo(solver, mark);
  if (!found) {
    drop_hull(ranges);
    return;
  }
  ranges->exact = (PureVec){0};
  hull_add(ranges->hull, ranges->point);
  hull_equations(ranges->hull, ranges->arena, &ranges->exact);
  hull_congruences(ranges->hull, ranges->arena, &ranges->exact);
}

// Adds a bound on the variable part of the term, unless there is one. If the state is BOUND_HOLDS,
// it says that the term is at least 0.
static void add_bound(Ranges *ranges, Term term, BoundState state) {
  Arena *arena = ranges->arena;
  const Pure *normal = pure_ge(arena, term_copy(arena, term), term_int(0));
  if (normal->kind != PURE_GE || ranges->bounds.len >= MOST_BOUNDS)
    return;
  const Num floor = num_neg(arena, term_constant(normal->a));
  term = term_add(arena, normal->a, term_num(arena, floor));
  budget_tick(arena->budget, ranges->bounds.len / 4);
  for (uint32_t i = 0; i < ranges->bounds.len; i++)
    if (term_equal(ranges->bounds.at[i].term, term))
      return;
  VEC_PUSH(arena, ranges->bounds, (Bound){.term = term, .floor = floor, .state = state});
}

void ranges_suggest(Ranges *ranges, Term term) {
  uint32_t known = 0;
  for (uint32_t v = 0; v < ranges->count; v++)
    known += !num_is(term_coefficient(term, ranges->vars[v]), 0);
  if (known == term_size(term))
    add_bound(ranges, term, BOUND_FRESH);
}

// Each new point loses an equation or divides a modulus, so this ends soon.
static bool cover_exact(Ranges *ranges, const Solutions *solutions) {
  bool changed = !ranges->started;
  if (!ranges->started)
    add_point(ranges, solutions->solver, pure_bool(true));
  ranges->started = true;
  for (uint32_t i = 0; i < ranges->exact.len;) {
    const Pure *fact = ranges->exact.at[i++];
    if (!solver_proves(solutions->solver, fact)) {
      add_point(ranges, solutions->solver, pure_not(solutions->scratch, fact));
      if (ranges->hull && hull_satisfies(ranges->hull, fact))
        drop_hull(ranges);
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
  Num value = term_constant(term);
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
    if (solver_refuted(solutions->solver)) {
      *floor = probe;
    } else {
      ceiling = num_sub(arena, probe, num_of(1));
      if (solver_any_model(solutions->solver, arena, ranges->vars, ranges->count, point) &&
          num_compare(value_at(ranges, arena, term, point), ceiling) < 0)
        ceiling = value_at(ranges, arena, term, point);
    }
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

// The old solutions had size=0 and the new ones have size>=step. Where a bound moves along, the
// line through its old and its new value is a bound worth trying: hi-lo>=n in a strictly sorted
// list, or sum<=9*n in a list of digits.
static void add_slopes(Ranges *ranges, const Solutions *solutions, Term size, uint32_t count) {
  Arena *arena = solutions->scratch;
  Num step = num_of(0), floor = num_of(0);
  if (!proves_floor(solutions, size, num_of(1)) || !find_floor(ranges, solutions, size, &step))
    return;
  for (uint32_t i = 0; i < count && !is_exhausted(solutions); i++) {
    const Bound bound = ranges->bounds.at[i];
    const Term slack = term_sub(arena, bound.term, term_num(arena, bound.floor));
    if (bound.state != BOUND_HOLDS || term_equal(slack, size) ||
        term_equal(term_add(arena, slack, size), term_int(0)) ||
        !find_floor(ranges, solutions, slack, &floor) || num_is(floor, 0))
      continue;
    add_bound(ranges,
              term_add_scaled(arena, term_scale(arena, step, slack), num_neg(arena, floor), size),
              BOUND_HOLDS);
  }
}

// An equation that the old solutions met, and the new ones break, may live on in inequalities.
static void inherit_bounds(Ranges *ranges, const Solutions *solutions, PureVec old) {
  const uint32_t count = ranges->bounds.len;
  for (uint32_t i = 0; i < old.len && ranges->hull; i++) {
    if (old.at[i]->kind != PURE_EQ || hull_satisfies(ranges->hull, old.at[i]))
      continue;
    for (int sign = 1; sign >= -1; sign -= 2) {
      const Term size = term_scale(solutions->scratch, num_of(sign), old.at[i]->a);
      add_bound(ranges, size, BOUND_HOLDS);
      add_slopes(ranges, solutions, size, count);
    }
  }
}

// What is positive may be bounded by a distance that is positive too, as the sum of some blocks'
// sizes is by the range that they lie in.
static void add_distances(Ranges *ranges, const Solutions *solutions) {
  const uint32_t count = ranges->bounds.len;
  for (uint32_t i = 0; i < count * count; i++) {
    const Bound amount = ranges->bounds.at[i / count], distance = ranges->bounds.at[i % count];
    if (amount.state != BOUND_HOLDS || term_as_var(amount.term) == VAR_NONE ||
        num_sign(amount.floor) <= 0 || distance.state != BOUND_HOLDS ||
        term_size(distance.term) != 2 || num_sign(distance.floor) <= 0 ||
        term_mentions(distance.term, term_as_var(amount.term)))
      continue;
    add_bound(ranges, term_sub(solutions->scratch, distance.term, amount.term), BOUND_FRESH);
  }
}

static bool cover_bounds(Ranges *ranges, const Solutions *solutions, uint32_t first,
                         uint32_t patience) {
  bool changed = false;
  for (uint32_t i = first; i < ranges->bounds.len && !is_exhausted(solutions); i++)
    changed |= cover_bound(ranges, &ranges->bounds.at[i], solutions, patience);
  return changed;
}

bool ranges_cover(Ranges *ranges, const Solutions *solutions, uint32_t patience) {
  const PureVec old = ranges->exact;
  const bool is_first = !ranges->started;
  bool changed = cover_exact(ranges, solutions);
  if (changed && ranges->combines && ranges->count > 1)
    inherit_bounds(ranges, solutions, old);
  changed |= cover_bounds(ranges, solutions, 0, patience);
  if (is_first && ranges->combines && ranges->count <= MOST_VARS_FOR_DISTANCES) {
    const uint32_t count = ranges->bounds.len;
    add_distances(ranges, solutions);
    cover_bounds(ranges, solutions, count, patience);
  }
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
  for (uint32_t i = 0; i < ranges->bounds.len && !is_exhausted(solutions); i++)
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
