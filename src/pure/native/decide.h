// Decides a slice of the facts natively. It finds a model of the literals, and splits cases only on
// a disjunction or a disequation that this model fails.
#ifndef LINNET_PURE_NATIVE_DECIDE_H
#define LINNET_PURE_NATIVE_DECIDE_H

#include "pure/facts.h"
#include "pure/native/locations.h"
#include "pure/solver.h"

typedef struct CaseTask {
  Arena *arena;
  const Slice *slice;
  Locations *locations; // holds the location literals among the facts, and is left as it was
  bool pinned;          // integers beyond the slice's interior must keep their values
  uint64_t effort;      // in ticks
} CaseTask;

// On SATISFIABLE, `*model` has a value for each vertex of the slice. Integers stay near the values
// that they had, and a location's value is the variable that represents its class.
Satisfiability cases_decide(const CaseTask *task, const Num **model);

#endif
