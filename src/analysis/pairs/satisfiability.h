// Decides whether a symbolic heap has a model, by base pairs (Brotherston, Fuhs, Gorogiannis and
// Navarro Perez, LICS 2014). With enough effort it always answers where neither the heap nor its
// definitions have arithmetic. With arithmetic it may give up, and its answers are still checked.
#ifndef LINNET_ANALYSIS_PAIRS_SATISFIABILITY_H
#define LINNET_ANALYSIS_PAIRS_SATISFIABILITY_H

#include "analysis/analysis.h"
#include "kernel/theorem.h"
#include "model/model.h"

typedef enum ConsistencyState {
  CONSISTENCY_PAUSED,  // the effort ran out; a later call goes on from there
  CONSISTENCY_NONE,    // no model: `derivation` is one of the part, for theorem_accept
  CONSISTENCY_REFUTED, // `refutation` refutes the query
  // More effort will not help: arithmetic decides, or the model found satisfies the right side.
  CONSISTENCY_GAVE_UP,
} ConsistencyState;

typedef struct ConsistencyAnswer {
  ConsistencyState state;
  const Derivation *derivation; // RULE_INVARIANT splits down to RULE_FALSE_LEFT leaves
  const Refutation *refutation;
} ConsistencyAnswer;

typedef struct Consistency Consistency;

// About the left side of query_part(query, part). The query may have a right side.
// Costs next to nothing. All memory, that of the answer included, is in children of the arena.
Consistency *consistency_new(Arena *arena, Analysis *analysis, const Query *query, uint32_t part);

// Works for about `effort` more ticks; checking an answer may add work in proportion to all so far.
// It calls analysis_prepare. It must not be called again after a halt.
ConsistencyAnswer consistency_run(Consistency *consistency, uint64_t effort);

#endif
