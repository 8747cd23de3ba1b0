// Answers and diagnostics, on the task's standard output and standard error.
#ifndef LINNET_CLI_REPORT_H
#define LINNET_CLI_REPORT_H

#include "task.h"

// `answer` is the session's last, or an `unknown` of the command's own.
void report_text(const Task *task, const linnet_answer *answer);
void report_json(const Task *task, const linnet_answer *answer);

// `file:line:column: error: ...`, with the line and a caret.
void report_diagnostic(const Task *task, const linnet_diagnostic *diagnostic);
// The reply `(error "...")`.
void report_smtlib_error(const Task *task, const linnet_diagnostic *error);

// What would mend an invalid `.sb` claim, on standard error.
void report_notes(const Task *task, const linnet_answer *answer);

static inline bool has_frame(const linnet_answer *answer) {
  return answer->kind == LINNET_QUERY_FRAME || answer->kind == LINNET_QUERY_ABDUCTION;
}

// The session, if it is that of the answer; otherwise NULL, for which every accessor gives NULL.
static inline linnet_session *session_of(const Task *task, const linnet_answer *answer) {
  return linnet_last_answer(task->session) == answer ? task->session : NULL;
}

#endif
