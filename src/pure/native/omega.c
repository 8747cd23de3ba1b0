#include "pure/native/omega.h"

#include "pure/native/rows.h"
#include "pure/survey.h"

enum { MAX_DEPTH = 64, LONG_ROW = 24 };

Num omega_evaluate(Arena *arena, Term term, const Num *values) {
  Num sum = term_constant(term);
  for (uint32_t i = 0, size = term_size(term); i < size; i++) {
    const Monomial part = term_monomial(term, i);
    sum = num_add(arena, sum, num_mul(arena, part.coefficient, values[var_index(part.var)]));
  }
  return sum;
}

static bool exhausted(const System *system) {
  return system->arena->budget->ticks > system->task->tick_limit;
}

static void remember(System *system, Var var, Term definition, const Entry *bounds) {
  Elimination *step = arena_alloc(system->arena, sizeof *step);
  *step = (Elimination){var, definition, bounds, system->eliminated};
  system->eliminated = step;
}

// Replaces var by var + factor * shift in every row. The shift may cancel the variable: then it is
// 0 by an equation with these origins.
static void shift_variable(System *system, Var var, Num factor, Term shift, Origins origins) {
  Arena *arena = system->arena;
  remember(system, var, term_add_scaled(arena, term_var(var), factor, shift), NULL);
  for (const Entry *entry = system_take(system, var); entry; entry = entry->next) {
    const Num scale = num_mul(arena, factor, entry->coefficient);
    system_add(system, (Constraint){term_add_scaled(arena, entry->row->is.term, scale, shift),
                                    entry->row->is.is_equation, entry->row->is.origins | origins});
  }
}

// The smallest coefficient, and among those the variable with the least to rewrite.
static Monomial choose_pivot(const System *system, Term term) {
  Monomial best = term_monomial(term, 0);
  for (uint32_t i = 1, size = term_size(term); i < size; i++) {
    const Monomial part = term_monomial(term, i);
    const int order = num_compare(num_abs(system->arena, part.coefficient),
                                  num_abs(system->arena, best.coefficient));
    if (order < 0 ||
        (order == 0 && column_of(system, part.var)->weight < column_of(system, best.var)->weight))
      best = part;
  }
  return best;
}

// Changes variables as in Euclid's algorithm until a coefficient is 1 or -1, and then substitutes.
static void solve_equation(System *system, Term term, Origins origins) {
  Arena *arena = system->arena;
  Monomial pivot = choose_pivot(system, term);
  for (; !num_is_unit(pivot.coefficient); pivot = choose_pivot(system, term)) {
    budget_tick(arena->budget, term_size(term));
    const Term shift =
        term_sub(arena, term_var(pivot.var), term_quotient(arena, term, pivot.coefficient));
    shift_variable(system, pivot.var, num_of(1), shift, 0);
    term = term_add_scaled(arena, term, pivot.coefficient, shift);
  }
  shift_variable(system, pivot.var, num_neg(arena, pivot.coefficient), term, origins);
}

// Adds what each pair of a lower and an upper bound implies: the real shadow. The dark shadow asks
// for enough room between them to be sure of an integer.
static void cast_shadow(System *system, const Entry *bounds, bool dark) {
  Arena *arena = system->arena;
  for (const Entry *lower = bounds; lower && !exhausted(system); lower = lower->next) {
    if (side_of(lower->coefficient) != LOWER)
      continue;
    for (const Entry *upper = bounds; upper && !system->refuted; upper = upper->next) {
      budget_tick(arena->budget, 1);
      if (side_of(upper->coefficient) != UPPER)
        continue;
      const Num a = lower->coefficient, b = num_neg(arena, upper->coefficient);
      Term sum = num_is(b, 1) ? lower->row->is.term : term_scale(arena, b, lower->row->is.term);
      sum = term_add_scaled(arena, sum, a, upper->row->is.term);
      if (dark)
        sum = term_add_scaled(arena, sum, num_sub(arena, num_of(1), a),
                              term_num(arena, num_sub(arena, b, num_of(1))));
      system_add(system, (Constraint){sum, false, lower->row->is.origins | upper->row->is.origins});
    }
  }
}

// Moves the variable's value as little as its bounds require. False if they hold no integer.
static bool fit(const System *system, Var var, const Entry *bounds) {
  Arena *arena = system->arena;
  Num *values = system->task->values, *value = &values[var_index(var)];
  bool pushed[2] = {false, false};
  // A second round shows whether a bound that held at first still does.
  for (int round = 0; round < 1 + (pushed[LOWER] || pushed[UPPER]); round++)
    for (const Entry *entry = bounds; entry; entry = entry->next) {
      const Num slack = omega_evaluate(arena, entry->row->is.term, values);
      if (num_sign(slack) >= 0)
        continue;
      const Side side = side_of(entry->coefficient);
      const Num steps = num_div(arena, slack, num_abs(arena, entry->coefficient));
      *value = side == LOWER ? num_sub(arena, *value, steps) : num_add(arena, *value, steps);
      pushed[side] = true;
    }
  return !(pushed[LOWER] && pushed[UPPER]);
}

static Satisfiability solve(System *system);

static Satisfiability solve_shadow(const System *system, const Entry *bounds, bool dark) {
  const ConstraintVec others = system_rows(system);
  System shadow = system_of(system->task, system->depth + 1, others.at, others.len);
  cast_shadow(&shadow, bounds, dark);
  return solve(&shadow);
}

// Solves the rows with each of term = 0, ..., term = last.
static Satisfiability solve_slices(const System *system, const ConstraintVec *rows, Term term,
                                   Num last) {
  Arena *arena = system->arena;
  for (Num i = num_of(0); num_compare(i, last) <= 0; i = num_add(arena, i, num_of(1))) {
    if (exhausted(system))
      return UNDECIDED;
    System slice = system_of(system->task, system->depth + 1, rows->at, rows->len);
    system_add(&slice, (Constraint){term_sub(arena, term, term_num(arena, i)), true, 0});
    const Satisfiability answer = solve(&slice);
    if (answer != UNSATISFIABLE)
      return answer;
  }
  return UNSATISFIABLE;
}

// A solution that the dark shadow misses has a lower bound's term at most this.
static Num last_splinter(Arena *arena, const Entry *lower, const Entry *bounds) {
  Num most = num_of(1);
  for (const Entry *entry = bounds; entry; entry = entry->next) {
    budget_tick(arena->budget, 1);
    if (num_compare(num_neg(arena, entry->coefficient), most) > 0)
      most = num_neg(arena, entry->coefficient);
  }
  const Num a = lower->coefficient;
  return num_div(arena, num_sub(arena, num_mul(arena, a, most), num_add(arena, a, most)), most);
}

// Looks for two opposite rows that leave a term fewer than `*width` values beyond 0.
static Term narrowest_band(Arena *arena, const ConstraintVec *rows, Num *width) {
  Term band = TERM_NONE;
  for (uint32_t i = 0; i < rows->len; i++) {
    budget_tick(arena->budget, 1 + i / 2);
    for (uint32_t j = 0; j < i; j++) {
      const Term a = rows->at[i].term, b = rows->at[j].term;
      const Num room = num_add(arena, term_constant(a), term_constant(b));
      if (num_compare(room, *width) < 0 && term_parallel(arena, a, b) < 0) {
        *width = room;
        band = a;
      }
    }
  }
  return band;
}

static Satisfiability solve_splinters(const System *system, const Entry *bounds) {
  Arena *arena = system->arena;
  ConstraintVec rows = system_rows(system);
  Num width = num_of(0);
  for (const Entry *entry = bounds; entry; entry = entry->next) {
    VEC_PUSH(arena, rows, entry->row->is);
    if (side_of(entry->coefficient) == LOWER)
      width = num_add(arena, width, num_add(arena, last_splinter(arena, entry, bounds), num_of(1)));
  }
  for (uint32_t i = 0; i < rows.len; i++)
    *system->task->conflict |= rows.at[i].origins;
  const Term band = narrowest_band(arena, &rows, &width);
  if (!term_is_none(band))
    return solve_slices(system, &rows, band, width);
  Satisfiability answer = UNSATISFIABLE;
  for (const Entry *entry = bounds; entry && answer == UNSATISFIABLE; entry = entry->next)
    if (side_of(entry->coefficient) == LOWER)
      answer =
          solve_slices(system, &rows, entry->row->is.term, last_splinter(arena, entry, bounds));
  return answer;
}

// For a variable whose real shadow may hold points with no integer above them.
static Satisfiability solve_inexactly(System *system, Var var) {
  const Entry *bounds = system_take(system, var);
  Satisfiability answer = solve_shadow(system, bounds, false);
  if (answer != SATISFIABLE || fit(system, var, bounds))
    return answer;
  answer = solve_shadow(system, bounds, true);
  if (answer == UNSATISFIABLE)
    return solve_splinters(system, bounds);
  return answer == SATISFIABLE && fit(system, var, bounds) ? SATISFIABLE : UNDECIDED;
}

static bool is_exact(const Column *column) {
  return !column->rough[LOWER] || !column->rough[UPPER];
}

// The rows that eliminating the variable would add, with a penalty if that is not exact.
static int64_t growth(const Column *column) {
  const int64_t rows = (int64_t)column->count[LOWER] * column->count[UPPER] - height(column);
  return is_exact(column) ? rows : rows + INT32_MAX;
}

// The next variable after `last` that can be eliminated without growth, or else the cheapest one.
// VAR_NONE when no row is left.
static Var choose_variable(const System *system, Var last) {
  const uint32_t count = system->task->var_count;
  Var best = VAR_NONE;
  int64_t least = INT64_MAX;
  uint32_t seen = 0;
  for (uint32_t i = var_index(last); seen < count && least >= 0; seen++) {
    i = i ? i - 1 : count - 1;
    const Column *column = &system->columns[i];
    if (height(column) && growth(column) < least) {
      least = growth(column);
      best = var_make(i, SORT_INT);
    }
  }
  budget_tick(system->arena->budget, 1 + seen / 8);
  return best;
}

// A constant that the variable can be given at no loss: one that it equals or, once no equation is
// left, its only bound on one side.
static Term resting_place(const System *system, Var var, Origins *origins) {
  const Column *column = column_of(system, var);
  budget_tick(system->arena->budget, 1 + height(column) / 8);
  for (const Entry *entry = column->entries; entry; entry = entry->next) {
    const Term term = entry->row->is.term;
    if (entry->row->dead || term_size(term) > 1)
      continue;
    if (system->equations ? entry->row->is.is_equation
                          : column->count[side_of(entry->coefficient)] == 1) {
      *origins |= entry->row->is.origins;
      return term_solve(system->arena, term, var);
    }
  }
  return TERM_NONE;
}

// Puts all those variables of a long row at rest together: one at a time would copy the row for
// each. False if the variable is not one of them.
static bool rest_together(System *system, Var var) {
  Arena *arena = system->arena;
  if (column_of(system, var)->weight <= LONG_ROW)
    return false;
  const Entry *entry = column_of(system, var)->entries;
  while (entry && (entry->row->dead || term_size(entry->row->is.term) < LONG_ROW))
    entry = entry->next;
  Origins origins = 0;
  if (!entry || term_is_none(resting_place(system, var, &origins)))
    return false;
  const Term row = entry->row->is.term;
  Term *places = ARENA_ARRAY(arena, Term, system->task->var_count);
  budget_tick(arena->budget, system->task->var_count / 8);
  for (uint32_t i = 0; i < term_size(row); i++)
    places[var_index(term_monomial(row, i).var)] =
        resting_place(system, term_monomial(row, i).var, &origins);
  ConstraintVec changed = {0};
  for (uint32_t i = 0; i < term_size(row); i++) {
    const Var resting = term_monomial(row, i).var;
    if (term_is_none(places[var_index(resting)]))
      continue;
    remember(system, resting, places[var_index(resting)], NULL);
    for (entry = system_take(system, resting); entry; entry = entry->next)
      VEC_PUSH(arena, changed, entry->row->is);
  }
  const Subst subst = {.images = places, .count = system->task->var_count};
  for (uint32_t i = 0; i < changed.len; i++)
    system_add(system, (Constraint){term_substitute(arena, changed.at[i].term, &subst),
                                    changed.at[i].is_equation, changed.at[i].origins | origins});
  return true;
}

static Satisfiability eliminate_all(System *system) {
  for (Var var = var_make(0, SORT_INT); !system->refuted;) {
    if (exhausted(system) || system->depth > MAX_DEPTH)
      return UNDECIDED;
    Row *equation = system->equations;
    if (equation) {
      if (!equation->dead && rest_together(system, term_monomial(equation->is.term, 0).var))
        continue;
      system->equations = equation->next_equation;
      if (!equation->dead) {
        system_remove(system, equation);
        solve_equation(system, equation->is.term, equation->is.origins);
      }
      continue;
    }
    var = choose_variable(system, var);
    if (var == VAR_NONE)
      return SATISFIABLE;
    if (!is_exact(column_of(system, var)))
      return solve_inexactly(system, var);
    if (rest_together(system, var))
      continue;
    const Entry *bounds = system_take(system, var);
    remember(system, var, TERM_NONE, bounds);
    cast_shadow(system, bounds, false);
  }
  return UNSATISFIABLE;
}

static Satisfiability solve(System *system) {
  const Satisfiability answer = eliminate_all(system);
  Num *values = system->task->values;
  for (const Elimination *step = system->eliminated; step && answer == SATISFIABLE;
       step = step->previous) {
    if (!term_is_none(step->definition))
      values[var_index(step->var)] = omega_evaluate(system->arena, step->definition, values);
    else if (!fit(system, step->var, step->bounds))
      return UNDECIDED;
  }
  return answer;
}

Satisfiability omega_solve(const OmegaTask *task, const Constraint *constraints, uint32_t count) {
  System system = system_of(task, 0, constraints, count);
  return solve(&system);
}
