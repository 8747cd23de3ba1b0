// The limits of the finder. Efforts and allowances are in ticks. None of them bears on the truth of
// an answer.
#ifndef LINNET_FINDER_LIMITS_H
#define LINNET_FINDER_LIMITS_H

// Rounds. The allowance of a source doubles with each.
enum {
  LEAST_ALLOWANCE = 1500,
  ALLOWANCE_PER_ATOM = 150,
  LAST_DOUBLING = 32,
  OPENING_TARGETS = 3,         // every call grows by 0, 1, ... cases before the first round
  ROUNDS_OF_FULL_TREES = 5,    // in which every call of every case grows
  ROUNDS_OF_BLIND_CHAINS = 11, // in which every call becomes a chain, of 4, 8, ... cases
  ROUNDS_WITHOUT_Z3 = 5,
  ALLOWANCE_FOR_Z3 = 1 << 19, // to start it costs as much as all the rounds before
  OUT_OF_REACH_SHARE = 32,    // one part in this many, for a source that seems to need too much
};

// Skeletons. A step is one case of a call.
enum {
  USUAL_SLACK = 3,
  MEASURED_SLACK = 64, // where measures keep a call from growing in vain
  USUAL_STEPS = 1 << 15,
  STEPS_PER_ATOM = 16,
  MEASURED_STEPS = 1 << 19,
  MOST_GROWTH = 1 << 21,
  TICKS_PER_CASE = 400, // ample to build a case and check it
  LEAST_TICKS_PER_CASE = 40,
  MOST_FORKS = 4096, // older ones are forgotten, so that huge skeletons take little memory
  DEAD_ENDS_BEFORE_LOOKING_AHEAD = 3,
  LOOK_AHEAD = 32,     // calls
  MOST_CONSTANTS = 64, // of the query, that random lengths are drawn near
};

// The models of one skeleton.
enum {
  VALUE_TRIES = 4,       // for one unknown, before the solver is asked
  MANY_CONSTRAINTS = 24, // from here on, values at the boundaries are tried before the solver
  MOST_FLIPS = 64,       // conditions of matches that are broken at once
  LONG_SKELETON = 16,    // steps; beyond it, equations are also broken by far values
  MOST_FAR_TRIES = 4,
  LEAST_CHECK_EFFORT = 100000, // for the checker, beside a multiple of what the finder took
  CHECK_EFFORT_FACTOR = 8,
  CHECK_EFFORT_PER_STEP = 1000, // to find that the model of a hint satisfies the left side
  BIG_MODEL = 100,              // cells; the check of a bigger one goes on past its allowance,
  BIG_MODEL_PATIENCE = 64,      // for so many times as long
};

// Shrinking.
enum {
  SHRINKING_ALLOWANCE = 12000,
  MOST_STEPS_TO_SHRINK = 1 << 14,
  SHRINKING_FLIPS = 4,
  SHRINKING_TICKS_PER_STEP = 300,
  SHRINKING_TICKS_PER_CALL = 3000,
  CALLS_CUT_SINGLY = 8, // a heap with more has them cut in groups first
};

// The samples from which measures are guessed.
enum {
  SAMPLED_WEIGHTS = 5,
  SAMPLES_PER_WEIGHT = 4,
  MOST_SAMPLES = SAMPLED_WEIGHTS * SAMPLES_PER_WEIGHT,
  MOST_MEASURED_ARGUMENTS = 8,
  SAMPLING_EFFORT = 20000,
};

// Integer addresses.
enum {
  EAGERLY_SEPARATED_CELLS = 8,
  MOST_FREE_BLOCKS = 48, // with more bases than this, their values are not left to the arithmetic
  FIRST_FIXED_ADDRESS = 1 << 20,
  MOST_AVOIDED_ADDRESSES = 256, // of a model that is extended
};

// Collections.
enum {
  MOST_COLLECTIONS = 2500,  // in one skeleton; their values take memory quadratic in this
  MOST_TARGET_ELEMENTS = 3, // that a probe asks of a collection which no call builds
  MOST_WAYS_TO_SPLIT = 32,  // that the explanation of a match lists
};

#endif
