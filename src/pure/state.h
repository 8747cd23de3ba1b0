// The inside of a Solver.
#ifndef LINNET_PURE_STATE_H
#define LINNET_PURE_STATE_H

#include "pure/collections/reduction.h"
#include "pure/running.h"
#include "pure/solver.h"

#define NO_FACT UINT32_MAX

// What to restore when an assumption is undone that was rewritten into the facts from `fact` on.
// A SolverMark counts the rewrites as well as the facts, since a rewrite may give no fact.
typedef struct Rewrite {
  uint32_t fact, witnesses;
  ReductionMark reduction;
  ArenaMark formulas;
} Rewrite;

struct Solver {
  Oracle *oracle;
  bool native;     // not ORACLE_ALONE
  Arena *formulas; // facts that were rewritten to be rid of quantifiers or collections
  Arena *scratch;  // for one question
  Facts facts;     // a release is there as the fact `true`
  // The location literals among the facts, if `native`, and the released regions.
  Locations locations;
  VEC(Rewrite) rewrites;
  uint32_t witnesses;
  Reduction *reduction; // NULL until a collection is mentioned
  bool unaligned;       // there are equations of sequences, and facts that came after solver_align

  RunningModel running; // if `native`
  uint32_t settled;     // so many facts have a model
  uint32_t refuted;     // so many facts are inconsistent; or NO_FACT
  uint32_t doubted;     // so many facts could not be settled, in the mode `doubted_in`; or NO_FACT
  OracleMode doubted_in;
};

static inline uint32_t solver_entangled(const Solver *solver) {
  return solver->facts.list.len ? VEC_LAST(solver->facts.list).entangled : 0;
}

// What is allocated in `formulas` from now on lasts until this rewrite is undone.
void solver_begin_rewrite(Solver *solver);
void solver_add_reduced(Solver *solver, PureVec facts);

// Solves what it can of the equations of sequences, or of those that it has not met yet, and
// reduces the rest. That waits until a mark or a question, when more is known of the lengths.
void solver_align(Solver *solver, bool only_new);
static inline void solver_catch_up(Solver *solver) {
  if (solver->unaligned)
    solver_align(solver, false);
}
// solver_check, without catching up first.
Satisfiability solver_check_as_is(Solver *solver, const Pure *extra);

// Decides whether all the facts are consistent.
Satisfiability solver_settle(Solver *solver);

// Whether the facts from `first` on are inconsistent with those connected to them.
bool solver_refutes_from(Solver *solver, uint32_t first);

#endif
