// Integer variables that stand for the sizes of collections while linear facts are guessed. A size
// is no term, so the facts that are kept must be restated without those variables.
#ifndef LINNET_ANALYSIS_VALUES_SIZES_H
#define LINNET_ANALYSIS_VALUES_SIZES_H

#include "logic/heap.h"

typedef struct Size {
  Var collection, var;
} Size;
typedef VEC(Size) SizeVec;

const Pure *has_size_at_least(Arena *arena, Term collection, Term size);

// That each variable is the size of its collection.
const Pure *sizes_defined(Arena *arena, const SizeVec *sizes);

// What a conjunction says, in terms of the collections.
const Pure *sizes_restated(Arena *arena, const SizeVec *sizes, const Pure *pure);

#endif
