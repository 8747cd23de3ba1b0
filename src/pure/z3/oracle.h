// A session's link to Z3, which is loaded and started only when a question needs it.
#ifndef LINNET_PURE_Z3_ORACLE_H
#define LINNET_PURE_Z3_ORACLE_H

#include "base/arena.h"

typedef enum OracleMode {
  ORACLE_LAST_RESORT, // the native procedures first, and Z3 for what they leave open
  ORACLE_NEVER,       // the native procedures alone
  ORACLE_ALONE,       // Z3 decides everything: the independent checker's mode
} OracleMode;

typedef struct Oracle Oracle;

// Costs no system call. The oracle lives in the arena, and must be closed before that is cleared.
Oracle *oracle_new(Arena *arena, OracleMode mode);
void oracle_close(Oracle *oracle);

// Returns the previous mode. Solvers that exist follow a switch between the first two modes.
OracleMode oracle_set_mode(Oracle *oracle, OracleMode mode);
// Questions put to Z3 so far.
uint64_t oracle_calls(const Oracle *oracle);
// Questions that the native procedures left open so far, whether or not Z3 was asked.
uint64_t oracle_open_questions(const Oracle *oracle);
// Why Z3 could not be loaded or last failed, or NULL.
const char *oracle_trouble(const Oracle *oracle);

#endif
