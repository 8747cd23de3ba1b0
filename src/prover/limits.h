// The prover's limits. Efforts are in ticks; those of the turns are in the table of schedule.c.
#ifndef LINNET_PROVER_LIMITS_H
#define LINNET_PROVER_LIMITS_H

enum {
  LAST_ROUND = 8,              // after it the search gives up
  MOST_KEPT_LEMMAS = 48,       // synthesized lemmas are kept for later queries only below this
  MOST_TEMPLATES_SHOWN = 12,   // with an `unknown`
  EXPLANATION_EFFORT = 200000, // what explaining an `unknown` may take beyond the query's limits
};

#endif
