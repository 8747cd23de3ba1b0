#include "search/forward.h"

#include "search/attempt/moves.h"
#include "search/cases.h"
#include "search/collections/witnesses.h"
#include "search/excerpt.h"
#include "search/generalise.h"
#include "search/limits.h"

// The one bound or disequality that keeps the move from applying, if it may hold.
static const Pure *missing_condition(Branch *branch, const Move *move) {
  Solver *solver = branch->sequent->solver;
  const Pure *missing = NULL;
  for (uint32_t i = 0; i < pure_conjunct_count(move->needs); i++) {
    const Pure *need = pure_conjunct(move->needs, i);
    if (solver_proves(solver, need))
      continue;
    if (missing || (need->kind != PURE_GE && need->kind != PURE_NE) || !solver_admits(solver, need))
      return NULL;
    missing = need;
  }
  return missing;
}

// Which atom a disjunctive theorem is for may depend on a comparison, as in a search tree.
static const Derivation *split_on_missing_condition(Branch *branch, Case state,
                                                    const MoveVec *moves) {
  if (!may_split_integers(branch, &state))
    return NULL;
  state.integer_splits++;
  for (uint32_t i = 0; i < moves->len; i++) {
    if (sequent_premise_count(branch->sequent, &moves->at[i].step) < 2)
      continue;
    const Pure *missing = missing_condition(branch, &moves->at[i]);
    if (missing)
      return prove_premises(branch, state, &(Step){RULE_CASES, .condition = missing});
  }
  return NULL;
}

const Derivation *apply_on_the_left(Branch *branch, Case state, bool only_closing) {
  const Library *library = branch->search->library;
  MoveVec moves = {0};
  add_hypotheses(branch, NULL, &moves);
  for (const Lemma *lemma = library->lemmas.at;
       lemma && lemma < library->lemmas.at + library->lemmas.len; lemma++)
    if (theorem_statement(lemma->theorem)->right_count != 1 || lemma->source == SOURCE_USER)
      add_applications(branch, NULL, lemma, false, &moves);
  const SequentMark mark = sequent_mark(branch->sequent);
  Case applied = state;
  applied.lemma_steps++;
  for (uint32_t i = 0; i < moves.len; i++) {
    const Step *step = &moves.at[i].step;
    if (sequent_premise_count(branch->sequent, step) > 0 &&
        (only_closing || applied.lemma_steps > MOST_FORWARD_STEPS))
      continue;
    const bool applies = !sequent_apply(branch->sequent, step, 0);
    branch_undo(branch, &mark);
    const Derivation *derivation = applies ? prove_premises(branch, applied, step) : NULL;
    if (derivation)
      return derivation;
  }
  return only_closing ? NULL : split_on_missing_condition(branch, state, &moves);
}

// Whether some lemma may apply where no attempt would use it: a stated one, or a disjunctive one.
static bool has_forward_lemma(const Library *library) {
  for (uint32_t i = library->inherited; i < library->lemmas.len; i++)
    if (theorem_statement(library->lemmas.at[i].theorem)->right_count > 1)
      return true;
  return library->inherited > 0 && library->lemmas.at[0].source == SOURCE_USER;
}

const Derivation *apply_before_asking(Branch *branch, Case state) {
  if (!has_forward_lemma(branch->search->library) &&
      (branch->sequent->induction == NO_ATOM ||
       theorem_statement(branch->sequent->theorem)->right_count < 2))
    return NULL;
  const uint64_t limit = search_lend(branch->search, FORWARD_SHARE);
  const bool was_unaided = branch->is_unaided;
  branch->is_unaided = true;
  const Derivation *derivation = apply_on_the_left(branch, state, false);
  branch->is_unaided = was_unaided;
  branch->search->limit = limit;
  return derivation;
}

// Whether the theorem under proof takes one call apart into several atoms, in just one way.
static bool takes_apart(const Branch *branch) {
  const Entailment *statement = theorem_statement(branch->sequent->theorem);
  if (statement->left.atom_count != 1 || statement->right_count != 1 ||
      statement->right->atom_count < 2)
    return false;
  for (uint32_t i = 1; i < statement->scope.count; i++) {
    const Var var = scope_var(&statement->scope, i);
    if (heap_mentions(statement->right, var) && !heap_binds(statement->right, var) &&
        !atom_mentions(statement->left.atoms, var))
      return false;
  }
  return true;
}

// Where the induction atom has unfolded into several calls, their pieces have to be put together.
// No right atom can be had from just one of them, so the hypothesis is first applied to them all.
static const Derivation *take_parts_apart(Branch *branch, Case state) {
  MoveVec moves = {0};
  if (takes_apart(branch))
    add_applications(branch, NULL, &(Lemma){.theorem = branch->sequent->theorem}, true, &moves);
  if (moves.len < 2)
    return NULL;
  const SequentMark mark = sequent_mark(branch->sequent);
  const Derivation *root = NULL, **slot = &root;
  for (uint32_t i = 0; i < moves.len; i++)
    take_step(branch, &moves.at[i].step, &slot);
  state.is_taken_apart = true;
  const uint64_t limit = search_keep_back(branch->search, 2);
  *slot = root ? prove_case(branch, state) : NULL;
  branch->search->limit = limit;
  branch_undo(branch, &mark);
  return *slot ? root : NULL;
}

// The first conjunct of what the move needs that does not hold, if all of them may. `true` if all
// do.
static const Pure *first_unmet(Branch *branch, const Move *move) {
  Solver *solver = branch->sequent->solver;
  for (uint32_t i = 0; i < pure_conjunct_count(move->needs); i++)
    if (!solver_proves(solver, pure_conjunct(move->needs, i)))
      return solver_admits(solver, move->needs) ? pure_conjunct(move->needs, i) : NULL;
  return pure_bool(true);
}

// Whether the variable is an integer that only the pure parts mention, such as an index or a
// weight at which to split.
static bool is_sought(const Entailment *statement, Var var) {
  if (var_sort(var) != SORT_INT || heap_binds(statement->right, var))
    return false;
  for (const Heap *heap = &statement->left; heap;
       heap = heap == statement->right ? NULL : statement->right)
    for (uint32_t i = 0; i < heap->atom_count; i++)
      if (atom_mentions(&heap->atoms[i], var))
        return false;
  return pure_mentions(statement->right->pure, var);
}

// Whether the variable says where to cut, as a length of the right side does. Its value in a part
// then comes from that atom, in an attempt.
static bool is_index(Search *search, const Entailment *statement, Var var) {
  if (var_sort(var) != SORT_INT)
    return false;
  for (uint32_t i = 0; i < statement->left.atom_count; i++)
    if (atom_mentions(&statement->left.atoms[i], var))
      return false;
  bool is_argument = false;
  const Heap *right = statement->right;
  for (const Atom *atom = right->atoms; atom < right->atoms + right->atom_count; atom++)
    for (uint32_t i = 0; i < atom->arity; i++) {
      if (atom->is_cell || !term_mentions(atom->args[i], var))
        continue;
      if (is_static(search, atom->symbol, i))
        return false;
      is_argument = true;
    }
  return is_argument;
}

// The move with the sought integer shifted, so that the bound stays as far from being met as it
// was.
static Move shifted(Branch *branch, const Move *move, Var sought, Term bound) {
  Arena *arena = branch->sequent->scratch;
  Move result = *move;
  Term *terms = arena_copy(arena, move->step.terms, move->step.term_count * sizeof *terms);
  const Subst subst = {.images = terms, .count = move->step.term_count};
  const Term change = term_sub(arena, bound, term_substitute(arena, bound, &subst));
  terms[var_index(sought)] =
      term_add_scaled(arena, term_var(sought), term_coefficient(bound, sought), change);
  result.step.terms = terms;
  result.needs = pure_substitute(arena, theorem_statement(move->step.theorem)->left.pure, &subst);
  return result;
}

// The ways to apply the hypothesis to one part, if it seeks something there: collections, which it
// names, or the place of an integer. For each part, that may have moved with the part's bounds.
static MoveVec ways_to_seek(Branch *branch) {
  const Entailment *statement = theorem_statement(branch->sequent->theorem);
  const Pure *facts = statement->left.pure;
  MoveVec plain = {0}, all = {0};
  if (statement->right_count != 1 || statement->right->atom_count < 2)
    return all;
  VarVec vars = {0}, sought = {0};
  pure_collect_vars(branch->sequent->scratch, facts, &vars);
  for (uint32_t i = 0; i < vars.len && statement->right->bound_count > 0; i++)
    if (is_sought(statement, vars.at[i]))
      VEC_PUSH(branch->sequent->scratch, sought, vars.at[i]);
  for (uint32_t i = 0; i < vars.len; i++)
    if (is_index(branch->search, statement, vars.at[i]))
      return all;
  if (sought.len > 0 || binds_a_collection(statement->right))
    add_applications(branch, NULL, &(Lemma){.theorem = branch->sequent->theorem}, true, &plain);
  for (uint32_t i = 0; i < plain.len * sought.len * pure_conjunct_count(facts); i++) {
    const Pure *bound = pure_conjunct(facts, i / plain.len / sought.len);
    const Var var = sought.at[i / plain.len % sought.len];
    if (bound->kind == PURE_GE && term_size(bound->a) > 1 &&
        num_is_unit(term_coefficient(bound->a, var)))
      VEC_PUSH(branch->sequent->scratch, all,
               shifted(branch, &plain.at[i % plain.len], var, bound->a));
  }
  for (uint32_t i = 0; i < plain.len; i++)
    VEC_PUSH(branch->sequent->scratch, all, plain.at[i]);
  return all;
}

// A hypothesis that seeks something is of use only on the left, and its atoms need not line up with
// the goal's. So it is applied to the part that has what is sought, after a split if none is known
// to.
static const Derivation *seek_in_a_part(Branch *branch, Case state) {
  const MoveVec moves = ways_to_seek(branch);
  const uint64_t limit = search_keep_back(branch->search, 4);
  const Derivation *derivation = NULL;
  const Pure *condition = NULL;
  for (uint32_t i = 0; i < moves.len && !derivation; i++) {
    const Pure *unmet = first_unmet(branch, &moves.at[i]);
    if (unmet && unmet->kind == PURE_TRUE) {
      state.is_taken_apart = true;
      derivation = prove_premises(branch, state, &moves.at[i].step);
    } else if (unmet && !condition && !mentions_region(unmet)) {
      condition = unmet;
    }
  }
  if (!state.is_taken_apart && condition && may_split_integers(branch, &state))
    derivation = prove_premises(branch, state, &(Step){RULE_CASES, .condition = condition});
  branch->search->limit = limit;
  return derivation;
}

const Derivation *apply_hypothesis_first(Branch *branch, Case state) {
  if (state.is_taken_apart || branch->sequent->induction == NO_ATOM)
    return NULL;
  const Derivation *derivation = take_parts_apart(branch, state);
  return derivation ? derivation : seek_in_a_part(branch, state);
}

const Derivation *prove_case_dead(Branch *branch) {
  Search *search = branch->search;
  if (branch->sequent->sides.left_count > LARGEST_GENERALISED || search_power(search) == 1 ||
      theorem_statement(branch->sequent->theorem)->right_count == 0)
    return NULL;
  const Entailment has_no_model = excerpt_goal(branch);
  if (search_refutes(search, &has_no_model))
    return NULL;
  const uint64_t limit = search_keep_back(search, 2);
  const Conjecture conjecture = {generalise(search, branch->sequent->scratch, &has_no_model),
                                 SOURCE_SUBGOAL, .anchor = NO_ATOM};
  const bool is_proved = search_prove_lemma(search, &conjecture);
  search->limit = limit;
  return is_proved ? apply_on_the_left(branch, (Case){0}, true) : NULL;
}
