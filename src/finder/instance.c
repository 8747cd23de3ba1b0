#include "finder/instance.h"

#include "finder/addresses.h"
#include "finder/contents.h"
#include "finder/limits.h"
#include "model/elements.h"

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
  for (uint32_t tries = 0; tries < VALUE_TRIES || !bindings->hard; tries++) {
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
  const Num *bases = addresses_propose(skeletons);
  const uint32_t count = bindings->count;
  int64_t distinct = 0;
  skeletons->has_arbitrary_integers = false;
  budget_tick(bindings->arena->budget, bindings->count / 4);
  for (uint32_t i = 1; i < count; i++) {
    const Var var = var_make(backwards ? count - i : i, SORT_INT);
    const Unknown *unknown = bindings_unknown(bindings, var);
    if (!term_is_none(unknown->value) || unknown->is_collection ||
        (unknown->is_location && !bindings->hard && !bindings->collections))
      continue;
    if (bases && !num_is(bases[var_index(var)], 0)) {
      if (!choose_value(skeletons, var, bases[var_index(var)], taste))
        return false;
      continue;
    }
    const bool chosen =
        unknown->is_location
            ? bindings_equate(bindings, term_var(var),
                              term_num(bindings->arena, fresh_location(skeletons, var)))
            : choose_value(skeletons, var,
                           num_of(taste == TASTE_QUICK || taste == TASTE_DISTINCT ? distinct++ : 0),
                           taste);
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
  const Pure *all = elements_expand(arena, pure_all(arena, facts.at, facts.len));
  bool is_arithmetic = !formula_has_collection(all);
  for (uint32_t i = 0; i < vars.len; i++)
    is_arithmetic &= var_sort(vars.at[i]) == SORT_INT;
  if (!is_arithmetic)
    return UNDECIDED;
  Solver *solver = solver_new(arena, oracle);
  solver_assume(solver, all);
  const Num *bases = addresses_propose(skeletons);
  Num *preferred = ARENA_ARRAY(arena, Num, vars.len), *values = ARENA_ARRAY(arena, Num, vars.len);
  bool steers = taste != TASTE_QUICK;
  for (uint32_t i = 0; i < vars.len; i++) {
    const Term term = term_var(vars.at[i]);
    preferred[i] = bases ? bases[var_index(vars.at[i])] : num_of(0);
    if (!bindings_unknown(bindings, vars.at[i])->is_location)
      continue;
    steers = true;
    preferred[i] = fresh_location(skeletons, vars.at[i]);
    solver_assume(solver, pure_ge(arena, term, term_int(0)));
    solver_assume(solver, pure_gt(arena, term_int((int32_t)location_limit(skeletons)), term));
  }
  const Satisfiability answer = solver_check(solver, NULL);
  if (answer != SATISFIABLE)
    return answer;
  if (steers ? !solver_model(solver, arena, vars.at, vars.len, preferred, values)
             : !solver_any_model(solver, arena, vars.at, vars.len, values))
    return UNDECIDED;
  for (uint32_t i = 0; i < vars.len; i++)
    if (!bindings_equate(bindings, term_var(vars.at[i]), term_num(arena, values[i])))
      return UNDECIDED;
  // What may still wait is a closed formula, which the solver has just found true.
  bindings->hard = 0;
  return choose_greedily(skeletons, taste, false) ? SATISFIABLE : UNDECIDED;
}

Satisfiability instance_choose(Skeletons *skeletons, Oracle *oracle, Taste taste) {
  Bindings *bindings = &skeletons->bindings;
  // The skeleton has none that is open, but a condition on it may have brought witnesses.
  for (const CollectionUnknown *at = bindings->collections; at; at = at->older)
    if (term_is_none(bindings_unknown(bindings, at->var)->value) &&
        !bindings_close(bindings, at->var))
      return UNDECIDED;
  const BindingsMark mark = bindings_mark(bindings);
  if (choose_greedily(skeletons, taste, false))
    return SATISFIABLE;
  bindings_undo(bindings, &mark);
  if (bindings->collections && contents_pair_bags(bindings)) {
    const BindingsMark paired = bindings_mark(bindings);
    if (choose_greedily(skeletons, taste, false))
      return SATISFIABLE;
    bindings_undo(bindings, &paired);
    if (choose_by_solver(skeletons, oracle, taste) == SATISFIABLE)
      return SATISFIABLE;
  }
  bindings_undo(bindings, &mark);
  // A long chain of inequalities or sums is solved in one pass from the right end.
  for (int backwards = 0; backwards < 2 && bindings->hard > MANY_CONSTRAINTS; backwards++) {
    if (choose_greedily(skeletons, TASTE_BOUNDARY, backwards))
      return SATISFIABLE;
    bindings_undo(bindings, &mark);
  }
  return choose_by_solver(skeletons, oracle, taste);
}
