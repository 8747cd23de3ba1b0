// Reduces connectives and bounded quantifiers, and hands each property to the part that knows it.
#include "pure/collections/reduce.h"
#include "pure/facts.h"

const Pure *reduce_switch(Reduction *reduction, Rule *rule, bool asserted) {
  if (asserted)
    return pure_bool(true);
  const Term flag = store_fresh(reduction, SORT_INT);
  rule->unless = pure_ge(reduction->arena, term_int(0), flag);
  return pure_ge(reduction->arena, flag, term_int(1));
}

void visit_leaves(Reduction *reduction, Term collection, const Rule *rule,
                  void (*visit)(Reduction *reduction, Term leaf, const Rule *rule)) {
  for (uint32_t i = 0; i < collection_part_count(collection); i++) {
    const Term part = collection_part(collection, i);
    if (is_base(part) || term_has_operator(part, OPERATOR_SINGLE))
      visit(reduction, part, rule);
    else // every other operator gives only elements of its first operand
      visit_leaves(reduction, term_operand(part, 0), rule, visit);
  }
}

static void instantiate_at_leaf(Reduction *reduction, Term leaf, const Rule *rule) {
  if (is_base(leaf)) {
    Base *base = base_of(reduction, leaf);
    channel_add_rule(reduction, &base->members, rule);
    // The lengths in an equation of sequences say all that its counts could about emptiness.
    if (!pure_equates_collections(rule->formula) ||
        container_of(rule->formula->a) != CONTAINER_SEQUENCE)
      constrain_base(reduction, base);
    return;
  }
  store_instance(reduction, rule, part_element(leaf));
}

void for_each_element(Reduction *reduction, Term collection, const Rule *rule) {
  visit_leaves(reduction, collection, rule, instantiate_at_leaf);
}

// `a` is the range.
static const Pure *bounded_instance(Reduction *reduction, const Rule *rule, const Node *items) {
  Arena *arena = reduction->arena;
  const Item *item = items->object;
  // The item's own count serves as the guard where it can, since that needs no congruence.
  const Pure *body =
      is_base(rule->a) ? pure_bounded_body(arena, rule->formula) : rule->formula->body;
  const Subst subst = {
      .images = &item->value, .first = var_index(rule->formula->bound[0]), .count = 1};
  return pure_or(arena, item->absent,
                 reduce(reduction, pure_substitute(arena, body, &subst), false));
}

static const Pure *reduce_bounded(Reduction *reduction, const Pure *forall, bool asserted) {
  Rule rule = {bounded_instance, .formula = forall, .a = pure_bounded(forall)};
  const Pure *on = reduce_switch(reduction, &rule, asserted);
  for_each_element(reduction, rule.a, store_rule(reduction, rule));
  return on;
}

// For an equation or an inclusion of sets or bags, or its negation.
static const Pure *reduce_comparison(Reduction *reduction, const Pure *property, bool asserted) {
  Arena *arena = reduction->arena;
  const Pure *elements = NULL;
  if (container_of(property->a) == CONTAINER_BAG) {
    elements = reduce_counts(reduction, property, asserted);
  } else {
    elements = set_inclusion(arena, property->a, property->b);
    if (property->property == PROPERTY_EQUAL)
      elements = pure_and(arena, elements, set_inclusion(arena, property->b, property->a));
    elements = reduce(
        reduction, property->kind == PURE_HOLDS ? elements : pure_not(arena, elements), asserted);
  }
  return property->kind == PURE_HOLDS
             ? pure_and(arena, elements, compare_sizes(reduction, property, asserted))
             : elements;
}

static const Pure *reduce_property(Reduction *reduction, const Pure *property, bool asserted) {
  const Pure *spelt = spell_out(reduction->arena, property);
  if (spelt != property)
    return reduce(reduction, spelt, asserted);
  switch (property->property) {
  case PROPERTY_EQUAL:
    if (collection_is_empty(property->b))
      return reduce_size(reduction, property, asserted);
    return container_of(property->a) == CONTAINER_SEQUENCE
               ? reduce_sequence_equation(reduction, property, asserted)
               : reduce_comparison(reduction, property, asserted);
  case PROPERTY_SUBSET:
    return reduce_comparison(reduction, property, asserted);
  case PROPERTY_MEMBER:
    return reduce_member(reduction, property->a, property->b, property->kind == PURE_HOLDS);
  case PROPERTY_SORTED:
    return reduce_sorted(reduction, property, asserted);
  case PROPERTY_DISTINCT:
    return reduce_counts(reduction, property, asserted);
  case PROPERTY_SIZE:
  case PROPERTY_SIZE_AT_LEAST:
    return reduce_size(reduction, property, asserted);
  case PROPERTY_DISJOINT: // always spelt out
    break;
  }
  budget_halt(reduction->arena->budget, HALT_INTERNAL);
}

const Pure *reduce(Reduction *reduction, const Pure *pure, bool asserted) {
  Arena *arena = reduction->arena;
  budget_tick(arena->budget, 1);
  if (pure_is_property(pure))
    return reduce_property(reduction, pure, asserted);
  if (pure_is_connective(pure)) {
    const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
    for (uint32_t i = 0; i < pure->count; i++)
      parts[i] = reduce(reduction, pure->parts[i], asserted && pure->kind == PURE_AND);
    return (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count);
  }
  if (!pure_is_quantifier(pure) || !(pure_ingredients(pure) & HAS_COLLECTIONS))
    return pure;
  if (pure->kind == PURE_EXISTS)
    return reduce(reduction, open_with_witnesses(arena, pure, reduction->witnesses), asserted);
  return term_is_none(pure_bounded(pure)) ? reduce_forall(reduction, pure, asserted)
                                          : reduce_bounded(reduction, pure, asserted);
}
