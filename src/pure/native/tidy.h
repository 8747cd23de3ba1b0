// Cheap simplification, which keeps the formulas of quantifier elimination small.
#ifndef LINNET_PURE_NATIVE_TIDY_H
#define LINNET_PURE_NATIVE_TIDY_H

#include "logic/formula.h"

// An equivalent formula, in which a literal is dropped or folded when one beside or above it
// settles it, and two opposite bounds that meet are an equation.
const Pure *pure_tidy(Arena *arena, const Pure *pure);

// The literal, or its truth value if the literal `known` plainly settles that.
const Pure *literal_under(Arena *arena, const Pure *known, const Pure *literal);

#endif
