#include "model/rewriting/idle.h"

#include "model/limits.h"
#include "model/rewriting/bounds.h"
#include "pure/native/eliminate.h"

static bool has_cell(const Heap *body) {
  for (uint32_t i = 0; i < body->atom_count; i++)
    if (body->atoms[i].is_cell)
      return true;
  return false;
}

// When each predicate holds of the empty heap, by iteration from false. False if that does not end.
static bool find_empty_cases(Reasoner *self, const Pure **empty) {
  Arena *arena = self->arena;
  uint64_t deadline = arena->budget->ticks;
  for (uint32_t i = 0; i < self->reached.len; i++) {
    empty[self->reached.at[i]] = pure_bool(false);
    deadline += (uint64_t)EMPTY_CASE_EFFORT * self->predicates[self->reached.at[i]].case_count;
  }
  for (uint32_t round = 0; round < MOST_EMPTY_ROUNDS; round++) {
    bool changed = false;
    for (uint32_t i = self->reached.len; i-- > 0;) {
      const uint32_t symbol = self->reached.at[i];
      for (uint32_t j = 0; j < self->predicates[symbol].case_count; j++) {
        const Heap *body = &self->predicates[symbol].cases[j];
        if (has_cell(body))
          continue;
        const Pure *more =
            pure_project(arena, body->bound, body->bound_count, facts_of_case(arena, empty, body));
        if (reasoner_is_late(self) || arena->budget->ticks > deadline || pure_has_quantifier(more))
          return false;
        if (!reasoner_implies(self, more, empty[symbol])) {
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
    add_case(arena, variant, MOST_DISJUNCTS, cases);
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

static bool has_wide_case(const Reasoner *self) {
  for (uint32_t i = 0; i < self->reached.len; i++) {
    const Predicate *predicate = &self->predicates[self->reached.at[i]];
    for (uint32_t j = 0; j < predicate->case_count; j++)
      if (!has_cell(&predicate->cases[j]) && predicate->cases[j].atom_count > MOST_IDLE_CALLS)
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

typedef VEC(Variable) VariableVec;

// Gives a call fresh existentials for the values other than locations that it does not pass on.
static void forget_arguments(Arena *arena, uint32_t arity, Atom *call, VariableVec *scope,
                             VarVec *bound) {
  Term *args = arena_copy(arena, call->args, call->arity * sizeof *args);
  for (uint32_t i = 0; i < call->arity; i++) {
    if (term_sort(args[i]) == SORT_LOC || var_index(term_as_var(args[i])) <= arity)
      continue;
    VEC_PUSH(arena, *bound, var_make(scope->len, term_sort(args[i])));
    VEC_PUSH(arena, *scope, (Variable){.sort = term_sort(args[i])});
    args[i] = term_var(VEC_LAST(*bound));
  }
  call->args = args;
}

// The predicate keeps all its models, and gains some.
static void relax(Arena *arena, Predicate *predicate, const PredicateTraits *traits) {
  Heap *cases = arena_copy(arena, predicate->cases, predicate->case_count * sizeof *cases);
  predicate->cases = cases;
  VariableVec scope = {0};
  for (uint32_t i = 0; i < predicate->scope.count; i++)
    VEC_PUSH(arena, scope, i ? predicate->scope.variables[i] : (Variable){0});
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    if (!traits->cases[i].idles)
      continue;
    VarVec bound = {0};
    for (uint32_t j = 0; j < cases[i].bound_count; j++)
      VEC_PUSH(arena, bound, cases[i].bound[j]);
    Atom *calls = arena_copy(arena, cases[i].atoms, cases[i].atom_count * sizeof *calls);
    for (uint32_t j = 0; j < cases[i].atom_count; j++)
      forget_arguments(arena, predicate->arity, &calls[j], &scope, &bound);
    cases[i] = (Heap){bound.len, cases[i].atom_count, bound.at, calls, cases[i].pure, false};
  }
  predicate->scope = (Scope){scope.len, scope.at};
}

// `bounds` may be NULL.
static Traits *rewrite(Reasoner self, const Traits *traits, const Pure *const *bounds,
                       bool relaxes) {
  Arena *arena = self.arena;
  const uint32_t given = traits->definitions->predicates.len;
  Predicate *predicates = NULL;
  Traits *result = traits_with_room(arena, traits, 2, &predicates);
  self.predicates = predicates;
  const uint32_t *const end = self.reached.at + self.reached.len;
  for (const uint32_t *symbol = self.reached.at; relaxes && symbol != end; symbol++)
    relax(arena, &predicates[*symbol], traits->predicates.at[*symbol]);
  for (const uint32_t *symbol = self.reached.at; bounds && symbol != end; symbol++)
    add_bounds(arena, &predicates[*symbol], bounds[*symbol]);
  const Pure **empty = ARENA_ARRAY(arena, const Pure *, given);
  if (!has_wide_case(&self) && find_empty_cases(&self, empty))
    for (const uint32_t *symbol = self.reached.at; symbol != end; symbol++)
      split_predicate(arena, &predicates[*symbol], &predicates[given + *symbol], empty, *symbol,
                      given);
  return result;
}

const Traits *idle_tame(Arena *arena, Oracle *oracle, const Traits *traits, const Heap *heaps,
                        uint32_t count, uint64_t deadline) {
  const uint64_t now = arena->budget->ticks;
  if (!traits->some_idle || deadline < now)
    return traits;
  Reasoner self = {arena, traits->definitions->predicates.at,
                   predicates_reached(arena, traits->definitions, heaps, count),
                   .deadline = now + (deadline - now) / 2};
  bool some_idle = false;
  for (uint32_t i = 0; i < self.reached.len; i++)
    some_idle |= traits->predicates.at[self.reached.at[i]]->any.idles;
  if (!some_idle)
    return traits;
  self.solver = solver_new(arena, oracle);
  const Pure **bounds = ARENA_ARRAY(arena, const Pure *, traits->definitions->predicates.len);
  if (!bounds_find(&self, bounds))
    bounds = NULL;
  Traits *exact = rewrite(self, traits, bounds, false);
  traits_prepare(exact, heaps, count);
  if (exact->some_idle) {
    Traits *relaxed = rewrite(self, traits, bounds, true);
    traits_prepare(relaxed, heaps, count);
    exact->relaxed = relaxed;
  }
  return exact;
}
