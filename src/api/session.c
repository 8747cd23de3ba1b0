// Opening and closing, limits, errors and warnings.
#include "api/session.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_TIMEOUT_SECONDS = 60 };

const char *linnet_version(void) {
  return LINNET_VERSION;
}

static void furnish(void *context) {
  Session *session = context;
  session->oracle = oracle_new(&session->root, ORACLE_LAST_RESORT);
  session->reader = reader_new(&session->root, &session->definitions);
  session->prover = prover_new(&session->root, &session->definitions, session->oracle);
}

static void for_each_arena(Session *session, void (*action)(Session *, Arena *)) {
  Builder *builder = &session->builder;
  Arena *const arenas[] = {
      &session->arenas[0],     &session->arenas[1],     &session->warning_arena,
      &builder->index_arena,   &builder->node_arena,    &builder->text_arena,
      &builder->pending_arena, &builder->scratch_arena, &session->levels.lists,
      &session->levels.texts,  &session->root};
  for (size_t i = 0; i < sizeof arenas / sizeof *arenas; i++)
    action(session, arenas[i]);
}

static void open_arena(Session *session, Arena *arena) {
  arena->budget = &session->budget;
}

static void close_arena(Session *session, Arena *arena) {
  (void)session;
  arena_clear(arena);
}

linnet_session *linnet_open(void) {
  Session *session = calloc(1, sizeof *session);
  if (!session)
    return NULL;
  for_each_arena(session, open_arena);
  session->command_arena = &session->arenas[0];
  session->answer_arena = &session->arenas[1];
  session->builder.pending.arena = &session->builder.pending_arena;
  session->timeout = DEFAULT_TIMEOUT_SECONDS;
  linnet_clear_error(session);
  if (budget_guard(&session->budget, furnish, session) == HALT_NONE)
    return session;
  linnet_close(session);
  return NULL;
}

void linnet_close(linnet_session *session) {
  if (!session)
    return;
  // What the answer holds may refer to Z3, so it goes first.
  session_drop_answer(session);
  if (session->oracle)
    oracle_close(session->oracle);
  if (session->auditor)
    oracle_close(session->auditor);
  for_each_arena(session, close_arena);
  arena_drop_spares(&session->budget);
  free(session);
}

linnet_status linnet_set_timeout(linnet_session *session, double seconds) {
  if (!session || isnan(seconds) || seconds < 0)
    return session_fail(session, LINNET_MISUSE, "a timeout must be 0 or more seconds");
  session->timeout = isinf(seconds) ? 0 : seconds;
  return LINNET_OK;
}

linnet_status linnet_set_effort(linnet_session *session, uint64_t ticks) {
  if (!session)
    return LINNET_MISUSE;
  session->effort = ticks;
  return LINNET_OK;
}

linnet_status linnet_set_memory_limit(linnet_session *session, size_t bytes) {
  if (!session)
    return LINNET_MISUSE;
  session->budget.memory_limit = bytes;
  return LINNET_OK;
}

linnet_status linnet_set_synthesis(linnet_session *session, linnet_synthesis mode) {
  static const SynthesisMode modes[] = {[LINNET_SYNTHESIS_AUTO] = SYNTHESIS_AUTO,
                                        [LINNET_SYNTHESIS_FARKAS] = SYNTHESIS_FARKAS,
                                        [LINNET_SYNTHESIS_NONE] = SYNTHESIS_NONE};
  if (!session || (size_t)mode >= sizeof modes / sizeof *modes)
    return session_fail(session, LINNET_MISUSE, "%d is no synthesis mode", (int)mode);
  session->synthesis = modes[mode];
  return LINNET_OK;
}

void linnet_cancel(linnet_session *session) {
  if (session)
    atomic_store(&session->budget.cancelled, true);
}

void linnet_withdraw_cancel(linnet_session *session) {
  if (session)
    atomic_store(&session->budget.cancelled, false);
}

const linnet_diagnostic *linnet_error(const linnet_session *session) {
  static const linnet_diagnostic no_session = {.status = LINNET_MISUSE,
                                               .message = "the session is NULL"};
  return session ? &session->error : &no_session;
}

void linnet_clear_error(linnet_session *session) {
  if (session)
    session->error = (linnet_diagnostic){.message = "no error"};
}

// Where snprintf has cut a text of `length` bytes short, removes the character that it cut.
static void mend_cut(char *buffer, size_t size, int length) {
  if (length < 0 || (size_t)length < size)
    return;
  size_t end = size - sizeof "...";
  while (end > 0 && (buffer[end] & 0xc0) == 0x80)
    end--;
  memcpy(buffer + end, "...", sizeof "...");
}

linnet_status session_fail(Session *session, linnet_status status, const char *format, ...) {
  if (!session)
    return LINNET_MISUSE;
  // An argument may be the last message.
  char message[sizeof session->error_message];
  va_list arguments;
  va_start(arguments, format);
  mend_cut(message, sizeof message, vsnprintf(message, sizeof message, format, arguments));
  va_end(arguments);
  memcpy(session->error_message, message, sizeof message);
  session->error = (linnet_diagnostic){.status = status, .message = session->error_message};
  return status;
}

linnet_status session_fail_at(Session *session, const Diagnostic *diagnostic) {
  session_fail(session, LINNET_BAD_INPUT, "%s", diagnostic->message);
  session->error.line = diagnostic->position.line;
  session->error.column = diagnostic->position.column;
  if (diagnostic->excerpt) {
    char *excerpt = session->error_excerpt;
    const size_t size = sizeof session->error_excerpt;
    mend_cut(excerpt, size, snprintf(excerpt, size, "%s", diagnostic->excerpt));
    session->error.excerpt = excerpt;
    session->error.caret = diagnostic->caret;
  }
  return LINNET_BAD_INPUT;
}

linnet_status session_fail_by_halt(Session *session, Halt halt) {
  switch (halt) {
  case HALT_TIMEOUT:
    return session_fail(session, LINNET_OUT_OF_TIME, "out of time");
  case HALT_MEMORY:
    return session_fail(session, LINNET_OUT_OF_MEMORY, "out of memory");
  case HALT_INTERRUPTED:
    atomic_store(&session->budget.cancelled, false);
    return session_fail(session, LINNET_CANCELLED, "interrupted");
  default:
    return session_fail(session, LINNET_INTERNAL_ERROR, "internal error");
  }
}

bool session_compute(Session *session, void (*body)(void *), void *context) {
  session->budget.deadline = 0;
  session->budget.next_poll = UINT64_MAX;
  const Halt halt = budget_guard(&session->budget, body, context);
  if (halt != HALT_NONE && halt != HALT_BAD_INPUT)
    session_fail_by_halt(session, halt);
  return halt == HALT_NONE;
}

void session_warn(Session *session, Position position, const char *message) {
  VEC_PUSH(
      &session->warning_arena, session->warnings,
      (linnet_diagnostic){.message = message, .line = position.line, .column = position.column});
}

void session_drop_warnings(Session *session) {
  arena_clear(&session->warning_arena);
  memset(&session->warnings, 0, sizeof session->warnings);
}

const linnet_diagnostic *linnet_warning_at(const linnet_session *session, size_t index) {
  return session && index < session->warnings.len ? &session->warnings.at[index] : NULL;
}
