// Sizes. A base has a variable for its size, and laws tie that to the elements that are named.
// No law depends on the value of a size, so a large one costs no more than a small one.
#include "pure/collections/reduce.h"

enum { COUNTED_MEMBERS = 6 }; // so many of a base's members in a row add up to at most its size

static bool is_noted(const Reduction *reduction, Topic topic, const Base *base) {
  return store_find(reduction, (Key){topic, .owner = base}) != NULL;
}

static Term noted_size(const Reduction *reduction, Term collection) {
  const Value *known = store_find(reduction, (Key){TOPIC_SIZE, .a = collection});
  return known ? known->term : TERM_NONE;
}

static Term fresh_element(Reduction *reduction, Term collection) {
  const Term element = store_fresh(reduction, sort_element(term_sort(collection)));
  store_is_new(reduction, (Key){TOPIC_UNPLACED, .a = element});
  return element;
}

// A set or a bag that is larger than the count of its witness has a second element. The witnesses
// of a set of integers are its least and greatest elements, which leave room for the others.
static void name_second_witness(Reduction *reduction, Term collection, Term first, Term size) {
  Arena *arena = reduction->arena;
  const Term second = fresh_element(reduction, collection);
  const Term alone = container_of(collection) == CONTAINER_SET
                         ? term_int(1)
                         : count_of(reduction, collection, first);
  const Pure *apart =
      term_sort(collection) == SORT_INT_SET
          ? pure_ge(arena, term_sub(arena, second, first), term_sub(arena, size, term_int(1)))
          : pure_ne(arena, first, second);
  const Pure *member = reduce_member(reduction, collection, second, true);
  store_emit(reduction,
             pure_or(arena, pure_ge(arena, alone, size), pure_and(arena, member, apart)));
}

// Witnesses are of use only where a rule speaks of them, and the size may be above 0.
static void name_witnesses(Reduction *reduction, const Base *base) {
  Arena *arena = reduction->arena;
  const Term size = noted_size(reduction, base->term);
  if (term_is_none(size) || !is_noted(reduction, TOPIC_CONSTRAINED, base))
    return;
  const Key key = {TOPIC_WITNESS, .owner = base};
  if (!store_find(reduction, key)) {
    const Term witness = fresh_element(reduction, base->term);
    store_note(reduction, key, (Value){.term = witness});
    const Pure *member = reduce_member(reduction, base->term, witness, true);
    store_emit(reduction, pure_or(arena, pure_ge(arena, term_int(0), size), member));
  }
  if (container_of(base->term) != CONTAINER_SEQUENCE && is_noted(reduction, TOPIC_COUNTED, base) &&
      store_is_new(reduction, (Key){TOPIC_WITNESSES, .owner = base}))
    name_second_witness(reduction, base->term, store_find(reduction, key)->term, size);
}

void constrain_base(Reduction *reduction, Base *base) {
  if (store_is_new(reduction, (Key){TOPIC_CONSTRAINED, .owner = base}))
    name_witnesses(reduction, base);
}

// That `bound` is at least what the member adds to the size of the collection.
static const Pure *covers(Arena *arena, Term bound, Term collection, const Item *item) {
  return container_of(collection) == CONTAINER_SET
             ? pure_or(arena, item->absent, pure_ge(arena, bound, term_int(1)))
             : pure_ge(arena, bound, item->count);
}

// `a` is the base and `b` its size.
static const Pure *member_fits(Reduction *reduction, const Rule *rule, const Node *items) {
  return covers(reduction->arena, rule->b, rule->a, items->object);
}

// The count of a member, or 0 if it equals one of the few members before it.
static Term share_of(Reduction *reduction, Term collection, const Node *items) {
  Arena *arena = reduction->arena;
  const Item *item = items->object;
  const Key key = {TOPIC_SHARE, .owner = item};
  const Value *known = store_find(reduction, key);
  if (known)
    return known->term;
  const Term share = store_fresh(reduction, SORT_INT);
  store_note(reduction, key, (Value){.term = share});
  const Pure *cases[COUNTED_MEMBERS] = {covers(arena, share, collection, item)};
  uint32_t count = 1;
  for (const Node *node = items->next; node && count < COUNTED_MEMBERS; node = node->next) {
    const Item *earlier = node->object;
    cases[count++] = pure_and(arena, pure_not(arena, earlier->absent),
                              pure_eq(arena, item->value, earlier->value));
  }
  store_emit(reduction, pure_ge(arena, share, term_int(0)));
  store_emit(reduction, pure_any(arena, cases, count));
  return share;
}

// `a` is the base and `b` its size.
static const Pure *members_fit(Reduction *reduction, const Rule *rule, const Node *items) {
  if (!items->next)
    return pure_bool(true);
  Term sum = term_int(0);
  for (uint32_t count = 0; items && count < COUNTED_MEMBERS; count++, items = items->next)
    sum = term_add(reduction->arena, sum, share_of(reduction, rule->a, items));
  return pure_ge(reduction->arena, rule->b, sum);
}

// The base's size, which is `value` if it has none yet and that is not TERM_NONE.
static Term base_size(Reduction *reduction, Base *base, Term value) {
  Term size = noted_size(reduction, base->term);
  if (!term_is_none(size))
    return size;
  size = term_is_none(value) ? store_fresh(reduction, SORT_INT) : value;
  store_note(reduction, (Key){TOPIC_SIZE, .a = base->term}, (Value){.term = size});
  store_emit(reduction, pure_ge(reduction->arena, size, term_int(0)));
  channel_add_rule(reduction, &base->members,
                   store_rule(reduction, (Rule){member_fits, .a = base->term, .b = size}));
  name_witnesses(reduction, base);
  return size;
}

// The base's size, which from now on agrees with those of the collections that it is compared with.
static Term measure(Reduction *reduction, Base *base) {
  static const Item signal = {0};
  const Term size = base_size(reduction, base, TERM_NONE);
  if (store_is_new(reduction, (Key){TOPIC_MEASURED, .owner = base}))
    channel_add_item(reduction, &base->measure, &signal);
  return size;
}

// The same, and its members are counted. That takes a formula for each pair of them.
static Term measure_closely(Reduction *reduction, Base *base) {
  const Term size = measure(reduction, base);
  if (store_is_new(reduction, (Key){TOPIC_COUNTED, .owner = base})) {
    channel_add_rule(reduction, &base->members,
                     store_rule(reduction, (Rule){members_fit, .a = base->term, .b = size}));
    name_witnesses(reduction, base);
  }
  return size;
}

// Reduces an inclusion, or its negation, without what it says of sizes: that would not end.
static const Pure *reduce_inclusion(Reduction *reduction, Term a, Term b, bool holds) {
  Arena *arena = reduction->arena;
  if (container_of(a) == CONTAINER_SET) {
    const Pure *inclusion = set_inclusion(arena, a, b);
    return reduce(reduction, holds ? inclusion : pure_not(arena, inclusion), false);
  }
  const Pure inclusion = {
      .kind = holds ? PURE_HOLDS : PURE_FAILS, .property = PROPERTY_SUBSET, .a = a, .b = b};
  return reduce_counts(reduction, arena_copy(arena, &inclusion, sizeof inclusion), false);
}

// Emits that the arithmetic condition holds just if the formula does.
static void emit_equivalence(Reduction *reduction, const Pure *condition, const Pure *formula) {
  Arena *arena = reduction->arena;
  const Pure *holds = reduce(reduction, formula, false);
  const Pure *fails = reduce(reduction, pure_not(arena, formula), false);
  store_emit(reduction, pure_or(arena, pure_not(arena, condition), holds));
  store_emit(reduction, pure_or(arena, condition, fails));
}

// The size of what `a` has in common with `b` is less than its own just if `b` lacks some of it.
static void compare_common_size(Reduction *reduction, Term size, Term a, Term b) {
  Arena *arena = reduction->arena;
  const Term most = size_of(reduction, a);
  const Pure *included = reduce_inclusion(reduction, a, b, true);
  const Pure *sticks_out = reduce_inclusion(reduction, a, b, false);
  store_emit(reduction, pure_or(arena, pure_gt(arena, most, size), included));
  store_emit(reduction, pure_or(arena, pure_ge(arena, size, most), sticks_out));
}

// The size of what two collections of these sizes have in common.
static Term common_size(Reduction *reduction, Term a, Term a_size, Term b, Term b_size) {
  Arena *arena = reduction->arena;
  if (term_has_operator(a, OPERATOR_SINGLE) || term_has_operator(b, OPERATOR_SINGLE)) {
    const bool first = term_has_operator(a, OPERATOR_SINGLE);
    return count_of(reduction, collection_convert(arena, CONTAINER_SET, first ? b : a),
                    part_element(first ? a : b));
  }
  const Key key = {TOPIC_COMMON, .a = a, .b = b};
  const Value *known = store_find(reduction, key);
  if (known)
    return known->term;
  const Term size = store_fresh(reduction, SORT_INT), witness = fresh_element(reduction, a);
  store_note(reduction, key, (Value){.term = size});
  const Pure *in_a = reduce_member(reduction, a, witness, true);
  const Pure *in_b = reduce_member(reduction, b, witness, true);
  store_emit(reduction, ALL_OF(arena, pure_ge(arena, size, term_int(0)),
                               pure_ge(arena, a_size, size), pure_ge(arena, b_size, size),
                               pure_or(arena, pure_ge(arena, term_int(0), size),
                                       pure_and(arena, in_a, in_b))));
  return size;
}

// Adds the laws that tell when the common part is empty, and when it is the whole of either.
static Term size_of_intersection(Reduction *reduction, Term a, Term b) {
  Arena *arena = reduction->arena;
  const Term a_size = size_of(reduction, a), b_size = size_of(reduction, b);
  const Term size = common_size(reduction, a, a_size, b, b_size);
  if (term_has_operator(a, OPERATOR_SINGLE) || term_has_operator(b, OPERATOR_SINGLE))
    return size;
  const Pure *apart = reduce(reduction, pure_property(arena, PROPERTY_DISJOINT, a, b), false);
  store_emit(reduction, pure_or(arena, pure_ge(arena, size, term_int(1)), apart));
  compare_common_size(reduction, size, a, b);
  compare_common_size(reduction, size, b, a);
  return size;
}

// The size of the set of a bag or a sequence.
static Term size_of_support(Reduction *reduction, Term collection) {
  Arena *arena = reduction->arena;
  const Term size = store_fresh(reduction, SORT_INT), all = size_of(reduction, collection);
  store_emit(reduction, pure_ge(arena, size, term_int(0)));
  store_emit(reduction,
             pure_or(arena, pure_ge(arena, term_int(0), all), pure_ge(arena, size, term_int(1))));
  store_emit(reduction, pure_ge(arena, all, size));
  emit_equivalence(reduction, pure_ge(arena, size, all),
                   pure_property(arena, PROPERTY_DISTINCT, collection, term_int(0)));
  return size;
}

// The parts of a set may overlap: each adds what those before it lack. The laws that grow with the
// pairs of members are kept for sums that have few parts other than single elements.
static Term size_of_sum(Reduction *reduction, Term sum) {
  Arena *arena = reduction->arena;
  const uint32_t count = collection_part_count(sum);
  uint32_t others = 0;
  for (uint32_t i = 0; i < count; i++)
    others += !term_has_operator(collection_part(sum, i), OPERATOR_SINGLE);
  Term size = term_int(0);
  for (uint32_t i = 0; i < count; i++) {
    const Term part = collection_part(sum, i);
    budget_tick(arena->budget, 1 + term_size(size) / 8);
    Term added = others > 1 && is_base(part) ? measure(reduction, base_of(reduction, part))
                                             : size_of(reduction, part);
    if (i > 0 && container_of(sum) == CONTAINER_SET) {
      const Term before = collection_parts(arena, sum, 0, i);
      added = term_sub(arena, added,
                       count == 2 ? size_of(reduction, collection_intersection(arena, before, part))
                                  : common_size(reduction, before, size, part, added));
    }
    size = term_add(arena, size, added);
  }
  return size;
}

static Term size_of_compound(Reduction *reduction, Term compound) {
  Arena *arena = reduction->arena;
  const Term first = term_operand(compound, 0);
  switch (term_compound(compound)->op) {
  case OPERATOR_SUM:
    return size_of_sum(reduction, compound);
  case OPERATOR_SINGLE:
    return term_int(1);
  case OPERATOR_REVERSE:
    return size_of(reduction, first);
  case OPERATOR_CONVERT:
    return container_of(compound) == CONTAINER_SET ? size_of_support(reduction, first)
                                                   : size_of(reduction, first);
  case OPERATOR_DIFFERENCE: {
    const Term all = size_of(reduction, first);
    const Term common = collection_intersection(arena, first, term_operand(compound, 1));
    return term_sub(arena, all, size_of(reduction, common));
  }
  case OPERATOR_INTERSECTION:
    return size_of_intersection(reduction, first, term_operand(compound, 1));
  case OPERATOR_AT: // a base
    break;
  }
  budget_halt(arena->budget, HALT_INTERNAL);
}

Term size_of(Reduction *reduction, Term collection) {
  if (collection_is_empty(collection))
    return term_int(0);
  if (is_base(collection))
    return measure_closely(reduction, base_of(reduction, collection));
  Term size = noted_size(reduction, collection);
  if (term_is_none(size)) {
    // The laws of a size outlast the premise that first asks for it.
    const Premise *premise = reduction->premise;
    reduction->premise = NULL;
    size = size_of_compound(reduction, collection);
    reduction->premise = premise;
    if (term_is_none(noted_size(reduction, collection)))
      store_note(reduction, (Key){TOPIC_SIZE, .a = collection}, (Value){.term = size});
  }
  return size;
}

bool speaks_of_size(const Pure *property) {
  return property->property == PROPERTY_SIZE || property->property == PROPERTY_SIZE_AT_LEAST ||
         (property->property == PROPERTY_EQUAL && collection_is_empty(property->b));
}

const Pure *size_literal(Arena *arena, const Pure *property, Term size) {
  const Pure *holds = property->property == PROPERTY_EQUAL  ? pure_ge(arena, term_int(0), size)
                      : property->property == PROPERTY_SIZE ? pure_eq(arena, size, property->b)
                                                            : pure_ge(arena, size, property->b);
  return property->kind == PURE_HOLDS ? holds : pure_not(arena, holds);
}

const Pure *reduce_size(Reduction *reduction, const Pure *property, bool asserted) {
  const Term collection = property->a;
  if (property->property == PROPERTY_EQUAL && is_base(collection))
    return size_literal(reduction->arena, property,
                        base_size(reduction, base_of(reduction, collection), TERM_NONE));
  // A term that is known to be the size saves a variable.
  if (asserted && property->kind == PURE_HOLDS && property->property == PROPERTY_SIZE &&
      is_base(collection))
    base_size(reduction, base_of(reduction, collection), property->b);
  return size_literal(reduction->arena, property, size_of(reduction, collection));
}

// Equal collections have equal sizes, and so has a part that is the whole.
static const Pure *sizes_agree(Reduction *reduction, const Rule *rule, const Node *items) {
  (void)items;
  Arena *arena = reduction->arena;
  const Pure *property = rule->formula;
  if (!store_is_new(reduction, (Key){TOPIC_INSTANCE, .owner = rule}))
    return pure_bool(true);
  const Term a = size_of(reduction, property->a), b = size_of(reduction, property->b);
  if (property->property == PROPERTY_EQUAL)
    return pure_eq(arena, a, b);
  const Pure *whole = reduce_inclusion(reduction, property->b, property->a, true);
  return pure_and(arena, pure_ge(arena, b, a), pure_or(arena, pure_gt(arena, b, a), whole));
}

static void await_measure(Reduction *reduction, Term leaf, const Rule *rule) {
  if (is_base(leaf))
    channel_add_rule(reduction, &base_of(reduction, leaf)->measure, rule);
}

const Pure *compare_sizes(Reduction *reduction, const Pure *property, bool asserted) {
  Rule rule = {sizes_agree, .formula = property};
  const Pure *on = reduce_switch(reduction, &rule, asserted);
  const Rule *kept = store_rule(reduction, rule);
  visit_leaves(reduction, property->a, kept, await_measure);
  visit_leaves(reduction, property->b, kept, await_measure);
  return on;
}
