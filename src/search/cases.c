// Splitting the left side loses nothing, so it is never undone to try another split: the first case
// that cannot be closed within this round's limits ends the round.
#include "search/cases.h"

#include "search/attempt.h"
#include "search/excerpt.h"
#include "search/moves.h"

enum { MOST_LEMMA_STEPS = 8 };
enum { DEEPEST_SPLIT = 1000 }; // bounds the recursion

// The left calls whose case is known, newest first, so that each is split on once.
typedef struct Decided {
  Region region;
  const struct Decided *next;
} Decided;

typedef struct Case {
  uint32_t depth;
  uint32_t integer_splits; // these could go on for ever, one value at a time
  uint32_t lemma_steps;
  const Decided *decided;
} Case;

static const Derivation *prove_case(Branch *branch, Case state);

static const Derivation *contradiction(Branch *branch) {
  return derivation_new(branch->proof, &(Step){.rule = RULE_FALSE_LEFT}, 0);
}

static void decide(Branch *branch, Case *state, Region region) {
  const Decided added = {region, state->decided};
  state->decided = arena_copy(branch->sequent->scratch, &added, sizeof added);
}

static const Derivation *split(Branch *branch, Case state, const Step *step) {
  Sequent *sequent = branch->sequent;
  Derivation *node = derivation_new(branch->proof, step, sequent_premise_count(sequent, step));
  if (step->rule == RULE_INVARIANT)
    decide(branch, &state, step->left);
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

// Takes a step that leaves at most one premise open, and moves the slot there; to NULL if none.
static bool narrow(Branch *branch, const Step *step, const Derivation ***slot) {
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

static Step unfolding(Branch *branch, Region region) {
  const Sequent *sequent = branch->sequent;
  const LeftAtom *left = &sequent->left.at[region];
  const bool inducts = left->depth == 0 &&
                       !analysis_shape(branch->search->analysis, left->atom.symbol)->bounded &&
                       (sequent->induction == NO_ATOM || sequent->induction == region);
  return (Step){inducts ? RULE_INDUCTION : RULE_UNFOLD_LEFT, .left = region};
}

static Step case_split(Branch *branch, Region region) {
  return (Step){RULE_INVARIANT, .left = region,
                .choice =
                    analysis_cases(branch->search->analysis, branch_atom(branch, region)->symbol)};
}

static bool case_recurses(Branch *branch, uint32_t symbol, uint32_t number) {
  Analysis *analysis = branch->search->analysis;
  const Heap *body = &search_predicate(branch->search, symbol)->cases[number];
  for (const Atom *atom = body->atoms; atom < body->atoms + body->atom_count; atom++)
    if (!atom->is_cell && analysis_shape(analysis, atom->symbol)->component ==
                              analysis_shape(analysis, symbol)->component)
      return true;
  return false;
}

// If only one case of the call is possible, says so, and unfolds it unless that would unroll it.
static bool propagate_call(Branch *branch, Case *state, Region region, const Derivation ***slot) {
  const uint32_t symbol = branch_atom(branch, region)->symbol;
  const Step unfold = {RULE_UNFOLD_LEFT, .left = region};
  if (search_predicate(branch->search, symbol)->case_count == 1 &&
      !case_recurses(branch, symbol, 0)) {
    const Step step = unfolding(branch, region);
    return narrow(branch, &step, slot);
  }
  const Step by_summary = case_split(branch, region);
  uint32_t survivor = NO_ATOM;
  if (by_summary.choice == NO_INVARIANT || count_survivors(branch, &by_summary, &survivor) > 1)
    return false;
  const bool ends = survivor != NO_ATOM && !case_recurses(branch, symbol, survivor);
  if (ends && narrow(branch, &unfold, slot))
    return true;
  decide(branch, state, region);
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

static IndexVec left_calls(Branch *branch) {
  IndexVec calls = branch_left_atoms(branch);
  uint32_t count = 0;
  for (uint32_t i = 0; i < calls.len; i++)
    if (!branch_atom(branch, calls.at[i])->is_cell)
      calls.at[count++] = calls.at[i];
  calls.len = count;
  return calls;
}

// Unit propagation over the left calls. Returns whether it took a step.
static bool propagate(Branch *branch, Case *state, const Derivation ***slot) {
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
    other.integer_splits += pure_some_var(assumption, is_integer, NULL);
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

// The left call to split when no attempt had a wish: the shallowest, and first one that is
// undecided.
static bool choose_split(Branch *branch, const Case *state, Step *step) {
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
    *step = unfolding(branch, best);
  return best != NO_ATOM;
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
  state.lemma_steps++;
  for (uint32_t i = 0; i < moves.len; i++) {
    const Step *step = &moves.at[i].step;
    if (sequent_premise_count(branch->sequent, step) > 0 && (only_closing || state.lemma_steps > 2))
      continue;
    const bool applies = !sequent_apply(branch->sequent, step, 0);
    branch_undo(branch, &mark);
    const Derivation *derivation = applies ? split(branch, state, step) : NULL;
    if (derivation)
      return derivation;
  }
  return NULL;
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

// Attempts follow only the equalities that are facts by themselves. Returns a disjunct to split on,
// if a disjunction may hide one.
static const Pure *hidden_alias(Branch *branch) {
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
  return NULL;
}

static bool has_plain_consequent(const Branch *branch) {
  const Entailment *statement = theorem_statement(branch->sequent->theorem);
  return statement->right_count == 1 && statement->right->pure->kind == PURE_TRUE;
}

// A case of the query that cannot be closed is where a counter-model is most likely.
static void give_up(Branch *branch) {
  enum { HINT_EFFORT = 20000 };
  Search *search = branch->search;
  if (!branch->query || branch->is_unaided || search->refutation)
    return;
  const Heap hint = excerpt_left(branch);
  const Scope scope = excerpt_scope(branch);
  search->refutation =
      finder_refute(search->finder, search->arena,
                    &(FinderTask){branch->query, HINT_EFFORT, &hint, &scope, .shrink = true});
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
  const uint32_t round = branch->search->round;
  const bool may_assume = state->integer_splits < 2 + 2 * round;
  Findings found = {0};
  const Help most = branch->is_unaided || left_calls(branch).len == 0 ? HELP_NONE : HELP_GOALS;
  for (Help help = HELP_NONE; help <= most; help++) {
    found = help == HELP_NONE && plain ? *plain : attempt(branch, help, false);
    if (!found.derivation && !found.wish_is_sure && found.could_assume && may_assume) {
      const Findings assuming = attempt(branch, help, true);
      if (assuming.derivation || assuming.wish != NO_ATOM)
        found = assuming;
    }
    if (found.derivation || found.wish_is_sure)
      break;
  }
  return found;
}

static const Derivation *prove_settled_case(Branch *branch, Case state, const Findings *plain) {
  const Derivation *derivation = apply_on_the_left(branch, state, true);
  if (derivation)
    return derivation;
  const Pure *alias = hidden_alias(branch);
  if (alias && state.depth < DEEPEST_SPLIT)
    return split(branch, state, &(Step){RULE_CASES, .condition = alias});
  const Findings found = attempt_all(branch, &state, plain);
  if (found.derivation)
    return discharge(branch, state, &found);
  if (!has_plain_consequent(branch) || branch->search->round > 0)
    derivation = apply_on_the_left(branch, state, false);
  if (derivation || search_is_spent(branch->search))
    return derivation;
  Step step = {0};
  if (found.wish != NO_ATOM)
    step = unfolding(branch, found.wish);
  if (state.depth < DEEPEST_SPLIT && (found.wish != NO_ATOM || choose_split(branch, &state, &step)))
    return split(branch, state, &step);
  give_up(branch);
  return NULL;
}

// May leave the sequent changed.
static const Derivation *prove_case(Branch *branch, Case state) {
  if (solver_refuted(branch->sequent->solver))
    return contradiction(branch);
  if (search_is_spent(branch->search) || branch->search->refutation)
    return NULL;
  const Findings plain = attempt(branch, HELP_NONE, false);
  const Derivation *root = plain.derivation, **slot = &root;
  if (root)
    return root;
  const bool moved = propagate(branch, &state, &slot);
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

const Derivation *prove_at_a_glance(Branch *branch, bool asks) {
  if (solver_refuted(branch->sequent->solver))
    return contradiction(branch);
  return attempt(branch, asks ? HELP_ATOMS : HELP_NONE, false).derivation;
}
