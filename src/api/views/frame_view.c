// An inferred frame, and the missing part of an abduction, as text.
#include "api/session.h"
#include "api/views/model_text.h"
#include "base/table.h"
#include "logic/print.h"

typedef struct CaseView {
  linnet_frame_case summary;
  VEC(linnet_witness) witnesses;
} CaseView;

typedef struct FrameView {
  const char *text;
  const CaseView *cases;
  const char *missing;
  VEC(const char *) fresh;
} FrameView;

static void claim_name(Table *owners, const Scope *scope, uint32_t index) {
  const char *name = scope->variables[index].name;
  uint32_t *owner = name ? table_insert(owners, name, strlen(name)) : NULL;
  if (owner && *owner == 0)
    *owner = index;
}

// A client refers to the free variables and to the right side's existentials by name, so no other
// variable may take one of those names.
static Printer *printer_for(Session *session, const Heap *right) {
  Arena *arena = session->answer_arena;
  const Scope *scope = &session->answer.outcome.framed.scope;
  Table owners = {.arena = arena};
  const IndexVec free = show_variables(arena, &session->answer.query);
  for (uint32_t i = 0; i < free.len; i++)
    claim_name(&owners, scope, free.at[i]);
  for (uint32_t i = 0; i < right->bound_count; i++)
    claim_name(&owners, scope, var_index(right->bound[i]));
  Variable *variables = arena_copy(arena, scope->variables, scope->count * sizeof *variables);
  for (uint32_t i = 1; i < scope->count; i++) {
    const char *name = variables[i].name;
    const uint32_t *owner = name ? table_find(&owners, name, strlen(name)) : NULL;
    if (owner && *owner != i)
      variables[i].name = NULL;
  }
  Printer *printer = printer_new(arena, &session->definitions, &(Scope){scope->count, variables});
  printer_observe(printer, &session->answer.outcome.framed);
  // Named first, the fresh variables get the same names from each case's printer.
  const Heap *missing = &session->answer.outcome.missing;
  for (uint32_t i = 0; i < missing->bound_count; i++)
    printer_name(printer, missing->bound[i]);
  return printer;
}

static const char *heap_text(Arena *arena, Printer *printer, const Heap *heap) {
  Text text = {.arena = arena};
  print_heap_alone(&text, printer, heap);
  return text_string(&text);
}

// The frame without the variables that only the witnesses of nameless existentials have.
static Heap shown_frame(Arena *arena, const Query *query, const FrameCase *frame) {
  const Heap *right = &query->right[frame->disjunct];
  Draft draft = draft_new(arena, NULL, 0);
  draft_add_heap(&draft, &frame->frame);
  for (uint32_t i = 0; i < right->bound_count; i++)
    if (query->scope.variables[var_index(right->bound[i])].name)
      VEC_PUSH(arena, draft.terms, frame->witnesses[i]);
  const VarVec bound = draft_hidden_variables(&draft);
  Heap shown = frame->frame;
  shown.bound = bound.at;
  shown.bound_count = bound.len;
  return shown;
}

static void describe_case(Session *session, const FrameCase *frame, CaseView *view) {
  Arena *arena = session->answer_arena;
  const Query *query = &session->answer.query;
  const Heap *right = &query->right[frame->disjunct];
  Printer *printer = printer_for(session, right);
  const uint32_t *as_written = session->answer.disjuncts;
  Heap shown = shown_frame(arena, query, frame);
  view->summary.frame = heap_text(arena, printer, &shown);
  view->summary.disjunct = as_written ? as_written[frame->disjunct] : frame->disjunct;

  PureVec facts = {0};
  VEC_PUSH(arena, facts, frame->frame.pure);
  for (uint32_t i = 0; i < right->bound_count; i++) {
    const char *name = query->scope.variables[var_index(right->bound[i])].name;
    if (!name)
      continue;
    Text term = {.arena = arena};
    print_argument(&term, printer, frame->witnesses[i],
                   &query->scope.variables[var_index(right->bound[i])]);
    VEC_PUSH(arena, view->witnesses, (linnet_witness){name, text_string(&term)});
    VEC_PUSH(arena, facts, pure_eq(arena, term_var(right->bound[i]), frame->witnesses[i]));
  }
  shown.pure = pure_all(arena, facts.at, facts.len);
  view->summary.with_witnesses = heap_text(arena, printer, &shown);
}

static void describe_missing(Session *session, FrameView *view) {
  Arena *arena = session->answer_arena;
  Heap missing = session->answer.outcome.missing;
  Printer *printer = printer_for(session, &(Heap){0});
  for (uint32_t i = 0; i < missing.bound_count; i++)
    VEC_PUSH(arena, view->fresh, printer_name(printer, missing.bound[i]));
  missing.bound_count = 0;
  // A condition alone reads better without its empty heap.
  static const char empty[] = "emp & ";
  const char *text = heap_text(arena, printer, &missing);
  view->missing = strncmp(text, empty, strlen(empty)) == 0 ? text + strlen(empty) : text;
}

static void describe_frame(void *context) {
  Session *session = context;
  Arena *arena = session->answer_arena;
  const Outcome *outcome = &session->answer.outcome;
  CaseView *cases = ARENA_ARRAY(arena, CaseView, outcome->frames.len);
  Text text = {.arena = arena};
  for (uint32_t i = 0; i < outcome->frames.len; i++) {
    describe_case(session, &outcome->frames.at[i], &cases[i]);
    text_format(&text, "%s%s", i ? " \\/ " : "", cases[i].summary.frame);
  }
  FrameView *view = ARENA_NEW(arena, FrameView);
  *view = (FrameView){outcome->frames.len ? text_string(&text) : "false", .cases = cases};
  if (session->answer.summary.kind == LINNET_QUERY_ABDUCTION)
    describe_missing(session, view);
  session->answer.frame = view;
}

static const FrameView *frame_view(Session *session) {
  const Answer *answer = session_answer_with(session, LINNET_VALID);
  if (!answer)
    return NULL;
  if (answer->summary.kind != LINNET_QUERY_FRAME && answer->summary.kind != LINNET_QUERY_ABDUCTION)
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

static const FrameView *abduction_view(Session *session) {
  const FrameView *view = frame_view(session);
  if (!view || view->missing)
    return view;
  session_fail(session, LINNET_MISUSE, "the last query was no abduction");
  return NULL;
}

const char *linnet_missing(linnet_session *session) {
  const FrameView *view = abduction_view(session);
  return view ? view->missing : NULL;
}

const char *linnet_fresh_at(linnet_session *session, size_t index) {
  const FrameView *view = abduction_view(session);
  return view && index < view->fresh.len ? view->fresh.at[index] : NULL;
}
