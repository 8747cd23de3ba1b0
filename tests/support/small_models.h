// Brute force for tests: the small models of a query's left side, by trying every small value for
// every variable of every unfolding. It shares no code with the model finder or the pure solver.
// Constants must be small, all addresses of one sort, and the integer nil 0. It misses models that
// need a quantifier to range over anything but a collection or a few integers.
#ifndef LINNET_TESTS_SUPPORT_SMALL_MODELS_H
#define LINNET_TESTS_SUPPORT_SMALL_MODELS_H

#include "base/random.h"
#include "model/model.h"

typedef struct Enumeration {
  const Definitions *definitions;
  const Query *query;
  uint32_t most_cells;
  uint32_t most_steps; // values and cases tried
  Random *random;      // if not NULL, they are tried in a random order
  // Returns false to stop. The model lasts for the call, and the arena is released after it.
  bool (*visit)(void *context, const Model *model);
  void *context;
} Enumeration;

// False if a visit stopped it.
bool enumerate_small_models(Arena *arena, const Enumeration *enumeration);

#endif
