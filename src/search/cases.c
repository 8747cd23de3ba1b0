// Splitting the left side loses nothing, so it is never undone to try another split: the first case
// that cannot be closed within this round's limits ends the round.
#include "search/cases.h"

#include "search/attempt.h"
#include "search/collections/witnesses.h"
#include "search/excerpt.h"
#include "search/limits.h"
#include "search/moves.h"
#include "search/splits.h"
#include "search/ways.h"

static const Derivation *prove_case(Branch *branch, Case state);

static const Derivation *split(Branch *branch, Case state, const Step *step) {
  Sequent *sequent = branch->sequent;
  Derivation *node = derivation_new(branch->proof, step, sequent_premise_count(sequent, step));
  if (step->rule == RULE_INVARIANT)
    note_decided(branch, &state, step->left);
  state.depth++;
  const SequentMark mark = sequent_mark(sequent);
  // The cases with more atoms tend to come last, and to fail first.
  for (uint32_t i = node->premise_count; i-- > 0;) {
    node->premises[i] = sequent_apply(sequent, &node->step, i) ? NULL : prove_case(branch, state);
    branch_undo(branch, &mark);
    if (!node->premises[i])
      return NULL;
  }
  return node;
}

static bool is_integer(void *context, Var var) {
  (void)context;
  return var_sort(var) == SORT_INT;
}

// Splits on each assumption in turn. Where all hold, the attempt's derivation closes the case.
static const Derivation *discharge(Branch *branch, Case state, const Findings *found) {
  Sequent *sequent = branch->sequent;
  const Derivation *root = NULL, **slot = &root;
  state.depth++;
  for (uint32_t i = 0; i < found->assumptions.len; i++) {
    const Pure *assumption = found->assumptions.at[i];
    Derivation *node =
        derivation_new(branch->proof, &(Step){RULE_CASES, .condition = assumption}, 2);
    Case other = state;
    other.integer_splits +=
        assumption->kind != PURE_EQ && pure_some_var(assumption, is_integer, NULL);
    const SequentMark mark = sequent_mark(sequent);
    node->premises[1] = sequent_apply(sequent, &node->step, 1) ? NULL : prove_case(branch, other);
    branch_undo(branch, &mark);
    if (!node->premises[1] || sequent_apply(sequent, &node->step, 0))
      return NULL;
    *slot = node;
    slot = node->premises;
  }
  *slot = found->derivation;
  if (found->first)
    *slot = ++state.lemma_steps <= MOST_LEMMA_STEPS ? split(branch, state, found->first) : NULL;
  return *slot ? root : NULL;
}

static bool may_split_integers(const Branch *branch, const Case *state) {
  return state->integer_splits < MOST_INTEGER_SPLITS + 2 * branch->search->round;
}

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
      return split(branch, state, &(Step){RULE_CASES, .condition = missing});
  }
  return NULL;
}

// A theorem that concludes `false` or a disjunction is of no use to an attempt, and applies here.
static const Derivation *apply_on_the_left(Branch *branch, Case state, bool only_closing) {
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
    const Derivation *derivation = applies ? split(branch, applied, step) : NULL;
    if (derivation)
      return derivation;
  }
  return only_closing ? NULL : split_on_missing_condition(branch, state, &moves);
}

static bool has_plain_consequent(const Branch *branch) {
  const Entailment *statement = theorem_statement(branch->sequent->theorem);
  return statement->right_count == 1 && statement->right->pure->kind == PURE_TRUE;
}

// A case of the query that cannot be closed is where a counter-model is most likely.
// `fact` narrows the case.
static void give_up(Branch *branch, const Pure *fact) {
  Search *search = branch->search;
  if (!branch->query || branch->is_unaided || search->refutation)
    return;
  Heap hint = excerpt_left(branch);
  hint.pure = pure_and(branch->sequent->scratch, hint.pure, fact);
  const Scope scope = excerpt_scope(branch);
  search->refutation =
      finder_refute(search->finder, search->arena,
                    &(FinderTask){branch->query, effort_in_round(HINT_EFFORT, search->round), &hint,
                                  &scope, .shrink = true});
}

// Of the failed cases, one with at most one unfolding is what a user can state as a lemma.
static void note_stuck(Branch *branch) {
  Search *search = branch->search;
  if (!branch->query || branch->is_unaided || search->stuck)
    return;
  for (Region region = 0; region < branch->sequent->left.len; region++)
    if (branch->sequent->left.at[region].depth > 1)
      return;
  Entailment stuck = *theorem_statement(branch->sequent->theorem);
  stuck.left = excerpt_left(branch);
  stuck.scope = excerpt_scope(branch);
  stuck = entailment_copy(search->arena, &stuck);
  search->stuck = arena_copy(search->arena, &stuck, sizeof stuck);
}

// Attempts with more and more help, until one succeeds or asks for an unfolding that is sure to
// help.
// `plain` is the outcome without help or assumptions, if that is known.
static Findings attempt_all(Branch *branch, const Case *state, const Findings *plain) {
  const bool may_assume = may_split_integers(branch, state) && state->depth < DEEPEST_SPLIT;
  Findings found = {0};
  const bool splits_first = branch->search->splits_first && branch->query && state->depth == 0;
  const bool is_helped = !branch->is_unaided && !splits_first;
  const Help most = is_helped && left_calls(branch).len > 0 ? HELP_GOALS : HELP_NONE;
  for (Help help = HELP_NONE; help <= most; help++) {
    found = help == HELP_NONE && plain ? *plain : attempt(branch, help, ASSUME_NOTHING);
    if (!found.derivation && !found.blocker_is_sure && found.could_assume && may_assume) {
      const Findings assuming = attempt(branch, help, ASSUME_GENERAL);
      if (assuming.derivation || assuming.blocker != NO_ATOM)
        found = assuming;
    }
    if (found.derivation || found.blocker_is_sure)
      break;
  }
  // A disjunctive hypothesis would be applied next, and forget what a special case needs.
  if (!found.derivation && may_assume && branch->sequent->induction != NO_ATOM &&
      theorem_statement(branch->sequent->theorem)->right_count > 1) {
    const Findings special = attempt(branch, HELP_NONE, ASSUME_SPECIAL);
    if (special.derivation)
      return special;
  }
  return found;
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
  if (!state.is_taken_apart && branch->sequent->induction != NO_ATOM && takes_apart(branch))
    add_applications(branch, NULL, &(Lemma){.theorem = branch->sequent->theorem}, true, &moves);
  if (moves.len < 2)
    return NULL;
  const SequentMark mark = sequent_mark(branch->sequent);
  const Derivation *root = NULL, **slot = &root;
  for (uint32_t i = 0; i < moves.len; i++) {
    const SequentMark before = sequent_mark(branch->sequent);
    Derivation *node = derivation_new(branch->proof, &moves.at[i].step, 1);
    if (sequent_apply(branch->sequent, &node->step, 0)) {
      branch_undo(branch, &before);
      continue;
    }
    *slot = node;
    slot = node->premises;
  }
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

// A hypothesis that finds collections is of use only on the left, and its atoms need not line up
// with the goal's. So it is applied to the part that has what is sought, before any lemma is asked
// for.
static const Derivation *find_in_a_part(Branch *branch, Case state) {
  const Entailment *statement = theorem_statement(branch->sequent->theorem);
  MoveVec moves = {0};
  if (!state.is_taken_apart && branch->sequent->induction != NO_ATOM &&
      statement->right_count == 1 && statement->right->atom_count > 1 &&
      binds_a_collection(statement->right))
    add_applications(branch, NULL, &(Lemma){.theorem = branch->sequent->theorem}, true, &moves);
  Step step = {.rule = RULE_CASES};
  for (uint32_t i = 0; i < moves.len && step.rule == RULE_CASES; i++) {
    const Pure *unmet = first_unmet(branch, &moves.at[i]);
    if (unmet && unmet->kind == PURE_TRUE)
      step = moves.at[i].step;
    else if (unmet && !step.condition && !mentions_region(unmet))
      step.condition = unmet;
  }
  if (step.rule == RULE_CASES && (!step.condition || !may_split_integers(branch, &state)))
    return NULL;
  state.is_taken_apart = step.rule != RULE_CASES;
  const uint64_t limit = search_keep_back(branch->search, 4);
  const Derivation *derivation = split(branch, state, &step);
  branch->search->limit = limit;
  return derivation;
}

static const Derivation *prove_settled_case(Branch *branch, Case state, const Findings *plain) {
  const Derivation *derivation = apply_on_the_left(branch, state, true);
  if (!derivation)
    derivation = take_parts_apart(branch, state);
  if (!derivation)
    derivation = find_in_a_part(branch, state);
  if (derivation)
    return derivation;
  const Pure *alias = hidden_alias(branch);
  if (alias && state.depth < DEEPEST_SPLIT)
    return split(branch, state, &(Step){RULE_CASES, .condition = alias});
  const SequentMark mark = sequent_mark(branch->sequent);
  Findings found = attempt_all(branch, &state, plain);
  if (found.derivation) {
    const uint64_t limit = search_keep_back(branch->search, found.first ? 2 : 16);
    derivation = discharge(branch, state, &found);
    branch->search->limit = limit;
    if (derivation || branch->is_unaided || branch->search->refutation)
      return derivation;
    // The assumptions may have made up for a lemma that says too little, or for none at all.
    const bool was_lossy = found.first;
    branch_undo(branch, &mark);
    found = attempt(branch, HELP_GOALS, ASSUME_NOTHING);
    if (found.derivation || !was_lossy)
      return found.derivation;
  }
  if (!has_plain_consequent(branch) || branch->search->round > 0)
    derivation = apply_on_the_left(branch, state, false);
  if (derivation || search_is_spent(branch->search))
    return derivation;
  Step step = {0};
  if (found.blocker != NO_ATOM)
    step = left_unfolding(branch, found.blocker);
  if (state.depth < DEEPEST_SPLIT &&
      (found.blocker != NO_ATOM || choose_split(branch, &state, &step)))
    return split(branch, state, &step);
  const Pure *uncovered = pure_bool(true);
  if (left_calls(branch).len == 0 && right_is_bounded(branch))
    derivation = prove_by_all_ways(branch, &uncovered);
  if (!derivation)
    give_up(branch, uncovered);
  return derivation;
}

// May leave the sequent changed.
static const Derivation *prove_case(Branch *branch, Case state) {
  if (solver_refuted(branch->sequent->solver))
    return contradiction(branch);
  if (search_is_spent(branch->search) || branch->search->refutation)
    return NULL;
  const Findings plain = attempt(branch, HELP_NONE, ASSUME_NOTHING);
  const Derivation *root = plain.derivation, **slot = &root;
  if (root)
    return root;
  const bool moved = propagate_cases(branch, &state, &slot);
  if (!slot)
    return root;
  const SequentMark mark = sequent_mark(branch->sequent);
  *slot = prove_settled_case(branch, state, moved ? NULL : &plain);
  if (*slot)
    return root;
  branch_undo(branch, &mark);
  note_stuck(branch);
  return NULL;
}

const Derivation *prove_by_cases(Branch *branch, Region atom) {
  if (atom == NO_ATOM)
    return prove_case(branch, (Case){0});
  return split(branch, (Case){0}, &(Step){RULE_INDUCTION, .left = atom});
}

const Derivation *prove_directly(Branch *branch, bool asks) {
  if (solver_refuted(branch->sequent->solver))
    return contradiction(branch);
  return attempt(branch, asks ? HELP_ATOMS : HELP_NONE, ASSUME_NOTHING).derivation;
}
