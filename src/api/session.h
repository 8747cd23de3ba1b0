// The inside of a session, shared by the files that implement linnet.h.
#ifndef LINNET_API_SESSION_H
#define LINNET_API_SESSION_H

#include "api/levels.h"
#include "prover/prover.h"
#include "syntax/reader.h"

// The last query, what came of it, and the views of that which were asked for so far.
typedef struct Answer {
  bool present;
  linnet_answer summary;
  Command command; // that asked it
  Query query;
  const uint32_t *disjuncts; // for each right heap, its disjunct as written; NULL if they agree
  Request request;           // its query is NULL if the input could not be read as one
  Outcome outcome;
  uint64_t z3_calls; // those for warnings included
  const char *query_text, *certificate;
  const struct StatisticsView *statistics;
  struct ModelView *model;
  struct ProofView *proof;
  const struct FrameView *frame;
  const struct NotesView *notes;
} Answer;

// Expressions, and the definitions that wait for a commit.
typedef struct Builder {
  Arena index_arena, node_arena, text_arena, pending_arena;
  Arena scratch_arena; // for one call
  VEC(struct Expr *) exprs;
  uint32_t serial;
  uint64_t last_primed; // the greatest number that has followed a `'` in a name
  Text pending;
} Builder;

struct linnet_session {
  Budget budget;
  Arena root;
  Definitions definitions;
  Oracle *oracle;
  Oracle *auditor; // for checking certificates; NULL until first needed
  Reader *reader;
  Prover *prover;
  double timeout;
  uint64_t effort; // in ticks, for each query; 0 for no limit
  SynthesisMode synthesis;

  // A command is read into one arena while the other holds the last answer, which get-model needs.
  Arena arenas[2];
  Arena *command_arena, *answer_arena;
  bool in_script, script_finished;
  const char *reply;
  Answer answer;

  Arena warning_arena;
  VEC(linnet_diagnostic) warnings;
  uint32_t predicates_examined; // for having no model

  Builder builder;
  Levels levels;

  // Held in place, so that an error can be reported when no memory is left.
  linnet_diagnostic error;
  char error_message[512], error_excerpt[512];
};

typedef linnet_session Session;

// Each records an error and returns its status.
__attribute__((format(printf, 3, 4))) linnet_status
session_fail(Session *session, linnet_status status, const char *format, ...);
linnet_status session_fail_at(Session *session, const Diagnostic *diagnostic);
// Also takes note that a cancellation has been delivered.
linnet_status session_fail_by_halt(Session *session, Halt halt);

// Runs work that neither the clock nor a cancellation should end. False, with the error recorded,
// if it ran out of memory, or halted with HALT_BAD_INPUT after recording an error of its own.
bool session_compute(Session *session, void (*body)(void *), void *context);

// May halt the budget. `message` must last as long as session->warning_arena.
void session_warn(Session *session, Position position, const char *message);
void session_drop_warnings(Session *session);

void session_drop_answer(Session *session);
// The last answer, or NULL after recording misuse.
Answer *session_answer(Session *session);
Answer *session_answer_with(Session *session, linnet_verdict verdict);

// Carries out a whole text, without a commit, and leaves the warnings that there are.
linnet_status script_run(Session *session, Format format, const char *text, size_t length);
// Defines what waits in the builder.
linnet_status builder_commit(Session *session);
void builder_drop_pending(Session *session);

// The SMT-LIB reply to a command that is no query, in the command's arena; NULL for silence.
// It may turn the command into COMMAND_ERROR or COMMAND_HALTED, and may halt the budget.
const char *reply_to(Session *session, Command *command);

#endif
