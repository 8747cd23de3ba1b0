// Facts about its parameters that hold in every model of a predicate.
//
// The layer `analysis` finds stronger ones, for the kernel. The checker cannot rest on that layer,
// and needs only what ends a recursion without cells: signs, distances and remainders.
#ifndef LINNET_MODEL_REWRITING_BOUNDS_H
#define LINNET_MODEL_REWRITING_BOUNDS_H

#include "logic/heap.h"
#include "pure/solver.h"

// Some predicates, with all that they call, and the means to reason about them.
typedef struct Reasoner {
  Arena *arena;
  const Predicate *predicates;
  IndexVec reached;
  Solver *solver;
  uint64_t deadline; // in ticks
} Reasoner;

static inline bool reasoner_is_late(const Reasoner *reasoner) {
  return reasoner->arena->budget->ticks > reasoner->deadline;
}

bool reasoner_implies(Reasoner *reasoner, const Pure *premise, const Pure *conclusion);

// `facts` has a formula over the parameters of each predicate. These give it for the arguments of
// one call, and for all calls of a case together with its pure part.
const Pure *fact_of_call(Arena *arena, const Pure *const *facts, const Atom *call);
const Pure *facts_of_case(Arena *arena, const Pure *const *facts, const Heap *body);

// Sets bounds[symbol] for each predicate that is reached. False if time runs out.
bool bounds_find(Reasoner *reasoner, const Pure **bounds);

#endif
