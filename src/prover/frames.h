// Answers `inferframe`.
#ifndef LINNET_PROVER_FRAMES_H
#define LINNET_PROVER_FRAMES_H

#include "prover/job.h"

// When valid, the outcome has the frames, and the schedule has proved its `framed` query.
Verdict infer_frame(Job *job);

#endif
