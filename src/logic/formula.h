// Pure formulas, always in negation normal form. They are immutable and made only by the
// constructors here, which fold constants, flatten connectives and divide out common factors.
#ifndef LINNET_LOGIC_FORMULA_H
#define LINNET_LOGIC_FORMULA_H

#include "logic/term.h"

// Each kind is next to its negation, except that GE negates to GE.
typedef enum PureKind {
  PURE_TRUE,
  PURE_FALSE,
  PURE_EQ, // locations: a = b with a's variable above b's. Integers: a = 0, and b is 0
  PURE_NE,
  PURE_DIVIDES, // modulus, at least 2, divides a
  PURE_NOT_DIVIDES,
  PURE_INSIDE, // address a is allocated in `region`; only in sequents, never in the input
  PURE_OUTSIDE,
  PURE_AND, // of `count` parts, two or more
  PURE_OR,
  PURE_EXISTS, // `count` bound variables in `body`
  PURE_FORALL,
  PURE_HOLDS, // `property` of a and b; logic/property.h makes these
  PURE_FAILS,
  PURE_GE, // a >= 0
} PureKind;

// In each, a is a collection. Where no b is named, it is 0.
typedef enum Property {
  PROPERTY_EQUAL,         // to b, of the same sort
  PROPERTY_MEMBER,        // it has the element b
  PROPERTY_SUBSET,        // of b; both are sets or both are bags
  PROPERTY_DISJOINT,      // from b, any collection with the same sort of elements
  PROPERTY_SORTED,        // a sequence of integers that never fall
  PROPERTY_DISTINCT,      // no element occurs twice
  PROPERTY_SIZE,          // its size is the integer b
  PROPERTY_SIZE_AT_LEAST, // its size is b or more
} Property;

// Names a part of the heap. Different regions are disjoint, and none holds nil.
typedef uint32_t Region;

typedef struct Pure Pure;
struct Pure {
  PureKind kind;
  union {
    uint32_t count;
    Property property;
  };
  union {
    struct {
      Term a;
      union {
        Term b;
        Num modulus;
        Region region;
      };
    };
    const Pure *const *parts;
    struct {
      const Var *bound; // consecutive indices, above that of any variable bound inside
      const Pure *body;
    };
  };
};
typedef VEC(const Pure *) PureVec;

static inline bool pure_is_connective(const Pure *pure) {
  return pure->kind == PURE_AND || pure->kind == PURE_OR;
}
static inline bool pure_is_quantifier(const Pure *pure) {
  return pure->kind == PURE_EXISTS || pure->kind == PURE_FORALL;
}

const Pure *pure_bool(bool value);
// a and b have the same sort, which for the first two may be any.
const Pure *pure_eq(Arena *arena, Term a, Term b);
const Pure *pure_ne(Arena *arena, Term a, Term b);
const Pure *pure_ge(Arena *arena, Term a, Term b);
const Pure *pure_gt(Arena *arena, Term a, Term b);
// The modulus is not 0.
const Pure *pure_divides(Arena *arena, Num modulus, Term term);
const Pure *pure_inside(Arena *arena, Region region, Term address);
const Pure *pure_outside(Arena *arena, Region region, Term address);
const Pure *pure_not(Arena *arena, const Pure *pure);
const Pure *pure_and(Arena *arena, const Pure *a, const Pure *b);
const Pure *pure_or(Arena *arena, const Pure *a, const Pure *b);
const Pure *pure_all(Arena *arena, const Pure *const *parts, uint32_t count);
const Pure *pure_any(Arena *arena, const Pure *const *parts, uint32_t count);

// Binds those of the free variables `vars` that occur, renaming them to indices from
// FIRST_BOUND_INDEX up. As no free variable has such an index, substitution cannot capture.
const Pure *pure_exists(Arena *arena, const Var *vars, uint32_t count, const Pure *body);
const Pure *pure_forall(Arena *arena, const Var *vars, uint32_t count, const Pure *body);
// The lowest index above those that the formula binds.
uint32_t pure_next_bound_index(const Pure *pure);
// The body of a quantifier with values[i], which holds only free variables, for its i-th variable.
const Pure *pure_open(Arena *arena, const Pure *quantifier, const Term *values);

// Returns the formula itself when nothing changes.
const Pure *pure_substitute(Arena *arena, const Pure *pure, const Subst *subst);
// A copy that shares no memory with the original.
const Pure *pure_copy(Arena *arena, const Pure *pure);
bool pure_equal(const Pure *a, const Pure *b);

// Whether `test` holds for some occurrence of a free variable other than the nils.
bool pure_some_var(const Pure *pure, bool (*test)(void *context, Var var), void *context);
bool pure_mentions(const Pure *pure, Var var);
// Appends the free variables, other than the nils, that `vars` does not hold yet.
void pure_collect_vars(Arena *arena, const Pure *pure, VarVec *vars);
void term_collect_vars(Arena *arena, Term term, VarVec *vars);

// A formula seen as a conjunction: `true` has no conjunct, and most formulas are their only one.
static inline uint32_t pure_conjunct_count(const Pure *pure) {
  return pure->kind == PURE_AND ? pure->count : pure->kind != PURE_TRUE;
}
static inline const Pure *pure_conjunct(const Pure *pure, uint32_t i) {
  return pure->kind == PURE_AND ? pure->parts[i] : pure;
}

#endif
