#include "search/chains.h"

#include "analysis/values/domain.h"
#include "search/limits.h"

enum { LINKS = 3 }; // in the lemma's antecedent

#define NO_POSITION UINT32_MAX

// The call of the same predicate that starts where this one ends, or with `backwards` the one that
// ends where this one starts. NO_ATOM if there is none.
static Region neighbour(Branch *branch, Region region, bool backwards) {
  const Atom *call = branch_atom(branch, region);
  for (uint32_t i = 0; !call->is_cell && i < call->arity; i++) {
    IndexVec near = {0};
    if (term_sort(call->args[i]) == SORT_LOC && branch_is_address(branch, call->args[i]) &&
        is_static(branch->search, call->symbol, i) != backwards)
      branch_neighbours(branch, call->args[i], &near);
    for (uint32_t k = 0; k < near.len; k++) {
      const Atom *other = branch_atom(branch, near.at[k]);
      for (uint32_t j = 0; near.at[k] != region && atom_same_symbol(call, other) && j < call->arity;
           j++)
        if (is_static(branch->search, call->symbol, j) == backwards &&
            term_sort(other->args[j]) == SORT_LOC &&
            branch_same(branch, call->args[i], other->args[j]))
          return near.at[k];
    }
  }
  return NO_ATOM;
}

// Empty unless the call is the first of a chain.
static IndexVec chain_from(Branch *branch, Region first) {
  IndexVec chain = {0};
  if (neighbour(branch, first, true) != NO_ATOM)
    return chain;
  for (Region next = first; next != NO_ATOM && chain.len < branch->sequent->sides.left_count;
       next = neighbour(branch, next, false))
    VEC_PUSH(branch->sequent->scratch, chain, next);
  return chain;
}

// The lemma in the making.
typedef struct Draft {
  Branch *branch;
  Arena *arena;
  const Atom *links[LINKS];
  uint32_t *handed; // by position: that of the link before which has the same argument, if any
  VEC(Variable) variables;
  VarVec bound;
} Draft;

static Term new_variable(Draft *draft, Sort sort, bool is_bound) {
  const Var var = var_make(draft->variables.len, sort);
  VEC_PUSH(draft->arena, draft->variables, (Variable){.sort = sort});
  if (is_bound)
    VEC_PUSH(draft->arena, draft->bound, var);
  return term_var(var);
}

static void find_handed(Draft *draft) {
  const Atom *const *links = draft->links;
  draft->handed = ARENA_ARRAY(draft->arena, uint32_t, links[0]->arity);
  for (uint32_t j = 0; j < links[0]->arity; j++) {
    draft->handed[j] = NO_POSITION;
    for (uint32_t i = 0; i < links[0]->arity; i++)
      if (branch_same(draft->branch, links[0]->args[i], links[1]->args[j]) &&
          branch_same(draft->branch, links[1]->args[i], links[2]->args[j]))
        draft->handed[j] = i;
  }
}

// The addresses that come into the chain, and that none of its first links holds.
static TermVec avoided_by_links(const Draft *draft, const IndexVec *chain, const Term *first) {
  Sequent *sequent = draft->branch->sequent;
  TermVec avoided = {0};
  for (uint32_t j = 0; j < draft->links[0]->arity; j++) {
    const Term address = draft->links[0]->args[j];
    bool is_avoided = term_sort(address) == SORT_LOC && draft->handed[j] != NO_POSITION &&
                      branch_is_address(draft->branch, address);
    for (uint32_t k = 0; is_avoided && k < LINKS; k++)
      is_avoided =
          solver_proves(sequent->solver, pure_outside(draft->arena, chain->at[k], address));
    if (is_avoided)
      VEC_PUSH(draft->arena, avoided, first[j]);
  }
  return avoided;
}

// Three links, with a variable for each argument but for a nil that comes into the chain.
static Heap antecedent_of(Draft *draft, const IndexVec *chain) {
  const Atom *head = draft->links[0];
  Atom *atoms = ARENA_ARRAY(draft->arena, Atom, LINKS);
  for (uint32_t k = 0; k < LINKS; k++) {
    Term *args = ARENA_ARRAY(draft->arena, Term, head->arity);
    for (uint32_t j = 0; j < head->arity; j++) {
      const Sort sort = term_sort(head->args[j]);
      if (k > 0 && draft->handed[j] != NO_POSITION)
        args[j] = atoms[k - 1].args[draft->handed[j]];
      else if (k == 0 && sort == SORT_LOC && !branch_is_address(draft->branch, head->args[j]))
        args[j] = term_var(VAR_NIL);
      else
        args[j] = new_variable(draft, sort, false);
    }
    atoms[k] = (Atom){false, head->symbol, head->arity, .args = args};
  }
  const TermVec avoided = avoided_by_links(draft, chain, atoms[0].args);
  for (uint32_t k = 0; k < LINKS; k++) {
    atoms[k].without = avoided.at;
    atoms[k].without_count = avoided.len;
  }
  return (Heap){.atom_count = LINKS, .atoms = atoms, .pure = pure_bool(true)};
}

// The first and the last link, which meet somewhere. A value that is not handed on, such as a
// length, is shared out between the two.
static Heap consequent_of(Draft *draft, const Atom *links) {
  Arena *arena = draft->arena;
  const uint32_t arity = links->arity;
  Term *first = arena_copy(arena, links[0].args, arity * sizeof *first),
       *last = arena_copy(arena, links[2].args, arity * sizeof *last);
  const Pure *sums = pure_bool(true);
  for (uint32_t j = 0; j < arity; j++)
    if (draft->handed[j] != NO_POSITION && draft->handed[j] != j)
      first[draft->handed[j]] = last[j] = new_variable(draft, term_sort(last[j]), true);
  for (uint32_t j = 0; j < arity; j++) {
    if (term_sort(first[j]) == SORT_LOC || draft->handed[j] != NO_POSITION ||
        !term_equal(first[j], links[0].args[j]))
      continue;
    const Term whole = value_add(arena, value_add(arena, first[j], links[1].args[j]), last[j]);
    first[j] = new_variable(draft, term_sort(whole), true);
    last[j] = new_variable(draft, term_sort(whole), true);
    sums = pure_and(arena, sums, pure_eq(arena, value_add(arena, first[j], last[j]), whole));
  }
  const Atom atoms[] = {{false, links->symbol, arity, .args = first},
                        {false, links->symbol, arity, .args = last}};
  return (Heap){draft->bound.len, 2, draft->bound.at, arena_copy(arena, atoms, sizeof atoms),
                .pure = sums};
}

// NULL if it cannot be proved.
static const Theorem *shortening_lemma(Branch *branch, const IndexVec *chain) {
  Search *search = branch->search;
  Draft draft = {branch, .arena = branch->sequent->scratch};
  VEC_PUSH(draft.arena, draft.variables, (Variable){0});
  for (uint32_t k = 0; k < LINKS; k++)
    draft.links[k] = branch_atom(branch, chain->at[k]);
  find_handed(&draft);
  const Heap left = antecedent_of(&draft, chain), right = consequent_of(&draft, left.atoms);
  const Entailment statement = {left, 1, &right, {draft.variables.len, draft.variables.at}};
  if (!search_knows(search, &statement) && !search_refutes(search, &statement))
    search_prove_lemma(search,
                       &(Conjecture){statement, SOURCE_SYNTHESIS, NO_ATOM, .may_synthesize = true});
  for (uint32_t i = 0; i < search->library->lemmas.len; i++) {
    Lemma *lemma = &search->library->lemmas.at[i];
    if (entailment_equal(theorem_statement(lemma->theorem), &statement)) {
      lemma->retired = true; // an attempt would try it at every link
      return lemma->theorem;
    }
  }
  return NULL;
}

static bool shorten(Branch *branch, const Theorem *lemma, const Region *links,
                    const Derivation ***slot) {
  const Entailment *statement = theorem_statement(lemma);
  Term *terms = ARENA_ARRAY(branch->sequent->scratch, Term, statement->scope.count);
  for (uint32_t k = 0; k < LINKS; k++)
    for (uint32_t j = 0; j < statement->left.atoms[k].arity; j++)
      terms[var_index(term_as_var(statement->left.atoms[k].args[j]))] =
          branch_atom(branch, links[k])->args[j];
  terms[0] = TERM_NONE;
  const Step step = {RULE_LEMMA_LEFT, .atom_count = LINKS, .term_count = statement->scope.count,
                     .atoms = links,  .terms = terms,      .theorem = lemma};
  return take_step(branch, &step, slot);
}

bool shorten_chains(Branch *branch, const Derivation ***slot) {
  const Region count = branch->sequent->left.len;
  bool shortened = false;
  for (Region region = 0; region < count && !search_is_spent(branch->search); region++) {
    const IndexVec chain =
        branch_is_left(branch, region) ? chain_from(branch, region) : (IndexVec){0};
    const Theorem *lemma =
        chain.len > LARGEST_GENERALISED ? shortening_lemma(branch, &chain) : NULL;
    if (!lemma)
      continue;
    // The effort of a turn is for finding the lemma. Its uses are as many as the links.
    const uint64_t start = search_clock(branch->search);
    Region links[LINKS] = {chain.at[0], chain.at[1]};
    for (uint32_t i = LINKS - 1; i < chain.len; i++) {
      const Region first_new = branch->sequent->left.len;
      links[2] = chain.at[i];
      if (!shorten(branch, lemma, links, slot))
        break;
      links[0] = first_new;
      links[1] = first_new + 1;
      shortened = true;
    }
    branch->search->excused += search_clock(branch->search) - start;
  }
  return shortened;
}
