#include "pure/native/linear.h"

#include "pure/native/rows.h"
#include "pure/survey.h"

enum {
  FIRST_NEIGHBOURS = 12,
  NEIGHBOUR_GROWTH = 4,
  MOST_PARALLELS = 12, // rows of a variable that are compared with a term
  MOST_MOVED = 8,      // variables of a row that are tried one at a time
};

typedef struct Use {
  uint32_t row;
  const struct Use *earlier;
} Use;

typedef struct StackVariable {
  uint32_t bound[2]; // by Side: 1 + the row that is its tightest bound, or 0
  const Use *uses;   // in rows with other variables
  uint32_t visit, place;
} Variable;

typedef struct StackRow {
  Constraint is;
  uint32_t looser[2]; // of a bound: those that its variable had before
  uint32_t visit;
} StackRow;

static Variable *variable_of(const LinearStack *stack, Var var) {
  return &stack->variables.at[var_index(var)];
}

void linear_reserve(LinearStack *stack, uint32_t variables, uint32_t rows) {
  VEC_RESERVE(stack->arena, stack->values, (size_t)variables + 1);
  VEC_RESERVE(stack->arena, stack->variables, (size_t)variables + 1);
  VEC_RESERVE(stack->arena, stack->rows, rows);
  stack->values.len = stack->variables.len = 1;
}

Var linear_add_variable(LinearStack *stack, Num value) {
  VEC_PUSH(stack->arena, stack->values, value);
  VEC_PUSH(stack->arena, stack->variables, (Variable){0});
  return var_make(stack->values.len - 1, SORT_INT);
}

// The value at which a row with one variable is 0.
static Num edge_of(const LinearStack *stack, uint32_t bound) {
  const Term term = stack->rows.at[bound - 1].is.term;
  return num_mul(stack->arena, num_neg(stack->arena, term_monomial(term, 0).coefficient),
                 term_constant(term));
}

// Whether `value` lies on the wrong side of a bound.
static bool is_beyond(const LinearStack *stack, Num value, uint32_t bound, Side side) {
  const int order = bound ? num_compare(value, edge_of(stack, bound)) : 0;
  return side == LOWER ? order < 0 : order > 0;
}

static void add_bound(LinearStack *stack, StackRow *row) {
  const Monomial part = term_monomial(row->is.term, 0);
  Variable *variable = variable_of(stack, part.var);
  const Num edge = edge_of(stack, stack->rows.len);
  for (Side side = LOWER; side <= UPPER; side++) {
    row->looser[side] = variable->bound[side];
    if ((!row->is.is_equation && side != side_of(part.coefficient)) ||
        is_beyond(stack, edge, variable->bound[side], side))
      continue;
    variable->bound[side] = stack->rows.len;
    // Until a row is verified, a value can move without a look at any.
    Num *value = &stack->values.at[var_index(part.var)];
    if (!stack->verified && is_beyond(stack, *value, stack->rows.len, side))
      *value = edge;
  }
}

void linear_add(LinearStack *stack, Constraint constraint) {
  const uint32_t size = term_size(constraint.term), row = stack->rows.len;
  VEC_PUSH(stack->arena, stack->rows, (StackRow){.is = constraint});
  if (size == 1) {
    add_bound(stack, &stack->rows.at[row]);
    return;
  }
  Use *uses = arena_alloc(stack->arena, size * sizeof *uses);
  budget_tick(stack->arena->budget, size / 4);
  for (uint32_t i = 0; i < size; i++) {
    Variable *variable = variable_of(stack, term_monomial(constraint.term, i).var);
    uses[i] = (Use){row, variable->uses};
    variable->uses = &uses[i];
  }
}

void linear_undo(LinearStack *stack, LinearMark mark) {
  while (stack->rows.len > mark.rows) {
    const StackRow *row = &stack->rows.at[--stack->rows.len];
    for (uint32_t i = 0, size = term_size(row->is.term); i < size; i++) {
      Variable *variable = variable_of(stack, term_monomial(row->is.term, i).var);
      if (size == 1)
        memcpy(variable->bound, row->looser, sizeof row->looser);
      else
        variable->uses = variable->uses->earlier;
    }
  }
  stack->values.len = stack->variables.len = mark.variables;
  if (stack->verified > mark.rows)
    stack->verified = mark.rows;
}

static bool bounds_exclude(const LinearStack *stack, Term term, Num sign, Num least,
                           Origins *origins) {
  Arena *arena = stack->arena;
  Num most = num_mul(arena, sign, term_constant(term));
  Origins used = 0;
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial part = term_monomial(term, i);
    const Num factor = num_mul(arena, sign, part.coefficient);
    const uint32_t bound =
        variable_of(stack, part.var)->bound[num_sign(factor) > 0 ? UPPER : LOWER];
    if (!bound)
      return false;
    most = num_add(arena, most, num_mul(arena, factor, edge_of(stack, bound)));
    used |= stack->rows.at[bound - 1].is.origins;
  }
  if (num_compare(most, least) >= 0)
    return false;
  *origins |= used;
  return true;
}

bool linear_excludes(const LinearStack *stack, Term term, int sign, int least, Origins *origins) {
  Arena *arena = stack->arena;
  budget_tick(arena->budget, 1 + term_size(term) / 4);
  if (bounds_exclude(stack, term, num_of(sign), num_of(least), origins))
    return true;
  if (term_size(term) < 2)
    return false;
  const Use *use = variable_of(stack, term_monomial(term, term_size(term) - 1).var)->uses;
  for (uint32_t seen = 0; use && seen < MOST_PARALLELS; seen++, use = use->earlier) {
    const Constraint *row = &stack->rows.at[use->row].is;
    const int direction = term_parallel(arena, row->term, term);
    if (!direction || (direction == sign && !row->is_equation))
      continue;
    // The term where the row is 0, which is where `sign * term` is greatest.
    const Num edge = num_sub(arena, term_constant(term),
                             num_mul(arena, num_of(direction), term_constant(row->term)));
    if (num_compare(num_mul(arena, num_of(sign), edge), num_of(least)) < 0) {
      *origins |= row->origins;
      return true;
    }
  }
  return false;
}

static bool holds(const LinearStack *stack, uint32_t row) {
  const Constraint *constraint = &stack->rows.at[row].is;
  budget_tick(stack->arena->budget, (2 + term_size(constraint->term)) / 4);
  const int sign = num_sign(omega_evaluate(stack->arena, constraint->term, stack->values.at));
  return sign == 0 || (sign > 0 && !constraint->is_equation);
}

// Whether the variable is within its bounds, and its verified rows hold.
static bool is_at_ease(const LinearStack *stack, Var var) {
  const Variable *variable = variable_of(stack, var);
  for (Side side = LOWER; side <= UPPER; side++)
    if (is_beyond(stack, stack->values.at[var_index(var)], variable->bound[side], side))
      return false;
  for (const Use *use = variable->uses; use; use = use->earlier)
    if (use->row < stack->verified && !holds(stack, use->row))
      return false;
  return true;
}

static bool mend_by_one_move(LinearStack *stack, Term term) {
  Arena *arena = stack->arena;
  const Num excess = omega_evaluate(arena, term, stack->values.at);
  for (uint32_t i = 0; i < term_size(term) && i < MOST_MOVED; i++) {
    const Monomial part = term_monomial(term, i);
    if (!num_is_unit(part.coefficient))
      continue;
    Num *value = &stack->values.at[var_index(part.var)];
    const Num before = *value;
    *value = num_sub(arena, before, num_mul(arena, part.coefficient, excess));
    budget_tick(arena->budget, 1);
    if (is_at_ease(stack, part.var))
      return true;
    *value = before;
  }
  return false;
}

// Some of the rows, with the bounds of their variables, which are numbered anew from 1.
typedef struct Neighbourhood {
  LinearStack *stack;
  VarVec vars;
  ConstraintVec rows;
  uint32_t expanded; // the variables whose rows are all included
} Neighbourhood;

static void include_row(Neighbourhood *near, uint32_t number) {
  LinearStack *stack = near->stack;
  Arena *arena = stack->arena;
  StackRow *row = &stack->rows.at[number];
  if (row->visit == stack->visit)
    return;
  row->visit = stack->visit;
  const uint32_t size = term_size(row->is.term);
  Monomial *parts = arena_alloc(arena, size * sizeof *parts);
  for (uint32_t i = 0; i < size; i++) {
    parts[i] = term_monomial(row->is.term, i);
    Variable *variable = variable_of(stack, parts[i].var);
    if (variable->visit != stack->visit) {
      VEC_PUSH(arena, near->vars, parts[i].var);
      variable->visit = stack->visit;
      variable->place = near->vars.len;
      for (Side side = LOWER; side <= UPPER; side++)
        if (variable->bound[side])
          include_row(near, variable->bound[side] - 1);
    }
    parts[i].var = var_make(variable->place, SORT_INT);
  }
  Constraint renamed = row->is;
  renamed.term = term_sum(arena, parts, size, term_constant(row->is.term));
  VEC_PUSH(arena, near->rows, renamed);
}

// Includes the nearest rows until there are about so many.
static void widen(Neighbourhood *near, uint64_t most) {
  for (; near->expanded < near->vars.len; near->expanded++)
    for (const Use *use = variable_of(near->stack, near->vars.at[near->expanded])->uses; use;
         use = use->earlier) {
      if (near->rows.len >= most)
        return;
      include_row(near, use->row);
    }
}

// Exchanges the values of the neighbourhood's first variables with these.
static void exchange_values(const Neighbourhood *near, Num *values, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    Num *value = &near->stack->values.at[var_index(near->vars.at[i])];
    const Num kept = *value;
    *value = values[1 + i];
    values[1 + i] = kept;
  }
}

// Takes a solution of the neighbourhood, unless it fails verified rows. Those are then included.
static bool adopt(Neighbourhood *near, Num *values) {
  LinearStack *stack = near->stack;
  const uint32_t count = near->vars.len, rows = near->rows.len;
  exchange_values(near, values, count);
  for (uint32_t i = near->expanded; i < count; i++) {
    if (num_equal(values[1 + i], stack->values.at[var_index(near->vars.at[i])]))
      continue;
    for (const Use *use = variable_of(stack, near->vars.at[i])->uses; use; use = use->earlier)
      if (use->row < stack->verified && stack->rows.at[use->row].visit != stack->visit &&
          !holds(stack, use->row))
        include_row(near, use->row);
  }
  if (near->rows.len > rows)
    exchange_values(near, values, count);
  return near->rows.len == rows;
}

static Satisfiability mend_by_elimination(LinearStack *stack, Origins *conflict) {
  Arena *arena = stack->arena;
  Neighbourhood near = {.stack = stack};
  stack->visit++;
  include_row(&near, stack->verified);
  for (uint64_t most = FIRST_NEIGHBOURS;; most = (uint64_t)near.rows.len * NEIGHBOUR_GROWTH) {
    widen(&near, most);
    Num *values = ARENA_ARRAY(arena, Num, 1 + near.vars.len);
    for (uint32_t i = 0; i < near.vars.len; i++)
      values[1 + i] = stack->values.at[var_index(near.vars.at[i])];
    *conflict = 0;
    const OmegaTask task = {arena, 1 + near.vars.len, values, stack->tick_limit, conflict};
    const Satisfiability answer = omega_solve(&task, near.rows.at, near.rows.len);
    if (answer != SATISFIABLE || adopt(&near, values))
      return answer;
  }
}

Satisfiability linear_solve(LinearStack *stack, Origins *conflict) {
  for (; stack->verified < stack->rows.len; stack->verified++) {
    if (holds(stack, stack->verified) ||
        mend_by_one_move(stack, stack->rows.at[stack->verified].is.term))
      continue;
    const Satisfiability answer = mend_by_elimination(stack, conflict);
    if (answer != SATISFIABLE)
      return answer;
  }
  return SATISFIABLE;
}
