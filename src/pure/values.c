// solver_model: steers the running model by assuming, one variable at a time, what it should be.
#include "base/table.h"
#include "pure/state.h"

// In ticks. Past this the remaining variables keep the values that they have.
enum { STEERING_EFFORT = 200000, STEERING_EFFORT_PER_VARIABLE = 1000 };

typedef struct Steering {
  Solver *solver;
  Arena *arena;
  uint64_t tick_limit;
} Steering;

static bool has_effort(const Steering *steering) {
  return steering->arena->budget->ticks < steering->tick_limit;
}

// Keeps the fact if the running model can be made to satisfy it.
static bool try_fact(const Steering *steering, const Pure *fact) {
  const SolverMark mark = solver_mark(steering->solver);
  solver_assume(steering->solver, fact);
  steering->solver->unaligned = false; // nothing is to be proved from this fact
  if (solver_settle(steering->solver) == SATISFIABLE)
    return true;
  solver_undo(steering->solver, mark);
  return false;
}

static Num current(const Steering *steering, Var var) {
  Solver *solver = steering->solver;
  if (var_sort(var) == SORT_INT)
    return facts_vertex(&solver->facts, var)->value;
  if (!solver_entangled(solver))
    return num_of(solver_class(solver, var));
  const Vertex *vertex = facts_vertex(&solver->facts, var);
  return vertex->latest ? vertex->value : num_of(var);
}

static void part_locations(const Steering *steering, const Var *vars, uint32_t count) {
  for (uint32_t i = 0; i < count && has_effort(steering); i++) {
    if (var_sort(vars[i]) != SORT_LOC)
      continue;
    budget_tick(steering->arena->budget, i);
    for (uint32_t j = 0; j <= i; j++) {
      const Var other = j ? vars[j - 1] : VAR_NIL;
      if (var_sort(other) != SORT_LOC)
        continue;
      const Pure *apart = pure_ne(steering->arena, term_var(vars[i]), term_var(other));
      if (apart->kind == PURE_NE &&
          locations_judge(&steering->solver->locations, apart) == STANDING_MET)
        try_fact(steering, apart);
    }
  }
}

static Num distance(const Steering *steering, Var var, Num target) {
  return num_abs(steering->arena, num_sub(steering->arena, current(steering, var), target));
}

static bool try_within(const Steering *steering, Var var, Num target, Num radius) {
  Arena *arena = steering->arena;
  const Term offset = term_sub(arena, term_var(var), term_num(arena, target));
  const Term most = term_num(arena, radius);
  return try_fact(steering,
                  num_is(radius, 0)
                      ? pure_eq(arena, offset, term_int(0))
                      : pure_and(arena, pure_ge(arena, most, offset),
                                 pure_ge(arena, term_add(arena, offset, most), term_int(0))));
}

// Bisects the distance to the target. A value that misses it is mostly as near as it can be, so
// every other probe only asks whether it can come any nearer.
static void approach(const Steering *steering, Var var, Num target) {
  Arena *arena = steering->arena;
  Num least = num_of(0);
  for (uint32_t probe = 0; has_effort(steering); probe++) {
    const Num reached = distance(steering, var, target);
    if (num_compare(least, reached) >= 0)
      break;
    const Num radius = probe % 2 == 0 ? num_sub(arena, reached, num_of(1))
                       : probe == 1   ? least
                                      : num_div(arena, num_add(arena, least, reached), num_of(2));
    if (!try_within(steering, var, target, radius))
      least = num_add(arena, radius, num_of(1));
  }
  try_within(steering, var, current(steering, var), num_of(0));
}

// Starts from the targets and not from the running model, so that the outcome depends on the facts
// alone. That also gives the locations of entangled facts their values.
static bool restart(const Steering *steering, const Var *vars, uint32_t count, const Num *targets) {
  Solver *solver = steering->solver;
  Facts *facts = &solver->facts;
  solver->settled = 0;
  running_reset(&solver->running);
  facts_index(facts);
  budget_tick(steering->arena->budget, facts->vertices.len / 8);
  for (uint32_t i = 0; i < facts->vertices.len; i++) {
    Vertex *vertex = &facts->vertices.at[i];
    const bool location = var_sort(vertex->var) == SORT_LOC;
    vertex->value = num_of(location ? solver_class(solver, vertex->var) : 0);
  }
  for (uint32_t i = 0; targets && i < count; i++)
    if (var_sort(vars[i]) == SORT_INT)
      facts_vertex(facts, vars[i])->value = num_copy(facts->arena, targets[i]);
  return solver_settle(solver) == SATISFIABLE;
}

// Numbers the values of locations 1, 2, ... as they come, and keeps 0 for nil.
static Num renumber(Table *numbers, Num location) {
  if (num_is(location, 0))
    return location;
  uint32_t *number = table_insert(numbers, &location, sizeof location);
  if (!*number)
    *number = numbers->count;
  return num_of(*number);
}

bool solver_model(Solver *solver, Arena *arena, const Var *vars, uint32_t count, const Num *targets,
                  Num *values) {
  Steering steering = {solver, solver->scratch, 0};
  solver_catch_up(solver);
  if (!solver->native || !restart(&steering, vars, count, targets))
    return false;
  steering.tick_limit =
      arena->budget->ticks + STEERING_EFFORT + (uint64_t)STEERING_EFFORT_PER_VARIABLE * count;
  const SolverMark mark = solver_mark(solver);
  const ArenaMark scratch = arena_mark(solver->scratch);
  if (solver_entangled(solver))
    part_locations(&steering, vars, count);
  for (uint32_t i = 0; i < count; i++)
    if (var_sort(vars[i]) == SORT_INT)
      approach(&steering, vars[i], targets ? targets[i] : num_of(0));
  Table numbers = {.arena = solver->scratch};
  for (uint32_t i = 0; i < count; i++) {
    const Num value = current(&steering, vars[i]);
    values[i] = var_sort(vars[i]) == SORT_INT ? num_copy(arena, value) : renumber(&numbers, value);
  }
  solver_undo(solver, mark);
  arena_release(solver->scratch, scratch);
  return true;
}

bool solver_any_model(Solver *solver, Arena *arena, const Var *vars, uint32_t count, Num *values) {
  solver_catch_up(solver);
  if (!solver->native)
    return false;
  const bool has_model = solver_entangled(solver)
                             ? restart(&(Steering){solver, solver->scratch, 0}, vars, count, NULL)
                             : solver_settle(solver) == SATISFIABLE;
  if (!has_model)
    return false;
  for (uint32_t i = 0; i < count; i++)
    values[i] = num_copy(arena, facts_vertex(&solver->facts, vars[i])->value);
  return true;
}
