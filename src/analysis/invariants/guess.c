#include "analysis/invariants/guess.h"

#include "analysis/invariants/limits.h"
#include "analysis/values/domain.h"
#include "logic/property.h"

Guess guess_new(Arena *arena, const Predicate *predicate, Repertoire repertoire) {
  return (Guess){.arena = arena,
                 .predicate = predicate,
                 .repertoire = repertoire,
                 .summary = {.pure = pure_bool(false)}};
}

static bool relates(const Guess *guess) {
  return guess->repertoire.richness != RICHNESS_NIL;
}

static void add_comparisons(Guess *guess, const VarVec *addresses, bool equal) {
  Arena *arena = guess->arena;
  const Pure *(*compare)(Arena *, Term, Term) = equal ? pure_eq : pure_ne;
  for (uint32_t i = 0; i < addresses->len; i++) {
    const Term address = term_var(addresses->at[i]);
    VEC_PUSH(arena, guess->comparisons, compare(arena, address, term_nil_for(address)));
  }
  if (!relates(guess) || addresses->len > MOST_ADDRESSES_TO_PAIR)
    return;
  for (const Var *a = addresses->at; a < addresses->at + addresses->len; a++)
    for (const Var *b = addresses->at; b < a; b++)
      if (var_sort(*a) == var_sort(*b))
        VEC_PUSH(arena, guess->comparisons, compare(arena, term_var(*a), term_var(*b)));
}

static void suggest_written_bounds(Ranges *ranges, const Predicate *predicate) {
  for (const Heap *heap = predicate->cases; heap < predicate->cases + predicate->case_count; heap++)
    for (uint32_t i = 0; i < pure_conjunct_count(heap->pure); i++)
      if (pure_conjunct(heap->pure, i)->kind == PURE_GE)
        ranges_suggest(ranges, pure_conjunct(heap->pure, i)->a);
}

// What a case says of one element may hold of all.
static void add_written_contents(Guess *guess) {
  const Predicate *predicate = guess->predicate;
  for (const Heap *heap = predicate->cases; heap < predicate->cases + predicate->case_count; heap++)
    for (uint32_t i = 0; i < pure_conjunct_count(heap->pure); i++)
      collection_domain.generalise(guess->arena, &(Particular){heap->pure, predicate->arity + 1},
                                   pure_conjunct(heap->pure, i), &guess->contents);
}

static bool has_disjunction(const Predicate *predicate) {
  for (const Heap *heap = predicate->cases; heap < predicate->cases + predicate->case_count; heap++)
    for (uint32_t i = 0; i < pure_conjunct_count(heap->pure); i++)
      if (pure_conjunct(heap->pure, i)->kind == PURE_OR)
        return true;
  return false;
}

// The size of a set depends on which of its parts overlap, and is too dear for the ranges. It is
// only compared with what may count the elements.
static void add_set_sizes(Guess *guess, Var set, const VarVec *integers) {
  Arena *arena = guess->arena;
  for (uint32_t i = 0; i < integers->len && !has_disjunction(guess->predicate); i++) {
    const Term count = term_var(integers->at[i]), more = term_immediate(integers->at[i], 1);
    add_candidate(arena, &guess->contents,
                  pure_property(arena, PROPERTY_SIZE, term_var(set), count));
    add_candidate(
        arena, &guess->contents,
        pure_not(arena, pure_property(arena, PROPERTY_SIZE_AT_LEAST, term_var(set), more)));
  }
}

// The integers gain the sizes of bags and sequences.
static void add_contents(Guess *guess, VarVec *integers) {
  Arena *arena = guess->arena;
  const Scope *scope = &guess->predicate->scope;
  const uint32_t arity = guess->predicate->arity;
  for (uint32_t i = 1; i <= arity; i++) {
    const Var var = scope_var(scope, i);
    if (!sort_is_collection(var_sort(var)))
      continue;
    if (sort_element(var_sort(var)) == SORT_LOC || variable_holds_addresses(&scope->variables[i]))
      VEC_PUSH(arena, guess->inside, var);
    for (uint32_t j = 1; j <= arity; j++)
      if (j == i || (arity <= MOST_PARAMETERS_TO_RELATE &&
                     (j < i || !sort_is_collection(scope->variables[j].sort))))
        collection_domain.relate(arena, var, scope_var(scope, j), &guess->contents);
    if (sort_container(var_sort(var)) == CONTAINER_SET)
      add_set_sizes(guess, var, integers);
    else
      VEC_PUSH(arena, guess->sizes, (Size){var, var_make(scope->count + i, SORT_INT)});
  }
  if (guess->contents.len > 0)
    add_written_contents(guess);
  if (integers->len + guess->sizes.len == 1) // there is nothing to compare a size with
    guess->sizes.len = 0;
  for (uint32_t i = 0; i < guess->sizes.len; i++)
    VEC_PUSH(arena, *integers, guess->sizes.at[i].var);
}

// Starts from every fact of the repertoire, however they contradict each other.
static void start(Guess *guess) {
  Arena *arena = guess->arena;
  VarVec integers = {0};
  for (uint32_t index = 1; index <= guess->predicate->arity; index++) {
    const Var var = scope_var(&guess->predicate->scope, index);
    if (var_sort(var) == SORT_INT)
      VEC_PUSH(arena, integers, var);
    if (var_sort(var) == SORT_LOC ||
        (var_sort(var) == SORT_INT && guess->repertoire.integer_addresses)) {
      VEC_PUSH(arena, guess->inside, var);
      VEC_PUSH(arena, guess->outside, var);
    }
  }
  if (guess->inside.len) {
    add_comparisons(guess, &guess->inside, true);
    add_comparisons(guess, &guess->inside, false);
  }
  if (relates(guess))
    add_contents(guess, &integers);
  if (relates(guess) && integers.len && integers.len <= MOST_INTEGERS) {
    guess->ranges = ranges_new(arena, integers.at, integers.len,
                               guess->repertoire.richness == RICHNESS_COMBINED);
    suggest_written_bounds(guess->ranges, guess->predicate);
  }
  guess->reached = true;
}

// That some atom allocates the address, or each address of a collection.
static const Pure *is_allocated(Arena *arena, const Heap *heap, Term address) {
  if (sort_is_collection(term_sort(address))) {
    const Var each = var_make(FIRST_PRIVATE_INDEX, sort_element(term_sort(address)));
    return pure_every(arena, each, address, is_allocated(arena, heap, term_var(each)));
  }
  const Pure **places = arena_alloc(arena, heap->atom_count * sizeof *places);
  for (uint32_t i = 0; i < heap->atom_count; i++)
    places[i] = pure_not(arena, atom_avoids(arena, &heap->atoms[i], i, address));
  return pure_any(arena, places, heap->atom_count);
}

static bool proves_inside(const Solutions *solutions, const Heap *heap, Term address) {
  const Pure *allocated = is_allocated(solutions->scratch, heap, address);
  return allocated->kind != PURE_FALSE && solver_proves(solutions->solver, allocated);
}

static bool proves_outside(const Solutions *solutions, const Heap *heap, Term address) {
  Arena *arena = solutions->scratch;
  for (uint32_t i = 0; i < heap->atom_count; i++)
    if (!solver_proves(solutions->solver, atom_avoids(arena, &heap->atoms[i], i, address)))
      return false;
  return true;
}

static bool keep_addresses(VarVec *vars, const Solutions *solutions, const Heap *heap,
                           bool (*holds)(const Solutions *, const Heap *, Term)) {
  const uint32_t count = vars->len;
  vars->len = 0;
  for (uint32_t i = 0; i < count; i++) {
    budget_tick(solutions->scratch->budget, 1 + heap->atom_count);
    if (holds(solutions, heap, term_var(vars->at[i])))
      vars->at[vars->len++] = vars->at[i];
  }
  return vars->len < count;
}

static bool keep_comparisons(PureVec *facts, const Solutions *solutions) {
  const uint32_t count = facts->len;
  facts->len = 0;
  budget_tick(solutions->scratch->budget, count);
  for (uint32_t i = 0; i < count; i++)
    if (solver_proves(solutions->solver, facts->at[i]))
      facts->at[facts->len++] = facts->at[i];
  return facts->len < count;
}

bool guess_cover(Guess *guess, const Solutions *solutions, const Heap *heap, uint32_t patience) {
  bool changed = !guess->reached;
  if (!guess->reached)
    start(guess);
  changed |= keep_comparisons(&guess->comparisons, solutions);
  changed |= keep_addresses(&guess->inside, solutions, heap, proves_inside);
  changed |= keep_addresses(&guess->outside, solutions, heap, proves_outside);
  changed |= keep_comparisons(&guess->contents, solutions);
  if (guess->ranges) {
    const SolverMark mark = solver_mark(solutions->solver);
    solver_assume(solutions->solver, sizes_defined(solutions->scratch, &guess->sizes));
    changed |= ranges_cover(guess->ranges, solutions, patience);
    solver_undo(solutions->solver, mark);
  }
  return changed;
}

void guess_narrow(Guess *guess, const Solutions *solutions) {
  const SolverMark mark = solver_mark(solutions->solver);
  solver_assume(solutions->solver, sizes_defined(solutions->scratch, &guess->sizes));
  ranges_narrow(guess->ranges, solutions);
  solver_undo(solutions->solver, mark);
}

// Of an empty collection nearly all facts hold, and need not be said.
static const Pure *with_empty_collections(Arena *arena, const Pure *facts) {
  for (uint32_t i = 0; i < pure_conjunct_count(facts); i++) {
    const Pure *fact = pure_conjunct(facts, i);
    if (!pure_equates_collections(fact) || !collection_is_empty(fact->b))
      continue;
    const Subst subst = {.images = &fact->b, .first = var_index(term_as_var(fact->a)), .count = 1};
    return pure_and(arena, fact,
                    with_empty_collections(arena, pure_substitute(arena, facts, &subst)));
  }
  return facts;
}

void guess_publish(Guess *guess) {
  if (!guess->reached)
    return;
  Arena *arena = guess->arena;
  PureVec facts = {0};
  for (uint32_t i = 0; i < guess->comparisons.len; i++)
    VEC_PUSH(arena, facts, guess->comparisons.at[i]);
  if (guess->ranges)
    ranges_facts(guess->ranges, arena, &facts);
  const Pure *linear = sizes_restated(arena, &guess->sizes, pure_all(arena, facts.at, facts.len));
  guess->summary = (Summary){
      .pure = with_empty_collections(
          arena, pure_and(arena, linear, pure_all(arena, guess->contents.at, guess->contents.len))),
      .inside_count = guess->inside.len,
      .outside_count = guess->outside.len,
      .inside = arena_copy(arena, guess->inside.at, guess->inside.len * sizeof(Var)),
      .outside = arena_copy(arena, guess->outside.at, guess->outside.len * sizeof(Var))};
}

// Drops each bound that the bounds after it, and those kept before it, imply.
static void thin_bounds(Solver *solver, PureVec *bounds) {
  const uint32_t count = bounds->len;
  bounds->len = 0;
  for (uint32_t i = 0; i < count; i++) {
    const SolverMark mark = solver_mark(solver);
    for (uint32_t j = i + 1; j < count; j++)
      solver_assume(solver, bounds->at[j]);
    const bool implied = i + 1 < count && solver_proves(solver, bounds->at[i]);
    solver_undo(solver, mark);
    if (!implied) {
      solver_assume(solver, bounds->at[i]);
      bounds->at[bounds->len++] = bounds->at[i];
    }
  }
}

Summary guess_tidy(const Guess *guess, Solver *solver) {
  Arena *arena = guess->arena;
  Summary summary = guess->summary;
  if (!guess->reached || summary.pure->kind == PURE_TRUE)
    return summary;
  const SolverMark empty = solver_mark(solver);
  const Heap whole = {.atom_count = 1, .atoms = &(Atom){0}};
  for (uint32_t i = 0; i < summary.inside_count; i++)
    solver_assume(solver, is_allocated(arena, &whole, term_var(summary.inside[i])));
  for (uint32_t i = 0; i < summary.outside_count; i++)
    solver_assume(solver, pure_outside(arena, 0, term_var(summary.outside[i])));

  PureVec kept = {0}, bounds = {0};
  SolverMark before_bounds = empty;
  for (uint32_t i = 0; i < pure_conjunct_count(summary.pure); i++) {
    const Pure *fact = pure_conjunct(summary.pure, i);
    if (solver_proves(solver, fact))
      continue;
    const bool is_bound = fact->kind == PURE_GE || bounds.len > 0 || mentions_collection(fact);
    if (is_bound && bounds.len == 0)
      before_bounds = solver_mark(solver);
    solver_assume(solver, fact);
    PureVec *group = is_bound ? &bounds : &kept;
    VEC_PUSH(arena, *group, fact);
  }
  if (bounds.len > 1) {
    solver_undo(solver, before_bounds);
    thin_bounds(solver, &bounds);
  }
  solver_undo(solver, empty);
  summary.pure =
      pure_and(arena, pure_all(arena, kept.at, kept.len), pure_all(arena, bounds.at, bounds.len));
  return summary;
}
