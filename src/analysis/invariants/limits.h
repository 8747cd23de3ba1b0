// The limits on the inference of invariants.
#ifndef LINNET_ANALYSIS_INVARIANTS_LIMITS_H
#define LINNET_ANALYSIS_INVARIANTS_LIMITS_H

enum {
  // The effort for one component, in ticks.
  BASE_EFFORT = 200000,
  EFFORT_BY_SYMBOL = 1000,

  MOST_SPLITS = 1024, // combinations of summaries for the calls of one case
  MOST_CASES = 256,   // the kernel tries each summary on each case
  FAR_FACTOR = 4096,  // how much farther out than any constant a bound is still sought

  // Past these, a kind of fact is not tried.
  MOST_ADDRESSES_TO_PAIR = 24,    // comparisons of two addresses
  MOST_PARAMETERS_TO_RELATE = 12, // facts between a collection and another parameter
  MOST_INTEGERS = 32,             // any linear fact
  MOST_VARS_FOR_DIFFERENCES = 10, // bounds on differences
  MOST_VARS_FOR_DISTANCES = 5,    // bounds on an amount by a difference
  MOST_BOUNDS = 160,              // further bounds
};

#endif
