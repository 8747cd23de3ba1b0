// Finds the part of a session that an argument needs.
#ifndef LINNET_CERTIFICATE_WRITE_TRIM_H
#define LINNET_CERTIFICATE_WRITE_TRIM_H

#include "certificate/claim.h"
#include "kernel/theorem.h"

typedef struct Argument {
  const Theory *theory;       // NULL when there is no theorem
  bool *records, *predicates; // by index: whether it is needed
  // By the theory's number: the number in the certificate, from 1, or 0 if it is not needed.
  uint32_t *invariants;
  TheoremVec theorems; // in order of acceptance
} Argument;

// The parts must hold. A group of invariants is needed if a step names one of them, or if one is
// a footprint, or stands and says something, for a predicate that is needed.
Argument trim_argument(Arena *arena, const Definitions *definitions, const Claim *claim,
                       const TheoremVec *parts);

// A walk over a derivation in pre-order.
typedef struct Walk {
  Arena *arena;
  VEC(const Derivation *) stack;
} Walk;

Walk walk_begin(Arena *arena, const Derivation *root);
// NULL at the end.
const Derivation *walk_next(Walk *walk);

#endif
