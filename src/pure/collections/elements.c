// Membership and counts. Each element that is asked about in a base gets a count there.
//
// Equal elements have equal counts. That matters only between an item that some fact may put into
// the base and one that some fact may keep out, so only those pairs are compared. Likewise rules
// are instantiated only at the first kind: the base may as well hold nothing else.
#include "pure/collections/reduce.h"

static uint32_t generation_of(Reduction *reduction, Term element) {
  const Key key = {TOPIC_GENERATION, .a = element};
  const Value *known = store_find(reduction, key);
  if (known)
    return (uint32_t)num_small(term_constant(known->term));
  store_note(reduction, key, (Value){.term = term_int((int32_t)reduction->generation)});
  return reduction->generation;
}

static const Item *item_of(Reduction *reduction, const Base *base, Term element) {
  const Key key = {TOPIC_ELEMENT, .owner = base, .a = element};
  const Value *known = store_find(reduction, key);
  if (known)
    return known->object;
  Item *item = store_item(reduction, element);
  item->generation = generation_of(reduction, element);
  store_note(reduction, key, (Value){.object = item});
  if (container_of(base->term) != CONTAINER_SET)
    store_emit(reduction, pure_ge(reduction->arena, item->count, term_int(0)));
  return item;
}

static void compare_items(Reduction *reduction, const Base *base, const Item *in, const Item *out) {
  Arena *arena = reduction->arena;
  budget_tick(arena->budget, 2);
  const Pure *differ = pure_ne(arena, in->value, out->value);
  if (in == out || differ->kind == PURE_TRUE)
    return;
  store_emit(reduction,
             container_of(base->term) == CONTAINER_SET
                 ? ANY_OF(arena, in->absent, differ, pure_ge(arena, out->count, term_int(1)))
                 : pure_or(arena, differ, pure_ge(arena, out->count, in->count)));
}

static void allow_present(Reduction *reduction, Base *base, const Item *item) {
  if (!store_is_new(reduction, (Key){TOPIC_PRESENT, .owner = item}))
    return;
  for (const Node *node = base->absentees; node; node = node->next)
    compare_items(reduction, base, item, node->object);
  channel_add_item(reduction, &base->members, item);
}

static void allow_absent(Reduction *reduction, Base *base, const Item *item) {
  if (!store_is_new(reduction, (Key){TOPIC_ABSENT, .owner = item}))
    return;
  for (const Node *node = base->members.items; node; node = node->next)
    compare_items(reduction, base, node->object, item);
  store_link(reduction, &base->absentees, item);
}

const Pure *reduce_member(Reduction *reduction, Term collection, Term element, bool holds) {
  Arena *arena = reduction->arena;
  if (is_base(collection)) {
    Base *base = base_of(reduction, collection);
    const Item *item = item_of(reduction, base, element);
    (holds ? allow_present : allow_absent)(reduction, base, item);
    return holds ? pure_not(arena, item->absent) : item->absent;
  }
  // The constructor takes apart all but a difference of bags.
  const bool counts = term_has_operator(collection, OPERATOR_DIFFERENCE) &&
                      container_of(collection) == CONTAINER_BAG;
  const Pure *member =
      counts ? pure_gt(arena, count_of(reduction, term_operand(collection, 0), element),
                       count_of(reduction, term_operand(collection, 1), element))
             : pure_member(arena, element, collection);
  return reduce(reduction, holds ? member : pure_not(arena, member), false);
}

// A new variable that is `then` where `yes` holds, and `otherwise` where `no` does. The two are
// reduced from a formula and its negation.
static Term either(Reduction *reduction, const Pure *yes, Term then, const Pure *no,
                   Term otherwise) {
  Arena *arena = reduction->arena;
  if (yes->kind == PURE_FALSE || no->kind == PURE_FALSE)
    return yes->kind == PURE_FALSE ? otherwise : then;
  const Term result = store_fresh(reduction, SORT_INT);
  store_emit(reduction, pure_ge(arena, result, term_int(0)));
  store_emit(reduction, pure_or(arena, pure_and(arena, no, pure_eq(arena, result, otherwise)),
                                pure_and(arena, yes, pure_eq(arena, result, then))));
  return result;
}

static Term count_in_compound(Reduction *reduction, Term collection, Term element) {
  Arena *arena = reduction->arena;
  if (container_of(collection) == CONTAINER_SET || term_has_operator(collection, OPERATOR_SINGLE)) {
    const Pure *in = reduce_member(reduction, collection, element, true);
    const Pure *out = reduce_member(reduction, collection, element, false);
    const Term count = either(reduction, in, term_int(1), out, term_int(0));
    store_emit(reduction, pure_ge(arena, term_int(1), count));
    return count;
  }
  const Term a = count_of(reduction, term_operand(collection, 0), element);
  if (term_has_operator(collection, OPERATOR_REVERSE) ||
      term_has_operator(collection, OPERATOR_CONVERT))
    return a;
  const Term b = count_of(reduction, term_operand(collection, 1), element);
  const Pure *more = pure_gt(arena, a, b), *no_more = pure_not(arena, more);
  return term_has_operator(collection, OPERATOR_DIFFERENCE)
             ? either(reduction, more, term_sub(arena, a, b), no_more, term_int(0))
             : either(reduction, more, b, no_more, a);
}

Term count_of(Reduction *reduction, Term collection, Term element) {
  Arena *arena = reduction->arena;
  const bool is_set = container_of(collection) == CONTAINER_SET;
  if (!is_set && collection_part_count(collection) != 1) {
    Term sum = term_int(0);
    for (uint32_t i = 0; i < collection_part_count(collection); i++) {
      budget_tick(arena->budget, 1 + i / 8);
      sum = term_add(arena, sum, count_of(reduction, collection_part(collection, i), element));
    }
    return sum;
  }
  if (!is_set && is_base(collection)) {
    Base *base = base_of(reduction, collection);
    const Item *item = item_of(reduction, base, element);
    allow_present(reduction, base, item);
    allow_absent(reduction, base, item);
    return item->count;
  }
  Key key = {TOPIC_COUNT, .a = collection, .b = element};
  // Whether two elements are equal is one question, whichever of them is the collection.
  if (term_has_operator(collection, OPERATOR_SINGLE)) {
    const Term other = part_element(collection);
    const bool first = term_compare(element, other) < 0;
    key = (Key){TOPIC_COUNT, .a = first ? element : other, .b = first ? other : element};
  }
  const Value *known = store_find(reduction, key);
  if (known)
    return known->term;
  const Term count = count_in_compound(reduction, collection, element);
  store_note(reduction, key, (Value){.term = count});
  return count;
}

// What the property, taken as holding, says of the counts of one element.
static const Pure *counts_agree(Reduction *reduction, const Pure *property, Term element) {
  Arena *arena = reduction->arena;
  const Term a = count_of(reduction, property->a, element);
  if (property->property == PROPERTY_DISTINCT)
    return pure_ge(arena, term_int(1), a);
  const Term b = count_of(reduction, property->b, element);
  return property->property == PROPERTY_EQUAL ? pure_eq(arena, a, b) : pure_ge(arena, b, a);
}

static const Pure *counts_instance(Reduction *reduction, const Rule *rule, const Node *items) {
  const Term element = ((const Item *)items->object)->value;
  return store_is_new(reduction, (Key){TOPIC_INSTANCE, .owner = rule, .a = element})
             ? counts_agree(reduction, rule->formula, element)
             : pure_bool(true);
}

const Pure *reduce_counts(Reduction *reduction, const Pure *property, bool asserted) {
  if (property->kind == PURE_FAILS) {
    const Term witness = store_fresh(reduction, sort_element(term_sort(property->a)));
    // Counts are exact, so this formula may be negated.
    return pure_not(reduction->arena, counts_agree(reduction, property, witness));
  }
  Rule rule = {counts_instance, .formula = property};
  const Pure *on = reduce_switch(reduction, &rule, asserted);
  const Rule *kept = store_rule(reduction, rule);
  for_each_element(reduction, property->a, kept);
  if (property->property == PROPERTY_EQUAL)
    for_each_element(reduction, property->b, kept);
  return on;
}
