// Chooses one of the models of a skeleton.
#ifndef LINNET_FINDER_INSTANCE_H
#define LINNET_FINDER_INSTANCE_H

#include "finder/limits.h"
#include "finder/skeleton.h"
#include "pure/solver.h"

// Binds the unknowns, so the caller must undo. Locations differ wherever they may. Integers are
// small, and differ too unless `plain`, which keeps them as near to 0 as they can be.
Satisfiability instance_choose(Skeletons *skeletons, Oracle *oracle, bool plain);

// The value of a location that stays unbound.
static inline Num fresh_location(const Skeletons *skeletons, Var var) {
  return num_of((int64_t)skeletons->size.cells + var_index(var));
}

// One more than any location.
static inline uint32_t location_limit(const Skeletons *skeletons) {
  return skeletons->size.cells + skeletons->bindings.count + VALUE_TRIES;
}

#endif
