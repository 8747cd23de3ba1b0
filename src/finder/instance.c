#include "finder/instance.h"

typedef enum Taste { TASTE_DISTINCT, TASTE_PLAIN, TASTE_BOUNDARY } Taste;

enum { TRIES = 4, MANY_CONSTRAINTS = 24 };

static Num fresh_location(const Skeletons *skeletons, Var var) {
  return num_of((int64_t)skeletons->size.cells + var_index(var));
}

// One more than any location.
static uint32_t location_limit(const Skeletons *skeletons) {
  return skeletons->size.cells + skeletons->bindings.count + TRIES;
}

static bool choose_value(Skeletons *skeletons, Var var, Num value, Taste taste) {
  Bindings *bindings = &skeletons->bindings;
  Arena *arena = bindings->arena;
  const Domain *domain = bindings_unknown(bindings, var)->domain;
  Num direction = num_of(1);
  if (domain && domain->has_low && (taste == TASTE_BOUNDARY || num_compare(value, domain->low) < 0))
    value = domain->low;
  else if (domain && domain->has_high) {
    direction = num_of(-1);
    if (taste == TASTE_BOUNDARY || num_compare(value, domain->high) > 0)
      value = domain->high;
    else if (domain->has_low && num_equal(value, domain->low))
      direction = num_of(1);
  }
  const BindingsMark mark = bindings_mark(bindings);
  for (uint32_t tries = 0; tries < TRIES || !bindings->hard; tries++) {
    if (bindings_equate(bindings, term_var(var), term_num(arena, value)))
      return true;
    bindings_undo(bindings, &mark);
    value = num_add(arena, value, direction);
    // With no constraint waiting, the domain alone matters, and its ends belong to it.
    if (!bindings->hard && domain && domain->has_low && domain->has_high)
      value = domain->low;
  }
  return false;
}

// A location that no constraint could object to is left unbound, and read as a fresh one.
static bool choose_greedily(Skeletons *skeletons, Taste taste, bool backwards) {
  Bindings *bindings = &skeletons->bindings;
  int64_t distinct = 0;
  skeletons->has_arbitrary_integers = false;
  budget_tick(bindings->arena->budget, bindings->count / 4);
  for (uint32_t i = 1; i < bindings->count; i++) {
    const Var var = var_make(backwards ? bindings->count - i : i, SORT_INT);
    const Unknown *unknown = bindings_unknown(bindings, var);
    if (!term_is_none(unknown->value) || (unknown->is_location && !bindings->hard))
      continue;
    const bool chosen =
        unknown->is_location
            ? bindings_equate(bindings, term_var(var),
                              term_num(bindings->arena, fresh_location(skeletons, var)))
            : choose_value(skeletons, var, num_of(taste == TASTE_DISTINCT ? distinct++ : 0), taste);
    if (!chosen)
      return false;
    skeletons->has_arbitrary_integers |= !unknown->is_location && distinct > 1 &&
                                         num_is(term_constant(unknown->value), distinct - 1);
  }
  return !bindings->hard;
}

static Satisfiability choose_by_solver(Skeletons *skeletons, Oracle *oracle, Taste taste) {
  Bindings *bindings = &skeletons->bindings;
  Arena *arena = bindings->arena;
  PureVec facts = {0};
  VarVec vars = {0};
  bindings_residue(bindings, NULL, &facts, &vars);
  Solver *solver = solver_new(arena, oracle);
  solver_assume(solver, pure_all(arena, facts.at, facts.len));
  Num *targets = ARENA_ARRAY(arena, Num, vars.len), *values = ARENA_ARRAY(arena, Num, vars.len);
  for (uint32_t i = 0; i < vars.len; i++) {
    const Term term = term_var(vars.at[i]);
    if (!bindings_unknown(bindings, vars.at[i])->is_location)
      continue;
    targets[i] = fresh_location(skeletons, vars.at[i]);
    solver_assume(solver, pure_ge(arena, term, term_int(0)));
    solver_assume(solver, pure_gt(arena, term_int((int32_t)location_limit(skeletons)), term));
  }
  const Satisfiability answer = solver_check(solver, NULL);
  if (answer != SATISFIABLE)
    return answer;
  if (!solver_model(solver, arena, vars.at, vars.len, targets, values))
    return UNDECIDED;
  for (uint32_t i = 0; i < vars.len; i++)
    if (!bindings_equate(bindings, term_var(vars.at[i]), term_num(arena, values[i])))
      return UNDECIDED;
  // What may still wait is a closed formula, which the solver has just found true.
  bindings->hard = 0;
  return choose_greedily(skeletons, taste, false) ? SATISFIABLE : UNDECIDED;
}

Satisfiability instance_choose(Skeletons *skeletons, Oracle *oracle, bool plain) {
  Bindings *bindings = &skeletons->bindings;
  const Taste taste = plain ? TASTE_PLAIN : TASTE_DISTINCT;
  const BindingsMark mark = bindings_mark(bindings);
  if (choose_greedily(skeletons, taste, false))
    return SATISFIABLE;
  bindings_undo(bindings, &mark);
  // A long chain of inequalities or sums is solved in one pass from the right end.
  for (int backwards = 0; backwards < 2 && bindings->hard > MANY_CONSTRAINTS; backwards++) {
    if (choose_greedily(skeletons, TASTE_BOUNDARY, backwards))
      return SATISFIABLE;
    bindings_undo(bindings, &mark);
  }
  return choose_by_solver(skeletons, oracle, taste);
}

static Num read_number(Arena *arena, Skeletons *skeletons, Term term, const Term *environment,
                       const uint32_t *names) {
  const Term value = bindings_value(&skeletons->bindings, term, environment);
  const Num number = value_is_known(value) ? term_constant(value)
                                           : fresh_location(skeletons, term_monomial(value, 0).var);
  if (names && term_sort(term) == SORT_LOC)
    return num_of(names[num_small(number)]);
  return num_is_small(number) ? number : num_copy(arena, number);
}

// Puts cells with location addresses in the order of those.
static Cell *sort_cells(Arena *arena, const Skeletons *skeletons, Cell *cells) {
  const uint32_t count = skeletons->size.cells, limit = location_limit(skeletons);
  const ArenaMark mark = arena_mark(arena);
  const Cell *unsorted = arena_copy(arena, cells, count * sizeof *cells);
  uint32_t *at = ARENA_ARRAY(arena, uint32_t, limit), sorted = 0;
  for (uint32_t i = 0; i < count; i++)
    if (skeletons->traits->definitions->records.at[unsorted[i].record].address.sort == SORT_LOC)
      at[num_small(unsorted[i].address)] = i + 1;
    else
      cells[sorted++] = unsorted[i];
  for (uint32_t address = 0; address < limit; address++)
    if (at[address])
      cells[sorted++] = unsorted[at[address] - 1];
  arena_release(arena, mark);
  return cells;
}

Model instance_model(Arena *arena, Skeletons *skeletons, const uint32_t *names) {
  const Scope *scope = skeletons->plan->scope;
  budget_tick(arena->budget, 2 + scope->count / 3);
  Num *stack = arena_alloc(arena, scope->count * sizeof *stack);
  for (uint32_t i = 0; i < scope->count; i++)
    stack[i] = read_number(arena, skeletons, term_var(i ? scope_var(scope, i) : VAR_INT_NIL),
                           skeletons->root.own, names);
  Cell *cells = arena_alloc(arena, skeletons->size.cells * sizeof *cells);
  uint32_t place = skeletons->size.cells;
  for (const SkeletonCell *cell = skeletons->size.newest; cell; cell = cell->older) {
    const Atom *atom = cell->atom;
    budget_tick(arena->budget, 1 + atom->arity / 3);
    Num *fields = arena_alloc(arena, (atom->arity - 1) * sizeof *fields);
    for (uint32_t i = 1; i < atom->arity; i++)
      fields[i - 1] = read_number(arena, skeletons, atom->args[i], cell->environment, names);
    cells[--place] = (Cell){read_number(arena, skeletons, atom->args[0], cell->environment, names),
                            atom->symbol, fields};
  }
  return (Model){scope->count, skeletons->size.cells, stack,
                 names ? sort_cells(arena, skeletons, cells) : cells};
}

typedef struct Waiting {
  const Expansion *expansion;
  uint32_t *number; // where its caller wants the number of its step
} Waiting;

Unfolding instance_unfolding(Arena *arena, Skeletons *skeletons, uint32_t left,
                             const uint32_t *names) {
  uint32_t next = skeletons->size.steps + 1, root_number = 0;
  UnfoldingStep *steps = arena_alloc(arena, next * sizeof *steps);
  VEC(Waiting) stack = {0};
  VEC_PUSH(arena, stack, (Waiting){&skeletons->root, &root_number});
  while (stack.len) {
    const Waiting waiting = stack.at[--stack.len];
    const Expansion *expansion = waiting.expansion;
    const Atom *call = expansion->call;
    const Heap *body =
        call ? traits_case(skeletons->traits, call, expansion->choice) : skeletons->plan->heap;
    const uint32_t arity = call ? call->arity : 0;
    budget_tick(arena->budget, 2 + (arity + body->bound_count) / 3);
    Num *values = arena_alloc(arena, (arity + body->bound_count) * sizeof *values);
    for (uint32_t i = 0; i < arity; i++)
      values[i] = read_number(arena, skeletons, call->args[i], expansion->environment, names);
    for (uint32_t i = 0; i < body->bound_count; i++)
      values[arity + i] =
          read_number(arena, skeletons, term_var(body->bound[i]), expansion->own, names);
    uint32_t count = 0;
    for (uint32_t i = 0; i < body->atom_count; i++)
      count += !body->atoms[i].is_cell;
    uint32_t *parts = arena_alloc(arena, count * sizeof *parts);
    while (count-- > 0)
      VEC_PUSH(arena, stack, (Waiting){&expansion->parts[count], &parts[count]});
    *waiting.number = --next;
    steps[next] =
        (UnfoldingStep){call ? call->symbol : 0, call ? expansion->choice : left, values, parts};
  }
  return (Unfolding){skeletons->size.steps + 1, steps};
}

const uint32_t *instance_tidy_names(Arena *arena, const Skeletons *skeletons, const Model *model) {
  const Record *records = skeletons->traits->definitions->records.at;
  const Scope *scope = skeletons->plan->scope;
  const uint32_t limit = location_limit(skeletons);
  uint32_t *names = ARENA_ARRAY(arena, uint32_t, limit), named = 0;
  IndexVec stack = {0};
  // From the variables first, and then from every location, cells before the others.
  for (uint32_t start = 1; start < scope->count + limit; start++) {
    if (start >= scope->count)
      VEC_PUSH(arena, stack, start - scope->count);
    else if (scope->variables[start].sort == SORT_LOC)
      VEC_PUSH(arena, stack, (uint32_t)num_small(model->stack[start]));
    while (stack.len) {
      const uint32_t location = stack.at[--stack.len];
      if (location == 0 || names[location])
        continue;
      budget_tick(arena->budget, location <= model->cell_count);
      names[location] = ++named;
      if (location > model->cell_count)
        continue;
      const Cell *cell = &model->cells[location - 1];
      for (uint32_t i = records[cell->record].field_count; i-- > 0;)
        if (records[cell->record].fields[i].sort == SORT_LOC)
          VEC_PUSH(arena, stack, (uint32_t)num_small(cell->fields[i]));
    }
  }
  return names;
}
