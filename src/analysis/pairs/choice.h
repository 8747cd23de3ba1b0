// Searches for a choice of one base pair for each call of a heap that the pure solver admits, and
// records the splits, which are a derivation of `false` if there is no such choice.
#ifndef LINNET_ANALYSIS_PAIRS_CHOICE_H
#define LINNET_ANALYSIS_PAIRS_CHOICE_H

#include "analysis/pairs/saturation.h"
#include "kernel/derivation.h"

typedef enum ChoiceState { CHOICE_PAUSED, CHOICE_FOUND, CHOICE_NONE } ChoiceState;

typedef struct Chooser Chooser;

// Over the pairs found so far. It must not run once more have been found.
Chooser *chooser_new(Arena *arena, const Theory *theory, const BasePairs *pairs, const Heap *heap);

// Works until the budget's ticks reach `last_tick`, or it has an answer.
ChoiceState chooser_run(Chooser *chooser, uint64_t last_tick);

// After CHOICE_FOUND: the pairs by atom, and a solver that holds their facts and the heap's.
const Pair *const *chooser_pairs(const Chooser *chooser);
Solver *chooser_solver(const Chooser *chooser);

// After CHOICE_NONE, and just once. `invariants` gives, by predicate, the number of the invariant
// whose summaries are its pairs that are not superseded.
const Derivation *chooser_derivation(Chooser *chooser, const uint32_t *invariants);

#endif
