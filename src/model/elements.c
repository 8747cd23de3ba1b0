#include "model/elements.h"

#include "model/limits.h"

// An element that is there if the condition holds. A set may list one twice.
typedef struct Item {
  const Pure *condition;
  Term element;
} Item;
typedef VEC(Item) ItemVec;

typedef struct Expander {
  Arena *arena;
  bool symbolic;  // elements and indices may have variables
  uint32_t cases; // beyond MOST_COUNTING_CASES, the results are void
} Expander;

bool term_has_collection_variable(Term term) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Var var = term_monomial(term, i).var;
    if (sort_is_collection(var_sort(var)) && var_index(var) != 0)
      return true;
  }
  return false;
}

bool formula_has_collection(const Pure *pure) {
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (formula_has_collection(pure->parts[i]))
      return true;
  return pure_is_quantifier(pure) ? formula_has_collection(pure->body) : pure_is_property(pure);
}

// ---- Counting ----

// That `wanted` or more of the conditions hold, none of which is a constant.
static const Pure *choose(Expander *self, const Pure *const *open, uint32_t count, int64_t wanted) {
  if (wanted <= 0 || wanted > count || ++self->cases > MOST_COUNTING_CASES)
    return pure_bool(wanted <= 0);
  budget_tick(self->arena->budget, 2);
  if (wanted == 1 || wanted == count)
    return (wanted == 1 ? pure_any : pure_all)(self->arena, open, count);
  return pure_or(self->arena,
                 pure_and(self->arena, open[0], choose(self, open + 1, count - 1, wanted - 1)),
                 choose(self, open + 1, count - 1, wanted));
}

// A number: `certain`, plus one for each of the conditions that holds.
typedef struct Count {
  int64_t certain;
  PureVec open;
} Count;

static void count_if(Arena *arena, Count *count, const Pure *condition) {
  count->certain += condition->kind == PURE_TRUE;
  if (condition->kind != PURE_TRUE && condition->kind != PURE_FALSE)
    VEC_PUSH(arena, count->open, condition);
}

static const Pure *count_at_least(Expander *self, const Count *count, int64_t least) {
  // The recursion is as deep as the conditions are many.
  if (count->open.len > MOST_COUNTING_CASES)
    self->cases = MOST_COUNTING_CASES + 1;
  return choose(self, count->open.at, count->open.len, least - count->certain);
}

// How often the element is among the first `end` items.
static Count occurrences(Arena *arena, const ItemVec *items, uint32_t end, Term element) {
  Count count = {0};
  budget_tick(arena->budget, 1 + end / 2);
  for (uint32_t i = 0; i < end; i++)
    count_if(
        arena, &count,
        pure_and(arena, items->at[i].condition, pure_eq(arena, items->at[i].element, element)));
  return count;
}

// a > b. To take 1 away if a condition holds is to take it away, and add it if that fails.
static const Pure *exceeds(Expander *self, Count a, Count b) {
  a.certain -= b.certain + b.open.len;
  for (uint32_t i = 0; i < b.open.len; i++)
    count_if(self->arena, &a, pure_not(self->arena, b.open.at[i]));
  return count_at_least(self, &a, 1);
}

static const Pure *is_among(Expander *self, const ItemVec *items, uint32_t end, Term element) {
  const Count count = occurrences(self->arena, items, end, element);
  return count_at_least(self, &count, 1);
}

// That `other` holds a partner for item i: in a set, its element; in a bag, its element more
// often than the items before it do.
static const Pure *has_partner(Expander *self, Container container, const ItemVec *items,
                               uint32_t i, const ItemVec *other) {
  const Term element = items->at[i].element;
  return exceeds(self, occurrences(self->arena, other, other->len, element),
                 occurrences(self->arena, items, container == CONTAINER_SET ? 0 : i, element));
}

// ---- Terms ----

static void add_item(Arena *arena, ItemVec *items, Item item, const Pure *also) {
  item.condition = pure_and(arena, item.condition, also);
  if (item.condition->kind != PURE_FALSE)
    VEC_PUSH(arena, *items, item);
}

static ItemVec items_of(Expander *self, Term collection);

// The items of a collection, with those of a set once each.
static ItemVec counted_items(Expander *self, Term collection) {
  const ItemVec all = items_of(self, collection);
  // The normal form of a set of constants repeats none.
  if (sort_container(term_sort(collection)) != CONTAINER_SET ||
      (term_size(collection) == 0 && collection_is_explicit(collection)))
    return all;
  ItemVec once = {0};
  for (uint32_t i = 0; i < all.len; i++)
    add_item(self->arena, &once, all.at[i],
             pure_not(self->arena, is_among(self, &all, i, all.at[i].element)));
  return once;
}

static void add_items_of_part(Expander *self, Term part, ItemVec *items) {
  Arena *arena = self->arena;
  const Compound *compound = term_compound(part);
  switch (compound->op) {
  case OPERATOR_SINGLE:
    VEC_PUSH(arena, *items, (Item){pure_bool(true), compound->operands[0]});
    return;
  case OPERATOR_REVERSE:
  case OPERATOR_CONVERT: {
    const ItemVec given = counted_items(self, compound->operands[0]);
    for (uint32_t i = 0; i < given.len; i++)
      VEC_PUSH(arena, *items, given.at[compound->op == OPERATOR_REVERSE ? given.len - 1 - i : i]);
    return;
  }
  case OPERATOR_DIFFERENCE:
  case OPERATOR_INTERSECTION: {
    const ItemVec a = items_of(self, compound->operands[0]);
    const ItemVec b = items_of(self, compound->operands[1]);
    for (uint32_t i = 0; i < a.len; i++) {
      const Pure *shared = has_partner(self, sort_container(compound->sort), &a, i, &b);
      add_item(arena, items, a.at[i],
               compound->op == OPERATOR_DIFFERENCE ? pure_not(arena, shared) : shared);
    }
    return;
  }
  case OPERATOR_SUM: // is never a part
  case OPERATOR_AT:  // is gone by now: see split_on_index
    break;
  }
  budget_halt(arena->budget, HALT_INTERNAL);
}

static ItemVec items_of(Expander *self, Term collection) {
  ItemVec items = {0};
  budget_tick(self->arena->budget, 1 + collection_part_count(collection) / 2);
  for (uint32_t i = 0; i < collection_part_count(collection); i++)
    add_items_of_part(self, collection_part(collection, i), &items);
  return items;
}

Term elements_evaluate(Arena *arena, Term collection) {
  if (collection_is_explicit(collection))
    return collection;
  const Sort sort = term_sort(collection);
  const ItemVec items = items_of(&(Expander){.arena = arena}, collection);
  Term *parts = arena_alloc(arena, items.len * sizeof *parts);
  for (uint32_t i = 0; i < items.len; i++)
    parts[i] = collection_single(arena, sort_container(sort), items.at[i].element);
  return collection_sum(arena, sort, parts, items.len);
}

// ---- Properties ----

static void add_for_item(Arena *arena, PureVec *all, Item item, const Pure *claim) {
  VEC_PUSH(arena, *all, pure_or(arena, pure_not(arena, item.condition), claim));
}

static const Pure *inclusion(Expander *self, Term a, Term b) {
  const ItemVec inner = items_of(self, a), outer = items_of(self, b);
  PureVec all = {0};
  for (uint32_t i = 0; i < inner.len; i++)
    add_for_item(self->arena, &all, inner.at[i],
                 has_partner(self, sort_container(term_sort(a)), &inner, i, &outer));
  return pure_all(self->arena, all.at, all.len);
}

// That no item of `a` is among those of `b`, or if that is NULL, among the items before it.
static const Pure *avoidance(Expander *self, const ItemVec *a, const ItemVec *b) {
  PureVec all = {0};
  for (uint32_t i = 0; i < a->len; i++)
    add_for_item(
        self->arena, &all, a->at[i],
        pure_not(self->arena, is_among(self, b ? b : a, b ? b->len : i, a->at[i].element)));
  return pure_all(self->arena, all.at, all.len);
}

static const Pure *size_is(Expander *self, Term collection, Term wanted, bool exactly) {
  Arena *arena = self->arena;
  const ItemVec items = counted_items(self, collection);
  Count count = {0};
  for (uint32_t i = 0; i < items.len; i++)
    count_if(arena, &count, items.at[i].condition);
  PureVec sizes = {0};
  for (int64_t size = count.certain; size <= count.certain + count.open.len; size++) {
    const Pure *fits = (exactly ? pure_eq : pure_ge)(arena, term_num(arena, num_of(size)), wanted);
    if (fits->kind == PURE_FALSE)
      continue;
    fits = pure_and(arena, fits, count_at_least(self, &count, size));
    if (exactly)
      fits = pure_and(arena, fits, pure_not(arena, count_at_least(self, &count, size + 1)));
    VEC_PUSH(arena, sizes, fits);
  }
  return pure_any(arena, sizes.at, sizes.len);
}

// The constructors spell out the equality and the order of explicit sequences, and without an
// index every sequence is explicit.
static const Pure *meaning(Expander *self, Property property, Term a, Term b) {
  switch (property) {
  case PROPERTY_EQUAL:
    if (sort_container(term_sort(a)) == CONTAINER_SEQUENCE)
      break;
    // Of two bags of one size, each includes the other or neither does.
    if (sort_container(term_sort(a)) == CONTAINER_BAG && collection_is_explicit(a) &&
        collection_is_explicit(b) && collection_part_count(a) == collection_part_count(b))
      return inclusion(self, a, b);
    return pure_and(self->arena, inclusion(self, a, b), inclusion(self, b, a));
  case PROPERTY_SUBSET:
    return inclusion(self, a, b);
  case PROPERTY_MEMBER: {
    const ItemVec items = items_of(self, a);
    return is_among(self, &items, items.len, b);
  }
  case PROPERTY_DISJOINT: {
    const ItemVec first = items_of(self, a), second = items_of(self, b);
    return avoidance(self, &first, &second);
  }
  case PROPERTY_DISTINCT: {
    const ItemVec items = counted_items(self, a);
    return avoidance(self, &items, NULL);
  }
  case PROPERTY_SIZE:
  case PROPERTY_SIZE_AT_LEAST:
    return size_is(self, a, b, property == PROPERTY_SIZE);
  case PROPERTY_SORTED:
    break;
  }
  budget_halt(self->arena->budget, HALT_INTERNAL);
}

static const Pure *expand(Expander *self, const Pure *pure);

static const Pure *over_range(Expander *self, const Pure *quantifier, Term range) {
  Arena *arena = self->arena;
  const ItemVec items = items_of(self, range);
  const Pure *body = pure_bounded_body(arena, quantifier);
  const bool is_universal = quantifier->kind == PURE_FORALL;
  PureVec all = {0};
  for (uint32_t i = 0; i < items.len; i++) {
    const Subst subst = {
        .images = &items.at[i].element, .first = var_index(quantifier->bound[0]), .count = 1};
    const Pure *claim = pure_substitute(arena, body, &subst);
    add_for_item(arena, &all, items.at[i], is_universal ? claim : pure_not(arena, claim));
  }
  const Pure *every = pure_all(arena, all.at, all.len);
  return is_universal ? every : pure_not(arena, every);
}

// ---- Indices ----

// An innermost element at an index, or TERM_NONE.
static Term find_index(Term term) {
  for (uint32_t i = 0; term_is_compound(term) && i < term_compound(term)->count; i++) {
    const Term inner = find_index(term_operand(term, i));
    if (!term_is_none(inner))
      return inner;
  }
  return term_has_operator(term, OPERATOR_AT) ? term : TERM_NONE;
}

static Term replace(Arena *arena, Term term, Term old, Term new) {
  if (!term_is_compound(term) || term_equal(term, old))
    return term_is_compound(term) ? new : term;
  const Compound *compound = term_compound(term);
  Term *operands = arena_alloc(arena, compound->count * sizeof *operands);
  budget_tick(arena->budget, compound->count);
  for (uint32_t i = 0; i < compound->count; i++)
    operands[i] = replace(arena, compound->operands[i], old, new);
  return collection_rebuild(arena, compound, operands);
}

// A property, or a quantifier with its range, with one term in place of another.
static const Pure *rewrite(Arena *arena, const Pure *pure, Term old, Term new) {
  if (pure_is_quantifier(pure))
    return pure_rebound(arena, pure, replace(arena, pure_bounded(pure), old, new),
                        pure_bounded_body(arena, pure));
  const Pure *holds = pure_property(arena, pure->property, replace(arena, pure->a, old, new),
                                    replace(arena, pure->b, old, new));
  return pure->kind == PURE_HOLDS ? holds : pure_not(arena, holds);
}

// One case for each place in the sequence, and one for an index that is out of range.
static const Pure *split_on_index(Expander *self, const Pure *pure, Term at) {
  Arena *arena = self->arena;
  const Term sequence = term_operand(at, 0), index = term_operand(at, 1);
  const uint32_t length = collection_part_count(sequence);
  const Pure **cases = arena_alloc(arena, ((size_t)length + 1) * sizeof *cases);
  for (uint32_t i = 0; i <= length; i++) {
    const Term place = term_num(arena, num_of(i));
    const Pure *condition = i < length ? pure_eq(arena, index, place)
                                       : pure_or(arena, pure_gt(arena, term_int(0), index),
                                                 pure_ge(arena, index, place));
    const Term value = collection_at(arena, sequence, place);
    cases[i] = pure_and(arena, condition, expand(self, rewrite(arena, pure, at, value)));
  }
  return pure_any(arena, cases, length + 1);
}

// ---- Formulas ----

static bool can_be_listed(const Expander *self, Term term) {
  if (!term_is_compound(term) && !sort_is_collection(term_sort(term)))
    return true;
  return self->symbolic ? !term_has_collection_variable(term)
                        : term_size(term) == 0 || collection_is_empty(term);
}

// For a property of a and b, or a quantifier with the range a.
static const Pure *spell_out(Expander *self, const Pure *pure, Term a, Term b) {
  const Term at = term_is_none(find_index(a)) ? find_index(b) : find_index(a);
  if (!term_is_none(at))
    return split_on_index(self, pure, at);
  Expander fresh = {self->arena, self->symbolic, 0};
  const Pure *result = pure_is_quantifier(pure) ? over_range(&fresh, pure, a)
                                                : meaning(&fresh, pure->property, a, b);
  if (fresh.cases > MOST_COUNTING_CASES)
    return pure;
  if (pure_is_quantifier(pure))
    return expand(self, result);
  return pure->kind == PURE_HOLDS ? result : pure_not(self->arena, result);
}

static const Pure *expand_quantifier(Expander *self, const Pure *pure) {
  const Term range = pure_bounded(pure);
  if (!term_is_none(range) && can_be_listed(self, range))
    return spell_out(self, pure, range, term_int(0));
  Pure changed = *pure;
  changed.body = expand(self, pure->body);
  if (changed.body->kind == PURE_TRUE || changed.body->kind == PURE_FALSE)
    return changed.body;
  return changed.body == pure->body ? pure : arena_copy(self->arena, &changed, sizeof changed);
}

static const Pure *expand(Expander *self, const Pure *pure) {
  if (pure_is_property(pure) && can_be_listed(self, pure->a) && can_be_listed(self, pure->b))
    return spell_out(self, pure, pure->a, pure->b);
  if (pure_is_quantifier(pure))
    return expand_quantifier(self, pure);
  if (!pure_is_connective(pure) || !formula_has_collection(pure))
    return pure;
  const Pure **parts = arena_alloc(self->arena, pure->count * sizeof *parts);
  for (uint32_t i = 0; i < pure->count; i++)
    parts[i] = expand(self, pure->parts[i]);
  return (pure->kind == PURE_AND ? pure_all : pure_any)(self->arena, parts, pure->count);
}

const Pure *elements_fold(Arena *arena, const Pure *pure) {
  return expand(&(Expander){.arena = arena}, pure);
}

const Pure *elements_expand(Arena *arena, const Pure *pure) {
  return expand(&(Expander){.arena = arena, .symbolic = true}, pure);
}
