#include "search/abduction/addresses.h"

static bool moves_along(Search *search, const Atom *atom, uint32_t position) {
  return !atom->is_cell && !is_static(search, atom->symbol, position);
}

// Recursion moves the start along. Mostly it has the first cell; in a list that grows at its end,
// it is that end.
static uint32_t likeness_to_start(Search *search, const Atom *atom, uint32_t position) {
  return !is_pointer(search, atom, position)
             ? 0
             : 2U * moves_along(search, atom, position) + may_allocate(search, atom, position);
}

uint32_t start_position(Search *search, const Atom *atom) {
  uint32_t best = NO_ATOM, most = 0;
  for (uint32_t i = 0; i < atom->arity; i++) {
    const uint32_t likeness = likeness_to_start(search, atom, i);
    if (likeness > most) {
      best = i;
      most = likeness;
    }
  }
  return best;
}

Term known_start(Branch *branch, const Atom *atom) {
  const Term from = extent_of(branch, atom).from;
  if (!term_is_none(from))
    return from;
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
    if (i != start && !(may_allocate(search, call, i) && may_allocate(search, call, start)) &&
        term_equal(call->args[i], call->args[start]))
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

// Whether the facts relate the two blocks, and allow them an address in common.
static bool blocks_may_overlap(Branch *branch, const Extent *a, const Extent *b) {
  Arena *arena = branch->sequent->scratch;
  if (!have_same_base(branch, a->from, b->from) && !is_at_most(branch, a->from, b->from) &&
      !is_at_most(branch, b->from, a->from) && !is_same_address(branch, a->to, b->to))
    return false;
  const Extent *both[] = {a, b};
  const Pure *meet = pure_bool(true);
  for (size_t i = 0; i < 2; i++)
    for (size_t j = 0; j < 2 && !term_is_none(both[i]->to); j++)
      meet = pure_and(arena, meet, pure_gt(arena, both[i]->to, both[j]->from));
  return solver_admits(branch->sequent->solver, meet);
}

bool may_overlap(Branch *branch, const Atom *atom, const Atom *left) {
  const Extent a = extent_of(branch, atom), b = extent_of(branch, left);
  return term_is_none(a.from) || term_is_none(b.from) ? atoms_meet(branch, atom, left, true)
                                                      : blocks_may_overlap(branch, &a, &b);
}

bool counts_towards(Branch *branch, const Atom *left, const Atom *call) {
  for (uint32_t i = 0; atom_same_symbol(left, call) && i < call->arity; i++) {
    const Var value = term_as_var(left->args[i]);
    if (value != VAR_NONE && var_index(value) != 0 && !is_pointer(branch->search, call, i) &&
        term_mentions(call->args[i], value) && !term_equal(call->args[i], left->args[i]))
      return true;
  }
  return false;
}

bool may_continue(Branch *branch, const Atom *call, const Atom *left) {
  const Extent whole = extent_of(branch, call), part = extent_of(branch, left);
  if (!term_is_none(whole.from))
    return !term_is_none(part.from) && !is_at_most(branch, part.from, whole.from) &&
           blocks_may_overlap(branch, &whole, &part);
  const Term start = known_start(branch, call), later = known_start(branch, left);
  if (term_is_none(start) || term_is_none(later) || term_sort(start) != term_sort(later) ||
      branch_same(branch, start, later) ||
      (left->is_cell && !has_cells_like(branch->search, call, left)))
    return false;
  const uint32_t skipped = start_position(branch->search, left);
  bool shares_end = false;
  for (uint32_t i = 0; i < call->arity; i++) {
    if (!is_pointer(branch->search, call, i) || moves_along(branch->search, call, i))
      continue;
    for (uint32_t j = 0; j < left->arity; j++)
      shares_end |=
          j != skipped &&
          (have_same_base(branch, call->args[i], left->args[j]) ||
           (term_equal(call->args[i], left->args[j]) && counts_towards(branch, left, call)));
  }
  return shares_end;
}

Atom front_of(Branch *branch, const Atom *call) {
  Search *search = branch->search;
  const uint32_t start = start_position(search, call);
  const Layout *layout = analysis_predicate_layout(search->analysis, call->symbol);
  const Scope *scope = &search_predicate(search, call->symbol)->scope;
  const Term from = layout ? layout->from : TERM_NONE;
  Term *args = ARENA_ARRAY(branch->sequent->scratch, Term, call->arity);
  for (uint32_t i = 0; i < call->arity; i++)
    if ((term_is_none(from) ? i == start : term_mentions(from, scope_var(scope, i + 1))) ||
        (term_sort(call->args[i]) == SORT_LOC && moves_along(search, call, i)))
      args[i] = call->args[i];
  return (Atom){false, call->symbol, call->arity, .args = args};
}
