#include "search/collections/addresses.h"

#include "logic/property.h"

static bool is_address_collection(Sort sort) {
  return sort_is_collection(sort) && sort_element(sort) == SORT_LOC;
}

static bool speaks_of_address_collections(const Branch *branch) {
  const Scope *scope = &theorem_statement(branch->sequent->theorem)->scope;
  for (uint32_t i = 1; i < scope->count; i++)
    if (is_address_collection(scope->variables[i].sort))
      return true;
  return false;
}

static bool may_hold(Branch *branch, const Atom *call, Term address) {
  const Summary *summary = theory_standing(branch->search->theory, call->symbol);
  for (uint32_t i = 0; summary && i < summary->inside_count; i++) {
    const Term held = call->args[var_index(summary->inside[i]) - 1];
    if (is_address_collection(term_sort(held)) &&
        solver_admits(branch->sequent->solver,
                      pure_member(branch->sequent->scratch, address, held)))
      return true;
  }
  return false;
}

Region holder_by_collection(Branch *branch, Term address) {
  if (term_sort(address) != SORT_LOC || !speaks_of_address_collections(branch))
    return NO_ATOM;
  const IndexVec left = branch_left_atoms(branch);
  for (uint32_t i = 0; i < left.len; i++)
    if (!branch_atom(branch, left.at[i])->is_cell &&
        may_hold(branch, branch_atom(branch, left.at[i]), address))
      return left.at[i];
  return NO_ATOM;
}

static const Pure *alias_of(Branch *branch, const Atom *wanted) {
  Sequent *sequent = branch->sequent;
  const Term address = wanted->args[0];
  const IndexVec left = branch_left_atoms(branch);
  for (uint32_t i = 0; i < left.len; i++) {
    const Atom *cell = branch_atom(branch, left.at[i]);
    if (!atom_same_symbol(cell, wanted))
      continue;
    if (solver_class(sequent->solver, term_as_var(address)) ==
        solver_class(sequent->solver, term_as_var(cell->args[0])))
      return NULL;
    const Pure *alias = pure_eq(sequent->scratch, address, cell->args[0]);
    if (solver_proves(sequent->solver, alias))
      return alias;
  }
  return NULL;
}

const Pure *alias_by_collection(Branch *branch) {
  const Entailment *statement = theorem_statement(branch->sequent->theorem);
  if (!speaks_of_address_collections(branch))
    return NULL;
  for (const Heap *heap = statement->right; heap < statement->right + statement->right_count;
       heap++)
    for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++) {
      const bool is_known = atom->is_cell && term_sort(atom->args[0]) == SORT_LOC &&
                            sequent_term_is_ground(branch->sequent, atom->args[0]);
      const Pure *alias = is_known ? alias_of(branch, atom) : NULL;
      if (alias)
        return alias;
    }
  return NULL;
}
