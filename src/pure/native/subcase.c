#include "pure/native/subcase.h"

enum { SPARE_ROOM = 4 };

static Var local_var(const Subcase *subcase, Var var) {
  return var_make(1 + slice_place(subcase->task->slice, var), SORT_INT);
}

static Term local_term(const Subcase *subcase, Term term) {
  const uint32_t size = term_size(term);
  if (size == 1 && term_is_immediate(term))
    return term_immediate(local_var(subcase, term_immediate_var(term)),
                          (int32_t)num_small(term_constant(term)));
  Monomial *parts = arena_alloc(subcase->arena, size * sizeof *parts);
  for (uint32_t i = 0; i < size; i++) {
    parts[i] = term_monomial(term, i);
    parts[i].var = local_var(subcase, parts[i].var);
  }
  return term_sum(subcase->arena, parts, size, term_constant(term));
}

static Num value_of(const Subcase *subcase, Term term) {
  Num sum = term_constant(term);
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial part = term_monomial(term, i);
    const Num value = subcase->integers.values.at[var_index(local_var(subcase, part.var))];
    sum = num_add(subcase->arena, sum, num_mul(subcase->arena, part.coefficient, value));
  }
  return sum;
}

Subcase subcase_start(const CaseTask *task) {
  Arena *arena = task->arena;
  const Slice *slice = task->slice;
  Subcase subcase = {
      .task = task,
      .arena = arena,
      .integers = {.arena = arena, .tick_limit = arena->budget->ticks + task->effort}};
  linear_reserve(&subcase.integers, slice->vertices.len + SPARE_ROOM,
                 slice->facts.len + SPARE_ROOM);
  for (uint32_t i = 0; i < slice->vertices.len; i++) {
    const Vertex *vertex = slice_vertex(slice, i);
    const bool pinned = task->pinned && i >= slice->interior && var_sort(vertex->var) == SORT_INT;
    // Addresses that start apart need no case split to part them.
    const bool moved = i < slice->interior && slice->ingredients & HAS_INTEGER_ADDRESSES &&
                       num_is(vertex->value, 0) && var_index(vertex->var) < FIRST_WITNESS_INDEX;
    const Num value = moved ? num_of(slice->vertices.at[i]) : vertex->value;
    const Term var = term_var(linear_add_variable(&subcase.integers, value));
    if (pinned)
      linear_add(&subcase.integers,
                 (Constraint){term_sub(arena, var, term_num(arena, value)), true, 0});
  }
  return subcase;
}

SubcaseMark subcase_mark(const Subcase *subcase) {
  return (SubcaseMark){linear_mark(&subcase->integers),
                       locations_mark(subcase->task->locations),
                       subcase->clauses.len,
                       subcase->closed.len,
                       subcase->locations.len,
                       subcase->addresses.len,
                       subcase->partial};
}

void subcase_undo(Subcase *subcase, const SubcaseMark *mark) {
  linear_undo(&subcase->integers, mark->integers);
  locations_undo(subcase->task->locations, mark->trail);
  while (subcase->closed.len > mark->closed)
    subcase->clauses.at[subcase->closed.at[--subcase->closed.len]].closed = false;
  subcase->clauses.len = mark->clauses;
  subcase->locations.len = mark->locations;
  subcase->addresses.len = mark->addresses;
  subcase->partial = mark->partial;
}

void subcase_close(Subcase *subcase, uint32_t clause) {
  VEC_PUSH(subcase->arena, subcase->closed, clause);
  subcase->clauses.at[clause].closed = true;
}

// The store refutes a literal by what it knows of the classes of that literal's locations.
static Origins location_origins(const Subcase *subcase, const Pure *refuted) {
  const Locations *store = subcase->task->locations;
  const Var a = locations_class(store, term_as_var(refuted->a));
  const Var b = pure_is_membership(refuted) ? a : locations_class(store, term_as_var(refuted->b));
  Origins origins = 0;
  budget_tick(subcase->arena->budget, subcase->locations.len / 2);
  for (uint32_t i = 0; i < subcase->locations.len; i++) {
    const Pure *literal = subcase->locations.at[i].literal;
    const Var first = locations_class(store, term_as_var(literal->a));
    const Var second =
        literal->kind == PURE_NE ? locations_class(store, term_as_var(literal->b)) : first;
    if ((first == a || first == b) && (second == a || second == b))
      origins |= subcase->locations.at[i].origins;
  }
  return origins;
}

static bool assume_location(Subcase *subcase, const Pure *literal, Origins origins) {
  if (!locations_assume(subcase->task->locations, literal)) {
    subcase->conflict = origins | location_origins(subcase, literal);
    return false;
  }
  if (origins)
    VEC_PUSH(subcase->arena, subcase->locations, (Assumed){literal, origins});
  return true;
}

static void assume_divisibility(Subcase *subcase, const Pure *literal, Origins origins) {
  Arena *arena = subcase->arena;
  const Var quotient = linear_add_variable(
      &subcase->integers, num_div(arena, value_of(subcase, literal->a), literal->modulus));
  const Term remainder = term_add_scaled(arena, local_term(subcase, literal->a),
                                         num_neg(arena, literal->modulus), term_var(quotient));
  if (literal->kind == PURE_DIVIDES) {
    linear_add(&subcase->integers, (Constraint){remainder, true, origins});
    return;
  }
  const Term positive = term_add(arena, remainder, term_int(-1));
  const Term most = term_num(arena, num_sub(arena, literal->modulus, num_of(1)));
  linear_add(&subcase->integers, (Constraint){positive, false, origins});
  linear_add(&subcase->integers, (Constraint){term_sub(arena, most, remainder), false, origins});
}

static bool assume_address(Subcase *subcase, const Pure *literal, Origins origins) {
  const Locations *store = subcase->task->locations;
  if (!locations_released(store, literal->region, locations_mark(store)))
    VEC_PUSH(subcase->arena, subcase->addresses, (Assumed){literal, origins});
  return literal->kind == PURE_OUTSIDE ||
         subcase_assume(subcase, pure_ne(subcase->arena, literal->a, term_var(VAR_INT_NIL)),
                        origins);
}

bool subcase_assume(Subcase *subcase, const Pure *pure, Origins origins) {
  budget_tick(subcase->arena->budget, 1);
  if (pure_is_location_literal(pure))
    return assume_location(subcase, pure, origins);
  switch (pure->kind) {
  case PURE_TRUE:
    return true;
  case PURE_FALSE:
    subcase->conflict = origins;
    return false;
  case PURE_EQ:
  case PURE_GE:
    linear_add(&subcase->integers,
               (Constraint){local_term(subcase, pure->a), pure->kind == PURE_EQ, origins});
    return true;
  case PURE_DIVIDES:
  case PURE_NOT_DIVIDES:
    assume_divisibility(subcase, pure, origins);
    return true;
  case PURE_INSIDE:
  case PURE_OUTSIDE:
    return assume_address(subcase, pure, origins);
  case PURE_NE:
  case PURE_OR:
    VEC_PUSH(subcase->arena, subcase->clauses, (Clause){.pure = pure, .origins = origins});
    return true;
  case PURE_AND:
    for (uint32_t i = 0; i < pure->count; i++)
      if (!subcase_assume(subcase, pure->parts[i], origins))
        return false;
    return true;
  case PURE_EXISTS:
  case PURE_FORALL:
  case PURE_HOLDS:
  case PURE_FAILS:
    subcase->partial = true;
  }
  return true;
}

bool subcase_meets(const Subcase *subcase, const Pure *pure) {
  budget_tick(subcase->arena->budget, 1);
  if (pure_is_location_literal(pure))
    return locations_judge(subcase->task->locations, pure) >= STANDING_MET;
  if (pure_is_connective(pure)) {
    const bool all = pure->kind == PURE_AND;
    for (uint32_t i = 0; i < pure->count; i++)
      if (subcase_meets(subcase, pure->parts[i]) != all)
        return !all;
    return all;
  }
  return pure_is_literal(pure) && !pure_is_membership(pure) &&
         literal_holds_at(subcase->arena, pure, value_of(subcase, pure->a));
}

// The model satisfies the rows, so they can refute only a literal that it fails.
static bool refutes_comparison(const Subcase *subcase, const Pure *literal, Origins *origins) {
  const Num value = value_of(subcase, literal->a);
  if (literal_holds_at(subcase->arena, literal, value))
    return false;
  const Term term = local_term(subcase, literal->a);
  if (literal->kind != PURE_NE)
    return linear_excludes(&subcase->integers, term, -num_sign(value), 0, origins);
  return linear_excludes(&subcase->integers, term, 1, 1, origins) &&
         linear_excludes(&subcase->integers, term, -1, 1, origins);
}

bool subcase_refutes(const Subcase *subcase, const Pure *pure, Origins *origins) {
  budget_tick(subcase->arena->budget, 1);
  Origins found = 0;
  bool refuted = pure->kind == PURE_FALSE || pure->kind == PURE_OR;
  if (pure_is_location_literal(pure)) {
    refuted = locations_judge(subcase->task->locations, pure) == STANDING_REFUTED;
    found = refuted && origins ? location_origins(subcase, pure) : 0;
  } else if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count && refuted == (pure->kind == PURE_OR); i++)
      refuted = subcase_refutes(subcase, pure->parts[i], origins ? &found : NULL);
  } else if (pure->kind == PURE_EQ || pure->kind == PURE_NE || pure->kind == PURE_GE) {
    refuted = refutes_comparison(subcase, pure, &found);
  }
  if (refuted && origins)
    *origins |= found;
  return refuted;
}

static bool must_differ(const Pure *a, const Pure *b) {
  return a->region == b->region ? a->kind != b->kind
                                : a->kind == PURE_INSIDE && b->kind == PURE_INSIDE;
}

bool subcase_part_addresses(Subcase *subcase) {
  Arena *arena = subcase->arena;
  const AssumedVec *all = &subcase->addresses;
  if (all->len < 2)
    return false;
  const uint32_t before = subcase->clauses.len;
  Num *values = arena_alloc(arena, all->len * sizeof *values);
  // Addresses whose values have the same key are chained, the latest first, as 1 + their number.
  uint32_t *latest = ARENA_ARRAY(arena, uint32_t, all->len);
  uint32_t *earlier = arena_alloc(arena, all->len * sizeof *earlier);
  KeyMap keys = {0};
  for (uint32_t i = 0; i < all->len; i++) {
    const Assumed *address = &all->at[i];
    values[i] = value_of(subcase, address->literal->a);
    const uint32_t key = num_is_small(values[i]) ? (uint32_t)num_small(values[i]) : 0;
    uint32_t *chain = &latest[keymap_number(arena, &keys, key)];
    earlier[i] = *chain;
    *chain = i + 1;
    budget_tick(arena->budget, 1);
    for (uint32_t j = earlier[i]; j; j = earlier[j - 1]) {
      const Assumed *other = &all->at[j - 1];
      budget_tick(arena->budget, 1);
      if (!num_equal(values[i], values[j - 1]) || !must_differ(address->literal, other->literal))
        continue;
      VEC_PUSH(arena, subcase->clauses,
               (Clause){.pure = pure_ne(arena, address->literal->a, other->literal->a),
                        .origins = address->origins | other->origins});
      break;
    }
  }
  return subcase->clauses.len > before;
}
