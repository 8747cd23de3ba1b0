// The limits of frame inference. Efforts are in ticks.
#ifndef LINNET_SEARCH_FRAMES_LIMITS_H
#define LINNET_SEARCH_FRAMES_LIMITS_H

enum {
  GUESS_TEST_EFFORT = 4000,      // of one search for a counter-model of a guess
  REMAINDER_TEST_EFFORT = 40000, // the same where it has calls with unknown arguments
  MOST_CASES_COMPARED = 12,      // with more cases, only those with the same atoms are merged
  MOST_GROUPS_ADDED = 4,         // groups of unrelated atoms that are tried one by one
  MOST_GUESSED_CALLS = 3,        // in one case of a guessed frame
  MOST_KINDRED_PREDICATES = 8,   // that those are chosen from, besides the ones already called
};

#endif
