#include "pure/native/eliminate.h"
#include "pure/state.h"
#include "pure/z3/link.h"

enum { FIRST_CAPACITY = 16 };

Solver *solver_new(Arena *arena, Oracle *oracle) {
  Solver *solver = arena_alloc(arena, sizeof *solver);
  Arena *store = arena_child(arena);
  const bool native = oracle_mode(oracle) != ORACLE_ALONE;
  *solver = (Solver){.oracle = oracle,
                     .native = native,
                     .facts = {.arena = store, .regions_join = !native},
                     .locations = {.arena = store},
                     .epoch = 1,
                     .refuted = NO_FACT,
                     .doubted = NO_FACT};
  solver->formulas = arena_child(arena);
  solver->scratch = arena_child(arena);
  return solver;
}

SolverMark solver_mark(Solver *solver) {
  return solver->facts.list.len;
}

void solver_undo(Solver *solver, SolverMark mark) {
  Facts *facts = &solver->facts;
  if (solver_entangled(solver))
    for (uint32_t i = mark; i < facts->list.len; i++)
      solver->epoch += facts->list.at[i].pure->kind == PURE_TRUE;
  facts_truncate(facts, mark);
  locations_undo(&solver->locations, mark ? facts->list.at[mark - 1].trail : 0);
  while (solver->rewrites.len && VEC_LAST(solver->rewrites).fact >= mark) {
    const Rewrite *rewrite = &solver->rewrites.at[--solver->rewrites.len];
    arena_release(solver->formulas, rewrite->formulas);
    solver->witnesses = rewrite->witnesses;
  }
  if (solver->settled > mark)
    solver->settled = mark;
  if (solver->refuted > mark)
    solver->refuted = NO_FACT;
  if (solver->doubted > mark)
    solver->doubted = NO_FACT;
}

static void push_fact(Solver *solver, const Pure *pure, unsigned ingredients) {
  const Fact fact = {.pure = pure,
                     .ingredients = ingredients,
                     .entangled = solver_entangled(solver) + is_entangled(pure, ingredients),
                     .trail = locations_mark(&solver->locations)};
  VEC_RESERVE(solver->facts.arena, solver->facts.list, FIRST_CAPACITY);
  VEC_PUSH(solver->facts.arena, solver->facts.list, fact);
}

static void add_conjunct(Solver *solver, const Pure *pure, unsigned ingredients) {
  if (solver->refuted != NO_FACT)
    return;
  budget_tick(solver->scratch->budget, 2);
  const bool stored = solver->native && pure_is_location_literal(pure);
  const bool consistent =
      stored ? locations_assume(&solver->locations, pure) : pure->kind != PURE_FALSE;
  const bool settled =
      stored && solver->settled == solver->facts.list.len && !solver_entangled(solver);
  push_fact(solver, pure, ingredients);
  if (!consistent)
    solver->refuted = solver->facts.list.len;
  else if (settled)
    solver->settled++;
}

// Names witnesses for the outer existentials, and eliminates the other quantifiers if it can.
static const Pure *unquantify(Solver *solver, const Pure *pure) {
  Arena *arena = solver->formulas;
  if (pure->kind == PURE_FORALL)
    return pure_eliminate(arena, pure);
  if (pure->kind == PURE_EXISTS) {
    Term *witnesses = arena_alloc(arena, pure->count * sizeof *witnesses);
    for (uint32_t i = 0; i < pure->count; i++)
      witnesses[i] =
          term_var(var_make(FIRST_WITNESS_INDEX + solver->witnesses++, var_sort(pure->bound[i])));
    return unquantify(solver, pure_open(arena, pure, witnesses));
  }
  if (!pure_is_connective(pure))
    return pure;
  const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
  for (uint32_t i = 0; i < pure->count; i++)
    parts[i] = unquantify(solver, pure->parts[i]);
  return (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count);
}

// What is allocated in `formulas` from now on lasts until the next fact is undone.
static void begin_rewrite(Solver *solver) {
  const Rewrite rewrite = {solver->facts.list.len, solver->witnesses, arena_mark(solver->formulas)};
  VEC_PUSH(solver->facts.arena, solver->rewrites, rewrite);
}

static void add_rewritten(Solver *solver, const Pure *fact) {
  begin_rewrite(solver);
  const Pure *plain = unquantify(solver, fact);
  for (uint32_t i = 0; i < pure_conjunct_count(plain); i++)
    add_conjunct(solver, pure_conjunct(plain, i), pure_ingredients(pure_conjunct(plain, i)));
  if (plain->kind == PURE_TRUE)
    arena_release(solver->formulas, solver->rewrites.at[--solver->rewrites.len].formulas);
}

void solver_assume(Solver *solver, const Pure *fact) {
  for (uint32_t i = 0; i < pure_conjunct_count(fact) && solver->refuted == NO_FACT; i++) {
    const Pure *conjunct = pure_conjunct(fact, i);
    const unsigned ingredients = pure_ingredients(conjunct);
    if (solver->native && ingredients & HAS_QUANTIFIERS)
      add_rewritten(solver, conjunct);
    else
      add_conjunct(solver, conjunct, ingredients);
  }
}

void solver_release(Solver *solver, Region region) {
  // A contradiction outlives the release, whether or not anyone has asked about it yet.
  // Z3 looks for one only when all else fails.
  if (solver->native && solver_entangled(solver))
    solver_settle(solver);
  if (solver->refuted != NO_FACT)
    return;
  const bool settled = solver->settled == solver->facts.list.len;
  locations_release(&solver->locations, region);
  push_fact(solver, pure_bool(true), 0);
  solver->settled += settled;
}

// Answers from the store of locations where that is all there is to ask.
static bool check_location(Solver *solver, const Pure *literal, Satisfiability *answer) {
  if (!solver->native || !pure_is_location_literal(literal))
    return false;
  const Standing standing = locations_judge(&solver->locations, literal);
  if (standing != STANDING_REFUTED && standing != STANDING_IMPLIED && solver_entangled(solver))
    return false;
  *answer = standing == STANDING_REFUTED ? UNSATISFIABLE : solver_settle(solver);
  return true;
}

Satisfiability solver_check(Solver *solver, const Pure *extra) {
  budget_tick(solver->scratch->budget, 1);
  if (!extra || extra->kind == PURE_TRUE || solver->refuted != NO_FACT)
    return solver_settle(solver);
  Satisfiability answer = UNSATISFIABLE;
  if (extra->kind == PURE_FALSE || check_location(solver, extra, &answer))
    return answer;
  // The native procedures profit from a model of the facts. Z3 is better asked as little as can be.
  if (solver->native && solver_settle(solver) == UNSATISFIABLE)
    return UNSATISFIABLE;
  const SolverMark mark = solver_mark(solver);
  solver_assume(solver, extra);
  if (solver->native || solver->settled >= mark || !solver_refutes_from(solver, mark))
    answer = solver_settle(solver);
  solver_undo(solver, mark);
  return answer;
}

static bool proves_conjunct(Solver *solver, const Pure *goal) {
  if (pure_is_location_literal(goal)) {
    Pure negation = *goal;
    negation.kind = (PureKind)(goal->kind ^ 1);
    return solver_check(solver, &negation) == UNSATISFIABLE;
  }
  const ArenaMark mark = arena_mark(solver->scratch);
  const bool proved = solver_check(solver, pure_not(solver->scratch, goal)) == UNSATISFIABLE;
  arena_release(solver->scratch, mark);
  return proved;
}

bool solver_proves(Solver *solver, const Pure *goal) {
  for (uint32_t i = 0; i < pure_conjunct_count(goal); i++)
    if (!proves_conjunct(solver, pure_conjunct(goal, i)))
      return false;
  return true;
}

// The first variable of the class from this one on that is not a witness, if there is any.
static Var skip_witnesses(Solver *solver, Var first) {
  Var location = first;
  do {
    if (var_index(location) < FIRST_WITNESS_INDEX)
      return location;
    location = locations_next_alias(&solver->locations, location);
  } while (location != first);
  return first;
}

Var solver_class(Solver *solver, Var location) {
  return skip_witnesses(solver, locations_class(&solver->locations, location));
}

Var solver_next_alias(Solver *solver, Var location) {
  return skip_witnesses(solver, locations_next_alias(&solver->locations, location));
}
