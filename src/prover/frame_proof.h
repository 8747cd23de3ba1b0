// The last step of frame inference: a proof of the query with its frame in place.
#ifndef LINNET_PROVER_FRAME_PROOF_H
#define LINNET_PROVER_FRAME_PROOF_H

#include "prover/job.h"
#include "search/frames/claim.h"

// What a search for one case in place of several may take.
enum { ROUNDS_FOR_FEWER_CASES = 1 };

// A proved claim about a part of the query, and the frame that was read off its proof.
typedef struct Solution {
  FrameClaim claim;
  const Theorem *theorem; // NULL until the part is solved
  FrameCases cases;       // one for each branch of the proof
  FrameCases merged;
} Solution;

// There is a solution for each part, none from later than that round. On success the outcome has
// the frames, and the schedule has proved its `framed` query.
bool prove_frame(Job *job, const Framing *framing, Solution *solutions, uint32_t round);

#endif
