// Eliminates existential variables that only one conjunct mentions, where that is about
// collections. Every result is exact.
#ifndef LINNET_PURE_NATIVE_LONE_H
#define LINNET_PURE_NATIVE_LONE_H

#include "logic/formula.h"

// `exists vars. pure` with some of the variables gone, or NULL if it sees none that can go.
const Pure *project_lone_variables(Arena *arena, const VarVec *vars, const Pure *pure);

#endif
