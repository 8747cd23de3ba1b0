#include "model/idle.h"

#include "pure/native/eliminate.h"
#include "pure/solver.h"

enum { MOST_ROUNDS = 8, MOST_CALLS = 6, MOST_CASES = 32 };

typedef struct Tamer {
  Arena *arena;
  const Predicate *predicates; // the given ones
  Solver *solver;
  uint64_t deadline;
  IndexVec reached;
} Tamer;

static bool is_late(const Tamer *self) {
  return self->arena->budget->ticks > self->deadline;
}

static bool implies(Tamer *self, const Pure *premise, const Pure *conclusion) {
  const SolverMark mark = solver_mark(self->solver);
  solver_assume(self->solver, premise);
  const bool proved = solver_proves(self->solver, conclusion);
  solver_undo(self->solver, mark);
  return proved;
}

// `facts` has a formula over the parameters of each predicate.
static const Pure *fact_of_call(Arena *arena, const Pure *const *facts, const Atom *call) {
  const Subst subst = {.images = call->args, .first = 1, .count = call->arity};
  return pure_substitute(arena, facts[call->symbol], &subst);
}

static const Pure *facts_of_case(Arena *arena, const Pure *const *facts, const Heap *body) {
  const Pure *all = body->pure;
  for (uint32_t i = 0; i < body->atom_count; i++)
    if (!body->atoms[i].is_cell)
      all = pure_and(arena, all, fact_of_call(arena, facts, &body->atoms[i]));
  return all;
}

static bool has_cell(const Heap *body) {
  for (uint32_t i = 0; i < body->atom_count; i++)
    if (body->atoms[i].is_cell)
      return true;
  return false;
}

static bool is_existential(void *predicate, Var var) {
  return var_index(var) > ((const Predicate *)predicate)->arity;
}

static void add_both_bounds(Arena *arena, Term term, PureVec *guesses) {
  VEC_PUSH(arena, *guesses, pure_ge(arena, term, term_int(0)));
  VEC_PUSH(arena, *guesses, pure_ge(arena, term_int(0), term));
}

// The signs of the parameters, and the two halves of each comparison that a case makes of them.
static const Pure *guess_bounds(Arena *arena, const Predicate *predicate) {
  PureVec guesses = {0};
  for (uint32_t i = 1; i <= predicate->arity; i++)
    if (predicate->scope.variables[i].sort == SORT_INT)
      add_both_bounds(arena, term_var(scope_var(&predicate->scope, i)), &guesses);
  for (uint32_t i = 0; i < predicate->case_count; i++)
    for (uint32_t j = 0; j < pure_conjunct_count(predicate->cases[i].pure); j++) {
      const Pure *fact = pure_conjunct(predicate->cases[i].pure, j);
      if ((fact->kind == PURE_EQ || fact->kind == PURE_GE) && term_sort(fact->a) == SORT_INT &&
          !pure_some_var(fact, is_existential, (void *)predicate))
        add_both_bounds(arena, fact->a, &guesses);
    }
  return pure_all(arena, guesses.at, guesses.len);
}

// Drops guesses until each case implies those of its predicate, given those of its calls. By
// induction on unfoldings the rest hold in all models. False if time runs out.
static bool find_bounds(Tamer *self, const Pure **bounds) {
  Arena *arena = self->arena;
  for (uint32_t i = 0; i < self->reached.len; i++)
    bounds[self->reached.at[i]] = guess_bounds(arena, &self->predicates[self->reached.at[i]]);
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
          holds = implies(self, facts_of_case(arena, bounds, &predicate->cases[k]), guess);
        if (holds)
          VEC_PUSH(arena, kept, guess);
        changed |= !holds;
        if (is_late(self))
          return false;
      }
      bounds[symbol] = pure_all(arena, kept.at, kept.len);
    }
  }
  return true;
}

// When each predicate holds of the empty heap, by iteration from false. False if that does not end.
static bool find_empty_cases(Tamer *self, const Pure **empty) {
  Arena *arena = self->arena;
  for (uint32_t i = 0; i < self->reached.len; i++)
    empty[self->reached.at[i]] = pure_bool(false);
  for (uint32_t round = 0; round < MOST_ROUNDS; round++) {
    bool changed = false;
    for (uint32_t i = self->reached.len; i-- > 0;) {
      const uint32_t symbol = self->reached.at[i];
      for (uint32_t j = 0; j < self->predicates[symbol].case_count; j++) {
        const Heap *body = &self->predicates[symbol].cases[j];
        if (has_cell(body))
          continue;
        const Pure *more =
            pure_project(arena, body->bound, body->bound_count, facts_of_case(arena, empty, body));
        if (is_late(self) || pure_has_quantifier(more))
          return false;
        if (!implies(self, more, empty[symbol])) {
          empty[symbol] = pure_or(arena, empty[symbol], more);
          changed = true;
        }
      }
    }
    if (!changed)
      return true;
  }
  return false;
}

// Adds the case, multiplied out while that takes few cases. A disjunction would wait among the
// constraints, and keep a state from ever coming again.
static void add_case(Arena *arena, Heap body, uint32_t room, HeapVec *cases) {
  const Pure *pure = body.pure;
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *choice = pure_conjunct(pure, i);
    if (choice->kind != PURE_OR || choice->count > room)
      continue;
    for (uint32_t j = 0; j < choice->count; j++) {
      body.pure = choice->parts[j];
      for (uint32_t k = 0; k < pure_conjunct_count(pure); k++)
        if (k != i)
          body.pure = pure_and(arena, body.pure, pure_conjunct(pure, k));
      add_case(arena, body, room / choice->count, cases);
    }
    return;
  }
  budget_tick(arena->budget, 4);
  if (pure->kind != PURE_FALSE)
    VEC_PUSH(arena, *cases, body);
}

// The ways in which a case without cells has a heap that is not empty: each call is either empty,
// or a call of the predicate's solid twin, and some call is of the second kind.
static void add_solid_cases(Arena *arena, const Heap *body, const Pure *const *empty,
                            uint32_t first_twin, HeapVec *cases) {
  for (uint32_t solid = 1; solid < 1U << body->atom_count; solid++) {
    Heap variant = *body;
    AtomVec atoms = {0};
    for (uint32_t i = 0; i < body->atom_count; i++) {
      if (solid >> i & 1) {
        VEC_PUSH(arena, atoms, body->atoms[i]);
        VEC_LAST(atoms).symbol += first_twin;
      } else {
        variant.pure = pure_and(arena, variant.pure, fact_of_call(arena, empty, &body->atoms[i]));
      }
    }
    variant.atoms = atoms.at;
    variant.atom_count = atoms.len;
    add_case(arena, variant, MOST_CASES, cases);
  }
}

// P becomes `empty(P) \/ twin(P)`, where the twin has the models of P that are not empty.
static void split_predicate(Arena *arena, Predicate *predicate, Predicate *twin,
                            const Pure *const *empty, uint32_t symbol, uint32_t first_twin) {
  HeapVec cases = {0};
  for (uint32_t i = 0; i < predicate->case_count; i++)
    if (has_cell(&predicate->cases[i]))
      VEC_PUSH(arena, cases, predicate->cases[i]);
    else
      add_solid_cases(arena, &predicate->cases[i], empty, first_twin, &cases);
  *twin = *predicate;
  twin->cases = cases.at;
  twin->case_count = cases.len;
  Term *args = ARENA_ARRAY(arena, Term, predicate->arity);
  for (uint32_t i = 0; i < predicate->arity; i++)
    args[i] = term_var(scope_var(&predicate->scope, i + 1));
  const Atom call = {.symbol = first_twin + symbol, .arity = predicate->arity, .args = args};
  const Heap both[] = {
      {.pure = empty[symbol]},
      {.atom_count = 1, .atoms = arena_copy(arena, &call, sizeof call), .pure = pure_bool(true)}};
  predicate->cases = arena_copy(arena, both, sizeof both);
  predicate->case_count = 2;
}

static bool has_wide_case(const Tamer *self) {
  for (uint32_t i = 0; i < self->reached.len; i++) {
    const Predicate *predicate = &self->predicates[self->reached.at[i]];
    for (uint32_t j = 0; j < predicate->case_count; j++)
      if (!has_cell(&predicate->cases[j]) && predicate->cases[j].atom_count > MOST_CALLS)
        return true;
  }
  return false;
}

static void add_bounds(Arena *arena, Predicate *predicate, const Pure *bounds) {
  Heap *cases = arena_copy(arena, predicate->cases, predicate->case_count * sizeof *cases);
  for (uint32_t i = 0; i < predicate->case_count; i++)
    cases[i].pure = pure_and(arena, bounds, cases[i].pure);
  predicate->cases = cases;
}

const Traits *idle_tame(Arena *arena, Oracle *oracle, const Traits *traits, const Heap *heaps,
                        uint32_t count, uint64_t deadline) {
  const uint64_t now = arena->budget->ticks;
  if (!traits->some_idle || deadline < now)
    return traits;
  const uint32_t given = traits->definitions->predicates.len;
  Tamer self = {arena, traits->definitions->predicates.at, .deadline = now + (deadline - now) / 2,
                .reached = predicates_reached(arena, traits->definitions, heaps, count)};
  bool some_idle = false;
  for (uint32_t i = 0; i < self.reached.len; i++)
    some_idle |= traits->predicates.at[self.reached.at[i]]->any.idles;
  if (!some_idle)
    return traits;
  self.solver = solver_new(arena, oracle);
  const Pure **bounds = ARENA_ARRAY(arena, const Pure *, given);
  const Pure **empty = ARENA_ARRAY(arena, const Pure *, given);
  const bool bounded = find_bounds(&self, bounds);
  const bool splits = !has_wide_case(&self) && find_empty_cases(&self, empty);

  Predicate *predicates = NULL;
  Traits *result = traits_with_room(arena, traits, 2, &predicates);
  for (uint32_t i = 0; i < self.reached.len; i++) {
    const uint32_t symbol = self.reached.at[i];

    if (bounded)
      add_bounds(arena, &predicates[symbol], bounds[symbol]);
    if (splits)
      split_predicate(arena, &predicates[symbol], &predicates[given + symbol], empty, symbol,
                      given);
  }

  traits_prepare(result, heaps, count);
  return result;
}
