#include "search/asking.h"

#include "analysis/values/domain.h"
#include "logic/hash.h"
#include "search/excerpt.h"
#include "search/limits.h"

typedef VEC(Argument) ArgumentVec;

static uint64_t hash_arguments(uint64_t hash, const Heap *heap, const Argument *arguments) {
  for (uint32_t i = 0; i < heap->atom_count; i++)
    for (uint32_t j = 0; j < heap->atoms[i].arity; j++)
      hash = hash_mix(hash, *arguments++);
  return hash;
}

uint64_t request_hash(uint64_t hash, const LemmaRequest *request) {
  hash = entailment_hash(hash_mix(hash, request->want), &request->goal);
  hash = hash_arguments(hash, &request->goal.left, request->left);
  return hash_arguments(hash, request->goal.right, request->right);
}

uint32_t *memory_of(Search *search, uint64_t key) {
  return table_insert(&search->asked, &key, sizeof key);
}

// Templates that are wired by locations would forget where such a call lies.
static bool misplaces_a_block(const Search *search, const LemmaRequest *request) {
  const Heap *right = request->goal.right;
  for (uint32_t i = 0;
       request->want != WANT_CUT && request->want != WANT_JOIN && i < right->atom_count; i++) {
    const Layout *layout =
        right->atoms[i].is_cell
            ? NULL
            : analysis_predicate_layout(search->analysis, right->atoms[i].symbol);
    if (layout && !term_is_none(layout->length))
      return true;
  }
  return false;
}

// The cost of a guess grows steeply with the values that it relates. With many, it is more than
// that of a plain induction or a look for a counter-model, which therefore come first. Cuts and
// joins of blocks are not guessed.
static bool is_dear(const LemmaRequest *request) {
  if (request->want == WANT_CUT || request->want == WANT_JOIN)
    return false;
  const Heap *left = &request->goal.left;
  for (uint32_t i = 0; i < left->atom_count; i++)
    if (atom_value_count(&left->atoms[i]) > MOST_CHEAP_VALUES)
      return true;
  return false;
}

bool ask(Search *search, const LemmaRequest *request) {
  if (search->reach == REACH_LEMMAS && search->open.len == 0 && is_dear(request))
    return false;
  if (misplaces_a_block(search, request) && !search->supplier.only_goals)
    return false;
  const uint64_t key = request_hash(0, request);
  const uint32_t power = search_power(search);
  if (*memory_of(search, key) >= power || search_is_spent(search))
    return false;
  if (search->supplier.supply(search->supplier.context, search, request))
    return true;
  if (!search_is_spent(search))
    *memory_of(search, key) = power;
  return false;
}

static uint32_t count_places(const AtomVec *atoms, Term term) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < atoms->len; i++)
    for (uint32_t j = 0; j < atoms->at[i].arity; j++)
      count += term_equal(atoms->at[i].args[j], term);
  return count;
}

// Whether the argument is a constant size of a block's step, which makes its length linear.
static bool is_fixed_scale(Search *search, const Atom *atom, uint32_t position) {
  const Layout *layout =
      atom->is_cell ? NULL : analysis_predicate_layout(search->analysis, atom->symbol);
  return layout && !term_is_none(layout->count) && term_size(atom->args[position]) == 0 &&
         term_mentions(layout->scale,
                       scope_var(&search_predicate(search, atom->symbol)->scope, position + 1));
}

static Argument right_argument(const Branch *branch, const AtomVec *atoms, const Atom *atom,
                               uint32_t position) {
  const Term term = atom->args[position];
  if (term_sort(term) == SORT_LOC)
    return ARGUMENT_LOCATION;
  if (is_fixed_scale(branch->search, atom, position))
    return ARGUMENT_CONSTANT;
  if (sequent_term_is_ground(branch->sequent, term))
    return ARGUMENT_KNOWN;
  return term_as_var(term) != VAR_NONE && count_places(atoms, term) > 1 ? ARGUMENT_SHARED
                                                                        : ARGUMENT_OPEN;
}

// Whether the invariant allows the argument no lower value, as with a count of 0.
static bool is_least(Branch *branch, const Atom *atom, uint32_t position) {
  const Summary *summary = theory_standing(branch->search->theory, atom->symbol);
  Arena *arena = branch->sequent->scratch;
  const Var parameter =
      scope_var(&search_predicate(branch->search, atom->symbol)->scope, position + 1);
  const Pure *bound = pure_ge(arena, term_var(parameter), atom->args[position]);
  Solver *solver = solver_new(arena, theory_oracle(branch->search->theory));
  if (summary)
    solver_assume(solver, summary->pure);
  return solver_proves(solver, bound);
}

// A general lemma may be non-linear, as rows times width is, where one for a given width is not.
// Induction leaves such a constant alone, and also a count of 0, so every other round keeps them.
static Argument left_argument(Branch *branch, const Atom *atom, uint32_t position) {
  const Term term = atom->args[position];
  if (term_sort(term) == SORT_LOC)
    return ARGUMENT_LOCATION;
  if (is_fixed_scale(branch->search, atom, position))
    return ARGUMENT_CONSTANT;
  const bool is_kept =
      branch->search->round % 2 == 1 && !atom->is_cell && term_sort(term) == SORT_INT &&
      term_size(term) == 0 &&
      (is_static(branch->search, atom->symbol, position) || is_least(branch, atom, position));
  return is_kept ? ARGUMENT_CONSTANT : ARGUMENT_ANY;
}

static const Argument *arguments_of(Branch *branch, const AtomVec *atoms, bool on_left) {
  ArgumentVec arguments = {0};
  for (const Atom *atom = atoms->at; atom && atom < atoms->at + atoms->len; atom++)
    for (uint32_t i = 0; i < atom->arity; i++)
      VEC_PUSH(branch->sequent->scratch, arguments,
               on_left ? left_argument(branch, atom, i) : right_argument(branch, atoms, atom, i));
  return arguments.at;
}

// Forgetting the values keeps a request small, and makes it the same for many goals.
static AtomVec with_placeholders(Arena *arena, const AtomVec *atoms, const Argument *arguments) {
  AtomVec plain = {0};
  for (const Atom *atom = atoms->at; atom && atom < atoms->at + atoms->len; atom++) {
    Term *args = arena_copy(arena, atom->args, atom->arity * sizeof *args);
    for (uint32_t i = 0; i < atom->arity; i++, arguments++)
      if (*arguments == ARGUMENT_ANY || *arguments == ARGUMENT_KNOWN || *arguments == ARGUMENT_OPEN)
        args[i] = term_nil_for(args[i]);
    VEC_PUSH(arena, plain, (Atom){atom->is_cell, atom->symbol, atom->arity, .args = args});
  }
  return plain;
}

LemmaRequest request_about(Branch *branch, Want want, AtomVec left, AtomVec right) {
  Arena *arena = branch->sequent->scratch;
  LemmaRequest request = {want, .left = arguments_of(branch, &left, true),
                          .right = arguments_of(branch, &right, false)};
  left = with_placeholders(arena, &left, request.left);
  right = with_placeholders(arena, &right, request.right);
  request.goal = excerpt_atoms(branch, &left, &right);
  return request;
}

LemmaRequest request_whole_goal(Branch *branch) {
  const IndexVec regions = branch_left_atoms(branch);
  const AtomVec left = branch_atoms_at(branch, &regions),
                right = branch_right_atoms(branch, UINT32_MAX);
  return (LemmaRequest){WANT_GOAL, excerpt_goal(branch), arguments_of(branch, &left, true),
                        arguments_of(branch, &right, false)};
}
