// Concrete models, and the only gate to the verdict `invalid`.
#ifndef LINNET_MODEL_MODEL_H
#define LINNET_MODEL_MODEL_H

#include "logic/heap.h"
#include "pure/z3/oracle.h"

// Every value is a number. A location is 0 for nil and positive otherwise. Locations and integer
// addresses are two spaces, so each may have a cell with the same number.
typedef struct Cell {
  Num address;
  uint32_t record;
  const Num *fields;
} Cell;

// The value of a variable that holds a collection is 0 for the empty one, and otherwise one more
// than an index into Model.collections. The sort of the variable tells if order and repetition
// count.
typedef struct Collection {
  uint32_t count;
  const Num *elements;
} Collection;
typedef VEC(Collection) CollectionVec;

typedef struct Model {
  uint32_t stack_count, cell_count;
  const Num *stack; // by variable index; slot 0 holds the value of the integer nil
  const Cell *cells;
  CollectionVec collections;
} Model;

static inline Collection model_collection(const Model *model, Num value) {
  const bool is_listed =
      num_sign(value) > 0 && num_compare(value, num_of(model->collections.len)) <= 0;
  return is_listed ? model->collections.at[num_small(value) - 1] : (Collection){0};
}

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
  // Collections are those of the model.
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
// the Model structure, but not of what that points to, which must outlast the result.
const Refutation *model_refute_with_unfolding(Arena *arena, Oracle *oracle,
                                              const Definitions *definitions, const Query *query,
                                              const Model *model, const Unfolding *unfolding,
                                              uint64_t effort);

const Model *refutation_model(const Refutation *refutation);
// Its heaps are those that the checker was given, and not copies.
const Query *refutation_query(const Refutation *refutation);

#endif
