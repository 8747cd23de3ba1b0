#include "synthesis/guess/conjecture.h"

#include "synthesis/guess/canonical.h"
#include "synthesis/guess/keys.h"
#include "synthesis/guess/points.h"
#include "synthesis/guess/precondition.h"

static bool mentions_any(const Pure *pure, const VarVec *vars) {
  for (uint32_t i = 0; i < vars->len; i++)
    if (pure_mentions(pure, vars->at[i]))
      return true;
  return false;
}

// Appends the candidates about the outputs that are new, and that the samples bear out.
static void add_confirmed(Evidence *evidence, const Precondition *precondition,
                          const PureVec *candidates, PureVec *facts) {
  const Entailment *template = &evidence->template->entailment;
  Solver *solver = evidence->solver;
  const SolverMark mark = solver_mark(solver);
  const Pure *known = pure_and(
      evidence->arena, invariants_of(evidence, template->left.atoms, template->left.atom_count),
      invariants_of(evidence, template->right->atoms, template->right->atom_count));
  known = pure_and(evidence->arena, known, precondition_formula(evidence->arena, precondition));
  for (uint32_t i = 0; i < candidates->len; i++) {
    const Pure *candidate = candidates->at[i];
    if (!mentions_any(candidate, &precondition->outputs))
      continue;
    solver_assume(solver, known);
    for (uint32_t j = 0; j < facts->len; j++)
      solver_assume(solver, facts->at[j]);
    const bool implied = solver_proves(solver, candidate);
    solver_undo(solver, mark);
    if (!implied && evidence_confirms(evidence, &precondition->conditions, candidate))
      VEC_PUSH(evidence->arena, *facts, candidate);
  }
}

// The size of the largest samples but one. A bound from those alone that the largest samples keep
// is not just an effect of their size.
static uint32_t second_size(const PointVec *points) {
  uint32_t largest = 0, second = 0;
  for (uint32_t i = 0; i < points->len; i++)
    largest = points->at[i].size > largest ? points->at[i].size : largest;
  for (uint32_t i = 0; i < points->len; i++)
    if (points->at[i].size < largest && points->at[i].size > second)
      second = points->at[i].size;
  return second;
}

// An equation of the small samples may go on as a bound. A limit that is only a little above 0 is
// nearly always one that larger heaps pass.
static void add_bounds(const Hull *hull, Arena *arena, PureVec *facts) {
  enum { LARGEST_ARTEFACT = 32 };
  PureVec equations = {0}, bounds = {0};
  hull_bounds(hull, arena, &bounds);
  hull_equations(hull, arena, &equations);
  for (uint32_t i = 0; i < equations.len; i++) {
    VEC_PUSH(arena, bounds, pure_ge(arena, equations.at[i]->a, term_int(0)));
    VEC_PUSH(arena, bounds, pure_ge(arena, term_int(0), equations.at[i]->a));
  }
  for (uint32_t i = 0; i < bounds.len; i++) {
    const Num slack = term_constant(bounds.at[i]->a);
    if (num_sign(slack) <= 0 ||
        (term_size(bounds.at[i]->a) == 1 && num_compare(slack, num_of(LARGEST_ARTEFACT)) > 0))
      VEC_PUSH(arena, *facts, bounds.at[i]);
  }
}

// An output may be bounded by the distance between two integers of the left side.
static void add_distances(const Evidence *evidence, const Hull *hull, const VarVec *outputs,
                          PureVec *facts) {
  Arena *arena = evidence->arena;
  const uint32_t count = evidence->left_integers;
  for (uint32_t i = 0; i < outputs->len * count * count; i++) {
    const Term distance = term_sub(arena, term_var(evidence->integers.at[i % count]),
                                   term_var(evidence->integers.at[i / count % count]));
    const Term output = term_var(outputs->at[i / count / count]);
    for (int32_t slack = -1; slack <= 0 && term_size(distance) > 0; slack++) {
      const Pure *bound = pure_ge(arena, term_add(arena, distance, term_int(slack)), output);
      if (hull_satisfies(hull, bound)) {
        VEC_PUSH(arena, *facts, bound);
        break;
      }
    }
  }
}

typedef struct Draft {
  Arena *arena;
  Heap left, right;
  uint32_t first_right; // the index of the first variable that is only on the right
} Draft;

// Solves an equation of one side for its last variable, where that leaves the left atoms simple.
static bool substitute_equation(Draft *draft, const Pure *equation, bool on_right) {
  if (equation->kind != PURE_EQ || term_sort(equation->a) != SORT_INT)
    return false;
  for (uint32_t i = term_size(equation->a); i-- > 0;) {
    const Monomial monomial = term_monomial(equation->a, i);
    if (!num_is_unit(monomial.coefficient) || heap_binds(&draft->right, monomial.var) != on_right)
      continue;
    const Term value = term_solve(draft->arena, equation->a, monomial.var);
    if (var_index(monomial.var) < draft->first_right && !term_is_immediate(value))
      continue;
    const Subst subst = {.images = &value, .first = var_index(monomial.var), .count = 1};
    const Heap binder = draft->right;
    draft->right.bound_count = 0;
    draft->left = heap_substitute(draft->arena, &draft->left, &subst);
    draft->right = heap_substitute(draft->arena, &draft->right, &subst);
    draft->right.bound = binder.bound;
    draft->right.bound_count = binder.bound_count;
    return true;
  }
  return false;
}

static Entailment assemble(const Evidence *evidence, const Precondition *precondition,
                           const PureVec *postcondition) {
  Arena *arena = evidence->arena;
  const Entailment *template = &evidence->template->entailment;
  Draft draft = {arena, template->left, *template->right, template->scope.count};
  if (evidence->left_integers < evidence->integers.len)
    draft.first_right = var_index(evidence->integers.at[evidence->left_integers]);
  Atom *atoms = arena_copy(arena, draft.left.atoms, draft.left.atom_count * sizeof *atoms);
  draft.left.atoms = atoms;
  for (uint32_t i = 0; i < precondition->conditions.len; i++) {
    const Condition *condition = &precondition->conditions.at[i];
    if (condition->formula) {
      draft.left.pure = pure_and(arena, draft.left.pure, condition->formula);
      continue;
    }
    Atom *atom = &atoms[condition->atom];
    TermVec without = {(Term *)atom->without, atom->without_count, atom->without_count};
    VEC_PUSH(arena, without, term_var(condition->location));
    atom->without = without.at;
    atom->without_count = without.len;
  }
  VarVec bound = {(Var *)draft.right.bound, draft.right.bound_count, draft.right.bound_count};
  for (uint32_t i = 0; i < precondition->outputs.len; i++)
    VEC_PUSH(arena, bound, precondition->outputs.at[i]);
  draft.right.bound = bound.at;
  draft.right.bound_count = bound.len;
  draft.right.pure = pure_all(arena, postcondition->at, postcondition->len);
  for (uint32_t i = 0; i < pure_conjunct_count(draft.left.pure);)
    i = substitute_equation(&draft, pure_conjunct(draft.left.pure, i), false) ? 0 : i + 1;
  for (uint32_t i = 0; i < pure_conjunct_count(draft.right.pure);)
    i = substitute_equation(&draft, pure_conjunct(draft.right.pure, i), true) ? 0 : i + 1;
  return canonical_entailment(arena, &draft.left, &draft.right);
}

static uint32_t count_mentions(const ConditionVec *conditions, Var var) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < conditions->len; i++)
    count += conditions->at[i].formula && pure_mentions(conditions->at[i].formula, var);
  return count;
}

// Sets each integer of a hole that has just one bound to that bound. A lemma that leaves it open
// also leaves a constraint behind at each use, and along a chain those pile up.
static bool tighten(const Evidence *evidence, const Precondition *loose, Precondition *tight) {
  *tight = *loose;
  Condition *all = tight->conditions.at =
      arena_copy(evidence->arena, loose->conditions.at, loose->conditions.len * sizeof *all);
  bool changes = false;
  for (uint32_t i = evidence->sampled_integers; i < evidence->left_integers; i++) {
    const Var var = evidence->integers.at[i];
    for (Condition *next = all; next < all + loose->conditions.len; next++)
      if (next->formula && next->formula->kind == PURE_GE && term_size(next->formula->a) == 2 &&
          pure_mentions(next->formula, var) && count_mentions(&loose->conditions, var) == 1) {
        next->formula = pure_eq(evidence->arena, next->formula->a, term_int(0));
        changes = true;
      }
  }
  return changes;
}

// `has_slack` is set if the right side cannot use the holes just as they are.
static bool guess_precondition(Evidence *evidence, Search *search, Arena *arena,
                               const Template *template, Precondition *found, bool *has_slack) {
  if (!evidence_gather(evidence, search, arena, template, true))
    return false;
  if (guess_without_outputs(evidence, found))
    return true;
  Evidence unfolded;
  if (template->holes > 0 && evidence_gather(&unfolded, search, arena, template, false) &&
      guess_without_outputs(&unfolded, found)) {
    *evidence = unfolded;
    *has_slack = true;
    return true;
  }
  return guess_with_outputs(evidence, found);
}

EntailmentVec guess_conjectures(Search *search, Arena *arena, const Template *template) {
  EntailmentVec conjectures = {0};
  Evidence evidence;
  Precondition precondition;
  bool has_slack = false;
  if (!guess_precondition(&evidence, search, arena, template, &precondition, &has_slack))
    return conjectures;
  PureVec others = {0}, postcondition = {0};
  Precondition tight;
  if (has_slack && tighten(&evidence, &precondition, &tight))
    VEC_PUSH(arena, conjectures, assemble(&evidence, &tight, &postcondition));

  if (precondition.outputs.len > 0) {
    const Pure *given = precondition_formula(arena, &precondition);
    PointVec points = spanning_points(&evidence, given);
    const PureVec equations = equations_of(&evidence, &points, NULL);
    add_confirmed(&evidence, &precondition, &equations, &postcondition);
    points = solution_points(
        &evidence, pure_and(arena, given, pure_all(arena, postcondition.at, postcondition.len)));
    const Hull *all = hull_of(&evidence, &points, NULL, UINT32_MAX);
    const Hull *smaller = hull_of(&evidence, &points, NULL, second_size(&points));
    if (all && smaller) {
      hull_congruences(all, arena, &others);
      add_bounds(smaller, arena, &others);
      add_distances(&evidence, smaller, &precondition.outputs, &others);
    }
    const VarVec keys = keys_of(search, arena, &template->entailment);
    for (uint32_t i = 0; i < keys.len; i++)
      for (uint32_t j = 0; j < precondition.outputs.len; j++)
        VEC_PUSH(arena, others,
                 pure_ne(arena, term_var(precondition.outputs.at[j]), term_var(keys.at[i])));
  }
  const PureVec only_equations = postcondition;
  add_confirmed(&evidence, &precondition, &others, &postcondition);
  VEC_PUSH(arena, conjectures, assemble(&evidence, &precondition, &only_equations));
  if (postcondition.len > only_equations.len)
    VEC_PUSH(arena, conjectures, assemble(&evidence, &precondition, &postcondition));
  return conjectures;
}
