#include "synthesis/guess/draft.h"

#include "analysis/values/domain.h"
#include "logic/property.h"
#include "synthesis/guess/canonical.h"

static void substitute(Draft *draft, const Subst *subst) {
  const Heap binder = draft->right;
  draft->right.bound_count = 0;
  draft->left = heap_substitute(draft->evidence->arena, &draft->left, subst);
  draft->right = heap_substitute(draft->evidence->arena, &draft->right, subst);
  draft->right.bound = binder.bound;
  draft->right.bound_count = binder.bound_count;
}

static void replace(Draft *draft, Var var, Term value) {
  substitute(draft, &(Subst){.images = &value, .first = var_index(var), .count = 1});
}

static void bind(Arena *arena, Heap *heap, const VarVec *vars) {
  VarVec bound = {(Var *)heap->bound, heap->bound_count, heap->bound_count};
  for (uint32_t i = 0; i < vars->len; i++)
    VEC_PUSH(arena, bound, vars->at[i]);
  heap->bound = bound.at;
  heap->bound_count = bound.len;
}

static void add_conditions(Arena *arena, Heap *left, const ConditionVec *conditions) {
  Atom *atoms = arena_copy(arena, left->atoms, left->atom_count * sizeof *atoms);
  left->atoms = atoms;
  for (uint32_t i = 0; i < conditions->len; i++) {
    const Condition *condition = &conditions->at[i];
    if (condition->formula) {
      left->pure = pure_and(arena, left->pure, condition->formula);
      continue;
    }
    Atom *atom = &atoms[condition->atom];
    TermVec without = {(Term *)atom->without, atom->without_count, atom->without_count};
    VEC_PUSH(arena, without, term_var(condition->location));
    atom->without = without.at;
    atom->without_count = without.len;
  }
}

Draft draft_of(Evidence *evidence, const Precondition *precondition, const PureVec *consequent) {
  Arena *arena = evidence->arena;
  const Contents *contents = &evidence->contents;
  const Entailment *template = &evidence->template->entailment;
  Draft draft = {evidence, template->left, *template->right};
  add_conditions(arena, &draft.left, &precondition->conditions);
  bind(arena, &draft.right, &precondition->outputs);
  bind(arena, &draft.right, &contents->outputs);
  draft.left.pure = sizes_restated(arena, &contents->left_sizes, draft.left.pure);
  SizeVec sizes = {contents->left_sizes.at, contents->left_sizes.len, contents->left_sizes.len};
  for (uint32_t i = 0; i < contents->output_sizes.len; i++)
    VEC_PUSH(arena, sizes, contents->output_sizes.at[i]);
  draft.right.pure =
      pure_and(arena, template->right->pure,
               sizes_restated(arena, &sizes, pure_all(arena, consequent->at, consequent->len)));
  if (contents->definitions.count > 0)
    substitute(&draft, &contents->definitions);
  return draft;
}

static bool is_on_left(const Draft *draft, Var var) {
  for (uint32_t i = 0; i < draft->left.atom_count; i++)
    if (atom_mentions(&draft->left.atoms[i], var))
      return true;
  return false;
}

// The sequence of the left side that the equation cuts into two or more outputs, or VAR_NONE.
static Var cut_sequence(const Draft *draft, const Pure *equation) {
  if (!pure_equates_collections(equation) ||
      sort_container(term_sort(equation->a)) != CONTAINER_SEQUENCE)
    return VAR_NONE;
  const bool first = term_as_var(equation->a) != VAR_NONE;
  const Term whole = first ? equation->a : equation->b, sum = first ? equation->b : equation->a;
  uint32_t pieces = 0;
  for (uint32_t i = 0; i < term_size(sum); i++)
    pieces += vars_contain(&draft->evidence->contents.outputs, term_monomial(sum, i).var);
  return pieces > 1 && is_on_left(draft, term_as_var(whole)) ? term_as_var(whole) : VAR_NONE;
}

static bool is_bound(void *heap, Var var) {
  return heap_binds(heap, var);
}

// Whether the caller says where to cut, by an integer that is not one of the elements.
static bool has_index(const Draft *draft, const VarVec *pieces) {
  const Evidence *evidence = draft->evidence;
  for (uint32_t i = evidence->left_integers; i < evidence->integers.len; i++) {
    const Var var = evidence->integers.at[i];
    if (heap_mentions(&draft->right, var) && !heap_binds(&draft->right, var) &&
        !vars_contain(pieces, var))
      return true;
  }
  return false;
}

bool state_for_all_pieces(Draft *draft) {
  Arena *arena = draft->evidence->arena;
  const Pure *consequent = draft->right.pure;
  VarVec pieces = {0}, bound = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(consequent); i++) {
    const Pure *equation = pure_conjunct(consequent, i);
    const Var whole = cut_sequence(draft, equation);
    if (whole == VAR_NONE)
      continue;
    const Term sum = collection_solve(arena, equation, whole);
    term_collect_vars(arena, sum, &pieces);
    replace(draft, whole, sum);
  }
  if (pieces.len == 0 || has_index(draft, &pieces))
    return false;
  for (uint32_t i = 0; i < draft->right.bound_count; i++)
    if (!vars_contain(&pieces, draft->right.bound[i]))
      VEC_PUSH(arena, bound, draft->right.bound[i]);
  draft->right.bound = bound.at;
  draft->right.bound_count = bound.len;
  // Pieces of sequences that run side by side must be equally long.
  const Pure *needed = invariants_of(draft->evidence, draft->right.atoms, draft->right.atom_count);
  for (uint32_t i = 0; i < pure_conjunct_count(needed); i++) {
    const Pure *fact = pure_conjunct(needed, i);
    if (mentions_collection(fact) && !pure_some_var(fact, is_bound, &draft->right))
      draft->left.pure = pure_and(arena, draft->left.pure, fact);
  }
  return true;
}

// Solves an equation of one side for its last variable, where that leaves the left atoms simple.
static bool substitute_equation(Draft *draft, const Pure *equation, bool on_right) {
  if (equation->kind != PURE_EQ)
    return false;
  const Heap *left = &draft->evidence->template->entailment.left;
  for (uint32_t i = term_size(equation->a); i-- > 0;) {
    const Var var = term_monomial(equation->a, i).var;
    const Term value = value_solve(draft->evidence->arena, equation, var);
    if (term_is_none(value) || heap_binds(&draft->right, var) != on_right ||
        (!term_is_immediate(value) && heap_mentions(left, var)))
      continue;
    replace(draft, var, value);
    return true;
  }
  return false;
}

// Drops what the precondition says of collections that the left atoms imply.
static void drop_invariants(Draft *draft) {
  Evidence *evidence = draft->evidence;
  const Pure *all = draft->left.pure;
  const SolverMark mark = solver_mark(evidence->solver);
  solver_assume(evidence->solver,
                invariants_of(evidence, draft->left.atoms, draft->left.atom_count));
  draft->left.pure = pure_bool(true);
  for (uint32_t i = 0; i < pure_conjunct_count(all); i++) {
    const Pure *fact = pure_conjunct(all, i);
    if (!mentions_collection(fact) || !solver_proves(evidence->solver, fact))
      draft->left.pure = pure_and(evidence->arena, draft->left.pure, fact);
  }
  solver_undo(evidence->solver, mark);
}

Entailment draft_statement(Draft *draft) {
  for (uint32_t i = 0; i < pure_conjunct_count(draft->left.pure);)
    i = substitute_equation(draft, pure_conjunct(draft->left.pure, i), false) ? 0 : i + 1;
  for (uint32_t i = 0; i < pure_conjunct_count(draft->right.pure);)
    i = substitute_equation(draft, pure_conjunct(draft->right.pure, i), true) ? 0 : i + 1;
  if (mentions_collection(draft->left.pure))
    drop_invariants(draft);
  return canonical_entailment(draft->evidence->arena, &draft->left, &draft->right);
}
