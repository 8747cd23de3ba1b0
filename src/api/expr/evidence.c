// The formulas of the last answer as expressions: each is its text, parsed.
#include "api/expr/expr.h"

linnet_expr linnet_frame_expr(linnet_session *session) {
  return expr_parse(session, linnet_frame(session));
}

linnet_expr linnet_frame_case_expr(linnet_session *session, size_t index) {
  const linnet_frame_case *found = linnet_frame_case_at(session, index);
  return expr_parse(session, found ? found->with_witnesses : NULL);
}

linnet_expr linnet_witness_expr(linnet_session *session, size_t frame_case, size_t index) {
  const linnet_witness *witness = linnet_witness_at(session, frame_case, index);
  return expr_parse(session, witness ? witness->term : NULL);
}

linnet_expr linnet_missing_expr(linnet_session *session) {
  return expr_parse(session, linnet_missing(session));
}

linnet_expr linnet_lemma_expr(linnet_session *session, size_t index) {
  const linnet_theorem *lemma = linnet_lemma_at(session, index);
  return expr_parse(session, lemma ? lemma->statement : NULL);
}

linnet_expr linnet_theorem_expr(linnet_session *session, size_t index) {
  const linnet_theorem *theorem = linnet_theorem_at(session, index);
  return expr_parse(session, theorem ? theorem->statement : NULL);
}

// The goal of a frame query shows the frame that is sought as `...`, which here is `emp`.
static linnet_expr parse_goal(Session *session, void *goal) {
  static const char any_heap[] = "...", empty_heap[] = "emp";
  char *text = arena_string(&session->builder.node_arena, goal, strlen(goal));
  for (char *at = text; (at = strstr(at, any_heap));)
    memcpy(at, empty_heap, sizeof empty_heap - 1);
  return expr_parse(session, text);
}

linnet_expr linnet_stuck_expr(linnet_session *session) {
  const Answer *answer = session_answer_with(session, LINNET_UNKNOWN);
  return answer && answer->summary.stuck
             ? expr_build(session, parse_goal, (void *)answer->summary.stuck)
             : LINNET_NO_EXPR;
}
