#include "analysis/solved.h"

// Only a variable, or an integer one plus a constant, is put in, so that arguments stay simple.
static Term value_in(Arena *arena, const Pure *equation, Var var) {
  if (equation->kind != PURE_EQ || !pure_mentions(equation, var))
    return TERM_NONE;
  if (var_sort(var) == SORT_LOC)
    return term_as_var(equation->a) == var ? equation->b : equation->a;
  if (!num_is_unit(term_coefficient(equation->a, var)))
    return TERM_NONE;
  const Term value = term_solve(arena, equation->a, var);
  return term_is_immediate(value) ? value : TERM_NONE;
}

static Heap case_solved(Arena *arena, const Heap *body) {
  Heap heap = {.atom_count = body->atom_count, .atoms = body->atoms, .pure = body->pure};
  VarVec bound = {0};
  for (uint32_t i = 0; i < body->bound_count; i++) {
    Term value = TERM_NONE;
    for (uint32_t j = 0; j < pure_conjunct_count(heap.pure) && term_is_none(value); j++)
      value = value_in(arena, pure_conjunct(heap.pure, j), body->bound[i]);
    if (term_is_none(value))
      VEC_PUSH(arena, bound, body->bound[i]);
    else
      heap = heap_substitute(
          arena, &heap, &(Subst){.images = &value, .first = var_index(body->bound[i]), .count = 1});
  }
  heap.bound = bound.len > 0 ? bound.at : body->bound;
  heap.bound_count = bound.len;
  return heap;
}

Predicate predicate_solved(Arena *arena, const Predicate *predicate) {
  Heap *cases = ARENA_ARRAY(arena, Heap, predicate->case_count);
  for (uint32_t i = 0; i < predicate->case_count; i++)
    cases[i] = case_solved(arena, &predicate->cases[i]);
  Predicate solved = *predicate;
  solved.cases = cases;
  return solved;
}
