// Drops from a draft what the solver shows to be needless.
#include "search/frames/draft.h"

static void assume_atoms(Arena *arena, const Theory *theory, Solver *solver, const Atom *atoms,
                         uint32_t count, Region first) {
  for (uint32_t i = 0; i < count; i++)
    assume_atom(arena, theory, solver, &atoms[i], first + i);
}

Solver *solver_for_heap(Arena *arena, const Theory *theory, const Heap *heap) {
  Solver *solver = solver_new(arena, theory_oracle(theory));
  solver_assume(solver, heap->pure);
  assume_atoms(arena, theory, solver, heap->atoms, heap->atom_count, 0);
  return solver;
}

// It knows `beside`, and the draft's atoms in the regions after those of `beside`.
static Solver *solver_for_draft(const Draft *draft, const Heap *beside) {
  Solver *solver = solver_for_heap(draft->arena, draft->theory, beside);
  assume_atoms(draft->arena, draft->theory, solver, draft->atoms.at, draft->atoms.len,
               beside->atom_count);
  return solver;
}

static const Predicate *predicate_of(const Draft *draft, const Atom *call) {
  return &theory_definitions(draft->theory)->predicates.at[call->symbol];
}

// The case on the call's arguments, with fresh hidden variables for those that it binds.
static Heap case_at(Draft *draft, const Atom *call, const Heap *body) {
  const uint32_t count = predicate_of(draft, call)->scope.count;
  Term *images = ARENA_ARRAY(draft->arena, Term, count);
  for (uint32_t i = 0; i < call->arity; i++)
    images[i + 1] = call->args[i];
  for (uint32_t i = 0; i < body->bound_count; i++)
    images[var_index(body->bound[i])] = draft_fresh(draft, var_sort(body->bound[i]));
  return heap_substitute(draft->arena, body, &(Subst){.images = images, .count = count});
}

// The regions from `spare` on are free.
static bool may_have_atoms(Draft *draft, Solver *solver, const Atom *call, Region region,
                           Region spare) {
  const Predicate *predicate = predicate_of(draft, call);
  const SolverMark mark = solver_mark(solver);
  bool possible = false;
  for (uint32_t i = 0; !possible && i < predicate->case_count; i++) {
    if (predicate->cases[i].atom_count == 0)
      continue;
    const Heap body = case_at(draft, call, &predicate->cases[i]);
    solver_release(solver, region);
    solver_assume(solver, body.pure);
    assume_atoms(draft->arena, draft->theory, solver, body.atoms, body.atom_count, spare);
    possible = !solver_refuted(solver);
    solver_undo(solver, mark);
  }
  return possible;
}

static bool has_empty_case(const Draft *draft, const Atom *atom) {
  const Predicate *predicate = atom->is_cell ? NULL : predicate_of(draft, atom);
  for (uint32_t i = 0; predicate && i < predicate->case_count; i++)
    if (predicate->cases[i].atom_count == 0)
      return true;
  return false;
}

static const Pure *emptiness_condition(Draft *draft, const Atom *call) {
  const Predicate *predicate = predicate_of(draft, call);
  PureVec cases = {0};
  for (uint32_t i = 0; i < predicate->case_count; i++)
    if (predicate->cases[i].atom_count == 0)
      VEC_PUSH(draft->arena, cases, case_at(draft, call, &predicate->cases[i]).pure);
  return pure_any(draft->arena, cases.at, cases.len);
}

void draft_drop_empty_calls(Draft *draft, const Heap *beside) {
  bool has_candidate = false;
  for (uint32_t i = 0; i < draft->atoms.len; i++)
    has_candidate |= has_empty_case(draft, &draft->atoms.at[i]);
  // That one call is empty may show that an earlier one is.
  for (bool again = has_candidate; again;) {
    Solver *solver = solver_for_draft(draft, beside);
    solver_assume(solver, pure_all(draft->arena, draft->facts.at, draft->facts.len));
    const Region spare = beside->atom_count + draft->atoms.len;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < draft->atoms.len; i++) {
      const Atom atom = draft->atoms.at[i];
      if (!has_empty_case(draft, &atom) ||
          may_have_atoms(draft, solver, &atom, beside->atom_count + i, spare)) {
        draft->atoms.at[kept++] = atom;
        continue;
      }
      const Pure *condition = emptiness_condition(draft, &atom);
      solver_assume(solver, condition);
      draft_add_facts(draft, condition);
    }
    if (kept < draft->atoms.len && solver_refuted(solver))
      draft_add_facts(draft, pure_bool(false));
    again = kept > 0 && kept < draft->atoms.len;
    draft->atoms.len = kept;
  }
}

static void assume_facts(Solver *solver, const Pure *const *facts, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    solver_assume(solver, facts[i]);
}

// Sets the implied facts to `true`. Halving tests each against all others in n log n assumptions.
static void clear_implied(Solver *solver, const Pure **facts, uint32_t count) {
  if (count == 1) {
    facts[0] = solver_proves(solver, facts[0]) ? pure_bool(true) : facts[0];
    return;
  }
  const uint32_t half = count / 2;
  const SolverMark mark = solver_mark(solver);
  assume_facts(solver, facts, half);
  clear_implied(solver, facts + half, count - half);
  solver_undo(solver, mark);
  assume_facts(solver, facts + half, count - half);
  clear_implied(solver, facts, half);
  solver_undo(solver, mark);
}

void draft_drop_implied(Draft *draft, const Heap *beside) {
  const PureVec facts = draft->facts;
  if (facts.len == 0)
    return;
  clear_implied(solver_for_draft(draft, beside), facts.at, facts.len);
  draft->facts = (PureVec){0};
  for (uint32_t i = 0; i < facts.len; i++)
    draft_add_facts(draft, facts.at[i]);
}
