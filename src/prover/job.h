// What the files of the prover share among themselves: its state, and one request in progress.
#ifndef LINNET_PROVER_JOB_H
#define LINNET_PROVER_JOB_H

#include "prover/schedule.h"

// The lemmas that outlive a query. All else refers to them by their positions in `lemmas`.
typedef struct Kept {
  VEC(Lemma) lemmas;
  IndexVec in_use;     // those that are not retired
  VEC(IndexVec) about; // for each predicate, those in use that call it
  uint32_t stated_count;
  Table by_theorem;
  Table statements; // their hashes
} Kept;

struct Prover {
  const Definitions *definitions;
  Oracle *oracle;
  Arena *knowledge; // all below that is not in `lemmas`
  Arena *lemmas;    // theorems, query after query
  Theory *theory;   // NULL until first needed
  Analysis *analysis;
  Finder *finder;
  Kept kept;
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

// Starts the job's search afresh, with the lemmas that were last lent to it (see kept.h).
void job_begin(Job *job);

// Starts afresh and runs the schedule on the query. The evidence is in the job's schedule.
Verdict job_decide(Job *job, const Query *query);

#endif
