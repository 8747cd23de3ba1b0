// Finds values for the unknowns that no cell has fixed.
//
// A collection that no equation has determined is spelt out in every way. That comes to an end when
// the constraints keep it within a known collection, as `vs = A+B` does, or limit its size. Any
// other is tried with a few elements only, so a failure to find a value for it settles nothing.
#ifndef LINNET_MODEL_UNKNOWNS_SPLITS_H
#define LINNET_MODEL_UNKNOWNS_SPLITS_H

#include "model/unknowns/bindings.h"
#include "pure/solver.h"

typedef struct SplitTask {
  Bindings *bindings;
  const Constraint *since; // only the constraints that are newer count; may be NULL
  uint64_t deadline;       // in ticks
  Satisfiability (*visit)(void *context);
  void *context;
} SplitTask;

// Calls `visit` for each way to bind the collections in the constraints that wait, until it gives
// SATISFIABLE. UNSATISFIABLE only if there is no other way, and each visit gave that. The bindings
// are left as they were.
Satisfiability splits_enumerate(const SplitTask *task);

// Whether all the constraints can hold together. The bindings are left as they were.
Satisfiability splits_solve(Bindings *bindings, Oracle *oracle, uint64_t deadline);

#endif
