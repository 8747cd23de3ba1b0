#include "search/frames/merging.h"

#include "finder/finder.h"
#include "search/frames/limits.h"

bool framing_refutes_with(const Framing *framing, const Query *query, uint64_t effort) {
  const ArenaMark mark = arena_mark(framing->arena);
  const bool refuted =
      finder_refute(framing->finder, framing->arena, &(FinderTask){query, .effort = effort});
  arena_release(framing->arena, mark);
  return refuted;
}

bool framing_refutes(const Framing *framing, const Query *query) {
  return framing_refutes_with(framing, query, GUESS_TEST_EFFORT);
}

static uint32_t witness_count(const Framing *framing, const FrameCase *frame_case) {
  return framing->query->right[frame_case->disjunct].bound_count;
}

// What the case and its disjunct imply.
static Solver *solver_for_case(const Framing *framing, const FrameCase *frame_case) {
  const Heap heap = frame_case_heap(framing, frame_case);
  return solver_for_heap(framing->arena, framing->theory, &heap);
}

// ---- Cases with the same atoms ----

static bool have_same_atoms(const FrameCase *a, const FrameCase *b) {
  bool same = a->disjunct == b->disjunct && a->frame.atom_count == b->frame.atom_count;
  for (uint32_t i = 0; same && i < a->frame.atom_count; i++)
    same = atom_equal(&a->frame.atoms[i], &b->frame.atoms[i]);
  return same;
}

// One of two cases that are being joined.
typedef struct Alternative {
  FrameCase frame_case;
  Solver *solver;
  PureVec own; // the facts that the other does not imply
} Alternative;

static Alternative alternative_new(const Framing *framing, FrameCase frame_case) {
  return (Alternative){frame_case, .solver = solver_for_case(framing, &frame_case)};
}

static void share_facts(Draft *joined, Alternative *one, const Alternative *other) {
  const Pure *facts = one->frame_case.frame.pure;
  for (uint32_t i = 0; i < pure_conjunct_count(facts); i++) {
    PureVec *group =
        solver_proves(other->solver, pure_conjunct(facts, i)) ? &joined->facts : &one->own;
    VEC_PUSH(joined->arena, *group, pure_conjunct(facts, i));
  }
}

static Term share_witness(Draft *joined, Alternative *a, Alternative *b, uint32_t position) {
  Arena *arena = joined->arena;
  const Term in_a = a->frame_case.witnesses[position], in_b = b->frame_case.witnesses[position];
  const Pure *agree = pure_eq(arena, in_a, in_b);
  if (solver_proves(b->solver, agree))
    return in_a;
  if (solver_proves(a->solver, agree))
    return in_b;
  const Term either = draft_fresh(joined, term_sort(in_a));
  VEC_PUSH(arena, a->own, pure_eq(arena, either, in_a));
  VEC_PUSH(arena, b->own, pure_eq(arena, either, in_b));
  return either;
}

// The case with each variable that `other` binds with another sort renamed, so that the two can
// share the rest. That is right because `exists` distributes over `or`.
static FrameCase compatible_with(const Framing *framing, const FrameCase *frame_case,
                                 const FrameCase *other) {
  Arena *arena = framing->arena;
  const Heap *heap = &frame_case->frame;
  const uint32_t first = framing->query->scope.count;
  Term *images = ARENA_ARRAY(arena, Term, heap->bound_count);
  for (uint32_t i = 0; i < heap->bound_count && i < other->frame.bound_count; i++)
    if (heap->bound[i] != other->frame.bound[i])
      images[i] = term_var(var_make(first + heap->bound_count + other->frame.bound_count + i,
                                    var_sort(heap->bound[i])));
  const Subst subst = {.images = images, .first = first, .count = heap->bound_count};
  Term *witnesses = ARENA_ARRAY(arena, Term, witness_count(framing, frame_case));
  for (uint32_t i = 0; i < witness_count(framing, frame_case); i++)
    witnesses[i] = term_substitute(arena, frame_case->witnesses[i], &subst);
  return (FrameCase){heap_substitute(arena, heap, &subst), frame_case->disjunct,
                     .witnesses = witnesses};
}

static FrameCase joined(const Framing *framing, const FrameCase *first, const FrameCase *second,
                        Merging merging) {
  Arena *arena = framing->arena;
  Alternative a = alternative_new(framing, *first);
  Alternative b = alternative_new(framing, compatible_with(framing, second, first));
  Draft draft = frame_case_draft(framing, first);
  draft.facts.len = 0;
  for (uint32_t i = 0; i < b.frame_case.frame.bound_count; i++)
    draft_hide(&draft, b.frame_case.frame.bound[i]);
  share_facts(&draft, &a, &b);
  share_facts(&draft, &b, &a);
  for (uint32_t i = 0; i < draft.terms.len; i++)
    draft.terms.at[i] = share_witness(&draft, &a, &b, i);
  draft_drop_implied(&draft, &(Heap){.pure = pure_bool(true)});
  const Pure *either =
      pure_or(arena, pure_all(arena, a.own.at, a.own.len), pure_all(arena, b.own.at, b.own.len));
  FrameCase shared = {first->frame, first->disjunct, .witnesses = draft.terms.at};
  shared.frame.pure = pure_all(arena, draft.facts.at, draft.facts.len);
  if (merging == MERGE_EXACTLY && !solver_proves(solver_for_case(framing, &shared), either))
    draft_add_facts(&draft, either);
  return frame_case_of(framing, &draft, first->disjunct);
}

// ---- A case that is an instance of another ----

// `G * frame` with G's existentials free and equal to the witnesses, over variables of its own.
static Heap with_free_witnesses(const Framing *framing, const FrameCase *frame_case,
                                VariableVec *variables) {
  Arena *arena = framing->arena;
  const Heap *goal = &framing->query->right[frame_case->disjunct];
  const Draft draft = frame_case_draft(framing, frame_case);
  const Term *witnesses = NULL;
  Heap heap = draft_heap(&draft, variables->len, &witnesses);
  variables_declare(arena, variables, &heap);
  for (uint32_t i = 0; i < goal->bound_count; i++)
    heap.pure = pure_and(arena, heap.pure, pure_eq(arena, term_var(goal->bound[i]), witnesses[i]));
  Heap body = *goal;
  body.bound_count = 0;
  return heap_star(arena, &body, &heap);
}

// Whether no counter-model is found of `cases[0] |- cases[1] \/ cases[2] ...`.
static bool seems_to_imply(const Framing *framing, const FrameCase *cases, uint32_t count) {
  VariableVec variables = variables_of(framing->arena, &framing->query->scope);
  Heap *heaps = ARENA_ARRAY(framing->arena, Heap, count);
  for (uint32_t i = 0; i < count; i++)
    heaps[i] = with_free_witnesses(framing, &cases[i], &variables);
  return !framing_refutes(framing,
                          &(Query){1, count - 1, heaps, heaps + 1, {variables.len, variables.at}});
}

static bool is_bound_by(void *heap, Var var) {
  return heap_binds(heap, var);
}

// Widens `general` to take in `special` and nothing more, by dropping the facts that fail there.
static bool absorb(const Framing *framing, FrameCase *general, const FrameCase *special) {
  if (general->disjunct != special->disjunct)
    return false;
  Solver *solver = solver_for_case(framing, special);
  const Pure *facts = general->frame.pure;
  PureVec kept = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(facts); i++) {
    const Pure *fact = pure_conjunct(facts, i);
    if (pure_some_var(fact, is_bound_by, &general->frame) || solver_proves(solver, fact))
      VEC_PUSH(framing->arena, kept, fact);
  }
  FrameCase wider = *general;
  wider.frame.pure = pure_all(framing->arena, kept.at, kept.len);
  if (!seems_to_imply(framing, (FrameCase[]){*special, wider}, 2) ||
      (kept.len < pure_conjunct_count(facts) &&
       !seems_to_imply(framing, (FrameCase[]){wider, *general, *special}, 3)))
    return false;
  const Draft draft = frame_case_draft(framing, &wider);
  general->frame = draft_heap(&draft, framing->query->scope.count, &general->witnesses);
  return true;
}

static bool has_call(const FrameCase *frame_case) {
  for (uint32_t i = 0; i < frame_case->frame.atom_count; i++)
    if (!frame_case->frame.atoms[i].is_cell)
      return true;
  return false;
}

static void remove_case(FrameCases *frame, uint32_t position) {
  frame->len--;
  for (uint32_t i = position; i < frame->len; i++)
    frame->at[i] = frame->at[i + 1];
}

static bool absorb_one(const Framing *framing, FrameCases *frame) {
  for (uint32_t i = 0; i < frame->len; i++)
    for (uint32_t j = 0; j < frame->len; j++)
      if (i != j && (has_call(&frame->at[i]) || have_same_atoms(&frame->at[i], &frame->at[j])) &&
          absorb(framing, &frame->at[i], &frame->at[j])) {
        remove_case(frame, j);
        return true;
      }
  return false;
}

static void join_all(const Framing *framing, FrameCases *frame, Merging merging) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < frame->len; i++) {
    uint32_t twin = 0;
    while (twin < count && !have_same_atoms(&frame->at[twin], &frame->at[i]))
      twin++;
    budget_tick(framing->arena->budget, twin);
    frame->at[twin] =
        twin < count ? joined(framing, &frame->at[twin], &frame->at[i], merging) : frame->at[i];
    count += twin == count;
  }
  frame->len = count;
}

FrameCases frame_merged(const Framing *framing, const FrameCases *frame, Merging merging) {
  FrameCases merged = {0};
  for (uint32_t i = 0; i < frame->len; i++)
    VEC_PUSH(framing->arena, merged, frame->at[i]);
  if (merging == MERGE_ROUGHLY || merged.len > MOST_CASES_COMPARED)
    join_all(framing, &merged, merging);
  while (merged.len <= MOST_CASES_COMPARED && absorb_one(framing, &merged))
    continue;
  join_all(framing, &merged, merging);
  return merged;
}
