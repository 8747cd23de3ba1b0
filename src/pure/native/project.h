// Eliminates one existential variable from a formula. Every result is exact.
#ifndef LINNET_PURE_NATIVE_PROJECT_H
#define LINNET_PURE_NATIVE_PROJECT_H

#include "logic/formula.h"

// The ways to eliminate a variable, from the one that keeps formulas smallest.
typedef enum Method {
  METHOD_DEFINITION, // a conjunct says what the variable is
  METHOD_EQUATION,   // or what a multiple of it is
  METHOD_FEW_BOUNDS, // only literal conjuncts mention it, and pairing them adds none
  METHOD_BOUNDS,
  METHOD_TEST_POINTS, // a disjunction over the values that matter; Cooper's method on integers
} Method;

// `exists var. pure` without the variable, or NULL if the method does not apply or grows too much.
const Pure *project_variable(Arena *arena, Var var, const Pure *pure, Method method);

#endif
