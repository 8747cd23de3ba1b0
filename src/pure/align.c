// Solves equations of sequences from their ends, as far as the facts compare the lengths there:
// from X + A = Y + B and size(X) >= size(Y) follows X = Y + Z for some Z, which defines X.
#include "pure/state.h"

enum { MOST_PASSES = 32 };

static bool is_at_least(Solver *solver, Term a, Term b) {
  return solver_check_as_is(solver, pure_gt(solver->formulas, b, a)) == UNSATISFIABLE;
}

// Whether an equation with this part alone on one side defines a variable that `other` lacks.
static bool is_definable(Term part, Term other) {
  const Term var = term_has_operator(part, OPERATOR_REVERSE) ? term_operand(part, 0) : part;
  return !term_is_compound(var) && !term_mentions(other, term_as_var(var));
}

// What `longer` is, if it starts with `shorter`, or with `at_back` ends with it.
static const Pure *extension(Solver *solver, Term longer, Term shorter, bool at_back) {
  Arena *arena = solver->formulas;
  const Term rest = witness_new(arena->budget, &solver->witnesses, term_sort(longer));
  return pure_eq(arena, longer,
                 collection_add(arena, at_back ? rest : shorter, at_back ? shorter : rest));
}

// A definition that follows from one end of the equation, or NULL.
static const Pure *solve_end(Solver *solver, const Pure *equation, bool at_back) {
  Arena *arena = solver->formulas;
  const Term sides[] = {equation->a, equation->b};
  Term parts[2], sizes[2];
  for (int i = 0; i < 2; i++) {
    parts[i] = collection_part(sides[i], at_back ? collection_part_count(sides[i]) - 1 : 0);
    sizes[i] = reduction_length(solver->reduction, parts[i]);
  }
  for (int i = 0; i < 2; i++) {
    if (!is_definable(parts[i], sides[1 - i]))
      continue;
    if (is_at_least(solver, term_int(0), sizes[i]))
      return pure_eq(arena, parts[i], collection_empty(term_sort(parts[i])));
  }
  for (int i = 0; i < 2; i++)
    if (is_definable(parts[i], sides[1 - i]) && is_at_least(solver, sizes[i], sizes[1 - i]))
      return is_at_least(solver, sizes[1 - i], sizes[i])
                 ? pure_eq(arena, parts[i], parts[1 - i])
                 : extension(solver, parts[i], parts[1 - i], at_back);
  return NULL;
}

static bool solve_one(Solver *solver, bool only_new) {
  const PureVec equations = reduction_equations(solver->reduction, solver->formulas, only_new);
  for (uint32_t i = 0; i < equations.len && solver->refuted == NO_FACT; i++)
    for (int at_back = 0; at_back < 2; at_back++) {
      const Pure *definition = solve_end(solver, equations.at[i], at_back);
      if (definition) {
        solver_assume(solver, definition);
        return true;
      }
    }
  return false;
}

void solver_align(Solver *solver, bool only_new) {
  solver_begin_rewrite(solver);
  for (int pass = 0; pass < MOST_PASSES && solve_one(solver, only_new); pass++)
    continue;
  solver_add_reduced(solver, reduction_expand(solver->reduction));
  solver->unaligned = false;
}
