// The limits of the finder. Efforts are in ticks. None of them bears on the truth of an answer.
#ifndef LINNET_FINDER_LIMITS_H
#define LINNET_FINDER_LIMITS_H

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
