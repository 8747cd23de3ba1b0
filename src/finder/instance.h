// Chooses one of the models of a skeleton.
#ifndef LINNET_FINDER_INSTANCE_H
#define LINNET_FINDER_INSTANCE_H

#include "finder/limits.h"
#include "finder/skeleton.h"
#include "pure/solver.h"

// Which integers are preferred.
typedef enum Taste {
  TASTE_QUICK,    // distinct ones where that is easy, and otherwise any
  TASTE_DISTINCT, // the same, but always small
  TASTE_PLAIN,    // as near to 0 as they can be
  TASTE_BOUNDARY, // the least that each may be, or failing that the greatest
} Taste;

// Binds the unknowns, so the caller must undo. Locations differ wherever they may.
Satisfiability instance_choose(Skeletons *skeletons, Oracle *oracle, Taste taste);

// The value of a location that stays unbound.
static inline Num fresh_location(const Skeletons *skeletons, Var var) {
  return num_of((int64_t)skeletons->size.cells + var_index(var));
}

// One more than any location.
static inline uint32_t location_limit(const Skeletons *skeletons) {
  return skeletons->size.cells + skeletons->bindings.count + VALUE_TRIES;
}

#endif
