// Decides conjunctions of linear equations and inequalities over the integers, by Pugh's Omega
// test.
#ifndef LINNET_PURE_NATIVE_OMEGA_H
#define LINNET_PURE_NATIVE_OMEGA_H

#include "pure/solver.h"

// term = 0, or term >= 0.
typedef struct Constraint {
  Term term;
  bool is_equation;
} Constraint;
typedef VEC(Constraint) ConstraintVec;

typedef struct OmegaTask {
  Arena *arena;
  uint32_t var_count; // every variable's index is below this, and is not 0
  // By index. They come in as wishes, and are a solution if the answer is SATISFIABLE.
  Num *values;
  uint64_t tick_limit; // the budget's tick at which the answer is UNDECIDED
} OmegaTask;

Satisfiability omega_solve(const OmegaTask *task, const Constraint *constraints, uint32_t count);

// The term's value, given its variables' values by index.
Num omega_evaluate(Arena *arena, Term term, const Num *values);

#endif
