// The last answer: its summary, its statistics and what is known when it is `unknown`.
#include "api/session.h"
#include "logic/print.h"

void session_drop_answer(Session *session) {
  if (!session->answer.present)
    return;
  arena_clear(session->answer_arena);
  session->answer = (Answer){0};
}

Answer *session_answer(Session *session) {
  if (session && session->answer.present)
    return &session->answer;
  session_fail(session, LINNET_MISUSE, "there is no answer: ask a query first");
  return NULL;
}

Answer *session_answer_with(Session *session, linnet_verdict verdict) {
  Answer *answer = session_answer(session);
  if (!answer || answer->summary.verdict == verdict)
    return answer;
  session_fail(session, LINNET_MISUSE, "the last answer, '%s', does not come with that",
               answer->summary.word);
  return NULL;
}

const linnet_answer *linnet_last_answer(linnet_session *session) {
  const Answer *answer = session_answer(session);
  return answer ? &answer->summary : NULL;
}

static void print_query(void *context) {
  Session *session = context;
  session->answer.query_text =
      query_text(session->answer_arena, &session->definitions, &session->answer.query);
}

const char *linnet_query_text(linnet_session *session) {
  const Answer *answer = session_answer(session);
  if (answer && answer->request.query && !answer->query_text)
    session_compute(session, print_query, session);
  return answer ? answer->query_text : NULL;
}

const char *linnet_shape_at(linnet_session *session, size_t index) {
  const Answer *answer = session_answer_with(session, LINNET_UNKNOWN);
  return answer && index < answer->outcome.templates.len ? answer->outcome.templates.at[index]
                                                         : NULL;
}

const char *linnet_conjecture_at(linnet_session *session, size_t index, bool *refuted) {
  const Answer *answer = session_answer_with(session, LINNET_UNKNOWN);
  if (!answer || index >= answer->outcome.suggestions.len)
    return NULL;
  if (refuted)
    *refuted = answer->outcome.suggestions.at[index].is_refuted;
  return answer->outcome.suggestions.at[index].lemma;
}

typedef struct StatisticsView {
  const linnet_statistic *at;
  size_t count;
} StatisticsView;

static void list_statistics(void *context) {
  Session *session = context;
  const Statistics *s = &session->answer.outcome.statistics;
  const linnet_statistic table[] = {
      {"synthesized_conversion", s->synthesized[LEMMA_CONVERSION], false},
      {"synthesized_split", s->synthesized[LEMMA_SPLIT], false},
      {"synthesized_combination", s->synthesized[LEMMA_COMBINATION], false},
      {"used_conversion", s->used[LEMMA_CONVERSION], false},
      {"used_split", s->used[LEMMA_SPLIT], false},
      {"used_combination", s->used[LEMMA_COMBINATION], false},
      {"conjectures", s->conjectures, false},
      {"ticks", (double)s->ticks, false},
      {"z3_calls", (double)session->answer.z3_calls, false},
      {"seconds_analysis", s->seconds[PHASE_ANALYSIS], true},
      {"seconds_search", s->seconds[PHASE_SEARCH], true},
      {"seconds_synthesis", s->seconds[PHASE_SYNTHESIS], true},
      {"seconds_refutation", s->seconds[PHASE_REFUTATION], true},
      {"seconds_kernel", s->seconds[PHASE_KERNEL], true},
  };
  StatisticsView *view = ARENA_NEW(session->answer_arena, StatisticsView);
  view->at = arena_copy(session->answer_arena, table, sizeof table);
  view->count = sizeof table / sizeof *table;
  session->answer.statistics = view;
}

const linnet_statistic *linnet_statistic_at(linnet_session *session, size_t index) {
  const Answer *answer = session_answer(session);
  if (!answer || (!answer->statistics && !session_compute(session, list_statistics, session)))
    return NULL;
  return index < answer->statistics->count ? &answer->statistics->at[index] : NULL;
}
