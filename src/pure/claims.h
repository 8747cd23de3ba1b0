// Which addresses the running model has inside and outside each region.
//
// A fact that holds by way of a membership claims that much of the model. Claims go stale when
// their fact is undone or gets a new stamp, so they need never be looked for to be removed.
#ifndef LINNET_PURE_CLAIMS_H
#define LINNET_PURE_CLAIMS_H

#include "pure/facts.h"
#include "pure/native/locations.h"

// `(Claims){.facts = facts, .locations = locations}` is empty.
typedef struct Claims {
  const Facts *facts;
  const Locations *locations; // which says what is released
  VEC(struct Claim) list;
  IndexVec buckets; // each holds 1 + its newest claim, or 0
  uint32_t spare;   // likewise, the claims that can be used again
} Claims;

// Records, under the fact's present stamp, that the membership holds of an address with this
// value. False, and no change, if another claim contradicts it.
bool claims_add(Claims *claims, uint32_t fact, const Pure *membership, Num address);

#endif
