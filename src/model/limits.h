// The limits of the model checker. Efforts are in ticks. To reach a limit can leave an answer
// unsettled or make it slower, but never changes it.
#ifndef LINNET_MODEL_LIMITS_H
#define LINNET_MODEL_LIMITS_H

// The search over unfoldings.
enum {
  AGENDA_WINDOW = 8,           // obligations that are compared, while one of them is promising
  FEW_CANDIDATES = 4,          // cells for a points-to, up to which it goes before the calls
  MOST_WATCHES = 6,            // unknowns of a sum that wake it
  STEPS_PER_DEPTH = 4,         // with more than this, a search is mostly backtracking
  STEPS_BEFORE_LOOKUP = 32,    // so many more, and it looks up its states
  STEPS_BEFORE_RESTART = 1000, // so many more, and it starts anew with reversed predicates
  MOST_CELLS_TO_REMATCH = 64,  // for a match in terms of the given predicates, after a restart
  WITNESS_EFFORT = 1 << 20,    // for the pure part of one step of a given unfolding
};

// The states that have been visited.
enum {
  USUAL_STATE_WORDS = 192, // in the description of one
  MOST_STATE_WORDS = 16 * USUAL_STATE_WORDS,
  MOST_STATE_BYTES = 48 << 20, // for all
};

// Recursion without cells. Lengths count the cases in a chain.
enum {
  LONG_IDLE = 32,  // from here on a chain looks endless
  LEAST_IDLE = 64, // the first length at which it is cut off
  IDLE_GROWTH = 8, // from one such length to the next
  MOST_IDLE = 1 << 18,
  RELAXED_SHARE = 4,          // one part in this many of the effort goes to the relaxed definitions
  MOST_EMPTY_ROUNDS = 8,      // to find when the predicates hold of the empty heap
  EMPTY_CASE_EFFORT = 1000,   // for each case in all those rounds; their formulas can grow fast
  MOST_IDLE_CALLS = 6,        // in a case without cells that is split by which calls are empty
  MOST_DISJUNCTS = 32,        // into which such a case is multiplied out
  MOST_GUESSED_EQUATIONS = 8, // of one predicate, from which guesses at bounds are combined
};

// Collections.
enum {
  MOST_APPENDED = 1 << 14,    // elements that one operator may add to its longest operand
  MOST_COUNTING_CASES = 1024, // in the formula for one property
  BLIND_ELEMENTS = 3,         // tried for a collection that nothing limits
  MOST_SPLIT_DEPTH = 1024,    // elements that are decided at once
};

#endif
