// Guesses how a predicate's integer arguments count its size, so that arithmetic can choose sizes.
// The guesses come from a few small unfoldings. A wrong one can only lose a counter-model.
#ifndef LINNET_FINDER_MEASURE_H
#define LINNET_FINDER_MEASURE_H

#include "finder/skeleton.h"

// `(Measures){traits, oracle}` knows nothing yet. It lives in the traits' arena.
typedef struct Measures {
  const Traits *traits;
  Oracle *oracle;
  VEC(const struct MeasureList *) predicates;
} Measures;

// For Plan.admits, with the measures as its context: whether the call's known arguments are values
// that some unfolding is expected to have.
bool measures_admit(void *measures, Bindings *bindings, const Atom *call, const Term *environment);

// The same, but a size that is unknown and tied to others is first fixed at the least value that
// the constraints allow. This builds balanced trees from the top down.
bool measures_settle(void *measures, Bindings *bindings, const Atom *call, const Term *environment);

// What a prepared heap is expected to imply of its free variables.
const Pure *measures_outline(Measures *measures, Arena *arena, const Heap *heap);

typedef struct Sizes {
  const Pure *equations; // over the heap's variables; they fix the calls that must grow
  uint64_t growth;       // about how many cases that takes in all; it stops at ENDLESS
} Sizes;

// Sizes for the calls of a prepared heap that agree with its pure part and with `extra`, each as
// near to `target` cases as it can be. False if there seem to be none, or no call has a measure.
bool measures_choose(Measures *measures, Arena *arena, const Heap *heap, const Scope *scope,
                     const Pure *extra, uint32_t target, Sizes *sizes);

#endif
