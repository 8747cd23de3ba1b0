// Splitting the left side loses nothing, so it is never undone to try another split: the first case
// that cannot be closed within this round's limits ends the round.
#include "search/cases.h"

#include "search/attempt/attempt.h"
#include "search/blocks/separation.h"
#include "search/excerpt.h"
#include "search/forward.h"
#include "search/limits.h"
#include "search/ways.h"

const Derivation *prove_premises(Branch *branch, Case state, const Step *step) {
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
    *slot = ++state.lemma_steps <= MOST_LEMMA_STEPS ? prove_premises(branch, state, found->first)
                                                    : NULL;
  return *slot ? root : NULL;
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

// An attempt that assumes nothing, unless `plain` is its outcome, and then one that may assume.
static Findings attempt_twice(Branch *branch, const Case *state, Help help, const Findings *plain) {
  const Findings found = plain ? *plain : attempt(branch, help, ASSUME_NOTHING);
  if (found.derivation || found.blocker_is_sure || !found.could_assume ||
      !may_split_integers(branch, state))
    return found;
  const Findings assuming = attempt(branch, help, ASSUME_GENERAL);
  return assuming.derivation || assuming.blocker != NO_ATOM ? assuming : found;
}

static bool is_conclusive(const Findings *found) {
  return found->derivation || found->blocker_is_sure;
}

// Tries ever dearer means, until one closes the case or finds an unfolding that is sure to help.
// `plain` is the outcome of an attempt without help or assumptions, if that is known.
static Findings attempt_all(Branch *branch, const Case *state, const Findings *plain) {
  Findings found = attempt_twice(branch, state, HELP_NONE, plain);
  // A disjunctive hypothesis would be applied next, and forget what a special case needs.
  if (!found.derivation && may_split_integers(branch, state) &&
      branch->sequent->induction != NO_ATOM &&
      theorem_statement(branch->sequent->theorem)->right_count > 1) {
    const Findings special = attempt(branch, HELP_NONE, ASSUME_SPECIAL);
    if (special.derivation)
      return special;
  }
  if (!is_conclusive(&found))
    found.derivation = apply_before_asking(branch, *state);
  const bool splits_first =
      branch->search->reach == REACH_SPLIT_FIRST && branch->query && state->depth == 0;
  if (is_conclusive(&found) || branch->is_unaided || splits_first || left_calls(branch).len == 0)
    return found;
  if (state->depth > 0)
    found.derivation = prove_case_dead(branch);
  for (Help help = HELP_ATOMS; help <= HELP_GOALS && !is_conclusive(&found); help++)
    found = attempt_twice(branch, state, help, NULL);
  return found;
}

static const Derivation *prove_settled_case(Branch *branch, Case state, const Findings *plain) {
  const Derivation *derivation = apply_on_the_left(branch, state, true);
  if (!derivation)
    derivation = apply_hypothesis_first(branch, state);
  if (derivation)
    return derivation;
  const Pure *alias = hidden_alias(branch);
  if (alias && state.depth < DEEPEST_SPLIT)
    return prove_premises(branch, state, &(Step){RULE_CASES, .condition = alias});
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
  const Derivation *separated = NULL, **slot = &separated;
  if (branch->query && !found.blocker_is_sure && separate_blocks(branch, &slot))
    return (*slot = prove_case(branch, state)) ? separated : NULL;
  if (!has_plain_consequent(branch) || branch->search->round > 0)
    derivation = apply_on_the_left(branch, state, false);
  if (derivation || search_is_spent(branch->search))
    return derivation;
  Step step = {0};
  if (found.blocker != NO_ATOM)
    step = left_unfolding(branch, found.blocker);
  if (state.depth < DEEPEST_SPLIT &&
      (found.blocker != NO_ATOM || choose_split(branch, &state, &step)))
    return prove_premises(branch, state, &step);
  const Pure *uncovered = pure_bool(true);
  if (left_calls(branch).len == 0 && right_is_bounded(branch))
    derivation = prove_by_all_ways(branch, &uncovered);
  if (!derivation)
    give_up(branch, uncovered);
  return derivation;
}

const Derivation *prove_case(Branch *branch, Case state) {
  if (solver_refuted(branch->sequent->solver))
    return contradiction(branch);
  if (search_is_spent(branch->search) || branch->search->refutation)
    return NULL;
  const Findings plain = attempt(branch, HELP_NONE, ASSUME_NOTHING);
  const Derivation *root = plain.derivation, **slot = &root;
  if (root)
    return root;
  bool moved = propagate_cases(branch, &state, &slot);
  if (!slot)
    return root;
  moved |= name_lengths(branch, &slot);
  const SequentMark mark = sequent_mark(branch->sequent);
  *slot = prove_settled_case(branch, state, moved ? NULL : &plain);
  if (*slot)
    return root;
  branch_undo(branch, &mark);
  setbacks_note_case(branch);
  return NULL;
}

const Derivation *prove_by_cases(Branch *branch, Region atom) {
  if (atom == NO_ATOM)
    return prove_case(branch, (Case){0});
  return prove_premises(branch, (Case){0}, &(Step){RULE_INDUCTION, .left = atom});
}

const Derivation *prove_directly(Branch *branch, bool asks) {
  if (solver_refuted(branch->sequent->solver))
    return contradiction(branch);
  const Derivation *root = NULL, **slot = &root;
  Case state = {0};
  for (uint32_t unfoldings = 0; slot; unfoldings++) {
    const Findings found = attempt(branch, asks ? HELP_ATOMS : HELP_NONE, ASSUME_NOTHING);
    *slot = found.derivation;
    if (found.derivation)
      break;
    if (!branch->query || unfoldings == MOST_DIRECT_UNFOLDINGS)
      return NULL;
    bool moved = false;
    if (found.blocker_is_sure)
      moved = narrow(branch, &(Step){RULE_UNFOLD_LEFT, .left = found.blocker}, &slot);
    else if (found.could_assume && !asks) // the fact may come with a call's only possible case
      moved = propagate_cases(branch, &state, &slot);
    if (!moved)
      return NULL;
  }
  return root;
}
