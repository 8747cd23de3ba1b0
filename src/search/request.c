// Turns the place where an attempt is stuck into requests for lemmas.
#include "logic/hash.h"
#include "search/asking.h"
#include "search/blocks/sweep.h"
#include "search/generalise.h"

enum { MOST_MERGED = 3, MOST_TARGETS = 4, MOST_GOAL_ATOMS = 12 };

static bool share_an_address(Branch *branch, const Atom *left, const Atom *right) {
  for (uint32_t i = 0; i < left->arity; i++)
    for (uint32_t j = 0; may_allocate(branch->search, left, i) && j < right->arity; j++)
      if (may_allocate(branch->search, right, j) && branch_is_address(branch, right->args[j]) &&
          branch_same(branch, left->args[i], right->args[j]))
        return true;
  return false;
}

static bool request_covers(Branch *branch, const Focus *focus) {
  Atom wanted = focus->atom;
  for (uint32_t i = 0; i < focus->nearby.len && !wanted.is_cell; i++) {
    const Atom *left = branch_atom(branch, focus->nearby.at[i]);
    if (left->is_cell)
      continue;
    const bool convertible =
        left->symbol != wanted.symbol && share_an_address(branch, left, &wanted);
    LemmaRequest request = request_about(
        branch, WANT_CONVERSION, branch_atoms_at(branch, &(IndexVec){&focus->nearby.at[i], 1, 1}),
        (AtomVec){&wanted, 1, 1});
    if (convertible && ask(branch->search, &request))
      return true;
    request.want = WANT_COVER;
    if (ask(branch->search, &request))
      return true;
  }
  return false;
}

static bool request_remainders(Branch *branch, const Focus *focus) {
  Atom wanted = focus->atom;
  for (uint32_t i = 0; i < focus->nearby.len; i++) {
    if (branch_atom(branch, focus->nearby.at[i])->is_cell)
      continue;
    const LemmaRequest request = request_about(
        branch, WANT_REMAINDER, branch_atoms_at(branch, &(IndexVec){&focus->nearby.at[i], 1, 1}),
        (AtomVec){&wanted, 1, 1});
    if (ask(branch->search, &request))
      return true;
  }
  return false;
}

typedef struct Merge {
  Branch *branch;
  AtomVec right;
  IndexVec calls; // the left calls nearby
  uint32_t members[MOST_MERGED];
} Merge;

static bool is_member(const Merge *merge, uint32_t count, uint32_t position) {
  for (uint32_t i = 0; i < count; i++)
    if (merge->members[i] == position)
      return true;
  return false;
}

static bool is_unknown_location(const Merge *merge, Term term) {
  return term_sort(term) == SORT_LOC && !sequent_term_is_ground(merge->branch->sequent, term);
}

static bool is_joined(const Merge *merge, uint32_t count, const Atom *atom) {
  for (uint32_t i = 0; i < count; i++)
    if (atoms_are_joined(merge->branch, atom, &merge->right.at[merge->members[i]]))
      return true;
  return false;
}

static bool is_local(const Merge *merge, uint32_t count, Term term) {
  for (uint32_t i = 0; i < merge->right.len; i++)
    if (!is_member(merge, count, i) && atom_mentions(&merge->right.at[i], term_as_var(term)))
      return false;
  return true;
}

// Asks for any way to read a call of one predicate as a call of another.
static bool request_alignment(Branch *branch, const Atom *from, const Atom *to) {
  Arena *arena = branch->sequent->scratch;
  VEC(Variable) variables = {0};
  VEC_PUSH(arena, variables, (Variable){0});
  Heap *sides = ARENA_ARRAY(arena, Heap, 2);
  Argument *arguments[2];
  for (int side = 0; side < 2; side++) {
    Atom call = side == 0 ? *from : *to;
    Term *args = ARENA_ARRAY(arena, Term, call.arity);
    arguments[side] = ARENA_ARRAY(arena, Argument, call.arity);
    for (uint32_t i = 0; i < call.arity; i++) {
      const bool is_location = term_sort(call.args[i]) == SORT_LOC;
      args[i] =
          is_location ? term_var(var_make(variables.len, SORT_LOC)) : term_nil_for(call.args[i]);
      arguments[side][i] = is_location ? ARGUMENT_LOCATION
                           : side == 0 ? ARGUMENT_ANY
                                       : ARGUMENT_KNOWN;
      VEC_PUSH(arena, variables, (Variable){.sort = SORT_LOC});
    }
    call = (Atom){false, call.symbol, call.arity, .args = args};
    sides[side] = (Heap){
        .atom_count = 1, .atoms = arena_copy(arena, &call, sizeof call), .pure = pure_bool(true)};
  }
  const Entailment goal = {sides[0], 1, &sides[1], {variables.len, variables.at}};
  return ask(branch->search, &(LemmaRequest){WANT_CONVERSION, goal, arguments[0], arguments[1]});
}

static bool request_merge(const Merge *merge, uint32_t count) {
  const Atom *first = &merge->right.at[merge->members[0]],
             *second = &merge->right.at[merge->members[1]];
  if (count == 2 && !first->is_cell && !second->is_cell && first->symbol != second->symbol &&
      (request_alignment(merge->branch, first, second) ||
       request_alignment(merge->branch, second, first)))
    return true;
  Arena *arena = merge->branch->sequent->scratch;
  AtomVec group = {0};
  for (int cells = 0; cells < 2; cells++)
    for (uint32_t i = 0; i < merge->right.len; i++)
      if (is_member(merge, count, i) && merge->right.at[i].is_cell == cells)
        VEC_PUSH(arena, group, merge->right.at[i]);
  LemmaRequest request = request_about(merge->branch, WANT_MERGE,
                                       branch_atoms_at(merge->branch, &merge->calls), group);
  Heap right = *request.goal.right;
  VarVec local = {0};
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < group.at[i].arity; j++)
      if (is_unknown_location(merge, group.at[i].args[j]) &&
          is_local(merge, count, group.at[i].args[j]))
        term_collect_vars(arena, right.atoms[i].args[j], &local);
  right.bound = local.at;
  right.bound_count = local.len;
  request.goal.right = &right;
  return local.len > 0 && ask(merge->branch->search, &request);
}

// Tries the groups of `size` atoms that extend the first `count` members through unknown locations.
static bool request_merges(Merge *merge, uint32_t count, uint32_t size) {
  if (count == size)
    return request_merge(merge, count);
  for (uint32_t i = 0; i < merge->right.len; i++) {
    if (is_member(merge, count, i) || !is_joined(merge, count, &merge->right.at[i]))
      continue;
    merge->members[count] = i;
    if (request_merges(merge, count + 1, size))
      return true;
  }
  return false;
}

static bool may_synthesize(const Search *search) {
  return search->supplier.supply && !search->no_synthesis && search_power(search) > 1;
}

bool request_for_atom(Branch *branch, const Focus *focus) {
  if (!may_synthesize(branch->search) || branch->search->supplier.only_goals)
    return false;
  if (!term_is_none(focus->extent.from))
    return request_for_block(branch, focus);
  Merge merge = {branch, branch_right_atoms(branch, RIGHT_WINDOW), .members = {focus->position}};
  for (uint32_t i = 0; i < focus->nearby.len; i++)
    if (!branch_atom(branch, focus->nearby.at[i])->is_cell && merge.calls.len < MOST_TARGETS)
      VEC_PUSH(branch->sequent->scratch, merge.calls, focus->nearby.at[i]);
  // With more atoms on the right, some left atom has to be split.
  const bool merges_first = merge.right.len > branch->sequent->sides.left_count;
  if (!merges_first && request_covers(branch, focus))
    return true;
  // Against cells alone, unfolding needs no help.
  for (uint32_t size = 2;
       merge.calls.len > 0 && focus->position < merge.right.len && size <= MOST_MERGED; size++)
    if (request_merges(&merge, 1, size))
      return true;
  if (merges_first && request_covers(branch, focus))
    return true;
  return (branch->sequent->sides.open || branch->search->round > 1) &&
         request_remainders(branch, focus);
}

static bool is_small_and_inductive(Branch *branch) {
  uint32_t atoms = branch->sequent->sides.left_count;
  for (const RightAtom *next = branch->sequent->sides.right; next && atoms <= MOST_GOAL_ATOMS;
       next = next->next)
    atoms++;
  if (atoms > MOST_GOAL_ATOMS || branch->sequent->sides.open)
    return false;
  const IndexVec left = branch_left_atoms(branch);
  bool inductive = false;
  for (uint32_t i = 0; i < left.len; i++) {
    const LeftAtom *next = &branch->sequent->left.at[left.at[i]];
    if (next->atom.is_cell ||
        analysis_profile(branch->search->analysis, next->atom.symbol)->bounded)
      continue;
    // Further unfoldings only give the same goal again, with more cells.
    if (next->origin != NO_ATOM && next->depth > 1 + (branch->search->round + 1) / 2)
      return false;
    inductive = true;
  }
  return inductive;
}

static bool prove_apart(Branch *branch, const Entailment *goal) {
  Search *search = branch->search;
  Conjecture conjecture = {generalise(search, branch->sequent->scratch, goal), SOURCE_SUBGOAL,
                           NO_ATOM, .may_synthesize = !search->no_synthesis};
  if (search_prove_lemma(search, &conjecture))
    return true;
  // The generalisation may be false, though no small model shows it.
  if (entailment_equal(&conjecture.statement, goal))
    return false;
  conjecture.statement = *goal;
  return search_prove_lemma(search, &conjecture);
}

bool request_for_goal(Branch *branch) {
  Search *search = branch->search;
  const uint32_t power = search_power(search);
  if (power == 1 || !is_small_and_inductive(branch))
    return false;
  const LemmaRequest request = request_whole_goal(branch);
  const uint64_t key = entailment_hash(0, &request.goal);
  if (*memory_of(search, key) >= power)
    return false;
  if (*memory_of(search, key) == 0) {
    const bool refuted = search_refutes(search, &request.goal);
    *memory_of(search, key) = refuted ? UINT32_MAX : 1;
    if (refuted)
      return false;
  }
  if (may_synthesize(search) && ask(search, &request))
    return true;
  // Where a general lemma can be guessed, the goal as it stands is a poor second.
  if (search->round == 0 && may_synthesize(search) && !search->supplier.only_goals)
    return false;
  *memory_of(search, key) = power;
  return prove_apart(branch, &request.goal);
}
