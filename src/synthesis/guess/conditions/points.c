#include "synthesis/guess/conditions/points.h"

#include "analysis/values/domain.h"
#include "synthesis/guess/limits.h"
#include "synthesis/guess/solved.h"

typedef struct Gatherer {
  Evidence *evidence;
  PointVec points;
  Hull *hull; // of the points; only for spanning ones
  Random random;
  uint32_t size; // of the current sample
} Gatherer;

static void add_point(Gatherer *gatherer, const Num *values) {
  VEC_PUSH(gatherer->evidence->arena, gatherer->points, (Point){values, gatherer->size});
  if (gatherer->hull)
    hull_add(gatherer->hull, values);
}

static bool add_any_solution(Gatherer *gatherer, const Pure *condition) {
  Evidence *evidence = gatherer->evidence;
  const VarVec *integers = &evidence->integers;
  Num *values = ARENA_ARRAY(evidence->arena, Num, integers->len);
  const SolverMark mark = solver_mark(evidence->solver);
  solver_assume(evidence->solver, condition);
  const bool found =
      solver_any_model(evidence->solver, evidence->arena, integers->at, integers->len, values);
  solver_undo(evidence->solver, mark);
  if (found)
    add_point(gatherer, values);
  return found;
}

// Adds a solution, and then one for each equation of the points so far that another breaks.
static void add_spanning_solutions(Gatherer *gatherer, const Pure *facts) {
  Evidence *evidence = gatherer->evidence;
  const SolverMark mark = solver_mark(evidence->solver);
  solver_assume(evidence->solver, facts);
  bool grows = add_any_solution(gatherer, pure_bool(true));
  for (uint32_t dimension = 0; grows && dimension < evidence->integers.len; dimension++) {
    PureVec equations = {0};
    hull_equations(gatherer->hull, evidence->arena, &equations);
    grows = false;
    for (uint32_t i = 0; i < equations.len && !grows; i++)
      grows = add_any_solution(gatherer, pure_not(evidence->arena, equations.at[i]));
  }
  solver_undo(evidence->solver, mark);
}

static void add_solutions(Gatherer *gatherer, const Pure *facts) {
  Evidence *evidence = gatherer->evidence;
  const VarVec *integers = &evidence->integers;
  const SolverMark mark = solver_mark(evidence->solver);
  Num *targets = ARENA_ARRAY(evidence->arena, Num, integers->len);
  solver_assume(evidence->solver, facts);
  // The first fits show where the bounds are, and the others only that they do not move.
  const bool is_far = gatherer->points.len >= POINTS_PER_FIT * FITS_SOLVED;
  for (uint32_t try = is_far ? POINTS_PER_FIT - 1 : 0; try < POINTS_PER_FIT; try++) {
    // Equal targets bring the values as close together as they can be, which shows tight bounds.
    for (uint32_t i = 0; i < integers->len; i++)
      targets[i] = try == 0 && i > 0
                       ? targets[0]
                       : num_of((int64_t)random_below(&gatherer->random, 2 * POINT_SPREAD + 1) -
                                POINT_SPREAD);
    Num *values = ARENA_ARRAY(evidence->arena, Num, integers->len);
    if (!solver_model(evidence->solver, evidence->arena, integers->at, integers->len, targets,
                      values))
      break;
    add_point(gatherer, values);
  }
  solver_undo(evidence->solver, mark);
}

// Whether the conjunction hides an equation that was not solved.
static bool is_tangled(const Pure *rest) {
  for (uint32_t i = 0; i < pure_conjunct_count(rest); i++) {
    const Pure *part = pure_conjunct(rest, i);
    if (pure_is_connective(part) || pure_is_quantifier(part) || part->kind == PURE_EQ)
      return true;
  }
  return false;
}

static void add_points(Gatherer *gatherer, const Observation *observation, const Pure *fit,
                       const Pure *given, bool spanning) {
  Arena *arena = gatherer->evidence->arena;
  const VarVec *integers = &gatherer->evidence->integers;
  if (mentions_collection(given))
    given = observation_reads(arena, observation, given);
  const Pure *facts = without_collections(
      arena, pure_all(arena, (const Pure *[]){observation->facts, fit, given}, 3));
  const Solved solved = solve_conjunction(arena, facts, observation->sample->var_count);
  if (solved.rest->kind == PURE_FALSE)
    return;
  Term *terms = ARENA_ARRAY(arena, Term, integers->len);
  Num *origin = ARENA_ARRAY(arena, Num, integers->len);
  VarVec free = {0};
  for (uint32_t i = 0; i < integers->len; i++) {
    terms[i] = term_substitute(arena, term_var(integers->at[i]), &solved.values);
    origin[i] = term_constant(terms[i]);
    term_collect_vars(arena, terms[i], &free);
  }
  gatherer->size = observation->sample->atoms.len;
  if (free.len > 0 && (!spanning || is_tangled(solved.rest))) {
    const Pure *all = solved_formula(arena, &solved, gatherer->evidence->scope.count);
    (spanning ? add_spanning_solutions : add_solutions)(gatherer, all);
    return;
  }
  add_point(gatherer, origin);
  for (uint32_t i = 0; i < free.len; i++) {
    Num *values = ARENA_ARRAY(arena, Num, integers->len);
    for (uint32_t j = 0; j < integers->len; j++)
      values[j] = num_add(arena, origin[j], term_coefficient(terms[j], free.at[i]));
    add_point(gatherer, values);
  }
}

// Solving is dear, and the large samples are much alike. Beyond the first fits, only as many again
// are solved, spread evenly up to the last.
static bool is_solved(uint32_t number, uint32_t count) {
  return number < FITS_SOLVED || (count - 1 - number) % ((count - 1) / FITS_SOLVED) == 0;
}

static PointVec gather(Evidence *evidence, const Pure *given, bool spanning, bool only_generic) {
  Gatherer gatherer = {.evidence = evidence};
  if (spanning)
    gatherer.hull = hull_new(evidence->arena, evidence->integers.at, evidence->integers.len);
  uint32_t count = 0, number = 0;
  for (uint32_t i = 0; i < evidence->observations.len; i++)
    count += evidence->observations.at[i].fits.len;
  for (uint32_t i = 0; evidence->integers.len > 0 && i < evidence->observations.len; i++) {
    const Observation *observation = &evidence->observations.at[i];
    for (uint32_t j = 0; j < observation->fits.len; j++, number++)
      if (spanning ? !only_generic || observation->fits.at[j].is_generic : is_solved(number, count))
        add_points(&gatherer, observation, observation->fits.at[j].condition, given, spanning);
  }
  return gatherer.points;
}

PointVec spanning_points(Evidence *evidence, const Pure *given) {
  const PointVec points = gather(evidence, given, true, true);
  const bool varied = points.len > 0 && VEC_LAST(points).size != points.at->size;
  return varied ? points : gather(evidence, given, true, false);
}

PointVec solution_points(Evidence *evidence, const Pure *given) {
  return gather(evidence, given, false, false);
}

Hull *hull_of(const Evidence *evidence, const PointVec *points, const VarVec *hidden,
              uint32_t size) {
  Arena *arena = evidence->arena;
  VarVec vars = {0};
  IndexVec columns = {0};
  const uint32_t count =
      evidence->integers.len - (hidden ? evidence->contents.output_sizes.len : 0);
  for (uint32_t i = 0; i < count; i++)
    if (!hidden || !vars_contain(hidden, evidence->integers.at[i])) {
      VEC_PUSH(arena, vars, evidence->integers.at[i]);
      VEC_PUSH(arena, columns, i);
    }
  Hull *hull = NULL;
  Num *values = ARENA_ARRAY(arena, Num, vars.len);
  for (uint32_t i = 0; vars.len > 0 && i < points->len; i++) {
    if (points->at[i].size > size)
      continue;
    for (uint32_t j = 0; j < vars.len; j++)
      values[j] = points->at[i].values[columns.at[j]];
    hull = hull ? hull : hull_new(arena, vars.at, vars.len);
    hull_add(hull, values);
  }
  return hull;
}

PureVec equations_of(const Evidence *evidence, const PointVec *points, const VarVec *hidden) {
  const Hull *hull = hull_of(evidence, points, hidden, UINT32_MAX);
  PureVec equations = {0};
  if (hull)
    hull_equations(hull, evidence->arena, &equations);
  return equations;
}
