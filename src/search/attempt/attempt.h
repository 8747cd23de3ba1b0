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

typedef enum Assume {
  ASSUME_NOTHING,
  // What fails only in special cases: a disequality, a bound, or that an address is outside an
  // atom. Also one of the few values that an integer can have.
  ASSUME_GENERAL,
  ASSUME_SPECIAL, // also that two integers are equal, such as a cell's value and a key
} Assume;

typedef struct Findings {
  // On success: a derivation that holds once the assumptions are facts. All is in the proof's
  // arena.
  const Derivation *derivation;
  PureVec assumptions;
  // If not NULL, the derivation also assumes something of what this step of it brings to the left
  // side. The caller should take the step itself, and then try again.
  const Step *first;
  // On failure.
  bool could_assume;    // some step lacked only an assumption
  Region blocker;       // a left call whose unfolding might help, or NO_ATOM
  bool blocker_is_sure; // the right side asks for the very cell that this call starts with
} Findings;

// The sequent is left as it was.
Findings attempt(Branch *branch, Help help, Assume assume);

#endif
