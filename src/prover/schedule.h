// Takes turns between proving and refuting one query, with growing effort.
#ifndef LINNET_PROVER_SCHEDULE_H
#define LINNET_PROVER_SCHEDULE_H

#include "analysis/pairs/satisfiability.h"
#include "prover/prover.h"
#include "search/parts/pieces.h"
#include "synthesis/farkas/farkas.h"
#include "synthesis/guess/guesser.h"

// What the turns at one part of the query hand on to the next.
typedef struct Progress {
  Cut *cut;                 // NULL until first needed
  Consistency *consistency; // likewise
} Progress;

// The owner sets the first group of fields and zeroes the rest.
typedef struct Schedule {
  Search search;
  SynthesisMode synthesis;
  Arena *home;            // for the theorems of the query's parts
  Statistics *statistics; // gains the time of each phase

  Guesser *guesser; // NULL until a lemma is asked for
  Farkas *farkas;   // likewise
  uint32_t supplying;
  const Theorem **parts; // NULL where not yet proved
  Progress *progress;    // by part
  uint64_t size;         // the atoms and conjuncts of the query
} Schedule;

// Works on the query until its verdict is known, or the opening and that many rounds are over. The
// evidence is in `parts` or `search.refutation`. Lemmas carry over from one call to the next.
Verdict schedule_run(Schedule *schedule, const Query *query, uint32_t rounds);

// Sets the search up for a round, with its supplier of lemmas, for a caller that drives it itself.
void schedule_begin_round(Schedule *schedule, uint32_t round);

#endif
