#include "search/splits.h"

#include "search/collections/addresses.h"
#include "search/excerpt.h"
#include "search/limits.h"

const Derivation *contradiction(Branch *branch) {
  return derivation_new(branch->proof, &(Step){.rule = RULE_FALSE_LEFT}, 0);
}

void note_decided(Branch *branch, Case *state, Region region) {
  const Decided added = {region, state->decided};
  state->decided = arena_copy(branch->sequent->scratch, &added, sizeof added);
}

bool may_split_integers(const Branch *branch, const Case *state) {
  return state->depth < DEEPEST_SPLIT &&
         state->integer_splits < MOST_INTEGER_SPLITS + 2 * branch->search->round;
}

// The number of premises, up to 2, that are not contradictory, and the last of them.
static uint32_t count_survivors(Branch *branch, const Step *step, uint32_t *survivor) {
  Sequent *sequent = branch->sequent;
  const uint32_t premises = sequent_premise_count(sequent, step);
  const SequentMark mark = sequent_mark(sequent);
  uint32_t count = 0;
  for (uint32_t i = 0; i < premises && count < 2; i++) {
    if (sequent_apply(sequent, step, i) || !solver_refuted(sequent->solver)) {
      count++;
      *survivor = i;
    }
    branch_undo(branch, &mark);
  }
  return count;
}

bool narrow(Branch *branch, const Step *step, const Derivation ***slot) {
  uint32_t survivor = NO_ATOM;
  if (count_survivors(branch, step, &survivor) > 1)
    return false;
  Derivation *node =
      derivation_new(branch->proof, step, sequent_premise_count(branch->sequent, step));
  for (uint32_t i = 0; i < node->premise_count; i++)
    node->premises[i] = i == survivor ? NULL : contradiction(branch);
  **slot = node;
  *slot = survivor == NO_ATOM ? NULL : &node->premises[survivor];
  if (survivor != NO_ATOM)
    sequent_apply(branch->sequent, &node->step, survivor);
  return true;
}

Step left_unfolding(Branch *branch, Region region) {
  const Sequent *sequent = branch->sequent;
  const LeftAtom *left = &sequent->left.at[region];
  const bool inducts = left->depth == 0 &&
                       !analysis_profile(branch->search->analysis, left->atom.symbol)->bounded &&
                       (sequent->induction == NO_ATOM || sequent->induction == region);
  return (Step){inducts ? RULE_INDUCTION : RULE_UNFOLD_LEFT, .left = region};
}

static Step case_split(Branch *branch, Region region) {
  return (Step){RULE_INVARIANT, .left = region,
                .choice = analysis_case_invariant(branch->search->analysis,
                                                  branch_atom(branch, region)->symbol)};
}

// A call on a constant may have one small model, of which no linear lemma gives the size.
static bool is_unrolled(Branch *branch, Region region) {
  const Atom *call = branch_atom(branch, region);
  bool has_constant = false;
  for (uint32_t i = 0; i < call->arity; i++)
    has_constant |= term_size(call->args[i]) == 0;
  return has_constant && branch->is_unaided && branch->search->round % 2 == 1 &&
         branch->sequent->left.len < MOST_ATOMS_UNROLLED;
}

// If only one case of the call is possible, says so, and unfolds it unless that would unroll it.
static bool propagate_call(Branch *branch, Case *state, Region region, const Derivation ***slot) {
  const uint32_t symbol = branch_atom(branch, region)->symbol;
  const Step unfold = {RULE_UNFOLD_LEFT, .left = region};
  if (search_predicate(branch->search, symbol)->case_count == 1 &&
      recursive_calls(branch->search, symbol, 0) == 0) {
    const Step step = left_unfolding(branch, region);
    return narrow(branch, &step, slot);
  }
  const Step by_summary = case_split(branch, region);
  uint32_t survivor = NO_ATOM;
  if (by_summary.choice == NO_INVARIANT || count_survivors(branch, &by_summary, &survivor) > 1)
    return false;
  const bool ends = survivor != NO_ATOM && recursive_calls(branch->search, symbol, survivor) == 0;
  if ((ends || is_unrolled(branch, region)) && narrow(branch, &unfold, slot))
    return true;
  note_decided(branch, state, region);
  narrow(branch, &by_summary, slot);
  if (ends && *slot)
    narrow(branch, &unfold, slot);
  return true;
}

typedef VEC(bool) FlagVec;

static FlagVec decided_flags(Branch *branch, const Case *state) {
  FlagVec flags = {0};
  VEC_RESERVE(branch->sequent->scratch, flags, branch->sequent->left.len);
  for (const Decided *next = state->decided; next; next = next->next)
    flags.at[next->region] = true;
  return flags;
}

IndexVec left_calls(Branch *branch) {
  IndexVec calls = branch_left_atoms(branch);
  uint32_t count = 0;
  for (uint32_t i = 0; i < calls.len; i++)
    if (!branch_atom(branch, calls.at[i])->is_cell)
      calls.at[count++] = calls.at[i];
  calls.len = count;
  return calls;
}

bool propagate_cases(Branch *branch, Case *state, const Derivation ***slot) {
  bool moved = false;
  for (bool again = true; again && *slot && !search_is_spent(branch->search);) {
    const FlagVec decided = decided_flags(branch, state);
    const IndexVec calls = left_calls(branch);
    again = false;
    for (uint32_t i = 0; i < calls.len && *slot; i++)
      if (!decided.at[calls.at[i]])
        again |= propagate_call(branch, state, calls.at[i], slot);
    moved |= again;
  }
  return moved;
}

bool choose_split(Branch *branch, const Case *state, Step *step) {
  const FlagVec decided = decided_flags(branch, state);
  const IndexVec regions = left_calls(branch);
  const LeftAtom *left = branch->sequent->left.at;
  Region best = NO_ATOM;
  for (uint32_t i = 0; i < regions.len; i++) {
    const Region region = regions.at[i];
    if (!decided.at[region] && (left[region].depth == 0 || left[region].origin == NO_ATOM) &&
        regions.len > 1) {
      *step = case_split(branch, region);
      if (step->choice != NO_INVARIANT)
        return true;
    }
    if (may_unfold(branch, region) && (best == NO_ATOM || left[region].depth < left[best].depth))
      best = region;
  }
  if (best != NO_ATOM)
    *step = left_unfolding(branch, best);
  return best != NO_ATOM;
}

static bool equates_locations(const Pure *pure) {
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (equates_locations(pure->parts[i]))
      return true;
  return pure->kind == PURE_EQ && term_sort(pure->a) == SORT_LOC;
}

static bool is_fact(const Branch *branch, const Pure *pure) {
  for (const PureList *fact = branch->sequent->sides.facts; fact; fact = fact->next)
    if (pure_equal(fact->pure, pure))
      return true;
  return false;
}

const Pure *hidden_alias(Branch *branch) {
  for (const PureList *fact = branch->sequent->sides.facts; fact; fact = fact->next)
    for (uint32_t i = 0; i < pure_conjunct_count(fact->pure); i++) {
      const Pure *either = pure_conjunct(fact->pure, i), *open = NULL;
      bool settled =
          either->kind != PURE_OR || !equates_locations(either) || mentions_region(either);
      for (uint32_t j = 0; !settled && j < either->count; j++) {
        settled = is_fact(branch, either->parts[j]);
        if (!open && solver_admits(branch->sequent->solver, either->parts[j]))
          open = either->parts[j];
      }
      if (!settled && open)
        return open;
    }
  return alias_by_collection(branch);
}
