// Variables, terms and substitutions. logic/collection.h makes the terms for collections.
#ifndef LINNET_LOGIC_TERM_H
#define LINNET_LOGIC_TERM_H

#include "base/num.h"
#include "logic/sort.h"

// An index, and in the lowest bits the sort. Each definition, query and sequent numbers its
// variables densely from index 1, and an index has one sort there.
typedef uint32_t Var;
typedef VEC(Var) VarVec;

// Index 0 holds a constant of each sort, which no substitution or binder touches: nil, the unknown
// integer that plays nil where addresses are integers, and the empty collections.
#define VAR_NIL ((Var)0)
#define VAR_INT_NIL ((Var)1)
#define VAR_NONE ((Var)0x7ffffff9) // of SORT_INT, and above all others
// Indices from here on are for a procedure's private, short-lived variables.
#define FIRST_PRIVATE_INDEX ((uint32_t)1 << 26)
// Indices from here on are bound by the quantifiers of pure formulas, and by nothing else.
#define FIRST_BOUND_INDEX ((uint32_t)1 << 27)

static inline Var var_make(uint32_t index, Sort sort) {
  return index << SORT_BITS | (uint32_t)sort;
}
static inline uint32_t var_index(Var var) {
  return var >> SORT_BITS;
}
static inline Sort var_sort(Var var) {
  return (Sort)(var % SORT_COUNT);
}

static inline bool vars_contain(const VarVec *vars, Var var) {
  for (uint32_t i = 0; i < vars->len; i++)
    if (vars->at[i] == var)
      return true;
  return false;
}

typedef struct Monomial {
  Num coefficient; // never 0
  Var var;
} Monomial;

typedef struct Linear {
  Num constant;
  uint32_t count;
  Monomial monomials[]; // by rising variable
} Linear;

// A location (a variable or nil), a linear integer term, or a collection. A variable, a small
// constant, or a variable plus one, is always held in the word itself. Any other integer points to
// a Linear, and any other collection is a Compound.
// All zeros is TERM_NONE, which is not a term.
typedef struct Term {
  uint64_t bits;
} Term;
typedef VEC(Term) TermVec;

#define TERM_NONE ((Term){0})

typedef enum Operator {
  OPERATOR_SUM,          // of two or more parts: union, sum of bags, or concatenation
  OPERATOR_SINGLE,       // of one element
  OPERATOR_REVERSE,      // of a sequence
  OPERATOR_CONVERT,      // of a collection, to a set or a bag
  OPERATOR_DIFFERENCE,   // of two sets or two bags
  OPERATOR_INTERSECTION, // likewise
  OPERATOR_AT,           // of a sequence and an index: the sequence of that one element, or of none
} Operator;

// In memory it is followed by a Linear that lists its variables, and the term points to that. So
// term_size and term_monomial give the variables of a term of any sort.
typedef struct Compound {
  Operator op;
  Sort sort;
  uint32_t count;
  const Term *operands;
} Compound;

enum { COMPOUND_TAG = 2 };

static inline Term term_immediate(Var var, int32_t offset) {
  return (Term){(uint64_t)(uint32_t)offset << 32 | (uint64_t)var << 1 | 1};
}
static inline Term term_var(Var var) {
  return term_immediate(var, 0);
}
static inline Term term_int(int32_t value) {
  return term_immediate(VAR_NONE, value);
}
static inline bool term_is_none(Term term) {
  return term.bits == 0;
}
static inline bool term_is_immediate(Term term) {
  return term.bits & 1;
}
static inline Var term_immediate_var(Term term) {
  return (uint32_t)term.bits >> 1;
}
static inline const Linear *term_linear(Term term) {
  return (const Linear *)(uintptr_t)(term.bits & ~(uint64_t)COMPOUND_TAG);
}
static inline bool term_is_compound(Term term) {
  return (term.bits & (COMPOUND_TAG | 1)) == COMPOUND_TAG;
}
static inline const Compound *term_compound(Term term) {
  return (const Compound *)(uintptr_t)(term.bits - COMPOUND_TAG - sizeof(Compound));
}

static inline Sort term_sort(Term term) {
  if (term_is_immediate(term))
    return var_sort(term_immediate_var(term));
  return term_is_compound(term) ? term_compound(term)->sort : SORT_INT;
}
// The variable that the term is, or VAR_NONE. A location always is one.
static inline Var term_as_var(Term term) {
  return term_is_immediate(term) && term.bits >> 32 == 0 ? term_immediate_var(term) : VAR_NONE;
}
// The nil of the term's sort.
static inline Term term_nil_for(Term term) {
  return term_var(var_make(0, term_sort(term)));
}
// The number of monomials.
static inline uint32_t term_size(Term term) {
  return term_is_immediate(term) ? term_immediate_var(term) != VAR_NONE : term_linear(term)->count;
}
static inline Monomial term_monomial(Term term, uint32_t i) {
  return term_is_immediate(term) ? (Monomial){num_of(1), term_immediate_var(term)}
                                 : term_linear(term)->monomials[i];
}
static inline Num term_constant(Term term) {
  return term_is_immediate(term) ? num_of((int32_t)(term.bits >> 32)) : term_linear(term)->constant;
}

bool term_equal_slowly(Term a, Term b);
static inline bool term_equal(Term a, Term b) {
  return a.bits == b.bits || (!((a.bits | b.bits) & 1) && term_equal_slowly(a, b));
}

// A total order, as strcmp gives it, that does not depend on where terms lie in memory.
int term_compare(Term a, Term b);

// 0 when the variable does not occur.
Num term_coefficient(Term term, Var var);
static inline bool term_mentions(Term term, Var var) {
  return !num_is(term_coefficient(term, var), 0);
}

// The compound as it stands, for logic/collection.c. Its operands are not copied.
Term term_make_compound(Arena *arena, const Compound *compound);

Term term_num(Arena *arena, Num value);
// The monomials may be in any order, repeat a variable or have zero coefficients.
Term term_sum(Arena *arena, const Monomial *monomials, uint32_t count, Num constant);
// a + factor * b, on integers.
Term term_add_scaled(Arena *arena, Term a, Num factor, Term b);
Term term_add(Arena *arena, Term a, Term b);
Term term_sub(Arena *arena, Term a, Term b);
Term term_scale(Arena *arena, Num factor, Term term);
// The value of `var` that makes `term` 0. Its coefficient must be 1 or -1.
Term term_solve(Arena *arena, Term term, Var var);
// A copy that shares no memory with the original.
Term term_copy(Arena *arena, Term term);

// Maps the variable of index `first + i` to images[i], for i below count. Any other variable, and
// one whose image is TERM_NONE, stays. With `chase` the images are substituted in turn, so they
// must not form a cycle.
typedef struct Subst {
  const Term *images;
  uint32_t first, count;
  bool chase;
} Subst;

static inline Term subst_image(const Subst *subst, Var var) {
  const uint32_t slot = var_index(var) - subst->first;
  return slot < subst->count && var_index(var) != 0 ? subst->images[slot] : TERM_NONE;
}

Term term_substitute_slowly(Arena *arena, Term term, const Subst *subst);
// The result may share memory with the term and the images.
static inline Term term_substitute(Arena *arena, Term term, const Subst *subst) {
  while (term_is_immediate(term)) {
    const Term image = subst_image(subst, term_immediate_var(term));
    if (term_is_none(image))
      return term;
    if (term_as_var(term) == VAR_NONE)
      break;
    if (!subst->chase || image.bits == term.bits)
      return image;
    term = image;
  }
  return term_substitute_slowly(arena, term, subst);
}

#endif
