// Carries out the reader's commands, one for each event.
#include "api/session.h"

// Reading is not interrupted before it has taken this long (some 10 ms), so that a short time limit
// or an early cancellation falls on the query and not on the definitions before it.
enum { READING_GRACE_TICKS = 500000 };

linnet_format linnet_format_of_path(const char *path) {
  return path ? (linnet_format)format_of_path(path) : LINNET_FORMAT_DETECT;
}

linnet_format linnet_script_format(const linnet_session *session) {
  _Static_assert((int)LINNET_FORMAT_DETECT == (int)FORMAT_UNKNOWN &&
                     (int)LINNET_FORMAT_SONGBIRD == (int)FORMAT_SONGBIRD &&
                     (int)LINNET_FORMAT_SMTLIB == (int)FORMAT_SMTLIB,
                 "the public formats are the reader's");
  return session ? (linnet_format)reader_format(session->reader) : LINNET_FORMAT_DETECT;
}

static void warn_of_empty_predicates(void *context) {
  Session *session = context;
  while (session->predicates_examined < session->definitions.predicates.len) {
    const uint32_t predicate = session->predicates_examined++;
    const Position position = reader_predicate_position(session->reader, predicate);
    if (position.line == 0 ||
        !prover_predicate_is_empty(session->prover, session->command_arena, predicate))
      continue;
    Text message = {.arena = &session->warning_arena};
    text_format(&message, "predicate '%s' has no model",
                session->definitions.predicates.at[predicate].name);
    session_warn(session, position, text_string(&message));
  }
}

// A command that is being carried out.
typedef struct Job {
  Session *session;
  Command *command;
} Job;

static void warn_of_answer(void *context) {
  const Job *job = context;
  Session *session = job->session;
  const linnet_answer *answer = &session->answer.summary;
  const Position position = {answer->line, answer->column};
  if (job->command->unsupported) {
    Text message = {.arena = &session->warning_arena};
    text_format(&message, "outside the supported fragment: %s", job->command->unsupported);
    session_warn(session, job->command->error.position, text_string(&message));
  }
  if (answer->vacuous)
    session_warn(session, position, "valid only because the left side is unsatisfiable");
  if (answer->name && answer->verdict != LINNET_VALID) {
    Text message = {.arena = &session->warning_arena};
    text_format(&message, "lemma '%s' is %s, and will not be used", answer->name,
                answer->verdict == LINNET_INVALID ? "invalid" : "not proved");
    session_warn(session, position, text_string(&message));
  }
}

// A warning is not worth an answer, so one that meets a limit is left out.
static void try_to_warn(Session *session, void (*warn)(void *), void *context) {
  (void)budget_guard(&session->budget, warn, context);
}

static linnet_query_kind kind_of(const Command *command) {
  switch (command->kind) {
  case COMMAND_LEMMA:
    return LINNET_QUERY_LEMMA;
  case COMMAND_INFER_FRAME:
    return LINNET_QUERY_FRAME;
  case COMMAND_ABDUCE:
    return LINNET_QUERY_ABDUCTION;
  case COMMAND_CHECK_SAT:
    return LINNET_QUERY_SAT;
  default:
    return LINNET_QUERY_ENTAILMENT;
  }
}

static Purpose purpose_of(const Command *command) {
  switch (command->kind) {
  case COMMAND_LEMMA:
    return PURPOSE_LEMMA;
  case COMMAND_INFER_FRAME:
    return PURPOSE_FRAME;
  case COMMAND_ABDUCE:
    return PURPOSE_ABDUCE;
  default:
    return PURPOSE_DECIDE;
  }
}

static const char *reason_of(Halt halt, const Budget *budget) {
  switch (halt) {
  case HALT_TIMEOUT:
    return budget_ticks_spent(budget) ? "budget" : "timeout";
  case HALT_MEMORY:
    return "memory";
  case HALT_INTERRUPTED:
    return "interrupted";
  default:
    return "incomplete";
  }
}

static void summarize(Answer *answer, const Command *command, const Budget *budget) {
  const Outcome *outcome = &answer->outcome;
  linnet_answer *summary = &answer->summary;
  *summary = (linnet_answer){.kind = kind_of(command),
                             .name = command->kind == COMMAND_LEMMA ? command->text : NULL,
                             .line = command->position.line,
                             .column = command->position.column};
  const bool asks_sat = summary->kind == LINNET_QUERY_SAT;
  switch (outcome->verdict) {
  case VERDICT_VALID:
    summary->verdict = LINNET_VALID;
    summary->word = asks_sat ? "unsat" : "valid";
    summary->vacuous = outcome->vacuous;
    break;
  case VERDICT_INVALID:
    summary->verdict = LINNET_INVALID;
    summary->word = asks_sat ? "sat" : "invalid";
    break;
  case VERDICT_UNKNOWN:
    summary->word = "unknown";
    summary->reason = command->unsupported ? "unsupported" : reason_of(outcome->halt, budget);
    summary->detail = command->unsupported ? command->unsupported : outcome->detail;
    summary->stuck = outcome->stuck;
    summary->faulted = outcome->halt == HALT_INTERNAL;
    break;
  }
}

static void decide(Session *session, const Command *command) {
  Answer *answer = &session->answer;
  answer->command = *command;
  answer->query = command->query;
  answer->disjuncts = command->disjuncts;
  answer->request = (Request){.query = &answer->query,
                              .purpose = purpose_of(command),
                              .name = command->text,
                              .synthesis = session->synthesis};
  // The warnings are about the definitions, so what they take is not held against the query.
  budget_limit_ticks(&session->budget, session->effort);
  try_to_warn(session, warn_of_empty_predicates, session);
  budget_limit_ticks(&session->budget, session->effort);
  answer->outcome.halt = atomic_load(&session->budget.cancelled)
                             ? HALT_INTERRUPTED
                             : budget_guard(&session->budget, levels_restore_lemmas, session);
  if (answer->outcome.halt == HALT_NONE)
    prover_decide(session->prover, session->answer_arena, &answer->request, &answer->outcome);
}

static void answer_query(Session *session, Command *command, double start) {
  session_drop_answer(session);
  Arena *const emptied = session->answer_arena;
  session->answer_arena = session->command_arena;
  session->command_arena = emptied;

  Answer *answer = &session->answer;
  answer->present = true;
  answer->outcome.halt = command->halt;
  const uint64_t z3_calls = oracle_calls(session->oracle);
  if (!command->unsupported && command->halt == HALT_NONE)
    decide(session, command);
  answer->z3_calls = oracle_calls(session->oracle) - z3_calls;
  if (answer->outcome.halt == HALT_INTERRUPTED)
    atomic_store(&session->budget.cancelled, false);
  summarize(answer, command, &session->budget);
  budget_limit_ticks(&session->budget, 0);
  answer->summary.seconds = budget_now() - start;
  if (command->kind == COMMAND_LEMMA && answer->summary.verdict == LINNET_VALID)
    (void)budget_guard(&session->budget, levels_keep_lemma, session);
  try_to_warn(session, warn_of_answer, &(Job){session, command});
}

static void make_reply(void *context) {
  const Job *job = context;
  job->session->reply = reply_to(job->session, job->command);
}

static linnet_event report_failure(Session *session, const Command *command) {
  if (command->kind == COMMAND_ERROR) {
    session_fail_at(session, &command->error);
  } else {
    session_fail_by_halt(session, command->halt);
    session->error.line = command->position.line;
    session->error.column = command->position.column;
  }
  return LINNET_EVENT_ERROR;
}

static void read_command(Session *session, Command *command, double start) {
  arena_clear(session->command_arena);
  session->reply = NULL;
  session->budget.deadline = session->timeout > 0 ? start + session->timeout : 0;
  session->budget.next_poll = session->budget.ticks + READING_GRACE_TICKS;
  reader_next(session->reader, session->command_arena, command);
  if (command->assertions_changed || command->definitions_removed)
    session_drop_answer(session);
  if (command->definitions_removed)
    levels_forget(session);
}

static linnet_event next_event(Session *session) {
  for (;;) {
    const double start = budget_now();
    Command command;
    read_command(session, &command, start);
    switch (command.kind) {
    case COMMAND_END:
      try_to_warn(session, warn_of_empty_predicates, session);
      session->in_script = false;
      return LINNET_EVENT_END;
    case COMMAND_NEED_INPUT:
      return LINNET_EVENT_NEED_INPUT;
    case COMMAND_CHECK_ENTAIL:
    case COMMAND_LEMMA:
    case COMMAND_INFER_FRAME:
    case COMMAND_ABDUCE:
    case COMMAND_CHECK_SAT:
      answer_query(session, &command, start);
      return LINNET_EVENT_ANSWER;
    case COMMAND_ERROR:
    case COMMAND_HALTED:
      return report_failure(session, &command);
    default:
      if (!session_compute(session, make_reply, &(Job){session, &command}))
        return LINNET_EVENT_ERROR;
      if (command.kind == COMMAND_ERROR || command.kind == COMMAND_HALTED)
        return report_failure(session, &command);
      if (session->reply)
        return LINNET_EVENT_REPLY;
    }
  }
}

static void feed(Session *session, const char *bytes, size_t length) {
  session->budget.deadline = 0;
  session->budget.next_poll = UINT64_MAX;
  reader_feed(session->reader, bytes, length);
}

linnet_status script_run(Session *session, Format format, const char *text, size_t length) {
  reader_begin(session->reader, format, false);
  feed(session, text, length);
  reader_finish(session->reader);
  // Only now, because the text may have been part of the answer.
  session_drop_answer(session);
  session->in_script = false;
  for (;;) {
    const linnet_event event = next_event(session);
    if (event == LINNET_EVENT_END)
      return LINNET_OK;
    if (event == LINNET_EVENT_ERROR)
      return session->error.status;
    // A cancellation ends the whole call, and not just one of its queries.
    if (event == LINNET_EVENT_ANSWER && session->answer.outcome.halt == HALT_INTERRUPTED)
      return LINNET_OK;
  }
}

linnet_status linnet_run(linnet_session *session, const char *text) {
  if (!session || !text)
    return session_fail(session, LINNET_MISUSE, "the text is NULL");
  session_drop_warnings(session);
  const linnet_status status = builder_commit(session);
  return status == LINNET_OK ? script_run(session, FORMAT_UNKNOWN, text, strlen(text)) : status;
}

linnet_status linnet_script_begin(linnet_session *session, linnet_format format, unsigned flags) {
  if (!session || (unsigned)format > LINNET_FORMAT_SMTLIB || flags & ~(unsigned)LINNET_SCRIPT_FINAL)
    return session_fail(session, LINNET_MISUSE, "unknown format or flag for a script");
  const linnet_status status = linnet_commit(session);
  if (status != LINNET_OK)
    return status;
  session_drop_answer(session);
  reader_begin(session->reader, (Format)format, flags & LINNET_SCRIPT_FINAL);
  session->in_script = true;
  session->script_finished = false;
  return LINNET_OK;
}

static bool script_is_open(Session *session) {
  if (session && session->in_script)
    return true;
  session_fail(session, LINNET_MISUSE, "no script is open: call linnet_script_begin");
  return false;
}

linnet_status linnet_script_feed(linnet_session *session, const char *bytes, size_t length) {
  if (!script_is_open(session))
    return LINNET_MISUSE;
  if (session->script_finished)
    return session_fail(session, LINNET_MISUSE, "the script is already finished");
  if (!bytes && length)
    return session_fail(session, LINNET_MISUSE, "the bytes are NULL");
  if (length)
    feed(session, bytes, length);
  return LINNET_OK;
}

linnet_status linnet_script_finish(linnet_session *session) {
  if (!script_is_open(session))
    return LINNET_MISUSE;
  if (!session->script_finished)
    reader_finish(session->reader);
  session->script_finished = true;
  return LINNET_OK;
}

linnet_event linnet_script_next(linnet_session *session) {
  if (!script_is_open(session))
    return LINNET_EVENT_ERROR;
  session_drop_warnings(session);
  return next_event(session);
}

const char *linnet_script_reply(linnet_session *session) {
  if (session && session->reply)
    return session->reply;
  session_fail(session, LINNET_MISUSE, "the last event was no reply");
  return NULL;
}
