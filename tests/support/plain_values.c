#include "support/plain_values.h"

#include "logic/property.h"
#include "support/fixture.h"

enum { WIDEST_WITNESS = 12 };

uint32_t list_count(const List *list, int64_t element) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < list->count; i++)
    count += list->at[i] == element;
  return count;
}

void list_add(List *list, int64_t element) {
  if (list->container == CONTAINER_SET && list_count(list, element))
    return;
  assert_true(list->count < LIST_ROOM);
  uint32_t place = list->count++;
  for (; list->container != CONTAINER_SEQUENCE && place > 0 && list->at[place - 1] > element;
       place--)
    list->at[place] = list->at[place - 1];
  list->at[place] = element;
}

List list_apply(Operator op, Container container, const List *a, const List *b, int64_t number) {
  List result = {.container = container};
  for (uint32_t i = 0; i < a->count; i++) {
    const int64_t element = a->at[op == OPERATOR_REVERSE ? a->count - 1 - i : i];
    const uint32_t so_far = list_count(&result, element);
    if ((op != OPERATOR_AT || i == number) &&
        (op != OPERATOR_DIFFERENCE || so_far + list_count(b, element) < list_count(a, element)) &&
        (op != OPERATOR_INTERSECTION || so_far < list_count(b, element)))
      list_add(&result, element);
  }
  for (uint32_t i = 0; op == OPERATOR_SUM && i < b->count; i++)
    list_add(&result, b->at[i]);
  return result;
}

bool list_has(Property property, const List *a, const List *b, int64_t number) {
  bool all = true;
  switch (property) {
  case PROPERTY_EQUAL:
    return a->count == b->count && memcmp(a->at, b->at, a->count * sizeof *a->at) == 0;
  case PROPERTY_MEMBER:
    return list_count(a, number) > 0;
  case PROPERTY_SIZE:
    return a->count == number;
  case PROPERTY_SIZE_AT_LEAST:
    return a->count >= number;
  case PROPERTY_SUBSET:
    for (uint32_t i = 0; i < a->count; i++)
      all &= list_count(a, a->at[i]) <= list_count(b, a->at[i]);
    break;
  case PROPERTY_DISJOINT:
    for (uint32_t i = 0; i < a->count; i++)
      all &= list_count(b, a->at[i]) == 0;
    break;
  case PROPERTY_SORTED:
    for (uint32_t i = 1; i < a->count; i++)
      all &= a->at[i - 1] <= a->at[i];
    break;
  case PROPERTY_DISTINCT:
    for (uint32_t i = 0; i < a->count; i++)
      all &= list_count(a, a->at[i]) == 1;
    break;
  }
  return all;
}

int64_t plain_number(Term term, const Valuation *values) {
  int64_t sum = num_small(term_constant(term));
  for (uint32_t i = 0; i < term_size(term); i++) {
    const uint32_t index = var_index(term_monomial(term, i).var);
    sum += num_small(term_monomial(term, i).coefficient) *
           (index < FIRST_BOUND_INDEX ? num_small(values->numbers[index])
                                      : values->quantified[index - FIRST_BOUND_INDEX]);
  }
  return sum;
}

// An operand that is no collection gives an empty list, and its number.
static List operand(Term term, const Valuation *values, int64_t *number) {
  if (sort_is_collection(term_sort(term)))
    return plain_list(term, values);
  *number = plain_number(term, values);
  return (List){0};
}

List plain_list(Term term, const Valuation *values) {
  const Container container = sort_container(term_sort(term));
  if (!term_is_compound(term))
    return collection_is_empty(term) ? (List){.container = container}
                                     : values->slots[var_index(term_as_var(term))]->list;
  const Compound *compound = term_compound(term);
  int64_t number = 0;
  List result = operand(compound->operands[0], values, &number);
  if (compound->op == OPERATOR_SINGLE)
    return (List){container, 1, {number}};
  if (compound->count == 1)
    return list_apply(compound->op, container, &result, &result, 0);
  for (uint32_t i = 1; i < compound->count; i++) {
    const List next = operand(compound->operands[i], values, &number);
    result = list_apply(compound->op, container, &result, &next, number);
  }
  return result;
}

static bool quantifier_holds(const Pure *pure, Valuation *values) {
  const bool is_universal = pure->kind == PURE_FORALL;
  List range = {.container = CONTAINER_SEQUENCE};
  if (!term_is_none(pure_bounded(pure)))
    range = plain_list(pure_bounded(pure), values);
  else if (!is_universal && pure->count == 1 && var_sort(pure->bound[0]) == SORT_INT)
    for (int64_t value = -WIDEST_WITNESS; value <= WIDEST_WITNESS; value++)
      list_add(&range, value);
  else
    return false;
  const uint32_t depth = var_index(pure->bound[0]) - FIRST_BOUND_INDEX;
  assert_true(depth < MOST_NESTED_QUANTIFIERS);
  for (uint32_t i = 0; i < range.count; i++) {
    values->quantified[depth] = range.at[i];
    if (plain_holds(pure->body, values) != is_universal)
      return !is_universal;
  }
  return is_universal;
}

bool plain_holds(const Pure *pure, Valuation *values) {
  if (pure->kind == PURE_EQ || pure->kind == PURE_NE)
    return (plain_number(pure->a, values) == plain_number(pure->b, values)) ==
           (pure->kind == PURE_EQ);
  if (pure->kind == PURE_DIVIDES || pure->kind == PURE_NOT_DIVIDES)
    return (plain_number(pure->a, values) % num_small(pure->modulus) == 0) ==
           (pure->kind == PURE_DIVIDES);
  if (pure->kind == PURE_GE)
    return plain_number(pure->a, values) >= 0;
  if (pure_is_property(pure)) {
    int64_t number = 0;
    const List a = plain_list(pure->a, values), b = operand(pure->b, values, &number);
    return list_has(pure->property, &a, &b, number) == (pure->kind == PURE_HOLDS);
  }
  if (pure_is_quantifier(pure))
    return quantifier_holds(pure, values);
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (plain_holds(pure->parts[i], values) == (pure->kind == PURE_OR))
      return pure->kind == PURE_OR;
  return pure->kind == PURE_TRUE || pure->kind == PURE_AND;
}
