#include "analysis/ranges.h"

#include "analysis/hull.h"

enum { MOST_VARS_FOR_DIFFERENCES = 10, MOST_DESCENTS = 8, MOVES_BEFORE_WIDENING = 1 };

typedef enum BoundState { BOUND_FRESH, BOUND_HOLDS, BOUND_SET_ASIDE, BOUND_GONE } BoundState;

// term >= floor
typedef struct Bound {
  Term term;
  Num floor;
  BoundState state;
  uint32_t moves;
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
      solver_model(solver, ranges->arena, ranges->vars, ranges->count, NULL, ranges->point);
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

// The least value of the term, if it has one. A model lies on the boundary of just one disjunct of
// the facts, so it may take several to reach the bottom.
static bool find_floor(const Solutions *solutions, Term term, Num *floor) {
  Arena *arena = solutions->scratch;
  Solver *solver = solutions->solver;
  const Num wish = num_neg(arena, solutions->far);
  if (!proves_floor(solutions, term, wish))
    return false;
  const SolverMark mark = solver_mark(solver);
  solver_assume(solver, pure_eq(arena, term_var(solutions->spare), term));
  bool found = false;
  for (uint32_t i = 0; i < MOST_DESCENTS && !found; i++) {
    if (!solver_model(solver, arena, &solutions->spare, 1, &wish, floor))
      break;
    found = proves_floor(solutions, term, *floor);
    if (!found)
      solver_assume(solver, pure_gt(arena, term_num(arena, *floor), term));
  }
  solver_undo(solver, mark);
  return found;
}

static bool cover_bound(Ranges *ranges, Bound *bound, const Solutions *solutions, bool widen) {
  if (bound->state == BOUND_SET_ASIDE || bound->state == BOUND_GONE)
    return false;
  if (bound->state == BOUND_HOLDS) {
    if (proves_floor(solutions, bound->term, bound->floor))
      return false;
    if (widen && bound->moves++ >= MOVES_BEFORE_WIDENING) {
      bound->state = BOUND_SET_ASIDE;
      return true;
    }
  }
  Num floor = num_of(0);
  const bool bounded = find_floor(solutions, bound->term, &floor);
  // A solver that is not complete may prove a tighter bound than the one it just failed on.
  const bool lower = bound->state == BOUND_FRESH || num_compare(floor, bound->floor) < 0;
  bound->state = bounded && lower ? BOUND_HOLDS : BOUND_GONE;
  bound->floor = num_copy(ranges->arena, floor);
  return true;
}

bool ranges_cover(Ranges *ranges, const Solutions *solutions, bool widen) {
  bool changed = cover_exact(ranges, solutions);
  for (uint32_t i = 0; i < ranges->bounds.len; i++)
    changed |= cover_bound(ranges, &ranges->bounds.at[i], solutions, widen);
  return changed;
}

bool ranges_reopen(Ranges *ranges) {
  bool any = false;
  for (uint32_t i = 0; i < ranges->bounds.len; i++) {
    if (ranges->bounds.at[i].state == BOUND_SET_ASIDE) {
      ranges->bounds.at[i].state = BOUND_FRESH;
      any = true;
    }
  }
  return any;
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
