// Whether a model respects the types that the logic has erased.
//
// A model in which one location serves two record types mostly splits into a well-typed one that
// satisfies the same formulas. It may not where `without` compares an address with cells of
// several types, so such a model refutes nothing that can depend on that.
#ifndef LINNET_MODEL_TYPING_H
#define LINNET_MODEL_TYPING_H

#include "model/model.h"

// For a model whose cells make a heap, and whose stack covers the scope.
bool typing_admits(Arena *arena, const Definitions *definitions, const Query *query,
                   const Model *model);

#endif
