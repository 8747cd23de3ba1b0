// Bi-abduction: finds a missing part M and a frame R with `F * M |- G * R`.
#ifndef LINNET_PROVER_ABDUCTION_H
#define LINNET_PROVER_ABDUCTION_H

#include "prover/job.h"

// Valid or unknown. When valid, the outcome has the missing part and the frames, the schedule has
// proved its `framed` query, and the model checker has confirmed a model of that query's left side.
Verdict abduce(Job *job);

#endif
