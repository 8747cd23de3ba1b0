// Guesses the invariants of one component, by iterating its definitions to a fixed point.
#ifndef LINNET_ANALYSIS_INVARIANTS_INFER_H
#define LINNET_ANALYSIS_INVARIANTS_INFER_H

#include "analysis/components.h"
#include "kernel/invariant.h"

typedef struct InferenceTask {
  const Theory *theory; // with the standing invariants of the callees
  const CallGraph *graph;
  const Component *component;
  bool by_case; // a summary for each case, instead of one for all
  bool rich;    // also arithmetic, collections, and comparisons of two parameters
} InferenceTask;

// One invariant for each member, in order, or NULL if that takes much more work than reading them.
const Invariant *infer_invariants(Arena *arena, const InferenceTask *task);

#endif
