// Computes all base pairs of the predicates that a heap reaches: component by component, joining
// each new pair with those before it, so that no combination is tried twice.
#ifndef LINNET_ANALYSIS_PAIRS_SATURATION_H
#define LINNET_ANALYSIS_PAIRS_SATURATION_H

#include "analysis/components.h"
#include "analysis/pairs/relation.h"

// What has been found so far.
typedef struct BasePairs {
  const Definitions *definitions;
  bool integer_addresses;
  ComponentVec components; // callees first
  ClauseVec clauses;
  Relation **relations; // by predicate; NULL until its component is begun
} BasePairs;

typedef struct Saturation Saturation;

Saturation *saturation_new(Arena *arena, CallGraph *graph, const Heap *heap);

// Works until the budget's ticks reach `last_tick`. True when no pair is missing.
bool saturation_run(Saturation *saturation, uint64_t last_tick);

const BasePairs *saturation_pairs(const Saturation *saturation);

#endif
