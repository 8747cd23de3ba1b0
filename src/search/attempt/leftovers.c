#include "search/attempt/leftovers.h"

bool concludes_emp(const Theorem *theorem) {
  const Entailment *statement = theorem_statement(theorem);
  return statement->right_count == 1 && statement->right->atom_count == 0;
}

static bool reaches_a_cell(Branch *branch, uint32_t symbol) {
  IndexVec reached = {0};
  Table seen = {.arena = branch->sequent->scratch};
  VEC_PUSH(seen.arena, reached, symbol);
  for (uint32_t i = 0; i < reached.len; i++) {
    const Predicate *predicate = search_predicate(branch->search, reached.at[i]);
    for (const Heap *body = predicate->cases; body < predicate->cases + predicate->case_count;
         body++)
      for (const Atom *atom = body->atoms; atom < body->atoms + body->atom_count; atom++) {
        if (atom->is_cell)
          return true;
        if ((*table_insert(&seen, &atom->symbol, sizeof atom->symbol))++ == 0)
          VEC_PUSH(seen.arena, reached, atom->symbol);
      }
  }
  return false;
}

// P(parameters) |- emp
static void prove_empty(Branch *branch, uint32_t symbol) {
  const Predicate *predicate = search_predicate(branch->search, symbol);
  Term *parameters = ARENA_ARRAY(branch->sequent->scratch, Term, predicate->arity);
  for (uint32_t i = 0; i < predicate->arity; i++)
    parameters[i] = term_var(scope_var(&predicate->scope, i + 1));
  const Atom call = {.symbol = symbol, .arity = predicate->arity, .args = parameters};
  const Heap emp = {.pure = pure_bool(true)};
  const Entailment statement = {{.atom_count = 1, .atoms = &call, .pure = emp.pure},
                                1,
                                &emp,
                                {predicate->arity + 1, predicate->scope.variables}};
  search_prove_lemma(branch->search, &(Conjecture){statement, SOURCE_SUBGOAL, .anchor = 0});
}

void add_disposals(Branch *branch, bool asks, MoveVec *moves) {
  const IndexVec left = branch_left_atoms(branch);
  const uint32_t symbol = branch_atom(branch, left.at[0])->symbol;
  if (asks && !reaches_a_cell(branch, symbol))
    prove_empty(branch, symbol);
  MoveVec all = {0};
  if (concludes_emp(branch->sequent->theorem))
    add_hypotheses(branch, NULL, &all);
  const Library *library = branch->search->library;
  for (uint32_t i = 0; i < branch_lemma_count(branch); i++)
    if (concludes_emp(library->lemmas.at[i].theorem))
      add_applications(branch, NULL, &library->lemmas.at[i], false, &all);
  // All must go, so the order does not matter: the first left atom goes first.
  for (const Move *move = all.at; move && move < all.at + all.len; move++)
    for (uint32_t i = 0; concludes_emp(move->step.theorem) && i < move->step.atom_count; i++)
      if (move->step.atoms[i] == left.at[0])
        VEC_PUSH(branch->sequent->scratch, *moves, *move);
}
