// Missing parts: what to star on the left side of a query, so that it has a frame.
//
// A missing part is a heap over the query's free variables. Those that it binds are its fresh ones,
// numbered from the end of the query's scope.
#ifndef LINNET_SEARCH_ABDUCTION_MISSING_H
#define LINNET_SEARCH_ABDUCTION_MISSING_H

#include "search/frames/frame.h"

typedef struct Proposal {
  Heap missing;
  uint32_t price;
} Proposal;
typedef VEC(Proposal) ProposalVec;

// `F * missing |- G`, in which the fresh variables are free.
Query query_with_missing(Arena *arena, const Query *query, const Heap *missing);

// Whether the finder sees no model of `F * missing` in which G is not part of the heap.
bool seems_enough(const Framing *framing, const Heap *missing);
// Whether it sees a model of `F * missing`.
bool seems_possible(const Framing *framing, const Heap *missing);

// The draft as a missing part, without what the left side or its own atoms imply.
Heap missing_of(const Framing *framing, Draft *draft);

// A missing part that the first proposal implies and that still seems enough: it takes in those of
// the others that have the same atoms, and drops what can be spared.
Heap missing_weakened(const Framing *framing, const Proposal *proposals, uint32_t count);

#endif
