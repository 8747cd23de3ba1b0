#include "api/session.h"
#include "logic/print.h"
#include "syntax/aside.h"

typedef struct Level {
  DefinitionMark definitions;
  ArenaMark texts;
  uint32_t lemma_count;
} Level;

typedef struct StatedLemma {
  const char *name, *statement;
} StatedLemma;

void levels_forget(Session *session) {
  prover_forget(session->prover);
  session->levels.known = 0;
  if (session->predicates_examined > session->definitions.predicates.len)
    session->predicates_examined = session->definitions.predicates.len;
}

void levels_keep_lemma(void *context) {
  Session *session = context;
  Levels *levels = &session->levels;
  const Answer *answer = &session->answer;
  const char *name = answer->summary.name;
  const char *statement = query_text(session->answer_arena, &session->definitions, &answer->query);
  VEC_PUSH(&levels->lists, levels->lemmas,
           (StatedLemma){arena_string(&levels->texts, name, strlen(name)),
                         arena_string(&levels->texts, statement, strlen(statement))});
  levels->known++;
}

static void prove_again(Session *session, const StatedLemma *lemma) {
  Arena *arena = session->command_arena;
  Command command;
  Outcome outcome = {.halt = aside_query(session->reader, arena, lemma->statement, &command)};
  const Request request = {.query = &command.query,
                           .purpose = PURPOSE_LEMMA,
                           .name = lemma->name,
                           .synthesis = session->synthesis};
  if (outcome.halt == HALT_NONE)
    prover_decide(session->prover, arena, &request, &outcome);
  if (outcome.halt != HALT_NONE && outcome.halt != HALT_BAD_INPUT)
    budget_halt(&session->budget, outcome.halt);
  if (outcome.verdict != VERDICT_VALID) {
    Text message = {.arena = &session->warning_arena};
    text_format(&message, "lemma '%s' is not proved again, and will not be used", lemma->name);
    session_warn(session, (Position){0}, text_string(&message));
  }
}

void levels_restore_lemmas(void *context) {
  Session *session = context;
  Levels *levels = &session->levels;
  for (; levels->known < levels->lemmas.len; levels->known++)
    prove_again(session, &levels->lemmas.at[levels->known]);
}

static bool speaks_songbird(Session *session) {
  if (session && aside_is_possible(session->reader))
    return true;
  session_fail(session, LINNET_MISUSE, "a session in SMT-LIB has commands to push and pop");
  return false;
}

static void push(void *context) {
  Session *session = context;
  Levels *levels = &session->levels;
  VEC_PUSH(&levels->lists, levels->pushed,
           (Level){aside_mark(session->reader), arena_mark(&levels->texts), levels->lemmas.len});
}

linnet_status linnet_push(linnet_session *session) {
  if (!speaks_songbird(session))
    return LINNET_MISUSE;
  const linnet_status status = linnet_commit(session);
  if (status != LINNET_OK)
    return status;
  return session_compute(session, push, session) ? LINNET_OK : session->error.status;
}

linnet_status linnet_pop(linnet_session *session) {
  if (!speaks_songbird(session))
    return LINNET_MISUSE;
  Levels *levels = &session->levels;
  if (levels->pushed.len == 0)
    return session_fail(session, LINNET_MISUSE, "there is no push for this pop");
  const Level *level = &levels->pushed.at[--levels->pushed.len];
  builder_drop_pending(session);
  session_drop_answer(session);
  session->in_script = false;
  if (aside_restore(session->reader, &level->definitions) || levels->known > level->lemma_count)
    levels_forget(session);
  levels->lemmas.len = level->lemma_count;
  arena_release(&levels->texts, level->texts);
  return LINNET_OK;
}
