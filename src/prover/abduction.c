#include "prover/abduction.h"

#include "prover/frames.h"
#include "prover/limits.h"

Verdict abduce(Job *job) {
  Query consistency = *job->request->query;
  consistency.right_count = 0;
  job->outcome->missing = (Heap){.pure = pure_bool(true)};
  job_restart(job, &consistency, 0);
  if (schedule_run(&job->schedule, &consistency, ALL_ROUNDS) != VERDICT_INVALID)
    return VERDICT_UNKNOWN;
  return infer_frame(job) == VERDICT_VALID ? VERDICT_VALID : VERDICT_UNKNOWN;
}
