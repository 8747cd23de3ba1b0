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

  RunningModel running; // if `native`
  uint32_t settled;     // so many facts have a model
  uint32_t refuted;     // so many facts are inconsistent; or NO_FACT
  uint32_t doubted;     // so many facts could not be settled, in the mode `doubted_in`; or NO_FACT
  OracleMode doubted_in;
};

static inline uint32_t solver_entangled(const Solver *solver) {
  return solver->facts.list.len ? VEC_LAST(solver->facts.list).entangled : 0;
}

// Decides whether all the facts are consistent.
Satisfiability solver_settle(Solver *solver);

// Whether the facts from `first` on are inconsistent with those connected to them.
bool solver_refutes_from(Solver *solver, uint32_t first);

#endif
