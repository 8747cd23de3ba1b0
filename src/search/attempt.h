// One try at a sequent without splitting its left side: a depth-first search over right unfoldings,
// matches, lemmas and hypotheses. What it lacked tells the caller how to split.
#ifndef LINNET_SEARCH_ATTEMPT_H
#define LINNET_SEARCH_ATTEMPT_H

#include "search/branch.h"

typedef enum Help {
  HELP_NONE,  // the lemmas known
  HELP_ATOMS, // also asks for lemmas about an atom and its neighbours
  HELP_GOALS, // also sets whole sub-goals apart as lemmas
} Help;

typedef struct Assumption {
  const Pure *fact;
  uint32_t steps; // how many steps must be taken before it can be stated
} Assumption;
typedef VEC(Assumption) AssumptionVec;

typedef struct Findings {
  // On success: a chain of steps that holds once the assumptions are facts, and those in order of
  // their steps. All is in the proof's arena.
  Derivation *derivation;
  AssumptionVec assumptions;
  // On failure.
  bool could_assume; // some step lacked only an assumption
  Region wish;       // a left call whose unfolding might help, or NO_ATOM
  bool wish_is_sure; // the right side asks for the very cell that this call starts with
} Findings;

// With `assume` it may take for granted what fails only in special cases: a disequality, a bound,
// or that an address is outside an atom. The sequent is left as it was.
Findings attempt(Branch *branch, Help help, bool assume);

// Whether the limits of this round allow the left call to be unfolded.
bool may_unfold(Branch *branch, Region region);

#endif
