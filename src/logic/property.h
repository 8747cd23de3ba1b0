// Pure formulas about collections. The constructors distribute over sums and cancel common parts,
// so a formula about explicit collections mostly folds into one about their elements.
#ifndef LINNET_LOGIC_PROPERTY_H
#define LINNET_LOGIC_PROPERTY_H

#include "logic/collection.h"
#include "logic/formula.h"

// That the property holds of a and b, whose sorts are as formula.h lists them.
const Pure *pure_property(Arena *arena, Property property, Term a, Term b);

static inline const Pure *pure_member(Arena *arena, Term element, Term collection) {
  return pure_property(arena, PROPERTY_MEMBER, collection, element);
}
static inline bool pure_is_property(const Pure *pure) {
  return pure->kind == PURE_HOLDS || pure->kind == PURE_FAILS;
}
// Whether b is one of a literal's terms.
static inline bool pure_has_second_term(const Pure *pure) {
  return pure->kind == PURE_EQ || pure->kind == PURE_NE || pure_is_property(pure);
}
static inline bool pure_equates_collections(const Pure *pure) {
  return pure->kind == PURE_HOLDS && pure->property == PROPERTY_EQUAL;
}

// For an equation of collections: the term t without `var` such that the equation says just
// `var = t`. TERM_NONE if there is none to be seen.
Term collection_solve(Arena *arena, const Pure *equation, Var var);

// `forall var in range. body`, which is `forall var. var notin range | body`, and its dual. They
// bind `var` as pure_forall does, and the range must not mention it.
const Pure *pure_every(Arena *arena, Var var, Term range, const Pure *body);
const Pure *pure_some(Arena *arena, Var var, Term range, const Pure *body);

// The range of a quantifier of that form, or TERM_NONE for any other formula.
Term pure_bounded(const Pure *pure);
// What such a quantifier says of each, or of some, element `bound[0]` of its range.
const Pure *pure_bounded_body(Arena *arena, const Pure *quantifier);
// The same kind of quantifier, with the same bound variable, over another range and body.
const Pure *pure_rebound(Arena *arena, const Pure *quantifier, Term range, const Pure *body);

#endif
