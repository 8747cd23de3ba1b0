// Strategies that go straight for one skeleton, where enumeration would take too long to reach it.
#ifndef LINNET_FINDER_PROBES_H
#define LINNET_FINDER_PROBES_H

#include "finder/measure.h"
#include "finder/run.h"

// `(Probes){.run = run, .measures = measures}` is ready for use.
typedef struct Probes {
  Run *run;
  Measures *measures;
  Random random;
  bool has_constants;
  IndexVec constants;       // the magnitudes of those in the query and its definitions
  const Pure *right_broken; // integers for which the right side is expected to fail
} Probes;

// Every call grows by the same number of cases.
void probe_evenly(Probes *probes, Source *source, uint32_t target, Spread spread,
                  uint64_t allowance, uint32_t flips);

// The sizes that the left side's arithmetic demands, and those that break the right side's.
// It takes more than the allowance when the sizes call for that, twice as much in each round.
void probe_by_arithmetic(Probes *probes, Source *source, uint32_t round, uint64_t allowance);

// Seeded random skeletons: small irregular ones, and chains about as long as the constants.
void probe_at_random(Probes *probes, Source *source, uint32_t round, uint64_t allowance);

#endif
