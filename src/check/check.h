// Checks a file of certificates against the text of a problem.
#ifndef LINNET_CHECK_CHECK_H
#define LINNET_CHECK_CHECK_H

#include "certificate/read/scanner.h"
#include "pure/z3/oracle.h"
#include "syntax/reader.h"

// The values are the exit statuses of linnet-check.
typedef enum CheckStatus {
  CHECK_ACCEPTED,
  CHECK_REJECTED,  // the complaint says where and why
  CHECK_UNDECIDED, // Z3 is missing or failed, or a limit was reached: the complaint says which
  CHECK_BAD_INPUT, // a claim was not found, and `error` is the first fault in the problem
  CHECK_INTERNAL,
} CheckStatus;

typedef struct CheckInput {
  Format format;
  const char *problem, *proof;
  size_t problem_length, proof_length;
} CheckInput;

typedef struct Confirmed {
  uint32_t line;     // of the query in the problem
  const char *frame; // for a frame, what was proved, as `.sb` text; otherwise NULL
} Confirmed;

typedef struct CheckReport {
  CheckStatus status;
  Complaint complaint; // line 0 when it is about no line
  Diagnostic error;
  VEC(Confirmed) confirmed;
  uint32_t query_count; // when accepted: all the queries of the problem, claimed or not
} CheckReport;

// Runs under its own guard, within the limits of the arena's budget. The report is in the arena.
CheckReport check_certificates(Arena *arena, Oracle *oracle, const CheckInput *input);
// The same, for a problem of one query that has already been read.
CheckReport check_certificate_of(Arena *arena, Oracle *oracle, const Definitions *definitions,
                                 const Command *query, const char *proof);

#endif
