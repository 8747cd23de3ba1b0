// The linear facts that a set of integer points has in common.
#ifndef LINNET_ANALYSIS_INVARIANTS_HULL_H
#define LINNET_ANALYSIS_INVARIANTS_HULL_H

#include "base/random.h"
#include "pure/solver.h"

typedef struct Hull Hull;

// `vars` are the integer variables that the coordinates stand for.
Hull *hull_new(Arena *arena, const Var *vars, uint32_t count);
void hull_add(Hull *hull, const Num *point);
// Adds up to `tries` varied solutions of the solver's facts, on their boundary and far from it.
// False if there is none.
bool hull_sample(Hull *hull, Solver *solver, Random *random, uint32_t tries);

// Each appends facts that all points satisfy, simplest first. There must be a point.
// A basis of the affine hull, solved where possible for the variables that come last in `vars`.
void hull_equations(const Hull *hull, Arena *arena, PureVec *facts);
// Congruences on one variable or the difference of two, unless the equations imply them.
void hull_congruences(const Hull *hull, Arena *arena, PureVec *facts);
// The tightest bounds on one variable, and on the difference of two, that are not equations.
void hull_bounds(const Hull *hull, Arena *arena, PureVec *facts);

// Whether all points satisfy a literal over `vars`.
bool hull_satisfies(const Hull *hull, const Pure *literal);

#endif
