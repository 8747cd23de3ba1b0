#include "search/frames/frame.h"

Query open_query(Arena *arena, const Query *query) {
  Heap *right = arena_copy(arena, query->right, query->right_count * sizeof *right);
  for (uint32_t i = 0; i < query->right_count; i++)
    right[i].open = true;
  return (Query){query->left_count, query->right_count, query->left, right, query->scope};
}

FrameCase frame_case_blank(const Framing *framing, uint32_t disjunct) {
  const Heap *goal = &framing->query->right[disjunct];
  Term *witnesses = ARENA_ARRAY(framing->arena, Term, goal->bound_count);
  for (uint32_t i = 0; i < goal->bound_count; i++)
    witnesses[i] = term_var(goal->bound[i]);
  const Heap frame = {goal->bound_count, .bound = goal->bound, .pure = pure_bool(true)};
  return (FrameCase){frame, disjunct, .witnesses = witnesses};
}

Draft frame_case_draft(const Framing *framing, const FrameCase *frame_case) {
  Draft draft = draft_new(framing->arena, framing->theory, framing->query->scope.count);
  draft_add_heap(&draft, &frame_case->frame);
  for (uint32_t i = 0; i < framing->query->right[frame_case->disjunct].bound_count; i++)
    VEC_PUSH(framing->arena, draft.terms, frame_case->witnesses[i]);
  return draft;
}

FrameCase frame_case_of(const Framing *framing, Draft *draft, uint32_t disjunct) {
  const Heap goal =
      heap_at_witnesses(framing->arena, &framing->query->right[disjunct], draft->terms.at);
  draft_drop_empty_calls(draft, &goal);
  draft_eliminate(draft);
  FrameCase result = {.disjunct = disjunct};
  result.frame = draft_heap(draft, framing->query->scope.count, &result.witnesses);
  return result;
}

Heap frame_case_heap(const Framing *framing, const FrameCase *frame_case) {
  const Heap goal = heap_at_witnesses(framing->arena, &framing->query->right[frame_case->disjunct],
                                      frame_case->witnesses);
  return heap_star(framing->arena, &goal, &frame_case->frame);
}

Query frame_query(const Framing *framing, FrameCases *frame) {
  Arena *arena = framing->arena;
  const Query *query = framing->query;
  VariableVec variables = variables_of(arena, &query->scope);
  Heap *right = ARENA_ARRAY(arena, Heap, frame->len);
  for (uint32_t i = 0; i < frame->len; i++) {
    FrameCase *next = &frame->at[i];
    Draft draft = frame_case_draft(framing, next);
    // The client may replace G by something else, so what only G implies is not needless.
    draft_drop_implied(&draft, &(Heap){.pure = pure_bool(true)});
    const VarVec kept = draft_hidden_variables(&draft);
    for (uint32_t j = 0; next->origins && j < kept.len; j++)
      kept.at[j] = next->origins[var_index(kept.at[j]) - query->scope.count];
    next->origins = next->origins ? kept.at : NULL;
    next->frame = draft_heap(&draft, variables.len, &next->witnesses);
    variables_declare(arena, &variables, &next->frame);
    right[i] = frame_case_heap(framing, next);
  }
  return (Query){query->left_count, frame->len, query->left, right,
                 (Scope){variables.len, variables.at}};
}
