#include "prover/frames.h"

#include "prover/limits.h"

// First finds what is left over, and then proves the query with that as its frame.
Verdict infer_frame(Job *job) {
  Query open = *job->request->query;
  Heap *right = arena_copy(job->arena, open.right, open.right_count * sizeof *right);
  for (uint32_t i = 0; i < open.right_count; i++)
    right[i].open = true;
  open.right = right;
  FrameSink *sink = frame_sink_new(job->arena, job->request->query);
  const Verdict verdict = job_decide(job, arena_copy(job->arena, &open, sizeof open), sink);
  if (verdict != VERDICT_VALID)
    return verdict;
  Outcome *outcome = job->outcome;
  outcome->framed = framed_query(sink);
  job->schedule.search.frames = NULL;
  if (schedule_run(&job->schedule, &outcome->framed, LAST_ROUND) != VERDICT_VALID)
    return VERDICT_UNKNOWN;
  for (uint32_t i = 0; i < sink->cases.len; i++)
    VEC_PUSH(job->arena, outcome->frames, sink->cases.at[i]);
  return VERDICT_VALID;
}
