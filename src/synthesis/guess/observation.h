// Lays a template's right side over one sample, and records each way in which it fits.
#ifndef LINNET_SYNTHESIS_GUESS_OBSERVATION_H
#define LINNET_SYNTHESIS_GUESS_OBSERVATION_H

#include "synthesis/guess/evidence.h"

// The search for fits uses `scratch` and the solver `covering`, and leaves both as they were.
Observation observe(Evidence *evidence, Arena *scratch, Solver *covering, const Sample *sample);

#endif
