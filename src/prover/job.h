// What the files of the prover share among themselves: its state, and one request in progress.
#ifndef LINNET_PROVER_JOB_H
#define LINNET_PROVER_JOB_H

#include "prover/schedule.h"

struct Prover {
  const Definitions *definitions;
  Oracle *oracle;
  Arena *knowledge; // all below that is not in `lemmas`
  Arena *lemmas;    // theorems, query after query
  Theory *theory;   // NULL until first needed
  Analysis *analysis;
  Finder *finder;
  VEC(Lemma) kept;
  // The last query added nothing worth keeping after this mark; its outcome may still need it.
  bool has_garbage;
  ArenaMark garbage;
};

typedef struct Job {
  Prover *prover;
  Arena *arena;
  const Request *request;
  Outcome *outcome;
  Library library;
  Schedule schedule;
} Job;

// Starts the job's search afresh, with the stated lemmas, and if asked to with those that were
// synthesized for earlier queries.
void job_begin(Job *job, bool with_synthesized);

// Starts afresh and runs the schedule on the query. With `frames`, each case that
// is closed adds what it leaves over. The evidence is in the job's schedule.
Verdict job_decide(Job *job, const Query *query, FrameSink *frames);

#endif
