// Turns base pairs back into a model, with the unfolding that shows it to be one.
#ifndef LINNET_ANALYSIS_PAIRS_WITNESS_H
#define LINNET_ANALYSIS_PAIRS_WITNESS_H

#include "analysis/pairs/saturation.h"
#include "model/model.h"

typedef struct WitnessTask {
  const BasePairs *pairs;
  const Query *query;
  uint32_t part;
  const Pair *const *chosen; // by atom of the left heap
  const Num *stack;          // by variable index; meets the demands of the chosen pairs
  size_t most_memory;        // to give up at, by the budget's count
} WitnessTask;

// The model is made in `arena`, and the unfolding in `scratch`. Integers that are not addresses are
// 0 inside calls, so the result is right only without arithmetic. False if it is too large.
bool witness_build(Arena *arena, Arena *scratch, const WitnessTask *task, Model *model,
                   Unfolding *unfolding);

#endif
