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
                     .refuted = NO_FACT,
                     .doubted = NO_FACT};
  solver->formulas = arena_child(arena);
  solver->scratch = arena_child(arena);
  solver->running =
      (RunningModel){.facts = &solver->facts,
                     .scratch = solver->scratch,
                     .claims = {.facts = &solver->facts, .locations = &solver->locations}};
  return solver;
}

static SolverMark present_mark(const Solver *solver) {
  return solver->facts.list.len + solver->rewrites.len;
}

SolverMark solver_mark(Solver *solver) {
  solver_catch_up(solver);
  return present_mark(solver);
}

static void undo_rewrite(Solver *solver) {
  const Rewrite *rewrite = &solver->rewrites.at[--solver->rewrites.len];
  if (solver->reduction)
    reduction_undo(solver->reduction, rewrite->reduction);
  arena_release(solver->formulas, rewrite->formulas);
  solver->witnesses = rewrite->witnesses;
}

// Keeps the first `mark` facts.
static void undo_facts(Solver *solver, uint32_t mark) {
  Facts *facts = &solver->facts;
  running_undo(&solver->running, mark);
  facts_truncate(facts, mark);
  locations_undo(&solver->locations, mark ? facts->list.at[mark - 1].trail : 0);
  if (solver->settled > mark)
    solver->settled = mark;
  if (solver->refuted > mark)
    solver->refuted = NO_FACT;
  if (solver->doubted > mark)
    solver->doubted = NO_FACT;
}

void solver_undo(Solver *solver, SolverMark mark) {
  uint32_t kept = solver->rewrites.len;
  while (kept && solver->rewrites.at[kept - 1].fact + kept > mark)
    kept--;
  undo_facts(solver, mark - kept);
  while (solver->rewrites.len > kept)
    undo_rewrite(solver);
  solver->unaligned = false;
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
  if (pure->kind == PURE_FORALL) {
    // What a failed elimination leaves has grown, and is much harder for Z3 than the original.
    const Pure *plain = pure_eliminate(arena, pure);
    return pure_has_quantifier(plain) ? pure : plain;
  }
  if (pure->kind == PURE_EXISTS)
    return unquantify(solver, open_with_witnesses(arena, pure, &solver->witnesses));
  if (!pure_is_connective(pure))
    return pure;
  const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
  for (uint32_t i = 0; i < pure->count; i++)
    parts[i] = unquantify(solver, pure->parts[i]);
  return (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count);
}

void solver_begin_rewrite(Solver *solver) {
  const Rewrite rewrite = {solver->facts.list.len, solver->witnesses,
                           solver->reduction ? reduction_mark(solver->reduction)
                                             : (ReductionMark){0},
                           arena_mark(solver->formulas)};
  VEC_PUSH(solver->facts.arena, solver->rewrites, rewrite);
}

static void add_unquantified(Solver *solver, const Pure *fact) {
  solver_begin_rewrite(solver);
  const Pure *plain = unquantify(solver, fact);
  for (uint32_t i = 0; i < pure_conjunct_count(plain); i++)
    add_conjunct(solver, pure_conjunct(plain, i), pure_ingredients(pure_conjunct(plain, i)));
}

// Adds the conjuncts that mention no collection, and returns whether there are others.
static bool add_plain_conjuncts(Solver *solver, const Pure *fact) {
  bool others = false;
  for (uint32_t i = 0; i < pure_conjunct_count(fact) && solver->refuted == NO_FACT; i++) {
    const Pure *conjunct = pure_conjunct(fact, i);
    const unsigned ingredients = pure_ingredients(conjunct);
    if (ingredients & HAS_COLLECTIONS)
      others = true;
    else if (solver->native && ingredients & HAS_QUANTIFIERS)
      add_unquantified(solver, conjunct);
    else
      add_conjunct(solver, conjunct, ingredients);
  }
  return others;
}

static Reduction *reduction_of(Solver *solver) {
  if (!solver->reduction)
    solver->reduction = reduction_new(solver->facts.arena, solver->formulas, &solver->witnesses);
  return solver->reduction;
}

void solver_add_reduced(Solver *solver, PureVec facts) {
  for (uint32_t i = 0; i < facts.len; i++)
    add_plain_conjuncts(solver, facts.at[i]);
}

void solver_assume(Solver *solver, const Pure *fact) {
  if (add_plain_conjuncts(solver, fact) && solver->refuted == NO_FACT) {
    solver_begin_rewrite(solver);
    solver_add_reduced(solver, reduction_assume(reduction_of(solver), fact));
  }
  solver->unaligned |= solver->reduction && reduction_has_equations(solver->reduction) &&
                       pure_ingredients(fact) & (HAS_ARITHMETIC | HAS_COLLECTIONS);
}

void solver_release(Solver *solver, Region region) {
  solver_catch_up(solver);
  // A contradiction outlives the release, whether or not anyone has asked about it yet.
  // Z3 looks for one only when all else fails.
  if (solver->native && solver_entangled(solver))
    solver_settle(solver);
  if (solver->refuted != NO_FACT)
    return;
  const bool settled = solver->settled == solver->facts.list.len;
  locations_release(&solver->locations, region);
  push_fact(solver, pure_bool(true), 0);
  VEC_LAST(solver->facts.list).released = region;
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

// What an answer about the reduced facts says of the assumed ones.
static Satisfiability unreduced(const Solver *solver, Satisfiability answer) {
  return answer == SATISFIABLE && solver->reduction && !reduction_is_exact(solver->reduction)
             ? UNDECIDED
             : answer;
}

Satisfiability solver_check_as_is(Solver *solver, const Pure *extra) {
  budget_tick(solver->scratch->budget, 1);
  if (!extra || extra->kind == PURE_TRUE || solver->refuted != NO_FACT)
    return unreduced(solver, solver_settle(solver));
  Satisfiability answer = UNSATISFIABLE;
  if (extra->kind == PURE_FALSE || check_location(solver, extra, &answer))
    return unreduced(solver, answer);
  // The native procedures profit from a model of the facts. Z3 is better asked as little as can be.
  if (solver->native && solver_settle(solver) == UNSATISFIABLE)
    return UNSATISFIABLE;
  const SolverMark mark = present_mark(solver);
  const uint32_t first = solver->facts.list.len;
  solver_assume(solver, extra);
  if (solver->unaligned && pure_ingredients(extra) & HAS_COLLECTIONS)
    solver_align(solver, true);
  if (solver->native || solver->settled >= first || !solver_refutes_from(solver, first))
    answer = unreduced(solver, solver_settle(solver));
  solver_undo(solver, mark);
  return answer;
}

Satisfiability solver_check(Solver *solver, const Pure *extra) {
  solver_catch_up(solver);
  return solver_check_as_is(solver, extra);
}

static bool refutes_negation(Solver *solver, const Pure *goal) {
  return solver_check(solver, pure_not(solver->scratch, goal)) == UNSATISFIABLE;
}

// Most such goals fall apart, or are among the facts, once the definitions are substituted.
static bool proves_of_collections(Solver *solver, const Pure *goal) {
  Reduction *reduction = reduction_of(solver);
  goal = reduction_simplify(reduction, solver->scratch, goal);
  for (uint32_t i = 0; i < pure_conjunct_count(goal); i++)
    if (!reduction_knows(reduction, pure_conjunct(goal, i)) &&
        !refutes_negation(solver, pure_conjunct(goal, i)))
      return false;
  return true;
}

static bool proves_conjunct(Solver *solver, const Pure *goal) {
  if (pure_is_location_literal(goal)) {
    Pure negation = *goal;
    negation.kind = (PureKind)(goal->kind ^ 1);
    return solver_check(solver, &negation) == UNSATISFIABLE;
  }
  const ArenaMark mark = arena_mark(solver->scratch);
  const bool proved = pure_ingredients(goal) & HAS_COLLECTIONS ? proves_of_collections(solver, goal)
                                                               : refutes_negation(solver, goal);
  arena_release(solver->scratch, mark);
  return proved;
}

bool solver_proves(Solver *solver, const Pure *goal) {
  solver_catch_up(solver);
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
