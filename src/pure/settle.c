// Decides the facts that are new: by the running model if it can, then on growing slices.
#include "pure/native/decide.h"
#include "pure/native/tidy.h"
#include "pure/state.h"
#include "pure/z3/encode.h"
#include "pure/z3/link.h"

enum {
  FIRST_REACH = 24,
  FIRST_REACH_OF_Z3 = 4, // its time grows quickly even with a few facts
  REACH_GROWTH = 8,
  NEWEST = 12,
  // In ticks. Where Z3 would be next, the native attempt may cost a good part of starting it.
  EFFORT_WITHOUT_Z3 = 100000,
  EFFORT_BEFORE_Z3 = 1000000,
  EFFORT_PER_FACT = 2000,
};

static bool is_current(const Solver *solver, const Vertex *vertex) {
  return vertex->epoch == 0 || vertex->epoch == solver->epoch;
}

static void set_value(Solver *solver, Vertex *vertex, Num value) {
  if (!num_equal(vertex->value, value))
    vertex->value = num_copy(solver->facts.arena, value);
}

// False if the running model has no value for some variable.
static bool evaluate(Solver *solver, Term term, Num *sum) {
  *sum = term_constant(term);
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial part = term_monomial(term, i);
    const Vertex *vertex = facts_vertex(&solver->facts, part.var);
    if (!is_current(solver, vertex))
      return false;
    *sum =
        num_add(solver->scratch, *sum, num_mul(solver->scratch, part.coefficient, vertex->value));
  }
  return true;
}

// For quantifier-free arithmetic.
static bool model_satisfies(Solver *solver, const Pure *pure) {
  budget_tick(solver->scratch->budget, 1);
  if (pure_is_literal(pure)) {
    Num value;
    return evaluate(solver, pure->a, &value) && literal_holds_at(solver->scratch, pure, value);
  }
  const bool all = pure->kind == PURE_AND || pure->kind == PURE_TRUE;
  for (uint32_t i = 0; i < pure->count; i++)
    if (model_satisfies(solver, pure->parts[i]) != all)
      return !all;
  return all;
}

// Satisfies the first unsettled fact by moving a variable that no earlier fact mentions.
static bool move_new_variable(Solver *solver, const Pure *literal) {
  Num excess;
  if (!pure_is_literal(literal) || pure_is_divisibility(literal) ||
      !evaluate(solver, literal->a, &excess))
    return false;
  Facts *facts = &solver->facts;
  facts_index(facts);
  for (uint32_t i = facts->list.at[solver->settled].occurrences;
       i < facts->occurrences.len && facts->occurrences.at[i].fact == solver->settled; i++) {
    if (facts->occurrences.at[i].earlier)
      continue;
    Vertex *vertex = &facts->vertices.at[facts->occurrences.at[i].vertex];
    const Num coefficient = term_coefficient(literal->a, vertex->var);
    if (!num_is_unit(coefficient))
      continue;
    const Num step =
        literal->kind == PURE_NE ? num_of(-1) : num_mul(solver->scratch, coefficient, excess);
    set_value(solver, vertex, num_sub(solver->scratch, vertex->value, step));
    return true;
  }
  return false;
}

static void settle_by_model(Solver *solver) {
  for (; solver->settled < solver->facts.list.len; solver->settled++) {
    const Fact *fact = &solver->facts.list.at[solver->settled];
    if (fact->ingredients & ~(unsigned)HAS_ARITHMETIC) {
      if (fact->entangled)
        return;
    } else if (!model_satisfies(solver, fact->pure) && !move_new_variable(solver, fact->pure)) {
      return;
    }
  }
}

// Whether the first unsettled fact plainly contradicts one of the latest about the same variable.
static bool clashes(Solver *solver) {
  Facts *facts = &solver->facts;
  const Fact *fact = &facts->list.at[solver->settled];
  if (fact->ingredients != HAS_ARITHMETIC || !pure_is_literal(fact->pure))
    return false;
  facts_index(facts);
  uint32_t at = facts->occurrences.at[fact->occurrences + term_size(fact->pure->a) - 1].earlier;
  for (uint32_t seen = 0; at && seen < FIRST_REACH; seen++) {
    const Occurrence occurrence = facts->occurrences.at[at - 1];
    const Pure *known = facts->list.at[occurrence.fact].pure;
    budget_tick(solver->scratch->budget, 1);
    if (pure_is_literal(known) &&
        literal_under(solver->scratch, known, fact->pure)->kind == PURE_FALSE)
      return true;
    at = occurrence.earlier;
  }
  return false;
}

static void adopt(Solver *solver, const Slice *slice, const Num *model) {
  const uint32_t epoch = slice->ingredients & HAS_REGIONS ? solver->epoch : 0;
  for (uint32_t i = 0; i < slice->interior; i++) {
    Vertex *vertex = slice_vertex(slice, i);
    set_value(solver, vertex, model[i]);
    vertex->epoch = epoch;
  }
}

static Satisfiability decide_natively(Solver *solver, const Slice *slice, bool pinned) {
  const bool last_word = slice_is_closed(slice) && oracle_mode(solver->oracle) != ORACLE_NEVER;
  const CaseTask task = {solver->scratch, slice, &solver->locations, pinned,
                         (last_word ? EFFORT_BEFORE_Z3 : EFFORT_WITHOUT_Z3) +
                             (uint64_t)EFFORT_PER_FACT * slice->facts.len};
  const Num *model = NULL;
  const Satisfiability answer = cases_decide(&task, &model);
  if (answer == SATISFIABLE && (pinned || slice_is_closed(slice)))
    adopt(solver, slice, model);
  return answer;
}

static Satisfiability decide_closed(Solver *solver, const Slice *slice) {
  if (!solver->native)
    return encode_and_decide(solver->oracle, solver->scratch, slice, &solver->locations, NULL);
  Satisfiability answer = decide_natively(solver, slice, false);
  if (answer != UNDECIDED)
    return answer;
  oracle_note_open_question(solver->oracle);
  Num *model = ARENA_ARRAY(solver->scratch, Num, slice->vertices.len);
  answer = encode_and_decide(solver->oracle, solver->scratch, slice, &solver->locations, model);
  if (answer == SATISFIABLE)
    adopt(solver, slice, model);
  return answer;
}

// Whether a model of the slice that keeps the values at its rim mends the running model.
static bool can_pin(const Solver *solver, const Slice *slice, uint32_t first) {
  if (first != solver->settled || slice->ingredients != HAS_ARITHMETIC)
    return false;
  for (uint32_t i = 0; i < slice->vertices.len; i++)
    if (!is_current(solver, slice_vertex(slice, i)))
      return false;
  return true;
}

// A part of a large component often settles the question. UNDECIDED if this one does not.
static Satisfiability decide_open(Solver *solver, const Slice *slice, uint32_t first) {
  Satisfiability answer = solver->native ? decide_natively(solver, slice, false)
                                         : encode_and_decide(solver->oracle, solver->scratch, slice,
                                                             &solver->locations, NULL);
  if (answer == UNSATISFIABLE)
    return answer;
  if (solver->native && answer == SATISFIABLE && can_pin(solver, slice, first) &&
      decide_natively(solver, slice, true) == SATISFIABLE)
    return SATISFIABLE;
  return UNDECIDED;
}

// Decides the facts from `first` on, with those connected to them.
static Satisfiability decide_from(Solver *solver, uint32_t first) {
  const bool locations = !solver->native || solver_entangled(solver);
  for (uint64_t reach = solver->native ? FIRST_REACH : FIRST_REACH_OF_Z3;; reach *= REACH_GROWTH) {
    // A slice that would hold much of the facts may as well be closed.
    const uint32_t limit = 3 * reach < first ? (uint32_t)reach : first;
    const ArenaMark mark = arena_mark(solver->scratch);
    const Slice slice = facts_slice(&solver->facts, solver->scratch, first, limit, locations);
    const bool closed = slice_is_closed(&slice);
    const Satisfiability answer = !slice.facts.len ? SATISFIABLE
                                  : closed         ? decide_closed(solver, &slice)
                                                   : decide_open(solver, &slice, first);
    arena_release(solver->scratch, mark);
    if (closed || answer != UNDECIDED)
      return answer;
  }
}

bool solver_refutes_from(Solver *solver, uint32_t first) {
  return decide_from(solver, first) == UNSATISFIABLE;
}

// Decides the facts as they stood before each release that is not settled.
static Satisfiability decide_before_releases(Solver *solver) {
  Facts *facts = &solver->facts;
  const uint32_t count = facts->list.len;
  for (uint32_t i = solver->settled; i < count; i++) {
    if (facts->list.at[i].pure->kind != PURE_TRUE)
      continue;
    facts_truncate(facts, i);
    const Satisfiability answer = decide_from(solver, solver->settled);
    facts->list.len = count;
    if (answer == UNSATISFIABLE)
      return answer;
    if (answer == SATISFIABLE)
      solver->settled = i + 1;
  }
  return SATISFIABLE;
}

// Z3 is much slower to find a model than a contradiction, and that is mostly in the newest facts.
static Satisfiability decide_with_z3(Solver *solver) {
  const uint32_t count = solver->facts.list.len;
  if (count - solver->settled > 2 * NEWEST && solver_refutes_from(solver, count - NEWEST))
    return UNSATISFIABLE;
  const Satisfiability answer = decide_from(solver, solver->settled);
  return answer == UNSATISFIABLE || decide_before_releases(solver) == UNSATISFIABLE ? UNSATISFIABLE
                                                                                    : answer;
}

static Satisfiability decide_unsettled(Solver *solver) {
  if (!solver->native)
    return decide_with_z3(solver);
  const ArenaMark mark = arena_mark(solver->scratch);
  settle_by_model(solver);
  const bool done = solver->settled == solver->facts.list.len, clash = !done && clashes(solver);
  arena_release(solver->scratch, mark);
  return done ? SATISFIABLE : clash ? UNSATISFIABLE : decide_from(solver, solver->settled);
}

Satisfiability solver_settle(Solver *solver) {
  const uint32_t count = solver->facts.list.len;
  if (solver->refuted != NO_FACT)
    return UNSATISFIABLE;
  if (solver->settled == count)
    return SATISFIABLE;
  if (solver->native && solver->doubted != NO_FACT &&
      solver->doubted_in == oracle_mode(solver->oracle)) {
    if (!solver_refutes_from(solver, solver->doubted))
      return UNDECIDED;
    solver->refuted = count;
    return UNSATISFIABLE;
  }
  const Satisfiability answer = decide_unsettled(solver);
  if (answer == SATISFIABLE) {
    solver->settled = count;
    solver->doubted = NO_FACT;
  } else if (answer == UNSATISFIABLE) {
    solver->refuted = count;
  } else {
    solver->doubted = count;
    solver->doubted_in = oracle_mode(solver->oracle);
  }
  return answer;
}
