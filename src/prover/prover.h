// Decides queries: shares effort among proof search, lemma synthesis and the model finder.
#ifndef LINNET_PROVER_PROVER_H
#define LINNET_PROVER_PROVER_H

#include "kernel/theorem.h"
#include "model/model.h"
#include "search/frames/frame.h"

typedef enum SynthesisMode { SYNTHESIS_AUTO, SYNTHESIS_FARKAS, SYNTHESIS_NONE } SynthesisMode;

typedef enum LemmaKind {
  LEMMA_CONVERSION,
  LEMMA_SPLIT,
  LEMMA_COMBINATION,
  LEMMA_KIND_COUNT,
} LemmaKind;

typedef enum Phase {
  PHASE_ANALYSIS,
  PHASE_SEARCH,
  PHASE_SYNTHESIS,
  PHASE_REFUTATION,
  PHASE_KERNEL,
  PHASE_COUNT,
} Phase;

typedef struct Statistics {
  uint32_t synthesized[LEMMA_KIND_COUNT], used[LEMMA_KIND_COUNT];
  uint32_t conjectures;
  uint64_t ticks, z3_calls;
  double seconds[PHASE_COUNT];
} Statistics;

typedef enum TheoremRole {
  ROLE_QUERY,       // a part of the query
  ROLE_SYNTHESIZED, // a lemma that synthesis found
  ROLE_USER,        // a lemma that the user stated
  ROLE_SUBGOAL,     // a sub-goal that was set apart to be proved by induction
} TheoremRole;

typedef struct UsedTheorem {
  const Theorem *theorem;
  TheoremRole role;
  LemmaKind kind;   // of a synthesized lemma
  const char *name; // of a user's lemma
} UsedTheorem;

typedef enum Verdict { VERDICT_UNKNOWN, VERDICT_VALID, VERDICT_INVALID } Verdict;

// A conjecture that might help with a query that stayed unknown.
typedef struct Suggestion {
  const char *lemma; // a whole `.sb` command
  bool is_refuted;   // it has a counter-model as it stands; otherwise it is just unproved
} Suggestion;

// All that it points to lasts until the query's arena is released or the prover is next called.
typedef struct Outcome {
  Verdict verdict;
  // When valid: the theorems of the query's parts, and those with all that they rest on, in order
  // of acceptance. For a frame, the parts prove `framed` instead of the query.
  TheoremVec parts;
  VEC(UsedTheorem) support;
  bool vacuous; // the left side was shown to be unsatisfiable, and the right side is not `false`
  FrameCases frames;
  Query framed; // the query with its frames in place; its scope is that of the frames too
  // Of an abduction. `framed` has it starred on each left heap, with the variables that it binds
  // free.
  Heap missing;
  // When invalid.
  const Refutation *refutation;
  // When unknown.
  Halt halt;                   // HALT_NONE when the search gave up by itself
  const char *detail;          // or NULL
  const char *stuck;           // a sub-goal as `.sb` text, or NULL
  VEC(Suggestion) suggestions; // the best first
  VEC(const char *) templates; // those that synthesis tried, as `.sb` text
  Statistics statistics;
} Outcome;

typedef enum Purpose {
  PURPOSE_DECIDE,
  PURPOSE_LEMMA, // decide, and if valid, use it for later queries
  PURPOSE_FRAME,
  PURPOSE_ABDUCE,
} Purpose;

typedef struct Request {
  const Query *query;
  Purpose purpose;
  const char *name; // of a lemma
  SynthesisMode synthesis;
} Request;

typedef struct Prover Prover;

// The prover's memory is a child of the arena. Definitions may be added between calls.
Prover *prover_new(Arena *arena, const Definitions *definitions, Oracle *oracle);

// Drops all invariants and lemmas. Required after a definition has been removed.
void prover_forget(Prover *prover);

// Runs under its own guard, within the limits set on the arena's budget, so it always returns.
void prover_decide(Prover *prover, Arena *arena, const Request *request, Outcome *outcome);

// Whether the predicate's invariant shows that it has no model. May halt the budget.
bool prover_predicate_is_empty(Prover *prover, Arena *arena, uint32_t predicate);

#endif
