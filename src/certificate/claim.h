// What a certificate claims. docs/certificates.md specifies the text.
#ifndef LINNET_CERTIFICATE_CLAIM_H
#define LINNET_CERTIFICATE_CLAIM_H

#include "logic/heap.h"

enum { CERTIFICATE_VERSION = 2 }; // the one that is written; all earlier ones are read too

// How a heap with a frame holds a disjunct of the query's right side.
typedef struct Placement {
  uint32_t disjunct;
  uint32_t witness_count;
  const Term *witnesses; // one for each variable that the disjunct binds
} Placement;

typedef struct Claim {
  uint32_t line; // where the query stood; it only makes messages better
  Query query;
  bool is_frame;
  // With `is_frame`: the query with its frames in place, and a placement for each right heap.
  Query framed;
  const Placement *placements;
  // Of an abduction, which has frames too; otherwise NULL. It is starred on to each left heap of
  // `framed`, where the variables that it binds are free.
  const Heap *missing;
} Claim;

// The query whose parts are proved.
static inline const Query *claim_goal(const Claim *claim) {
  return claim->is_frame ? &claim->framed : &claim->query;
}

#endif
