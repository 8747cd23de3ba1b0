// The base pairs of one predicate, numbered as they were found.
#ifndef LINNET_ANALYSIS_PAIRS_RELATION_H
#define LINNET_ANALYSIS_PAIRS_RELATION_H

#include "analysis/pairs/lookup.h"
#include "analysis/pairs/pair.h"

// The visible pairs, chained by which of the `key` parameters are nil in them.
typedef struct PairIndex {
  Mask key;
  Lookup heads;
  IndexVec next; // by pair
} PairIndex;

// All zeros is an empty relation.
typedef struct Relation {
  VEC(Pair *) pairs;
  uint32_t visible; // scans see the pairs below this number, which only grows
  Mask unsettled;   // parameters that some pair lets be nil or not
  Lookup known;
  VEC(PairIndex *) indexes;
} Relation;

// Adds a copy with room for `part_count` parts and returns it, or NULL if the pair is nothing new.
Pair *relation_add(Arena *arena, Relation *relation, const Pair *pair, uint32_t arity,
                   uint32_t part_count);

// A walk over pairs that does not mind pairs being added.
typedef struct Scan {
  const Relation *relation;
  const PairIndex *index; // NULL to try every pair
  uint32_t next;
  Mask nil, not_nil;
} Scan;

// The visible pairs that agree with what is known of the arguments.
Scan relation_scan(Arena *arena, Relation *relation, Mask nil, Mask not_nil);

// The number of the next pair, or LOOKUP_NONE.
uint32_t scan_next(Scan *scan, Budget *budget);

#endif
