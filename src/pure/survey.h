// What a formula is made of.
#ifndef LINNET_PURE_SURVEY_H
#define LINNET_PURE_SURVEY_H

#include "logic/property.h"

typedef enum Ingredient {
  HAS_ARITHMETIC = 1,
  HAS_LOCATIONS = 2,
  HAS_INTEGER_ADDRESSES = 4,
  HAS_REGIONS = 8,
  HAS_QUANTIFIERS = 16,
  HAS_COLLECTIONS = 32,
} Ingredient;

// A set of Ingredient.
unsigned pure_ingredients(const Pure *pure);

static inline bool pure_is_constant(const Pure *pure) {
  return pure->kind == PURE_TRUE || pure->kind == PURE_FALSE;
}
// About locations or integers: a property of collections does not count.
static inline bool pure_is_literal(const Pure *pure) {
  return (pure->kind >= PURE_EQ && pure->kind <= PURE_OUTSIDE) || pure->kind == PURE_GE;
}
static inline bool pure_is_membership(const Pure *pure) {
  return pure->kind == PURE_INSIDE || pure->kind == PURE_OUTSIDE;
}
static inline bool pure_is_divisibility(const Pure *pure) {
  return pure->kind == PURE_DIVIDES || pure->kind == PURE_NOT_DIVIDES;
}
static inline bool pure_is_location_literal(const Pure *pure) {
  return pure->kind >= PURE_EQ && pure->kind <= PURE_OUTSIDE && term_sort(pure->a) == SORT_LOC;
}

// Like pure_mentions, but it also finds the nils and variables that an enclosing quantifier binds.
bool pure_contains(const Pure *pure, Var var);

// Whether an equation, a disequation, an inequality or a divisibility holds when its term `a` has
// this value.
bool literal_holds_at(Arena *arena, const Pure *literal, Num value);

// 1 if the terms differ only in their constants, -1 if one and the other's negation do, or else 0.
int term_parallel(Arena *arena, Term a, Term b);

#endif
