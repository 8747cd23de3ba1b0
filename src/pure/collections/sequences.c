// Order in sequences. A read says that a base has a value at an index. An equation carries each
// read on one side to the same position on the other, and sortedness compares reads in pairs.
#include "pure/collections/reduce.h"

// Turns an index of a part into one of its base, and back.
static Term turn_index(Reduction *reduction, Term part, Term index) {
  Arena *arena = reduction->arena;
  if (!term_has_operator(part, OPERATOR_REVERSE))
    return index;
  return term_sub(arena, term_sub(arena, size_of(reduction, part), term_int(1)), index);
}

static const Pure *in_range(Reduction *reduction, Term sequence, Term index) {
  Arena *arena = reduction->arena;
  return pure_and(arena, pure_ge(arena, index, term_int(0)),
                  pure_gt(arena, size_of(reduction, sequence), index));
}

static const Item *read_of(Reduction *reduction, Base *base, Term index, Term value) {
  Arena *arena = reduction->arena;
  const Key key = {TOPIC_READ, .owner = base, .a = index, .b = value};
  const Value *known = store_find(reduction, key);
  if (known)
    return known->object;
  Item *read = store_item(reduction, value);
  read->index = index;
  store_note(reduction, key, (Value){.object = read});
  const Pure *member = reduce_member(reduction, base->term, value, true);
  store_emit(reduction, pure_or(arena, read->absent, member));
  const Node *node = base->reads.items;
  for (uint32_t seen = 0; node && seen < COMPARED_READS; seen++, node = node->next) {
    const Item *other = node->object;
    budget_tick(arena->budget, 2);
    store_emit(reduction,
               ANY_OF(arena, read->absent, other->absent, pure_ne(arena, index, other->index),
                      pure_eq(arena, value, other->value)));
  }
  channel_add_item(reduction, &base->reads, read);
  return read;
}

// Reduces "the sequence has the value at the index".
static const Pure *has_at(Reduction *reduction, Term sequence, Term index, Term value) {
  Arena *arena = reduction->arena;
  const uint32_t count = collection_part_count(sequence);
  const Pure **cases = arena_alloc(arena, count * sizeof *cases);
  for (uint32_t i = 0; i < count; i++) {
    const Term part = collection_part(sequence, i);
    budget_tick(arena->budget, 2 + term_size(index) / 4);
    cases[i] = in_range(reduction, part, index);
    if (term_has_operator(part, OPERATOR_SINGLE)) {
      cases[i] = pure_and(arena, pure_eq(arena, index, term_int(0)),
                          pure_eq(arena, value, part_element(part)));
    } else if (cases[i]->kind != PURE_FALSE) {
      const Item *read = read_of(reduction, base_of(reduction, without_reversal(part)),
                                 turn_index(reduction, part, index), value);
      cases[i] = pure_and(arena, cases[i], pure_not(arena, read->absent));
    }
    index = term_sub(arena, index, size_of(reduction, part));
  }
  return pure_any(arena, cases, count);
}

// A variable for the value that is read at some index.
static Term fresh_value(Reduction *reduction, Term sequence) {
  const Term value = store_fresh(reduction, sort_element(term_sort(sequence)));
  store_is_new(reduction, (Key){TOPIC_UNPLACED, .a = value});
  return value;
}

// `a` is the base. A member is somewhere in it.
static const Pure *member_has_position(Reduction *reduction, const Rule *rule, const Node *items) {
  const Item *item = items->object;
  if (item->generation > LAST_GENERATION ||
      store_find(reduction, (Key){TOPIC_UNPLACED, .a = item->value}))
    return pure_bool(true);
  const Term index = store_fresh(reduction, SORT_INT);
  return pure_or(reduction->arena, item->absent, has_at(reduction, rule->a, index, item->value));
}

static void give_positions(Reduction *reduction, Term leaf, const Rule *unused) {
  (void)unused;
  if (!is_base(leaf))
    return;
  Base *base = base_of(reduction, leaf);
  if (store_is_new(reduction, (Key){TOPIC_INDEXED, .owner = base}))
    channel_add_rule(reduction, &base->members,
                     store_rule(reduction, (Rule){member_has_position, .a = leaf}));
}

Base *base_of(Reduction *reduction, Term term) {
  Arena *arena = reduction->arena;
  if (!term_is_compound(term) || store_find(reduction, (Key){TOPIC_BASE, .a = term}))
    return store_base(reduction, term);
  Base *base = store_base(reduction, term);
  const Term sequence = term_operand(term, 0), index = term_operand(term, 1);
  const Term value = fresh_value(reduction, term), size = size_of(reduction, term);
  store_note(reduction, (Key){TOPIC_SOLE, .owner = base}, (Value){.term = value});
  const Pure *inside = in_range(reduction, sequence, index);
  const Pure *taken = has_at(reduction, sequence, index, value);
  const Pure *given = has_at(reduction, term, term_int(0), value);
  store_emit(reduction,
             pure_or(arena,
                     pure_and(arena, pure_not(arena, inside), pure_eq(arena, size, term_int(0))),
                     ALL_OF(arena, inside, pure_eq(arena, size, term_int(1)), taken, given)));
  visit_leaves(reduction, sequence, NULL, give_positions);
  return base;
}

Term sole_element(Reduction *reduction, Term sequence) {
  return term_has_operator(sequence, OPERATOR_SINGLE)
             ? part_element(sequence)
             : store_find(reduction, (Key){TOPIC_SOLE, .owner = base_of(reduction, sequence)})
                   ->term;
}

Term position_of_read(Reduction *reduction, const Rule *rule, const Item *read) {
  return term_add(reduction->arena, rule->b, turn_index(reduction, rule->a, read->index));
}

void for_each_read(Reduction *reduction, Term sequence, Rule rule) {
  Arena *arena = reduction->arena;
  const Pure *source = reduction->source;
  reduction->source = rule.formula;
  rule.b = term_int(0);
  for (uint32_t i = 0; i < collection_part_count(sequence); i++) {
    rule.a = collection_part(sequence, i);
    const Rule *kept = store_rule(reduction, rule);
    if (term_has_operator(rule.a, OPERATOR_SINGLE))
      store_instance(reduction, kept, part_element(rule.a));
    else
      channel_add_rule(reduction, &base_of(reduction, without_reversal(rule.a))->reads, kept);
    rule.b = term_add(arena, rule.b, size_of(reduction, rule.a));
  }
  reduction->source = source;
  visit_leaves(reduction, sequence, NULL, give_positions);
}

// `c` is the other side of the equation.
static const Pure *read_across(Reduction *reduction, const Rule *rule, const Node *items) {
  const Item *read = items->object;
  if (read->source == rule->formula)
    return pure_bool(true);
  const Term position = position_of_read(reduction, rule, read);
  return pure_or(reduction->arena, read->absent, has_at(reduction, rule->c, position, read->value));
}

// If two parts at the same end of equal sequences are equally long, they have the same bag.
static const Pure *ends_agree(Reduction *reduction, Term a, Term b) {
  Arena *arena = reduction->arena;
  if (term_has_operator(a, OPERATOR_SINGLE) || term_has_operator(b, OPERATOR_SINGLE))
    return pure_bool(true);
  const Pure same = {.kind = PURE_HOLDS, .property = PROPERTY_EQUAL, .a = a, .b = b};
  const Term a_size = size_of(reduction, a), b_size = size_of(reduction, b);
  return pure_or(arena, pure_ne(arena, a_size, b_size),
                 reduce_counts(reduction, arena_copy(arena, &same, sizeof same), false));
}

// Whether some fact may say of each part that it is sorted.
static bool may_be_sorted(Reduction *reduction, Term sequence) {
  for (uint32_t i = 0; i < collection_part_count(sequence); i++) {
    const Term part = without_reversal(collection_part(sequence, i));
    if (!term_is_compound(part) &&
        !store_find(reduction, (Key){TOPIC_SORTED, .owner = base_of(reduction, part)}))
      return false;
  }
  return true;
}

// Sequences of one length differ at some index. Sorted ones differ as bags, too.
static const Pure *differ_somewhere(Reduction *reduction, Term a, Term b) {
  Arena *arena = reduction->arena;
  const Term index = store_fresh(reduction, SORT_INT);
  const Term x = fresh_value(reduction, a), y = fresh_value(reduction, b);
  const Pure *in_a = has_at(reduction, a, index, x), *in_b = has_at(reduction, b, index, y);
  const Pure *differ = ALL_OF(arena, pure_ne(arena, x, y), in_a, in_b);
  if (term_sort(a) != SORT_INT_SEQUENCE || !may_be_sorted(reduction, a) ||
      !may_be_sorted(reduction, b))
    return differ;
  const Pure *alike = ALL_OF(arena, pure_property(arena, PROPERTY_SORTED, a, term_int(0)),
                             pure_property(arena, PROPERTY_SORTED, b, term_int(0)),
                             pure_eq(arena, collection_convert(arena, CONTAINER_BAG, a),
                                     collection_convert(arena, CONTAINER_BAG, b)));
  return pure_and(arena, differ, reduce(reduction, pure_not(arena, alike), false));
}

const Pure *reduce_sequence_equation(Reduction *reduction, const Pure *property, bool asserted) {
  Arena *arena = reduction->arena;
  const Term a = property->a, b = property->b;
  const Term a_size = size_of(reduction, a), b_size = size_of(reduction, b);
  const Pure *same_size = pure_eq(arena, a_size, b_size);
  if (same_size->kind == PURE_FALSE)
    return pure_bool(property->kind == PURE_FAILS);
  if (is_short(a) && is_short(b)) {
    const Term x = sole_element(reduction, a), y = sole_element(reduction, b);
    const Pure *equal =
        pure_and(arena, same_size,
                 pure_or(arena, pure_eq(arena, x, y), pure_ge(arena, term_int(0), a_size)));
    return property->kind == PURE_HOLDS ? equal : pure_not(arena, equal);
  }
  if (property->kind == PURE_FAILS)
    return pure_or(arena, pure_not(arena, same_size), differ_somewhere(reduction, a, b));
  Rule rule = {read_across, .formula = property, .c = b};
  const Pure *on = reduce_switch(reduction, &rule, asserted);
  for_each_read(reduction, a, rule);
  rule.c = a;
  for_each_read(reduction, b, rule);
  const Pure *result = ALL_OF(arena, same_size, on);
  result = pure_and(arena, result, reduce_counts(reduction, property, asserted));
  const uint32_t a_count = collection_part_count(a), b_count = collection_part_count(b);
  if (a_count > 1 && b_count > 1) {
    result = pure_and(arena, result,
                      ends_agree(reduction, collection_part(a, 0), collection_part(b, 0)));
    if (a_count > 2 || b_count > 2)
      result = pure_and(
          arena, result,
          ends_agree(reduction, collection_part(a, a_count - 1), collection_part(b, b_count - 1)));
  }
  return result;
}

// `a` is the sorted part: a base or its reversal.
static const Pure *reads_in_order(Reduction *reduction, const Rule *rule, const Node *items) {
  Arena *arena = reduction->arena;
  const Item *read = items->object;
  const Num direction = num_of(term_has_operator(rule->a, OPERATOR_REVERSE) ? -1 : 1);
  const Node *node = items->next;
  for (uint32_t seen = 0; node && seen < COMPARED_READS; seen++, node = node->next) {
    const Item *other = node->object;
    budget_tick(arena->budget, 4);
    const Term step = term_scale(arena, direction, term_sub(arena, read->index, other->index));
    const Pure *later = pure_and(arena, pure_ge(arena, step, term_int(0)),
                                 pure_ge(arena, read->value, other->value));
    const Pure *earlier = pure_and(arena, pure_gt(arena, term_int(0), step),
                                   pure_ge(arena, other->value, read->value));
    // At one index the values are equal, so the first case covers that.
    store_emit(reduction, ANY_OF(arena, rule->unless, read->absent, other->absent, later, earlier));
  }
  return pure_bool(true);
}

const Pure *reduce_sorted(Reduction *reduction, const Pure *property, bool asserted) {
  Arena *arena = reduction->arena;
  const Term part = property->a;
  if (property->kind == PURE_FAILS) {
    const Term i = store_fresh(reduction, SORT_INT), j = store_fresh(reduction, SORT_INT);
    const Term x = fresh_value(reduction, part), y = fresh_value(reduction, part);
    const Pure *at_i = has_at(reduction, part, i, x), *at_j = has_at(reduction, part, j, y);
    return ALL_OF(arena, pure_gt(arena, j, i), pure_gt(arena, x, y), at_i, at_j);
  }
  Rule rule = {reads_in_order, .formula = property, .a = part};
  const Pure *on = reduce_switch(reduction, &rule, asserted);
  Base *base = base_of(reduction, without_reversal(part));
  store_is_new(reduction, (Key){TOPIC_SORTED, .owner = base});
  channel_add_rule(reduction, &base->reads, store_rule(reduction, rule));
  return on;
}
