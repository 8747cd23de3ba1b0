// A summary under inference. It starts as `false`, and is weakened to cover each way in which a
// case of the definition can hold.
#ifndef LINNET_ANALYSIS_INVARIANTS_GUESS_H
#define LINNET_ANALYSIS_INVARIANTS_GUESS_H

#include "analysis/invariants/ranges.h"
#include "analysis/values/sizes.h"
#include "kernel/invariant.h"

// How much a guess tries. Each level has all of those after it.
typedef enum Richness {
  RICHNESS_COMBINED, // bounds on whatever linear combinations the solutions suggest
  RICHNESS_PAIRS,    // linear equations, and facts about one parameter or two
  RICHNESS_NIL,      // inside, outside, and comparisons with nil
} Richness;

typedef struct Repertoire {
  bool integer_addresses;
  Richness richness;
} Repertoire;

typedef struct Guess {
  Arena *arena;
  const Predicate *predicate;
  Repertoire repertoire;
  bool reached;
  PureVec comparisons;
  PureVec contents; // facts about the collections
  VarVec inside, outside;
  SizeVec sizes;   // of the collections, which the ranges treat as integer parameters
  Ranges *ranges;  // NULL without arithmetic
  Summary summary; // as of the last guess_publish
} Guess;

Guess guess_new(Arena *arena, const Predicate *predicate, Repertoire repertoire);

// The solver holds the facts of `heap`, with its atoms as regions 0, 1, ... Returns whether the
// guess changed. `patience` is as for ranges_cover.
bool guess_cover(Guess *guess, const Solutions *solutions, const Heap *heap, uint32_t patience);

// Lets the bounds that were reopened cover the solutions.
void guess_narrow(Guess *guess, const Solutions *solutions);

void guess_publish(Guess *guess);

// The summary, without the pure facts that the others imply. The solver must hold no facts.
Summary guess_tidy(const Guess *guess, Solver *solver);

#endif
