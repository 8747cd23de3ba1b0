// What search asks of a supplier of lemmas.
#ifndef LINNET_SEARCH_REQUEST_H
#define LINNET_SEARCH_REQUEST_H

#include "logic/heap.h"

typedef enum Want {
  WANT_COVER,      // how the one left atom makes up the one right atom, or a part of it
  WANT_CONVERSION, // the one left atom as a call of the right atom's predicate, on any arguments
  WANT_MERGE,      // one call that splits into the right atoms; the left atoms are only nearby
  WANT_REMAINDER,  // the one right atom as a part of the one left atom, and what remains of that
  WANT_GOAL,       // anything that helps: no rule, lemma or hypothesis made progress on this goal
  // These are about atoms over integer addresses, which are wired by their extents.
  WANT_CUT,  // the one left atom as the two right atoms, one after the other
  WANT_JOIN, // the left atoms, one after the other, as the one right atom
} Want;

// What the goal tells of one argument of an atom.
typedef enum Argument {
  ARGUMENT_LOCATION, // it stands in the request's goal, which shows the wiring
  ARGUMENT_ANY,      // on the left: the lemma should take any value
  ARGUMENT_CONSTANT, // the lemma should keep the constant in the request's goal
  ARGUMENT_KNOWN,    // on the right: the asker has a value for it
  ARGUMENT_OPEN,     // on the right: the lemma may choose it
  ARGUMENT_SHARED,   // the same, but it is one existential of the request's goal in several places
} Argument;

// The goal is a part of the current sequent, with one right heap and its variables renumbered.
// Only WANT_GOAL has pure parts, and all its arguments. The others have a placeholder where the
// kind of argument says all. For WANT_MERGE, the right heap binds just the existentials that occur
// nowhere else.
typedef struct LemmaRequest {
  Want want;
  Entailment goal;
  const Argument *left, *right; // for the arguments of each side's atoms, in order
} LemmaRequest;

uint64_t request_hash(uint64_t hash, const LemmaRequest *request);

#endif
