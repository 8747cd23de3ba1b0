// The limits on search. Efforts are in ticks. Those marked "at first" hold in round 0: efforts grow
// fourfold with each round, and the others by a step or two.
#ifndef LINNET_SEARCH_LIMITS_H
#define LINNET_SEARCH_LIMITS_H

#include <stdint.h>

enum {
  FEWEST_BYSTANDERS = 3, // fewer are not worth proving the core of a query apart

  // An attempt.
  MOST_CONVERSIONS = 2,     // at first: lemma steps in a row that use up no left atom
  MOST_IDLE_UNFOLDINGS = 4, // at first: recursive right unfoldings in a row that show no cell
  MOST_RETREATS = 64,       // at first: choices given up, besides two for each left atom
  FIRST_ROUND_OF_ALL_REQUESTS = 2,
  LONGEST_TERM_TESTED = 32,  // beyond it, asking whether a sum is feasible costs more than it saves
  LONGEST_TERM_CARRIED = 64, // a longer argument on the right is postponed
  MOST_VALUES = 64,          // an integer is split on value by value if it stays this close to one
  LONGEST_TERM_SPLIT = 4,    // variables in an equation that may be split on

  // Case analysis.
  MOST_INTEGER_SPLITS = 2,    // at first: splits on bounds, which could go on for ever
  MOST_DIRECT_UNFOLDINGS = 4, // of left calls with one possible case, without case analysis
  MOST_FORWARD_STEPS = 2,     // theorems applied on the left that no attempt asked for
  FORWARD_SHARE = 4,          // before lemmas are asked for, those get this part of the effort left
  MOST_LEMMA_STEPS = 8,       // the same, with those that one did
  MOST_ATOMS_UNROLLED = 512,  // from calls on constants
  DEEPEST_SPLIT = 1000,       // bounds the recursion
  HINT_EFFORT = 20000,        // at first: of the finder, on a case that cannot be closed

  // Lemmas.
  LEMMA_EFFORT = 150000,             // at first: of one proof; halved for each lemma open around it
  REFUTATION_EFFORT = 600,           // at first: of the finder, on a conjecture
  CONTENTS_REFUTATION_EFFORT = 4000, // the same where there are collections, whose models cost more
  DEEPEST_NESTING = 3,               // at first: lemmas under proof, one inside the other
  MOST_CHEAP_VALUES = 2, // arguments of a call, other than locations, if lemmas about it are cheap
  LARGEST_GENERALISED = 8,   // atoms on a side of a query that is generalised
  NEAREST_FAR_BOUND = 2,     // a generalisation tries to do with no lower bound above this
  LARGEST_NEAR_CONSTANT = 4, // a larger argument is named before anything is dropped
  GENERALISATION_CARE = 8,   // its result is tested with this many times the usual effort
  SPLIT_FIRST_SHARE = 8,     // at REACH_SPLIT_FIRST a conjecture gets this part of what is left

  // What is kept to explain an `unknown`.
  MOST_SETBACKS = 32,     // goals, and likewise conjectures
  SETBACK_EFFORT = 10000, // of the attempt that reduces a failed case to smaller goals
  WEIGHT_OF_AN_ATOM = 8,  // in pure conjuncts, when goals are compared
};

// The effort in a round, given that in round 0.
static inline uint64_t effort_in_round(uint64_t effort, uint32_t round) {
  return effort << 2 * round;
}

#endif
