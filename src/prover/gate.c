#include "prover/gate.h"

static bool is_among(const Heap *heap, const Heap *heaps, uint32_t count, uint32_t likeliest) {
  for (uint32_t i = 0; i < count; i++) {
    const Heap *other = &heaps[(likeliest + i) % count];
    if (other == heap || heap_equal(other, heap))
      return true;
  }
  return false;
}

bool refutation_is_of(const Refutation *refutation, const Query *query, bool leaves_cells) {
  const Query *refuted = refutation_query(refutation);
  bool same = refuted->right_count == query->right_count;
  for (uint32_t i = 0; same && i < refuted->left_count; i++)
    same = is_among(&refuted->left[i], query->left, query->left_count, i);
  for (uint32_t i = 0; same && i < query->right_count; i++) {
    Heap wanted = query->right[i];
    wanted.open |= leaves_cells;
    same = heap_equal(&refuted->right[i], &wanted);
  }
  return same;
}

static bool binds_only_from(const Heap *heap, uint32_t first) {
  for (uint32_t i = 0; i < heap->bound_count; i++)
    if (var_index(heap->bound[i]) < first)
      return false;
  return true;
}

bool framed_is_of(Arena *arena, const Outcome *outcome, const Query *query, const Heap *missing) {
  const Query *framed = &outcome->framed;
  Heap added = missing ? *missing : (Heap){.pure = pure_bool(true)};
  bool same = framed->left_count == query->left_count &&
              framed->right_count == outcome->frames.len && !added.open &&
              binds_only_from(&added, query->scope.count);
  const uint32_t first_of_frames = query->scope.count + added.bound_count;
  added.bound_count = 0;
  for (uint32_t i = 0; same && i < query->left_count; i++) {
    const Heap left = missing ? heap_star(arena, &query->left[i], &added) : query->left[i];
    same = heap_equal(&framed->left[i], &left);
  }
  for (uint32_t i = 0; same && i < framed->right_count; i++) {
    const FrameCase *next = &outcome->frames.at[i];
    if (next->disjunct >= query->right_count || !binds_only_from(&next->frame, first_of_frames))
      return false;
    const Heap goal = heap_at_witnesses(arena, &query->right[next->disjunct], next->witnesses);
    const Heap right = heap_star(arena, &goal, &next->frame);
    same = heap_equal(&framed->right[i], &right);
  }
  return same;
}
