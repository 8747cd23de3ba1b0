// NeedLemmas.
#include "synthesis/farkas/branch.h"
#include "synthesis/farkas/goal.h"

// Whether the atoms are cells at one address, or identical calls. The solver holds the left facts.
static bool are_identical(const Bench *bench, const Atom *a, const Atom *b) {
  bool same = atom_same_symbol(a, b);
  for (uint32_t i = 0; same && i < (a->is_cell ? 1 : a->arity); i++)
    same = solver_proves(bench->solver, pure_eq(bench->arena, a->args[i], b->args[i]));
  return same;
}

static bool share_an_atom(const Bench *bench, const Heap *a, const Heap *b) {
  for (uint32_t i = 0; i < a->atom_count; i++) {
    budget_tick(bench->arena->budget, b->atom_count);
    for (uint32_t j = 0; j < b->atom_count; j++)
      if (are_identical(bench, &a->atoms[i], &b->atoms[j]))
        return true;
  }
  return false;
}

static bool unfolds_to_match(const Bench *bench, const Heap *heap, const Heap *other,
                             uint32_t var_count) {
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Atom *call = &heap->atoms[i];
    for (uint32_t j = 0;
         !call->is_cell && j < bench->definitions->predicates.at[call->symbol].case_count; j++) {
      const Heap body = unfolded_case(bench, call, j, &var_count);
      // A base case that matches says nothing of the other cases.
      if (j != least_case(bench, call->symbol) && share_an_atom(bench, &body, other))
        return true;
    }
  }
  return false;
}

static bool has_immediate_progress(const Bench *bench, const Entailment *goal) {
  return solver_refuted(bench->solver) || share_an_atom(bench, &goal->left, goal->right) ||
         unfolds_to_match(bench, &goal->left, goal->right, goal->scope.count) ||
         unfolds_to_match(bench, goal->right, &goal->left, goal->scope.count);
}

static bool applies(const Bench *bench, const Branch *branch, const Theorem *theorem) {
  Instance instance;
  return branch_match(bench, branch, theorem_statement(theorem),
                      (Placement){NO_ATOM, NO_ATOM, true}, &instance);
}

static bool has_applicable_theorem(const Bench *bench, const Branch *branch) {
  const Search *search = bench->search;
  for (uint32_t i = 0; i < search->library->lemmas.len; i++) {
    const Lemma *lemma = &search->library->lemmas.at[i];
    if (!lemma->retired && applies(bench, branch, lemma->theorem))
      return true;
  }
  for (uint32_t i = 0; i < search->open.len; i++)
    if (applies(bench, branch, search->open.at[i]))
      return true;
  return false;
}

// Whether the goal, recorded as a hypothesis, applies after one of its calls has been unfolded.
static bool is_good_hypothesis(const Bench *bench, const Entailment *goal, const Branch *root) {
  const SolverMark mark = solver_mark(bench->solver);
  bool good = false;
  for (uint32_t atom = 0; !good && atom < root->parts.len; atom++) {
    const BranchVec steps = induction_steps(bench, root, atom);
    for (uint32_t i = 0; !good && i < steps.len; i++) {
      const Branch *step = &steps.at[i];
      solver_assume(bench->solver, branch_facts(bench, step));
      Instance instance;
      for (uint32_t j = 0; !good && j < step->parts.len; j++)
        good = part_descends(&step->parts.at[j], &goal->left, atom) &&
               branch_match(bench, step, goal, (Placement){atom, j, true}, &instance);
      solver_undo(bench->solver, mark);
    }
  }
  return good;
}

Need need_lemmas(const Bench *bench, const Entailment *goal) {
  if (bench->search->no_synthesis)
    return NEED_NOT_NESTED;
  // The other conditions only save effort, which they would cost on a goal this large.
  if (goal->left.atom_count > MOST_PARTS || goal->right->atom_count > MOST_PARTS)
    return NEED_LEMMAS;
  const Branch root = branch_of(bench->arena, &goal->left, &goal->scope);
  const SolverMark mark = solver_mark(bench->solver);
  solver_assume(bench->solver, branch_facts(bench, &root));
  const Need need = has_immediate_progress(bench, goal)    ? NEED_NOT_IMMEDIATE
                    : has_applicable_theorem(bench, &root) ? NEED_NOT_APPLICABLE
                                                           : NEED_LEMMAS;
  solver_undo(bench->solver, mark);
  return need == NEED_LEMMAS && is_good_hypothesis(bench, goal, &root) ? NEED_NOT_HYPOTHESIS : need;
}
