// Decides a slice of the facts with Z3.
#ifndef LINNET_PURE_Z3_ENCODE_H
#define LINNET_PURE_Z3_ENCODE_H

#include "pure/facts.h"
#include "pure/native/locations.h"
#include "pure/solver.h"

// Of `locations` it reads only which regions are released. On SATISFIABLE it fills `model`, unless
// that is NULL, as cases_decide does.
Satisfiability encode_and_decide(Oracle *oracle, Arena *arena, const Slice *slice,
                                 const Locations *locations, Num *model);

#endif
