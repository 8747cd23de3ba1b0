// Concrete models, and the only gate to the verdict `invalid`.
#ifndef LINNET_MODEL_MODEL_H
#define LINNET_MODEL_MODEL_H

#include "logic/heap.h"
#include "pure/z3/oracle.h"

// Every value is a number. A location is 0 for nil and positive otherwise.
typedef struct Cell {
  Num address;
  uint32_t record;
  const Num *fields;
} Cell;

typedef struct Model {
  uint32_t stack_count, cell_count;
  const Num *stack; // by variable index; slot 0 holds the value of the integer nil
  const Cell *cells;
} Model;

typedef enum Truth { TRUTH_FALSE, TRUTH_TRUE, TRUTH_UNSETTLED } Truth;

// Whether the model satisfies one of the heaps, under least-fixed-point semantics. Running out of
// `effort`, in ticks, gives TRUTH_UNSETTLED, as do cells that make no heap. The arena is left as it
// was.
Truth model_satisfies(Arena *arena, Oracle *oracle, const Definitions *definitions,
                      const Model *model, const Heap *heaps, uint32_t count, const Scope *scope,
                      uint64_t effort);

// A model that the checker has seen to satisfy a query's left side and not its right.
// Only the model checker makes one.
typedef struct Refutation Refutation;

// NULL unless the model refutes the query.
const Refutation *model_refute(Arena *arena, Oracle *oracle, const Definitions *definitions,
                               const Query *query, const Model *model, uint64_t effort);

// One use of a case of a definition, or of a heap of the query's left side, with concrete values.
typedef struct UnfoldingStep {
  uint32_t predicate; // ignored in the last step
  uint32_t choice;    // the index of the case; in the last step, that of the left heap
  // The arguments (none in the last step), then a value for each of Heap.bound, in that order.
  const Num *values;
  const uint32_t *parts; // for each call among the atoms, in order, the earlier step that shows it
} UnfoldingStep;

// Why a model satisfies a query's left side. A step that covers no cell, itself or through its
// parts, may serve any number of calls, or none; any other step but the last serves exactly one.
typedef struct Unfolding {
  uint32_t step_count;
  const UnfoldingStep *steps;
} Unfolding;

// As model_refute, but the left side is verified in linear time instead of searched, and `effort`
// bounds the right side alone. The unfolding is not trusted. Like model_refute, it keeps a copy of
// the Model structure, but not of the stack and the cells, which must outlast the result.
const Refutation *model_refute_with_unfolding(Arena *arena, Oracle *oracle,
                                              const Definitions *definitions, const Query *query,
                                              const Model *model, const Unfolding *unfolding,
                                              uint64_t effort);

const Model *refutation_model(const Refutation *refutation);

#endif
