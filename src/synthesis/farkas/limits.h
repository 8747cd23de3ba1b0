// The limits of the paper's method. To reach one can only lose a lemma.
#ifndef LINNET_SYNTHESIS_FARKAS_LIMITS_H
#define LINNET_SYNTHESIS_FARKAS_LIMITS_H

// Templates.
enum {
  MOST_GOAL_ATOMS = 10, // of one side of the goal, that templates are made from
  WIDEST_ATOM = 24,     // in arguments
  MOST_TEMPLATES = 400, // for one goal
};

// The proof of an unknown entailment.
enum {
  MOST_BRANCHES = 40,     // that are unfolded completely
  MOST_UNFOLDINGS = 2000, // to find them
  DEEPEST_UNFOLDING = 24,
  MOST_LEAVES = 24, // ways to close one branch
  MOST_INDUCTION_STEPS = 8,
  LONGEST_CYCLE = 3,        // unfoldings until a predicate calls itself again
  MOST_HYPOTHESIS_USES = 3, // in one branch
  MOST_PLACEMENTS = 2000,   // tried for the atoms of one antecedent
  MOST_COVER_MOVES = 4000,  // for the right side, over one branch
  MOST_RESIDUES = 256,      // that these may give
  UNFOLDINGS_PER_PART = 8,  // of the right side, for each atom of the branch
};

// Solving for the unknown relations.
enum {
  MOST_PREMISE_CASES = 8, // that one premise is split into
  MOST_SUBSETS = 6,       // of the assumptions
  MOST_PASSES = 3,        // of refinement
  MOST_ROWS = 8,          // in one relation
  MOST_VARIABLES_IN_A_ROW = 3,
  MOST_VARIABLES_IN_A_BOUND = 2,
  FARKAS_SYSTEM_EFFORT = 4000000, // in ticks, for Z3
  LARGEST_GROUP = 12,             // of predicates whose invariants are solved together
  MOST_GROUP_CASES = 64,
};

#endif
