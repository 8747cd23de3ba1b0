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
  EFFORT_PER_VARIABLE = 2000, // but not for the auxiliary ones, which can be very many
  EFFORT_PER_FACT = 100,
};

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

static uint64_t effort_for_size(const Slice *slice) {
  uint64_t effort = (uint64_t)EFFORT_PER_FACT * slice->facts.len;
  for (uint32_t i = 0; i < slice->vertices.len; i++)
    if (var_index(slice_vertex(slice, i)->var) < FIRST_WITNESS_INDEX)
      effort += EFFORT_PER_VARIABLE;
  return effort;
}

static Satisfiability decide_natively(Solver *solver, const Slice *slice, bool pinned,
                                      const Num **model) {
  const bool last_word = slice_is_closed(slice) && oracle_mode(solver->oracle) != ORACLE_NEVER;
  const CaseTask task = {solver->scratch, slice, &solver->locations, pinned,
                         (last_word ? EFFORT_BEFORE_Z3 : EFFORT_WITHOUT_Z3) +
                             effort_for_size(slice)};
  return cases_decide(&task, model);
}

static Satisfiability decide_closed(Solver *solver, const Slice *slice) {
  if (!solver->native)
    return encode_and_decide(solver->oracle, solver->scratch, slice, &solver->locations, NULL);
  const Num *model = NULL;
  Satisfiability answer = decide_natively(solver, slice, false, &model);
  if (answer == UNDECIDED) {
    oracle_note_open_question(solver->oracle);
    Num *values = ARENA_ARRAY(solver->scratch, Num, slice->vertices.len);
    answer = encode_and_decide(solver->oracle, solver->scratch, slice, &solver->locations, values);
    model = values;
  }
  if (answer == SATISFIABLE)
    running_adopt(&solver->running, slice, model);
  return answer;
}

// A part of a large component often settles the question. UNDECIDED if this one does not.
static Satisfiability decide_open(Solver *solver, const Slice *slice, uint32_t first) {
  const Num *model = NULL;
  const Satisfiability answer = solver->native ? decide_natively(solver, slice, false, &model)
                                               : encode_and_decide(solver->oracle, solver->scratch,
                                                                   slice, &solver->locations, NULL);
  if (answer != SATISFIABLE)
    return answer;
  if (!solver->native || first != solver->settled)
    return UNDECIDED;
  // A model that keeps the integers at the rim disturbs nothing beyond it.
  const bool mended = running_mend(&solver->running, slice, model) ||
                      (slice->ingredients & (HAS_ARITHMETIC | HAS_INTEGER_ADDRESSES) &&
                       decide_natively(solver, slice, true, &model) == SATISFIABLE &&
                       running_mend(&solver->running, slice, model));
  return mended ? SATISFIABLE : UNDECIDED;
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
  solver->settled = running_advance(&solver->running, solver->settled, solver_entangled(solver));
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
    if (solver->native && solver_entangled(solver))
      solver->running.located = count;
    solver->doubted = NO_FACT;
  } else if (answer == UNSATISFIABLE) {
    solver->refuted = count;
  } else {
    solver->doubted = count;
    solver->doubted_in = oracle_mode(solver->oracle);
  }
  return answer;
}
