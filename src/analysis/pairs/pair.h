// Base pairs: what one finite unfolding of a predicate demands of the parameters, and which of them
// it allocates. Any arguments that meet the demands have a model that allocates no others.
#ifndef LINNET_ANALYSIS_PAIRS_PAIR_H
#define LINNET_ANALYSIS_PAIRS_PAIR_H

#include "analysis/pairs/clause.h"
#include "kernel/invariant.h"

// Parameters past this many are left unconstrained.
enum { PAIR_WIDTH = 64 };

// A set of parameters, by position.
typedef uint64_t Mask;

// Positions, with `first` the lower, and the first of its class of equal parameters.
typedef struct Tie {
  uint8_t first, second;
  bool equal;
} Tie;

// In normal form: no tie concerns nil or sets two allocated classes apart, which goes without
// saying. A disequation is between the firsts of two classes, and ties are sorted.
typedef struct Pair {
  Mask nil, not_nil, allocated;
  Tie *ties;
  uint16_t tie_count;
  bool superseded;  // a later pair demands and allocates less
  uint32_t size;    // the cells of its unfolding, or UINT32_MAX if those are more
  uint32_t clause;  // that it was derived with
  uint32_t parts[]; // for each call of the clause, the number of one of the callee's pairs
} Pair;

static inline uint32_t mask_take(Mask *mask) {
  const uint32_t position = (uint32_t)__builtin_ctzll(*mask);
  *mask &= *mask - 1;
  return position;
}

static inline bool mask_has(Mask mask, uint32_t position) {
  return mask >> position & 1;
}

uint64_t pair_hash(const Pair *pair);
bool pair_equal(const Pair *a, const Pair *b);
// Whether `strong` demands and allocates all that `weak` does.
bool pair_implies(const Pair *strong, const Pair *weak);
// The allocated parameters that are first in their class: one for each cell.
Mask pair_cells(const Pair *pair);

Summary pair_summary(Arena *arena, const Pair *pair, const Predicate *predicate);

#endif
