// Frame inference: finds a frame, and has the query proved with it.
#ifndef LINNET_PROVER_FRAMES_H
#define LINNET_PROVER_FRAMES_H

#include "prover/job.h"

// When valid, the outcome has the frames, and the schedule has proved its `framed` query.
Verdict infer_frame(Job *job);

// The same for any query, a round at a time. The opening goes on with the job's search as it is.
typedef struct Inference Inference;

Inference *inference_new(Job *job, const Query *query);
// Goes on until the verdict is known, or the opening and that many rounds are over.
Verdict inference_run(Inference *inference, uint32_t rounds);

// Starts the job's search afresh, with the lemmas of earlier queries only in the first rounds. What
// this query has proved so far goes on the shelf.
void job_restart(Job *job, const Query *query, uint32_t rounds);

#endif
