// Solves the equations of a conjunction by substitution: those of collections, and then those of
// integers. Most questions about a small model fold away under that, without a solver.
#ifndef LINNET_SYNTHESIS_GUESS_SOLVED_H
#define LINNET_SYNTHESIS_GUESS_SOLVED_H

#include "logic/formula.h"

// The conjunction is equivalent to the equations and the rest.
typedef struct Solved {
  Subst values;     // for each equation, of the last variable that it can be solved for
  VarVec vars;      // those that have a value
  const Pure *rest; // mentions none of them, and has no conjunct twice; may be `false`
} Solved;

// All variables have indices below `var_count`.
Solved solve_conjunction(Arena *arena, const Pure *pure, uint32_t var_count);

// The equations of the variables with indices below `var_count`, and the rest.
const Pure *solved_formula(Arena *arena, const Solved *solved, uint32_t var_count);
// The equations of all but the collections, and the rest.
const Pure *solved_condition(Arena *arena, const Solved *solved);

#endif
