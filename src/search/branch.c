#include "search/branch.h"

Branch *branch_new(Search *search, Arena *arena, Arena *proof, const Theorem *theorem) {
  const Entailment *statement = theorem_statement(theorem);
  Branch *branch = ARENA_NEW(arena, Branch);
  *branch = (Branch){.search = search, .arena = arena, .proof = proof};
  branch->sequent = sequent_new(arena, theorem);
  // Each cell that the right side spells out may take one unfolding to expose.
  branch->depth_limit = 2 + search->round;
  for (uint32_t i = 0; statement->right_count > 0 && i < statement->right->atom_count; i++)
    branch->depth_limit += statement->right->atoms[i].is_cell;
  return branch;
}

void branch_undo(Branch *branch, const SequentMark *mark) {
  sequent_undo(branch->sequent, mark);
  while (branch->occurrences.len > 0 && VEC_LAST(branch->occurrences).region >= mark->left_count) {
    const Occurrence last = branch->occurrences.at[--branch->occurrences.len];
    branch->newest.at[last.variable] = last.previous;
  }
  if (branch->indexed > mark->left_count)
    branch->indexed = mark->left_count;
  if (branch->layouts.len > mark->left_count)
    branch->layouts.len = mark->left_count;
  while (branch->borders.starts.len > mark->left_count) {
    const Border last = branch->borders.starts.at[--branch->borders.starts.len];
    if (last.bucket)
      *last.bucket = last.previous;
  }
}

bool take_step(Branch *branch, const Step *step, const Derivation ***slot) {
  const SequentMark mark = sequent_mark(branch->sequent);
  Derivation *node = derivation_new(branch->proof, step, 1);
  if (sequent_apply(branch->sequent, &node->step, 0)) {
    branch_undo(branch, &mark);
    return false;
  }
  **slot = node;
  *slot = node->premises;
  return true;
}

uint32_t recursive_calls(Search *search, uint32_t symbol, uint32_t number) {
  const Heap *body = &search_predicate(search, symbol)->cases[number];
  const uint32_t component = analysis_profile(search->analysis, symbol)->component;
  uint32_t count = 0;
  for (const Atom *atom = body->atoms; atom < body->atoms + body->atom_count; atom++)
    count +=
        !atom->is_cell && analysis_profile(search->analysis, atom->symbol)->component == component;
  return count;
}

bool is_static(Search *search, uint32_t symbol, uint32_t position) {
  const Predicate *predicate = search_predicate(search, symbol);
  const uint32_t component = analysis_profile(search->analysis, symbol)->component;
  const Term parameter = term_var(scope_var(&predicate->scope, position + 1));
  for (const Heap *body = predicate->cases; body < predicate->cases + predicate->case_count; body++)
    for (const Atom *atom = body->atoms; atom < body->atoms + body->atom_count; atom++) {
      bool passed =
          atom->is_cell || analysis_profile(search->analysis, atom->symbol)->component != component;
      for (uint32_t i = 0; i < atom->arity; i++)
        passed |= (atom->symbol != symbol || i == position) && term_equal(atom->args[i], parameter);
      if (!passed)
        return false;
    }
  return true;
}

bool may_unfold(Branch *branch, Region region) {
  const LeftAtom *left = &branch->sequent->left.at[region];
  return !left->atom.is_cell &&
         (left->depth < branch->depth_limit ||
          !analysis_profile(branch->search->analysis, left->atom.symbol)->recursive);
}

bool may_allocate(Search *search, const Atom *atom, uint32_t position) {
  if (atom->is_cell)
    return position == 0;
  return analysis_profile(search->analysis, atom->symbol)->may_allocate[position];
}

bool is_pointer(Search *search, const Atom *atom, uint32_t position) {
  return term_sort(atom->args[position]) == SORT_LOC || may_allocate(search, atom, position);
}

bool branch_same(Branch *branch, Term a, Term b) {
  Solver *solver = branch->sequent->solver;
  if (term_equal(a, b))
    return true;
  if (term_sort(a) != term_sort(b))
    return false;
  if (term_sort(a) == SORT_LOC)
    return solver_class(solver, term_as_var(a)) == solver_class(solver, term_as_var(b));
  return solver_proves(solver, pure_eq(branch->sequent->scratch, a, b));
}

bool branch_is_address(Branch *branch, Term term) {
  return sequent_term_is_ground(branch->sequent, term) &&
         !branch_same(branch, term, term_nil_for(term));
}

static void update_index(Branch *branch) {
  VEC_RESERVE(branch->arena, branch->newest, branch->sequent->vars.len);
  for (; branch->indexed < branch->sequent->left.len; branch->indexed++) {
    const Atom *atom = branch_atom(branch, branch->indexed);
    for (uint32_t i = 0; i < atom->arity; i++) {
      const uint32_t variable = var_index(term_as_var(atom->args[i]));
      if (term_sort(atom->args[i]) != SORT_LOC || variable == 0)
        continue;
      VEC_PUSH(branch->arena, branch->occurrences,
               (Occurrence){variable, branch->indexed, branch->newest.at[variable]});
      branch->newest.at[variable] = branch->occurrences.len;
    }
  }
}

static void add_once(Branch *branch, IndexVec *regions, Region region) {
  budget_tick(branch->arena->budget, 1 + regions->len / 16);
  if (!branch_is_left(branch, region))
    return;
  for (uint32_t i = 0; i < regions->len; i++)
    if (regions->at[i] == region)
      return;
  VEC_PUSH(branch->sequent->scratch, *regions, region);
}

void branch_neighbours(Branch *branch, Term address, IndexVec *regions) {
  if (term_sort(address) == SORT_INT) {
    for (Region region = 0; region < branch->sequent->left.len; region++)
      for (uint32_t i = 0; branch_is_left(branch, region) && i < branch_atom(branch, region)->arity;
           i++)
        if (branch_same(branch, address, branch_atom(branch, region)->args[i]))
          add_once(branch, regions, region);
    return;
  }
  update_index(branch);
  const Var first = term_as_var(address);
  Var alias = first;
  do {
    for (uint32_t at = branch->newest.at[var_index(alias)]; at > 0;
         at = branch->occurrences.at[at - 1].previous)
      add_once(branch, regions, branch->occurrences.at[at - 1].region);
    alias = solver_next_alias(branch->sequent->solver, alias);
  } while (alias != first);
}

IndexVec branch_left_atoms(Branch *branch) {
  IndexVec regions = {0};
  budget_tick(branch->arena->budget, branch->sequent->left.len / 8);
  for (Region region = 0; region < branch->sequent->left.len; region++)
    if (branch_is_left(branch, region))
      VEC_PUSH(branch->sequent->scratch, regions, region);
  return regions;
}

AtomVec branch_atoms_at(Branch *branch, const IndexVec *regions) {
  AtomVec atoms = {0};
  for (uint32_t i = 0; i < regions->len; i++)
    VEC_PUSH(branch->sequent->scratch, atoms, *branch_atom(branch, regions->at[i]));
  return atoms;
}

Atom branch_resolve(Branch *branch, const Atom *atom) {
  const Subst bindings = sequent_bindings(branch->sequent);
  return atom_substitute(branch->sequent->scratch, atom, &bindings);
}

AtomVec branch_right_atoms(Branch *branch, uint32_t limit) {
  AtomVec atoms = {0};
  for (const RightAtom *next = branch->sequent->sides.right; next && atoms.len < limit;
       next = next->next)
    VEC_PUSH(branch->sequent->scratch, atoms, branch_resolve(branch, &next->atom));
  return atoms;
}
