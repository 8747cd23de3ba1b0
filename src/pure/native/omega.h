// Decides conjunctions of linear equations and inequalities over the integers, by Pugh's Omega
// test.
#ifndef LINNET_PURE_NATIVE_OMEGA_H
#define LINNET_PURE_NATIVE_OMEGA_H

#include "pure/solver.h"

// The assumptions that something follows from, as bits whose meaning is the caller's.
typedef uint64_t Origins;

// term = 0, or term >= 0.
typedef struct Constraint {
  Term term;
  bool is_equation;
  Origins origins;
} Constraint;
typedef VEC(Constraint) ConstraintVec;

typedef struct OmegaTask {
  Arena *arena;
  uint32_t var_count; // every variable's index is below this, and is not 0
  // By index. They come in as targets, and are a solution if the answer is SATISFIABLE.
  Num *values;
  uint64_t tick_limit; // the budget's tick at which the answer is UNDECIDED
  Origins *conflict;   // gains the origins of constraints that are unsatisfiable together
} OmegaTask;

Satisfiability omega_solve(const OmegaTask *task, const Constraint *constraints, uint32_t count);

// The term's value, given its variables' values by index.
Num omega_evaluate(Arena *arena, Term term, const Num *values);

#endif
