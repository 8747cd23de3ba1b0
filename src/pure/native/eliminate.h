// Native quantifier elimination, by substitution and projection.
#ifndef LINNET_PURE_NATIVE_ELIMINATE_H
#define LINNET_PURE_NATIVE_ELIMINATE_H

#include "logic/formula.h"

// An equivalent formula. It has no quantifier unless elimination would be inexact or too large.
const Pure *pure_eliminate(Arena *arena, const Pure *pure);

// The same for `exists vars. pure`.
const Pure *pure_project(Arena *arena, const Var *vars, uint32_t count, const Pure *pure);

bool pure_has_quantifier(const Pure *pure);

#endif
