#include "pure/survey.h"

unsigned pure_ingredients(const Pure *pure) {
  if (pure_is_literal(pure)) {
    const bool location = term_sort(pure->a) == SORT_LOC;
    if (pure_is_membership(pure))
      return HAS_REGIONS | (location ? HAS_LOCATIONS : HAS_INTEGER_ADDRESSES);
    return location ? HAS_LOCATIONS : HAS_ARITHMETIC;
  }
  if (pure_is_property(pure))
    return HAS_COLLECTIONS;
  if (pure_is_quantifier(pure))
    return HAS_QUANTIFIERS | pure_ingredients(pure->body);
  unsigned all = 0;
  for (uint32_t i = 0; i < pure->count; i++)
    all |= pure_ingredients(pure->parts[i]);
  return all;
}

bool pure_contains(const Pure *pure, Var var) {
  if (pure_is_literal(pure)) {
    if (term_sort(pure->a) == SORT_INT)
      return !num_is(term_coefficient(pure->a, var), 0);
    return term_as_var(pure->a) == var ||
           (!pure_is_membership(pure) && term_as_var(pure->b) == var);
  }
  if (pure_is_property(pure))
    return term_mentions(pure->a, var) || term_mentions(pure->b, var);
  if (pure_is_quantifier(pure))
    return pure_contains(pure->body, var);
  for (uint32_t i = 0; i < pure->count; i++)
    if (pure_contains(pure->parts[i], var))
      return true;
  return false;
}

bool literal_holds_at(Arena *arena, const Pure *literal, Num value) {
  if (literal->kind == PURE_GE)
    return num_sign(value) >= 0;
  if (pure_is_divisibility(literal))
    return num_is(num_mod(arena, value, literal->modulus), 0) == (literal->kind == PURE_DIVIDES);
  return num_is(value, 0) == (literal->kind == PURE_EQ);
}

int term_parallel(Arena *arena, Term a, Term b) {
  const uint32_t size = term_size(a);
  if (size != term_size(b))
    return 0;
  bool same = true, opposite = true;
  for (uint32_t i = 0; i < size && (same || opposite); i++) {
    const Monomial x = term_monomial(a, i), y = term_monomial(b, i);
    if (x.var != y.var)
      return 0;
    same = same && num_equal(x.coefficient, y.coefficient);
    opposite = opposite && num_is(num_add(arena, x.coefficient, y.coefficient), 0);
  }
  return same ? 1 : -(int)opposite;
}
