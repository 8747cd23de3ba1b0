// The limits of abduction, and the prices by which it tells a smaller missing part from a larger.
#ifndef LINNET_SEARCH_ABDUCTION_LIMITS_H
#define LINNET_SEARCH_ABDUCTION_LIMITS_H

// What is asked for should rule out few states. So a bound is cheaper than an atom, and an atom is
// cheaper than an equation, which is mostly the special case in which that atom is empty.
enum {
  PRICE_OF_BOUND = 1,    // or of any other fact that is no equation, or of a case of a left call
  PRICE_OF_ATOM = 3,     // a missing atom
  PRICE_OF_EQUATION = 4, // between values that the left side has
  PRICE_OF_UNNAMED = 2,  // on top, for a fact about a value or a region that has no name
  PRICE_OF_LOOP = 3,     // on top, for a missing call that ends where it starts
  PRICE_OF_OVERLAP = 8,  // on top, for a missing atom at an address that the left side may have
  PRICE_SLACK = 2,       // proposals this much dearer than the best may show how to widen it
};

enum {
  EXPLORATION_EFFORT = 400000, // in ticks, at first
  MOST_DEAD_ENDS = 200,        // at first
  MOST_STEPS = 4000,           // on one path; bounds the recursion
  MOST_IDLE_STEPS = 2,         // at first: steps in a row that use up no left atom
  CONTRADICTION_EFFORT = 6000, // in ticks: of a proof that a proposal has no model
  MOST_PROPOSALS = 16,
};

#endif
