#include "prover/emptiness.h"

static bool has_call(const Heap *heap) {
  for (uint32_t i = 0; i < heap->atom_count; i++)
    if (!heap->atoms[i].is_cell)
      return true;
  return false;
}

// Nearly every predicate has such a case, and is then spared the inference of an invariant.
static bool has_consistent_base_case(Arena *arena, const Theory *theory,
                                     const Predicate *predicate) {
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    const Heap *heap = &predicate->cases[i];
    if (has_call(heap))
      continue;
    if (heap->atom_count == 0 && heap->pure->kind == PURE_EQ)
      return true;
    Solver *solver = solver_new(arena, theory_oracle(theory));
    solver_assume(solver, heap->pure);
    for (uint32_t j = 0; j < heap->atom_count; j++)
      assume_atom(arena, theory, solver, &heap->atoms[j], j);
    if (!solver_refuted(solver))
      return true;
  }
  return false;
}

static bool has_false_invariant(Arena *arena, Analysis *analysis, uint32_t symbol,
                                const Predicate *predicate) {
  Term *parameters = ARENA_ARRAY(arena, Term, predicate->arity);
  for (uint32_t i = 0; i < predicate->arity; i++)
    parameters[i] = term_var(scope_var(&predicate->scope, i + 1));
  const Atom call = {.symbol = symbol, .arity = predicate->arity, .args = parameters};
  analysis_prepare(analysis, &(Heap){.atom_count = 1, .atoms = &call, .pure = pure_bool(true)});
  const Theory *theory = analysis_theory(analysis);
  Solver *solver = solver_new(arena, theory_oracle(theory));
  assume_atom(arena, theory, solver, &call, 0);
  return solver_refuted(solver);
}

bool predicate_is_empty(Arena *arena, Analysis *analysis, uint32_t predicate) {
  const Theory *theory = analysis_theory(analysis);
  const Predicate *definition = &theory_definitions(theory)->predicates.at[predicate];
  const ArenaMark mark = arena_mark(arena);
  const bool is_empty = !has_consistent_base_case(arena, theory, definition) &&
                        (analysis_profile(analysis, predicate)->least_cells == NO_SIZE ||
                         has_false_invariant(arena, analysis, predicate, definition));
  arena_release(arena, mark);
  return is_empty;
}
