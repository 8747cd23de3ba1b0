#include "model/rewriting/bounds.h"

#include "model/limits.h"

bool reasoner_implies(Reasoner *self, const Pure *premise, const Pure *conclusion) {
  const SolverMark mark = solver_mark(self->solver);
  solver_assume(self->solver, premise);
  const bool proved = solver_proves(self->solver, conclusion);
  solver_undo(self->solver, mark);
  return proved;
}

const Pure *fact_of_call(Arena *arena, const Pure *const *facts, const Atom *call) {
  const Subst subst = {.images = call->args, .first = 1, .count = call->arity};
  return pure_substitute(arena, facts[call->symbol], &subst);
}

const Pure *facts_of_case(Arena *arena, const Pure *const *facts, const Heap *body) {
  const Pure *all = body->pure;
  for (uint32_t i = 0; i < body->atom_count; i++)
    if (!body->atoms[i].is_cell)
      all = pure_and(arena, all, fact_of_call(arena, facts, &body->atoms[i]));
  return all;
}

static bool is_existential(void *predicate, Var var) {
  return var_index(var) > ((const Predicate *)predicate)->arity;
}

static void add_both_bounds(Arena *arena, Term term, PureVec *guesses) {
  VEC_PUSH(arena, *guesses, pure_ge(arena, term, term_int(0)));
  VEC_PUSH(arena, *guesses, pure_ge(arena, term_int(0), term));
}

// By how much a term over the parameters differs in the call; TERM_NONE unless by a constant.
static Term change_in(Arena *arena, const Atom *call, Term term) {
  const Subst subst = {.images = call->args, .first = 1, .count = call->arity};
  const Term change = term_sub(arena, term_substitute(arena, term, &subst), term);
  return term_size(change) == 0 ? change : TERM_NONE;
}

// For terms that are 0 in some case: what a recursive call leaves as it is. That is the remainder
// of each by its change, and for two of them, the combination in which their changes cancel.
static void add_conserved(Arena *arena, const Atom *call, const TermVec *zeros, PureVec *guesses) {
  for (uint32_t i = 0; i < zeros->len; i++) {
    const Term first = change_in(arena, call, zeros->at[i]);
    if (term_is_none(first) || term_equal(first, term_int(0)))
      continue;
    VEC_PUSH(arena, *guesses, pure_divides(arena, term_constant(first), zeros->at[i]));
    for (uint32_t j = 0; j < i; j++) {
      const Term second = change_in(arena, call, zeros->at[j]);
      if (!term_is_none(second) && !term_equal(second, term_int(0)))
        add_both_bounds(arena,
                        term_sub(arena, term_scale(arena, term_constant(second), zeros->at[i]),
                                 term_scale(arena, term_constant(first), zeros->at[j])),
                        guesses);
    }
  }
}

// The signs of the parameters, the two halves of each comparison that a case makes of them, their
// parity where that is an equation, and what recursion conserves.
static const Pure *guess_bounds(Arena *arena, const Predicate *predicate, uint32_t symbol) {
  PureVec guesses = {0};
  TermVec zeros = {0};
  for (uint32_t i = 1; i <= predicate->arity; i++)
    if (predicate->scope.variables[i].sort == SORT_INT)
      add_both_bounds(arena, term_var(scope_var(&predicate->scope, i)), &guesses);
  const Heap *const end = predicate->cases + predicate->case_count;
  for (const Heap *body = predicate->cases; body != end; body++)
    for (uint32_t i = 0; i < pure_conjunct_count(body->pure); i++) {
      const Pure *fact = pure_conjunct(body->pure, i);
      if ((fact->kind != PURE_EQ && fact->kind != PURE_GE) || term_sort(fact->a) != SORT_INT ||
          pure_some_var(fact, is_existential, (void *)predicate))
        continue;
      add_both_bounds(arena, fact->a, &guesses);
      if (fact->kind == PURE_EQ && zeros.len < MOST_GUESSED_EQUATIONS) {
        VEC_PUSH(arena, zeros, fact->a);
        VEC_PUSH(arena, guesses, pure_divides(arena, num_of(2), fact->a));
      }
    }
  for (const Heap *body = predicate->cases; body != end; body++)
    for (uint32_t i = 0; i < body->atom_count; i++)
      if (!body->atoms[i].is_cell && body->atoms[i].symbol == symbol)
        add_conserved(arena, &body->atoms[i], &zeros, &guesses);
  return pure_all(arena, guesses.at, guesses.len);
}

// Drops guesses until each case implies those of its predicate, given those of its calls. By
// induction on unfoldings the rest hold in all models.
bool bounds_find(Reasoner *self, const Pure **bounds) {
  Arena *arena = self->arena;
  for (uint32_t i = 0; i < self->reached.len; i++)
    bounds[self->reached.at[i]] =
        guess_bounds(arena, &self->predicates[self->reached.at[i]], self->reached.at[i]);
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t i = 0; i < self->reached.len; i++) {
      const uint32_t symbol = self->reached.at[i];
      const Predicate *predicate = &self->predicates[symbol];
      PureVec kept = {0};
      for (uint32_t j = 0; j < pure_conjunct_count(bounds[symbol]); j++) {
        const Pure *guess = pure_conjunct(bounds[symbol], j);
        bool holds = true;
        for (uint32_t k = 0; k < predicate->case_count && holds; k++)
          holds = reasoner_implies(self, facts_of_case(arena, bounds, &predicate->cases[k]), guess);
        if (holds)
          VEC_PUSH(arena, kept, guess);
        changed |= !holds;
        if (reasoner_is_late(self))
          return false;
      }
      bounds[symbol] = pure_all(arena, kept.at, kept.len);
    }
  }
  return true;
}
