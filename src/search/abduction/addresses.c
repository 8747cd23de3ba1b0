#include "search/abduction/addresses.h"

static bool moves_along(Search *search, const Atom *atom, uint32_t position) {
  return !atom->is_cell && !is_static(search, atom->symbol, position);
}

uint32_t start_position(Search *search, const Atom *atom) {
  uint32_t first = NO_ATOM;
  for (uint32_t i = atom->arity; i-- > 0;)
    if (may_allocate(search, atom, i) &&
        (first == NO_ATOM || moves_along(search, atom, i) || !moves_along(search, atom, first)))
      first = i;
  return first;
}

Term known_start(Branch *branch, const Atom *atom) {
  const uint32_t position = start_position(branch->search, atom);
  return position != NO_ATOM && sequent_term_is_ground(branch->sequent, atom->args[position])
             ? atom->args[position]
             : TERM_NONE;
}

static bool have_same_base(Branch *branch, Term a, Term b) {
  const bool are_numbers = term_sort(a) == SORT_INT && term_sort(b) == SORT_INT;
  for (uint32_t i = 0; are_numbers && i < term_size(a); i++)
    if (var_index(term_monomial(a, i).var) != 0 &&
        !num_is(term_coefficient(b, term_monomial(a, i).var), 0))
      return true;
  return branch_is_address(branch, a) && branch_is_address(branch, b) && branch_same(branch, a, b);
}

bool atoms_meet(Branch *branch, const Atom *a, const Atom *b, bool allocated) {
  bool (*counts)(Search *, const Atom *, uint32_t) = allocated ? may_allocate : is_pointer;
  for (uint32_t i = 0; i < a->arity; i++)
    for (uint32_t j = 0; counts(branch->search, a, i) && j < b->arity; j++)
      if (counts(branch->search, b, j) && have_same_base(branch, a->args[i], b->args[j]))
        return true;
  return false;
}

bool is_loop(Search *search, const Atom *call) {
  const uint32_t start = call->is_cell ? NO_ATOM : start_position(search, call);
  for (uint32_t i = 0; start != NO_ATOM && i < call->arity; i++)
    if (!may_allocate(search, call, i) && term_equal(call->args[i], call->args[start]))
      return true;
  return false;
}

static bool has_cells_like(Search *search, const Atom *call, const Atom *cell) {
  const Predicate *predicate = search_predicate(search, call->symbol);
  for (const Heap *body = predicate->cases; body < predicate->cases + predicate->case_count; body++)
    for (uint32_t i = 0; i < body->atom_count; i++)
      if (atom_same_symbol(&body->atoms[i], cell))
        return true;
  return false;
}

bool may_continue(Branch *branch, const Atom *call, const Atom *left) {
  const Term start = known_start(branch, call), later = known_start(branch, left);
  if (term_is_none(start) || term_is_none(later) || term_sort(start) != term_sort(later) ||
      branch_same(branch, start, later) ||
      (left->is_cell && !has_cells_like(branch->search, call, left)))
    return false;
  if (term_sort(start) == SORT_INT && have_same_base(branch, start, later))
    return true;
  const uint32_t skipped = start_position(branch->search, left);
  bool shares_end = false;
  for (uint32_t i = 0; i < call->arity; i++) {
    if (!is_pointer(branch->search, call, i) || moves_along(branch->search, call, i))
      continue;
    for (uint32_t j = 0; j < left->arity; j++)
      shares_end |= j != skipped && have_same_base(branch, call->args[i], left->args[j]);
  }
  return shares_end;
}

Atom front_of(Branch *branch, const Atom *call) {
  Search *search = branch->search;
  const uint32_t start = start_position(search, call);
  Term *args = ARENA_ARRAY(branch->sequent->scratch, Term, call->arity);
  for (uint32_t i = 0; i < call->arity; i++)
    if (i == start || (is_pointer(search, call, i) && moves_along(search, call, i)))
      args[i] = call->args[i];
  return (Atom){false, call->symbol, call->arity, .args = args};
}
