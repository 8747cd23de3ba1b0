// The prover's limits. Efforts are in ticks; those of the turns are in the table of schedule.c.
#ifndef LINNET_PROVER_LIMITS_H
#define LINNET_PROVER_LIMITS_H

enum {
  LAST_ROUND = 8, // after it the search gives up
  ALL_ROUNDS = LAST_ROUND + 1,
  Z3_ROUND = 3,     // Z3 takes longer to start than most queries take, so it waits until here
  FARKAS_ROUND = 4, // from here on the paper's method backs up the guesser
  FARKAS_EFFORT_FACTOR = 64,  // when it is the only method, a full search gets this much more
  PIECE_REFUTATION_SHARE = 4, // a piece gets this part of the effort of refuting the whole
  RETRY_SHARE = 8, // of a failed turn's effort, for a direct attempt with the lemmas that it found
  EFFORT_PER_BYSTANDER = 20000, // to extend a counter-model of a query's core to the whole
  GOAL_VALUES_PER_ROUND = 4,  // a goal with more than twice as many waits for a later round's guess
  MOST_KEPT_LEMMAS = 48,      // synthesized lemmas are kept for later queries only below this
  LIKELY_LATEST = 64,         // a query first tries this many of the latest kept lemmas,
  LIKELY_PER_PREDICATE = 16,  // and this many about each predicate that it calls
  MOST_SUGGESTIONS = 3,       // conjectures shown with an `unknown`
  LARGEST_SUGGESTED = 8,      // left atoms of a stuck goal that is shown as a conjecture too
  MOST_EXPLANATION_TESTS = 8, // stuck goals, and likewise conjectures, that the finder looks at
  EXPLANATION_TEST_EFFORT = 8000, // for each
  MOST_TEMPLATES_SHOWN = 12,      // with an `unknown`
  EXPLANATION_EFFORT = 400000,    // what explaining an `unknown` may take beyond the query's limits
};

#endif
