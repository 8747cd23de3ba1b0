// A stack of linear constraints, with integer values that satisfy them.
//
// A constraint that the values fail is mended near itself if that can be done: by moving one
// variable, or else by the Omega test on ever more of the constraints around it.
#ifndef LINNET_PURE_NATIVE_LINEAR_H
#define LINNET_PURE_NATIVE_LINEAR_H

#include "pure/native/omega.h"

// `(LinearStack){.arena = arena, .tick_limit = ...}` is empty. Variables count from index 1.
typedef struct LinearStack {
  Arena *arena;
  uint64_t tick_limit; // the budget's tick at which the answer is UNDECIDED
  VEC(Num) values;     // by index
  VEC(struct StackVariable) variables;
  VEC(struct StackRow) rows;
  uint32_t verified; // the rows that the values are known to satisfy
  uint32_t visit;
} LinearStack;

typedef struct LinearMark {
  uint32_t rows, variables;
} LinearMark;

// Makes room for so many variables and rows. It must come before all else.
void linear_reserve(LinearStack *stack, uint32_t variables, uint32_t rows);
Var linear_add_variable(LinearStack *stack, Num value);
// The term has a variable, and its coefficients have no common factor.
void linear_add(LinearStack *stack, Constraint constraint);

static inline LinearMark linear_mark(const LinearStack *stack) {
  return (LinearMark){stack->rows.len, stack->values.len};
}
void linear_undo(LinearStack *stack, LinearMark mark);

// Whether the bounds on its variables, or one parallel constraint, rule out
// `sign * term >= least`. If so `*origins` gains theirs. The sign is 1 or -1.
bool linear_excludes(const LinearStack *stack, Term term, int sign, int least, Origins *origins);

// Makes the values satisfy the constraints. If none can, `*conflict` is set.
Satisfiability linear_solve(LinearStack *stack, Origins *conflict);

#endif
