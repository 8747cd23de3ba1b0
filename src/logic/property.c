#include "logic/property.h"

// A property that compares all pairs of parts is spelt out only up to this many pairs.
enum { MOST_PAIRS = 4096 };

static const Pure *literal(Arena *arena, Property property, Term a, Term b) {
  const Pure made = {.kind = PURE_HOLDS, .property = property, .a = a, .b = b};
  return arena_copy(arena, &made, sizeof made);
}

// For a symmetric property. Variables come first, and the empty collection last.
static const Pure *ordered_literal(Arena *arena, Property property, Term a, Term b) {
  const bool swaps = collection_is_empty(a) || (!collection_is_empty(b) && term_compare(a, b) > 0);
  return literal(arena, property, swaps ? b : a, swaps ? a : b);
}

static bool pairs_are_few(Term a, Term b) {
  return (uint64_t)collection_part_count(a) * collection_part_count(b) <= MOST_PAIRS;
}

static Container container_of(Term term) {
  return sort_container(term_sort(term));
}

// Reversal and conversion keep the elements, though not their order or their counts.
static bool keeps_elements(Term term) {
  return term_has_operator(term, OPERATOR_REVERSE) || term_has_operator(term, OPERATOR_CONVERT);
}

static bool is_set_difference(Term term) {
  return term_has_operator(term, OPERATOR_DIFFERENCE) && container_of(term) == CONTAINER_SET;
}

// The conjunction, or the disjunction, of what `of_part` gives for each part of a sum.
static const Pure *over_parts(Arena *arena, PureKind connective, Term sum, Term other,
                              const Pure *(*of_part)(Arena *, Term, Term)) {
  const uint32_t count = collection_part_count(sum);
  const Pure **parts = arena_alloc(arena, count * sizeof *parts);
  budget_tick(arena->budget, count);
  for (uint32_t i = 0; i < count; i++)
    parts[i] = of_part(arena, collection_part(sum, i), other);
  return (connective == PURE_AND ? pure_all : pure_any)(arena, parts, count);
}

static const Pure *member(Arena *arena, Term collection, Term element) {
  if (collection_part_count(collection) != 1)
    return over_parts(arena, PURE_OR, collection, element, member);
  if (term_has_operator(collection, OPERATOR_SINGLE))
    return pure_eq(arena, element, part_element(collection));
  if (keeps_elements(collection))
    return member(arena, term_operand(collection, 0), element);
  if (!is_set_difference(collection) && !term_has_operator(collection, OPERATOR_INTERSECTION))
    return literal(arena, PROPERTY_MEMBER, collection, element);
  const Pure *second = member(arena, term_operand(collection, 1), element);
  return pure_and(arena, member(arena, term_operand(collection, 0), element),
                  is_set_difference(collection) ? pure_not(arena, second) : second);
}

static const Pure *subset(Arena *arena, Term a, Term b);
static const Pure *disjoint(Arena *arena, Term a, Term b);

static const Pure *emptiness(Arena *arena, Term collection, Term unused) {
  if (collection_part_count(collection) != 1)
    return over_parts(arena, PURE_AND, collection, unused, emptiness);
  if (term_has_operator(collection, OPERATOR_SINGLE))
    return pure_bool(false);
  if (keeps_elements(collection))
    return emptiness(arena, term_operand(collection, 0), unused);
  if (term_has_operator(collection, OPERATOR_DIFFERENCE))
    return subset(arena, term_operand(collection, 0), term_operand(collection, 1));
  if (term_has_operator(collection, OPERATOR_INTERSECTION))
    return disjoint(arena, term_operand(collection, 0), term_operand(collection, 1));
  return literal(arena, PROPERTY_EQUAL, collection, collection_empty(term_sort(collection)));
}

static const Pure *subset(Arena *arena, Term a, Term b) {
  const bool are_bags = container_of(a) == CONTAINER_BAG;
  if (are_bags)
    bags_cancel(arena, &a, &b);
  if (collection_is_empty(a) || collection_is_empty(b))
    return emptiness(arena, a, TERM_NONE);
  if (collection_has_part(b, a))
    return pure_bool(true);
  if (term_has_operator(a, OPERATOR_SINGLE))
    return member(arena, b, part_element(a));
  if (!are_bags && collection_part_count(a) > 1 && pairs_are_few(a, b))
    return over_parts(arena, PURE_AND, a, b, subset);
  return literal(arena, PROPERTY_SUBSET, a, b);
}

// Whether two parts of sequences have the same length. If so, appends that they are equal.
static bool pair_off(Arena *arena, Term a, Term b, PureVec *equations) {
  if (term_equal(a, b))
    return true;
  if (!term_has_operator(a, OPERATOR_SINGLE) || !term_has_operator(b, OPERATOR_SINGLE))
    return false;
  VEC_PUSH(arena, *equations, pure_eq(arena, part_element(a), part_element(b)));
  return true;
}

// Cancels the ends of two sequences, and returns what that takes.
static const Pure *cancel_ends(Arena *arena, Term *a, Term *b) {
  PureVec equations = {0};
  uint32_t first = 0, a_end = collection_part_count(*a), b_end = collection_part_count(*b);
  while (first < a_end && first < b_end &&
         pair_off(arena, collection_part(*a, first), collection_part(*b, first), &equations))
    first++;
  while (
      first < a_end && first < b_end &&
      pair_off(arena, collection_part(*a, a_end - 1), collection_part(*b, b_end - 1), &equations))
    a_end--, b_end--;
  *a = collection_parts(arena, *a, first, a_end);
  *b = collection_parts(arena, *b, first, b_end);
  return pure_all(arena, equations.at, equations.len);
}

// For collections that have nothing left to cancel.
static const Pure *reduced_equation(Arena *arena, Term a, Term b) {
  if (collection_is_empty(a) || collection_is_empty(b))
    return emptiness(arena, collection_is_empty(a) ? b : a, TERM_NONE);
  if (term_has_operator(a, OPERATOR_SINGLE) && term_has_operator(b, OPERATOR_SINGLE))
    return pure_eq(arena, part_element(a), part_element(b));
  if (term_has_operator(a, OPERATOR_REVERSE) && term_has_operator(b, OPERATOR_REVERSE))
    return pure_eq(arena, term_operand(a, 0), term_operand(b, 0));
  if (collection_is_explicit(a) && collection_is_explicit(b)) {
    if (container_of(a) == CONTAINER_SET && pairs_are_few(a, b))
      return pure_and(arena, subset(arena, a, b), subset(arena, b, a));
    if (container_of(a) == CONTAINER_BAG && collection_part_count(a) != collection_part_count(b))
      return pure_bool(false);
  }
  return ordered_literal(arena, PROPERTY_EQUAL, a, b);
}

static const Pure *equation(Arena *arena, Term a, Term b) {
  if (term_equal(a, b))
    return pure_bool(true);
  const Pure *ends = pure_bool(true);
  if (container_of(a) == CONTAINER_SEQUENCE)
    ends = cancel_ends(arena, &a, &b);
  else if (container_of(a) == CONTAINER_BAG)
    bags_cancel(arena, &a, &b);
  return pure_and(arena, ends, reduced_equation(arena, a, b));
}

static const Pure *disjoint(Arena *arena, Term a, Term b) {
  if (collection_is_empty(a) || collection_is_empty(b))
    return pure_bool(true);
  if (term_has_operator(a, OPERATOR_SINGLE))
    return pure_not(arena, member(arena, b, part_element(a)));
  if (term_has_operator(b, OPERATOR_SINGLE))
    return pure_not(arena, member(arena, a, part_element(b)));
  if (keeps_elements(a))
    return disjoint(arena, term_operand(a, 0), b);
  if (keeps_elements(b))
    return disjoint(arena, a, term_operand(b, 0));
  if (collection_part_count(a) > 1 && pairs_are_few(a, b))
    return over_parts(arena, PURE_AND, a, b, disjoint);
  if (collection_part_count(b) > 1 && pairs_are_few(a, b))
    return over_parts(arena, PURE_AND, b, a, disjoint);
  return ordered_literal(arena, PROPERTY_DISJOINT, a, b);
}

static const Pure *sorted(Arena *arena, Term sequence) {
  if (!collection_is_explicit(sequence))
    return literal(arena, PROPERTY_SORTED, sequence, term_int(0));
  PureVec steps = {0};
  for (uint32_t i = 1; i < collection_part_count(sequence); i++)
    VEC_PUSH(arena, steps,
             pure_ge(arena, part_element(collection_part(sequence, i)),
                     part_element(collection_part(sequence, i - 1))));
  return pure_all(arena, steps.at, steps.len);
}

static const Pure *distinct(Arena *arena, Term collection) {
  const uint32_t count = collection_part_count(collection);
  if (container_of(collection) == CONTAINER_SET || count == 0 ||
      term_has_operator(collection, OPERATOR_SINGLE))
    return pure_bool(true);
  if (keeps_elements(collection))
    return distinct(arena, term_operand(collection, 0));
  if (count == 1 || !pairs_are_few(collection, collection))
    return literal(arena, PROPERTY_DISTINCT, collection, term_int(0));
  PureVec all = {0};
  for (uint32_t i = 0; i < count; i++) {
    const Term part = collection_part(collection, i);
    VEC_PUSH(arena, all, distinct(arena, part));
    for (uint32_t j = 0; j < i; j++)
      VEC_PUSH(arena, all, disjoint(arena, collection_part(collection, j), part));
  }
  return pure_all(arena, all.at, all.len);
}

static const Pure *size(Arena *arena, Property property, Term collection, Term wanted) {
  const uint32_t count = collection_part_count(collection);
  if (term_has_operator(collection, OPERATOR_CONVERT) && container_of(collection) == CONTAINER_BAG)
    return size(arena, property, term_operand(collection, 0), wanted);
  if (container_of(collection) != CONTAINER_SET || count == 1) {
    TermVec rest = {0};
    for (uint32_t i = 0; i < count; i++) {
      const Term part = collection_part(collection, i);
      if (!term_has_operator(part, OPERATOR_SINGLE))
        VEC_PUSH(arena, rest,
                 term_has_operator(part, OPERATOR_REVERSE) ? term_operand(part, 0) : part);
    }
    wanted = term_sub(arena, wanted, term_num(arena, num_of(count - rest.len)));
    collection = collection_sum(arena, term_sort(collection), rest.at, rest.len);
    if (rest.len == 1 && count > 1)
      return size(arena, property, collection, wanted);
  }
  const bool exact = property == PROPERTY_SIZE;
  if (collection_is_empty(collection))
    return (exact ? pure_eq : pure_ge)(arena, term_int(0), wanted);
  if (term_size(wanted) > 0 || num_sign(term_constant(wanted)) > 0)
    return literal(arena, property, collection, wanted);
  return exact && num_is(term_constant(wanted), 0) ? emptiness(arena, collection, TERM_NONE)
                                                   : pure_bool(!exact);
}

const Pure *pure_property(Arena *arena, Property property, Term a, Term b) {
  budget_tick(arena->budget, 1);
  switch (property) {
  case PROPERTY_EQUAL:
    return equation(arena, a, b);
  case PROPERTY_MEMBER:
    return member(arena, a, b);
  case PROPERTY_SUBSET:
    return term_equal(a, b) ? pure_bool(true) : subset(arena, a, b);
  case PROPERTY_DISJOINT:
    return disjoint(arena, a, b);
  case PROPERTY_SORTED:
    return sorted(arena, a);
  case PROPERTY_DISTINCT:
    return distinct(arena, a);
  case PROPERTY_SIZE:
  case PROPERTY_SIZE_AT_LEAST:
    return size(arena, property, a, b);
  }
  budget_halt(arena->budget, HALT_INTERNAL);
}

Term collection_solve(Arena *arena, const Pure *equation, Var var) {
  const bool first = term_mentions(equation->a, var);
  const Term side = first ? equation->a : equation->b, value = first ? equation->b : equation->a;
  if (term_mentions(value, var))
    return TERM_NONE;
  if (term_has_operator(side, OPERATOR_REVERSE) && term_as_var(term_operand(side, 0)) == var)
    return collection_reverse(arena, value);
  return term_as_var(side) == var ? value : TERM_NONE;
}

// `forall bound in range. body`, where the body has the bound variable in place.
static const Pure *every(Arena *arena, const Var *bound, Term range, const Pure *body) {
  const uint32_t count = collection_part_count(range);
  const Term element = term_var(*bound);
  if (body->kind == PURE_TRUE || count == 0)
    return pure_bool(true);
  if (body->kind == PURE_FALSE)
    return emptiness(arena, range, TERM_NONE);
  if (count > 1) {
    const Pure **parts = arena_alloc(arena, count * sizeof *parts);
    for (uint32_t i = 0; i < count; i++)
      parts[i] = every(arena, bound, collection_part(range, i), body);
    return pure_all(arena, parts, count);
  }
  if (term_has_operator(range, OPERATOR_SINGLE))
    return pure_substitute(
        arena, body,
        &(Subst){.images = term_compound(range)->operands, .first = var_index(*bound), .count = 1});
  if (keeps_elements(range))
    return every(arena, bound, term_operand(range, 0), body);
  if (is_set_difference(range) || term_has_operator(range, OPERATOR_INTERSECTION)) {
    const Pure *second = member(arena, term_operand(range, 1), element);
    return every(arena, bound, term_operand(range, 0),
                 pure_or(arena, is_set_difference(range) ? second : pure_not(arena, second), body));
  }
  const Pure made = {.kind = PURE_FORALL,
                     .count = 1,
                     .bound = bound,
                     .body = pure_or(arena, pure_not(arena, member(arena, range, element)), body)};
  return arena_copy(arena, &made, sizeof made);
}

const Pure *pure_every(Arena *arena, Var var, Term range, const Pure *body) {
  const Var renamed = var_make(pure_next_bound_index(body), var_sort(var));
  const Term image = term_var(renamed);
  const Subst subst = {.images = &image, .first = var_index(var), .count = 1};
  return every(arena, arena_copy(arena, &renamed, sizeof renamed), range,
               pure_substitute(arena, body, &subst));
}

const Pure *pure_some(Arena *arena, Var var, Term range, const Pure *body) {
  return pure_not(arena, pure_every(arena, var, range, pure_not(arena, body)));
}

// The connective that joins a bounded quantifier's guard to its body.
static PureKind guard_connective(const Pure *quantifier) {
  return quantifier->kind == PURE_FORALL ? PURE_OR : PURE_AND;
}

Term pure_bounded(const Pure *pure) {
  if (!pure_is_quantifier(pure) || pure->count != 1)
    return TERM_NONE;
  const Pure *guard =
      pure->body->kind == guard_connective(pure) ? pure->body->parts[0] : pure->body;
  const bool is_guard = guard->kind == (pure->kind == PURE_FORALL ? PURE_FAILS : PURE_HOLDS) &&
                        guard->property == PROPERTY_MEMBER &&
                        term_as_var(guard->b) == pure->bound[0] &&
                        !term_mentions(guard->a, pure->bound[0]);
  return is_guard ? guard->a : TERM_NONE;
}

const Pure *pure_bounded_body(Arena *arena, const Pure *quantifier) {
  const Pure *all = quantifier->body;
  if (all->kind != guard_connective(quantifier))
    return pure_bool(quantifier->kind == PURE_EXISTS);
  return (all->kind == PURE_AND ? pure_all : pure_any)(arena, all->parts + 1, all->count - 1);
}

const Pure *pure_rebound(Arena *arena, const Pure *quantifier, Term range, const Pure *body) {
  if (quantifier->kind == PURE_FORALL)
    return every(arena, quantifier->bound, range, body);
  return pure_not(arena, every(arena, quantifier->bound, range, pure_not(arena, body)));
}
