#include "search/search.h"

#include "analysis/values/domain.h"
#include "search/cases.h"
#include "search/chains.h"
#include "search/excerpt.h"
#include "search/generalise.h"
#include "search/limits.h"

uint32_t search_power(const Search *search) {
  const uint32_t nesting = DEEPEST_NESTING + search->round / 2;
  if (search->open.len >= nesting)
    return 1;
  return 1 + (nesting - search->open.len) + 2 * search->round;
}

uint64_t search_keep_back(Search *search, uint32_t divisor) {
  const uint64_t limit = search->limit;
  if (!search_is_spent(search))
    search->limit -= (limit - search_clock(search)) / divisor;
  return limit;
}

uint64_t search_lend(Search *search, uint32_t divisor) {
  const uint64_t limit = search->limit;
  if (!search_is_spent(search))
    search->limit = search_clock(search) + (limit - search_clock(search)) / divisor;
  return limit;
}

static bool accept(Search *search, Theorem *theorem, const Derivation *derivation) {
  const double start = budget_now();
  const bool accepted = derivation && theorem_accept(theorem, derivation, NULL);
  search->kernel_seconds += budget_now() - start;
  return accepted;
}

static Theorem *state_part(Search *search, Arena *arena, const Query *query, uint32_t part,
                           bool outlives_query) {
  Entailment statement = query_part(query, part);
  if (outlives_query)
    statement = entailment_copy(arena, &statement);
  Theorem *theorem = theorem_state(arena, search->theory, &statement);
  if (!theorem)
    budget_halt(arena->budget, HALT_INTERNAL);
  return theorem;
}

// Tries induction on each recursive call of the antecedent, the anchor first.
static const Derivation *find_derivation(Search *search, Arena *work, Arena *proof,
                                         const Theorem *theorem, uint32_t anchor) {
  const Heap *left = &theorem_statement(theorem)->left;
  const uint32_t first = anchor == NO_ATOM ? 0 : anchor;
  bool tried = false;
  for (uint32_t i = 0; i < left->atom_count; i++) {
    const uint32_t atom = (first + i) % left->atom_count;
    if (left->atoms[atom].is_cell ||
        (atom != anchor && analysis_profile(search->analysis, left->atoms[atom].symbol)->bounded))
      continue;
    const uint64_t limit = i + 1 < left->atom_count ? search_keep_back(search, 3) : search->limit;
    const Derivation *derivation = prove_by_cases(branch_new(search, work, proof, theorem), atom);
    search->limit = limit;
    arena_clear(work);
    if (derivation)
      return derivation;
    tried = true;
  }
  return tried ? NULL : prove_by_cases(branch_new(search, work, proof, theorem), NO_ATOM);
}

// Whether the statement is small, and has a call to do induction on.
static bool suits_induction(Search *search, const Entailment *statement) {
  bool has_call = false;
  for (const Atom *atom = statement->left.atoms;
       atom < statement->left.atoms + statement->left.atom_count; atom++)
    has_call |= !atom->is_cell && !analysis_profile(search->analysis, atom->symbol)->bounded;
  for (uint32_t i = 0; i < statement->right_count; i++)
    if (statement->right[i].open || statement->right[i].atom_count > LARGEST_GENERALISED)
      return false;
  return has_call && statement->left.atom_count <= LARGEST_GENERALISED;
}

// A call with just one case hides the calls that induction could be on.
static Entailment without_wrappers(Branch *branch) {
  Sequent *sequent = branch->sequent;
  bool unfolded = false;
  for (Region region = 0; region < sequent->left.len && sequent->left.len <= LARGEST_GENERALISED;
       region++) {
    const Atom *atom = branch_atom(branch, region);
    if (!atom->is_cell && search_predicate(branch->search, atom->symbol)->case_count == 1 &&
        !analysis_profile(branch->search->analysis, atom->symbol)->recursive &&
        !analysis_profile(branch->search->analysis, atom->symbol)->bounded)
      unfolded |= !sequent_apply(sequent, &(Step){RULE_UNFOLD_LEFT, .left = region}, 0);
  }
  Entailment goal = *theorem_statement(sequent->theorem);
  if (unfolded) {
    goal.left = excerpt_left(branch);
    goal.scope = excerpt_scope(branch);
  }
  return entailment_copy(branch->arena, &goal);
}

static bool prove_generalised(Branch *branch) {
  Search *search = branch->search;
  if (!suits_induction(search, theorem_statement(branch->sequent->theorem)))
    return false;
  const SequentMark mark = sequent_mark(branch->sequent);
  const Entailment goal = without_wrappers(branch);
  branch_undo(branch, &mark);
  return search_prove_lemma(search,
                            &(Conjecture){generalise(search, branch->arena, &goal), SOURCE_SUBGOAL,
                                          NO_ATOM, .may_synthesize = search->round > 0});
}

static const Derivation *prove_shortened(Branch *branch) {
  const Derivation *root = NULL, **slot = &root;
  if (branch->sequent->sides.left_count <= LARGEST_GENERALISED || !shorten_chains(branch, &slot))
    return NULL;
  return (*slot = prove_by_cases(branch, NO_ATOM)) ? root : NULL;
}

static const Derivation *derive(Branch *branch, Reach reach) {
  switch (reach) {
  case REACH_DIRECT:
  case REACH_LEMMAS:
    return prove_directly(branch, reach == REACH_LEMMAS);
  case REACH_GENERALISED:
    if (!prove_generalised(branch))
      return prove_shortened(branch);
    break;
  case REACH_UNAIDED:
    branch->is_unaided = true;
    branch->depth_limit--;
    break;
  case REACH_SPLIT_FIRST:
  case REACH_FULL:
    break;
  }
  return prove_by_cases(branch, NO_ATOM);
}

const Theorem *search_prove_query(Search *search, Arena *home, const Query *query, uint32_t part,
                                  Reach reach) {
  Arena *proof = arena_child(home), *work = arena_child(search->arena);
  Theorem *theorem = state_part(search, proof, query, part, home != search->arena);
  Branch *branch = branch_new(search, work, proof, theorem);
  branch->query = query;
  search->reach = reach;
  const Entailment statement = query_part(query, part);
  setbacks_note_query(&search->setbacks, &statement);
  search->setbacks.wants_case = reach == REACH_FULL;
  const Derivation *derivation = derive(branch, reach);
  arena_clear(work);
  const bool holds = accept(search, theorem, derivation) && theorem_holds(work, theorem, NULL);
  arena_clear(work);
  if (holds) {
    search->setbacks = (Setbacks){0};
    return theorem;
  }
  arena_clear(proof);
  return NULL;
}

static const Derivation *copy_derivation(Arena *arena, const Derivation *root) {
  VEC(const Derivation **) slots = {0};
  VEC_PUSH(arena, slots, &root);
  while (slots.len > 0) {
    const Derivation **slot = slots.at[--slots.len], *original = *slot;
    Derivation *copy = derivation_new(arena, &original->step, original->premise_count);
    for (uint32_t i = 0; i < original->premise_count; i++) {
      copy->premises[i] = original->premises[i];
      VEC_PUSH(arena, slots, &copy->premises[i]);
    }
    *slot = copy;
  }
  return root;
}

const Theorem *search_accept_part(Search *search, Arena *home, const Query *query, uint32_t part,
                                  const Derivation *derivation) {
  const bool outlives_query = home != search->arena;
  Theorem *theorem = state_part(search, home, query, part, outlives_query);
  return accept(search, theorem, outlives_query ? copy_derivation(home, derivation) : derivation)
             ? theorem
             : NULL;
}

bool derivation_has_rule(Arena *arena, const Derivation *root, uint32_t rules) {
  VEC(const Derivation *) pending = {0};
  VEC_PUSH(arena, pending, root);
  while (pending.len > 0) {
    const Derivation *node = pending.at[--pending.len];
    if (rules >> node->step.rule & 1)
      return true;
    for (uint32_t i = 0; i < node->premise_count; i++)
      VEC_PUSH(arena, pending, node->premises[i]);
  }
  return false;
}

static bool is_evident(Search *search, Arena *work, const Theorem *theorem) {
  Branch *branch = branch_new(search, work, work, theorem);
  branch->is_unaided = true;
  const bool evident = prove_directly(branch, false);
  arena_clear(work);
  return evident;
}

static bool rests_on(Arena *arena, const Theorem *theorem, const Theorem *failed) {
  TheoremVec all = {0};
  VEC_PUSH(arena, all, theorem);
  for (uint32_t i = 0; i < all.len; i++) {
    const TheoremVec *uses = theorem_uses(all.at[i]);
    for (uint32_t j = 0; j < uses->len; j++) {
      if (uses->at[j] == failed)
        return true;
      uint32_t k = 0;
      while (k < all.len && all.at[k] != uses->at[j])
        k++;
      if (k == all.len)
        VEC_PUSH(arena, all, uses->at[j]);
    }
  }
  return false;
}

// Drops the lemmas from `first` on that took the failed theorem as a hypothesis.
static void withdraw(Library *library, Arena *work, uint32_t first, const Theorem *failed) {
  uint32_t kept = first;
  for (uint32_t i = first; i < library->lemmas.len; i++)
    if (!rests_on(work, library->lemmas.at[i].theorem, failed))
      library->lemmas.at[kept++] = library->lemmas.at[i];
  library->lemmas.len = kept;
}

void library_shelve(Library *library) {
  while (library->lemmas.len > library->inherited) {
    VEC_PUSH(library->arena, library->shelved, VEC_LAST(library->lemmas));
    library->lemmas.len--;
  }
}

const Lemma *library_find(const Library *library, const Theorem *theorem) {
  for (uint32_t i = 0; i < library->lemmas.len; i++)
    if (library->lemmas.at[i].theorem == theorem)
      return &library->lemmas.at[i];
  for (uint32_t i = 0; i < library->shelved.len; i++)
    if (library->shelved.at[i].theorem == theorem)
      return &library->shelved.at[i];
  return NULL;
}

bool library_states(const Library *library, const Entailment *statement) {
  for (uint32_t i = 0; i < library->lemmas.len + library->shelved.len; i++) {
    const Lemma *lemma = i < library->lemmas.len ? &library->lemmas.at[i]
                                                 : &library->shelved.at[i - library->lemmas.len];
    if (entailment_equal(theorem_statement(lemma->theorem), statement))
      return true;
  }
  return false;
}

static bool take_from_shelf(Library *library, const Entailment *statement) {
  for (uint32_t i = 0; i < library->shelved.len; i++)
    if (entailment_equal(theorem_statement(library->shelved.at[i].theorem), statement)) {
      VEC_PUSH(library->arena, library->lemmas, library->shelved.at[i]);
      library->shelved.at[i] = library->shelved.at[--library->shelved.len];
      return true;
    }
  return false;
}

bool search_knows(const Search *search, const Entailment *statement) {
  for (uint32_t i = 0; i < search->open.len; i++)
    if (entailment_equal(theorem_statement(search->open.at[i]), statement))
      return true;
  for (uint32_t i = 0; i < search->library->lemmas.len; i++)
    if (entailment_equal(theorem_statement(search->library->lemmas.at[i].theorem), statement))
      return true;
  return false;
}

bool search_prove_lemma(Search *search, const Conjecture *conjecture) {
  Library *library = search->library;
  if (search_is_spent(search) || search_knows(search, &conjecture->statement))
    return false;
  if (take_from_shelf(library, &conjecture->statement))
    return true;
  Arena *proof = arena_child(library->arena), *work = arena_child(search->arena);
  const Entailment statement = entailment_copy(proof, &conjecture->statement);
  Theorem *theorem = theorem_state(proof, search->theory, &statement);
  if (!theorem) {
    arena_clear(proof);
    return false;
  }
  const uint64_t limit = search->limit, ticks = search_clock(search);
  const uint64_t share = effort_in_round(LEMMA_EFFORT, search->round) >> search->open.len;
  const bool no_synthesis = search->no_synthesis;
  const uint32_t lemma_count = library->lemmas.len;
  search->conjectures++;
  const uint64_t left = limit > ticks ? limit - ticks : 0;
  const uint64_t most =
      search->reach == REACH_SPLIT_FIRST && search->open.len == 0 ? left / SPLIT_FIRST_SHARE : left;
  search->limit = ticks + (share < most ? share : most);
  search->no_synthesis |= !conjecture->may_synthesize;
  VEC_PUSH(search->arena, search->open, theorem);
  const bool is_needless = conjecture->may_be_evident && is_evident(search, work, theorem);
  const Derivation *derivation =
      is_needless ? NULL : find_derivation(search, work, proof, theorem, conjecture->anchor);
  search->open.len--;
  search->no_synthesis = no_synthesis;
  search->limit = limit;

  // An inner induction counts too: its lemma was added during this proof.
  const bool inducts =
      derivation && (!conjecture->must_induct || library->lemmas.len > lemma_count ||
                     derivation_has_rule(work, derivation,
                                         1U << RULE_HYPOTHESIS_LEFT | 1U << RULE_HYPOTHESIS_RIGHT));
  const bool accepted = inducts && accept(search, theorem, derivation);
  if (accepted) {
    VEC_PUSH(library->arena, library->lemmas,
             (Lemma){theorem, conjecture->source, .anchor = conjecture->anchor});
  } else {
    if (!derivation && !is_needless)
      setbacks_note_conjecture(search, &statement);
    withdraw(library, work, lemma_count, theorem);
    arena_clear(proof);
  }
  arena_clear(work);
  return accepted;
}

bool search_refutes_with(Search *search, const Entailment *entailment, uint32_t care) {
  const Query query = {1, entailment->right_count, &entailment->left, entailment->right,
                       entailment->scope};
  const ArenaMark mark = arena_mark(search->arena);
  uint64_t effort = (uint64_t)care * REFUTATION_EFFORT;
  if (effort < CONTENTS_REFUTATION_EFFORT && scope_has_collections(&entailment->scope))
    effort = CONTENTS_REFUTATION_EFFORT;
  const bool refuted =
      finder_refute(search->finder, search->arena,
                    &(FinderTask){&query, .effort = effort_in_round(effort, search->round)});
  arena_release(search->arena, mark);
  return refuted;
}
