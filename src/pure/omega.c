#include "pure/omega.h"

#include "pure/survey.h"

typedef struct Row {
  Constraint is;
  bool dead;
  uint64_t hash;             // of the monomials; negating them negates it
  struct Row *next_equation; // among those that wait to be solved
} Row;

// An occurrence of a variable.
typedef struct Link {
  Row *row;
  Num coefficient;
  struct Link *next;
} Link;

typedef enum Side { LOWER, UPPER } Side;

typedef struct Column {
  Link *links;       // those of dead rows are dropped when they are next seen
  uint32_t count[2]; // live rows, by Side
  uint32_t rough[2]; // those of them where the coefficient is not 1 or -1
  uint64_t weight;   // the monomials in all those rows
} Column;

// How to give an eliminated variable its value: by a definition, or else between bounds.
typedef struct Elimination {
  Var var;
  Term definition;
  const Link *bounds;
  const struct Elimination *previous;
} Elimination;

typedef struct System {
  const OmegaTask *task;
  Arena *arena;
  Column *columns;
  Row *equations;
  const Elimination *eliminated;
  uint32_t depth;
  bool refuted;
} System;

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

static Side side_of(Num coefficient) {
  return num_sign(coefficient) > 0 ? LOWER : UPPER;
}

static uint32_t height(const Column *column) {
  return column->count[LOWER] + column->count[UPPER];
}

static Column *column_of(const System *system, Var var) {
  return &system->columns[var_index(var)];
}

static void kill_row(System *system, Row *row) {
  row->dead = true;
  for (uint32_t i = 0, size = term_size(row->is.term); i < size; i++) {
    const Monomial part = term_monomial(row->is.term, i);
    Column *column = column_of(system, part.var);
    column->weight -= size;
    column->count[side_of(part.coefficient)]--;
    column->rough[side_of(part.coefficient)] -= !num_is_unit(part.coefficient);
  }
}

// Divides each coefficient and the constant, rounding down.
static Term quotient(Arena *arena, Term term, Num divisor) {
  const uint32_t size = term_size(term);
  Monomial *parts = arena_alloc(arena, size * sizeof *parts);
  for (uint32_t i = 0; i < size; i++) {
    parts[i] = term_monomial(term, i);
    parts[i].coefficient = num_div(arena, parts[i].coefficient, divisor);
  }
  return term_sum(arena, parts, size, num_div(arena, term_constant(term), divisor));
}

// Divides out the coefficients' common factor. False if that settles the constraint.
static bool tighten(System *system, Constraint *constraint) {
  Num divisor = num_of(0);
  for (uint32_t i = 0, size = term_size(constraint->term); i < size; i++) {
    const Num coefficient = term_monomial(constraint->term, i).coefficient;
    if (num_is_unit(coefficient))
      return true;
    divisor = num_gcd(system->arena, divisor, coefficient);
  }
  const Num constant = term_constant(constraint->term);
  if (num_is(divisor, 0)) {
    system->refuted |= constraint->is_equation ? !num_is(constant, 0) : num_sign(constant) < 0;
    return false;
  }
  if (constraint->is_equation && !num_is(num_mod(system->arena, constant, divisor), 0)) {
    system->refuted = true;
    return false;
  }
  if (!num_is(divisor, 1))
    constraint->term = quotient(system->arena, constraint->term, divisor);
  return true;
}

// Compares a new inequality with those parallel to it, which all occur in `column`. It may replace
// one, or become an equation with one. False if it is not needed.
static bool meet_parallels(System *system, Column *column, Constraint *added, uint64_t hash) {
  budget_tick(system->arena->budget, height(column) / 8);
  for (Link **link = &column->links; *link;) {
    Row *row = (*link)->row;
    if (row->dead) {
      *link = (*link)->next;
      continue;
    }
    link = &(*link)->next;
    if (row->is.is_equation || (row->hash != hash && row->hash != -hash))
      continue;
    const int direction = term_parallel(system->arena, row->is.term, added->term);
    const Num old = term_constant(row->is.term), new = term_constant(added->term);
    if (direction > 0) {
      if (num_compare(old, new) <= 0)
        return false;
      kill_row(system, row);
    } else if (direction < 0) {
      const int room = num_sign(num_add(system->arena, old, new));
      system->refuted |= room < 0;
      if (room == 0) {
        kill_row(system, row);
        added->is_equation = true;
      }
    }
  }
  return true;
}

static void add_row(System *system, Constraint constraint) {
  if (system->refuted || !tighten(system, &constraint))
    return;
  const uint32_t size = term_size(constraint.term);
  budget_tick(system->arena->budget, 1 + size);
  uint64_t hash = 0;
  if (!constraint.is_equation) {
    Column *shortest = column_of(system, term_monomial(constraint.term, 0).var);
    for (uint32_t i = 0; i < size; i++) {
      const Monomial part = term_monomial(constraint.term, i);
      if (num_is_small(part.coefficient))
        hash += (uint64_t)part.coefficient.bits * part.var * part.var * part.var;
      if (height(column_of(system, part.var)) < height(shortest))
        shortest = column_of(system, part.var);
    }
    if (!meet_parallels(system, shortest, &constraint, hash))
      return;
  }
  Row *row = arena_alloc(system->arena, sizeof *row + size * sizeof(Link));
  Link *links = (Link *)(row + 1);
  *row = (Row){.is = constraint, .hash = hash, .next_equation = system->equations};
  if (constraint.is_equation)
    system->equations = row;
  for (uint32_t i = 0; i < size; i++) {
    const Monomial part = term_monomial(constraint.term, i);
    Column *column = column_of(system, part.var);
    links[i] = (Link){row, part.coefficient, column->links};
    column->links = &links[i];
    column->weight += size;
    column->count[side_of(part.coefficient)]++;
    column->rough[side_of(part.coefficient)] += !num_is_unit(part.coefficient);
  }
}

// Removes the rows in which the variable occurs, and returns them.
static const Link *take_rows(System *system, Var var) {
  Column *column = column_of(system, var);
  Link *taken = NULL;
  while (column->links) {
    Link *link = column->links;
    column->links = link->next;
    if (!link->row->dead) {
      kill_row(system, link->row);
      link->next = taken;
      taken = link;
    }
  }
  return taken;
}

static void remember(System *system, Var var, Term definition, const Link *bounds) {
  Elimination *step = arena_alloc(system->arena, sizeof *step);
  *step = (Elimination){var, definition, bounds, system->eliminated};
  system->eliminated = step;
}

// Replaces var by var + factor * shift in every row. The shift may cancel the variable.
static void shift_variable(System *system, Var var, Num factor, Term shift) {
  Arena *arena = system->arena;
  remember(system, var, term_add_scaled(arena, term_var(var), factor, shift), NULL);
  for (const Link *link = take_rows(system, var); link; link = link->next) {
    const Num scale = num_mul(arena, factor, link->coefficient);
    add_row(system, (Constraint){term_add_scaled(arena, link->row->is.term, scale, shift),
                                 link->row->is.is_equation});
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
static void solve_equation(System *system, Term term) {
  Arena *arena = system->arena;
  Monomial pivot = choose_pivot(system, term);
  for (; !num_is_unit(pivot.coefficient); pivot = choose_pivot(system, term)) {
    budget_tick(arena->budget, term_size(term));
    const Term shift =
        term_sub(arena, term_var(pivot.var), quotient(arena, term, pivot.coefficient));
    shift_variable(system, pivot.var, num_of(1), shift);
    term = term_add_scaled(arena, term, pivot.coefficient, shift);
  }
  shift_variable(system, pivot.var, num_neg(arena, pivot.coefficient), term);
}

// Adds what each pair of a lower and an upper bound implies: the real shadow. The dark shadow asks
// for enough room between them to be sure of an integer.
static void cast_shadow(System *system, const Link *bounds, bool dark) {
  Arena *arena = system->arena;
  for (const Link *lower = bounds; lower && !exhausted(system); lower = lower->next) {
    if (side_of(lower->coefficient) != LOWER)
      continue;
    for (const Link *upper = bounds; upper; upper = upper->next) {
      if (side_of(upper->coefficient) != UPPER)
        continue;
      const Num a = lower->coefficient, b = num_neg(arena, upper->coefficient);
      Term sum = num_is(b, 1) ? lower->row->is.term : term_scale(arena, b, lower->row->is.term);
      sum = term_add_scaled(arena, sum, a, upper->row->is.term);
      if (dark)
        sum = term_add_scaled(arena, sum, num_sub(arena, num_of(1), a),
                              term_num(arena, num_sub(arena, b, num_of(1))));
      add_row(system, (Constraint){sum, false});
    }
  }
}

// Moves the variable's value as little as its bounds require. False if they hold no integer.
static bool fit(const System *system, Var var, const Link *bounds) {
  Arena *arena = system->arena;
  Num *values = system->task->values, *value = &values[var_index(var)];
  bool pushed[2] = {false, false};
  // A second round shows whether a bound that held at first still does.
  for (int round = 0; round < 1 + (pushed[LOWER] || pushed[UPPER]); round++)
    for (const Link *link = bounds; link; link = link->next) {
      const Num slack = omega_evaluate(arena, link->row->is.term, values);
      if (num_sign(slack) >= 0)
        continue;
      const Side side = side_of(link->coefficient);
      const Num steps = num_div(arena, slack, num_abs(arena, link->coefficient));
      *value = side == LOWER ? num_sub(arena, *value, steps) : num_add(arena, *value, steps);
      pushed[side] = true;
    }
  return !(pushed[LOWER] && pushed[UPPER]);
}

static Satisfiability solve(System *system);

static System system_of(const OmegaTask *task, uint32_t depth, const Constraint *constraints,
                        uint32_t count) {
  System system = {.task = task, .arena = task->arena, .depth = depth};
  system.columns = ARENA_ARRAY(task->arena, Column, task->var_count);
  budget_tick(task->arena->budget, 1 + task->var_count / 4);
  for (uint32_t i = 0; i < count; i++)
    add_row(&system, constraints[i]);
  return system;
}

static ConstraintVec live_rows(const System *system) {
  ConstraintVec rows = {0};
  for (uint32_t i = 0; i < system->task->var_count; i++)
    for (const Link *link = system->columns[i].links; link; link = link->next)
      if (!link->row->dead && var_index(term_monomial(link->row->is.term, 0).var) == i)
        VEC_PUSH(system->arena, rows, link->row->is);
  return rows;
}

static Satisfiability solve_shadow(const System *system, const Link *bounds, bool dark) {
  const ConstraintVec others = live_rows(system);
  System shadow = system_of(system->task, system->depth + 1, others.at, others.len);
  cast_shadow(&shadow, bounds, dark);
  return solve(&shadow);
}

// Solves the rows with each of term = 0, ..., term = last.
static Satisfiability solve_slices(const System *system, const ConstraintVec *rows, Term term,
                                   Num last) {
  Arena *arena = system->arena;
  for (Num i = num_of(0); num_compare(i, last) <= 0; i = num_add(arena, i, num_of(1))) {
    System slice = system_of(system->task, system->depth + 1, rows->at, rows->len);
    add_row(&slice, (Constraint){term_sub(arena, term, term_num(arena, i)), true});
    const Satisfiability answer = solve(&slice);
    if (answer != UNSATISFIABLE)
      return answer;
  }
  return UNSATISFIABLE;
}

// A solution that the dark shadow misses has a lower bound's term at most this.
static Num last_splinter(Arena *arena, const Link *lower, const Link *bounds) {
  Num most = num_of(1);
  for (const Link *link = bounds; link; link = link->next)
    if (num_compare(num_neg(arena, link->coefficient), most) > 0)
      most = num_neg(arena, link->coefficient);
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

static Satisfiability solve_splinters(const System *system, const Link *bounds) {
  Arena *arena = system->arena;
  ConstraintVec rows = live_rows(system);
  Num width = num_of(0);
  for (const Link *link = bounds; link; link = link->next) {
    VEC_PUSH(arena, rows, link->row->is);
    if (side_of(link->coefficient) == LOWER)
      width = num_add(arena, width, num_add(arena, last_splinter(arena, link, bounds), num_of(1)));
  }
  const Term band = narrowest_band(arena, &rows, &width);
  if (!term_is_none(band))
    return solve_slices(system, &rows, band, width);
  Satisfiability answer = UNSATISFIABLE;
  for (const Link *link = bounds; link && answer == UNSATISFIABLE; link = link->next)
    if (side_of(link->coefficient) == LOWER)
      answer = solve_slices(system, &rows, link->row->is.term, last_splinter(arena, link, bounds));
  return answer;
}

// For a variable whose real shadow may hold points with no integer above them.
static Satisfiability solve_inexactly(System *system, Var var) {
  const Link *bounds = take_rows(system, var);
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
static Term resting_place(const System *system, Var var) {
  const Column *column = column_of(system, var);
  budget_tick(system->arena->budget, 1 + height(column) / 8);
  for (const Link *link = column->links; link; link = link->next) {
    const Term term = link->row->is.term;
    if (link->row->dead || term_size(term) > 1)
      continue;
    if (system->equations ? link->row->is.is_equation
                          : column->count[side_of(link->coefficient)] == 1)
      return term_solve(system->arena, term, var);
  }
  return TERM_NONE;
}

// Puts all those variables of a long row at rest together: one at a time would copy the row for
// each. False if the variable is not one of them.
static bool rest_together(System *system, Var var) {
  Arena *arena = system->arena;
  if (column_of(system, var)->weight <= LONG_ROW)
    return false;
  const Link *link = column_of(system, var)->links;
  while (link && (link->row->dead || term_size(link->row->is.term) < LONG_ROW))
    link = link->next;
  if (!link || term_is_none(resting_place(system, var)))
    return false;
  const Term row = link->row->is.term;
  Term *places = ARENA_ARRAY(arena, Term, system->task->var_count);
  budget_tick(arena->budget, system->task->var_count / 8);
  for (uint32_t i = 0; i < term_size(row); i++)
    places[var_index(term_monomial(row, i).var)] = resting_place(system, term_monomial(row, i).var);
  ConstraintVec changed = {0};
  for (uint32_t i = 0; i < term_size(row); i++) {
    const Var resting = term_monomial(row, i).var;
    if (term_is_none(places[var_index(resting)]))
      continue;
    remember(system, resting, places[var_index(resting)], NULL);
    for (link = take_rows(system, resting); link; link = link->next)
      VEC_PUSH(arena, changed, link->row->is);
  }
  const Subst subst = {.images = places, .count = system->task->var_count};
  for (uint32_t i = 0; i < changed.len; i++)
    add_row(system, (Constraint){term_substitute(arena, changed.at[i].term, &subst),
                                 changed.at[i].is_equation});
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
        kill_row(system, equation);
        solve_equation(system, equation->is.term);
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
    const Link *bounds = take_rows(system, var);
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
