// The work on one input file.
#ifndef LINNET_CLI_TASK_H
#define LINNET_CLI_TASK_H

#include "options.h"

typedef enum ExitStatus {
  EXIT_VALID = 0,
  EXIT_INVALID = 1,
  EXIT_UNKNOWN = 2,
  EXIT_BAD_INPUT = 3,
  EXIT_INTERNAL = 4,
} ExitStatus;

typedef struct Tally {
  size_t verdicts[3]; // by linnet_verdict
  size_t files, bad_files;
  ExitStatus status;
} Tally;

typedef struct Streams {
  FILE *out, *err;
  FILE *artifacts[ARTIFACT_COUNT]; // NULL for those that were not asked for
} Streams;

typedef struct Task {
  const Options *options;
  size_t index;  // among the files
  size_t worker; // below options->jobs
  Streams streams;
  Tally tally;

  // Set by task_run.
  const char *name; // as messages show it
  linnet_session *session;
  bool is_smtlib;
} Task;

void task_run(Task *task);

// Keeps the graver of the two statuses.
void tally_raise(Tally *tally, ExitStatus status);
void tally_add(Tally *sum, const Tally *part);
// "2 valid, 1 invalid, 0 unknown", without a newline.
void tally_print(FILE *out, const Tally *tally);

static inline size_t tally_answers(const Tally *tally) {
  return tally->verdicts[0] + tally->verdicts[1] + tally->verdicts[2];
}

#endif
