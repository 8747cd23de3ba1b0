// An inferred frame as text.
#include "api/session.h"
#include "logic/print.h"

typedef struct CaseView {
  linnet_frame_case summary;
  VEC(linnet_witness) witnesses;
} CaseView;

typedef struct FrameView {
  const char *text;
  const CaseView *cases;
} FrameView;

static void describe_case(Arena *arena, Printer *printer, const Query *query,
                          const FrameCase *frame, CaseView *view) {
  PureVec equations = {0};
  VEC_PUSH(arena, equations, frame->frame.pure);
  const Heap *right = &query->right[frame->disjunct];
  for (uint32_t i = 0; i < right->bound_count; i++) {
    const char *name = query->scope.variables[var_index(right->bound[i])].name;
    if (!name || term_is_none(frame->witnesses[i]))
      continue;
    Text term = {.arena = arena};
    print_term(&term, printer, frame->witnesses[i]);
    VEC_PUSH(arena, view->witnesses, (linnet_witness){name, text_string(&term)});
    VEC_PUSH(arena, equations, pure_eq(arena, term_var(right->bound[i]), frame->witnesses[i]));
  }

  Heap linked = frame->frame;
  linked.pure = pure_all(arena, equations.at, equations.len);
  VarVec bound = {0};
  for (uint32_t i = 0; i < linked.bound_count; i++)
    if (!heap_binds(right, linked.bound[i]) ||
        !query->scope.variables[var_index(linked.bound[i])].name)
      VEC_PUSH(arena, bound, linked.bound[i]);
  linked.bound = bound.at;
  linked.bound_count = bound.len;

  Text text = {.arena = arena}, linked_text = {.arena = arena};
  print_heap(&text, printer, &frame->frame);
  print_heap(&linked_text, printer, &linked);
  view->summary =
      (linnet_frame_case){text_string(&text), frame->disjunct, text_string(&linked_text)};
}

static void describe_frame(void *context) {
  Session *session = context;
  Arena *arena = session->answer_arena;
  const Outcome *outcome = &session->answer.outcome;
  Printer *printer = printer_new(arena, &session->definitions, &outcome->framed.scope);
  CaseView *cases = ARENA_ARRAY(arena, CaseView, outcome->frames.len);
  Heap *heaps = ARENA_ARRAY(arena, Heap, outcome->frames.len);
  for (uint32_t i = 0; i < outcome->frames.len; i++) {
    describe_case(arena, printer, &session->answer.query, &outcome->frames.at[i], &cases[i]);
    heaps[i] = outcome->frames.at[i].frame;
  }
  Text text = {.arena = arena};
  print_disjunction(&text, printer, heaps, outcome->frames.len);
  FrameView *view = ARENA_NEW(arena, FrameView);
  *view = (FrameView){text_string(&text), cases};
  session->answer.frame = view;
}

static const FrameView *frame_view(Session *session) {
  const Answer *answer = session_answer_with(session, LINNET_VALID);
  if (!answer)
    return NULL;
  if (answer->summary.kind != LINNET_QUERY_FRAME)
    session_fail(session, LINNET_MISUSE, "the last query did not ask for a frame");
  else if (!answer->frame)
    session_compute(session, describe_frame, session);
  return answer->frame;
}

static const CaseView *case_view(Session *session, size_t index) {
  const FrameView *view = frame_view(session);
  return view && index < session->answer.outcome.frames.len ? &view->cases[index] : NULL;
}

const char *linnet_frame(linnet_session *session) {
  const FrameView *view = frame_view(session);
  return view ? view->text : NULL;
}

const linnet_frame_case *linnet_frame_case_at(linnet_session *session, size_t index) {
  const CaseView *view = case_view(session, index);
  return view ? &view->summary : NULL;
}

const linnet_witness *linnet_witness_at(linnet_session *session, size_t frame_case, size_t index) {
  const CaseView *view = case_view(session, frame_case);
  return view && index < view->witnesses.len ? &view->witnesses.at[index] : NULL;
}
