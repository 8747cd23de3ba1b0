// Decides whether a model satisfies a symbolic heap, by a search over the ways to unfold it.
#ifndef LINNET_MODEL_EVALUATE_H
#define LINNET_MODEL_EVALUATE_H

#include "model/cells.h"
#include "model/traits.h"

typedef struct EvaluationTask {
  Oracle *oracle;
  const Traits *traits; // prepared for the heaps
  CellIndex *cells;
  const Heap *heaps;
  uint32_t count;
  const Scope *scope;
  uint64_t deadline; // the tick at which to give up
  // If not NULL, receives how the model satisfies the formula: the index of the heap, and then for
  // each atom in order that of its cell, or that of its case followed by the same for the case.
  // It may stay empty if the search was long.
  IndexVec *match;
} EvaluationTask;

// The cells must make a heap. Leaves garbage in the arena.
Truth evaluate_heaps(Arena *arena, const EvaluationTask *task);

// The tick at which `effort` is spent.
static inline uint64_t deadline_after(const Budget *budget, uint64_t effort) {
  return effort > UINT64_MAX - budget->ticks ? UINT64_MAX : budget->ticks + effort;
}

#endif
