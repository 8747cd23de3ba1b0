// Concrete models, and the only gate to the verdict `invalid`.
#ifndef LINNET_MODEL_MODEL_H
#define LINNET_MODEL_MODEL_H

#include "logic/heap.h"
#include "pure/oracle.h"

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
// `effort`, in ticks, gives TRUTH_UNSETTLED. The arena is left as it was.
Truth model_satisfies(Arena *arena, Oracle *oracle, const Definitions *definitions,
                      const Model *model, const Heap *heaps, uint32_t count, const Scope *scope,
                      uint64_t effort);

// A model that the checker has seen to satisfy a query's left side and not its right.
// Only the model checker makes one.
typedef struct Refutation Refutation;

// NULL unless the model refutes the query.
const Refutation *model_refute(Arena *arena, Oracle *oracle, const Definitions *definitions,
                               const Query *query, const Model *model, uint64_t effort);
const Model *refutation_model(const Refutation *refutation);

#endif
